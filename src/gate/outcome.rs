//! What a gate found.

use super::process::Breakdown;
use super::template::AnswerKind;
use crate::beta2_check::Beta2Check;
use crate::error::Error;
use crate::pi::Method;
use crate::verify::{CheckReport, LastDigit};

pub enum Fault {
    Breakdown(Breakdown),
    Unreadable(Error),
    Digits(Box<CheckReport>),
    /// The digits are right, but most sizes, this one the first, follow the other convention.
    MixedConventions {
        here: LastDigit,
        there: LastDigit,
        size: u64,
    },
    Beta2(Box<Beta2Check>),
}

impl Fault {
    /// A wrong value, as against a wrong count or no answer.
    pub fn is_wrong_value(&self) -> bool {
        matches!(self, Self::Beta2(_)) || matches!(self, Self::Digits(report) if report.failure.is_some())
    }
}

/// A harmless habit that would account for a failure, and that some flag allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    CountsTheThree,
    CountsPlaces,
    DropsZeros,
    PrintsMore,
    CountsFromZero,
    NeverEnds,
    PrintsNothing,
    PrintsOtherNumbers,
    /// It works from this size.
    NeedsMinimum(u64),
}

pub struct Failure {
    pub fault: Fault,
    pub habits: Vec<Habit>,
    /// The first lines of the output, where they show more than the fault does.
    pub output: Vec<String>,
    pub stderr: Vec<String>,
}

pub enum Outcome {
    Passed,
    Failed(Failure),
    Skipped,
}

pub struct Case {
    pub size: u64,
    pub command: String,
    pub outcome: Outcome,
}

impl Case {
    pub fn failure(&self) -> Option<&Failure> {
        if let Outcome::Failed(failure) = &self.outcome { Some(failure) } else { None }
    }
}

pub struct GateReport {
    pub name: String,
    pub answer_kind: AnswerKind,
    /// In order of size.
    pub cases: Vec<Case>,
    /// The convention of the last digit, if some size showed it.
    pub last_digit: Option<LastDigit>,
    pub methods: Vec<Method>,
}

impl GateReport {
    /// The habit behind most failures, and how many it accounts for.
    pub fn habit(&self) -> Option<(Habit, usize)> {
        let failures: Vec<_> = self.cases.iter().filter_map(Case::failure).collect();
        let count = |habit| failures.iter().filter(|failure| failure.habits.contains(&habit)).count();
        // The habits that hold at every size come first, and win a tie; a few sizes fit them by chance.
        let candidates = [
            (Habit::CountsTheThree, self.cases.len()),
            (Habit::CountsPlaces, self.cases.len()),
            (Habit::CountsFromZero, self.cases.len()),
            (Habit::DropsZeros, failures.len()),
            (Habit::PrintsMore, failures.len()),
            (Habit::NeverEnds, failures.len()),
            (Habit::PrintsNothing, self.cases.len()),
            (Habit::PrintsOtherNumbers, self.cases.len()),
        ];
        let shared = candidates.into_iter().rev().filter(|&(habit, among)| 2 * count(habit) > among);
        let is_harmless = |case: &&Case| match case.failure().map(|failure| &failure.fault) {
            Some(Fault::Breakdown(Breakdown::Exit(_)) | Fault::Unreadable(_)) => true,
            Some(Fault::Digits(report)) => report.failure.is_none(),
            _ => false,
        };
        let smallest = self.cases.iter().take_while(is_harmless).count();
        let minimum = self.cases.get(smallest).filter(|case| {
            smallest > 0 && smallest == failures.len() && matches!(case.outcome, Outcome::Passed)
        });
        shared
            .map(|(habit, _)| (habit, count(habit)))
            .max_by_key(|&(_, count)| count)
            .filter(|&(habit, _)| minimum.is_none() || habit == Habit::DropsZeros)
            .or(minimum.map(|case| (Habit::NeedsMinimum(case.size), smallest)))
    }
}

//! What a gate found.

use super::running::excerpts;
use super::running::process::Breakdown;
use super::template::AnswerKind;
use crate::beta2_check::Beta2Check;
use crate::error::Error;
use crate::pi::Method;
use crate::value::{Demand, Modes, Rounding, ValueReport};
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
    Value(Box<ValueReport>),
}

impl Fault {
    /// A wrong value, as against a wrong count or no answer.
    pub fn is_wrong_value(&self) -> bool {
        matches!(self, Self::Beta2(_) | Self::Value(_))
            || matches!(self, Self::Digits(report) if report.failure.is_some())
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
    Rounds(Rounding),
    /// It is less than this many units of the last place off.
    IsWithin(u64),
    /// An enclosure is at most this many units wide.
    IsWide(u64),
}

/// On one answer.
pub struct Verdict {
    /// `None` if it passes.
    pub wrong: Option<(Fault, Vec<Habit>)>,
    pub modes: Modes,
}

impl Verdict {
    pub fn wrong(fault: Fault, habits: Vec<Habit>) -> Self {
        Self { wrong: Some((fault, habits)), modes: Modes::default() }
    }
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
    /// Those under which every answer for this size is π.
    pub modes: Modes,
    /// In a batch: the sizes to ask for, if they have been cut down to what reproduces the failure.
    pub order: Option<Vec<u64>>,
}

impl Case {
    pub fn skipped(size: u64) -> Self {
        Self { size, command: String::new(), outcome: Outcome::Skipped, modes: Modes::default(), order: None }
    }

    pub fn judged(size: u64, Verdict { wrong, modes }: Verdict, output: &[u8], stderr: &[String]) -> Self {
        let outcome = wrong.map_or(Outcome::Passed, |(fault, habits)| {
            let output = match fault {
                Fault::Unreadable(_) | Fault::Value(_) => excerpts::of_output(output),
                Fault::Breakdown(Breakdown::Exit(_)) if stderr.is_empty() => excerpts::of_output(output),
                _ => Vec::new(),
            };
            Outcome::Failed(Failure { fault, habits, output, stderr: stderr.to_vec() })
        });
        Self { outcome, modes, ..Self::skipped(size) }
    }

    /// The convention of a last digit that is right, and fits only one.
    pub fn convention(&self) -> Option<LastDigit> {
        match (&self.outcome, self.modes.contains(Rounding::Down), self.modes.contains(Rounding::Nearest)) {
            (Outcome::Passed, true, false) => Some(LastDigit::Truncated),
            (Outcome::Passed, false, true) => Some(LastDigit::Rounded),
            _ => None,
        }
    }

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
    pub demand: Demand,
    pub flag_for_last_place: Option<&'static str>,
    pub is_batch: bool,
    pub methods: Vec<Method>,
}

impl GateReport {
    /// The habit behind most failures, and how many it accounts for.
    pub fn habit(&self) -> Option<(Habit, usize)> {
        let failures: Vec<_> = self.cases.iter().filter_map(Case::failure).collect();
        let in_printing = self.habit_in_printing(&failures);
        let of_all = in_printing.filter(|&(_, count)| count == failures.len());
        of_all.or_else(|| Some((self.habit_in_rounding(&failures)?, failures.len()))).or(in_printing)
    }

    /// One that accounts for every failure.
    fn habit_in_rounding(&self, failures: &[&Failure]) -> Option<Habit> {
        if self.answer_kind == AnswerKind::Position {
            return None;
        }
        let fits_all = |&rounding: &Rounding| self.cases.iter().all(|case| case.modes.contains(rounding));
        let tolerance = |failure: &&Failure| {
            failure.habits.iter().find_map(|&habit| match habit {
                Habit::IsWithin(units) | Habit::IsWide(units) => Some((units, habit)),
                _ => None,
            })
        };
        let tolerances: Option<Vec<_>> = failures.iter().map(tolerance).collect();
        let widest = tolerances.and_then(|all| all.into_iter().max_by_key(|&(units, _)| units));
        let mode = Rounding::ALL.into_iter().find(fits_all).filter(|_| !failures.is_empty());
        mode.map(Habit::Rounds).or(widest.map(|(_, habit)| habit))
    }

    fn habit_in_printing(&self, failures: &[&Failure]) -> Option<(Habit, usize)> {
        let count = |habit| failures.iter().filter(|failure| failure.habits.contains(&habit)).count();
        let tried = self.cases.iter().filter(|case| !matches!(case.outcome, Outcome::Skipped)).count();
        // The habits that hold at every size come first, and win a tie; a few sizes fit them by chance.
        let candidates = [
            (Habit::CountsTheThree, self.cases.len()),
            (Habit::CountsPlaces, self.cases.len()),
            (Habit::CountsFromZero, self.cases.len()),
            (Habit::DropsZeros, failures.len()),
            (Habit::PrintsMore, failures.len()),
            (Habit::NeverEnds, failures.len()),
            (Habit::PrintsNothing, tried),
            (Habit::PrintsOtherNumbers, tried),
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

//! The verdict on one run's answer.

use super::outcome::{Fault, Habit};
use super::plan::{Length, Lifetime, Plan};
use super::template::AnswerKind;
use crate::arith::rounding;
use crate::beta2_check::check_exactly;
use crate::error::{Error, ErrorKind, Result};
use crate::input::ReadOptions;
use crate::verify::check::{self, Source};
use crate::verify::input_facts::InputFacts;
use crate::verify::{CheckOptions, CheckReport, Count, LastDigit, References};

/// What is taken from a stream that starts at a position.
const STREAMED_DIGITS: u64 = 32;

pub enum Verdict {
    /// With the convention of the last digit, if only one fits.
    Right(Option<LastDigit>),
    Wrong(Fault, Vec<Habit>),
}

pub struct Judge<'a, 'b> {
    pub plan: &'a Plan,
    pub answer_kind: AnswerKind,
    pub references: &'a mut References<'b>,
}

impl Judge<'_, '_> {
    pub fn verdict(&mut self, size: u64, output: &[u8]) -> Result<Verdict> {
        let verdict = self.answer(output).and_then(|answer| match self.answer_kind {
            AnswerKind::Digits => self.digits(size, answer),
            AnswerKind::Position => self.digits_at(size, answer),
            AnswerKind::Beta2 => check_exactly(self.references.arith(), size as u32, answer).map(|check| {
                match check.mismatch {
                    Some(_) => Verdict::Wrong(Fault::Beta2(Box::new(check)), Vec::new()),
                    None => Verdict::Right(None),
                }
            }),
        });
        match verdict {
            Err(error) if error.kind() != ErrorKind::Inconsistent => {
                let habit = match output.trim_ascii() {
                    [] => self.plan.output_file.is_none().then_some(Habit::PrintsNothing),
                    _ => self.plan.pattern.is_none().then_some(Habit::PrintsOtherNumbers),
                };
                Ok(Verdict::Wrong(Fault::Unreadable(error), Vec::from_iter(habit)))
            }
            verdict => verdict,
        }
    }

    /// Whether a stream's output holds the digits wanted and `spare` more.
    pub fn is_enough(&self, size: u64, spare: u64, output: &[u8]) -> bool {
        let (options, arith) = (self.options(size), self.references.arith());
        let wanted = options.read.first.unwrap_or(0) + spare;
        let options = CheckOptions { read: ReadOptions { first: Some(wanted), ..options.read }, ..options };
        self.answer(output)
            .and_then(|answer| InputFacts::count(arith, Source::Bytes(answer), options.read, None))
            .is_ok_and(|facts| facts.digits >= wanted)
    }

    fn answer<'o>(&self, output: &'o [u8]) -> Result<&'o [u8]> {
        let Some(pattern) = &self.plan.pattern else { return Ok(output) };
        let found = pattern.captures(output).and_then(|groups| groups.get(usize::from(groups.len() > 1)));
        found.map(|found| found.as_bytes()).ok_or_else(|| Error::input("nothing in it fits --match"))
    }

    fn options(&self, size: u64) -> CheckOptions {
        let options =
            CheckOptions { last_digit: self.plan.last_digit, ..CheckOptions::new().base(self.plan.base) };
        let (mut options, wanted) = match self.answer_kind {
            AnswerKind::Position => (options.offset(size), STREAMED_DIGITS),
            _ => (options, size - self.plan.integer_digits()),
        };
        if self.plan.lifetime == Lifetime::Endless {
            // More digits follow, so the last one taken cannot be rounded.
            options = options.last_digit(LastDigit::Truncated);
            options.read.first = Some(wanted.max(1));
        }
        options
    }

    fn digits(&mut self, size: u64, answer: &[u8]) -> Result<Verdict> {
        let (options, integer_digits) = (self.options(size), self.plan.integer_digits());
        let wanted = options.read.first.unwrap_or(size - integer_digits);
        let mut report = check::check(Source::Bytes(answer), &options.digits(wanted), self.references)?;
        let mut habits = Vec::new();
        if report.last_digit().is_some() && report.digits != wanted {
            let [truncated, rounded] = self.fit_with_zeros(&report, wanted)?;
            let three = Count::Significant.integer_digits(self.plan.base);
            let possible = [
                (Habit::CountsTheThree, integer_digits == 0 && report.digits + three == wanted),
                (Habit::CountsPlaces, integer_digits > 0 && report.digits == size),
                (Habit::DropsZeros, truncated || rounded),
                (Habit::PrintsMore, report.digits > wanted),
            ];
            habits.extend(possible.into_iter().filter_map(|(habit, fits)| fits.then_some(habit)));
            if self.plan.length == Length::Trimmed && (truncated || rounded) {
                (report.missed_count, report.fit.truncated, report.fit.rounded) = (None, truncated, rounded);
            }
        }
        if self.plan.length == Length::AtLeast && report.digits > wanted {
            report.missed_count = None;
        }
        Ok(concluded(report, habits))
    }

    /// Whether right digits, filled up with zeros, are π truncated to `wanted` places, and π rounded.
    /// Rounding to fewer places gives the same value where the dropped places are zeros.
    fn fit_with_zeros(&mut self, report: &CheckReport, wanted: u64) -> Result<[bool; 2]> {
        if report.digits >= wanted {
            return Ok([false; 2]);
        }
        let (base, dropped) = (self.plan.base, report.digits as usize..wanted as usize);
        let right = self.references.get(base, wanted + 1)?;
        let rounded = rounding::rounded(right, wanted as usize, base);
        let fits = [
            (LastDigit::Truncated, report.fit.truncated, right),
            (LastDigit::Rounded, report.fit.rounded, &rounded),
        ]
        .map(|(convention, fits, digits)| {
            fits && self.plan.last_digit.is_none_or(|demanded| demanded == convention)
                && digits[dropped.clone()].iter().all(|&digit| digit == b'0')
        });
        self.references.ensure_intact().map(|()| fits)
    }

    fn digits_at(&mut self, position: u64, answer: &[u8]) -> Result<Verdict> {
        let options = self.options(position);
        let report = check::check(Source::Bytes(answer), &options, self.references)?;
        let is_one_on = !report.is_correct()
            && check::check(Source::Bytes(answer), &options.offset(position + 1), self.references)
                .is_ok_and(|report| report.is_correct());
        Ok(concluded(report, Vec::from_iter(is_one_on.then_some(Habit::CountsFromZero))))
    }
}

fn concluded(report: CheckReport, habits: Vec<Habit>) -> Verdict {
    match report.is_correct() {
        true => Verdict::Right(report.last_digit().filter(|_| report.fit.truncated != report.fit.rounded)),
        false => Verdict::Wrong(Fault::Digits(Box::new(report)), habits),
    }
}

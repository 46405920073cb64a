//! The verdict on one run's answer.

use super::values;
use crate::arith::rounding;
use crate::beta2_check::check_exactly;
use crate::error::{Error, ErrorKind, Result};
use crate::gate::outcome::{Fault, Habit, Verdict};
use crate::gate::plan::{Length, Lifetime, Plan, picked};
use crate::gate::template::AnswerKind;
use crate::input::ReadOptions;
use crate::pi::References;
use crate::value::{Demand, Modes, Rounding, Value};
use crate::verify::check::{self, Source};
use crate::verify::input_facts::InputFacts;
use crate::verify::{CheckOptions, CheckReport, Count, LastDigit};

/// What is taken from a stream that starts at a position.
const STREAMED_DIGITS: u64 = 32;

pub struct Judge<'a, 'b> {
    pub plan: &'a Plan,
    pub answer_kind: AnswerKind,
    pub references: &'a mut References<'b>,
}

impl Judge<'_, '_> {
    /// On all that a run for one size printed.
    pub fn verdict(&mut self, size: u64, output: &[u8]) -> Result<Verdict> {
        match self.answer(output) {
            Ok(answer) => self.verdict_on_answer(size, answer),
            Err(error) => Ok(self.unreadable(error, output)),
        }
    }

    pub fn verdict_on_answer(&mut self, size: u64, answer: &[u8]) -> Result<Verdict> {
        let verdict = match self.answer_kind {
            AnswerKind::Digits => self.digits_or_value(size, answer),
            AnswerKind::Bits => values::read(self.plan, answer).and_then(|value| self.value(size, &value)),
            AnswerKind::Position => self.digits_at(size, answer),
            AnswerKind::Beta2 => {
                check_exactly(self.references.arith(), size as u32, answer).map(|check| Verdict {
                    wrong: check.mismatch.is_some().then(|| (Fault::Beta2(Box::new(check)), Vec::new())),
                    modes: Modes::default(),
                })
            }
        };
        match verdict {
            Err(error) if error.kind() != ErrorKind::Inconsistent => Ok(self.unreadable(error, answer)),
            verdict => verdict,
        }
    }

    pub fn unreadable(&self, error: Error, output: &[u8]) -> Verdict {
        let habit = match output.trim_ascii() {
            [] => self.plan.output_file.is_none().then_some(Habit::PrintsNothing),
            // The error names the flag itself.
            _ if error.kind() == ErrorKind::Usage => None,
            _ => self.plan.pattern.is_none().then_some(Habit::PrintsOtherNumbers),
        };
        Verdict::wrong(Fault::Unreadable(error), Vec::from_iter(habit))
    }

    /// Digits may stand in any layout, and are counted. What only a value can be is judged as one.
    fn digits_or_value(&mut self, size: u64, answer: &[u8]) -> Result<Verdict> {
        if self.plan.lifetime == Lifetime::Endless {
            return self.digits(size, answer);
        }
        let is_value_demanded = self.plan.demand != Demand::NearestOrDown;
        match values::read(self.plan, answer) {
            Ok(value) if value.may_be_a_row() && self.plan.convention().is_some() => {
                self.digits(size, answer)
            }
            Ok(value) if is_value_demanded || value.is_plainly_an_enclosure() => self.value(size, &value),
            Ok(value) => match self.digits(size, answer) {
                Ok(passed @ Verdict { wrong: None, .. }) => Ok(passed),
                Err(error) if error.kind() == ErrorKind::Inconsistent => Err(error),
                failed => {
                    let failed = failed.unwrap_or_else(|error| self.unreadable(error, answer));
                    let grid = self.plan.grid(self.answer_kind, size);
                    values::with_habits(failed, &value, grid, self.references)
                }
            },
            Err(error) if is_value_demanded && self.plan.convention().is_none() => Err(error),
            Err(_) => self.digits(size, answer),
        }
    }

    fn value(&mut self, size: u64, value: &Value) -> Result<Verdict> {
        values::verdict(value, self.plan.grid(self.answer_kind, size), self.plan, self.references)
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
        pattern
            .captures(output)
            .and_then(|groups| picked(&groups))
            .ok_or_else(|| Error::input("nothing in it fits --match"))
    }

    fn options(&self, size: u64) -> CheckOptions {
        let options =
            CheckOptions { last_digit: self.plan.convention(), ..CheckOptions::new().base(self.plan.base) };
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
            fits && self.plan.convention().is_none_or(|demanded| demanded == convention)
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
    if !report.is_correct() {
        return Verdict::wrong(Fault::Digits(Box::new(report)), habits);
    }
    let (truncated, rounded) = (report.fit.truncated, report.fit.rounded);
    let fits =
        [(Rounding::Down, truncated), (Rounding::Nearest, rounded), (Rounding::Up, rounded && !truncated)];
    Verdict { wrong: None, modes: fits.into_iter().filter_map(|(mode, fits)| fits.then_some(mode)).collect() }
}

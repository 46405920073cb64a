//! What is known of an input once it has been read, whichever method is to judge it.

use std::ops::ControlFlow;

use super::comparison::compare;
use super::options::{CheckOptions, LastDigit};
use super::outcome::{CheckReport, Evidence, Failure, Fit};
use super::route::Extent;
use super::source::Source;
use crate::arith::{Arith, Base};
use crate::error::{Error, Place, Result};
use crate::input::reading::ledger::Ledger;
use crate::input::reading::note::Note;
use crate::input::reading::{Tally, name};
use crate::input::{Opening, ReadOptions, Reading, Sink};
use crate::progress::Task;

#[derive(Clone)]
pub struct InputFacts {
    pub opening: Opening,
    pub digits: u64,
    pub reading: Reading,
}

impl InputFacts {
    /// Streams the digits into `sink`, as far as `options.first`.
    pub fn read<'a>(
        source: Source,
        options: ReadOptions,
        task: Option<Task<'a>>,
        ledger: Option<&'a mut Ledger>,
        sink: &'a mut dyn Sink,
    ) -> Result<Self> {
        let mut counted = Counted {
            sink,
            task,
            ledger,
            opening: None,
            digits: 0,
            limit: options.first.unwrap_or(u64::MAX),
        };
        let mut reading = source.read(options, &mut counted)?;
        let count = reading.doubts.further_values.len() as u64;
        reading.notes.extend((count > 0).then_some(Note::FurtherValues { count }));
        if let Source::Path(path) = source
            && !reading.stopped_early
        {
            reading.notes.extend(name::unmet_claim(path, counted.digits));
        }
        let opening = counted.opening.ok_or_else(|| Error::input("the input holds no digits"))?;
        Ok(Self { opening, digits: counted.digits, reading })
    }

    /// Reads an input and keeps none of its digits.
    pub fn count(
        arith: &Arith,
        source: Source,
        options: ReadOptions,
        ledger: Option<&mut Ledger>,
    ) -> Result<Self> {
        let task = arith.task("reading", source.estimated_digits());
        Self::read(source, options, Some(task), ledger, &mut Tally::default())
    }

    /// The position after the last.
    pub fn end(&self) -> u64 {
        self.opening.first_position.saturating_add(self.digits)
    }

    pub fn extent(&self) -> Extent {
        Extent { base: self.opening.base, first_position: self.opening.first_position, digits: self.digits }
    }

    /// Digits that go on, a format that never rounds, and an excerpt in base 16 or 2 must be π's own.
    pub fn demand(&self, options: &CheckOptions) -> Option<LastDigit> {
        let is_extracted = self.opening.first_position > 1 && self.opening.base != Base::Decimal;
        match self.reading.stopped_early {
            true => Some(LastDigit::Truncated),
            false => options
                .last_digit
                .or((self.opening.always_truncated || is_extracted).then_some(LastDigit::Truncated)),
        }
    }

    /// Refuses a failure that another reading would not have.
    pub fn report(
        self,
        options: &CheckOptions,
        fit: Fit,
        failure: Option<Failure>,
        evidence: Evidence,
    ) -> Result<CheckReport> {
        let first_wrong = failure.as_ref().map(|failure| failure.first.position);
        if let Some(refusal) = first_wrong.and_then(|position| self.reading.doubts.refusal_at(position)) {
            return Err(refusal.clone());
        }
        let unplaced = evidence.holding_the_first_wrong_digit().filter(|_| failure.is_none());
        if let Some(doubt) =
            unplaced.and_then(|span| self.reading.doubts.first_within(span.first..span.last + 1))
        {
            return Err(doubt.refusal.clone());
        }
        if self.digits == 0 && failure.is_none() && options.digits.is_none() {
            return Err(Error::input("the input holds no digits after the point"));
        }
        let before_point = if self.opening.first_position == 1 {
            options.count.integer_digits(self.opening.base)
        } else {
            0
        };
        let missed_count = options
            .digits
            .map(|wanted| wanted.saturating_sub(before_point))
            .filter(|&wanted| wanted != self.digits)
            .or(self.reading.doubts.declared_digits);
        Ok(CheckReport {
            base: self.opening.base,
            digits: self.digits,
            first_position: self.opening.first_position,
            missed_count: missed_count.filter(|_| !self.reading.stopped_early),
            fit,
            failure,
            evidence,
            reading: self.reading,
        })
    }

    /// Puts a wrong integer part ahead of whatever else is wrong.
    pub fn with_integer_part(&self, later: Option<Failure>) -> Option<Failure> {
        compare::with_integer_part(&self.opening, self.digits, later)
    }
}

/// Counts digits on their way to a sink, and stops when one more than `limit` arrives.
struct Counted<'a> {
    sink: &'a mut dyn Sink,
    task: Option<Task<'a>>,
    ledger: Option<&'a mut Ledger>,
    opening: Option<Opening>,
    digits: u64,
    limit: u64,
}

impl Sink for Counted<'_> {
    fn open(&mut self, opening: &Opening) -> Result<()> {
        if opening.first_position > 1 << 62 {
            return Err(Error::limit("the offset is over the limit of 2^62"));
        }
        self.opening = Some(opening.clone());
        self.sink.open(opening)
    }

    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>> {
        let wanted = &run[..(self.limit - self.digits).min(run.len() as u64) as usize];
        self.digits += wanted.len() as u64;
        self.task.iter().for_each(|task| task.advance(wanted.len() as u64));
        let flow = self.sink.digits(wanted, place)?;
        Ok(if wanted.len() < run.len() { ControlFlow::Break(()) } else { flow })
    }

    fn excerpt(&mut self, label: u64) {
        self.sink.excerpt(label);
    }

    fn ledger(&mut self) -> Option<&mut Ledger> {
        self.ledger.as_deref_mut()
    }
}

//! Checking digit files: read them all, compute the reference once, and judge each.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::compare::{self, places_needed};
use super::diagnosis::Diagnosis;
use super::outcome::{Failure, Fit};
use super::pinned::{PinnedEvidence, Pinning, Remainder, Scan};
use super::rounding::common_prefix;
use super::{CheckOptions, CheckReport, Excerpt, LastDigit, References, WrongDigit};
use super::{edges, recognition};
use crate::arith::Base;
use crate::error::{Error, Place, Result};
use crate::input::edges::Need;
use crate::input::ledger::Ledger;
use crate::input::{self, Digits, Opening, ReadOptions, Reading, Segment, Sink};
use crate::pi::integer_part;
use crate::progress::Task;

/// `--fail-fast` looks at prefixes that start this long and grow tenfold, which adds a ninth at most
/// to the largest.
const FIRST_PREFIX: u64 = 10_000;
/// A difference this near the end of a prefix may be a rounding carry, and waits for the next.
const PREFIX_MARGIN: usize = 256;
/// From this many decimal digits, a computation takes long enough to mention the alternative.
const LONG_RUN_DIGITS: u64 = 10_000_000;

#[derive(Clone, Copy)]
pub enum Source<'a> {
    Path(&'a Path),
    /// The blocks of one base in a folder that holds two sets.
    Set(&'a Path, Base),
    Joined(&'a [PathBuf]),
    Bytes(&'a [u8]),
}

impl<'a> Source<'a> {
    /// One source, or one for each base in a folder of `.ycd` blocks.
    pub fn at(path: &'a Path, options: &CheckOptions) -> Vec<Self> {
        match &(if path.is_dir() && options.read.base.is_none() {
            input::ycd::bases(path)
        } else {
            Vec::new()
        })[..]
        {
            bases @ [_, _, ..] => bases.iter().map(|&base| Self::Set(path, base)).collect(),
            _ => vec![Self::Path(path)],
        }
    }

    pub fn name(self) -> PathBuf {
        match self {
            Self::Path(path) | Self::Set(path, _) => path.to_owned(),
            Self::Joined([only]) => only.clone(),
            Self::Joined([first, .., last]) => format!("{} … {}", first.display(), last.display()).into(),
            _ => PathBuf::new(),
        }
    }

    fn estimated_digits(self) -> u64 {
        match self {
            Self::Path(path) | Self::Set(path, _) => input::estimated_digits(path),
            Self::Joined(paths) => {
                paths.iter().map(|path| input::estimated_digits(path)).fold(0, u64::saturating_add)
            }
            Self::Bytes(bytes) => bytes.len() as u64,
        }
    }

    fn read(self, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
        match self {
            Self::Path(path) => input::read_path(path, options, sink),
            Self::Set(path, base) => {
                input::read_path(path, ReadOptions { base: Some(base), ..options }, sink)
            }
            Self::Joined(paths) => input::joined::read(paths, options, sink),
            Self::Bytes(bytes) => input::read(bytes, options, sink),
        }
    }
}

/// An input that has been read and awaits the reference.
pub struct Pending {
    opening: Opening,
    digits: u64,
    /// The digits that only a computation can settle, in order.
    segments: Vec<Segment>,
    pinned: Option<PinnedEvidence>,
    reading: Reading,
}

pub fn check(source: Source, options: &CheckOptions, references: &mut References) -> Result<CheckReport> {
    let outcome = Pending::read(source, options, None, None, references)
        .and_then(|pending| pending.judge(options, None, references));
    references.ensure_intact().and(outcome)
}

/// `ledgers` is empty, or has one for each source.
pub fn check_all(
    sources: &[Source],
    options: &CheckOptions,
    pinning: Option<Pinning>,
    ledgers: &mut [Ledger],
    references: &mut References,
) -> Vec<Result<CheckReport>> {
    let mut ledgers = ledgers.iter_mut();
    let pending: Vec<_> = sources
        .iter()
        .map(|&source| Pending::read(source, options, pinning, ledgers.next(), references))
        .collect();
    let fitting = |pending: Pending| {
        pending.need().map_or(Ok(()), |(base, places)| references.ensure_room(base, places)).map(|()| pending)
    };
    let pending: Vec<_> = pending.into_iter().map(|pending| pending.and_then(fitting)).collect();
    let needs: Vec<_> = pending.iter().flatten().filter_map(Pending::need).collect();
    if pinning.is_none()
        && needs.iter().any(|&(base, places)| base == Base::Decimal && places >= LONG_RUN_DIGITS)
    {
        references
            .arith()
            .notice("this computation is long; --method pinned checks against built-in digests in seconds");
    }
    let prepared = references.prepare(needs);
    let mut judge = |pending: Pending| {
        pending.need().map_or(Ok(()), |_| prepared.clone())?;
        pending.judge(options, pinning, references)
    };
    let outcomes: Vec<_> = pending.into_iter().map(|pending| pending.and_then(&mut judge)).collect();
    let soundness = references.ensure_intact().and(references.arith().ensure_sound());
    outcomes.into_iter().map(|outcome| soundness.clone().and(outcome)).collect()
}

impl Pending {
    fn read(
        source: Source,
        options: &CheckOptions,
        pinning: Option<Pinning>,
        ledger: Option<&mut Ledger>,
        references: &mut References,
    ) -> Result<Self> {
        let arith = references.arith();
        let read = |sink: &mut dyn Sink| {
            // Under --fail-fast the computations show their own progress.
            let task = (!options.fail_fast).then(|| arith.task("reading", source.estimated_digits()));
            let limit = options.read.first.unwrap_or(u64::MAX);
            let mut counted = Counted { sink, task, ledger, opening: None, digits: 0, limit };
            let reading = source.read(options.read, &mut counted)?;
            let opening = counted.opening.ok_or_else(|| Error::input("the input holds no digits"))?;
            Ok::<_, Error>(Self {
                opening,
                digits: counted.digits,
                segments: Vec::new(),
                pinned: None,
                reading,
            })
        };
        let Some(pinning) = pinning else {
            let mut sink = Prefixes {
                kept: Digits::default(),
                next: options.fail_fast.then_some(FIRST_PREFIX),
                references,
            };
            let pending = read(&mut sink)?;
            return Ok(Self { segments: vec![sink.kept.places], ..pending });
        };
        let mut scan = Scan::new(pinning, options.fail_fast, arith);
        let pending = read(&mut scan)?;
        let (segments, evidence) = scan.finish(pending.demand(options))?;
        Ok(Self { pinned: Some(evidence), segments, ..pending })
    }

    fn need(&self) -> Option<(Base, u64)> {
        self.segments.last().map(|last| (self.opening.base, places_needed(last.end())))
    }

    /// Digits that go on, a format that never rounds, and an excerpt in base 16 or 2 must be π's own.
    fn demand(&self, options: &CheckOptions) -> Option<LastDigit> {
        let is_extracted = self.opening.first_position > 1 && self.opening.base != Base::Decimal;
        match self.reading.stopped_early {
            true => Some(LastDigit::Truncated),
            false => options
                .last_digit
                .or((self.opening.always_truncated || is_extracted).then_some(LastDigit::Truncated)),
        }
    }

    fn judge(
        mut self,
        options: &CheckOptions,
        pinning: Option<Pinning>,
        references: &mut References,
    ) -> Result<CheckReport> {
        let (base, end) = (self.opening.base, self.opening.first_position.saturating_add(self.digits));
        let (mut fit, mut failure) = (Fit { truncated: true, rounded: false }, None::<Failure>);
        let last_demand = self.demand(options);
        for segment in &mut self.segments {
            let reference = references.get(base, places_needed(segment.end()))?;
            let demand = if segment.end() == end { last_demand } else { Some(LastDigit::Truncated) };
            if let Some(pinned) = &self.pinned {
                pinned.restore_lead_in(segment, reference);
            }
            let outcome = compare::compare(segment, reference, base, demand);
            if let Some(pinned) = &mut self.pinned {
                pinned.reconcile(segment, reference, outcome.is_ok())?;
            }
            match (outcome, &mut failure) {
                (Ok(segment_fit), _) => fit = segment_fit,
                (Err(later), Some(first)) => first.wrong_digits += later.wrong_digits,
                (Err(first), None) => failure = Some(*first),
            }
        }
        if self.pinned.as_ref().is_some_and(|pinned| pinned.wrong_blocks > 0 || !pinned.unchecked.is_empty())
        {
            fit = Fit::default();
        }
        let mut failure = self.with_integer_part(failure);
        match &mut failure {
            Some(failure) => self.reconsider(failure, references)?,
            None if self.pinned.as_ref().is_some_and(|pinned| pinned.wrong_blocks > 0) => {}
            None => {
                let may_compute = pinning.is_none_or(|pinning| pinning.remainder == Remainder::Compute);
                edges::check_quotations(&self.reading.edges.quotations, references)?;
                edges::check_witnesses(&self.reading.edges.witnesses, |position, need| {
                    edges::from_reference(references, base, position, may_compute && need == Need::Always)
                })?;
            }
        }
        if self.digits == 0 && failure.is_none() && options.digits.is_none() {
            return Err(Error::input("the input holds no digits after the point"));
        }
        Ok(CheckReport {
            base,
            digits: self.digits,
            first_position: self.opening.first_position,
            missed_count: options
                .digits
                .filter(|&wanted| wanted != self.digits)
                .or(self.reading.edges.declared_digits)
                .filter(|_| !self.reading.stopped_early),
            fit,
            failure,
            methods: if self.segments.is_empty() { Vec::new() } else { references.methods().to_vec() },
            pinned: self.pinned,
            reading: self.reading,
        })
    }

    /// Refuses a failure that another reading would not have, and names digits that are something else.
    fn reconsider(&self, failure: &mut Failure, references: &mut References) -> Result<()> {
        if let Some((from, error)) = &self.reading.edges.second_reading
            && failure.first.position >= *from
        {
            return Err(error.clone());
        }
        let first = self.segments.first().filter(|first| first.first_position == self.opening.first_position);
        let is_early = failure.first.position < self.opening.first_position + 12 && failure.wrong_digits > 2;
        if let Some(first) = first.filter(|_| is_early && failure.diagnosis != Diagnosis::IntegerPart) {
            let recognised = recognition::recognise(&self.opening, &first.digits, references)?;
            failure.diagnosis = recognised.unwrap_or(failure.diagnosis.clone());
        }
        Ok(())
    }

    /// Puts a wrong integer part ahead of whatever else is wrong.
    fn with_integer_part(&self, later: Option<Failure>) -> Option<Failure> {
        let expected = integer_part(self.opening.base);
        let Some(integer) = self.opening.integer_part.as_ref().filter(|found| found.value() != expected)
        else {
            return later;
        };
        let (found, place) = (integer.value().to_owned(), integer.place);
        Some(Failure {
            excerpt: Excerpt { expected: format!("{expected}."), found: format!("{found}."), caret: 0 },
            first: WrongDigit { position: 0, expected: expected.to_owned(), found, place },
            wrong_digits: 1 + later.as_ref().map_or(0, |later| later.wrong_digits),
            diagnosis: match later {
                None if self.digits > 0 => Diagnosis::IntegerPart,
                Some(later) if later.first.position > 8 => Diagnosis::IntegerPart,
                _ => Diagnosis::NotPi,
            },
        })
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

    fn ledger(&mut self) -> Option<&mut Ledger> {
        self.ledger.as_deref_mut()
    }
}

/// Keeps the digits, and stops at the first prefix of length `next` that holds a wrong one.
struct Prefixes<'a, 'b> {
    kept: Digits,
    next: Option<u64>,
    references: &'a mut References<'b>,
}

impl Sink for Prefixes<'_, '_> {
    fn open(&mut self, opening: &Opening) -> Result<()> {
        // A slice costs as much as everything before it.
        self.next = self.next.map(|next| next.max(opening.first_position.saturating_mul(2)));
        self.kept.open(opening)
    }

    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>> {
        self.kept.places.push(run, place)?;
        let (segment, opening) = (&self.kept.places, self.kept.opening()?);
        if self.next.is_none_or(|next| segment.end() <= next) {
            return Ok(ControlFlow::Continue(()));
        }
        self.next = Some(10 * segment.end());
        let reference = self.references.get(opening.base, places_needed(segment.end()))?;
        let agreed = common_prefix(&segment.digits, &reference[segment.first_position as usize - 1..]);
        let wrong_start =
            opening.integer_part.as_ref().is_some_and(|found| found.value() != integer_part(opening.base));
        Ok(if wrong_start || agreed + PREFIX_MARGIN < segment.digits.len() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    }
}

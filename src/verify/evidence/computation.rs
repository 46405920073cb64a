//! Digits that have been read into memory, and their verdict against computed ones.

use std::ops::ControlFlow;

use super::digests::stream::{PinnedEvidence, Pinning, Remainder, Scan};
use super::recognition;
use crate::arith::Base;
use crate::arith::rounding::common_prefix;
use crate::error::{Place, Result};
use crate::input::reading::doubts::Need;
use crate::input::reading::ledger::Ledger;
use crate::input::{Digits, Opening, Segment, Sink};
use crate::pi::{bellard, integer_part};
use crate::verify::comparison::compare::{self, Window, places_needed};
use crate::verify::comparison::doubts;
use crate::verify::comparison::references::References;
use crate::verify::diagnosis::Diagnosis;
use crate::verify::input_facts::Subject;
use crate::verify::options::{CheckOptions, LastDigit};
use crate::verify::outcome::{CheckReport, Evidence, Failure, Fit};
use crate::verify::source::Source;

/// `--fail-fast` looks at prefixes that start this long and grow tenfold, which adds a ninth at most
/// to the largest.
const FIRST_PREFIX: u64 = 10_000;
/// A difference this near the end of a prefix may be a rounding carry, and waits for the next.
const PREFIX_MARGIN: usize = 256;

/// An input that has been read and awaits the reference.
pub struct Pending {
    pub subject: Subject,
    /// The digits that only a computation can settle, in order.
    pub segments: Vec<Segment>,
    pinned: Option<(PinnedEvidence, Remainder)>,
}

impl Pending {
    pub fn read(
        source: Source,
        options: &CheckOptions,
        pinning: Option<Pinning>,
        ledger: Option<&mut Ledger>,
        references: &mut References,
    ) -> Result<Self> {
        let arith = references.arith();
        // Under --fail-fast the computations show their own progress.
        let task = (!options.fail_fast).then(|| arith.task("reading", source.estimated_digits()));
        let Some(pinning) = pinning else {
            let mut sink = Prefixes {
                kept: Digits::default(),
                next: options.fail_fast.then_some(FIRST_PREFIX),
                references,
            };
            let subject = Subject::read(source, options.read, task, ledger, &mut sink)?;
            return Ok(Self { subject, segments: vec![sink.kept.places], pinned: None });
        };
        let mut scan = Scan::new(pinning, options.fail_fast, arith);
        let subject = Subject::read(source, options.read, task, ledger, &mut scan)?;
        let (segments, evidence) = scan.finish(subject.demand(options))?;
        Ok(Self { subject, segments, pinned: Some((evidence, pinning.remainder)) })
    }

    pub fn need(&self) -> Option<(Base, u64)> {
        self.segments.last().map(|last| (self.subject.opening.base, places_needed(last.end())))
    }

    pub fn judge(mut self, options: &CheckOptions, references: &mut References) -> Result<CheckReport> {
        let (subject, base) = (&self.subject, self.subject.opening.base);
        let (mut fit, mut failure) = (Fit { truncated: true, rounded: false }, None::<Failure>);
        for segment in &mut self.segments {
            let reference = references.get(base, places_needed(segment.end()))?;
            let demand = if segment.end() == subject.end() {
                subject.demand(options)
            } else {
                Some(LastDigit::Truncated)
            };
            if let Some((pinned, _)) = &self.pinned {
                pinned.restore_lead_in(segment, reference);
            }
            let outcome = compare::compare(segment, Window { skipped: 0, digits: reference }, base, demand);
            if let Some((pinned, _)) = &mut self.pinned {
                pinned.reconcile(segment, reference, outcome.is_ok())?;
            }
            match (outcome, &mut failure) {
                (Ok(segment_fit), _) => fit = segment_fit,
                (Err(later), Some(first)) => first.wrong_digits += later.wrong_digits,
                (Err(first), None) => failure = Some(*first),
            }
        }
        let may_compute = self.pinned.as_ref().is_none_or(|(_, remainder)| *remainder == Remainder::Compute);
        let (pinned, mut failure) =
            (self.pinned.map(|(evidence, _)| evidence), subject.with_integer_part(failure));
        let is_settled = pinned
            .as_ref()
            .is_none_or(|pinned| !pinned.leaves_errors_uncounted() && pinned.wrong_blocks == 0);
        let first =
            self.segments.first().filter(|first| first.first_position == subject.opening.first_position);
        match (&mut failure, first) {
            (Some(failure), Some(first)) => recognise(failure, &subject.opening, first, references)?,
            (None, _) if is_settled => {
                doubts::settle(&subject.reading.edges, references, |references, position, need| {
                    doubts::from_reference(references, base, position, may_compute && need == Need::Always)
                })?
            }
            _ => {}
        }
        let methods = if self.segments.is_empty() { Vec::new() } else { references.methods().to_vec() };
        let evidence = Evidence { methods, pinned, ..Evidence::default() };
        self.subject.report(options, if is_settled { fit } else { Fit::default() }, failure, evidence)
    }

    /// Judges an excerpt by the digits that Bellard's series gives there.
    pub fn judge_by_extraction(
        self,
        options: &CheckOptions,
        references: &mut References,
    ) -> Result<CheckReport> {
        let (subject, Opening { base, first_position, .. }) = (&self.subject, &self.subject.opening);
        let digits = &bellard::extract(
            references.arith(),
            *base,
            *first_position,
            subject.digits + 2 * doubts::WITNESS_PLACES,
        )?;
        let window = Window { skipped: first_position - 1, digits };
        let outcome = compare::compare(&self.segments[0], window, *base, subject.demand(options));
        let failure = subject.with_integer_part(outcome.clone().err().map(|failure| *failure));
        if failure.is_none() {
            doubts::settle(&subject.reading.edges, references, |_, position, _| Ok(window.after(position)))?;
        }
        self.subject.report(
            options,
            outcome.unwrap_or_default(),
            failure,
            Evidence { is_extracted: true, ..Evidence::default() },
        )
    }
}

/// Names digits that are wrong from their start, if they are something else.
fn recognise(
    failure: &mut Failure,
    opening: &Opening,
    first: &Segment,
    references: &mut References,
) -> Result<()> {
    let is_early = failure.first.position < opening.first_position + 12 && failure.wrong_digits > 2;
    if is_early && failure.diagnosis != Diagnosis::IntegerPart {
        failure.diagnosis =
            recognition::recognise(opening, &first.digits, references)?.unwrap_or(failure.diagnosis.clone());
    }
    Ok(())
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

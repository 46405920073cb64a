//! Digits that have been read into memory: all of an input's, or those that its digests leave open.

use std::ops::ControlFlow;

use super::digests::stream::{DigestCheck, DigestEvidence, DigestStream};
use crate::arith::rounding::common_prefix;
use crate::arith::{Arith, Base};
use crate::error::{Place, Result};
use crate::input::reading::ledger::Ledger;
use crate::input::{Digits, Opening, Segment, Sink};
use crate::pi::{References, integer_part};
use crate::progress::Task;
use crate::verify::comparison::compare::places_needed;
use crate::verify::input_facts::InputFacts;
use crate::verify::options::CheckOptions;
use crate::verify::route::Remainder;
use crate::verify::source::Source;

/// `--fail-fast` looks at prefixes that start this long and grow tenfold, which adds a ninth at most
/// to the largest.
const FIRST_PREFIX: u64 = 10_000;
/// A difference this near the end of a prefix may be a rounding carry, and waits for the next.
const PREFIX_MARGIN: usize = 256;

pub struct HeldDigits {
    pub facts: InputFacts,
    /// The digits that only a computation can settle, in order.
    pub segments: Vec<Segment>,
    pub digests: Option<(DigestEvidence, Remainder)>,
}

impl HeldDigits {
    pub fn read_all(
        source: Source,
        options: &CheckOptions,
        ledger: Option<&mut Ledger>,
        references: &mut References,
    ) -> Result<Self> {
        let task = reading_task(references.arith(), source, options);
        let next = options.fail_fast.then_some(FIRST_PREFIX);
        let mut sink = Prefixes { kept: Digits::default(), next, references };
        let facts = InputFacts::read(source, options.read, task, ledger, &mut sink)?;
        Ok(Self { facts, segments: vec![sink.kept.places], digests: None })
    }

    pub fn read_against(
        check: DigestCheck,
        source: Source,
        options: &CheckOptions,
        ledger: Option<&mut Ledger>,
        arith: &Arith,
    ) -> Result<Self> {
        let mut stream = DigestStream::new(check, options.fail_fast, arith);
        let task = reading_task(arith, source, options);
        let facts = InputFacts::read(source, options.read, task, ledger, &mut stream)?;
        let (segments, evidence) = stream.finish(facts.demand(options))?;
        Ok(Self { facts, segments, digests: Some((evidence, check.remainder)) })
    }

    /// How far π must be computed, if at all.
    pub fn need(&self) -> Option<(Base, u64)> {
        self.segments.last().map(|last| (self.facts.opening.base, places_needed(last.end())))
    }

    pub fn ensure_room(&self, references: &References) -> Result<()> {
        self.need().map_or(Ok(()), |(base, places)| references.ensure_room(base, places))
    }
}

/// Under `--fail-fast` the computations show their own progress.
fn reading_task<'a>(arith: &'a Arith, source: Source, options: &CheckOptions) -> Option<Task<'a>> {
    (!options.fail_fast).then(|| arith.task("reading", source.estimated_digits()))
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

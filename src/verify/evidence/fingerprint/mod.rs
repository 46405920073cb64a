//! Checking every digit without computing π: 2^m·π and 2^m times the file's value, each as an integer
//! modulo random primes plus a fraction. docs/trust.md derives the verdict and its bound.

mod gap;
mod lone_digit;
#[cfg(feature = "cli")]
pub mod parts;
mod primes;
mod rereading;
mod stream;
#[cfg(test)]
mod tests;
mod value;
mod wholes;

use self::gap::Gap;
pub use self::rereading::Rereading;
use self::stream::Batches;
use self::value::Value;
use crate::arith::{Arith, Base};
use crate::error::{Error, Result};
use crate::input::{Segment, Sink};
use crate::pi::References;
use crate::pi::bellard::{self, Request};
use crate::seal;
use crate::verify::comparison::compare::{self, Window};
use crate::verify::comparison::doubts;
use crate::verify::input_facts::InputFacts;
use crate::verify::options::{CheckOptions, FollowUp, LastDigit, NamedEvidence};
use crate::verify::outcome::{CheckReport, Evidence, Failure, FingerprintEvidence, Fit};
use crate::verify::span::Span;

/// Prefixes from this long up to a 64th of the digits are tried first, each 8 times the last.
const FIRST_PREFIX: u64 = 10_000;
/// Shorter jobs are over before a notice could be read.
const LONG_DIGITS: u64 = 10_000_000;

pub enum Origin<'a> {
    Source(Rereading<'a>),
    Held(&'a Segment),
}

pub struct Fingerprinting<'a> {
    arith: &'a Arith,
    facts: InputFacts,
    origin: Origin<'a>,
    options: &'a CheckOptions,
    /// Positions in which other evidence puts the first wrong digit.
    pub suspected: Option<Span>,
    primes: Vec<u64>,
    /// All that precedes the first digit, as an integer modulo each prime.
    leading: Vec<u64>,
}

/// The verdict on the digits up to some position.
#[derive(PartialEq)]
enum Probe {
    /// With the right digits around the end, from the first of the tail.
    Right(Fit, Segment),
    Wrong(Box<Failure>),
    /// With m and the gap's residue modulo the first prime.
    Far(u64, u64),
}

impl<'a> Fingerprinting<'a> {
    pub fn new(arith: &'a Arith, facts: InputFacts, origin: Origin<'a>, options: &'a CheckOptions) -> Self {
        Self { arith, facts, origin, options, suspected: None, primes: Vec::new(), leading: Vec::new() }
    }

    pub fn judge(mut self, references: &mut References) -> Result<CheckReport> {
        let (base, first, last) =
            (self.facts.opening.base, self.facts.opening.first_position, self.facts.end() - 1);
        if base == Base::Decimal && first > 1 {
            return Err(Error::usage(
                "a decimal fingerprint needs every digit from the first, so it cannot check a slice",
            ));
        }
        let m = value::bits(base, last);
        bellard::ensure_within_limit(m)?;
        self.primes = primes::draw(m)?;
        self.leading = self.floor_at(first - 1)?;
        let is_fallback = self.options.named == NamedEvidence::NONE;
        let mut evidence = FingerprintEvidence {
            error_exponent: primes::error_exponent(m, &self.primes),
            is_fallback,
            wrong: None,
        };
        let (mut right, mut position, mut probe) = (first - 1, first - 1, None);
        let prefixes = std::iter::successors(Some(FIRST_PREFIX), |length| Some(8 * length))
            .take_while(|length| 64 * length <= last && first == 1);
        let stops: Vec<u64> = self.suspected.map_or(prefixes.collect(), |span| vec![span.last]);
        for stop in stops.into_iter().filter(|&stop| stop + 64 < last).chain([last]) {
            (right, position) = (position, stop);
            if !matches!(probe.insert(self.probe(stop)?), Probe::Right(..)) {
                break;
            }
        }
        let mut unknown = Span { first: self.suspected.map_or(right + 1, |span| span.first), last: position };
        let (fit, failure) = match probe.expect("the last position is always tried") {
            Probe::Right(fit, digits) => {
                let window = Window { skipped: digits.first_position - 1, digits: &digits.digits };
                let failure = doubts::settle(&self.facts.reading.doubts, references, |_, position, _| {
                    Ok(window.after(position))
                })?;
                (fit, failure)
            }
            Probe::Wrong(failure) => {
                evidence.wrong = (position < last).then_some(unknown);
                (Fit::default(), Some(*failure))
            }
            Probe::Far(m, gap) => {
                let failure = match self.options.follow_up {
                    FollowUp::Allowed => Some(self.narrow(&mut unknown, m, gap)?),
                    FollowUp::Forbidden => self.confirm(&mut unknown, Probe::Far(m, gap))?,
                };
                evidence.wrong = Some(unknown);
                (Fit::default(), failure)
            }
        };
        if let Origin::Source(rereading) = &self.origin {
            self.facts.reading.sha256 = rereading.sha256(self.arith, &self.facts)?;
        }
        let failure = self.facts.with_integer_part(failure);
        self.facts.report(
            self.options,
            fit,
            failure,
            Evidence { fingerprint: Some(evidence), ..Evidence::default() },
        )
    }

    /// A fault scrambles the residues as wrong digits do, so a mismatch that is not narrowed is taken again.
    /// Where the span holds digits that may be something else, it is taken short of those.
    fn confirm(&mut self, span: &mut Span, mismatch: Probe) -> Result<Option<Failure>> {
        self.leading = self.floor_at(self.facts.opening.first_position - 1)?;
        if self.probe(span.last)? != mismatch {
            return Err(Error::inconsistent("two fingerprints of the same digits differ"));
        }
        let doubt = self.facts.reading.doubts.first_within(span.first..span.last + 1);
        let Some(before) =
            doubt.map(|doubt| doubt.positions.start.saturating_sub(1)).filter(|&end| end >= span.first)
        else {
            return Ok(None);
        };
        Ok(
            match seal::agreed(self.arith.alarm(), "fingerprints of the same digits", || self.probe(before))?
            {
                Probe::Right(..) => None,
                Probe::Wrong(failure) => Some(*failure),
                Probe::Far(..) => {
                    span.last = before;
                    None
                }
            },
        )
    }

    /// Finds the first wrong digit, which is within `span`, where the gap at its end is far.
    fn narrow(&self, span: &mut Span, m: u64, gap: u64) -> Result<Failure> {
        let tell = |span: &Span| {
            if span.last >= LONG_DIGITS {
                self.arith.notice(&format!("the digits are wrong, first somewhere in positions {span}"));
            }
        };
        tell(span);
        let mut guess =
            lone_digit::guess(self.arith, self.facts.opening.base, m, span.last, (gap, self.primes[0]));
        loop {
            let position = guess
                .take()
                .filter(|guess| (span.first..span.last).contains(guess))
                .unwrap_or(span.first.midpoint(span.last));
            match self.probe(position)? {
                Probe::Wrong(failure) => return Ok(*failure),
                // After right digits, one more can only be near.
                _ if span.first == span.last => {
                    return Err(Error::inconsistent("the fingerprints of two prefixes disagree"));
                }
                Probe::Right(..) => span.first = position + 1,
                Probe::Far(..) => span.last = position,
            }
            tell(span);
        }
    }

    /// ⌊base^position·π⌋ modulo each prime. In decimal the position is 0.
    fn floor_at(&self, position: u64) -> Result<Vec<u64>> {
        let m = if position == 0 { 0 } else { value::bits(self.facts.opening.base, position) };
        bellard::refine(Request::new(m, self.primes.clone(), 48), |request| {
            bellard::sum(self.arith, request)?.with(|sum| sum.floor_residues(request, 0))
        })
    }

    fn probe(&self, position: u64) -> Result<Probe> {
        let (InputFacts { opening, reading, .. }, is_last) = (&self.facts, position + 1 == self.facts.end());
        let (base, m) = (opening.base, value::bits(opening.base, position));
        let demand = if is_last { self.facts.demand(self.options) } else { Some(LastDigit::Truncated) };
        let beyond = if is_last && !reading.doubts.witnesses.is_empty() { doubts::WITNESS_PLACES } else { 4 };
        bellard::refine(Request::new(m, self.primes.clone(), base.bits(beyond) + 40), |request| {
            let mut value = Value::new(self.arith, base, request)?;
            let tail = self.replay(position + 1 - opening.first_position, |digits| value.take(digits))?;
            let own_bits = if opening.first_position == 1 {
                m
            } else {
                m - value::bits(base, opening.first_position - 1)
            };
            let (x, pi) = (value.finish(self.arith.alarm(), 0)?, bellard::sum(self.arith, request)?);
            let verdict = seal::agreed(self.arith.alarm(), "verdicts from one fingerprint", || {
                let x = gap::with_leading(&x, &self.leading, own_bits, request);
                let gap = match gap::between(self.arith, request, (&pi, &x), base, position)? {
                    Gap::Far(residues) => return Ok(Some(Probe::Far(m, residues[0]))),
                    Gap::Near(gap) => gap,
                };
                let Some(digits) = gap::right_digits(self.arith, &gap, &tail.digits, beyond, base) else {
                    return Ok(None);
                };
                let Some(digits) = digits else { return Ok(Some(Probe::Far(m, 0))) };
                let window = Window { skipped: tail.first_position - 1, digits: &digits };
                let outcome = compare::compare(&tail, window, base, demand);
                let mut right = Segment::starting_at(tail.first_position);
                right.digits = digits;
                Ok(Some(outcome.map_or_else(Probe::Wrong, |fit| Probe::Right(fit, right))))
            });
            x.ensure_intact().and(pi.ensure_intact()).and(verdict)
        })
    }

    /// Gives `take` the first `count` digits, and returns the last of them.
    fn replay(&self, count: u64, take: impl FnMut(&[u8])) -> Result<Segment> {
        let (mut batches, before) = (Batches::new(take), &self.facts);
        match &self.origin {
            Origin::Held(segment) => {
                let tail = (count as usize).saturating_sub(stream::TAIL_DIGITS);
                batches.open(&before.opening)?;
                _ = batches.digits(&segment.digits[..tail], None)?;
                for (index, place) in segment.places(tail..count as usize) {
                    _ = batches.digits(&segment.digits[index..=index], place)?;
                }
            }
            Origin::Source(rereading) => rereading.read(self.arith, before, count, &mut batches)?,
        }
        Ok(batches.finish())
    }
}

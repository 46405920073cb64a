//! A fingerprint in parts: a plan that fixes the primes, ranges of terms and blocks of digits that are
//! summed anywhere, and their merge.

use std::ops::Range;

use malachite::Integer;
use serde::{Deserialize, Serialize};

use super::gap::{self, Gap};
use super::primes;
use super::stream::Batches;
use super::value::{self, Value};
use crate::arith::{Arith, Ball, Base};
use crate::error::{Error, Result};
use crate::input::documents::stored::{self, Format};
use crate::input::{self, ReadOptions, Start};
use crate::pi::bellard::{self, Request, Sum};
use crate::pi::{References, integer_part};
use crate::seal::{self, Alarm, Sealed};
use crate::verify::comparison::doubts;
use crate::verify::evidence::digests::table;
use crate::verify::input_facts::InputFacts;
use crate::verify::options::{CheckOptions, LastDigit};
use crate::verify::outcome::{CheckReport, Evidence, FingerprintEvidence, Fit};
use crate::verify::source::Source;
use crate::verify::span::Span;
use crate::wording::grouped;

pub const PLAN_FORMAT: Format = Format { name: "machin-verify-fingerprint-plan", version: 1 };
pub const PART_FORMAT: Format = Format { name: "machin-verify-fingerprint-part", version: 1 };
/// Parts cannot raise their precision afterwards, so it is ample.
const DECIDING_BITS: u64 = 64;

/// Large numbers are strings, as JSON readers lose integers above 2^53.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Plan {
    pub base: Base,
    pub digits: u64,
    /// How many ranges the terms are cut into.
    pub ranges: u64,
    primes: Vec<String>,
    limbs: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Share {
    Terms { range: u64 },
    Digits { first_position: u64, digits: u64, has_wrong_integer_part: bool, last_digit: Option<LastDigit> },
}

/// What a part of digits was read from, and what else a verdict must know of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Input {
    pub path: String,
    /// `None` for a folder.
    pub sha256: Option<String>,
    /// Changes when the file does, or any file in the folder.
    stamp: Option<String>,
    /// How many digits its headers say that the whole set has.
    set_digits: Option<u64>,
    /// Why some of its digits may be something else, so that a mismatch is no verdict.
    doubt: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    pub plan: Plan,
    pub share: Share,
    /// `None` for terms, and for digits in a part that was made without it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub input: Option<Input>,
    residues: Vec<String>,
    fraction: String,
    /// Of the rest, so that a damaged part is not taken for wrong digits.
    sha256: String,
}

fn malformed() -> Error {
    Error::input("the figures of this plan or part are damaged")
}

impl Plan {
    pub fn draw(base: Base, digits: u64, ranges: u64) -> Result<Self> {
        let m = value::bits(base, digits);
        bellard::ensure_within_limit(m.max(digits))?;
        let request = Request::new(m, primes::draw(m)?, DECIDING_BITS);
        Ok(Self {
            base,
            digits,
            ranges,
            primes: request.primes.iter().map(u64::to_string).collect(),
            limbs: request.limbs,
        })
    }

    fn request(&self) -> Result<Request> {
        let (m, primes) =
            (value::bits(self.base, self.digits), self.primes.iter().map(|prime| prime.parse().ok()));
        bellard::ensure_within_limit(m.max(self.digits))?;
        let primes = primes
            .collect::<Option<Vec<u64>>>()
            .filter(|primes| primes.len() <= 64 && primes::are_sound(m, primes));
        let is_sound = self.ranges > 0 && self.digits > 0 && (1..100).contains(&self.limbs);
        Ok(Request { m, primes: primes.filter(|_| is_sound).ok_or_else(malformed)?, limbs: self.limbs })
    }

    fn part(&self, arith: &Arith, share: Share, input: Option<Input>, sum: &Sealed<Sum>) -> Result<Part> {
        let part = seal::agreed(arith.alarm(), "renderings of a part", || {
            sum.with(|sum| {
                let (residues, fraction) =
                    (sum.residues.iter().map(u64::to_string).collect(), sum.fraction.to_string());
                let (plan, share, input) = (self.clone(), share.clone(), input.clone());
                let part = Part { plan, share, input, residues, fraction, sha256: String::new() };
                Part { sha256: part.digest(), ..part }
            })
        });
        arith.ensure_sound().and(part)
    }

    /// π's side of one range.
    pub fn terms(&self, arith: &Arith, range: u64) -> Result<Part> {
        let request = self.request()?;
        if range >= self.ranges {
            return Err(Error::usage(format!("the plan's ranges are 0 to {}", self.ranges - 1)));
        }
        let edge =
            |range: u64| (u128::from(request.indices()) * u128::from(range) / u128::from(self.ranges)) as u64;
        let sum = bellard::sum_range(arith, &request, edge(range)..edge(range + 1))?;
        self.part(arith, Share::Terms { range }, None, &sum)
    }

    /// The file's side: a block in base 16 or 2, or all the digits in decimal.
    pub fn digits(&self, source: Source, start: Start, references: &mut References) -> Result<Part> {
        let (request, arith, options) = (
            self.request()?,
            references.arith(),
            ReadOptions { base: Some(self.base), start, ..ReadOptions::default() },
        );
        let stamp = input::stamp(&source.name());
        let mut value = Value::new(arith, self.base, &request)?;
        let mut batches = Batches::new(|digits: &[u8]| value.take(digits));
        let facts = InputFacts::read(
            source,
            options,
            Some(arith.task("reading", source.estimated_digits())),
            None,
            &mut batches,
        )?;
        batches.finish();
        if doubts::settle(&facts.reading.doubts, references, |_, _, _| Ok(None))?.is_some() {
            return Err(Error::input("the part holds a further value of π, which is wrong"));
        }
        let (first_position, digits, last) = (facts.opening.first_position, facts.digits, facts.end() - 1);
        if last > self.digits || (self.base == Base::Decimal && digits != self.digits) {
            let (span, rule) = (
                Span { first: first_position, last },
                if self.base == Base::Decimal { ", which in decimal must be one part" } else { "" },
            );
            return Err(Error::input(format!(
                "these are positions {span}, and the plan is for {} digits{rule}",
                grouped(self.digits)
            )));
        }
        let has_wrong_integer_part =
            facts.opening.integer_part.as_ref().is_some_and(|found| found.value() != integer_part(self.base));
        let last_digit = facts.opening.always_truncated.then_some(LastDigit::Truncated);
        let missing = if self.base == Base::Decimal { 0 } else { value::bits(self.base, self.digits - last) };
        let input = Input {
            path: source.name().display().to_string(),
            sha256: facts.reading.sha256.clone(),
            stamp,
            set_digits: facts.reading.set_digits,
            doubt: facts
                .reading
                .doubts
                .first_within(first_position..last + 1)
                .map(|doubt| doubt.refusal.to_string()),
        };
        references.ensure_intact()?;
        let share = Share::Digits { first_position, digits, has_wrong_integer_part, last_digit };
        self.part(arith, share, Some(input), &value.finish(arith.alarm(), missing)?)
    }
}

impl Input {
    /// Whether something else stands at its path now. On another machine there may be nothing.
    pub fn has_changed(&self) -> bool {
        self.stamp.is_some() && input::stamp(self.path.as_ref()).is_some_and(|now| Some(now) != self.stamp)
    }

    fn is_folder(&self) -> bool {
        self.sha256.is_none()
    }
}

impl Part {
    fn digest(&self) -> String {
        table::digest(&stored::to_bytes(&Self { sha256: String::new(), ..self.clone() }, PART_FORMAT))
    }

    pub fn sum(&self, alarm: &Alarm) -> Result<Sealed<Sum>> {
        let primes = self.plan.request()?.primes;
        let residue =
            |(residue, prime): (&String, &u64)| residue.parse().ok().filter(|residue| residue < prime);
        let sum = Sealed::twice(alarm, || {
            let residues = self.residues.iter().zip(&primes).map(residue).collect::<Option<Vec<u64>>>();
            Ok(Sum {
                residues: residues.filter(|residues| residues.len() == primes.len()).ok_or_else(malformed)?,
                fraction: self.fraction.parse::<Integer>().map_err(|()| malformed())?,
            })
        });
        if self.sha256 == self.digest() { sum } else { Err(malformed()) }
    }
}

/// Adds parts whose spans, given in any order, must cover `whole` once.
fn covering(
    alarm: &Alarm,
    mut parts: Vec<(Range<u64>, &Part)>,
    whole: Range<u64>,
    what: &str,
    request: &Request,
) -> Result<Sealed<Sum>> {
    parts.sort_by_key(|(span, _)| span.start);
    let (mut sums, mut next) = (Vec::new(), whole.start);
    for (span, part) in
        parts.into_iter().map(|(span, part)| (span, Some(part))).chain([(whole.end..whole.end, None)])
    {
        if span.start > next {
            return Err(Error::input(format!(
                "a gap: no part holds {what} {}",
                Span { first: next, last: span.start - 1 }
            )));
        } else if span.start < next {
            return Err(Error::input(format!("an overlap: two parts hold {what} {}", grouped(span.start))));
        }
        sums.extend(part.map(|part| part.sum(alarm)).transpose()?);
        next = span.end;
    }
    Sum::total(alarm, &sums, request)
}

/// How the last digit fits. Neither way, if the digits are wrong.
fn fit(arith: &Arith, plan: &Plan, request: &Request, pi: &Sum, x: &Sum) -> Result<Fit> {
    let x = gap::with_leading(x, &vec![3; request.primes.len()], request.m, request);
    let Gap::Near(gap) = gap::between(arith, request, (pi, &x), plan.base, plan.digits)? else {
        return Ok(Fit::default());
    };
    let is_zero = |gap: &Ball| {
        let floor =
            gap.floor().ok_or_else(|| Error::limit("the plan's precision does not settle the last digit"))?;
        Ok::<_, Error>(floor == 0)
    };
    Ok(Fit {
        truncated: is_zero(&gap)?,
        rounded: is_zero(&arith.at(4096).add(&gap, &Ball::exact(1).shifted(-1)))?,
    })
}

pub fn merge(arith: &Arith, parts: &[Part], options: &CheckOptions) -> Result<CheckReport> {
    let plan = &parts.first().ok_or_else(|| Error::input("there are no parts to merge"))?.plan;
    if parts.iter().any(|part| part.plan != *plan) {
        return Err(Error::input("the parts are of different plans, with other primes or sizes"));
    }
    let (request, mut terms, mut blocks) = (plan.request()?, Vec::new(), Vec::new());
    let (mut is_wrong, mut demand) = (false, options.last_digit);
    for part in parts {
        match part.share {
            Share::Terms { range } => terms.push((range..range.saturating_add(1), part)),
            Share::Digits { first_position, digits, has_wrong_integer_part, last_digit } => {
                blocks.push((first_position..first_position.saturating_add(digits), part));
                (is_wrong, demand) = (is_wrong || has_wrong_integer_part, demand.or(last_digit));
            }
        }
    }
    let pi = covering(arith.alarm(), terms, 0..plan.ranges, "the terms of range", &request)?;
    let x = covering(arith.alarm(), blocks, 1..plan.digits + 1, "position", &request)?;
    let fit =
        seal::agreed(arith.alarm(), "verdicts from one fingerprint", || fit(arith, plan, &request, &pi, &x));
    pi.ensure_intact().and(x.ensure_intact()).and(arith.ensure_sound())?;
    let fit = if is_wrong { Fit::default() } else { fit? };
    let is_right = (fit.truncated && demand != Some(LastDigit::Rounded))
        || (fit.rounded && demand != Some(LastDigit::Truncated));
    let inputs = || parts.iter().filter_map(|part| part.input.as_ref());
    let doubt = inputs().find_map(|input| Some(Error::input(input.doubt.as_ref()?).within(&input.path)));
    if let Some(doubt) = doubt.filter(|_| !is_right && !is_wrong) {
        return Err(doubt);
    }
    let short_set =
        inputs().filter(|input| input.set_digits > Some(plan.digits)).max_by_key(|input| input.is_folder());
    // A lone block is a slice, which may be all that was meant.
    if let Some(block) = short_set.filter(|input| is_right && !input.is_folder()) {
        let (total, planned) = (grouped(block.set_digits.unwrap_or_default()), grouped(plan.digits));
        return Err(Error::input(format!("its set has {total} digits, and the plan only {planned}"))
            .within(&block.path));
    }
    let wrong = (!is_right).then_some(Span { first: u64::from(!is_wrong), last: plan.digits });
    let fingerprint = FingerprintEvidence {
        error_exponent: primes::error_exponent(request.m, &request.primes),
        is_fallback: false,
        wrong,
    };
    Ok(CheckReport {
        base: plan.base,
        digits: plan.digits,
        first_position: 1,
        missed_count: short_set.and_then(|input| input.set_digits),
        fit: if is_right { fit } else { Fit::default() },
        failure: None,
        evidence: Evidence { fingerprint: Some(fingerprint), ..Evidence::default() },
        reading: Default::default(),
    })
}

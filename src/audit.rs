//! Digits against a y-cruncher validation file, in constant memory and in parts that can be joined.

use std::ops::ControlFlow;
use std::path::Path;

use malachite::base::num::arithmetic::traits::{ModAdd, ModMul, ModPow};
use serde::{Deserialize, Serialize};

use crate::arith::residue;
use crate::arith::{Arith, Base};
use crate::error::{Error, Place, Result};
use crate::input::documents::record::Record;
use crate::input::documents::stored::Format;
use crate::input::{self, Opening, ReadOptions, Sink};
use crate::pi::bellard::{self, Request};
use crate::pi::integer_part;
use crate::progress::Task;
use crate::wording::grouped;

pub const PART_FORMAT: Format = Format { name: "machin-verify-audit-part", version: 1 };
const HASH_MODULUS: u64 = (1 << 61) - 1;
/// A record shows at most 100 last digits.
const KEPT_DIGITS: usize = 200;

/// All that an audit needs to know of a stretch of digits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    pub base: Base,
    pub first_position: u64,
    pub digits: u64,
    /// If the input states one.
    integer_part: Option<String>,
    tallies: Vec<u64>,
    /// The digits as one number, modulo 2^61 − 1.
    #[serde(with = "as_string")]
    hash: u64,
    last_digits: String,
}

/// One figure of the record beside the same figure of the digits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Comparison {
    pub name: &'static str,
    pub recorded: String,
    pub found: String,
    pub matches: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AuditReport {
    pub base: Base,
    pub digits: u64,
    /// Against the series, and not against files.
    pub is_recomputed: bool,
    pub comparisons: Vec<Comparison>,
}

impl AuditReport {
    pub fn matches(&self) -> bool {
        self.comparisons.iter().all(|comparison| comparison.matches)
    }
}

/// A record's hexadecimal hash and last digits, derived from Bellard's series with no digit file.
pub fn recompute(arith: &Arith, record: &Record) -> Result<AuditReport> {
    let (base, claims) = (Base::Hexadecimal, record.claims(Base::Hexadecimal)?);
    bellard::ensure_within_limit(claims.digits.saturating_mul(4))?;
    let shown = claims
        .last_digits
        .as_ref()
        .map_or(0, |digits| digits.len().min(KEPT_DIGITS) as u64)
        .min(claims.digits);
    let request = Request::new(4 * (claims.digits - shown), vec![HASH_MODULUS], 4 * shown + 32);
    let derive = || {
        bellard::refine(request.clone(), |request| {
            let sum = bellard::sum(arith, request)?;
            sum.with(|sum| {
                sum.floor_residues(request, 4 * shown).zip(sum.leading_bits(request, 0, 4 * shown))
            })
        })
    };
    let (hash, bits) = derive()?;
    let last_digits = String::from_utf8_lossy(&bellard::text(&bits, base, shown as usize)).into_owned();
    let comparisons = [
        claims.last_digits.map(|recorded| Comparison::new("last digits", recorded, last_digits)),
        Some(Comparison::new("hash", claims.hash.to_string(), hash[0].to_string())),
    ];
    let audit = AuditReport {
        base,
        digits: claims.digits,
        is_recomputed: true,
        comparisons: comparisons.into_iter().flatten().collect(),
    };
    // A fault must not refute a record.
    if !audit.matches() && derive()? != (hash, bits) {
        return Err(Error::inconsistent("two sums of Bellard's series differ"));
    }
    Ok(audit)
}

impl Comparison {
    fn new(name: &'static str, recorded: String, found: String) -> Self {
        Self { name, matches: recorded == found, recorded, found }
    }
}

impl Part {
    pub fn read(path: &Path, options: ReadOptions, arith: &Arith) -> Result<Self> {
        let task = arith.task("auditing", input::estimated_digits(path));
        let mut sink = PartSink { part: None, pending: Vec::new(), task };
        input::read_path(path, options, &mut sink)?;
        sink.flush();
        sink.part
            .filter(|part| part.digits > 0)
            .ok_or_else(|| Error::input("the input holds no digits after the point"))
    }

    pub fn end(&self) -> u64 {
        self.first_position + self.digits
    }

    /// Refuses a stored part that no digits could have given.
    pub fn validated(self) -> Result<Self> {
        let tallied = self.tallies.iter().try_fold(0u64, |sum, &count| sum.checked_add(count));
        let is_sound = self.tallies.len() == self.base.radix() as usize
            && tallied == Some(self.digits)
            && self.hash < HASH_MODULUS
            && [self.first_position, self.digits].iter().all(|number| (1..1 << 62).contains(number))
            && self.last_digits.len() as u64 == self.digits.min(KEPT_DIGITS as u64)
            && self.last_digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        if is_sound { Ok(self) } else { Err(Error::input("the figures of this part contradict one another")) }
    }

    /// Joins parts of one base, given in any order, that cover every position from 1 on once.
    pub fn merge(mut parts: Vec<Self>) -> Result<Self> {
        parts.sort_by_key(|part| part.first_position);
        let base = parts.first().ok_or_else(|| Error::input("there are no parts to merge"))?.base;
        let mut whole = Self::empty(base, 1);
        for part in parts {
            let (next, first) = (whole.end(), part.first_position);
            if first > next {
                return Err(Error::input(format!(
                    "a gap: no part holds {base} positions {} to {}",
                    grouped(next),
                    grouped(first - 1)
                )));
            }
            if first < next {
                let last = next.min(part.end()) - 1;
                return Err(Error::input(format!(
                    "an overlap: two parts hold {base} positions {} to {}",
                    grouped(first),
                    grouped(last)
                )));
            }
            if whole.integer_part.as_ref().is_none_or(|integer| integer == integer_part(base)) {
                whole.integer_part = part.integer_part.or(whole.integer_part);
            }
            whole.hash = shifted(whole.hash, base, part.digits).mod_add(part.hash, HASH_MODULUS);
            whole.tallies.iter_mut().zip(&part.tallies).for_each(|(sum, count)| *sum += count);
            whole.digits += part.digits;
            whole.keep_last(part.last_digits.as_bytes());
        }
        Ok(whole)
    }

    /// For a part that starts at position 1.
    pub fn audit(&self, record: &Record) -> Result<AuditReport> {
        let claims = record.claims(self.base)?;
        let compare = Comparison::new;
        let list = |counts: &[u64]| counts.iter().map(u64::to_string).collect::<Vec<_>>().join(",");
        let last_digits = |recorded: String| {
            let found = self.last_digits[self.last_digits.len().saturating_sub(recorded.len())..].to_owned();
            compare("last digits", recorded, found)
        };
        let hash = shifted(3, self.base, self.digits).mod_add(self.hash, HASH_MODULUS);
        let comparisons = [
            self.integer_part
                .clone()
                .map(|found| compare("integer part", integer_part(self.base).to_owned(), found)),
            Some(compare("digit count", claims.digits.to_string(), self.digits.to_string())),
            claims.tallies.map(|recorded| compare("digit tallies", list(&recorded), list(&self.tallies))),
            claims.last_digits.map(last_digits),
            Some(compare("hash", claims.hash.to_string(), hash.to_string())),
        ];
        Ok(AuditReport {
            base: self.base,
            digits: self.digits,
            is_recomputed: false,
            comparisons: comparisons.into_iter().flatten().collect(),
        })
    }

    fn empty(base: Base, first_position: u64) -> Self {
        let tallies = vec![0; base.radix() as usize];
        Self {
            base,
            first_position,
            digits: 0,
            integer_part: None,
            tallies,
            hash: 0,
            last_digits: String::new(),
        }
    }

    fn keep_last(&mut self, digits: &[u8]) {
        self.last_digits
            .extend(digits[digits.len().saturating_sub(KEPT_DIGITS)..].iter().copied().map(char::from));
        self.last_digits.drain(..self.last_digits.len().saturating_sub(KEPT_DIGITS));
    }

    fn append(&mut self, digits: &[u8]) {
        self.hash = residue::append_digits(self.hash, digits, self.base.radix().into(), HASH_MODULUS);
        for (tally, wanted) in self.tallies.iter_mut().zip(b"0123456789abcdef") {
            *tally += memchr::memchr_iter(*wanted, digits).count() as u64;
        }
        self.digits += digits.len() as u64;
        self.keep_last(digits);
    }
}

fn shifted(hash: u64, base: Base, digits: u64) -> u64 {
    hash.mod_mul(u64::from(base.radix()).mod_pow(digits, HASH_MODULUS), HASH_MODULUS)
}

/// Gathers short runs into batches, which tally much faster.
struct PartSink<'a> {
    part: Option<Part>,
    pending: Vec<u8>,
    task: Task<'a>,
}

impl PartSink<'_> {
    fn flush(&mut self) {
        if let Some(part) = &mut self.part {
            part.append(&self.pending);
        }
        self.task.advance(self.pending.len() as u64);
        self.pending.clear();
    }
}

impl Sink for PartSink<'_> {
    fn open(&mut self, opening: &Opening) -> Result<()> {
        if opening.base == Base::Binary || opening.first_position >= 1 << 62 {
            return Err(Error::input("an audit takes decimal or hexadecimal digits at positions below 2^62"));
        }
        let integer_part = opening.integer_part.as_ref().map(|integer| integer.value().to_owned());
        self.part = Some(Part { integer_part, ..Part::empty(opening.base, opening.first_position) });
        Ok(())
    }

    fn digits(&mut self, run: &[u8], _: Option<Place>) -> Result<ControlFlow<()>> {
        self.pending.extend_from_slice(run);
        if self.pending.len() >= 1 << 14 {
            self.flush();
        }
        Ok(ControlFlow::Continue(()))
    }
}

/// JSON readers lose integers above 2^53.
mod as_string {
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(value: &u64, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

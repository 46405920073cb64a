//! The verdict on a number with a point.
//!
//! Nearness alone is no fault. A literal is wrong only if it is neither a constant's digits nor a float
//! near it, and either its name says which constant it is, or it has one slip with enough right digits
//! after it to rule out chance.

use std::path::Path;

use malachite::Rational;

use super::finding::{Correction, Finding, Reason, Verdict, in_case_of};
use super::floats::Printed;
use super::known::Known;
use super::lexer::{self, Literal};
use super::names::{self, Name};
use crate::arith::Base;
use crate::arith::rounding::{common_prefix, is_opening_of, rounded};
use crate::error::Result;
use crate::pi::constants::CONSTANTS;
use crate::verify::diagnosis::slip::{self, Kind, Slip};

/// Without a name, fewer bits than this are no constant: 3.14 may be a price.
const FEWEST_BITS: u64 = 16;
/// A slip needs right digits of this many bits after it, and after a long gap, more.
const SLIP_BITS: u64 = 16;
const GAP_BITS: u64 = 26;
/// Floats are looked for among this many first digits.
const FLOAT_DIGITS: usize = 300;

/// What a file is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Source,
    /// Full of results such as arctan 10^6, which is π/2 with one digit changed.
    Test,
}

impl Role {
    /// By the words of a path, such as `tests/`, `trig_test.go` or `TrigSpec.scala`.
    pub fn of(path: &Path) -> Self {
        let is_test = |word: &str| {
            ["test", "tests", "testing", "testsuite", "spec"].contains(&&*word.to_ascii_lowercase())
                || ["Test", "Tests", "Spec"].iter().any(|ending| word.ends_with(ending))
        };
        let path = path.to_string_lossy();
        if path.split(|character: char| !character.is_ascii_alphabetic()).any(is_test) {
            Self::Test
        } else {
            Self::Source
        }
    }
}

/// A literal against one constant.
struct Trial<'a> {
    literal: &'a Literal,
    /// Without leading zeros.
    found: &'a [u8],
    index: usize,
    /// The constant in the literal's base and scale, without leading zeros.
    right: Vec<u8>,
    /// How many of each come before the literal's point.
    points: [i64; 2],
    role: Role,
}

/// Every literal in the text that has to do with a constant.
pub fn find(text: &[u8], role: Role, known: &Known) -> Result<Vec<Finding>> {
    let (mut findings, mut done) = (Vec::new(), 0);
    for point in memchr::memchr_iter(b'.', text) {
        if point >= done
            && is_worth_reading(text, point, known)
            && let Some(literal) = lexer::literal(text, point)
        {
            findings.extend(judge(text, &literal, role, known)?);
            done = literal.span.end;
        }
    }
    Ok(findings)
}

/// A quick look, which spares most points and most numbers the lexer.
#[inline]
fn is_worth_reading(text: &[u8], point: usize, known: &Known) -> bool {
    match (&text[..point], &text[point + 1..]) {
        ([.., b'0', b'x' | b'X', _], [first, ..]) => first.is_ascii_hexdigit(),
        (_, [b'0'..=b'9', ..]) => {
            let start =
                point - text[..point].iter().rev().take(4).take_while(|byte| byte.is_ascii_digit()).count();
            let (mut digits, mut count) = ([0; 9], 0);
            for &byte in &text[start..text.len().min(start + 24)] {
                match byte {
                    b'0' if count == 0 => {}
                    b'0'..=b'9' if count < digits.len() => (digits[count], count) = (byte, count + 1),
                    b'.' | b'_' | b'\'' | b' ' | b'\\' | b',' => {}
                    _ => break,
                }
            }
            known.candidates(&digits[..count]) != 0
                || (count >= 2
                    && known.has_opening(digits[0], digits[1])
                    && names::may_precede(&text[..start]))
        }
        _ => false,
    }
}

fn judge(text: &[u8], literal: &Literal, role: Role, known: &Known) -> Result<Option<Finding>> {
    let digits: Vec<u8> = literal.offsets.iter().map(|&offset| text[offset].to_ascii_lowercase()).collect();
    let zeros = lexer::run(&digits, |&digit| digit == b'0');
    let (found, point) = (&digits[zeros..], literal.integer_digits as i64 - zeros as i64);
    if found.is_empty() || literal.exponent.abs() > 400 {
        return Ok(None);
    }
    let name = names::of(text, &literal.span);
    let named = name.iter().flat_map(|name| name.constants.iter().copied());
    let resembling: Vec<usize> = match literal.base {
        Base::Decimal => known.resembling(found, point + literal.exponent).collect(),
        _ => {
            let top = 4 * (point - 1)
                + i64::from(crate::arith::residue::digit_value(found[0]).ilog2())
                + 1
                + literal.exponent;
            (0..CONSTANTS.len()).filter(|&index| known.binary[index].point == top).collect()
        }
    };
    let mut judged = Vec::new();
    for index in named.chain(resembling) {
        let (right, right_point) = in_scale_of(literal, index, found.len() + 48, known)?;
        let trial = Trial { literal, found, index, right, points: [point, right_point], role };
        judged.push((trial.reason(name.as_ref(), known), trial));
    }
    // The first of the best, so that a name has the last word among equals.
    let best = (0..judged.len()).rev().max_by_key(|&index| judged[index].0.map(Reason::verdict));
    let Some((Some(reason), trial)) = best.map(|index| &judged[index]) else { return Ok(None) };
    // A name of several meanings, such as PI2, may have yet another, but that is not π itself.
    let is_misnamed = |name: &Name| {
        let is_clear = name.constants.len() == 1 || CONSTANTS[trial.index].name == "pi";
        name.is_understood && !name.is_qualified && is_clear && !name.constants.contains(&trial.index)
    };
    let (reason, trial) = match name.filter(is_misnamed) {
        Some(_) if reason.verdict() == Verdict::Correct => {
            (Reason::Misnamed(CONSTANTS[trial.index].name), &judged[0].1)
        }
        _ => (*reason, trial),
    };
    let places = match literal.base {
        Base::Decimal => found.len() as i64 - point - literal.exponent,
        _ => (digits.len() - literal.integer_digits) as i64,
    };
    Ok(Some(Finding {
        span: literal.span.clone(),
        constant: CONSTANTS[trial.index].name,
        base: literal.base,
        digits: places.max(0) as u64,
        reason,
        correction: (reason.verdict() == Verdict::Wrong).then(|| trial.correction(text, reason)),
    }))
}

/// `count` digits of a constant as the literal's mantissa would have them, and how many precede the point.
fn in_scale_of(literal: &Literal, index: usize, count: usize, known: &Known) -> Result<(Vec<u8>, i64)> {
    if literal.base == Base::Decimal {
        let decimal = known.digits(index, Base::Decimal, count)?;
        return Ok((decimal.digits[..count].to_vec(), decimal.point - literal.exponent));
    }
    let binary = known.digits(index, Base::Binary, 4 * count)?;
    let (point, padding) = (binary.point - literal.exponent, (literal.exponent - binary.point).rem_euclid(4));
    let bits = [&b"000"[..padding as usize], &binary.digits[..4 * count]].concat();
    let digit = |bits: &[u8]| {
        b"0123456789abcdef"[bits.iter().fold(0, |value, bit| 2 * value + usize::from(bit - b'0'))]
    };
    Ok((bits.chunks_exact(4).map(digit).collect(), (point + padding) / 4))
}

impl Trial<'_> {
    fn printed(&self, digits: &[u8], point: i64) -> Printed {
        let Literal { base, exponent, .. } = *self.literal;
        let (digits, is_decimal) = (&digits[..digits.len().min(FLOAT_DIGITS)], base == Base::Decimal);
        let last_place = point - digits.len() as i64 + if is_decimal { exponent } else { 0 };
        Printed::new(digits, base.radix(), last_place, if is_decimal { 0 } else { exponent })
    }

    fn slip(&self, is_named: bool) -> Option<Slip> {
        let base = self.literal.base;
        let is_sure = |slip: &Slip| {
            let is_long = matches!(slip.kind, Kind::Dropped(2..) | Kind::Inserted(2..));
            let (before, after) = (base.bits(slip.index as u64), base.bits(slip.right_after as u64));
            // Adding a round number to a constant changes one digit, outside tests one of the first.
            let is_offset = slip.kind == Kind::Changed && (slip.index < 4 || self.role == Role::Test);
            after >= if is_long { GAP_BITS } else { SLIP_BITS }
                && (is_named || (before + after >= 2 * SLIP_BITS && !is_offset && slip.index > 0))
        };
        slip::explanations(self.found, &self.right, base).find(is_sure)
    }

    fn reason(&self, name: Option<&Name>, known: &Known) -> Option<Reason> {
        let (base, binary) = (self.literal.base, &known.binary[self.index]);
        let is_named = name.is_some_and(|name| name.constants.contains(&self.index));
        let is_qualified = name.is_some_and(|name| name.is_qualified);
        let unpadded = &self.found
            [..self.found.len() - self.found.iter().rev().take_while(|&&digit| digit == b'0').count()];
        if self.points[0] != self.points[1] || (!is_named && base.bits(unpadded.len() as u64) < FEWEST_BITS) {
            return None;
        }
        if [self.found, unpadded].iter().any(|digits| is_opening_of(digits, &self.right, base)) {
            return Some(Reason::Digits);
        }
        let printed = [self.found, unpadded].map(|digits| self.printed(digits, self.points[0]));
        let error = printed[0].relative_error(binary);
        let is_within = |parts: u32| error < Rational::from_unsigneds(1, parts);
        if let Some(bits) = printed
            .iter()
            .find_map(|printed| printed.nearest_format(binary))
            .filter(|&bits| bits > 11 || is_named)
        {
            return Some(Reason::NearestFloat(bits));
        }
        let is_neighbour = printed.iter().any(|printed| printed.is_neighbour(binary));
        if let Some(slip) = self.slip(is_named).filter(|_| !is_qualified && !is_neighbour) {
            return Some(Reason::Slip(slip.kind));
        }
        // A hexadecimal literal is a binary fraction, and is short only if it ends in zeros or is brief.
        let is_short = if base == Base::Decimal {
            printed.iter().any(Printed::is_short_in_binary)
        } else {
            common_prefix(unpadded, &self.right) + 1 >= unpadded.len()
        };
        match (is_neighbour || is_short, is_named && !is_qualified) {
            (true, _) if is_within(1000) && (is_named || is_within(500_000)) => Some(Reason::BinaryFraction),
            (_, true) if is_within(100) && unpadded.len() >= 3 => Some(Reason::Named),
            _ => is_within(500_000).then_some(Reason::Unexplained),
        }
    }

    /// The right literal with as many places. It is rounded, unless its own last digits are cut off.
    fn correction(&self, text: &[u8], reason: Reason) -> Correction {
        let Literal { base, ref offsets, integer_digits, exponent, ref span } = *self.literal;
        let places = offsets.len() - integer_digits;
        let length = (self.points[1] + places as i64).clamp(0, self.right.len() as i64 - 1) as usize;
        let is_cut = matches!(reason, Reason::Slip(_))
            && self.slip(true).is_some_and(|slip| {
                let shift = match slip.kind {
                    Kind::Dropped(count) => count as isize,
                    Kind::Inserted(count) => -(count as isize),
                    _ => 0,
                };
                let ending =
                    self.right.get(..self.found.len().saturating_add_signed(shift) + 1).unwrap_or(&[]);
                // Where cutting off and rounding agree, the literal shows neither.
                ending.len() > 1 && rounded(ending, ending.len() - 1, base).last() != self.found.last()
            });
        let significant =
            if is_cut { self.right[..length].to_vec() } else { rounded(&self.right, length, base) };
        let padding = (places + integer_digits.min(1)).max(length) - length;
        let right = in_case_of(&text[span.clone()], &[&vec![b'0'; padding][..], &significant].concat());
        let (integer, fraction) = right.split_at(right.len() - places);
        let point = offsets.get(integer_digits).map_or(span.end, |first| first - 1);
        let mut edits = vec![(point - integer_digits..point, integer.to_vec())];
        edits.extend(
            offsets[integer_digits..]
                .iter()
                .zip(fraction)
                .map(|(&offset, &digit)| (offset..offset + 1, vec![digit])),
        );
        edits.retain(|(range, digits)| !text[range.clone()].eq_ignore_ascii_case(digits));
        // The first wrong digit is the first that is not the constant's own.
        let index = if self.points[0] == self.points[1] {
            common_prefix(self.found, &self.right).min(self.found.len() - 1)
        } else {
            0
        };
        let position = index as i64 + 1 - self.points[0] - if base == Base::Decimal { exponent } else { 0 };
        Correction {
            offset: offsets[offsets.len() - self.found.len() + index],
            position: position.max(0) as u64,
            expected: self.right[index].into(),
            found: self.found[index].into(),
            edits,
            shown: span.clone(),
            changes: Some(
                self.printed(self.found, self.points[0])
                    .differs_from(&self.printed(&significant, self.points[1])),
            ),
        }
    }
}

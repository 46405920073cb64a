//! A literal's digits against one constant's.

use super::floats;
use crate::arith::Base;
use crate::arith::residue::digit_value;
use crate::arith::rounding::{common_prefix, is_opening_of};
use crate::error::Result;
use crate::scan::evidence::{Account, weight_of_digits};
use crate::scan::finding::Reason;
use crate::scan::known::Known;
use crate::scan::lexer::Literal;
use crate::value::{Bracket, Exact, Printed};

/// Without a name, fewer bits than this are no constant: 3.14 may be a price.
const FEWEST_BITS: u64 = 16;
/// Floats are looked for in literals of at most this many digits.
const FLOAT_DIGITS: usize = 4000;
/// The constant is taken this much longer than the literal, which may have dropped digits.
const SPARE_DIGITS: usize = 48;
/// Relative errors: of what is near without a name, and of the shortest head of a split constant.
const NEAR: f64 = 2e-6;
const HEAD: f64 = 1e-3;

/// Significant digits, and how many of them come before the literal's point.
pub struct Mantissa {
    pub digits: Vec<u8>,
    pub point: i64,
}

impl Mantissa {
    /// Programs pad a constant with zeros to the width of a type.
    pub fn unpadded(&self) -> &[u8] {
        &self.digits[..self.digits.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)]
    }

    fn fraction(&self, base: Base) -> f64 {
        let leading = self.digits.iter().take(16).rev();
        leading.fold(0.0, |value, &digit| (value + f64::from(digit_value(digit))) / f64::from(base.radix()))
    }
}

pub struct Trial {
    pub constant: usize,
    pub base: Base,
    exponent: i64,
    pub found: Mantissa,
    /// The constant in the literal's base and scale.
    pub right: Mantissa,
}

impl Trial {
    pub fn new(text: &[u8], literal: &Literal, constant: usize, known: &Known) -> Result<Self> {
        let found = Mantissa { digits: literal.significant(text), point: literal.point(text) };
        let right = in_scale_of(literal, constant, found.digits.len() + SPARE_DIGITS, known)?;
        Ok(Self { constant, base: literal.base, exponent: literal.exponent, found, right })
    }

    pub fn has_same_magnitude(&self) -> bool {
        self.found.point == self.right.point
    }

    pub fn is_long_enough_unnamed(&self) -> bool {
        self.base.bits(self.found.unpadded().len() as u64) >= FEWEST_BITS
    }

    pub fn has_own_digits(&self) -> bool {
        self.spellings().iter().any(|digits| is_opening_of(digits, &self.right.digits, self.base))
    }

    pub fn right_before_a_slip(&self) -> usize {
        common_prefix(&self.found.digits, &self.right.digits)
    }

    fn spellings(&self) -> [&[u8]; 2] {
        [self.found.unpadded(), &self.found.digits]
    }

    fn relative_error(&self) -> f64 {
        (self.found.fraction(self.base) / self.right.fraction(self.base) - 1.0).abs()
    }

    pub fn is_near(&self) -> bool {
        self.relative_error() < NEAR
    }

    /// For a literal that has not the constant's own digits. Its last zeros count where they fit.
    pub fn account(&self) -> Account {
        let [unpadded, whole] = self.spellings();
        let of = |digits| Account::of(digits, &self.right.digits, self.base);
        let bare = of(unpadded);
        let padded = (whole.len() > unpadded.len()).then(|| of(whole));
        padded.filter(|padded| weight_of_digits(padded).meant > weight_of_digits(&bare).meant).unwrap_or(bare)
    }

    pub fn printed(&self, digits: &[u8], point: i64) -> Printed {
        let digits = &digits[..digits.len().min(FLOAT_DIGITS)];
        let last_place = point - digits.len() as i64;
        let exponent_base = if self.base == Base::Decimal { Base::Decimal } else { Base::Binary };
        let unit = &Exact::power(self.base, last_place) * &Exact::power(exponent_base, self.exponent);
        Printed::new(digits, self.base, unit)
    }

    /// Why the literal has other digits than the constant, if binary floats are the cause.
    pub fn binary_cause(&self, is_named: bool, known: &Known) -> Option<Reason> {
        if self.relative_error() >= HEAD || self.found.unpadded().len() > FLOAT_DIGITS {
            return None;
        }
        let binary = &known.binary[self.constant];
        let constant = &Bracket::of_bits(&binary.digits, binary.point);
        let printed = self.spellings().map(|digits| self.printed(digits, self.found.point));
        let format = printed.iter().rev().find_map(|printed| Some(printed.nearest_format(constant)?.bits));
        if let Some(bits) = format.filter(|&bits| is_named || bits >= FEWEST_BITS) {
            return Some(Reason::NearestFloat(bits));
        }
        let is_short = match self.base {
            Base::Decimal => printed.iter().any(|printed| {
                floats::is_short_in_binary(printed)
                    || floats::is_float_of_fewer_digits(printed, &known.decimal[self.constant])
            }),
            // Every hexadecimal literal is a binary fraction. A head differs only in its last digit.
            _ => self.right_before_a_slip() + 1 >= self.found.unpadded().len(),
        };
        (is_short || printed.iter().any(|printed| floats::is_neighbour(printed, constant)))
            .then_some(Reason::BinaryFraction)
    }
}

/// `count` digits of a constant as the literal's mantissa would have them.
fn in_scale_of(literal: &Literal, constant: usize, count: usize, known: &Known) -> Result<Mantissa> {
    if literal.base == Base::Decimal {
        let decimal = known.digits(constant, Base::Decimal, count)?;
        return Ok(Mantissa {
            digits: decimal.digits[..count].to_vec(),
            point: decimal.point - literal.exponent,
        });
    }
    let binary = known.digits(constant, Base::Binary, 4 * count)?;
    let (point, padding) = (binary.point - literal.exponent, (literal.exponent - binary.point).rem_euclid(4));
    let bits = [&b"000"[..padding as usize], &binary.digits[..4 * count]].concat();
    let digit = |bits: &[u8]| {
        b"0123456789abcdef"[bits.iter().fold(0, |value, bit| 2 * value + usize::from(bit - b'0'))]
    };
    Ok(Mantissa { digits: bits.chunks_exact(4).map(digit).collect(), point: (point + padding) / 4 })
}

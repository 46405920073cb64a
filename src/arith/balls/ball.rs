//! Enclosures of real numbers: an integer midpoint, a binary exponent and a radius.

use std::borrow::Cow;
use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::Sign;
use malachite::base::num::conversion::traits::SciMantissaAndExponent;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::bound::Bound;
use crate::arith::sums;

/// The real numbers within `radius` of `mid`·2^`exponent`.
///
/// The contract of every operation on balls: if the operands contain the true operands, the
/// result contains the true result. Precision decides only how narrow it is.
#[derive(Clone, Debug)]
pub struct Ball {
    pub(in crate::arith) mid: Integer,
    pub(in crate::arith) exponent: i64,
    pub(in crate::arith) radius: Bound,
}

impl Ball {
    pub fn exact(value: impl Into<Integer>) -> Self {
        Self { mid: value.into(), exponent: 0, radius: Bound::Zero }
    }

    /// Contains every real number.
    pub fn unbounded() -> Self {
        Self::exact(0).widened(Bound::Infinite)
    }

    /// Times 2^bits.
    pub fn shifted(self, bits: i64) -> Self {
        Self { mid: self.mid, exponent: self.exponent + bits, radius: self.radius.shifted(bits) }
    }

    pub fn widened(self, error: Bound) -> Self {
        Self { radius: self.radius.add(error), ..self }
    }

    pub fn negated(self) -> Self {
        Self { mid: -self.mid, ..self }
    }

    /// Contains the absolute value.
    pub fn abs(self) -> Self {
        if self.mid < 0 { self.negated() } else { self }
    }

    /// The midpoint alone: a number near the true value, and no enclosure of it.
    pub fn midpoint(self) -> Self {
        Self { radius: Bound::Zero, ..self }
    }

    /// Makes a denominator exact by moving its error into the numerators over it, which leaves each
    /// quotient enclosed. An exact denominator can then be shared by terms of higher precision.
    ///
    /// With radius r ≤ |m|/2, m/(m ± r) is within 2r/|m| ≤ r·2^(2 − top) of 1.
    pub fn into_exact_denominator<const N: usize>(self, numerators: [&mut Self; N]) -> Self {
        let clear_of_zero = self.mid != 0 && self.accuracy() >= 2;
        let relative_error =
            if clear_of_zero { self.radius.shifted(2 - self.top()) } else { Bound::Infinite };
        for numerator in numerators {
            numerator.radius = numerator.radius.add(numerator.magnitude().mul(relative_error));
        }
        self.midpoint()
    }

    #[cfg(feature = "cli")]
    pub fn radius(&self) -> Bound {
        self.radius
    }

    pub(in crate::arith) fn mid_bound(&self) -> Bound {
        Bound::of_natural(self.mid.unsigned_abs_ref(), self.exponent)
    }

    /// A bound on the absolute value of every member.
    pub fn magnitude(&self) -> Bound {
        self.mid_bound().add(self.radius)
    }

    /// 2^(top − 1) ≤ |midpoint| < 2^top, for a midpoint other than zero.
    pub fn top(&self) -> i64 {
        if self.mid == 0 { Bound::Zero.top() } else { self.exponent + self.mid.significant_bits() as i64 }
    }

    /// Of the midpoint, in bits.
    pub fn length(&self) -> i64 {
        self.mid.significant_bits() as i64
    }

    /// About how many leading bits of the midpoint are right.
    pub fn accuracy(&self) -> i64 {
        self.top() - self.radius.top()
    }

    /// The same value with the midpoint cut to a multiple of 2^unit.
    pub fn cut_at(&self, unit: i64) -> Self {
        let dropped = unit - self.exponent;
        let error = if dropped > 0 { Bound::power_of_two(unit) } else { Bound::Zero };
        let mid = sums::shifted_down(&self.mid, dropped);
        Self { mid, exponent: unit, radius: self.radius.add(error) }
    }

    /// Without the low limbs that lie beyond `bits` of precision or far below the radius.
    pub(in crate::arith) fn trimmed(&self, bits: i64) -> Cow<'_, Self> {
        let (length, kept) = (self.mid.significant_bits() as i64, bits.min(self.accuracy() + 32).max(32));
        match (length - kept).max(0) / 64 * 64 {
            // A few spare limbs cost less than a copy.
            surplus if surplus <= length / 64 => Cow::Borrowed(self),
            surplus => Cow::Owned(self.cut_at(self.exponent + surplus)),
        }
    }

    pub(in crate::arith) fn into_trimmed(self, bits: i64) -> Self {
        if let Cow::Owned(trimmed) = self.trimmed(bits) { trimmed } else { self }
    }

    /// The sign that every member has, if they share one.
    pub fn sign(&self) -> Option<Ordering> {
        if self.radius == Bound::Zero {
            return Some(self.mid.sign());
        }
        let clear = self.radius.top() < self.top()
            || (self.radius.top() == self.top()
                && self.radius.in_units(self.exponent)? < *self.mid.unsigned_abs_ref());
        clear.then(|| self.mid.sign())
    }

    pub fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    /// The floor that every member has, if they share one.
    pub fn floor(&self) -> Option<Integer> {
        if self.radius.top() > 0 {
            return None;
        }
        let radius = Integer::from(self.radius.in_units(self.exponent)?);
        let lower = (&self.mid - &radius) << self.exponent;
        (lower == (&self.mid + radius) << self.exponent).then_some(lower)
    }

    /// log10 of the midpoint's magnitude, for display and for choosing sizes.
    pub fn log10(&self) -> f64 {
        log10(self.mid.unsigned_abs_ref()) + self.exponent as f64 * std::f64::consts::LOG10_2
    }
}

/// log10 in floating point, for display and for choosing sizes.
pub fn log10(value: &Natural) -> f64 {
    if *value == 0 {
        return f64::NEG_INFINITY;
    }
    let (mantissa, exponent): (f64, u64) = value.sci_mantissa_and_exponent();
    mantissa.log10() + exponent as f64 * std::f64::consts::LOG10_2
}

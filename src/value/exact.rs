//! Rationals that are never reduced, as a greatest common divisor would cost more than all the rest.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::{DivMod, Parity, Pow, Sign};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use crate::arith::{Base, log10};
use crate::fault::exposed;

/// numerator/denominator·2^twos·5^fives. A power is multiplied out only where a sum or a floor needs it.
#[derive(Clone, Debug)]
pub struct Exact {
    numerator: Integer,
    denominator: Natural,
    twos: i64,
    fives: i64,
}

impl Exact {
    pub fn whole(value: impl Into<Integer>) -> Self {
        Self { numerator: value.into(), denominator: Natural::ONE, twos: 0, fives: 0 }
    }

    pub fn power(base: Base, exponent: i64) -> Self {
        let (twos, fives) = match base {
            Base::Binary => (exponent, 0),
            Base::Hexadecimal => (4 * exponent, 0),
            Base::Decimal => (exponent, exponent),
        };
        Self { twos, fives, ..Self::whole(1) }
    }

    /// Times 2^bits.
    pub fn shifted(self, bits: i64) -> Self {
        Self { twos: self.twos + bits, ..self }
    }

    pub fn abs(self) -> Self {
        if self.numerator < 0 { -self } else { self }
    }

    pub fn sign(&self) -> Ordering {
        self.numerator.sign()
    }

    /// Of the magnitude, for display and for choosing sizes.
    pub fn log2(&self) -> f64 {
        let tens = log10(self.numerator.unsigned_abs_ref()) - log10(&self.denominator);
        tens * std::f64::consts::LOG2_10 + self.twos as f64 + self.fives as f64 * 5f64.log2()
    }

    /// The floor, and whether it is the whole value.
    pub fn floor(&self) -> (Integer, bool) {
        let numerator = times_fives(&self.numerator, self.fives) << self.twos.max(0);
        let denominator = times_fives(&Integer::from(&self.denominator), -self.fives);
        let (quotient, remainder) = numerator.div_mod(denominator);
        let dropped = self.twos.min(0).unsigned_abs();
        let is_whole = remainder == 0 && quotient.trailing_zeros().is_none_or(|zeros| zeros >= dropped);
        (exposed(quotient >> dropped), is_whole)
    }

    /// The nearest integer, and the even one of two.
    pub fn nearest(&self) -> Integer {
        let (halves, is_whole) = self.clone().shifted(1).floor();
        nearest_of(halves, 1, is_whole)
    }

    /// The nearest float of `bits` significant bits, as a parser would round it.
    pub fn to_float(&self, bits: u64) -> Self {
        if self.sign().is_eq() {
            return self.clone();
        }
        // The logarithm is off by far less than 1, so this floor has more bits than are kept.
        let last = self.log2() as i64 - bits as i64 - 4;
        let (longer, is_whole) = self.clone().abs().shifted(-last).floor();
        let dropped = longer.significant_bits().saturating_sub(bits).max(1);
        let float = Self::whole(nearest_of(longer, dropped, is_whole)).shifted(last + dropped as i64);
        if self.numerator < 0 { -float } else { float }
    }

    /// The nearest double, for a number well inside their range.
    #[cfg(feature = "cli")]
    pub fn to_f64(&self) -> f64 {
        let Self { numerator, twos, .. } = self.to_float(f64::MANTISSA_DIGITS.into());
        i64::try_from(&numerator).map_or(f64::NAN, |whole| whole as f64 * 2f64.powi(twos as i32))
    }

    /// From the first one to the last, if it is written as an integer times a power of two.
    pub fn significant_bits(&self) -> Option<u64> {
        let span = |value: &Natural| value.significant_bits() - value.trailing_zeros().unwrap_or(0);
        (self.fives == 0 && span(&self.denominator) == 1).then(|| span(self.numerator.unsigned_abs_ref()))
    }

    /// The numerator in a unit that divides this number.
    fn in_unit(&self, twos: i64, fives: i64, other_denominator: &Natural) -> Integer {
        (times_fives(&self.numerator, self.fives - fives) * Integer::from(other_denominator))
            << (self.twos - twos)
    }
}

/// A power below zero counts as none.
fn times_fives(value: &Integer, fives: i64) -> Integer {
    if fives > 0 { value * Integer::from(5).pow(fives.unsigned_abs()) } else { value.clone() }
}

/// Rounds x/2^`dropped`, given the floor of x and whether x is whole.
fn nearest_of(floor: Integer, dropped: u64, is_whole: bool) -> Integer {
    let is_tie = is_whole && floor.trailing_zeros() == Some(dropped - 1);
    let half_up = ((floor >> (dropped - 1)) + Integer::ONE) >> 1u32;
    if is_tie && half_up.odd() { half_up - Integer::ONE } else { half_up }
}

impl Neg for Exact {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Add for &Exact {
    type Output = Exact;

    fn add(self, other: Self) -> Exact {
        let (twos, fives) = (self.twos.min(other.twos), self.fives.min(other.fives));
        let sum =
            self.in_unit(twos, fives, &other.denominator) + other.in_unit(twos, fives, &self.denominator);
        Exact { numerator: exposed(sum), denominator: &self.denominator * &other.denominator, twos, fives }
    }
}

impl Sub for &Exact {
    type Output = Exact;

    fn sub(self, other: Self) -> Exact {
        self + &-other.clone()
    }
}

impl Mul for &Exact {
    type Output = Exact;

    fn mul(self, other: Self) -> Exact {
        Exact {
            numerator: &self.numerator * &other.numerator,
            denominator: &self.denominator * &other.denominator,
            twos: self.twos + other.twos,
            fives: self.fives + other.fives,
        }
    }
}

impl Div for &Exact {
    type Output = Exact;

    /// `other` is not zero.
    fn div(self, other: Self) -> Exact {
        let inverse = Integer::from_sign_and_abs_ref(other.numerator >= 0, &other.denominator);
        Exact {
            numerator: &self.numerator * inverse,
            denominator: &self.denominator * other.numerator.unsigned_abs_ref(),
            twos: self.twos - other.twos,
            fives: self.fives - other.fives,
        }
    }
}

impl Ord for Exact {
    fn cmp(&self, other: &Self) -> Ordering {
        (self - other).sign()
    }
}

impl PartialOrd for Exact {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}

#[cfg(test)]
mod tests {
    use malachite::Rational;
    use malachite::base::num::arithmetic::traits::Floor;
    use malachite::base::num::conversion::traits::RoundingFrom;
    use malachite::base::rounding_modes::RoundingMode::Nearest;

    use super::*;

    fn reduced(exact: &Exact) -> Rational {
        (Rational::from(&exact.numerator) / Rational::from(&exact.denominator)
            * Rational::from(5).pow(exact.fives))
            << exact.twos
    }

    #[test]
    fn every_operation_matches_malachites_rationals() {
        let mut rng = fastrand::Rng::with_seed(27);
        // Small parts, so that ties and whole numbers are common.
        let mut draw = || Exact {
            numerator: (rng.i64(-40..40) * rng.choice([1, 1, 123_456_789_123]).unwrap()).into(),
            denominator: rng.u32(1..5).into(),
            twos: rng.i64(-4..4),
            fives: rng.i64(-2..3),
        };
        for _ in 0..3000 {
            let (a, b) = (draw(), draw());
            let (x, y) = (reduced(&a), reduced(&b));
            assert_eq!([&a + &b, &a - &b, &a * &b].each_ref().map(reduced), [&x + &y, &x - &y, &x * &y]);
            assert!(y == 0 || reduced(&(&a / &b)) == &x / &y);
            assert_eq!(a.cmp(&b), x.cmp(&y));
            assert_eq!(a.floor(), ((&x).floor(), *x.denominator_ref() == 1));
            assert_eq!(a.nearest(), Integer::rounding_from(&x, Nearest).0);
            assert_eq!(reduced(&a.to_float(24)), f32::rounding_from(&x, Nearest).0);
        }
        let two_bits = |halves: i32| reduced(&Exact::whole(halves).shifted(-1).to_float(2));
        assert_eq!([5, 7, 9, 10, 11].map(two_bits), [2, 4, 4, 4, 6]);
    }
}

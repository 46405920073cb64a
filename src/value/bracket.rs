//! An irrational constant between two binary fractions, and what those decide. `None` always means that a
//! narrower bracket is needed.

use std::cmp::Ordering;

use malachite::Integer;

use super::claim::Rounding;
use super::exact::Exact;
use super::reading::numeral::whole_of;
use crate::arith::Base;

/// The size of a miss is given only when it is known to this many bits.
const KNOWN_BITS: f64 = 32.0;

/// The constant is above `low`, by less than 2^`last`.
pub struct Bracket {
    low: Exact,
    last: i64,
    /// Its bits before the point.
    point: i64,
}

/// By how much a number exceeds the constant, in some unit: strictly between two rationals of one sign.
pub struct Miss {
    least: Exact,
    most: Exact,
}

impl Bracket {
    /// From proven binary digits, the first of them a one.
    #[cfg(feature = "cli")]
    pub fn of_bits(bits: &[u8], point: i64) -> Self {
        let last = point - bits.len() as i64;
        Self { low: Exact::whole(whole_of(bits, Base::Binary)).shifted(last), last, point }
    }

    /// From π's proven hexadecimal places.
    pub fn of_pi(places: &[u8]) -> Self {
        let last = -4 * places.len() as i64;
        let fraction = Exact::whole(whole_of(places, Base::Hexadecimal)).shifted(last);
        Self { low: &Exact::whole(3) + &fraction, last, point: 2 }
    }

    pub fn miss(&self, number: &Exact, unit: &Exact) -> Option<Miss> {
        let (most, width) = (&(number - &self.low) / unit, &Exact::whole(1).shifted(self.last) / unit);
        let least = &most - &width;
        (least.sign() == most.sign() && most.log2() > width.log2() + KNOWN_BITS)
            .then_some(Miss { least, most })
    }

    /// The multiple of `unit` that the constant rounds to.
    pub fn rounded(&self, unit: &Exact, rounding: Rounding) -> Option<Exact> {
        let high = &self.low + &Exact::whole(1).shifted(self.last);
        let [(halves, _), (of_high, is_whole)] =
            [&self.low, &high].map(|end| (end / unit).shifted(1).floor());
        // The constant is below the high end, so a step that stands there is not reached.
        if halves != of_high - Integer::from(u8::from(is_whole)) {
            return None;
        }
        let added = match rounding {
            Rounding::Down => 0,
            Rounding::Nearest => 1,
            Rounding::Up => 2,
        };
        Some(&Exact::whole((halves + Integer::from(added)) >> 1u32) * unit)
    }

    /// The unit of the last place of a float of `bits` near the constant.
    pub fn unit_at(&self, bits: u64) -> Exact {
        Exact::power(Base::Binary, self.point - bits as i64)
    }
}

impl Miss {
    pub fn side(&self) -> Ordering {
        self.most.sign()
    }

    /// Whether its magnitude is less than `bound`.
    pub fn is_within(&self, bound: &Exact) -> Option<bool> {
        let [near, far] = match self.side() {
            Ordering::Less => [-self.most.clone(), -self.least.clone()],
            _ => [self.least.clone(), self.most.clone()],
        };
        if far <= *bound { Some(true) } else { (near >= *bound).then_some(false) }
    }

    /// For a number that is a multiple of the unit.
    pub fn is_of(&self, rounding: Rounding) -> Option<bool> {
        let one = Exact::whole(1);
        match rounding {
            Rounding::Nearest => self.is_within(&one.shifted(-1)),
            Rounding::Down => Some(self.is_within(&one)? && self.side().is_lt()),
            Rounding::Up => Some(self.is_within(&one)? && self.side().is_gt()),
        }
    }

    pub fn approximately(&self) -> &Exact {
        &self.most
    }
}

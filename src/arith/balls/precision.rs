//! Sums and products of balls at a working precision.

use std::borrow::Cow;

use malachite::base::num::logic::traits::SignificantBits;

use super::ball::Ball;
use super::bound::{Bound, MAX_EXPONENT};
use crate::arith::products::ntt::SpectrumCache;
use crate::arith::products::product::Arith;
use crate::arith::sums::{self, Sign};
use crate::fault::exposed;

/// A product with more low bits than this to spare never stores them.
const LEAST_DROPPED_BITS: i64 = 1 << 16;

/// Ball arithmetic that keeps about `bits` leading bits. Results that fit are exact.
#[derive(Clone, Copy)]
pub struct Precision<'a> {
    pub(in crate::arith) arith: &'a Arith,
    pub(in crate::arith) bits: i64,
}

/// A factor of several products, which is transformed only once.
pub struct Reused {
    ball: Ball,
    spectrum: SpectrumCache,
}

impl Reused {
    pub fn new(ball: Ball) -> Self {
        Self { ball, spectrum: SpectrumCache::default() }
    }

    /// For other factors that grow to about `bits`. It is transformed once for them all, however long that is.
    pub fn beside(ball: Ball, bits: i64) -> Self {
        let longest = (ball.length() + bits.max(0)) as usize / 64;
        Self { ball, spectrum: SpectrumCache::planned(longest) }
    }
}

impl Arith {
    pub fn at(&self, bits: u64) -> Precision<'_> {
        Precision { arith: self, bits: 0 }.with_bits(bits as i64)
    }
}

impl Precision<'_> {
    pub fn bits(self) -> i64 {
        self.bits
    }

    pub fn with_bits(self, bits: i64) -> Self {
        Self { bits: bits.max(64), ..self }
    }

    /// The precision for a term that is 2^−`gained` of the whole.
    pub fn less(self, gained: f64) -> Self {
        self.with_bits(self.bits - gained as i64)
    }

    pub fn round(self, a: Ball) -> Ball {
        a.into_trimmed(self.bits)
    }

    pub fn add(self, a: &Ball, b: &Ball) -> Ball {
        self.combine(a, b, Sign::Plus)
    }

    pub fn sub(self, a: &Ball, b: &Ball) -> Ball {
        self.combine(a, b, Sign::Minus)
    }

    /// The precision counts from the larger operand, so cancellation costs bits.
    fn combine(self, a: &Ball, b: &Ball, sign: Sign) -> Ball {
        let finest = a.exponent.min(b.exponent);
        let surplus = (a.top().max(b.top()) - self.bits - finest).max(0) / 64 * 64;
        let unit = finest + surplus;
        // The operand that has to be copied makes room for the result.
        let is_swapped = a.exponent == unit && b.exponent != unit;
        let (first, second) = if is_swapped { (b, a) } else { (a, b) };
        let first = first.cut_at(unit);
        let second =
            if second.exponent == unit { Cow::Borrowed(second) } else { Cow::Owned(second.cut_at(unit)) };
        let (mid, radius) =
            (sums::of_integers(first.mid, sign, &second.mid), first.radius.add(second.radius));
        let mid = if is_swapped && sign == Sign::Minus { -mid } else { mid };
        Ball { mid: exposed(mid), exponent: unit, radius }
    }

    pub fn mul(self, a: &Ball, b: &Ball) -> Ball {
        self.product(a, b, None)
    }

    pub fn mul_reused(self, a: &Ball, b: &Reused) -> Ball {
        self.product(a, &b.ball, Some(&b.spectrum))
    }

    /// (a ± r)(b ± s) lies within |a|·s + (|b| + s)·r of a·b.
    fn product(self, a: &Ball, b: &Ball, cache: Option<&SpectrumCache>) -> Ball {
        if (a.exponent + b.exponent).abs() > MAX_EXPONENT {
            return Ball::exact(0).widened(a.magnitude().mul(b.magnitude()));
        }
        let bits = self.bits.min(a.accuracy().min(b.accuracy()) + 32);
        let first = a.trimmed(bits);
        let second = (!std::ptr::eq(a, b)).then(|| b.trimmed(bits));
        // The spectrum is of the whole midpoint.
        let cache = cache.filter(|_| matches!(second, Some(Cow::Borrowed(_))));
        let (a, b) = (&*first, second.as_deref().unwrap_or(&first));
        let radius = a.mid_bound().mul(b.radius).add(b.magnitude().mul(a.radius));
        // Low limbs are left out in eights, at least three of them below what is kept.
        let length = (a.mid.significant_bits() + b.mid.significant_bits()) as i64;
        let surplus = if a.mid == 0 || b.mid == 0 { 0 } else { length - bits.max(32) - 3 * 64 };
        let dropped = if surplus > LEAST_DROPPED_BITS { surplus / 512 * 512 } else { 0 };
        let exponent = a.exponent + b.exponent + dropped;
        // They would have carried less than 2^97 into the rest: see `Product`.
        let left_out = if dropped > 0 { Bound::power_of_two(exponent + 97) } else { Bound::Zero };
        let mid = self.arith.mul_top(&a.mid, &b.mid, cache, dropped as usize / 64);
        self.round(Ball { mid, exponent, radius: radius.add(left_out) })
    }

    pub fn square(self, a: &Ball) -> Ball {
        self.mul(a, a)
    }

    /// Whether every member of `a` is less than every member of `b`.
    #[cfg(feature = "cli")]
    pub fn is_less(self, a: &Ball, b: &Ball) -> bool {
        self.sub(b, a).is_positive()
    }

    /// False only if the balls have no member in common.
    #[cfg(test)]
    pub fn may_be_equal(self, a: &Ball, b: &Ball) -> bool {
        self.sub(a, b).sign().is_none_or(|sign| sign.is_eq())
    }
}

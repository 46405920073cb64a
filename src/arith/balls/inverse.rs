//! Quotients and square roots of balls, by doubling the precision on the large-product path.
//!
//! Each step takes a guess and corrects it by an identity that holds for any guess, so a poor one
//! widens the result and never falsifies it.

use std::cmp::Ordering;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::FloorSqrt;
use malachite::base::num::logic::traits::SignificantBits;

use super::ball::Ball;
use super::bound::Bound;
use super::precision::{Precision, Reused};
use crate::fault::exposed;

/// Up to this many bits, malachite's own division and square root are used.
const DIRECT_BITS: i64 = 8192;

impl Precision<'_> {
    fn halved(self) -> Self {
        self.with_bits(self.bits / 2 + 64)
    }

    /// Unbounded unless `b` is well clear of zero.
    pub fn div(self, a: &Ball, b: &Ball) -> Ball {
        if self.bits <= DIRECT_BITS || b.mid.significant_bits() <= 1024 {
            return self.div_directly(a, b);
        }
        let half = self.halved();
        let reciprocal = Reused::new(half.reciprocal(b));
        self.corrected_quotient(a, b, half.mul_reused(a, &reciprocal).midpoint(), &reciprocal)
    }

    /// The quotient of two whole numbers, which is exact if it is whole too.
    pub fn div_whole(self, a: &Ball, b: &Ball) -> Ball {
        let quotient = self.with_bits(a.top() - b.top() + 64).div(a, b);
        let exactly = self.with_bits(a.top() + 64);
        let nearest = exactly.add(&quotient, &Ball::exact(1).shifted(-1)).floor().map(Ball::exact);
        let is_quotient = |q: &Ball| exactly.sub(a, &exactly.mul(q, b)).sign() == Some(Ordering::Equal);
        nearest.filter(is_quotient).unwrap_or(quotient)
    }

    fn reciprocal(self, b: &Ball) -> Ball {
        let one = Ball::exact(1);
        if self.bits <= DIRECT_BITS {
            return self.div_directly(&one, b);
        }
        let reciprocal = self.halved().reciprocal(b);
        self.corrected_quotient(&one, b, reciprocal.clone().midpoint(), &Reused::new(reciprocal))
    }

    /// a/b = q + (a − b·q)/b.
    fn corrected_quotient(self, a: &Ball, b: &Ball, q: Ball, reciprocal: &Reused) -> Ball {
        let residual = self.sub(a, &self.mul(b, &q));
        self.add(&q, &self.halved().mul_reused(&residual, reciprocal))
    }

    /// With midpoints a, b and radii r, s ≤ |b|/2, the quotient moves by at most
    /// (r + |a/b|·s)/(|b| − s) ≤ (r + |a/b|·s)·2/|b|, and 2/|b| ≤ 2^(2 − top).
    fn div_directly(self, a: &Ball, b: &Ball) -> Ball {
        let (a, b) = (a.trimmed(self.bits), b.trimmed(self.bits));
        if b.mid == 0 || b.accuracy() < 2 {
            return Ball::unbounded();
        }
        let shift = (self.bits + b.mid.significant_bits() as i64 - a.mid.significant_bits() as i64).max(0);
        // In whole limbs, as all cuts are, so that later sums shift no bits.
        let shift = (shift + 63) / 64 * 64;
        let exponent = a.exponent - b.exponent - shift;
        let quotient = Ball {
            mid: exposed((&a.mid << shift) / &b.mid),
            exponent,
            radius: Bound::power_of_two(exponent),
        };
        let moved = a.radius.add(quotient.magnitude().mul(b.radius)).shifted(2 - b.top());
        self.round(quotient.widened(moved))
    }

    /// Unbounded unless `a` is positive throughout.
    ///
    /// For any s, the error d = √a − s satisfies d = (a − s² + d²)/(2√a).
    pub fn sqrt(self, a: &Ball) -> Ball {
        if self.bits <= DIRECT_BITS {
            return self.sqrt_directly(a);
        }
        let half = self.halved();
        let inverse_root = Reused::new(half.inverse_sqrt(a));
        let rough = half.mul_reused(a, &inverse_root);
        let d_squared = rough.radius.pow(2);
        let s = rough.midpoint();
        let residual = self.sub(a, &self.square(&s)).widened(d_squared);
        self.add(&s, &half.mul_reused(&residual, &inverse_root).shifted(-1))
    }

    /// √a as a numerator and an exact denominator, which is half the work. For any s, and d = √a − s,
    /// 2s·√a = s² + a − d².
    pub fn sqrt_as_fraction(self, a: Ball) -> (Ball, Ball) {
        let rough = self.halved().sqrt(&a);
        let d_squared = rough.radius.pow(2);
        let s = rough.midpoint();
        (self.add(&a, &self.square(&s)).widened(d_squared), s.shifted(1))
    }

    /// For y > 0 and e = 1 − a·y², 1/√a = y·(1 − e)^(−1/2). If |e| ≤ 1/2, the binomial series
    /// after 1 + e/2 sums to at most (3/8)·e²/(1 − |e|) ≤ e².
    fn inverse_sqrt(self, a: &Ball) -> Ball {
        let one = Ball::exact(1);
        if self.bits <= DIRECT_BITS {
            return self.div_directly(&one, &self.sqrt_directly(a));
        }
        let y = self.halved().inverse_sqrt(a).midpoint();
        let e = self.sub(&one, &self.mul(a, &self.square(&y)));
        if !y.is_positive() || e.magnitude().top() > -1 {
            return Ball::unbounded();
        }
        let tail = e.magnitude().pow(2);
        self.add(&y, &self.halved().mul(&y, &e.shifted(-1).widened(tail)))
    }

    /// |√(m ± r) − √m| ≤ r/√m, and √m ≥ 2^⌊(top − 1)/2⌋.
    fn sqrt_directly(self, a: &Ball) -> Ball {
        let a = a.trimmed(self.bits);
        if !a.is_positive() {
            return Ball::unbounded();
        }
        let exponent = (a.top() - 2 * self.bits).min(a.exponent).div_euclid(2);
        let root = (a.mid.unsigned_abs_ref() << (a.exponent - 2 * exponent)).floor_sqrt();
        let moved = a.radius.shifted(-(a.top() - 1).div_euclid(2));
        self.round(Ball {
            mid: Integer::from(exposed(root)),
            exponent,
            radius: Bound::power_of_two(exponent).add(moved),
        })
    }
}

//! Sums Σ a_k·Π_(j≤k) p_j/q_j over k ≥ 1 by binary splitting, where a, p and q are polynomials.

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, DivExact};

use super::common_factors::{CommonFactors, Linear};
use crate::arith::splitting::{self, Series};
use crate::arith::{Ball, Precision, Reused};

/// Larger common factors lengthen each leaf by more than they shorten the products above it.
const LARGEST_COMMON_FACTOR: u64 = 256;

/// A constant times `N` linear factors, which are positive from j = 1.
pub struct Polynomial<const N: usize> {
    pub constant: Integer,
    pub factors: [Linear; N],
}

pub struct Terms<const N: usize> {
    pub a: fn(u64) -> u128,
    pub p: Polynomial<N>,
    pub q: Polynomial<N>,
    /// Decides only how many bits the later terms keep.
    pub bits_per_term: f64,
}

impl<const N: usize> Polynomial<N> {
    /// Multiplies by its value at j, a word at a time and so in place.
    fn scale(&self, number: &mut Integer, j: u64) {
        let mut word = 1u64;
        for value in self.factors.iter().map(|factor| (factor.slope * j).strict_add_signed(factor.constant)) {
            word = word.checked_mul(value).unwrap_or_else(|| {
                *number *= Integer::from(word);
                value
            });
        }
        *number *= Integer::from(word);
        *number *= &self.constant;
    }
}

impl<const N: usize> Terms<N> {
    /// The sum of the terms before `end`, as a numerator and a denominator.
    pub fn sum(&self, end: u64, at: Precision) -> (Ball, Ball) {
        let common =
            CommonFactors::new(&self.p.factors, &self.q.factors, LARGEST_COMMON_FACTOR.min(end / 16));
        let [g, ..] = common.over(&(1..1));
        let Sum { q, t, .. } = splitting::sum(&Ratios { terms: self, common, end, at }, 1..end, at.bits());
        (t, at.mul(&q, &Ball::exact(g)))
    }
}

/// Over the terms a..b, with the g_k of the common factors: p/q = (g_a/g_b)·Π p_j/q_j, and t/q is g_a
/// times their sum with products from a.
struct Sum {
    p: Ball,
    q: Ball,
    t: Ball,
}

struct Ratios<'a, const N: usize> {
    terms: &'a Terms<N>,
    common: CommonFactors,
    end: u64,
    at: Precision<'a>,
}

/// The power of two rides in the exponent for nothing.
fn with_exponent(value: Integer) -> Ball {
    let twos = value.trailing_zeros().unwrap_or(0);
    Ball::exact(value >> twos).shifted(twos as i64)
}

impl<const N: usize> Series for Ratios<'_, N> {
    type Sum = Sum;

    fn leaf_terms(&self) -> u64 {
        48
    }

    /// Term k of g_a·t has the factor g_(k+1) in place of the divisor of q, so that divides it exactly.
    fn leaf(&self, terms: Range<u64>) -> Sum {
        let [g, of_p, of_q] = self.common.over(&terms).map(Integer::from);
        let (mut p, mut q, mut t) = (Integer::from(1), Integer::from(1), Integer::from(0));
        for j in terms {
            self.terms.p.scale(&mut p, j);
            self.terms.q.scale(&mut q, j);
            self.terms.q.scale(&mut t, j);
            t.add_mul_assign(&p, Integer::from((self.terms.a)(j)));
        }
        let t = Ball::exact((t * g).div_exact(&of_q));
        Sum { p: with_exponent(p.div_exact(of_p)), q: with_exponent(q.div_exact(of_q)), t }
    }

    fn middle(&self, terms: &Range<u64>) -> u64 {
        terms.start.midpoint(terms.end)
    }

    fn merge(&self, left: Sum, right: Sum, terms: &Range<u64>) -> Sum {
        let at_term = |term: u64| self.at.less(self.terms.bits_per_term * (term - 1) as f64 - 64.0);
        let (at, at_right) = (at_term(terms.start), at_term(self.middle(terms)));
        let Sum { p: left_p, q: left_q, t: left_t } = left;
        let (leading, q) = {
            let (left_t, right_q) = (left_t, Reused::new(right.q));
            (at.mul_reused(&left_t, &right_q), at.mul_reused(&left_q, &right_q))
        };
        let left_p = Reused::new(left_p);
        let mut t = at.add(&leading, &at_right.mul_reused(&right.t, &left_p));
        drop((leading, left_q, right.t));
        // No term follows the last range, so nothing reads its p.
        let mut p = if terms.end == self.end {
            Ball::unbounded()
        } else {
            at_term(terms.end).mul_reused(&right.p, &left_p)
        };
        let q = q.into_exact_denominator([&mut p, &mut t]);
        Sum { p, q, t }
    }
}

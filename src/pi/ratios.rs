//! Sums Σ a_k·Π_(j≤k) p_j/q_j over k ≥ 1 by binary splitting, for any whole a, p and q.

use std::ops::Range;

use crate::arith::splitting::{self, Series};
use crate::arith::{Ball, Precision, Reused};

/// Over a range of terms, p/q = Π p_j/q_j, and t/q is their sum with products from its start.
pub struct Sum {
    pub p: Ball,
    pub q: Ball,
    pub t: Ball,
}

/// The terms before `end`, given the exact sums of short ranges. `bits_per_term` decides only how
/// many bits the later terms keep.
pub fn sum(leaf: impl Fn(Range<u64>) -> Sum + Sync, end: u64, bits_per_term: f64, at: Precision) -> Sum {
    splitting::sum(&Ratios { leaf, end, bits_per_term, at }, 1..end, at.bits())
}

struct Ratios<'a, F> {
    leaf: F,
    end: u64,
    bits_per_term: f64,
    at: Precision<'a>,
}

impl<F: Fn(Range<u64>) -> Sum + Sync> Series for Ratios<'_, F> {
    type Sum = Sum;

    fn leaf_terms(&self) -> u64 {
        16
    }

    fn leaf(&self, terms: Range<u64>) -> Sum {
        (self.leaf)(terms)
    }

    fn middle(&self, terms: &Range<u64>) -> u64 {
        terms.start.midpoint(terms.end)
    }

    fn merge(&self, left: Sum, right: Sum, terms: &Range<u64>) -> Sum {
        let at_term = |term: u64| self.at.less(self.bits_per_term * (term - 1) as f64 - 64.0);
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

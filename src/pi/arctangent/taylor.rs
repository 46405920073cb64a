//! The series of one arctangent, times a multiple of its denominators.
//!
//! That multiple lengthens every leaf. Where it is long, the terms are cut into runs. Each is summed in the same way
//! over its own, shorter denominator, and then multiplied by the rest of the multiple.

use std::ops::Range;

use super::denominator;
use crate::arith::splitting::{self, Series};
use crate::arith::{Addend, Ball, Powers, Precision, Quotient};
use crate::threads;

/// Fewer than for the sine, as each term costs a division.
const MAX_LEAF_TERMS: u64 = 24;
/// Leaves carry a multiple of up to this share of their own length.
const LEAF_SHARE: f64 = 0.4;
/// A run is so long that the multiple is about this share of its length, unless that is more than a block.
const RUN_SHARE: f64 = 0.1;
/// Each run needs a table or runs of its own, which so many leaves repay.
const FEWEST_RUN_LEAVES: u64 = 32;
/// Shorter leaves are many, and run side by side.
const LEAST_FORKED_BITS: i64 = 1 << 21;
const TERMS_A_TASK: usize = 3;

pub struct Taylor<'a> {
    delta: &'a Ball,
    powers: Powers,
    /// How many bits longer each term makes an exact sum.
    length_per_term: i64,
    decay: Decay<'a>,
}

/// How fast the terms shrink. It decides only how many bits are taken.
#[derive(Clone, Copy)]
struct Decay<'a> {
    bits_per_term: i64,
    at: Precision<'a>,
}

impl<'a> Decay<'a> {
    fn at_term(self, m: u64) -> Precision<'a> {
        self.at.less(self.bits_per_term as f64 * m as f64 - 64.0)
    }
}

impl<'a> Taylor<'a> {
    /// For up to `terms` terms, and a δ with `zeros` zeros after the point.
    pub fn new(delta: &'a Ball, zeros: i64, terms: u64, at: Precision<'a>) -> Self {
        let (x, decay) = (at.square(delta).negated(), Decay { bits_per_term: 2 * zeros, at });
        let length_per_term = x.length() + decay.bits_per_term;
        let powers = Powers::new(x, terms, MAX_LEAF_TERMS, |m| decay.at_term(m));
        Self { delta, powers, length_per_term, decay }
    }

    /// Over the terms a..b, `multiple` times Σ δ·x^(m − a)/(2m + 1).
    pub fn sum(&self, terms: Range<u64>, multiple: &Ball) -> Ball {
        let count = terms.end - terms.start;
        let parts = match self.run_terms(multiple).filter(|run_terms| 2 * run_terms <= count) {
            Some(terms) => Parts::Runs { terms, multiple },
            None => {
                let at_term = |j| self.decay.at_term(terms.start + j);
                Parts::Leaves { table: self.powers.table(at_term(0).mul(self.delta, multiple), at_term) }
            }
        };
        splitting::sum(&Merging { taylor: self, parts }, terms, self.decay.bits_per_term * count as i64)
    }

    /// `None` if the leaves can carry the multiple.
    fn run_terms(&self, multiple: &Ball) -> Option<u64> {
        let leaf_terms = self.powers.leaf_terms();
        let share = multiple.length() as f64 / (self.length_per_term as f64 * leaf_terms as f64);
        let leaves = ((share / RUN_SHARE) as u64).max(FEWEST_RUN_LEAVES).next_power_of_two();
        (share > LEAF_SHARE).then_some(leaves * leaf_terms)
    }

    fn run(&self, terms: Range<u64>, multiple: &Ball) -> Ball {
        let at = self.decay.at_term(terms.start);
        let own = denominator::of(&terms, at);
        at.mul(&self.sum(terms, &own), &at.div_whole(multiple, &own))
    }

    fn leaf(&self, terms: Range<u64>, table: &[Addend]) -> Ball {
        let at = self.decay.at_term(terms.start);
        let quotients: Vec<_> =
            terms.zip(table).map(|(m, dividend)| Quotient { dividend, divisor: 2 * m + 1 }).collect();
        if table.last().is_none_or(|last| last.ball().length() < LEAST_FORKED_BITS) {
            return at.sum_of_quotients(&quotients);
        }
        let sums = threads::map_chunks(&quotients, TERMS_A_TASK, &|some| at.sum_of_quotients(some));
        sums.into_iter().reduce(|a, b| at.add(&a, &b)).unwrap_or(Ball::exact(0))
    }
}

/// What a sum is merged from.
enum Parts<'a> {
    /// Their table carries the multiple.
    Leaves {
        table: Vec<Addend>,
    },
    Runs {
        terms: u64,
        multiple: &'a Ball,
    },
}

struct Merging<'a> {
    taylor: &'a Taylor<'a>,
    parts: Parts<'a>,
}

impl Series for Merging<'_> {
    type Sum = Ball;

    const GROWTH: u64 = 4;

    fn leaf_terms(&self) -> u64 {
        match self.parts {
            Parts::Leaves { .. } => self.taylor.powers.leaf_terms(),
            Parts::Runs { terms, .. } => terms,
        }
    }

    fn leaf(&self, terms: Range<u64>) -> Ball {
        match &self.parts {
            Parts::Leaves { table } => self.taylor.leaf(terms, table),
            Parts::Runs { multiple, .. } => self.taylor.run(terms, multiple),
        }
    }

    fn middle(&self, terms: &Range<u64>) -> u64 {
        self.taylor.powers.middle(terms)
    }

    fn merge(&self, left: Ball, right: Ball, terms: &Range<u64>) -> Ball {
        let [at, at_right] = [terms.start, self.middle(terms)].map(|m| self.taylor.decay.at_term(m));
        at.add(&left, &at_right.mul_reused(&right, self.taylor.powers.shift(terms)))
    }
}

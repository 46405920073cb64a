//! Arctangents of short dyadic numbers, all over one denominator.
//!
//! arctan δ = Σ δ·x^m/(2m + 1) with x = −δ². Times a multiple of every 2m + 1, each term is a short dyadic number
//! too. So sums of terms carry no denominator, and each merge is one product.

use std::iter::successors;
use std::ops::Range;

use malachite::Natural;
use malachite::base::num::factorization::traits::Primes;

use crate::arith::splitting::{self, Series};
use crate::arith::{Addend, Ball, Powers, Precision, Step};
use crate::machin::arctan::odd_numbers_in_a_word;
use crate::threads;

/// Fewer than for the sine, as each few terms cost a division.
const MAX_LEAF_TERMS: u64 = 24;
/// Shorter leaves are many, and run side by side.
const LEAST_FORKED_BITS: i64 = 1 << 18;

/// A sum of arctangents.
pub struct Arctangents<'a> {
    /// The sum times the denominator.
    numerator: Ball,
    /// The least common multiple of the first `most_terms` odd numbers, which has about 2.9 bits for each. With any
    /// other, the result would be wider and no less true.
    denominator: Ball,
    most_terms: u64,
    at: Precision<'a>,
}

impl<'a> Arctangents<'a> {
    /// For arguments below 2^−`zeros`.
    pub fn new(zeros: i64, at: Precision<'a>) -> Self {
        Self::from_terms(terms_needed(zeros, at), at)
    }

    fn from_terms(most_terms: u64, at: Precision<'a>) -> Self {
        let end = 2 * most_terms;
        let highest_power = |prime: u64| {
            successors(Some(prime), |power| Some(power * prime)).take_while(|&power| power < end).last()
        };
        let powers = u64::primes_less_than(&end).skip(1).filter_map(highest_power);
        let denominator = Ball::exact(powers.map(Natural::from).product::<Natural>());
        Self { numerator: Ball::exact(0), denominator, most_terms, at }
    }

    /// The sum becomes unbounded unless |δ| < 1/2.
    pub fn add(&mut self, delta: &Ball) {
        let (at, zeros) = (self.at, -delta.magnitude().top().max(-self.at.bits()));
        if zeros < 1 {
            self.numerator = Ball::unbounded();
            return;
        }
        let terms = terms_needed(zeros, at).min(self.most_terms);
        let at_term = move |m: u64| at.less(2.0 * zeros as f64 * m as f64 - 64.0);
        let (first, x) = (at.mul(delta, &self.denominator), at.square(delta).negated());
        let series = Taylor { powers: Powers::new(first, x, terms, MAX_LEAF_TERMS, at_term), at_term };
        let sum = splitting::sum(&series, 0..terms, at.bits());
        drop(series);
        // The terms alternate and shrink, so the first one dropped bounds the tail.
        let tail = delta.magnitude().pow(2 * terms + 1).mul(self.denominator.magnitude());
        self.numerator = at.add(&self.numerator, &sum.widened(tail));
    }

    pub fn sum(self) -> Ball {
        self.at.div(&self.numerator, &self.denominator)
    }
}

fn terms_needed(zeros: i64, at: Precision) -> u64 {
    (at.bits() / (2 * zeros.max(1)) + 1) as u64
}

/// Over the terms a..b, the sum is the denominator times Σ δ·x^(m − a)/(2m + 1).
struct Taylor<AtTerm> {
    powers: Powers,
    at_term: AtTerm,
}

impl<'a, AtTerm: Fn(u64) -> Precision<'a> + Sync> Series for Taylor<AtTerm> {
    type Sum = Ball;

    const GROWTH: u64 = 4;

    fn leaf_terms(&self) -> u64 {
        self.powers.leaf_terms()
    }

    fn leaf(&self, terms: Range<u64>) -> Ball {
        let together = odd_numbers_in_a_word(terms.end);
        let fractions: Vec<_> = terms.clone().map(|m| 2 * m + 1).zip(self.powers.table()).collect();
        let of_group = |fractions: &[(u64, &Addend)]| {
            let common: u64 = fractions.iter().map(|(odd, _)| odd).product();
            let steps: Vec<_> = fractions
                .iter()
                .map(|&(odd, addend)| Step { factor: 1, weight: common / odd, addend })
                .collect();
            (self.at_term)(fractions[0].0 / 2).horner(&steps).over_word(common)
        };
        let at = (self.at_term)(terms.start);
        let is_long = self.powers.table().last().is_some_and(|last| last.ball().length() > LEAST_FORKED_BITS);
        let groups = match is_long {
            true => threads::map_chunks(&fractions, together, &of_group),
            false => fractions.chunks(together).map(of_group).collect(),
        };
        groups.into_iter().reduce(|a, b| at.add(&a, &b)).unwrap_or(Ball::exact(0))
    }

    fn middle(&self, terms: &Range<u64>) -> u64 {
        self.powers.middle(terms)
    }

    fn merge(&self, left: Ball, right: Ball, terms: &Range<u64>) -> Ball {
        let [at, at_right] = [terms.start, self.middle(terms)].map(&self.at_term);
        at.add(&left, &at_right.mul_reused(&right, self.powers.shift(terms)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Arith;
    use crate::machin::arctan::arctan;

    /// The counts of terms run from one, through partial leaves, to several blocks of several levels.
    #[test]
    fn sums_of_arctangents_are_enclosed_narrowly() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(29));
        let sizes = (0..200).map(|index| (64 + 37 * index, 2 + index as i64 % 70));
        for (bits, zeros) in sizes.chain([(64, 200), (60_000, 40)]) {
            let (at, fine) = (arith.at(bits), arith.at(bits + 200));
            let deltas = [zeros, 3 * zeros].map(|zeros| Ball::exact(rng.i64(..) | 1).shifted(-63 - zeros));
            let mut sum = Arctangents::new(zeros, at);
            deltas.iter().for_each(|delta| sum.add(delta));
            sum.add(&Ball::exact(0));
            let (sum, truth) = (sum.sum(), fine.add(&arctan(&deltas[0], fine), &arctan(&deltas[1], fine)));
            assert!(fine.may_be_equal(&sum, &truth) && sum.radius().top() < 16 - bits as i64, "at {bits}");
        }
    }

    #[test]
    fn too_few_terms_or_a_wrong_denominator_still_enclose_the_arctangent() {
        let arith = Arith::default();
        let (at, delta) = (arith.at(3000), Ball::exact(-7).shifted(-12));
        for terms in 1..40 {
            let with_wrong_denominator =
                Arctangents { denominator: Ball::exact(77), ..Arctangents::from_terms(terms, at) };
            for (mut sum, accuracy) in
                [(Arctangents::from_terms(terms, at), 18 * terms as i64), (with_wrong_denominator, 9)]
            {
                sum.add(&delta);
                let sum = sum.sum();
                assert!(
                    at.may_be_equal(&sum, &arctan(&delta, at)) && sum.radius().top() <= -accuracy,
                    "{terms} terms"
                );
            }
        }
    }

    #[test]
    fn a_large_argument_makes_the_sum_unbounded() {
        let arith = Arith::default();
        let mut sum = Arctangents::new(4, arith.at(200));
        sum.add(&Ball::exact(1).shifted(-1));
        assert_eq!(sum.sum().sign(), None);
    }
}

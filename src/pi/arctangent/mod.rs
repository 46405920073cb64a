//! Arctangents of short dyadic numbers, all over one denominator.
//!
//! arctan δ = Σ δ·x^m/(2m + 1) with x = −δ². Times a multiple of every 2m + 1, each term is a short dyadic number
//! too. So sums of terms carry no denominator, and each merge is one product.

mod denominator;
mod taylor;

use self::taylor::Taylor;
use crate::arith::{Ball, Precision};

/// A sum of arctangents.
pub struct Arctangents<'a> {
    /// The sum times the denominator.
    numerator: Ball,
    /// Of the first `most_terms` terms. A wrong one can make the sum unbounded, but never false.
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
        Self { numerator: Ball::exact(0), denominator: denominator::of(&(0..most_terms), at), most_terms, at }
    }

    /// The sum becomes unbounded unless |δ| < 1/2.
    pub fn add(&mut self, delta: &Ball) {
        let (at, zeros) = (self.at, -delta.magnitude().top().max(-self.at.bits()));
        if zeros < 1 {
            self.numerator = Ball::unbounded();
            return;
        }
        let terms = terms_needed(zeros, at).min(self.most_terms);
        let sum = Taylor::new(delta, zeros, terms, at).sum(0..terms, &self.denominator);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Arith;
    use crate::machin::arctan::arctan;

    /// The counts of terms run from one, through partial leaves, to blocks of runs of runs.
    #[test]
    fn sums_of_arctangents_are_enclosed_narrowly() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(29));
        let sizes = (0..200).map(|index| (64 + 37 * index, 2 + index as i64 % 70));
        for (bits, zeros) in sizes.chain([(64, 200), (60_000, 40), (400_000, 8)]) {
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
    fn leaves_that_are_shared_among_threads_have_the_same_sum() {
        let arith = Arith::default();
        let (at, zeros) = (arith.at(1 << 24), 1 << 20);
        let mantissa = Ball::exact(arith.pow(3, 300_000));
        let delta = mantissa.clone().shifted(-mantissa.top() - zeros);
        let mut sum = Arctangents::new(zeros, at);
        sum.add(&delta);
        let sum = sum.sum();
        assert!(at.may_be_equal(&sum, &arctan(&delta, at)) && sum.radius().top() < 16 - at.bits());
    }

    #[test]
    fn too_few_terms_or_a_wrong_denominator_still_enclose_the_arctangent() {
        let arith = Arith::default();
        let (at, delta) = (arith.at(3000), Ball::exact(-7).shifted(-12));
        for terms in 1..40 {
            let with_wrong_denominator =
                Arctangents { denominator: Ball::exact(77), ..Arctangents::from_terms(terms, at) };
            let [right, wrong] =
                [Arctangents::from_terms(terms, at), with_wrong_denominator].map(|mut sum| {
                    sum.add(&delta);
                    sum.sum()
                });
            let truth = arctan(&delta, at);
            assert!(at.may_be_equal(&right, &truth) && at.may_be_equal(&wrong, &truth), "{terms} terms");
            assert!(right.radius().top() <= -18 * terms as i64, "{terms} terms");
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

//! The rotation by a short dyadic angle, from the sine series by binary splitting.

use std::ops::Range;

use malachite::Integer;

use crate::arith::splitting::{self, Series};
use crate::arith::{Addend, Ball, Complex, Powers, Precision, Step};

const MAX_LEAF_TERMS: u64 = 64;

/// A real multiple of e^(−iδ), which saves two divisions. Unbounded unless |δ| < 1.
pub fn rotation(delta: &Ball, at: Precision) -> Complex {
    if delta.magnitude().top() > 0 {
        return Complex { re: Ball::unbounded(), im: Ball::unbounded() };
    }
    rotation_from_terms(delta, u64::MAX, at)
}

fn rotation_from_terms(delta: &Ball, most_terms: u64, at: Precision) -> Complex {
    let x = at.square(delta).negated();
    let decay = Decay { bits_per_power: -x.magnitude().top().clamp(-at.bits(), 0), at };
    let terms = decay.terms_needed().min(most_terms);
    let powers = Powers::new(x, terms, MAX_LEAF_TERMS, |m| decay.at_term(m));
    let series = Sine { table: powers.table(delta.clone(), |m| decay.at_term(m)), powers, decay };
    let Sum { t, q } = splitting::sum(&series, 0..terms, at.bits());
    drop(series);
    // The terms alternate and shrink, and the first one dropped is below |δ|^(2·terms + 1)/q.
    let q_sine = t.widened(delta.magnitude().pow(2 * terms + 1));
    // The cosine is positive because |δ| < π/2.
    let q_cosine_squared = at.sub(&at.square(&q), &at.square(&q_sine));
    let (re, multiple) = at.sqrt_as_fraction(q_cosine_squared);
    Complex { re, im: at.mul(&q_sine, &multiple).negated() }
}

/// sin δ = Σ δ·x^m/(q_0·q_1⋯q_m) with x = −δ², q_0 = 1 and q_m = 2m·(2m + 1).
struct Sine<'a> {
    table: Vec<Addend>,
    powers: Powers,
    decay: Decay<'a>,
}

/// How fast the terms shrink. It decides only how many bits and terms are taken.
struct Decay<'a> {
    bits_per_power: i64,
    at: Precision<'a>,
}

/// Over the terms a..b, t/q = Σ δ·x^(m − a)/(q_a⋯q_m), and q = q_a⋯q_(b−1).
struct Sum {
    t: Ball,
    q: Ball,
}

impl<'a> Decay<'a> {
    fn at_term(&self, m: u64) -> Precision<'a> {
        self.at.less(self.bits_gained(m) - 64.0)
    }

    /// A little under −log2 of term m, from n! > (n/e)^n.
    fn bits_gained(&self, m: u64) -> f64 {
        let n = (2 * m).saturating_sub(1).max(1) as f64;
        m as f64 * self.bits_per_power as f64 + (n * (n / std::f64::consts::E).log2()).max(0.0)
    }

    fn terms_needed(&self) -> u64 {
        let (mut too_few, mut enough) = (0, self.at.bits() as u64);
        while enough - too_few > 1 {
            let middle = u64::midpoint(too_few, enough);
            if self.bits_gained(middle) < self.at.bits() as f64 { too_few = middle } else { enough = middle }
        }
        enough
    }
}

impl Series for Sine<'_> {
    type Sum = Sum;

    const GROWTH: u64 = 6;

    fn leaf_terms(&self) -> u64 {
        self.powers.leaf_terms()
    }

    /// Horner's rule over the q_m, which needs no large product because all leaves share the powers.
    fn leaf(&self, terms: Range<u64>) -> Sum {
        let at = self.decay.at_term(terms.start);
        let step = |(m, addend): (u64, _)| Step { factor: (2 * m * (2 * m + 1)).max(1), weight: 1, addend };
        let steps: Vec<_> = terms.zip(&self.table).map(step).collect();
        let q = steps.iter().fold(Integer::from(1), |q, step| q * Integer::from(step.factor));
        Sum { t: at.horner(&steps), q: Ball::exact(q) }
    }

    fn middle(&self, terms: &Range<u64>) -> u64 {
        self.powers.middle(terms)
    }

    fn merge(&self, left: Sum, right: Sum, terms: &Range<u64>) -> Sum {
        let [at, at_right] = [terms.start, self.middle(terms)].map(|m| self.decay.at_term(m));
        let trailing = at_right.mul_reused(&right.t, self.powers.shift(terms));
        drop(right.t);
        let leading = at.mul(&left.t, &right.q);
        drop(left.t);
        Sum { t: at.add(&leading, &trailing), q: self.decay.at.mul(&left.q, &right.q) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Arith;
    use crate::machin::arctan::arctan;

    #[test]
    fn too_few_terms_still_enclose_the_rotation() {
        let arith = Arith::default();
        let at = arith.at(2000);
        for (terms, zeros) in (1..12).flat_map(|terms| [3, 9, 30].map(|zeros| (terms, zeros))) {
            let delta = Ball::exact(7).shifted(-3 - zeros);
            let Complex { re, im } = rotation_from_terms(&delta, terms, at);
            let angle = arctan(&at.div(&im, &re), at).negated();
            assert!(
                at.may_be_equal(&angle, &delta) && angle.radius().top() < 12 - 2 * zeros * terms as i64,
                "{terms} terms"
            );
        }
    }

    #[test]
    fn a_large_angle_has_no_rotation() {
        assert_eq!(rotation(&Ball::exact(1), Arith::default().at(200)).re.sign(), None);
    }

    /// The counts of terms run from one, through partial leaves, to several levels of full ones.
    #[test]
    fn the_rotation_is_by_its_angle() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(21));
        let sizes = (0..300).map(|index| (64 + 13 * index, 4 + index as i64 % 90));
        for (bits, zeros) in sizes.chain([(64, 200), (140_000, 4)]) {
            let (at, fine) = (arith.at(bits), arith.at(bits + 200));
            let delta = Ball::exact(rng.i64(..) | 1).shifted(-63 - zeros);
            let Complex { re, im } = rotation(&delta, at);
            let angle = arctan(&fine.div(&im, &re), fine).negated();
            assert!(re.is_positive() && fine.may_be_equal(&angle, &delta), "at {bits}");
            assert!(angle.radius().top() < 24 - bits as i64, "at {bits}");
        }
    }
}

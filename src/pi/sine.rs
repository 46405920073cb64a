//! The rotation by a short dyadic angle, from the sine series by binary splitting.

use std::ops::Range;

use crate::arith::splitting::{self, Series};
use crate::arith::{Ball, Complex, Precision, Reused};

/// A positive multiple of e^(−iδ), for |δ| < 1. Leaving the multiple in saves a division.
pub fn rotation(delta: &Ball, at: Precision) -> Complex {
    let mut series = Sine { x_powers: vec![Reused::new(at.square(delta).negated())], at };
    let terms = series.terms_needed();
    while 1 << series.x_powers.len() < terms {
        let at = at.less(series.bits_gained(1 << series.x_powers.len()));
        series.x_powers.push(Reused::new(at.square(series.x_powers[series.x_powers.len() - 1].ball())));
    }
    let Sum { t, q } = splitting::sum(&series, 0..terms, at.bits());
    // The terms alternate and shrink, and the first one dropped is below |x|^terms/q.
    let q_sine = at.mul(&t.widened(series.x_powers[0].ball().magnitude().pow(terms)), delta);
    drop(series);
    // The cosine is positive because |δ| < π/2.
    let q_cosine = at.sqrt(&at.sub(&at.square(&q), &at.square(&q_sine)));
    Complex { re: q_cosine, im: q_sine.negated() }
}

/// sin δ/δ = Σ x^m/(q_0·q_1⋯q_m) with x = −δ², q_0 = 1 and q_m = 2m·(2m + 1).
struct Sine<'a> {
    /// x^(2^j).
    x_powers: Vec<Reused>,
    at: Precision<'a>,
}

/// Over the terms a..b, t/q = Σ x^(m − a)/(q_a⋯q_m), and q = q_a⋯q_(b−1).
struct Sum {
    t: Ball,
    q: Ball,
}

impl Sine<'_> {
    fn bits_per_power(&self) -> i64 {
        -self.x_powers[0].ball().magnitude().top().clamp(-self.at.bits(), 0)
    }

    /// A little under −log2 of term m, from n! > (n/e)^n.
    fn bits_gained(&self, m: u64) -> f64 {
        let n = (2 * m).saturating_sub(1).max(1) as f64;
        m as f64 * self.bits_per_power() as f64 + (n * (n / std::f64::consts::E).log2()).max(0.0)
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

    fn leaf_terms(&self) -> u64 {
        1
    }

    fn leaf(&self, terms: Range<u64>) -> Sum {
        let m = u128::from(terms.start);
        Sum { t: Ball::exact(1), q: Ball::exact((2 * m * (2 * m + 1)).max(1)) }
    }

    fn middle(&self, terms: &Range<u64>) -> u64 {
        terms.start + splitting::power_of_two_part(terms)
    }

    fn merge(&self, left: Sum, right: Sum, terms: &Range<u64>) -> Sum {
        let at = self.at.less(self.bits_gained(terms.start) - 64.0);
        let at_right = self.at.less(self.bits_gained(self.middle(terms)) - 64.0);
        let x_power = &self.x_powers[splitting::power_of_two_part(terms).ilog2() as usize];
        Sum {
            t: at.add(&at.mul(&left.t, &right.q), &at_right.mul_reused(&right.t, x_power)),
            q: self.at.mul(&left.q, &right.q),
        }
    }
}

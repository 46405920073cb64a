//! Enclosures of arctangents.

use std::ops::Range;

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural};

use crate::arith::splitting::{self, Series};
use crate::arith::{Addend, Ball, Bound, Complex, Precision, Reused, Step, log10};

/// arctan(1/b) for b ≥ 1 by the paper's equation 24: 2·Im Σ 1/((2m + 1)·z^(2m+1)), z = 1 − 2ib.
pub fn equation_24(b: &Natural, at: Precision) -> Ball {
    equation_24_from_terms(b, u64::MAX, at)
}

fn equation_24_from_terms(b: &Natural, most_terms: u64, at: Precision) -> Ball {
    let z = GaussianInteger { real: Integer::from(1), imaginary: -(b << 1u32) };
    let norm = ((b * b) << 2u32) + Natural::from(1u32);
    let bits_per_term = log10(&norm) / std::f64::consts::LOG10_2;
    let terms = most_terms.min((at.bits() as f64 / bits_per_term) as u64 + 2);
    let w = &z * &z;
    let mut w_powers = vec![to_complex(w.clone())];
    while 1 << w_powers.len() < terms {
        w_powers.push(w_powers[w_powers.len() - 1].square(at));
    }
    let series = Equation24 { w, w_powers, bits_per_term, at };
    let Sum { t, odd_product } = splitting::sum(&series, 0..terms, at.bits());
    drop(series);

    // The sum is t/(odd_product·z^(2·terms − 1)).
    let power = to_complex(z).pow(2 * terms - 1, at);
    let numerator = at.sub(&at.mul(&t.im, &power.re), &at.mul(&t.re, &power.im));
    drop(t);
    let power_norm = at.add(&at.square(&power.re), &at.square(&power.im));
    drop(power);
    // The tail is below |z|^−(2·terms + 1)/(1 − |z|^−2) ≤ norm^−terms, since |z|² ≥ 5.
    let tail = Bound::of_reciprocal(&norm).pow(terms);
    at.div(&numerator, &at.mul(&power_norm, &odd_product)).widened(tail).shifted(1)
}

fn to_complex(value: GaussianInteger) -> Complex {
    Complex::exact(value.real, value.imaginary)
}

struct Equation24<'a> {
    /// z².
    w: GaussianInteger,
    /// w^(2^j).
    w_powers: Vec<Complex>,
    bits_per_term: f64,
    at: Precision<'a>,
}

/// Over the terms a..b, t/odd_product = Σ w^(b − 1 − m)/(2m + 1).
struct Sum {
    t: Complex,
    odd_product: Ball,
}

impl Series for Equation24<'_> {
    type Sum = Sum;

    fn leaf_terms(&self) -> u64 {
        16
    }

    fn leaf(&self, terms: Range<u64>) -> Sum {
        let (mut t, mut odd_product) = (GaussianInteger::from(0), Integer::from(1));
        for m in terms {
            let odd = Integer::from(2 * m + 1);
            t *= &self.w;
            t.real *= &odd;
            t.imaginary *= &odd;
            t.real += &odd_product;
            odd_product *= odd;
        }
        Sum { t: to_complex(t), odd_product: Ball::exact(odd_product) }
    }

    fn middle(&self, terms: &Range<u64>) -> u64 {
        terms.end - splitting::power_of_two_part(terms)
    }

    fn merge(&self, left: Sum, right: Sum, terms: &Range<u64>) -> Sum {
        let at = self.at.less(self.bits_per_term * terms.start as f64);
        let w_power = &self.w_powers[splitting::power_of_two_part(terms).ilog2() as usize];
        let (lift, odd_product) = {
            let right_odd = Reused::new(right.odd_product);
            (w_power.scale(&right_odd, at), at.mul_reused(&left.odd_product, &right_odd))
        };
        let leading = left.t.mul(lift, at);
        let at_right = self.at.less(self.bits_per_term * self.middle(terms) as f64);
        let mut t = leading.add(&right.t.scale(&Reused::new(left.odd_product), at_right), at);
        let odd_product = odd_product.into_exact_denominator([&mut t.re, &mut t.im]);
        Sum { t, odd_product }
    }
}

/// Each term of a block holds a power at full length, so more would raise the peak of memory.
const MAX_BLOCK_TERMS: u64 = 6;

/// arctan t = t − t³/3 + t⁵/5 − …, to an absolute error near 2^−bits. Unbounded unless |t| < 1/2.
pub fn taylor(t: &Ball, at: Precision) -> Ball {
    taylor_from_terms(t, u64::MAX, at)
}

fn taylor_from_terms(t: &Ball, most_terms: u64, at: Precision) -> Ball {
    if t.magnitude().top() > -1 {
        return Ball::unbounded();
    }
    let bits_per_term = -2 * t.magnitude().top().max(-at.bits());
    let terms = most_terms.min((at.bits() / bits_per_term + 1) as u64);
    let at_term = |m: u64| at.less((bits_per_term as u64 * m) as f64);
    // Horner's rule over blocks of terms, which share these powers of −t².
    let block = (terms / 2).isqrt().clamp(1, MAX_BLOCK_TERMS);
    let mut powers = Vec::from([Ball::exact(1), at_term(1).square(t).negated()].map(Addend::new));
    for j in 2..=block as usize {
        let half = if j % 2 == 0 { j / 2 } else { 1 };
        powers.push(Addend::new(at_term(j as u64).mul(powers[half].ball(), powers[j - half].ball())));
    }
    let together = odd_numbers_in_a_word(terms);
    let mut sum = Ball::exact(0);
    for first in (0..terms.div_ceil(block)).rev().map(|index| index * block) {
        sum = at_term(first + block).mul(&sum, powers[block as usize].ball());
        let fractions: Vec<_> = (first..terms.min(first + block)).map(|m| 2 * m + 1).zip(&powers).collect();
        for fractions in fractions.chunks(together).rev() {
            let common: u64 = fractions.iter().map(|(odd, _)| odd).product();
            let (at, later) = (at_term(fractions[0].0 / 2), Addend::new(sum));
            let step = |(odd, addend)| Step { factor: 1, weight: common / odd, addend };
            let steps: Vec<_> = fractions.iter().copied().chain([(1, &later)]).map(step).collect();
            sum = at.div(&at.horner(&steps), &Ball::exact(common));
        }
    }
    drop(powers);
    // The terms alternate and shrink, so the first one dropped bounds the tail.
    at.mul(&sum, t).widened(t.magnitude().pow(2 * terms + 1))
}

/// How many denominators of the first terms have a product that fits in a step of Horner's rule.
fn odd_numbers_in_a_word(terms: u64) -> usize {
    62 / ((2 * terms).ilog2() as usize + 1)
}

/// The arctangent of any real number, at a modest precision.
pub fn arctan(x: &Ball, at: Precision) -> Ball {
    let small_enough = -2 - at.bits().isqrt() / 8;
    let (one, mut t, mut halvings) = (Ball::exact(1), x.clone(), 0);
    // tan(θ/2) = t/(1 + √(1 + t²)) is below 1 and at most t/2, so the count of halvings is bounded.
    while t.magnitude().top() > small_enough && halvings < 2 - small_enough {
        t = at.div(&t, &at.add(&one, &at.sqrt(&at.add(&one, &at.square(&t)))));
        halvings += 1;
    }
    taylor(&t, at).shifted(halvings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Arith;

    #[test]
    fn the_two_routes_overlap_and_are_narrow() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(10));
        for _ in 0..200 {
            let (size, bits) = (rng.u32(..40), rng.u64(64..3000));
            let b = rng.u64(1..=1 << size);
            let at = arith.at(bits);
            let by_splitting = equation_24(&Natural::from(b), at);
            let by_halving = arctan(&at.div(&Ball::exact(1), &Ball::exact(b)), at);
            assert!(at.may_be_equal(&by_splitting, &by_halving), "b = {b}");
            assert!(by_splitting.radius().add(by_halving.radius()).top() < 40 - bits as i64, "b = {b}");
            assert!((10f64.powf(by_splitting.log10()) * (1.0 / b as f64).atan().recip() - 1.0).abs() < 1e-6);
        }
    }

    /// Each precision gives another count of terms, so blocks of every length end at every offset.
    #[test]
    fn taylor_holds_for_every_count_of_terms() {
        let (arith, b) = (Arith::default(), 1000u32);
        let truth = equation_24(&Natural::from(b), arith.at(4000));
        for bits in (64..3000).step_by(9) {
            let at = arith.at(bits);
            let found = taylor(&at.div(&Ball::exact(1), &Ball::exact(b)), at);
            assert!(arith.at(4000).may_be_equal(&found, &truth), "at {bits}");
            assert!(found.radius().top() < 16 - bits as i64, "at {bits}");
        }
    }

    #[test]
    fn too_few_terms_still_enclose_the_arctangent() {
        let arith = Arith::default();
        let at = arith.at(3000);
        for (terms, b) in (1..30).flat_map(|terms| [1u32, 3, 40, 1000].map(|b| (terms, b))) {
            let (x, truth) = (at.div(&Ball::exact(1), &Ball::exact(b)), equation_24(&b.into(), at));
            let by_taylor = (b > 1).then(|| taylor_from_terms(&x, terms, at));
            for found in [equation_24_from_terms(&b.into(), terms, at)].into_iter().chain(by_taylor) {
                assert!(at.may_be_equal(&found, &truth), "{terms} terms at 1/{b}");
                assert!(
                    found.radius().top() <= 1 - 2 * terms as i64 * i64::from(b.ilog2().max(1)),
                    "{terms} terms at 1/{b}"
                );
            }
        }
    }

    #[test]
    fn taylor_refuses_a_large_argument() {
        for halves in [1, 2] {
            assert_eq!(taylor(&Ball::exact(halves).shifted(-1), Arith::default().at(64)).sign(), None);
        }
    }
}

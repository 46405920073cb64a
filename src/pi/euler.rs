//! arctan(1/b) by Euler's series, the paper's equation 22: with n = 1 + b², it is
//! (b/n)·Σ Π_(j≤m) 2j/((2j + 1)·n) over m ≥ 0.

use malachite::Natural;

use super::common_factors::Linear;
use super::ratios::{Polynomial, Terms};
use crate::arith::{Ball, Bound, Precision, log10};

/// For b ≥ 1.
pub fn equation_22(b: &Natural, at: Precision) -> Ball {
    from_terms(b, u64::MAX, at)
}

fn from_terms(b: &Natural, most_terms: u64, at: Precision) -> Ball {
    let n = b * b + Natural::from(1u32);
    let bits_per_term = log10(&n) / std::f64::consts::LOG10_2;
    let terms = most_terms.min((at.bits() as f64 / bits_per_term) as u64 + 2);
    let p = Polynomial { constant: 2.into(), factors: [Linear { slope: 1, constant: 0 }] };
    let q = Polynomial { constant: n.clone().into(), factors: [Linear { slope: 2, constant: 1 }] };
    let (t, q) = Terms { a: |_| 1, p, q, bits_per_term }.sum(terms, at);
    let numerator = at.mul(&at.add(&q, &t), &Ball::exact(b.clone()));
    drop(t);
    // Term m is at most n^−m, so the tail is at most (b/n)·n^−terms·n/(n − 1) = n^−terms/b.
    let tail = Bound::of_reciprocal(&n).pow(terms).mul(Bound::of_reciprocal(b));
    at.div(&numerator, &at.mul(&q, &Ball::exact(n))).widened(tail)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Arith;
    use crate::machin::arctan::equation_24;

    #[test]
    fn any_number_of_terms_encloses_the_angle_and_enough_do_so_narrowly() {
        let arith = Arith::default();
        for b in [1u32, 2, 5, 40, 85_445_659].map(Natural::from) {
            let (at, truth) = (arith.at(9000), equation_24(&b, arith.at(9200)));
            for terms in [1, 2, 3, 17, 40, u64::MAX] {
                let miss = arith.at(9300).sub(&from_terms(&b, terms, at), &truth);
                assert_eq!(miss.sign(), None, "{b}, {terms}");
            }
            assert!(equation_22(&b, at).accuracy() > 8970);
        }
    }
}

//! π by the Chudnovskys' series: 426880·√10005/π = Σ a_k·Π_(j≤k) p_j/q_j, where
//! a_k = 13591409 + 545140134k, p_j = −(6j − 5)(2j − 1)(6j − 1) and q_j = j³·640320³/24.

use super::common_factors::Linear;
use super::ratios::{Polynomial, Terms};
use crate::arith::{Ball, Bound, Precision};

const A_0: u64 = 13_591_409;
const A_STEP: u64 = 545_140_134;
/// |p_j/q_j| < 72·24/640320³, which is 1 over this.
const TERM_RATIO: u64 = 53_360u64.pow(3);
const BITS_PER_TERM: f64 = 47.11;

pub fn enclose(at: Precision) -> Ball {
    from_terms((at.bits() as f64 / BITS_PER_TERM) as u64 + 2, at)
}

fn from_terms(terms: u64, at: Precision) -> Ball {
    let linear = |(slope, constant)| Linear { slope, constant };
    let p = Polynomial { constant: (-1).into(), factors: [(6, -5), (2, -1), (6, -1)].map(linear) };
    let q = Polynomial { constant: (640_320u64.pow(3) / 24).into(), factors: [(1, 0); 3].map(linear) };
    let (t, q) = Terms { a, p, q, bits_per_term: BITS_PER_TERM }.sum(terms, at);
    // The terms alternate and shrink, so the first one dropped bounds the tail.
    let tail = Bound::new(a(terms), 0).mul(Bound::of_reciprocal(&TERM_RATIO.into()).pow(terms));
    let q_times_sum = at.add(&at.mul(&q, &Ball::exact(A_0)), &t).widened(tail.mul(q.magnitude()));
    drop(t);
    let reciprocal_sum = at.div(&q, &q_times_sum);
    drop((q, q_times_sum));
    at.mul(&reciprocal_sum, &at.sqrt(&Ball::exact(426_880u64.pow(2) * 10_005)))
}

fn a(k: u64) -> u128 {
    u128::from(A_0) + u128::from(A_STEP) * u128::from(k)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Arith;

    #[test]
    fn too_few_terms_still_enclose_pi_and_the_tail_is_what_widens_them() {
        let arith = Arith::default();
        let (at, truth) = (arith.at(4000), crate::pi::machin::enclose(arith.at(4000)));
        for terms in 1..40 {
            let found = from_terms(terms, at);
            assert!(at.may_be_equal(&found, &truth), "{terms} terms");
            assert!(
                found.radius().top() < at.sub(&found.clone().midpoint(), &truth).top() + 16,
                "{terms} terms"
            );
        }
    }
}

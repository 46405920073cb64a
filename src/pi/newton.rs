//! π by the paper's method: π/4 = 2^(k−1)·arctan(1/β1) + arctan(1/β2), with the first term by
//! equation 22 and the second by Newton–Raphson on tan y = 1/β2.

use super::{euler, sine};
use crate::arith::{Arith, Ball, Complex, Precision};
use crate::error::{Error, Result};
use crate::machin::chain::{self, InBinary};
use crate::machin::{arctan, beta1};

/// Once this fraction of the bits is right, the arctangent series is cheaper than another step.
const FINISHING_FRACTION: i64 = 320;

pub fn enclose(arith: &Arith, at: Precision) -> Result<Ball> {
    // The exact β2 costs a few products while it is no longer than the result.
    let k = (5..).take_while(|&k| chain::power_bits(k) <= at.bits() as f64).last().unwrap_or(4);
    let beta1 = beta1::beta1(arith, k)?;
    let first = euler::equation_22(&beta1, at).shifted(i64::from(k) - 1);
    let (numerator, denominator) = chain::beta2_parts(&InBinary(arith), &beta1, k);
    let second = solve_tangent(Complex::exact(numerator, denominator), at);
    let pi = at.add(&first, &second).shifted(2);
    // By the construction of β2 the two terms sum to π/4 + mπ; only m = 0 gives a value from 3 to 4.
    match pi.floor() {
        Some(floor) if floor == 3 => Ok(pi),
        _ => Err(Error::inconsistent("the two-term formula is not on the branch of π/4")),
    }
}

/// The y, up to a multiple of π, with tan y = Im w/Re w, which must be small.
///
/// w is kept a multiple of (1 + i/β2)·e^(−iy), so Im w/Re w is the tangent of the remaining error,
/// and to first order the step of equation 26. That holds whichever steps are taken.
fn solve_tangent(mut w: Complex, at: Precision) -> Ball {
    let mut y = Ball::exact(0);
    let mut right_bits = w.re.top() - w.im.top() - 1;
    loop {
        // tan ε = ε + ε³/3 + …, so a step is good to three times the bits already right.
        let target = (3 * right_bits.max(1)).min(at.bits());
        let delta = at.with_bits(target).div(&w.im, &w.re).cut_at(-target).midpoint();
        if delta.magnitude().top() > 0 {
            return Ball::unbounded();
        }
        w = w.mul(&sine::rotation(&delta, at), at);
        y = at.add(&y, &delta);
        right_bits = (target - 2).max(right_bits + 1);
        if right_bits * FINISHING_FRACTION >= at.bits() {
            let tangent = at.div(&w.im, &w.re);
            drop(w);
            return at.add(&y, &arctan::taylor(&tangent, at));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_iteration_finds_arctangents() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(11));
        for _ in 0..60 {
            let (re, im) = (rng.i64(1 << 40..1 << 60), rng.i64(-1 << 36..1 << 36));
            let at = arith.at(rng.u64(64..6000));
            let found = solve_tangent(Complex::exact(re, im), at);
            let expected = arctan::arctan(&at.div(&Ball::exact(im), &Ball::exact(re)), at);
            assert!(at.may_be_equal(&found, &expected) && found.radius().top() < 32 - at.bits());
        }
    }
}

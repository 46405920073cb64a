//! π by the paper's method: π/4 = 2^(k−1)·arctan(1/β1) + arctan(1/β2), with the first term by
//! equation 22 and the second by Newton–Raphson on tan y = 1/β2.

use super::arctangent::Arctangents;
use super::{euler, sine};
use crate::arith::{Arith, Ball, Complex, Precision};
use crate::error::{Error, Result};
use crate::machin::chain::{self, InBinary};
use crate::machin::{arctan, beta1};

/// Equation 26 takes y this many times further from the point than it starts. Arctangents cost less from there.
const SINE_RATIO: i64 = 5;
/// The same for each arctangent. A larger ratio makes each sum longer, and a smaller one needs more sums.
const ARCTANGENT_RATIO: f64 = 2.7;
/// Places that are multiples of this make squares whole limbs.
const HALF_LIMB: i64 = 32;
/// Once this fraction of the bits is right, the series of the whole tangent is cheaper than more steps.
const FINISHING_FRACTION: i64 = 12;
/// At lower precisions it is so at once.
const LEAST_STEPPED_BITS: i64 = 1 << 14;

pub fn enclose(arith: &Arith, at: Precision) -> Result<Ball> {
    // The exact β2 costs a few products while it is no longer than the result.
    let k = (5..).take_while(|&k| chain::power_bits(k) <= at.bits() as f64).last().unwrap_or(4);
    let beta1 = beta1::beta1(arith, k)?;
    let (numerator, denominator) = chain::beta2_parts(&InBinary(arith), &beta1, k);
    // The second term needs more memory, so it comes while nothing else is held.
    let second = solve_tangent(Complex::exact(numerator, denominator), at);
    let first = euler::equation_22(&beta1, at).shifted(i64::from(k) - 1);
    let pi = at.add(&first, &second).shifted(2);
    // By the construction of β2 the two terms sum to π/4 + mπ; only m = 0 gives a value from 3 to 4.
    match pi.floor() {
        Some(floor) if floor == 3 => Ok(pi),
        _ => Err(Error::inconsistent("the two-term formula is not on the branch of π/4")),
    }
}

/// The y, up to a multiple of π, with tan y = Im w/Re w, which must be small.
///
/// For any y, the tangent of its error is Im/Re of w·e^(−iy). So the steps need only the precision that
/// they reach, and the result holds whichever were taken. Only the last error is found in full.
fn solve_tangent(w: Complex, at: Precision) -> Ball {
    let zeros = zeros_of(&w, at);
    let end = up_to_half_limb(SINE_RATIO * zeros);
    let roughly = at.with_bits(end + 64);
    let y = newton_raphson(w.rounded(roughly), zeros, roughly).cut_at(-end).midpoint();
    at.add(&y, &small_angle(w.mul(sine::rotation(&y, at), at), at))
}

/// arctan(Im w/Re w). Each step takes the leading bits δ of that tangent as before, and turns w back by arctan δ in
/// place of δ. That rotation is 1 − iδ, which needs no sine.
fn small_angle(w: Complex, at: Precision) -> Ball {
    let zeros = zeros_of(&w, at);
    if at.bits() < LEAST_STEPPED_BITS {
        return arctan::taylor(&at.div(&w.im, &w.re), at);
    }
    let last = at.bits() / FINISHING_FRACTION;
    // The steps depend only on the leading bits of w, so all their rotations reach the rest in one product.
    let roughly = at.with_bits(last + 128);
    let (mut rough, mut rotation) = (w.rounded(roughly), Complex::exact(1, 0));
    let mut steps = Arctangents::new(zeros - 1, at);
    for end in step_ends(zeros, last) {
        let delta = at.with_bits(end).div(&rough.im, &rough.re).cut_at(-end).midpoint();
        steps.add(&delta);
        (rough, rotation) = (turned_back(&rough, &delta, roughly), turned_back(&rotation, &delta, at));
    }
    drop(rough);
    let w = w.mul(rotation, at);
    let (steps, tangent) = (steps.sum(), at.div(&w.im, &w.re));
    drop(w);
    at.add(&steps, &arctan::taylor(&tangent, at))
}

/// w·(1 − iδ).
fn turned_back(w: &Complex, delta: &Ball, at: Precision) -> Complex {
    Complex { re: at.add(&w.re, &at.mul(&w.im, delta)), im: at.sub(&w.im, &at.mul(&w.re, delta)) }
}

/// About how many zeros Im w/Re w has after the point.
fn zeros_of(w: &Complex, at: Precision) -> i64 {
    (w.re.top() - w.im.top() - 1).clamp(1, at.bits())
}

/// Equation 26 from y = 0, whose step is to first order the tangent of the error.
fn newton_raphson(mut w: Complex, mut right_bits: i64, at: Precision) -> Ball {
    let mut y = Ball::exact(0);
    loop {
        // tan ε = ε + ε³/3 + …, so a step is good to three times the bits already right.
        let target = (3 * right_bits).min(at.bits());
        let step = at.with_bits(target).div(&w.im, &w.re).cut_at(-target).midpoint();
        y = at.add(&y, &step);
        if target == at.bits() {
            return y;
        }
        w = w.mul(sine::rotation(&step, at), at);
        right_bits = (target - 2).max(right_bits + 1);
    }
}

/// Places from `first` to about `last`, in a constant ratio near [`ARCTANGENT_RATIO`].
fn step_ends(first: i64, last: i64) -> impl Iterator<Item = i64> {
    let ratio = last as f64 / first as f64;
    let steps = if last > first { ratio.log(ARCTANGENT_RATIO).round().max(1.0) } else { 0.0 };
    (1..=steps as u32)
        .map(move |step| up_to_half_limb((first as f64 * ratio.powf(f64::from(step) / steps)) as i64))
}

fn up_to_half_limb(place: i64) -> i64 {
    (place + HALF_LIMB - 1) / HALF_LIMB * HALF_LIMB
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_iteration_finds_arctangents() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(11));
        for _ in 0..60 {
            let (re, im) = (rng.i64(1 << 40..1 << 60), rng.i64(-1 << 36..1 << 36));
            let most = if rng.bool() { 6000 } else { 40_000 };
            let at = arith.at(rng.u64(64..most));
            let found = solve_tangent(Complex::exact(re, im), at);
            let expected = arctan::arctan(&at.div(&Ball::exact(im), &Ball::exact(re)), at);
            assert!(at.may_be_equal(&found, &expected) && found.radius().top() < 32 - at.bits());
        }
    }
}

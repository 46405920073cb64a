//! Sums of balls with one-word weights, in one pass over each and no other memory.

use malachite::base::num::arithmetic::traits::ModNeg;
use malachite::{Integer, Natural};

use super::ball::Ball;
use super::bound::Bound;
use super::precision::Precision;
use crate::arith::limbs::Binary;
use crate::arith::modular::residue::{self, CHECK_PRIME, wide};
use crate::fault::exposed;

/// A ball with its exponent in whole limbs, and the residue that checks the sums which it enters.
pub struct Addend {
    ball: Ball,
    residue: u64,
}

impl Addend {
    pub fn new(ball: Ball) -> Self {
        let ball =
            if ball.exponent % 64 == 0 { ball } else { ball.cut_at(ball.exponent.div_euclid(64) * 64) };
        Self {
            residue: residue_of(ball.mid < 0, ball.mid.unsigned_abs_ref().as_limbs_asc(), ball.exponent),
            ball,
        }
    }

    pub fn ball(&self) -> &Ball {
        &self.ball
    }
}

/// ±limbs·2^exponent modulo the prime of all checks.
fn residue_of(is_negative: bool, limbs: &[u64], exponent: i64) -> u64 {
    let power = residue::of_power_of_two(exponent);
    let magnitude = residue::reduced(wide(residue::of_limbs::<Binary>(limbs), power));
    if is_negative { magnitude.mod_neg(CHECK_PRIME) } else { magnitude }
}

/// A step of Horner's rule: the sum so far times `factor`, plus `addend` times `weight`.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub factor: u64,
    pub weight: u64,
    pub addend: &'a Addend,
}

impl Precision<'_> {
    /// The sum after all the steps, from zero. A step's two words must sum to less than 2^64. The
    /// precision counts from the largest addend. It is checked as a product is.
    pub fn horner(self, steps: &[Step]) -> Ball {
        let addends = || steps.iter().map(|step| step.addend.ball()).filter(|ball| ball.mid != 0);
        let top = addends().map(Ball::top).max().unwrap_or(0);
        let finest = addends().map(|ball| ball.exponent).min().unwrap_or(0);
        let unit = finest.max(top - self.bits).div_euclid(64) * 64;
        // No sum reaches 2^top times the product of each step's factor plus weight. One bit is the sign.
        let growth: u32 = steps.iter().map(|step| (step.factor + step.weight).max(1).ilog2() + 1).sum();
        let mut sum = vec![0; ((top - unit + i64::from(growth)) / 64 + 1) as usize];
        let (mut lowest, mut radius, mut expected) = (sum.len(), Bound::Zero, 0);
        for &Step { factor, weight, addend: Addend { ball, residue } } in steps {
            let (limbs, is_negative) = (ball.mid.unsigned_abs_ref().as_limbs_asc(), ball.mid < 0);
            let offset = (ball.exponent - unit) / 64;
            let (limbs, residue, cut) = match limbs.split_at(limbs.len().min((-offset).max(0) as usize)) {
                ([], whole) => (whole, *residue, Bound::Zero),
                (_, kept) => (kept, residue_of(is_negative, kept, unit), Bound::power_of_two(unit)),
            };
            let start = (offset.max(0) as usize).min(sum.len());
            lowest = lowest.min(start);
            // A copy of the loop for a 1 has one product less.
            let (sum, start) = (&mut sum[lowest..], start - lowest);
            match (factor, weight) {
                (_, 1) => accumulate(sum, [factor, 1], limbs, start, is_negative),
                (1, _) => accumulate(sum, [1, weight], limbs, start, is_negative),
                _ => accumulate(sum, [factor, weight], limbs, start, is_negative),
            }
            let error = ball.radius.add(cut).mul(Bound::new(weight.into(), 0));
            radius = radius.mul(Bound::new(factor.into(), 0)).add(error);
            expected = residue::reduced(wide(expected, factor) + wide(residue, weight));
        }
        let mid = exposed(match sum.last() {
            Some(0..0x8000_0000_0000_0000) => Natural::from_owned_limbs_asc(sum).into(),
            _ => Integer::from_owned_twos_complement_limbs_asc(sum),
        });
        if residue_of(mid < 0, mid.unsigned_abs_ref().as_limbs_asc(), unit) != expected {
            self.arith.record_fault();
            return Ball::unbounded();
        }
        Ball { mid: exposed(mid), exponent: unit, radius }
    }
}

/// sum·factor ± limbs·weight·2^(64·start), in two's complement, where −x is !x + 1. A carry is at most
/// factor + weight, so no column exceeds 2^64 times that.
#[inline(always)]
fn accumulate(sum: &mut [u64], [factor, weight]: [u64; 2], limbs: &[u64], start: usize, is_negative: bool) {
    let mask = if is_negative { u64::MAX } else { 0 };
    let column = |limb: &mut u64, other: u64, carry: u64| {
        // The carry comes last, as all the next limbs wait for it.
        let column = wide(*limb, factor) + wide(other, weight);
        let overflow;
        (*limb, overflow) = (column as u64).overflowing_add(carry);
        (column >> 64) as u64 + u64::from(overflow)
    };
    let (below, rest) = sum.split_at_mut(start);
    let (beside, above) = rest.split_at_mut(limbs.len());
    let carry = below.iter_mut().fold(0, |carry, limb| column(limb, 0, carry)) + (weight & mask);
    let carry =
        beside.iter_mut().zip(limbs).fold(carry, |carry, (limb, other)| column(limb, other ^ mask, carry));
    above.iter_mut().fold(carry, |carry, limb| column(limb, mask, carry));
}

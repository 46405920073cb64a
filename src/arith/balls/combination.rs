//! Sums of balls with one-word weights, in one pass over each and no other memory.

use super::addend::{Addend, extent, from_twos_complement, residue_of, residue_of_integer};
use super::ball::Ball;
use super::bound::Bound;
use super::precision::Precision;
use crate::arith::modular::residue::{self, wide};
use crate::fault::exposed;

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
        let (top, unit) = extent(steps.iter().map(|step| step.addend), self.bits);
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
        let mid = exposed(from_twos_complement(sum));
        if residue_of_integer(&mid, unit) != expected {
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

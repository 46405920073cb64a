//! Sums of balls with one-word weights, in one pass over each and no other memory.

use std::borrow::Cow;

use malachite::{Integer, Natural};

use super::ball::Ball;
use super::bound::Bound;
use super::precision::Precision;
use super::residue::wide;
use crate::fault::exposed;

/// A step of Horner's rule: the sum so far times `factor`, plus `addend` times `weight`.
#[derive(Clone, Copy)]
pub struct Step<'a> {
    pub factor: u64,
    pub weight: u64,
    pub addend: &'a Ball,
}

impl Precision<'_> {
    /// The sum after all the steps, from zero. A step's two words must sum to less than 2^64. The
    /// precision counts from the largest addend. Those with exponents in whole limbs are not copied.
    pub fn horner(self, steps: &[Step]) -> Ball {
        let addends = || steps.iter().map(|step| step.addend).filter(|addend| addend.mid != 0);
        let top = addends().map(Ball::top).max().unwrap_or(0);
        let finest = addends().map(|addend| addend.exponent).min().unwrap_or(0);
        let unit = finest.max(top - self.bits).div_euclid(64) * 64;
        // No sum exceeds 2^top times the product of each step's factor plus weight. One bit is the sign.
        let growth: i64 =
            steps.iter().map(|step| i64::from((step.factor + step.weight).max(1).ilog2()) + 1).sum();
        let mut sum = vec![0; ((top - unit + growth) / 64 + 1) as usize];
        let (mut lowest, mut radius) = (sum.len(), Bound::Zero);
        for &Step { factor, weight, addend } in steps {
            let is_aligned = addend.exponent % 64 == 0 || addend.mid == 0;
            let addend = if is_aligned { Cow::Borrowed(addend) } else { Cow::Owned(addend.cut_at(unit)) };
            let (limbs, offset) =
                (addend.mid.unsigned_abs_ref().as_limbs_asc(), (addend.exponent - unit) / 64);
            let (limbs, cut) = match usize::try_from(-offset) {
                Ok(dropped @ 1..) if addend.mid != 0 => {
                    (limbs.get(dropped..).unwrap_or(&[]), Bound::power_of_two(unit))
                }
                _ => (limbs, Bound::Zero),
            };
            let start = (offset.max(0) as usize).min(sum.len());
            lowest = lowest.min(start);
            let (sum, start, is_negative) = (&mut sum[lowest..], start - lowest, addend.mid < 0);
            // A copy of the loop for a weight of 1 has one product less.
            match weight {
                1 => accumulate(sum, [factor, 1], limbs, start, is_negative),
                _ => accumulate(sum, [factor, weight], limbs, start, is_negative),
            }
            let error = addend.radius.add(cut).mul(Bound::new(weight.into(), 0));
            radius = radius.mul(Bound::new(factor.into(), 0)).add(error);
        }
        let mid = match sum.last() {
            Some(0..0x8000_0000_0000_0000) => Natural::from_owned_limbs_asc(sum).into(),
            _ => Integer::from_owned_twos_complement_limbs_asc(sum),
        };
        Ball { mid: exposed(mid), exponent: unit, radius }
    }
}

/// sum·factor ± limbs·weight·2^(64·start), in two's complement, where −x is !x + 1. A carry is at most
/// factor + weight, so no column exceeds 2^64 times that.
#[inline(always)]
fn accumulate(sum: &mut [u64], [factor, weight]: [u64; 2], limbs: &[u64], start: usize, is_negative: bool) {
    let mask = if is_negative { u64::MAX } else { 0 };
    let column = |limb: &mut u64, other: u64, carry: u64| {
        let column = wide(*limb, factor) + wide(other, weight) + u128::from(carry);
        *limb = column as u64;
        (column >> 64) as u64
    };
    let (below, rest) = sum.split_at_mut(start);
    let (beside, above) = rest.split_at_mut(limbs.len());
    let carry = below.iter_mut().fold(0, |carry, limb| column(limb, 0, carry)) + (weight & mask);
    let carry =
        beside.iter_mut().zip(limbs).fold(carry, |carry, (limb, other)| column(limb, other ^ mask, carry));
    above.iter_mut().fold(carry, |carry, limb| column(limb, mask, carry));
}

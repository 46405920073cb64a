//! Sums of balls over odd words, in one pass over them all.
//!
//! Once its remainder is taken off, a number is divided from its low end: each limb of the quotient is the one whose
//! product with the divisor ends in the limb that is left. Each waits for the last, so the divisions take turns.

use malachite::base::num::arithmetic::traits::{ModNeg, ModPowerOf2Inverse, ModSub};

use super::addend::{Addend, extent, from_twos_complement, residue_of, residue_of_integer};
use super::ball::Ball;
use super::bound::Bound;
use super::precision::Precision;
use crate::arith::modular::residue::{self, CHECK_PRIME, wide};
use crate::fault::exposed;

/// A turn is so short that the processor overlaps it with the next few.
const TURN_LIMBS: usize = 8;

#[derive(Clone, Copy)]
pub struct Quotient<'a> {
    pub dividend: &'a Addend,
    /// Odd.
    pub divisor: u64,
}

impl Precision<'_> {
    /// Unbounded if an exact dividend is no multiple of its divisor. The precision counts from the largest dividend.
    /// It is checked as a product is.
    pub fn sum_of_quotients(self, quotients: &[Quotient]) -> Ball {
        let (top, unit) = extent(quotients.iter().map(|quotient| quotient.dividend), self.bits);
        let dividends: Vec<_> = quotients.iter().map(|quotient| quotient.dividend.down_to(unit)).collect();
        // The sum's residue must be `expected`/`scale`.
        let (mut divisions, mut radius, mut expected, mut scale) = (Vec::new(), Bound::Zero, 0, 1);
        for (dividend, &Quotient { divisor, .. }) in dividends.iter().zip(quotients) {
            let (ball, mut residue, mut remainder) = (&dividend.ball, dividend.residue, 0);
            if ball.radius != Bound::Zero {
                let of_signed = residue::of_integer(&ball.mid, divisor);
                remainder = if ball.mid < 0 { of_signed.mod_neg(divisor) } else { of_signed };
                residue = residue.mod_sub(residue_of(ball.mid < 0, &[remainder], ball.exponent), CHECK_PRIME);
                radius = radius.add(ball.radius).add(Bound::power_of_two(ball.exponent));
            }
            expected = residue::reduced(wide(expected, divisor) + wide(residue, scale));
            scale = residue::reduced(wide(scale, divisor));
            divisions.push(Division::new(ball, remainder, divisor, unit));
        }
        // One limb more takes the carries and the sign.
        let sum = summed(&mut divisions, (top - unit) as usize / 64 + 2);
        if divisions.iter().any(|division| division.owed != 0) {
            return Ball::unbounded();
        }
        let mid = exposed(from_twos_complement(sum));
        if residue::reduced(wide(residue_of_integer(&mid, unit), scale)) != expected {
            self.arith.record_fault();
            return Ball::unbounded();
        }
        Ball { mid: exposed(mid), exponent: unit, radius }
    }
}

/// At least `length` limbs of the sum, in two's complement.
fn summed(divisions: &mut [Division], length: usize) -> Vec<u64> {
    let (mut sum, mut carry) = (Vec::with_capacity(length + TURN_LIMBS), 0);
    while sum.len() < length {
        let mut columns = [0; TURN_LIMBS];
        divisions.iter_mut().for_each(|division| division.take_turn(&mut columns, sum.len()));
        sum.extend(columns.map(|column| {
            let column = column + carry;
            carry = column >> 64;
            column as u64
        }));
    }
    sum
}

struct Division<'a> {
    /// Those not yet divided.
    limbs: &'a [u64],
    /// Where the first of them stands in the sum.
    place: usize,
    is_negative: bool,
    divisor: u64,
    /// Of the divisor, modulo 2^64.
    inverse: u64,
    /// What is yet to be taken off those limbs. It ends at zero only if the division is exact.
    owed: u64,
}

impl<'a> Division<'a> {
    fn new(dividend: &'a Ball, remainder: u64, divisor: u64, unit: i64) -> Self {
        Self {
            limbs: dividend.mid.unsigned_abs_ref().as_limbs_asc(),
            place: (dividend.exponent - unit).max(0) as usize / 64,
            is_negative: dividend.mid < 0,
            divisor,
            inverse: divisor.mod_power_of_2_inverse(64).expect("the divisors are odd"),
            owed: remainder,
        }
    }

    /// Adds its limbs of the quotient to the columns, which begin at the place `first`.
    #[inline(always)]
    fn take_turn(&mut self, columns: &mut [i128; TURN_LIMBS], first: usize) {
        if self.limbs.is_empty() || self.place >= first + TURN_LIMBS {
            return;
        }
        let columns = &mut columns[self.place - first..];
        let (limbs, later) = self.limbs.split_at(self.limbs.len().min(columns.len()));
        for (column, &limb) in columns.iter_mut().zip(limbs) {
            let (left, borrow) = limb.overflowing_sub(self.owed);
            let quotient = left.wrapping_mul(self.inverse);
            self.owed = (wide(quotient, self.divisor) >> 64) as u64 + u64::from(borrow);
            if self.is_negative { *column -= i128::from(quotient) } else { *column += i128::from(quotient) }
        }
        (self.limbs, self.place) = (later, self.place + limbs.len());
    }
}

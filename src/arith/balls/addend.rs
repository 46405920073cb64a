//! Balls that are ready to be summed limb by limb.

use std::borrow::Cow;

use malachite::base::num::arithmetic::traits::ModNeg;
use malachite::{Integer, Natural};

use super::ball::Ball;
use crate::arith::limbs::Binary;
use crate::arith::modular::residue::{self, CHECK_PRIME, wide};

/// A ball with its exponent in whole limbs, and the residue that checks the sums which it enters.
#[derive(Clone)]
pub struct Addend {
    pub(super) ball: Ball,
    pub(super) residue: u64,
}

impl Addend {
    pub fn new(ball: Ball) -> Self {
        let ball =
            if ball.exponent % 64 == 0 { ball } else { ball.cut_at(ball.exponent.div_euclid(64) * 64) };
        Self { residue: residue_of_integer(&ball.mid, ball.exponent), ball }
    }

    pub fn ball(&self) -> &Ball {
        &self.ball
    }

    /// Without the limbs below 2^`unit`.
    pub(super) fn down_to(&self, unit: i64) -> Cow<'_, Self> {
        if self.ball.exponent < unit && self.ball.mid != 0 {
            Cow::Owned(Self::new(self.ball.cut_at(unit)))
        } else {
            Cow::Borrowed(self)
        }
    }
}

/// The top of the largest addend, and the whole limb at which `bits` from there end, or else the finest addend does.
pub(super) fn extent<'a>(addends: impl Iterator<Item = &'a Addend> + Clone, bits: i64) -> (i64, i64) {
    let balls = addends.map(Addend::ball).filter(|ball| ball.mid != 0);
    let top = balls.clone().map(Ball::top).max().unwrap_or(0);
    let finest = balls.map(|ball| ball.exponent).min().unwrap_or(0);
    (top, finest.max(top - bits).div_euclid(64) * 64)
}

/// ±limbs·2^exponent modulo the prime of all checks.
pub(super) fn residue_of(is_negative: bool, limbs: &[u64], exponent: i64) -> u64 {
    let power = residue::of_power_of_two(exponent);
    let magnitude = residue::reduced(wide(residue::of_limbs::<Binary>(limbs), power));
    if is_negative { magnitude.mod_neg(CHECK_PRIME) } else { magnitude }
}

pub(super) fn residue_of_integer(value: &Integer, exponent: i64) -> u64 {
    residue_of(*value < 0, value.unsigned_abs_ref().as_limbs_asc(), exponent)
}

pub(super) fn from_twos_complement(limbs: Vec<u64>) -> Integer {
    match limbs.last() {
        Some(0..0x8000_0000_0000_0000) => Natural::from_owned_limbs_asc(limbs).into(),
        _ => Integer::from_owned_twos_complement_limbs_asc(limbs),
    }
}

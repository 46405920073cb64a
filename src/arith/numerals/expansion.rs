//! From an enclosure to its digits, under one check that spans the whole way.
//!
//! Let the midpoint be m·2^e, and base^places = o·2^t with o odd. Then m·o = floor·2^s + low, where
//! s = −e − t. Modulo a prime, m is taken before anything is done to it, and o comes from a power of
//! its own. So the residue that the digits must have covers the power, the product, the floor, the
//! conversion, and the digits for as long as they are held.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{ModMul, ModPow, ModPowerOf2, ModSub};

use super::radix::{self, Base};
use crate::arith::balls::ball::Ball;
use crate::arith::balls::bound::Bound;
use crate::arith::limbs::Binary;
use crate::arith::modular::residue::{self, CHECK_PRIME};
use crate::arith::products::product::Arith;
use crate::error::Result;
use crate::fault::exposed;
use crate::seal::{Sealable, Sealed};

/// An enclosure that contains several others, with the residue of its midpoint.
pub struct Hull {
    ball: Ball,
    residue: u64,
}

/// ⌊x·base^places⌋ for every x in an enclosure, and the residue that it must have.
pub struct Floor {
    value: Natural,
    residue: u64,
    base: Base,
}

/// The digits of a [`Floor`], without leading zeros.
#[derive(Clone, Debug)]
pub struct Expansion {
    digits: Vec<u8>,
    base: Base,
}

impl Hull {
    /// Of enclosures of one positive number. If two cannot be of the same, gives their indices.
    pub fn of(arith: &Arith, mut balls: Vec<Ball>) -> Result<Self, [usize; 2]> {
        let residue = residue::of_limbs::<Binary>(balls[0].mid.unsigned_abs_ref().as_limbs_asc());
        balls[0].mid = exposed(std::mem::take(&mut balls[0].mid));
        let mut reach = Bound::Zero;
        for (later, ball) in balls.iter().enumerate() {
            for (earlier, other) in balls[..later].iter().enumerate() {
                let difference = arith.at(1 << 60).sub(ball, other);
                if difference.sign().is_some_and(|sign| sign.is_ne()) {
                    return Err([earlier, later]);
                }
                reach = reach.add(difference.magnitude());
            }
        }
        Ok(Self { ball: balls.swap_remove(0).widened(reach), residue })
    }

    /// `None` unless every member is positive and truncates alike.
    pub fn floor(&self, arith: &Arith, base: Base, places: u64) -> Option<Floor> {
        let (twos, odd) =
            (base.radix().trailing_zeros(), u64::from(base.radix() >> base.radix().trailing_zeros()));
        let shift = u64::try_from(-self.ball.exponent - (places * u64::from(twos)) as i64).ok()?;
        let scale = arith.pow(odd, if odd == 1 { 0 } else { places });
        let radius = self.ball.radius.mul(Bound::of_natural(&scale, 0)).shifted(-self.ball.exponent);
        let product =
            arith.mul_natural(self.ball.is_positive().then_some(self.ball.mid.unsigned_abs_ref())?, &scale);
        drop(scale);
        let low = exposed((&product).mod_power_of_2(shift));
        let of_low = residue::of_limbs::<Binary>(low.as_limbs_asc());
        if Ball::exact(low).widened(radius).shifted(-(shift as i64)).floor()? != 0 {
            return None;
        }
        let of_product = self.residue.mod_mul(odd.mod_pow(places, CHECK_PRIME), CHECK_PRIME);
        let over_two_to_shift = residue::of_power_of_two(-(shift as i64));
        let residue = of_product.mod_sub(of_low, CHECK_PRIME).mod_mul(over_two_to_shift, CHECK_PRIME);
        Some(Floor { value: exposed(product >> shift), residue, base })
    }
}

impl Floor {
    pub fn expand(self, arith: &Arith) -> Result<Sealed<Expansion>> {
        let Self { value, residue, base } = self;
        let expansion = Expansion { digits: exposed(radix::to_digits(arith, &value, base)), base };
        arith.ensure_sound()?;
        Sealed::expected(arith.alarm(), expansion, residue)
    }
}

impl Expansion {
    pub fn digits(&self) -> &[u8] {
        &self.digits
    }
}

impl Sealable for Expansion {
    const NAME: &str = "the expansion in digits";

    /// No residue is as large as what a byte that is no digit gives.
    fn checksum(&self) -> u64 {
        residue::of_digits(0, &self.digits, self.base.radix()).unwrap_or(u64::MAX)
    }
}

#[cfg(test)]
impl crate::fault::Flip for Expansion {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        self.digits.flip(rng);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn around(mid: u32, radius: u128) -> Ball {
        Ball::exact(mid).widened(Bound::new(radius, 0)).shifted(-16)
    }

    #[test]
    fn digits_are_given_only_if_every_enclosure_gives_them() {
        let arith = Arith::default();
        let digits = |balls| {
            let floor = Hull::of(&arith, balls).ok()?.floor(&arith, Base::Decimal, 2)?;
            Some(floor.expand(&arith).unwrap().digits().to_vec())
        };
        // 3.14 and 3.15 are 205,783.04 and 206,438.4 in these units.
        assert_eq!(digits(vec![around(205_887, 103)]), Some(b"314".to_vec()));
        assert_eq!(digits(vec![around(205_887, 2), around(205_890, 2)]), Some(b"314".to_vec()));
        for undecided in [
            vec![around(205_887, 104)],
            vec![around(206_400, 39)],
            vec![around(205_887, 1), around(205_830, 56)],
            vec![around(205_887, 1).negated()],
        ] {
            assert_eq!(digits(undecided), None);
        }
        let apart = vec![around(205_887, 9), around(205_880, 1), around(205_890, 1)];
        assert_eq!(Hull::of(&arith, apart).err(), Some([1, 2]));
    }
}

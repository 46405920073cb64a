//! A guess at where the wrong digit is, should there be just one. A fingerprint then tests the guess.
//!
//! A digit that is e too high at position i takes e·2^m/base^i from the gap. So with V = ⌊2^m/base^i⌋,
//! the gap's integer part plus e·V is a small number, and V can be followed modulo one prime.

use std::collections::HashSet;

use malachite::base::num::arithmetic::traits::{ModMul, ModPow};

use crate::arith::power_of_two::{self, LIMB_DIGITS};
use crate::arith::residue::wide;
use crate::arith::{Arith, Base, Montgomery};

/// The gap of right digits is within 5, and e times the fraction of V within 9.
const SLACK: u64 = 16;
const FILTER_BITS: u32 = 18;

/// `gap` is the residue of the integer part of the gap at m. Gives a position up to `last`.
pub fn guess(arith: &Arith, base: Base, m: u64, last: u64, (gap, prime): (u64, u64)) -> Option<u64> {
    let (radix, inverse) = (u64::from(base.radix()), |value: u64| value.mod_pow(prime - 2, prime));
    let errors = (1..radix).flat_map(|error| [inverse(error), inverse(prime - error)]);
    let wanted: HashSet<u64> = errors
        .flat_map(|over_error| {
            (0..=2 * SLACK)
                .map(move |small| ((2 * prime + small - SLACK - gap) % prime).mod_mul(over_error, prime))
        })
        .collect();
    let mut filter = vec![false; 1 << FILTER_BITS];
    let slot = |value: u64| value as usize % (1 << FILTER_BITS);
    wanted.iter().for_each(|&value| filter[slot(value)] = true);
    let mut limbs = (base == Base::Decimal).then(|| power_of_two::pieces(arith, m / 2).flatten());
    let modulo = Montgomery::new(prime);
    let (over_radix, mut v, mut limb) = (modulo.factor(inverse(radix)), 2.mod_pow(m, prime), 0);
    (1..=last).find(|position| {
        if (position - 1) % LIMB_DIGITS as u64 == 0 {
            limb = limbs.as_mut().and_then(Iterator::next).unwrap_or(0);
        }
        v = modulo.reduce(wide(v + prime - limb % 10, over_radix));
        (v, limb) = (v.min(v.wrapping_sub(prime)), limb / 10);
        filter[slot(v)] && wanted.contains(&v)
    })
}

//! Reduction without division, modulo an odd number below 2^61.

use malachite::base::num::arithmetic::traits::ModPowerOf2Inverse;

#[derive(Clone, Copy)]
pub struct Montgomery {
    pub modulus: u64,
    inverse: u64,
}

impl Montgomery {
    pub fn new(modulus: u64) -> Self {
        Self { modulus, inverse: modulus.mod_power_of_2_inverse(64).expect("the modulus is odd") }
    }

    /// value/2^64 modulo the modulus, from 1 to the modulus plus ⌊value/2^64⌋.
    #[inline(always)]
    pub fn reduce(self, value: u128) -> u64 {
        let multiple = u128::from((value as u64).wrapping_mul(self.inverse)) * u128::from(self.modulus);
        (value >> 64) as u64 + self.modulus - (multiple >> 64) as u64
    }

    /// The factor by which [`Self::reduce`] of a product multiplies by `value`.
    pub fn factor(self, value: u64) -> u64 {
        ((u128::from(value) << 64) % u128::from(self.modulus)) as u64
    }
}

//! The two limb radices, and the operands of a product. Limbs run from least significant up.

pub trait Radix {
    const BASE: u128;
    const LARGEST: u64 = (Self::BASE - 1) as u64;

    /// Quotient and remainder by the base, for a value below 2^53 times the base.
    fn split(value: u128) -> (u64, u64);

    /// The sum of two limbs as a limb and a carry.
    fn add(a: u64, b: u64) -> (u64, bool);

    fn add_carrying(a: u64, b: u64, carry: bool) -> (u64, bool);
}

/// Limbs of 64 bits, as malachite holds them.
pub struct Binary;

/// Limbs of 18 decimal digits.
pub struct Denary;

impl Radix for Binary {
    const BASE: u128 = 1 << 64;

    #[inline(always)]
    fn split(value: u128) -> (u64, u64) {
        ((value >> 64) as u64, value as u64)
    }

    #[inline(always)]
    fn add(a: u64, b: u64) -> (u64, bool) {
        a.overflowing_add(b)
    }

    #[inline(always)]
    fn add_carrying(a: u64, b: u64, carry: bool) -> (u64, bool) {
        a.carrying_add(b, carry)
    }
}

impl Denary {
    pub const DIGITS: usize = 18;
    pub const LIMB: u64 = 10u64.pow(Self::DIGITS as u32);
}

impl Radix for Denary {
    const BASE: u128 = Self::LIMB as u128;

    /// The value is below 2^113. Dropping its low 49 bits and flooring the reciprocal each lower
    /// the quotient by less than 2^−9, so the estimate is right or one too small.
    #[inline(always)]
    fn split(value: u128) -> (u64, u64) {
        const RECIPROCAL: u128 = (1 << 123) / Denary::BASE;
        let estimate = ((u128::from((value >> 49) as u64) * RECIPROCAL) >> 74) as u64;
        let excess = (value as u64).wrapping_sub(estimate.wrapping_mul(Self::LIMB));
        let (remainder, short) = Self::add(excess, 0);
        (estimate + u64::from(short), remainder)
    }

    #[inline(always)]
    fn add(a: u64, b: u64) -> (u64, bool) {
        let sum = a + b;
        (sum.min(sum.wrapping_sub(Self::LIMB)), sum >= Self::LIMB)
    }

    #[inline(always)]
    fn add_carrying(a: u64, b: u64, carry: bool) -> (u64, bool) {
        Self::add(a, b + u64::from(carry))
    }
}

/// Adds a value below 2^127 to the limbs, dropping any carry past their end.
pub fn add_wide<R: Radix>(limbs: &mut [u64], mut value: u128) {
    for limb in limbs {
        if value == 0 {
            break;
        }
        value += u128::from(*limb);
        (*limb, value) = ((value % R::BASE) as u64, value / R::BASE);
    }
}

#[derive(Clone, Copy)]
pub struct Operands<'a> {
    pub a: &'a [u64],
    pub b: &'a [u64],
}

impl<'a> Operands<'a> {
    pub fn first(self) -> &'a [u64] {
        self.a
    }

    /// `None` for a square, which needs one transform less.
    pub fn second(self) -> Option<&'a [u64]> {
        (!std::ptr::eq(self.a, self.b)).then_some(self.b)
    }

    pub fn product_length(self) -> usize {
        self.a.len() + self.b.len()
    }

    pub fn shorter_length(self) -> usize {
        self.a.len().min(self.b.len())
    }
}

/// A product without the coefficients of its lowest limbs. A coefficient is below 2^160, so they come
/// to less than 2^97 units of the first limb kept.
pub struct Product {
    pub limbs: Vec<u64>,
    /// Of what is left out, modulo the prime of all checks.
    pub dropped_residue: u64,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn denary_split_is_exact_over_its_whole_range() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let random = (rng.u64(..1 << 53), rng.u64(..Denary::LIMB));
            for quotient in [0, random.0, (1 << 53) - 1] {
                for remainder in [0, random.1, Denary::LIMB - 1] {
                    let value = u128::from(quotient) * Denary::BASE + u128::from(remainder);
                    assert_eq!(Denary::split(value), (quotient, remainder));
                }
            }
        }
    }
}

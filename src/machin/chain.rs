//! The squaring chain that generates β2 = (x + y)/(x − y) from x + iy = (β1 + i)^(2^(k−1)).

use malachite::base::num::arithmetic::traits::{ModAdd, ModMul, ModSub, Parity};
use malachite::{Integer, Natural};

use crate::arith::residue;
use crate::arith::{Arith, Decimal};

/// The arithmetic that a chain runs in.
pub trait Ring {
    type Element;
    fn embed(&self, value: &Integer) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
}

pub struct InBinary<'a>(pub &'a Arith);
pub struct InDecimal<'a>(pub &'a Arith);
pub struct Modulo(pub u64);

/// The Gaussian integer whose 2^(k−1)-th power gives β2 in lowest terms.
///
/// For odd β1 it is (β1 + i)/(1 + i); from k = 3 on, the power of 1 + i is real and drops out of
/// the ratio. Either way its parts are coprime and its norm is odd, so it is coprime to its
/// conjugate. Then the parts x and y of any power are coprime and of opposite parity, and so
/// x + y and x − y are coprime. (At k = 2, β1 = 2 is even.)
pub fn reduced_base(beta1: &Natural) -> (Integer, Integer) {
    let (beta1_is_odd, beta1, one) = (beta1.odd(), Integer::from(beta1), Integer::from(1));
    if beta1_is_odd { ((&beta1 + &one) >> 1u32, (one - beta1) >> 1u32) } else { (beta1, one) }
}

/// x + y and x − y: β2's numerator and denominator in lowest terms, each with its own sign.
pub fn beta2_parts<R: Ring>(ring: &R, beta1: &Natural, k: u32) -> (R::Element, R::Element) {
    let (x, y) = reduced_base(beta1);
    let (mut x, mut y) = (ring.embed(&x), ring.embed(&y));
    for _ in 1..k {
        let half_y = ring.mul(&x, &y);
        let (sum, difference) = (ring.add(&x, &y), ring.sub(&x, &y));
        // Freed before the next product, where memory peaks.
        drop((x, y));
        x = ring.mul(&sum, &difference);
        y = ring.add(&half_y, &half_y);
    }
    (ring.add(&x, &y), ring.sub(&x, &y))
}

/// About how many bits (β1 + i)^(2^(k−1)) has, from β1 ≈ 2^(k − 0.65).
pub fn power_bits(k: u32) -> f64 {
    (f64::from(k) - 0.65) * (f64::from(k) - 1.0).exp2()
}

impl Ring for InBinary<'_> {
    type Element = Integer;

    fn embed(&self, value: &Integer) -> Integer {
        value.clone()
    }

    fn add(&self, a: &Integer, b: &Integer) -> Integer {
        a + b
    }

    fn sub(&self, a: &Integer, b: &Integer) -> Integer {
        a - b
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.0.mul(a, b)
    }
}

impl Ring for InDecimal<'_> {
    type Element = Decimal;

    fn embed(&self, value: &Integer) -> Decimal {
        Decimal::from_small(value)
    }

    fn add(&self, a: &Decimal, b: &Decimal) -> Decimal {
        a.add(b)
    }

    fn sub(&self, a: &Decimal, b: &Decimal) -> Decimal {
        a.sub(b)
    }

    fn mul(&self, a: &Decimal, b: &Decimal) -> Decimal {
        a.mul(b, self.0)
    }
}

impl Ring for Modulo {
    type Element = u64;

    fn embed(&self, value: &Integer) -> u64 {
        residue::of_integer(value, self.0)
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        a.mod_add(*b, self.0)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        a.mod_sub(*b, self.0)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        a.mod_mul(*b, self.0)
    }
}

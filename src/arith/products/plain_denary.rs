//! Products of decimal limbs without transforms.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::DivAssignMod;

use crate::arith::limbs::{Denary, Operands, Radix};

/// A column of this many limb products, with its carry, stays below 2^128.
pub const SCHOOLBOOK_LIMIT: usize = 256;

pub fn plain_product(operands: Operands) -> Vec<u64> {
    if operands.shorter_length() <= SCHOOLBOOK_LIMIT { schoolbook(operands) } else { kronecker(operands) }
}

fn schoolbook(Operands { a, b }: Operands) -> Vec<u64> {
    let mut carry = 0u128;
    let column = |column: usize| {
        let first = (column + 1).saturating_sub(b.len()).min(a.len());
        let pairs = a[first..].iter().zip(b[..b.len().min(column + 1)].iter().rev());
        let sum = carry + pairs.map(|(&x, &y)| u128::from(x) * u128::from(y)).sum::<u128>();
        carry = sum / Denary::BASE;
        (sum - carry * Denary::BASE) as u64
    };
    (0..a.len() + b.len()).map(column).collect()
}

/// Spaces the limbs 192 bits apart, so that one binary product holds every column sum.
fn kronecker(operands: Operands) -> Vec<u64> {
    let spread =
        |limbs: &[u64]| Natural::from_owned_limbs_asc(limbs.iter().flat_map(|&limb| [limb, 0, 0]).collect());
    let product = spread(operands.a) * spread(operands.b);
    let mut columns = product.as_limbs_asc().chunks(3);
    let mut carry = Natural::default();
    let limb = |_| {
        carry += Natural::from_limbs_asc(columns.next().unwrap_or(&[]));
        let limb = carry.div_assign_mod(Natural::from(Denary::LIMB));
        limb.as_limbs_asc().first().copied().unwrap_or(0)
    };
    (0..operands.product_length()).map(limb).collect()
}

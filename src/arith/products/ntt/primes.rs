//! The transform primes, and the bound that decides how many of them a product needs.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{ModMul, ModPow};

use crate::arith::limbs::{Operands, Radix};
use crate::threads::{self, CHUNK_WORDS};

/// Every prime is 1 modulo 2^30, so it has roots of unity for transforms up to that length.
pub const MAX_LOG_LENGTH: u32 = 30;

/// The four largest primes 2^50 − j·2^30 + 1. They ascend, so that a residue of an earlier prime
/// is already reduced for a later one. The kernels rely on 2^50 − 2^37 < p < 2^50.
pub const PRIMES: [u64; 4] = [prime(76), prime(69), prime(52), prime(51)];

const fn prime(j: u64) -> u64 {
    (1 << 50) - (j << MAX_LOG_LENGTH) + 1
}

pub fn inverse(value: u64, p: u64) -> u64 {
    (value % p).mod_pow(p - 2, p)
}

/// A root of unity of order exactly 2^30: a power of the least quadratic non-residue.
pub fn primitive_root_of_unity(p: u64) -> u64 {
    let non_residue =
        (2..p).find(|g| g.mod_pow((p - 1) / 2, p) == p - 1).expect("an odd prime has a non-residue");
    non_residue.mod_pow((p - 1) >> MAX_LOG_LENGTH, p)
}

/// The root of order 2^`log_order` that is a power of `root`, which has order 2^30.
pub fn root_of_order(root: u64, log_order: u32, p: u64) -> u64 {
    (log_order..MAX_LOG_LENGTH).fold(root, |root, _| root.mod_mul(root, p))
}

/// The most limbs that the shorter operand may have if three primes are to be enough.
///
/// No overflow: a coefficient of the convolution is a sum of at most n products of two limbs,
/// where n is the length of the shorter operand, so it is at most n·(B − 1)². The Chinese
/// remainder theorem recovers it exactly when n·(B − 1)² < p0·p1·p2. That allows n just under
/// 2^22 for B = 2^64 and over 2^30 for B = 10^18. With the fourth prime the product of the primes
/// exceeds 2^199, and n·(B − 1)² < 2^30·2^128 at every length that can be transformed.
pub fn three_prime_capacity<R: Radix>() -> u64 {
    let largest_term = Natural::from((R::BASE - 1) * (R::BASE - 1));
    u64::try_from(&((three_prime_modulus() - Natural::from(1u32)) / largest_term)).unwrap_or(u64::MAX)
}

/// Whether three primes are enough for these binary operands although they are over that capacity.
///
/// By Cauchy and Schwarz, no coefficient exceeds √(Σ a_i²·Σ b_i²). Typical limbs make that a third
/// of the worst case. Each limb is bounded here by its top 32 bits plus one, times 2^32.
pub fn norms_fit_three_primes(operands: Operands) -> bool {
    let norm = |limbs: &[u64]| {
        let of_chunk =
            |chunk: &[u64]| chunk.iter().map(|limb| u128::from((limb >> 32) + 1).pow(2)).sum::<u128>();
        Natural::from(threads::map_chunks(limbs, CHUNK_WORDS, &of_chunk).into_iter().sum::<u128>()) << 64u32
    };
    let modulus = three_prime_modulus();
    norm(operands.a) * norm(operands.b) < &modulus * &modulus
}

fn three_prime_modulus() -> Natural {
    PRIMES[..3].iter().map(|&p| Natural::from(p)).product()
}

#[cfg(test)]
mod tests {
    use malachite::base::num::factorization::traits::IsPrime;

    use super::*;
    use crate::arith::limbs::{Binary, Denary};

    #[test]
    fn primes_meet_the_kernels_preconditions() {
        assert!(PRIMES.is_sorted());
        for p in PRIMES {
            assert!(p.is_prime());
            assert!((1 << 50) - (1 << 37) < p && p < 1 << 50);
            assert_eq!(root_of_order(primitive_root_of_unity(p), 1, p), p - 1);
        }
    }

    #[test]
    fn norms_admit_small_limbs_and_never_the_largest() {
        let length = three_prime_capacity::<Binary>() as usize + 1;
        for (limb, fits) in [(u64::MAX, false), (u64::MAX - (1 << 60), true)] {
            let limbs = vec![limb; length];
            assert_eq!(norms_fit_three_primes(Operands { a: &limbs, b: &limbs }), fits);
        }
    }

    #[test]
    fn capacities_are_as_derived() {
        assert!(((1 << 22) - 1000..1 << 22).contains(&three_prime_capacity::<Binary>()));
        assert!(three_prime_capacity::<Denary>() > 1 << MAX_LOG_LENGTH);
    }
}

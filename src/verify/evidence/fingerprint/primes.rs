//! The random primes of a fingerprint, and the chance that they are fooled.
//!
//! A wrong file passes only if every prime divides one of at most 16 non-zero integers below 2^(m+3).
//! Each has fewer than (m + 3)/b prime factors above 2^b, and the primes are drawn independently and
//! uniformly from 2^b to 2^(b+1).

use crate::error::Result;
use crate::machin::modular::draw_prime;

/// A pass is accepted only with a chance of error below 10 to this power.
pub const LARGEST_EXPONENT: i32 = -16;
const CANDIDATES: f64 = 16.0;
/// b, and fewer than the primes from 2^b to 2^(b+1), by x/ln x < π(x) < x/(ln x − 3/2).
const NARROW: (u32, f64) = (49, 1.5e13);
const WIDE: (u32, f64) = (60, 2.5e16);
/// A wide prime costs as much as three or four narrow ones, which the kernel takes.
const MOST_NARROW: usize = 16;

pub fn draw(m: u64) -> Result<Vec<u64>> {
    let enough = |(bits, _): (u32, f64), most: usize| {
        (1..=most).find(|&count| error_exponent(m, &vec![1 << bits; count]) <= LARGEST_EXPONENT)
    };
    let (bits, count) = enough(NARROW, MOST_NARROW)
        .map_or((WIDE.0, enough(WIDE, 64).unwrap_or(64)), |count| (NARROW.0, count));
    (0..count).map(|_| draw_prime(bits)).collect()
}

/// The e for which a wrong file passes with a chance below 10^e.
pub fn error_exponent(m: u64, primes: &[u64]) -> i32 {
    let chance = |prime: &u64| {
        let (bits, supply) = if prime.ilog2() == NARROW.0 { NARROW } else { WIDE };
        ((m + 3) as f64 / f64::from(bits)).max(1.0) / supply
    };
    (CANDIDATES.log10() + primes.iter().map(|prime| chance(prime).log10()).sum::<f64>()).ceil() as i32
}

/// Whether `draw` could have given these.
#[cfg(feature = "cli")]
pub fn are_sound(m: u64, primes: &[u64]) -> bool {
    use malachite::base::num::factorization::traits::IsPrime;
    let is_distinct = (1..primes.len()).all(|index| !primes[..index].contains(&primes[index]));
    is_distinct
        && primes
            .iter()
            .all(|prime| prime.is_prime() && *prime > m + 9 && [NARROW.0, WIDE.0].contains(&prime.ilog2()))
        && error_exponent(m, primes) <= LARGEST_EXPONENT
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bound_holds_at_every_size_that_is_accepted() {
        for (m, count, bits) in [
            (4, 2, 49),
            (332_192_810, 3, 49),
            (33_219_280_949, 4, 49),
            (500_000_000_000_000, 5, 60),
            (crate::pi::bellard::MAX_BITS, 8, 60),
        ] {
            let primes = draw(m).unwrap();
            assert_eq!((primes.len(), primes[0].ilog2()), (count, bits));
            assert!(
                primes[0] > m + 9
                    && are_sound(m, &primes)
                    && !are_sound(m, &primes[1..])
                    && !are_sound(m, &[primes[0]; 9])
            );
            assert_eq!(are_sound(m, &[&primes[..], &[(1 << 49) + 69]].concat()), m < 1 << 49);
        }
    }
}

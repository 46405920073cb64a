//! Random primes for modular tests, and the chance that such a test is fooled.

use malachite::base::num::factorization::traits::IsPrime;

use crate::error::{Error, Result};

pub const PRIME_COUNT: usize = 4;

/// There are more than this many primes between 2^60 and 2^61, by Rosser and Schoenfeld's
/// x/ln x < π(x) < x/(ln x − 3/2).
#[cfg(feature = "cli")]
const PRIMES_TO_DRAW_FROM: f64 = 2.5e16;

/// Primes drawn uniformly from 2^60 to 2^61 with the system's randomness, so that no file can be
/// prepared against them.
pub struct RandomPrimes([u64; PRIME_COUNT]);

impl RandomPrimes {
    pub fn draw() -> Result<Self> {
        let mut primes = [0; PRIME_COUNT];
        for prime in &mut primes {
            *prime = draw_prime(60)?;
        }
        Ok(Self(primes))
    }

    pub fn iter(&self) -> impl Iterator<Item = u64> {
        self.0.into_iter()
    }
}

/// A prime drawn uniformly from 2^`bits` to 2^(`bits` + 1).
pub fn draw_prime(bits: u32) -> Result<u64> {
    loop {
        let random = getrandom::u64()
            .map_err(|error| Error::io("draw random primes", &std::io::Error::other(error.to_string())))?;
        let odd = random >> (u64::BITS - bits) | 1 << bits | 1;
        if odd.is_prime() {
            return Ok(odd);
        }
    }
}

/// The e for which a non-zero integer of `digits` digits vanishes modulo all the primes with a
/// chance below 10^e. It has fewer than `digits`/18 prime factors above 2^60 > 10^18.
#[cfg(feature = "cli")]
pub fn error_exponent(digits: f64) -> i32 {
    let chance_for_one = (digits / 18.0).max(1.0) / PRIMES_TO_DRAW_FROM;
    (PRIME_COUNT as f64 * chance_for_one.log10()).ceil() as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn draws_are_61_bit_primes_that_vary() {
        let (first, second) = (RandomPrimes::draw().unwrap(), RandomPrimes::draw().unwrap());
        assert!(first.iter().all(|prime| prime.is_prime() && prime.ilog2() == 60));
        assert_ne!(first.0, second.0);
    }

    #[test]
    fn the_bound_for_half_a_billion_digits() {
        assert_eq!(error_exponent(522_185_816.0), -35);
    }
}

//! The common denominator of a range of terms.

use std::ops::Range;

use malachite::Natural;
use malachite::base::num::factorization::traits::Primes;

use crate::arith::{Ball, Precision};
use crate::threads;

const MOST_UNSPLIT_WORDS: usize = 128;

/// The least common multiple of the 2m + 1. It has about 2.9 bits for each term from 0, and more for later ones.
///
/// Of n odd numbers in a row, an odd prime power up to n divides at least one, and a larger one at most one.
pub fn of(terms: &Range<u64>, at: Precision) -> Ball {
    let count = terms.end - terms.start;
    let (mut unshared, mut shared): (Vec<u64>, _) = (terms.clone().map(|m| 2 * m + 1).collect(), Vec::new());
    for prime in u64::primes_less_than_or_equal_to(&count).skip(1) {
        for power in (1..=count.ilog(prime)).map(|exponent| prime.pow(exponent)) {
            let first_multiple = (power / 2 + power - terms.start % power) % power;
            unshared[first_multiple as usize..]
                .iter_mut()
                .step_by(power as usize)
                .for_each(|odd| *odd /= prime);
            shared.push(prime);
        }
    }
    product(&in_words(unshared.into_iter().chain(shared)), at)
}

/// Fewer factors with the same product.
fn in_words(factors: impl Iterator<Item = u64>) -> Vec<u64> {
    let (mut words, mut word) = (Vec::new(), 1u64);
    for factor in factors {
        word = word.checked_mul(factor).unwrap_or_else(|| {
            words.push(word);
            factor
        });
    }
    words.push(word);
    words
}

/// Exact, whatever the precision.
fn product(words: &[u64], at: Precision) -> Ball {
    if words.len() <= MOST_UNSPLIT_WORDS {
        return Ball::exact(words.iter().copied().map(Natural::from).product::<Natural>());
    }
    let (left, right) = words.split_at(words.len() / 2);
    let (left, right) = threads::join(|| product(left, at), || product(right, at));
    at.with_bits(left.length() + right.length()).mul(&left, &right)
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Lcm;

    use super::*;
    use crate::arith::Arith;

    #[test]
    fn it_is_the_least_common_multiple() {
        let starts = [0, 1, 13, 40, 1093, 5_000_000_000];
        for terms in
            starts.into_iter().flat_map(|start| (0..130).chain([4000]).map(move |count| start..start + count))
        {
            let expected =
                terms.clone().map(|m| Natural::from(2 * m + 1)).fold(Natural::from(1u32), Lcm::lcm);
            assert_eq!(of(&terms, Arith::default().at(64)).floor(), Some(expected.into()), "{terms:?}");
        }
    }
}

//! Residues of large numbers modulo word-sized primes, for cross-checks.

use std::sync::LazyLock;

use malachite::base::num::arithmetic::traits::{Mod, ModMul, ModPow};
use malachite::{Integer, Natural};

use crate::arith::limbs::{Binary, Denary, Radix};
use crate::threads;

/// The prime that checks products and conversions. It is none of the transform primes, and is
/// small enough that `BATCH` products of a limb and a residue fit in 128 bits.
pub const CHECK_PRIME: u64 = (1 << 58) - 27;

const BATCH: usize = 64;
const BATCHES: usize = 512;
const CHUNK: usize = BATCH * BATCHES;

/// Powers of a radix modulo [`CHECK_PRIME`]: for each limb of a batch, and each batch of a chunk.
struct Powers {
    of_limbs: [u64; BATCH],
    of_batches: [u64; BATCHES],
    of_chunk: u64,
}

impl Powers {
    fn new<R: Radix>() -> Self {
        let power = of_power::<R>;
        let (step, mut of_batches) = (power(BATCH), [1; BATCHES]);
        for batch in 1..BATCHES {
            of_batches[batch] = step.mod_mul(of_batches[batch - 1], CHECK_PRIME);
        }
        Self { of_limbs: std::array::from_fn(power), of_batches, of_chunk: power(CHUNK) }
    }
}

/// The number with these limbs, modulo [`CHECK_PRIME`].
pub fn of_limbs<R: Radix>(limbs: &[u64]) -> u64 {
    static BINARY: LazyLock<Powers> = LazyLock::new(Powers::new::<Binary>);
    static DENARY: LazyLock<Powers> = LazyLock::new(Powers::new::<Denary>);
    let powers = if R::BASE == Binary::BASE { &*BINARY } else { &*DENARY };
    let of_batch = |limbs: &[u64]| {
        reduced(limbs.iter().zip(&powers.of_limbs).map(|(&limb, &power)| wide(limb, power)).sum())
    };
    // Upwards through memory, which Horner's rule is not, so that the prefetcher keeps up.
    let of_chunk = |limbs: &[u64]| {
        reduced(
            limbs
                .chunks(BATCH)
                .zip(&powers.of_batches)
                .map(|(batch, &power)| wide(of_batch(batch), power))
                .sum(),
        )
    };
    if limbs.len() <= BATCH {
        return of_batch(limbs);
    }
    if limbs.len() <= CHUNK {
        return of_chunk(limbs);
    }
    let parts = threads::map_chunks(limbs, CHUNK, &of_chunk);
    parts.into_iter().rev().fold(0, |higher, part| reduced(wide(higher, powers.of_chunk) + u128::from(part)))
}

/// The radix to a power, modulo [`CHECK_PRIME`].
pub fn of_power<R: Radix>(exponent: usize) -> u64 {
    if exponent == 0 { 1 } else { reduced(R::BASE).mod_pow(exponent as u64, CHECK_PRIME) }
}

/// 2^`exponent` modulo [`CHECK_PRIME`], for an exponent of either sign.
pub fn of_power_of_two(exponent: i64) -> u64 {
    let two_or_half = if exponent < 0 { CHECK_PRIME.div_ceil(2) } else { 2 };
    two_or_half.mod_pow(exponent.unsigned_abs(), CHECK_PRIME)
}

pub fn of_integer(value: &Integer, modulus: u64) -> u64 {
    u64::try_from(&value.mod_op(Integer::from(modulus))).expect("a residue is below its modulus")
}

/// Modulo [`CHECK_PRIME`], by 2^58 ≡ 27. The folds leave under 2^76 and then under 2^58 + 2^23.
pub fn reduced(value: u128) -> u64 {
    let fold = |value: u128| (value >> 58) * 27 + (value & ((1 << 58) - 1));
    let folded = fold(fold(value)) as u64;
    folded.min(folded.wrapping_sub(CHECK_PRIME))
}

/// `leading` followed by ASCII digits, modulo [`CHECK_PRIME`]. `None` if one is no digit of `radix`.
pub fn of_digits(leading: u64, digits: &[u8], radix: u32) -> Option<u64> {
    let (decimals, letters) = (radix.min(10) as u8, radix.saturating_sub(10) as u8);
    let power = |length: usize| u64::from(radix).mod_pow(length as u64, CHECK_PRIME);
    let of_chunk = |digits: &[u8]| {
        let is_digit =
            |digit: u8| (digit.wrapping_sub(b'0') < decimals) | (digit.wrapping_sub(b'a') < letters);
        digits.iter().fold(true, |all, &digit| all & is_digit(digit)).then(|| {
            let (head, words) = digits.as_rchunks::<8>();
            let (head, shift) = (append_digits(0, head, radix.into(), CHECK_PRIME), power(8));
            (
                words.iter().fold(head, |sum, word| {
                    reduced(wide(sum, shift) + u128::from(word_value(*word, radix.into())))
                }),
                digits.len(),
            )
        })
    };
    let parts: Option<Vec<_>> = threads::map_chunks(digits, 1 << 18, &of_chunk).into_iter().collect();
    Some(
        parts?
            .into_iter()
            .fold(leading, |sum, (part, length)| reduced(wide(sum, power(length)) + u128::from(part))),
    )
}

/// The value of eight ASCII digits, by joining neighbours three times over.
pub fn word_value(digits: [u8; 8], radix: u64) -> u64 {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let word = u64::from_le_bytes(digits);
    let ones = (word & (15 * ONES)) + 9 * (word >> 6 & ONES);
    let twos = (ones * radix + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * radix.pow(2) + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    (fours & 0xffff) * radix.pow(4) + (fours >> 32)
}

pub fn wide(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

/// The value of an ASCII digit or lower-case hexadecimal letter.
pub fn digit_value(digit: u8) -> u8 {
    (digit & 0xf) + 9 * (digit >> 6)
}

/// `leading` followed by the ASCII `digits` in `radix` ≤ 16, modulo `modulus`.
pub fn append_digits(leading: u64, digits: &[u8], radix: u64, modulus: u64) -> u64 {
    const GROUP: usize = 15;
    let append = |leading: u64, group: &[u8], shift: u64| {
        let value = group.iter().fold(0, |value, &digit| value * radix + u64::from(digit_value(digit)));
        ((wide(leading, shift) + u128::from(value)) % u128::from(modulus)) as u64
    };
    let (groups, rest) = digits.as_chunks::<GROUP>();
    let shift = radix.pow(GROUP as u32);
    let leading = groups.iter().fold(leading, |leading, group| append(leading, group, shift));
    append(leading, rest, radix.pow(rest.len() as u32))
}

/// The number that a short run of digits spells.
pub fn natural_value(digits: &[u8], radix: u32) -> Natural {
    let word = |digits: &[u8]| {
        digits.iter().fold(0, |higher, &digit| higher * u64::from(radix) + u64::from(digit_value(digit)))
    };
    digits.chunks((63 / radix.next_power_of_two().ilog2()) as usize).fold(
        Natural::default(),
        |higher, digits| {
            higher * Natural::from(u64::from(radix).pow(digits.len() as u32)) + Natural::from(word(digits))
        },
    )
}

#[cfg(test)]
mod tests {
    use malachite::base::num::factorization::traits::IsPrime;

    use super::*;

    #[test]
    fn limb_residues_match_division() {
        assert!(CHECK_PRIME.is_prime());
        let mut rng = fastrand::Rng::with_seed(2);
        for length in [0, 1, BATCH, BATCH + 1, CHUNK, 2 * CHUNK + 7] {
            for limbs in [vec![u64::MAX; length], (0..length).map(|_| rng.u64(..)).collect()] {
                let expected = Natural::from_limbs_asc(&limbs) % Natural::from(CHECK_PRIME);
                assert_eq!(expected, of_limbs::<Binary>(&limbs));
            }
        }
    }

    #[test]
    fn digit_residues_match_division() {
        let decimal = append_digits(3, b"14159265358979323846", 10, 1_000_003);
        assert_eq!(u128::from(decimal), 314_159_265_358_979_323_846 % 1_000_003);
        for (digits, radix) in [
            (b"99999999914159265358979".repeat(20_000), 10),
            (b"ffffffff243f6a88f".to_vec(), 16),
            (b"110010010".to_vec(), 2),
        ] {
            assert_eq!(
                of_digits(3, &digits, radix),
                Some(append_digits(3, &digits, radix.into(), CHECK_PRIME))
            );
        }
        assert_eq!([of_digits(0, b"14=5", 10), of_digits(0, b"24g", 16), of_digits(0, b"102", 2)], [None; 3]);
        let hexadecimal = append_digits(3, b"243f6a8885a308d313", 16, 1_000_003);
        assert_eq!(u128::from(hexadecimal), 0x324_3f6a_8885_a308_d313 % 1_000_003);
    }
}

//! Sums and shifts of long numbers, on all threads. Between the products they would else be what one thread does
//! alone.

use malachite::base::num::arithmetic::traits::UnsignedAbs;
use malachite::{Integer, Natural};

use super::limbs::{Binary, Radix};
use crate::threads::{self, CHUNK_WORDS};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
}

impl Sign {
    pub fn minus_if(is_negative: bool) -> Self {
        if is_negative { Self::Minus } else { Self::Plus }
    }
}

/// a ± b, in the room of a.
pub fn of_integers(a: Integer, sign: Sign, b: &Integer) -> Integer {
    let others = b.unsigned_abs_ref().as_limbs_asc();
    if others.len().max(a.unsigned_abs_ref().as_limbs_asc().len()) <= CHUNK_WORDS {
        return if sign == Sign::Plus { a + b } else { a - b };
    }
    let is_negative = a < 0;
    let between = Sign::minus_if(is_negative ^ (*b < 0) ^ (sign == Sign::Minus));
    let (limbs, sign) = of_magnitudes::<Binary>(a.unsigned_abs().into_limbs_asc(), between, others);
    Integer::from_sign_and_abs(is_negative == (sign == Sign::Minus), Natural::from_owned_limbs_asc(limbs))
}

/// The magnitude and the sign of a ± b.
pub fn of_magnitudes<R: Radix>(mut a: Vec<u64>, sign: Sign, b: &[u64]) -> (Vec<u64>, Sign) {
    // A vector that grows takes fresh pages, which would raise the peak of memory.
    if a.len() < b.len() {
        let (limbs, of_swapped) = of_magnitudes::<R>(copied(b), sign, &a);
        return (limbs, Sign::minus_if(sign != of_swapped));
    }
    match (add_to::<R>(&mut a, sign, b), sign) {
        (false, _) => (a, Sign::Plus),
        (true, Sign::Plus) => {
            a.reserve_exact(1);
            a.push(1);
            (a, Sign::Plus)
        }
        // The limbs are B^n less the magnitude, and B^n − 1 less them is their complement.
        (true, Sign::Minus) => {
            threads::each_chunk(&mut a, CHUNK_WORDS, &|_, chunk| {
                chunk.iter_mut().for_each(|limb| *limb = R::LARGEST - *limb)
            });
            step::<R>(&mut a, Sign::Plus);
            (a, Sign::Minus)
        }
    }
}

/// Adds or subtracts limbs that are no more than the sum's. Gives whether it wrapped around.
pub fn add_to<R: Radix>(sum: &mut [u64], sign: Sign, addend: &[u64]) -> bool {
    let of_chunk = |index: usize, chunk: &mut [u64]| {
        let pairs = chunk.iter_mut().zip(&addend[index * CHUNK_WORDS..]);
        let add = |carry: bool, limb: &mut u64, other: u64| {
            let out;
            (*limb, out) = R::add_carrying(*limb, other, carry);
            out
        };
        match sign {
            Sign::Plus => pairs.fold(false, |carry, (limb, &other)| add(carry, limb, other)),
            Sign::Minus => !pairs.fold(true, |carry, (limb, &other)| add(carry, limb, R::LARGEST - other)),
        }
    };
    let debts = threads::each_chunk(&mut sum[..addend.len()], CHUNK_WORDS, &of_chunk);
    let ends = (1..).map(|chunks| addend.len().min(chunks * CHUNK_WORDS));
    // The whole wraps around once at most.
    ends.zip(debts).fold(false, |wrapped, (end, owes)| wrapped | (owes && step::<R>(&mut sum[end..], sign)))
}

/// Adds or subtracts one. Gives whether it wrapped around.
fn step<R: Radix>(limbs: &mut [u64], sign: Sign) -> bool {
    let (last, first) = if sign == Sign::Plus { (R::LARGEST, 0) } else { (0, R::LARGEST) };
    let wrapping = limbs.iter().take_while(|&&limb| limb == last).count();
    limbs[..wrapping].fill(first);
    let Some(limb) = limbs.get_mut(wrapping) else { return true };
    *limb = if sign == Sign::Plus { *limb + 1 } else { *limb - 1 };
    false
}

pub fn copied(limbs: &[u64]) -> Vec<u64> {
    shifted_limbs(limbs, 0)
}

/// An integer less than 1 from a/2^`bits`.
pub fn shifted_down(a: &Integer, bits: i64) -> Integer {
    match a.unsigned_abs_ref().as_limbs_asc() {
        [] => Integer::default(),
        limbs if limbs.len() <= CHUNK_WORDS => a >> bits,
        limbs => {
            Integer::from_sign_and_abs(*a >= 0, Natural::from_owned_limbs_asc(shifted_limbs(limbs, bits)))
        }
    }
}

/// Of the floor of the number over 2^`bits`.
fn shifted_limbs(limbs: &[u64], bits: i64) -> Vec<u64> {
    let (whole, part) = (bits.div_euclid(64), bits.rem_euclid(64) as u32);
    let mut shifted = threads::filled(0, (limbs.len() as i64 - whole).max(0) as usize);
    let (zeros, kept) = ((-whole).max(0) as usize, limbs.get(whole.max(0) as usize..).unwrap_or_default());
    let joined = |low: u64, high: u64| ((u128::from(high) << 64 | u128::from(low)) >> part) as u64;
    threads::each_chunk(&mut shifted[zeros..], CHUNK_WORDS, &|index, chunk| {
        let (from, last) = (&kept[index * CHUNK_WORDS..], chunk.len() - 1);
        if part == 0 {
            return chunk.copy_from_slice(&from[..=last]);
        }
        chunk.iter_mut().zip(from.windows(2)).for_each(|(limb, pair)| *limb = joined(pair[0], pair[1]));
        chunk[last] = joined(from[last], from.get(last + 1).copied().unwrap_or(0));
    });
    if let Some(below) = zeros.checked_sub(1) {
        shifted[below] = joined(0, kept[0]);
    }
    shifted
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Abs;

    use super::*;

    /// With long runs that a carry or a borrow must cross.
    fn integer(rng: &mut fastrand::Rng) -> Integer {
        let mut limbs = Vec::new();
        for _ in 0..rng.usize(..5) {
            let (length, run) = (*rng.choice(&[1, 7, CHUNK_WORDS - 1, CHUNK_WORDS]).unwrap(), rng.u8(..3));
            limbs.extend((0..length).map(|_| [0, u64::MAX, rng.u64(..)][usize::from(run)]));
        }
        Integer::from_sign_and_abs(rng.bool(), Natural::from_owned_limbs_asc(limbs))
    }

    #[test]
    fn sums_and_shifts_match_malachite() {
        let mut rng = fastrand::Rng::with_seed(29);
        for _ in 0..300 {
            let (a, b) = (integer(&mut rng), integer(&mut rng));
            for b in [&a + Integer::from(rng.i8(-1..=1)), b] {
                assert!(of_integers(a.clone(), Sign::Plus, &b) == &a + &b);
                assert!(of_integers(a.clone(), Sign::Minus, &b) == &a - &b);
            }
            let bits = rng.i64(-3..4) * rng.choice([1, 64, 65, 64 * CHUNK_WORDS as i64]).unwrap();
            let (floor, shifted) = (&a >> bits, shifted_down(&a, bits));
            assert!(shifted == floor || (a < 0 && shifted == -((&a).abs() >> bits)), "{bits}");
        }
    }
}

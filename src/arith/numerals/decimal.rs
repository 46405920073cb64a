//! Signed integers in limbs of 18 decimal digits, whose text needs no conversion.

use crate::arith::limbs::{Denary, Operands, Radix};
use crate::arith::modular::residue;
use crate::arith::products::ntt::SpectrumCache;
use crate::arith::products::product::Arith;
use crate::arith::sums::{self, Sign};
use crate::fault::exposed;
use crate::threads;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    /// No leading zero limb; zero has none at all and is not negative.
    limbs: Vec<u64>,
}

impl Decimal {
    pub(in crate::arith) fn new(negative: bool, mut limbs: Vec<u64>) -> Self {
        limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1));
        Self { negative: negative && !limbs.is_empty(), limbs }
    }

    /// From ASCII digits.
    pub fn from_digits(digits: &[u8]) -> Self {
        let value = |group: &[u8]| group.iter().fold(0, |value, digit| value * 10 + u64::from(digit - b'0'));
        Self::new(false, digits.rchunks(Denary::DIGITS).map(value).collect())
    }

    pub fn from_small(value: &malachite::Integer) -> Self {
        let magnitude = Self::from_digits(value.unsigned_abs_ref().to_string().as_bytes());
        Self::new(*value < 0, magnitude.limbs)
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub fn is_positive(&self) -> bool {
        !self.negative && !self.limbs.is_empty()
    }

    pub fn abs(self) -> Self {
        Self::new(false, self.limbs)
    }

    pub fn add(&self, other: &Self) -> Self {
        self.add_signed(other.negative, &other.limbs)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add_signed(!other.negative, &other.limbs)
    }

    pub fn mul(&self, other: &Self, arith: &Arith) -> Self {
        self.mul_cached(other, None, arith)
    }

    /// `cache` belongs to `other`.
    pub(in crate::arith) fn mul_cached(
        &self,
        other: &Self,
        cache: Option<&SpectrumCache>,
        arith: &Arith,
    ) -> Self {
        let product = arith.mul_denary(Operands { a: &self.limbs, b: &other.limbs }, cache);
        Self::new(self.negative != other.negative, exposed(product))
    }

    fn add_signed(&self, negative: bool, limbs: &[u64]) -> Self {
        let between = Sign::minus_if(self.negative != negative);
        let (limbs, sign) = sums::of_magnitudes::<Denary>(sums::copied(&self.limbs), between, limbs);
        Self::new(self.negative != (sign == Sign::Minus), exposed(limbs))
    }

    /// The number of digits of the magnitude; zero has one.
    pub fn digit_count(&self) -> u64 {
        self.limbs
            .last()
            .map_or(1, |top| ((self.limbs.len() - 1) * Denary::DIGITS) as u64 + u64::from(top.ilog10()) + 1)
    }

    /// The magnitude in ASCII.
    pub fn to_digits(&self) -> Vec<u8> {
        let mut digits = threads::filled(b'0', self.digit_count() as usize);
        write_limbs(&self.limbs, &mut digits);
        digits
    }

    /// The magnitude in ASCII, in pieces of bounded size from the most significant.
    pub fn digit_pieces(&self) -> impl Iterator<Item = Vec<u8>> {
        const PIECE_LIMBS: usize = 1 << 16;
        let limbs = if self.limbs.is_empty() { &[0] } else { &self.limbs[..] };
        limbs.chunks(PIECE_LIMBS).enumerate().rev().map(|(index, limbs)| {
            let below = index * PIECE_LIMBS * Denary::DIGITS;
            let length = (self.digit_count() as usize - below).min(limbs.len() * Denary::DIGITS);
            let mut digits = vec![0; length];
            write_limbs(limbs, &mut digits);
            digits
        })
    }

    /// The value of the last `count` ≤ 18 digits.
    pub fn last_digits(&self, count: u32) -> u64 {
        self.limbs.first().map_or(0, |limb| limb % 10u64.pow(count))
    }

    /// The magnitude modulo the prime of all checks.
    pub fn check_residue(&self) -> u64 {
        residue::of_limbs::<Denary>(&self.limbs)
    }

    /// The magnitude modulo `modulus`.
    pub fn residue(&self, modulus: u64) -> u64 {
        self.limbs.iter().rev().fold(0, |higher, &limb| {
            ((u128::from(higher) * Denary::BASE + u128::from(limb)) % u128::from(modulus)) as u64
        })
    }
}

/// Writes the low `digits.len()` digits of the limbs.
fn write_limbs(limbs: &[u64], digits: &mut [u8]) {
    const GROUPS: usize = 1 << 12;
    let (top, whole) = digits.as_rchunks_mut::<{ Denary::DIGITS }>();
    let count = whole.len();
    let text = |index: usize| limb_text(limbs.get(index).copied().unwrap_or(0));
    top.copy_from_slice(&text(count)[Denary::DIGITS - top.len()..]);
    threads::each_chunk(whole, GROUPS, &|chunk, groups| {
        groups.iter_mut().zip(chunk * GROUPS..).for_each(|(group, index)| *group = text(count - 1 - index));
    });
}

fn limb_text(limb: u64) -> [u8; Denary::DIGITS] {
    let mut text = [0; Denary::DIGITS];
    let thirds = [limb / 1_000_000_000_000, limb / 1_000_000 % 1_000_000, limb % 1_000_000];
    for (six, third) in text.as_chunks_mut::<6>().0.iter_mut().zip(thirds) {
        let third = third as u32;
        let pairs = [third / 10_000, third / 100 % 100, third % 100];
        for (two, pair) in six.as_chunks_mut::<2>().0.iter_mut().zip(pairs) {
            *two = [b'0' + (pair / 10) as u8, b'0' + (pair % 10) as u8];
        }
    }
    text
}

#[cfg(test)]
impl crate::fault::Flip for Decimal {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        self.limbs.flip(rng);
        *self = Self::new(self.negative, std::mem::take(&mut self.limbs));
    }
}

#[cfg(test)]
mod tests {
    use malachite::{Integer, Natural};

    use super::*;
    use crate::arith::products::plain_denary::{SCHOOLBOOK_LIMIT, plain_product};

    fn random(rng: &mut fastrand::Rng) -> Integer {
        let length = [1, 17, 18, 19, 36, 500, 18 * SCHOOLBOOK_LIMIT, 6000][rng.usize(..8)];
        let alphabet = ["0123456789", "9", "09", "0"][rng.usize(..4)].as_bytes();
        let digits: String = (0..length).map(|_| char::from(*rng.choice(alphabet).unwrap())).collect();
        Integer::from_sign_and_abs(rng.bool(), digits.parse().unwrap())
    }

    #[test]
    fn arithmetic_and_text_match_malachite() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(5));
        for _ in 0..400 {
            let (a, b) = (random(&mut rng), random(&mut rng));
            let (x, y) = (Decimal::from_small(&a), Decimal::from_small(&b));
            assert_eq!(x.add(&y), Decimal::from_small(&(&a + &b)));
            assert_eq!(x.sub(&y), Decimal::from_small(&(&a - &b)));
            let product = Decimal::from_small(&(&a * &b));
            assert_eq!(x.mul(&y, &arith), product);
            let plain = plain_product(Operands { a: &x.limbs, b: &y.limbs });
            assert_eq!(Decimal::new(product.negative, plain), product);
            assert_eq!(x.to_digits(), a.unsigned_abs_ref().to_string().into_bytes());
            assert_eq!(x.digit_pieces().flatten().collect::<Vec<_>>(), x.to_digits());
            assert_eq!(a.unsigned_abs_ref() % Natural::from(1_000_003u32), x.residue(1_000_003));
        }
    }

    #[test]
    fn pieces_join_up_across_their_boundaries() {
        let digits: Vec<u8> = b"1000000007".iter().copied().cycle().take(2_400_001).collect();
        assert!(Decimal::from_digits(&digits).digit_pieces().flatten().eq(digits.iter().copied()));
    }
}

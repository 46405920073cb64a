//! The file's side of a fingerprint: 2^m·x as an integer modulo primes, plus a fraction.
//!
//! In base 16 or 2, 2^m·x is the digits themselves. In decimal, x = Σ x_j·B^−j with B = 10^18, and
//! T = 2^m has the limbs t_j. Then T/B^j = H_j + 0.t_(j−1)t_(j−2)…, where H_j = (H_(j−1) − t_(j−1))/B is
//! needed only modulo the primes. So the file streams forwards while T streams from its low end.

use std::hint::black_box;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{ModMul, ModPow, Pow};

use super::wholes::{Wholes, dot_product};
use crate::arith::power_of_two::{self, LIMB, LIMB_DIGITS, Square};
use crate::arith::residue::{self, digit_value, wide, word_value};
use crate::arith::{Arith, Ball, Base, Bound, Montgomery};
use crate::error::{Error, Result};
use crate::fault::exposed;
use crate::memory;
use crate::pi::bellard::{Request, Sum};
use crate::seal::{Alarm, Sealable, Sealed};
use crate::threads;

/// The m for `places` places: 2^m is base^places, or in decimal an even power from 1 to 5 times that.
pub fn bits(base: Base, places: u64) -> u64 {
    match base {
        // 2^62·log2 10, rounded up, which adds under 2^−10 to any m that is accepted.
        Base::Decimal => ((wide(places, 0xd49a_784b_cd1b_8aff) >> 62) as u64 + 1).next_multiple_of(2),
        _ => places.saturating_mul(base.radix().ilog2().into()),
    }
}

/// Takes digits in order, and gives 2^m times their value as places after the point.
pub enum Value<'a> {
    Binary { request: &'a Request, radix: u64, residues: Vec<(Montgomery, u64, u64)> },
    Decimal(Box<InDecimal<'a>>),
}

/// Digits come in batches of a multiple of this, but for the last.
pub const BATCH_UNIT: usize = 8 * LIMB_DIGITS;

impl<'a> Value<'a> {
    pub fn new(arith: &'a Arith, base: Base, request: &'a Request) -> Result<Self> {
        if base == Base::Decimal {
            memory::ensure_for_arithmetic(power_of_two::peak_bytes(request.m), "a decimal fingerprint")?;
            return Ok(Self::Decimal(Box::new(InDecimal::new(arith, request))));
        }
        let radix = u64::from(base.radix());
        let start = |&prime: &u64| (Montgomery::new(prime), Montgomery::new(prime).factor(radix.pow(8)), 0);
        Ok(Self::Binary { request, radix, residues: request.primes.iter().map(start).collect() })
    }

    pub fn take(&mut self, digits: &[u8]) {
        match self {
            Self::Decimal(value) => value.take(digits),
            Self::Binary { radix, residues, .. } => {
                let (words, rest) = digits.as_chunks::<8>();
                for word in words.iter().map(|word| word_value(*word, *radix)) {
                    residues.iter_mut().for_each(|(modulo, shift, residue)| {
                        *residue = modulo.reduce(wide(*residue, *shift)) + word
                    });
                }
                for (modulo, _, residue) in residues {
                    *residue = residue::append_digits(*residue, rest, *radix, modulo.modulus);
                }
            }
        }
    }

    /// The fraction is at most [`Self::error`] too low. `missing` bits lie between the last digit and m.
    pub fn finish(self, alarm: &Alarm, missing: u64) -> Result<Sealed<Sum>> {
        match self {
            Self::Decimal(value) => value.finish(alarm),
            Self::Binary { request, residues, .. } => {
                let shifted = |&(Montgomery { modulus, .. }, _, residue): &(_, _, u64)| {
                    residue.mod_mul(2.mod_pow(missing, modulus), modulus)
                };
                Sealed::twice(alarm, || {
                    Ok(Sum { residues: residues.iter().map(shifted).collect(), ..Sum::zero(request) })
                })
            }
        }
    }

    /// One unit for the limbs of T that are left out, and one for the division.
    pub fn error(request: &Request) -> Ball {
        Ball::exact(0).widened(Bound::power_of_two(1 - request.precision() as i64))
    }
}

pub struct InDecimal<'a> {
    request: &'a Request,
    power: Square<'a>,
    /// Limbs of T that are yet to be taken.
    piece: std::vec::IntoIter<u64>,
    wholes: Wholes,
    /// The last limbs of T that were taken, as many as there are columns.
    recent: Vec<u64>,
    /// Of `recent`, from before the primes saw those limbs.
    recent_checksum: u64,
    /// Whether the columns have had the limbs that the primes had.
    is_intact: bool,
    /// Column w is Σ x_j·t_(j−1−w), and counts B^−(w+1). No prime checks them, so they are kept twice.
    columns: [Vec<Natural>; 2],
}

const LIMBS_A_TASK: usize = 1 << 12;

impl<'a> InDecimal<'a> {
    fn new(arith: &'a Arith, request: &'a Request) -> Self {
        // W columns leave out less than B^(1−W) for each of fewer than m limbs, and B > 2^59.
        let columns = 1 + (request.precision() + u64::from(request.m.ilog2()) + 1).div_ceil(59) as usize;
        Self {
            request,
            power: power_of_two::pieces(arith, request.m / 2),
            piece: Default::default(),
            wholes: Wholes::new(request),
            recent: vec![0; columns],
            recent_checksum: 0,
            is_intact: true,
            columns: [(); 2].map(|()| vec![Natural::default(); columns]),
        }
    }

    fn take(&mut self, digits: &[u8]) {
        let limb = |digits: &[u8]| {
            let mut padded = [b'0'; LIMB_DIGITS];
            padded[..digits.len()].copy_from_slice(digits);
            let (first, words) = padded.as_rchunks::<8>();
            let first = u64::from(10 * digit_value(first[0]) + digit_value(first[1]));
            words.iter().fold(first, |higher, word| higher * 100_000_000 + word_value(*word, 10))
        };
        let limbs = |digits: &[u8]| digits.chunks(LIMB_DIGITS).map(limb).collect::<Vec<_>>();
        let (x, width) =
            (threads::map_chunks(digits, LIMBS_A_TASK * LIMB_DIGITS, &limbs).concat(), self.recent.len());
        let mut t = exposed(std::mem::take(&mut self.recent));
        self.extend_by_power(&mut t, width + x.len());
        let t = exposed(t);
        let checksum =
            |limbs: &[u64]| black_box(limbs).iter().fold(0u64, |sum, &limb| sum.wrapping_add(limb));
        let before = [checksum(&x), checksum(&t[width..]).wrapping_add(self.recent_checksum)];
        self.recent_checksum = checksum(&t[x.len()..]);
        let (x, mut t) = (exposed(x), exposed(t));
        let (wholes, columns) = (&mut self.wholes, &mut self.columns);
        let add_to_columns = |columns: &mut [Natural]| {
            threads::each_chunk(columns, 1, &|lag, column| {
                column[0] += exposed(dot_product(&x, &t[width - lag..]))
            });
        };
        threads::join(
            || wholes.add(&x, &t[width..]),
            || threads::each_chunk(columns, 1, &|_, copy| add_to_columns(&mut copy[0])),
        );
        self.is_intact &= before == [checksum(&x), checksum(&t)];
        self.recent = t.split_off(x.len());
    }

    /// With the next limbs of T, and zeros after its last.
    fn extend_by_power(&mut self, t: &mut Vec<u64>, length: usize) {
        while t.len() < length {
            if self.piece.len() == 0 {
                // The old piece is freed before the next is computed.
                self.piece = Default::default();
                self.piece = self.power.next().unwrap_or_else(|| vec![0; length]).into_iter();
            }
            let count = self.piece.len().min(length - t.len());
            t.extend_from_slice(&self.piece.as_slice()[..count]);
            self.piece.nth(count - 1);
        }
    }

    fn finish(mut self, alarm: &Alarm) -> Result<Sealed<Sum>> {
        // H_0 came from a power of its own, so H_j ends at zero only if every limb was T's.
        self.wholes.add(&[], self.piece.as_slice());
        self.power.for_each(|piece| self.wholes.add(&[], &piece));
        if !self.wholes.is_power_spent() {
            return Err(Error::inconsistent("a power of two in decimal failed its check modulo a prime"));
        }
        if !self.is_intact {
            return Err(Error::inconsistent("the limbs of a fingerprint changed while they were summed"));
        }
        let sum = |columns: &[Natural]| {
            let scaled = columns
                .iter()
                .fold(Natural::default(), |higher, column| higher * Natural::from(LIMB) + column);
            let fraction =
                (scaled << self.request.precision()) / Natural::from(LIMB).pow(columns.len() as u64);
            Sum { residues: self.wholes.sums(), fraction: fraction.into() }
        };
        Sealed::expected(alarm, sum(&self.columns[0]), sum(&self.columns[1]).checksum())
    }
}

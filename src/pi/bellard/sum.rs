//! What is asked of Bellard's series, and what a range of its terms adds up to.

use malachite::base::num::arithmetic::traits::{ModAdd, ModPowerOf2};
use malachite::{Integer, Natural};

use crate::arith::{Ball, Bound, residue};
use crate::error::{Error, Result};
use crate::seal::{self, Alarm, Sealable, Sealed};

/// (w, a, b) for each term w/(a·n + b).
pub const TERMS: [(i64, u64, u64); 7] =
    [(-32, 4, 1), (-1, 4, 3), (256, 10, 1), (-64, 10, 3), (-4, 10, 5), (-4, 10, 7), (1, 10, 9)];
/// Σ|w|.
const WEIGHT: u64 = 362;
pub const LIMB_BITS: u64 = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub m: u64,
    /// Odd primes from 2^49 to 2^61.
    pub primes: Vec<u64>,
    /// The fraction is kept in units of 2^(−`LIMB_BITS`·limbs).
    pub limbs: u64,
}

impl Request {
    /// For a fraction that is good to about `bits`.
    pub fn new(m: u64, primes: Vec<u64>, bits: u64) -> Self {
        let lost = (m / 10 + bits + 16).saturating_mul(WEIGHT).ilog2() + 1;
        Self { m, primes, limbs: (bits + u64::from(lost)).div_ceil(LIMB_BITS) }
    }

    pub fn precision(&self) -> u64 {
        LIMB_BITS * self.limbs
    }

    pub fn exponent(&self, n: u64) -> i64 {
        self.m as i64 - 6 - 10 * n as i64
    }

    /// How many n are summed. From here on e ≤ −precision − 10, so all the rest is below
    /// 362·2^−10·(1 + 2^−9) of a unit.
    pub fn indices(&self) -> u64 {
        (self.m + self.precision() + 4).div_ceil(10)
    }
}

/// An integer, known modulo each prime, plus a fraction in the request's units.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sum {
    pub residues: Vec<u64>,
    pub fraction: Integer,
}

impl Sealable for Sum {
    const NAME: &str = "a sum of a fingerprint";

    fn checksum(&self) -> u64 {
        seal::hash(self)
    }
}

#[cfg(test)]
impl crate::fault::Flip for Sum {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        match self.residues.first_mut().filter(|_| rng.u8(..3) == 0) {
            // A residue stays below its prime.
            Some(residue) => *residue &= residue.wrapping_sub(1),
            None => self.fraction.flip(rng),
        }
    }
}

impl Sum {
    /// `check` is what the fraction should be modulo `prime`, by a sum that was kept apart from it.
    #[track_caller]
    pub(super) fn sealed_by(self, alarm: &Alarm, check: u64, prime: u64) -> Result<Sealed<Self>> {
        Sealed::proven(alarm, self, |sum| match residue::of_integer(&sum.fraction, prime) == check {
            true => Ok(()),
            false => {
                Err(Error::inconsistent("a fraction in Bellard's series failed its check modulo a prime"))
            }
        })
    }

    /// The sum of several.
    pub fn total(alarm: &Alarm, parts: &[Sealed<Self>], request: &Request) -> Result<Sealed<Self>> {
        Sealed::twice(alarm, || {
            parts
                .iter()
                .try_fold(Self::zero(request), |total, part| part.with(|part| total.add(part, request)))
        })
    }

    pub fn zero(request: &Request) -> Self {
        Self { residues: vec![0; request.primes.len()], fraction: Integer::default() }
    }

    pub fn add(&self, other: &Self, request: &Request) -> Self {
        let residues = self.residues.iter().zip(&other.residues).zip(&request.primes);
        Self {
            residues: residues.map(|((a, &b), &p)| a.mod_add(b, p)).collect(),
            fraction: &self.fraction + &other.fraction,
        }
    }

    /// For the sum over all n: 2^m·π less the integer. Each r/d is within a unit, and so is the tail.
    pub fn enclosure(&self, request: &Request) -> Ball {
        let error = Bound::new(u128::from(WEIGHT) * u128::from(request.indices()) + 1, 0);
        Ball::exact(self.fraction.clone()).widened(error).shifted(-(request.precision() as i64))
    }

    /// `count` bits of the fraction of 2^m·π, after its first `skipped`, if the enclosure decides them.
    pub fn leading_bits(&self, request: &Request, skipped: u64, count: u64) -> Option<Natural> {
        Some(self.enclosure(request).shifted((skipped + count) as i64).floor()?.mod_power_of_2(count))
    }

    /// ⌊2^(m + count)·π⌋ modulo each prime, if the enclosure decides it.
    pub fn floor_residues(&self, request: &Request, count: u64) -> Option<Vec<u64>> {
        let floor = self.enclosure(request).shifted(count as i64).floor()?;
        let residue =
            |(&residue, &prime)| residue::of_integer(&((Integer::from(residue) << count) + &floor), prime);
        Some(self.residues.iter().zip(&request.primes).map(residue).collect())
    }
}

/// A sum of quotients modulo a prime, as one quotient, so that it takes one inversion.
#[derive(Clone, Copy)]
pub struct Quotient {
    numerator: u64,
    denominator: u64,
    prime: u64,
}

impl Quotient {
    pub fn zero(prime: u64) -> Self {
        Self { numerator: 0, denominator: 1, prime }
    }

    /// Adds weight·numerator/denominator.
    pub fn add(&mut self, weight: i64, numerator: i64, denominator: i64) {
        let reduced = |value: i128| value.rem_euclid(self.prime.into());
        let (a, b) = (reduced(i128::from(weight) * i128::from(numerator)), reduced(denominator.into()));
        self.numerator = reduced(i128::from(self.numerator) * b + a * i128::from(self.denominator)) as u64;
        self.denominator = reduced(i128::from(self.denominator) * b) as u64;
    }

    pub fn value(self) -> u64 {
        use malachite::base::num::arithmetic::traits::{ModMul, ModPow};
        self.numerator.mod_mul(self.denominator.mod_pow(self.prime - 2, self.prime), self.prime)
    }
}

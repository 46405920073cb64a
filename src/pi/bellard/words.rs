//! Bellard's series in 64-bit words, for denominators that doubles cannot hold and CPUs with no kernel.
//!
//! Every d is odd and below 2^54, so that a remainder of at most 2d + 2 leaves a square, doubled, below
//! d·2^58. [`Montgomery::reduce`] then gives at most d + d/64 + 1.

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{ModMul, ModPow};

use super::sum::{LIMB_BITS, Quotient, Request, Sum, TERMS};
use crate::arith::Montgomery;
use crate::arith::residue::wide;
use crate::error::Result;
use crate::fault::exposed;
use crate::seal::{Alarm, Sealed};

/// Checks that the limbs of the fraction are those of the remainders. It is above every d.
const CHECK_PRIME: u64 = (1 << 61) - 1;

type Seven<T> = [T; TERMS.len()];

/// The part of `indices` where d > 1 and e > 0.
pub fn reach(request: &Request, indices: &Range<u64>) -> Range<u64> {
    indices.start.max(1)..indices.end.min(request.m.saturating_sub(6) / 10)
}

/// For each parity of n and each term, Σ a/d modulo a prime as a numerator and a denominator.
struct Running {
    modulo: Montgomery,
    quotients: [Seven<(u64, u64)>; 2],
}

impl Running {
    fn new(prime: u64) -> Self {
        Self { modulo: Montgomery::new(prime), quotients: [[(0, 1); TERMS.len()]; 2] }
    }

    /// Adds (power − r)/d, for a power below the prime. Both parts gain the factor 2^−64, and stay below 2^62.
    fn add(&mut self, n: u64, j: usize, power: u64, r: u64, d: u64) {
        let ((numerator, denominator), modulo) = (&mut self.quotients[n as usize % 2][j], self.modulo);
        *numerator = modulo.reduce(wide(*numerator, d) + wide(power + modulo.modulus - r, *denominator));
        *denominator = modulo.reduce(wide(*denominator, d));
    }

    fn total(&self) -> u64 {
        let mut total = Quotient::zero(self.modulo.modulus);
        for (sign, quotients) in [1, -1].into_iter().zip(&self.quotients) {
            for ((weight, ..), &(numerator, denominator)) in TERMS.into_iter().zip(quotients) {
                total.add(sign * weight, numerator as i64, denominator as i64);
            }
        }
        total.value()
    }
}

/// 2^e modulo each d. The seven chains of products hide one another's latency.
fn remainders(e: u64, d: &Seven<u64>) -> Seven<u64> {
    let moduli = d.map(Montgomery::new);
    // Each carries the factor 2^64.
    let mut r = d.map(|d| d.wrapping_neg() % d);
    for bit in (0..=e.ilog2()).rev() {
        for (r, modulo) in r.iter_mut().zip(moduli) {
            *r = modulo.reduce(wide(*r, *r << (e >> bit & 1)));
        }
    }
    std::array::from_fn(|j| moduli[j].reduce(r[j].into()) % d[j])
}

/// `indices` are within [`reach`].
pub fn sum(alarm: &Alarm, request: &Request, indices: Range<u64>) -> Result<Sealed<Sum>> {
    let running = |&prime: &u64| {
        let power = 2.mod_pow(request.exponent(indices.start) as u64, prime);
        (Running::new(prime), power, prime.div_ceil(2).mod_pow(10, prime))
    };
    let mut wholes: Vec<_> = request.primes.iter().map(running).collect();
    let (mut check, scale) = (Running::new(CHECK_PRIME), 2.mod_pow(request.precision(), CHECK_PRIME));
    let mut limbs = vec![0i128; request.limbs as usize];
    for n in indices {
        let d = TERMS.map(|(_, a, b)| a * n + b);
        let mut r = remainders(request.exponent(n) as u64, &d);
        r[0] = exposed(r[0]) % d[0];
        for (j, (weight, ..)) in TERMS.into_iter().enumerate() {
            // Long division of r by d, which leaves r/d within the last limb's unit.
            let mut rest = r[j];
            for sum in &mut limbs {
                let limb = ((u128::from(rest) << LIMB_BITS) / u128::from(d[j])) as u64;
                rest = (rest << LIMB_BITS).wrapping_sub(limb.wrapping_mul(d[j]));
                *sum += i128::from(if n % 2 == 0 { weight } else { -weight }) * i128::from(limb);
            }
            check.add(n, j, r[j].mod_mul(scale, CHECK_PRIME), rest, d[j]);
            wholes.iter_mut().for_each(|(whole, power, _)| whole.add(n, j, *power, r[j], d[j]));
        }
        wholes
            .iter_mut()
            .for_each(|(whole, power, step)| *power = power.mod_mul(*step, whole.modulo.modulus));
    }
    let fraction =
        limbs.into_iter().fold(Integer::default(), |higher, sum| (higher << LIMB_BITS) + Integer::from(sum));
    let sum = Sum {
        residues: wholes.iter().map(|(whole, ..)| whole.total()).collect(),
        fraction: exposed(fraction),
    };
    sum.sealed_by(alarm, check.total(), CHECK_PRIME)
}

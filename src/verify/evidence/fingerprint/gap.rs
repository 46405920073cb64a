//! The two sides of a fingerprint, held against each other.

use malachite::base::num::arithmetic::traits::{ModMul, ModPow, Pow};
use malachite::{Integer, Natural};

use super::value::Value;
use crate::arith::residue;
use crate::arith::{Arith, Ball, Base, square_and_multiply};
use crate::error::{Error, Result};
use crate::pi::bellard::{Request, Sum};

/// Integer parts that differ by less than this are taken to do so modulo every prime by no accident.
const NEAR: u64 = 1 << 24;
/// Those of right digits differ by no more than this. By chance a residue is as small once in 10^13.
const RIGHT: u64 = 8;

/// 2^m·(π − x).
pub enum Gap {
    /// In units of the last place. It is below 1 and not negative for truncated digits.
    Near(Ball),
    /// The digits are certainly wrong. These are the residues of its integer part.
    Far(Vec<u64>),
}

/// Adds `leading`·2^`bits` to the integer, where `leading` is given modulo each prime.
pub fn with_leading(value: &Sum, leading: &[u64], bits: u64, request: &Request) -> Sum {
    let shifted = leading
        .iter()
        .zip(&request.primes)
        .map(|(&leading, &prime)| leading.mod_mul(2.mod_pow(bits, prime), prime));
    value.add(&Sum { residues: shifted.collect(), ..Sum::zero(request) }, request)
}

/// `last` is the position of the last digit of x.
pub fn between(
    arith: &Arith,
    request: &Request,
    (pi, x): (&Sum, &Sum),
    base: Base,
    last: u64,
) -> Result<Gap> {
    let at = arith.at(request.precision() + 256);
    let of_x = at
        .add(&Ball::exact(x.fraction.clone()).shifted(-(request.precision() as i64)), &Value::error(request));
    let fraction = at.sub(&pi.enclosure(request), &of_x);
    let whole = (&pi.fraction - &x.fraction) >> request.precision();
    let differences = request.primes.iter().zip(pi.residues.iter().zip(&x.residues));
    let differences: Vec<_> = differences
        .map(|(&prime, (&pi, &x))| {
            residue::of_integer(&(&whole + Integer::from(pi) - Integer::from(x)), prime)
        })
        .collect();
    let lifted: Vec<_> = differences
        .iter()
        .zip(&request.primes)
        .map(|(difference, prime)| (difference + NEAR) % prime)
        .collect();
    if lifted.iter().any(|&other| other != lifted[0] || other >= 2 * NEAR) {
        // Wrong digits scramble every residue. One that looks right beside one that does not has been struck.
        return match lifted.iter().any(|other| other.abs_diff(NEAR) <= RIGHT) {
            true => Err(Error::inconsistent("the primes of a fingerprint disagree")),
            false => Ok(Gap::Far(differences)),
        };
    }
    let gap = at.add(&fraction, &Ball::exact(Integer::from(lifted[0]) - Integer::from(NEAR) - whole));
    let scale = square_and_multiply(
        last,
        Ball::exact(1),
        |power| at.square(&power),
        |power| at.mul(&power, &Ball::exact(base.radix())),
    );
    Ok(Gap::Near(at.mul(&gap, &scale).shifted(-(request.m as i64))))
}

/// The right digits where the file ends in `tail`, and `beyond` more. The outer `None` asks for more
/// precision, and the inner one says that the difference reaches back past the tail.
pub fn right_digits(
    arith: &Arith,
    gap: &Ball,
    tail: &[u8],
    beyond: u64,
    base: Base,
) -> Option<Option<Vec<u8>>> {
    let (radix, width) = (Natural::from(base.radix()), tail.len() + beyond as usize);
    let scale = (&radix).pow(beyond);
    let found = residue::natural_value(tail, base.radix());
    let right = arith.at(4096).mul(gap, &Ball::exact(scale.clone())).floor()? + Integer::from(found * scale);
    let text = match base {
        Base::Decimal => right.to_string(),
        Base::Hexadecimal => format!("{right:x}"),
        Base::Binary => format!("{right:b}"),
    };
    Some((right >= 0 && text.len() <= width).then(|| format!("{text:0>width$}").into_bytes()))
}

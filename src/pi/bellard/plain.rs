//! Bellard's series term by term in integers: the reference for the fast ways, and the way at both ends.

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::ModPow;

use super::sum::{Quotient, Request, Sum, TERMS};

pub fn sum(request: &Request, indices: Range<u64>) -> Sum {
    let mut wholes: Vec<_> = request.primes.iter().map(|&prime| Quotient::zero(prime)).collect();
    let mut fraction = Integer::default();
    for n in indices {
        let e = request.exponent(n);
        let power = |modulus: u64| (2 % modulus).mod_pow(e.max(0) as u64, modulus) as i64;
        let powers: Vec<_> = request.primes.iter().map(|&prime| power(prime)).collect();
        for (weight, a, b) in TERMS {
            let (weight, d) = (if n % 2 == 0 { weight } else { -weight }, a * n + b);
            // A negative e leaves no integer, and all of 2^e is the remainder.
            let (r, shift) = if e < 0 { (1, e) } else { (power(d), 0) };
            for (whole, power) in wholes.iter_mut().zip(&powers).filter(|_| e >= 0) {
                whole.add(weight, power - r, d as i64);
            }
            fraction += (Integer::from(r) << (request.precision() as i64 + shift)) / Integer::from(d)
                * Integer::from(weight);
        }
    }
    Sum { residues: wholes.into_iter().map(Quotient::value).collect(), fraction }
}

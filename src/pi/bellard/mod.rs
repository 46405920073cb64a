//! 2^m·π by Bellard's series in constant memory: its integer part modulo primes, and its fraction.
//!
//! 2^m·π = Σ_n (−1)^n·2^e·Σ_j w_j/d_j(n), with e = m − 6 − 10n and the seven w_j and d_j of `TERMS`.
//! For e ≥ 0 and r ≡ 2^e modulo d, 2^e/d is the integer (2^e − r)/d plus r/d. The integers are summed
//! modulo primes above every d, and the fractions in fixed point. Ranges of n add up in any order.

mod kernel;
mod plain;
mod sum;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rayon::prelude::*;

pub use self::sum::{LIMB_BITS, Request, Sum};
use crate::arith::{Arith, Base, Kernel};
use crate::error::{Error, Result};

/// The denominators reach m + 9 and must stay below 2^49. This covers 10^14 decimal digits.
pub const MAX_BITS: u64 = 500_000_000_000_000;

/// The sum over all n.
pub fn sum(arith: &Arith, request: &Request) -> Result<Sum> {
    sum_range(arith, request, 0..request.indices())
}

pub fn sum_range(arith: &Arith, request: &Request, indices: Range<u64>) -> Result<Sum> {
    if request.m > MAX_BITS {
        return Err(Error::limit(format!("Bellard's series is limited to {MAX_BITS:e} bits")));
    }
    let task = arith.task("π by Bellard's series", indices.end - indices.start);
    let chunks = indices.start / kernel::CHUNK..indices.end.div_ceil(kernel::CHUNK);
    let chunk = |chunk: u64| {
        let part = indices.start.max(chunk * kernel::CHUNK)..indices.end.min((chunk + 1) * kernel::CHUNK);
        task.advance(part.end - part.start);
        sum_chunk(arith.kernel(), request, part)
    };
    chunks.into_par_iter().map(chunk).try_reduce(|| Sum::zero(request), |a, b| Ok(a.add(&b, request)))
}

/// By the kernel where it applies, and plainly at both ends.
fn sum_chunk(kernel: Option<Kernel>, request: &Request, indices: Range<u64>) -> Result<Sum> {
    let inner = kernel::reach(request, &indices);
    let Some(kernel) = kernel.filter(|_| !inner.is_empty()) else { return Ok(plain::sum(request, indices)) };
    let ends = plain::sum(request, indices.start..inner.start)
        .add(&plain::sum(request, inner.end..indices.end), request);
    Ok(kernel.on_doubles(kernel::Chunk { request, indices: inner })?.add(&ends, request))
}

/// The `count` digits from `position` on, in base 16 or 2, proven by the enclosure. They come from two
/// sums with different exponents throughout, so that a fault in either shows.
pub fn extract(arith: &Arith, base: Base, position: u64, count: u64) -> Result<Vec<u8>> {
    let width = u64::from(base.radix().ilog2());
    let (m, wanted) = ((position - 1).saturating_mul(width), count * width);
    let from = |early: u64| {
        let mut request = Request::new(m - early, Vec::new(), wanted + early + 48);
        for _ in 0..4 {
            if let Some(bits) = sum(arith, &request)?.leading_bits(&request, early, wanted) {
                return Ok(bits);
            }
            request.limbs += 2;
        }
        Err(Error::inconsistent("no precision settled the last digit"))
    };
    let bits = from(0)?;
    let text = || if base == Base::Binary { format!("{bits:b}") } else { format!("{bits:x}") };
    let digits = [&vec![b'0'; count as usize][..], text().as_bytes()].concat();
    let again = if m > 0 { from(1)? } else { from(0)? };
    let digits = digits[digits.len() - count as usize..].to_vec();
    if count > 0
        && crate::arith::residue::of_digits(0, &digits, base.radix())
            != Some(crate::arith::residue::of_natural(&again))
    {
        return Err(Error::inconsistent("two sums of Bellard's series give different digits"));
    }
    Ok(digits)
}

/// Whether [`extract`] costs less than computing π up to there. Fitted, and only a choice of way.
pub fn is_cheaper(base: Base, position: u64, count: u64) -> bool {
    base != Base::Decimal && base.bits(position) > 100_000 && base.bits(count) < 16_000
}

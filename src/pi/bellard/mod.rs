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

use malachite::Natural;
use rayon::prelude::*;

pub use self::sum::{Request, Sum};
use crate::arith::residue;
use crate::arith::{Arith, Base, Kernel};
use crate::error::{Error, Result};
use crate::fault::exposed;

/// The denominators reach m + 9 and must stay below 2^49. This covers 10^14 decimal digits.
pub const MAX_BITS: u64 = 500_000_000_000_000;

/// The sum over all n.
pub fn sum(arith: &Arith, request: &Request) -> Result<Sum> {
    sum_range(arith, request, 0..request.indices())
}

pub fn sum_range(arith: &Arith, request: &Request, indices: Range<u64>) -> Result<Sum> {
    ensure_within_limit(request.m)?;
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
    let (m, wanted) = ((position - 1).saturating_mul(width), count.saturating_mul(width));
    ensure_within_limit(m.saturating_add(wanted))?;
    let from = |early: u64| {
        refine(Request::new(m - early, Vec::new(), wanted + early + 32), |request| {
            Ok(sum(arith, request)?.leading_bits(request, early, wanted))
        })
    };
    let digits = exposed(text(&from(0)?, base, count as usize));
    if residue::of_digits(0, &digits, base.radix()) != Some(residue::of_natural(&from(m.min(1))?)) {
        return Err(Error::inconsistent("two sums of Bellard's series give different digits"));
    }
    Ok(digits)
}

/// The last `count` digits of a number in base 16 or 2.
pub fn text(bits: &Natural, base: Base, count: usize) -> Vec<u8> {
    let text = if base == Base::Binary { format!("{bits:b}") } else { format!("{bits:x}") };
    [&vec![b'0'; count][..], text.as_bytes()].concat().split_off(text.len())
}

/// Raises the precision until `attempt` decides.
pub fn refine<T>(mut request: Request, mut attempt: impl FnMut(&Request) -> Result<Option<T>>) -> Result<T> {
    for _ in 0..4 {
        if let Some(decided) = attempt(&request)? {
            return Ok(decided);
        }
        request.limbs += 2;
    }
    Err(Error::inconsistent("no precision settled the last digit"))
}

pub fn ensure_within_limit(m: u64) -> Result<()> {
    if m > MAX_BITS {
        return Err(Error::limit(format!(
            "that position is over the limit of {MAX_BITS:e} bits for Bellard's series"
        )));
    }
    Ok(())
}

/// Whether [`extract`] costs less than computing π up to there. Fitted, and only a choice of way.
pub fn is_cheaper(base: Base, position: u64, count: u64) -> bool {
    base != Base::Decimal && base.bits(position) > 100_000 && base.bits(count) < 8_000
}

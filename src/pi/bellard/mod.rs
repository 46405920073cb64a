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
mod words;

use std::ops::Range;

use malachite::Natural;

pub use self::sum::{Request, Sum};
use crate::arith::{Arith, Base, Kernel};
use crate::error::{Error, Result};
use crate::seal::{self, Alarm, Sealable, Sealed};
use crate::threads;

/// The denominators reach m + 9 and must stay below 2^54. This covers 3·10^15 decimal digits.
pub const MAX_BITS: u64 = 10_000_000_000_000_000;

/// Digits in base 16 or 2 from some position on, in ASCII.
#[derive(Hash)]
pub struct Extracted(pub Vec<u8>);

impl Sealable for Extracted {
    const NAME: &str = "an extraction of digits";

    fn checksum(&self) -> u64 {
        seal::hash(self)
    }
}

#[cfg(test)]
impl crate::fault::Flip for Extracted {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        self.0.flip(rng);
    }
}

/// The sum over all n.
pub fn sum(arith: &Arith, request: &Request) -> Result<Sealed<Sum>> {
    sum_range(arith, request, 0..request.indices())
}

pub fn sum_range(arith: &Arith, request: &Request, indices: Range<u64>) -> Result<Sealed<Sum>> {
    ensure_within_limit(request.m)?;
    let (task, alarm) = (arith.task("π by Bellard's series", indices.end - indices.start), arith.alarm());
    let chunks = indices.start / kernel::CHUNK..indices.end.div_ceil(kernel::CHUNK);
    let chunk = |chunk: u64| {
        let part = indices.start.max(chunk * kernel::CHUNK)..indices.end.min((chunk + 1) * kernel::CHUNK);
        task.advance(part.end - part.start);
        sum_chunk(alarm, arith.kernel(), request, part)
    };
    total(alarm, request, chunks, &chunk)
}

fn total(
    alarm: &Alarm,
    request: &Request,
    chunks: Range<u64>,
    of_chunk: &(dyn Fn(u64) -> Result<Sealed<Sum>> + Sync),
) -> Result<Sealed<Sum>> {
    match chunks.end.saturating_sub(chunks.start) {
        0 => Sum::total(alarm, &[], request),
        1 => of_chunk(chunks.start),
        _ => {
            let middle = chunks.start.midpoint(chunks.end);
            let half = |chunks| move || total(alarm, request, chunks, of_chunk);
            let (first, second) = threads::join(half(chunks.start..middle), half(middle..chunks.end));
            Sum::total(alarm, &[first?, second?], request)
        }
    }
}

/// By the kernel where it applies, and in words on either side.
fn sum_chunk(
    alarm: &Alarm,
    kernel: Option<Kernel>,
    request: &Request,
    indices: Range<u64>,
) -> Result<Sealed<Sum>> {
    let inner = kernel::reach(request, &indices);
    let Some(kernel) = kernel.filter(|_| !inner.is_empty()) else {
        return sum_in_words(alarm, request, indices);
    };
    let parts = [
        sum_in_words(alarm, request, indices.start..inner.start)?,
        sum_in_words(alarm, request, inner.end..indices.end)?,
        kernel.on_doubles(kernel::Chunk { alarm, request, indices: inner })?,
    ];
    Sum::total(alarm, &parts, request)
}

/// The few terms at either end of the series are summed plainly, twice.
fn sum_in_words(alarm: &Alarm, request: &Request, indices: Range<u64>) -> Result<Sealed<Sum>> {
    let plainly = |indices: Range<u64>| Sealed::twice(alarm, || Ok(plain::sum(request, indices.clone())));
    let inner = words::reach(request, &indices);
    if inner.is_empty() {
        return plainly(indices);
    }
    let parts = [
        plainly(indices.start..inner.start)?,
        plainly(inner.end..indices.end)?,
        words::sum(alarm, request, inner)?,
    ];
    Sum::total(alarm, &parts, request)
}

/// The `count` digits from `position` on, in base 16 or 2, proven by the enclosure. They come from two
/// sums with different exponents throughout, so that a fault in either shows.
pub fn extract(arith: &Arith, base: Base, position: u64, count: u64) -> Result<Sealed<Extracted>> {
    let width = u64::from(base.radix().ilog2());
    let (m, wanted) = ((position - 1).saturating_mul(width), count.saturating_mul(width));
    ensure_within_limit(m.saturating_add(wanted))?;
    let from = |early: u64| {
        let bits = refine(Request::new(m - early, Vec::new(), wanted + early + 32), |request| {
            sum(arith, request)?.with(|sum| sum.leading_bits(request, early, wanted))
        });
        bits.map(|bits| Extracted(text(&bits, base, count as usize)))
    };
    let checksum = from(m.min(1))?.checksum();
    Sealed::expected(arith.alarm(), from(0)?, checksum)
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
            "that position is over the limit for Bellard's series: {:.0e} decimal or {:e} hexadecimal digits",
            MAX_BITS as f64 * std::f64::consts::LOG10_2,
            MAX_BITS / 4
        )));
    }
    Ok(())
}

/// Whether [`extract`] costs less than computing π up to there. Fitted, and only a choice of way.
pub fn is_cheaper(base: Base, position: u64, count: u64) -> bool {
    base != Base::Decimal && base.bits(position) > 100_000 && base.bits(count) < 8_000
}

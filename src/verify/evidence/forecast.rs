//! What can be said at the start of a long computation.

use std::time::Instant;

use rayon::prelude::*;

use super::computation::Pending;
use super::digests::stream::Span;
use super::digests::table::{self, Pins};
use crate::arith::Base;
use crate::input::Segment;
use crate::pi::{Method, Reference};
use crate::verify::comparison::references::References;
use crate::wording::duration;

const LONG_RUN_BITS: u64 = 33_000_000;
/// A trial this long times the machine, in a thirtieth of the shortest long run.
const TRIAL_DIGITS: u64 = 300_000;

pub fn announce(pending: &Pending, references: &References) {
    let (arith, base) = (references.arith(), pending.subject.opening.base);
    let bits = base.bits(pending.subject.end());
    if bits < LONG_RUN_BITS || !arith.is_watched() {
        return;
    }
    if let Some(finding) =
        pending.segments.first().filter(|_| base == Base::Decimal).and_then(by_pinned_digests)
    {
        arith.notice(&finding);
    }
    let (started, methods) = (Instant::now(), references.methods());
    if Reference::compute(arith, methods, Base::Decimal, TRIAL_DIGITS).is_ok() {
        let work = |bits| methods.iter().map(|&method| Method::work(method, bits)).sum::<u64>() as f64;
        let seconds = started.elapsed().as_secs_f64() * work(bits) / work(Base::Decimal.bits(TRIAL_DIGITS));
        arith.notice(&format!(
            "the proof will take about {}; --method fingerprint is far quicker",
            duration(seconds)
        ));
    }
}

fn by_pinned_digests(segment: &Segment) -> Option<String> {
    let pins = Pins::built_in().ok()?;
    let first_block = (segment.first_position - 1).div_ceil(pins.block_digits);
    let start = first_block * pins.block_digits + 1;
    // The last digits may be rounded.
    let digits = segment
        .digits
        .get((start - segment.first_position) as usize..segment.digits.len().saturating_sub(64))?;
    let blocks =
        digits.par_chunks_exact(pins.block_digits as usize).zip(pins.sha256.get(first_block as usize..)?);
    let count = blocks.len() as u64;
    let span = |from: u64, to: u64| Span {
        first: start + from * pins.block_digits,
        last: start + to * pins.block_digits - 1,
    };
    match blocks.position_first(|(block, pinned)| table::digest(block) != *pinned).map(|block| block as u64) {
        Some(block) => Some(format!("positions {} differ from their pinned digest", span(block, block + 1))),
        None => (count > 0).then(|| format!("positions {} match the pinned digests", span(0, count))),
    }
}

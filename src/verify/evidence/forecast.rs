//! What can be said at the start of a long computation.

use std::time::Instant;

use rayon::prelude::*;

use super::digests::table::{self, DigestTable};
use super::held::HeldDigits;
use crate::arith::Base;
use crate::input::Segment;
use crate::pi::{Method, Reference, References};
use crate::verify::span::Span;
use crate::wording::duration;

const LONG_RUN_BITS: u64 = 33_000_000;
/// A trial this long times the machine, in a thirtieth of the shortest long run.
const TRIAL_DIGITS: u64 = 300_000;

pub fn announce(held: &HeldDigits, references: &References) {
    let (arith, base) = (references.arith(), held.facts.opening.base);
    let bits = base.bits(held.facts.end());
    if bits < LONG_RUN_BITS || !arith.is_watched() {
        return;
    }
    if let Some(finding) = held.segments.first().filter(|_| base == Base::Decimal).and_then(by_pinned_digests)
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
    let table = DigestTable::built_in().ok()?;
    let first_block = (segment.first_position - 1).div_ceil(table.block_digits);
    let start = first_block * table.block_digits + 1;
    // The last digits may be rounded.
    let digits = segment
        .digits
        .get((start - segment.first_position) as usize..segment.digits.len().saturating_sub(64))?;
    let blocks =
        digits.par_chunks_exact(table.block_digits as usize).zip(table.sha256.get(first_block as usize..)?);
    let count = blocks.len() as u64;
    let span = |from: u64, to: u64| Span {
        first: start + from * table.block_digits,
        last: start + to * table.block_digits - 1,
    };
    match blocks.position_first(|(block, pinned)| table::digest(block) != *pinned).map(|block| block as u64) {
        Some(block) => Some(format!("positions {} differ from their pinned digest", span(block, block + 1))),
        None => (count > 0).then(|| format!("positions {} match the pinned digests", span(0, count))),
    }
}

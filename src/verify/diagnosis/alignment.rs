//! Following wrong digits back into step with the reference. It explains a failure and never
//! decides a verdict.

use std::collections::HashMap;

use crate::arith::Base;
use crate::arith::rounding::common_prefix;

/// The longest damaged or inserted run, and the longest shift, that are searched for.
const LONGEST_RUN: usize = 1 << 16;
const LONGEST_SHIFT: usize = 1 << 20;
const WIDE_SEARCHES: usize = 24;
const NEARBY: usize = 96;

/// `removed` digits of the reference from `reference_index` stand as `added` digits of the input
/// from `index`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Splice {
    pub index: usize,
    pub reference_index: usize,
    pub removed: usize,
    pub added: usize,
}

/// Calls `each` for every stretch that differs, in order. Gives the index from which the input
/// could not be followed, if there is one.
pub fn align(
    found: &[u8],
    reference: &[u8],
    start: usize,
    base: Base,
    mut each: impl FnMut(Splice),
) -> Option<usize> {
    // About 56 bits, so that a match by chance in the widest search has odds below 2^−19.
    let anchor = (56.0 / f64::from(base.radix()).log2()).ceil() as usize;
    let (mut index, mut reference_index, mut wide_searches) = (0, start, 0..WIDE_SEARCHES);
    loop {
        let agreed = common_prefix(&found[index..], &reference[reference_index..]);
        (index, reference_index) = (index + agreed, reference_index + agreed);
        let (rest, right) = (&found[index..], &reference[reference_index..]);
        if rest.is_empty() {
            return None;
        }
        let rejoins = |added: usize, removed: usize| {
            let (rest, right) = (rest.get(added..).unwrap_or(&[]), right.get(removed..).unwrap_or(&[]));
            // Near the end there is less to go on, and the smallest changes alone are believed.
            let least = if added.max(removed) == 1 { anchor / 3 } else { anchor };
            rest.len() >= least && right.starts_with(&rest[..rest.len().min(anchor)])
        };
        let nearby = [(1, 1), (0, 1), (1, 0)].into_iter().chain((2..NEARBY).map(|length| (length, length)));
        let lengths = { nearby }.find(|&(added, removed)| rejoins(added, removed)).or_else(|| {
            let search = |reach: usize| search(rest, reference, reference_index, anchor, reach);
            search(NEARBY).or_else(|| wide_searches.next().and_then(|_| search(LONGEST_SHIFT)))
        });
        let Some((added, removed)) = lengths else { return Some(index) };
        each(Splice { index, reference_index, removed, added });
        (index, reference_index) = (index + added, reference_index + removed);
    }
}

/// The least `added`, with its `removed`, after which an anchor matches within `reach` of `here`.
fn search(rest: &[u8], reference: &[u8], here: usize, anchor: usize, reach: usize) -> Option<(usize, usize)> {
    let windows = rest.windows(anchor).take(reach.min(LONGEST_RUN)).enumerate();
    let offsets: HashMap<&[u8], usize> = windows.rev().map(|(offset, window)| (window, offset)).collect();
    if offsets.is_empty() {
        return None;
    }
    let from = here.saturating_sub(reach);
    let matches = reference[from..].windows(anchor).take(here - from + reach).enumerate();
    let splices = matches.filter_map(|(index, window)| {
        let (offset, index) = (*offsets.get(window)?, from + index);
        // A match behind `here` is a repeat, which counts as added until it has caught up.
        let added = offset + here.saturating_sub(index);
        let removed = index.saturating_sub(here);
        (added + removed > 0 && rest.get(added) == reference.get(here + removed)).then_some((added, removed))
    });
    splices.min().filter(|&(added, _)| added < rest.len())
}

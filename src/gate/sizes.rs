//! The sizes at which π programs break.

use std::collections::BTreeSet;

use crate::arith::Base;

const SMALLEST: u64 = 20;
const RANDOM_SIZES: usize = 12;
/// Runs tried for each of the two digits: the first of each length, and then the longest.
const LONGEST_RUNS: usize = 3;

/// Numbers of places up to `max`. `places` are the reference digits, a little beyond it.
pub fn choose(max: u64, places: &[u8], base: Base, seed: u64) -> BTreeSet<u64> {
    let mut sizes: BTreeSet<u64> = (1..=SMALLEST).chain([max]).collect();
    for radix in [2, 10] {
        let powers = std::iter::successors(Some(radix), |power: &u64| power.checked_mul(radix));
        sizes.extend(powers.flat_map(|power| power - 1..=power + 1));
    }
    let highest = b"0123456789abcdef"[base.radix() as usize - 1];
    for (first, last) in [highest, b'0'].into_iter().flat_map(|digit| hard_runs(places, digit, max)) {
        sizes.extend([
            first.saturating_sub(2),
            first - 1,
            first,
            first.midpoint(last),
            last - 1,
            last,
            last + 1,
        ]);
    }
    let mut rng = fastrand::Rng::with_seed(seed);
    sizes.extend((0..RANDOM_SIZES).map(|_| rng.u64(1..=max.max(1))));
    sizes.retain(|size| (1..=max).contains(size));
    sizes
}

/// The first and last positions of runs of `digit` that a carry or a borrow has to cross.
fn hard_runs(places: &[u8], digit: u8, max: u64) -> Vec<(u64, u64)> {
    let (mut records, mut longest, mut next) = (Vec::<(u64, u64)>::new(), Vec::new(), 1);
    let length = |&(first, last): &(u64, u64)| last + 1 - first;
    for run in places.chunk_by(|a, b| a == b) {
        let span = (next, next + run.len() as u64 - 1);
        next = span.1 + 1;
        if run[0] != digit || run.len() < 2 || span.0 > max + 1 {
            continue;
        }
        if records.last().is_none_or(|record| length(record) < length(&span)) {
            records.push(span);
        }
        longest.insert(longest.partition_point(|other| length(other) >= length(&span)), span);
        longest.truncate(LONGEST_RUNS);
    }
    [records, longest].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_surround_powers_and_the_runs_that_the_digits_have() {
        let mut places = b"12".repeat(600);
        places[300..306].fill(b'9');
        places[700..703].fill(b'0');
        let sizes = choose(1100, &places, Base::Decimal, 0);
        for size in [1, 2, 99, 100, 101, 1023, 1025, 1100, 299, 300, 301, 303, 306, 307, 700, 702, 704] {
            assert!(sizes.contains(&size), "{size}");
        }
        assert_eq!(sizes.last(), Some(&1100));
        assert_eq!(sizes, choose(1100, &places, Base::Decimal, 0));
        assert_ne!(sizes, choose(1100, &places, Base::Decimal, 1));
    }
}

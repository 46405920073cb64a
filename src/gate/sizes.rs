//! The sizes at which π programs break.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::arith::Base;
use crate::value::Format;

const SMALLEST: u64 = 20;
const RANDOM_SIZES: usize = 12;
/// Runs tried for each of the two digits: the first of each length, and then the longest.
const LONGEST_RUNS: usize = 3;
/// How many digits programs print from a position.
const WINDOWS: [u64; 6] = [6, 8, 10, 12, 14, 16];
const LEADING_ZEROS: usize = 5;
/// The ends of this many limbs are tried, of 32 bits and of 64.
const LIMBS: u64 = 32;

/// Numbers of places in a range. `places` are the reference digits, a little beyond it.
pub fn choose(range: RangeInclusive<u64>, places: &[u8], base: Base, seed: u64) -> BTreeSet<u64> {
    let (min, max) = (1.max(*range.start()), *range.end());
    let mut sizes: BTreeSet<u64> = (min..min + SMALLEST).chain([max]).collect();
    for radix in [2, 10] {
        let powers = std::iter::successors(Some(radix), |power: &u64| power.checked_mul(radix));
        sizes.extend(powers.flat_map(|power| power - 1..=power + 1));
    }
    for (first, last) in carry_runs(places, base, max) {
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
    sizes.extend((0..RANDOM_SIZES).map(|_| rng.u64(min..=max)));
    sizes.retain(|size| (min..=max).contains(size));
    sizes
}

/// Also the positions where the digits open with a zero, and those whose digits end just before a run.
pub fn positions(range: RangeInclusive<u64>, places: &[u8], base: Base, seed: u64) -> BTreeSet<u64> {
    let zeros = range.clone().filter(|&position| places[position as usize - 1] == b'0').take(LEADING_ZEROS);
    let before_runs = carry_runs(places, base, *range.end())
        .flat_map(|(first, _)| WINDOWS.map(|window| first.saturating_sub(window)))
        .filter(|position| range.contains(position));
    choose(range.clone(), places, base, seed).into_iter().chain(zeros).chain(before_runs).collect()
}

/// Precisions in bits. `places` are the reference's bits after the point.
pub fn precisions(range: RangeInclusive<u64>, places: &[u8], seed: u64) -> BTreeSet<u64> {
    // With two bits before them, the reference's runs stand at their precisions.
    let significant = [b"11", places].concat();
    let formats = Format::ALL.map(|format| format.bits);
    let limbs = (1..=LIMBS).flat_map(|limbs| [32 * limbs, 64 * limbs]).flat_map(|bits| bits - 1..=bits + 1);
    let mut sizes = choose(range.clone(), &significant, Base::Binary, seed);
    sizes.extend(formats.into_iter().chain(limbs).filter(|bits| range.contains(bits)));
    sizes
}

fn carry_runs(places: &[u8], base: Base, max: u64) -> impl Iterator<Item = (u64, u64)> {
    let highest = b"0123456789abcdef"[base.radix() as usize - 1];
    [highest, b'0'].into_iter().flat_map(move |digit| hard_runs(places, digit, max))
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
        let sizes = choose(0..=1100, &places, Base::Decimal, 0);
        for size in [1, 2, 99, 100, 101, 1023, 1025, 1100, 299, 300, 301, 303, 306, 307, 700, 702, 704] {
            assert!(sizes.contains(&size), "{size}");
        }
        assert_eq!(sizes.last(), Some(&1100));
        let positions = positions(50..=1100, &places, Base::Decimal, 0);
        assert!(positions.first() == Some(&50) && [293, 701, 703].iter().all(|at| positions.contains(at)));
        assert_eq!(sizes, choose(0..=1100, &places, Base::Decimal, 0));
        assert_ne!(sizes, choose(0..=1100, &places, Base::Decimal, 1));
    }

    #[test]
    fn precisions_end_just_before_a_run_of_equal_bits() {
        let mut places = b"01".repeat(600);
        places[300..320].fill(b'0');
        let sizes = precisions(2..=1100, &places, 0);
        // The run opens at the 303rd significant bit: hard for a directed mode at 302, and for nearest at 301.
        for bits in [2, 24, 53, 113, 191, 192, 193, 301, 302, 1100] {
            assert!(sizes.contains(&bits), "{bits}");
        }
        assert_eq!((sizes.first(), sizes.last()), (Some(&2), Some(&1100)));
    }
}

//! Binary splitting: the order in which a series is summed, and how threads share it.

use std::ops::Range;

use crate::threads;

/// A series whose partial sums over adjacent ranges of terms can be merged.
pub trait Series: Sync {
    type Sum: Send;

    /// About how many times longer an exact sum is than the bits that its terms yield.
    const GROWTH: u64 = 2;

    /// Ranges up to this long are summed term by term.
    fn leaf_terms(&self) -> u64;
    fn leaf(&self, terms: Range<u64>) -> Self::Sum;
    /// Where a longer range divides.
    fn middle(&self, terms: &Range<u64>) -> u64;
    fn merge(&self, left: Self::Sum, right: Self::Sum, terms: &Range<u64>) -> Self::Sum;
}

/// The sum over `terms`, which together yield about `bits` bits.
pub fn sum<S: Series>(series: &S, terms: Range<u64>, bits: i64) -> S::Sum {
    /// A task for less than this many bits costs more than it gains.
    const SMALLEST_FORK: u64 = 1 << 14;
    /// In a sum of more bits, the halves of the largest ranges run in turn, so that their transforms
    /// are not in memory together. Their products use the threads instead.
    const ALWAYS_FORK: u64 = 1 << 26;
    let (count, bits) = (terms.end - terms.start, bits as u64);
    let bits_per_term = (bits / count.max(1)).max(1);
    let largest_fork = if bits < ALWAYS_FORK { ALWAYS_FORK / 2 } else { 2 * bits / (5 * S::GROWTH) };
    descend(series, terms, &(SMALLEST_FORK / bits_per_term..largest_fork / bits_per_term))
}

fn descend<S: Series>(series: &S, terms: Range<u64>, forked: &Range<u64>) -> S::Sum {
    let count = terms.end - terms.start;
    if count <= series.leaf_terms() {
        return series.leaf(terms);
    }
    let middle = series.middle(&terms);
    // Later terms keep fewer bits, so theirs is the smaller sum to hold meanwhile.
    let (right, left) = threads::join_if(
        forked.contains(&count),
        || descend(series, middle..terms.end, forked),
        || descend(series, terms.start..middle, forked),
    );
    series.merge(left, right, &terms)
}

/// The largest power of two below the length of the range, which must exceed 1.
pub fn power_of_two_part(terms: &Range<u64>) -> u64 {
    1 << (terms.end - terms.start - 1).ilog2()
}

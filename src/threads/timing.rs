//! How a job would spread over any number of cores. With the feature `fork-times`, the branches of each fork run in
//! turn and are timed.

use std::cell::Cell;
use std::time::{Duration, Instant};

pub(super) const IS_ON: bool = cfg!(feature = "fork-times");

/// Touched before the job, and then idle in the allocator: one large block, and many that come from its heap. The
/// first touch of a page can stall a virtual machine for milliseconds, which would count as one long branch.
const WARM_BYTES: usize = 4 << 30;
const WARM_HEAP_BLOCKS: usize = 1 << 14;
const HEAP_BLOCK_BYTES: usize = 1 << 15;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Times {
    work: Duration,
    /// The longest chain of dependent work.
    span: Duration,
    /// At most this much of that chain has nothing beside it.
    serial: Duration,
}

thread_local! {
    /// The sums over the forks that the running branch has finished, and their time with that of the timing.
    static FORKS: Cell<(Times, Duration)> = Cell::default();
}

impl Times {
    /// Once the second longest branch has ended, the longest runs alone.
    fn of_fork(mut branches: Vec<Self>) -> Self {
        branches.sort_by_key(|branch| branch.span);
        let work = branches.iter().map(|branch| branch.work).sum();
        let longest = branches.pop().unwrap_or_default();
        let lead = longest.span - branches.pop().unwrap_or_default().span;
        Self { work, span: longest.span, serial: longest.serial.min(lead) }
    }

    fn then(self, next: Self) -> Self {
        Self { work: self.work + next.work, span: self.span + next.span, serial: self.serial + next.serial }
    }
}

/// A benchmark build ends each job with a line on standard error: its work, span and serial time, in seconds.
pub(super) fn reported<R>(job: impl FnOnce() -> R) -> R {
    if !IS_ON {
        return job();
    }
    drop(std::hint::black_box((vec![1u8; WARM_BYTES], vec![vec![1u8; HEAP_BLOCK_BYTES]; WARM_HEAP_BLOCKS])));
    let (result, Times { work, span, serial }) = measure(job);
    eprintln!("forks: {} {} {}", work.as_secs_f64(), span.as_secs_f64(), serial.as_secs_f64());
    result
}

fn measure<R>(branch: impl FnOnce() -> R) -> (R, Times) {
    let (outer, start) = (FORKS.take(), Instant::now());
    let result = branch();
    let (elapsed, (forks, in_forks)) = (start.elapsed(), FORKS.replace(outer));
    let own = elapsed.saturating_sub(in_forks);
    (result, forks.then(Times { work: own, span: own, serial: own }))
}

pub(super) fn join<A, B>(a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
    let start = Instant::now();
    let ((a, first), (b, second)) = (measure(a), measure(b));
    record(vec![first, second], start);
    (a, b)
}

pub(super) fn map<T, R>(items: impl Iterator<Item = T>, mut work: impl FnMut(T) -> R) -> Vec<R> {
    let start = Instant::now();
    let (results, branches) = items.map(|item| measure(|| work(item))).unzip();
    record(branches, start);
    results
}

fn record(branches: Vec<Times>, start: Instant) {
    let (forks, in_forks) = FORKS.get();
    FORKS.set((forks.then(Times::of_fork(branches)), in_forks + start.elapsed()));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn times(seconds: [u64; 3]) -> Times {
        let [work, span, serial] = seconds.map(Duration::from_secs);
        Times { work, span, serial }
    }

    #[test]
    fn a_fork_is_serial_only_while_one_branch_outlasts_the_others() {
        for (branches, fork) in [
            (vec![[5, 5, 5], [5, 5, 5]], [10, 5, 0]),
            (vec![[1, 1, 1], [9, 9, 9], [2, 2, 2]], [12, 9, 7]),
            (vec![[90, 9, 3], [2, 2, 2]], [92, 9, 3]),
            (vec![[8, 4, 2]], [8, 4, 2]),
        ] {
            assert_eq!(Times::of_fork(branches.into_iter().map(times).collect()), times(fork));
        }
    }
}

//! Work shared among threads. It is passed by reference, so that all kernels share one compiled scheduler.

use rayon::prelude::*;

/// The results of `work(index, chunk)` for each chunk of `length` items.
pub fn each_chunk<T: Send, R: Send>(
    items: &mut [T],
    length: usize,
    work: &(dyn Fn(usize, &mut [T]) -> R + Sync),
) -> Vec<R> {
    items.par_chunks_mut(length).enumerate().map(|(index, chunk)| work(index, chunk)).collect()
}

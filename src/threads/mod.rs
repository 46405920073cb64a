//! Work shared among threads. π and β2 fork only here, so that a benchmark build can [time](timing) its forks.
//!
//! Work is passed by reference, so that all callers share one compiled scheduler.

mod pool;
mod timing;

use rayon::prelude::*;

pub use self::pool::run;

/// A pass over so many words is worth a task.
pub const CHUNK_WORDS: usize = 1 << 15;

pub fn join<A: Send, B: Send>(a: impl FnOnce() -> A + Send, b: impl FnOnce() -> B + Send) -> (A, B) {
    if timing::IS_ON { timing::join(a, b) } else { rayon::join(a, b) }
}

pub fn join_if<A: Send, B: Send>(
    is_worthwhile: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_worthwhile { join(a, b) } else { (a(), b()) }
}

/// The results of `work(index)` for each index below `count`.
pub fn map<R: Send>(count: usize, work: &(dyn Fn(usize) -> R + Sync)) -> Vec<R> {
    if timing::IS_ON { timing::map(0..count, work) } else { (0..count).into_par_iter().map(work).collect() }
}

/// The results of `work(chunk)` for each chunk of `length` items.
pub fn map_chunks<T: Sync, R: Send>(items: &[T], length: usize, work: &(dyn Fn(&[T]) -> R + Sync)) -> Vec<R> {
    map(items.len().div_ceil(length), &|index| {
        work(&items[index * length..items.len().min((index + 1) * length)])
    })
}

/// The results of `work(index, chunk)` for each chunk of `length` items.
pub fn each_chunk<T: Send, R: Send>(
    items: &mut [T],
    length: usize,
    work: &(dyn Fn(usize, &mut [T]) -> R + Sync),
) -> Vec<R> {
    if timing::IS_ON {
        return timing::map(items.chunks_mut(length).enumerate(), |(index, chunk)| work(index, chunk));
    }
    items.par_chunks_mut(length).enumerate().map(|(index, chunk)| work(index, chunk)).collect()
}

pub fn filled<T: Copy + Send>(filler: T, length: usize) -> Vec<T> {
    if length <= CHUNK_WORDS {
        return vec![filler; length];
    }
    let mut items = Vec::with_capacity(length);
    if timing::IS_ON {
        timing::map((0..length).step_by(CHUNK_WORDS), |start| {
            items.resize(length.min(start + CHUNK_WORDS), filler)
        });
    } else {
        items.par_extend(rayon::iter::repeat_n(filler, length).with_min_len(CHUNK_WORDS));
    }
    items
}

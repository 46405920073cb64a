//! Large blocks of memory on Linux, in huge pages that pass from one block to the next.
//!
//! Clearing fresh pages costs a third of a large product, and a heap that keeps them in place wastes a
//! fifth of its peak on gaps. So idle pages are moved to where a block needs them, and new ones are asked
//! for only at a new peak.

#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut, Range};
use std::ptr::{null_mut, with_exposed_provenance_mut as pointer};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub const PAGE_BYTES: usize = 2 << 20;

/// Runs of mapped pages that nothing uses, in order. The list is too short ever to be a large block itself.
static IDLE: Mutex<Vec<Range<usize>>> = Mutex::new(Vec::new());

fn idle() -> MutexGuard<'static, Vec<Range<usize>>> {
    IDLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives the idle pages back to the system, unless their list is in use: a heap that runs out calls this,
/// perhaps while that list grows.
pub fn release() {
    let runs = IDLE.try_lock().map(|mut idle| std::mem::take(&mut *idle)).unwrap_or_default();
    // SAFETY: nothing uses them, and they have left the list.
    runs.into_iter().for_each(|run| unsafe { unmap(run) });
}

/// The sole owner of some whole pages.
pub struct Pages(Range<usize>);

impl Pages {
    /// With arbitrary contents. `None` if the system has no room.
    pub fn new(bytes: usize) -> Option<Self> {
        Self::with_stale_bytes(bytes).map(|(pages, _)| pages)
    }

    #[cfg(feature = "cli")]
    pub fn zeroed(bytes: usize) -> Option<Self> {
        let (mut pages, stale) = Self::with_stale_bytes(bytes)?;
        pages[..stale.min(bytes)].fill(0);
        Some(pages)
    }

    /// Also gives how many of the first bytes have been used before. The rest are zeros.
    fn with_stale_bytes(bytes: usize) -> Option<(Self, usize)> {
        let length = bytes.checked_next_multiple_of(PAGE_BYTES)?;
        let mut runs = take_idle(length);
        if runs.len() == 1 && runs[0].0.len() == length {
            return Some((runs.pop()?, length));
        }
        let stale = runs.iter().map(|run| run.0.len()).sum();
        Self::gathered(runs, length).map(|pages| (pages, stale)).or_else(|| {
            // Under a cap on address space, the idle pages and their new place may not fit together.
            release();
            Some((Self::gathered(Vec::new(), length)?, 0))
        })
    }

    /// The pages of `runs`, in order, and then fresh ones up to `length` bytes.
    fn gathered(runs: Vec<Self>, length: usize) -> Option<Self> {
        let block = map(length)?;
        let mut places = block.clone().step_by(PAGE_BYTES);
        for mut run in runs {
            // A page at a time, because a run may itself be gathered, and the system moves only one mapping.
            for (page, place) in run.0.clone().step_by(PAGE_BYTES).zip(&mut places) {
                let flags = libc::MREMAP_MAYMOVE | libc::MREMAP_FIXED;
                // SAFETY: both pages are ours, and the old one leaves its run before that is used again.
                let moved = unsafe {
                    libc::mremap(pointer(page), PAGE_BYTES, PAGE_BYTES, flags, pointer::<u8>(place))
                };
                if moved == libc::MAP_FAILED {
                    // The place may be unmapped by now, and so be another thread's.
                    // SAFETY: the rest of the block is ours, and is not used again.
                    unsafe {
                        unmap(block.start..place);
                        unmap(place + PAGE_BYTES..block.end);
                    }
                    return None;
                }
                run.0.start += PAGE_BYTES;
            }
        }
        Some(Self(block))
    }

    /// With the same contents, as far as they go. A list that grows may never fill its new pages, so they
    /// are fresh ones, which cost nothing until then. A benchmark build takes those that it touched beforehand.
    #[cfg(feature = "cli")]
    pub fn resized(mut self, bytes: usize) -> Option<Self> {
        let length = bytes.checked_next_multiple_of(PAGE_BYTES)?;
        if length > self.len() {
            let touched = take_idle(if cfg!(feature = "fork-times") { length - self.len() } else { 0 });
            return Self::gathered([self].into_iter().chain(touched).collect(), length);
        }
        let end = self.0.start + length;
        drop(Self(end..std::mem::replace(&mut self.0.end, end)));
        Some(self)
    }

    /// Gives back the last pages if they were never touched: taken again, they would raise the peak.
    #[cfg(feature = "cli")]
    pub fn shed_untouched(&mut self) {
        while !self.0.is_empty() {
            let (last, mut state) = (self.0.end - PAGE_BYTES, 1);
            // SAFETY: the answer for one byte is one byte, and the page leaves `self` if it is unmapped.
            unsafe {
                if libc::mincore(pointer(last), 1, &mut state) != 0 || state & 1 == 1 {
                    return;
                }
                unmap(last..std::mem::replace(&mut self.0.end, last));
            }
        }
    }

    #[cfg(feature = "cli")]
    pub fn into_raw(self) -> *mut u8 {
        pointer(std::mem::ManuallyDrop::new(self).0.start)
    }

    /// # Safety
    ///
    /// `start` came from [`Pages::into_raw`] on pages made for `bytes`, and is not used again.
    #[cfg(feature = "cli")]
    pub unsafe fn from_raw(start: *mut u8, bytes: usize) -> Self {
        Self(start.expose_provenance()..start.addr() + bytes.next_multiple_of(PAGE_BYTES))
    }
}

/// The start of the shortest idle run that holds `length` bytes, or else the shortest runs up to that length.
fn take_idle(mut length: usize) -> Vec<Pages> {
    let (mut idle, mut taken) = (idle(), Vec::new());
    let best = |idle: &[Range<usize>], length| {
        (0..idle.len()).min_by_key(|&index| (idle[index].len() < length, idle[index].len()))
    };
    while let Some(index) = best(&idle, length).filter(|_| length > 0) {
        let run = &mut idle[index];
        let end = run.end.min(run.start + length);
        length -= end - run.start;
        taken.push(Pages(std::mem::replace(&mut run.start, end)..end));
        idle.retain(|run| !run.is_empty());
    }
    taken
}

fn map(length: usize) -> Option<Range<usize>> {
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    let roomy = length.checked_add(PAGE_BYTES)?;
    // SAFETY: a new anonymous mapping touches no other. Its unaligned ends are never used.
    unsafe {
        let first = Some(libc::mmap(null_mut(), roomy, access, kind, -1, 0))
            .filter(|&first| first != libc::MAP_FAILED)?;
        let start = first.expose_provenance().next_multiple_of(PAGE_BYTES);
        unmap(first.addr()..start);
        unmap(start + length..first.addr() + roomy);
        // Without huge pages a block is only slower.
        libc::madvise(pointer(start), length, libc::MADV_HUGEPAGE);
        Some(start..start + length)
    }
}

/// # Safety
///
/// The run came from [`map`], and is not used again.
unsafe fn unmap(run: Range<usize>) {
    if !run.is_empty() {
        // SAFETY: as the caller promises.
        unsafe { libc::munmap(pointer(run.start), run.len()) };
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        if self.0.is_empty() {
            return;
        }
        let mut idle = idle();
        let index = idle.partition_point(|run| run.start < self.0.start);
        idle.insert(index, self.0.clone());
        idle.dedup_by(|later, earlier| {
            let is_adjacent = earlier.end == later.start;
            if is_adjacent {
                earlier.end = later.end;
            }
            is_adjacent
        });
    }
}

impl Deref for Pages {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: the pages are mapped and ours, and the system has given every byte a value.
        unsafe { std::slice::from_raw_parts(pointer(self.0.start), self.0.len()) }
    }
}

impl DerefMut for Pages {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as above.
        unsafe { std::slice::from_raw_parts_mut(pointer(self.0.start), self.0.len()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_never_share_a_page_and_zeroed_ones_hold_zeros() {
        let mut rng = fastrand::Rng::with_seed(24);
        let mut held: Vec<(Pages, u8)> = Vec::new();
        let is_all = |bytes: &[u8], mark: u8| bytes.iter().step_by(4093).all(|&byte| byte == mark);
        for mark in 1..=200 {
            let bytes = rng.usize(1..6 * PAGE_BYTES);
            let mut pages = Pages::zeroed(bytes).unwrap();
            assert!(pages.len() >= bytes && is_all(&pages[..bytes], 0));
            pages.fill(mark);
            let resized = rng.usize(1..2 * bytes);
            pages = pages.resized(resized).unwrap();
            assert!(pages.len() >= resized && is_all(&pages[..resized.min(bytes)], mark));
            pages.shed_untouched();
            assert!(!pages.is_empty() && pages.len() < bytes + PAGE_BYTES);
            pages.fill(mark);
            held.push((pages, mark));
            assert!(held.iter().all(|(pages, mark)| is_all(pages, *mark)));
            held.retain(|_| rng.u32(..5) > 0);
            if mark % 50 == 0 {
                release();
            }
        }
    }

    #[test]
    fn more_than_the_system_has_is_refused() {
        assert!(Pages::new(1 << 60).is_none() && Pages::new(usize::MAX).is_none());
    }
}

//! Transform buffers, reused and on huge pages: fresh pages cost a fifth of a large product.

use std::alloc::{Layout, handle_alloc_error};
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

use memmap2::MmapMut;

use super::lanes::Block;

/// Buffers up to this size are kept by their thread, where they may still be in cache.
const SMALL_BYTES: usize = 2 << 20;
const PEAK_BYTES: usize = 64 << 20;
/// Buffers over this size go back to the system at once, as memory is short when they are needed.
const HUGE_BYTES: usize = 1 << 30;

thread_local! {
    static SMALL: RefCell<Vec<MmapMut>> = const { RefCell::new(Vec::new()) };
}
static LARGE: Mutex<Vec<MmapMut>> = Mutex::new(Vec::new());

fn large() -> MutexGuard<'static, Vec<MmapMut>> {
    LARGE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives the idle large buffers back to the system.
pub fn release() {
    large().clear();
}

/// Blocks with arbitrary contents.
pub struct Scratch {
    map: Option<MmapMut>,
    bytes: usize,
}

impl Scratch {
    pub fn new(blocks: usize) -> Self {
        let bytes = blocks * size_of::<Block>();
        let reused = if bytes <= SMALL_BYTES { SMALL.with_borrow_mut(Vec::pop) } else { take_large(bytes) };
        Self { map: Some(reused.unwrap_or_else(|| map(bytes))), bytes }
    }

    /// Drops a buffer just before its owner allocates as much again. One large enough to set the
    /// peak of memory goes back to the system, and so makes the next product free all smaller ones.
    pub fn make_room(mut self) {
        if self.bytes >= PEAK_BYTES {
            self.map = None;
        }
    }
}

/// The smallest idle buffer that fits. If none does, all are outgrown. Those that set the peak of memory
/// go back once the products are far smaller, because other numbers are then piling up.
fn take_large(bytes: usize) -> Option<MmapMut> {
    let mut idle = large();
    idle.retain(|map| map.len() <= PEAK_BYTES.max(16 * bytes));
    let best =
        (0..idle.len()).filter(|&index| idle[index].len() >= bytes).min_by_key(|&index| idle[index].len());
    if best.is_none() {
        idle.clear();
    }
    best.map(|index| idle.swap_remove(index))
}

/// Pages that are never touched cost nothing, so there is room to grow.
fn map(bytes: usize) -> MmapMut {
    let length = if bytes > HUGE_BYTES {
        bytes.next_multiple_of(SMALL_BYTES)
    } else {
        bytes.next_power_of_two().max(SMALL_BYTES)
    };
    // The program's allocator gives back its idle pages when it is asked for a block that sets the peak.
    if bytes >= PEAK_BYTES {
        std::hint::black_box(Vec::<u8>::with_capacity(bytes));
    }
    // Under a cap on address space, pages that are never touched do count.
    let exactly = |_| {
        release();
        MmapMut::map_anon(bytes.next_multiple_of(SMALL_BYTES))
    };
    let map = MmapMut::map_anon(length).or_else(exactly).unwrap_or_else(|_| {
        // The program's allocator may have a better way to fail than an abort.
        std::hint::black_box(Vec::<u8>::with_capacity(length));
        handle_alloc_error(Layout::array::<u8>(length).unwrap_or(Layout::new::<Block>()))
    });
    // Clearing a huge page would cost a small job more than all its work. Without them a large
    // buffer is only slower.
    #[cfg(target_os = "linux")]
    if length > SMALL_BYTES {
        let _ = map.advise(memmap2::Advice::HugePage);
    }
    map
}

impl Drop for Scratch {
    fn drop(&mut self) {
        match self.map.take() {
            Some(map) if map.len() <= SMALL_BYTES => SMALL.with_borrow_mut(|idle| idle.push(map)),
            Some(map) if map.len() <= HUGE_BYTES => large().push(map),
            _ => {}
        }
    }
}

impl Deref for Scratch {
    type Target = [Block];

    fn deref(&self) -> &[Block] {
        self.map.as_ref().map_or(&[], |map| bytemuck::cast_slice(&map[..self.bytes]))
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut [Block] {
        let bytes = self.bytes;
        self.map.as_mut().map_or(&mut [], |map| bytemuck::cast_slice_mut(&mut map[..bytes]))
    }
}

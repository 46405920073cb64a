//! The command's allocator: fast where memory is free, exact where it is capped, and never an abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::NonNull;
use std::sync::OnceLock;

use mimalloc::MiMalloc;

#[cfg(target_os = "linux")]
use crate::pages::{self, PAGE_BYTES, Pages};

/// The system allocator maps and unmaps every large number afresh, in small pages, so mimalloc is
/// faster. But it reserves address space by the gibibyte, which `ulimit -v` and `-d` count as used.
/// On Linux the largest blocks come from neither, but from the pages that transforms use too.
pub struct Allocator;

fn is_capped() -> bool {
    static IS_CAPPED: OnceLock<bool> = OnceLock::new();
    *IS_CAPPED.get_or_init(prepare_for_cap)
}

fn chosen() -> &'static dyn GlobalAlloc {
    if is_capped() { &System } else { &MiMalloc }
}

/// Whether the process has a cap on its memory. This must not allocate.
#[cfg(unix)]
fn prepare_for_cap() -> bool {
    use rustix::process::{Resource, getrlimit};
    let is_capped =
        [Resource::As, Resource::Data].into_iter().any(|resource| getrlimit(resource).current.is_some());
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if is_capped {
        // glibc would reserve 64 MiB for each thread's arena, and keep freed blocks of up to 32 MiB.
        for (option, value) in [(libc::M_ARENA_MAX, 1), (libc::M_MMAP_THRESHOLD, 1 << 20)] {
            // SAFETY: `mallopt` takes any values.
            unsafe { libc::mallopt(option, value) };
        }
    }
    is_capped
}

#[cfg(not(unix))]
fn prepare_for_cap() -> bool {
    false
}

/// From half a page, the rounding wastes no more than a list's doubling does.
#[cfg(target_os = "linux")]
fn is_paged(bytes: usize, layout: Layout) -> bool {
    bytes >= PAGE_BYTES / 2 && layout.align() <= PAGE_BYTES && !is_capped()
}

/// Jobs are refused before they start if they cannot fit. This is for what those estimates miss.
fn out_of_memory() -> ! {
    let _ = std::io::Write::write_all(&mut std::io::stderr(), b"machin-verify: no verdict: out of memory\n");
    std::process::exit(2);
}

fn or_exit(allocate: impl Fn() -> *mut u8) -> *mut u8 {
    let again = || {
        #[cfg(target_os = "linux")]
        pages::release();
        NonNull::new(allocate())
    };
    NonNull::new(allocate()).or_else(again).unwrap_or_else(|| out_of_memory()).as_ptr()
}

// SAFETY: a block's size and alignment decide its source, for its whole life. `Pages` are aligned to their
// own size, and every other call goes to one allocator, which is chosen once, with its arguments unchanged.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        #[cfg(target_os = "linux")]
        if is_paged(layout.size(), layout) {
            return Pages::new(layout.size()).unwrap_or_else(|| out_of_memory()).into_raw();
        }
        // SAFETY: the caller's contract is passed on.
        or_exit(|| unsafe { chosen().alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        #[cfg(target_os = "linux")]
        if is_paged(layout.size(), layout) {
            return Pages::zeroed(layout.size()).unwrap_or_else(|| out_of_memory()).into_raw();
        }
        // SAFETY: as above.
        or_exit(|| unsafe { chosen().alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        #[cfg(target_os = "linux")]
        if is_paged(size.min(layout.size()), layout) {
            // SAFETY: the block was made for its old size, and the caller takes the new one in its place.
            let pages = unsafe { Pages::from_raw(pointer, layout.size()) };
            return pages.resized(size).unwrap_or_else(|| out_of_memory()).into_raw();
        } else if is_paged(size.max(layout.size()), layout) {
            // SAFETY: the caller gives a block of this layout, and a size that makes a layout with it.
            return unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                moved.copy_from_nonoverlapping(pointer, size.min(layout.size()));
                self.dealloc(pointer, layout);
                moved
            };
        }
        // SAFETY: as for `alloc`.
        or_exit(|| unsafe { chosen().realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        #[cfg(target_os = "linux")]
        if is_paged(layout.size(), layout) {
            // SAFETY: the block was made for this size, and its owner is done with it.
            return unsafe { Pages::from_raw(pointer, layout.size()) }.shed_untouched();
        }
        // SAFETY: as for `alloc`.
        unsafe { chosen().dealloc(pointer, layout) }
    }
}

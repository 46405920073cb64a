//! The command's allocator: fast where memory is free, exact where it is capped, and never an abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;

use mimalloc::MiMalloc;

/// The system allocator maps and unmaps every large number afresh, in small pages, so mimalloc is
/// faster. But it reserves address space by the gibibyte, which `ulimit -v` and `-d` count as used.
pub struct Allocator;

fn chosen() -> &'static dyn GlobalAlloc {
    static IS_CAPPED: OnceLock<bool> = OnceLock::new();
    if *IS_CAPPED.get_or_init(prepare_for_cap) { &System } else { &MiMalloc }
}

/// Whether the process has a cap on its memory. This must not allocate.
#[cfg(unix)]
fn prepare_for_cap() -> bool {
    use rustix::process::{Resource, getrlimit};
    let is_capped =
        [Resource::As, Resource::Data].into_iter().any(|resource| getrlimit(resource).current.is_some());
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if is_capped {
        // SAFETY: `mallopt` takes any values. glibc would reserve 64 MiB for each thread's arena.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
    is_capped
}

#[cfg(not(unix))]
fn prepare_for_cap() -> bool {
    false
}

/// Jobs are refused before they start if they cannot fit. This is for what those estimates miss.
fn or_exit(pointer: *mut u8) -> *mut u8 {
    if pointer.is_null() {
        let _ =
            std::io::Write::write_all(&mut std::io::stderr(), b"machin-verify: no verdict: out of memory\n");
        std::process::exit(2);
    }
    pointer
}

// SAFETY: every call goes to one allocator, which is chosen once, with its arguments unchanged.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's contract is passed on.
        or_exit(unsafe { chosen().alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        or_exit(unsafe { chosen().alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        or_exit(unsafe { chosen().realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { chosen().dealloc(pointer, layout) }
    }
}

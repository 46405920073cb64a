//! The command's allocator: fast where memory is free, exact where it is capped, and never an abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;

use mimalloc::MiMalloc;

/// The system allocator maps and unmaps every large number afresh, in small pages, so mimalloc is
/// faster. But it reserves address space by the gibibyte, which `ulimit -v` and `-d` count as used.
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
        // SAFETY: `mallopt` takes any values. glibc would reserve 64 MiB for each thread's arena.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
    }
    is_capped
}

#[cfg(not(unix))]
fn prepare_for_cap() -> bool {
    false
}

/// mimalloc keeps freed pages for a second, which would add a fifth to the peak of a large job. Fresh
/// pages are slow, so it gives them back only when a large block would raise the peak.
#[cfg(target_os = "linux")]
fn make_room(bytes: usize) {
    use std::sync::atomic::{AtomicUsize, Ordering};
    const LARGE_BYTES: usize = 16 << 20;
    static PEAK: AtomicUsize = AtomicUsize::new(0);
    let needed = || resident_bytes().map_or(0, |resident| resident.saturating_add(bytes));
    if bytes >= LARGE_BYTES && !is_capped() && needed() > PEAK.load(Ordering::Relaxed) {
        // SAFETY: `mi_collect` may be called at any time, and frees nothing that is in use.
        unsafe { libmimalloc_sys::mi_collect(true) };
        PEAK.fetch_max(needed(), Ordering::Relaxed);
    }
}

#[cfg(not(target_os = "linux"))]
fn make_room(_: usize) {}

/// This must not allocate.
#[cfg(target_os = "linux")]
fn resident_bytes() -> Option<usize> {
    use rustix::fs::{Mode, OFlags};
    let file = rustix::fs::open(c"/proc/self/statm", OFlags::RDONLY | OFlags::CLOEXEC, Mode::empty()).ok()?;
    let mut text = [0; 128];
    let length = rustix::io::read(file, &mut text).ok()?;
    let pages: usize = str::from_utf8(&text[..length]).ok()?.split(' ').nth(1)?.parse().ok()?;
    pages.checked_mul(rustix::param::page_size())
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
        make_room(layout.size());
        // SAFETY: the caller's contract is passed on.
        or_exit(unsafe { chosen().alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        make_room(layout.size());
        // SAFETY: as above.
        or_exit(unsafe { chosen().alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        make_room(if size > layout.size() { size } else { 0 });
        // SAFETY: as above.
        or_exit(unsafe { chosen().realloc(pointer, layout, size) })
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { chosen().dealloc(pointer, layout) }
    }
}

//! Refusing work that cannot fit in memory, before it starts.

use std::fmt::Display;
use std::fs;
use std::path::Path;

use crate::error::{Error, Result};
use crate::wording::bytes;

/// Smaller jobs are not worth the look-up.
const NEGLIGIBLE_BYTES: f64 = 4e6;

/// The same as [`ensure`], with what the allocator and each thread's buffers hold beside the numbers.
pub fn ensure_for_arithmetic(numbers: f64, job: impl Display) -> Result<()> {
    const PER_THREAD: f64 = 16e6;
    let threads = rayon::current_num_threads() as f64;
    let buffers = (64e6 + PER_THREAD * threads).min(20.0 * numbers);
    // Each further thread also keeps pages of its own for every size of number, and holds work that waits.
    let heaps = (threads - 2.0).max(0.0) * PER_THREAD.min(numbers);
    ensure(numbers + buffers + heaps, job)
}

/// Fails unless `needed` more bytes are available to this process.
pub fn ensure(needed: f64, job: impl Display) -> Result<()> {
    if needed < NEGLIGIBLE_BYTES {
        return Ok(());
    }
    let too_little = || available().filter(|&available| needed > available as f64);
    let without_idle_pages = |_| {
        // Pages that wait to be used again count as taken, so they go back before a job is refused.
        #[cfg(target_os = "linux")]
        crate::pages::release();
        too_little()
    };
    match too_little().and_then(without_idle_pages) {
        Some(available) => Err(Error::limit(format!(
            "{job} needs about {} of memory, and {} is available",
            bytes(needed),
            bytes(available as f64)
        ))),
        _ => Ok(()),
    }
}

/// Makes room for `more` items, by half the length at least, or refuses.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize, job: &str) -> Result<()> {
    if items.capacity() - items.len() < more {
        let more = more.max(items.len() / 2);
        ensure(((items.len() + more) * size_of::<T>()) as f64, job)?;
        items.reserve_exact(more);
    }
    Ok(())
}

/// The least of what the system, this process's cgroups and its limits leave.
pub fn available() -> Option<u64> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let of_system = Some(system.available_memory()).filter(|&bytes| bytes > 0);
    let membership = fs::read_to_string("/proc/self/cgroup").unwrap_or_default();
    let of_cgroups = cgroup_headroom(Path::new("/sys/fs/cgroup"), &membership);
    let of_limit = |limit, used| {
        let used = field(Path::new("/proc/self/status"), used).unwrap_or(0) << 10;
        Some(field(Path::new("/proc/self/limits"), limit)?.saturating_sub(used))
    };
    [of_system, of_cgroups, of_limit("Max address space", "VmSize:"), of_limit("Max data size", "VmData:")]
        .into_iter()
        .flatten()
        .min()
}

/// The tightest headroom of the cgroups in `membership` and their ancestors, in version 1 or 2.
/// Page cache and reclaimable slab count as free, because the kernel takes them back before it kills.
fn cgroup_headroom(root: &Path, membership: &str) -> Option<u64> {
    let of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (mount, limit, usage, prefix) = match controllers {
            "" => (root.to_owned(), "memory.max", "memory.current", ""),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes", "memory.usage_in_bytes", "total_")
            }
            _ => return None,
        };
        let headroom = |group: &Path| {
            let folder = mount.join(group);
            let stat = |name| field(&folder.join("memory.stat"), &format!("{prefix}{name} ")).unwrap_or(0);
            let reclaimable = ["active_file", "inactive_file", "slab_reclaimable"].map(stat);
            let used = field(&folder.join(usage), "")?.saturating_sub(reclaimable.iter().sum());
            Some(field(&folder.join(limit), "")?.saturating_sub(used))
        };
        Path::new(group.trim_start_matches('/')).ancestors().filter_map(headroom).min()
    };
    membership.lines().filter_map(of_line).min()
}

/// The number that follows `label` at the start of a line.
fn field(file: &Path, label: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(files: &[(&str, &str)]) -> tempfile::TempDir {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        root
    }

    #[test]
    fn an_ancestors_limit_counts_and_page_cache_does_not() {
        let root = tree(&[
            ("ci/memory.max", "1000\n"),
            ("ci/memory.current", "700\n"),
            ("ci/memory.stat", "anon 200\ninactive_file 400\nactive_file 100\nslab_reclaimable 50\n"),
            ("ci/job/memory.max", "max\n"),
            ("ci/job/memory.current", "10\n"),
        ]);
        assert_eq!(cgroup_headroom(root.path(), "0::/ci/job\n"), Some(850));
        assert_eq!(cgroup_headroom(root.path(), "0::/other\n"), None);
    }

    #[test]
    fn version_one_limits_count() {
        let root =
            tree(&[("memory/job/memory.limit_in_bytes", "500"), ("memory/job/memory.usage_in_bytes", "100")]);
        assert_eq!(cgroup_headroom(root.path(), "5:cpu:/\n4:memory:/job\n"), Some(400));
    }

    #[test]
    fn a_refusal_names_the_amount() {
        let error = ensure(2f64.powi(60), "this").unwrap_err().to_string();
        assert!(error.starts_with("this needs about 1.0 EiB of memory"), "{error}");
    }
}

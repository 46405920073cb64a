//! How long work tells a caller where it stands.

use std::sync::atomic::{AtomicBool, Ordering};

/// Receives the progress of one task at a time, from any thread.
pub trait Progress: Send + Sync {
    /// `work` is an estimate, in the units of [`Progress::advance`].
    fn begin(&self, task: &str, work: u64);
    fn advance(&self, work: u64);
    fn end(&self);
    /// Something worth knowing before the work is done.
    fn notice(&self, message: &str);
    /// Whether anyone reads the notices.
    fn is_watched(&self) -> bool {
        false
    }
}

pub struct Silent;

impl Progress for Silent {
    fn begin(&self, _: &str, _: u64) {}
    fn advance(&self, _: u64) {}
    fn end(&self) {}
    fn notice(&self, _: &str) {}
}

/// A task that has begun, and ends when this is dropped.
#[must_use]
pub struct Task<'a> {
    progress: &'a dyn Progress,
    /// Absent from a task inside another.
    is_busy: Option<&'a AtomicBool>,
}

impl<'a> Task<'a> {
    /// A task that begins while `is_busy` is part of the one under way, and is not shown.
    pub fn begin(progress: &'a dyn Progress, is_busy: &'a AtomicBool, name: &str, work: u64) -> Self {
        if is_busy.swap(true, Ordering::Relaxed) {
            return Self { progress: &Silent, is_busy: None };
        }
        progress.begin(name, work);
        Self { progress, is_busy: Some(is_busy) }
    }

    pub fn advance(&self, work: u64) {
        self.progress.advance(work);
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        self.progress.end();
        self.is_busy.inspect(|is_busy| is_busy.store(false, Ordering::Relaxed));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;

    impl Progress for Mutex<String> {
        fn begin(&self, task: &str, _: u64) {
            self.notice(task);
        }
        fn advance(&self, _: u64) {
            self.notice("+");
        }
        fn end(&self) {
            self.notice(".");
        }
        fn notice(&self, message: &str) {
            self.lock().unwrap().push_str(message);
        }
    }

    #[test]
    fn a_task_inside_another_leaves_it_running() {
        let (log, is_busy) = (Mutex::new(String::new()), AtomicBool::new(false));
        let outer = Task::begin(&log, &is_busy, "outer", 1);
        Task::begin(&log, &is_busy, "inner", 1).advance(1);
        outer.advance(1);
        drop(outer);
        drop(Task::begin(&log, &is_busy, "next", 1));
        assert_eq!(*log.lock().unwrap(), "outer+.next.");
    }
}

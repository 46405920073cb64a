//! How long work tells a caller where it stands.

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
pub struct Task<'a>(&'a dyn Progress);

impl<'a> Task<'a> {
    pub fn begin(progress: &'a dyn Progress, name: &str, work: u64) -> Self {
        progress.begin(name, work);
        Self(progress)
    }

    pub fn advance(&self, work: u64) {
        self.0.advance(work);
    }
}

impl Drop for Task<'_> {
    fn drop(&mut self) {
        self.0.end();
    }
}

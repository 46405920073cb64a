//! Where a path that was named lies: in the current folder, in a repository, or in neither.

use std::path::{Component, Path, PathBuf};

/// Without `.` and `..`. Links are not followed, so that patterns see the names that were written.
pub fn absolute(current: &Path, path: &Path) -> PathBuf {
    let mut whole = current.to_owned();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = whole.pop(),
            other => whole.push(other),
        }
    }
    whole
}

pub fn is_repository(folder: &Path) -> bool {
    folder.join(".git").exists()
}

/// A path that was named.
pub struct Root {
    pub named: PathBuf,
    pub absolute: PathBuf,
    pub is_folder: bool,
    repository: Option<PathBuf>,
}

impl Root {
    pub fn new(current: &Path, named: &Path) -> Self {
        let absolute = absolute(current, named);
        let repository = absolute.ancestors().find(|folder| is_repository(folder)).map(Path::to_owned);
        Self { named: named.to_owned(), is_folder: named.is_dir(), absolute, repository }
    }

    fn parent(&self) -> &Path {
        self.absolute.parent().unwrap_or(&self.absolute)
    }

    /// Itself, or for a file the folder that holds it.
    pub fn folder(&self) -> &Path {
        if self.is_folder { &self.absolute } else { self.parent() }
    }

    /// The folder that patterns written in `home` start from.
    pub fn anchor<'a>(&'a self, home: &'a Path) -> &'a Path {
        let holds_it = self.absolute.starts_with(home);
        Some(home).filter(|_| holds_it).or(self.repository.as_deref()).unwrap_or(self.folder())
    }

    /// The folder below which names say what a file is for.
    pub fn project<'a>(&'a self, current: &'a Path) -> &'a Path {
        let holds_it = self.absolute.starts_with(current) && self.absolute != current;
        let above_folder = self.folder().parent().unwrap_or(self.folder());
        self.repository.as_deref().or(Some(current).filter(|_| holds_it)).unwrap_or(above_folder)
    }
}

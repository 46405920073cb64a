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
    /// With links followed.
    pub real: PathBuf,
    repository: Option<PathBuf>,
    /// The folder below which names say what a file is for.
    project: PathBuf,
}

impl Root {
    pub fn new(current: &Path, named: &Path) -> Self {
        let absolute = absolute(current, named);
        let repository = absolute.ancestors().find(|folder| is_repository(folder)).map(Path::to_owned);
        let (is_folder, real) = (named.is_dir(), named.canonicalize().unwrap_or(absolute.clone()));
        let project = project(current, &real, is_folder).to_owned();
        Self { named: named.to_owned(), is_folder, absolute, real, repository, project }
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

    /// A path at or below this one, from the project's folder.
    pub fn in_project(&self, absolute: &Path) -> PathBuf {
        let below = absolute.strip_prefix(&self.absolute).unwrap_or(absolute);
        self.real.strip_prefix(&self.project).unwrap_or(&self.real).iter().chain(below).collect()
    }
}

/// The outermost repository, as an inner one may be vendored. Without one, the name of the folder that the
/// user is in, or has named, still counts.
fn project<'a>(current: &'a Path, path: &'a Path, is_folder: bool) -> &'a Path {
    let own_folder = if is_folder { path } else { path.parent().unwrap_or(path) };
    let folder = if path.starts_with(current) { current } else { own_folder };
    path.ancestors().filter(|folder| is_repository(folder)).last().or(folder.parent()).unwrap_or(folder)
}

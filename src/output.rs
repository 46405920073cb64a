//! Files that appear whole or not at all, and that replace nothing they should not.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::error::{Error, Result};
use crate::fault::exposed;

const MAX_LINKS: usize = 40;

/// Opened before the work, so that a bad path costs nothing. On Linux the content has no name
/// until it is complete.
pub struct OutputFile {
    path: PathBuf,
    target: Target,
}

enum Target {
    Regular(AtomicWriteFile),
    /// A device, a pipe or an open descriptor, which must not be replaced.
    Special(File),
}

impl OutputFile {
    pub fn create(path: &Path) -> Result<Self> {
        Ok(Self { path: path.to_owned(), target: open(path).map_err(|error| failure(path, &error))? })
    }

    /// The file appears only if `write` succeeds, so that is where to check what was written.
    pub fn write_whole(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match self.target {
            Target::Regular(mut file) => write(&mut file).and_then(|()| file.commit()),
            Target::Special(mut file) => write(&mut file),
        };
        written.map_err(|error| failure(&self.path, &error))
    }

    /// Writes what `render` gives, if it gives the same again once that has been written.
    pub fn write_rendered(self, render: impl Fn() -> Vec<u8>) -> Result<()> {
        self.write_whole(|output| {
            let content = exposed(render());
            output.write_all(&content)?;
            let differs = || io::Error::other(Error::inconsistent("two renderings of a file differ"));
            if content == render() { Ok(()) } else { Err(differs()) }
        })
    }
}

/// Writing through a link keeps the link, also where its target is yet to be made.
fn open(path: &Path) -> io::Result<Target> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        if let Some(file) = descriptor(&path) {
            return file.map(Target::Special);
        }
        match fs::symlink_metadata(&path) {
            Ok(link) if link.is_symlink() => path = path.with_file_name("").join(fs::read_link(&path)?),
            Ok(other) if !other.is_file() => {
                return File::options().write(true).open(path).map(Target::Special);
            }
            Ok(file) if file.permissions().readonly() => {
                return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
            }
            // Renaming needs no right to the file that it replaces, so ask for one.
            Ok(_) => {
                return File::options()
                    .write(true)
                    .open(&path)
                    .and_then(|_| AtomicWriteFile::open(path))
                    .map(Target::Regular);
            }
            Err(_) => return AtomicWriteFile::open(path).map(Target::Regular),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// The open file that a path such as `/dev/fd/1` names, with what it holds already kept.
#[cfg(unix)]
fn descriptor(path: &Path) -> Option<io::Result<File>> {
    use std::os::fd::AsFd;
    let folder = fs::canonicalize(path.parent()?).ok()?;
    (folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))).then(|| {
        match path.file_name().and_then(|name| name.to_str()) {
            Some("1") => io::stdout().as_fd().try_clone_to_owned().map(File::from),
            Some("2") => io::stderr().as_fd().try_clone_to_owned().map(File::from),
            _ => File::options().append(true).open(path),
        }
    })
}

/// A device such as `NUL` or `CON`, or a named pipe.
#[cfg(not(unix))]
fn descriptor(path: &Path) -> Option<io::Result<File>> {
    path.to_string_lossy().starts_with(r"\\.\").then(|| File::options().write(true).open(path))
}

/// The file that `name` was to become, if it is what a killed run leaves: `.NAME.` and six characters.
pub fn abandoned_for(name: &str) -> Option<&str> {
    let (name, suffix) = name.strip_prefix('.')?.rsplit_once('.')?;
    (suffix.len() == 6 && suffix.bytes().all(|byte| byte.is_ascii_alphanumeric())).then_some(name)
}

/// Refuses to write `output` over one of `others`, or into a folder among them that holds it.
pub fn ensure_apart(output: &Path, others: &[&Path]) -> Result<()> {
    let absolute = |path: &Path| std::path::absolute(path).ok();
    let handle = output.is_file().then(|| same_file::Handle::from_path(output).ok()).flatten();
    let is_same = |other: &Path| match &handle {
        None => !output.exists() && absolute(other) == absolute(output),
        Some(_) if other == Path::new("-") => same_file::Handle::stdin().ok() == handle,
        Some(_) => other.is_file() && same_file::Handle::from_path(other).ok() == handle,
    };
    let is_report = |path: &Path| crate::input::has_extension(path, "xml");
    let members = |folder: &Path| crate::input::list_folder(folder).unwrap_or_default();
    match others.iter().find(|other| {
        is_same(other) || members(other).iter().any(|member| !is_report(member) && is_same(member))
    }) {
        Some(_) => Err(Error::usage(format!(
            "{} is read or written by this command, and the report would replace it",
            output.display()
        ))),
        None => Ok(()),
    }
}

fn failure(path: &Path, error: &io::Error) -> Error {
    Error::io(format_args!("write {}", path.display()), error)
}

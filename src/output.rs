//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::error::{Error, Result};

/// Opened before the work, so that a bad path costs nothing. On Linux the content has no name
/// until it is complete, so even a killed process leaves nothing behind.
pub struct OutputFile {
    path: PathBuf,
    target: Target,
}

enum Target {
    Regular(AtomicWriteFile),
    /// A device or a pipe, which must not be replaced.
    Special(File),
}

impl OutputFile {
    pub fn create(path: &Path) -> Result<Self> {
        let target = match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() => {
                File::options().write(true).open(path).map(Target::Special)
            }
            // Writing through a link keeps the link.
            _ => {
                AtomicWriteFile::open(fs::canonicalize(path).as_deref().unwrap_or(path)).map(Target::Regular)
            }
        };
        Ok(Self { path: path.to_owned(), target: target.map_err(|error| failure(path, &error))? })
    }

    pub fn write_whole(self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let written = match self.target {
            Target::Regular(mut file) => write(&mut file).and_then(|()| file.commit()),
            Target::Special(mut file) => write(&mut file),
        };
        written.map_err(|error| failure(&self.path, &error))
    }
}

pub fn write_file(path: &Path, content: &[u8]) -> Result<()> {
    OutputFile::create(path)?.write_whole(|file| file.write_all(content))
}

fn failure(path: &Path, error: &io::Error) -> Error {
    Error::io(format_args!("write {}", path.display()), error)
}

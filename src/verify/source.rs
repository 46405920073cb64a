//! Where digits come from.

use std::path::{Path, PathBuf};

use super::options::CheckOptions;
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::{self, FileState, ReadOptions, Reading, Sink};

#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a flag joins files"))]
pub enum Source<'a> {
    Path(&'a Path),
    /// The blocks of one base in a folder that holds two sets.
    Set(&'a Path, Base),
    Joined(&'a [PathBuf]),
    Bytes(&'a [u8]),
}

impl<'a> Source<'a> {
    /// One source, or one for each base in a folder of `.ycd` blocks.
    pub fn at(path: &'a Path, options: &CheckOptions) -> Vec<Self> {
        match &(if path.is_dir() && options.read.base.is_none() {
            input::digits::ycd::bases(path)
        } else {
            Vec::new()
        })[..]
        {
            bases @ [_, _, ..] => bases.iter().map(|&base| Self::Set(path, base)).collect(),
            _ => vec![Self::Path(path)],
        }
    }

    /// Whether a second reading would give the digits again.
    pub fn can_be_reread(self) -> bool {
        let is_stored =
            |path: &Path| path != Path::new("-") && (path.is_file() || path.is_dir() || !path.exists());
        match self {
            Self::Path(path) | Self::Set(path, _) => is_stored(path),
            Self::Joined(paths) => paths.iter().all(|path| is_stored(path)),
            Self::Bytes(_) => true,
        }
    }

    /// Whether it has a SHA-256, as several files do not.
    pub fn is_one_file(self) -> bool {
        match self {
            Self::Path(path) => !path.is_dir(),
            Self::Set(..) | Self::Joined(_) => false,
            Self::Bytes(_) => true,
        }
    }

    /// Of the files that are read. Others in a folder may change.
    pub fn states(self) -> Vec<Option<FileState>> {
        let files = match self {
            Self::Path(path) if !path.is_dir() => Ok(vec![path.to_owned()]),
            Self::Path(folder) | Self::Set(folder, _) => input::digits::ycd::block_paths(folder),
            Self::Joined(paths) => input::digits::joined::parts(paths),
            Self::Bytes(_) => Ok(Vec::new()),
        };
        files.iter().flatten().map(|file| FileState::of(file.metadata())).collect()
    }

    /// A copy of a pipe, for a job that reads it more than once.
    pub fn spooled(self) -> Result<Option<tempfile::TempPath>> {
        let (Self::Path(path), false) = (self, self.can_be_reread()) else {
            return if self.can_be_reread() {
                Ok(None)
            } else {
                Err(Error::usage("a fingerprint reads its parts twice, so they must be files"))
            };
        };
        let failure = |error| Error::io("copy the input to a temporary file", &error);
        let mut copy = tempfile::NamedTempFile::new().map_err(failure)?;
        std::io::copy(&mut input::open(path)?, &mut copy).map_err(failure)?;
        Ok(Some(copy.into_temp_path()))
    }

    #[cfg(feature = "cli")]
    pub fn name(self) -> PathBuf {
        match self {
            Self::Path(path) | Self::Set(path, _) => path.to_owned(),
            Self::Joined([only]) => only.clone(),
            Self::Joined([first, .., last]) => format!("{} … {}", first.display(), last.display()).into(),
            _ => PathBuf::new(),
        }
    }

    pub fn estimated_digits(self) -> u64 {
        match self {
            Self::Path(path) | Self::Set(path, _) => input::estimated_digits(path),
            Self::Joined(paths) => {
                paths.iter().map(|path| input::estimated_digits(path)).fold(0, u64::saturating_add)
            }
            Self::Bytes(bytes) => bytes.len() as u64,
        }
    }

    pub fn read(self, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
        match self {
            Self::Path(path) => input::read_path(path, options, sink),
            Self::Set(path, base) => {
                input::read_path(path, ReadOptions { base: Some(base), ..options }, sink)
            }
            Self::Joined(paths) => input::digits::joined::read(paths, options, sink),
            Self::Bytes(bytes) => input::read(bytes, options, sink),
        }
    }
}

//! A file that must stay as it is for as long as it is read.

use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::time::SystemTime;

use crate::error::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileState {
    length: u64,
    changed: Option<SystemTime>,
}

impl FileState {
    /// `None` for a pipe or a device.
    pub fn of(metadata: io::Result<Metadata>) -> Option<Self> {
        metadata
            .ok()
            .filter(Metadata::is_file)
            .map(|metadata| Self { length: metadata.len(), changed: metadata.modified().ok() })
    }
}

pub struct ChangeGuard {
    file: File,
    state: Option<FileState>,
}

impl ChangeGuard {
    pub fn new(file: File) -> Self {
        Self { state: FileState::of(file.metadata()), file }
    }

    pub fn standard_input() -> io::Result<Self> {
        #[cfg(unix)]
        let handle = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
        #[cfg(windows)]
        let handle = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
        handle.map(|handle| Self::new(handle.into()))
    }
}

impl Read for ChangeGuard {
    /// Only the end asks, so that `--first` can read a file that is still growing.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.file.read(buffer)? {
            0 if FileState::of(self.file.metadata()) != self.state => {
                Err(io::Error::other(Error::input("the file changed while it was read")))
            }
            amount => Ok(amount),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_that_is_cut_grown_or_rewritten_is_refused() {
        let changes: [fn(&mut File) -> io::Result<()>; 4] = [
            |_| Ok(()),
            |file| file.set_len(4),
            |file| file.write_all(b"26"),
            |file| file.set_modified(SystemTime::UNIX_EPOCH),
        ];
        for (index, change) in changes.into_iter().enumerate() {
            let mut file = tempfile::NamedTempFile::new().unwrap();
            file.write_all(b"3.14159").unwrap();
            let mut guarded = ChangeGuard::new(file.reopen().unwrap());
            guarded.read_exact(&mut [0; 3]).unwrap();
            change(file.as_file_mut()).unwrap();
            assert_eq!(guarded.read_to_end(&mut Vec::new()).is_ok(), index == 0);
        }
    }
}

//! Opening files and folders, and looking at the start of a stream.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use super::change_guard::ChangeGuard;
use crate::error::{Error, Result};

pub const CHUNK_BYTES: usize = 1 << 18;
/// How much of an input decides its kind.
pub const WINDOW_BYTES: usize = 1 << 12;

/// A reader whose first `fill_buf` shows a whole window, if the input is that long.
pub type Content<'a> = Box<dyn BufRead + 'a>;

pub fn windowed<'a>(mut input: impl Read + 'a) -> Result<Content<'a>> {
    let mut window = Vec::new();
    input.by_ref().take(WINDOW_BYTES as u64).read_to_end(&mut window).map_err(read_error)?;
    let capacity = if window.len() < WINDOW_BYTES { WINDOW_BYTES } else { CHUNK_BYTES };
    Ok(Box::new(Cursor::new(window).chain(BufReader::with_capacity(capacity, input))))
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    let file = if path == Path::new("-") {
        ChangeGuard::standard_input()
    } else {
        File::open(path).map(ChangeGuard::new)
    };
    Ok(Box::new(file.map_err(|error| Error::io("open the file", &error))?))
}

/// A folder's entries in order of name, without the hidden `._` twins that macOS leaves on foreign disks.
pub fn list_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> = entries.map_err(|error| Error::io("list the folder", &error))?;
    paths.retain(|path| !path.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"._"));
    paths.sort();
    Ok(paths)
}

/// Roughly how many digits a file or folder holds, for progress. Unknown counts as endless.
pub fn estimated_digits(path: &Path) -> u64 {
    let of_file = |path: &Path| {
        let bytes = fs::metadata(path).map_or(0, |file| file.len());
        if ["ycd", "gz", "zst", "zip", "bz2", "xz"].iter().any(|packed| has_extension(path, packed)) {
            bytes / 8 * 19
        } else {
            bytes
        }
    };
    let estimate = if path.is_dir() {
        list_folder(path).iter().flatten().map(|path| of_file(path)).sum()
    } else {
        of_file(path)
    };
    if estimate == 0 { u64::MAX } else { estimate }
}

pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub fn read_error(error: io::Error) -> Error {
    Error::io("read the input", &error)
}

pub fn window<'a>(content: &'a mut Content) -> Result<&'a [u8]> {
    content.fill_buf().map(|bytes| &bytes[..bytes.len().min(WINDOW_BYTES)]).map_err(read_error)
}

/// The size and the time of the last change of a file, or of all in a folder. `None` for anything else.
#[cfg(feature = "cli")]
pub fn stamp(path: &Path) -> Option<String> {
    let paths = if path.is_dir() { list_folder(path).ok()? } else { vec![path.to_owned()] };
    let files: Vec<_> =
        paths.iter().filter_map(|path| path.metadata().ok()).filter(fs::Metadata::is_file).collect();
    let changed = files
        .iter()
        .filter_map(|file| file.modified().ok())
        .max()?
        .duration_since(std::time::UNIX_EPOCH)
        .ok()?;
    Some(format!("{} bytes at {}", files.iter().map(fs::Metadata::len).sum::<u64>(), changed.as_secs()))
}

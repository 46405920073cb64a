//! gzip, bzip2, xz, zstd, zip and tar, unpacked within a limit.

use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};
use std::path::Path;

use zip::result::ZipError;

use super::files::{Content, read_error, windowed};
use super::members;
use crate::error::{Error, Result};
use crate::input::reading::Reading;
use crate::input::reading::note::Note;

/// An archive may unpack to this much, plus `MAX_EXPANSION` times its own size. Binary digits with
/// generous padding compress about 30-fold.
const FREE_UNPACKED_BYTES: u64 = 16 << 20;
const MAX_EXPANSION: u64 = 64;
/// Enough for a compressed file in a compressed tar.
const MAX_LAYERS: usize = 3;
/// The most that `zstd --long` uses.
const ZSTD_WINDOW_LOG: u32 = 31;

/// Documents that are zip archives, by a part that only they have.
const OFFICE_FILES: [(&str, &str); 3] = [
    ("word/document.xml", "a Word document; `pandoc FILE -t plain | machin-verify -` checks its text"),
    (
        "xl/workbook.xml",
        "an Excel workbook; `soffice --headless --convert-to csv FILE` gives its cells as text",
    ),
    (
        "META-INF/manifest.xml",
        "an OpenDocument file; `soffice --headless --convert-to txt FILE`, or csv for a spreadsheet, gives its text",
    ),
];

/// Gives `read` the input itself, or the one file in it if it is an archive. `path` is where the input is from.
pub fn unpacked<T>(
    stored: &mut impl BufRead,
    path: Option<&Path>,
    reading: &mut Reading,
    mut read: impl FnMut(Content, &mut Reading) -> Result<T>,
) -> Result<T> {
    let packed = Cell::new(0);
    unpack(Box::new(Counting(stored, &packed)), path, &packed, MAX_LAYERS, reading, &mut read)
}

type Reader<'a, T> = &'a mut dyn FnMut(Content, &mut Reading) -> Result<T>;

fn unpack<T>(
    mut content: Content,
    path: Option<&Path>,
    packed: &Cell<u64>,
    layers: usize,
    reading: &mut Reading,
    read: Reader<T>,
) -> Result<T> {
    let mut inner = |format, unpacker: Box<dyn Read + '_>, reading: &mut Reading| {
        let layers = layers
            .checked_sub(1)
            .ok_or_else(|| Error::limit(format!("archives nest deeper than the limit of {MAX_LAYERS}")))?;
        reading.notes.push(Note::Container { format });
        unpack(
            windowed(Unpacking { format, unpacker, packed, unpacked: 0 })?,
            None,
            packed,
            layers,
            reading,
            read,
        )
    };
    let unsupported = |format: &str| {
        Err(Error::input(format!(
            "the input is packed with {format}, which is not supported; unpack it first"
        )))
    };
    match content.fill_buf().map_err(read_error)? {
        [] => Err(Error::input("the input is empty")),
        [0x1f, 0x8b, ..] => inner("gzip", Box::new(members::gzip(content)), reading),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => inner("bzip2", Box::new(members::bzip2(content)), reading),
        [0xfd, b'7', b'z', b'X', ..] => {
            let kibibytes = crate::memory::available()
                .map_or(u32::MAX, |bytes| (bytes >> 10).try_into().unwrap_or(u32::MAX));
            inner("xz", Box::new(lzma_rust2::XzReader::new_mem_limit(content, true, kibibytes)), reading)
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::with_buffer(content).map_err(read_error)?;
            decoder.window_log_max(ZSTD_WINDOW_LOG).map_err(read_error)?;
            inner("zstd", Box::new(decoder), reading)
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
            let stored = seekable(content, path, packed)?;
            let mut archive = zip::ZipArchive::new(BufReader::new(&stored)).map_err(zip_error)?;
            ensure_alone(&stored, archive.offset(), archive.central_directory_start())?;
            let file = archive.by_index(only_file(&archive)?).map_err(zip_error)?;
            if file.is_symlink() {
                return Err(Error::input("the zip archive holds a link, and no file"));
            }
            inner("zip", Box::new(file), reading)
        }
        window if window.get(257..262) == Some(b"ustar") => {
            let mut archive = tar::Archive::new(content);
            let mut outcome = None;
            for entry in archive.entries().map_err(read_error)? {
                let entry = entry.map_err(|error| damaged("tar", error))?;
                if entry.header().entry_type().is_file() && is_content(&entry.path_bytes()) {
                    if outcome.is_some() {
                        return Err(Error::input("the tar archive holds several files, and must hold one"));
                    }
                    outcome = Some(inner("tar", Box::new(entry), reading)?);
                    if reading.stopped_early {
                        return outcome.ok_or_else(|| damaged("tar", "no file"));
                    }
                }
            }
            ensure_ended(archive.into_inner())?;
            outcome.ok_or_else(|| Error::input("the tar archive holds no file"))
        }
        [b'7', b'z', 0xbc, 0xaf, ..] => unsupported("7-Zip"),
        [b'R', b'a', b'r', b'!', 0x1a, ..] => unsupported("RAR"),
        [0x04, 0x22, 0x4d, 0x18, ..] => unsupported("LZ4"),
        [b'L', b'Z', b'I', b'P', 1, ..] => unsupported("lzip"),
        [0x5d, 0, 0, ..] => unsupported("LZMA"),
        [0x1f, 0x9d, ..] => unsupported("compress"),
        _ => read(content, reading),
    }
}

/// A zip's index is at its end. So a file is opened again, and a pipe or an inner archive is copied.
fn seekable(mut content: Content, path: Option<&Path>, packed: &Cell<u64>) -> Result<File> {
    // A descriptor that is opened again may share its offset with the first.
    let is_stored = |path: &&Path| {
        *path != Path::new("-")
            && path.is_file()
            && path.canonicalize().is_ok_and(|real| !real.starts_with("/dev/fd"))
    };
    if let Some(path) = path.filter(is_stored) {
        let file = File::open(path).map_err(read_error)?;
        packed.set(file.metadata().map_err(read_error)?.len());
        return Ok(file);
    }
    let mut copy = tempfile::tempfile().map_err(|error| Error::io("make a temporary file", &error))?;
    io::copy(&mut content, &mut copy).map_err(|error| Error::io("copy the zip archive", &error))?;
    Ok(copy)
}

/// The last index in the input must be that of the zip which opens it, with no further zip after it.
fn ensure_alone(mut stored: &File, zip_start: u64, index_start: u64) -> Result<()> {
    const MOST_INDEX_BYTES: u64 = 1 << 24;
    let (place, mut rest) = (stored.stream_position().map_err(read_error)?, Vec::new());
    stored.seek(SeekFrom::Start(index_start)).map_err(read_error)?;
    stored.take(MOST_INDEX_BYTES).read_to_end(&mut rest).map_err(read_error)?;
    stored.seek(SeekFrom::Start(place)).map_err(read_error)?;
    if zip_start > 0 || memchr::memmem::find(&rest, b"PK\x03\x04").is_some() {
        return Err(damaged("zip", "its index does not cover the whole input"));
    }
    Ok(())
}

/// Zeros end a tar. Reading them to the last also reaches the checksum of an outer archive.
fn ensure_ended(mut rest: Content) -> Result<()> {
    let zeros = members::skip_zeros(&mut rest).map_err(read_error)?;
    match rest.fill_buf().map_err(read_error)? {
        [] if zeros > 0 => Ok(()),
        [] => Err(damaged("tar", "it lacks the empty blocks that end one")),
        _ => Err(damaged("tar", "more follows its end")),
    }
}

/// Not a folder, and nothing that macOS or Windows adds of its own accord.
fn is_content(path: &[u8]) -> bool {
    let mut names = path.rsplit(|byte| b"/\\".contains(byte));
    let name = names.next().unwrap_or_default();
    let is_litter =
        name.starts_with(b"._") || [&b""[..], b".DS_Store", b"Thumbs.db", b"desktop.ini"].contains(&name);
    !is_litter && !names.any(|folder| folder == b"__MACOSX")
}

fn only_file(archive: &zip::ZipArchive<impl Read + Seek>) -> Result<usize> {
    if archive.has_duplicate_names() {
        return Err(Error::input(
            "the zip archive has one name twice, and tools differ on which file they take",
        ));
    }
    let is_known = |(part, _): &&(&str, &str)| archive.file_names_raw().any(|name| name == part.as_bytes());
    if let Some((_, what)) = OFFICE_FILES.iter().find(is_known) {
        return Err(Error::input(format!("the input is {what}")));
    }
    let files = archive.file_names_raw().enumerate().filter(|(_, name)| is_content(name));
    match files.map(|(index, _)| index).collect::<Vec<_>>()[..] {
        [index] => Ok(index),
        ref files => {
            Err(Error::input(format!("the zip archive holds {} files, and must hold one", files.len())))
        }
    }
}

fn zip_error(error: ZipError) -> Error {
    match error {
        ZipError::CompressionMethodNotSupported(method) => Error::input(format!(
            "the zip archive uses compression method {method}, which is not supported; unpack it first"
        )),
        ZipError::UnsupportedArchive(cause) => {
            Error::input(format!("this kind of zip archive is not supported: {cause}"))
        }
        error => damaged("zip", error),
    }
}

fn damaged(format: &str, cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the {format} archive is cut off or damaged: {cause}"))
}

struct Counting<'a, R>(R, &'a Cell<u64>);

impl<R: Read> Read for Counting<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&amount| self.1.set(self.1.get() + amount as u64))
    }
}

impl<R: BufRead> BufRead for Counting<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.0.fill_buf()
    }

    fn consume(&mut self, amount: usize) {
        self.1.set(self.1.get() + amount as u64);
        self.0.consume(amount);
    }
}

struct Unpacking<'a> {
    format: &'static str,
    unpacker: Box<dyn Read + 'a>,
    packed: &'a Cell<u64>,
    unpacked: u64,
}

impl Read for Unpacking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.unpacker.read(buffer).map_err(|error| {
            let is_own = error.get_ref().is_some_and(|inner| inner.is::<Error>());
            let is_unsupported = error.kind() == io::ErrorKind::Unsupported
                || error.to_string().to_lowercase().contains("unsupported");
            match error {
                _ if is_own => error,
                _ if is_unsupported => io::Error::other(Error::input(format!(
                    "this kind of {} archive is not supported: {error}",
                    self.format
                ))),
                _ if error.to_string().contains("memory") => io::Error::other(Error::limit(format!(
                    "the {} archive needs more memory than there is: {error}",
                    self.format
                ))),
                _ => io::Error::other(damaged(self.format, error)),
            }
        })?;
        self.unpacked += amount as u64;
        if self.unpacked > FREE_UNPACKED_BYTES + MAX_EXPANSION * self.packed.get() {
            return Err(io::Error::other(Error::limit(format!(
                "the {} archive unpacks past the limit of {} MiB plus {MAX_EXPANSION} times its size",
                self.format,
                FREE_UNPACKED_BYTES >> 20
            ))));
        }
        Ok(amount)
    }
}

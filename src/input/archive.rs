//! gzip, zstd and zip, unpacked within a limit.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read, Seek};

use super::{Content, Note, read_error, windowed};
use crate::error::{Error, Result};

/// An archive may unpack to this much, plus `MAX_EXPANSION` times its own size. Binary digits with
/// generous padding compress about 30-fold.
const FREE_UNPACKED_BYTES: u64 = 16 << 20;
const MAX_EXPANSION: u64 = 64;

/// Gives `read` the input itself, or the one file in it if it is an archive.
pub fn unpacked<T>(
    stored: &mut impl BufRead,
    notes: &mut Vec<Note>,
    read: impl FnOnce(Content, &mut Vec<Note>) -> Result<T>,
) -> Result<T> {
    let packed = Cell::new(0);
    let mut archive;
    let (format, unpacker): (_, Box<dyn Read>) = match stored.fill_buf().map_err(read_error)? {
        [] => return Err(Error::input("the input is empty")),
        [0x1f, 0x8b, ..] => ("gzip", Box::new(flate2::read::MultiGzDecoder::new(Counting(stored, &packed)))),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", Box::new(zstd::Decoder::new(Counting(stored, &packed)).map_err(read_error)?))
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
            // A zip's index is at its end, and standard input cannot seek.
            let mut copy =
                tempfile::tempfile().map_err(|error| Error::io("make a temporary file", &error))?;
            packed
                .set(io::copy(stored, &mut copy).map_err(|error| Error::io("copy the zip archive", &error))?);
            archive = zip::ZipArchive::new(BufReader::new(copy)).map_err(|error| damaged("zip", error))?;
            let file = archive.by_index(only_file(&archive)?);
            (
                "zip",
                Box::new(
                    file.map_err(|error| Error::input(format!("cannot unpack the zip archive: {error}")))?,
                ),
            )
        }
        _ => return read(Box::new(stored), notes),
    };
    notes.push(Note::Container { format });
    read(windowed(Unpacking { format, unpacker, packed: &packed, unpacked: 0 })?, notes)
}

fn only_file(archive: &zip::ZipArchive<impl Read + Seek>) -> Result<usize> {
    let is_content = |name: &str| !name.ends_with('/') && !name.starts_with("__MACOSX/");
    let has_content = |index: &usize| {
        archive.name_for_index(*index).is_some_and(|name| name.is_ok_and(|name| is_content(&name)))
    };
    match (0..archive.len()).filter(has_content).collect::<Vec<_>>()[..] {
        [index] => Ok(index),
        ref files => {
            Err(Error::input(format!("the zip archive holds {} files, and must hold one", files.len())))
        }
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

struct Unpacking<'a> {
    format: &'static str,
    unpacker: Box<dyn Read + 'a>,
    packed: &'a Cell<u64>,
    unpacked: u64,
}

impl Read for Unpacking<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount =
            self.unpacker.read(buffer).map_err(|error| io::Error::other(damaged(self.format, error)))?;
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

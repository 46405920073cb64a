//! From stored bytes to text: hashing, archives and encodings.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::JoinHandle;

use sha2::{Digest, Sha256};

use super::{Note, read_error};
use crate::error::{Error, Result};

const CHUNK_BYTES: usize = 1 << 18;
/// How much of an input decides its kind.
const WINDOW_BYTES: usize = 1 << 12;
/// An archive may unpack to this much, plus `MAX_EXPANSION` times its own size. Binary digits with
/// generous padding compress about 30-fold.
const FREE_UNPACKED_BYTES: u64 = 64 << 20;
const MAX_EXPANSION: u64 = 200;
/// For formula lists, records, manifests and tables.
const MAX_WHOLE_BYTES: u64 = 256 << 20;

/// A reader that takes the SHA-256 of all it reads, on another thread once there is much of it.
pub struct Hashing<R> {
    input: R,
    chunk: Arc<Vec<u8>>,
    consumed: usize,
    hasher: Hasher,
}

enum Hasher {
    Here(Sha256),
    Helper(SyncSender<Arc<Vec<u8>>>, JoinHandle<Sha256>),
}

impl<R: Read> Hashing<R> {
    pub fn new(input: R) -> Self {
        Self { input, chunk: Arc::default(), consumed: 0, hasher: Hasher::Here(Sha256::new()) }
    }

    /// Reads whatever is left, and gives the digest in hexadecimal.
    pub fn finish(mut self) -> Result<String> {
        io::copy(&mut self, &mut io::sink()).map_err(read_error)?;
        let hasher = match self.hasher {
            Hasher::Here(hasher) => hasher,
            Hasher::Helper(sender, helper) => {
                drop(sender);
                helper.join().map_err(|_| Error::inconsistent("the hashing thread failed"))?
            }
        };
        Ok(hex::encode(hasher.finalize()))
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut chunk = Vec::with_capacity(if self.chunk.is_empty() { WINDOW_BYTES } else { CHUNK_BYTES });
        self.input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)?;
        (self.chunk, self.consumed) = (Arc::new(chunk), 0);
        match &mut self.hasher {
            Hasher::Helper(sender, _) => sender.send(self.chunk.clone()).map_err(io::Error::other)?,
            Hasher::Here(hasher) => {
                hasher.update(&*self.chunk);
                if self.chunk.len() == CHUNK_BYTES {
                    let (hasher, (sender, chunks)) = (hasher.clone(), sync_channel::<Arc<Vec<u8>>>(16));
                    let hash =
                        move || chunks.iter().fold(hasher, |hasher, chunk| hasher.chain_update(&*chunk));
                    self.hasher = Hasher::Helper(sender, std::thread::Builder::new().spawn(hash)?);
                }
            }
        }
        Ok(())
    }
}

impl<R: Read> BufRead for Hashing<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        // A short chunk was the last, and a terminal would wait if it were asked again.
        let more = self.chunk.len() == CHUNK_BYTES || self.chunk.capacity() == 0;
        if more && self.consumed == self.chunk.len() {
            self.refill()?;
        }
        Ok(&self.chunk[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: Read> Read for Hashing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}

/// A reader whose first `fill_buf` shows a whole window, if the input is that long.
pub type Content<'a> = Box<dyn BufRead + 'a>;

fn windowed<'a>(mut input: impl Read + 'a) -> Result<Content<'a>> {
    let mut window = Vec::new();
    input.by_ref().take(WINDOW_BYTES as u64).read_to_end(&mut window).map_err(read_error)?;
    Ok(Box::new(Cursor::new(window).chain(BufReader::with_capacity(CHUNK_BYTES, input))))
}

/// Gives `read` the input itself, or the one file in it if it is an archive.
pub fn unpacked<T, R: Read>(
    stored: &mut Hashing<R>,
    notes: &mut Vec<Note>,
    read: impl FnOnce(Content, &mut Vec<Note>) -> Result<T>,
) -> Result<T> {
    let packed = Cell::new(0);
    let unpack = |format, unpacker: &mut dyn Read, notes: &mut Vec<Note>, read| {
        notes.push(Note::Container { format });
        let read: Box<dyn FnOnce(Content, &mut Vec<Note>) -> Result<T>> = read;
        read(windowed(Unpacking { format, unpacker, packed: &packed, unpacked: 0 })?, notes)
    };
    match stored.fill_buf().map_err(read_error)? {
        [] => Err(Error::input("the input is empty")),
        [0x1f, 0x8b, ..] => {
            let mut unpacker = flate2::read::MultiGzDecoder::new(Counting(stored, &packed));
            unpack("gzip", &mut unpacker, notes, Box::new(read))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut unpacker = zstd::Decoder::new(Counting(stored, &packed)).map_err(read_error)?;
            unpack("zstd", &mut unpacker, notes, Box::new(read))
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => {
            // A zip's index is at its end, and standard input cannot seek.
            let mut copy =
                tempfile::tempfile().map_err(|error| Error::io("make a temporary file", &error))?;
            packed
                .set(io::copy(stored, &mut copy).map_err(|error| Error::io("copy the zip archive", &error))?);
            let mut archive =
                zip::ZipArchive::new(BufReader::new(copy)).map_err(|error| damaged("zip", error))?;
            let index = only_file(&archive)?;
            let mut file = archive
                .by_index(index)
                .map_err(|error| Error::input(format!("cannot unpack the zip archive: {error}")))?;
            unpack("zip", &mut file, notes, Box::new(read))
        }
        _ => read(Box::new(stored), notes),
    }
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
    unpacker: &'a mut dyn Read,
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

/// The text without a byte-order mark. UTF-16 becomes UTF-8, and other bytes stay as they are.
pub fn decoded<'a>(mut content: Content<'a>, notes: &mut Vec<Note>) -> Result<Content<'a>> {
    let window = content.fill_buf().map_err(read_error)?;
    let window = &window[..window.len().min(WINDOW_BYTES)];
    if window.starts_with(b"\xff\xfe\0\0") || window.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::input("the input is UTF-32, which is not read; save it as UTF-8"));
    }
    let (encoding, mark) = encoding_rs::Encoding::for_bom(window).unwrap_or((unmarked_encoding(window), 0));
    content.consume(mark);
    if encoding != encoding_rs::UTF_8 {
        notes.push(Note::Container { format: "UTF-16" });
        content = windowed(
            encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(content),
        )?;
    }
    let window = content.fill_buf().map_err(read_error)?;
    let window = &window[..window.len().min(WINDOW_BYTES)];
    let controls = window.iter().filter(|byte| matches!(byte, 1..=6 | 14..=25 | 28..=31)).count();
    if window.contains(&0) || controls * 20 > window.len() {
        return Err(Error::input(
            "the input is binary data, not text or a gzip, zstd or zip archive of text",
        ));
    }
    Ok(content)
}

/// UTF-16 of mostly ASCII has a zero in every other byte.
fn unmarked_encoding(window: &[u8]) -> &'static encoding_rs::Encoding {
    let units = window.as_chunks::<2>().0;
    let mostly = |high: usize| {
        4 * units.iter().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count() > 3 * units.len()
    };
    match (mostly(0), mostly(1)) {
        (true, _) => encoding_rs::UTF_16BE,
        (_, true) => encoding_rs::UTF_16LE,
        _ => encoding_rs::UTF_8,
    }
}

/// Gives `read` the unpacked and decoded text of an input, and adds the stored bytes' SHA-256.
pub fn with_text<T>(
    input: impl Read,
    read: impl FnOnce(&mut dyn BufRead) -> Result<T>,
) -> Result<(T, String)> {
    let mut stored = Hashing::new(input);
    let result =
        unpacked(&mut stored, &mut Vec::new(), |content, notes| read(&mut decoded(content, notes)?))?;
    Ok((result, stored.finish()?))
}

/// A file that is read whole, with its lines ending in line feeds.
pub fn whole_text(input: impl Read) -> Result<String> {
    let (content, _) = with_text(input, |text| {
        let mut content = Vec::new();
        match text.take(MAX_WHOLE_BYTES).read_to_end(&mut content).map_err(read_error)? as u64 {
            MAX_WHOLE_BYTES => {
                Err(Error::limit(format!("the file is over the limit of {} MiB", MAX_WHOLE_BYTES >> 20)))
            }
            _ => Ok(content),
        }
    })?;
    Ok(String::from_utf8_lossy(&content).replace("\r\n", "\n").replace('\r', "\n").replace('\x1a', ""))
}

pub fn sha256(input: impl Read) -> Result<String> {
    Hashing::new(input).finish()
}

//! From bytes to text.

use std::io::{self, BufRead, BufReader, Read};

use super::archive::unpacked;
use super::files::{Content, WINDOW_BYTES, read_error, window, windowed};
use super::hashing::Hashing;
use crate::error::{Error, Result};
use crate::input::reading::Reading;
use crate::input::reading::note::Note;
use crate::memory;
use crate::wording::bytes;

/// For formula lists, records, manifests and tables.
const MAX_WHOLE_BYTES: u64 = 256 << 20;
/// JSON and markup are held whole.
const MAX_DOCUMENT_BYTES: usize = 4 << 30;

/// The text without a byte-order mark. UTF-16 and UTF-32 become UTF-8, and other bytes stay as they are.
pub fn decoded<'a>(mut content: Content<'a>, notes: &mut Vec<Note>) -> Result<Content<'a>> {
    let opening = window(&mut content)?;
    if let Some(unit) = utf32_order(opening) {
        notes.push(Note::Container { format: "UTF-32" });
        content = windowed(BufReader::new(Utf32 { content, unit }))?;
    }
    let opening = window(&mut content)?;
    let (encoding, mark) = encoding_rs::Encoding::for_bom(opening).unwrap_or((unmarked_encoding(opening), 0));
    content.consume(mark);
    if encoding != encoding_rs::UTF_8 {
        notes.push(Note::Container { format: "UTF-16" });
        content = windowed(
            encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(content),
        )?;
    }
    if is_binary(window(&mut content)?) {
        return Err(Error::input("the input is binary data, not text, packed digits or an archive of those"));
    }
    Ok(content)
}

pub fn is_binary(window: &[u8]) -> bool {
    let controls = window.iter().filter(|byte| matches!(byte, 1..=6 | 14..=25 | 28..=31)).count();
    window.contains(&0) || controls * 20 > window.len()
}

/// Whether bytes that are not plain text are UTF-16 or UTF-32.
pub fn is_wide_text(window: &[u8]) -> bool {
    utf32_order(window).is_some()
        || encoding_rs::Encoding::for_bom(window).is_some()
        || unmarked_encoding(window) != encoding_rs::UTF_8
}

type Unit = fn([u8; 4]) -> u32;

/// The byte order in which every unit is a character, if there is one.
fn utf32_order(window: &[u8]) -> Option<Unit> {
    let units = window.as_chunks::<4>().0;
    let is_text =
        |unit: &Unit| units.iter().all(|&bytes| char::from_u32(unit(bytes)).is_some_and(|c| c >= '\t'));
    [u32::from_le_bytes as Unit, u32::from_be_bytes].into_iter().find(is_text).filter(|_| !units.is_empty())
}

struct Utf32<'a> {
    content: Content<'a>,
    unit: Unit,
}

impl Read for Utf32<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let invalid = || io::Error::other(Error::input("the UTF-32 text is cut off or damaged"));
        let (mut length, mut bytes) = (0, [0; 4]);
        while length + 4 <= buffer.len() && !self.content.fill_buf()?.is_empty() {
            self.content.read_exact(&mut bytes).map_err(|_| invalid())?;
            length += char::from_u32((self.unit)(bytes))
                .ok_or_else(invalid)?
                .encode_utf8(&mut buffer[length..])
                .len();
        }
        Ok(length)
    }
}

pub fn whole_document(mut input: impl BufRead, kind: &str) -> Result<Vec<u8>> {
    let mut document = Vec::new();
    loop {
        let more = document.len().max(WINDOW_BYTES);
        memory::ensure(4.0 * more as f64, format_args!("holding the {kind} document"))?;
        if input.by_ref().take(more as u64).read_to_end(&mut document).map_err(read_error)? < more {
            return Ok(document);
        }
        if document.len() >= MAX_DOCUMENT_BYTES {
            let limit = bytes(MAX_DOCUMENT_BYTES as f64);
            return Err(Error::limit(format!("the {kind} document is over the limit of {limit}")));
        }
    }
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
    mut read: impl FnMut(&mut dyn BufRead) -> Result<T>,
) -> Result<(T, String)> {
    let mut stored = Hashing::new(input);
    let result = unpacked(&mut stored, None, &mut Reading::default(), |content, reading| {
        read(&mut decoded(content, &mut reading.notes)?)
    })?;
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
    // One encoding for the whole file: what is not UTF-8 is what Windows writes in the West.
    let text = String::from_utf8(content).unwrap_or_else(|error| {
        encoding_rs::WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
    });
    Ok(text.replace("\r\n", "\n").replace('\r', "\n").replace('\x1a', ""))
}

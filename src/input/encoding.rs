//! From bytes to text.

use std::io::{BufRead, Read};

use super::archive::unpacked;
use super::hashing::Hashing;
use super::{Content, Note, WINDOW_BYTES, read_error, windowed};
use crate::error::{Error, Result};

/// For formula lists, records, manifests and tables.
const MAX_WHOLE_BYTES: u64 = 256 << 20;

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

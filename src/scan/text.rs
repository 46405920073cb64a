//! A file's bytes as text, and back.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use crate::error::Result;
use crate::{input, memory};

pub const BYTE_ORDER_MARK: &str = "\u{feff}";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Little,
    Big,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8, Latin-1 or any other that holds ASCII as it is.
    Bytes,
    Utf16(Order),
    Utf32(Order),
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => Self::Utf32(Order::Little),
            [0, 0, 0xfe, 0xff, ..] => Self::Utf32(Order::Big),
            [0xff, 0xfe, ..] => Self::Utf16(Order::Little),
            [0xfe, 0xff, ..] => Self::Utf16(Order::Big),
            _ => Self::Bytes,
        }
    }

    /// The byte-order mark stays. What is not valid becomes U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> Cow<'_, [u8]> {
        let text: String = match self {
            Self::Bytes => return bytes.into(),
            Self::Utf16(Order::Little) => encoding_rs::UTF_16LE.decode_without_bom_handling(bytes).0.into(),
            Self::Utf16(Order::Big) => encoding_rs::UTF_16BE.decode_without_bom_handling(bytes).0.into(),
            Self::Utf32(order) => {
                let value = if order == Order::Little { u32::from_le_bytes } else { u32::from_be_bytes };
                let character =
                    |unit: &[u8; 4]| char::from_u32(value(*unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
                bytes.as_chunks().0.iter().map(character).collect()
            }
        };
        text.into_bytes().into()
    }

    pub fn encode(self, text: &[u8]) -> Vec<u8> {
        let unicode = || String::from_utf8_lossy(text);
        match self {
            Self::Bytes => text.to_vec(),
            Self::Utf16(Order::Little) => unicode().encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16(Order::Big) => unicode().encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Utf32(Order::Little) => {
                unicode().chars().map(u32::from).flat_map(u32::to_le_bytes).collect()
            }
            Self::Utf32(Order::Big) => unicode().chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        }
    }
}

/// Fills `bytes` with a text file. `None` for a binary one, of which little is read.
pub fn read(path: &Path, bytes: &mut Vec<u8>) -> Result<Option<Encoding>> {
    let mut file = input::open(path)?;
    bytes.clear();
    let mut wanted = 1 << 16;
    loop {
        let start = bytes.len();
        memory::reserve(bytes, wanted, "holding the file")?;
        let is_whole =
            file.by_ref().take(wanted as u64).read_to_end(bytes).map_err(input::read_error)? < wanted;
        let encoding = Encoding::of(bytes);
        if encoding == Encoding::Bytes && memchr::memchr(0, &bytes[start..]).is_some() {
            return Ok(None);
        } else if is_whole {
            return Ok(Some(encoding));
        }
        wanted = bytes.len();
    }
}

/// At most `reach` bytes of the line before `offset`, and from it on.
pub fn line_around(text: &[u8], offset: usize, reach: usize) -> [&[u8]; 2] {
    let (before, after) =
        (&text[offset.saturating_sub(reach)..offset], &text[offset..text.len().min(offset + reach)]);
    [
        &before[memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1)..],
        &after[..memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len())],
    ]
}

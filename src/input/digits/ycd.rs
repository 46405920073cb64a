//! y-cruncher's compressed digit files: a text header, a NUL, then little-endian words of digits.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::bytes::files::{has_extension, list_folder, read_error};
use crate::input::reading::note::Note;
use crate::input::reading::{IntegerPart, Opening, ReadOptions, Reading, Sink, Start};
use crate::wording::{abridged, counted, grouped};

const MAGIC: &[u8] = b"#Compressed Digit File";
const MAX_HEADER_BYTES: u64 = 1 << 16;
const BATCH_WORDS: u64 = 1 << 13;

pub fn is_block(window: &[u8], path: &Path) -> bool {
    window.starts_with(MAGIC) || has_extension(path, "ycd")
}

/// What all blocks of a set share.
#[derive(Clone, PartialEq, Eq)]
struct Set {
    version: String,
    base: Base,
    first_digits: String,
    block_size: u64,
}

struct Header {
    set: Set,
    id: u64,
    digits: u64,
    /// Of the whole set, or 0 where the block does not say.
    total: u64,
}

impl Header {
    fn read(input: &mut impl BufRead, path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        input.take(MAX_HEADER_BYTES).read_until(0, &mut bytes).map_err(read_error)?;
        let text = String::from_utf8_lossy(&bytes);
        if !bytes.starts_with(MAGIC) {
            return Err(Error::input(
                "the .ycd header is missing: the file does not start with \"#Compressed Digit File\"",
            ));
        }
        let Some((fields, _)) = text.split_once("EndHeader").filter(|_| bytes.ends_with(&[0])) else {
            return Err(Error::input("the .ycd header is cut off: it has no EndHeader followed by a NUL"));
        };
        let fields: HashMap<_, _> = fields.lines().filter_map(|line| line.split_once(':')).collect();
        let header = Self::from_fields(&fields)?;
        match id_in_name(path) {
            Some(named) if named != header.id => Err(Error::input(format!(
                "the file is named as block {named}, but its header says block {}",
                header.id
            ))),
            _ => Ok(header),
        }
    }

    fn from_fields(fields: &HashMap<&str, &str>) -> Result<Self> {
        let text = |key| {
            fields
                .get(key)
                .map(|value| value.trim())
                .ok_or_else(|| Error::input(format!("the .ycd header has no {key}")))
        };
        let invalid = |key| {
            Error::input(format!(
                "the .ycd header has an invalid {key}: {:?}",
                abridged(text(key).unwrap_or(""), 60)
            ))
        };
        // The cap keeps every position within a machine word.
        let number = |key| {
            text(key)?.parse().ok().filter(|&number: &u64| number < 1 << 62).ok_or_else(|| invalid(key))
        };
        let version = Some(text("FileVersion")?).filter(|version| ["1.0.0", "1.1.0"].contains(version));
        let set = Set {
            version: version.ok_or_else(|| invalid("FileVersion"))?.to_owned(),
            base: match number("Base")? {
                10 => Base::Decimal,
                16 => Base::Hexadecimal,
                _ => return Err(invalid("Base")),
            },
            first_digits: text("FirstDigits")?.to_owned(),
            block_size: Some(number("Blocksize")?)
                .filter(|&size| size > 0)
                .ok_or_else(|| invalid("Blocksize"))?,
        };
        if set.first_digits.split_once('.').is_none_or(|(whole, _)| u64::from_str_radix(whole, 16).is_err()) {
            return Err(invalid("FirstDigits"));
        }
        let (id, total) = (number("BlockID")?, number("TotalDigits")?);
        let before = id
            .checked_mul(set.block_size)
            .filter(|&before| before < 1 << 62)
            .ok_or_else(|| invalid("BlockID"))?;
        let digits = match total {
            0 => set.block_size,
            _ if total > before => set.block_size.min(total - before),
            _ => {
                return Err(Error::input(format!(
                    "block {id} starts past the set's {}",
                    counted(total, "digit")
                )));
            }
        };
        Ok(Self { set, id, digits, total })
    }

    fn opening(&self, options: ReadOptions) -> Result<Opening> {
        let (base, first_position) = (self.set.base, self.id * self.set.block_size + 1);
        if options.base.is_some_and(|wanted| wanted != base) {
            return Err(Error::usage(format!("--base contradicts the .ycd header, which says {base}")));
        }
        if matches!(options.start, Start::At(offset) if offset != first_position) {
            return Err(Error::usage(format!(
                "--offset contradicts the .ycd header, which says {}",
                grouped(first_position)
            )));
        }
        let integer_part = self
            .set
            .first_digits
            .split('.')
            .next()
            .map(|whole| IntegerPart { written: whole.to_owned(), place: None });
        Ok(Opening { base, integer_part, first_position, always_truncated: true })
    }

    /// Whatever follows the last wanted digit, in its word or after it, is junk.
    fn read_payload(&self, mut input: impl Read, sink: &mut dyn Sink) -> Result<ControlFlow<()>> {
        let per_word: u64 = if self.set.base == Base::Decimal { 19 } else { 16 };
        let (mut bytes, mut digits, mut done) = (Vec::new(), Vec::new(), 0);
        while done < self.digits {
            let wanted = (self.digits - done).min(BATCH_WORDS * per_word);
            bytes.resize(8 * wanted.div_ceil(per_word) as usize, 0);
            input.read_exact(&mut bytes).map_err(|error| match error.kind() {
                io::ErrorKind::UnexpectedEof => Error::input(format!(
                    "block {} is cut off before the end of its {}",
                    self.id,
                    counted(self.digits, "digit")
                )),
                _ => read_error(error),
            })?;
            digits.clear();
            for word in bytes.as_chunks().0.iter().map(|word| u64::from_le_bytes(*word)) {
                match self.set.base {
                    Base::Decimal if word >= 10u64.pow(19) => {
                        let index = grouped((done + digits.len() as u64) / per_word);
                        return Err(Error::input(format!(
                            "word {index} of block {} is {word}, which is 10^19 or more",
                            self.id
                        )));
                    }
                    Base::Decimal => push_digits::<10, 19>(&mut digits, word),
                    _ => push_digits::<16, 16>(&mut digits, word),
                }
            }
            if sink.digits(&digits[..wanted as usize], None)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            done += wanted;
        }
        // An archive's checksum is tested only at its end.
        io::copy(&mut input, &mut io::sink()).map_err(read_error)?;
        Ok(ControlFlow::Continue(()))
    }
}

fn push_digits<const RADIX: u64, const COUNT: usize>(digits: &mut Vec<u8>, mut word: u64) {
    let mut text = [0; COUNT];
    for digit in text.iter_mut().rev() {
        *digit = b"0123456789abcdef"[(word % RADIX) as usize];
        word /= RADIX;
    }
    digits.extend_from_slice(&text);
}

/// The number in a name such as `Pi - Dec - Chudnovsky - 12.ycd`.
fn id_in_name(path: &Path) -> Option<u64> {
    path.file_stem().filter(|_| has_extension(path, "ycd"))?.to_str()?.rsplit_once(" - ")?.1.parse().ok()
}

pub fn read_lone_block(
    mut input: impl BufRead,
    path: &Path,
    options: ReadOptions,
    sink: &mut dyn Sink,
    reading: &mut Reading,
) -> Result<ControlFlow<()>> {
    let header = Header::read(&mut input, path)?;
    reading.notes.push(Note::YcdBlocks { blocks: 1 });
    reading.set_digits = Some(header.total).filter(|&total| total > 0);
    sink.open(&header.opening(options)?)?;
    header.read_payload(input, sink)
}

pub fn read_folder(folder: &Path, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
    let blocks = list_blocks(folder, options)?;
    sink.open(&blocks[0].0.opening(options)?)?;
    let mut reading =
        Reading { notes: vec![Note::YcdBlocks { blocks: blocks.len() as u64 }], ..Reading::default() };
    let (last, _) = &blocks[blocks.len() - 1];
    let (before, end) = (blocks[0].0.id * last.set.block_size, last.id * last.set.block_size + last.digits);
    let total = blocks.iter().map(|(header, _)| header.total).max();
    reading.set_digits = total.filter(|&total| total > 0);
    reading.doubts.declared_digits = total.filter(|&total| total > end).map(|total| total - before);
    for (_, path) in &blocks {
        let flow = open_block(path).and_then(|(header, input)| header.read_payload(input, sink));
        if flow.map_err(|error| in_block(error, path))?.is_break() {
            reading.stopped_early = true;
            break;
        }
    }
    Ok(reading)
}

fn open_block(path: &Path) -> Result<(Header, impl Read + use<>)> {
    let mut input = BufReader::with_capacity(1 << 16, crate::input::bytes::files::open(path)?);
    Ok((Header::read(&mut input, path)?, input))
}

pub fn block_paths(folder: &Path) -> Result<Vec<PathBuf>> {
    Ok(list_folder(folder)?.into_iter().filter(|path| has_extension(path, "ycd")).collect())
}

fn in_block(error: Error, path: &Path) -> Error {
    error.within(path.file_name().unwrap_or_default().display())
}

/// The bases of a folder's blocks, each of which makes a set of its own.
pub fn bases(folder: &Path) -> Vec<Base> {
    let blocks = all_blocks(folder).unwrap_or_default();
    let has = |base: &Base| blocks.iter().any(|(header, _)| header.set.base == *base);
    [Base::Decimal, Base::Hexadecimal].into_iter().filter(has).collect()
}

fn all_blocks(folder: &Path) -> Result<Vec<(Header, PathBuf)>> {
    let mut blocks = Vec::new();
    for path in block_paths(folder)? {
        if path.to_string_lossy().ends_with("(incomplete).ycd") {
            return Err(in_block(Error::input("y-cruncher did not finish this block"), &path));
        }
        blocks.push((open_block(&path).map_err(|error| in_block(error, &path))?.0, path));
    }
    blocks.sort_by_key(|(header, _)| header.id);
    Ok(blocks)
}

/// The folder's blocks in order: at least one, of one set, and with none missing.
fn list_blocks(
    folder: &Path,
    ReadOptions { base, start, .. }: ReadOptions,
) -> Result<Vec<(Header, PathBuf)>> {
    let mut blocks = all_blocks(folder)?;
    if blocks.iter().any(|(header, _)| Some(header.set.base) == base) {
        blocks.retain(|(header, _)| Some(header.set.base) == base);
    }
    let (first, _) = blocks.first().ok_or_else(|| {
        Error::input("this is a folder, and it holds no .ycd blocks; --join reads its files as parts")
    })?;
    if first.id != 0 && start == Start::Opening {
        let offset = first.id * first.set.block_size + 1;
        return Err(Error::input(format!(
            "block 0 is missing; to check from block {} on, give --offset {offset}",
            first.id
        )));
    }
    for ((before, _), (header, path)) in blocks.iter().zip(&blocks[1..]) {
        let cause = if header.set != first.set {
            format!("its version, base, first digits or block size do not match block {}", first.id)
        } else if header.id == before.id {
            format!("block {} is there twice", header.id)
        } else if header.id != before.id + 1 {
            return Err(Error::input(format!("block {} is missing", before.id + 1)));
        } else if before.digits != before.set.block_size {
            format!("it follows block {}, which ends the set", before.id)
        } else {
            continue;
        };
        return Err(in_block(Error::input(cause), path));
    }
    Ok(blocks)
}

//! Bytes to digits, with their places in the file. Nothing here sees the reference.
//!
//! The readers stream their digits into a [`Sink`], so a job keeps only as much as it needs.

mod archive;
pub mod beta2_file;
mod digits;
pub mod edges;
mod encoding;
#[cfg(feature = "cli")]
pub mod formulas;
mod hashing;
pub mod joined;
mod json;
pub mod ledger;
mod lines;
mod markup;
mod note;
mod packed;
mod pipe;
pub mod record;
mod steady;
pub mod stored;
mod strict;
mod table;
#[cfg(test)]
mod tests;
mod text;
pub mod ycd;

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

pub use self::digits::{Digits, Segment};
use self::edges::Edges;
pub use self::encoding::{whole_text, with_text};
pub use self::hashing::sha256;
use self::ledger::Ledger;
use self::markup::Markup;
pub use self::note::Note;
use self::packed::Packing;
use self::steady::Steady;
use crate::arith::Base;
use crate::error::{Error, Place, Result};

const CHUNK_BYTES: usize = 1 << 18;
/// How much of an input decides its kind.
const WINDOW_BYTES: usize = 1 << 12;

/// Where the first digit of an input stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    /// At the start of π, with or without the 3.
    #[default]
    Opening,
    /// At this position, where 1 is the first place.
    At(u64),
    /// At this position, unless the input has a point of its own.
    Continuing(u64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    #[default]
    Tolerant,
    /// Only `3.`, digits and an optional final newline.
    Strict,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    pub base: Option<Base>,
    pub start: Start,
    pub syntax: Syntax,
    /// The sink will stop after this many digits.
    pub first: Option<u64>,
}

/// The digits before the point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegerPart {
    pub written: String,
    pub place: Option<Place>,
}

impl IntegerPart {
    /// Without leading zeros.
    pub fn value(&self) -> &str {
        Some(self.written.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0")
    }
}

/// What is known before the first place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opening {
    pub base: Base,
    pub integer_part: Option<IntegerPart>,
    pub first_position: u64,
    /// The format never rounds its last digit.
    pub always_truncated: bool,
}

pub trait Sink {
    fn open(&mut self, opening: &Opening) -> Result<()>;
    /// Takes the next places: lower-case ASCII digits that stand side by side from `place` on.
    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>>;
    /// Where to record how each line was read, if that is wanted.
    fn ledger(&mut self) -> Option<&mut Ledger> {
        None
    }
}

/// How an input was read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Of the bytes as stored. `None` for a folder, or if reading stopped early.
    pub sha256: Option<String>,
    pub notes: Vec<Note>,
    pub stopped_early: bool,
    pub edges: Edges,
    /// For joined files, each with the position from which it holds the digits.
    pub parts: Vec<(u64, PathBuf)>,
}

/// A reader whose first `fill_buf` shows a whole window, if the input is that long.
type Content<'a> = Box<dyn BufRead + 'a>;

fn windowed<'a>(mut input: impl Read + 'a) -> Result<Content<'a>> {
    let mut window = Vec::new();
    input.by_ref().take(WINDOW_BYTES as u64).read_to_end(&mut window).map_err(read_error)?;
    Ok(Box::new(Cursor::new(window).chain(BufReader::with_capacity(CHUNK_BYTES, input))))
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    let file =
        if path == Path::new("-") { Steady::standard_input() } else { File::open(path).map(Steady::new) };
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

/// Reads a digit file of any accepted kind, or a folder of `.ycd` blocks.
pub fn read_path(path: &Path, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
    if path.is_dir() {
        return match options.syntax {
            Syntax::Tolerant => ycd::read_folder(path, options, sink),
            Syntax::Strict => Err(Error::input("--strict takes a file, not a folder")),
        };
    }
    let input = open(path)?;
    match options.first.filter(|_| !path.is_file() || path == Path::new("-")) {
        Some(wanted) => {
            let trial = |bytes: &[u8], options, sink: &mut dyn Sink| {
                Ok(read(bytes, options, sink)?.notes.iter().any(|note| matches!(note, Note::Labels { .. })))
            };
            read_named(pipe::enough(input, wanted, options, trial)?, path, options, sink)
        }
        None => read_named(input, path, options, sink),
    }
}

pub fn read(input: impl Read, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
    read_named(input, Path::new(""), options, sink)
}

fn read_named(input: impl Read, path: &Path, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
    let mut stored = hashing::Hashing::new(input);
    let mut reading = Reading::default();
    match options.syntax {
        Syntax::Strict => reading.stopped_early = strict::read(&mut stored, options, sink)?.is_break(),
        Syntax::Tolerant => archive::unpacked(&mut stored, &mut reading, |content, reading| {
            reading.stopped_early = read_content(content, path, options, sink, reading)?.is_break();
            Ok(())
        })?,
    }
    reading.sha256 = (!reading.stopped_early).then(|| stored.finish()).transpose()?;
    Ok(reading)
}

fn read_content(
    mut content: Content,
    path: &Path,
    options: ReadOptions,
    sink: &mut dyn Sink,
    reading: &mut Reading,
) -> Result<ControlFlow<()>> {
    let opening = window(&mut content)?;
    if ycd::is_block(opening, path) {
        return ycd::read_lone_block(content, path, options, sink, &mut reading.notes);
    }
    if let Some(packing) = Packing::of(opening, options) {
        return packing.read(content, options, sink, reading);
    }
    let mut text = encoding::decoded(content, &mut reading.notes)?;
    if json::is_document(text.fill_buf().map_err(read_error)?) {
        return json::read(&encoding::whole_document(text, "JSON")?, options, sink, reading);
    }
    let Some(markup) = Markup::of(window(&mut text)?) else {
        return text::read(text, text::Origin::File, options, sink, reading);
    };
    reading.notes.push(Note::Container { format: markup.name() });
    let stripped = markup.strip(&encoding::whole_document(text, markup.name())?);
    text::read(&stripped[..], text::Origin::File, options, sink, reading)
}

fn window<'a>(content: &'a mut Content) -> Result<&'a [u8]> {
    content.fill_buf().map(|bytes| &bytes[..bytes.len().min(WINDOW_BYTES)]).map_err(read_error)
}

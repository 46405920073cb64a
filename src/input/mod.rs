//! Bytes to digits, with their places in the file. Nothing here sees the reference.
//!
//! The readers stream their digits into a [`Sink`], so a job keeps only as much as it needs.

pub mod beta2_file;
mod bytes;
mod digits;
#[cfg(feature = "cli")]
pub mod formulas;
mod json;
pub mod record;
pub mod stored;
mod strict;
#[cfg(test)]
mod tests;
mod text;
pub mod ycd;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufRead, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use serde::Serialize;

pub use self::bytes::{sha256, whole_text, with_text};
pub use self::digits::{Digits, Segment};
use crate::arith::Base;
use crate::error::{Error, Place, Result};
use crate::wording::{counted, grouped};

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
}

/// What is known before the first place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opening {
    pub base: Base,
    /// The digits before the point, without leading zeros, and where they stand.
    pub integer_part: Option<(String, Option<Place>)>,
    pub first_position: u64,
    /// The format never rounds its last digit.
    pub always_truncated: bool,
}

pub trait Sink {
    fn open(&mut self, opening: &Opening) -> Result<()>;
    /// Takes the next places: lower-case ASCII digits that stand side by side from `place` on.
    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>>;
}

/// How an input was read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Of the bytes as stored. `None` for a folder, or if reading stopped early.
    pub sha256: Option<String>,
    pub notes: Vec<Note>,
    pub stopped_early: bool,
}

/// Something that was unpacked, skipped or noticed on the way to the digits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Note {
    Container { format: &'static str },
    JsonValue { path: String, others_skipped: u64 },
    YcdBlocks { blocks: u64 },
    Header { lines: u64 },
    Footer { line: u64, column: u64 },
    Comments { count: u64 },
    Labels { count: u64 },
    LabelDisagrees { line: u64, label: u64, counted: u64 },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Container { format } => write!(f, "read as {format}"),
            Self::JsonValue { path, others_skipped: 0 } => write!(f, "read the JSON value {path}"),
            Self::JsonValue { path, others_skipped } => {
                write!(
                    f,
                    "read the JSON value {path} and skipped {}",
                    counted(*others_skipped, "shorter number")
                )
            }
            Self::YcdBlocks { blocks } => write!(f, "read {}", counted(*blocks, "y-cruncher block")),
            Self::Header { lines } => write!(f, "skipped {} of header", counted(*lines, "line")),
            Self::Footer { line, column: 1 } => write!(f, "skipped a footer from line {line}"),
            Self::Footer { line, column } => write!(f, "skipped a footer from line {line}, column {column}"),
            Self::Comments { count } => write!(f, "skipped {}", counted(*count, "comment")),
            Self::Labels { count } => write!(f, "skipped {}", counted(*count, "label")),
            Self::LabelDisagrees { line, label, counted } => write!(
                f,
                "the labels disagree with the digits counted: line {line} is labelled {}, where the count gives {}",
                grouped(label),
                grouped(counted)
            ),
        }
    }
}

/// Opens a file, or standard input for `-`.
pub fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| Error::io("open the file", &error))?))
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
        if ["ycd", "gz", "zst", "zip"].iter().any(|packed| has_extension(path, packed)) {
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
    read_named(open(path)?, path, options, sink)
}

pub fn read(input: impl Read, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
    read_named(input, Path::new(""), options, sink)
}

fn read_named(input: impl Read, path: &Path, options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
    let mut stored = bytes::Hashing::new(input);
    let mut notes = Vec::new();
    let flow = match options.syntax {
        Syntax::Strict => strict::read(&mut stored, options, sink)?,
        Syntax::Tolerant => bytes::unpacked(&mut stored, &mut notes, |mut content, notes| {
            if ycd::is_block(content.fill_buf().map_err(read_error)?, path) {
                return ycd::read_lone_block(content, path, options, sink, notes);
            }
            let mut text = bytes::decoded(content, notes)?;
            if json::is_document(text.fill_buf().map_err(read_error)?) {
                return json::read(text, options, sink, notes);
            }
            text::read(text, text::Origin::File, options, sink, notes)
        })?,
    };
    let sha256 = flow.is_continue().then(|| stored.finish()).transpose()?;
    Ok(Reading { sha256, notes, stopped_early: flow.is_break() })
}

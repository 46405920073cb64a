//! Handing each kind of digit file to its reader.

use std::io::{BufRead, Read};
use std::ops::ControlFlow;
use std::path::Path;

use super::census::Census;
use super::census::stored::StoredCensus;
use super::markup::Markup;
use super::packed::Packing;
use super::{json, kinds, matched, pipe, strict, text, ycd};
use crate::error::{Advice, Error, ErrorKind, Result};
use crate::input::bytes::files::{Content, open, read_error, window};
use crate::input::bytes::hashing::Hashing;
use crate::input::bytes::{archive, encoding};
use crate::input::reading::note::Note;
use crate::input::reading::{Order, ReadOptions, Reading, Scope, Sha256, Sink, Syntax};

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
    let mut stored = match options.sha256 {
        Sha256::Taken => Hashing::new(input),
        Sha256::Skipped => Hashing::idle(input),
    };
    let mut reading = Reading::default();
    match options.syntax {
        Syntax::Strict => reading.stopped_early = strict::read(&mut stored, options, sink)?.is_break(),
        Syntax::Tolerant => archive::unpacked(&mut stored, Some(path), &mut reading, |content, reading| {
            reading.stopped_early = read_content(content, path, options, sink, reading)?.is_break();
            Ok(())
        })?,
    }
    if !reading.stopped_early {
        reading.sha256 = stored.finish_if_any()?;
    }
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
        return ycd::read_lone_block(content, path, options, sink, reading);
    }
    kinds::ensure_no_document(opening)?;
    if let Some(packing) = Packing::of(opening, options) {
        return packing.read(content, options, sink, reading);
    }
    let mut text = encoding::decoded(content, &mut reading.notes)?;
    if let Some(pattern) = options.row_pattern {
        return matched::read(text, pattern, options, sink, reading);
    }
    kinds::ensure_text_of_digits(window(&mut text)?)?;
    match options.order {
        Order::Consecutive => read_text(text, options, sink, reading).map_err(suggest_pattern),
        Order::Excerpts => read_text(text, options, sink, reading),
    }
}

fn read_text(
    mut text: Content,
    options: ReadOptions,
    sink: &mut dyn Sink,
    reading: &mut Reading,
) -> Result<ControlFlow<()>> {
    // A record's label and its digits are at different paths, so excerpts are read as the lines stand.
    if options.order == Order::Consecutive && json::is_document(text.fill_buf().map_err(read_error)?) {
        return json::read(&encoding::whole_document(text, "JSON")?, options, sink, reading);
    }
    let Some(markup) = Markup::of(window(&mut text)?) else {
        return text::read(text, Scope::FreeText, options, sink, &mut Census::default(), reading);
    };
    reading.notes.push(Note::Container { format: markup.name() });
    let document = encoding::whole_document(text, markup.name())?;
    let mut census = StoredCensus::new(&document, Vec::new());
    text::read(&markup.strip(&document)[..], Scope::FreeText, options, sink, &mut census, reading)
}

/// Where a line could not be accounted for, the user can name the digits.
fn suggest_pattern(error: Error) -> Error {
    if error.kind() == ErrorKind::Input { error.with_advice(Advice::NameTheDigits) } else { error }
}

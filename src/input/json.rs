//! JSON documents: the longest number, string or array in them is read as text.

use std::fmt;
use std::io::{BufRead, Read};
use std::ops::ControlFlow;

use serde::de::{Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::text::{self, Origin};
use super::{Note, ReadOptions, Sink, read_error};
use crate::error::{Error, Place, Result};
use crate::memory;
use crate::wording::{abridged, bytes};

/// Among other numbers, a whole number shorter than this is an index or a count.
const FEWEST_DIGITS: usize = 8;
const MAX_NESTING: usize = 64;
/// A document is held whole, because its longest value is known only at its end.
const MAX_BYTES: u64 = 4 << 30;

/// Whether a text that opens with `window` is meant as JSON. Labels in brackets and quoted CSV
/// cells open alike, but stop parsing as JSON at once.
pub fn is_document(window: &[u8]) -> bool {
    match window.trim_ascii_start() {
        [b'{', rest @ ..] => rest.trim_ascii_start().starts_with(b"\""),
        [b'[' | b'"', ..] => {
            serde_json::from_slice::<IgnoredAny>(window).map_or_else(|error| error.is_eof(), |_| true)
        }
        _ => false,
    }
}

pub fn read(
    input: impl BufRead,
    options: ReadOptions,
    sink: &mut dyn Sink,
    notes: &mut Vec<Note>,
) -> Result<ControlFlow<()>> {
    let document = read_whole(input)?;
    let root: &RawValue = serde_json::from_str(&document).map_err(syntax_error)?;
    let mut search = Search::default();
    search.visit(root.get(), &mut vec!["$".to_owned()])?;
    let longest = search.longest.ok_or_else(|| Error::input("the JSON document holds no digits"))?;
    if let Some(rival) = search.rival {
        return Err(Error::input(format!(
            "the JSON values {} and {rival} differ and are equally long",
            longest.path
        )));
    }
    if search.numbers > 1 && longest.digits < FEWEST_DIGITS && !longest.text.contains('.') {
        return Err(Error::input(
            "the JSON document holds several short numbers, and none that spells out digits",
        ));
    }
    notes.push(Note::JsonValue { path: longest.path, others_skipped: search.numbers - 1 });
    let before = &document[..longest.text.as_ptr().addr() - document.as_ptr().addr()];
    let place = Place {
        line: before.matches('\n').count() as u64 + 1,
        column: before.rsplit('\n').next().unwrap_or("").chars().count() as u64 + 1,
    };
    text::read(&without_escapes(longest.text)[..], Origin::Value(place), options, sink, notes)
}

fn read_whole(mut input: impl BufRead) -> Result<String> {
    let mut document = Vec::new();
    loop {
        let more = document.len().max(1 << 20);
        memory::ensure(4.0 * more as f64, "holding the JSON document")?;
        if input.by_ref().take(more as u64).read_to_end(&mut document).map_err(read_error)? < more {
            return Ok(String::from_utf8(document)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()));
        }
        if document.len() as u64 >= MAX_BYTES {
            return Err(Error::limit(format!(
                "the JSON document is over the limit of {}",
                bytes(MAX_BYTES as f64)
            )));
        }
    }
}

fn syntax_error(error: serde_json::Error) -> Error {
    let problem = if error.is_eof() { "cut off" } else { "malformed" };
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    Error::input(format!("the JSON document is {problem}: {cause}"))
        .at(Place { line: error.line() as u64, column: error.column().max(1) as u64 })
}

/// Escaped white space becomes spaces of the same width, so that columns stay right.
fn without_escapes(text: &str) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (index, _) in text.match_indices('\\') {
        let width = match text.as_bytes()[index + 1..] {
            [b'n' | b'r' | b't', ..] => 2,
            [b'u', ..] => {
                let code = text.get(index + 2..index + 6).and_then(|code| u32::from_str_radix(code, 16).ok());
                if code.and_then(char::from_u32).is_some_and(|c| !c.is_ascii_graphic() && !c.is_numeric()) {
                    6
                } else {
                    0
                }
            }
            _ => 0,
        };
        bytes[index..index + width].fill(b' ');
    }
    bytes
}

struct Candidate<'a> {
    text: &'a str,
    path: String,
    digits: usize,
}

#[derive(Default)]
struct Search<'a> {
    longest: Option<Candidate<'a>>,
    /// A different value as long as the longest.
    rival: Option<String>,
    numbers: u64,
}

impl<'a> Search<'a> {
    fn visit(&mut self, text: &'a str, path: &mut Vec<String>) -> Result<()> {
        if path.len() > MAX_NESTING {
            return Err(Error::limit(format!(
                "the JSON document nests deeper than the limit of {MAX_NESTING}"
            )));
        }
        if !text.starts_with(['{', '[']) || is_one_number(text) {
            self.consider(text, path);
            return Ok(());
        }
        let children =
            serde_json::Deserializer::from_str(text).deserialize_any(Children).map_err(syntax_error)?;
        for (step, child) in children {
            path.push(step);
            self.visit(child.get(), path)?;
            path.pop();
        }
        Ok(())
    }

    /// Length alone decides, so that a damaged value is never passed over for a shorter right one.
    fn consider(&mut self, text: &'a str, path: &[String]) {
        let digits = text.bytes().filter(u8::is_ascii_hexdigit).count();
        let letters =
            text.bytes().filter(|byte| byte.is_ascii_alphabetic() && !byte.is_ascii_hexdigit()).count();
        if digits <= 2 * letters || !text.contains(|c: char| c.is_ascii_digit()) {
            return;
        }
        self.numbers += 1;
        match &self.longest {
            Some(longest) if longest.digits > digits => {}
            Some(longest) if longest.digits == digits => {
                if !longest
                    .text
                    .bytes()
                    .filter(u8::is_ascii_hexdigit)
                    .eq(text.bytes().filter(u8::is_ascii_hexdigit))
                {
                    self.rival = Some(path.concat());
                }
            }
            _ => (self.longest, self.rival) = (Some(Candidate { text, path: path.concat(), digits }), None),
        }
    }
}

/// Whether an array, or a table of arrays, spells one number and does not list several.
fn is_one_number(text: &str) -> bool {
    let depth = |depth: &mut usize, byte: u8| {
        *depth = (*depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
        Some(*depth)
    };
    text.starts_with('[')
        && !text.contains('{')
        && text.matches('.').nth(1).is_none()
        && text.bytes().scan(0, depth).all(|depth| depth <= 2)
}

/// The members of an object or array, each with its step in a path. Repeated keys all count.
struct Children;

impl<'de> Visitor<'de> for Children {
    type Value = Vec<(String, &'de RawValue)>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let entries = std::iter::from_fn(|| map.next_entry::<String, _>().transpose());
        entries.map(|entry| entry.map(|(key, value)| (format!(".{}", abridged(&key, 60)), value))).collect()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Self::Value, A::Error> {
        let elements = std::iter::from_fn(|| array.next_element().transpose());
        elements
            .enumerate()
            .map(|(index, element)| element.map(|value| (format!("[{index}]"), value)))
            .collect()
    }
}

//! JSON documents. The longest value, array or column of records is read as text, and the other
//! values of π in the document are set aside to be checked.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::{ControlFlow, Range};

use serde::de::{Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::lines::BREAK;
use super::markup::in_place_of;
use super::text::{self, Column};
use crate::error::{Error, Place, Result};
use crate::input::reading::doubts::Quotation;
use crate::input::reading::note::Note;
use crate::input::reading::{ReadOptions, Reading, Sink};
use crate::wording::abridged;

/// Among other numbers, a whole number shorter than this is an index or a count.
const FEWEST_DIGITS: usize = 8;
const MAX_NESTING: usize = 64;
/// The values of keys with these words are no digits of π, however long they are.
const OTHER_KEYS: [&str; 10] =
    ["time", "second", "elapsed", "duration", "date", "sha", "md5", "hash", "checksum", "error"];

/// Whether a text that opens with `window` is meant as JSON. Labels in brackets and quoted CSV
/// cells open alike, but stop parsing as JSON at once.
pub fn is_document(window: &[u8]) -> bool {
    match window.trim_ascii_start() {
        [b'{', rest @ ..] => rest.trim_ascii_start().starts_with(b"\""),
        [b'[', rest @ ..]
            if rest
                .trim_ascii_start()
                .strip_prefix(b"{")
                .is_some_and(|rest| rest.trim_ascii_start().starts_with(b"\"")) =>
        {
            true
        }
        [b'[' | b'"', ..] => {
            serde_json::from_slice::<IgnoredAny>(window).map_or_else(|error| error.is_eof(), |_| true)
        }
        _ => false,
    }
}

pub fn read(
    document: &[u8],
    options: ReadOptions,
    sink: &mut dyn Sink,
    reading: &mut Reading,
) -> Result<ControlFlow<()>> {
    let document = &*String::from_utf8_lossy(document);
    let mut search = Search { document, candidates: BTreeMap::new() };
    // JSON Lines are records too.
    for root in serde_json::Deserializer::from_str(document).into_iter::<&RawValue>() {
        search.visit(root.map_err(syntax_error)?.get(), "$", 0)?;
    }
    let (path, values, others) = search.choose()?;
    reading.notes.push(Note::JsonValue { path, others_skipped: others });
    let (mut text, mut end) = (Vec::with_capacity(document.len()), 0);
    for span in values.into_iter().chain(std::iter::once(document.len()..document.len())) {
        let skipped = &document.as_bytes()[end..span.start];
        for (claim, quotation) in text::claims(&skipped.to_ascii_lowercase()) {
            // Finding a place takes a pass over the document.
            let place =
                (reading.doubts.quotations.len() < 100).then(|| place_of(&document[..end + claim.start]));
            reading.doubts.quote(Quotation { place, ..quotation })?;
        }
        text.extend(in_place_of(
            skipped,
            if skipped.first().is_some_and(|byte| !b"\r\n".contains(byte)) { &[BREAK] } else { &[] },
        ));
        text.extend(without_escapes(&document[span.clone()]));
        end = span.end;
    }
    text::read(&text[..], Column::Never, options, sink, reading)
}

fn place_of(before: &str) -> Place {
    Place {
        line: before.matches('\n').count() as u64 + 1,
        column: before.rsplit('\n').next().unwrap_or("").chars().count() as u64 + 1,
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

/// The values at one path, whatever their index in the arrays on it.
#[derive(Default)]
struct Candidate {
    spans: Vec<Range<usize>>,
    digits: usize,
    letters: usize,
}

struct Search<'a> {
    document: &'a str,
    candidates: BTreeMap<String, Candidate>,
}

impl<'a> Search<'a> {
    fn visit(&mut self, text: &'a str, path: &str, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            return Err(Error::limit(format!(
                "the JSON document nests deeper than the limit of {MAX_NESTING}"
            )));
        }
        if !text.starts_with(['{', '[']) || is_one_number(text) {
            return self.add(text, path);
        }
        let mut failure = None;
        let each = |step: &str, child: &'a RawValue| {
            if failure.is_none() {
                failure = self.visit(child.get(), &format!("{path}{step}"), depth + 1).err();
            }
        };
        serde_json::Deserializer::from_str(text).deserialize_any(Children(each)).map_err(syntax_error)?;
        failure.map_or(Ok(()), Err)
    }

    fn add(&mut self, text: &str, path: &str) -> Result<()> {
        let start = text.as_ptr().addr() - self.document.as_ptr().addr();
        let candidate = self.candidates.entry(path.to_owned()).or_default();
        crate::memory::reserve(&mut candidate.spans, 1, "holding the JSON values")?;
        candidate.spans.push(start..start + text.len());
        candidate.digits += text.bytes().filter(u8::is_ascii_hexdigit).count();
        candidate.letters +=
            text.bytes().filter(|byte| byte.is_ascii_alphabetic() && !byte.is_ascii_hexdigit()).count();
        Ok(())
    }

    /// The path and the spans of the digits, and how many other numbers there are. Length alone
    /// decides, so that a damaged value is never passed over for a shorter right one.
    fn choose(self) -> Result<(String, Vec<Range<usize>>, u64)> {
        let document = self.document;
        let text = |span: &Range<usize>| document[span.clone()].trim_matches('"');
        let digits = |spans: &[Range<usize>]| {
            spans.iter().flat_map(|span| text(span).bytes()).filter(u8::is_ascii_hexdigit).collect::<Vec<_>>()
        };
        let is_index = |spans: &[Range<usize>]| {
            let numbers: Option<Vec<i128>> =
                spans.iter().take(16).map(|span| text(span).parse::<u64>().ok().map(i128::from)).collect();
            numbers.is_some_and(|n| {
                n.len() >= 3
                    && n[1] > n[0]
                    && n.windows(3).take(n.len().max(4) - 3).all(|n| n[2] - n[1] == n[1] - n[0])
            })
        };
        let mut numbers = Vec::new();
        for (path, Candidate { spans, digits: count, letters }) in self.candidates {
            let is_fraction = |span: &&Range<usize>| {
                text(span).split_once('.').is_some_and(|(whole, places)| {
                    whole.len() <= 2 && !places.trim_end_matches('0').is_empty()
                })
            };
            let is_list = spans.iter().filter(is_fraction).count() > 2
                || spans.iter().filter(is_fraction).filter(|span| text(span).starts_with("3.1")).count() > 1;
            let is_aside = OTHER_KEYS.iter().any(|word| path.to_lowercase().contains(word))
                || text::is_checksum(text(&spans[0]).as_bytes())
                || is_index(&spans);
            if is_list || letters * 2 >= count {
                let is_number = |span: &Range<usize>| {
                    text(span).bytes().filter(u8::is_ascii_digit).count() * 2 > text(span).len()
                };
                numbers.extend(spans.into_iter().filter(is_number).map(|span| {
                    (!is_aside, digits(std::slice::from_ref(&span)).len(), path.clone(), vec![span])
                }));
            } else if spans.iter().any(|span| text(span).contains(|c: char| c.is_ascii_digit())) {
                let is_pi = text(&spans[0]).starts_with("3.14159")
                    || text(&spans[0]).to_lowercase().starts_with("243f");
                numbers.push((!is_aside || is_pi, count, path, spans));
            }
        }
        numbers
            .sort_by_key(|(is_likely, digits, _, spans)| (*is_likely, *digits, usize::MAX - spans[0].start));
        let (is_likely, length, path, spans) =
            numbers.pop().ok_or_else(|| Error::input("the JSON document holds no digits"))?;
        let mut ties = numbers.iter().rev().take_while(|other| (other.0, other.1) == (is_likely, length));
        if let Some((_, _, rival, _)) = ties.find(|other| digits(&other.3) != digits(&spans)) {
            return Err(Error::input(format!(
                "the JSON values {path} and {rival} differ and are equally long"
            )));
        }
        if !numbers.is_empty()
            && length < FEWEST_DIGITS
            && !text(&spans[0]).contains('.')
            && !digits(&spans).starts_with(b"3141")
        {
            return Err(Error::input(
                "the JSON document holds several short numbers, and none that spells out digits",
            ));
        }
        Ok((path, spans, numbers.len() as u64))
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

/// Calls a function with each member of an object or array, and its step in a path.
struct Children<F>(F);

impl<'de, F: FnMut(&str, &'de RawValue)> Visitor<'de> for Children<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some((key, value)) = map.next_entry::<String, _>()? {
            self.0(&format!(".{}", abridged(&key, 60)), value);
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut array: A) -> Result<(), A::Error> {
        while let Some(value) = array.next_element()? {
            self.0("[*]", value);
        }
        Ok(())
    }
}

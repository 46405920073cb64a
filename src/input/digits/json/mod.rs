//! JSON documents. The values at one path are read as the rows of a text, and the other values of π in
//! the document are set aside to be checked.

mod choice;
mod paths;

use std::ops::{ControlFlow, Range};

use serde::de::IgnoredAny;

use super::census::Census;
use super::census::stored::{Extent, StoredCensus};
use super::lines::BREAK;
use super::markup::in_place_of;
use super::text;
use crate::error::{Error, Place, Result};
use crate::input::reading::doubts::{Doubts, FurtherValue, Need, Quotation};
use crate::input::reading::note::Note;
use crate::input::reading::segment::Digits;
use crate::input::reading::{ReadOptions, Reading, Scope, Sink};

/// Each further column takes a pass over the document.
const MOST_FURTHER_COLUMNS: usize = 64;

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
    let choice::Choice { read, further, sequels, others, rival } =
        choice::choose(document, paths::values_by_path(document)?)?;
    if further.len() > MOST_FURTHER_COLUMNS {
        return Err(Error::limit(format!(
            "the JSON document has over {MOST_FURTHER_COLUMNS} columns that open like π"
        )));
    }
    let mut judged_apart = Vec::new();
    for column in &further {
        judge_apart(document, &column.spans, &mut reading.doubts)?;
        let mut places = Places::of(document);
        judged_apart.extend(column.spans.iter().map(|span| places.extent(span.clone())));
    }
    judged_apart.extend(quote_claims(document, &read.spans, &mut reading.doubts)?);
    if let Some(rival) = rival {
        let cause = format!(
            "the JSON value {} is the longest, and may not be meant as π, since {rival} opens like it",
            read.path
        );
        reading.doubts.add_second_reading(0..u64::MAX, || Error::input(cause));
    }
    // A single string may be a program's whole output, with its header and footer.
    let scope = if read.is_rows(document) { Scope::Values } else { Scope::FreeText };
    reading.notes.push(Note::JsonValue { path: read.path, others_skipped: others });
    let mut census = StoredCensus::new(document.as_bytes(), judged_apart);
    let text = &picked(document, &read.spans)[..];
    let flow = text::read(text, scope, options, sink, &mut census, reading)?;
    let mut places = Places::of(document);
    for span in sequels.into_iter().filter(|_| flow.is_continue()) {
        let characters = document[span.clone()].bytes().filter(u8::is_ascii_alphanumeric);
        let characters = characters.map(|byte| (byte.to_ascii_lowercase(), byte.is_ascii_hexdigit()));
        reading.doubts.summon(characters, reading.last_position, places.at(span.start), Need::IfKnown);
    }
    Ok(flow)
}

/// The values alone, each a row, with every character in its line and column.
fn picked(document: &str, spans: &[Range<usize>]) -> Vec<u8> {
    let (mut text, mut end) = (Vec::with_capacity(document.len()), 0);
    for span in spans {
        let skipped = &document.as_bytes()[end..span.start];
        let needs_break = skipped.first().is_some_and(|byte| !b"\r\n".contains(byte));
        text.extend(in_place_of(skipped, if needs_break { &[BREAK] } else { &[] }));
        text.extend(without_escapes(&document[span.clone()]));
        end = span.end;
    }
    text
}

fn judge_apart(document: &str, spans: &[Range<usize>], doubts: &mut Doubts) -> Result<()> {
    let (mut digits, mut reading) = (Digits::default(), Reading::default());
    let text = &picked(document, spans)[..];
    let _whole = text::read(
        text,
        Scope::Values,
        ReadOptions::default(),
        &mut digits,
        &mut Census::default(),
        &mut reading,
    )?;
    doubts.extend(reading.doubts);
    doubts.add_value(FurtherValue { opening: digits.opening()?.clone(), places: digits.places })
}

/// Sets aside the values of π outside `spans`, and gives where they stand.
fn quote_claims(document: &str, spans: &[Range<usize>], doubts: &mut Doubts) -> Result<Vec<Extent>> {
    let (mut places, mut extents, mut end) = (Places::of(document), Vec::new(), 0);
    for span in spans.iter().cloned().chain(std::iter::once(document.len()..document.len())) {
        for (claim, quotation) in text::claims(&document.as_bytes()[end..span.start].to_ascii_lowercase()) {
            let extent = places.extent(end + claim.start..end + claim.end);
            doubts.quote(Quotation { place: Some(extent[0]), ..quotation })?;
            extents.push(extent);
        }
        end = span.end;
    }
    Ok(extents)
}

/// The places of indices that are asked for in rising order.
struct Places<'a> {
    document: &'a [u8],
    index: usize,
    place: Place,
}

impl<'a> Places<'a> {
    fn of(document: &'a str) -> Self {
        Self { document: document.as_bytes(), index: 0, place: Place { line: 1, column: 1 } }
    }

    fn extent(&mut self, span: Range<usize>) -> Extent {
        [span.start, span.end - 1].map(|index| self.at(index))
    }

    fn at(&mut self, wanted: usize) -> Place {
        for index in std::mem::replace(&mut self.index, wanted)..wanted {
            match self.document[index..] {
                [b'\r', b'\n', ..] | [0x80..=0xbf, ..] => {}
                [b'\r' | b'\n', ..] => self.place = Place { line: self.place.line + 1, column: 1 },
                _ => self.place.column += 1,
            }
        }
        self.place
    }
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

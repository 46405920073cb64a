//! `--match`: the rows that a pattern picks, with every character still in its line and column.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;

use regex::bytes::Regex;

use super::census::Census;
use super::lines::BREAK;
use super::markup::in_place_of;
use super::text;
use crate::error::{Error, Place, Result};
use crate::input::reading::note::{Note, Skipped};
use crate::input::reading::{ReadOptions, Reading, Scope, Sink};

/// A pattern is tried on a whole line, which is held for it.
const LONGEST_LINE: u64 = 1 << 30;

pub fn read(
    text: impl BufRead,
    pattern: &Regex,
    options: ReadOptions,
    sink: &mut dyn Sink,
    reading: &mut Reading,
) -> Result<ControlFlow<()>> {
    let mut matched = Matched {
        input: text,
        pattern,
        ready: io::Cursor::default(),
        lines: 0,
        rows: 0,
        skipped: Skipped::default(),
    };
    // The user has named the digits, so the census counts within the groups alone.
    let flow = text::read(
        BufReader::new(&mut matched),
        Scope::Matched,
        options,
        sink,
        &mut Census::default(),
        reading,
    );
    if matched.rows == 0 && matched.input.fill_buf().is_ok_and(<[u8]>::is_empty) {
        return Err(Error::input("no line matches the pattern of --match with digits in its group"));
    }
    reading.notes.push(Note::Matched { rows: matched.rows, skipped: matched.skipped });
    flow
}

/// The text with all but the first group of each matching line made invisible.
struct Matched<'a, R> {
    input: R,
    pattern: &'a Regex,
    ready: io::Cursor<Vec<u8>>,
    lines: u64,
    rows: u64,
    skipped: Skipped,
}

impl<R: BufRead> Matched<'_, R> {
    /// Each match on the line is a row.
    fn pick(&mut self, text: &[u8], picked: &mut Vec<u8>) -> Result<()> {
        self.lines += 1;
        let mut end = 0;
        for found in self.pattern.captures_iter(text) {
            let group = found.get(1).filter(|group| group.as_bytes().iter().any(u8::is_ascii_alphanumeric));
            let Some(group) = group else {
                // A pattern that can match nothing does so between its matches too.
                if found[0].is_empty() && !text.is_empty() {
                    continue;
                }
                let place = Place { line: self.lines, column: 1 };
                return Err(Error::input("this line matches, and its group holds no digits").at(place));
            };
            picked.extend(in_place_of(
                &text[end..group.start()],
                if end > 0 && end < group.start() { &[BREAK] } else { &[] },
            ));
            picked.extend(group.as_bytes());
            (self.rows, end) = (self.rows + 1, group.end());
        }
        if end == 0 && !text.trim_ascii().is_empty() {
            self.skipped
                .add(text, true, || String::from_utf8_lossy(&text[..text.len().min(200)]).into_owned());
        }
        picked.push(b'\n');
        Ok(())
    }

    /// Reads up to a line feed, which may be several lines that end in carriage returns.
    fn next_rows(&mut self) -> io::Result<Vec<u8>> {
        let (mut text, mut picked) = (Vec::new(), Vec::new());
        if self.input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut text)? as u64 == LONGEST_LINE {
            return Err(Error::limit("--match takes lines up to the limit of 1 GiB").into());
        } else if text.is_empty() {
            return Ok(picked);
        }
        let text = text.strip_suffix(b"\n").unwrap_or(&text);
        for line in text.strip_suffix(b"\r").unwrap_or(text).split(|&byte| byte == b'\r') {
            self.pick(line, &mut picked)?;
        }
        Ok(picked)
    }
}

impl<R: BufRead> Read for Matched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.ready.fill_buf()?.is_empty() {
            self.ready = io::Cursor::new(self.next_rows()?);
        }
        self.ready.read(buffer)
    }
}

//! Text as lines of plain ASCII that remember their original columns.

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::io::BufRead;
use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::{Captures, Regex};

use crate::error::{Error, Place, Result};
use crate::input::bytes::files::read_error;

/// Markup is replaced by these, which take one column each: one is dropped, and one ends a row.
pub const INVISIBLE: u8 = 0x1a;
pub const BREAK: u8 = 0x1e;
/// How much may be read ahead of the first row.
const LOOKAHEAD_BYTES: usize = 2 << 20;
/// A longer line comes in fragments, so that memory stays bounded.
const FRAGMENT_BYTES: usize = 1 << 16;
/// A line's last fragment is at least this long, so that it holds any label or closing mark whole.
const TAIL_BYTES: usize = 1 << 10;

/// A line, or a fragment of a long one.
#[derive(Clone, Default)]
pub struct Line {
    /// Lower case, with colour codes and invisible characters gone, any space as ` `, any other
    /// letter as `z`, and any other symbol as `?`.
    pub text: Vec<u8>,
    /// The column and character behind each byte of `text`. Empty if the line was plain ASCII.
    origins: Vec<(u64, char)>,
    /// Kept for messages where lower-casing changed the text.
    original: Vec<u8>,
    pub number: u64,
    first_column: u64,
    pub starts_line: bool,
    pub ends_line: bool,
    /// The text is decimal digits alone.
    pub is_bare: bool,
}

impl Line {
    pub fn place(&self, index: usize) -> Place {
        let column = self.origins.get(index).map_or(self.first_column + index as u64, |origin| origin.0);
        Place { line: self.number, column }
    }

    pub fn character(&self, index: usize) -> char {
        let ascii = || char::from(*self.original.get(index).or(self.text.get(index)).unwrap_or(&b' '));
        self.origins.get(index).map_or_else(ascii, |origin| origin.1)
    }

    /// The text as it was written.
    pub fn original(&self, span: Range<usize>) -> String {
        let is_first = |&index: &usize| index == 0 || self.place(index) != self.place(index - 1);
        span.filter(is_first).take(100).map(|index| self.character(index)).collect()
    }

    /// Whether two spans were written alike.
    pub fn reads_alike(&self, one: Range<usize>, other: Range<usize>) -> bool {
        one.len() == other.len() && one.zip(other).all(|(a, b)| self.character(a) == self.character(b))
    }

    /// Whether the line was printable ASCII.
    pub fn is_plain(&self) -> bool {
        self.origins.is_empty()
    }

    /// Whether all of the text stands before `place`.
    pub fn precedes(&self, place: Place) -> bool {
        let is_cut_before = || {
            !self.ends_line
                && self.text.len().checked_sub(1).is_none_or(|last| self.place(last).column < place.column)
        };
        self.number < place.line || (self.number == place.line && is_cut_before())
    }

    /// The part of the text from `first` to `last`, which may lie on other lines.
    pub fn span(&self, first: Place, last: Place) -> Range<usize> {
        let index_of = |line: u64, column: u64| match line.cmp(&self.number) {
            Ordering::Less => 0,
            Ordering::Greater => self.text.len(),
            Ordering::Equal if self.is_plain() => {
                self.text.len().min(column.saturating_sub(self.first_column) as usize)
            }
            Ordering::Equal => self.origins.partition_point(|origin| origin.0 < column),
        };
        index_of(first.line, first.column)..index_of(last.line, last.column + 1)
    }

    /// How many bytes at the start of `span` stand in consecutive columns.
    pub fn adjacent(&self, span: &Range<usize>) -> usize {
        match self.origins.get(span.clone()) {
            Some(origins) => 1 + origins.windows(2).take_while(|pair| pair[0].0 + 1 == pair[1].0).count(),
            None => span.len(),
        }
    }

    /// Replaces the raw bytes in `text` by their plain form, and gives their width in columns.
    fn normalise(&mut self) -> Result<u64> {
        self.origins.clear();
        self.original.clear();
        self.is_bare = self.is_bare || are_digits(&self.text);
        if self.is_bare {
            return Ok(self.text.len() as u64);
        }
        if self.text.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\t')) {
            self.original.extend_from_slice(&self.text);
            for byte in &mut self.text {
                *byte = byte.to_ascii_lowercase().max(b' ');
            }
            return Ok(self.text.len() as u64);
        }
        // A colour, an erasure or a mode. Other codes stay, so that a stray escape cannot swallow digits.
        static TERMINAL_CODE: LazyLock<Regex> = LazyLock::new(|| {
            Regex::new(r"\x1b(?:\[[0-9;?]{0,24}[mKJHhl]|\(B)").expect("the pattern is valid")
        });
        let raw = std::mem::take(&mut self.text);
        let raw = TERMINAL_CODE.replace_all(&raw, |code: &Captures| vec![INVISIBLE; code[0].len()]);
        let mut column = self.first_column;
        for chunk in raw.utf8_chunks() {
            // Bytes that are not UTF-8 are taken as Latin-1.
            for character in chunk.valid().chars().chain(chunk.invalid().iter().copied().map(char::from)) {
                if character == '\0' {
                    let place = Place { line: self.number, column };
                    return Err(Error::input("a NUL byte: the file is binary or damaged").at(place));
                }
                push_plain(&mut self.text, character);
                self.origins.resize(self.text.len(), (column, character));
                column += 1;
            }
        }
        Ok(column - self.first_column)
    }
}

/// A fold, because that vectorises where a search that stops early does not.
fn are_digits(bytes: &[u8]) -> bool {
    bytes.iter().fold(true, |all, byte| all & byte.is_ascii_digit())
}

fn push_plain(text: &mut Vec<u8>, character: char) {
    match character {
        '\x1a' | '\u{ad}' | '\u{feff}' => {}
        '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => {}
        '…' | '⋯' => text.extend(b"..."),
        '≈' | '≃' | '＝' => text.push(b'='),
        'π' | '𝜋' => text.extend(b"pi"),
        '．' | '。' | '٫' => text.push(b'.'),
        '，' | '、' => text.push(b','),
        'µ' | 'μ' => text.push(b'u'),
        '：' => text.push(b':'),
        '–' | '—' | '−' => text.push(b'-'),
        '“' | '”' | '‘' | '’' => text.push(b'"'),
        '０'..='９' => text.push(b'0' + (character as u32 - '０' as u32) as u8),
        _ if character.is_whitespace() => text.push(b' '),
        _ if character.is_ascii_graphic() => text.push(character.to_ascii_lowercase() as u8),
        // One ideograph is a word.
        '\u{2e80}'.. if character.is_alphabetic() => text.extend(b"zzz"),
        _ if character.is_alphanumeric() => text.push(b'z'),
        _ => text.push(b'?'),
    }
}

/// Lines, of which the first are read ahead to guess the layout and then read again by it.
pub struct Lines<R> {
    input: R,
    next: Place,
    /// Read already, and the start of the next fragment.
    carried: Vec<u8>,
    pub ahead: VecDeque<Line>,
    bytes_ahead: usize,
}

impl<R: BufRead> Lines<R> {
    pub fn new(input: R) -> Self {
        let next = Place { line: 1, column: 1 };
        Self { input, next, carried: Vec::new(), ahead: VecDeque::new(), bytes_ahead: 0 }
    }

    /// Fills `line`, or gives false at the end of the text.
    fn read(&mut self, line: &mut Line) -> Result<bool> {
        (line.number, line.first_column) = (self.next.line, self.next.column);
        line.starts_line = self.carried.is_empty();
        line.text.clear();
        line.text.append(&mut self.carried);
        // A long line of bare digits mostly goes on so, and then holds no terminator to search for.
        line.is_bare = line.is_bare && !line.starts_line && are_digits(&line.text);
        let terminator = loop {
            let chunk = self.input.fill_buf().map_err(read_error)?;
            let chunk = &chunk[..chunk.len().min(FRAGMENT_BYTES + TAIL_BYTES - line.text.len())];
            line.is_bare = line.is_bare && are_digits(chunk);
            let end = if line.is_bare { None } else { memchr::memchr3(b'\n', b'\r', BREAK, chunk) };
            let length = end.unwrap_or(chunk.len());
            let terminator = chunk.get(length).copied();
            line.text.extend_from_slice(&chunk[..length]);
            self.input.consume(length + usize::from(terminator.is_some()));
            if length == 0 || terminator.is_some() {
                break terminator;
            }
        };
        if terminator == Some(b'\r') && self.input.fill_buf().map_err(read_error)?.starts_with(b"\n") {
            self.input.consume(1);
        }
        line.ends_line = line.text.len() < FRAGMENT_BYTES + TAIL_BYTES;
        if !line.ends_line {
            self.carried.extend(line.text.drain(safe_cut(&line.text[..FRAGMENT_BYTES])..));
        }
        let is_line = terminator.is_some() || !line.text.is_empty();
        self.next.column += line.normalise()? + u64::from(terminator.is_some());
        if terminator.is_some_and(|byte| byte != BREAK) {
            self.next = Place { line: self.next.line + 1, column: 1 };
        }
        Ok(is_line)
    }

    /// Whether the text has a line at `index`, within the limit.
    pub fn reach(&mut self, index: usize) -> Result<bool> {
        while self.ahead.len() <= index {
            let mut line = Line::default();
            if self.bytes_ahead > LOOKAHEAD_BYTES || !self.read(&mut line)? {
                return Ok(false);
            }
            // An empty line costs memory too.
            self.bytes_ahead += line.text.len().max(8);
            self.ahead.push_back(line);
        }
        Ok(true)
    }

    /// Up to `count` lines from `index`, which has been reached. A long line is the last.
    pub fn sample(&mut self, index: usize, count: usize) -> Result<&[Line]> {
        let mut end = index + 1;
        while end < index + count && self.ahead[end - 1].ends_line && self.reach(end)? {
            end += 1;
        }
        Ok(&self.ahead.make_contiguous()[index..end])
    }

    pub fn next_into(&mut self, line: &mut Line) -> Result<bool> {
        match self.ahead.pop_front() {
            Some(next) => *line = next,
            None => return self.read(line),
        }
        Ok(true)
    }
}

/// A place near the end that splits no character, terminal code or short group.
fn safe_cut(text: &[u8]) -> usize {
    let near_end = text.len() - 64;
    let boundary = text[near_end..].iter().rposition(|byte| matches!(byte, 0x1b | b' ' | b',' | 0xc0..));
    boundary.map_or(text.len(), |index| near_end + index)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_other_byte_hides_in_a_long_line_of_digits() {
        let edges = [0, 1, TAIL_BYTES - 1, TAIL_BYTES, FRAGMENT_BYTES - 1, FRAGMENT_BYTES + TAIL_BYTES];
        for (edge, other) in edges.into_iter().flat_map(|edge| [(edge, b'x'), (edge, b'\n')]) {
            let mut text = vec![b'7'; 5 * FRAGMENT_BYTES];
            text[2 * FRAGMENT_BYTES + edge] = other;
            let (mut lines, mut line, mut read) = (Lines::new(&text[..]), Line::default(), Vec::new());
            while lines.next_into(&mut line).unwrap() {
                assert_eq!(line.is_bare, line.text.iter().all(u8::is_ascii_digit));
                read.extend(line.text.iter().chain(line.ends_line.then_some(&b'\n')));
            }
            assert!(read.strip_suffix(b"\n") == Some(&text[..]));
        }
    }
}

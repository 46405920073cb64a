//! Text as lines of plain ASCII that remember their original columns.

use std::collections::VecDeque;
use std::io::BufRead;
use std::ops::Range;

use crate::error::{Error, Place, Result};
use crate::input::files::read_error;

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

    /// How many bytes from `start`, up to `end`, stand in consecutive columns.
    pub fn adjacent(&self, start: usize, end: usize) -> usize {
        match self.origins.get(start..end) {
            Some(origins) => 1 + origins.windows(2).take_while(|pair| pair[0].0 + 1 == pair[1].0).count(),
            None => end - start,
        }
    }

    /// Replaces the raw bytes in `text` by their plain form, and gives their width in columns.
    fn normalise(&mut self) -> u64 {
        self.origins.clear();
        self.original.clear();
        // Folds, because they vectorise where searches that stop early do not.
        self.is_bare = self.text.iter().fold(true, |bare, byte| bare & byte.is_ascii_digit());
        if self.is_bare {
            return self.text.len() as u64;
        }
        if self.text.iter().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\t')) {
            self.original.extend_from_slice(&self.text);
            self.text
                .iter_mut()
                .for_each(|byte| *byte = if *byte == b'\t' { b' ' } else { byte.to_ascii_lowercase() });
            return self.text.len() as u64;
        }
        let raw = std::mem::take(&mut self.text);
        // Bytes that are not UTF-8 are taken as Latin-1.
        let characters = raw.utf8_chunks().flat_map(|chunk| {
            chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte)))
        });
        let characters: Vec<char> = characters.collect();
        let mut index = 0;
        while let Some(&character) = characters.get(index) {
            let escape = escape_length(&characters[index..]);
            if escape == 0 {
                push_plain(&mut self.text, character);
                self.origins.resize(self.text.len(), (self.first_column + index as u64, character));
            }
            index += escape.max(1);
        }
        characters.len() as u64
    }
}

/// The length of the terminal code at the start of `text`: a colour, an erasure or a mode. Other
/// codes stay, so that a stray escape cannot swallow digits.
fn escape_length(text: &[char]) -> usize {
    match text {
        ['\x1b', '[', rest @ ..] => {
            let parameters = rest.iter().take(24).take_while(|c| matches!(c, '0'..='9' | ';' | '?')).count();
            if matches!(rest.get(parameters), Some('m' | 'K' | 'J' | 'H' | 'h' | 'l')) {
                parameters + 3
            } else {
                0
            }
        }
        ['\x1b', '(', 'B', ..] => 3,
        _ => 0,
    }
}

fn push_plain(text: &mut Vec<u8>, character: char) {
    match character {
        '\u{ad}'
        | '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2069}'
        | '\u{feff}'
        | '\x1a' => {}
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
        '\0' => text.push(0),
        _ if character.is_whitespace() => text.push(b' '),
        _ if character.is_ascii_graphic() => text.push(character.to_ascii_lowercase() as u8),
        // One ideograph is a word.
        '\u{2e80}'.. if character.is_alphabetic() => text.extend(b"zzz"),
        _ if character.is_alphanumeric() => text.push(b'z'),
        _ => text.push(b'?'),
    }
}

struct Lines<R> {
    input: R,
    next: Place,
    /// Read already, and the start of the next fragment.
    carried: Vec<u8>,
    after_carriage_return: bool,
    mid_line: bool,
}

impl<R: BufRead> Lines<R> {
    fn new(input: R) -> Self {
        Self {
            input,
            next: Place { line: 1, column: 1 },
            carried: Vec::new(),
            after_carriage_return: false,
            mid_line: false,
        }
    }

    /// Fills `line`, or gives false at the end of the text.
    fn read(&mut self, line: &mut Line) -> Result<bool> {
        line.text.clear();
        line.text.append(&mut self.carried);
        let mut is_break;
        let ends_line = loop {
            let chunk = self.input.fill_buf().map_err(read_error)?;
            if std::mem::take(&mut self.after_carriage_return) && chunk.starts_with(b"\n") {
                self.input.consume(1);
                continue;
            }
            if chunk.is_empty() && line.text.is_empty() {
                return Ok(false);
            }
            let chunk = &chunk[..chunk.len().min(FRAGMENT_BYTES + TAIL_BYTES - line.text.len())];
            let end = memchr::memchr3(b'\n', b'\r', BREAK, chunk);
            is_break = end.is_some_and(|end| chunk[end] == BREAK);
            line.text.extend_from_slice(&chunk[..end.unwrap_or(chunk.len())]);
            self.after_carriage_return = end.is_some_and(|end| chunk[end] == b'\r');
            let (at_end, consumed) = (chunk.is_empty(), end.map_or(chunk.len(), |end| end + 1));
            self.input.consume(consumed);
            if at_end || end.is_some() {
                break true;
            }
            if line.text.len() == FRAGMENT_BYTES + TAIL_BYTES {
                self.carried.extend(line.text.drain(safe_cut(&line.text[..FRAGMENT_BYTES])..));
                break false;
            }
        };
        (line.number, line.first_column) = (self.next.line, self.next.column);
        (line.starts_line, line.ends_line) = (!self.mid_line, ends_line);
        self.next.column += line.normalise() + u64::from(is_break);
        if ends_line && !is_break {
            self.next = Place { line: self.next.line + 1, column: 1 };
        }
        self.mid_line = !ends_line;
        match line.origins.iter().position(|origin| origin.1 == '\0') {
            Some(index) => {
                Err(Error::input("a NUL byte: the file is binary or damaged").at(line.place(index)))
            }
            None => Ok(true),
        }
    }
}

/// Lines read ahead to guess the layout, which are then read again by it.
pub struct Lookahead<R> {
    source: Lines<R>,
    pub lines: VecDeque<Line>,
    bytes: usize,
}

impl<R: BufRead> Lookahead<R> {
    pub fn new(input: R) -> Self {
        Self { source: Lines::new(input), lines: VecDeque::new(), bytes: 0 }
    }

    /// Whether the text has a line at `index`, within the limit.
    pub fn reach(&mut self, index: usize) -> Result<bool> {
        while self.lines.len() <= index {
            let mut line = Line::default();
            if self.bytes > LOOKAHEAD_BYTES || !self.source.read(&mut line)? {
                return Ok(false);
            }
            // An empty line costs memory too.
            self.bytes += line.text.len().max(8);
            self.lines.push_back(line);
        }
        Ok(true)
    }

    /// Up to `count` lines from `index`, which has been reached. A long line is the last.
    pub fn sample(&mut self, index: usize, count: usize) -> Result<&[Line]> {
        let mut end = index + 1;
        while end < index + count && self.lines[end - 1].ends_line && self.reach(end)? {
            end += 1;
        }
        Ok(&self.lines.make_contiguous()[index..end])
    }

    pub fn next_into(&mut self, line: &mut Line) -> Result<bool> {
        match self.lines.pop_front() {
            Some(next) => *line = next,
            None => return self.source.read(line),
        }
        Ok(true)
    }
}

/// A place near the end that splits no character, terminal code or short group.
fn safe_cut(text: &[u8]) -> usize {
    let near_end = text.len() - 64;
    let boundary =
        |wanted: fn(&u8) -> bool| text[near_end..].iter().rposition(wanted).map(|index| near_end + index);
    boundary(|&byte| matches!(byte, 0x1b | b' ' | b',' | 0xc0..)).unwrap_or(text.len())
}

//! What a field may hold: groups of digits between separators, and a point after the first.

use std::ops::Range;

use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{Alphabet, is_separator, run};

/// Longer than any integer part that is meant as one, padding included.
const LONGEST_INTEGER_PART: usize = 8;

/// How the digits of a field are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Script {
    pub alphabet: Alphabet,
    /// Each digit is a cell such as `3.0` or `3.000000e+00`.
    pub has_float_cells: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Field {
    pub groups: Vec<Range<usize>>,
    pub point: Option<usize>,
    /// Where something else begins, or else the end of the span.
    pub stop: usize,
}

impl Field {
    pub fn scan(line: &Line, span: Range<usize>, script: Script) -> Self {
        let mut field = Self::default();
        field.rescan(line, span, script);
        field
    }

    /// The same in place, as a file has many rows.
    pub fn rescan(&mut self, line: &Line, span: Range<usize>, script: Script) {
        let (text, mut index) = (&line.text[..span.end], span.start);
        self.groups.clear();
        self.point = None;
        if line.is_bare && !span.is_empty() {
            index = span.end;
            self.groups.push(span);
        }
        while let rest @ [first, ..] = &text[index..] {
            index += match rest {
                _ if is_separator(*first) => 1,
                [b'0', b'x', next, ..]
                    if script.alphabet == Alphabet::Hexadecimal && script.alphabet.has(*next) =>
                {
                    2
                }
                [b'.', ..]
                    if line.starts_line && !script.has_float_cells && self.is_point(text, index, script) =>
                {
                    self.point = Some(index);
                    1
                }
                _ => {
                    let length @ 1.. = script.alphabet.numeral_length(rest) else { break };
                    self.groups.push(index..index + length);
                    length + if script.has_float_cells { float_suffix(&rest[length..]) } else { 0 }
                }
            };
        }
        self.stop = index;
    }

    fn is_point(&self, text: &[u8], index: usize, script: Script) -> bool {
        let next = text.get(index + 1).copied();
        let has_places = next.is_some_and(|byte| script.alphabet.has(byte));
        match &self.groups[..] {
            _ if self.point.is_some() || next == Some(b'.') => false,
            [] => has_places,
            // `3.` and `11.` need nothing after them, but a full stop may follow other digits.
            [integer] if integer.end == index => {
                integer.len() <= if has_places { LONGEST_INTEGER_PART } else { 2 }
            }
            _ => false,
        }
    }

    /// Ends the field at `index`.
    pub fn cut(&mut self, index: usize) {
        self.groups.retain(|group| group.end <= index);
        self.point.take_if(|point| *point >= index);
        self.stop = index;
    }

    pub fn width(&self) -> usize {
        self.groups.iter().map(Range::len).sum()
    }

    pub fn before_point(&self) -> Option<usize> {
        self.point.map(|point| self.groups.first().filter(|first| first.end == point).map_or(0, Range::len))
    }

    pub fn first_digits(&self, line: &Line, count: usize) -> Vec<u8> {
        self.groups.iter().flat_map(|group| &line.text[group.clone()]).take(count).copied().collect()
    }

    /// What stands before group `index`.
    pub fn gap_before(&self, index: usize) -> Range<usize> {
        self.groups[index - 1].end..self.groups[index].start
    }

    /// The first group that is not a lone integer part.
    pub fn first_plain_group(&self, line: &Line) -> usize {
        let is_three = |first: &Range<usize>| matches!(&line.text[first.clone()], b"3" | b"11");
        usize::from(self.groups.len() > 1 && (self.before_point() > Some(0) || is_three(&self.groups[0])))
    }
}

/// The length of the `.0` or `e+00` that opens `text` and makes a whole number a float.
pub fn float_suffix(text: &[u8]) -> usize {
    let after_zeros = |from: usize| from + run(&text[from..], |byte| byte == b'0');
    let end = if text.starts_with(b".0") { after_zeros(1) } else { 0 };
    let end = if text[end..].starts_with(b"e+0") { after_zeros(end + 2) } else { end };
    if text.get(end).is_some_and(u8::is_ascii_alphanumeric) { 0 } else { end }
}

/// Where a comment starts, or else the end: at a `#` or `//` that does not cling to digits.
pub fn comment_start(text: &[u8]) -> usize {
    let is_comment = |&index: &usize| match &text[index..] {
        [b'#', rest @ ..] | [b'/', b'/', rest @ ..]
            if !rest.starts_with(b"define") && !is_cell_error(rest) =>
        {
            let is_set_off = text[..index].last().is_none_or(|byte| b" ;,\"".contains(byte));
            !rest.first().is_some_and(u8::is_ascii_digit) && (is_set_off || rest.starts_with(b" "))
        }
        _ => false,
    };
    memchr::memchr2_iter(b'#', b'/', text).find(is_comment).unwrap_or(text.len())
}

/// What follows the `#` of a spreadsheet's `#VALUE!`, `#NAME?` or `#N/A`.
fn is_cell_error(text: &[u8]) -> bool {
    let name = run(text, |byte| byte.is_ascii_lowercase() || b"/0".contains(&byte));
    &text[..name] == b"n/a" || (name >= 3 && matches!(text.get(name), Some(b'!' | b'?')))
}

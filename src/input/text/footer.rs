//! What may follow the last digit.

use std::ops::Range;

use super::lines::Line;
use super::marked_labels;
use super::row::{self, Grammar, Row};
use super::shape::Shape;
use super::words::{self, Alphabet, Census};
use crate::error::{Error, Place, Result};
use crate::input::Note;

/// After this many lines of prose, a short number on a line of its own is part of the prose.
const SETTLED_LINES: u64 = 3;
const SHORT_NUMBER_DIGITS: u64 = 7;
/// After this many, so are years, postcodes and telephone numbers that are well short of a row.
const LONG_PROSE_LINES: u64 = 12;
const ADDRESS_DIGITS: u64 = 20;
/// A line that opens with this many digits is a row, whatever words follow them.
const FULL_GROUP_DIGITS: u64 = 10;

/// This many digits with no word among them are too many for a footer's first line, which may be
/// the last row with a word in it.
const FIRST_LINE_STRETCH: usize = 10;

/// What precedes a footer on its first line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lead {
    Nothing,
    Digits,
    AdjacentDigits,
}

/// Whether the digits themselves show that they are over.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    /// By a closing mark, or by a last row that ran out.
    Closed,
    /// More rows could follow.
    Open,
}

/// The text after the digits. It stays a footer only for as long as no further row turns up.
pub struct Footer {
    /// Where the digits stopped, and the character that stopped them.
    stop: (Place, char),
    /// Where the first text that is not a closing mark stands.
    text: Option<Place>,
    prose_lines: u64,
    shape: Shape,
    ending: Ending,
    excused_digits: u64,
    pub exponent: i64,
}

impl Footer {
    /// The digits stop where `line.text[rest]` starts.
    pub fn begin(
        line: &Line,
        Range { start, end }: Range<usize>,
        lead: Lead,
        alphabet: Alphabet,
        shape: Shape,
    ) -> Result<Self> {
        let follows_digits = lead == Lead::AdjacentDigits;
        let mut footer = Self {
            stop: (line.place(start), line.character(start)),
            text: None,
            prose_lines: 0,
            shape,
            ending: Ending::Open,
            excused_digits: 0,
            exponent: 0,
        };
        let marks = footer.closing_marks(&line.text[start..end], follows_digits);
        let text = &line.text[start + marks..end];
        let is_glued = follows_digits && marks == 0 && text[0].is_ascii_alphanumeric();
        // A word stuck to the digits needs three letters to be more than mistyped digits.
        let is_word = alphabet == Alphabet::Decimal
            && text.iter().take(3).filter(|byte| byte.is_ascii_lowercase()).count() == 3;
        let census = Census::of(text, alphabet);
        let continues_digits = marks == 0
            && follows_digits
            && text.iter().find(|byte| byte.is_ascii_alphanumeric()).is_some_and(u8::is_ascii_digit)
            && text[0] != b'(';
        let has_more_digits = census.opens_with_digits
            || census.is_like_a_row()
            || census.longest_stretch >= if lead == Lead::Nothing { FIRST_LINE_STRETCH } else { 1 };
        if (is_glued && !is_word) || continues_digits || has_more_digits {
            return Err(footer.stray(None));
        }
        // Text that cuts into a row leaves it short too, and a full stop may open that text.
        if marks > 1 || (lead == Lead::Nothing && shape.has_run_out()) {
            footer.ending = Ending::Closed;
        }
        footer.note_text(line, start + marks, end);
        Ok(footer)
    }

    /// The length of any precision mark, exponent and ellipsis that open `text`.
    fn closing_marks(&mut self, text: &[u8], follows_digits: bool) -> usize {
        let mut rest = text;
        if let [b'`', precision @ ..] = rest
            && follows_digits
        {
            rest = &precision[precision
                .iter()
                .take(40)
                .take_while(|byte| byte.is_ascii_digit() || b"`.".contains(byte))
                .count()..];
        }
        // PARI sets its exponent apart by a space.
        if let Some(signed) = rest.strip_prefix(b"e").or(rest.strip_prefix(b"*^")) {
            let unsigned = signed.strip_prefix(b"+").or(signed.strip_prefix(b"-")).unwrap_or(signed);
            if let Some((value, length @ ..=4)) = marked_labels::number(unsigned)
                && words::leading_word(unsigned).len() == length
            {
                self.exponent = if signed[0] == b'-' { -(value as i64) } else { value as i64 };
                rest = &unsigned[length..];
            }
        }
        let dots = rest.iter().take_while(|&&byte| byte == b'.').count();
        if !rest.get(dots).is_some_and(u8::is_ascii_digit) {
            rest = &rest[dots..];
        }
        text.len() - rest.len()
    }

    fn note_text(&mut self, line: &Line, start: usize, end: usize) {
        let text = &line.text[start..end];
        if let Some(first) = text.iter().position(|&byte| !row::is_separator(byte) && byte != b')') {
            self.text.get_or_insert(line.place(start + first));
            self.prose_lines += u64::from(text.iter().any(u8::is_ascii_lowercase));
        }
    }

    /// Takes a later line.
    pub fn take(&mut self, line: &Line, row: &mut Row, grammar: Grammar) -> Result<()> {
        row.parse(&line.text, 0, grammar, [line.starts_line, line.ends_line]);
        let text = row::without_comment(&line.text);
        let census = Census::of(text, grammar.alphabet);
        let rest = row.rest.clone().map(|rest| &line.text[rest]);
        let opens_with_a_number = !row.groups.is_empty() && words::figure_length(text.trim_ascii()).is_none();
        let is_row = opens_with_a_number && rest.is_none();
        let ends_with_mark = self.prose_lines < SETTLED_LINES
            && census.opens_with_digits
            && !row.groups.is_empty()
            && rest.is_some_and(|rest| !rest.iter().any(u8::is_ascii_lowercase));
        let needs_excuse = is_row || ends_with_mark || census.is_like_a_row();
        if (opens_with_a_number && self.could_resume(row, rest.unwrap_or(&[])))
            || (needs_excuse && !self.excuse(row, census))
        {
            return Err(self.stray(Some(line.number)));
        }
        self.note_text(line, 0, text.len());
        Ok(())
    }

    /// Whether a line that opens with a number could be the next row, however much prose precedes
    /// it. `rest` is what follows the number.
    fn could_resume(&self, row: &Row, rest: &[u8]) -> bool {
        let Shape { longest_row, group_width, .. } = self.shape;
        let opens_as_rows_do = row.groups[0].len() as u64 >= group_width.min(FULL_GROUP_DIGITS)
            && row.digit_count() >= longest_row.min(FULL_GROUP_DIGITS)
            && row.digit_count() > SHORT_NUMBER_DIGITS;
        self.ending == Ending::Open && (opens_as_rows_do || !rest.iter().any(u8::is_ascii_alphanumeric))
    }

    /// Lets a line of few digits pass as part of long prose. All such lines together must fall short
    /// of a row.
    fn excuse(&mut self, row: &Row, census: Census) -> bool {
        let digits = row.digit_count().max(census.loose_digits as u64);
        let row_digits = self.shape.longest_row.min(2 * ADDRESS_DIGITS);
        let is_short_number = self.prose_lines >= SETTLED_LINES
            && row.groups.len() == 1
            && row.rest.is_none()
            && digits <= SHORT_NUMBER_DIGITS
            && row_digits > SHORT_NUMBER_DIGITS;
        let is_address = self.prose_lines >= LONG_PROSE_LINES && 2 * digits < row_digits;
        self.excused_digits += digits;
        (is_short_number || is_address) && self.excused_digits < row_digits
    }

    pub fn stray_at(line: &Line, index: usize) -> Error {
        stray(line.place(index), line.character(index), None)
    }

    fn stray(&self, resumed: Option<u64>) -> Error {
        stray(self.stop.0, self.stop.1, resumed)
    }

    pub fn note(&self) -> Option<Note> {
        self.text.map(|place| Note::Footer { line: place.line, column: place.column })
    }
}

fn stray(place: Place, character: char, resumed: Option<u64>) -> Error {
    Error::input(match resumed {
        Some(line) => format!(
            "unexpected text, starting with {character:?}, among the digits, which go on at line {line}"
        ),
        None => format!("unexpected {character:?} among the digits"),
    })
    .at(place)
}

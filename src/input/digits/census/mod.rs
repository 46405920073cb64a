//! The census: a second opinion on every reading of text. It is told only which spans were held against
//! π, shares no rule with the stages that chose them, and can only refuse. Its memory is constant.

pub mod stored;
#[cfg(test)]
mod tests;
mod traces;

use std::collections::VecDeque;
use std::ops::Range;

use self::traces::Traces;
use super::lines::Line;
use crate::error::{Error, Place, Result};

/// Shorter numerals are years, counts and labels.
const LONG_NUMERAL: u64 = 8;
/// So many unread figures are a date and a count, however few digits were compared.
const HARMLESS_FIGURES: u64 = 24;
/// A run time that is printed in full has no more places.
const FLOAT_PLACES: usize = 24;
/// The lines before the first rows that are kept to be held against their frame.
const KEPT_LINES: usize = 8;
/// Of a frame's side, and of a kept line.
const KEPT_BYTES: usize = 300;
/// Letters outside ASCII do not stand so many alike in a row, but erased or unreadable bytes do.
const ERASED_BYTES: usize = 4;

/// The spans of a line that are held against π.
#[derive(Clone, Copy)]
pub struct Judged<'a> {
    pub digits: &'a [Range<usize>],
    /// Further values, each of which must be right.
    pub quoted: &'a [Range<usize>],
}

/// What is shown each line that a reader has read.
pub trait Observer {
    fn line(&mut self, line: &Line, judged: Judged) -> Result<()>;
    fn finish(&mut self) -> Result<()>;
}

/// What stands left and right of a row's digits.
#[derive(Clone, Default)]
struct Sides([Vec<u8>; 2]);

impl Sides {
    fn shapes(&self) -> [Vec<u8>; 2] {
        [shape(&self.0[0]), shape(without_comma(&self.0[1]))]
    }
}

/// A text that is cut after its first number, and the mark that follows that.
struct Labelled<'a> {
    label: &'a [u8],
    number: u64,
    rest: &'a [u8],
}

impl<'a> Labelled<'a> {
    fn of(text: &'a [u8]) -> Option<Self> {
        let start = text.iter().position(u8::is_ascii_digit)?;
        let mark = start + text[start..].iter().position(|byte| !byte.is_ascii_digit())?;
        let (label, rest) = text.split_at(mark + 1);
        Some(Self { label, number: numbers(label).next()?, rest })
    }
}

/// Where a line stands from the rows.
#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

#[derive(Default)]
pub struct Census {
    compared: u64,
    unread: u64,
    /// The longest unread numeral.
    longest: Option<(u64, Place)>,
    /// The last row, and the one before it.
    rows: [Sides; 2],
    row_count: u64,
    header: VecDeque<(Place, Vec<u8>)>,
    /// Since the last digit: how many stand-ins for numbers there were before any word, and the first.
    stand_ins: Option<(u32, Place)>,
    has_met_word: bool,
    traces: Traces,
}

impl Observer for Census {
    fn line(&mut self, line: &Line, judged: Judged) -> Result<()> {
        let text = &line.text[..];
        let digits = judged.digits.iter().map(Range::len).sum::<usize>();
        self.compared += (digits + judged.quoted.iter().map(Range::len).sum::<usize>()) as u64;
        self.traces.line(line, judged.digits, judged.quoted);
        if digits < text.len() {
            self.count_unread(line, judged);
        }
        let end = match judged.digits {
            [] if line.starts_line && judged.quoted.is_empty() => self.unread_line(line).map(|()| 0)?,
            [] => 0,
            [first, ..] => {
                let end = judged.digits[judged.digits.len() - 1].end;
                self.row(&text[..first.start], &text[end..])?;
                end
            }
        };
        if self.row_count > 0 && end < text.len() { self.after_digits(line, end) } else { Ok(()) }
    }

    fn finish(&mut self) -> Result<()> {
        match (self.longest, self.stand_ins) {
            (Some((_, place)), _) if self.unread > self.compared.max(HARMLESS_FIGURES) => {
                let (unread, compared) = (self.unread, self.compared);
                let cause = format!(
                    "{unread} figures here and elsewhere may be digits of π, and only {compared} were compared"
                );
                Err(Error::input(cause).at(place))
            }
            (_, Some((2.., place))) => {
                Err(Error::input("what follows the last digit is no prose, and may be digits that were lost")
                    .at(place))
            }
            _ => self.traces.finish(),
        }
    }
}

impl Census {
    fn row(&mut self, left: &[u8], right: &[u8]) -> Result<()> {
        self.rows.swap(0, 1);
        for (kept, side) in self.rows[0].0.iter_mut().zip([left, right]) {
            kept.clear();
            kept.extend(&side[..side.len().min(KEPT_BYTES)]);
        }
        (self.row_count, self.stand_ins, self.has_met_word) = (self.row_count + 1, None, false);
        let is_earlier_row = |text: &[u8]| self.shares_frame() && self.has_frame(text, Side::Before);
        match self.header.iter().find(|(_, text)| self.row_count <= 3 && is_earlier_row(text)) {
            Some((place, _)) => Err(unread_row(*place)),
            None => Ok(()),
        }
    }

    /// The first rule: no line that was not read has the frame of the rows. A sole row's frame may be a
    /// mere name, so it counts only around a whole number or a stand-in for one.
    fn unread_line(&mut self, line: &Line) -> Result<()> {
        let points = |text: &[u8]| text.iter().filter(|&&byte| byte == b'.').count();
        let is_whole_number = || {
            points(&line.text) <= points(&self.rows[0].0.concat()) && line.text.iter().any(u8::is_ascii_digit)
        };
        let holds_no_prose = || is_whole_number() || tokens(&line.text).any(is_stand_in);
        let is_frame = || self.shares_frame() || (self.row_count == 1 && holds_no_prose());
        if (self.has_frame(&line.text, Side::After) && is_frame()) || self.is_second_row(&line.text) {
            return Err(unread_row(line.place(0)));
        }
        if self.header.len() == KEPT_LINES {
            self.header.pop_front();
        }
        self.header.push_back((line.place(0), line.text[..line.text.len().min(KEPT_BYTES)].to_vec()));
        Ok(())
    }

    /// A sole row may have a name after its label, as in `Line 1: pi = 3.14`, which a second row lacks.
    fn is_second_row(&self, text: &[u8]) -> bool {
        if self.row_count != 1 {
            return false;
        }
        let (Some(first), Some(second)) = (Labelled::of(&self.rows[0].0[0]), Labelled::of(text)) else {
            return false;
        };
        let follows = shape(first.label) == shape(second.label) && first.number < second.number;
        let has_name = first.rest.iter().any(u8::is_ascii_lowercase);
        let is_group = |token: &[u8]| token.iter().any(u8::is_ascii_digit) && !token.contains(&b'.');
        // The minutes of `12:30` are too short.
        let holds_groups = second.rest.trim_ascii().len() > 2
            && tokens(second.rest).all(|token| token.is_empty() || is_group(token));
        follows && has_name && holds_groups
    }

    fn shares_frame(&self) -> bool {
        self.rows[0].shapes() == self.rows[1].shapes()
    }

    fn has_frame(&self, text: &[u8], side: Side) -> bool {
        let [left, right] = self.rows[0].shapes();
        let frame = [&left[..], &right].concat();
        let is_around =
            |own: Vec<u8>| own.len() >= frame.len() && own.starts_with(&left) && own.ends_with(&right);
        if !frame.iter().any(u8::is_ascii_alphanumeric) || !is_around(shape(without_comma(text))) {
            return false;
        }
        let numerals = frame.iter().filter(|&&byte| byte == b'0').count();
        let is_time_stamp = numerals > 2
            && frame.contains(&b':')
            && matches!(side, Side::After)
            && shape(text).len() > frame.len();
        if frame.iter().any(u8::is_ascii_lowercase) || is_time_stamp {
            return true;
        }
        // Numbers alone are a frame only where they go on counting, and no sentence follows them.
        let label =
            |text: &[u8]| if left.contains(&b'0') { numbers(text).next() } else { numbers(text).last() };
        let [last, before] = self.rows.each_ref().map(|sides| label(&sides.0.join(&b' ')));
        let (Some(last), Some(before), Some(own)) = (last, before, label(text)) else { return false };
        let is_sentence =
            text.split(|byte| !byte.is_ascii_lowercase()).filter(|word| word.len() > 3).count() > 1;
        let is_due = match side {
            Side::After => own.checked_sub(last).is_some_and(|rise| Some(rise) == last.checked_sub(before)),
            Side::Before => own <= before && (numerals > 1 || tokens(text).any(is_stand_in)),
        };
        is_due && !is_sentence
    }

    /// The second rule counts the long numerals that were not read.
    fn count_unread(&mut self, line: &Line, judged: Judged) {
        let (text, mut start) = (&line.text[..], 0);
        let mut digits = judged.digits.iter().peekable();
        while start < text.len() {
            if let Some(span) = digits.next_if(|span| span.start <= start) {
                start = start.max(span.end);
                continue;
            }
            let limit = digits.peek().map_or(text.len(), |span| span.start);
            let length = numeral_length(&text[start..limit], judged.digits.is_empty());
            let is_quoted =
                || judged.quoted.iter().any(|span| span.start < start + length && start < span.end);
            if length as u64 >= LONG_NUMERAL
                && !is_quoted()
                && !is_other_number(&text[..start], &text[start..start + length])
            {
                let figures = text[start..start + length].iter().filter(|&&byte| byte != b' ').count() as u64;
                self.unread += figures;
                self.longest = self
                    .longest
                    .filter(|(longest, _)| *longest >= figures)
                    .or(Some((figures, line.place(start))));
            }
            start += length.max(1);
        }
    }

    /// The third rule: what follows the last digit is prose.
    fn after_digits(&mut self, line: &Line, start: usize) -> Result<()> {
        let is_erased = |index: &usize| matches!(line.character(*index), 'ÿ' | '\u{fffd}' | '\x01'..='\x08' | '\x7f'..='\u{9f}');
        let mut stand_in =
            |count: u32, index: usize| self.stand_ins.get_or_insert((0, line.place(index))).0 += count;
        let mut erased = (start..if line.is_plain() { start } else { line.text.len() }).filter(is_erased);
        if let Some(first) = erased.next() {
            // No word opens with two of them.
            let opens_word = !line.text[..first].last().is_some_and(u8::is_ascii_lowercase);
            if 1 + erased.count() >= if opens_word { 2 } else { ERASED_BYTES } {
                stand_in(2, first);
            }
        }
        let mut index = start;
        for token in tokens(&line.text[start..]) {
            // A report may say `null` or draw a rule, but has no cause to say `NaN`.
            if is_stand_in(token) && (!self.has_met_word || token.ends_with(b"nan")) {
                stand_in(1, index);
            } else {
                self.has_met_word |= token.iter().filter(|byte| byte.is_ascii_lowercase()).count() > 1;
            }
            index += token.len() + 1;
        }
        Ok(())
    }
}

fn tokens(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|byte| b" ,;|=\"'[]".contains(byte))
}

/// What programs and spreadsheets write for a number that is missing or too long.
fn is_stand_in(token: &[u8]) -> bool {
    let is_stars = token.len() > 1 && b"*#?".iter().any(|mark| token.iter().all(|byte| byte == mark));
    let is_scientific = token.get(1) == Some(&b'.') && token.windows(2).any(|pair| pair == b"e+");
    is_stars
        || is_scientific
        || matches!(token, b"nan" | b"-nan" | b"na" | b"null" | b"none" | b"inf" | b"#value!" | b"#n/a")
}

fn unread_row(place: Place) -> Error {
    Error::input("this line has the frame of the rows, and may be one whose digits are damaged").at(place)
}

/// The last row of a list has none.
fn without_comma(text: &[u8]) -> &[u8] {
    text.trim_ascii_end().strip_suffix(b",").unwrap_or(text)
}

/// The text without spaces, and with `0` for each numeral.
fn shape(text: &[u8]) -> Vec<u8> {
    let mut shape: Vec<u8> =
        text.iter().map(|&byte| if byte.is_ascii_digit() { b'0' } else { byte }).collect();
    shape.dedup_by(|a, b| *a == b'0' && *b == b'0');
    shape.retain(|&byte| byte != b' ');
    shape
}

fn numbers(text: &[u8]) -> impl Iterator<Item = u64> {
    text.split(|byte| !byte.is_ascii_digit()).filter_map(|number| str::from_utf8(number).ok()?.parse().ok())
}

/// Figures and the letters a to f. Off the rows, groups with one space between them are one numeral.
fn numeral_length(text: &[u8], joins_groups: bool) -> usize {
    let group = |from: usize| text[from..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    let (width, mut end) = (group(0), group(0));
    while joins_groups && width >= 4 && text.get(end) == Some(&b' ') && group(end + 1) == width {
        end += 1 + width;
    }
    end
}

/// A word, a checksum, the places of a short float, or the seconds since 1970 or a fraction of them.
/// The reader has its own test for a checksum, and the census is to share none.
fn is_other_number(before: &[u8], numeral: &[u8]) -> bool {
    let letters = numeral.iter().filter(|byte| byte.is_ascii_lowercase()).count();
    let is_checksum = letters > 0 && [32, 40, 56, 64, 96, 128].contains(&numeral.len());
    let is_float = matches!(before, [.., b'0'..=b'9', b'.']) && numeral.len() <= FLOAT_PLACES;
    let is_clock = [10, 13, 16, 19].contains(&numeral.len()) && matches!(numeral, [b'1', b'5'..=b'9', ..]);
    letters == numeral.len() || is_checksum || is_float || is_clock
}

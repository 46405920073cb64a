//! One line taken apart: labels that announce themselves, groups of digits, and whatever is left.

use std::ops::Range;

use super::words::{self, Alphabet};

/// A position, a line number or a range of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub value: u64,
    pub range_end: Option<u64>,
    /// Where it starts in the line.
    pub index: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub left: Option<Label>,
    pub right: Option<Label>,
    pub groups: Vec<Range<usize>>,
    /// From where the line is neither digits, separators, a label nor a comment.
    pub rest: Option<Range<usize>>,
    pub has_comment: bool,
    /// The first group touches the point, and so is no label.
    pub opens_at_point: bool,
}

/// How the rows of one file are to be taken apart.
#[derive(Clone, Copy, Debug)]
pub struct Grammar {
    pub alphabet: Alphabet,
    pub labels: LabelSyntax,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelSyntax {
    None,
    Marked,
    /// `1. ` too, which elsewhere is a point.
    NumberedList,
}

pub fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b',' | b';' | b'"' | b'\'' | b'_' | b'|' | b'[' | b']' | b'{' | b'}')
}

/// A ruled line, which separates blocks of rows as a blank one does.
fn is_rule(text: &[u8]) -> bool {
    text.len() >= 3 && text.iter().all(|byte| b"-=*~+|_ ".contains(byte))
}

impl Row {
    /// Empties the row and keeps its room.
    pub fn clear(&mut self) {
        self.groups.clear();
        *self = Self { groups: std::mem::take(&mut self.groups), ..Self::default() };
    }

    /// Parses `text[from..]`. Labels are sought only at the ends of the line that `edges` allows.
    pub fn parse(&mut self, text: &[u8], from: usize, grammar: Grammar, [left_edge, right_edge]: [bool; 2]) {
        let comment = comment_start(text, from);
        let text = text[..comment.unwrap_or(text.len())].trim_ascii_end();
        // Continuations, and strings joined in a program.
        let text = text.strip_suffix(b"\\").or(text.strip_suffix(b"+")).unwrap_or(text).trim_ascii_end();
        self.clear();
        self.has_comment = comment.is_some();
        if from == 0 && is_rule(text) {
            return;
        }
        let (mut index, mut end) = (from, text.len());
        if left_edge {
            // Mathematica opens a continued line with ">".
            index += text.iter().skip(from).take_while(|byte| matches!(byte, b' ' | b'>')).count();
            if let Some((label, after)) = left_label(text, index, grammar.labels) {
                (self.left, index) = (Some(label), after);
            }
        }
        if right_edge && grammar.labels != LabelSyntax::None && index < end {
            self.right = right_label(text, index);
            end = self.right.map_or(end, |label| label.index);
        }
        while index < end {
            let rest = &text[index..end];
            if is_separator(rest[0]) {
                index += 1;
                continue;
            }
            let prefix =
                if grammar.alphabet == Alphabet::Hexadecimal && rest.starts_with(b"0x") { 2 } else { 0 };
            let length = grammar.alphabet.run(&rest[prefix..]);
            let ends_cleanly = rest
                .get(prefix + length)
                .is_none_or(|&next| next != b',' && next != b' ' && is_separator(next));
            if length == 0 || (!ends_cleanly && self.is_text(rest, length, grammar.alphabet)) {
                (self.rest, self.right) = (Some(index..text.len()), None);
                break;
            }
            self.groups.push(index + prefix..index + prefix + length);
            index += prefix + length;
        }
    }

    /// Whether the `length` digits that open `rest` belong to text that follows the digits.
    fn is_text(&self, rest: &[u8], length: usize, alphabet: Alphabet) -> bool {
        let after_a_long_run = self.groups.last().is_some_and(|group| group.len() >= 20);
        if self.groups.is_empty() || after_a_long_run {
            if words::quantity_length(rest).is_some() {
                return true;
            }
        } else if matches!(rest[length], b' ' | b',') {
            return false;
        }
        // A second value of π is no run time.
        words::figure_length(rest)
            .filter(|_| !rest.starts_with(b"3.141"))
            .is_some_and(|figure| self.groups.is_empty() || words::opens_with_unit(&rest[figure..]))
            || (alphabet == Alphabet::Hexadecimal && alphabet.is_prose(words::leading_word(rest)))
    }

    pub fn digit_count(&self) -> u64 {
        self.groups.iter().map(|group| group.len() as u64).sum()
    }
}

/// A `#` or `//` that does not stand between two digits, where it would be damage.
pub fn comment_start(text: &[u8], from: usize) -> Option<usize> {
    let is_digit = |index: usize| text.get(index).is_some_and(u8::is_ascii_hexdigit);
    memchr::memchr2_iter(b'#', b'/', text.get(from..)?).map(|index| from + index).find(|&index| {
        match text[index] {
            b'#' => !(index > 0 && is_digit(index - 1) && is_digit(index + 1)),
            _ => text[index..].starts_with(b"//") && !text[..index].ends_with(b":"),
        }
    })
}

/// A decimal number of label size, perhaps with thousands separators, and its length.
pub fn number(text: &[u8]) -> Option<(u64, usize)> {
    let mut length = Alphabet::Decimal.run(&text[..text.len().min(20)]);
    if (1..=3).contains(&length) {
        while length < 20
            && text.get(length) == Some(&b',')
            && Alphabet::Decimal.run(&text[length + 1..text.len().min(length + 5)]) == 3
        {
            length += 4;
        }
    }
    let digits = text[..length].iter().filter(|byte| byte.is_ascii_digit());
    (1..=16)
        .contains(&digits.clone().count())
        .then(|| (digits.fold(0, |value, digit| value * 10 + u64::from(digit - b'0')), length))
}

/// A number or range at `index`, after any spaces, and the index after it.
fn label_at(text: &[u8], index: usize) -> Option<(Label, usize)> {
    let skip_spaces = |index: usize| text.len() - text[index..].trim_ascii_start().len();
    let start = skip_spaces(index);
    let (value, length) = number(&text[start..])?;
    let after = skip_spaces(start + length);
    let dash = [&b".."[..], b"-", b"~", b"to"].into_iter().find(|dash| text[after..].starts_with(dash));
    let second = dash
        .map(|dash| skip_spaces(after + dash.len()))
        .and_then(|start| Some((start, number(&text[start..])?)));
    Some(match second {
        Some((start, (end, length))) if end >= value => {
            (Label { value, range_end: Some(end), index }, start + length)
        }
        _ => (Label { value, range_end: None, index }, start + length),
    })
}

/// `(50)`, `[1-50]`, `<50>` or `(50 digits)` at `index`, and the index after it.
fn bracketed_label(text: &[u8], index: usize) -> Option<(Label, usize)> {
    let close = b")]>"[b"([<".iter().position(|open| Some(open) == text.get(index))?];
    let (label, after) = label_at(text, index + 1)?;
    let rest = text[after..].trim_ascii_start();
    let unit = Some(words::leading_word(rest)).filter(|word| words::is_unit(word)).map_or(0, <[u8]>::len);
    (rest.get(unit) == Some(&close)).then(|| (Label { index, ..label }, text.len() - rest.len() + unit + 1))
}

pub fn left_label(text: &[u8], index: usize, syntax: LabelSyntax) -> Option<(Label, usize)> {
    if syntax == LabelSyntax::None || index >= text.len() {
        return None;
    }
    if let Some((label, after)) = bracketed_label(text, index) {
        return Some((label, after + usize::from(text.get(after) == Some(&b':'))));
    }
    let (label, after) = label_at(text, index)?;
    let rest = text[after..].trim_ascii_start();
    let marked = match rest {
        [b':' | b')', ..] => true,
        [b'.', b' ', ..] => syntax == LabelSyntax::NumberedList,
        _ => false,
    };
    // In "3141592653 :10" the colon belongs to a label on the right.
    let is_right_label = rest.starts_with(b":")
        && label_at(rest, 1).is_some_and(|(_, end)| end == rest.len())
        && (text[after] == b' ' || (after - index >= 10 && text[index] != b'0'));
    match (marked && !is_right_label, label.range_end) {
        (true, _) => Some((label, text.len() - rest.len() + 1)),
        (false, Some(_)) if text.get(after).is_none_or(|&next| is_separator(next)) => Some((label, after)),
        _ => None,
    }
}

fn right_label(text: &[u8], from: usize) -> Option<Label> {
    let near_end = text.len().saturating_sub(48).max(from);
    let mark = near_end
        + text[near_end..].iter().rposition(|byte| matches!(byte, b':' | b'(' | b'[' | b'<')).or_else(
            || {
                text[near_end..]
                    .contains(&b'-')
                    .then(|| text[near_end..].iter().rposition(|&byte| byte == b' '))?
            },
        )?;
    let (label, after) = match text[mark] {
        b':' => label_at(text, mark + 1)?,
        b' ' => label_at(text, mark).filter(|(label, _)| label.range_end.is_some())?,
        _ => bracketed_label(text, mark)?,
    };
    (after == text.len()).then_some(Label { index: mark, ..label })
}

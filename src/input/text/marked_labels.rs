//! Labels that announce themselves: by a colon, by brackets, or by being a range.

use super::row::is_separator;
use super::words::{self, Alphabet};

/// A position, a line number or a range of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub value: u64,
    pub range_end: Option<u64>,
    /// Where it starts in the line.
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelSyntax {
    None,
    Marked,
    /// `1. ` too, which elsewhere is a point.
    NumberedList,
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
    let word = words::leading_word(&text[index..text.len().min(index + 10)]);
    let is_named = [&b"line"[..], b"row", b"digit", b"digits", b"position"].contains(&word);
    let (label, after) = label_at(text, index + if is_named { word.len() } else { 0 })?;
    let label = Label { index, ..label };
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

pub fn right_label(text: &[u8], from: usize) -> Option<Label> {
    let near_end = text.len().saturating_sub(48).max(from);
    let ending_at = |mark: usize| {
        let (label, after) = match text[mark] {
            b':' => label_at(text, mark + 1)?,
            b' ' => label_at(text, mark).filter(|(label, _)| label.range_end.is_some())?,
            _ => bracketed_label(text, mark)?,
        };
        (after == text.len()).then_some(Label { index: mark, ..label })
    };
    match text[near_end..].iter().rposition(|byte| matches!(byte, b':' | b'(' | b'[' | b'<')) {
        Some(mark) => ending_at(near_end + mark),
        None if text[near_end..].contains(&b'-') => {
            (near_end..text.len()).rev().filter(|&mark| text[mark] == b' ').find_map(ending_at)
        }
        None => None,
    }
}

//! Whether the text before the digits ends in what may be their integer part.
//!
//! One slip there can leave the rest a right number: `4.⏎14159`, `3.⏎314159` or `3.1 14 1 5`.

use std::ops::Range;

use super::passage::Passage;
use super::prose::{Item, Kind};
use crate::input::digits::text::alphabet::{figures, form, is_separator};

form!(
    /// Words after which a number is the value, and no count. Its first group may follow them.
    ANNOUNCEMENT = r"\b(?: pi | result | value | answer | output )",
    r"(?: \W | \b(?: is | was | equals? | to | about | approximately | roughly )\b )+",
    r"(?: \d{1,2} [.,;|]? )? $"
);

/// Where a text stands from the first digit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Distance {
    SameLine,
    EarlierLine,
}

/// What stands where the integer part belongs, and was not read.
#[derive(Clone)]
pub struct UnreadIntegerPart {
    pub span: Range<usize>,
    pub distance: Distance,
    /// It is right, no other number clings to it, and it is no sign of a misreading.
    pub is_right: bool,
    /// Digits that open with an integer part would then have it twice.
    pub ends_in_three: bool,
}

impl UnreadIntegerPart {
    /// `three` is π's integer part in the base of the digits.
    pub fn ending(passage: &Passage, three: &[u8], distance: Distance) -> Option<Self> {
        let (text, (last, earlier)) = (passage.text, passage.items.split_last()?);
        let token = token_around(text, &last.span);
        // A wrong character cuts `11` into pieces, and then they count as one.
        let span = if is_within_a_slip(&text[token.clone()], three) { token } else { last.span.clone() };
        let (before, own, after) = (&text[..span.start], &text[span.clone()], text[span.end..].trim_ascii());
        let is_near_three = is_within_a_slip(own, three);
        // A quoted value counts as a word.
        let is_word = last.kind == Kind::RealWord && figures(own) == 0;
        let is_short = (own.len() <= 2 || is_near_three) && !is_word;
        let stands_free = before.last().is_none_or(|byte| b" =,;|".contains(byte));
        let is_value = is_value(passage, last);
        let stands_as_integer_part = match (after, distance) {
            (b",", _) => true,
            (b"." | b"" | b";" | b"|", Distance::SameLine) if stands_free && figures(own) > 0 => true,
            (b".", _) | (b"" | b";" | b"|", Distance::SameLine) if stands_free && is_near_three => true,
            (b".", _) => is_value,
            _ => is_value && is_near_three,
        };
        let is_explained = is_prose(passage) || is_echo(passage, last);
        let follows_prose =
            earlier.last().is_some_and(|item| !matches!(item.kind, Kind::Loose | Kind::Figure));
        // A reading takes the 3 of `pi = 3`, unless damage after it has made a label look like the first place.
        let is_assigned = is_value && matches!(before.trim_ascii_end(), [.., b'=' | b':']);
        let is_three = own == three || own == b"3";
        ((is_short && stands_as_integer_part) || !is_explained).then_some(Self {
            span,
            distance,
            is_right: own == three && stands_free && follows_prose && is_explained && !is_assigned,
            ends_in_three: is_three
                || (distance == Distance::SameLine && own.ends_with(b"3") && !after.is_empty()),
        })
    }
}

/// A span with all that clings to it, but for a last point.
fn token_around(text: &[u8], span: &Range<usize>) -> Range<usize> {
    let is_boundary = |&byte: &u8| is_separator(byte) || b"=:".contains(&byte);
    let start = text[..span.start].iter().rposition(is_boundary).map_or(0, |index| index + 1);
    let end = text[span.end..].iter().position(is_boundary).map_or(text.len(), |length| span.end + length);
    start..end - usize::from(text[span.end..end].ends_with(b"."))
}

/// Whether `text` is any one character, or `three` with one changed or added, before its point or after it.
pub fn is_within_a_slip(text: &[u8], three: &[u8]) -> bool {
    let differences = text.iter().zip(three).filter(|(found, right)| found != right).count();
    let is_added = |index: usize| [&text[..index], &text[index + 1..]].concat() == three;
    text.len() == 1
        || matches!(text.strip_prefix(three), Some([b'.' | b',', _]))
        || (text.len() == three.len() && differences <= 1)
        || (text.len() == three.len() + 1 && (0..text.len()).any(is_added))
}

/// Whether the last item is given as a result, or has no word to make it a count.
fn is_value(passage: &Passage, last: &Item) -> bool {
    let before = passage.text[..last.span.start].trim_ascii_end();
    let has_word = passage.items.iter().any(|item| item.kind == Kind::RealWord);
    let may_be_count = has_word && last.kind != Kind::Letters;
    let is_word_or_unit = last.kind == Kind::Letters && before.last().is_some_and(u8::is_ascii_alphanumeric);
    ANNOUNCEMENT.is_match(before) || !(may_be_count || is_word_or_unit)
}

fn is_prose(passage: &Passage) -> bool {
    passage.items.iter().any(|item| matches!(item.kind, Kind::RealWord | Kind::Measure))
}

/// A terminal echoes the number of digits that was typed.
fn is_echo(passage: &Passage, last: &Item) -> bool {
    let is_whole = last.kind == Kind::Figure || (passage.items.len() == 1 && last.kind != Kind::Letters);
    is_whole && last.span.len() > 2
}

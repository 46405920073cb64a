//! Text that is skipped: its words, and what kind of number each of its numbers is.

use std::ops::Range;

use super::grammar::*;
use super::tokens::{Alphabet, Token, is_separator, run};
use crate::arith::Base;
use crate::input::reading::doubts::Quotation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Three letters, a listed short word, or a name as code writes it. No slip of a
    /// character or two makes one.
    RealWord,
    Letters,
    /// A number with a unit, a date, a time or a checksum.
    Measure,
    /// A bare decimal fraction, which may be a run time.
    Figure,
    /// Digits that nothing explains.
    Loose,
}

pub type Item = Token<Kind>;

/// The measure or figure that opens `text`, and its length.
pub fn number(text: &[u8]) -> Option<(Kind, usize)> {
    let found = NUMBER.captures(text)?;
    Some((if found.get(1).is_some() { Kind::Figure } else { Kind::Measure }, found[0].len()))
}

pub fn is_time(text: &[u8]) -> bool {
    text.contains(&b':') && TIME.is_match(text)
}

/// Whether a run of letters and figures has the length and the look of a hash.
pub fn is_checksum(word: &[u8]) -> bool {
    [32, 40, 56, 64, 96, 128].contains(&word.len())
        && word.iter().all(u8::is_ascii_hexdigit)
        && word.iter().filter(|byte| byte.is_ascii_lowercase()).count() >= 4
}

fn is_real_word(text: &[u8], span: Range<usize>, alphabet: Alphabet) -> bool {
    let (before, word, after) = (&text[..span.start], &text[span.clone()], &text[span.end..]);
    let is_name =
        || BEFORE_NAME.is_match(&before[before.len().saturating_sub(2)..]) || AFTER_NAME.is_match(after);
    let foreign = word.iter().filter(|&&letter| !alphabet.has(letter)).count();
    // Hexadecimal digits beside two wrong letters can spell a word, which the witness then exposes.
    (word.len() >= 3 && foreign >= 2) || SHORT_WORD.is_match(word) || (foreign > 0 && is_name())
}

pub fn items(text: &[u8], alphabet: Alphabet) -> Vec<Item> {
    let (mut items, mut start, mut has_word) = (Vec::<Item>::new(), 0, false);
    while let rest @ [first, ..] = &text[start..] {
        let word = &rest[..run(&rest[..rest.len().min(130)], |byte| byte.is_ascii_alphanumeric())];
        let follows_word = items.last().is_some_and(|item| item.kind == Kind::RealWord);
        has_word |= follows_word;
        // The 64 of "Float64" is part of a name.
        let name = items.last().filter(|item| follows_word && item.span.end == start);
        let is_named = follows_word && matches!(text[..start].trim_ascii_end().last(), Some(b':' | b'='));
        let (letters, digits) =
            (run(rest, |byte| byte.is_ascii_lowercase()), run(rest, |byte| alphabet.has(byte)));
        let is_own = (is_named && digits < 20) || name.is_some_and(|name| digits < name.span.len());
        let (kind, length) = match first {
            _ if word.is_empty() => {
                start += 1;
                continue;
            }
            _ if is_checksum(word) && (follows_word || alphabet == Alphabet::Decimal) => {
                (Kind::Measure, word.len())
            }
            b'0'..=b'9' => number(rest).unwrap_or((if is_own { Kind::Measure } else { Kind::Loose }, digits)),
            _ if digits >= letters => (Kind::Loose, digits),
            _ if is_real_word(text, start..start + letters, alphabet) => (Kind::RealWord, letters),
            _ => (Kind::Letters, letters),
        };
        // After a word, "3 s" is a run time. On its own it could be a digit and a wrong letter.
        let is_seconds = kind == Kind::Loose && has_word && SECONDS.is_match(rest);
        items.push(Item { kind: if is_seconds { Kind::Measure } else { kind }, span: start..start + length });
        start += length;
    }
    items
}

pub fn is_like_pi(digits: &[u8]) -> bool {
    LIKE_PI.is_match(digits)
}

pub fn may_open_pi(digits: &[u8]) -> bool {
    is_like_pi(digits) || SHORT_OPENING.is_match(digits)
}

/// The numbers that look like π, or that follow `pi =`, and where they stand.
pub fn claims(text: &[u8]) -> Vec<(Range<usize>, Quotation)> {
    if !text.iter().any(u8::is_ascii_digit) {
        return Vec::new();
    }
    let claim = |found: regex::bytes::Captures| {
        let (first, integer) = (found.get(3)?, found.get(2));
        let integer_part = integer.map_or(Vec::new(), |integer| integer.as_bytes().to_vec());
        let (mut places, mut end) = (first.as_bytes().to_vec(), first.end());
        // Further groups of the same width belong to the value.
        while first.len() >= 3
            && text.get(end).is_some_and(|&byte| is_separator(byte))
            && run(&text[end + 1..], |byte| byte.is_ascii_digit()) == first.len()
        {
            places.extend(&text[end + 1..][..first.len()]);
            end += 1 + first.len();
        }
        let digits = [&integer_part[..], &places].concat();
        let is_other = |name: usize| OTHER_QUANTITY.is_match(&text[name.saturating_sub(40)..name]);
        let name = found.get(1).filter(|_| integer.is_some() && !digits.starts_with(b"00"));
        let is_named = name.is_some_and(|name| !is_other(name.start()));
        let is_doubtful = integer.is_none() || (digits.starts_with(b"314") && digits.get(3) != Some(&b'1'));
        let enough = if is_doubtful { 8 } else { 5 };
        let looks_like_pi =
            digits.len() >= enough && digits[0] != b'0' && is_like_pi(&digits) && !digits.starts_with(b"11");
        let is_figure = found.get(4).is_some() && !(digits.starts_with(b"3141") && digits.len() >= 8);
        if !(is_named || looks_like_pi) || is_figure {
            return None;
        }
        let base = match &digits[..] {
            _ if places.starts_with(b"243f") => Base::Hexadecimal,
            [b'1', b'1', b'0', b'0', ..] => Base::Binary,
            _ => Base::Decimal,
        };
        let has_three = integer.is_none() && !places.starts_with(b"141") && base == Base::Decimal;
        let integer_part = if has_three { places.drain(..1).collect() } else { integer_part };
        Some((integer.unwrap_or(first).start()..end, Quotation { base, integer_part, places, place: None }))
    };
    let (mut claims, mut start) = (Vec::new(), 0);
    while let Some(found) = VALUE.captures_at(text, start) {
        start = found.get(3).map_or(text.len(), |digits| digits.end());
        claims.extend(claim(found).inspect(|(span, _)| start = span.end));
    }
    claims
}

/// The length of the closing marks that open `text`, and the exponent among them.
pub fn closing(text: &[u8]) -> (usize, i64) {
    let Some(found) = CLOSING.captures(text) else { return (0, 0) };
    let exponent = found.get(1).and_then(|digits| str::from_utf8(digits.as_bytes()).ok()?.parse().ok());
    (found[0].trim_ascii_end().len(), exponent.unwrap_or(0))
}

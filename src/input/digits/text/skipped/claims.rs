//! The values of π that skipped text quotes.

use std::ops::Range;

use regex::bytes::Captures;

use super::prose::UNIT;
use crate::arith::Base;
use crate::input::digits::opening::is_like_pi;
use crate::input::digits::text::alphabet::{form, is_separator, letter_before_point, run};
use crate::input::reading::doubts::Quotation;

form!(
    VALUE = r#"(?<name> (?: (?:^|[^\w*/^])\ ?pi | \b(?<role>estimated?|result|computed|calculated|approximation) )
        \ *(?:[=:~]+|is|equals)\ *["']?-? )?"#,
    r"(?: \b(?:0x)?(?<integer>\d{1,2})[.,] | \b(?:0x)? ) (?<places> 3?243f[0-9a-f]* | \d+ )",
    r"(?<unit> \ *(?:",
    UNIT,
    r"| s\b | [*/%^]\ *[\w(] | e[-+]?0*[1-9] | \.\d ) )?"
);
form!(
    /// What precedes the name of a number that is not meant to be π.
    OTHER_QUANTITY = r"(?:\d|[*/]|two|half|twice)\ *$ | time | elapsed | took | second | duration | error | diff"
);

form!(MAY_CLAIM = r"\d[.,]\d | \d{8} | 243f | \d{3}[\ ,;\x22'_|]\d{3}");

/// So many digits that open like π are a value of it: more, where a year or a count could open so.
const TELLING_DIGITS: usize = 5;
const TELLING_DIGITS_IF_DOUBTFUL: usize = 8;

/// Beside digits of π, a number from 3 to 4 with so many places is an attempt at it.
const LONG_FRACTION: usize = 12;

/// The numbers that look like π, or that are named as it, and where they stand.
pub fn claims(text: &[u8]) -> Vec<(Range<usize>, Quotation)> {
    let (mut claims, mut start) = (Vec::new(), 0);
    // Every claim has a point or a long numeral, and most skipped text has neither.
    if !MAY_CLAIM.is_match(text) {
        return claims;
    }
    while let Some(found) = VALUE.captures_at(text, start) {
        start = found.name("places").map_or(text.len(), |places| places.end());
        claims.extend(claim(text, &found).inspect(|(span, _)| start = span.end));
    }
    claims
}

fn claim(text: &[u8], found: &Captures) -> Option<(Range<usize>, Quotation)> {
    let (first_group, integer) = (found.name("places")?, found.name("integer"));
    let (mut places, end) = with_further_groups(text, first_group.range());
    let mut integer_part = integer.map_or(Vec::new(), |integer| integer.as_bytes().to_vec());
    let digits = [&integer_part[..], &places].concat();
    let is_doubtful = integer.is_none() || (digits.starts_with(b"314") && digits.get(3) != Some(&b'1'));
    let is_long_enough =
        digits.len() >= if is_doubtful { TELLING_DIGITS_IF_DOUBTFUL } else { TELLING_DIGITS };
    let looks_like_pi = is_long_enough && digits[0] != b'0' && is_like_pi(&digits);
    let is_surely_pi = digits.starts_with(b"3141") && digits.len() >= TELLING_DIGITS_IF_DOUBTFUL;
    let is_other_figure = found.name("unit").is_some() && !is_surely_pi;
    let is_long_near_three = integer_part == b"3"
        && places.len() >= LONG_FRACTION
        && !follows_other_quantity(text, first_group.start() - 2);
    if is_other_figure || !(looks_like_pi || is_long_near_three || is_named_as_pi(text, found, &digits)) {
        return None;
    }
    let base = match &digits[..] {
        _ if places.starts_with(b"243f") || places.starts_with(b"3243f") => Base::Hexadecimal,
        [b'1', b'1', b'0', b'0', ..] => Base::Binary,
        _ => Base::Decimal,
    };
    let opens_as_fraction = places.starts_with(b"141") || places.starts_with(b"243f");
    if integer.is_none() && !opens_as_fraction {
        integer_part.push(places.remove(0));
    } else if let Some(point) = first_group.start().checked_sub(1) {
        integer_part.extend(letter_before_point(text, point).map(|index| text[index]));
    }
    Some((integer.unwrap_or(first_group).start()..end, Quotation { base, integer_part, places, place: None }))
}

/// Any fraction after `pi =`, and one near 3 after a word such as `estimate`.
fn is_named_as_pi(text: &[u8], found: &Captures, digits: &[u8]) -> bool {
    let (Some(name), Some(integer)) = (found.name("name"), found.name("integer")) else { return false };
    let is_near = found.name("role").is_none() || integer.as_bytes() == b"3";
    is_near && !follows_other_quantity(text, name.start()) && !digits.starts_with(b"00")
}

fn follows_other_quantity(text: &[u8], index: usize) -> bool {
    OTHER_QUANTITY.is_match(&text[index.saturating_sub(40)..index])
}

/// Groups as wide as the first belong to its value. Gives the digits and their end.
fn with_further_groups(text: &[u8], first: Range<usize>) -> (Vec<u8>, usize) {
    let (width, mut end) = (first.len(), first.end);
    let mut places = text[first].to_vec();
    while width >= 3
        && text.get(end).is_some_and(|&byte| is_separator(byte))
        && run(&text[end + 1..], |byte| byte.is_ascii_digit()) == width
    {
        places.extend(&text[end + 1..][..width]);
        end += 1 + width;
    }
    (places, end)
}

//! Text around the digits may quote their opening, but may not offer other digits of its own:
//! either could be the ones that were meant.

use super::lines::Line;
use super::opening::leading_zeros;
use super::row;
use super::words::Alphabet;
use crate::error::{Error, Result};

/// From this many digits, a value that opens as π does may be the one that was meant.
pub const RIVAL_DIGITS: usize = 8;

pub fn is_like_pi(digits: &[u8]) -> bool {
    let digits = &digits[leading_zeros(digits)..];
    [&b"314"[..], b"14159", b"3243f", b"243f", b"11001001"].iter().any(|opening| digits.starts_with(opening))
}

/// Refuses a value `3.14…` on `line` that contradicts `opening`, the first digits that were read.
/// Its last digit may be rounded.
pub fn ensure_none(line: &Line, opening: &[u8]) -> Result<()> {
    let opening = &opening[leading_zeros(opening)..];
    let places = opening.strip_prefix(b"3").unwrap_or(opening);
    // A slice, or π in another base, cannot be held against a decimal value.
    if !places.starts_with(b"14") {
        return Ok(());
    }
    let differs = |value: &[u8]| value[..value.len() - 1].iter().zip(places).any(|(a, b)| a != b);
    match values(line).find(|(_, value)| differs(value)) {
        Some((start, _)) => Err(Error::input("a second value of π, with other digits").at(line.place(start))),
        None => Ok(()),
    }
}

/// Refuses two values `3.14…` on the line where the digits begin. Both may be longer than any
/// opening that is held, so neither can be taken for a quotation.
pub fn ensure_one_value(line: &Line) -> Result<()> {
    match values(line).nth(1) {
        Some((start, _)) => Err(Error::input("a second value of π on one line").at(line.place(start))),
        None => Ok(()),
    }
}

/// Where each value `3.14…` of [`RIVAL_DIGITS`] or more starts, and its places.
fn values(line: &Line) -> impl Iterator<Item = (usize, &[u8])> {
    let text = row::without_comment(&line.text);
    memchr::memmem::find_iter(text, b"3.14").filter_map(|start| {
        let after_point = &text[start + "3.".len()..];
        let places = &after_point[..Alphabet::Decimal.run(after_point)];
        (places.len() + 1 >= RIVAL_DIGITS).then_some((start, places))
    })
}

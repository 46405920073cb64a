//! Text around the digits may quote their opening, but may not offer other digits of its own:
//! either could be the ones that were meant.

use super::lines::Line;
use super::row;
use super::words::Alphabet;
use crate::error::{Error, Result};

/// From this many digits, a value that opens as π does may be the one that was meant.
pub const RIVAL_DIGITS: usize = 8;

pub fn is_like_pi(digits: &[u8]) -> bool {
    let digits = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    [&b"314"[..], b"14159", b"3243f", b"243f", b"11001001"].iter().any(|opening| digits.starts_with(opening))
}

/// Refuses a value `3.14…` on `line` that contradicts `opening`, the first digits that were read.
/// Its last digit may be rounded.
pub fn ensure_none(line: &Line, opening: &[u8]) -> Result<()> {
    let opening = &opening[opening.iter().take_while(|&&digit| digit == b'0').count()..];
    let places = opening.strip_prefix(b"3").unwrap_or(opening);
    // A slice, or π in another base, cannot be held against a decimal value.
    if !places.starts_with(b"14") {
        return Ok(());
    }
    let text = row::without_comment(&line.text);
    let is_rival = |start: &usize| {
        let value = &text[start + "3.".len()..];
        let length = Alphabet::Decimal.run(value);
        length + 1 >= RIVAL_DIGITS && value[..length - 1].iter().zip(places).any(|(a, b)| a != b)
    };
    match memchr::memmem::find_iter(text, b"3.14").find(is_rival) {
        Some(start) => Err(Error::input("a second value of π, with other digits").at(line.place(start))),
        None => Ok(()),
    }
}

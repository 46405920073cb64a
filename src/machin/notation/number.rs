//! One number, with the separators, exponents and types that print and code give it.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Natural, Rational};

use super::cursor::Cursor;
use super::syntax::{MAX_DIGITS, SyntaxError};
use crate::wording::grouped;

/// What may stand between groups of three digits: those that mean nothing else, a comma, and spaces.
pub const GAPS: [&str; 8] = ["\\,", "{,}", "\u{2009}", "\u{202f}", "_", ",", "\u{a0}", " "];
pub const UNMISTAKABLE_GAPS: usize = 5;

/// `total_digits` counts those of the whole formula.
pub fn read(at: &mut Cursor, gaps: &[&str], total_digits: &mut usize) -> Result<Rational, SyntaxError> {
    let mut digits = at.take_while(|character| character.is_ascii_digit()).to_owned();
    // A comma after 0 is a decimal one.
    let gaps = if digits.len() > 3 || digits.starts_with('0') { &GAPS[..UNMISTAKABLE_GAPS] } else { gaps };
    while let Some(group) = gaps.iter().find_map(|gap| at.rest().strip_prefix(gap))
        && group.bytes().take_while(u8::is_ascii_digit).count() == 3
    {
        at.offset = at.text.len() - group.len() + 3;
        digits.push_str(&group[..3]);
    }
    let whole = digits.len();
    if matches!(
        at.rest().as_bytes(),
        [b'.', b'0'..=b'9' | b'd' | b'D' | b'e' | b'E' | b'f' | b'_' | b'/' | b'*' | b')', ..]
    ) {
        at.offset += 1;
        digits.push_str(at.take_while(|character| character.is_ascii_digit()));
    }
    let exponent = suffix(at)?;
    *total_digits += digits.len() + exponent.unsigned_abs() as usize;
    if *total_digits > MAX_DIGITS {
        return Err(SyntaxError::limit(format!(
            "the formula is over the limit of {} digits",
            grouped(MAX_DIGITS)
        )));
    }
    let numerator = digits.parse().map_err(|()| SyntaxError::new("expected a number"))?;
    Ok(Rational::from_naturals(numerator, Natural::from(1u32))
        * Rational::from(10).pow(exponent - (digits.len() - whole) as i64))
}

/// The exponent and the type of a literal in code: `1.D0`, `2e3`, `5.0_dp`, `1.0L`.
fn suffix(at: &mut Cursor) -> Result<i64, SyntaxError> {
    let mut exponent = 0;
    if let [b'e' | b'E' | b'd' | b'D', b'0'..=b'9', ..]
    | [b'e' | b'E' | b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] = at.rest().as_bytes()
    {
        at.offset += 1;
        let sign = if !at.eat("+") && at.eat("-") { -1 } else { 1 };
        let size = at.take_while(|character| character.is_ascii_digit()).parse::<u16>();
        exponent =
            sign * i64::from(size.map_err(|_| SyntaxError::limit("the exponent is too large".to_owned()))?);
    }
    let rest = at.rest();
    let word = &rest[..rest
        .find(|character: char| !character.is_ascii_alphanumeric() && character != '_')
        .unwrap_or(rest.len())];
    if matches!(
        word,
        "f" | "F" | "L" | "l" | "f64" | "f32" | "_f64" | "_dp" | "_wp" | "_qp" | "_8" | "_16" | "_real64"
    ) {
        at.offset += word.len();
    }
    Ok(exponent)
}

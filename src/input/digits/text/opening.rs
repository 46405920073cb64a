//! The base and the integer part, settled from the first few digits.

use super::prose::is_like_pi;
use super::survey::Block;
use super::tokens::{Alphabet, run};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::reading::{ReadOptions, Start};

/// How a group of characters becomes digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spelling {
    /// A digit for each character.
    Characters,
    /// A hexadecimal digit for each group, written 0 to 15.
    Values,
}

/// How the digits make a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numeral {
    pub base: Base,
    pub spelling: Spelling,
    /// How many of the first digits, leading zeros included, are the integer part.
    pub integer_digits: usize,
    pub first_position: u64,
    /// The power of ten that must follow the digits: 1 for `0.314…e1`.
    pub exponent: i64,
}

pub fn settle(block: &Block, options: ReadOptions) -> Result<Numeral> {
    let Block { groups, digits, layout, entry, .. } = block;
    let before_point = entry.point.map(|point| point - entry.start);
    let spelling =
        if is_spelled_in_values(groups, options.base) { Spelling::Values } else { Spelling::Characters };
    let all_bits =
        digits.iter().take(if is_like_pi(digits) { 12 } else { 64 }).all(|digit| b"01".contains(digit));
    let base = options.base.unwrap_or(match before_point {
        _ if layout.alphabet == Alphabet::Hexadecimal || spelling == Spelling::Values => Base::Hexadecimal,
        Some(2) if digits.starts_with(b"11") => Base::Binary,
        _ if all_bits && digits.len() >= 12 => Base::Binary,
        _ => Base::Decimal,
    });
    let is_scientific = base == Base::Decimal && digits.starts_with(b"031") && !digits.starts_with(b"03183");
    let (integer_digits, first_position, exponent) = match (before_point, options.start) {
        (Some(1..), Start::At(offset @ 2..)) => {
            let cause = "is for a slice, but this input opens with an integer part";
            return Err(Error::usage(format!("--offset {offset} {cause}")));
        }
        (None | Some(0), Start::At(offset @ 1..) | Start::Continuing(offset)) => (0, offset, 0),
        (None, Start::At(0)) => (if base == Base::Binary { 2 } else { 1 }, 1, 0),
        (Some(1), _) if is_scientific => (2, 1, 1),
        (Some(integer_digits), _) => (integer_digits, 1, 0),
        (None, _) => (unpointed_integer_digits(digits, base), 1, 0),
    };
    let numeral = Numeral { base, spelling, integer_digits, first_position, exponent };
    (first_position <= 1 << 62).then_some(numeral).ok_or(Error::limit("the offset is over the limit of 2^62"))
}

/// OEIS writes hexadecimal π as 3, 2, 4, 3, 15, 6, 10, …
fn is_spelled_in_values(groups: &[Vec<u8>], base: Option<Base>) -> bool {
    let groups = &groups[..groups.len().min(16)];
    let are_values = groups.iter().all(|group| matches!(group[..], [b'0'..=b'9'] | [b'1', b'0'..=b'5']));
    let has_two_digits = groups.iter().any(|group| group.len() == 2);
    let opening = groups.join(&b' ');
    let opens_as_hex = opening.strip_prefix(b"3 ").unwrap_or(&opening).starts_with(b"2 4 3 15");
    match base {
        Some(Base::Hexadecimal) => opens_as_hex || (are_values && has_two_digits && groups.len() >= 8),
        Some(_) => false,
        None => opens_as_hex,
    }
}

/// Without a point, the digits start with the integer part unless they open as the fraction does.
/// Looking past the first digit only places an error better: such an input is wrong either way.
fn unpointed_integer_digits(digits: &[u8], base: Base) -> usize {
    let fraction: &[u8] = match base {
        Base::Binary => return if digits.starts_with(b"1") { 2 } else { 0 },
        Base::Decimal => b"1415",
        Base::Hexadecimal => b"243",
    };
    let zeros = run(digits, |digit| digit == b'0');
    match digits {
        _ if digits.get(zeros) == Some(&b'3') && zeros > 0 => zeros + 1,
        [_, rest @ ..] if rest.starts_with(fraction) => 1,
        [_, rest @ ..] if rest.starts_with(&fraction[1..]) => 0,
        [first, _, ..] if *first == fraction[0] => 0,
        _ => 1,
    }
}

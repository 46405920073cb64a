//! The base and the integer part, settled from the first few digits.

use super::alphabet::{Alphabet, run};
use crate::arith::Base;
use crate::input::digits::opening;
use crate::input::reading::{Order, ReadOptions, Start};

/// So many digits that are all 0 or 1 are bits: decimal ones are so once in 5^12 tries.
const TELLING_BITS: usize = 12;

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

impl Numeral {
    /// From the first groups, and the number of digits before the point if there is one.
    pub fn of(
        groups: &[&[u8]],
        before_point: Option<usize>,
        alphabet: Alphabet,
        options: ReadOptions,
    ) -> Self {
        let spelling =
            if is_spelled_in_values(groups, options.base) { Spelling::Values } else { Spelling::Characters };
        let digits: Vec<u8> = groups.iter().copied().flatten().copied().take(64).collect();
        let are_bits = digits.iter().take(TELLING_BITS).all(|digit| b"01".contains(digit));
        let opens_in_bits = digits.starts_with(b"11001") || digits.starts_with(b"0010010");
        let are_all_bits = digits.len() >= TELLING_BITS && digits.iter().all(|digit| b"01".contains(digit));
        let base = options.base.unwrap_or(match before_point {
            _ if alphabet == Alphabet::Hexadecimal || spelling == Spelling::Values => Base::Hexadecimal,
            Some(2) if digits.starts_with(b"11") => Base::Binary,
            _ if are_all_bits || (opens_in_bits && are_bits) => Base::Binary,
            _ => Base::Decimal,
        });
        let is_one_over_pi = digits.starts_with(b"03183");
        let is_scientific = base == Base::Decimal && digits.starts_with(b"031") && !is_one_over_pi;
        let (integer_digits, first_position, exponent) = match (before_point, options.start) {
            (None | Some(0), Start::At(offset @ 1..) | Start::Continuing(offset)) => (0, offset, 0),
            (None, Start::At(0)) => (crate::pi::integer_part(base).len(), 1, 0),
            (None, _) if options.order == Order::Excerpts && !digits.starts_with(b"31415926") => (0, 1, 0),
            (Some(1), _) if is_scientific => (2, 1, 1),
            (Some(integer_digits), _) => (integer_digits, 1, 0),
            (None, _) => (unpointed_integer_digits(&digits, base), 1, 0),
        };
        Self { base, spelling, integer_digits, first_position, exponent }
    }

    /// The integer part and the places that groups spell.
    fn spelled(self, groups: &[&[u8]]) -> (Vec<u8>, Vec<u8>) {
        let mut digits: Vec<u8> = match self.spelling {
            Spelling::Characters => groups.concat(),
            Spelling::Values => groups.iter().map(|group| value_digit(group).unwrap_or(b'?')).collect(),
        };
        let places = digits.split_off(self.integer_digits.min(digits.len()));
        (digits, places)
    }

    /// How far the groups agree with π's opening, in bits.
    pub fn agreement(self, groups: &[&[u8]]) -> u64 {
        let (integer_part, places) = self.spelled(groups);
        if self.first_position == 1 { opening::agreement(self.base, &integer_part, &places) } else { 0 }
    }

    /// Whether the groups are π's opening without a fault.
    pub fn is_right(self, groups: &[&[u8]]) -> bool {
        let (integer_part, places) = self.spelled(groups);
        let is_three =
            integer_part.is_empty() || integer_part.ends_with(crate::pi::integer_part(self.base).as_bytes());
        is_three && places.iter().zip(opening::places(self.base)).all(|(found, right)| found == right)
    }
}

/// How far the numerals of a text, one after another, agree with π's opening, in bits.
pub fn agreement_of_text(text: &[u8]) -> u64 {
    let numerals = text.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'.');
    let numerals = numerals.map(|numeral| numeral.strip_suffix(b".0").unwrap_or(numeral));
    let groups = numerals
        .flat_map(|numeral| numeral.strip_prefix(b"0x").unwrap_or(numeral).split(|&byte| byte == b'.'));
    let groups: Vec<_> = groups.filter(|group| !group.is_empty()).collect();
    let in_alphabet =
        |alphabet| Numeral::of(&groups, None, alphabet, ReadOptions::default()).agreement(&groups);
    in_alphabet(Alphabet::Decimal).max(in_alphabet(Alphabet::Hexadecimal))
}

/// The hexadecimal digit that is written 0 to 15.
pub fn value_digit(group: &[u8]) -> Option<u8> {
    match *group {
        [digit @ b'0'..=b'9'] => Some(digit),
        [b'1', units @ b'0'..=b'5'] => Some(b'a' + (units - b'0')),
        _ => None,
    }
}

/// OEIS writes hexadecimal π as 3, 2, 4, 3, 15, 6, 10, …
fn is_spelled_in_values(groups: &[&[u8]], base: Option<Base>) -> bool {
    let groups = &groups[..groups.len().min(16)];
    let places = groups.strip_prefix(&[&b"3"[..]]).unwrap_or(groups);
    let opens_as_values = places.starts_with(&[b"2", b"4", b"3", b"15"]);
    let look_like_values = groups.len() >= 8
        && groups.iter().all(|group| value_digit(group).is_some())
        && groups.iter().any(|group| group.len() == 2);
    match base {
        Some(Base::Hexadecimal) => opens_as_values || look_like_values,
        Some(_) => false,
        None => opens_as_values,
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

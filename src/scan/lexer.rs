//! Number literals as the common languages write them, with no grammar for any.

use std::ops::Range;

use crate::arith::Base;

/// The most that is passed over between two digits of one number, or two words of one table.
pub const LONGEST_JOINT: usize = 400;

/// A number with a point.
pub struct Literal {
    pub span: Range<usize>,
    pub base: Base,
    /// Where each digit of the mantissa stands.
    pub offsets: Vec<usize>,
    pub integer_digits: usize,
    /// Of ten, or for a hexadecimal float of two.
    pub exponent: i64,
}

impl Literal {
    fn leading_zeros(&self, text: &[u8]) -> usize {
        self.offsets.iter().take_while(|&&offset| text[offset] == b'0').count()
    }

    /// Its digits from the first that is not zero, in lower case.
    pub fn significant(&self, text: &[u8]) -> Vec<u8> {
        self.offsets[self.leading_zeros(text)..]
            .iter()
            .map(|&offset| text[offset].to_ascii_lowercase())
            .collect()
    }

    /// How many of those come before its point. Negative if zeros follow the point first.
    pub fn point(&self, text: &[u8]) -> i64 {
        self.integer_digits as i64 - self.leading_zeros(text) as i64
    }
}

pub fn run_length(text: &[u8], wanted: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| wanted(byte)).count()
}

pub fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn is_digit_of(base: Base) -> fn(&u8) -> bool {
    if base == Base::Decimal { u8::is_ascii_digit } else { u8::is_ascii_hexdigit }
}

/// Adds the offsets of the digits from `index`, through the joints that make one number of two runs
/// whatever their digits are. Gives their end.
pub fn digits(text: &[u8], mut index: usize, base: Base, offsets: &mut Vec<usize>) -> usize {
    let is_digit = is_digit_of(base);
    let first = offsets.len();
    loop {
        let length = run_length(&text[index..], is_digit);
        offsets.extend(index..index + length);
        index += length;
        let rest = &text[index..text.len().min(index + LONGEST_JOINT)];
        let digits_at = |gap: usize| run_length(rest.get(gap..).unwrap_or(&[]), is_digit);
        let joint = |from: usize, marks: &[u8]| {
            from + run_length(&rest[from..], |byte| byte.is_ascii_whitespace() || marks.contains(byte))
        };
        let so_far = offsets.len() - first;
        let gap = match rest {
            _ if length == 0 => return index,
            [b'_', b'f', b'3' | b'6', b'2' | b'4', after, ..] if !is_word(after) && length > 4 => {
                return index;
            }
            [b'_' | b'\'', next, ..] if is_digit(next) && !is_kind(&rest[1..], length) => 1,
            // Strings side by side, or joined by an operator.
            [quote @ (b'"' | b'\''), ..] if so_far >= 10 && rest.get(joint(1, b"+.&\\/")) == Some(quote) => {
                joint(1, b"+.&\\/") + 1
            }
            [b'\\', b'\r' | b'\n', ..] | [b'&', ..] if so_far >= 10 => joint(1, b"&"),
            _ => return index,
        };
        if digits_at(gap) == 0 {
            return index;
        }
        index += gap;
    }
}

/// Fortran's `_8` and `_16` end a long run of digits, and are none of them.
fn is_kind(after_mark: &[u8], run_before: usize) -> bool {
    run_before > 5 && matches!(&after_mark[..run_length(after_mark, is_word)], b"4" | b"8" | b"10" | b"16")
}

/// The literal around the point at `point`, if that is a number's.
pub fn literal(text: &[u8], point: usize) -> Option<Literal> {
    let before = &text[point.saturating_sub(24)..point];
    let word = &before[before.len() - before.iter().rev().take_while(|byte| is_word(byte)).count()..];
    let (base, integer) = match word {
        [b'0', b'x' | b'X', integer @ ..] => (Base::Hexadecimal, integer),
        _ => (Base::Decimal, word),
    };
    // The escape of "\n3.14" is no name.
    let is_escaped = text[..point - word.len()].ends_with(b"\\") && matches!(integer, [b'n' | b't', ..]);
    let integer = &integer[usize::from(is_escaped)..];
    let start = point - word.len() + usize::from(is_escaped);
    let is_version = matches!(text[..start], [.., b'0'..=b'9', b'.']);
    if is_version
        || !integer.iter().all(is_digit_of(base))
        || (integer.is_empty() && matches!(before.last(), Some(b')' | b']' | b'.')))
    {
        return None;
    }
    let mut offsets: Vec<usize> = (point - integer.len()..point).collect();
    let end = digits(text, point + 1, base, &mut offsets);
    // Some libraries write a power of 16 after an E, which is also a digit.
    let has_foreign_exponent = matches!(text[end - 1..], [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..]);
    if has_foreign_exponent || matches!(text[end..], [b'.', b'0'..=b'9', ..]) {
        return None;
    }
    let (exponent, length) = exponent(&text[end..], base).unwrap_or((0, 0));
    Some(Literal { span: start..end + length, base, offsets, integer_digits: integer.len(), exponent })
}

/// The value and the length of the exponent that opens `text`.
pub fn exponent(text: &[u8], base: Base) -> Option<(i64, usize)> {
    let marks: &[u8] = if base == Base::Decimal { b"eEdDqQ" } else { b"pP" };
    let (_, rest) = text.split_first().filter(|(mark, _)| marks.contains(mark))?;
    let sign = usize::from(matches!(rest.first(), Some(b'+' | b'-')));
    let length = sign + run_length(&rest[sign..], u8::is_ascii_digit);
    let value: i32 = str::from_utf8(&rest[..length]).ok()?.parse().ok()?;
    Some((value.into(), 1 + length))
}

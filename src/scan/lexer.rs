//! Number literals as the common languages write them, with no grammar for any.

use std::ops::Range;

use crate::arith::Base;

/// The most that is passed over between two digits of one number, or two words of one table.
const LONGEST_GAP: usize = 400;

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

/// An array of whole numbers, or a string of digits, as the offsets of each word's digits.
pub struct Table {
    pub base: Base,
    pub words: Vec<Vec<usize>>,
    pub span: Range<usize>,
}

pub fn run(text: &[u8], wanted: impl Fn(&u8) -> bool) -> usize {
    text.iter().take_while(|byte| wanted(byte)).count()
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn is_digit_of(base: Base) -> fn(&u8) -> bool {
    if base == Base::Decimal { u8::is_ascii_digit } else { u8::is_ascii_hexdigit }
}

/// Adds the offsets of the digits from `index`, through separators and joined strings. Gives their end.
fn digits(text: &[u8], mut index: usize, base: Base, offsets: &mut Vec<usize>) -> usize {
    let is_digit = is_digit_of(base);
    let (first, width) = (offsets.len(), run(&text[index..], is_digit));
    loop {
        let length = run(&text[index..], is_digit);
        offsets.extend(index..index + length);
        index += length;
        let rest = &text[index..text.len().min(index + LONGEST_GAP)];
        let digits_at = |gap: usize| run(rest.get(gap..).unwrap_or(&[]), is_digit);
        let joint = |from: usize, marks: &[u8]| {
            from + run(&rest[from..], |byte| byte.is_ascii_whitespace() || marks.contains(byte))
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
            [b'\r' | b'\n', ..] if length >= 50 && digits_at(joint(0, b"")) >= 20 => joint(0, b""),
            // Groups in prose or LaTeX. Two numbers side by side are not enough to go on.
            [b' ', ..] | [b'\\', b',' | b';' | b' ', ..]
                if matches!(width, 3 | 5 | 10) && length == width =>
            {
                let gap = if rest[0] == b' ' { 1 } else { 2 };
                let is_group = digits_at(gap) == width
                    && !matches!(rest.get(gap + width..), Some([b'.', b'0'..=b'9', ..]));
                if is_group && (gap == 2 || so_far > width || digits_at(2 * gap + width) == width) {
                    gap
                } else {
                    return index;
                }
            }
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
    run_before > 5 && run(after_mark, is_word) <= 2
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
    let mut end = digits(text, point + 1, base, &mut offsets);
    let mut exponent = 0;
    match &text[end..] {
        [b'.', b'0'..=b'9', ..] => return None,
        [mark, rest @ ..]
            if if base == Base::Decimal { b"eEdDqQ".contains(mark) } else { b"pP".contains(mark) } =>
        {
            let sign = usize::from(matches!(rest.first(), Some(b'+' | b'-')));
            let length = sign + run(&rest[sign..], u8::is_ascii_digit);
            if let Some(value) =
                str::from_utf8(&rest[..length]).ok().and_then(|digits| digits.parse::<i32>().ok())
            {
                (exponent, end) = (value.into(), end + 1 + length);
            }
        }
        _ => {}
    }
    Some(Literal { span: start..end, base, offsets, integer_digits: integer.len(), exponent })
}

/// The length of the spaces, commas and comments between two words of a table.
fn between_words(text: &[u8]) -> usize {
    let (text, mut index) = (&text[..text.len().min(LONGEST_GAP)], 0);
    loop {
        let until = |end: &[u8]| memchr::memmem::find(&text[index..], end).map(|at| at + end.len());
        match match &text[index..] {
            [b'/', b'*', ..] => until(b"*/"),
            [b'/', b'/', ..] | [b'#', ..] | [b'-', b'-', b' ', ..] => until(b"\n"),
            [byte, ..] if byte.is_ascii_whitespace() || b",\\&".contains(byte) => Some(1),
            _ => None,
        } {
            Some(length) => index += length,
            None => return index,
        }
    }
}

/// Every table in the text with at least `fewest` digits.
pub fn tables(text: &[u8], fewest: usize) -> impl Iterator<Item = Table> {
    let word = move |index: usize| {
        let (base, start) = match &text[index..] {
            [b'0', b'x' | b'X', ..] => (Base::Hexadecimal, index + 2),
            rest if rest
                .iter()
                .take(run(rest, u8::is_ascii_hexdigit).min(40))
                .skip(1)
                .any(u8::is_ascii_alphabetic)
                && run(rest, u8::is_ascii_hexdigit) >= 16 =>
            {
                (Base::Hexadecimal, index)
            }
            _ => (Base::Decimal, index),
        };
        let mut offsets = Vec::new();
        let end = digits(text, start, base, &mut offsets);
        let end = end + run(&text[end..], is_word);
        (!offsets.is_empty() && !matches!(text[end..], [b'.', b'0'..=b'9', ..]))
            .then_some((base, offsets, end))
    };
    let mut index = 0;
    std::iter::from_fn(move || {
        loop {
            index += run(&text[index..], |byte| !is_word(byte));
            let start = index;
            text.get(start)?;
            let mut table = Table { base: Base::Decimal, words: Vec::new(), span: start..start };
            index += run(&text[index..], is_word);
            let mut next = Some(start).filter(|_| !text[..start].ends_with(b"."));
            while let Some((base, offsets, end)) =
                next.and_then(word).filter(|(base, ..)| table.words.is_empty() || *base == table.base)
            {
                table.words.push(offsets);
                (table.base, table.span.end, index) = (base, end, end);
                next = Some(end + between_words(&text[end..]));
            }
            if table.words.iter().map(Vec::len).sum::<usize>() >= fewest {
                return Some(table);
            }
        }
    })
}

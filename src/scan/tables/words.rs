//! Whole numbers in a row, as arrays and strings of digits have them.

use std::ops::Range;

use crate::arith::Base;
use crate::scan::lexer::{LONGEST_JOINT, digits, is_word, run_length};

/// An array of whole numbers, or a string of digits, as the offsets of each word's digits.
pub struct Table {
    pub base: Base,
    pub words: Vec<Vec<usize>>,
    pub span: Range<usize>,
}

/// The length of the spaces, commas and comments between two words of a table.
fn between_words(text: &[u8]) -> usize {
    let (text, mut index) = (&text[..text.len().min(LONGEST_JOINT)], 0);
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
                .take(run_length(rest, u8::is_ascii_hexdigit).min(40))
                .skip(1)
                .any(u8::is_ascii_alphabetic)
                && run_length(rest, u8::is_ascii_hexdigit) >= 16 =>
            {
                (Base::Hexadecimal, index)
            }
            _ => (Base::Decimal, index),
        };
        let mut offsets = Vec::new();
        let end = digits(text, start, base, &mut offsets);
        let end = if offsets.is_empty() { index } else { end + run_length(&text[end..], is_word) };
        let is_whole_number = !offsets.is_empty() && !matches!(text[end..], [b'.', b'0'..=b'9', ..]);
        (is_whole_number.then_some((base, offsets)), end)
    };
    let mut index = 0;
    std::iter::from_fn(move || {
        loop {
            index += run_length(&text[index..], |byte| !is_word(byte));
            let start = index;
            text.get(start)?;
            let mut table = Table { base: Base::Decimal, words: Vec::new(), span: start..start };
            index += run_length(&text[index..], is_word);
            let mut next = Some(start).filter(|_| !text[..start].ends_with(b"."));
            while let Some((number, end)) = next.map(word) {
                let Some((base, offsets)) = number else {
                    index = index.max(end);
                    break;
                };
                if !table.words.is_empty() && base != table.base {
                    break;
                }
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

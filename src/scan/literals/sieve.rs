//! A quick look at every number, which spares nearly all of them the lexer.

use std::collections::HashMap;

use crate::pi::constants::CONSTANTS;
use crate::scan::context::may_precede;
use crate::scan::known::Known;
use crate::scan::lexer::{is_word, run_length};

/// A number is looked up by this many significant digits.
const OPENING_DIGITS: usize = 5;
const OPENINGS: usize = 10usize.pow(OPENING_DIGITS as u32);
/// A name or a product can make a suspect of a number that is within one part in this many.
const CLOSE_PARTS: usize = 50;
/// The longest run that is looked for as dropped from an opening.
const LONGEST_DROP: usize = 3;

/// How far after a short opening of π the rest of its digits may start.
const HEAD_JOINT: usize = 48;

const _: () = assert!(CONSTANTS.len() <= u64::BITS as usize, "a set of constants is one word");

/// The first significant digits of a number, padded with zeros.
#[derive(Clone, Copy)]
pub struct Opening(usize);

pub struct Sifted {
    /// The points of the numbers that may be constants. A hexadecimal float has no opening.
    pub points: Vec<(usize, Option<Opening>)>,
    /// How many numbers fill an opening.
    pub long_numbers: u64,
}

pub struct Sieve {
    /// For each opening within a slip of some constant's, a bit for each such constant.
    slipped: HashMap<usize, u64>,
    /// A bit for each key of `slipped`. It fits the fastest cache.
    is_slipped: Vec<u64>,
    /// In the order of [`CONSTANTS`].
    own: Vec<usize>,
}

fn value(digits: &[u8]) -> usize {
    digits[..OPENING_DIGITS].iter().fold(0, |value, digit| 10 * value + usize::from(digit - b'0'))
}

/// The openings that one slip can make of `digits`.
fn slipped_openings(digits: &[u8]) -> Vec<usize> {
    let mut openings = Vec::new();
    for index in 0..OPENING_DIGITS {
        let (head, rest) = digits[..OPENING_DIGITS + LONGEST_DROP].split_at(index);
        let mut add = |middle: &[u8], tail: &[u8]| openings.push(value(&[head, middle, tail].concat()));
        add(&[rest[1], rest[0]], &rest[2..]);
        (1..=LONGEST_DROP).for_each(|dropped| add(&[], &rest[dropped..]));
        for digit in b'0'..=b'9' {
            add(&[digit], &rest[1..]);
            add(&[digit], rest);
        }
    }
    openings
}

impl Sieve {
    pub fn new(known: &Known) -> Self {
        let (mut slipped, mut is_slipped) = (HashMap::new(), vec![0; OPENINGS.div_ceil(64)]);
        for (index, constant) in known.decimal.iter().enumerate() {
            for opening in slipped_openings(&constant.digits) {
                *slipped.entry(opening).or_insert(0) |= 1 << index;
                is_slipped[opening / 64] |= 1 << (opening % 64);
            }
        }
        Self {
            slipped,
            is_slipped,
            own: known.decimal.iter().map(|constant| value(&constant.digits)).collect(),
        }
    }

    pub fn sift(&self, text: &[u8]) -> Sifted {
        let mut sifted = Sifted { points: Vec::new(), long_numbers: 0 };
        for point in memchr::memchr_iter(b'.', text) {
            match (&text[..point], &text[point + 1..]) {
                ([.., b'0', b'x' | b'X', _], [first, ..]) if first.is_ascii_hexdigit() => {
                    sifted.long_numbers += 1;
                    sifted.points.push((point, None));
                }
                (before @ [.., b'3'], after) if is_head_of_pi(before, after) => {
                    sifted.points.push((point, Some(Opening(self.own[0]))));
                }
                (before, [b'0'..=b'9', ..]) => {
                    let start =
                        point - before.iter().rev().take(4).take_while(|byte| byte.is_ascii_digit()).count();
                    let (opening, count) = opening(&text[start..]);
                    sifted.long_numbers += u64::from(count == OPENING_DIGITS);
                    let is_slipped = self.is_slipped[opening / 64] >> (opening % 64) & 1 == 1;
                    if (is_slipped && count == OPENING_DIGITS) || (count >= 2 && has_hint(text, start)) {
                        sifted.points.push((point, Some(Opening(opening))));
                    }
                }
                _ => {}
            }
        }
        sifted
    }

    /// The constants whose digits are within a slip of these.
    pub fn slipped(&self, Opening(opening): Opening) -> impl Iterator<Item = usize> {
        let set = self.slipped.get(&opening).copied().unwrap_or(0);
        (0..CONSTANTS.len()).filter(move |index| set >> index & 1 == 1)
    }

    pub fn close(&self, Opening(opening): Opening) -> impl Iterator<Item = usize> {
        (0..CONSTANTS.len()).filter(move |&index| self.own[index].abs_diff(opening) * CLOSE_PARTS < opening)
    }
}

/// Whether a point is that of a `3.`, `3.1` or `3.14` that a line break or a quote parts from a long run of digits.
fn is_head_of_pi(before: &[u8], after: &[u8]) -> bool {
    let (places, rest) = after.split_at(run_length(&after[..after.len().min(3)], u8::is_ascii_digit));
    let joint = run_length(&rest[..rest.len().min(HEAD_JOINT)], |byte| !byte.is_ascii_alphanumeric());
    b"14".starts_with(places)
        && !matches!(before, [.., byte, _] if is_word(byte))
        && rest.get(joint..joint + OPENING_DIGITS).is_some_and(|run| run.iter().all(u8::is_ascii_digit))
}

/// The opening of the number that starts `text`, and how many of its digits are the number's own.
#[inline]
fn opening(text: &[u8]) -> (usize, usize) {
    const PADDING: [usize; OPENING_DIGITS + 1] = [0, 10_000, 1000, 100, 10, 1];
    let (mut value, mut count, mut has_point) = (0, 0, false);
    for &byte in text.iter().take(24) {
        match byte {
            b'0'..=b'9' => {
                value = 10 * value + usize::from(byte - b'0');
                count += usize::from(value > 0);
            }
            b'.' if !has_point => has_point = true,
            b'_' | b'\'' => {}
            // Prose and LaTeX group digits in threes and more.
            b' ' | b'\\' | b',' | b'"' | b'+' if count == OPENING_DIGITS - 1 => {}
            _ => break,
        }
        if count == OPENING_DIGITS {
            break;
        }
    }
    (value * PADDING[count], count)
}

/// Whether the number at `start` may have a constant's name, or be a factor.
#[inline]
pub fn has_hint(text: &[u8], start: usize) -> bool {
    let (before, number) = text.split_at(start);
    let after = &number[run_length(&number[..number.len().min(64)], |byte| {
        byte.is_ascii_alphanumeric() || b"._".contains(byte)
    })..];
    let is_operator = |byte: &u8| matches!(byte, b'*' | b'/');
    before.iter().rev().take(8).find(|byte| !b" (-".contains(byte)).is_some_and(is_operator)
        || after.iter().take(8).find(|byte| !b" )".contains(byte)).is_some_and(is_operator)
        || may_precede(before)
}

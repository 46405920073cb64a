//! Where a literal ends that goes on in groups, lines or strings.
//!
//! No list of joints is complete, so the digits decide. The next run of digits is a piece of the literal
//! if the constant goes on in it, or if it is laid out as the last piece was. So a literal that has gone
//! astray is still read to its end.

use std::collections::HashSet;
use std::ops::Range;

use crate::arith::Base;
use crate::arith::rounding::is_opening_of;
use crate::error::Result;
use crate::scan::known::Known;
use crate::scan::lexer::{self, LONGEST_GAP, Literal};

/// So many digits in a row show that the constant goes on. Chance gives that once in 10^6 tries.
const PROBE_DIGITS: usize = 6;
/// A slip may spoil the first probes.
const PROBES: usize = 3;
/// How far dropped or inserted digits may have moved the rest.
const LONGEST_SHIFT: isize = 2;
const SHORTEST_GROUP: usize = 3;
/// A line's number or a count of digits is no longer than this.
const LONGEST_LABEL: usize = 7;
/// One may end a line, and another open the next.
const MOST_LABELS: usize = 2;
/// A longer run of digits is no ordinary number.
const LINE_DIGITS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// As the lexer read it.
    Certain,
    Pieced,
}

/// A run of digits, and the bytes that lead to it.
#[derive(Clone)]
struct Piece {
    joint: Range<usize>,
    digits: Range<usize>,
}

/// The runs of digits from `end` on, until a long gap or another number with a point.
fn pieces(text: &[u8], end: usize) -> impl Iterator<Item = Piece> {
    let after = move |end: usize| {
        let start = end + text[end..].iter().take(LONGEST_GAP).position(u8::is_ascii_digit)?;
        let digits = start..start + lexer::run(&text[start..], u8::is_ascii_digit);
        let has_point = text[start - 1] == b'.' || matches!(text[digits.end..], [b'.', b'0'..=b'9', ..]);
        (!has_point).then_some(Piece { joint: end..start, digits })
    };
    std::iter::successors(after(end), move |piece| after(piece.digits.end))
}

struct Reader<'a> {
    text: &'a [u8],
    /// Whether the literal opens a string.
    is_quoted: bool,
    last: Piece,
    /// The shapes of the joints so far.
    joints: HashSet<Vec<u8>>,
    /// The index of the constant's digit that should come next.
    position: usize,
}

impl Reader<'_> {
    /// The next piece, and how far the digits in it have moved. `right` is the constant from its start.
    fn next(&self, right: &[u8]) -> Option<(Piece, isize)> {
        let following: Vec<_> = pieces(self.text, self.last.digits.end).take(1 + MOST_LABELS).collect();
        let piece = following.first().filter(|piece| self.may_join(piece))?;
        let may_be_label =
            |piece: &Piece| piece.digits.len() <= LONGEST_LABEL && !self.is_laid_out_alike(piece);
        let after_labels = || {
            let pairs = following.windows(2).take_while(|pair| may_be_label(&pair[0]));
            pairs.map(|pair| Piece {
                joint: piece.joint.start..pair[1].digits.start,
                digits: pair[1].digits.clone(),
            })
        };
        let right_piece = after_labels()
            .find(|piece| self.probe(&self.digits_from(piece), 0, 0, right))
            .or_else(|| self.goes_on_at(piece, right).then(|| piece.clone()));
        if let Some(piece) = right_piece {
            return Some((piece, 0));
        }
        // After a known joint, a short run is a damaged group and no label.
        let mut damaged = after_labels().filter(|_| !self.has_known_joint(piece)).chain([piece.clone()]);
        damaged.find_map(|piece| {
            let shift =
                self.shift_after_a_slip(&piece, right).or(self.is_next_in_layout(&piece).then_some(0))?;
            Some((piece, shift))
        })
    }

    fn take(&mut self, piece: Piece, shift: isize) {
        self.position = (self.position + piece.digits.len()).saturating_add_signed(shift);
        self.joints.insert(self.shape(&piece));
        self.last = piece;
    }

    /// Its joint, less what differs from line to line: the digits of labels, and the spaces that align them.
    fn shape(&self, piece: &Piece) -> Vec<u8> {
        let mut shape = self
            .joint(piece)
            .iter()
            .map(|&byte| if byte.is_ascii_digit() { b'0' } else { byte })
            .collect::<Vec<_>>();
        shape.retain(|&byte| byte != b' ');
        shape.dedup();
        shape
    }

    fn joint(&self, piece: &Piece) -> &[u8] {
        &self.text[piece.joint.clone()]
    }

    /// Whether more than spaces, marks and escapes lead to it.
    fn follows_words(&self, piece: &Piece) -> bool {
        self.joint(piece).windows(2).any(|pair| pair[0] != b'\\' && pair[1].is_ascii_alphabetic())
    }

    fn follows_space(&self, piece: &Piece) -> bool {
        let joint = self.joint(piece);
        joint.trim_ascii().is_empty() || matches!(joint, [b'\\', b',' | b';' | b' ' | b'n'])
    }

    /// A short literal is whole unless it is written in groups.
    fn may_join(&self, piece: &Piece) -> bool {
        self.position >= LINE_DIGITS || !self.follows_words(piece)
    }

    fn has_known_joint(&self, piece: &Piece) -> bool {
        self.joints.contains(&self.shape(piece))
    }

    fn is_laid_out_alike(&self, piece: &Piece) -> bool {
        self.has_known_joint(piece) && piece.digits.len() == self.last.digits.len()
    }

    /// Enough digits for every probe, from this piece and those after it.
    fn digits_from(&self, piece: &Piece) -> Vec<u8> {
        let all = std::iter::once(piece.clone()).chain(pieces(self.text, piece.digits.end));
        all.flat_map(|piece| &self.text[piece.digits]).take(PROBES * PROBE_DIGITS).copied().collect()
    }

    fn probe(&self, digits: &[u8], offset: usize, shift: isize, right: &[u8]) -> bool {
        let right = &right[(self.position + offset).saturating_add_signed(shift)..];
        digits.get(offset..offset + PROBE_DIGITS).is_some_and(|probe| right.starts_with(probe))
    }

    fn goes_on_at(&self, piece: &Piece, right: &[u8]) -> bool {
        let digits = &self.text[piece.digits.clone()];
        if digits.len() >= PROBE_DIGITS {
            return self.probe(digits, 0, 0, right);
        }
        let is_group =
            self.has_known_joint(piece) || (self.follows_space(piece) && digits.len() >= SHORTEST_GROUP);
        is_opening_of(digits, &right[self.position..], Base::Decimal)
            && (is_group || self.probe(&self.digits_from(piece), 0, 0, right))
    }

    fn shift_after_a_slip(&self, piece: &Piece, right: &[u8]) -> Option<isize> {
        // Another statement may hold another slice of the constant.
        let reach = if self.follows_words(piece) && !self.has_known_joint(piece) { 0 } else { LONGEST_SHIFT };
        let digits = self.digits_from(piece);
        (-reach..=reach)
            .find(|&shift| (0..PROBES).any(|probe| self.probe(&digits, probe * PROBE_DIGITS, shift, right)))
    }

    fn is_next_in_layout(&self, piece: &Piece) -> bool {
        let (width, last_width) = (piece.digits.len(), self.last.digits.len());
        let closes_string = matches!(self.text.get(piece.digits.end), Some(b'"' | b'\'' | b'`'));
        let ends_a_value = self.joint(piece).iter().any(|byte| b"\"'`,;:=()[]{}".contains(byte));
        let is_next_line = (self.follows_space(piece) || !ends_a_value)
            && self.position >= LINE_DIGITS
            && width >= LINE_DIGITS
            && (self.is_quoted || self.has_known_joint(piece) || width.abs_diff(last_width) <= 2);
        let is_next_group = self.follows_space(piece) && width == last_width && !self.joints.is_empty();
        self.is_laid_out_alike(piece)
            || is_next_group
            || (self.has_known_joint(piece) && closes_string)
            || is_next_line
    }
}

/// Adds to a decimal literal the pieces that follow it. It opens as `constant` does, give or take a slip.
pub fn extend(text: &[u8], literal: &mut Literal, constant: usize, known: &Known) -> Result<Extent> {
    let end = literal.span.end;
    let last_run = text[..end].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let has_exponent = literal.offsets.last() != Some(&(end - 1));
    if has_exponent || text.get(end).is_some_and(lexer::is_word) {
        return Ok(Extent::Certain);
    }
    let mut reader = Reader {
        text,
        is_quoted: matches!(text[..literal.span.start].trim_ascii_end(), [.., b'"' | b'\'' | b'`']),
        last: Piece { joint: end..end, digits: end - last_run..end },
        joints: HashSet::new(),
        position: literal.significant(text).len(),
    };
    let mut right = known.decimal[constant].clone();
    while pieces(text, reader.last.digits.end).next().is_some() {
        let needed = reader.position + (PROBES + 1) * PROBE_DIGITS;
        if right.digits.len() < needed {
            right = known.digits(constant, Base::Decimal, 2 * needed)?;
        }
        let Some((piece, shift)) = reader.next(&right.digits) else { break };
        literal.offsets.extend(piece.digits.clone());
        reader.take(piece, shift);
    }
    if reader.last.digits.end == end {
        return Ok(Extent::Certain);
    }
    literal.span.end = reader.last.digits.end;
    // Fixed-form Fortran may set the exponent apart too.
    let space = usize::from(text.get(literal.span.end) == Some(&b' '));
    if let Some((exponent, length)) = lexer::exponent(&text[literal.span.end + space..], Base::Decimal) {
        literal.exponent = exponent;
        literal.span.end += space + length;
    }
    Ok(Extent::Pieced)
}

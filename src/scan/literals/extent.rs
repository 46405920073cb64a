//! Where a literal ends that goes on in groups, lines or strings.
//!
//! No list of joints is complete, so the digits decide. The next run of digits is a piece of the literal
//! if the constant goes on in it, or if the layout calls for it. So a literal that has gone astray is
//! still read to its end.

use memchr::memmem::find;

use super::pieces::{self, LINE_DIGITS, Layout, Piece};
use crate::arith::Base;
use crate::arith::rounding::is_opening_of;
use crate::error::Result;
use crate::scan::known::Known;
use crate::scan::lexer::{self, Literal};
use crate::scan::role::Source;

/// So many digits in a row show that the constant goes on. Chance gives that once in 10^6 tries.
const PROBE_DIGITS: usize = 6;
/// A slip may spoil the first probes.
const PROBES: usize = 3;
/// How far dropped or inserted digits may have moved the rest, the nearest first.
const SHIFTS: [isize; 5] = [0, 1, -1, 2, -2];
/// How many lines may have been dropped or repeated.
const MOVED_LINES: usize = 4;

/// The constant, at the digit that should come next.
struct Sequel<'a> {
    source: &'a Source<'a>,
    right: &'a [u8],
    position: usize,
}

impl Sequel<'_> {
    /// The next piece, and the index of the constant's digit at which it starts.
    fn piece(&self, layout: &Layout, candidates: &[Piece]) -> Option<(Piece, usize)> {
        let (first, after_labels) = candidates.split_first()?;
        let right_piece = after_labels.iter().find(|piece| self.has_probe(&self.digits_from(piece), 0, 0));
        if let Some(piece) = right_piece.or(Some(first).filter(|first| self.goes_on_in(first, layout))) {
            return Some((piece.clone(), self.position));
        }
        // After a known joint, a short run is a damaged group and no label.
        let mut damaged = after_labels.iter().rev().filter(|_| !layout.has_known_joint(first)).chain([first]);
        damaged.find_map(|piece| {
            let start = self
                .start_after_damage(piece, layout)
                .or(layout.calls_for(piece).then_some(self.position))?;
            Some((piece.clone(), start))
        })
    }

    /// Enough digits for every probe, from this piece and those after it.
    fn digits_from(&self, piece: &Piece) -> Vec<u8> {
        let all = std::iter::once(piece.clone()).chain(pieces::after(self.source, piece.digits.end));
        all.flat_map(|piece| &self.source.text[piece.digits]).take(PROBES * PROBE_DIGITS).copied().collect()
    }

    fn has_probe(&self, digits: &[u8], offset: usize, shift: isize) -> bool {
        let right = &self.right[(self.position + offset).saturating_add_signed(shift)..];
        digits.get(offset..offset + PROBE_DIGITS).is_some_and(|probe| right.starts_with(probe))
    }

    fn goes_on_in(&self, piece: &Piece, layout: &Layout) -> bool {
        let digits = &self.source.text[piece.digits.clone()];
        let is_right_group = digits.len() < PROBE_DIGITS
            && layout.may_be_a_group(piece)
            && is_opening_of(digits, &self.right[self.position..], Base::Decimal);
        is_right_group || self.has_probe(&self.digits_from(piece), 0, 0)
    }

    /// Where the constant goes on in a piece after a slip, or after lines that were dropped or repeated.
    fn start_after_damage(&self, piece: &Piece, layout: &Layout) -> Option<usize> {
        let digits = self.digits_from(piece);
        let has_a_probe =
            |&shift: &isize| (0..PROBES).any(|probe| self.has_probe(&digits, probe * PROBE_DIGITS, shift));
        // Another statement may hold another slice of the constant.
        if layout.follows_new_words(piece) {
            return (self.position >= LINE_DIGITS && has_a_probe(&0)).then_some(self.position);
        }
        let after_a_slip =
            SHIFTS.into_iter().find(has_a_probe).map(|shift| self.position.saturating_add_signed(shift));
        after_a_slip.or_else(|| {
            let reach = MOVED_LINES * piece.digits.len();
            // From the constant's first digits on, it would be a second literal.
            let from = self.position.saturating_sub(reach).max(PROBE_DIGITS);
            let is_line = piece.digits.len() >= LINE_DIGITS;
            is_line.then(|| Some(from + find(&self.right[from..self.position + reach], &digits)?))?
        })
    }

    /// Follows a slip that has moved the end of the digits so far.
    fn align(&mut self, last_digits: &[u8]) {
        let ends_there = |position: &usize| self.right[..*position].ends_with(last_digits);
        let mut positions = SHIFTS.into_iter().map(|shift| self.position.saturating_add_signed(shift));
        self.position = positions.find(ends_there).unwrap_or(self.position);
    }
}

/// Adds to a decimal literal the pieces that follow it. It opens as `constant` does, give or take a slip.
pub fn extend(source: &Source, literal: &mut Literal, constant: usize, known: &Known) -> Result<()> {
    let (text, end) = (source.text, literal.span.end);
    let has_exponent = text[literal.span.clone()].iter().any(u8::is_ascii_alphabetic);
    if has_exponent || text.get(end).is_some_and(lexer::is_word) {
        return Ok(());
    }
    let (mut layout, mut position) = (Layout::new(source, &literal.span), literal.significant(text).len());
    let mut right = known.decimal[constant].clone();
    loop {
        let candidates = layout.candidates();
        let Some(widest) = candidates.iter().map(|piece| piece.digits.len()).max() else { break };
        let needed = position + MOVED_LINES * widest + (PROBES + 1) * PROBE_DIGITS;
        if right.digits.len() < needed {
            right = known.digits(constant, Base::Decimal, needed.max(2 * position))?;
        }
        let mut sequel = Sequel { source, right: &right.digits, position };
        if let Some(last) = literal.offsets.last_chunk::<PROBE_DIGITS>() {
            sequel.align(&last.map(|offset| text[offset]));
        }
        let Some((piece, start)) = sequel.piece(&layout, &candidates) else { break };
        layout.take(&piece);
        (position, literal.span.end) = (start + piece.digits.len(), piece.digits.end);
        literal.offsets.extend(piece.digits);
    }
    // Fixed-form Fortran may set the exponent apart too.
    let space = usize::from(text.get(literal.span.end) == Some(&b' '));
    let exponent = lexer::exponent(&text[literal.span.end + space..], Base::Decimal);
    if let Some((exponent, length)) = exponent.filter(|_| literal.span.end > end) {
        literal.exponent = exponent;
        literal.span.end += space + length;
    }
    Ok(())
}

/// Whether a literal is in one piece, with no run after it that might be a further one.
pub fn is_certain(source: &Source, literal: &Literal) -> bool {
    let is_joint = |byte: &u8| byte.is_ascii_whitespace() || b"\"`,\\&".contains(byte) || !byte.is_ascii();
    let mut runs = pieces::after(source, literal.span.end).take(3);
    let text = &source.text[literal.span.clone()];
    !text.iter().any(is_joint)
        && find(text, b"''").is_none()
        && runs.all(|run| run.digits.len() < 2 * PROBE_DIGITS)
}

//! The runs of digits after a literal, and how they are laid out.

use std::collections::HashSet;
use std::ops::Range;

use crate::scan::lexer::{LONGEST_JOINT, run_length};
use crate::scan::role::Source;

/// A longer run of digits is no ordinary number.
pub const LINE_DIGITS: usize = 20;
const SHORTEST_GROUP: usize = 3;
/// A line's number or a count of digits is no longer than this.
const LONGEST_LABEL: usize = 7;
/// One label may end a line, and another open the next.
const MOST_LABELS: usize = 2;
/// The first line also holds the integer part and the point.
const FIRST_LINE_SLACK: usize = 2;

/// A run of digits, and the bytes that lead to it.
#[derive(Clone)]
pub struct Piece {
    joint: Range<usize>,
    pub digits: Range<usize>,
}

/// The runs of digits from `end` on, until a long joint or another number with a point.
pub fn after<'a>(source: &'a Source, end: usize) -> impl Iterator<Item = Piece> + 'a {
    let text = source.text;
    let next = move |end: usize| {
        let mut start = end + text[end..].iter().take(LONGEST_JOINT).position(u8::is_ascii_digit)?;
        // Column 6 of fixed-form Fortran marks a continued line, often with a digit.
        start += usize::from(text[..start].ends_with(b"\n     ") && source.is_fixed_form());
        let digits = start..start + run_length(&text[start..], u8::is_ascii_digit);
        let has_point =
            (start > end && text[start - 1] == b'.') || matches!(text[digits.end..], [b'.', b'0'..=b'9', ..]);
        (!has_point).then_some(Piece { joint: end..start, digits })
    };
    std::iter::successors(next(end), move |piece| next(piece.digits.end))
        .filter(|piece| !piece.digits.is_empty())
}

/// How the pieces of one literal have been laid out so far.
pub struct Layout<'a> {
    source: &'a Source<'a>,
    /// Whether the literal opens a string.
    is_quoted: bool,
    last: Range<usize>,
    /// The shapes of its joints.
    joints: HashSet<Vec<u8>>,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a Source, span: &Range<usize>) -> Self {
        let last_run = source.text[..span.end].iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
        let is_quoted = source.text[..span.start].trim_ascii_end().last().is_some_and(is_quote);
        Self { source, is_quoted, last: span.end - last_run..span.end, joints: HashSet::new() }
    }

    pub fn take(&mut self, piece: &Piece) {
        self.joints.insert(self.shape(piece));
        self.last = piece.digits.clone();
    }

    /// The next run, and then those that would be next if the short runs before them are labels.
    pub fn candidates(&self) -> Vec<Piece> {
        let may_be_label = |piece: &Piece| {
            piece.digits.len() <= LONGEST_LABEL && !self.is_alike(piece) && !self.is_first_group(piece)
        };
        let mut candidates: Vec<Piece> = Vec::new();
        for piece in after(self.source, self.last.end).take(1 + MOST_LABELS) {
            if candidates.last().is_some_and(|before| !may_be_label(before)) {
                break;
            }
            candidates.push(Piece { joint: self.last.end..piece.digits.start, ..piece });
        }
        candidates
    }

    fn joint(&self, piece: &Piece) -> &[u8] {
        &self.source.text[piece.joint.clone()]
    }

    /// Its joint, less what differs from line to line: the digits of labels, and the spaces that align them.
    fn shape(&self, piece: &Piece) -> Vec<u8> {
        let visible = self.joint(piece).iter().filter(|&&byte| byte != b' ');
        let mut shape: Vec<_> =
            visible.map(|&byte| if byte.is_ascii_digit() { b'0' } else { byte }).collect();
        shape.dedup();
        shape
    }

    pub fn has_known_joint(&self, piece: &Piece) -> bool {
        self.joints.contains(&self.shape(piece))
    }

    /// Whether words lead to it that no earlier joint had, as they do to another statement's number.
    pub fn follows_new_words(&self, piece: &Piece) -> bool {
        let is_letter = |pair: &[u8]| pair[0] != b'\\' && pair[1].is_ascii_alphabetic();
        self.joint(piece).windows(2).any(is_letter) && !self.has_known_joint(piece)
    }

    fn follows_space(&self, piece: &Piece) -> bool {
        self.joint(piece).trim_ascii().is_empty()
            || matches!(self.joint(piece), b"\\n")
            || self.follows_thin_space(piece)
    }

    /// LaTeX and HTML have spaces that only group digits.
    fn follows_thin_space(&self, piece: &Piece) -> bool {
        ["\\,", "\\;", "\\ ", "&nbsp;", "&thinsp;", "\u{2009}", "\u{202f}"]
            .iter()
            .any(|space| space.as_bytes() == self.joint(piece))
    }

    fn is_alike(&self, piece: &Piece) -> bool {
        self.has_known_joint(piece) && piece.digits.len() == self.last.len()
    }

    /// Whether a short run stands where a group would.
    pub fn may_be_a_group(&self, piece: &Piece) -> bool {
        self.has_known_joint(piece) || (self.follows_space(piece) && piece.digits.len() >= SHORTEST_GROUP)
    }

    /// Whether it is a piece, whatever its digits are.
    pub fn calls_for(&self, piece: &Piece) -> bool {
        let ends_the_string =
            self.has_known_joint(piece) && self.source.text.get(piece.digits.end).is_some_and(is_quote);
        self.is_alike(piece) || ends_the_string || self.is_next_group(piece) || self.is_next_line(piece)
    }

    fn is_first_group(&self, piece: &Piece) -> bool {
        self.joints.is_empty() && self.is_next_group(piece)
    }

    /// Two numbers side by side are not enough to go on, so a third must show the pattern.
    fn is_next_group(&self, piece: &Piece) -> bool {
        let is_as_wide = piece.digits.len() == self.last.len() && piece.digits.len() >= SHORTEST_GROUP;
        let has_pattern =
            !self.joints.is_empty() || self.follows_thin_space(piece) || self.is_repeated(piece);
        is_as_wide && self.follows_space(piece) && has_pattern
    }

    fn is_next_line(&self, piece: &Piece) -> bool {
        let is_as_wide = piece.digits.len().abs_diff(self.last.len()) <= FIRST_LINE_SLACK;
        let ends_a_value =
            self.joint(piece).iter().any(|byte| is_quote(byte) || b",;:=()[]{}".contains(byte));
        let is_in_one_text = self.follows_space(piece) || !ends_a_value;
        let is_wrapped = is_in_one_text && (is_as_wide || self.is_quoted || self.has_known_joint(piece));
        piece.digits.len().min(self.last.len()) >= LINE_DIGITS
            && (is_wrapped || (is_as_wide && self.is_repeated(piece)))
    }

    /// Whether a further run has a joint like this one's, and is no wider.
    fn is_repeated(&self, piece: &Piece) -> bool {
        after(self.source, piece.digits.end).take(1 + MOST_LABELS).any(|next| {
            let next = Piece { joint: piece.digits.end..next.digits.start, ..next };
            self.shape(&next) == self.shape(piece) && next.digits.len() <= piece.digits.len()
        })
    }
}

fn is_quote(byte: &u8) -> bool {
    matches!(byte, b'"' | b'\'' | b'`')
}

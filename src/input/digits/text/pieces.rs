//! What a layout proposes and the accounting judges: a line in pieces, each with a role.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    /// On a line of its own.
    Alone,
}

/// A position, a line number, or the start of a range of positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub value: u64,
    pub side: Side,
    /// It has a colon, a bracket or a dash, and so is not known by its place alone.
    pub is_marked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Digits,
    /// Before the first digit on its line: `pi =`.
    Prefix,
    Point,
    Label(Label),
    /// A continuation mark, the `.0` of a cell, or a ruled line.
    Filler,
    /// After the last digit: `...`, `e0`.
    Closing,
    Comment,
    /// A cell in a table's column of text.
    Note,
    /// A header or a footer.
    Text,
}

/// Separators lie between pieces.
#[derive(Clone, Debug)]
pub struct Piece {
    pub role: Role,
    pub span: Range<usize>,
}

pub fn groups(pieces: &[Piece]) -> impl DoubleEndedIterator<Item = Range<usize>> + Clone {
    pieces.iter().filter(|piece| piece.role == Role::Digits).map(|piece| piece.span.clone())
}

pub fn digit_count(pieces: &[Piece]) -> u64 {
    groups(pieces).map(|group| group.len() as u64).sum()
}

/// The first digits of a row.
pub fn opening(text: &[u8], pieces: &[Piece]) -> Vec<u8> {
    groups(pieces).flat_map(|group| &text[group]).take(20).copied().collect()
}

pub fn label(pieces: &[Piece], side: Side) -> Option<Label> {
    pieces.iter().find_map(|piece| match piece.role {
        Role::Label(label) if label.side == side => Some(label),
        _ => None,
    })
}

pub fn has(pieces: &[Piece], role: Role) -> bool {
    pieces.iter().any(|piece| piece.role == role)
}

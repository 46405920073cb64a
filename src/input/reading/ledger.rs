//! How each line was read, for `--explain`.

use std::ops::Range;

use serde::Serialize;

use crate::input::digits::lines::Line;
use crate::wording::abridged;

/// In a long ledger, entries between this many first and last ones are dropped.
const KEPT: usize = 20;
/// So many lines of one shape are listed singly, and the rest of them together.
const SINGLY: usize = 3;

/// What a part of a line was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Digits,
    Prefix,
    Point,
    /// A side of the frame that holds the label, or a label on its own line.
    Label,
    /// Marks that are no part of the number.
    Filler,
    Closing,
    Comment,
    /// A side of the frame that holds no label.
    Note,
    Text,
}

/// Lines of one shape. The pieces are those of the first.
#[derive(Clone, Debug, Serialize)]
pub struct Entry {
    pub line: u64,
    pub last_line: u64,
    pub digits: u64,
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Piece {
    pub role: &'static str,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Ledger {
    pub entries: Vec<Entry>,
    /// The first and last line of the entries that were dropped.
    pub omitted: Option<(u64, u64)>,
}

impl Ledger {
    pub fn enter(&mut self, source: &Line, row: &[(Role, Range<usize>)], digits: u64) {
        let line = source.number;
        let pieces = row.iter().map(|(role, span)| (name(*role), span.clone()));
        let is_alike = |entry: &Entry| {
            entry.pieces.iter().map(|piece| piece.role).eq(pieces.clone().map(|(role, _)| role))
        };
        let alike = self.entries.iter().rev().take(SINGLY + 1).take_while(|entry| is_alike(entry)).count();
        match self.entries.last_mut() {
            _ if row.is_empty() => {}
            Some(last) if alike > SINGLY || (alike > 0 && last.last_line == line) => {
                (last.last_line, last.digits) = (line, last.digits + digits);
            }
            _ => {
                let pieces = pieces
                    .map(|(role, span)| Piece { role, text: abridged(source.original(span).trim(), 40) });
                self.entries.push(Entry { line, last_line: line, digits, pieces: pieces.collect() });
            }
        }
        if self.entries.len() > 2 * KEPT {
            let dropped = self.entries.remove(KEPT);
            self.omitted = Some((self.omitted.map_or(dropped.line, |(first, _)| first), dropped.last_line));
        }
    }
}

fn name(role: Role) -> &'static str {
    match role {
        Role::Digits => "digits",
        Role::Prefix => "prefix",
        Role::Point => "point",
        Role::Label => "label",
        Role::Filler => "filler",
        Role::Closing => "closing",
        Role::Comment => "comment",
        Role::Note => "note",
        Role::Text => "text",
    }
}

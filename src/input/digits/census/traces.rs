//! The fourth rule: what was left unread holds no trace of π.
//!
//! A reading can be right and still be the wrong one: a value in a title, or a label that happens to be 1
//! or 14. The digits that were meant then stand unread, and damage leaves most of them as they were.
//! Marks and spaces do not count here, so no layout hides them.

use std::ops::Range;
use std::sync::LazyLock;

use crate::arith::Base;
use crate::error::{Error, Place, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::opening::{KNOWN_PLACES, places};

/// So many figures in a row are a piece of π.
const PIECE_FIGURES: usize = 8;
/// A piece counts if it starts no further past the last place compared. An unread figure ends such a one
/// by chance about once in three million.
const REACH: usize = 32;
/// So many first places are looked for with a slip in them. Chance gives that once in five million.
const OPENING_PLACES: usize = 9;
/// The opening with a character added.
const KEPT_CHARACTERS: usize = OPENING_PLACES + 1;

/// Each piece of the known places, with the index of its first. Sorted.
static PIECES: LazyLock<Vec<(u64, usize)>> = LazyLock::new(|| {
    let pieces = |base| places(base).array_windows().map(|piece| u64::from_be_bytes(*piece)).zip(0..);
    let mut all: Vec<_> = pieces(Base::Decimal).chain(pieces(Base::Hexadecimal)).collect();
    all.sort_unstable();
    all
});

/// Unread figures that are π's places at these indices.
struct Piece {
    indices: Range<usize>,
    /// Of the figure at which it was recognised.
    place: Place,
}

#[derive(Default)]
pub struct Traces {
    compared: usize,
    opens_with_three: bool,
    /// The last letters and figures that are no digits of the rows, the latest at the end.
    recent: [u8; KEPT_CHARACTERS],
    /// How many of the latest are not quoted either.
    unread: usize,
    /// The piece that the latest one ends.
    growing: Option<Piece>,
    /// The longest from each index.
    pieces: Vec<Piece>,
    damaged_opening: Option<Place>,
}

impl Traces {
    /// `digits` and `quoted` are the spans that are held against π, and `digits` are in order.
    pub fn line(&mut self, line: &Line, digits: &[Range<usize>], quoted: &[Range<usize>]) {
        if self.is_past_known_places() {
            return;
        } else if self.compared == 0 {
            self.opens_with_three = digits.first().is_some_and(|first| line.text[first.start] == b'3');
        }
        self.compared += digits.iter().map(Range::len).sum::<usize>();
        if self.is_past_known_places() {
            return;
        }
        let mut is_quoted = vec![false; if quoted.is_empty() { 0 } else { line.text.len() }];
        quoted.iter().for_each(|span| is_quoted[span.clone()].fill(true));
        let mut digits = digits.iter().peekable();
        for (index, &byte) in line.text.iter().enumerate().filter(|(_, byte)| byte.is_ascii_alphanumeric()) {
            while digits.next_if(|span| span.end <= index).is_some() {}
            let is_digit = digits.peek().is_some_and(|span| span.start <= index);
            self.unread = if is_digit || is_quoted.get(index) == Some(&true) { 0 } else { self.unread + 1 };
            self.recent.copy_within(1.., 0);
            self.recent[KEPT_CHARACTERS - 1] = byte;
            if is_digit {
                self.recent.fill(0);
            }
            self.follow_piece(|| line.place(index));
            if self.unread > 0 && self.damaged_opening.is_none() && is_damaged_opening(&self.recent) {
                self.damaged_opening = Some(line.place(index));
            }
        }
    }

    fn is_past_known_places(&self) -> bool {
        self.compared >= KNOWN_PLACES
    }

    fn follow_piece(&mut self, place: impl Fn() -> Place) {
        let last: &[u8; PIECE_FIGURES] = self.recent.last_chunk().expect("more than a piece is kept");
        let may_be_piece = self.unread >= PIECE_FIGURES && last.iter().all(u8::is_ascii_hexdigit);
        let search = || PIECES.binary_search_by_key(&u64::from_be_bytes(*last), |(piece, _)| *piece).ok();
        let start = may_be_piece.then(search).flatten().map(|found| PIECES[found].1);
        match (&mut self.growing, start) {
            (Some(piece), Some(start)) if piece.indices.end + 1 == start + PIECE_FIGURES => {
                piece.indices.end += 1;
            }
            _ => {
                self.end_piece();
                self.growing =
                    start.map(|start| Piece { indices: start..start + PIECE_FIGURES, place: place() });
            }
        }
    }

    fn end_piece(&mut self) {
        let Some(piece) = self.growing.take() else { return };
        match self.pieces.iter_mut().find(|known| known.indices.start == piece.indices.start) {
            Some(known) if known.indices.end >= piece.indices.end => {}
            Some(known) => *known = piece,
            None => self.pieces.push(piece),
        }
    }

    pub fn finish(&mut self) -> Result<()> {
        if self.is_past_known_places() {
            return Ok(());
        }
        self.end_piece();
        let next = self.compared - usize::from(self.opens_with_three);
        // A truncated value's error starts at the very next place. The reader's witnesses decide there.
        let goes_further = |piece: &&Piece| {
            let Range { start, end } = piece.indices;
            end > next && start != next && start <= next + REACH
        };
        let further = self.pieces.iter().find(goes_further).map(|piece| piece.place);
        let (cause, place) = match (self.damaged_opening, further) {
            (Some(place), _) => ("this is π with a slip, and may be the digits that were meant", place),
            (None, Some(place)) => ("this continues π, and may be the digits that were meant", place),
            (None, None) => return Ok(()),
        };
        Err(Error::input(cause).at(place))
    }
}

/// Whether the characters end in π's first decimal places with one changed, added or dropped. The last
/// place must be right, since anything may follow a right value.
fn is_damaged_opening(recent: &[u8; KEPT_CHARACTERS]) -> bool {
    let right = &places(Base::Decimal)[..OPENING_PLACES];
    let agreeing = recent.iter().rev().zip(right.iter().rev()).take_while(|(a, b)| a == b).count();
    if agreeing == 0 || agreeing == OPENING_PLACES {
        return false;
    }
    let (found, right) = (&recent[..KEPT_CHARACTERS - agreeing], &right[..OPENING_PLACES - agreeing]);
    let (found_but_last, right_but_last) = (&found[..found.len() - 1], &right[..right.len() - 1]);
    found_but_last.ends_with(right_but_last)
        || found_but_last.ends_with(right)
        || found.ends_with(right_but_last)
}

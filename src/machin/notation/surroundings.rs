//! The text around a pasted formula, and whether it may be dropped.
//!
//! It may if it holds no arctangent and nothing joins it on. Whatever is not known to be prose, a mark or a
//! comment counts as mathematics, which is never dropped from beside a formula.

use std::ops::Range;

use super::pieces::{self, Kind, Piece};

/// The cuts tried on each side: those nearest to the arctangents.
const MAX_CUTS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Before,
    After,
}

pub struct Surroundings {
    pieces: Vec<Piece>,
    /// The pieces from the first arctangent to the last.
    core: Range<usize>,
}

/// A place where the text might be parted.
struct Cut<Dropped> {
    /// Where the dropped text is.
    side: Side,
    /// Away from the cut, without markup.
    dropped: Dropped,
    /// A blank or a mark stands at the cut.
    is_apart: bool,
    /// What is kept has an operator or a relation at the cut, which wants an operand.
    leaves_a_loose_end: bool,
}

impl Surroundings {
    pub fn of(text: &str) -> Option<Self> {
        let pieces = pieces::of(text);
        let is_term = |piece: &Piece| matches!(piece.kind, Kind::Arctangent | Kind::BareBracket);
        let core = pieces.iter().position(is_term)?..pieces.iter().rposition(is_term)? + 1;
        Some(Self { pieces, core })
    }

    /// Where the formula may start, the earliest first.
    pub fn starts(&self) -> Vec<usize> {
        let cuts = self.core.start.saturating_sub(MAX_CUTS)..=self.core.start;
        cuts.filter(|&cut| self.may_cut(cut, Side::Before)).map(|cut| self.pieces[cut].span.start).collect()
    }

    /// Where it may end, the latest first.
    pub fn ends(&self) -> Vec<usize> {
        let cuts = (self.core.end..=self.pieces.len().min(self.core.end + MAX_CUTS)).rev();
        cuts.filter(|&cut| self.may_cut(cut, Side::After)).map(|cut| self.pieces[cut - 1].span.end).collect()
    }

    /// A sum with no target is cut out only if the rest cannot state its value, and it is no citation such as `[1]`.
    pub fn may_keep_a_bare_sum(&self, kept: &Range<usize>) -> bool {
        let may_state_a_value = |piece: &Piece| {
            matches!(piece.kind, Kind::Pi | Kind::Relation | Kind::Proof | Kind::Number)
                && !kept.contains(&piece.span.start)
        };
        let count = |kind| self.pieces.iter().filter(|piece| piece.kind == kind).count();
        let is_no_citation = count(Kind::Arctangent) > 0 || count(Kind::BareBracket) > 1;
        is_no_citation && !self.pieces.iter().any(may_state_a_value)
    }

    fn may_cut(&self, cut: usize, side: Side) -> bool {
        let (before, after) = self.pieces.split_at(cut);
        let is_mark = |piece: &Piece| matches!(piece.kind, Kind::Markup | Kind::Pause | Kind::Stop);
        let is_apart = (before.last().zip(after.first()))
            .is_some_and(|(a, b)| a.span.end < b.span.start || is_mark(a) || is_mark(b));
        let (before, after) = (kinds(before.iter().rev()), kinds(after.iter()));
        let is_loose = |kind| matches!(kind, Some(Kind::Mathematics | Kind::Relation | Kind::Proof));
        match side {
            Side::Before => {
                Cut { side, leaves_a_loose_end: is_loose(after.clone().next()), dropped: before, is_apart }
                    .is_safe()
            }
            Side::After => {
                Cut { side, leaves_a_loose_end: is_loose(before.clone().next()), dropped: after, is_apart }
                    .is_safe()
            }
        }
    }
}

fn kinds<'a>(pieces: impl Iterator<Item = &'a Piece> + Clone) -> impl Iterator<Item = Kind> + Clone {
    pieces.map(|piece| piece.kind).filter(|&kind| kind != Kind::Markup)
}

impl<Dropped: Iterator<Item = Kind> + Clone> Cut<Dropped> {
    fn is_safe(&self) -> bool {
        use Kind::*;
        let mut dropped = self.dropped.clone();
        match (dropped.next(), self.side) {
            (None, _) | (Some(Stop | CommentOpens), Side::Before) | (Some(CommentCloses), Side::After) => {
                true
            }
            // `//`, `%` and `--` are also operators, and `:=` may give a value.
            (Some(LineComment), _) | (Some(Proof), Side::After) => {
                matches!(dropped.next(), None | Some(Word | Stop | Pause | LineComment))
            }
            // With no word beyond it, it may be a minus.
            (Some(Dash), Side::Before) if dropped.next() != Some(Word) => false,
            _ => self.is_apart && !self.leaves_a_loose_end && self.borders_on_prose(),
        }
    }

    /// Whether the nearest phrase is words, with no mathematics among them.
    fn borders_on_prose(&self) -> bool {
        use Kind::*;
        let is_punctuation = |kind: &Kind| matches!(kind, Pause | Stop | Dash);
        let has_paused = self.dropped.clone().next().as_ref().is_some_and(is_punctuation);
        let ends_the_phrase = |kind: &Kind| {
            let leaves_the_comment = if self.side == Side::Before { CommentOpens } else { CommentCloses };
            is_punctuation(kind) || [LineComment, leaves_the_comment].contains(kind)
        };
        let phrase: Vec<_> = self
            .dropped
            .clone()
            .skip_while(is_punctuation)
            .take_while(|kind| !ends_the_phrase(kind))
            .collect();
        // Such a bracket is around the formula, which is then part of something larger.
        let encloses = if self.side == Side::Before { Open } else { Close };
        let starts_as_prose = match phrase.iter().find(|kind| !matches!(kind, Open | Close)) {
            Some(Word) => true,
            // An equation's number, as in `Eq. 3.`.
            Some(Number | Year) => has_paused && self.side == Side::Before,
            // An article.
            Some(Variable) => has_paused && self.side == Side::After && phrase.get(1) == Some(&Word),
            Some(_) => false,
            None => phrase.is_empty(),
        };
        let joins =
            |kind: &Kind| matches!(kind, Mathematics | Relation | Proof | CommentOpens | CommentCloses);
        starts_as_prose && !phrase.iter().any(joins) && phrase.first() != Some(&encloses)
    }
}

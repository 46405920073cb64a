//! The accounting's rules for the text before the first digit and after the last: it must be prose, and
//! neither a damaged row nor a further one.

use super::grammar::RESULT;
use super::labels;
use super::pieces::{self, Label, Side};
use super::prose::{self, Item, Kind};
use super::tokens::{Alphabet, is_separator, run};

/// Loose digits with no word among them are too many from here: on the last row's own line, on the
/// line after it, and anywhere else.
pub const OWN_LINE_DIGITS: usize = 1;
pub const NEXT_LINE_DIGITS: usize = 10;
pub const ROW_DIGITS: usize = 30;

/// Skipped text, with its words and numbers.
pub struct Skipped<'a> {
    pub text: &'a [u8],
    pub items: Vec<Item>,
    pub alphabet: Alphabet,
}

impl Skipped<'_> {
    pub fn has_word(&self) -> bool {
        self.items.iter().any(|item| item.kind == Kind::RealWord) || self.text.contains(&b'=')
    }

    /// Counts loose digits since the last word into `loose`, and gives where they reach `limit`.
    pub fn too_many_digits(&self, loose: &mut usize, limit: usize) -> Option<usize> {
        self.items.iter().find_map(|Item { kind, span }| {
            match kind {
                Kind::RealWord | Kind::Letters if span.len() > 1 => *loose = 0,
                Kind::Loose => *loose += span.len(),
                _ => {}
            }
            (*loose >= limit).then_some(span.start)
        })
    }

    /// Whether the text could end in a damaged integer part, were digits without one to follow.
    pub fn may_end_in_integer_part(&self, last: &Item) -> bool {
        let (before, after) =
            (self.text[..last.span.start].trim_ascii_end(), self.text[last.span.end..].trim_ascii());
        let is_prose = self.items.iter().any(|item| matches!(item.kind, Kind::RealWord | Kind::Measure));
        let is_count = last.kind != Kind::Letters && is_prose && !RESULT.is_match(before);
        let is_value =
            before.last().is_some_and(|byte| !byte.is_ascii_alphanumeric()) && last.span.len() == 1;
        let is_short = last.span.len() <= 2 && last.kind != Kind::RealWord;
        let is_whole = last.kind == Kind::Figure || (self.items.len() == 1 && last.kind != Kind::Letters);
        let is_echo = is_whole && last.span.len() > 2;
        (is_short && (after == b"," || (!is_count && (is_value || after == b".")))) || !(is_prose || is_echo)
    }

    /// Whether the first text after the digits opens with a real word, a measure or a figure, and so
    /// is no row with a wrong character or two. `before` precedes it on the last row.
    pub fn opens_as_prose(&self, first: &Item, before: Option<u8>) -> bool {
        let is_glued = first.span.start == 0 && before.is_some_and(|byte| byte.is_ascii_alphanumeric());
        let opens_soundly = match first.kind {
            Kind::RealWord => !(is_glued && self.alphabet == Alphabet::Hexadecimal),
            Kind::Letters => !is_glued && (first.span.len() > 1 || before.is_none()),
            kind => {
                before.is_none() || (kind == Kind::Measure && !self.text[..first.span.start].ends_with(b"."))
            }
        };
        let mut opening =
            self.items.iter().take_while(|item| !matches!(item.kind, Kind::RealWord | Kind::Measure));
        let letters: Option<usize> =
            self.items.iter().map(|item| (item.kind == Kind::Letters).then_some(item.span.len())).sum();
        let is_doubtful =
            opening.any(|item| item.kind == Kind::Loose) || letters.is_some_and(|letters| letters <= 2);
        opens_soundly && (!is_doubtful || self.text.contains(&b'='))
    }

    /// Whether a later line could be a further row. Digits that show their own end, by a closing mark
    /// or a short last row, are followed by none, so far from them a short bare number is harmless.
    pub fn may_be_row(&self, first: &Item, is_closed: bool, is_near: bool) -> bool {
        let row = &self.text[..run(self.text, |byte| self.alphabet.has(byte) || is_separator(byte))];
        let digits = row.iter().filter(|&&byte| first.kind == Kind::Loose && !is_separator(byte)).count();
        let is_bare = !self.text.iter().any(u8::is_ascii_lowercase)
            && self.items.iter().filter(|item| item.span.end > row.len()).count() <= 1;
        let is_long = if is_closed { is_bare && digits >= 20 } else { is_bare || digits >= NEXT_LINE_DIGITS };
        digits > 0 && (is_long || (is_near && !self.has_word()))
    }

    /// The label of a text that reads as a labelled row.
    pub fn row_label(&self) -> Option<Label> {
        let label = labels::marked(self.text, 0..self.text.len(), Side::Left)?;
        let is_row = prose::items(&self.text[label.span.end..], self.alphabet).first()?.kind == Kind::Loose;
        pieces::label(&[label], Side::Left).filter(|_| is_row)
    }
}

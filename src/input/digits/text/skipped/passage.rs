//! Whether a piece of skipped text is prose, or could be a damaged row.

use std::ops::Range;

use super::prose::{Item, Kind};
use crate::input::digits::text::alphabet::{Alphabet, figures, form};

form!(
    /// What programs and spreadsheets write where a number is missing.
    PLACEHOLDER = r"^\W*(?: nan | n/?a | null | none | nil | undefined | inf(?:inity)? | \#[a-z/0]+[!?] | \d\.\d+e\+\d\d ) \ *(?: $ | [^a-z\ ] )"
);

/// Skipped text, with its words and numbers. Its values of π count as words.
pub struct Passage<'a> {
    pub text: &'a [u8],
    pub items: Vec<Item>,
    pub alphabet: Alphabet,
}

impl Passage<'_> {
    pub fn has_word(&self) -> bool {
        self.items.iter().any(|item| item.kind == Kind::RealWord) || self.text.contains(&b'=')
    }

    /// The digits that the text would be, if each of its letters were a digit that looks like it.
    pub fn as_misread_digits(&self) -> Option<Vec<u8>> {
        const LOOK_ALIKES: [(&[u8], u8); 5] =
            [(b"o", b'0'), (b"il", b'1'), (b"s", b'5'), (b"b", b'8'), (b"gq", b'9')];
        let digit = |byte: &u8| {
            LOOK_ALIKES.iter().find(|(letters, _)| letters.contains(byte)).map(|(_, digit)| *digit)
        };
        let characters = self.text.iter().filter(|byte| byte.is_ascii_alphanumeric());
        let has_letters = self.text.iter().any(u8::is_ascii_lowercase);
        characters
            .map(|byte| digit(byte).or(byte.is_ascii_digit().then_some(*byte)))
            .collect::<Option<_>>()
            .filter(|_| has_letters)
    }

    /// The figures in runs that are half figures and half stray letters, as no word or checksum is.
    pub fn garbled_figures(&self) -> usize {
        let is_garbled =
            |run: &&[u8]| 2 * figures(run) >= run.len() && !run.iter().all(u8::is_ascii_hexdigit);
        self.text.split(|byte| !byte.is_ascii_alphanumeric()).filter(is_garbled).map(figures).sum()
    }

    pub fn is_placeholder(&self) -> bool {
        PLACEHOLDER.is_match(self.text)
    }

    /// Whether a span stands two spaces from its neighbours, as no wrong character among digits does.
    fn is_column(&self, span: &Range<usize>) -> bool {
        self.text[..span.start].ends_with(b"  ")
            && self.text[span.end..].iter().take(2).all(|&byte| byte == b' ')
    }

    /// The number of a line in a listing: one that opens the text, with a space and a name after it.
    pub fn line_number(&self) -> Option<u64> {
        let [number, name, ..] = &self.items[..] else { return None };
        let is_numbered = number.kind == Kind::Loose
            && matches!(name.kind, Kind::RealWord | Kind::Letters)
            && self.text[..number.span.start].trim_ascii().is_empty()
            && self.text[number.span.end] == b' ';
        str::from_utf8(&self.text[number.span.clone()]).ok()?.parse().ok().filter(|_| is_numbered)
    }

    /// Counts loose digits since the last word into `loose`, and gives where they reach `limit`.
    pub fn too_many_digits(&self, loose: &mut usize, limit: usize) -> Option<usize> {
        self.items.iter().find_map(|Item { kind, span }| {
            match kind {
                Kind::RealWord | Kind::Letters if span.len() > 1 || self.is_column(span) => *loose = 0,
                Kind::Loose => *loose += span.len(),
                _ => {}
            }
            (*loose >= limit).then_some(span.start)
        })
    }

    /// Whether the first text after a row opens with a real word, a measure or a figure, and so is no
    /// row with a wrong character or two. `before` precedes it on the row's own line.
    pub fn opens_as_prose(&self, first: &Item, before: Option<u8>) -> bool {
        let is_glued = first.span.start == 0 && before.is_some_and(|byte| byte.is_ascii_alphanumeric());
        let runs_into_figure = self.text.get(first.span.end).is_some_and(u8::is_ascii_digit);
        let opens_soundly = match first.kind {
            Kind::RealWord => !(is_glued && (self.alphabet == Alphabet::Hexadecimal || runs_into_figure)),
            Kind::Letters => !is_glued && (first.span.len() > 1 || before.is_none()),
            Kind::Measure => before.is_none() || !self.text[..first.span.start].ends_with(b"."),
            Kind::Figure | Kind::Loose => before.is_none(),
        };
        let mut opening =
            self.items.iter().take_while(|item| !matches!(item.kind, Kind::RealWord | Kind::Measure));
        let only_letters: Option<usize> =
            self.items.iter().map(|item| (item.kind == Kind::Letters).then_some(item.span.len())).sum();
        let is_doubtful =
            opening.any(|item| item.kind == Kind::Loose) || only_letters.is_some_and(|letters| letters <= 2);
        opens_soundly && (!is_doubtful || self.text.contains(&b'='))
    }
}

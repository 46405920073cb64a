//! Lines that are only a label in brackets, a range of positions, or a page number.

use super::progress::Progress;
use super::row::Marker;
use crate::input::digits::lines::Line;
use crate::input::digits::text::fields::pattern;
use crate::input::digits::text::skipped::prose;

/// Page numbers are shorter than this, and rows beside them are no shorter.
pub const PAGE_FIGURES: usize = 5;

#[derive(Default)]
pub struct Markers {
    last_page: Option<u64>,
}

impl Markers {
    /// `text` is the line without its comment.
    pub fn take(
        &mut self,
        progress: &Progress,
        line: &Line,
        text: &[u8],
        follows_blank: bool,
    ) -> Option<Marker> {
        let text = text.trim_ascii();
        if text.iter().all(u8::is_ascii_digit) {
            let is_set_apart =
                follows_blank || line.text.starts_with(b"        ") || line.character(0) == '\x0c';
            let is_short = text.len() < PAGE_FIGURES && progress.layout.width >= PAGE_FIGURES;
            return pattern::value(text)
                .filter(|_| is_set_apart && is_short)
                .and_then(|number| self.page(number));
        }
        let between_dashes =
            text.strip_prefix(b"- ").and_then(|text| text.strip_suffix(b" -")).and_then(pattern::value);
        if between_dashes.is_some_and(|page| page < 10u64.pow(PAGE_FIGURES as u32 - 1)) {
            return Some(Marker::Due);
        }
        match Progress::is_label_with(text, |number| progress.counts(0).are_given_by(number)) {
            true => Some(Marker::Due),
            // Digits stand in square brackets too.
            false => (prose::is_label(text) && !text.starts_with(b"[")).then_some(Marker::Unexplained),
        }
    }

    /// The first page may have no number.
    fn page(&mut self, number: u64) -> Option<Marker> {
        let marker = match self.last_page {
            Some(last) if number == last + 1 => Marker::Due,
            None if number == 1 || number == 2 => Marker::Unexplained,
            _ => return None,
        };
        self.last_page = Some(number);
        Some(marker)
    }
}

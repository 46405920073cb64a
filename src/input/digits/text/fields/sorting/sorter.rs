//! Sorting lines by a layout. Every line with the frame is a row, whatever its field holds.

use super::marker::{Markers, PAGE_FIGURES};
use super::parts::split;
use super::progress::Progress;
use super::restart::{self, Restart};
use super::row::{Doubt, Row, Sort};
use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{has_alphanumeric, run};
use crate::input::digits::text::fields::field::comment_start;
use crate::input::digits::text::fields::frame::{self, Likeness};
use crate::input::digits::text::fields::layout::Layout;
use crate::input::digits::text::fields::pattern;
use crate::input::digits::text::skipped::prose::{self, STRAY_FIGURES};
use crate::input::reading::Scope;

/// A number this long under another name, and as wide as the row before, is a row and no count.
const FIGURES_UNDER_OTHER_NAME: usize = 10;

/// What a fragment of a long line goes on with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Continuing {
    Text,
    Field,
    Comment,
}

pub struct Sorter<'a> {
    layout: &'a Layout,
    pub progress: Progress<'a>,
    markers: Markers,
    /// Some row had other words than the frame's, so words tell no row from other text.
    words_vary: bool,
    follows_blank: bool,
    /// So did the last row, so a blank line sets nothing apart.
    is_double_spaced: bool,
    continuing: Continuing,
}

impl<'a> Sorter<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let (progress, markers) = (Progress::new(layout), Markers::default());
        Self {
            layout,
            progress,
            markers,
            words_vary: false,
            follows_blank: false,
            is_double_spaced: false,
            continuing: Continuing::Text,
        }
    }

    /// The first row, whose digits begin at `entry`.
    pub fn first(&mut self, line: &Line, entry: usize, row: &mut Row) {
        row.clear();
        match self.field_start(line, row) {
            Some((start, Likeness::Same)) if start <= entry => row.left = 0..start,
            _ => row.numbers.clear(),
        }
        row.prefix = row.left.end..entry;
        split(&self.progress, line, entry, row);
        self.count(line, row);
    }

    /// Any later line.
    pub fn next(&mut self, line: &Line, row: &mut Row) -> Sort {
        row.clear();
        let sort = if line.starts_line { self.sort(line, row) } else { self.sort_fragment(line, row) };
        match sort {
            Sort::Row => self.count(line, row),
            Sort::Restart => {
                (self.progress, self.markers) = (Progress::new(self.layout), Markers::default());
                self.count(line, row);
            }
            Sort::EmptyRow => {
                self.progress.advance_counters(line, row, self.progress.counts(0));
                self.continuing = Continuing::Text;
            }
            Sort::Marker(_) | Sort::Text => self.skip(line, row),
        }
        self.follows_blank = sort == Sort::Text && !has_alphanumeric(&line.text);
        sort
    }

    /// The places in the row that a line of the header would be, had the rows begun.
    pub fn width_as_row(&self, line: &Line, row: &mut Row) -> Option<usize> {
        row.clear();
        let (start, likeness) = self.field_start(line, row)?;
        split(&self.progress, line, start, row);
        let is_row = likeness != Likeness::OtherName && row.is_clean(line);
        is_row.then(|| row.field.width() - row.field.before_point().unwrap_or(0))
    }

    /// The line as text, with its comment.
    pub fn skip(&mut self, line: &Line, row: &mut Row) {
        row.clear();
        let is_in_comment = !line.starts_line && self.continuing == Continuing::Comment;
        let comment = if is_in_comment { 0 } else { comment_start(&line.text) };
        (row.rest, row.comment) = (0..comment, comment..line.text.len());
        self.continuing = if row.comment.is_empty() { Continuing::Text } else { Continuing::Comment };
        self.progress.prose_lines += u64::from(line.text[..comment].iter().any(u8::is_ascii_lowercase));
    }

    fn field_start(&self, line: &Line, row: &mut Row) -> Option<(usize, Likeness)> {
        self.layout.frame.left.field_start(line, self.layout.script.alphabet, &mut row.numbers)
    }

    fn count(&mut self, line: &Line, row: &mut Row) {
        self.progress.add(line, row);
        self.is_double_spaced = self.follows_blank;
        self.continuing = match (row.rest.is_empty(), row.comment.is_empty()) {
            (_, false) => Continuing::Comment,
            (true, true) => Continuing::Field,
            (false, true) => Continuing::Text,
        };
    }

    fn sort_fragment(&mut self, line: &Line, row: &mut Row) -> Sort {
        if self.continuing != Continuing::Field {
            return Sort::Text;
        }
        split(&self.progress, line, 0, row);
        Sort::Row
    }

    fn sort(&mut self, line: &Line, row: &mut Row) -> Sort {
        let is_free_text = self.layout.scope == Scope::FreeText;
        let is_time = is_free_text && !line.is_bare && prose::is_time(&line.text);
        if line.text.is_empty() || (is_time && !self.progress.allows_tight_label()) {
            return Sort::Text;
        }
        if !self.layout.frame.left.pattern.is_empty()
            && let Some((start, likeness)) = self.field_start(line, row)
        {
            row.left = 0..start;
            split(&self.progress, line, start, row);
            if self.restarts(line, row) {
                return Sort::Restart;
            } else if self.has_frame(line, likeness, row) {
                return self.framed_row(line, likeness, row, is_time);
            }
            row.clear();
        }
        row.left = 0..continuation_mark(&line.text);
        split(&self.progress, line, row.left.end, row);
        match self.restarts(line, row) {
            true => Sort::Restart,
            false if is_free_text => self.sort_plain(line, row),
            false => self.sort_value(line, row),
        }
    }

    fn restarts(&self, line: &Line, row: &mut Row) -> bool {
        let restart = restart::of(&self.progress, line, row);
        if restart == Restart::Perhaps {
            row.doubt = Some(Doubt::MayStartAgain);
        }
        restart == Restart::Yes
    }

    /// Whether a line that resembles the frame's left side has it. The less alike, the more its field must show.
    fn has_frame(&self, line: &Line, likeness: Likeness, row: &Row) -> bool {
        let (Layout { frame, label, script, .. }, text) = (self.layout, &line.text);
        let (width, is_clean) = (row.field.width(), row.is_clean(line));
        let is_full = is_clean && self.progress.is_full(width);
        let is_due = || self.progress.has_due_label(line, row);
        let has_rows = self.progress.rows > 1;
        // A label alone is a weak frame, which a time, a count or a list in the footer has too.
        let is_weak = || {
            frame.left.pattern.is_bare()
                || (frame.left.pattern.numbers() == 1 && !frame.left.pattern.has_words())
        };
        match likeness {
            Likeness::Same if is_full || !is_weak() => true,
            Likeness::Same if is_clean => {
                is_due() || prose::end_of_opening_number(text) <= Some(row.left.end)
            }
            Likeness::Same => match prose::end_of_opening_number(text) {
                Some(end) => end <= row.left.end,
                None => is_due() || !prose::is_prose(text, script.alphabet),
            },
            Likeness::SameName => true,
            Likeness::SameShape | Likeness::OtherName if self.words_vary => true,
            Likeness::SameShape => is_full || (is_clean && has_rows) || (label.is_some() && is_due()),
            Likeness::OtherName if is_full && (has_rows || width >= FIGURES_UNDER_OTHER_NAME) => true,
            Likeness::OtherName => is_clean && label.is_some() && is_due(),
            Likeness::SameCell => is_full || (is_clean && self.words_vary),
        }
    }

    fn framed_row(&mut self, line: &Line, likeness: Likeness, row: &mut Row, is_time: bool) -> Sort {
        let is_clean = row.is_clean(line);
        let is_full = is_clean && self.progress.is_full(row.field.width());
        let is_shown = likeness == Likeness::Same && self.progress.rows > 1;
        let is_like_the_others =
            is_full || (is_clean && (is_shown || self.progress.has_due_label(line, row)));
        self.words_vary |= is_full && !matches!(likeness, Likeness::Same | Likeness::SameName);
        if is_time || !is_like_the_others {
            row.doubt = row.doubt.or(Some(Doubt::UnlikeTheOthers));
        }
        row.end_field_at_point();
        if row.field.groups.is_empty() { Sort::EmptyRow } else { Sort::Row }
    }

    /// A line that is known to be a row, unless it is blank or another number of a list.
    fn sort_value(&self, line: &Line, row: &mut Row) -> Sort {
        let is_listed =
            row.field.point.is_some() && self.progress.rows == 1 && self.progress.opening.len() > 1;
        row.end_field_at_point();
        match row.field.groups[..] {
            _ if is_listed || !has_alphanumeric(&line.text[..row.comment.start]) => Sort::Text,
            [] => Sort::EmptyRow,
            _ => Sort::Row,
        }
    }

    /// A line of free text without a left side.
    fn sort_plain(&mut self, line: &Line, row: &mut Row) -> Sort {
        let (text, has_own_point) = (&line.text[..row.comment.start], row.field.point.is_some());
        row.end_field_at_point();
        let (width, is_clean) = (row.field.width(), row.is_clean(line) && !has_own_point);
        let is_full = width > 0 && self.progress.is_full(width) && !has_own_point;
        let is_short_among_short = line.is_bare && self.layout.width < PAGE_FIGURES;
        let may_be_marker = !(is_short_among_short || (is_full && is_clean && width >= PAGE_FIGURES));
        if may_be_marker
            && let Some(marker) =
                self.markers.take(&self.progress, line, text, self.follows_blank && !self.is_double_spaced)
        {
            return Sort::Marker(marker);
        }
        let (progress, are_rows_plain) = (&self.progress, self.layout.frame.left.pattern.is_empty());
        let is_far_from_closed_digits = progress.last_row.is_closing && !progress.is_near_digits();
        let is_row = match is_clean {
            _ if width == 0 || (is_far_from_closed_digits && width < STRAY_FIGURES && !is_full) => false,
            true => row.right.is_empty() || progress.has_due_label(line, row) || !prose::is_measure(text),
            // Text may follow the last digit, as when a program ends its digits with no new line.
            false => {
                are_rows_plain && (progress.prose_lines == 0 || is_full) && !prose::opens_with_number(text)
            }
        };
        if !is_row {
            return if are_rows_plain && self.ends_in_due_label(line, row) {
                Sort::EmptyRow
            } else {
                Sort::Text
            };
        }
        let follows_unwrapped_row = progress.rows == 1 && progress.last_row.width >= STRAY_FIGURES;
        let may_be_page_number = (self.follows_blank || follows_unwrapped_row)
            && width < PAGE_FIGURES
            && self.layout.width >= PAGE_FIGURES;
        let is_long_next_line = width >= STRAY_FIGURES && progress.prose_lines == 0;
        let is_in_place =
            is_long_next_line || (is_clean && progress.expects_plain_row() && !may_be_page_number);
        if !(are_rows_plain && (is_full || is_in_place)) {
            row.doubt = row.doubt.or(Some(Doubt::UnlikeTheOthers));
        }
        Sort::Row
    }

    /// Whether a line without digits ends in the next row's label.
    fn ends_in_due_label(&self, line: &Line, row: &Row) -> bool {
        let Layout { frame, script, width, label, .. } = self.layout;
        let (end, mut numbers) = (row.comment.start, Vec::new());
        let Some(counter) = label.map(|index| &self.progress.counters[index]) else { return false };
        let is_cut = |&cut: &usize| !line.text[cut].is_ascii_alphanumeric() && line.text[cut - 1] != b' ';
        let mut cuts = (1..end).rev().filter(is_cut).take(pattern::MOST_PARTS);
        cuts.any(|cut| frame::fills(&frame.right.pattern, line, cut..end, script.alphabet, &mut numbers)) && {
            let mut labels = numbers.iter().filter_map(|number| pattern::value(&line.text[number.clone()]));
            labels.any(|label| counter.is_due(label, self.progress.counts(*width)))
        }
    }
}

/// Mathematica opens a continued line with `>`, and source code with `+` before a quote.
fn continuation_mark(text: &[u8]) -> usize {
    let indent = run(text, |byte| byte == b' ');
    match text[indent..] {
        [b'>', b' ', ..] | [b'+', b' ', b'"' | b'\'', ..] | [b'+', b'"' | b'\'', ..] => indent + 1,
        _ => 0,
    }
}

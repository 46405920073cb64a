//! What the rows of one value have shown so far: their count, their labels, and whether they have ended.

use std::ops::Range;

use super::counter::{Counter, Counts};
use super::row::{Disagreement, Doubt, Label, Row};
use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::figures;
use crate::input::digits::text::fields::layout::{INTEGER_SLACK, Layout};
use crate::input::digits::text::fields::pattern;
use crate::input::digits::text::skipped::prose;
use crate::input::reading::Order;

/// A sole row longer than this was never wrapped, so no second row is due.
const WIDEST_WRAPPED_ROW: usize = 200;
/// After this many lines of prose, a footer is no longer near the digits.
const NEAR_LINES: u64 = 3;
/// A row that repeats this much of the first is no chance in any file that can be stored.
pub const OPENING_DIGITS: usize = 16;

pub struct Progress<'a> {
    pub layout: &'a Layout,
    /// One for each of the frame's numbers.
    pub counters: Vec<Counter>,
    pub rows: u64,
    digits: u64,
    /// The first digits of the first row.
    pub opening: Vec<u8>,
    pub last_row: LastRow,
    /// Lines of words since the last row.
    pub prose_lines: u64,
}

#[derive(Default)]
pub struct LastRow {
    pub width: usize,
    /// The width of the gap between its last groups.
    pub gap: usize,
    /// Its label clings to its digits, as in `12:30`.
    has_tight_label: bool,
    has_numbers_in_prefix: bool,
    /// A closing mark, or its being short, shows the end of the digits.
    pub is_closing: bool,
}

impl<'a> Progress<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let numbers = layout.frame.left.pattern.numbers() + layout.frame.right.pattern.numbers();
        let counters = vec![Counter::default(); numbers];
        Self {
            layout,
            counters,
            rows: 0,
            digits: 0,
            opening: Vec::new(),
            last_row: LastRow::default(),
            prose_lines: 0,
        }
    }

    pub fn is_near_digits(&self) -> bool {
        self.prose_lines < NEAR_LINES
    }

    /// Whether plain digits on the next line would be a row as a matter of course. After a sole row that
    /// was never wrapped they would not, nor after one with a time stamp, of which they may be a part.
    pub fn expects_plain_row(&self) -> bool {
        let stands_alone = self.rows == 1 && self.last_row.has_numbers_in_prefix;
        self.prose_lines == 0 && !self.last_row.is_closing && !stands_alone
    }

    /// Whether `12:30` could be a row: the last row is written so, or is only the integer part.
    pub fn allows_tight_label(&self) -> bool {
        self.last_row.has_tight_label || (self.rows == 1 && self.digits <= INTEGER_SLACK as u64)
    }

    pub fn is_full(&self, width: usize) -> bool {
        width == self.layout.width || (self.rows > 1 && width == self.last_row.width)
    }

    /// Were the next row to have `width` digits.
    pub fn counts(&self, width: usize) -> Counts {
        let before = self.layout.skipped + self.digits;
        Counts { before, after: before + width as u64 }
    }

    /// Whether a text is a label such as `(50)` or `1-50`, and `is_count` holds for one of its numbers.
    pub fn is_label_with(text: &[u8], is_count: impl Fn(u64) -> bool) -> bool {
        prose::is_label(text.trim_ascii()) && {
            let numbers: Vec<_> = prose::whole_numbers(text).filter_map(pattern::value).collect();
            numbers.is_sorted() && numbers.into_iter().any(is_count)
        }
    }

    pub fn is_due(&self, counter: &Counter, label: u64, counts: Counts) -> bool {
        self.layout.order == Order::Excerpts || counter.is_due(label, counts)
    }

    /// Whether the row's label follows the last. Before one is chosen, any of the frame's numbers will do.
    pub fn has_due_label(&self, line: &Line, row: &Row) -> bool {
        let counts = self.counts(row.field.width());
        let mut labels =
            values(line, row).filter(|(index, _)| self.layout.label.is_none_or(|label| label == *index));
        labels.any(|(index, label)| self.is_due(&self.counters[index], label, counts))
    }

    pub fn has_first_label_again(&self, line: &Line, row: &Row) -> bool {
        values(line, row).any(|(index, label)| {
            Some(index) == self.layout.label && self.counters[index].first == Some(label)
        })
    }

    /// Counts a row, and fills in its label and the doubts that the count raises.
    pub fn add(&mut self, line: &Line, row: &mut Row) {
        let (width, groups) = (row.field.width(), row.field.groups.len());
        let counts = self.counts(width);
        if !row.numbers.is_empty() {
            self.advance_counters(line, row, counts);
        }
        if self.rows < 2
            && let Some(group) = other_cell(line, row)
        {
            row.doubt = row.doubt.or(Some(Doubt::MayBeLabel { group }));
        }
        let needs_last_group =
            (groups == 1 && !row.left.is_empty()) || (self.rows > 1 && self.is_full(width));
        if line.ends_line
            && !needs_last_group
            && row.field.groups.last().is_some_and(|last| may_be_count(&line.text[last.clone()], counts))
        {
            row.doubt = row.doubt.or(Some(Doubt::MayBeLabel { group: groups - 1 }));
        }
        if self.rows == 0 {
            self.opening = row.field.first_digits(line, OPENING_DIGITS);
        }
        self.rows += u64::from(line.starts_line);
        self.digits += width as u64;
        let rest = line.text[row.rest.clone()].trim_ascii();
        self.prose_lines = u64::from(rest.iter().any(u8::is_ascii_lowercase));
        let width = width + if line.starts_line { 0 } else { self.last_row.width };
        let has_run_out = if self.rows == 1 {
            width > WIDEST_WRAPPED_ROW
        } else {
            width + INTEGER_SLACK < self.layout.width
        };
        self.last_row = LastRow {
            width,
            gap: if groups > 1 { row.field.gap_before(groups - 1).len() } else { 0 },
            has_tight_label: matches!(
                line.text[row.left.end.saturating_sub(1)..],
                [b':', b'0'..=b'9' | b'a'..=b'z', ..]
            ),
            has_numbers_in_prefix: figures(&line.text[row.prefix.clone()]) > 0,
            is_closing: rest.starts_with(b"...") || (has_run_out && self.prose_lines == 0),
        };
    }

    pub fn advance_counters(&mut self, line: &Line, row: &mut Row, counts: Counts) {
        let (mut found, mut jump, mut disagreement) = (None, None, None);
        for (index, value) in values(line, row) {
            let before = self.counters[index];
            let counted = self.counters[index].advance(value, counts);
            if Some(index) == self.layout.label {
                let is_due = self.is_due(&before, value, counts);
                found = Some(Label {
                    value,
                    is_due,
                    gives_count: counted.is_none() && counts.are_given_by(value),
                    is_on_left: index < self.layout.frame.left.pattern.numbers(),
                });
                jump = before.last.filter(|_| !is_due).map(|from| Doubt::LabelsJump { from, to: value });
                disagreement = counted.map(|counted| Disagreement { label: value, counted });
            }
        }
        (row.label, row.doubt) = (found, jump.or(row.doubt));
        row.disagreement = disagreement.filter(|_| self.layout.order == Order::Consecutive);
    }
}

/// The frame's numbers on a row that have a value, each with its index.
fn values(line: &Line, row: &Row) -> impl Iterator<Item = (usize, u64)> {
    let value =
        |(number, index): (&Range<usize>, usize)| Some((index, pattern::value(&line.text[number.clone()])?));
    row.numbers.iter().zip(row.first_number..).filter_map(value)
}

/// Whether a row's last group is the number of digits before it.
fn may_be_count(group: &[u8], counts: Counts) -> bool {
    let without_it = Counts { before: 0, after: counts.after - group.len() as u64 };
    (2..20).contains(&group.len())
        && group[0] != b'0'
        && pattern::value(group).is_some_and(|count| without_it.end_at(count))
}

/// In a row or two, what follows one long group may be no more digits: a short number in the next
/// cell, or the 3 of another value. Gives the index of that group.
fn other_cell(line: &Line, row: &Row) -> Option<usize> {
    const LONG_GROUP: usize = 10;
    let (groups, first) = (&row.field.groups, row.field.first_plain_group(line));
    match &groups[first..] {
        [_, ..] if matches!(line.text[row.rest.clone()], [b'.', b'0'..=b'9', ..]) => Some(groups.len() - 1),
        [long, short, ..] if long.len() >= LONG_GROUP && short.len() < LONG_GROUP - 1 => Some(first + 1),
        _ => None,
    }
}

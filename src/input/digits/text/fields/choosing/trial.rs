//! Trying a layout on the first rows, to see what speaks for it.

use crate::input::digits::lines::Line;
use crate::input::digits::opening::{KNOWN_PLACES, UNLIKELY_BITS};
use crate::input::digits::text::alphabet::{figures, has_alphanumeric};
use crate::input::digits::text::fields::layout::{INTEGER_SLACK, Layout};
use crate::input::digits::text::fields::sorting::counter::Counter;
use crate::input::digits::text::fields::sorting::row::{Row, Sort};
use crate::input::digits::text::fields::sorting::sorter::Sorter;
use crate::input::digits::text::numeral::Numeral;
use crate::input::reading::{Order, ReadOptions};

/// Rows as wide as π's whole opening must still show their labels.
const FEWEST_ROWS: usize = 5;
/// After so many lines of text in a row, the block has ended.
const LONGEST_INTERRUPTION: usize = 8;
/// In fewer rows, groups of digits can rise as labels do.
const ROWS_THAT_SHOW_A_LABEL: u64 = 4;
/// A column that is left out cannot hide damage once this many rows are in step without it.
pub const ROWS_IN_STEP: usize = 3;

/// How far a trial goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// Enough to drop most layouts.
    Glance,
    /// Enough to tell a label from chance, and to pass a few damaged rows.
    Full,
}

impl Depth {
    fn is_reached(self, rows: usize, digits: usize) -> bool {
        match self {
            Self::Glance => rows >= FEWEST_ROWS && (digits >= 16 || rows >= 12),
            Self::Full => rows >= 48 || (rows >= FEWEST_ROWS && digits > 4 * KNOWN_PLACES),
        }
    }
}

/// What a layout made of the first rows.
#[derive(Clone, Debug)]
pub struct Trial {
    pub layout: Layout,
    /// Where the first digit stands on the first line.
    pub entry: usize,
    pub numeral: Numeral,
    pub first_row: FirstRow,
    pub first_digits: Vec<u8>,
    /// With π's opening, in bits.
    pub agreement: u64,
    /// No digit so far differs from it.
    pub is_right: bool,
    /// Of the rows that hold nothing but their frame and digits.
    pub rows: usize,
    pub digits: usize,
    pub block: Block,
    /// Lines with figures that it took for text, wholly or in part.
    pub skipped_lines: usize,
    /// How many of the frame's numbers are labels.
    pub labels: usize,
    pub right_labels: usize,
    /// Most rows are cut into groups of one width, with one kind of gap.
    pub is_regular: bool,
    /// The first row with places is as wide as the others.
    pub opens_with_full_row: bool,
    pub rows_with_left: usize,
    pub rows_with_right: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct FirstRow {
    pub has_point: bool,
    /// It opens with the frame's left side, and `has_left` says that nothing else precedes its digits.
    pub opens_with_left: bool,
    pub has_left: bool,
    pub has_text_after: bool,
    /// A full stop follows its digits.
    pub ends_sentence: bool,
    pub width: usize,
    /// As far as π's opening is known.
    pub is_right: bool,
}

/// The rows before any text intervenes.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub digits: usize,
    pub lines: usize,
}

/// What the rows of a trial have shown so far.
#[derive(Default)]
struct Tally<'a> {
    groups: Vec<&'a [u8]>,
    widths: Vec<usize>,
    digits: usize,
    /// How many numbers the frame has on its right.
    right_numbers: usize,
    skipped_lines: usize,
    irregular_rows: usize,
    rows_with_left: usize,
    rows_with_right: usize,
    /// Rows whose outer numbers differ from the groups in width or gap.
    rows_with_odd_ends: u64,
    /// Those in which a number on the right does.
    rows_with_odd_right: u64,
}

impl<'a> Tally<'a> {
    fn add(&mut self, line: &'a Line, row: &Row) {
        let (field, room) = (&row.field, 4 * KNOWN_PLACES);
        let groups = field.groups.iter().take(room);
        self.groups.extend(groups.map(|group| &line.text[group.start..group.end.min(group.start + room)]));
        let is_first = self.widths.is_empty();
        if is_first || row.is_clean(line) {
            self.irregular_rows += usize::from(!is_regular(line, row, is_first));
            self.rows_with_odd_ends += u64::from(has_odd_ends(line, row, 0));
            self.rows_with_odd_right += u64::from(has_odd_ends(line, row, row.field.stop));
            self.rows_with_left += usize::from(!row.left.is_empty());
            self.rows_with_right += usize::from(has_shape_of_right_side(row, self.right_numbers));
            self.widths.push(field.width() - field.before_point().unwrap_or(0));
            self.digits += field.width();
        } else {
            self.skipped_lines += 1;
        }
    }

    /// Takes the rows after the first, and gives their block.
    fn add_later_rows(&mut self, sorter: &mut Sorter, lines: &'a [Line], depth: Depth) -> Block {
        let (mut row, mut block, mut interruption, mut is_interrupted) =
            (Row::default(), Block { digits: self.digits, lines: 1 }, 0, false);
        for (index, line) in lines.iter().enumerate().skip(1) {
            if depth.is_reached(self.widths.len(), self.digits) || interruption > LONGEST_INTERRUPTION {
                break;
            }
            match sorter.next(line, &mut row) {
                Sort::Restart => break,
                Sort::Row => {
                    self.add(line, &row);
                    interruption = if row.is_clean(line) { 0 } else { interruption + 1 };
                    if !is_interrupted {
                        block = Block { digits: self.digits, lines: index + 1 };
                    }
                }
                Sort::Text | Sort::EmptyRow if has_alphanumeric(&line.text[row.rest.clone()]) => {
                    (interruption, is_interrupted) = (interruption + 1, true);
                    self.skipped_lines += usize::from(row.left.is_empty() && figures(&line.text) > 0);
                }
                _ => {}
            }
        }
        block
    }

    /// The commonest, and of those the widest.
    fn usual_width(&self) -> usize {
        let later = &self.widths[usize::from(self.widths.len() > 2)..];
        let count = |width: usize| later.iter().filter(|&&other| other == width).count();
        later.iter().copied().max_by_key(|&width| (count(width), width)).unwrap_or(0)
    }

    fn opens_with_full_row(&self) -> bool {
        let first = self.widths.iter().find(|&&width| width > INTEGER_SLACK);
        first.is_some_and(|first| first.abs_diff(self.usual_width()) <= INTEGER_SLACK)
    }

    /// Whether a number of the frame looks different from the digits on most of its rows.
    fn stands_apart(&self, counter: &Counter) -> bool {
        2 * self.rows_with_odd_ends >= counter.rows
    }

    fn counts_steadily(&self, counter: &Counter) -> bool {
        let is_on_other_rows_too = counter.rows > 1 || self.rows_with_left.max(self.rows_with_right) <= 1;
        counter.is_steady()
            && is_on_other_rows_too
            && (counter.rows >= ROWS_THAT_SHOW_A_LABEL || self.stands_apart(counter))
    }

    /// In a few rows, last groups can rise as a label on the right does. Single figures do so often.
    fn is_no_last_group(&self, counter: &Counter) -> bool {
        let stands_apart =
            self.rows_with_odd_right >= counter.rows && counter.last > Some(1) && counter.was_first_due;
        counter.rows >= ROWS_THAT_SHOW_A_LABEL || stands_apart || counter.first >= Some(10)
    }

    /// Whether it could be the label of excerpts.
    fn jumps(&self, counter: &Counter, order: Order) -> bool {
        let rises = match order {
            Order::Excerpts => 2 * counter.falls + 1 < counter.rows || counter.rows == 1,
            Order::Consecutive => counter.rows >= ROWS_IN_STEP as u64 && counter.falls == 0,
        };
        rises && self.stands_apart(counter)
    }
}

/// A row that has only as many cells does not show the side.
fn has_shape_of_right_side(row: &Row, numbers: usize) -> bool {
    let found = row.numbers.iter().filter(|number| row.right.contains(&number.start)).count();
    !row.right.is_empty() && !row.has_lone_label && found == numbers
}

/// The integer part may widen the first group.
fn is_regular(line: &Line, row: &Row, is_first: bool) -> bool {
    const COMPARED_GROUPS: usize = 32;
    let field = &row.field;
    let first = if is_first { field.first_plain_group(line) } else { 0 };
    let groups = &field.groups[first..field.groups.len().min(first + COMPARED_GROUPS)];
    (1..groups.len()).all(|index| {
        let slack = if is_first && index == 1 { INTEGER_SLACK } else { 0 };
        groups[index].len().abs_diff(groups[index - 1].len()) <= slack
            && line.reads_alike(field.gap_before(first + index), field.gap_before(first + 1))
    })
}

/// Whether the frame's numbers after `start` differ from the field's groups, in their width or in their gap.
fn has_odd_ends(line: &Line, row: &Row, start: usize) -> bool {
    let field = &row.field;
    let [.., last] = &field.groups[..] else { return false };
    let usual = &field.groups[field.first_plain_group(line)];
    let gap = (field.groups.len() > 1).then(|| field.gap_before(field.groups.len() - 1));
    row.numbers.iter().filter(|number| number.start >= start).any(|number| {
        let between =
            if number.start < last.end { number.end..field.groups[0].start } else { last.end..number.start };
        number.len() != usual.len() || gap.clone().is_some_and(|gap| !line.reads_alike(gap, between))
    })
}

impl Trial {
    /// `lines` begin with the first row. `None` if that holds no digits.
    pub fn run(
        mut layout: Layout,
        lines: &[Line],
        entry: usize,
        options: ReadOptions,
        depth: Depth,
    ) -> Option<Self> {
        (layout.label, layout.width) = (None, 0);
        layout.width = first_guess_at_width(&layout, lines, entry)?;
        let (mut sorter, mut row, mut tally) = (
            Sorter::new(&layout),
            Row::default(),
            Tally { right_numbers: layout.frame.right.pattern.numbers(), ..Tally::default() },
        );
        sorter.first(&lines[0], entry, &mut row);
        tally.add(&lines[0], &row);
        let own_groups = tally.groups.len();
        let block = tally.add_later_rows(&mut sorter, lines, depth);
        let numeral = Numeral::of(&tally.groups, row.field.before_point(), layout.script.alphabet, options);
        let first_row = FirstRow {
            has_point: row.field.point.is_some(),
            opens_with_left: !row.left.is_empty(),
            has_left: !row.left.is_empty() && !has_alphanumeric(&lines[0].text[row.prefix.clone()]),
            has_text_after: !row.is_clean(&lines[0])
                || (!row.right.is_empty()
                    && !row.has_lone_label
                    && !has_shape_of_right_side(&row, tally.right_numbers)),
            ends_sentence: lines[0].text[row.rest.clone()].trim_ascii() == b".",
            width: row.field.width(),
            is_right: numeral.is_right(&tally.groups[..own_groups]),
        };
        let (agreement, rows) = (numeral.agreement(&tally.groups), tally.widths.len());
        let are_excerpts = options.order == Order::Excerpts;
        let counters = &sorter.progress.counters;
        let is_label = |counter: &&Counter| {
            tally.counts_steadily(counter) || (are_excerpts && tally.jumps(counter, options.order))
        };
        // Any group of an excerpt jumps as its label does, so a second label speaks for nothing.
        let labels = counters.iter().filter(is_label).take(if are_excerpts { 1 } else { usize::MAX }).count();
        let is_shown = |counter: &&Counter| tally.is_no_last_group(counter);
        let right_labels =
            counters[layout.frame.left.pattern.numbers()..].iter().filter(is_label).filter(is_shown).count();
        // A number that jumps is a label only where it may explain digits that are out of step.
        let may_have_gaps = are_excerpts || agreement < UNLIKELY_BITS || counters.len() == 1;
        let jumping =
            counters.iter().position(|counter| may_have_gaps && tally.jumps(counter, options.order));
        layout.label = counters.iter().position(|counter| tally.counts_steadily(counter)).or(jumping);
        if are_excerpts {
            // The rows' own numbers are positions only if nothing else is.
            let numbers_rows = |counter: &Counter| {
                counter
                    .last
                    .zip(counter.first)
                    .is_some_and(|(last, first)| first <= 1 && last + 1 == first + counter.rows)
            };
            layout.label = counters
                .iter()
                .position(|counter| is_label(&counter) && !numbers_rows(counter))
                .or(layout.label);
        }
        layout.width = tally.usual_width();
        // The last row may be short.
        let irregular_rows = tally.irregular_rows.saturating_sub(usize::from(rows > 1));
        Some(Self {
            layout,
            entry,
            numeral,
            first_row,
            first_digits: tally.groups.iter().copied().flatten().copied().take(KNOWN_PLACES).collect(),
            agreement,
            is_right: numeral.is_right(&tally.groups),
            rows,
            digits: tally.digits,
            block,
            skipped_lines: tally.skipped_lines,
            labels,
            right_labels,
            is_regular: 4 * irregular_rows < rows,
            opens_with_full_row: tally.opens_with_full_row(),
            rows_with_left: tally.rows_with_left,
            rows_with_right: tally.rows_with_right,
        })
    }
}

/// The width of the second row, unless it is short.
fn first_guess_at_width(layout: &Layout, lines: &[Line], entry: usize) -> Option<usize> {
    let (mut sorter, mut row) = (Sorter::new(layout), Row::default());
    sorter.first(&lines[0], entry, &mut row);
    let first = Some(row.field.width()).filter(|&width| width > 0)?;
    let places = first - row.field.before_point().unwrap_or(0);
    let second =
        lines[1..].iter().take(LONGEST_INTERRUPTION).find_map(|line| sorter.width_as_row(line, &mut row));
    Some(second.filter(|&second| second + INTEGER_SLACK >= places).unwrap_or(places))
}

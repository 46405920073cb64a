//! Where a row's field ends, and what follows it.

use std::ops::Range;

use super::counter::Counts;
use super::progress::Progress;
use super::row::{Doubt, Row};
use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{is_separator, run};
use crate::input::digits::text::fields::field::{Field, comment_start};
use crate::input::digits::text::fields::frame::{self, MOST_GROUPS_IN_FRAME};
use crate::input::digits::text::fields::pattern::{self, Pattern};
use crate::input::digits::text::skipped::prose;

/// A group of this length is no neighbour of `15 ms`, so that is a run time and no last group.
const UNGROUPED_DIGITS: usize = 20;

/// Fills in the field from `start`, and the parts after it.
pub fn split(progress: &Progress, line: &Line, start: usize, row: &mut Row) {
    let (text, layout) = (&line.text, progress.layout);
    let end = if line.is_bare { text.len() } else { start + comment_start(&text[start..]) };
    row.first_number = if row.numbers.is_empty() { layout.frame.left.pattern.numbers() } else { 0 };
    row.field.rescan(line, start..end, layout.script);
    (row.rest, row.comment) = (end..end, end..text.len());
    if line.is_bare {
        return;
    }
    let has_right_side = !layout.frame.right.pattern.is_empty();
    let cut = match (line.ends_line, has_right_side) {
        (false, _) => None,
        (true, true) => right_side(progress, line, row),
        (true, false) => bare_label(progress, line, row),
    };
    if let Some(cut) = cut {
        row.field.cut(cut);
        (row.right, row.has_lone_label) = (cut..end, !has_right_side);
    } else if row.field.stop < end {
        leave_out_number(line, row);
        if is_marked_label(progress, line, row) {
            (row.right, row.has_lone_label) = (row.field.stop..end, true);
        } else {
            row.rest = row.field.stop..end;
        }
    }
}

fn groups_before(field: &Field, cut: usize) -> &[Range<usize>] {
    &field.groups[..field.groups.partition_point(|group| group.end <= cut)]
}

fn counts_before(progress: &Progress, field: &Field, cut: usize) -> Counts {
    progress.counts(groups_before(field, cut).iter().map(Range::len).sum())
}

/// Whether a lone label is the number of digits before `cut`, with the integer part or without.
fn gives_count(progress: &Progress, line: &Line, field: &Field, cut: usize, label: u64) -> bool {
    let own_opening = (progress.rows == 0).then(|| field.first_digits(line, 2));
    let integer_digits = match own_opening.as_ref().unwrap_or(&progress.opening)[..] {
        _ if progress.layout.skipped > 0 => 0,
        [b'1', b'4', ..] | [b'2', b'4', ..] | [b'0', b'0', ..] => 0,
        [b'1', b'1', ..] => 2,
        _ => 1,
    };
    let digits = counts_before(progress, field, cut).after;
    label == digits || label + integer_digits == digits
}

/// Where the frame's right side begins, if the row has it.
fn right_side(progress: &Progress, line: &Line, row: &mut Row) -> Option<usize> {
    let (frame, field, known, end) =
        (&progress.layout.frame, &row.field, row.numbers.len(), row.comment.start);
    let cut = frame.right.field_end(line, field, end, progress.layout.script.alphabet, &mut row.numbers)?;
    let kept = groups_before(field, cut).len();
    let reads_as_groups = kept < field.groups.len() && field.stop == end && frame.right.pattern.is_bare();
    let integer_part = if progress.rows == 0 { field.first_plain_group(line) } else { 0 };
    let is_whole = kept.saturating_sub(integer_part).max(1) >= frame.groups;
    let has_due_label = || {
        let counters = &progress.counters[frame.left.pattern.numbers()..];
        row.numbers[known..].iter().zip(counters).any(|(number, counter)| {
            let label = pattern::value(&line.text[number.clone()]);
            label.is_some_and(|label| progress.is_due(counter, label, counts_before(progress, field, cut)))
        })
    };
    // A short row without its label must not lose its last group.
    if reads_as_groups && !is_whole && !has_due_label() && !stands_apart(progress, line, field, cut) {
        row.doubt = Some(Doubt::MayBeLabel { group: kept });
        row.numbers.truncate(known);
        return None;
    }
    Some(cut)
}

/// Some files label only a few of their rows. Such a label gives the count and stands apart.
fn bare_label(progress: &Progress, line: &Line, row: &Row) -> Option<usize> {
    let (field, end) = (&row.field, row.comment.start);
    let are_bits =
        || field.groups.iter().flat_map(|group| &line.text[group.clone()]).all(|byte| b"01".contains(byte));
    if field.stop < end || field.groups.len() < 2 || are_bits() {
        return None;
    }
    let is_set_off = |&cut: &usize| {
        line.character(cut) == '\t'
            || !matches!(line.text[cut..end], [b' ', b'0'..=b'9', ..] | [b',', ..] | [])
    };
    let is_label = |&cut: &usize| {
        let (mut numbers, alphabet) = (Vec::new(), progress.layout.script.alphabet);
        frame::fills(&Pattern::lone_number(), line, cut..end, alphabet, &mut numbers)
            && pattern::value(&line.text[numbers[0].clone()])
                .is_some_and(|label| gives_count(progress, line, field, cut, label))
    };
    frame::cuts(line, field)
        .filter(is_set_off)
        .filter(|&cut| stands_apart(progress, line, field, cut))
        .find(is_label)
}

/// Whether the group after `cut` has a wide gap before it, unlike that between the groups.
fn stands_apart(progress: &Progress, line: &Line, field: &Field, cut: usize) -> bool {
    let next = groups_before(field, cut).len();
    if next == 0 || next == field.groups.len() {
        return false;
    }
    let gap = field.gap_before(next);
    let is_wide = gap.len() > 1 || line.character(gap.start) == '\t';
    let is_unlike = match next > field.first_plain_group(line) + 1 {
        true => !line.reads_alike(gap, field.gap_before(next - 1)),
        false => {
            gap.len() != progress.last_row.gap && field.groups[next].len() != field.groups[next - 1].len()
        }
    };
    is_wide && is_unlike
}

/// Whether all that follows the field is such as `(50)`, with the count.
fn is_marked_label(progress: &Progress, line: &Line, row: &Row) -> bool {
    let is_count = |number| gives_count(progress, line, &row.field, row.field.stop, number);
    !row.field.groups.is_empty()
        && Progress::is_label_with(&line.text[row.field.stop..row.comment.start], is_count)
}

/// If the last groups open a label, a run time, a count with its unit or another value, the field ends
/// before them.
fn leave_out_number(line: &Line, row: &mut Row) {
    let (field, end) = (&row.field, row.comment.start);
    let opens_label =
        |&index: &usize| prose::is_label(line.text[field.groups[index - 1].end..end].trim_ascii());
    let opens_number = |&index: &usize| {
        let (start, follows_long_group) =
            (field.groups[index].start, field.groups[index - 1].len() >= UNGROUPED_DIGITS);
        let text = &line.text[start..end];
        let has_point = line.text[field.stop] == b'.' && index + 1 == field.groups.len();
        let is_measure = || prose::measure_length(text).is_some_and(|length| start + length > field.stop);
        (has_point && text.starts_with(b"3.1")) || ((has_point || follows_long_group) && is_measure())
    };
    let first =
        (field.first_plain_group(line) + 1).max(field.groups.len().saturating_sub(MOST_GROUPS_IN_FRAME));
    if let Some(index) = (first..field.groups.len()).find(opens_label) {
        row.field.cut(field.groups[index - 1].end);
    } else if let Some(index) = (first..field.groups.len()).find(opens_number) {
        let cut = field.groups[index - 1].end;
        row.field.cut(cut + run(&line.text[cut..], is_separator));
    }
}

//! Labels with no mark of their own, known only by their place and their steady rise.

use std::ops::Range;

use super::lines::Line;
use super::marked_labels::{self, Label};
use super::row::{Row, digit_count};

pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

/// The outermost number on one side as a label, and the groups that would be left. It takes several
/// groups if they are written as `1,000` and stand apart from the others.
pub fn bare_label<'a>(
    line: &Line,
    groups: &'a [Range<usize>],
    side: usize,
) -> Option<(Label, &'a [Range<usize>])> {
    let is_joined = |pair: &&[Range<usize>]| line.text[pair[0].end..pair[1].start] == *b",";
    let pairs = groups.windows(2);
    let joined = 1 + if side == LEFT {
        pairs.take_while(is_joined).count()
    } else {
        pairs.rev().take_while(is_joined).count()
    };
    let label_of = |count: usize| {
        let (left, right) =
            groups.split_at_checked(if side == LEFT { count } else { groups.len().checked_sub(count)? })?;
        let (taken, others) = if side == LEFT { (left, right) } else { (right, left) };
        let span = taken.first()?.start..taken.last()?.end;
        let (value, _) =
            marked_labels::number(&line.text[span.clone()]).filter(|&(_, length)| length == span.len())?;
        Some((Label { value, range_end: None, index: span.start }, others))
    };
    (joined < groups.len()).then(|| label_of(joined)).flatten().or_else(|| label_of(1))
}

/// Whether the outermost groups on one side rise steadily: by one, by the rows' lengths, or, given
/// enough rows to rule out chance, by any fixed step.
pub fn has_bare_labels(sample: &[(&Line, Row)], side: usize) -> bool {
    let split = |(line, row): &(&Line, Row)| {
        let (label, others) =
            bare_label(line, &row.groups, side).filter(|_| !(side == LEFT && row.opens_at_point))?;
        // The row's length, without and with a label on the other side too.
        let inner = bare_label(line, others, 1 - side).map_or(others, |(_, inner)| inner);
        (!others.is_empty()).then(|| (label.value, [digit_count(others), digit_count(inner)]))
    };
    // The opening may stand alone, and a short last row may go without a label.
    let sample =
        if sample.first().is_some_and(|first| split(first).is_none()) { &sample[1..] } else { sample };
    let mut rows: Vec<(u64, [u64; 2])> = sample.iter().map_while(split).collect();
    if rows.len() + 1 < sample.len() {
        return false;
    }
    let is_steady = |rows: &[(u64, [u64; 2])]| {
        let steps: Option<Vec<u64>> =
            rows.windows(2).map(|pair| pair[1].0.checked_sub(pair[0].0).filter(|&step| step > 0)).collect();
        let Some(steps) = steps.filter(|steps| !steps.is_empty()) else { return false };
        let fixed = (rows.len() >= 5).then(|| steps[steps.len() / 2]);
        let starts_low = rows.len() >= 4 || rows[0].0 <= rows[0].1[0] + 1;
        let follows_length =
            |step: u64, length: u64| step == length || (length >= 8 && step.abs_diff(length) <= 2);
        starts_low
            && steps.iter().zip(rows.windows(2)).all(|(&step, pair)| {
                step == 1
                    || Some(step) == fixed
                    || pair.iter().flat_map(|row| row.1).any(|length| follows_length(step, length))
            })
    };
    is_steady(&rows) || (side == RIGHT && rows.len() >= 4 && rows.pop().is_some() && is_steady(&rows))
}

//! Guessing which sides of the first rows hold labels.

use std::cmp::Ordering;

use super::labels;
use super::layout::Column;
use super::pieces::{self, Piece, Role, Side, digit_count, groups};
use super::prose::may_open_pi;
use crate::input::lines::Line;

pub type Row<'a> = (&'a Line, Vec<Piece>);

/// Bare labels become labels in `sample` too.
pub fn guess(sample: &mut [Row], side: Side) -> Column {
    let is_marked = |(_, row): &&Row| pieces::label(row, side).is_some_and(|label| label.is_marked);
    if sample.iter().take(8).filter(is_marked).count() >= sample.len().clamp(4, 8) / 2 {
        return Column::Marked;
    }
    // In "1,141 592" the comma may end the label or group its thousands.
    let is_column =
        [1, usize::MAX].into_iter().any(|most_groups| take_bare_labels(sample, side, most_groups));
    if is_column { Column::Bare } else { Column::Unlabelled }
}

fn take_bare_labels(sample: &mut [Row], side: Side, most_groups: usize) -> bool {
    let labelled = |(line, row): &Row| {
        let given = pieces::label(row, side).map(|label| (label, row.clone()));
        let leaves_digits =
            |(_, rest): &(_, Vec<_>)| pieces::has(rest, Role::Digits) && row.len() - rest.len() < most_groups;
        let bare = || labels::with_bare(&line.text, row, side).find(leaves_digits);
        given.or_else(bare).filter(|(label, _)| !label.is_marked).map(|(label, row)| (label.value, row))
    };
    let (values, after): (Vec<_>, Vec<Row>) = sample
        .iter()
        .map(|own| labelled(own).map_or((None, own.clone()), |(value, row)| (Some(value), (own.0, row))))
        .unzip();
    let rows: Vec<_> =
        values.iter().zip(&after).take(12).filter_map(|(value, (_, row))| Some(((*value)?, row))).collect();
    let steps: Vec<_> = rows.windows(2).map(|pair| pair[1].0.saturating_sub(pair[0].0)).collect();
    let is_steady = |&(&step, pair): &(&u64, &[(u64, &Vec<Piece>)])| {
        // A row's length, with and without a label on its right.
        let last = |row| groups(row).last().filter(|_| side == Side::Left).map_or(0, |end| end.len() as u64);
        let mut lengths = pair.iter().flat_map(|(_, row)| [digit_count(row), digit_count(row) - last(row)]);
        let is_fixed = steps.iter().filter(|&&other| other == step).count() >= 3;
        // The first row may hold the integer part too.
        let slack =
            |length: u64| (length.min(8) / 8 * 2).max(u64::from(pair[0].0 == rows[0].0 && length > step));
        step > 0 && (step == 1 || is_fixed || lengths.any(|length| step.abs_diff(length) <= slack(length)))
    };
    let steady = steps.iter().zip(rows.windows(2)).filter(is_steady).count();
    let last = sample.len() - 1;
    let is_column = match rows[..] {
        // The opening may stand alone, and a short last row may go without a label.
        _ if rows.is_empty() || rows.len() + 2 < sample.len().min(12) => false,
        // "1 14159" has a label, and "1 4159" has none.
        [(value, _)] => {
            let is_first_label = side == Side::Left && value <= 1 && last < 2 && values[last].is_some();
            is_first_label && may_open_pi(&opening(&after[last..])) && !is_uniform(&sample[last..])
        }
        // Short cells can rise by chance, as 5 and 6 do in "3,1,4,1,5" over "9,2,6".
        [(first, row), ..] if rows.len() < 5 => {
            let gives_count = first >= 10 && digit_count(row).wrapping_sub(first) <= 1;
            let is_opening = sample[0].1[0].role == Role::Digits && may_open_pi(&opening(&sample[..1]));
            let may_be_chance =
                rows.len() < 4 && !gives_count && (side == Side::Right || is_opening) && is_uniform(sample);
            let is_likely = match agreement(&after).cmp(&agreement(sample)) {
                Ordering::Equal => !may_be_chance,
                order => order.is_gt(),
            };
            // Row numbers start low, and positions do not once a row has gone by.
            let starts_well = match (side, steps[0]) {
                (Side::Left, 1) => first <= 2,
                (Side::Left, _) if values[0].is_none() && digit_count(&sample[0].1) > 4 => first > 2,
                _ => true,
            };
            steady == steps.len() && first <= 2 * digit_count(row) + 3 && is_likely && starts_well
        }
        _ => 4 * steady >= 3 * steps.len() && (steady >= 4 || !is_uniform(sample)),
    };
    if is_column {
        sample.clone_from_slice(&after);
    }
    is_column
}

/// The first digits of each row.
pub fn opening(rows: &[Row]) -> Vec<u8> {
    rows.iter().flat_map(|(line, row)| pieces::opening(&line.text, row)).collect()
}

/// How many of π's first places the rows hold in a run, if five or more.
fn agreement(rows: &[Row]) -> Option<usize> {
    let (digits, places) = (opening(rows), b"141592653589793");
    (5..=places.len()).rfind(|&length| memchr::memmem::find(&digits, &places[..length]).is_some())
}

/// The widths of each two adjacent groups, and what stands between them, from after the 3.
fn neighbours(sample: &[Row]) -> impl Iterator<Item = (usize, usize, String)> {
    let pairs = sample.iter().flat_map(|(line, row)| row.array_windows().map(move |[a, b]| (line, a, b)));
    let pairs = pairs.filter(|(_, a, b)| a.role == Role::Digits && b.role == Role::Digits);
    let pairs = pairs.skip_while(|(line, a, b)| match line.text[a.span.start..] {
        [b'3', b',', b'1' | b'2', ..] | [b'1', b'1', b',', b'0', ..] => true,
        [b'3', b'1', ..] | [b'1', b'1', b'0', ..] => {
            (1..=2).contains(&a.span.len().wrapping_sub(b.span.len()))
        }
        _ => false,
    });
    pairs.map(|(line, a, b)| (a.span.len(), b.span.len(), line.original(a.span.end..b.span.start)))
}

/// What stands between groups, unless a single gap leaves that open.
pub fn usual_gap(sample: &[Row]) -> Option<String> {
    let first: Vec<_> = neighbours(sample).take(3).collect();
    first.into_iter().nth_back(1).map(|(.., gap)| gap)
}

/// Whether all groups but the last are alike in width and in what follows them.
fn is_uniform(sample: &[Row]) -> bool {
    let mut shapes: Vec<_> = neighbours(sample).collect();
    if let Some((width, last, _)) = shapes.last_mut() {
        *last = (*last).max(*width);
    }
    shapes.iter().all(|shape| shape.0 == shape.1 && *shape == shapes[0])
}

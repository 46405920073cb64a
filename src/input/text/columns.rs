//! Guessing which sides of the first rows hold labels.

use super::labels;
use super::layout::Column;
use super::pieces::{self, Piece, Role, Side, digit_count, groups};
use super::prose::is_like_pi;
use crate::input::lines::Line;

pub type Row<'a> = (&'a Line, Vec<Piece>);

/// Bare labels become labels in `sample` too.
pub fn guess(sample: &mut [Row], side: Side) -> Column {
    let is_marked = |(_, row): &&Row| pieces::label(row, side).is_some_and(|label| label.is_marked);
    if sample.iter().take(8).filter(is_marked).count() >= sample.len().clamp(4, 8) / 2 {
        return Column::Marked;
    }
    let labelled = |(line, row): &Row| {
        let given = pieces::label(row, side).map(|label| (label, row.clone()));
        let bare =
            || labels::with_bare(&line.text, row, side).find(|(_, row)| pieces::has(row, Role::Digits));
        given.or_else(bare).filter(|(label, _)| !label.is_marked).map(|(label, row)| (label.value, row))
    };
    let found: Vec<_> = sample.iter().map(labelled).collect();
    let rows: Vec<_> = found.iter().take(12).flatten().collect();
    let steps: Vec<_> = rows.windows(2).map(|pair| pair[1].0.saturating_sub(pair[0].0)).collect();
    let is_steady = |&(&step, pair): &(&u64, &[&(u64, Vec<Piece>)])| {
        // A row's length, without and with a label on its right.
        let last = |row| groups(row).last().filter(|_| side == Side::Left).map_or(0, |end| end.len() as u64);
        let mut lengths = pair.iter().flat_map(|(_, row)| [digit_count(row), digit_count(row) - last(row)]);
        let is_fixed = steps.iter().filter(|&&other| other == step).count() >= 3;
        // The first row may hold the integer part too.
        let slack =
            |length: u64| (length.min(8) / 8 * 2).max(u64::from(pair[0].0 == rows[0].0 && length > step));
        step > 0 && (step == 1 || is_fixed || lengths.any(|length| step.abs_diff(length) <= slack(length)))
    };
    let steady = steps.iter().zip(rows.windows(2)).filter(is_steady).count();
    let opens_as_pi = |line: &Line, row: &[Piece]| {
        let digits = pieces::opening(&line.text, row);
        is_like_pi(&digits) || digits == b"31" || (digits.len() > 1 && b"14159".starts_with(&digits))
    };
    let last = sample.len() - 1;
    let is_column = match &rows[..] {
        // The opening may stand alone, and a short last row may go without a label.
        _ if rows.is_empty() || rows.len() + 2 < sample.len().min(12) => false,
        // "1 14159" has a label, and "1 4159" has none.
        [(value, row)] => {
            let is_first_label = side == Side::Left && *value <= 1 && last < 2 && found[last].is_some();
            is_first_label && opens_as_pi(sample[last].0, row) && !is_uniform(&sample[last..])
        }
        // Short cells can rise by chance, as 5 and 6 do in "3,1,4,1,5" over "9,2,6".
        [(first, row), ..] if rows.len() < 5 => {
            let gives_count = *first >= 10 && digit_count(row).wrapping_sub(*first) <= 1;
            let is_opening = sample[0].1[0].role == Role::Digits && opens_as_pi(sample[0].0, &sample[0].1);
            let may_be_chance =
                rows.len() < 4 && !gives_count && (side == Side::Right || is_opening) && is_uniform(sample);
            steady == steps.len() && *first <= 2 * digit_count(row) + 3 && !may_be_chance
        }
        _ => 4 * steady >= 3 * steps.len() && (steady >= 4 || !is_uniform(sample)),
    };
    for ((_, row), labelled) in sample.iter_mut().zip(found).filter(|_| is_column) {
        *row = labelled.map_or(std::mem::take(row), |(_, row)| row);
    }
    if is_column { Column::Bare } else { Column::Unlabelled }
}

/// The widths of each two adjacent groups, and what stands between them. A comma may be the point.
fn neighbours(sample: &[Row]) -> Vec<(usize, usize, String)> {
    let pairs = sample.iter().flat_map(|(line, row)| row.array_windows().map(move |[a, b]| (line, a, b)));
    let pairs = pairs.filter(|(_, a, b)| a.role == Role::Digits && b.role == Role::Digits);
    let pairs =
        pairs.skip_while(|(line, a, _)| a.span.len() == 1 && line.text[a.span.start..].starts_with(b"3,1"));
    pairs.map(|(line, a, b)| (a.span.len(), b.span.len(), line.original(a.span.end..b.span.start))).collect()
}

/// What stands between groups, unless a single gap leaves that open.
pub fn usual_gap(sample: &[Row]) -> Option<String> {
    let neighbours = neighbours(sample);
    neighbours.get(neighbours.len().checked_sub(2)?.min(1)).map(|(.., gap)| gap.clone())
}

/// Whether all groups but the last are alike in width and in what follows them.
fn is_uniform(sample: &[Row]) -> bool {
    let mut shapes = neighbours(sample);
    if let Some((width, last, _)) = shapes.last_mut() {
        *last = (*last).max(*width);
    }
    shapes.iter().all(|shape| shape.0 == shape.1 && *shape == shapes[0])
}

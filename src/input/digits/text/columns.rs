//! Guessing which sides of the first rows hold labels.

use super::grammar::ODD_GROUP;
use super::labels;
use super::layout::Column;
use super::pieces::{self, Piece, Role, Side, digit_count, groups};
use super::prose::may_open_pi;
use crate::input::digits::lines::Line;

pub type Row<'a> = (&'a Line, Vec<Piece>);

/// Bare labels become labels in `sample` too.
pub fn guess(sample: &mut [Row], side: Side) -> Column {
    let is_marked = |(_, row): &&Row| pieces::label(row, side).is_some_and(|label| label.is_marked);
    if sample.iter().take(8).filter(is_marked).count() >= sample.len().clamp(4, 8) / 2 {
        return Column::Marked;
    }
    // In "1,141 592" the comma may end the label or group its thousands.
    let mut ways = [1, usize::MAX].into_iter().map(|most| with_bare_labels(sample, side, most));
    let Some(way) = ways.find(|way| is_column(sample, way, side)) else { return Column::Unlabelled };
    sample.clone_from_slice(&way);
    Column::Bare
}

/// The rows with their outermost number, of up to `most` groups, as a label.
fn with_bare_labels<'a>(sample: &[Row<'a>], side: Side, most: usize) -> Vec<Row<'a>> {
    let labelled = |(line, row): &Row<'a>| {
        let mut ways = labels::with_bare(&line.text, row, side).map(|(_, rest)| rest);
        let way = ways.find(|rest| pieces::has(rest, Role::Digits) && row.len() - rest.len() < most);
        (*line, way.unwrap_or_else(|| row.clone()))
    };
    sample.iter().map(labelled).collect()
}

fn is_column(sample: &[Row], labelled: &[Row], side: Side) -> bool {
    let value =
        |row: &[Piece]| pieces::label(row, side).filter(|label| !label.is_marked).map(|label| label.value);
    let rows: Vec<_> = labelled.iter().take(12).filter_map(|(_, row)| Some((value(row)?, row))).collect();
    let steps: Vec<_> = rows.windows(2).map(|pair| pair[1].0.saturating_sub(pair[0].0)).collect();
    let is_late = value(&labelled[0].1).is_none() && digit_count(&sample[0].1) > 4;
    let is_steady = |&(&step, pair): &(&u64, &[(u64, &Vec<Piece>)])| {
        // A row's length, with and without a label on its right.
        let last = |row| groups(row).last().filter(|_| side == Side::Left).map_or(0, |end| end.len() as u64);
        let mut lengths = pair.iter().flat_map(|(_, row)| [digit_count(row), digit_count(row) - last(row)]);
        let is_fixed = steps.iter().filter(|&&other| other == step).count() >= 3;
        // The first row may hold the integer part too.
        let is_first = pair[0].0 == rows[0].0 && !is_late;
        let slack = |length: u64| (length.min(8) / 8 * 2).max(u64::from(is_first && length > step));
        step > 0 && (step == 1 || is_fixed || lengths.any(|length| step.abs_diff(length) <= slack(length)))
    };
    let steady = steps.iter().zip(rows.windows(2)).filter(is_steady).count();
    let last = sample.len() - 1;
    match rows[..] {
        // The opening may stand alone, and a short last row may go without a label.
        _ if rows.is_empty() || rows.len() + 2 < sample.len().min(12) => false,
        // "1 14159" has a label, and "1 4159" has none.
        [_] => {
            let is_first = side == Side::Left && last < 2 && matches!(value(&labelled[last].1), Some(0 | 1));
            is_first && may_open_pi(&opening(&labelled[last..])) && !is_uniform(&sample[last..])
        }
        // Short cells can rise by chance, as 5 and 6 do in "3,1,4,1,5" over "9,2,6".
        [(first, row), ..] if rows.len() < 5 => {
            let are_bits = |rows| opening(rows).iter().all(|digit| b"01".contains(digit));
            let gives_count = (first >= 10 && digit_count(row).wrapping_sub(first) <= 1)
                || (are_bits(labelled) && !are_bits(sample));
            // The opening may follow an echoed count.
            let top = &sample[usize::from(sample[0].1.len() == 1)..][..1];
            let is_opening = top[0].1[0].role == Role::Digits && may_open_pi(&opening(top));
            let may_be_chance =
                rows.len() < 4 && !gives_count && (side == Side::Right || is_opening) && is_uniform(sample);
            let is_likely = (agreement(labelled), !may_be_chance) > (agreement(sample), false);
            // Row numbers start low, and positions do not once a row has gone by.
            let starts =
                if steps[0] == 1 { u64::from(is_late)..=2 } else { 3 * u64::from(is_late)..=u64::MAX };
            let starts_well = side == Side::Right || starts.contains(&first);
            steady == steps.len() && first <= 2 * digit_count(row) + 3 && is_likely && starts_well
        }
        _ => 4 * steady >= 3 * steps.len() && (steady >= 4 || !is_uniform(sample)),
    }
}

/// The first digits of each row.
pub fn opening(rows: &[Row]) -> Vec<u8> {
    rows.iter().flat_map(|(line, row)| pieces::opening(&line.text, row)).collect()
}

/// How many of π's first places the rows hold in a run, if five or more. Bits would agree by chance.
fn agreement(rows: &[Row]) -> Option<usize> {
    let (digits, bases) = (opening(rows), [b"141592653589793", b"243f6a8885a308d"]);
    (5..=15).rfind(|&length| {
        bases.iter().any(|places| memchr::memmem::find(&digits, &places[..length]).is_some())
    })
}

/// The widths of each two adjacent groups, and what stands between them, from after the 3.
fn neighbours(sample: &[Row]) -> impl Iterator<Item = (usize, usize, String)> {
    let pairs = sample.iter().flat_map(|(line, row)| row.array_windows().map(move |[a, b]| (line, a, b)));
    let pairs = pairs.filter(|(_, a, b)| a.role == Role::Digits && b.role == Role::Digits);
    let pairs = pairs.skip_while(|(line, a, b)| {
        (a.span.len() != b.span.len() || line.text[a.span.end] == b',')
            && ODD_GROUP.is_match(&line.text[a.span.start..])
    });
    pairs.map(|(line, a, b)| (a.span.len(), b.span.len(), line.original(a.span.end..b.span.start)))
}

/// What stands between groups, unless a single gap leaves that open.
pub fn usual_gap(sample: &[Row]) -> Option<String> {
    neighbours(sample).take(3).map(|(.., gap)| gap).collect::<Vec<_>>().into_iter().nth_back(1)
}

/// Whether all groups but the last are alike in width and in what follows them.
fn is_uniform(sample: &[Row]) -> bool {
    let mut shapes: Vec<_> = neighbours(sample).collect();
    if let Some((width, last, _)) = shapes.last_mut() {
        *last = (*last).max(*width);
    }
    shapes.iter().all(|shape| shape.0 == shape.1 && *shape == shapes[0])
}

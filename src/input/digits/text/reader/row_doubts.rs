//! What a row's frame says for and against its digits.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::text::fields::frame::Frame;
use crate::input::digits::text::fields::pattern;
use crate::input::digits::text::fields::sorting::row::{Doubt, Label, Row};
use crate::input::digits::text::skipped::margins::{Margins, VOUCHING_DIGITS, unexpected_at};
use crate::input::reading::doubts::Need;
use crate::wording::grouped;

/// Keeps a wrong digit from being a verdict where the row may be something else, or just after it.
pub fn doubt(margins: &mut Margins, line: &Line, row: &Row, doubt: Doubt, positions: Range<u64>) {
    let group = if let Doubt::MayBeLabel { group } = doubt { group } else { 0 };
    let groups = &row.field.groups[group.min(row.field.groups.len() - 1)..];
    let first = (positions.end + 1)
        .saturating_sub(groups.iter().map(Range::len).sum::<usize>() as u64)
        .max(positions.start);
    margins.doubts.add_second_reading(first..positions.end + 1 + VOUCHING_DIGITS, || {
            let cause = match doubt {
                Doubt::UnlikeTheOthers | Doubt::MayBeLabel { .. } => {
                    "a number here may be digits, and then wrong, or a label, a count or a time".to_owned()
                }
                Doubt::MayStartAgain => "this may be the first row repeated, or π starting again".to_owned(),
                Doubt::LabelsJump { from, to } => format!(
                    "the labels jump from {} to {}: rows may be lost, or these may be excerpts, which --excerpts judges at their labels",
                    grouped(from),
                    grouped(to)
                ),
            };
            Error::input(cause).at(line.place(groups[0].start))
        });
}

/// On a row after the first, a label that follows the others vouches for what precedes it. A bare one
/// that does not may be digits. The row's digits follow `positions.start`, up to `positions.end`.
pub fn label(
    margins: &mut Margins,
    frame: &Frame,
    line: &Line,
    row: &Row,
    label: Label,
    positions: Range<u64>,
) {
    let (side, span, after) = match label.is_on_left {
        true => (&frame.left, &row.left, positions.start),
        false => (&frame.right, &row.right, positions.end),
    };
    if label.is_due {
        margins.confirm(label.gives_count);
    } else if side.pattern.is_bare() {
        let cause = "this number is where a label belongs, but does not follow the other labels: it may be digits, or the rows may be excerpts for --excerpts";
        margins.suspect_from(after, Error::input(cause).at(line.place(span.start)));
    }
}

/// One slip puts one character, and no tab, between the last digit and what then reads as a label.
pub fn label_after_digits(margins: &mut Margins, line: &Line, row: &Row) {
    let span = row.right.clone();
    let (Some(last), Some(start)) =
        (row.field.groups.last(), span.clone().find(|&index| line.text[index].is_ascii_alphanumeric()))
    else {
        return;
    };
    let (gap, label) = (line.original(last.end..start), &line.text[start..span.end]);
    if gap.len() <= 1 + usize::from(row.field.groups.len() > 1) && !gap.contains('\t') {
        margins.witness(&[b"?", label].concat(), line.place(start), Need::IfKnown);
    }
    // Or it puts a mark within a last group, which then reads as a range.
    let is_spaced_as_group = line.text[last.end..start].iter().all(|byte| b" ,;|".contains(byte));
    if is_spaced_as_group && label.iter().any(|byte| b"-~".contains(byte)) {
        margins.witness(label, line.place(start), Need::IfKnown);
    }
}

pub fn empty_row(line: &Line, row: &Row) -> Error {
    let field = row.field.stop.max(row.left.end)..line.text.len();
    match field.clone().find(|&index| line.text[index] != b' ') {
        Some(index) if row.right.is_empty() => unexpected_at(line, index),
        _ => {
            let place = line.place(field.start.min(line.text.len().saturating_sub(1)));
            Error::input("this may be the frame or the label of a row that has lost its digits").at(place)
        }
    }
}

/// Under `--excerpts`, a second column of digits would be left unread, or read as the first one's sequel.
pub fn ensure_one_excerpt(line: &Line, row: &Row) -> Result<()> {
    const TELLING_DIGITS: usize = 5;
    let (width, text) = (row.field.width(), |span: &Range<usize>| &line.text[span.clone()]);
    let is_label = |number: &Range<usize>| pattern::value(text(number)) == row.label.map(|label| label.value);
    let in_frame = row.numbers.iter().find(|number| number.len() == width && !is_label(number));
    let repeated = row
        .field
        .groups
        .windows(2)
        .next()
        .filter(|pair| text(&pair[0]) == text(&pair[1]))
        .map(|pair| &pair[1]);
    match in_frame.or(repeated).filter(|second| second.len() >= TELLING_DIGITS) {
        Some(second) => Err(Error::input("this may be a second column of digits, and --excerpts judges one")
            .at(line.place(second.start))),
        None => Ok(()),
    }
}

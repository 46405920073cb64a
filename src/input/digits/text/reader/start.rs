//! Whether the digits begin where they were found to: no earlier line is a row, and no 3 was left out.

use crate::error::{Error, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::opening::may_open_pi;
use crate::input::digits::text::alphabet::has_alphanumeric;
use crate::input::digits::text::fields::choosing::choice::Choice;
use crate::input::digits::text::fields::choosing::trial::Trial;
use crate::input::digits::text::fields::sorting::row::Row;
use crate::input::digits::text::fields::sorting::sorter::Sorter;
use crate::input::digits::text::skipped::integer_part::{Distance, is_within_a_slip};
use crate::input::digits::text::skipped::margins::{Margins, VOUCHING_DIGITS};
use crate::input::digits::text::skipped::prose;
use crate::input::reading::{Order, Scope};

/// A number on a line of its own in a header is a count or a year, unless it is this long.
const ROW_FIGURES: usize = 10;

/// Whether the header's line at `index` is written as the rows are.
pub fn may_be_earlier_row(choice: &Choice, sorter: &Sorter, index: usize, line: &Line) -> bool {
    let (Trial { layout, first_row, .. }, row) = (&choice.trial, &mut Row::default());
    if layout.scope != Scope::FreeText {
        return has_alphanumeric(&line.text);
    }
    // A point shows where a number starts, and unpointed rows may go on from an earlier line.
    let is_neighbour = Some(index) == choice.neighbour && !first_row.has_point;
    let text = line.text.trim_ascii();
    if prose::end_of_opening_number(text) == Some(text.len()) && !text.starts_with(b"3.") {
        return false;
    }
    let Some(width) = sorter.width_as_row(line, row) else { return false };
    let is_unlike_a_count = width >= ROW_FIGURES && !first_row.has_point;
    match row.field.point {
        Some(_) if choice.is_frame_repeated() && width == layout.width => true,
        Some(_) => {
            is_neighbour
                && [0, layout.width].contains(&width)
                && may_open_pi(&row.field.first_digits(line, 8))
        }
        None => width == layout.width && (is_neighbour || is_unlike_a_count || choice.is_frame_repeated()),
    }
}

/// Nothing before the first digit may be a damaged 3. `has_frame` says that the row's left side is no prefix.
pub fn before_first_digit(
    margins: &mut Margins,
    choice: &Choice,
    line: &Line,
    row: &Row,
    has_frame: bool,
) -> Result<()> {
    let Trial { layout, numeral, .. } = &choice.trial;
    if !choice.is_frame_shown() && layout.frame.may_be_digits() {
        let cause = "a number here may be a label, or digits";
        margins.doubts.add_second_reading(0..u64::MAX, || Error::input(cause).at(line.place(0)));
    }
    if numeral.first_position > 1 || layout.order == Order::Excerpts {
        return Ok(());
    }
    let has_integer_part = numeral.integer_digits > 0;
    if has_frame && !has_integer_part {
        frame_in_place_of_three(margins, choice, line, row)?;
    }
    if may_number_a_heading(choice, line, row) {
        let error = Error::input("this may be the number of a heading, or a wrong 3");
        margins.doubts.add_second_reading(0..1, || error.at(line.place(choice.trial.entry)));
    }
    let Some((place, unread)) = margins.unread_integer_part.take() else { return Ok(()) };
    let refusal = |cause| Error::input(cause).at(place);
    if has_integer_part && row.field.point.is_some() {
        // A point shows where the number starts.
        return Ok(());
    } else if has_integer_part && unread.ends_in_three {
        return Err(refusal("this may be a row of digits, and then the 3 comes twice"));
    } else if !has_integer_part && !unread.is_right {
        return Err(refusal("this stands where the 3 belongs, and may be a wrong one"));
    }
    if unread.distance == Distance::SameLine {
        // Right digits pass. Wrong ones may come of misreading this line, and with it the frame.
        let positions = 0..if unread.is_right { u64::MAX } else { VOUCHING_DIGITS };
        let cause = "the digits may begin here, or further on in the line";
        margins.doubts.add_second_reading(positions, || refusal(cause));
    }
    Ok(())
}

/// Whether the first row is only an integer part among words, as in `Table 2.` or `1. Results`.
fn may_number_a_heading(choice: &Choice, line: &Line, row: &Row) -> bool {
    let follows_word =
        line.text[..choice.trial.entry].trim_ascii_end().last().is_some_and(u8::is_ascii_lowercase);
    Some(row.field.width()) == row.field.before_point()
        && (follows_word || choice.trial.first_row.has_text_after)
}

/// The last number of a left side is no wrong 3 once enough rows have it too.
fn frame_in_place_of_three(margins: &mut Margins, choice: &Choice, line: &Line, row: &Row) -> Result<()> {
    let (before, number, mark) = last_number(line.text[row.left.clone()].trim_ascii_end());
    let is_marked = !mark.is_empty() || matches!(line.text.get(row.left.end), Some(b'.' | b','));
    let is_repeated = choice.opens_with_repeated_frame();
    let is_shown = if is_marked { choice.is_frame_shown() } else { is_repeated };
    let three = crate::pi::integer_part(choice.trial.numeral.base).as_bytes();
    // In two rows a right 3 is no excuse: it would make a label of the second row's first group.
    let is_harmless = number == three && !is_repeated;
    let may_be_three = !is_shown && !is_harmless && is_within_a_slip(number, three);
    let is_own_column = before.ends_with(b" ") || (is_marked && !is_repeated);
    let error = || Error::input("this may be a label or a wrong 3").at(line.place(0));
    if before.is_empty() && (number.len() == 1 || may_be_three) {
        margins.suspect_from(u64::MAX, error());
    } else if may_be_three && is_own_column && before.iter().any(u8::is_ascii_digit) {
        // A label that is due would vouch only for its own column.
        return Err(error());
    }
    Ok(())
}

/// A text as what precedes its last figures, those, and a point or a comma that ends it.
fn last_number(text: &[u8]) -> (&[u8], &[u8], &[u8]) {
    let (text, mark) = text.split_at(text.len() - usize::from(matches!(text, [.., b'.' | b','])));
    let (before, number) =
        text.split_at(text.len() - text.iter().rev().take_while(|byte| byte.is_ascii_digit()).count());
    (before, number, mark)
}

/// One row cannot show whether a 1 that is indented or marked, and set off from what follows, is its
/// label. `last` is the position of the row's last digit.
pub fn first_places(margins: &mut Margins, line: &Line, row: &Row, last: u64) {
    let (first, next) = (&row.field.groups[0], row.field.groups.get(1));
    let stands_alone = !has_alphanumeric(&line.text[..first.start]) && next.is_none_or(|next| next.len() > 1);
    let is_indented = line.text[..line.text.len().min(first.end + 1)].ends_with(b"   1 ");
    let is_bracketed = line.text.starts_with(b"[1] ");
    if stands_alone && (is_indented || is_bracketed || line.text.starts_with(b"1:")) {
        let error = Error::input("this 1 may be a label or the first digit").at(line.place(first.start));
        margins.suspect_from(if is_bracketed { u64::MAX } else { last }, error);
    }
}

//! Whether π starts again with a row, as when a program ran twice.

use super::progress::{OPENING_DIGITS, Progress};
use super::row::Row;
use crate::input::digits::lines::Line;
use crate::input::digits::opening::is_like_pi;
use crate::input::digits::text::skipped::prose;
use crate::input::reading::Order;

/// So many digits of the first row, after a point or in a second row of another width, are it again.
const REPEATED_DIGITS: usize = 5;
/// After a heading, where any row may stand, it takes more.
const REPEATED_AFTER_TEXT: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Restart {
    Yes,
    /// It may as well be the first row repeated by a fault.
    Perhaps,
    No,
}

pub fn of(progress: &Progress, line: &Line, row: &Row) -> Restart {
    let (layout, opening, field) = (progress.layout, &progress.opening, &row.field);
    let Some(first) = field.groups.first() else { return Restart::No };
    let may_open = field.point.is_some() || progress.rows == 1 || line.text[first.start] == opening[0];
    if layout.skipped > 0 || layout.order == Order::Excerpts || !may_open {
        return Restart::No;
    }
    let digits = field.first_digits(line, OPENING_DIGITS);
    let shared = digits.len().min(opening.len());
    let repeats = digits[..shared] == opening[..shared];
    if field.point.is_some() {
        let is_integer_part_alone = field.before_point() == Some(digits.len());
        let is_pi = is_like_pi(&digits) || (repeats && (is_integer_part_alone || shared >= REPEATED_DIGITS));
        return if is_pi && !prose::is_measure(&line.text[first.start..]) {
            Restart::Yes
        } else {
            Restart::No
        };
    }
    let has_first_label = progress.rows > 1 && progress.has_first_label_again(line, row);
    // Five bits repeat by chance.
    let is_telling = shared == OPENING_DIGITS || !digits.iter().all(|digit| b"01".contains(digit));
    let is_second_value =
        progress.rows == 1 && shared >= REPEATED_DIGITS && field.width() != progress.last_row.width;
    let follows_heading = progress.prose_lines > 0 && shared >= REPEATED_AFTER_TEXT;
    let follows_quotation = progress.rows == 1 && opening.len() > 2 && digits.starts_with(b"14159");
    match repeats {
        true if has_first_label || (is_telling && (is_second_value || follows_heading)) => Restart::Yes,
        true if shared == OPENING_DIGITS => Restart::Perhaps,
        _ if follows_quotation => Restart::Perhaps,
        _ => Restart::No,
    }
}

//! Whether the rows give ground for all that a reading leaves out.

use super::trial::{ROWS_IN_STEP, Trial};
use crate::input::digits::lines::Line;
use crate::input::digits::opening::{UNLIKELY_BITS, is_like_pi, may_open_pi};
use crate::input::digits::text::alphabet::has_alphanumeric;
use crate::input::digits::text::fields::field::Field;
use crate::input::digits::text::fields::frame::Frame;
use crate::input::digits::text::fields::layout::INTEGER_SLACK;
use crate::input::digits::text::skipped::prose;
use crate::input::reading::Order;

/// A number in a sentence that does not open like π is taken for digits only from this length.
pub const DIGITS_IN_PROSE: usize = 20;
/// The label of a first row, or a group that could be one, is shorter than this.
const SHORT_FIGURES: usize = 4;
/// By chance, one of a thousand layouts has so many digits in step once in a thousand files.
const DIGITS_IN_STEP: usize = 6;
/// Two right digits.
const FEWEST_BITS: u64 = 6;

/// How a field is looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    ByOpening,
    ByLength,
}

/// `lines` begin with the first row.
pub fn is_credible(trial: &Trial, lines: &[Line], search: Search) -> bool {
    let (layout, line) = (&trial.layout, &lines[0]);
    let are_floats_shown = !layout.script.has_float_cells || trial.digits >= ROWS_IN_STEP;
    let has_needed_label = layout.order == Order::Consecutive || layout.label.is_some();
    are_floats_shown
        && has_needed_label
        && is_left_side_shown(trial)
        && is_right_side_shown(trial)
        && are_columns_shown(trial)
        && is_start_shown(trial, line, search)
        && !reads_first_label(trial, line)
        && !reads_second_label(trial, lines)
}

fn has_left_label(trial: &Trial) -> bool {
    trial.layout.label.is_some_and(|index| index < trial.layout.frame.left.pattern.numbers())
}

/// A first row may lack the frame, if it is an integer part or else right. Later rows must then show it.
fn is_left_side_shown(trial: &Trial) -> bool {
    let (left, first) = (&trial.layout.frame.left.pattern, trial.first_row);
    let is_opening = first.is_right || (first.has_point && first.width <= 2);
    let is_lone_label = trial.rows == 2
        && trial.rows_with_left == 1
        && has_left_label(trial)
        && left.numbers() <= if left.is_bare() { 1 } else { 2 };
    // Plain rows below show that what stands before the first is a prefix.
    let is_prefix =
        trial.rows_with_left == 1 && (trial.rows > 2 || (trial.rows == 2 && !has_left_label(trial)));
    let is_shown =
        if first.has_left { !is_prefix } else { is_opening && (trial.rows_with_left >= 2 || is_lone_label) };
    left.is_empty() || is_shown
}

/// A side that is taken from one row would explain any damage in it. So one row shows no side, and two
/// show only one that cannot be their last groups. A lone label is left to the sorter's stricter test.
fn is_right_side_shown(trial: &Trial) -> bool {
    let right = &trial.layout.frame.right.pattern;
    let is_only_labels = trial.right_labels == right.numbers() && trial.right_labels > 0;
    match trial.rows_with_right {
        _ if right.is_empty() => true,
        0 => false,
        1 => {
            trial.layout.order == Order::Excerpts && trial.rows == 1 && is_only_labels && right.numbers() == 1
        }
        2 => is_only_labels || !right.opens_with_number(),
        _ => true,
    }
}

/// Columns of small numbers offer so many ways to pick a few digits that one of them may spell π. So a
/// bare column that is no label is left out only where enough digits follow the first row.
fn are_columns_shown(trial: &Trial) -> bool {
    let Frame { left, right, .. } = &trial.layout.frame;
    let has_left_column = left.pattern.is_bare()
        && left.pattern.numbers() > trial.labels.saturating_sub(trial.right_labels).max(1);
    let has_right_column = right.pattern.opens_with_number() && right.pattern.numbers() > trial.right_labels;
    let is_shown = trial.rows >= ROWS_IN_STEP && trial.digits >= trial.first_row.width + DIGITS_IN_STEP;
    !(has_left_column || has_right_column)
        || is_shown
        || trial.rows == 1
        || trial.layout.order == Order::Excerpts
}

/// Whether the first row has the frame of the others, and the reading takes its label for a digit.
fn reads_first_label(trial: &Trial, line: &Line) -> bool {
    let layout = &trial.layout;
    let field_start = layout.frame.left.field_start(line, layout.script.alphabet, &mut Vec::new());
    let is_short = layout.script.alphabet.numeral_length(&line.text[trial.entry..]) < SHORT_FIGURES;
    field_start.is_some_and(|(start, _)| start > trial.entry && is_short) && trial.numeral.integer_digits == 0
}

/// Whether the reading leaves out a row's number on the first line, and takes the next one on the second for digits.
fn reads_second_label(trial: &Trial, lines: &[Line]) -> bool {
    let number = |text: &[u8]| str::from_utf8(text.trim_ascii()).ok()?.parse::<u32>().ok().map(u64::from);
    let opening = |line: &Line| number(line.text.trim_ascii_start().split(|&byte| byte == b' ').next()?);
    let (first, second) = (number(&lines[0].text[..trial.entry]), lines.get(1).and_then(opening));
    trial.layout.frame.left.pattern.is_empty()
        && trial.rows > 1
        && first.is_some_and(|first| second == Some(first + 1))
}

/// What stands before the first digit, where that is no frame.
#[derive(Clone, Copy)]
enum Lead {
    Nothing,
    /// It ends in `:`, `=`, `?` or `>`.
    Name,
    Words,
    Numbers,
}

fn lead(trial: &Trial, line: &Line) -> Lead {
    let before = &line.text[..trial.entry];
    let is_frame_shown = trial.rows_with_left >= ROWS_IN_STEP || (has_left_label(trial) && trial.labels > 0);
    match before.trim_ascii_end() {
        _ if trial.first_row.has_left && is_frame_shown => Lead::Nothing,
        _ if !has_alphanumeric(before.strip_suffix(b"0x").unwrap_or(before)) => Lead::Nothing,
        [.., b':' | b'=' | b'?' | b'>'] => Lead::Name,
        _ if before.iter().any(u8::is_ascii_lowercase) => Lead::Words,
        _ => Lead::Numbers,
    }
}

/// Whether the first numeral belongs to the text around it, and not to the rows below.
fn is_other_number(trial: &Trial, line: &Line, lead: Lead, search: Search) -> bool {
    let (first, text) = (trial.first_row, &line.text[trial.entry..]);
    let may_be_measure = !first.has_point || (trial.rows > 1 && !first.is_right);
    let is_in_sentence = first.width <= INTEGER_SLACK && first.has_text_after;
    // A heading ends in a number more often than a program prints a wrong 3 with no point.
    let ends_heading = first.width <= INTEGER_SLACK && trial.rows > 1 && !first.has_point && !first.is_right;
    let is_short = trial.layout.script.alphabet.numeral_length(text) < SHORT_FIGURES;
    let may_be_later_group =
        !first.has_point && !is_marked_off(trial) && (search == Search::ByLength || is_short);
    (may_be_measure && prose::is_measure(text))
        || match lead {
            Lead::Nothing => false,
            Lead::Name => ends_heading,
            Lead::Words => ends_heading || is_in_sentence,
            Lead::Numbers => is_in_sentence || may_be_later_group,
        }
}

fn is_start_shown(trial: &Trial, line: &Line, search: Search) -> bool {
    let (digits, has_point, lead) = (&trial.first_digits, trial.first_row.has_point, lead(trial, line));
    let is_answer = matches!(lead, Lead::Name) && !trial.first_row.has_text_after;
    match (search, lead) {
        _ if is_other_number(trial, line, lead, search) => false,
        (Search::ByOpening, Lead::Nothing) => {
            let is_integer_part_alone = has_point && trial.agreement > 0 && trial.digits == 1;
            trial.agreement >= FEWEST_BITS || is_integer_part_alone
        }
        (Search::ByOpening, _) => {
            let opens_right = has_point || may_open_pi(&digits[..digits.len().min(2)]);
            let opens_plainly = digits.starts_with(b"314") || digits.starts_with(b"11001");
            (is_answer && digits[0] == b'3')
                || ((has_point || is_answer) && opens_plainly)
                || (opens_right && trial.agreement >= UNLIKELY_BITS)
        }
        (Search::ByLength, Lead::Nothing) => {
            !trial.first_row.has_text_after
                || trial.digits >= DIGITS_IN_PROSE
                || has_point
                || is_like_pi(digits)
        }
        (Search::ByLength, _) => {
            let width = Field::scan(line, trial.entry..line.text.len(), trial.layout.script).width();
            let is_named_slice = is_answer && trial.numeral.first_position > 1;
            width >= DIGITS_IN_PROSE || (has_point && is_like_pi(digits)) || is_named_slice
        }
    }
}

fn is_marked_off(trial: &Trial) -> bool {
    let left = &trial.layout.frame.left.pattern;
    trial.first_row.has_left && !left.is_bare()
}

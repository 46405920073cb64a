//! Choosing the field: the one that agrees best with π's opening, or else the first substantial one.
//!
//! The opening only chooses. Once a field is chosen, nothing excuses a part of it.

use std::io::BufRead;
use std::ops::Range;

use super::contest::{Contest, Entries};
use super::credibility::Search;
use super::trial::{ROWS_IN_STEP, Trial};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::digits::lines::{Line, Lines};
use crate::input::digits::opening::{CHANCE_BITS, UNLIKELY_BITS};
use crate::input::digits::text::alphabet::has_alphanumeric;
use crate::input::digits::text::skipped::prose;
use crate::input::reading::{Order, ReadOptions, Scope, Start};

/// An e-book's front matter is about 20 KiB.
const MAX_HEADER_BYTES: usize = 1 << 20;
/// The lines that a trial may look at: its rows, with blank lines or markup between them.
const SAMPLE_LINES: usize = 200;
/// A header has few numbers. After so many layouts, only a striking number gets a try.
const MOST_LAYOUTS: usize = 5000;
/// No group in a million digits opens as π does for so long by chance.
const CERTAIN_BITS: u64 = 40;
/// Rows that agree with π for 36 digits are a file's content, and nothing later is looked at.
const CONTENT_BITS: u64 = 120;
/// A count, a version or a value of π in a title has fewer digits.
const STRAY_DIGITS: usize = 17;
/// A block of so many digits is a file's content, and no count or quotation.
const SUBSTANTIAL_DIGITS: usize = 40;

/// Where the digits begin, and how they are read.
#[derive(Clone, Debug)]
pub struct Choice {
    /// Of the first row, among the lines read ahead.
    pub index: usize,
    /// Of the last line before it with a word or a number.
    pub neighbour: Option<usize>,
    pub trial: Trial,
    /// A checksum, or a figure that may be a run time.
    is_aside: bool,
}

impl Choice {
    fn new(index: usize, neighbour: Option<usize>, trial: Trial, line: &Line) -> Self {
        let is_figure = trial.first_row.has_point
            && trial.digits < SUBSTANTIAL_DIGITS
            && !trial.first_digits.starts_with(b"3");
        let is_hash = prose::is_checksum(&trial.first_digits) && trial.numeral.first_position == 1;
        let is_aside =
            trial.rows == 1 && (is_figure || is_hash || prose::is_measure(&line.text[trial.entry..]));
        Self { index, neighbour, trial, is_aside }
    }

    /// Whether a second row has the first one's frame.
    pub fn is_frame_repeated(&self) -> bool {
        self.trial.first_row.has_left && self.trial.rows_with_left > 1
    }

    /// The same, where the first row may have a prefix after its frame.
    pub fn opens_with_repeated_frame(&self) -> bool {
        self.trial.first_row.opens_with_left && self.trial.rows_with_left > 1
    }

    /// Whether enough rows show that the frame's numbers are no digits.
    pub fn is_frame_shown(&self) -> bool {
        self.trial.rows >= ROWS_IN_STEP
    }

    pub fn is_left_side_only_labels(&self) -> bool {
        let Trial { layout, labels, right_labels, .. } = &self.trial;
        let left = &layout.frame.left.pattern;
        !left.has_words()
            && (left.numbers() <= labels.saturating_sub(*right_labels).max(1)
                || self.trial.first_row.has_point)
    }

    fn later_rows(&self) -> Range<usize> {
        self.index + 1..self.index + self.trial.block.lines
    }

    fn is_substantial(&self) -> bool {
        self.trial.block.digits >= SUBSTANTIAL_DIGITS && !self.is_aside
    }

    /// Whether it opens like π in rows of one width. None of those is then a mere quotation, however
    /// much better the digits after it agree.
    fn owns_its_rows(&self) -> bool {
        self.trial.agreement >= UNLIKELY_BITS
            && self.trial.first_row.is_right
            && !self.trial.first_row.has_text_after
            && self.is_frame_shown()
            && self.trial.opens_with_full_row
    }

    /// A short number that is wrong, or has text after it, may be a stray one, with the rows below it in step by chance.
    fn is_content(&self, line: &Line) -> bool {
        let Trial { agreement, block, first_row, .. } = self.trial;
        let may_be_stray =
            first_row.width < STRAY_DIGITS && (!first_row.is_right || first_row.has_text_after);
        agreement >= CONTENT_BITS && !may_be_stray && (block.lines > 1 || !line.ends_line)
    }

    /// A short number that ends a sentence, or that text parts from the rows below it.
    fn is_title(&self) -> bool {
        let Trial { rows, block, agreement, first_row, .. } = self.trial;
        (rows > 1 || first_row.ends_sentence) && block.lines == 1 && agreement < CERTAIN_BITS
    }

    fn rank(&self, search: Search) -> (u64, usize) {
        match search {
            Search::ByOpening if self.is_title() => {
                (self.trial.agreement.min(CHANCE_BITS), self.trial.block.digits)
            }
            Search::ByOpening => (self.trial.agreement, self.trial.block.digits),
            // An excerpt may be one digit, and its label longer.
            Search::ByLength if self.trial.layout.order == Order::Excerpts => {
                (self.trial.rows as u64, self.trial.digits)
            }
            Search::ByLength => (u64::from(!self.is_aside), self.trial.block.digits),
        }
    }
}

/// `None` if the text holds no row of digits.
pub fn choose<R: BufRead>(
    input: &mut Lines<R>,
    scope: Scope,
    options: ReadOptions,
) -> Result<Option<Choice>> {
    let starts_at_opening = matches!(options.start, Start::Opening | Start::At(0 | 1) | Start::Continuing(1));
    let mut find = |search| best(input, Contest { search, scope, options });
    let has_opening = starts_at_opening && options.order == Order::Consecutive && scope != Scope::Matched;
    let Some(like_pi) = (if has_opening { find(Search::ByOpening)? } else { None }) else {
        return find(Search::ByLength);
    };
    if like_pi.trial.agreement >= CERTAIN_BITS {
        return Ok(Some(like_pi));
    }
    Ok(Some(find(Search::ByLength)?.filter(|longest| outweighs(longest, &like_pi)).unwrap_or(like_pi)))
}

/// Whether the longest block is read in place of digits that open like π for a short while.
fn outweighs(longest: &Choice, like_pi: &Choice) -> bool {
    let Trial { agreement, is_right, .. } = like_pi.trial;
    let is_chance = longest.is_substantial()
        && longest.later_rows().contains(&like_pi.index)
        && agreement < 2 * UNLIKELY_BITS
        && !is_right;
    let is_same = (like_pi.index, like_pi.trial.entry) == (longest.index, longest.trial.entry);
    let is_same_block = is_right
        && longest.index <= like_pi.index
        && longest.later_rows().end == like_pi.later_rows().end
        && agreement > CHANCE_BITS;
    let is_longer = !longest.is_aside && longest.trial.block.digits >= SUBSTANTIAL_DIGITS / 2;
    is_chance || (!is_same && is_longer && agreement < UNLIKELY_BITS && !is_same_block)
}

fn best<R: BufRead>(input: &mut Lines<R>, contest: Contest) -> Result<Option<Choice>> {
    let Contest { search, scope, options } = contest;
    let (mut best, mut header_bytes, mut tried) = (None::<Choice>, 0, 0);
    let mut last_written = None;
    for index in 0.. {
        if !input.reach(index)? {
            break;
        } else if header_bytes > MAX_HEADER_BYTES && best.is_none() && search == Search::ByLength {
            return Err(Error::limit("no row of digits within the header limit of 1 MiB"));
        } else if header_bytes > MAX_HEADER_BYTES {
            break;
        }
        let line = &input.ahead[index];
        let neighbour = if has_alphanumeric(&line.text) { last_written.replace(index) } else { last_written };
        // An empty line costs memory too.
        header_bytes += line.text.len().max(8);
        let may_hold_digits =
            line.text.iter().any(u8::is_ascii_digit) || options.base == Some(Base::Hexadecimal);
        let is_owned =
            best.as_ref().is_some_and(|best| best.owns_its_rows() && best.later_rows().contains(&index));
        if !line.starts_line || !may_hold_digits || is_owned {
            continue;
        }
        // A stray number above the digits takes them for its rows, so the first few are still tried.
        let is_deep_in_rows = best
            .as_ref()
            .is_some_and(|best| best.later_rows().contains(&index) && index > best.index + ROWS_IN_STEP);
        let entries = if tried > MOST_LAYOUTS || is_deep_in_rows { Entries::Striking } else { Entries::Any };
        let lines = input.sample(index, SAMPLE_LINES)?;
        let Some(trial) = contest.winner(lines, entries, &mut tried) else { continue };
        let choice = Choice::new(index, neighbour, trial, &lines[0]);
        let is_content = match search {
            Search::ByOpening => choice.is_content(&lines[0]),
            Search::ByLength => choice.is_substantial() || scope == Scope::Matched,
        };
        if is_content {
            return Ok(Some(choice));
        }
        if best.as_ref().is_none_or(|best| choice.rank(search) > best.rank(search)) {
            best = Some(choice);
        }
    }
    Ok(best)
}

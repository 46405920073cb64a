//! The best of the readings that begin on one line.

use super::candidates;
use super::credibility::{DIGITS_IN_PROSE, Search, is_credible};
use super::trial::{Depth, Trial};
use crate::arith::Base;
use crate::input::digits::lines::Line;
use crate::input::digits::opening::{CHANCE_BITS, bits, is_like_pi, may_open_pi};
use crate::input::digits::text::alphabet::{Alphabet, has_alphanumeric};
use crate::input::digits::text::fields::field::{Field, Script, float_suffix};
use crate::input::digits::text::fields::frame::{Frame, Side};
use crate::input::digits::text::fields::layout::Layout;
use crate::input::reading::{ReadOptions, Scope, Start};

/// So many readings are tried in full, of those that do best at a glance.
const FINALISTS: usize = 6;

/// Which numerals of a line are tried as the first digits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Entries {
    Any,
    /// Only those that plainly open like π, or are long where length decides.
    Striking,
}

#[derive(Clone, Copy)]
pub struct Contest {
    pub search: Search,
    pub scope: Scope,
    pub options: ReadOptions,
}

impl Contest {
    /// The best reading whose first row is the first of `lines`. Adds the layouts that it tries to `tried`.
    pub fn winner(self, lines: &[Line], entries: Entries, tried: &mut usize) -> Option<Trial> {
        let run = |layout, entry, depth| {
            let trial = Trial::run(layout, lines, entry, self.options, depth)?;
            self.admits(&trial, lines).then_some(trial)
        };
        let layouts = self.layouts(lines, entries);
        *tried += layouts.len();
        let glances = layouts.into_iter().filter_map(|(layout, entry)| run(layout, entry, Depth::Glance));
        let finalists = self.ranked(glances.collect()).into_iter().take(FINALISTS);
        let trials = finalists.filter_map(|glance| run(glance.layout, glance.entry, Depth::Full));
        self.ranked(trials.collect()).into_iter().next()
    }

    fn has_frames(self) -> bool {
        self.scope != Scope::Matched
    }

    fn admits(self, trial: &Trial, lines: &[Line]) -> bool {
        let is_alphabet_shown = trial.layout.script.alphabet == Alphabet::Decimal
            || self.options.base.is_some()
            || is_hexadecimal(&trial.first_digits);
        is_alphabet_shown && (!self.has_frames() || is_credible(trial, lines, self.search))
    }

    /// Best first. Agreement with π decides where it differs by more than chance.
    fn ranked(self, mut trials: Vec<Trial>) -> Vec<Trial> {
        let agreement = |trial: &Trial| if self.search == Search::ByOpening { trial.agreement } else { 0 };
        let most = trials.iter().map(agreement).max().unwrap_or(0);
        let agreeing = trials.iter().filter(|trial| agreement(trial) + CHANCE_BITS >= most);
        let fewest_skipped = agreeing.map(|trial| trial.skipped_lines).min().unwrap_or(0);
        trials.sort_by_key(|trial| {
            let Frame { left, right, .. } = &trial.layout.frame;
            let is_block =
                self.search == Search::ByOpening || trial.rows > 1 || !trial.first_row.has_text_after;
            // A label continues π by chance for a digit or two, so it is worth more than those.
            let is_repeated = trial.rows == 1 || trial.rows_with_left.max(trial.rows_with_right) > 1;
            let label_bits = u64::from(is_repeated) * trial.labels as u64 * (bits(trial.numeral.base, 2) + 1);
            std::cmp::Reverse(Merit {
                agrees_as_well_as_any: agreement(trial) + CHANCE_BITS >= most,
                right_bits: if trial.is_right && trial.skipped_lines == fewest_skipped {
                    agreement(trial) + label_bits
                } else {
                    0
                },
                is_block,
                is_hexadecimal: trial.layout.script.alphabet == Alphabet::Hexadecimal,
                labels: trial.labels,
                has_frame_from_the_start: left.pattern.is_empty() || trial.first_row.opens_with_left,
                is_regular: trial.is_regular,
                agreement: agreement(trial),
                digits: trial.digits,
                explained_sides: [!left.pattern.is_empty(), !right.pattern.is_empty()],
            })
        });
        trials
    }

    /// Each with the index of its first digit.
    fn layouts(self, lines: &[Line], entries: Entries) -> Vec<(Layout, usize)> {
        let (line, mut layouts) = (&lines[0], Vec::new());
        let skipped = match self.options.start {
            Start::At(offset) | Start::Continuing(offset) => offset.saturating_sub(1).min(1 << 62),
            Start::Opening => 0,
        };
        let plain = Layout { scope: self.scope, order: self.options.order, skipped, ..Layout::default() };
        for alphabet in alphabets(lines, self.options.base) {
            let mut later_sides = None;
            for (entry, script) in
                candidates::starts(line, alphabet).flat_map(|entry| scripts_at(line, entry, alphabet))
            {
                if !self.has_frames() {
                    layouts.push((Layout { script, ..plain.clone() }, entry));
                    break;
                } else if !self.is_worth_trying(line, entry, script, entries) {
                    continue;
                }
                let mut lefts = candidates::own_left_sides(line, entry);
                // A first row may lack the frame, as `3.` on a line of its own does.
                let numbers_before = line.text[..entry]
                    .split(|byte| !byte.is_ascii_digit())
                    .filter(|number| !number.is_empty());
                let may_open = self.search == Search::ByOpening && numbers_before.count() <= 2;
                if may_open || line.text.get(entry + 1) == Some(&b'.') {
                    let later = later_sides
                        .get_or_insert_with(|| candidates::later_left_sides(&lines[1..], alphabet));
                    let new: Vec<Side> = later.iter().filter(|side| !lefts.contains(side)).cloned().collect();
                    lefts.extend(new);
                }
                let frames = lefts.iter().flat_map(|left| candidates::frames(left, lines, entry, script));
                layouts.extend(frames.map(|frame| (Layout { script, frame, ..plain.clone() }, entry)));
            }
        }
        layouts
    }

    fn is_worth_trying(self, line: &Line, entry: usize, script: Script, entries: Entries) -> bool {
        let opening = first_numeral(line, entry, script);
        match (entries, self.search) {
            (Entries::Striking, _) if opening.len() >= 5 && is_like_pi(&opening) => true,
            (Entries::Striking, search) => search == Search::ByLength && opening.len() >= DIGITS_IN_PROSE / 2,
            (Entries::Any, Search::ByLength) => true,
            (Entries::Any, Search::ByOpening) => {
                let opens_line = !has_alphanumeric(&line.text[..entry]);
                let may_be_wrong_three =
                    (opening.len() == 1 && opens_line) || line.text.get(entry + 1) == Some(&b'.');
                may_be_wrong_three || may_open_pi(&opening)
            }
        }
    }
}

/// What decides among the readings of a line, in order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    agrees_as_well_as_any: bool,
    /// Of a reading without a fault that skips no more lines than any other. Another could not call the
    /// digits wrong with any confidence.
    right_bits: u64,
    /// It is more than one number in a sentence.
    is_block: bool,
    is_hexadecimal: bool,
    labels: usize,
    has_frame_from_the_start: bool,
    is_regular: bool,
    agreement: u64,
    digits: usize,
    explained_sides: [bool; 2],
}

/// `3.0` may be a cell of one digit, or a wrong value.
fn scripts_at(line: &Line, entry: usize, alphabet: Alphabet) -> impl Iterator<Item = (usize, Script)> {
    let is_float = line.text[entry].is_ascii_digit() && float_suffix(&line.text[entry + 1..]) > 0;
    let floats =
        (alphabet == Alphabet::Decimal && is_float).then_some(Script { alphabet, has_float_cells: true });
    floats.into_iter().chain([Script { alphabet, has_float_cells: false }]).map(move |script| (entry, script))
}

/// The digits of the first group, or of the two around a point.
fn first_numeral(line: &Line, entry: usize, script: Script) -> Vec<u8> {
    let mut field = Field::scan(line, entry..line.text.len().min(entry + DIGITS_IN_PROSE), script);
    field.groups.truncate(if field.before_point() > Some(0) { 2 } else { 1 });
    field.first_digits(line, DIGITS_IN_PROSE)
}

/// Letters count as digits only if that was asked, or if some near the start are spelled as digits are.
fn alphabets(lines: &[Line], base: Option<Base>) -> Vec<Alphabet> {
    const SAMPLED_LINES: usize = 25;
    const SAMPLED_BYTES: usize = 400;
    let has_letters = || {
        let lines = lines.iter().take(SAMPLED_LINES).filter(|line| !line.is_bare);
        let mut words = lines.flat_map(|line| {
            line.text[..line.text.len().min(SAMPLED_BYTES)].split(|byte| !byte.is_ascii_alphanumeric())
        });
        words.any(|word| {
            let digits = word.strip_prefix(b"0x").unwrap_or(word);
            digits.iter().any(u8::is_ascii_lowercase)
                && digits[..Alphabet::Hexadecimal.numeral_length(digits)].iter().any(u8::is_ascii_lowercase)
        })
    };
    match base {
        Some(Base::Hexadecimal) => vec![Alphabet::Hexadecimal],
        None if has_letters() => vec![Alphabet::Decimal, Alphabet::Hexadecimal],
        _ => vec![Alphabet::Decimal],
    }
}

/// One letter may be a typo, and `3.243` may be a wrong decimal, so both need more to go on.
fn is_hexadecimal(digits: &[u8]) -> bool {
    let opening = &digits[..digits.len().min(40)];
    let letters = opening.iter().filter(|byte| byte.is_ascii_lowercase()).count();
    let opens_with = |digits: &[u8]| {
        (0..=12).any(|start| opening.get(start..).is_some_and(|rest| rest.starts_with(digits)))
    };
    opens_with(b"243f") || (letters >= 4 && opening.len() - letters >= 8 && !opens_with(b"14159"))
}

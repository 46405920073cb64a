//! The cheapest way from a constant's digits to a literal's.

use crate::arith::Base;
use crate::arith::residue::digit_value;
use crate::arith::rounding::{common_prefix, is_opening_of, rounded_ending};
use crate::verify::diagnosis::slip::{self, Kind};

/// Changed digits that lie this close together are what adding one round number does.
const OFFSET_WIDTH: usize = 3;
/// After this many digits, a sum that was taken in doubles has their noise.
const EXACT_IN_A_DOUBLE: f64 = 14.0;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Account {
    pub base: Base,
    /// How many of the literal's digits it accounts for.
    pub length: usize,
    /// The right digits before the first wrong one.
    pub before: usize,
    /// The right digits after it. Two that are swapped count, and so does one that is doubled.
    pub after: usize,
    /// Those of them that follow only changed digits. Adding a small number leaves such digits too.
    pub in_place: usize,
    /// Each with its index among the literal's digits.
    pub slips: Vec<(Kind, usize)>,
    pub ending: Ending,
    /// Of the first wrong digit.
    pub is_off_by_one: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// Right, and rounding would give another last digit.
    CutOff,
    Rounded,
    /// The last digit is the next above the constant's, though that is not the nearest.
    RoundedUp,
    Astray,
}

/// In decimal digits: a slip could be at any of about ten places, and a gap has a length besides.
fn cost(kind: Kind) -> usize {
    match kind {
        Kind::Changed | Kind::Swapped | Kind::Dropped(1) | Kind::Inserted(1) => 1,
        Kind::Dropped(2..=3) | Kind::Inserted(2..=3) => 2,
        Kind::Dropped(_) | Kind::Inserted(_) => 3,
    }
}

/// One way of getting back in step.
struct Recovery {
    kind: Kind,
    /// How many digits it passes, of the literal and of the constant.
    passed: (usize, usize),
    /// Right digits within it, and from it to the next wrong one.
    within: usize,
    run: usize,
    reaches_end: bool,
}

impl Recovery {
    /// Whether more digits come right than chance gives among all that are tried. A further slip needs two more.
    fn is_credible(&self) -> bool {
        self.within + self.run + 1 >= 2 * cost(self.kind) + if self.reaches_end { 0 } else { 2 }
    }

    /// `read` are the literal's digits before `found`.
    fn best(read: &[u8], found: &[u8], right: &[u8], base: Base) -> Option<Self> {
        // What drops more digits than it has kept is a later slice of the constant, as a remainder is.
        let is_slice = |kind| matches!(kind, Kind::Dropped(count) if count > read.len().max(1));
        let recovery = |(kind, added, removed)| {
            let (rest, right) = (found.get(added..)?, right.get(removed..)?);
            let reaches_end = is_opening_of(rest, right, base);
            let within = match kind {
                Kind::Swapped => 2,
                Kind::Inserted(1) => usize::from(read.last() == found.first()),
                _ => 0,
            };
            let run = if reaches_end { rest.len() } else { common_prefix(rest, right) };
            Some(Self { kind, passed: (added, removed), within, run, reaches_end })
        };
        // The first of equals, which is the simplest.
        slip::kinds(found, right)
            .filter(|&(kind, ..)| !is_slice(kind))
            .filter_map(recovery)
            .filter(Self::is_credible)
            .min_by_key(|recovery| cost(recovery.kind) as isize - (recovery.within + recovery.run) as isize)
    }
}

impl Account {
    /// `right` is longer than `found`, which is not its opening.
    pub fn of(found: &[u8], right: &[u8], base: Base) -> Self {
        let before = common_prefix(found, right);
        let is_rounded_up = before + 1 == found.len() && found[before] == right[before] + 1;
        let is_off_by_one = found
            .get(before)
            .is_some_and(|&digit| digit_value(digit).abs_diff(digit_value(right[before])) == 1);
        let ending = if is_rounded_up { Ending::RoundedUp } else { Ending::Astray };
        let mut account = Self {
            base,
            length: found.len(),
            before,
            after: 0,
            in_place: 0,
            slips: Vec::new(),
            ending,
            is_off_by_one,
        };
        let (mut index, mut right_index, mut is_in_place) = (before, before, true);
        // Some slip or other explains any last digit.
        while index + 1 < found.len()
            && let Some(recovery) =
                Recovery::best(&found[..index], &found[index..], &right[right_index..], base)
        {
            is_in_place &= recovery.kind == Kind::Changed;
            account.slips.push((recovery.kind, index));
            account.after += recovery.within + recovery.run;
            if is_in_place {
                account.in_place = account.after;
            }
            index += recovery.passed.0 + recovery.run;
            right_index += recovery.passed.1 + recovery.run;
            if recovery.reaches_end {
                let would_round =
                    right_index < right.len() && !rounded_ending(right, right_index, base).is_empty();
                let is_cut_off = would_round && found.last() == right.get(right_index - 1);
                account.ending = if is_cut_off { Ending::CutOff } else { Ending::Rounded };
                break;
            }
        }
        account
    }

    /// Whether its slips explain every digit.
    pub fn is_whole(&self) -> bool {
        matches!(self.ending, Ending::CutOff | Ending::Rounded)
    }

    /// Whether it is the constant plus a round number, such as π/2 − 10⁻⁶.
    pub fn is_round_offset(&self) -> bool {
        let is_of_offset =
            |&(kind, index): &(Kind, usize)| kind == Kind::Changed && index < self.before + OFFSET_WIDTH;
        let is_noise = |index: usize| index > self.before && self.decimal(index) >= EXACT_IN_A_DOUBLE;
        self.is_whole()
            && self.slips.iter().all(|slip| is_of_offset(slip) || (self.in_place > 0 && is_noise(slip.1)))
    }

    pub fn shifts_digits(&self) -> bool {
        self.slips.iter().any(|(kind, _)| matches!(kind, Kind::Dropped(_) | Kind::Inserted(_)))
    }

    /// Going astray costs as much as a slip.
    pub fn cost(&self) -> f64 {
        (self.slips.iter().map(|&(kind, _)| cost(kind)).sum::<usize>() + usize::from(!self.is_whole())) as f64
    }

    /// So many of its digits, as decimal ones.
    pub fn decimal(&self, digits: usize) -> f64 {
        digits as f64 * f64::from(self.base.radix()).log10()
    }
}

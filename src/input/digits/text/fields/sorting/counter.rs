//! Whether a number in the frame is a label: one that counts the digits or the rows.

use std::ops::RangeInclusive;

/// Labels count from 0, from 1 or from the 3, and the count holds an integer part of up to two digits.
const NEAR: RangeInclusive<i64> = -2..=1;

/// The digits read before and after a row, integer part included.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    pub before: u64,
    pub after: u64,
}

impl Counts {
    fn offsets(self, label: u64) -> [i64; 2] {
        [self.after, self.before].map(|count| label as i64 - count as i64)
    }

    /// Whether `label` is the position of the row's first or last digit.
    pub fn are_given_by(self, label: u64) -> bool {
        self.offsets(label).iter().any(|offset| NEAR.contains(offset))
    }

    pub fn end_at(self, label: u64) -> bool {
        (-2..=0).contains(&self.offsets(label)[0])
    }
}

/// One number of the frame, from row to row.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counter {
    pub first: Option<u64>,
    pub last: Option<u64>,
    step: Option<u64>,
    /// What the last label added to the counts after and before its row, where that was little.
    offsets: [Option<i64>; 2],
    last_counts: Counts,
    pub rows: u64,
    /// Rows after the first on which it was not due, and on which it did not rise.
    pub misses: u64,
    pub falls: u64,
    pub was_first_due: bool,
}

impl Counter {
    /// A label keeps its pace even where damage has put the count out.
    pub fn is_due(&self, label: u64, counts: Counts) -> bool {
        let Some(last) = self.last else { return label <= 1 || counts.are_given_by(label) };
        let Some(rise @ 1..) = label.checked_sub(last) else { return false };
        let digits_between = [counts.after - self.last_counts.after, counts.before - self.last_counts.before];
        rise == self.step.unwrap_or(1) || digits_between.contains(&rise) || counts.are_given_by(label)
    }

    /// Takes the next label. If it has counted digits so far and now disagrees, gives what it should be.
    pub fn advance(&mut self, label: u64, counts: Counts) -> Option<u64> {
        let (offsets, is_due) = (counts.offsets(label), self.is_due(label, counts));
        let kept = |way: usize| self.offsets[way] == Some(offsets[way]);
        // One row cannot show whether its label counts the 3, or the rows.
        let agrees = kept(0) || kept(1) || (self.rows == 1 && self.last <= Some(1));
        let counted = (0..2).find_map(|way| label.checked_add_signed(self.offsets[way]? - offsets[way]));
        self.offsets = offsets.map(|offset| NEAR.contains(&offset).then_some(offset));
        match self.last {
            None => (self.first, self.was_first_due) = (Some(label), is_due),
            Some(last) => {
                self.misses += u64::from(!is_due);
                self.falls += u64::from(label <= last);
                // One jump does not change the pace.
                if is_due || self.step.is_none() || self.rows == 2 {
                    self.step = label.checked_sub(last);
                }
            }
        }
        (self.last, self.last_counts) = (Some(label), counts);
        self.rows += 1;
        let numbers_the_rows = self.step == Some(1) && is_due;
        counted.filter(|_| !agrees && !numbers_the_rows)
    }

    /// Whether it has behaved as a label. A second row sets the pace, and damage may break it now and then.
    pub fn is_steady(&self) -> bool {
        match self.rows {
            0 => false,
            1 => self.was_first_due && self.first != Some(3),
            2 | 3 => {
                self.misses == 0
                    || (self.rows == 3 && self.misses == 1 && self.falls == 0 && self.step.is_some())
            }
            rows => self.misses <= 1 + rows / 5,
        }
    }
}

/// Whether three or more numbers rise at one pace, as an index does.
pub fn is_counter(numbers: &[u64]) -> bool {
    let steps: Vec<_> = numbers.windows(2).map(|pair| pair[1].checked_sub(pair[0])).collect();
    let usual = steps.iter().filter(|&&step| step == steps[0] && step > Some(0)).count();
    usual >= 2 && usual + 1 >= steps.len()
}

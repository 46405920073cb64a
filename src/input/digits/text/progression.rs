//! Whether labels keep step with the digits counted.

use super::pieces::{Label, Side};

/// The counts that a label on one row may follow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// The position reached before and after the row.
    pub places: [u64; 2],
    pub integer_digits: u64,
    pub row: u64,
    pub line: u64,
}

const WAYS: usize = 4;
/// The ways before this one count digits, and the others rows and lines.
const ROW_WAY: usize = 2;

impl Counts {
    /// How far `label` is from each count.
    fn offsets(self, label: u64) -> [i128; WAYS] {
        [self.places[1], self.places[0], self.row, self.line]
            .map(|count| i128::from(label) - i128::from(count))
    }

    /// Whether `label` gives the row's first or last position, counted from 0, from 1 or from the 3.
    pub fn are_given_by(self, label: u64) -> bool {
        let (offsets, three) = (self.offsets(label), i128::from(self.integer_digits));
        (0..=three + 1).contains(&offsets[0]) || (0..=three + 1).contains(&offsets[1])
    }
}

/// The labels on one side of the rows.
#[derive(Clone, Copy, Default)]
pub struct Progression {
    /// For each way of counting that the labels have followed so far, what they add to the count.
    ways: [Option<i128>; WAYS],
    pub last: Option<u64>,
    step: Option<u64>,
}

impl Progression {
    fn follows_count(&self, label: u64, counts: Counts) -> bool {
        self.ways.into_iter().zip(counts.offsets(label)).any(|(way, offset)| way == Some(offset))
    }

    /// A label keeps its pace even where damage has put the count out.
    pub fn fits(&self, Label { value: label, side, is_marked }: Label, counts: Counts) -> bool {
        match self.last {
            None if side == Side::Right && !is_marked => {
                [0, counts.integer_digits].contains(&label.wrapping_sub(counts.places[1]))
            }
            None => counts.are_given_by(label) || (!is_marked && label == counts.row + 1),
            Some(_) if self.follows_count(label, counts) => true,
            // A first row that holds the 3 cannot show whether the labels count it.
            Some(last) if self.step.is_none() => {
                side == Side::Left && last <= 1 && counts.are_given_by(label)
            }
            Some(last) => Some(label) == self.step.map(|step| last + step),
        }
    }

    /// Takes the next label. If it disagrees with the count, gives what it should be.
    pub fn advance(&mut self, Label { value: label, side, .. }: Label, counts: Counts) -> Option<u64> {
        let offsets = counts.offsets(label);
        let mut followed = self.ways.iter().zip(offsets);
        let expected = followed.find_map(|(way, offset)| Some(i128::from(label) + (*way)? - offset));
        let reached = counts.places[1];
        let is_ahead = side == Side::Alone && self.last.is_none() && reached > 0 && label > reached + 2;
        let expected = expected.or(is_ahead.then_some(reached.into()));
        let agrees = self.follows_count(label, counts);
        for (index, (way, offset)) in self.ways.iter_mut().zip(offsets).enumerate() {
            // Positions count from near zero, and rows and lines from anywhere.
            let may_begin = index >= ROW_WAY || (-1..=3).contains(&offset);
            *way = Some(offset).filter(|_| if agrees { *way == Some(offset) } else { may_begin });
        }
        (self.step, self.last) = (self.last.and_then(|last| label.checked_sub(last)), Some(label));
        expected.filter(|_| !agrees).map(|expected| expected.max(0) as u64)
    }
}

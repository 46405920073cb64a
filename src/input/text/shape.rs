//! The shape of the rows so far, which says whether a later number could be one more of them.

use super::lines::Line;
use super::row::Row;

/// An opening row may hold this many digits of the integer part besides its share of the places.
const INTEGER_DIGITS: u64 = 2;
/// A sole row longer than this was never wrapped, so no second row is due.
const WIDEST_WRAPPED_ROW: u64 = 200;

#[derive(Clone, Copy, Default)]
pub struct Shape {
    /// The most digits in a row.
    pub longest_row: u64,
    /// The most digits in the group that opens a row.
    pub group_width: u64,
    last_row: u64,
    /// Among the rows before the last, an integer part on its own aside.
    shortest_earlier_row: Option<u64>,
}

impl Shape {
    pub fn take(&mut self, line: &Line, row: &Row) {
        let Some(group) = row.groups.first() else { return };
        if line.starts_line {
            let is_integer_part = self.longest_row <= INTEGER_DIGITS;
            if !is_integer_part {
                let shortest = self.shortest_earlier_row.get_or_insert(self.last_row);
                *shortest = self.last_row.min(*shortest);
            }
            self.last_row = 0;
            self.group_width = self.group_width.max(group.len() as u64);
        }
        self.last_row += row.digit_count();
        self.longest_row = self.longest_row.max(self.last_row);
    }

    /// Whether the last row, having ended with its line, shows that the digits ran out there.
    pub fn has_run_out(self) -> bool {
        match self.shortest_earlier_row {
            Some(shortest) => self.last_row + INTEGER_DIGITS < shortest,
            None => self.last_row > WIDEST_WRAPPED_ROW,
        }
    }
}

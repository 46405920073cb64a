//! Labels: which column holds them, and whether they keep step with the digits counted.

use std::ops::Range;

use super::bare_labels::{LEFT, RIGHT, bare_label, has_bare_labels};
use super::lines::Line;
use super::row::Row;
use crate::error::{Error, Place, Result};
use crate::input::Note;

/// The counts that a label may follow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Counts {
    /// Positions reached before and after the row.
    pub places: [u64; 2],
    /// The same with the integer part counted in.
    pub digits: [u64; 2],
    pub row: u64,
    pub line: u64,
}

/// The ways of labelling that every label so far has fitted: a count, and what is added to it.
#[derive(Clone, Default)]
struct Progression {
    ways: Vec<(usize, i128)>,
    last: Option<u64>,
    last_step: Option<u64>,
}

impl Progression {
    fn readings(counts: Counts) -> [i128; 6] {
        [counts.places[1], counts.digits[1], counts.places[0], counts.digits[0], counts.row, counts.line]
            .map(i128::from)
    }

    fn ways_of(value: u64, counts: Counts) -> Vec<(usize, i128)> {
        let offsets = Self::readings(counts).map(|count| i128::from(value) - count);
        // Positions count from 0, 1 or 2; row and line numbers from anywhere.
        offsets
            .into_iter()
            .enumerate()
            .filter(|&(way, offset)| way >= 4 || (-1..=2).contains(&offset))
            .collect()
    }

    fn agrees(&self, value: u64, counts: Counts) -> bool {
        let readings = Self::readings(counts);
        match self.last {
            None => Self::ways_of(value, counts).iter().any(|&(way, _)| way < 4),
            Some(_) => self.ways.iter().any(|&(way, offset)| readings[way] + offset == i128::from(value)),
        }
    }

    /// A label keeps its pace even where damage has put the count out.
    fn keeps_pace(&self, value: u64) -> bool {
        self.last.is_none_or(|last| Some(value) == self.last_step.map(|step| last + step))
    }

    /// Takes the next label, and gives what the count says it should be if it disagrees.
    fn advance(&mut self, value: u64, counts: Counts) -> Option<u64> {
        let readings = Self::readings(counts);
        let expected = self.ways.first().map(|&(way, offset)| (readings[way] + offset).max(0) as u64);
        self.ways.retain(|&(way, offset)| readings[way] + offset == i128::from(value));
        (self.last_step, self.last) = (self.last.and_then(|last| value.checked_sub(last)), Some(value));
        if !self.ways.is_empty() {
            return None;
        }
        self.ways = Self::ways_of(value, counts);
        expected
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Column {
    /// A label here is believed only if it agrees with the count.
    #[default]
    Unlabelled,
    Marked,
    /// The outermost group is a label, known only by its progression.
    Bare,
}

#[derive(Default)]
pub struct Labels {
    columns: [Column; 2],
    /// Left, right, the ends of ranges, and labels on a line of their own.
    progressions: [Progression; 4],
    /// How many groups a full row has, a bare label included.
    full_row_groups: usize,
    count: u64,
    disagreement: Option<Note>,
    /// A bare label in the latest row that fitted nothing, and so may have been digits.
    doubt: Option<Place>,
}

const RANGE_END: usize = 2;
const OWN_LINE: usize = 3;

impl Labels {
    /// Settles the columns from the first rows.
    pub fn from_sample(sample: &[(&Line, Row)]) -> Self {
        let column = |side: usize| {
            let marked = sample.iter().filter(|(_, row)| [row.left, row.right][side].is_some()).count();
            match marked {
                2.. if 2 * marked >= sample.len() => Column::Marked,
                _ if has_bare_labels(sample, side) => Column::Bare,
                _ => Column::Unlabelled,
            }
        };
        let full_row_groups = sample.iter().map(|(_, row)| row.groups.len()).max().unwrap_or(0);
        Self { columns: [column(LEFT), column(RIGHT)], full_row_groups, ..Self::default() }
    }

    fn has_bare(&self, side: usize) -> bool {
        self.columns[side] == Column::Bare
    }

    /// Whether one of the first rows opens with a bare label.
    pub fn has_bare_left(&self, row: &Row) -> bool {
        self.has_bare(LEFT) && row.groups.len() > 1 && !row.opens_at_point
    }

    /// The groups of one of the first rows that are digits.
    pub fn without_bare<'a>(&self, line: &Line, row: &'a Row) -> &'a [Range<usize>] {
        let without = |groups: &'a [Range<usize>], side: usize, is_labelled: bool| {
            bare_label(line, groups, side).filter(|_| is_labelled).map_or(groups, |(_, others)| others)
        };
        let groups = without(&row.groups, LEFT, self.has_bare_left(row));
        without(groups, RIGHT, self.has_bare(RIGHT) && groups.len() > 1)
    }

    /// Moves the row's bare labels out of its groups, and checks all its labels. `counts` gives the
    /// counts for a row of some groups. Gives the index of a marked label that cannot be believed.
    pub fn take(
        &mut self,
        line: &Line,
        row: &mut Row,
        counts: impl Fn(&[Range<usize>]) -> Counts,
    ) -> Option<usize> {
        if row.groups.is_empty() {
            if let Some(label) = row.left.filter(|_| row.rest.is_none()) {
                self.advance(OWN_LINE, label.value, counts(&[]));
            }
            return None;
        }
        let is_full = row.groups.len() >= self.full_row_groups;
        let left_doubt = self.take_bare_left(line, row, &counts);
        let doubt = self.take_bare_right(line, row, is_full, &counts).or(left_doubt);
        let unbelieved = self.check(row, &counts);
        if unbelieved.is_none() {
            self.doubt = doubt;
        }
        unbelieved
    }

    /// Gives the place of a label that fits nothing.
    fn take_bare_left(
        &self,
        line: &Line,
        row: &mut Row,
        counts: impl Fn(&[Range<usize>]) -> Counts,
    ) -> Option<Place> {
        // A lone group can be a label only once there are others for it to follow.
        let may_be_label =
            self.has_bare_left(row) || (self.has_bare(LEFT) && self.progressions[LEFT].last.is_some());
        if !may_be_label || !line.starts_line || row.left.is_some() {
            return None;
        }
        let (label, others) = bare_label(line, &row.groups, LEFT)?;
        let right = self.has_bare(RIGHT).then(|| bare_label(line, others, RIGHT)).flatten();
        let digits = right.map(|(_, digits)| digits).filter(|digits| !digits.is_empty()).unwrap_or(others);
        let fits = self.fits(LEFT, label.value, counts(digits));
        if !fits && others.is_empty() {
            return None;
        }
        let taken = row.groups.len() - others.len();
        row.groups.drain(..taken);
        row.left = Some(label);
        (!fits).then(|| line.place(label.index))
    }

    /// The same on the right, where a row that is not full may go without its label.
    fn take_bare_right(
        &self,
        line: &Line,
        row: &mut Row,
        is_full: bool,
        counts: impl Fn(&[Range<usize>]) -> Counts,
    ) -> Option<Place> {
        if row.groups.len() < 2 || row.right.is_some() || row.rest.is_some() || !line.ends_line {
            return None;
        }
        let (label, others) = bare_label(line, &row.groups, RIGHT)?;
        let fits = if self.has_bare(RIGHT) {
            self.fits(RIGHT, label.value, counts(others))
        } else {
            // A label on only some rows stands apart, and gives the count exactly.
            let stands_apart = others.last().is_some_and(|group| label.index - group.end >= 2);
            stands_apart && label.value >= 20 && label.value % 10 == 0 && {
                let counts = counts(others);
                [counts.places[1], counts.digits[1]].contains(&label.value)
            }
        };
        if !(fits || (self.has_bare(RIGHT) && is_full)) {
            return None;
        }
        row.groups.truncate(others.len());
        row.right = Some(label);
        (!fits).then(|| line.place(label.index))
    }

    fn check(&mut self, row: &Row, counts: impl Fn(&[Range<usize>]) -> Counts) -> Option<usize> {
        for (side, label) in [(LEFT, row.left), (RIGHT, row.right)] {
            let Some(label) = label else { continue };
            let counts = counts(&row.groups);
            let progression = &self.progressions[side];
            if self.columns[side] == Column::Unlabelled
                && !progression.agrees(label.value, counts)
                && progression.last_step.is_none()
            {
                return Some(label.index);
            }
            self.advance(side, label.value, counts);
            if let Some(end) = label.range_end {
                self.advance(RANGE_END, end, counts);
            }
        }
        None
    }

    fn fits(&self, side: usize, value: u64, counts: Counts) -> bool {
        self.progressions[side].agrees(value, counts) || self.progressions[side].keeps_pace(value)
    }

    fn advance(&mut self, progression: usize, label: u64, counts: Counts) {
        self.count += u64::from(progression != RANGE_END);
        let first_is_off = progression == OWN_LINE
            && self.progressions[OWN_LINE].last.is_none()
            && label > 2
            && label > counts.places[1] + 2
            && counts.places[1] > 0;
        let counted = self.progressions[progression]
            .advance(label, counts)
            .or(first_is_off.then_some(counts.places[1]));
        if let (Some(counted), None) = (counted, &self.disagreement) {
            self.disagreement = Some(Note::LabelDisagrees { line: counts.line, label, counted });
        }
    }

    /// After a row in the middle, digits taken for a label would put all the rest out of place.
    /// After the last row nothing would show it, so that doubt is an error.
    pub fn finish(self, notes: &mut Vec<Note>) -> Result<()> {
        if let Some(place) = self.doubt {
            return Err(Error::input(
                "this number is where a label belongs, but does not follow the other labels",
            )
            .at(place));
        }
        notes.extend((self.count > 0).then_some(Note::Labels { count: self.count }));
        notes.extend(self.disagreement);
        Ok(())
    }
}

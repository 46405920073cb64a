//! Labels: which column holds them, and whether they keep step with the digits counted.

use std::ops::Range;

use super::lines::Line;
use super::row::{Label, Row};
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

const LEFT: usize = 0;
const RIGHT: usize = 1;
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
    pub fn without_bare<'a>(&self, row: &'a Row) -> &'a [Range<usize>] {
        let groups = &row.groups[usize::from(self.has_bare_left(row))..];
        &groups[..groups.len() - usize::from(self.has_bare(RIGHT) && groups.len() > 1)]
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
        let mut doubt = None;
        // A lone group can be a label only once there are others for it to follow.
        let may_be_label =
            self.has_bare_left(row) || (self.has_bare(LEFT) && self.progressions[LEFT].last.is_some());
        if may_be_label && line.starts_line && row.left.is_none() {
            let label = bare_label(line, &row.groups[0]);
            let without_right = row.groups.len() - usize::from(self.has_bare(RIGHT) && row.groups.len() > 2);
            let fits = label
                .is_some_and(|label| self.fits(LEFT, label.value, counts(&row.groups[1..without_right])));
            if fits || (label.is_some() && row.groups.len() > 1) {
                doubt = (!fits).then(|| line.place(row.groups[0].start));
                row.left = label;
                row.groups.remove(0);
            }
        }
        if let ([before @ .., last], None, None, true) =
            (&row.groups[..], row.right, &row.rest, line.ends_line)
            && let Some(label) = bare_label(line, last).filter(|_| !before.is_empty())
        {
            let is_label = if self.has_bare(RIGHT) {
                let fits = self.fits(RIGHT, label.value, counts(before));
                doubt = doubt.or((!fits && is_full).then(|| line.place(last.start)));
                fits || is_full
            } else {
                // A label on only some rows stands apart, and gives the count exactly.
                let stands_apart = before.last().is_some_and(|group| last.start - group.end >= 2);
                stands_apart && label.value >= 20 && label.value % 10 == 0 && {
                    let counts = counts(before);
                    [counts.places[1], counts.digits[1]].contains(&label.value)
                }
            };
            if is_label {
                row.right = Some(label);
                row.groups.pop();
            }
        }
        let unbelieved = self.check(row, &counts);
        if unbelieved.is_none() {
            self.doubt = doubt;
        }
        unbelieved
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

fn bare_label(line: &Line, group: &Range<usize>) -> Option<Label> {
    let digits = line.text.get(group.clone()).filter(|digits| digits.len() <= 16)?;
    Some(Label { value: str::from_utf8(digits).ok()?.parse().ok()?, range_end: None, index: group.start })
}

/// Whether the outermost groups on one side rise steadily: by one, by the rows' lengths, or, given
/// enough rows to rule out chance, by any fixed step.
fn has_bare_labels(sample: &[(&Line, Row)], side: usize) -> bool {
    let split = |(line, row): &(&Line, Row)| {
        let group = if side == LEFT { row.groups.first() } else { row.groups.last() }?;
        let label = bare_label(line, group)
            .filter(|_| row.groups.len() > 1 && !(side == LEFT && row.opens_at_point))?;
        // The row's length, without and with a label on the other side too.
        let opposite = if side == LEFT { row.groups.last() } else { row.groups.first() }?;
        let length = row.digit_count() - group.len() as u64;
        Some((label.value, [length, length - opposite.len() as u64]))
    };
    // The opening may stand alone, and a short last row may go without a label.
    let sample =
        if sample.first().is_some_and(|first| split(first).is_none()) { &sample[1..] } else { sample };
    let mut rows: Vec<(u64, [u64; 2])> = sample.iter().map_while(split).collect();
    if rows.len() + 1 < sample.len() {
        return false;
    }
    let is_steady = |rows: &[(u64, [u64; 2])]| {
        let steps: Option<Vec<u64>> =
            rows.windows(2).map(|pair| pair[1].0.checked_sub(pair[0].0).filter(|&step| step > 0)).collect();
        let Some(steps) = steps.filter(|steps| !steps.is_empty()) else { return false };
        let fixed = (rows.len() >= 5).then(|| steps[steps.len() / 2]);
        let starts_low = rows.len() >= 4 || rows[0].0 <= rows[0].1[0] + 1;
        let follows_length =
            |step: u64, length: u64| step == length || (length >= 8 && step.abs_diff(length) <= 2);
        starts_low
            && steps.iter().zip(rows.windows(2)).all(|(&step, pair)| {
                step == 1
                    || Some(step) == fixed
                    || pair.iter().flat_map(|row| row.1).any(|length| follows_length(step, length))
            })
    };
    is_steady(&rows) || (side == RIGHT && rows.len() >= 4 && rows.pop().is_some() && is_steady(&rows))
}

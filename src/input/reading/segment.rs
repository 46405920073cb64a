//! Digits held in memory, each still able to name its line and column.

use std::ops::ControlFlow;

use super::{Opening, Sink};
use crate::error::{Error, Place, Result};
use crate::memory;

/// The most that one run adds to `Segment::runs`.
const RUN_BYTES: usize = 30;
const HOLDING: &str = "holding the digits read so far";

/// Consecutive places of an input.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Segment {
    pub first_position: u64,
    pub digits: Vec<u8>,
    /// For each run of adjacent digits, as variable-length numbers: the digits since the previous
    /// run began, the lines since then (modulo 2^64, as joined files start again), and its column.
    runs: Vec<u8>,
    /// The index and place of the last run's first digit.
    last_run: Option<(usize, Place)>,
    /// How many digits were put before those that `runs` describes.
    placeless: usize,
}

impl Segment {
    pub fn starting_at(first_position: u64) -> Self {
        Self { first_position, ..Self::default() }
    }

    /// The position after the last.
    pub fn end(&self) -> u64 {
        self.first_position + self.digits.len() as u64
    }

    pub fn push(&mut self, run: &[u8], place: Option<Place>) -> Result<()> {
        memory::reserve(&mut self.runs, RUN_BYTES, HOLDING)?;
        memory::reserve(&mut self.digits, run.len(), HOLDING)?;
        if let Some(place) = place {
            self.begin_run(self.digits.len(), place);
        }
        self.digits.extend_from_slice(run);
        Ok(())
    }

    /// Adds the segment that follows this one.
    pub fn append(&mut self, next: &Self) -> Result<()> {
        memory::reserve(&mut self.runs, next.runs.len() + RUN_BYTES, HOLDING)?;
        for (index, place) in next.runs() {
            self.begin_run(self.digits.len() + index, place);
        }
        self.push(&next.digits, None)
    }

    /// Puts digits that have no place in the input before these.
    pub fn prepend(&mut self, digits: &[u8]) {
        self.digits.splice(0..0, digits.iter().copied());
        self.first_position -= digits.len() as u64;
        self.placeless += digits.len();
    }

    /// Takes off the digits from `index` on.
    pub fn split_off(&mut self, index: usize) -> Self {
        let mut tail = Self::starting_at(self.first_position + index as u64);
        let later = self.runs().filter(|(start, _)| *start > index);
        for (start, place) in self.place(index).map(|place| (index, place)).into_iter().chain(later) {
            tail.begin_run(start - index, place);
        }
        tail.digits = self.digits.split_off(index);
        tail
    }

    /// Empties the segment and keeps its room.
    pub fn restart(&mut self, first_position: u64) {
        self.digits.clear();
        self.runs.clear();
        (self.first_position, self.last_run) = (first_position, None);
    }

    fn begin_run(&mut self, index: usize, place: Place) {
        let (last_index, last) = self.last_run.unwrap_or((0, Place { line: 0, column: 0 }));
        let since = (index - last_index) as u64;
        if place == (Place { column: last.column + since, ..last }) {
            return;
        }
        for mut number in [since, place.line.wrapping_sub(last.line), place.column] {
            while number >= 0x80 {
                self.runs.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.runs.push(number as u8);
        }
        self.last_run = Some((index, place));
    }

    fn runs(&self) -> impl Iterator<Item = (usize, Place)> {
        let value =
            |bytes: &[u8]| bytes.iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f));
        let mut numbers = self.runs.split_inclusive(|byte| *byte < 0x80).map(value);
        let (mut index, mut line) = (0, 0u64);
        std::iter::from_fn(move || {
            index += numbers.next()? as usize;
            line = numbers.next()?.wrapping_add(line);
            Some((index, Place { line, column: numbers.next()? }))
        })
    }

    /// The indices in `range`, each with its place, in one pass.
    pub fn places(&self, range: std::ops::Range<usize>) -> impl Iterator<Item = (usize, Option<Place>)> {
        let (mut runs, mut current) = (self.runs().peekable(), None);
        range.map(move |index| {
            current = std::iter::from_fn(|| runs.next_if(|(start, _)| start + self.placeless <= index))
                .last()
                .or(current);
            (
                index,
                current.map(|(start, place): (usize, Place)| Place {
                    column: place.column + (index - self.placeless - start) as u64,
                    ..place
                }),
            )
        })
    }

    /// Where `digits[index]` stands, if the input has lines.
    pub fn place(&self, index: usize) -> Option<Place> {
        self.places(index..index + 1).next()?.1
    }
}

/// The sink that keeps everything.
#[derive(Default)]
pub struct Digits {
    opening: Option<Opening>,
    pub places: Segment,
}

impl Digits {
    pub fn opening(&self) -> Result<&Opening> {
        self.opening.as_ref().ok_or_else(|| Error::input("the input holds no digits"))
    }
}

impl Sink for Digits {
    fn open(&mut self, opening: &Opening) -> Result<()> {
        (self.opening, self.places) = (Some(opening.clone()), Segment::starting_at(opening.first_position));
        Ok(())
    }

    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>> {
        self.places.push(run, place).map(ControlFlow::Continue)
    }
}

//! Further values of π among the rows: a second run, or a second column. Each is judged by itself.

use std::ops::Range;

use super::emitter::Emitter;
use crate::error::{Error, Place, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::opening::{UNLIKELY_BITS, agreement, may_open_pi};
use crate::input::digits::text::alphabet::Alphabet;
use crate::input::digits::text::fields::sorting::row::Row;
use crate::input::digits::text::numeral::Numeral;
use crate::input::reading::ReadOptions;
use crate::input::reading::doubts::FurtherValue;
use crate::input::reading::segment::Digits;

/// A column has shown by this many digits whether it is π.
const TELLING_DIGITS: usize = 24;

/// A value whose digits are kept.
pub struct Collector {
    pub emitter: Emitter,
    digits: Digits,
}

impl Collector {
    pub fn new(numeral: Numeral) -> Self {
        Self { emitter: Emitter::new(numeral), digits: Digits::default() }
    }

    pub fn add(&mut self, line: &Line, groups: &[Range<usize>]) -> Result<()> {
        self.emitter.groups(line, groups, &mut self.digits).map(drop)
    }

    pub fn finish(mut self) -> Result<FurtherValue> {
        self.emitter.open(&mut self.digits)?;
        Ok(FurtherValue { opening: self.digits.opening()?.clone(), places: self.digits.places })
    }

    fn places(&self) -> usize {
        self.digits.places.digits.len()
    }

    fn is_like_pi(&self) -> bool {
        let places = &self.digits.places.digits;
        let integer_part = self.digits.opening().ok().and_then(|opening| opening.integer_part.as_ref());
        let integer_part = integer_part.map_or("", |integer| &integer.written).as_bytes();
        agreement(self.emitter.numeral.base, integer_part, places) >= UNLIKELY_BITS
    }
}

/// One of the frame's numbers that opens like π.
struct Column {
    index: usize,
    digits: Collector,
    rows: u64,
    /// The first row on which it holds no digits.
    gap: Option<Place>,
}

#[derive(Default)]
pub struct Columns(Vec<Column>);

impl Columns {
    /// Takes a value's first row, and adds the spans that it will judge to `judged`.
    pub fn begin(
        &mut self,
        line: &Line,
        row: &Row,
        alphabet: Alphabet,
        judged: &mut Vec<Range<usize>>,
    ) -> Result<()> {
        for (number, index) in row.numbers.iter().zip(row.first_number..) {
            let point = line.text[number.clone()].iter().position(|&byte| byte == b'.');
            let groups = match point {
                Some(point) => [number.start..number.start + point, number.start + point + 1..number.end],
                None => [number.clone(), number.end..number.end],
            };
            let written = groups.clone().map(|group| &line.text[group]);
            if written.concat().iter().all(|&byte| alphabet.has(byte)) && may_open_pi(&written.concat()) {
                let mut digits =
                    Collector::new(Numeral::of(&written, point, alphabet, ReadOptions::default()));
                digits.add(line, &groups)?;
                judged.push(number.clone());
                self.0.push(Column { index, digits, rows: 1, gap: None });
            }
        }
        Ok(())
    }

    /// Takes a later row.
    pub fn add(
        &mut self,
        line: &Line,
        row: &Row,
        alphabet: Alphabet,
        judged: &mut Vec<Range<usize>>,
    ) -> Result<()> {
        let cell = |column: &Column| row.numbers.get(column.index.checked_sub(row.first_number)?);
        // A point in the second row too makes a list of approximations, and no one value.
        let is_list = |column: &Column| {
            column.rows == 1 && cell(column).is_some_and(|cell| line.text[cell.clone()].contains(&b'.'))
        };
        self.0.retain(|column| {
            !is_list(column) && (column.digits.places() < TELLING_DIGITS || column.digits.is_like_pi())
        });
        for column in &mut self.0 {
            column.rows += 1;
            match cell(column)
                .filter(|cell| line.text[(*cell).clone()].iter().all(|&byte| alphabet.has(byte)))
            {
                Some(cell) => {
                    column.digits.add(line, std::slice::from_ref(cell))?;
                    judged.push(cell.clone());
                }
                None => column.gap = column.gap.or(Some(line.place(0))),
            }
        }
        Ok(())
    }

    pub fn finish(self) -> impl Iterator<Item = Result<FurtherValue>> {
        self.0.into_iter().filter(|column| column.digits.is_like_pi()).map(|column| match column.gap {
            Some(place) => {
                Err(Error::input("a second column opens like π, and may be damaged in this row").at(place))
            }
            None => column.digits.finish(),
        })
    }
}

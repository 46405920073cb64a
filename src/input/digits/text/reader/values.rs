//! Further values of π among the rows: a second run, or a second column. Each is judged by itself.

use std::ops::Range;

use super::emitter::Emitter;
use crate::error::Result;
use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::Alphabet;
use crate::input::digits::text::fields::sorting::row::Row;
use crate::input::digits::text::numeral::Numeral;
use crate::input::digits::text::opening::{UNLIKELY_BITS, agreement, may_open_pi};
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

    fn is_like_pi(&self) -> bool {
        let places = &self.digits.places.digits;
        let integer_part = self.digits.opening().ok().and_then(|opening| opening.integer_part.as_ref());
        let integer_part = integer_part.map_or("", |integer| &integer.written).as_bytes();
        agreement(self.emitter.numeral.base, integer_part, places) >= UNLIKELY_BITS
    }
}

/// The frame's numbers that open like π, each with its index.
#[derive(Default)]
pub struct Columns(Vec<(usize, Collector)>);

impl Columns {
    /// Takes a row, and adds the spans that it will judge to `judged`.
    pub fn add(
        &mut self,
        line: &Line,
        row: &Row,
        is_first: bool,
        alphabet: Alphabet,
        judged: &mut Vec<Range<usize>>,
    ) -> Result<()> {
        if !is_first && self.0.is_empty() {
            return Ok(());
        }
        for (number, index) in row.numbers.iter().zip(row.first_number..) {
            let text = &line.text[number.clone()];
            let point = text.iter().position(|&byte| byte == b'.');
            let groups = match point {
                Some(point) => [number.start..number.start + point, number.start + point + 1..number.end],
                None => [number.clone(), number.end..number.end],
            };
            let written = groups.clone().map(|group| &line.text[group]);
            let is_digits = written.iter().copied().flatten().all(|&byte| alphabet.has(byte));
            if is_first && is_digits && may_open_pi(&written.concat()) {
                self.0.push((
                    index,
                    Collector::new(Numeral::of(&written, point, alphabet, ReadOptions::default())),
                ));
            }
            // A column with a point on every row lists approximations, and spells no one value.
            self.0.retain(|(own, _)| *own != index || is_first || point.is_none());
            if let Some((_, column)) = self.0.iter_mut().find(|(own, _)| *own == index && is_digits) {
                column.add(line, &groups)?;
                judged.push(number.clone());
            }
        }
        self.0
            .retain(|(_, column)| column.digits.places.digits.len() < TELLING_DIGITS || column.is_like_pi());
        Ok(())
    }

    pub fn finish(self) -> impl Iterator<Item = Result<FurtherValue>> {
        self.0.into_iter().map(|(_, column)| column).filter(Collector::is_like_pi).map(Collector::finish)
    }
}

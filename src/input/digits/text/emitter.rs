//! Hands groups of digits to a sink, with the integer part set aside.

use std::ops::ControlFlow;

use super::opening::{Numeral, Spelling};
use super::pieces::{Piece, digit_count, groups};
use super::progression::Counts;
use crate::error::{Error, Place, Result};
use crate::input::digits::lines::Line;
use crate::input::reading::{IntegerPart, Opening, Sink};

pub struct Emitter<'a> {
    pub sink: &'a mut dyn Sink,
    numeral: Numeral,
    /// The integer part so far, until the sink is opened with it.
    held: Option<IntegerPart>,
    /// Integer part included.
    digits: u64,
    rows: u64,
}

impl<'a> Emitter<'a> {
    pub fn new(sink: &'a mut dyn Sink, numeral: Numeral) -> Self {
        let held = Some(IntegerPart { written: String::new(), place: None });
        Self { sink, numeral, held, digits: 0, rows: 0 }
    }

    /// The counts if `pieces` were the next row.
    pub fn counts(&self, line: &Line, pieces: &[Piece]) -> Counts {
        let added = match self.numeral.spelling {
            Spelling::Characters => digit_count(pieces),
            Spelling::Values => groups(pieces).count() as u64,
        };
        let (integer_digits, skipped) = (self.numeral.integer_digits as u64, self.numeral.first_position - 1);
        let places = [0, added].map(|added| (skipped + self.digits + added).saturating_sub(integer_digits));
        Counts { places, integer_digits, row: self.rows, line: line.number }
    }

    pub fn row(&mut self, line: &Line, pieces: &[Piece]) -> Result<ControlFlow<()>> {
        self.rows += u64::from(line.starts_line && groups(pieces).next().is_some());
        for mut group in groups(pieces) {
            while !group.is_empty() {
                let (text, place) = (&line.text[group.clone()], line.place(group.start));
                let (run, length) = match (self.numeral.spelling, text) {
                    (Spelling::Characters, _) | (_, [b'0'..=b'9']) => (text, line.adjacent(&group)),
                    (_, [b'1', units @ b'0'..=b'5']) => (&[b'a' + (units - b'0')][..], 2),
                    _ => Err(Error::input("expected a hexadecimal digit written as 0 to 15").at(place))?,
                };
                if self.run(&run[..length.min(run.len())], place)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                group.start += length;
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn run(&mut self, mut run: &[u8], mut place: Place) -> Result<ControlFlow<()>> {
        self.digits += run.len() as u64;
        if let Some(held) = &mut self.held {
            let integer;
            (integer, run) = run.split_at(run.len().min(self.numeral.integer_digits - held.written.len()));
            held.written.extend(integer.iter().copied().map(char::from));
            held.place.get_or_insert(place);
            place.column += integer.len() as u64;
            if run.is_empty() {
                return Ok(ControlFlow::Continue(()));
            }
            self.open()?;
        }
        self.sink.digits(run, Some(place))
    }

    /// Opens the sink, unless the first place has done so.
    pub fn open(&mut self) -> Result<()> {
        let Some(held) = self.held.take() else { return Ok(()) };
        let integer_part = Some(held).filter(|held| !held.written.is_empty());
        let Numeral { base, first_position, .. } = self.numeral;
        self.sink.open(&Opening { base, integer_part, first_position, always_truncated: false })
    }
}

//! Hands groups of digits to a sink, with the integer part set aside.

use std::ops::ControlFlow;

use super::opening::{Numeral, Spelling};
use super::pieces::{Piece, Role, digit_count, groups};
use super::progression::Counts;
use crate::error::{Error, Place, Result};
use crate::input::lines::Line;
use crate::input::reading::{IntegerPart, Opening, Sink};

pub struct Emitter<'a> {
    sink: &'a mut dyn Sink,
    numeral: Numeral,
    integer_part: String,
    integer_place: Option<Place>,
    opened: bool,
    /// Integer part included.
    digits: u64,
    rows: u64,
}

impl<'a> Emitter<'a> {
    pub fn new(sink: &'a mut dyn Sink, numeral: Numeral) -> Self {
        Self {
            sink,
            numeral,
            integer_part: String::new(),
            integer_place: None,
            opened: false,
            digits: 0,
            rows: 0,
        }
    }

    /// Enters the line in the sink's ledger, if it keeps one.
    pub fn explain(&mut self, line: &Line, pieces: &[Piece]) {
        if let Some(ledger) = self.sink.ledger() {
            let runs = pieces.chunk_by(|a, b| a.role == Role::Digits && b.role == Role::Digits);
            let described =
                runs.map(|run| (run[0].role.name(), run[0].span.start..run[run.len() - 1].span.end));
            ledger.enter(line.number, digit_count(pieces), described, |span| line.original(span));
        }
    }

    /// The counts if `pieces` were the next row.
    pub fn counts(&self, line: &Line, pieces: &[Piece]) -> Counts {
        let added = match self.numeral.spelling {
            Spelling::Characters => digit_count(pieces),
            Spelling::Values => groups(pieces).count() as u64,
        };
        let digits =
            [self.digits, self.digits + added].map(|digits| digits + self.numeral.first_position - 1);
        let places = digits.map(|digits| digits.saturating_sub(self.numeral.integer_digits as u64));
        Counts {
            places,
            integer_digits: self.numeral.integer_digits as u64,
            row: self.rows,
            line: line.number,
        }
    }

    pub fn row(&mut self, line: &Line, pieces: &[Piece]) -> Result<ControlFlow<()>> {
        self.rows += u64::from(line.starts_line && groups(pieces).next().is_some());
        for group in groups(pieces) {
            let mut start = group.start;
            while start < group.end {
                let (flow, length) = match (self.numeral.spelling, &line.text[group.clone()]) {
                    (Spelling::Characters, _) | (_, [b'0'..=b'9']) => {
                        let length = line.adjacent(start, group.end);
                        (self.run(&line.text[start..start + length], line.place(start))?, length)
                    }
                    (_, [b'1', units @ b'0'..=b'5']) => {
                        (self.run(&[b'a' + (units - b'0')], line.place(start))?, 2)
                    }
                    _ => {
                        return Err(Error::input("expected a hexadecimal digit written as 0 to 15")
                            .at(line.place(start)));
                    }
                };
                if flow.is_break() {
                    return Ok(flow);
                }
                start += length;
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn run(&mut self, mut run: &[u8], mut place: Place) -> Result<ControlFlow<()>> {
        self.digits += run.len() as u64;
        if !self.opened {
            let integer;
            (integer, run) =
                run.split_at(run.len().min(self.numeral.integer_digits - self.integer_part.len()));
            self.integer_part.extend(integer.iter().copied().map(char::from));
            self.integer_place.get_or_insert(place);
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
        if std::mem::replace(&mut self.opened, true) {
            return Ok(());
        }
        let written = Some(self.integer_part.clone()).filter(|digits| !digits.is_empty());
        let integer_part = written.map(|written| IntegerPart { written, place: self.integer_place });
        let Numeral { base, first_position, .. } = self.numeral;
        self.sink.open(&Opening { base, integer_part, first_position, always_truncated: false })
    }
}

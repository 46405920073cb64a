//! Hands groups of digits to a sink, with the integer part set aside.

use std::ops::{ControlFlow, Range};

use crate::error::{Error, Place, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::text::numeral::{Numeral, Spelling, value_digit};
use crate::input::reading::{IntegerPart, Opening, Sink};

pub struct Emitter {
    pub numeral: Numeral,
    /// The integer part so far, until the sink is opened with it.
    held: Option<IntegerPart>,
    places: u64,
}

impl Emitter {
    pub fn new(numeral: Numeral) -> Self {
        Self { numeral, held: Some(IntegerPart { written: String::new(), place: None }), places: 0 }
    }

    /// The position of the last digit so far.
    pub fn position(&self) -> u64 {
        self.numeral.first_position - 1 + self.places
    }

    pub fn groups(
        &mut self,
        line: &Line,
        groups: &[Range<usize>],
        sink: &mut dyn Sink,
    ) -> Result<ControlFlow<()>> {
        for mut group in groups.iter().cloned() {
            while !group.is_empty() {
                let (text, place) = (&line.text[group.clone()], line.place(group.start));
                let (run, length) = match self.numeral.spelling {
                    Spelling::Characters => {
                        let length = line.adjacent(&group);
                        (&text[..length], length)
                    }
                    Spelling::Values => {
                        let invalid =
                            || Error::input("expected a hexadecimal digit written as 0 to 15").at(place);
                        (&[value_digit(text).ok_or_else(invalid)?][..], text.len())
                    }
                };
                if self.run(run, place, sink)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                group.start += length;
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn run(&mut self, mut run: &[u8], mut place: Place, sink: &mut dyn Sink) -> Result<ControlFlow<()>> {
        if let Some(held) = &mut self.held {
            let integer;
            (integer, run) = run.split_at(run.len().min(self.numeral.integer_digits - held.written.len()));
            held.written.extend(integer.iter().copied().map(char::from));
            held.place.get_or_insert(place);
            place.column += integer.len() as u64;
            if run.is_empty() {
                return Ok(ControlFlow::Continue(()));
            }
            self.open(sink)?;
        }
        self.places += run.len() as u64;
        sink.digits(run, Some(place))
    }

    /// Opens the sink, unless the first place has done so.
    pub fn open(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let Some(held) = self.held.take() else { return Ok(()) };
        let integer_part = Some(held).filter(|held| !held.written.is_empty());
        let Numeral { base, first_position, .. } = self.numeral;
        sink.open(&Opening { base, integer_part, first_position, always_truncated: false })
    }
}

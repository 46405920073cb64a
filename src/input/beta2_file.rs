//! Someone else's β2 as `N/D`, streamed, with or without line breaks and backslash continuations.

use std::io::Read;

use super::read_error;
use crate::error::{Error, Place, Result};

pub struct FractionFile {
    pub negative: bool,
    pub sha256: String,
}

/// Gives each run of digits to `digits`, with 0 for the numerator or 1 for the denominator.
/// Leading zeros are dropped, and a lone integer is over 1.
pub fn read(
    input: impl Read,
    mut digits: impl FnMut(usize, &[u8], Place) -> Result<()>,
) -> Result<FractionFile> {
    let (negative, sha256) = super::with_text(input, |text| {
        let mut parser = Parser::START;
        loop {
            let chunk = text.fill_buf().map_err(read_error)?;
            let run = chunk.iter().take_while(|byte| byte.is_ascii_digit()).count();
            match chunk.first() {
                None => return parser.finish(&mut digits),
                Some(&byte) if run == 0 => parser.other(byte)?,
                Some(_) => parser.digits(&chunk[..run], &mut digits)?,
            }
            text.consume(run.max(1));
        }
    })?;
    Ok(FractionFile { negative, sha256 })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Seen {
    Nothing,
    Sign,
    Zeros,
    Digits,
}

struct Parser {
    place: Place,
    part: usize,
    seen: Seen,
    negative: bool,
    previous: u8,
}

impl Parser {
    const START: Self = Self {
        place: Place { line: 1, column: 1 },
        part: 0,
        seen: Seen::Nothing,
        negative: false,
        previous: 0,
    };

    fn digits(&mut self, run: &[u8], take: &mut impl FnMut(usize, &[u8], Place) -> Result<()>) -> Result<()> {
        let zeros = if self.seen == Seen::Digits {
            0
        } else {
            run.iter().take_while(|&&digit| digit == b'0').count()
        };
        self.seen = if zeros < run.len() { Seen::Digits } else { Seen::Zeros };
        take(self.part, &run[zeros..], Place { column: self.place.column + zeros as u64, ..self.place })?;
        self.place.column += run.len() as u64;
        self.previous = b'0';
        Ok(())
    }

    fn other(&mut self, byte: u8) -> Result<()> {
        let place = self.place;
        self.place.column += 1;
        match byte {
            b'\n' if self.previous == b'\r' => self.place = place,
            b'\n' | b'\r' => self.place = Place { line: place.line + 1, column: 1 },
            // Mathematica prints a negative fraction as -(N/D).
            b' ' | b'\t' | b'\\' | b'(' | b')' | 0x1a => {}
            b'-' | b'+' if self.seen == Seen::Nothing => {
                (self.seen, self.negative) = (Seen::Sign, self.negative ^ (byte == b'-'))
            }
            b'/' if self.part == 0 => {
                self.end_part().map_err(|error| error.at(place))?;
                (self.part, self.seen) = (1, Seen::Nothing);
            }
            _ => {
                return Err(
                    Error::input(format!("unexpected '{}' in a fraction N/D", byte.escape_ascii())).at(place)
                );
            }
        }
        self.previous = byte;
        Ok(())
    }

    fn end_part(&self) -> Result<()> {
        let part = ["numerator", "denominator"][self.part];
        match self.seen {
            Seen::Digits => Ok(()),
            Seen::Zeros => Err(Error::input(format!("the {part} is zero"))),
            _ => Err(Error::input(format!("the {part} has no digits"))),
        }
    }

    fn finish(&self, take: &mut impl FnMut(usize, &[u8], Place) -> Result<()>) -> Result<bool> {
        self.end_part()?;
        if self.part == 0 {
            take(1, b"1", self.place)?;
        }
        Ok(self.negative)
    }
}

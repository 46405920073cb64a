//! Hands groups of digits to a sink, with the integer part set aside.

use std::ops::{ControlFlow, Range};

use super::labels::Counts;
use super::lines::Line;
use super::opening::{Layout, Spelling};
use super::row::digit_count;
use crate::error::{Error, Place, Result};
use crate::input::{Opening, Sink};

pub struct Emitter<'a> {
    sink: &'a mut dyn Sink,
    layout: Layout,
    integer_part: String,
    integer_place: Option<Place>,
    opened: bool,
    /// Integer part included.
    digits: u64,
    rows: u64,
}

impl<'a> Emitter<'a> {
    pub fn new(sink: &'a mut dyn Sink, layout: Layout) -> Self {
        Self {
            sink,
            layout,
            integer_part: String::new(),
            integer_place: None,
            opened: false,
            digits: 0,
            rows: 0,
        }
    }

    /// The counts if `groups` were the next row.
    pub fn counts(&self, line: &Line, groups: &[Range<usize>]) -> Counts {
        let added = match self.layout.spelling {
            Spelling::Characters => digit_count(groups),
            Spelling::Values => groups.len() as u64,
        };
        let digits = [self.digits, self.digits + added].map(|digits| digits + self.layout.first_position - 1);
        let places = digits.map(|digits| digits.saturating_sub(self.layout.integer_digits as u64));
        Counts { places, digits, row: self.rows, line: line.number }
    }

    pub fn row(&mut self, line: &Line, groups: &[Range<usize>]) -> Result<ControlFlow<()>> {
        self.rows += u64::from(line.starts_line && !groups.is_empty());
        for group in groups {
            let mut start = group.start;
            while start < group.end {
                let (flow, length) = match (self.layout.spelling, &line.text[group.clone()]) {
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
                run.split_at(run.len().min(self.layout.integer_digits - self.integer_part.len()));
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
        let significant = Some(self.integer_part.trim_start_matches('0')).filter(|digits| !digits.is_empty());
        let integer_part = (!self.integer_part.is_empty())
            .then(|| (significant.unwrap_or("0").to_owned(), self.integer_place));
        let Layout { base, first_position, .. } = self.layout;
        self.sink.open(&Opening { base, integer_part, first_position, always_truncated: false })
    }
}

//! Digits in text. `fields` chooses which field of the rows is read and sorts each line, `skipped`
//! vouches for the lines that are no rows, and the census gives a second opinion.

mod alphabet;
mod fields;
mod numeral;
mod reader;
mod skipped;

use std::io::BufRead;
use std::ops::ControlFlow;

use self::fields::choosing::choice;
pub use self::fields::sorting::counter::is_counter;
use self::fields::sorting::row::Row;
pub use self::numeral::agreement_of_text;
use self::reader::Reader;
pub use self::skipped::claims::claims;
pub use self::skipped::prose::is_checksum;
use super::census::Observer;
use super::lines::{Line, Lines};
use crate::error::{Error, Result};
use crate::input::reading::{Order, ReadOptions, Reading, Scope, Sink};

pub fn read(
    input: impl BufRead,
    scope: Scope,
    options: ReadOptions,
    sink: &mut dyn Sink,
    census: &mut dyn Observer,
    reading: &mut Reading,
) -> Result<ControlFlow<()>> {
    let mut lines = Lines::new(input);
    let Some(choice) = choice::choose(&mut lines, scope, options)? else {
        return Err(Error::input(match options.order {
            Order::Consecutive => "the input holds no row of digits",
            Order::Excerpts => "the input holds no row of digits with a label, which --excerpts needs",
        }));
    };
    let mut reader = Reader::new(&choice, options, sink)?;
    let (mut line, mut row, mut flow) = (Line::default(), Row::default(), ControlFlow::Continue(()));
    while flow.is_continue() && lines.next_into(&mut line)? {
        flow = reader.line(&line, &mut row)?;
        if flow.is_continue() {
            census.line(&line, reader.judged(&row))?;
        }
    }
    reader.finish(flow, reading)?;
    if flow.is_continue() {
        census.finish()?;
    }
    Ok(flow)
}

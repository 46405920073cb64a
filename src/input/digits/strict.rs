//! The strict format: `3.`, digits and an optional final newline.

use std::io::BufRead;
use std::ops::ControlFlow;

use crate::arith::Base;
use crate::error::{Error, Place, Result};
use crate::input::bytes::files::read_error;
use crate::input::reading::{IntegerPart, Opening, ReadOptions, Sink};

pub fn read(mut input: impl BufRead, options: ReadOptions, sink: &mut dyn Sink) -> Result<ControlFlow<()>> {
    let window = input.fill_buf().map_err(read_error)?;
    let base = match (options.base, window) {
        (_, []) => return Err(Error::input("the input is empty")),
        (Some(base), _) => base,
        (_, [b'3', b'.', b'2', b'4', b'3', b'f' | b'F', ..]) => Base::Hexadecimal,
        (_, [b'1', b'1', b'.', ..]) => Base::Binary,
        _ => Base::Decimal,
    };
    let integer_part = if base == Base::Binary { "11" } else { "3" };
    let refusal = |line, column| {
        Error::input(format!(
            "--strict takes only \"{integer_part}.\", {base} digits and an optional final newline"
        ))
        .at(Place { line, column })
    };
    let lead = format!("{integer_part}.");
    let matching = lead.bytes().zip(window).take_while(|(wanted, found)| wanted == *found).count();
    if matching < lead.len() {
        return Err(refusal(1, matching as u64 + 1));
    }
    input.consume(matching);
    let integer_part =
        Some(IntegerPart { written: integer_part.to_owned(), place: Some(Place { line: 1, column: 1 }) });
    sink.open(&Opening { base, integer_part, first_position: 1, always_truncated: false })?;

    let mut column = matching as u64 + 1;
    loop {
        let chunk = input.fill_buf().map_err(read_error)?;
        let length = chunk.iter().take_while(|&&byte| char::from(byte).is_digit(base.radix())).count();
        if length == 0 {
            break;
        }
        if sink.digits(&chunk[..length].to_ascii_lowercase(), Some(Place { line: 1, column }))?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
        input.consume(length);
        column += length as u64;
    }
    match input.bytes().take(2).collect::<Result<Vec<u8>, _>>().map_err(read_error)?[..] {
        [] | [b'\n'] => Ok(ControlFlow::Continue(())),
        [b'\n', _] => Err(refusal(2, 1)),
        _ => Err(refusal(1, column)),
    }
}

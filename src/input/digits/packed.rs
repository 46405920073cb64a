//! Digits that are not text: a byte each, two to a byte, or the bytes of the fraction itself.

use std::io::BufRead;
use std::ops::ControlFlow;

use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::bytes::encoding::{is_binary, is_wide_text};
use crate::input::bytes::files::read_error;
use crate::input::reading::note::Note;
use crate::input::reading::{IntegerPart, Opening, ReadOptions, Reading, Sink, Start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Packing {
    base: Base,
    /// Digits in a byte.
    per_byte: usize,
    /// Digits before the first place.
    integer_digits: usize,
}

impl Packing {
    /// A whole file is known by its opening, and a slice by the range of its bytes.
    pub fn of(window: &[u8], options: ReadOptions) -> Option<Self> {
        let all = |wanted: fn(u8) -> bool| window.iter().all(|&byte| wanted(byte));
        let is_slice = options.start != Start::Opening && is_binary(window) && !is_wide_text(window);
        let (base, per_byte, integer_digits) = match window {
            [3, 1, 4, ..] => (Base::Decimal, 1, 1),
            [1, 4, 1, ..] => (Base::Decimal, 1, 0),
            [3, 2, 4, 3, ..] => (Base::Hexadecimal, 1, 1),
            [2, 4, 3, 15, ..] => (Base::Hexadecimal, 1, 0),
            [0x31, 0x41, 0x59, 0x26, ..] => (Base::Decimal, 2, 1),
            [0x03, 0x14, 0x15, ..] => (Base::Decimal, 2, 2),
            [0x14, 0x15, ..] => (Base::Decimal, 2, 0),
            [0x32, 0x43, 0xf6, ..] => (Base::Hexadecimal, 2, 1),
            [0x03, 0x24, 0x3f, ..] => (Base::Hexadecimal, 2, 2),
            [0x24, 0x3f, 0x6a, 0x88, ..] => (Base::Hexadecimal, 2, 0),
            _ if is_slice && all(|byte| byte < 10) => (Base::Decimal, 1, 0),
            _ if is_slice && all(|byte| byte < 16) => (Base::Hexadecimal, 1, 0),
            _ if is_slice && options.base.is_some_and(|base| base != Base::Decimal) => {
                (Base::Hexadecimal, 2, 0)
            }
            _ if is_slice && all(|byte| byte >> 4 < 10 && byte & 15 < 10) && !window.is_ascii() => {
                (Base::Decimal, 2, 0)
            }
            _ => return None,
        };
        Some(match (options.base, base, per_byte, integer_digits) {
            (Some(Base::Binary), Base::Hexadecimal, 2, 0 | 2) => {
                Self { base: Base::Binary, per_byte: 8, integer_digits: 4 * integer_digits }
            }
            _ => Self { base: options.base.unwrap_or(base), per_byte, integer_digits },
        })
    }

    pub fn read(
        self,
        mut input: impl BufRead,
        options: ReadOptions,
        sink: &mut dyn Sink,
        reading: &mut Reading,
    ) -> Result<ControlFlow<()>> {
        let Self { base, per_byte, integer_digits } = self;
        let format = match (per_byte, base) {
            (1, _) => "a byte a digit",
            (_, Base::Decimal) => "packed decimal",
            _ => "a raw fraction",
        };
        reading.notes.push(Note::Container { format });
        let first_position = match options.start {
            Start::At(offset @ 1..) | Start::Continuing(offset) if integer_digits == 0 => offset,
            Start::At(offset @ 2..) => {
                return Err(Error::usage(format!(
                    "--offset {offset} is for a slice, but this input opens with an integer part"
                )));
            }
            _ => 1,
        };
        let (width, mut digits, mut bytes, mut is_padded) = (8 / per_byte, Vec::new(), 0, false);
        let mut last = None;
        while let chunk @ [_, ..] = input.fill_buf().map_err(read_error)? {
            digits.clear();
            let values = chunk.iter().flat_map(|&byte| {
                (0..per_byte).rev().map(move |index| u32::from(byte) >> (width * index) & ((1 << width) - 1))
            });
            for (index, value) in values.enumerate() {
                match char::from_digit(value, base.radix()) {
                    Some(digit) if !is_padded => digits.push(digit as u8),
                    // Packed decimal fills an odd last byte with f, or with its sign c.
                    None if !is_padded && per_byte == 2 && index % 2 == 1 && matches!(value, 12 | 15) => {
                        is_padded = true
                    }
                    _ => {
                        return Err(Error::input(format!(
                            "byte {} is no part of {format} in {base}",
                            bytes + index / per_byte + 1
                        )));
                    }
                }
            }
            let (integer, places) = digits.split_at(if bytes == 0 { integer_digits } else { 0 });
            if bytes == 0 {
                let written = String::from_utf8_lossy(integer).into_owned();
                let integer_part = (integer_digits > 0).then_some(IntegerPart { written, place: None });
                sink.open(&Opening { base, integer_part, first_position, always_truncated: false })?;
            }
            if sink.digits(places, None)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            let length = chunk.len();
            (bytes, last) = (bytes + length, digits.last().copied());
            input.consume(length);
        }
        if per_byte == 2 && last == Some(b'0') && !is_padded {
            let position = first_position + (2 * bytes - integer_digits) as u64 - 1;
            let cause =
                "the last half byte is 0, which may be padding or a wrong digit; --first leaves it out";
            reading.doubts.add_second_reading(position..u64::MAX, || Error::input(cause));
        }
        Ok(ControlFlow::Continue(()))
    }
}

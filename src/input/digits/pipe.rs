//! Taking from a pipe no more than `--first` needs, so that a slow writer is not waited for.

use std::io::{Cursor, ErrorKind, Read};

use crate::error::{Error, Result};
use crate::input::bytes::files::read_error;
use crate::input::reading::{ReadOptions, Sink, Tally};

/// Beyond this, the reader's own look-ahead is a small part of the wait.
const MOST_BYTES: usize = 16 << 20;
/// Fewer digits than this, after words, may be a header's quotation with the real ones still to come.
const QUOTED_DIGITS: u64 = 200;

/// The input, cut short as soon as `read` finds more than `wanted` digits in what has arrived.
pub fn enough<'a>(
    mut input: impl Read + 'a,
    wanted: u64,
    options: ReadOptions,
    read: impl Fn(&[u8], ReadOptions, &mut dyn Sink) -> Result<bool, Error>,
) -> Result<Box<dyn Read + 'a>> {
    let (mut arrived, mut chunk, mut next_trial) = (Vec::new(), vec![0; 1 << 16], wanted);
    while arrived.len() < MOST_BYTES && wanted < MOST_BYTES as u64 {
        match input.read(&mut chunk) {
            Ok(0) => return Ok(Box::new(Cursor::new(arrived))),
            Ok(amount) => arrived.extend_from_slice(&chunk[..amount]),
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(read_error(error)),
        }
        if arrived.len() as u64 <= next_trial {
            continue;
        }
        let mut counter = Tally::default();
        let has_labels = read(&arrived, options, &mut counter).unwrap_or(false);
        // The last line may break off within a label.
        let unfinished = arrived.iter().rev().take_while(|&&byte| byte != b'\n').take(20).count() as u64;
        let sure = counter.digits.saturating_sub(if has_labels { unfinished } else { 0 });
        let opens_with_words = arrived
            .iter()
            .take_while(|byte| !byte.is_ascii_digit())
            .filter(|byte| byte.is_ascii_alphabetic())
            .count()
            > 2;
        if sure > wanted && (sure >= QUOTED_DIGITS || !opens_with_words) {
            return Ok(Box::new(Cursor::new(arrived)));
        }
        // A digit takes half a byte at least, and trials that fail must not add up to a square.
        next_trial = arrived.len() as u64 + (wanted.saturating_sub(sure) / 3).max(arrived.len() as u64 / 256);
    }
    Ok(Box::new(Cursor::new(arrived).chain(input)))
}

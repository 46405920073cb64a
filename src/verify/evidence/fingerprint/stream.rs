//! One pass over the digits, in batches, which keeps only their end.

use std::ops::ControlFlow;

use super::value::BATCH_UNIT;
use crate::error::{Place, Result};
use crate::input::{Opening, Segment, Sink};

/// Far more than a gap that is near can change.
pub const TAIL_DIGITS: usize = 96;
pub const BATCH: usize = 4096 * BATCH_UNIT;

pub struct Batches<F> {
    take: F,
    /// The end of the last batch, and then the digits that are yet to be taken.
    held: Segment,
    taken: usize,
}

impl<F: FnMut(&[u8])> Batches<F> {
    pub fn new(take: F) -> Self {
        Self { take, held: Segment::default(), taken: 0 }
    }

    fn flush(&mut self) {
        (self.take)(&self.held.digits[self.taken..]);
        self.held = self.held.split_off(self.held.digits.len().saturating_sub(TAIL_DIGITS));
        self.taken = self.held.digits.len();
    }

    /// Gives the last digits.
    pub fn finish(mut self) -> Segment {
        self.flush();
        self.held
    }
}

impl<F: FnMut(&[u8])> Sink for Batches<F> {
    fn open(&mut self, opening: &Opening) -> Result<()> {
        self.held = Segment::starting_at(opening.first_position);
        Ok(())
    }

    fn digits(&mut self, mut run: &[u8], mut place: Option<Place>) -> Result<ControlFlow<()>> {
        while !run.is_empty() {
            let part;
            (part, run) = run.split_at(run.len().min(self.taken + BATCH - self.held.digits.len()));
            self.held.push(part, place)?;
            place = place.map(|place| Place { column: place.column + part.len() as u64, ..place });
            if self.held.digits.len() == self.taken + BATCH {
                self.flush();
                self.held.digits.reserve_exact(BATCH);
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}

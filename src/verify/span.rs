//! A range of positions.

use serde::Serialize;

use crate::input::Segment;
use crate::wording::grouped;

/// Positions, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Span {
    pub first: u64,
    pub last: u64,
}

impl Span {
    pub fn of(segment: &Segment) -> Self {
        Self { first: segment.first_position, last: segment.end() - 1 }
    }

    pub fn join(self, spans: &mut Vec<Self>) {
        match spans.last_mut() {
            _ if self.last < self.first => {}
            Some(previous) if previous.last + 1 == self.first => previous.last = self.last,
            _ => spans.push(self),
        }
    }
}

impl std::fmt::Display for Span {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.first == self.last {
            true => f.write_str(&grouped(self.first)),
            false => write!(f, "{} to {}", grouped(self.first), grouped(self.last)),
        }
    }
}

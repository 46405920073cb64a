//! What a reader is asked, what it hands over, and what it says afterwards.

pub mod doubts;
pub mod ledger;
pub mod name;
pub mod note;
pub mod segment;

use std::ops::ControlFlow;
use std::path::PathBuf;

use regex::bytes::Regex;

use self::doubts::Doubts;
use self::ledger::Ledger;
use self::note::Note;
use crate::arith::Base;
use crate::error::{Place, Result};

/// Where the first digit of an input stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    /// At the start of π, with or without the 3.
    #[default]
    Opening,
    /// At this position, where 1 is the first place.
    At(u64),
    /// At this position, unless the input has a point of its own.
    Continuing(u64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Syntax {
    #[default]
    Tolerant,
    /// Only `3.`, digits and an optional final newline.
    Strict,
}

/// Where the rows of an input stand in π.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// Each where the one before it ends.
    #[default]
    Consecutive,
    /// Each at the position that its label gives.
    Excerpts,
}

/// What is known of a text's lines before it is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scope {
    /// Any line may be prose.
    #[default]
    FreeText,
    /// They are the values at one path of a document, so each is a row.
    Values,
    /// They are what `--match` left, so each is a row and has no frame.
    Matched,
}

/// Whether a reading takes the SHA-256 of the input, which is slower than the reading itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sha256 {
    #[default]
    Taken,
    Skipped,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions {
    pub base: Option<Base>,
    pub start: Start,
    pub syntax: Syntax,
    /// The sink will stop after this many digits.
    pub first: Option<u64>,
    pub order: Order,
    /// Each line that matches is a row, and the first group is its digits.
    pub row_pattern: Option<&'static Regex>,
    pub sha256: Sha256,
}

/// The digits before the point.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IntegerPart {
    pub written: String,
    pub place: Option<Place>,
}

impl IntegerPart {
    /// Without leading zeros.
    pub fn value(&self) -> &str {
        Some(self.written.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0")
    }
}

/// What is known before the first place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opening {
    pub base: Base,
    pub integer_part: Option<IntegerPart>,
    pub first_position: u64,
    /// The format never rounds its last digit.
    pub always_truncated: bool,
}

pub trait Sink {
    fn open(&mut self, opening: &Opening) -> Result<()>;
    /// Takes the next places: lower-case ASCII digits that stand side by side from `place` on.
    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>>;
    /// Under [`Order::Excerpts`], announces the label of the next row.
    fn excerpt(&mut self, _label: u64) {}
    /// Where to record how each line was read, if that is wanted.
    fn ledger(&mut self) -> Option<&mut Ledger> {
        None
    }
}

/// The sink that only counts.
#[derive(Default)]
pub struct Tally {
    pub digits: u64,
}

impl Sink for Tally {
    fn open(&mut self, _: &Opening) -> Result<()> {
        Ok(())
    }

    fn digits(&mut self, run: &[u8], _: Option<Place>) -> Result<ControlFlow<()>> {
        self.digits += run.len() as u64;
        Ok(ControlFlow::Continue(()))
    }
}

/// How an input was read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// Of the bytes as stored. `None` for several files, or if it was skipped or reading stopped early.
    pub sha256: Option<String>,
    pub notes: Vec<Note>,
    pub stopped_early: bool,
    /// How many digits the headers of `.ycd` blocks say that their whole set has.
    pub set_digits: Option<u64>,
    /// Of the digits in a text.
    pub last_position: u64,
    pub doubts: Doubts,
    /// For joined files, each with the position from which it holds the digits.
    pub parts: Vec<(u64, PathBuf)>,
}

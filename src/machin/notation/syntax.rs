//! The limits on a formula, and the errors of reading one.

use crate::error::{Error, Place};

pub const MAX_TERMS: usize = 1000;
/// In one formula. The paper's at k = 17 has 625,000.
pub const MAX_DIGITS: usize = 1_000_000;
pub const MAX_COEFFICIENT_BITS: u64 = 8192;
pub const MAX_TOKENS: usize = 100 * MAX_TERMS;
pub const MAX_DEPTH: usize = 100;

pub struct SyntaxError {
    pub error: Error,
    /// In bytes. The innermost cause keeps its own.
    offset: Option<usize>,
}

impl SyntaxError {
    pub fn new(cause: impl std::fmt::Display) -> Self {
        Self { error: Error::input(cause), offset: None }
    }

    pub fn limit(cause: String) -> Self {
        Self { error: Error::limit(cause), offset: None }
    }

    pub fn at(self, offset: usize) -> Self {
        Self { offset: self.offset.or(Some(offset)), ..self }
    }

    pub fn offset(&self) -> usize {
        self.offset.unwrap_or(0)
    }

    /// For a text that starts this much earlier.
    pub fn shifted(self, by: usize) -> Self {
        Self { offset: Some(self.offset() + by), ..self }
    }

    /// `text` starts at `start` in its file.
    pub fn placed(self, text: &str, start: Place) -> Error {
        let before = &text[..self.offset()];
        let (lines, last) = (before.matches('\n').count() as u64, before.rsplit('\n').next().unwrap_or(""));
        let column = if lines == 0 { start.column } else { 1 } + last.chars().count() as u64;
        self.error.at(Place { line: start.line + lines, column })
    }
}

//! One formula of a collection, and where it stands.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::error::{Error, Place, Result};
use crate::machin::formula::{Formula, PiMultiple};
use crate::machin::notation::{FIRST_COLUMN, Found, find_formula};

pub struct Entry {
    pub name: String,
    /// The file, and the place in it where the formula starts.
    pub origin: Option<(PathBuf, Place)>,
    /// The line that an error's place refers to, for showing it.
    pub faulty_line: Option<String>,
    /// `None` for an equation of a document that has variables in it, and so is skipped.
    pub formula: Option<Result<Formula>>,
    /// Text around the formula was dropped, so a report shows what was read.
    pub is_cut_out: bool,
    pub had_zero_term: bool,
}

/// `text` starts at the beginning of line `line`, and `text[span]` is the formula.
pub struct Statement<'a> {
    pub text: &'a str,
    pub span: Range<usize>,
    pub line: u64,
    /// A target that the file states beside the text. It holds together with any that the text states.
    pub stated: Option<PiMultiple>,
}

impl Statement<'_> {
    fn start(&self) -> Place {
        Place { line: self.line, column: self.text[..self.span.start].chars().count() as u64 + 1 }
    }

    fn parse(&self) -> Result<Found> {
        let found = find_formula(&self.text[self.span.clone()], self.start())?;
        match (&found.formula.stated, self.stated.clone()) {
            (Some(own), Some(other)) if *own != other => {
                Err(Error::input(format!("the formula states {own}, but its file states {other}"))
                    .at(self.start()))
            }
            (_, None) => Ok(found),
            (_, stated) => Ok(Found { formula: Formula { stated, ..found.formula }, ..found }),
        }
    }
}

impl Entry {
    pub fn loose(name: String, statement: &Statement) -> Self {
        let found = statement.parse();
        let is_cut_out = found.as_ref().is_ok_and(|found| found.is_cut_out);
        let had_zero_term = found.as_ref().is_ok_and(|found| found.had_zero_term);
        let formula = found.map(|found| found.formula);
        let place = formula.as_ref().err().and_then(Error::place);
        let line = place.and_then(|place| statement.text.lines().nth((place.line - statement.line) as usize));
        Self {
            name,
            origin: None,
            faulty_line: line.map(str::to_owned),
            formula: Some(formula),
            is_cut_out,
            had_zero_term,
        }
    }

    pub fn new(path: &Path, name: Option<String>, statement: &Statement) -> Self {
        let name = name.unwrap_or_else(|| format!("{}:{}", path.display(), statement.line));
        Self { origin: Some((path.to_owned(), statement.start())), ..Self::loose(name, statement) }
    }

    pub fn unreadable(path: &Path, error: Error) -> Self {
        Self {
            name: path.display().to_string(),
            origin: Some((path.to_owned(), FIRST_COLUMN)),
            faulty_line: None,
            formula: Some(Err(error)),
            is_cut_out: false,
            had_zero_term: false,
        }
    }
}

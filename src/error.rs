//! Why there is no verdict.

use std::fmt::{self, Display};
use std::io;

use serde::Serialize;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A line and a column in a text, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1.
    pub line: u64,
    /// The column, from 1.
    pub column: u64,
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The request makes no sense.
    Usage,
    /// The input is malformed or ambiguous.
    Input,
    /// A file or a program could not be read, written or started.
    Io,
    /// The job is over a stated limit, or does not fit in memory.
    Limit,
    /// The oracle's own cross-checks disagree. Trust nothing from this run.
    Inconsistent,
}

/// The reason that a job gave no verdict. Its text names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    place: Option<Place>,
    advice: Option<Advice>,
}

/// What the user of the command can do next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Advice {
    /// With `--match`.
    NameTheDigits,
}

impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where in the input the cause lies, if it has a place.
    pub fn place(&self) -> Option<Place> {
        self.place
    }

    fn new(kind: ErrorKind, cause: impl Display) -> Self {
        Self { kind, cause: cause.to_string(), place: None, advice: None }
    }

    pub(crate) fn usage(cause: impl Display) -> Self {
        Self::new(ErrorKind::Usage, cause)
    }

    pub(crate) fn input(cause: impl Display) -> Self {
        Self::new(ErrorKind::Input, cause)
    }

    pub(crate) fn limit(cause: impl Display) -> Self {
        Self::new(ErrorKind::Limit, cause)
    }

    pub(crate) fn inconsistent(cause: impl Display) -> Self {
        Self::new(ErrorKind::Inconsistent, format_args!("{cause}; trust nothing from this run"))
    }

    /// `action` completes "cannot …". An error of this crate that a reader wrapped comes back as it was.
    pub(crate) fn io(action: impl Display, error: &io::Error) -> Self {
        match error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            Some(own) => own.clone(),
            None => Self::new(ErrorKind::Io, format_args!("cannot {action}: {error}")),
        }
    }

    /// Without its place.
    #[cfg(feature = "cli")]
    pub(crate) fn cause(&self) -> &str {
        &self.cause
    }

    pub(crate) fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub(crate) fn with_advice(self, advice: Advice) -> Self {
        Self { advice: Some(advice), ..self }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn advice(&self) -> Option<Advice> {
        self.advice
    }

    /// Names the file or part that the cause concerns.
    pub(crate) fn within(self, subject: impl Display) -> Self {
        Self { advice: self.advice, ..Self::new(self.kind, format_args!("{subject}: {self}")) }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.place {
            Some(place) => write!(f, "{place}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

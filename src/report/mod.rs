//! Verdicts to text, JSON, GitHub annotations, SARIF and JUnit. Other people's text goes through
//! `printable` on its way into any of them but JSON.

pub mod audit;
pub mod beta2;
pub mod check;
mod diagnosis;
pub mod fixtures;
pub mod gate;
pub mod generated;
pub mod github;
pub mod identity;
pub mod junit;
pub mod ledger;
pub mod paper;
pub mod parts;
pub mod sarif;
pub mod scan;
pub mod value;

use std::fmt::Display;
use std::path::Path;

use anstyle::{AnsiColor, Style};
use serde_json::{Value, json};

use crate::error::{Error, ErrorKind, Place};
use crate::verify::Excerpt;
use crate::wording::printable;

const SCHEMA: u32 = 1;

/// In order of precedence: the greatest among several inputs gives the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Right,
    Undecided,
    Wrong,
    Inconsistent,
}

impl Status {
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Right => 0,
            Self::Wrong => 1,
            Self::Undecided => 2,
            Self::Inconsistent => 3,
        }
    }

    fn of_error(error: &Error) -> Self {
        if error.kind() == ErrorKind::Inconsistent { Self::Inconsistent } else { Self::Undecided }
    }

    fn right_if(holds: bool) -> Self {
        if holds { Self::Right } else { Self::Wrong }
    }

    /// The `verdict` of most commands' JSON.
    fn verdict(self) -> &'static str {
        match self {
            Self::Right => "correct",
            Self::Wrong => "wrong",
            Self::Undecided | Self::Inconsistent => "undecided",
        }
    }

    /// The console drops the colour where it is not wanted.
    fn paint(self, text: impl Display) -> String {
        let colour = match self {
            Self::Right => AnsiColor::Green,
            Self::Undecided => AnsiColor::Yellow,
            Self::Wrong | Self::Inconsistent => AnsiColor::Red,
        };
        let style = Style::new().fg_color(Some(colour.into())).bold();
        format!("{style}{text}{style:#}")
    }
}

/// One test case, for CI.
#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub status: Status,
    /// Never empty. The first is a summary.
    pub lines: Vec<String>,
    pub file: Option<String>,
    pub place: Option<Place>,
    /// Among failures of one status, the lower matter more.
    pub rank: u8,
    /// It passes, with a fault that the user chose to accept.
    pub is_warning: bool,
}

/// One verdict in every form.
pub struct Report {
    pub status: Status,
    pub lines: Vec<String>,
    pub json: Value,
    pub cases: Vec<Case>,
    /// The text is an error message, and belongs on standard error.
    pub is_error: bool,
}

impl Report {
    /// `lines` follow the name: the first on the same line, and the others indented.
    fn new(name: &str, status: Status, lines: Vec<String>, json: Value) -> Self {
        let heading = format!("{}: {}", printable(name), lines[0]);
        let text = std::iter::once(heading)
            .chain(lines[1..].iter().map(|line| format!("  {line}").trim_end().to_owned()))
            .collect();
        let case = Case {
            name: name.to_owned(),
            status,
            lines,
            file: None,
            place: None,
            rank: 0,
            is_warning: false,
        };
        Self {
            status,
            lines: text,
            json: merged(json!({ "schema": SCHEMA }), json),
            cases: vec![case],
            is_error: false,
        }
    }

    /// No verdict. `keys` are what the command's JSON holds besides.
    pub fn error(name: &str, error: &Error, keys: Value) -> Self {
        let status = Status::of_error(error);
        let label = if status == Status::Inconsistent { "internal error" } else { "no verdict" };
        let lines = vec![format!("{}: {}", status.paint(label), printable(&error.to_string()))];
        let json = merged(keys, json!({ "verdict": "undecided", "error": error.to_string() }));
        Self { is_error: true, ..Self::new(name, status, lines, json) }
    }

    fn located(mut self, file: &Path, place: Option<Place>) -> Self {
        for case in &mut self.cases {
            (case.file, case.place) = (Some(file.display().to_string()).filter(|file| file != "-"), place);
        }
        self
    }
}

fn merged(mut object: Value, more: Value) -> Value {
    if let (Value::Object(object), Value::Object(more)) = (&mut object, more) {
        object.extend(more);
    }
    object
}

/// `--> file:line:column`, as compilers write it.
fn pointer(file: &str, place: Option<Place>) -> Option<String> {
    place.map(|place| format!("--> {}:{}:{}", printable(file), place.line, place.column))
}

fn excerpt_lines(excerpt: &Excerpt) -> [String; 3] {
    [
        format!("expected  {}", excerpt.expected),
        format!("found     {}", excerpt.found),
        format!("          {}{}", " ".repeat(excerpt.caret), Status::Wrong.paint("^")),
    ]
}

/// Left-aligned columns. Only the last may hold colour, which has no width.
fn table<const N: usize>(rows: &[[String; N]]) -> Vec<String> {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        row.iter()
            .zip(widths)
            .map(|(cell, width)| format!("{cell:width$}  "))
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect()
}

/// "3 passed, 1 failed, 0 without a verdict".
pub fn tally(cases: &[Case]) -> String {
    let count = |wanted: &[Status]| {
        crate::wording::grouped(cases.iter().filter(|case| wanted.contains(&case.status)).count())
    };
    let undecided = count(&[Status::Undecided, Status::Inconsistent]);
    format!(
        "{} passed, {} failed, {undecided} without a verdict",
        count(&[Status::Right]),
        count(&[Status::Wrong])
    )
}

fn plain(line: &str) -> String {
    anstream::adapter::strip_str(line).to_string()
}

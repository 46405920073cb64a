//! Where reports go, and the exit code that they add up to.

use std::io::{self, ErrorKind, IsTerminal, Write};

use super::global::Format;
use crate::error::{Error, Result};
use crate::report::generated::Numbers;
use crate::report::{self, Case, Report, Status, github, sarif};
use crate::wording::printable_json;

pub struct Console {
    pub format: Format,
    pub has_junit: bool,
    quiet: bool,
    /// Standard output carries the command's product, so text goes to standard error.
    is_aside: bool,
    status: Status,
    cases: Vec<Case>,
    write_failure: Option<Error>,
}

impl Console {
    pub fn new(format: Format, quiet: bool) -> Self {
        Self {
            format,
            has_junit: false,
            quiet,
            is_aside: false,
            status: Status::Right,
            cases: Vec::new(),
            write_failure: None,
        }
    }

    pub fn emit(&mut self, report: Report) {
        self.status = self.status.max(report.status);
        match self.format {
            Format::Json => self.print(&[printable_json(&report.json.to_string())]),
            // These are written at the end.
            Format::Github | Format::Sarif => {}
            Format::Text if report.is_error => print_error(&report.lines.join("\n")),
            Format::Text if self.quiet && report.status == Status::Right => {}
            Format::Text => self.print(&report.lines),
        }
        self.cases.extend(report.cases);
    }

    /// Counts a pass that is not printed, where test cases are wanted.
    pub fn count(&mut self, report: impl FnOnce() -> Report) {
        if self.has_junit || self.format == Format::Github {
            self.cases.extend(report().cases);
        }
    }

    /// Jenkins fails a report without a case.
    pub fn count_if_none(&mut self, report: impl FnOnce() -> Report) {
        if self.has_junit && self.cases.is_empty() {
            self.cases.extend(report().cases);
        }
    }

    /// Long numbers are shortened only for someone who is reading them.
    pub fn numbers(&self) -> Numbers {
        if io::stdout().is_terminal() { Numbers::Shortened } else { Numbers::Whole }
    }

    pub fn leave_standard_output(&mut self) {
        self.is_aside = true;
    }

    /// In every format, and even when quiet.
    pub fn warn(&self, message: &str) {
        print_error(&format!("warning: {message}"));
    }

    /// A closing line for people.
    pub fn conclude(&mut self, line: String) {
        if self.format == Format::Text && !self.quiet {
            self.print(&[line]);
        }
    }

    /// Sums up, if there was more than one verdict.
    pub fn conclude_with_tally(&mut self) {
        if self.cases.len() > 1 {
            self.conclude(report::tally(&self.cases));
        }
    }

    fn print(&mut self, lines: &[String]) {
        let text: String = lines.iter().flat_map(|line| [line, "\n"]).collect();
        let written = match self.format {
            Format::Text if self.is_aside => return print_error(&lines.join("\n")),
            Format::Text if cfg!(not(test)) => anstream::stdout().write_all(text.as_bytes()),
            _ => standard_output().write_all(text.as_bytes()),
        };
        self.write_failure = self.write_failure.take().or(unless_closed(written).err());
    }

    /// The status of all that was emitted, its test cases, and any failure to print them.
    pub fn finish(mut self) -> (Status, Vec<Case>, Option<Error>) {
        if self.format == Format::Github {
            self.print(&github::lines(&self.cases));
            self.print(&Vec::from_iter((!self.quiet).then(|| report::tally(&self.cases))));
        } else if self.format == Format::Sarif {
            self.print(&[printable_json(&format!("{:#}", sarif::document(&self.cases)))]);
        }
        (self.status, self.cases, self.write_failure)
    }
}

#[cfg(not(test))]
fn standard_output() -> impl Write {
    io::stdout().lock()
}

#[cfg(test)]
fn standard_output() -> impl Write {
    crate::fault::Printer
}

#[cfg(not(test))]
fn print_error(message: &str) {
    // With standard error gone there is no one left to tell.
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// The test harness keeps what this macro prints, and shows it only for a test that fails.
#[cfg(test)]
fn print_error(message: &str) {
    eprintln!("{message}");
}

/// Writes bytes that are the command's product, and not a report.
pub fn write_raw(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut stdout = standard_output();
    unless_closed(write(&mut stdout).and_then(|()| stdout.flush()))
}

/// Writes a line of JSON that is the command's product.
pub fn write_json(value: &serde_json::Value) -> Result<()> {
    write_raw(|output| writeln!(output, "{}", printable_json(&value.to_string())))
}

/// A reader that has closed the pipe has all it wants.
fn unless_closed(written: io::Result<()>) -> Result<()> {
    const WINDOWS_PIPE_NOT_CONNECTED: i32 = 233;
    let is_closed = |error: &io::Error| {
        error.kind() == ErrorKind::BrokenPipe
            || (cfg!(windows) && error.raw_os_error() == Some(WINDOWS_PIPE_NOT_CONNECTED))
    };
    match written {
        Err(error) if !is_closed(&error) => Err(Error::io("write to standard output", &error)),
        _ => Ok(()),
    }
}

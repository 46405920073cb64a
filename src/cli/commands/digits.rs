//! `digits`: reference digits.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use sha2::{Digest, Sha256};

use crate::arith::Base;
use crate::cli::console::Console;
use crate::cli::console::write_raw;
use crate::cli::global::Format;
use crate::cli::values::{count, positive_count};
use crate::digits::{Order, RequestedDigits};
use crate::error::Result;
use crate::output::OutputFile;
use crate::pi::References;
use crate::report::{self, Report};
use crate::value::{self, Rounding};
use crate::verify::{LastDigit, NamedEvidence};

#[derive(Args)]
pub struct Arguments {
    /// The number of digits after the point
    #[arg(value_name = "N", value_parser = count, required_unless_present = "bits")]
    places: Option<u64>,
    /// In place of N: write π as a hexadecimal float of this many significant bits
    #[arg(long, value_name = "B", value_parser = count)]
    #[arg(conflicts_with_all = ["places", "base", "offset", "last_digit"])]
    bits: Option<u64>,
    /// How --bits rounds [default: nearest]
    #[arg(long, value_name = "MODE", requires = "bits", conflicts_with = "places")]
    round: Option<Rounding>,
    /// The base of the digits
    #[arg(long, default_value = "10")]
    base: Base,
    /// Write the N digits from this position, with no `3.`; 1 is the first after the point
    #[arg(long, value_name = "P", value_parser = positive_count)]
    offset: Option<u64>,
    /// How the last digit is chosen
    #[arg(long, value_name = "CONVENTION", default_value = "truncated")]
    last_digit: LastDigit,
    /// Write to this file, whole or not at all
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.output.iter().map(PathBuf::as_path).collect()
    }
}

pub fn run(
    arguments: &Arguments,
    named: NamedEvidence,
    references: &mut References,
    console: &mut Console,
) -> Result<()> {
    let path = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let file = path.map(OutputFile::create).transpose()?;
    if let Some(bits) = arguments.bits {
        let rounding = arguments.round.unwrap_or(Rounding::Nearest);
        let float = value::float(bits, rounding, references)?;
        let report = |sha256: &str| {
            report::value::written(&float.0, (bits, rounding), references.methods(), path, sha256)
        };
        return deliver(
            &[float.0.as_bytes()],
            || references.ensure_intact().and(float.ensure_intact()),
            file,
            report,
            console,
        );
    }
    let &Arguments { base, places, offset, last_digit, .. } = arguments;
    let order = Order {
        base,
        count: places.unwrap_or(0),
        offset,
        last_digit,
        may_extract: named == NamedEvidence::NONE,
    };
    let digits = RequestedDigits::new(references.arith(), references.methods(), order)?;
    let report = |sha256: &str| report::check::written(&digits, path, sha256);
    deliver(&digits.pieces(), || digits.ensure_intact(), file, report, console)
}

/// Writes a line to the file, or else to standard output. `report` gets its hash.
fn deliver(
    pieces: &[&[u8]],
    ensure_intact: impl Fn() -> Result<()>,
    file: Option<OutputFile>,
    report: impl FnOnce(&str) -> Report,
    console: &mut Console,
) -> Result<()> {
    let pieces = [pieces, &[b"\n"]].concat();
    let sha256 = hex::encode(pieces.iter().fold(Sha256::new(), Sha256::chain_update).finalize());
    let write = |output: &mut dyn Write| {
        pieces.iter().try_for_each(|piece| output.write_all(piece))?;
        Ok(ensure_intact()?)
    };
    match file {
        Some(file) => file.write_whole(write)?,
        None if console.format != Format::Json => return write_raw(write),
        None => {}
    }
    let report = report(&sha256);
    ensure_intact()?;
    console.emit(report);
    Ok(())
}

//! `digits`: reference digits.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use sha2::{Digest, Sha256};

use crate::arith::{Arith, Base};
use crate::cli::console::Console;
use crate::cli::console::write_raw;
use crate::cli::global::Format;
use crate::cli::values::{count, positive_count};
use crate::digits::{Order, RequestedDigits};
use crate::error::Result;
use crate::output::OutputFile;
use crate::pi::Method;
use crate::report;
use crate::verify::{LastDigit, NamedEvidence};

#[derive(Args)]
pub struct Arguments {
    /// The number of digits after the point
    #[arg(value_name = "N", value_parser = count)]
    places: u64,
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
    methods: &[Method],
    arith: &Arith,
    console: &mut Console,
) -> Result<()> {
    let may_extract = named == NamedEvidence::NONE;
    let path = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let file = path.map(OutputFile::create).transpose()?;
    let &Arguments { base, places: count, offset, last_digit, .. } = arguments;
    let digits =
        RequestedDigits::new(arith, methods, Order { base, count, offset, last_digit, may_extract })?;
    let pieces = [&digits.pieces()[..], &[b"\n"]].concat();
    let sha256 = hex::encode(pieces.iter().fold(Sha256::new(), Sha256::chain_update).finalize());
    let write = |output: &mut dyn Write| {
        pieces.iter().try_for_each(|piece| output.write_all(piece))?;
        Ok(digits.ensure_intact()?)
    };
    match file {
        Some(file) => file.write_whole(write)?,
        None if console.format != Format::Json => return write_raw(write),
        None => {}
    }
    let report = report::check::written(&digits, path, &sha256);
    digits.ensure_intact()?;
    console.emit(report);
    Ok(())
}

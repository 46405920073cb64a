//! `beta2`: regenerating β2, and checking someone else's.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::arith::Arith;
use crate::cli::console::Console;
use crate::cli::console::write_raw;
use crate::cli::global::Format;
use crate::cli::values::count;
use crate::error::{Error, Result};
use crate::input::documents::formulas;
use crate::machin::beta2::Beta2;
use crate::machin::generating::completion;
use crate::machin::summary::Summary;
use crate::output::OutputFile;
use crate::report::generated::Numbers;
use crate::{beta2_check, input, report};

#[derive(Args)]
pub struct Arguments {
    /// The k of π/4 = 2^(k−1)·arctan(1/β1) + arctan(1/β2)
    k: u32,
    /// Write the β2 file, whole or not at all; - is standard output
    #[arg(long, short, value_name = "FILE", conflicts_with_all = ["summary", "check"])]
    output: Option<PathBuf>,
    /// Give the certified figures without building the number, for k up to 10000
    #[arg(long, conflicts_with = "check")]
    summary: bool,
    /// Validate the fraction N/D in this file
    #[arg(long, value_name = "FILE")]
    check: Option<PathBuf>,
    /// Stream the file through a modular test, which is evidence with an error bound and not a proof
    #[arg(long, requires = "check")]
    quick: bool,
    /// Expand arctan(1/β2) into up to N terms with integer arguments and a remainder; -o then writes that formula
    #[arg(long, value_name = "N", value_parser = count, conflicts_with_all = ["summary", "check"])]
    integers: Option<u64>,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.output.iter().chain(&self.check).map(PathBuf::as_path).collect()
    }
}

pub fn run(arguments: &Arguments, arith: &Arith, console: &mut Console) -> Result<()> {
    if let Err(error) = attempt(arguments, arith, console) {
        console.emit(report::beta2::error(arguments.k, arguments.check.as_deref(), &error));
    }
    Ok(())
}

fn attempt(arguments: &Arguments, arith: &Arith, console: &mut Console) -> Result<()> {
    let (k, path) = (arguments.k, arguments.output.as_deref());
    let is_piped = path == Some(Path::new("-"));
    if let Some(theirs) = &arguments.check {
        let check = if arguments.quick { beta2_check::check_quickly } else { beta2_check::check_exactly };
        console.emit(report::beta2::check(theirs, &check(arith, k, input::open(theirs)?)?));
    } else if arguments.summary {
        console.emit(
            Summary::new(arith, k)?.figures.with(|figures| report::beta2::figures(figures, None, None))?,
        );
    } else if is_piped && console.format == Format::Json {
        return Err(Error::usage("the β2 file and JSON cannot share standard output"));
    } else if let Some(integers) = arguments.integers {
        path.map_or(Ok(()), formulas::ensure_name_of_list)?;
        let file = path.filter(|_| !is_piped).map(OutputFile::create).transpose()?;
        let completion = completion::complete(arith, &completion::first_term(arith, k)?, None, integers)?;
        let write = |output: &mut dyn Write| writeln!(output, "{}", completion.proved.text);
        if is_piped {
            return write_raw(write);
        }
        file.map_or(Ok(()), |file| file.write_whole(write))?;
        let numbers = if path.is_some() { Numbers::Shortened } else { console.numbers() };
        console.emit(report::beta2::expanded(k, &completion, numbers));
    } else if is_piped {
        let beta2 = Beta2::regenerate(arith, k)?;
        write_raw(|output| beta2.write_to(output))?;
    } else {
        let file = path.map(OutputFile::create).transpose()?;
        let beta2 = Beta2::regenerate(arith, k)?;
        file.map_or(Ok(()), |file| file.write_whole(|output| beta2.write_to(output)))?;
        let report = report::beta2::figures(beta2.figures(), Some(&beta2), path);
        beta2.ensure_intact()?;
        console.emit(report);
    }
    Ok(())
}

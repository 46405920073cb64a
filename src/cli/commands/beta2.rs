//! `beta2`: regenerating β2, and checking someone else's.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::arith::Arith;
use crate::cli::console::Console;
use crate::cli::console::write_raw;
use crate::cli::global::Format;
use crate::error::{Error, Result};
use crate::machin::beta2::Beta2;
use crate::machin::summary::Summary;
use crate::output::OutputFile;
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
    if let Some(theirs) = &arguments.check {
        let check = if arguments.quick { beta2_check::check_quickly } else { beta2_check::check_exactly };
        console.emit(report::beta2::check(theirs, &check(arith, k, input::open(theirs)?)?));
    } else if arguments.summary {
        console.emit(
            Summary::new(arith, k)?.figures.with(|figures| report::beta2::figures(figures, None, None))?,
        );
    } else if path == Some(Path::new("-")) {
        if console.format == Format::Json {
            return Err(Error::usage("the β2 file and JSON cannot share standard output"));
        }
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

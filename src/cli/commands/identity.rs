//! `identity`: proofs of Machin-like formulas.

use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;

use crate::arith::Arith;
use crate::cli::console::Console;
use crate::error::Result;
use crate::input::documents::formulas;
use crate::machin::{identity, notation};
use crate::report::{self, identity::Detail};

#[derive(Args)]
pub struct Arguments {
    /// Formulas, files of them, .pi files or folders of those; - is standard input
    #[arg(required = true, value_name = "FORMULA-OR-PATH")]
    inputs: Vec<PathBuf>,
    /// Demand this multiple of π, such as pi or pi/4 [default: what the formula states, or else either]
    #[arg(long, allow_hyphen_values = true)]
    target: Option<String>,
    /// Print a certificate that a computer algebra system can check
    #[arg(long)]
    explain: bool,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.inputs.iter().map(PathBuf::as_path).collect()
    }
}

pub fn run(arguments: &Arguments, arith: &Arith, console: &mut Console) -> Result<()> {
    /// Formulas decided side by side before their reports are printed.
    const BATCH: usize = 1024;
    let target = arguments
        .target
        .as_deref()
        .map(notation::parse_target)
        .transpose()
        .map_err(|error| error.within("--target"))?;
    let detail = if arguments.explain { Detail::Certificate } else { Detail::Verdict };
    let entries: Vec<_> = arguments.inputs.iter().flat_map(|argument| formulas::read(argument)).collect();
    for batch in entries.chunks(BATCH) {
        let reports = batch.par_iter().map(|entry| {
            let Some(formula) = entry.formula.clone() else { return report::identity::skipped(entry) };
            let outcome = formula.and_then(|formula| identity::decide(arith, formula, target.as_ref()));
            report::identity::render(entry, &outcome, detail)
        });
        let reports: Vec<_> = reports.collect();
        arith.ensure_sound()?;
        reports.into_iter().for_each(|report| console.emit(report));
    }
    console.conclude_with_tally();
    Ok(())
}

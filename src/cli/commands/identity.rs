//! `identity`: proofs of Machin-like formulas.

use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;

use crate::arith::Arith;
use crate::cli::console::Console;
use crate::cli::values::count;
use crate::error::{Error, Result};
use crate::input::documents::formulas::{self, Entry};
use crate::machin::formula::PiMultiple;
use crate::machin::generating::{completion, solving};
use crate::machin::{identity, notation};
use crate::output::{self, OutputFile};
use crate::report::generated::Style;
use crate::report::identity::Detail;
use crate::report::{self, Report, Status};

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
    /// Add the one term that makes the formula true, and prove the result
    #[arg(long, group = "generating")]
    complete: bool,
    /// With --complete: first add up to N terms with integer arguments
    #[arg(long, value_name = "N", value_parser = count, requires = "complete", conflicts_with = "solve")]
    integers: Option<u64>,
    /// Ignore the coefficients, and find integer ones; exit 1 if there are none
    #[arg(long, group = "generating")]
    solve: bool,
    /// Write the formulas that were completed or solved, one a line, whole or not at all
    #[arg(long, short, value_name = "FILE", requires = "generating")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.inputs.iter().chain(&self.output).map(PathBuf::as_path).collect()
    }

    /// The report, and the formula that was generated.
    fn judge(
        &self,
        entry: &Entry,
        target: Option<&PiMultiple>,
        style: Style,
        arith: &Arith,
    ) -> (Report, Option<String>) {
        let Some(formula) = entry.formula.clone() else { return (report::identity::skipped(entry), None) };
        let outcome = formula.and_then(|formula| {
            Ok(if self.complete {
                let completion = completion::complete(arith, &formula, target, self.integers.unwrap_or(0))?;
                (report::generated::completed(&completion, style), Some(completion.proved.text))
            } else if self.solve && entry.had_zero_term {
                return Err(Error::input(
                    "a term with the coefficient 0 is not read: leave the coefficients out",
                ));
            } else if self.solve {
                let solved = solving::solve(arith, &formula, target)?;
                (report::generated::solved(&solved, style), solved.into_text())
            } else {
                (report::identity::decided(&identity::decide(arith, formula, target)?, style.detail), None)
            })
        });
        match outcome {
            Ok((findings, text)) => (report::identity::of_entry(entry, Ok(findings)), text),
            Err(error) => (report::identity::of_entry(entry, Err(&error)), None),
        }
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
    let style = Style { detail, numbers: console.numbers() };
    let inputs: Vec<_> = arguments.inputs.iter().map(PathBuf::as_path).collect();
    let file = arguments.output.as_deref().map(|path| create_list(path, &inputs)).transpose()?;
    let entries: Vec<_> = inputs.iter().flat_map(|argument| formulas::read(argument)).collect();
    let (mut generated, mut is_whole) = (String::new(), true);
    for batch in entries.chunks(BATCH) {
        let judged: Vec<_> =
            batch.par_iter().map(|entry| arguments.judge(entry, target.as_ref(), style, arith)).collect();
        arith.ensure_sound()?;
        for (report, text) in judged {
            generated.extend(text.filter(|_| file.is_some()).map(|text| text + "\n"));
            is_whole &= matches!(report.status, Status::Right | Status::Wrong);
            console.emit(report);
        }
    }
    console.conclude_with_tally();
    file.filter(|_| is_whole && !generated.is_empty())
        .map_or(Ok(()), |file| file.write_whole(|output| output.write_all(generated.as_bytes())))
}

fn create_list(path: &Path, inputs: &[&Path]) -> Result<OutputFile> {
    if path == Path::new("-") {
        return Err(Error::usage(
            "the formulas are printed anyway: -o takes a file, and --json gives each alone",
        ));
    }
    formulas::ensure_name_of_list(path).and(output::ensure_apart(path, inputs))?;
    OutputFile::create(path)
}

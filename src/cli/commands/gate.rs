//! `gate`: testing another program.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;

use super::value::DemandFlags;
use crate::arith::Base;
use crate::cli::console::Console;
use crate::cli::values::{count, positive_count, seconds};
use crate::error::{Error, Result};
use crate::gate::{self, Ending, Length, Lifetime, Plan, Template};
use crate::pi::References;
use crate::report;
use crate::verify::{Count, LastDigit};

/// Clap prints `{n}` as a line break. An empty style inside it, which never shows, prevents that.
pub fn verbatim(help: &str) -> String {
    help.replace("{n}", "{\x1b[0mn}")
}

#[derive(Args)]
pub struct Arguments {
    #[arg(required = true, last = true, help = verbatim(
        "The command, run without a shell. {n} is a number of digits, {bits} the precision of a float, {p} a \
         position to print digits from ({p-1} counts from 0), {k} the k of a β2, and {out} a file to read in place of \
         standard output"
    ))]
    command: Vec<OsString>,
    /// The smallest size
    #[arg(long, value_name = "N", value_parser = count, conflicts_with = "sizes")]
    min: Option<u64>,
    /// The largest size [default: 2000, or 16 for {k}]
    #[arg(long, value_name = "N", value_parser = positive_count)]
    max: Option<u64>,
    /// Try exactly these sizes
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = count, conflicts_with = "max")]
    sizes: Vec<u64>,
    /// What a size counts
    #[arg(long, default_value = "places")]
    count: Count,
    /// How the number of digits may differ from the size
    #[arg(long, default_value = "exact", conflicts_with_all = ["round", "within"])]
    length: Length,
    /// The program's standard input: this text, with placeholders filled, and a newline
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    stdin: Option<OsString>,
    /// The program never ends: take what is needed, and stop it
    #[arg(long, conflicts_with_all = ["length", "last_digit", "round", "within"])]
    stream: bool,
    /// Ask one process for every size, rising and falling: a line of --stdin each, and a line for each answer
    #[arg(long, requires = "stdin", conflicts_with = "stream")]
    batch: bool,
    /// The program writes this file itself. It must not exist, and is removed after each run
    #[arg(long, value_name = "FILE")]
    output_file: Option<PathBuf>,
    /// The answer is the first group of the first match
    #[arg(long = "match", value_name = "REGEX", value_parser = gate::pattern, allow_hyphen_values = true)]
    pattern: Option<regex::bytes::Regex>,
    /// The base of the digits
    #[arg(long, default_value = "10")]
    base: Base,
    /// Demand one convention for the last digit [default: either, but the same at every size]
    #[arg(long, value_name = "CONVENTION", conflicts_with_all = ["round", "within"])]
    last_digit: Option<LastDigit>,
    #[command(flatten)]
    demand: DemandFlags,
    /// Seconds allowed for each run
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    timeout: Duration,
    /// Seeds the random sizes
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        let files = self.command.iter().map(Path::new).filter(|path| path.is_file());
        files.chain(self.output_file.as_deref()).collect()
    }

    fn into_plan(self) -> Plan {
        Plan {
            template: Template::new(self.command, self.stdin),
            lifetime: match (self.stream, self.batch) {
                (true, _) => Lifetime::Endless,
                (_, true) => Lifetime::Batch,
                _ => Lifetime::Ends,
            },
            demand: self.demand.demand(),
            min: self.min,
            max: self.max,
            sizes: self.sizes,
            seed: self.seed,
            count: self.count,
            length: self.length,
            base: self.base,
            last_digit: self.last_digit,
            output_file: self.output_file,
            pattern: self.pattern,
            timeout: self.timeout,
        }
    }
}

pub fn run(arguments: Arguments, references: &mut References, console: &mut Console) -> Result<()> {
    match gate::run(&arguments.into_plan(), references)? {
        Ending::Finished(results) => {
            console.emit(report::gate::render(&results));
            Ok(())
        }
        Ending::Interrupted(signal) => {
            // Dying of the signal tells a calling shell to stop too.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            Err(Error::usage("the gate was interrupted"))
        }
    }
}

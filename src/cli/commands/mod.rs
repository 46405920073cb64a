//! The commands, each with its flags and its wiring in one file. Help, completions and the man page
//! come from these definitions.

mod audit;
mod beta2;
mod check;
mod digits;
mod fingerprint;
mod fixtures;
mod gate;
mod identity;
mod manual;
mod paper;
mod scan;
mod value;

use std::path::Path;

use clap::{CommandFactory, Parser, Subcommand};

use super::console::Console;
use super::global::Global;
use crate::arith::Arith;
use crate::error::{Error, Result};
use crate::pi::{Method, References};
use crate::verify::NamedEvidence;

pub const NAME: &str = "machin-verify";

/// A test oracle for π: proven verdicts on digit files, Machin-like formulas and β2 fixtures
#[derive(Parser)]
#[command(name = NAME, version, arg_required_else_help = true, max_term_width = 100)]
#[command(override_usage = "machin-verify [OPTIONS] <PATH>...\n       machin-verify [OPTIONS] <COMMAND>")]
#[command(after_help = "Example:\n  machin-verify digits.txt

Without a command, the arguments are those of `check`.

Exit codes:
  0  everything checked is right
  1  something checked is wrong
  2  no verdict: usage, unreadable or ambiguous input, over a limit
  3  the tool's own cross-checks disagree: trust nothing from this run")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: Global,
}

// A command's flags are defined only when it is chosen, which shortens every run.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Validate digit files
    #[command(after_help = "Example:\n  machin-verify check --digits 1000 --last-digit truncated digits.txt")]
    Check(check::Arguments),
    /// Judge floats, fractions, intervals and balls as π
    #[command(after_help = "Example:\n  machin-verify value --bits 53 --round nearest 0x1.921fb54442d18p+1")]
    Value(value::Arguments),
    /// Find wrong π, and its wrong relatives, in source code
    #[command(
        after_help = "Example:\n  machin-verify scan --exclude '*.min.js' .\n\nA comment with \"machin-verify: ignore\" silences a finding on its line."
    )]
    Scan(scan::Arguments),
    /// Write reference digits: `3.`, N truncated digits and a newline; or π as a float of --bits
    #[command(after_help = "Example:\n  machin-verify digits 1000000 -o pi.txt")]
    Digits(digits::Arguments),
    /// Regenerate and prove β2, or validate someone else's
    #[command(after_help = "Example:\n  machin-verify beta2 16 -o beta2.txt")]
    Beta2(beta2::Arguments),
    /// Prove or refute Machin-like formulas
    #[command(after_help = "Example:\n  machin-verify identity 'pi/4 = 4*atan(1/5) - atan(1/239)'")]
    Identity(identity::Arguments),
    /// Recompute the claims of Abrarov et al. (2021)
    #[command(after_help = "Example:\n  machin-verify paper")]
    Paper(paper::Arguments),
    /// Publish and re-verify hashed fixtures
    #[command(subcommand, after_help = "Example:\n  machin-verify fixtures write published --to 12")]
    Fixtures(fixtures::Arguments),
    /// Test another π or β2 program at sizes chosen to break it
    #[command(after_help = gate::verbatim("Example:\n  machin-verify gate --max 10000 -- ./my-pi '{n}'"))]
    Gate(gate::Arguments),
    /// Hold digits against a y-cruncher validation file
    #[command(override_usage = "machin-verify audit [OPTIONS] <RECORD> <PATH>...
       machin-verify audit [OPTIONS] --part <PATH>...
       machin-verify audit [OPTIONS] --merge <RECORD> <PARTS>...
       machin-verify audit [OPTIONS] --recompute <RECORD>")]
    #[command(after_help = "Example:\n  machin-verify audit record.txt digits.txt")]
    Audit(audit::Arguments),
    /// Take a fingerprint in parts, on many machines or over many runs
    #[command(
        subcommand,
        after_help = "Example:\n  machin-verify fingerprint plan 1000 --ranges 4 > plan.json"
    )]
    Fingerprint(fingerprint::Arguments),
    /// Print a shell completion script
    #[command(after_help = "Example:\n  machin-verify completions bash > completions.bash")]
    Completions(manual::CompletionsArguments),
    /// Print the man page
    #[command(after_help = "Example:\n  machin-verify man --dir man1")]
    Man(manual::ManArguments),
}

impl Command {
    /// Whatever may name a file that the command reads or writes.
    pub fn paths(&self) -> Vec<&Path> {
        match self {
            Self::Check(arguments) => arguments.paths(),
            Self::Value(arguments) => arguments.paths(),
            Self::Scan(arguments) => arguments.paths(),
            Self::Digits(arguments) => arguments.paths(),
            Self::Beta2(arguments) => arguments.paths(),
            Self::Identity(arguments) => arguments.paths(),
            Self::Fixtures(arguments) => arguments.paths(),
            Self::Gate(arguments) => arguments.paths(),
            Self::Audit(arguments) => arguments.paths(),
            Self::Fingerprint(arguments) => arguments.paths(),
            Self::Paper(_) | Self::Completions(_) | Self::Man(_) => Vec::new(),
        }
    }

    pub fn run(
        self,
        named: NamedEvidence,
        methods: &[Method],
        arith: &Arith,
        console: &mut Console,
    ) -> Result<()> {
        let references = &mut References::new(arith, methods);
        let misplaced =
            |method| Err(Error::usage(format!("--method {method} works only for checking digit files")));
        match self {
            Self::Check(arguments) => check::run(&arguments, named, references, console),
            _ if named.digests => misplaced("pinned"),
            Self::Fingerprint(arguments) => fingerprint::run(arguments, references, console),
            _ if named.fingerprint => misplaced("fingerprint"),
            Self::Value(arguments) => value::run(&arguments, references, console),
            Self::Scan(arguments) => scan::run(&arguments, methods, arith, console),
            Self::Digits(arguments) => digits::run(&arguments, named, references, console),
            Self::Beta2(arguments) => beta2::run(&arguments, arith, console),
            Self::Identity(arguments) => identity::run(&arguments, arith, console),
            Self::Paper(arguments) => paper::run(&arguments, arith, console),
            Self::Fixtures(arguments) => fixtures::run(arguments, arith, console),
            Self::Gate(arguments) => gate::run(arguments, references, console),
            Self::Audit(arguments) => audit::run(&arguments, arith, console),
            Self::Completions(arguments) => manual::completions(&arguments, Cli::command()),
            Self::Man(arguments) => manual::man(&arguments, Cli::command()),
        }
    }
}

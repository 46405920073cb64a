//! The command line's definition, from which help, completions and the man page come.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::arith::{Arithmetic, Base};
use crate::gate::{self, Length};
use crate::verify::{Count, LastDigit};

pub const NAME: &str = "machin-verify";

/// Clap prints `{n}` as a line break. An empty style inside it, which never shows, prevents that.
fn verbatim(help: &str) -> String {
    help.replace("{n}", "{\x1b[0mn}")
}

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

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Global {
    /// The methods that must agree on π [default: series,newton, or Bellard's series beyond their reach]
    #[arg(long, global = true, value_name = "LIST", value_delimiter = ',')]
    pub method: Vec<MethodChoice>,
    /// Print one JSON object a line; the same as --format json
    #[arg(long, global = true, conflicts_with = "format")]
    pub json: bool,
    /// How to print verdicts [default: text]
    #[arg(long, global = true)]
    pub format: Option<Format>,
    /// Also write the verdicts as JUnit XML
    #[arg(long, global = true, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Print no progress, and no text for what passes
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// The number of threads [default: every core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// The code that multiplies large numbers
    #[arg(long, global = true, default_value = "auto")]
    pub arithmetic: Arithmetic,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MethodChoice {
    /// The Chudnovskys' series
    Series,
    /// The paper's two-term formula, with Newton–Raphson for the second term
    Newton,
    /// Machin's formula, by the paper's arctangent series
    Machin,
    /// Pinned digests of blocks of digits, with a computation only for what they cannot settle
    Pinned,
    /// Bellard's series modulo random primes: every digit is checked, with an error bound
    Fingerprint,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// One object a line
    Json,
    /// GitHub Actions annotations
    Github,
}

#[derive(Subcommand)]
pub enum Command {
    /// Validate digit files
    #[command(after_help = "Example:\n  machin-verify check --digits 1000 --last-digit truncated digits.txt")]
    Check(Check),
    /// Find wrong π, and its wrong relatives, in source code
    #[command(
        after_help = "Example:\n  machin-verify scan --exclude '*.min.js' .\n\nA comment with \"machin-verify: ignore\" silences a finding on its line."
    )]
    Scan(Scan),
    /// Write reference digits: `3.`, N truncated digits and a newline
    #[command(after_help = "Example:\n  machin-verify digits 1000000 -o pi.txt")]
    Digits(Digits),
    /// Regenerate and prove β2, or validate someone else's
    #[command(after_help = "Example:\n  machin-verify beta2 16 -o beta2.txt")]
    Beta2(Beta2),
    /// Prove or refute Machin-like formulas
    #[command(after_help = "Example:\n  machin-verify identity 'pi/4 = 4*atan(1/5) - atan(1/239)'")]
    Identity(Identity),
    /// Recompute the claims of Abrarov et al. (2021)
    #[command(after_help = "Example:\n  machin-verify paper")]
    Paper {
        /// Also regenerate and prove β2 at k = 27
        #[arg(long)]
        full: bool,
    },
    /// Publish and re-verify hashed fixtures
    #[command(subcommand, after_help = "Example:\n  machin-verify fixtures write published --to 12")]
    Fixtures(Fixtures),
    /// Test another π or β2 program at sizes chosen to break it
    #[command(after_help = verbatim("Example:\n  machin-verify gate --max 10000 -- ./my-pi {n}"))]
    Gate(Gate),
    /// Hold digits against a y-cruncher validation file
    #[command(override_usage = "machin-verify audit [OPTIONS] <RECORD> <PATH>...
       machin-verify audit [OPTIONS] --part <PATH>...
       machin-verify audit [OPTIONS] --merge <RECORD> <PARTS>...
       machin-verify audit [OPTIONS] --recompute <RECORD>")]
    #[command(after_help = "Example:\n  machin-verify audit record.txt digits.txt")]
    Audit(Audit),
    /// Take a fingerprint in parts, on many machines or over many runs
    #[command(
        subcommand,
        after_help = "Example:\n  machin-verify fingerprint plan 1000 --ranges 4 > plan.json"
    )]
    Fingerprint(Fingerprint),
    /// Print a shell completion script
    #[command(after_help = "Example:\n  machin-verify completions bash > completions.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the man page
    #[command(after_help = "Example:\n  machin-verify man --dir man1")]
    Man {
        /// Write a page for every command into this folder instead
        #[arg(long, value_name = "DIR")]
        dir: Option<PathBuf>,
    },
}

impl Command {
    /// Whatever may name a file that the command reads or writes.
    pub fn paths(&self) -> Vec<&Path> {
        let paths: Vec<&PathBuf> = match self {
            Self::Check(check) => check.paths.iter().chain(&check.pins).collect(),
            Self::Scan(scan) => scan.paths.iter().collect(),
            Self::Digits(digits) => digits.output.iter().collect(),
            Self::Beta2(beta2) => beta2.output.iter().chain(&beta2.check).collect(),
            Self::Identity(identity) => identity.inputs.iter().collect(),
            Self::Fixtures(Fixtures::Write { dir, .. } | Fixtures::Check { dir, .. }) => vec![dir],
            Self::Audit(audit) => audit.paths.iter().collect(),
            Self::Fingerprint(Fingerprint::Terms { plan, .. }) => vec![plan],
            Self::Fingerprint(Fingerprint::Digits { plan, paths, .. }) => {
                paths.iter().chain([plan]).collect()
            }
            Self::Fingerprint(Fingerprint::Merge { parts, .. }) => parts.iter().collect(),
            Self::Fingerprint(Fingerprint::Plan { .. }) => Vec::new(),
            Self::Gate(gate) => {
                let files = gate.command.iter().map(Path::new).filter(|path| path.is_file());
                return files.chain(gate.output_file.as_deref()).collect();
            }
            Self::Paper { .. } | Self::Completions { .. } | Self::Man { .. } => Vec::new(),
        };
        paths.into_iter().map(PathBuf::as_path).collect()
    }
}

#[derive(Args)]
pub struct Check {
    /// Digit files, .ycd blocks or folders of them; - is standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The base of the digits [default: recognised from the opening digits]
    #[arg(long)]
    pub base: Option<Base>,
    /// Demand one convention for the last digit [default: either]
    #[arg(long, value_name = "CONVENTION")]
    pub last_digit: Option<LastDigit>,
    /// Demand exactly N digits after the point
    #[arg(long, value_name = "N", value_parser = count)]
    pub digits: Option<u64>,
    /// What --digits counts
    #[arg(long, default_value = "places")]
    pub count: Count,
    /// The position of the first digit, where 1 is the first after the point
    #[arg(long, value_name = "P", value_parser = count, conflicts_with = "strict")]
    pub offset: Option<u64>,
    /// Check only the first N digits
    #[arg(long, value_name = "N", value_parser = positive_count, conflicts_with = "digits")]
    pub first: Option<u64>,
    /// Take only `3.`, digits and an optional final newline
    #[arg(long)]
    pub strict: bool,
    /// Check growing prefixes, and stop at the first that is wrong
    #[arg(long)]
    pub fail_fast: bool,
    /// Read the paths, or a folder's files in natural order, as consecutive parts of one run
    #[arg(long, conflicts_with = "strict")]
    pub join: bool,
    /// Show how each line was read
    #[arg(long)]
    pub explain: bool,
    /// Use this digest table; implies --method pinned
    #[arg(long, value_name = "FILE")]
    pub pins: Option<PathBuf>,
    /// Report what pinned digests cannot settle, and compute nothing; implies --method pinned. With
    /// --method fingerprint, do not look for the first wrong digit
    #[arg(long)]
    pub no_compute: bool,
}

#[derive(Args)]
pub struct Scan {
    /// Files and folders; hidden files and what .gitignore lists are left out
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
    /// Also list the constants that are correct or only near
    #[arg(long)]
    pub all: bool,
    /// Correct the wrong constants, and change no other byte
    #[arg(long)]
    pub fix: bool,
    /// Leave out what matches this glob, as .gitignore writes it; may be repeated
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
}

#[derive(Args)]
pub struct Digits {
    /// The number of digits after the point
    #[arg(value_name = "N", value_parser = count)]
    pub places: u64,
    /// The base of the digits
    #[arg(long, default_value = "10")]
    pub base: Base,
    /// Write the N digits from this position, with no `3.`; 1 is the first after the point
    #[arg(long, value_name = "P", value_parser = positive_count)]
    pub offset: Option<u64>,
    /// How the last digit is chosen
    #[arg(long, value_name = "CONVENTION", default_value = "truncated")]
    pub last_digit: LastDigit,
    /// Write to this file, whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Args)]
pub struct Beta2 {
    /// The k of π/4 = 2^(k−1)·arctan(1/β1) + arctan(1/β2)
    pub k: u32,
    /// Write the β2 file, whole or not at all; - is standard output
    #[arg(long, short, value_name = "FILE", conflicts_with_all = ["summary", "check"])]
    pub output: Option<PathBuf>,
    /// Give the certified figures without building the number, for k up to 10000
    #[arg(long, conflicts_with = "check")]
    pub summary: bool,
    /// Validate the fraction N/D in this file
    #[arg(long, value_name = "FILE")]
    pub check: Option<PathBuf>,
    /// Stream the file through a modular test, which is evidence with an error bound and not a proof
    #[arg(long, requires = "check")]
    pub quick: bool,
}

#[derive(Args)]
pub struct Identity {
    /// Formulas, files of them, .pi files or folders of those; - is standard input
    #[arg(required = true, value_name = "FORMULA-OR-PATH")]
    pub inputs: Vec<PathBuf>,
    /// Demand this multiple of π, such as pi or pi/4 [default: what the formula states, or else either]
    #[arg(long, allow_hyphen_values = true)]
    pub target: Option<String>,
    /// Print a certificate that a computer algebra system can check
    #[arg(long)]
    pub explain: bool,
}

#[derive(Subcommand)]
pub enum Fixtures {
    /// Write β2 files, a manifest and SHA256SUMS, or add to a set that is there
    #[command(
        after_help = "Example:\n  machin-verify fixtures write published --to 18 --files-to 16 --pins 1000000"
    )]
    Write {
        /// The folder of the set
        dir: PathBuf,
        /// The first k
        #[arg(long, value_name = "K", default_value_t = 2)]
        from: u32,
        /// The last k
        #[arg(long, value_name = "K", default_value_t = 16)]
        to: u32,
        /// Give larger k an entry in the manifest but no file
        #[arg(long, value_name = "K")]
        files_to: Option<u32>,
        /// Also write a digest table for N decimal digits, a multiple of 1000000
        #[arg(long, value_name = "N", value_parser = count)]
        pins: Option<u64>,
    },
    /// Check a set's hashes, and prove its files again
    #[command(after_help = "Example:\n  machin-verify fixtures check published --regenerate --to 16")]
    Check {
        /// The folder of the set
        dir: PathBuf,
        /// Rebuild each k in the manifest, and the digest table
        #[arg(long)]
        regenerate: bool,
        /// Rebuild only from this k
        #[arg(long, value_name = "K", requires = "regenerate")]
        from: Option<u32>,
        /// Rebuild only up to this k
        #[arg(long, value_name = "K", requires = "regenerate")]
        to: Option<u32>,
        /// Rebuild the digests of only the first N digits
        #[arg(long, value_name = "N", value_parser = count, requires = "regenerate")]
        pins: Option<u64>,
    },
}

#[derive(Subcommand)]
pub enum Fingerprint {
    /// Draw the primes for N digits, and print the plan; do this after the digits are made
    #[command(after_help = "Example:\n  machin-verify fingerprint plan 1000 --ranges 4 > plan.json")]
    Plan {
        /// The number of digits after the point
        #[arg(value_name = "N", value_parser = positive_count)]
        digits: u64,
        /// The base of the digits
        #[arg(long, default_value = "10")]
        base: Base,
        /// How many ranges the terms are cut into
        #[arg(long, value_name = "COUNT", default_value = "64", value_parser = positive_count)]
        ranges: u64,
    },
    /// Sum ranges of terms, and print a part for each
    #[command(after_help = "Example:\n  machin-verify fingerprint terms plan.json --dir parts")]
    Terms {
        /// The plan
        plan: PathBuf,
        /// Counted from 0 [default: all]
        #[arg(value_name = "RANGE")]
        ranges: Vec<u64>,
        /// Write the parts into this folder, and skip those that are there
        #[arg(long, value_name = "DIR")]
        dir: Option<PathBuf>,
    },
    /// Print a part for each block of digits; decimal digits must be one block
    #[command(
        after_help = "Example:\n  machin-verify fingerprint digits plan.json digits.txt > parts/digits.json"
    )]
    Digits {
        /// The plan
        plan: PathBuf,
        /// Digit files, .ycd blocks or folders of them
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// The position of the first digit of a text file
        #[arg(long, value_name = "P", value_parser = positive_count)]
        offset: Option<u64>,
    },
    /// Join parts in any order, and give the verdict
    #[command(after_help = "Example:\n  machin-verify fingerprint merge parts")]
    Merge {
        /// Files of parts, or folders of those
        #[arg(required = true)]
        parts: Vec<PathBuf>,
        /// Demand one convention for the last digit [default: either]
        #[arg(long, value_name = "CONVENTION")]
        last_digit: Option<LastDigit>,
    },
}

#[derive(Args)]
pub struct Gate {
    #[arg(required = true, last = true, help = verbatim(
        "The command, run without a shell. {n} is a number of digits, {p} a position to print digits from \
         ({p-1} counts from 0), {k} the k of a β2, and {out} a file to read in place of standard output"
    ))]
    pub command: Vec<OsString>,
    /// The smallest size
    #[arg(long, value_name = "N", value_parser = count, conflicts_with = "sizes")]
    pub min: Option<u64>,
    /// The largest size [default: 2000, or 16 for {k}]
    #[arg(long, value_name = "N", value_parser = positive_count)]
    pub max: Option<u64>,
    /// Try exactly these sizes
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = count, conflicts_with = "max")]
    pub sizes: Vec<u64>,
    /// What a size counts
    #[arg(long, default_value = "places")]
    pub count: Count,
    /// How the number of digits may differ from the size
    #[arg(long, default_value = "exact")]
    pub length: Length,
    /// The program's standard input: this text, with placeholders filled, and a newline
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    pub stdin: Option<OsString>,
    /// The program never ends: take what is needed, and stop it
    #[arg(long, conflicts_with_all = ["length", "last_digit"])]
    pub stream: bool,
    /// The program writes this file itself. It must not exist, and is removed after each run
    #[arg(long, value_name = "FILE")]
    pub output_file: Option<PathBuf>,
    /// The answer is the first group of the first match
    #[arg(long = "match", value_name = "REGEX", value_parser = gate::pattern, allow_hyphen_values = true)]
    pub pattern: Option<regex::bytes::Regex>,
    /// The base of the digits
    #[arg(long, default_value = "10")]
    pub base: Base,
    /// Demand one convention for the last digit [default: either, but the same at every size]
    #[arg(long, value_name = "CONVENTION")]
    pub last_digit: Option<LastDigit>,
    /// Seconds allowed for each run
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub timeout: Duration,
    /// Seeds the random sizes
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
}

#[derive(Args)]
pub struct Audit {
    /// The validation file, then digit files in order, .ycd blocks or folders; - is standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Print each path's partial result as a line of JSON
    #[arg(long, conflicts_with = "merge")]
    pub part: bool,
    /// Join partial results in any order, and hold them against the record
    #[arg(long)]
    pub merge: bool,
    /// Derive the record's hexadecimal hash and last digits from Bellard's series, with no digit file
    #[arg(long, conflicts_with_all = ["part", "merge", "base"])]
    pub recompute: bool,
    /// The position of the first digit of a text file
    #[arg(long, value_name = "P", value_parser = count, requires = "part")]
    pub offset: Option<u64>,
    /// The base of a text file [default: recognised from its digits]
    #[arg(long, conflicts_with = "merge")]
    pub base: Option<Base>,
}

/// `1000000`, `1_000_000`, `1e6` or `10^6`.
fn count(text: &str) -> Result<u64, String> {
    let text = text.replace('_', "");
    let power = |base: &str, exponent: &str| base.parse::<u64>().ok()?.checked_pow(exponent.parse().ok()?);
    let value = match (text.split_once(['e', 'E']), text.split_once('^')) {
        (Some((factor, exponent)), _) => {
            power("10", exponent).and_then(|power| power.checked_mul(factor.parse().ok()?))
        }
        (_, Some((base, exponent))) => power(base, exponent),
        _ => text.parse().ok(),
    };
    value.ok_or_else(|| "expected a whole number below 2^64, such as 1000000 or 1e6".to_owned())
}

fn positive_count(text: &str) -> Result<u64, String> {
    count(text).and_then(|count| if count == 0 { Err("expected at least 1".to_owned()) } else { Ok(count) })
}

fn seconds(text: &str) -> Result<Duration, String> {
    let duration =
        text.trim_end_matches('s').parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "expected a positive number of seconds".to_owned())
}

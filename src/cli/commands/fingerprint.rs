//! `fingerprint`: a plan, its parts, and their merge.

use std::path::{Path, PathBuf};

use clap::Subcommand;
use serde_json::json;

use crate::arith::Base;
use crate::cli::console::{Console, write_json};
use crate::cli::values::positive_count;
use crate::error::{Error, Result};
use crate::input::documents::stored;
use crate::input::{self, Start};
use crate::output::OutputFile;
use crate::pi::References;
use crate::report::{self, Report};
use crate::verify::check::Source;
use crate::verify::evidence::fingerprint::parts::{self, PART_FORMAT, PLAN_FORMAT, Part, Plan, Share};
use crate::verify::{CheckOptions, LastDigit};

#[derive(Subcommand)]
pub enum Arguments {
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

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        let paths: Vec<&PathBuf> = match self {
            Self::Plan { .. } => Vec::new(),
            Self::Terms { plan, .. } => vec![plan],
            Self::Digits { plan, paths, .. } => paths.iter().chain([plan]).collect(),
            Self::Merge { parts, .. } => parts.iter().collect(),
        };
        paths.into_iter().map(PathBuf::as_path).collect()
    }
}

pub fn run(arguments: Arguments, references: &mut References, console: &mut Console) -> Result<()> {
    let arith = references.arith();
    let read_plan = |path: &Path| {
        input::open(path)
            .and_then(|file| stored::read::<Plan>(file, PLAN_FORMAT))
            .map_err(|error| error.within(path.display()))
    };
    let print = |value: serde_json::Value| write_json(&value);
    match arguments {
        Arguments::Plan { digits, base, ranges } => {
            print(stored::to_value(&Plan::draw(base, digits, ranges)?, PLAN_FORMAT))
        }
        Arguments::Terms { plan, ranges, dir } => {
            let plan = read_plan(&plan)?;
            let all = 0..if ranges.is_empty() { plan.ranges } else { 0 };
            ranges.into_iter().chain(all).try_for_each(|range| {
                let Some(dir) = &dir else {
                    return print(stored::to_value(&plan.terms(arith, range)?, PART_FORMAT));
                };
                let path = dir.join(format!("terms-{range}.json"));
                if path.exists() {
                    let is_due = |part: &Part| {
                        part.plan == plan
                            && part.share == Share::Terms { range }
                            && part.sum(arith.alarm()).is_ok()
                    };
                    return match &read_parts(&path)?[..] {
                        [part] if is_due(part) => arith.ensure_sound(),
                        _ => Err(Error::input(format!(
                            "{} is there already, and is not this plan's part",
                            path.display()
                        ))),
                    };
                }
                std::fs::create_dir_all(dir).map_err(|error| Error::io("create the folder", &error))?;
                let (file, part) = (OutputFile::create(&path)?, plan.terms(arith, range)?);
                file.write_rendered(|| stored::to_bytes(&part, PART_FORMAT))
            })
        }
        Arguments::Digits { plan, paths, offset } => {
            let plan = read_plan(&plan)?;
            paths.iter().try_for_each(|path| {
                // A folder may hold any stretch of a set's blocks.
                let start = offset
                    .map_or(if path.is_dir() { Start::Continuing(1) } else { Start::Opening }, Start::At);
                let part = plan
                    .digits(Source::Path(path), start, references)
                    .map_err(|error| error.within(path.display()))?;
                print(stored::to_value(&part, PART_FORMAT))
            })
        }
        Arguments::Merge { parts, last_digit } => {
            let options = CheckOptions { last_digit, ..CheckOptions::new() };
            let files = parts
                .iter()
                .map(|path| if path.is_dir() { input::list_folder(path) } else { Ok(vec![path.clone()]) });
            let read = files
                .collect::<Result<Vec<_>>>()?
                .concat()
                .iter()
                .map(|path| read_parts(path))
                .collect::<Result<Vec<_>>>();
            let parts = read.map(|parts| parts.concat());
            match parts.and_then(|parts| Ok((parts::merge(arith, &parts, &options)?, parts))) {
                Ok((merged, parts)) => console.emit(report::parts::render(merged, &parts)),
                Err(error) => console.emit(Report::error(report::parts::NAME, &error, json!({}))),
            }
            Ok(())
        }
    }
}

fn read_parts(path: &Path) -> Result<Vec<Part>> {
    input::open(path)
        .and_then(|file| stored::read_all(file, PART_FORMAT))
        .map_err(|error| error.within(path.display()))
}

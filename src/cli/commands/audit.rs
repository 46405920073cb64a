//! The forms of `audit`: whole, in parts, merged, and recomputed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use crate::arith::{Arith, Base};
use crate::audit::{self, PART_FORMAT, Part};
use crate::cli::console::{Console, write_json};
use crate::cli::global::Format;
use crate::cli::values::count;
use crate::error::{Error, Result};
use crate::input::documents::record::Record;
use crate::input::documents::stored;
use crate::input::{self, ReadOptions, Start};
use crate::report::{self, Report};

#[derive(Args)]
pub struct Arguments {
    /// The validation file, then digit files in order, .ycd blocks or folders; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Print each path's partial result as a line of JSON
    #[arg(long, conflicts_with = "merge")]
    part: bool,
    /// Join partial results in any order, and hold them against the record
    #[arg(long)]
    merge: bool,
    /// Derive the record's hexadecimal hash and last digits from Bellard's series, with no digit file
    #[arg(long, conflicts_with_all = ["part", "merge", "base"])]
    recompute: bool,
    /// The position of the first digit of a text file
    #[arg(long, value_name = "P", value_parser = count, requires = "part")]
    offset: Option<u64>,
    /// The base of a text file [default: recognised from its digits]
    #[arg(long, conflicts_with = "merge")]
    base: Option<Base>,
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.paths.iter().map(PathBuf::as_path).collect()
    }
}

pub fn run(arguments: &Arguments, arith: &Arith, console: &mut Console) -> Result<()> {
    let options = ReadOptions {
        base: arguments.base,
        start: arguments.offset.map_or(Start::Opening, Start::At),
        ..ReadOptions::default()
    };
    if arguments.part {
        return print_parts(&arguments.paths, options, arith, console);
    }
    let [record_path, paths @ ..] = &arguments.paths[..] else { return Ok(()) };
    let audits = read_record(record_path).and_then(|record| {
        let parts = match paths {
            [] if arguments.recompute => return Ok(vec![audit::recompute(arith, &record)?]),
            _ if arguments.recompute => return Err(Error::usage("--recompute takes the record alone")),
            [] => return Err(Error::usage("name the digits, or the partial results, after the record")),
            _ if arguments.merge => paths
                .iter()
                .map(|path| in_file(path, read_stored(path)))
                .collect::<Result<Vec<_>>>()?
                .concat(),
            _ => read_in_order(paths, options, arith)?,
        };
        let mut by_base: BTreeMap<Base, Vec<Part>> = BTreeMap::new();
        parts.into_iter().for_each(|part| by_base.entry(part.base).or_default().push(part));
        by_base.into_values().map(|parts| Part::merge(parts)?.audit(&record)).collect::<Result<Vec<_>>>()
    });
    let name = record_path.display().to_string();
    match audits {
        Ok(audits) => audits.iter().for_each(|audit| console.emit(report::audit::render(record_path, audit))),
        Err(error) => console.emit(Report::error(&name, &error, json!({ "record": name }))),
    }
    Ok(())
}

fn read_record(path: &Path) -> Result<Record> {
    Record::read(input::open(path)?)
}

fn in_file<T>(path: &Path, result: Result<T>) -> Result<T> {
    result.map_err(|error| error.within(path.display()))
}

/// A text file without a point of its own carries on from the one before.
fn read_in_order(paths: &[PathBuf], options: ReadOptions, arith: &Arith) -> Result<Vec<Part>> {
    let mut parts: Vec<Part> = Vec::new();
    for path in paths {
        let start = parts.last().map_or(options.start, |before| Start::Continuing(before.end()));
        parts.push(in_file(path, Part::read(path, ReadOptions { start, ..options }, arith))?);
    }
    Ok(parts)
}

/// A part needs no record, but scripts may name it first as they do for a whole audit.
fn print_parts(paths: &[PathBuf], options: ReadOptions, arith: &Arith, console: &mut Console) -> Result<()> {
    let paths = match paths {
        [record, rest @ ..] if !rest.is_empty() && Record::is_at(record) => {
            in_file(record, read_record(record)).map(|_| rest)?
        }
        _ => paths,
    };
    for path in paths {
        // A folder may hold any stretch of a set's blocks.
        let start = if path.is_dir() && options.start == Start::Opening {
            Start::Continuing(1)
        } else {
            options.start
        };
        match Part::read(path, ReadOptions { start, ..options }, arith)
            .map(|part| report::audit::part(path, &part))
        {
            Ok(report) if console.format == Format::Json => console.emit(report),
            Ok(report) => write_json(&report.json)?,
            Err(error) => console.emit(Report::error(
                &path.display().to_string(),
                &error,
                json!({ "path": path.display().to_string() }),
            )),
        }
    }
    Ok(())
}

fn read_stored(path: &Path) -> Result<Vec<Part>> {
    stored::read_all::<Part>(input::open(path)?, PART_FORMAT)?.into_iter().map(Part::validated).collect()
}

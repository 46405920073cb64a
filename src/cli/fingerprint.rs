//! `fingerprint`: a plan, its parts, and their merge.

use std::path::Path;

use serde_json::json;

use super::arguments::Fingerprint;
use super::console::{Console, write_raw};
use crate::error::{Error, Result};
use crate::input::documents::stored;
use crate::input::{self, Start};
use crate::output::OutputFile;
use crate::report::{self, Report};
use crate::verify::check::Source;
use crate::verify::evidence::fingerprint::parts::{self, PART_FORMAT, PLAN_FORMAT, Part, Plan, Share};
use crate::verify::{CheckOptions, References};

pub fn run(command: Fingerprint, references: &mut References, console: &mut Console) -> Result<()> {
    let arith = references.arith();
    let read_plan = |path: &Path| {
        input::open(path)
            .and_then(|file| stored::read::<Plan>(file, PLAN_FORMAT))
            .map_err(|error| error.within(path.display()))
    };
    let print = |value: serde_json::Value| write_raw(|output| writeln!(output, "{value}"));
    match command {
        Fingerprint::Plan { digits, base, ranges } => {
            print(stored::to_value(&Plan::draw(base, digits, ranges)?, PLAN_FORMAT))
        }
        Fingerprint::Terms { plan, ranges, dir } => {
            let plan = read_plan(&plan)?;
            let all = 0..if ranges.is_empty() { plan.ranges } else { 0 };
            ranges.into_iter().chain(all).try_for_each(|range| {
                let Some(dir) = &dir else {
                    return print(stored::to_value(&plan.terms(arith, range)?, PART_FORMAT));
                };
                let path = dir.join(format!("terms-{range}.json"));
                if path.exists() {
                    let is_due = |part: &Part| {
                        part.plan == plan && part.share == Share::Terms { range } && part.sum().is_ok()
                    };
                    return match &read_parts(&path)?[..] {
                        [part] if is_due(part) => Ok(()),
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
        Fingerprint::Digits { plan, paths, offset } => {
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
        Fingerprint::Merge { parts, last_digit } => {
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
            match read.and_then(|parts| parts::merge(arith, &parts.concat(), &options)) {
                Err(error) => console.emit(Report::error("the parts", &error, json!({}))),
                merged => console.emit(report::check::render(Path::new("the parts"), &merged)),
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

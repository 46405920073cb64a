//! `check`: the verdict on digit files.

use std::path::{Path, PathBuf};

use clap::Args;
use regex::bytes::{Regex, RegexBuilder};

use crate::arith::{Arith, Base};
use crate::cli::console::Console;
use crate::cli::global::Format;
use crate::cli::values::{count, positive_count};
use crate::error::Result;
use crate::input::reading::Order;
use crate::input::reading::ledger::Ledger;
use crate::input::reading::note::LabelMeaning;
use crate::input::{self, ReadOptions, Start, Syntax};
use crate::pi::References;
use crate::report;
use crate::scan::{self, Content};
use crate::verify::check::{Source, check_all};
use crate::verify::evidence::digests::table::DigestTable;
use crate::verify::{CheckOptions, CheckReport, Count, FollowUp, LastDigit, NamedEvidence};

#[derive(Args)]
pub struct Arguments {
    /// Digit files, .ycd blocks or folders of them; - is standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The base of the digits [default: recognised from the opening digits]
    #[arg(long)]
    base: Option<Base>,
    /// Demand one convention for the last digit [default: either]
    #[arg(long, value_name = "CONVENTION")]
    last_digit: Option<LastDigit>,
    /// Demand exactly N digits after the point
    #[arg(long, value_name = "N", value_parser = count)]
    digits: Option<u64>,
    /// What --digits counts
    #[arg(long, default_value = "places")]
    count: Count,
    /// The position of the first digit, where 1 is the first after the point
    #[arg(long, value_name = "P", value_parser = count, conflicts_with = "strict")]
    offset: Option<u64>,
    /// Check only the first N digits
    #[arg(long, value_name = "N", value_parser = positive_count, conflicts_with = "digits")]
    first: Option<u64>,
    /// Take only `3.`, digits and an optional final newline
    #[arg(long)]
    strict: bool,
    /// Check growing prefixes, and stop at the first that is wrong
    #[arg(long)]
    fail_fast: bool,
    /// Read the paths, or a folder's files in natural order, as consecutive parts of one run
    #[arg(long, conflicts_with = "strict")]
    join: bool,
    /// Take each line that matches as a row, and the first group as its digits
    #[arg(long = "match", value_name = "REGEX", value_parser = row_pattern, conflicts_with = "strict")]
    row_pattern: Option<&'static Regex>,
    /// Judge each row at the position that its label gives [default LABEL: from the labels]
    #[arg(long, value_name = "LABEL", require_equals = true)]
    #[arg(conflicts_with_all = ["strict", "offset", "first", "join", "fail_fast", "row_pattern", "pins", "no_compute", "last_digit"])]
    excerpts: Option<Option<LabelMeaning>>,
    /// Show how each line was read
    #[arg(long)]
    explain: bool,
    /// Use this digest table; implies --method pinned
    #[arg(long, value_name = "FILE")]
    pins: Option<PathBuf>,
    /// Report what pinned digests cannot settle, and compute nothing; implies --method pinned. With
    /// --method fingerprint, do not look for the first wrong digit
    #[arg(long)]
    no_compute: bool,
}

/// The pattern lives as long as the process, so that the options that hold it stay `Copy`.
fn row_pattern(text: &str) -> Result<&'static Regex, String> {
    let pattern = RegexBuilder::new(text).unicode(false).build().map_err(|error| error.to_string())?;
    if pattern.captures_len() < 2 {
        return Err(r"put the digits in a group, as in 'digits=(\S*)'".to_owned());
    }
    Ok(Box::leak(Box::new(pattern)))
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.paths.iter().chain(&self.pins).map(PathBuf::as_path).collect()
    }

    fn options(&self, named: NamedEvidence) -> CheckOptions {
        CheckOptions {
            read: ReadOptions {
                base: self.base,
                start: self.offset.map_or(Start::Opening, Start::At),
                syntax: if self.strict { Syntax::Strict } else { Syntax::Tolerant },
                first: self.first,
                order: if self.excerpts.is_some() { Order::Excerpts } else { Order::Consecutive },
                row_pattern: self.row_pattern,
                ..ReadOptions::default()
            },
            last_digit: self.last_digit,
            digits: self.digits,
            count: self.count,
            fail_fast: self.fail_fast,
            named: NamedEvidence { digests: named.digests || self.pins.is_some(), ..named },
            label_meaning: self.excerpts.flatten(),
            follow_up: if self.no_compute { FollowUp::Forbidden } else { FollowUp::Allowed },
        }
    }
}

pub fn run(
    arguments: &Arguments,
    named: NamedEvidence,
    references: &mut References,
    console: &mut Console,
) -> Result<()> {
    let options = arguments.options(named);
    let read_table =
        |path| input::open(path).and_then(DigestTable::read).map_err(|error| error.within(path.display()));
    let table = arguments.pins.as_deref().map(read_table).transpose()?;
    let sources: Vec<_> = match arguments.join {
        true => vec![Source::Joined(&arguments.paths)],
        false => arguments.paths.iter().flat_map(|path| Source::at(path, &options)).collect(),
    };
    let mut ledgers = vec![Ledger::default(); if arguments.explain { sources.len() } else { 0 }];
    let outcomes = check_all(&sources, &options, table.as_ref(), &mut ledgers, references);
    for (index, (source, outcome)) in sources.iter().zip(outcomes).enumerate() {
        let mut report = report::check::render(&source.name(), &outcome);
        if console.format == Format::Text {
            let has_passed = outcome.as_ref().is_ok_and(CheckReport::is_correct);
            report
                .lines
                .extend(pointer_to_scan(references.arith(), &source.name(), has_passed).map(str::to_owned));
        }
        console.emit(ledgers.get(index).into_iter().fold(report, report::ledger::explained));
    }
    console.conclude_with_tally();
    Ok(())
}

fn pointer_to_scan(arith: &Arith, path: &Path, has_passed: bool) -> Option<&'static str> {
    match scan::content(arith, path)? {
        Content::SeveralConstants => {
            Some("  this file holds several constants; `machin-verify scan` judges each")
        }
        Content::SourceWithConstant if has_passed => None,
        Content::SourceWithConstant => {
            Some("  if this is source code, `machin-verify scan` judges each constant in it")
        }
    }
}

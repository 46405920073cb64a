//! From each command's arguments to its job and its report.

use std::io::Write;
use std::path::Path;

use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::arguments::{self, Command, Fixtures, Format, Global, MethodChoice};
use super::console::{Console, write_raw};
use super::{audit, fingerprint, manual};
use crate::arith::Arith;
use crate::digits::{Order, Published};
use crate::error::{Error, Result};
use crate::fixtures::check::Regeneration;
use crate::gate::{self, Ending, Template};
use crate::input::reading::ledger::Ledger;
use crate::input::{self, ReadOptions, Start, Syntax};
use crate::machin::beta2::Beta2;
use crate::machin::summary::Summary;
use crate::machin::{identity, notation};
use crate::output::OutputFile;
use crate::paper::{self, Depth};
use crate::pi::Method;
use crate::report::identity::Detail;
use crate::verify::check::{Source, check_all};
use crate::verify::evidence::digests::stream::{Pinning, Remainder, Table};
use crate::verify::evidence::digests::table::Pins;
use crate::verify::{CheckOptions, Fingerprint, Narrowing, References};
use crate::{fixtures, report, scan};

pub fn run(
    command: Command,
    global: &Global,
    methods: &[Method],
    arith: &Arith,
    console: &mut Console,
) -> Result<()> {
    let mut references = References::new(arith, methods);
    let has = |choice| global.method.contains(&choice);
    match command {
        Command::Check(arguments) => check(&arguments, &global.method, &mut references, console),
        _ if has(MethodChoice::Pinned) => {
            Err(Error::usage("--method pinned works only for checking digit files"))
        }
        Command::Fingerprint(command) => fingerprint::run(command, &mut references, console),
        _ if has(MethodChoice::Fingerprint) => {
            Err(Error::usage("--method fingerprint works only for checking digit files"))
        }
        Command::Scan(arguments) => scan(&arguments, methods, arith, console),
        Command::Digits(arguments) => digits(&arguments, global.method.is_empty(), methods, arith, console),
        Command::Beta2(arguments) => {
            if let Err(error) = beta2(&arguments, arith, console) {
                console.emit(report::beta2::error(arguments.k, arguments.check.as_deref(), &error));
            }
            Ok(())
        }
        Command::Identity(arguments) => identities(&arguments, arith, console),
        Command::Paper { full } => {
            let claims = paper::recompute(arith, if full { Depth::Full } else { Depth::Quick })?;
            report::paper::render(&claims).into_iter().for_each(|row| console.emit(row));
            console.conclude(report::paper::summary(&claims));
            Ok(())
        }
        Command::Fixtures(command) => fixtures(command, arith, console),
        Command::Gate(arguments) => gate(arguments, &mut references, console),
        Command::Audit(arguments) => audit::run(&arguments, arith, console),
        Command::Completions { shell } => manual::completions(shell),
        Command::Man { dir } => manual::man(dir.as_deref()),
    }
}

fn check(
    arguments: &arguments::Check,
    choices: &[MethodChoice],
    references: &mut References,
    console: &mut Console,
) -> Result<()> {
    let &arguments::Check { base, last_digit, digits, offset, first, strict, fail_fast, no_compute, .. } =
        arguments;
    let syntax = if strict { Syntax::Strict } else { Syntax::Tolerant };
    let read = ReadOptions { base, start: offset.map_or(Start::Opening, Start::At), syntax, first };
    let [is_pinned, has_fingerprint] =
        [MethodChoice::Pinned, MethodChoice::Fingerprint].map(|choice| choices.contains(&choice));
    let computes =
        choices.iter().any(|choice| !matches!(choice, MethodChoice::Pinned | MethodChoice::Fingerprint));
    let fingerprint = match (has_fingerprint, computes) {
        (true, true) => Fingerprint::Beside,
        (true, false) => Fingerprint::Alone,
        _ if choices.is_empty() => Fingerprint::IfNeeded,
        _ => Fingerprint::Never,
    };
    let narrowing = if no_compute { Narrowing::Skip } else { Narrowing::Find };
    let options =
        CheckOptions { read, last_digit, digits, count: arguments.count, fail_fast, fingerprint, narrowing };
    let pins = match &arguments.pins {
        Some(path) => Some((
            input::open(path).and_then(Pins::read).map_err(|error| error.within(path.display()))?,
            Table::File,
        )),
        None if is_pinned || (no_compute && !has_fingerprint) => Some((Pins::built_in()?, Table::BuiltIn)),
        None => None,
    };
    let remainder =
        if no_compute || fingerprint == Fingerprint::Alone { Remainder::Report } else { Remainder::Compute };
    let pinning = pins.as_ref().map(|(pins, table)| Pinning { pins, table: *table, remainder });
    let sources: Vec<_> = match arguments.join {
        true => vec![Source::Joined(&arguments.paths)],
        false => arguments.paths.iter().flat_map(|path| Source::at(path, &options)).collect(),
    };
    let mut ledgers = vec![Ledger::default(); if arguments.explain { sources.len() } else { 0 }];
    let outcomes = check_all(&sources, &options, pinning, &mut ledgers, references);
    for (index, (source, outcome)) in sources.iter().zip(outcomes).enumerate() {
        let mut report = report::check::render(&source.name(), &outcome);
        if console.format == Format::Text && scan::has_several_constants(references.arith(), &source.name()) {
            report
                .lines
                .push("  this file holds several constants; `machin-verify scan` judges each".to_owned());
        }
        console.emit(ledgers.get(index).into_iter().fold(report, report::ledger::explained));
    }
    console.conclude_with_tally();
    Ok(())
}

fn scan(arguments: &arguments::Scan, methods: &[Method], arith: &Arith, console: &mut Console) -> Result<()> {
    let action = if arguments.fix { scan::Action::Fix } else { scan::Action::Report };
    let scan = scan::run(arith, methods, &arguments.paths, &arguments.exclude, action)?;
    for (file, located) in
        scan.scanned.iter().flat_map(|file| file.findings.iter().map(move |located| (file, located)))
    {
        match located.finding.reason.verdict() {
            verdict if arguments.all || verdict == scan::Verdict::Wrong => {
                console.emit(report::scan::finding(file, located))
            }
            scan::Verdict::Correct => console.count(|| report::scan::finding(file, located)),
            _ => {}
        }
    }
    for (path, error) in &scan.unreadable {
        let name = path.display().to_string();
        console.emit(report::Report::error(&name, error, serde_json::json!({ "path": name })));
    }
    console.conclude(report::scan::summary(&scan));
    Ok(())
}

fn digits(
    arguments: &arguments::Digits,
    may_extract: bool,
    methods: &[Method],
    arith: &Arith,
    console: &mut Console,
) -> Result<()> {
    let path = arguments.output.as_deref().filter(|path| *path != Path::new("-"));
    let file = path.map(OutputFile::create).transpose()?;
    let &arguments::Digits { base, places: count, offset, last_digit, .. } = arguments;
    let digits = Published::new(arith, methods, Order { base, count, offset, last_digit, may_extract })?;
    let pieces = [&digits.pieces()[..], &[b"\n"]].concat();
    let sha256 = hex::encode(pieces.iter().fold(Sha256::new(), Sha256::chain_update).finalize());
    let write = |output: &mut dyn Write| {
        pieces.iter().try_for_each(|piece| output.write_all(piece))?;
        Ok(digits.ensure_intact()?)
    };
    match file {
        Some(file) => file.write_whole(write)?,
        None if console.format != Format::Json => return write_raw(write),
        None => {}
    }
    let report = report::check::written(&digits, path, &sha256);
    digits.ensure_intact()?;
    console.emit(report);
    Ok(())
}

fn beta2(arguments: &arguments::Beta2, arith: &Arith, console: &mut Console) -> Result<()> {
    let (k, path) = (arguments.k, arguments.output.as_deref());
    if let Some(theirs) = &arguments.check {
        let check = if arguments.quick {
            crate::beta2_check::check_quickly
        } else {
            crate::beta2_check::check_exactly
        };
        console.emit(report::beta2::check(theirs, &check(arith, k, input::open(theirs)?)?));
    } else if arguments.summary {
        console.emit(report::beta2::figures(&Summary::new(arith, k)?.figures, None, None));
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
        console.emit(report::beta2::figures(beta2.figures(), Some(&beta2), path));
    }
    Ok(())
}

fn identities(arguments: &arguments::Identity, arith: &Arith, console: &mut Console) -> Result<()> {
    /// Formulas decided side by side before their reports are printed.
    const BATCH: usize = 1024;
    let target = arguments
        .target
        .as_deref()
        .map(notation::parse_target)
        .transpose()
        .map_err(|error| error.within("--target"))?;
    let detail = if arguments.explain { Detail::Certificate } else { Detail::Verdict };
    let entries: Vec<_> =
        arguments.inputs.iter().flat_map(|argument| input::documents::formulas::read(argument)).collect();
    for batch in entries.chunks(BATCH) {
        let reports = batch.par_iter().map(|entry| {
            let Some(formula) = entry.formula.clone() else { return report::identity::skipped(entry) };
            let outcome = formula.and_then(|formula| identity::decide(arith, formula, target.as_ref()));
            report::identity::render(entry, &outcome, detail)
        });
        reports.collect::<Vec<_>>().into_iter().for_each(|report| console.emit(report));
    }
    console.conclude_with_tally();
    Ok(())
}

fn fixtures(command: Fixtures, arith: &Arith, console: &mut Console) -> Result<()> {
    match command {
        Fixtures::Write { dir, from, to, files_to, pins } => {
            let plan = fixtures::write::Plan {
                ks: from..=to,
                files_to: files_to.unwrap_or(to),
                pinned_digits: pins,
            };
            fixtures::write::write(arith, &dir, &plan, |step| console.emit(report::fixtures::step(&step)))
                .map_err(|error| error.within(dir.display()))
        }
        Fixtures::Check { dir, regenerate, from, to, pins } => {
            let regeneration = regenerate.then(|| Regeneration {
                ks: from.unwrap_or(0)..=to.unwrap_or(u32::MAX),
                pinned_digits: pins,
            });
            fixtures::check::check(arith, &dir, regeneration.as_ref(), |finding| {
                console.emit(report::fixtures::finding(&finding))
            })
            .map_err(|error| error.within(dir.display()))?;
            console.conclude_with_tally();
            Ok(())
        }
    }
}

fn gate(arguments: arguments::Gate, references: &mut References, console: &mut Console) -> Result<()> {
    let arguments::Gate {
        min,
        max,
        sizes,
        count,
        length,
        base,
        last_digit,
        output_file,
        pattern,
        timeout,
        seed,
        ..
    } = arguments;
    let template = Template::new(arguments.command, arguments.stdin);
    let lifetime = if arguments.stream { gate::Lifetime::Endless } else { gate::Lifetime::Ends };
    let plan = gate::Plan {
        template,
        min,
        max,
        sizes,
        seed,
        count,
        length,
        base,
        last_digit,
        lifetime,
        output_file,
        pattern,
        timeout,
    };
    match gate::run(&plan, references)? {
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

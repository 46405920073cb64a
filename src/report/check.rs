//! The verdict on a digit file.

use std::path::Path;

use serde_json::{Value, json};

use super::{Report, Status, diagnosis, excerpt_lines, merged, pointer};
use crate::digits::RequestedDigits;
use crate::error::{Advice, Result};
use crate::input::reading::note::Note;
use crate::pi::Method;
use crate::value::Format;
use crate::verify::evidence::digests::stream::{DigestEvidence, TableOrigin};
use crate::verify::span::Span;
use crate::verify::{CheckReport, FingerprintEvidence, Verdict, WrongDigit};
use crate::wording::{counted, grouped, listed, printable};

pub fn render(path: &Path, outcome: &Result<CheckReport>) -> Report {
    let name = path.display().to_string();
    let report = match outcome {
        Ok(report) => report,
        Err(error) => {
            let keys = json!({
                "path": name, "verdict": null, "base": null, "digits": null, "last_digit": null,
                "methods": [], "first_wrong": null, "wrong_digits": null,
            });
            let mut report = Report::error(&name, error, keys).located(path, error.place());
            report.lines.extend(error.advice().map(|Advice::NameTheDigits| NAME_THE_DIGITS.to_owned()));
            return report;
        }
    };
    let status = match report.verdict() {
        Verdict::Correct => Status::Right,
        Verdict::Wrong => Status::Wrong,
        Verdict::Undecided => Status::Undecided,
    };
    let file = report.wrong_part().unwrap_or(path);
    let mut lines = findings(report, Some(&file.display().to_string()));
    lines.extend(evidence(report));
    lines.extend(report.reading.notes.iter().map(|note| printable(&note.to_string())));
    lines.extend(report.sha256().map(|sha256| format!("SHA-256 {sha256}")));
    let place = report.first_wrong().and_then(|digit| digit.place);
    Report::new(&name, status, lines, merged(json!({ "path": name }), to_json(report))).located(file, place)
}

/// The verdict and its grounds, starting with a summary.
pub fn findings(report: &CheckReport, file: Option<&str>) -> Vec<String> {
    let digits = counted(report.digits, &format!("{} digit", report.base));
    let are_excerpts = report.reading.notes.iter().any(|note| matches!(note, Note::Excerpts { .. }));
    let extent = match (report.first_position, report.reading.stopped_early) {
        _ if are_excerpts => format!("{digits} in excerpts"),
        (1, false) => format!("{digits} after the point"),
        (1, true) => format!("the first {digits} after the point"),
        (first, _) => format!("{digits} from position {}", grouped(first)),
    };
    let wrong = Status::Wrong.paint("wrong");
    let count = report.missed_count.map(|wanted| {
        format!("{} after the point, where {} should be", counted(report.digits, "digit"), grouped(wanted))
    });
    let wrong_block = report.evidence.digests.as_ref().and_then(|pinned| pinned.first_wrong_block.as_ref());
    let mut lines = Vec::new();
    if let Some(failure) = &report.failure {
        let WrongDigit { position, expected, found, place } = &failure.first;
        lines.push(format!("{wrong} at position {}: expected {expected}, found {found}", grouped(position)));
        let part = report.wrong_part().map(|part| format!("--> {}", printable(&part.display().to_string())));
        lines.extend(file.and_then(|file| pointer(file, *place)).or(part));
        lines.extend(excerpt_lines(&failure.excerpt));
        let at_least = if report.evidence.leaves_errors_uncounted() { "at least " } else { "" };
        let (integer_part, places) = match position {
            0 => ("the integer part and ", failure.wrong_digits - 1),
            _ => ("", failure.wrong_digits),
        };
        let verb = if places == 1 && integer_part.is_empty() { "differs" } else { "differ" };
        lines.push(format!("{integer_part}{at_least}{} of {extent} {verb}", grouped(places)));
        lines.extend(report.diagnosis().into_iter().flat_map(diagnosis::describe));
        lines.extend(failure.printed_float.map(|Format { name, bits }| {
            format!(
                "these are the digits of π as {name}: `machin-verify value --bits {bits}` judges them as one"
            )
        }));
        lines.extend(count);
    } else if let Some(block) = wrong_block {
        lines.push(format!("{wrong} in block {}, somewhere in positions {}", block.block, block.span));
        lines.extend(count);
    } else if let Some(span) = report.evidence.wrong_span() {
        lines.push(format!("{wrong}, first somewhere in positions {span}"));
        lines.extend(count);
    } else if let Some(count) = count {
        lines.push(format!("{wrong} count: {count}"));
        lines.extend(report.last_digit().map(|_| "the digits that are there are right".to_owned()));
    } else if let Some(convention) = report.last_digit() {
        lines.extend([Status::Right.paint("correct"), format!("{extent}, the last {convention}")]);
    } else {
        lines.extend([format!("{}: {UNCHECKED}", Status::Undecided.paint("no verdict")), extent]);
    }
    lines
}

const NAME_THE_DIGITS: &str =
    "  --explain shows how each line was read, and --match REGEX names the digits by hand";
const UNCHECKED: &str =
    "some digits can be settled only by a computation, and --no-compute or --method forbids it";

fn evidence(report: &CheckReport) -> Vec<String> {
    let (evidence, computation) = (&report.evidence, by_methods(&report.evidence.methods));
    let mut lines = match &evidence.digests {
        Some(pinned) => pinned_evidence(pinned, &computation),
        None => {
            let computed = (!evidence.methods.is_empty()).then(|| format!("checked against π {computation}"));
            let extracted = evidence.is_extracted.then(|| format!("checked against digits {BY_BELLARD}"));
            computed.into_iter().chain(extracted).collect()
        }
    };
    lines.extend(evidence.is_confirmed_by_fingerprint.then(|| "a fingerprint agrees".to_owned()));
    if let Some(FingerprintEvidence { is_fallback, .. }) = evidence.fingerprint {
        lines.push(match report.error_exponent() {
            Some(exponent) => format!(
                "checked by a fingerprint, which a wrong file passes with a chance below 1e{exponent}"
            ),
            None => "checked by a fingerprint, whose mismatches are certain".to_owned(),
        });
        lines.extend(
            is_fallback.then(|| {
                "a fingerprint was chosen because computing π that far is too large a job".to_owned()
            }),
        );
    }
    lines
}

pub const BY_BELLARD: &str = "proven by Bellard's series";

fn pinned_evidence(pinned: &DigestEvidence, computation: &str) -> Vec<String> {
    let table = if pinned.table == TableOrigin::BuiltIn { "built-in" } else { "given" };
    let line = |spans: &[Span], what: String| {
        (!spans.is_empty()).then(|| format!("positions {}: {what}", listed_briefly(spans)))
    };
    let blocks = (pinned.wrong_blocks > 0)
        .then(|| format!("pinned digests that do not match: {}", grouped(pinned.wrong_blocks)));
    let lines = [
        line(
            &pinned.verified,
            format!("match the {table} table of pinned digests; this is not a fresh computation"),
        ),
        line(&pinned.computed, format!("checked against π {computation}")),
        line(&pinned.unchecked, "not checked".to_owned()),
        blocks,
    ];
    lines.into_iter().flatten().collect()
}

fn listed_briefly(spans: &[Span]) -> String {
    let more =
        spans.get(4..).filter(|more| !more.is_empty()).map(|more| counted(more.len() as u64, "more range"));
    listed(spans.iter().take(4).map(Span::to_string).chain(more))
}

pub fn by_methods(methods: &[Method]) -> String {
    format!("computed by {}{}", listed(methods), if methods.len() > 1 { ", which agree" } else { " alone" })
}

pub fn wrong_digit_json(digit: &WrongDigit) -> Value {
    merged(
        json!(digit),
        json!({ "line": digit.place.map(|place| place.line), "column": digit.place.map(|place| place.column) }),
    )
}

pub fn to_json(report: &CheckReport) -> Value {
    let evidence = &report.evidence;
    let others = [
        ("pinned", evidence.digests.is_some()),
        ("bellard", evidence.is_extracted),
        ("fingerprint", evidence.fingerprint.is_some() || evidence.is_confirmed_by_fingerprint),
    ];
    let others = others.into_iter().filter_map(|(name, is_used)| is_used.then_some(name));
    let is_unknown = report.failure.is_none() && report.last_digit().is_none();
    let json = json!({
        "verdict": report.verdict(),
        "base": report.base,
        "digits": report.digits,
        "last_digit": report.last_digit(),
        "methods": others.chain(evidence.methods.iter().map(|method| method.name())).collect::<Vec<_>>(),
        "first_wrong": report.first_wrong().map(wrong_digit_json),
        "wrong_part": report.wrong_part().map(|part| part.display().to_string()),
        "wrong_digits": (!is_unknown).then(|| report.wrong_digits()),
        "diagnosis": report.diagnosis(),
        "printed_float": report.failure.as_ref().and_then(|failure| Some(failure.printed_float?.bits)),
        "expected_digits": report.missed_count,
        "first_position": report.first_position,
        "whole_input": !report.reading.stopped_early,
        "sha256": report.sha256(),
        "notes": report.reading.notes,
        "pinned": evidence.digests,
        "error_bound": report.error_exponent().map(|exponent| format!("1e{exponent}")),
        "wrong_range": evidence.wrong_span().filter(|_| report.failure.is_none()),
    });
    if report.verdict() == Verdict::Undecided { merged(json, json!({ "error": UNCHECKED })) } else { json }
}

/// What `digits` says of its output. Without a file, the digits themselves are in the JSON.
pub fn written(digits: &RequestedDigits, file: Option<&Path>, sha256: &str) -> Report {
    let (name, count) = (file.map(|file| file.display().to_string()), digits.count());
    let value = file.is_none().then(|| String::from_utf8_lossy(&digits.pieces().concat()).into_owned());
    let (methods, evidence) = match digits.methods() {
        [] => (json!(["bellard"]), BY_BELLARD.to_owned()),
        methods => (json!(methods), by_methods(methods)),
    };
    let json = json!({ "path": name, "base": digits.base(), "digits": count, "methods": methods, "sha256": sha256, "value": value });
    let lines = vec![
        format!("wrote {} of π, {evidence}", counted(count, &format!("{} digit", digits.base()))),
        format!("SHA-256 {sha256}"),
    ];
    Report::new(name.as_deref().unwrap_or("-"), Status::Right, lines, json)
}

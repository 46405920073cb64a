//! The findings of a scan, as a compiler writes its errors.

use std::path::Path;

use serde_json::{Value, json};

use super::{Report, Status};
use crate::scan::{
    Action, Changes, Clue, Correction, Evidence, Hazard, Located, Outcome, Reason, Role, SILENCER, Scan,
    Scanned, Verdict,
};
use crate::verify::diagnosis::slip::Kind;
use crate::wording::{abridged, counted, grouped, printable};

/// How much of a long right literal is shown, and how much of that precedes the first wrong digit.
const SHOWN_CHARACTERS: usize = 100;
const SHOWN_BEFORE_FAULT: usize = 70;

/// What became of one correction.
enum Fate {
    Fixed,
    /// The action covers it, but the file could not be changed, for this reason.
    Blocked(String),
    Open,
}

fn fate(file: &Scanned, located: &Located, action: Action) -> Fate {
    let is_covered = located.finding.correction.as_ref().is_some_and(|correction| action.covers(correction));
    match &file.outcome {
        Outcome::Fixed if is_covered => Fate::Fixed,
        Outcome::LeftAlone(reason) if is_covered => Fate::Blocked(reason.to_string()),
        _ => Fate::Open,
    }
}

/// Whether it is wrong, and `--fail-on` lets it pass.
fn is_tolerated(file: &Scanned, located: &Located) -> bool {
    located.finding.correction.as_ref().is_some_and(|correction| !file.fail_on.fails(correction.changes))
}

pub fn finding(file: &Scanned, located: &Located, action: Action) -> Report {
    let Located { finding, place, caret, right, .. } = located;
    let (verdict, path) = (finding.reason.verdict(), file.path.display().to_string());
    let (fate, correction) = (fate(file, located, action), finding.correction.as_ref());
    let is_fixed = matches!(fate, Fate::Fixed);
    let is_warning = is_tolerated(file, located) && !is_fixed;
    let status = Status::right_if(verdict != Verdict::Wrong || is_fixed || is_warning);
    let label = match verdict {
        Verdict::Correct => Status::Right.paint("correct"),
        Verdict::Near => Status::Undecided.paint("near"),
        Verdict::Wrong if is_fixed => Status::Right.paint("fixed"),
        Verdict::Wrong if is_warning => Status::Undecided.paint("warning: wrong"),
        Verdict::Wrong => Status::Wrong.paint("wrong"),
    };
    let extent = match (correction, finding.reason) {
        (None, _) => format!(", {}", counted(finding.digits, &format!("{} place", finding.base))),
        (_, Reason::Misnamed(_) | Reason::MisplacedPoint) => String::new(),
        (Some(correction), _) => format!(" at position {}", grouped(correction.position)),
    };
    let mut lines = vec![format!("{label} {}: {}{extent}", finding.constant, describe(finding.reason))];
    lines.extend(correction.into_iter().flat_map(|correction| details(located, correction, &fate)));

    let first_wrong = correction.map(|correction| {
        json!({
            "position": correction.position, "expected": correction.expected, "found": correction.found,
            "line": caret.line, "column": caret.column,
        })
    });
    let changes = correction.and_then(|correction| correction.changes);
    let not_fixed = if let Fate::Blocked(reason) = fate { Some(reason) } else { None };
    let json = json!({
        "path": path, "line": place.line, "column": place.column, "constant": finding.constant, "verdict": verdict,
        "base": finding.base, "digits": finding.digits, "first_wrong": first_wrong, "reason": describe(finding.reason),
        "right": right, "changes_float": changes.map(|changes| changes.float),
        "changes_double": changes.map(|changes| changes.double), "fixed": is_fixed,
        "safe_fix": correction.map(|correction| correction.hazard.is_none()),
        "hazard": correction.and_then(|correction| correction.hazard).map(describe_hazard),
        "not_fixed": not_fixed, "evidence": finding.evidence.as_ref().map(evidence_json),
    });
    let mut report = Report::new(&format!("{path}:{}:{}", caret.line, caret.column), status, lines, json);
    report.cases.iter_mut().for_each(|case| case.is_warning = is_warning);
    report.located(&file.path, Some(*caret))
}

/// The lines under a wrong constant's heading.
fn details(located: &Located, correction: &Correction, fate: &Fate) -> Vec<String> {
    let before = printable(located.line[0].trim_start());
    let mut lines = vec![
        format!("{before}{}", printable(located.line[1].trim_end())),
        format!("{}{}", " ".repeat(before.chars().count()), Status::Wrong.paint("^")),
    ];
    lines.extend(located.right.iter().map(|right| {
        let start = right.floor_char_boundary(located.right_before_caret.saturating_sub(SHOWN_BEFORE_FAULT));
        let cut = if start > 0 { "…" } else { "" };
        format!("should be {cut}{}", printable(&abridged(&right[start..], SHOWN_CHARACTERS)))
    }));
    lines.extend(correction.changes.map(|changes| match changes {
        Changes { float: true, .. } => "that is another value, as a float and as a double".to_owned(),
        Changes { double: true, .. } => "that is the same float, but another double".to_owned(),
        _ => "that is the same float and the same double".to_owned(),
    }));
    lines.extend(located.finding.evidence.as_ref().map(evidence_line));
    lines.extend(match (fate, correction.hazard) {
        (Fate::Blocked(reason), _) => Some(format!("the file is left alone: {}", printable(reason))),
        (Fate::Open, Some(hazard)) => {
            Some(format!("a fix needs --unsafe-fixes: {}", describe_hazard(hazard)))
        }
        _ => None,
    });
    lines
}

fn evidence_line(Evidence { account, clues, .. }: &Evidence) -> String {
    let after =
        if account.after > 0 { format!(" and {} after", grouped(account.after)) } else { String::new() };
    let digits = format!("evidence: {} before it{after}", counted(account.before as u64, "right digit"));
    let favourable =
        clues.iter().filter(|clue| clue.is_favourable()).map(|&clue| describe_clue(clue).to_owned());
    std::iter::once(digits).chain(favourable).collect::<Vec<_>>().join("; ")
}

fn evidence_json(evidence: &Evidence) -> Value {
    let (total, tenths) = (evidence.total(), |weight: f64| (weight * 10.0).round() / 10.0);
    json!({
        "right_before": evidence.account.before, "right_after": evidence.account.after,
        "clues": evidence.clues.iter().map(|&clue| describe_clue(clue)).collect::<Vec<_>>(),
        "meant": tenths(total.meant), "mistaken": tenths(total.mistaken),
    })
}

fn describe(reason: Reason) -> String {
    match reason {
        Reason::Digits => "its own digits".to_owned(),
        Reason::NearestFloat(bits) => format!("the nearest float of {bits} bits"),
        Reason::BinaryFraction => "a neighbouring float, or the head of a split constant".to_owned(),
        Reason::Unexplained => "close, with no sign of a slip".to_owned(),
        Reason::Silenced => format!("silenced by \"{SILENCER}\""),
        Reason::Allowed => "allowed by the settings".to_owned(),
        Reason::Slip(Kind::Changed) => "a digit changed".to_owned(),
        Reason::Slip(Kind::Swapped) => "two digits swapped".to_owned(),
        Reason::Slip(Kind::Dropped(count)) => format!("{} dropped", counted(count as u64, "digit")),
        Reason::Slip(Kind::Inserted(count)) => format!("{} inserted", counted(count as u64, "digit")),
        Reason::Slips(count) => format!("{}, the first", counted(count as u64, "slip")),
        Reason::Astray => "it goes astray".to_owned(),
        Reason::Named => "it has that name, but goes astray".to_owned(),
        Reason::Misnamed(other) => format!("it has that name, but the value of {other}"),
        Reason::MisplacedPoint => "it has that name and those digits, but the point is misplaced".to_owned(),
    }
}

fn describe_clue(clue: Clue) -> &'static str {
    match clue {
        Clue::StrongName => "the constant's name",
        Clue::WeakName => "a name that may mean the constant",
        Clue::Conversion => "a product with 180 or 360",
        Clue::Factor => "a factor",
        Clue::AngularWord => "a word for angles or circles",
        Clue::Length(_) => "more digits than any float has",
        Clue::QualifiedName => "the name of a bound or an estimate",
        Clue::Comparison => "a comparison",
        Clue::OtherNumbers => "other long numbers beside it",
        Clue::Prose => "prose",
        Clue::Test => "a test",
        Clue::RoundedUp => "a last digit rounded up",
        Clue::Sum(_) => "the digits of a sum",
        Clue::LessCommonConstant => "a less common constant",
        Clue::RareConstant => "a rare constant",
        Clue::Crowd(_) => "many long numbers in the file",
        Clue::Scatter(_) => "other values near the constant",
    }
}

fn describe_hazard(hazard: Hazard) -> &'static str {
    match hazard {
        Hazard::Role(Role::Source) | Hazard::Unproven => "its digits alone do not show what was meant",
        Hazard::Role(Role::Test) => "it is in a test or a test's data",
        Hazard::Role(Role::Generated) => "the file is generated",
        Hazard::Role(Role::Vendored) => "the file is another project's",
        Hazard::Role(Role::Patch) => "the file is a patch",
        Hazard::Role(Role::Document) => "the file is a document",
        Hazard::Role(Role::Data) => "the file is not known to be source code",
        Hazard::Prose => "it may be in a comment or a message",
        Hazard::Mentioned => "the code does not compute with it, and may look for just this value",
        Hazard::Avowed => "its name or a comment says that it differs on purpose",
        Hazard::Offset => "it may be the constant plus a round number",
        Hazard::Contrast => "its line has the right value too",
        Hazard::Length => "the line's length would change",
        Hazard::Shift => "digits would move between its parts",
    }
}

/// For JSON, where a patch is text.
pub fn patch(path: &Path, patch: &[u8]) -> Report {
    let name = path.display().to_string();
    let json = json!({ "path": name, "diff": String::from_utf8_lossy(patch) });
    Report { cases: Vec::new(), ..Report::new(&name, Status::Right, vec![String::new()], json) }
}

/// The one case of a scan that found no constant.
pub fn clean(summary: &str) -> Report {
    Report::new("no wrong constant", Status::Right, vec![summary.to_owned()], json!({}))
}

pub fn summary(scan: &Scan, action: Action) -> String {
    let count = |is_counted: &dyn Fn(&Scanned, &Located) -> bool| {
        scan.findings().filter(|(file, located)| is_counted(file, located)).count() as u64
    };
    let with_verdict = |verdict| grouped(count(&|_, located| located.finding.reason.verdict() == verdict));
    let is_open = |file: &Scanned, located: &Located| matches!(fate(file, located, action), Fate::Open);
    let is_safe =
        |located: &Located| located.finding.correction.as_ref().is_some_and(|fix| fix.hazard.is_none());
    let extras = [
        (count(&|file, located| matches!(fate(file, located, action), Fate::Fixed)), "fixed"),
        (count(&|file, located| is_open(file, located) && is_safe(located)), "that --fix corrects"),
        (
            count(&|file, located| is_open(file, located) && is_tolerated(file, located)),
            "that --fail-on passes",
        ),
        (scan.binary_files, "binary skipped"),
        (scan.unreadable.len() as u64, "unreadable"),
    ];
    let extras: String = extras
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("; {} {what}", grouped(count)))
        .collect();
    format!(
        "{} in {}: {} correct, {} near, {} wrong{extras}",
        counted(scan.findings().count() as u64, "constant"),
        counted(scan.files, "file"),
        with_verdict(Verdict::Correct),
        with_verdict(Verdict::Near),
        with_verdict(Verdict::Wrong),
    )
}

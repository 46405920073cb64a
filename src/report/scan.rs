//! The findings of a scan, as a compiler writes its errors.

use serde_json::json;

use super::{Report, Status};
use crate::scan::{Located, Reason, SILENCER, Scan, Scanned, Verdict};
use crate::verify::diagnosis::slip::Kind;
use crate::wording::{abridged, counted, grouped, printable};

pub fn finding(file: &Scanned, Located { finding, place, caret, line, right }: &Located) -> Report {
    let (verdict, path) = (finding.reason.verdict(), file.path.display().to_string());
    let is_fixed = file.is_fixed && verdict == Verdict::Wrong;
    let status = Status::right_if(verdict != Verdict::Wrong || is_fixed);
    let label = match verdict {
        Verdict::Correct => Status::Right.paint("correct"),
        Verdict::Near => Status::Undecided.paint("near"),
        Verdict::Wrong => status.paint(if is_fixed { "fixed" } else { "wrong" }),
    };
    let correction = finding.correction.as_ref();
    let extent = correction.map_or(
        format!(", {}", counted(finding.digits, &format!("{} place", finding.base))),
        |correction| match finding.reason {
            Reason::Misnamed(_) => String::new(),
            _ => format!(" at position {}", grouped(correction.position)),
        },
    );
    let mut lines = vec![format!("{label} {}: {}{extent}", finding.constant, describe(finding.reason))];
    if let (Some(correction), Some(right)) = (correction, right) {
        let before = printable(line[0].trim_start());
        lines.push(format!("{before}{}", printable(line[1].trim_end())));
        lines.push(format!("{}{}", " ".repeat(before.chars().count()), Status::Wrong.paint("^")));
        lines.push(format!("should be {}", printable(&abridged(right, 100))));
        lines.extend(correction.changes.map(|changes| match changes {
            [true, _] => "that is another value, as a float and as a double".to_owned(),
            [_, true] => "that is the same float, but another double".to_owned(),
            _ => "that is the same float and the same double".to_owned(),
        }));
    }
    let first_wrong = correction.map(|correction| {
        json!({ "position": correction.position, "expected": correction.expected, "found": correction.found, "line": caret.line, "column": caret.column })
    });
    let changes =
        |index: usize| correction.and_then(|correction| correction.changes).map(|changes| changes[index]);
    let json = json!({
        "path": path, "line": place.line, "column": place.column, "constant": finding.constant, "verdict": verdict,
        "base": finding.base, "digits": finding.digits, "first_wrong": first_wrong, "reason": describe(finding.reason),
        "right": right, "changes_float": changes(0), "changes_double": changes(1), "fixed": is_fixed,
    });
    Report::new(&format!("{path}:{}:{}", caret.line, caret.column), status, lines, json)
        .located(&file.path, Some(*caret))
}

fn describe(reason: Reason) -> String {
    match reason {
        Reason::Digits => "its own digits".to_owned(),
        Reason::NearestFloat(bits) => format!("the nearest float of {bits} bits"),
        Reason::BinaryFraction => "a neighbouring float, or the head of a split constant".to_owned(),
        Reason::Unexplained => "close, with no sign of a slip".to_owned(),
        Reason::Silenced => format!("silenced by \"{SILENCER}\""),
        Reason::Slip(Kind::Changed) => "a digit changed".to_owned(),
        Reason::Slip(Kind::Swapped) => "two digits swapped".to_owned(),
        Reason::Slip(Kind::Dropped(count)) => format!("{} dropped", counted(count as u64, "digit")),
        Reason::Slip(Kind::Inserted(count)) => format!("{} inserted", counted(count as u64, "digit")),
        Reason::Named => "it has that name, but goes astray".to_owned(),
        Reason::Misnamed(other) => format!("it has that name, but the value of {other}"),
    }
}

pub fn summary(scan: &Scan) -> String {
    let findings = || {
        scan.scanned.iter().flat_map(|file| {
            file.findings.iter().map(move |located| (located.finding.reason.verdict(), file.is_fixed))
        })
    };
    let count = |wanted| findings().filter(|(verdict, _)| *verdict == wanted).count() as u64;
    let fixed = findings().filter(|finding| *finding == (Verdict::Wrong, true)).count() as u64;
    let extras = [
        (fixed, "fixed".to_owned()),
        (scan.binary_files, "binary skipped".to_owned()),
        (scan.unreadable.len() as u64, "unreadable".to_owned()),
    ];
    let extras: String = extras
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!("; {} {what}", grouped(count)))
        .collect();
    format!(
        "{} in {}: {} correct, {} near, {} wrong{extras}",
        counted(findings().count() as u64, "constant"),
        counted(scan.files, "file"),
        grouped(count(Verdict::Correct)),
        grouped(count(Verdict::Near)),
        grouped(count(Verdict::Wrong)),
    )
}

//! SARIF 2.1.0, as code scanning services read it.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::{Case, Status, merged, plain};
use crate::wording::printable;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const RULE: &str = "wrong-constant";
const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// What is wrong is a result. What has no verdict is a notification, and the run has then not succeeded.
pub fn document(cases: &[Case]) -> Value {
    let result = |case: &Case| merged(json!({ "ruleId": RULE }), entry(case));
    let is_result = |case: &&Case| case.status == Status::Wrong || case.is_warning;
    let is_undecided = |case: &&Case| matches!(case.status, Status::Undecided | Status::Inconsistent);
    let results: Vec<_> = cases.iter().filter(is_result).map(result).collect();
    let notifications: Vec<_> = cases.iter().filter(is_undecided).map(entry).collect();
    let rule = json!({
        "id": RULE,
        "shortDescription": { "text": "A wrong value of π or of a related constant" },
        "fullDescription": { "text": "The digits differ from the constant's, which are computed with a proven bound." },
        "help": { "text": "Write the value that the message gives." },
    });
    let run = json!({
        "tool": { "driver": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION"), "rules": [rule] } },
        "invocations": [{ "executionSuccessful": notifications.is_empty(), "toolExecutionNotifications": notifications }],
        "columnKind": "unicodeCodePoints",
        "results": results,
    });
    json!({ "$schema": SCHEMA, "version": "2.1.0", "runs": [run] })
}

fn entry(case: &Case) -> Value {
    let mut lines: Vec<_> = case.lines.iter().map(|line| literal(&plain(line))).collect();
    let location = case.file.as_ref().map(|file| {
        let mut physical = json!({ "artifactLocation": { "uri": uri(file) } });
        if let Some(place) = case.place {
            physical["region"] = json!({ "startLine": place.line, "startColumn": place.column });
        }
        json!({ "physicalLocation": physical })
    });
    if location.is_none() {
        lines[0] = format!("{}: {}", literal(&case.name), lines[0]);
    }
    let level = if case.is_warning { "warning" } else { "error" };
    json!({ "level": level, "message": { "text": lines.join("\n") }, "locations": Vec::from_iter(location) })
}

/// In a message, brackets make links and braces make placeholders.
fn literal(text: &str) -> String {
    printable(text).replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")
}

fn uri(file: &str) -> String {
    let path = file.replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = utf8_percent_encode(&path, ESCAPED_IN_PATHS).to_string();
    match Path::new(file).is_absolute() {
        true => format!("file:///{}", escaped.trim_start_matches('/')),
        false => escaped,
    }
}

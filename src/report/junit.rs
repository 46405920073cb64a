//! JUnit XML, as GitLab, Jenkins and GitHub's test reporters read it.

use std::collections::{HashMap, HashSet};

use quick_xml::escape::escape;

use super::{Case, Status, plain};
use crate::wording::printable;

/// There are no times in it, so that the same verdicts give the same bytes.
pub fn document(suite: &str, cases: &[Case]) -> String {
    let count = |wanted: fn(Status) -> bool| cases.iter().filter(|case| wanted(case.status)).count();
    let (failures, errors) =
        (count(|status| status == Status::Wrong), count(|status| element(status) == Some("error")));
    let counts = format!(r#"tests="{}" failures="{failures}" errors="{errors}""#, cases.len());
    let (mut taken, mut repeats) = (HashSet::new(), HashMap::new());
    // Reporters merge the cases that share a name, and a pass can then hide a failure.
    let mut unique_name = |case: &Case| {
        let (mut name, repeats) = (text(&case.name), repeats.entry(case.name.clone()).or_insert(1));
        while !taken.insert(name.clone()) {
            *repeats += 1;
            name = format!("{} ({repeats})", text(&case.name));
        }
        name
    };
    let body: String = cases.iter().map(|case| test_case(suite, &unique_name(case), case)).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n  <testsuite name=\"{suite}\" {counts}>\n{body}  </testsuite>\n</testsuites>\n"
    )
}

fn element(status: Status) -> Option<&'static str> {
    match status {
        Status::Right => None,
        Status::Wrong => Some("failure"),
        Status::Undecided | Status::Inconsistent => Some("error"),
    }
}

fn text(text: &str) -> String {
    escape(printable(text)).into_owned()
}

fn test_case(suite: &str, name: &str, case: &Case) -> String {
    let file = case.file.as_ref().map_or(String::new(), |file| format!(r#" file="{}""#, text(file)));
    let line = case.place.map_or(String::new(), |place| format!(r#" line="{}""#, place.line));
    let opening = format!(r#"    <testcase classname="{suite}" name="{name}"{file}{line}"#);
    let Some(element) = element(case.status) else { return format!("{opening}/>\n") };
    let lines: Vec<_> = case.lines.iter().map(|line| text(&plain(line))).collect();
    format!(
        "{opening}>\n      <{element} message=\"{}\">{}</{element}>\n    </testcase>\n",
        lines[0],
        lines.join("\n")
    )
}

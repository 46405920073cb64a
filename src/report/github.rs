//! GitHub Actions annotations. Each is one line, so no one's text can start a command of its own.

use std::cmp::Reverse;

use super::{Case, Status, plain};
use crate::wording::printable;

/// GitHub drops a step's errors after this many.
const MAX_ANNOTATIONS: usize = 10;

/// Annotations for the first failure of each kind and then for the gravest, and a plain line for each
/// of the others.
pub fn lines(cases: &[Case]) -> Vec<String> {
    let mut failures: Vec<_> = cases.iter().filter(|case| case.status != Status::Right).collect();
    let kind = |case: &Case| (Reverse(case.status), case.rank);
    failures.sort_by_key(|case| kind(case));
    let mut places: Vec<_> = (0..failures.len()).collect();
    places.sort_by_key(|&index| index > 0 && kind(failures[index]) == kind(failures[index - 1]));
    let (shown, others) = places.split_at_mut(failures.len().min(MAX_ANNOTATIONS));
    shown.sort_unstable();
    let plainly = |case: &Case| {
        let line = format!("also {}: {}", case.name, plain(&case.lines[0]));
        // An older form of command may start anywhere in a line.
        printable(&line).replace("##[", "## [")
    };
    shown
        .iter()
        .map(|&index| annotation(failures[index]))
        .chain(cases.iter().filter(|case| case.is_warning).map(annotation))
        .chain(others.iter().map(|&index| plainly(failures[index])))
        .collect()
}

fn annotation(case: &Case) -> String {
    let mut properties = Vec::new();
    if let Some(file) = &case.file {
        properties.push(format!("file={}", property(file)));
        properties.extend(case.place.map(|place| format!("line={},col={}", place.line, place.column)));
    }
    properties.push(format!("title={}", property(&case.name)));
    let message: Vec<_> = case.lines.iter().map(|line| data(&plain(line))).collect();
    let level = if case.is_warning { "warning" } else { "error" };
    format!("::{level} {}::{}", properties.join(","), message.join("%0A"))
}

fn data(text: &str) -> String {
    let escaped = text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    printable(&escaped)
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

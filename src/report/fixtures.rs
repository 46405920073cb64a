//! What writing or checking a set of fixtures did.

use serde_json::json;

use super::{Report, Status, merged};
use crate::fixtures::check::{Finding, Outcome};
use crate::fixtures::write::{Action, Step};
use crate::wording::{grouped, printable};

pub fn step(step: &Step) -> Report {
    let verb = |action: &Action| if *action == Action::Written { "written" } else { "kept" };
    match step {
        Step::Beta2(entry, action) => {
            let name = entry.file.clone().unwrap_or_else(|| format!("k = {}", entry.figures.k));
            let place = if entry.file.is_some() { "" } else { " in the manifest only" };
            let line = format!("{}{place}, SHA-256 {}", verb(action), entry.sha256);
            Report::new(&name, Status::Right, vec![line], merged(json!(entry), json!({ "action": action })))
        }
        Step::Digests(digits, action) => {
            let line = format!("{}, for {} digits", verb(action), grouped(digits));
            Report::new(
                "digest table",
                Status::Right,
                vec![line],
                json!({ "pinned_digits": digits, "action": action }),
            )
        }
    }
}

pub fn finding(Finding { name, path, outcome }: &Finding) -> Report {
    let report = |status: Status, detail: &str| {
        let line = format!("{}: {}", status.paint(status.verdict()), printable(detail));
        Report::new(
            name,
            status,
            vec![line],
            json!({ "name": name, "verdict": status.verdict(), "detail": detail }),
        )
    };
    let report = match outcome {
        Ok(Outcome::Right(evidence)) => report(Status::Right, evidence),
        Ok(Outcome::Wrong(fault)) => report(Status::Wrong, fault),
        Err(error) => Report::error(name, error, json!({ "name": name })),
    };
    report.located(path, None)
}

//! The verdict from a fingerprint's parts, with the files that they were read from.

use std::path::Path;

use serde_json::json;

use super::{Report, check, merged};
use crate::verify::CheckReport;
use crate::verify::evidence::fingerprint::parts::{Part, Share};
use crate::verify::span::Span;
use crate::wording::{counted, printable};

pub const NAME: &str = "the parts";
/// The JSON has them all.
const LISTED_INPUTS: usize = 10;

pub fn render(verdict: CheckReport, parts: &[Part]) -> Report {
    let span = |part: &Part| match part.share {
        Share::Digits { first_position, digits, .. } => {
            Some(Span { first: first_position, last: first_position + digits - 1 })
        }
        Share::Terms { .. } => None,
    };
    let mut inputs: Vec<_> =
        parts.iter().filter_map(|part| Some((span(part)?, part.input.as_ref()))).collect();
    inputs.sort_by_key(|(span, _)| span.first);

    let is_mismatch = verdict.evidence.wrong_span().is_some();
    let mut report = check::render(Path::new(NAME), &Ok(verdict));
    let doubt =
        "that holds if the parts were summed without a fault; parts that are summed again will show one";
    report.lines.extend(is_mismatch.then(|| format!("  {doubt}")));
    for (span, input) in inputs.iter().take(LISTED_INPUTS) {
        let name =
            input.map_or("a file that its part does not name".to_owned(), |input| printable(&input.path));
        let digest = input
            .and_then(|input| input.sha256.as_ref())
            .map(|sha256| format!(", SHA-256 {}", printable(sha256)));
        report.lines.push(format!("  read from {name}: positions {span}{}", digest.unwrap_or_default()));
    }
    let unlisted = inputs.len().saturating_sub(LISTED_INPUTS) as u64;
    report
        .lines
        .extend((unlisted > 0).then(|| format!("  and the rest from {}", counted(unlisted, "more file"))));
    let changed = inputs.iter().filter_map(|(_, input)| input.filter(|input| input.has_changed()));
    report.lines.extend(
        changed.map(|input| {
            format!("  warning: {} has changed since its part was made", printable(&input.path))
        }),
    );
    let inputs = inputs.iter().map(|(span, input)| {
        let (path, sha256) = (input.map(|input| &input.path), input.and_then(|input| input.sha256.as_ref()));
        merged(json!(span), json!({ "path": path, "sha256": sha256, "changed": input.is_some_and(|input| input.has_changed()) }))
    });
    Report { json: merged(report.json, json!({ "inputs": inputs.collect::<Vec<_>>() })), ..report }
}

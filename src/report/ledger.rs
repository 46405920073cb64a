//! How each line was read.

use serde_json::json;

use super::{Report, merged, table};
use crate::input::reading::ledger::{Entry, Ledger};
use crate::wording::{counted, grouped, printable};

/// Adds the ledger to a report.
pub fn explained(mut report: Report, ledger: &Ledger) -> Report {
    let range = |first: u64, last: u64| match first == last {
        true => format!("line {}", grouped(first)),
        false => format!("lines {} to {}", grouped(first), grouped(last)),
    };
    let row = |entry: &Entry| {
        let pieces: Vec<_> =
            entry.pieces.iter().map(|piece| format!("{} `{}`", piece.role, printable(&piece.text))).collect();
        let more = if entry.last_line > entry.line { ", and more alike" } else { "" };
        let digits = if entry.digits > 0 { counted(entry.digits, "digit") } else { String::new() };
        [range(entry.line, entry.last_line), digits, pieces.join(", ") + more]
    };
    let mut rows: Vec<_> = ledger.entries.iter().map(row).collect();
    if let Some((first, last)) = ledger.omitted {
        rows.insert(rows.len() / 2, [range(first, last), String::new(), "not shown".to_owned()]);
    }
    report.lines.extend(table(&rows).iter().map(|line| format!("  {line}")));
    Report { json: merged(report.json, json!({ "explanation": ledger.entries })), ..report }
}

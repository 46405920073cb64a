//! The verdict on digits held against a y-cruncher record.

use std::path::Path;

use serde_json::json;

use super::{Report, Status, merged};
use crate::audit::{AuditReport, Comparison, PART_FORMAT, Part};
use crate::input::documents::stored;
use crate::wording::{counted, printable};

const OF_FILES: &str = "this shows that the files are what that run wrote, not that they are π";
const OF_SERIES: &str =
    "Bellard's series gives these, so that run computed π; its conversion to decimal is not checked";

pub fn render(record: &Path, audit: &AuditReport) -> Report {
    let (name, status) = (record.display().to_string(), Status::right_if(audit.matches()));
    let meaning = if audit.is_recomputed { OF_SERIES } else { OF_FILES };
    let digits = counted(audit.digits, &format!("{} digit", audit.base));
    let mut lines = vec![format!(
        "{digits} {} the record",
        status.paint(if audit.matches() { "match" } else { "do not match" })
    )];
    for Comparison { name, recorded, found, matches } in &audit.comparisons {
        if *matches {
            lines.push(format!(
                "{name}: {}",
                if recorded.len() <= 20 { printable(recorded) } else { "as recorded".to_owned() }
            ));
        } else {
            let differs = format!("{name}: {}", Status::Wrong.paint("different"));
            lines.extend([
                differs,
                format!("  recorded  {}", printable(recorded)),
                format!("  found     {}", printable(found)),
            ]);
        }
    }
    lines.extend(audit.matches().then(|| meaning.to_owned()));
    let json = json!({
        "record": name, "verdict": status.verdict(), "base": audit.base, "digits": audit.digits,
        "comparisons": audit.comparisons, "meaning": audit.matches().then_some(meaning),
    });
    Report::new(&name, status, lines, json).located(record, None)
}

/// Its JSON is what `--merge` reads back.
pub fn part(path: &Path, part: &Part) -> Report {
    let name = path.display().to_string();
    let json = merged(stored::to_value(part, PART_FORMAT), json!({ "path": name }));
    Report::new(&name, Status::Right, vec![format!("{} tallied", counted(part.digits, "digit"))], json)
}

//! The paper's claims, a row each.

use serde_json::json;

use super::{Report, Status, table};
use crate::paper::{Claim, Evidence, Finding};

const CELL_CHARACTERS: usize = 38;

/// A report for each claim, whose texts join into one table.
pub fn render(claims: &[Claim]) -> Vec<Report> {
    let heading = ["claim", "printed", "computed", "evidence", "verdict"].map(str::to_owned);
    let rows: Vec<_> = std::iter::once(heading).chain(claims.iter().map(row)).collect();
    let mut lines = table(&rows).into_iter();
    let report = |(index, claim): (usize, &Claim)| {
        let summary = format!("printed {}, computed {}", claim.printed, claim.computed);
        let report = Report::new(
            &claim.claim,
            Status::right_if(claim.verdict != Finding::Refuted),
            vec![summary],
            json!(claim),
        );
        // A note is no test case: it neither passes nor fails.
        let cases = if claim.verdict == Finding::Note { Vec::new() } else { report.cases };
        Report { lines: lines.by_ref().take(if index == 0 { 2 } else { 1 }).collect(), cases, ..report }
    };
    claims.iter().enumerate().map(report).collect()
}

pub fn summary(claims: &[Claim]) -> String {
    let count = |finding| claims.iter().filter(|claim| claim.verdict == finding).count();
    format!(
        "{} confirmed, {} refuted, {} notes on slips in the paper",
        count(Finding::Confirmed),
        count(Finding::Refuted),
        count(Finding::Note)
    )
}

fn row(claim: &Claim) -> [String; 5] {
    let evidence = match claim.evidence {
        Evidence::Exact => "exact",
        Evidence::Enclosure => "enclosure",
    };
    let verdict = match claim.verdict {
        Finding::Confirmed => Status::Right.paint("confirmed"),
        Finding::Refuted => Status::Wrong.paint("refuted"),
        Finding::Note => Status::Undecided.paint("note"),
    };
    [claim.claim.clone(), both_ends(&claim.printed), both_ends(&claim.computed), evidence.to_owned(), verdict]
}

fn both_ends(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    if characters.len() <= CELL_CHARACTERS {
        return text.to_owned();
    }
    characters[..14].iter().chain(&['…']).chain(&characters[characters.len() - 14..]).collect()
}

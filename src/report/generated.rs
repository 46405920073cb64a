//! Formulas that were completed or solved.

use malachite::base::num::arithmetic::traits::Reciprocal;
use serde_json::json;

use super::identity::{Detail, Findings, decided, measure};
use super::{Status, merged, table};
use crate::machin::generating::completion::Completion;
use crate::machin::generating::proved::Proved;
use crate::machin::generating::solving::{Outcome, Solved};
use crate::wording::{counted, listed, shortened};

#[derive(Clone, Copy)]
pub enum Numbers {
    Whole,
    Shortened,
}

#[derive(Clone, Copy)]
pub struct Style {
    pub detail: Detail,
    pub numbers: Numbers,
}

impl Style {
    fn applied(self, mut findings: Findings) -> Findings {
        if let Numbers::Shortened = self.numbers {
            findings.lines.iter_mut().for_each(|line| *line = shortened(line));
        }
        findings
    }
}

/// The verdict after `how`, the formula on a line of its own, then `more`, and last any certificate.
fn of_proved(proved: &Proved, how: &str, more: Vec<String>, style: Style) -> Findings {
    let mut findings = decided(&proved.report, style.detail);
    findings.lines[0].insert_str(0, how);
    findings.lines.splice(1..1, std::iter::once(proved.text.clone()).chain(more));
    findings.json["formula"] = json!(proved.text);
    findings
}

pub fn completed(completion: &Completion, style: Style) -> Findings {
    let Completion { proved, added, coefficient, remainder, shorter, measures } = completion;
    let how = match *added as u64 {
        0 => "nothing is missing, and it is ".to_owned(),
        count => format!("completed by {}, and ", counted(count, "term")),
    };
    let mut more = Vec::from_iter(shorter.as_ref().map(|term| format!("the last term is also {term}")));
    if measures.len() > 1 {
        let rows = measures.iter().enumerate().map(|(step, &lehmer)| [step.to_string(), measure(lehmer)]);
        let heading = ["terms peeled off".to_owned(), "Lehmer's measure".to_owned()];
        more.extend(table(&std::iter::once(heading).chain(rows).collect::<Vec<_>>()));
    }
    let mut findings = of_proved(proved, &how, more, style);
    let terms = &proved.report.formula.terms;
    let keys = json!({
        "added": terms[terms.len() - added..].iter().map(ToString::to_string).collect::<Vec<_>>(),
        "remainder": remainder.as_ref().map(ToString::to_string),
        "coefficient": remainder.as_ref().map(|_| coefficient.to_string()),
        "shorter": shorter.as_ref().map(ToString::to_string),
        "lehmer_steps": measures,
    });
    findings.json = merged(findings.json, keys);
    style.applied(findings)
}

pub fn solved(Solved { arguments, outcome, relations }: &Solved, style: Style) -> Findings {
    let relations: Vec<_> = relations.iter().map(|relation| relation.text.clone()).collect();
    let names: Vec<_> = arguments.iter().map(|term| (&term.tangent).reciprocal().to_string()).collect();
    let none = |target: &str, mut lines: Vec<String>, least: Option<&str>| {
        lines.insert(0, format!("{}: no integer coefficients give {target}", Status::Wrong.paint("false")));
        if !relations.is_empty() {
            lines.push("these sums are zero:".to_owned());
            lines.extend(relations.clone());
        }
        let json = json!({ "verdict": "false", "equals": null, "lehmer": null, "formula": null, "coefficients": null, "least": least });
        Findings { status: Status::Wrong, lines, json }
    };
    let mut findings = match outcome {
        Outcome::Found(proved, coefficients) => {
            let others = match &relations[..] {
                [] => vec!["no other coefficients give that sum".to_owned()],
                _ => [&["any other solution adds multiples of these:".to_owned()][..], &relations].concat(),
            };
            let mut findings = of_proved(proved, "solved, and ", others, style);
            findings.json["coefficients"] =
                json!(coefficients.iter().map(ToString::to_string).collect::<Vec<_>>());
            findings
        }
        Outcome::OtherMultiple(target, least) => {
            let lines = vec![
                "every multiple of pi that they give is a whole multiple of this:".to_owned(),
                least.text.clone(),
            ];
            none(&target.to_string(), lines, Some(&least.text))
        }
        Outcome::NoRelation => none("0, unless they are all 0", Vec::new(), None),
        Outcome::Impossible(unmatched) => {
            let alone = listed(unmatched.iter().map(|&index| format!("[{}]", names[index])));
            let verb = if unmatched.len() == 1 { "has" } else { "each have" };
            let cause = (!unmatched.is_empty())
                .then(|| format!("{alone} {verb} a Gaussian factor that no other argument cancels"));
            none("a multiple of pi other than 0", Vec::from_iter(cause), None)
        }
    };
    findings.json = merged(findings.json, json!({ "arguments": names, "relations": relations }));
    style.applied(findings)
}

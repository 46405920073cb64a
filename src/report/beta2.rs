//! β2's figures, and the verdict on someone else's β2.

use std::path::Path;

use serde_json::{Value, json};

use super::check::wrong_digit_json;
use super::generated::{self, Numbers, Style};
use super::identity::{Detail, Findings};
use super::{Report, Status, excerpt_lines, merged, pointer, table};
use crate::beta2_check::{Beta2Check, Mismatch, PARTS};
use crate::error::Error;
use crate::machin::beta2::Beta2;
use crate::machin::generating::completion::Completion;
use crate::machin::modular::{self, PRIME_COUNT};
use crate::machin::proof::IdentityEvidence;
use crate::machin::summary::{Beta2Figures, DigitFigures, END_DIGITS};
use crate::wording::{grouped, printable};

fn name(k: u32) -> String {
    format!("β2 at k = {k}")
}

pub fn error(k: u32, file: Option<&Path>, error: &Error) -> Report {
    match file {
        Some(file) => Report::error(
            &file.display().to_string(),
            error,
            json!({ "k": k, "path": file.display().to_string() }),
        )
        .located(file, error.place()),
        None => Report::error(&name(k), error, json!({ "k": k })),
    }
}

/// `beta2` is absent under `--summary`.
pub fn figures(figures: &Beta2Figures, beta2: Option<&Beta2>, written: Option<&Path>) -> Report {
    let status = Status::right_if(figures.negative);
    let part = |part: &DigitFigures| {
        let ends = if part.digits.parse().is_ok_and(|digits: usize| digits <= END_DIGITS) {
            part.first.clone()
        } else {
            format!("{}…{}", part.first, part.last)
        };
        format!("{ends} ({} digit{})", grouped(&part.digits), if part.digits == "1" { "" } else { "s" })
    };
    let mut rows = vec![
        ("β1", figures.beta1.clone()),
        ("numerator", part(&figures.numerator)),
        ("denominator", part(&figures.denominator)),
        ("value", figures.value.clone()),
        (
            "sign",
            if figures.negative {
                "negative".to_owned()
            } else {
                Status::Wrong.paint("positive, against the paper's theorem")
            },
        ),
        ("Lehmer's measure", format!("{:.9}", figures.lehmer)),
    ];
    rows.extend(beta2.map(|beta2| ("SHA-256", beta2.sha256().to_owned())));
    rows.extend(written.map(|path| ("written to", printable(&path.display().to_string()))));
    let heading = match beta2 {
        Some(beta2) => format!("regenerated; {}", identity(beta2.evidence(), figures)),
        None => "figures certified by enclosures and residues; the number was not built".to_owned(),
    };
    let rows: Vec<_> = rows.into_iter().map(|(label, value)| [label.to_owned(), value]).collect();
    let json = merged(
        json!(figures),
        json!({ "sha256": beta2.map(Beta2::sha256), "identity": beta2.map(Beta2::evidence) }),
    );
    Report::new(&name(figures.k), status, [vec![heading], table(&rows)].concat(), json)
}

pub fn expanded(k: u32, completion: &Completion, numbers: Numbers) -> Report {
    let Findings { status, lines, json } =
        generated::completed(completion, Style { detail: Detail::Verdict, numbers });
    Report::new(&name(k), status, lines, merged(json!({ "k": k }), json))
}

fn identity(evidence: IdentityEvidence, figures: &Beta2Figures) -> String {
    // The difference of the identity's two products has under three times the numerator's digits.
    let digits = 3.0 * figures.numerator.digits.parse().unwrap_or(f64::INFINITY);
    match evidence {
        IdentityEvidence::Proved => {
            format!("identity {} in exact Gaussian integers", Status::Right.paint("proved"))
        }
        IdentityEvidence::Modular => format!("identity {}", tested(modular::error_exponent(digits))),
    }
}

fn tested(error_exponent: i32) -> String {
    format!(
        "tested modulo {PRIME_COUNT} random 61-bit primes, which is not a proof: a wrong β2 passes with a chance below 1e{error_exponent}"
    )
}

pub fn check(path: &Path, check: &Beta2Check) -> Report {
    let file = path.display().to_string();
    let mut lines = findings(check, Some(&file));
    lines.push(match check.error_exponent {
        Some(exponent) => tested(exponent),
        None => format!("compared with the regenerated β2; {}", identity(check.evidence, &check.figures)),
    });
    lines.push(format!("SHA-256 {}", check.file_sha256));
    let place = match &check.mismatch {
        Some(Mismatch::Digit { digit, .. }) => digit.place,
        _ => None,
    };
    let json = merged(json!({ "path": file }), to_json(check));
    Report::new(&file, Status::right_if(check.mismatch.is_none()), lines, json).located(path, place)
}

/// The verdict and its grounds, starting with a summary.
pub fn findings(check: &Beta2Check, file: Option<&str>) -> Vec<String> {
    let (wrong, name) = (Status::Wrong.paint("wrong"), name(check.figures.k));
    let length = |part: usize, digits: u64| {
        let right = &[&check.figures.numerator, &check.figures.denominator][part].digits;
        (digits.to_string() != *right).then(|| {
            format!("the {} has {} digits, where {} should be", PARTS[part], grouped(digits), grouped(right))
        })
    };
    match &check.mismatch {
        None => vec![format!("{}: {name}, in lowest terms", Status::Right.paint("correct"))],
        Some(Mismatch::WrongSign) => {
            vec![format!("{wrong} sign: the digits are right, but {name} is negative")]
        }
        Some(Mismatch::Reciprocal) => {
            vec![format!("{wrong}: this is the reciprocal of {name}, with numerator and denominator swapped")]
        }
        Some(Mismatch::Unreduced) => {
            vec![format!("{wrong}: unreduced; cancelling a common factor gives the digits of {name}")]
        }
        Some(Mismatch::Residue { part, digits }) => {
            let summary =
                format!("{wrong} {}: run without --quick to find the first wrong digit", PARTS[*part]);
            std::iter::once(summary).chain(length(*part, *digits)).collect()
        }
        Some(Mismatch::Digit { part, digit, excerpt, digits }) => {
            let [expected, found] =
                [&digit.expected, &digit.found].map(|digit| if digit.is_empty() { "the end" } else { digit });
            let summary = format!(
                "{wrong} at digit {} of the {}: expected {expected}, found {found}",
                grouped(digit.position),
                PARTS[*part]
            );
            let pointer = file.and_then(|file| pointer(file, digit.place));
            std::iter::once(summary)
                .chain(pointer)
                .chain(excerpt_lines(excerpt))
                .chain(length(*part, *digits))
                .collect()
        }
    }
}

pub fn to_json(check: &Beta2Check) -> Value {
    let (kind, part, digit) = match &check.mismatch {
        None => (None, None, None),
        Some(Mismatch::WrongSign) => (Some("wrong_sign"), None, None),
        Some(Mismatch::Reciprocal) => (Some("reciprocal"), None, None),
        Some(Mismatch::Unreduced) => (Some("unreduced"), None, None),
        Some(Mismatch::Residue { part, .. }) => (Some("wrong_digits"), Some(PARTS[*part]), None),
        Some(Mismatch::Digit { part, digit, .. }) => {
            (Some("wrong_digits"), Some(PARTS[*part]), Some(wrong_digit_json(digit)))
        }
    };
    let more = json!({
        "sha256": check.sha256,
        "identity": kind.is_none().then_some(check.evidence),
        "verdict": Status::right_if(kind.is_none()).verdict(),
        "mismatch": kind,
        "wrong_part": part,
        "first_wrong": digit,
        "error_bound": check.error_exponent.map(|exponent| format!("1e{exponent}")),
        "file_sha256": check.file_sha256,
    });
    merged(json!(check.figures), more)
}

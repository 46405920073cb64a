//! The verdict on a formula, and its certificate.

use malachite::gaussian_integer::GaussianInteger;
use serde_json::{Value, json};

use super::{Report, Status, merged};
use crate::error::{Error, Result};
use crate::input::documents::formulas::Entry;
use crate::machin::formula::Formula;
use crate::machin::identity::repair::{Repair, Slip};
use crate::machin::identity::{IdentityReport, Miss, Refutation};
use crate::wording::{abridged, listed, printable};

/// Longer terms are abridged in text, and whole in JSON.
const SHOWN_CHARACTERS: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Verdict,
    Certificate,
}

/// What a report says after the formula's name.
pub struct Findings {
    pub status: Status,
    pub lines: Vec<String>,
    pub json: Value,
}

pub fn of_entry(entry: &Entry, outcome: Result<Findings, &Error>) -> Report {
    let place = outcome.as_ref().err().and_then(|error| error.place());
    let report = outcome.map_or_else(
        |error| unreadable(entry, error),
        |Findings { status, mut lines, mut json }| {
            if let (true, Some(Ok(formula))) = (entry.is_cut_out, &entry.formula) {
                lines.insert(1, format!("read as: {}", abridged(&formula.equation(), SHOWN_CHARACTERS)));
                json["read_as"] = json!(formula.equation());
            }
            Report::new(&entry.name, status, lines, merged(json!({ "name": entry.name }), json))
        },
    );
    match &entry.origin {
        Some((file, start)) => report.located(file, place.or(Some(*start))),
        None => report,
    }
}

/// Listed, but no test case.
pub fn skipped(entry: &Entry) -> Report {
    let json = json!({ "name": entry.name, "verdict": "skipped", "equals": null, "lehmer": null });
    let report = Report::new(&entry.name, Status::Right, vec!["skipped as symbolic".to_owned()], json);
    Report { cases: Vec::new(), ..report }
}

fn unreadable(entry: &Entry, error: &Error) -> Report {
    let mut report = Report::error(
        &entry.name,
        error,
        json!({ "name": entry.name, "verdict": null, "equals": null, "lehmer": null }),
    );
    if let (Some(line), Some(place)) = (&entry.faulty_line, error.place()) {
        let (column, line) = (place.column as usize - 1, line.replace('\t', " "));
        let part =
            |skip: usize, take: usize| printable(&line.chars().skip(skip).take(take).collect::<String>());
        let before = part(column.saturating_sub(60), column.min(60));
        report.lines.push(format!("  {before}{}", part(column, 30)));
        report.lines.push(format!("  {}{}", " ".repeat(before.chars().count()), Status::Wrong.paint("^")));
    }
    report
}

pub fn decided(decision: &IdentityReport, detail: Detail) -> Findings {
    let (equals, lehmer) = (decision.equals(), decision.lehmer());
    let sum = equals.as_ref().map_or("the sum is no rational multiple of pi".to_owned(), |equals| {
        format!("the sum is exactly {equals}")
    });
    let mut json = json!({ "verdict": if decision.is_proved() { "proved" } else { "false" }, "equals": equals, "lehmer": lehmer });
    let mut lines = match &decision.refutation {
        None => {
            vec![format!("{}: {sum}; Lehmer's measure {}", Status::Right.paint("proved"), measure(lehmer))]
        }
        Some(refutation) => {
            json = merged(json, refutation_json(&decision.formula, refutation));
            refutation_lines(&sum, &decision.formula, refutation)
        }
    };
    if detail == Detail::Certificate {
        lines.extend(certificate_lines(decision));
        json["certificate"] = certificate_json(decision);
    }
    Findings { status: Status::right_if(decision.is_proved()), lines, json }
}

pub fn measure(lehmer: Option<f64>) -> String {
    lehmer.map_or("infinite".to_owned(), |measure| match measure.log10() as usize {
        // A double has 16 digits.
        magnitude @ ..=15 => format!("{measure:.*}", (15 - magnitude).min(6)),
        _ => format!("{measure:.14e}"),
    })
}

/// The first term that a repair changes, from 1, as it was and as it should be. A missing one was nothing.
fn first_change(old: &Formula, repair: &Repair) -> (usize, String, Option<String>) {
    let index = old.terms.iter().zip(&repair.formula.terms).take_while(|(old, new)| old == new).count();
    let term = |formula: &Formula| formula.terms.get(index).map(ToString::to_string);
    (
        index + 1,
        term(old).unwrap_or_default(),
        term(&repair.formula).filter(|_| repair.slip != Slip::ExtraTerm),
    )
}

fn refutation_lines(
    sum: &str,
    formula: &Formula,
    Refutation { target, miss, repair }: &Refutation,
) -> Vec<String> {
    let miss = match miss {
        Miss::About(size) => size.clone(),
        Miss::Below(exponent) => format!("less than 1e{exponent}"),
    };
    let mut lines = vec![format!("{}: {sum}, and misses {target} by {miss}", Status::Wrong.paint("false"))];
    if let Some(repair) = repair {
        let shown = |text: String| abridged(&text, SHOWN_CHARACTERS);
        let (number, old, new) = first_change(formula, repair);
        let (old, new) = (shown(old), shown(new.unwrap_or_default()));
        let changed =
            formula.terms.iter().zip(&repair.formula.terms).zip(1..).filter(|((old, new), _)| old != new);
        let change = match repair.slip {
            Slip::OneTerm => format!("term {number}, {old}, should be {new}"),
            Slip::ExtraTerm => format!("term {number}, {old}, should be dropped"),
            Slip::MissingTerm => format!("the term {new} was left out"),
            Slip::SwappedCoefficients => {
                format!("the coefficients of terms {} are swapped", listed(changed.map(|(_, number)| number)))
            }
            Slip::Coefficients => "these arguments need other coefficients".to_owned(),
            Slip::InvertedArguments => "every argument is upside down".to_owned(),
        };
        lines.push(format!("repair: {change}"));
        lines.push(format!("then, proved: {} = {}", shown(repair.formula.to_string()), repair.equals));
    }
    lines
}

fn refutation_json(formula: &Formula, Refutation { target, miss, repair }: &Refutation) -> Value {
    let (miss, bound) = match miss {
        Miss::About(size) => (Some(size), None),
        Miss::Below(exponent) => (None, Some(format!("1e{exponent}"))),
    };
    let repair = repair.as_ref().map(|repair| {
        let (term, old, new) = first_change(formula, repair);
        json!({
            "term": term, "old": old, "new": new, "formula": repair.formula.to_string(),
            "equals": repair.equals.to_string(), "kind": repair.slip,
        })
    });
    json!({ "target": target.to_string(), "miss": miss, "miss_below": bound, "repair": repair })
}

/// As PARI, SymPy, Maple and Sage read it.
fn gaussian(value: &GaussianInteger) -> String {
    match (&value.real, &value.imaginary) {
        (real, imaginary) if *imaginary == 0 => real.to_string(),
        (real, imaginary) if *real == 0 => format!("{imaginary}*I"),
        (real, imaginary) => {
            format!("{real} {} {}*I", if *imaginary < 0 { '-' } else { '+' }, imaginary.unsigned_abs_ref())
        }
    }
}

/// For each term: p + q*I, and its product over the base.
fn factorisations(decision: &IdentityReport) -> impl Iterator<Item = (String, String)> {
    decision.formula.terms.iter().zip(&decision.certificate.terms).map(|(term, factored)| {
        let power = |&(member, exponent): &(usize, i64)| {
            let factor =
                if exponent < 0 { format!("conj(b{})", member + 1) } else { format!("b{}", member + 1) };
            if exponent.abs() == 1 { factor } else { format!("{factor}^{}", exponent.abs()) }
        };
        let unit = Some(format!("({})", gaussian(&factored.unit))).filter(|unit| unit != "(1)");
        let factors: Vec<_> = unit
            .into_iter()
            .chain(factored.has_one_plus_i.then(|| "(1 + I)".to_owned()))
            .chain(factored.exponents.iter().map(power))
            .collect();
        (
            format!("{} + {}*I", term.tangent.denominator_ref(), term.tangent.numerator_ref()),
            factors.join(" * "),
        )
    })
}

fn certificate_lines(decision: &IdentityReport) -> Vec<String> {
    let certificate = &decision.certificate;
    let scaled = if certificate.scale == 1 {
        "the sum".to_owned()
    } else {
        format!("{} times the sum", certificate.scale)
    };
    let mut lines =
        vec!["a base of Gaussian integers, pairwise coprime together with their conjugates:".to_owned()];
    lines.extend(
        certificate
            .base
            .iter()
            .zip(1..)
            .map(|(member, number)| format!("  b{number} = {}", gaussian(&member.value))),
    );
    lines.push(format!("{scaled} is Σ c*arg(z), and each z factors over the base:"));
    let terms = certificate.terms.iter().zip(factorisations(decision));
    lines
        .extend(terms.map(|(term, (number, product))| {
            format!("  c = {}, z = {number} = {product}", term.coefficient)
        }));
    lines.push("Σ c*exponent for each member, where a conjugate counts as negative:".to_owned());
    for (member, net) in certificate.net_exponents.iter().enumerate() {
        let share = |term: &crate::machin::identity::certificate::Factored| {
            term.exponents
                .iter()
                .find(|(other, _)| *other == member)
                .map(|(_, exponent)| format!("({})*({exponent})", term.coefficient))
        };
        lines.push(format!(
            "  b{}: {} = {net}",
            member + 1,
            certificate.terms.iter().filter_map(share).collect::<Vec<_>>().join(" + ")
        ));
    }
    lines.extend(match certificate.quarters.as_ref().map(|quarters| (&quarters.count, quarters.accuracy)) {
        Some((quarters, bits)) => vec![
            format!(
                "all cancel, and what is left is units and 1 + I, so {scaled} is a whole multiple of pi/4"
            ),
            format!("an enclosure picks it: {scaled}, over pi/4, lies within 2^-{bits} of {quarters}"),
        ],
        None => vec![
            "not all cancel, so by unique factorisation the sum is no rational multiple of pi".to_owned(),
        ],
    });
    lines
}

fn certificate_json(decision: &IdentityReport) -> Value {
    let certificate = &decision.certificate;
    let terms = certificate.terms.iter().zip(factorisations(decision));
    let terms = terms.map(|(term, (z, product))| json!({ "coefficient": term.coefficient.to_string(), "z": z, "product": product }));
    json!({
        "scale": certificate.scale.to_string(),
        "base": certificate.base.iter().map(|member| gaussian(&member.value)).collect::<Vec<_>>(),
        "terms": terms.collect::<Vec<_>>(),
        "net_exponents": certificate.net_exponents.iter().map(ToString::to_string).collect::<Vec<_>>(),
        "quarters": certificate.quarters.as_ref().map(|quarters| quarters.count.to_string()),
        "within": certificate.quarters.as_ref().map(|quarters| format!("2^-{}", quarters.accuracy)),
    })
}

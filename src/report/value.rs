//! The verdict on a float, a fraction or an enclosure.

use std::path::Path;

use serde_json::{Value, json};

use super::{Report, Status, check, merged};
use crate::error::{Place, Result};
use crate::input::documents::values::Entry;
use crate::pi::Method;
use crate::value::{Demand, End, Finding, Flaw, Format, Grid, Rounding, Slip, Tolerance, Units, ValueReport};
use crate::wording::{counted, grouped, listed, shortened};

/// From this error on, the number of right bits says more.
const FAR_LOG2: f64 = 10.0;

pub fn render(entry: &Entry, outcome: &Result<ValueReport>, methods: &[Method]) -> Report {
    let name = json!({ "name": entry.name });
    let report = match outcome {
        Ok(report) => {
            let mut lines = findings(report);
            lines.push(format!("checked against π {}", check::by_methods(methods)));
            let json = merged(merged(name, to_json(report)), json!({ "methods": methods }));
            Report::new(&entry.name, Status::right_if(report.is_correct), lines, json)
        }
        Err(error) => Report::error(&entry.name, error, name),
    };
    match &entry.file {
        Some((path, line)) => report.located(path, line.map(|line| Place { line, column: 1 })),
        None => report,
    }
}

/// The verdict and its grounds, starting with a summary.
pub fn findings(report: &ValueReport) -> Vec<String> {
    let status = Status::right_if(report.is_correct);
    let mut lines = match report.finding {
        Finding::Number { error, is_read_as_float, .. } => number_lines(report, error, is_read_as_float),
        Finding::Enclosure { flaw, width } => enclosure_lines(report, flaw, width),
    };
    lines[0] = format!("{}: {}", status.paint(status.verdict()), lines[0]);
    lines.extend(report.slip.map(|slip| describe(slip, report)));
    lines.extend(report.right().map(|right| format!("a right value is {}", shortened(right))));
    lines
}

fn at(grid: Option<Grid>) -> String {
    grid.map_or(String::new(), |grid| format!(" at {grid}"))
}

pub fn units(amount: impl std::fmt::Display) -> String {
    let amount = amount.to_string();
    format!("{amount} unit{} of the last place", if amount == "1" { "" } else { "s" })
}

pub fn rounded(rounding: Rounding) -> String {
    if rounding == Rounding::Nearest { "to nearest".to_owned() } else { rounding.to_string() }
}

fn number_lines(report: &ValueReport, error: Units, is_read_as_float: bool) -> Vec<String> {
    let (at, not) = (at(report.grid), if report.is_correct { "" } else { "not " });
    let modes = listed(report.modes().iter().map(rounded));
    let claim = match report.demand {
        Demand::Within(Tolerance(tolerance)) => format!("{not}within {} of π{at}", units(tolerance)),
        _ if report.is_correct => format!("π{at}, rounded {modes}"),
        Demand::Rounded(rounding) => format!("not π{at}, rounded {}", rounded(rounding)),
        Demand::NearestOrDown => format!("not π{at}, rounded to nearest or down"),
    };
    let subject = if is_read_as_float { "the float that it stands for" } else { "it" };
    let side = if error.is_negative { "below" } else { "above" };
    let mut miss = format!("{subject} is {} {side} π", units(error.abs()));
    let right_bits = report.grid.map_or(0.0, |grid| grid.bits() as f64 - error.log2);
    if error.log2 > FAR_LOG2 && right_bits > FAR_LOG2 {
        miss += &format!(", so about {} are right", counted(right_bits as u64, "bit"));
    }
    let also_fits = matches!(report.demand, Demand::Within(_)) && !modes.is_empty();
    [Some(claim), Some(miss), also_fits.then(|| format!("it is π rounded {modes}"))]
        .into_iter()
        .flatten()
        .collect()
}

fn enclosure_lines(report: &ValueReport, flaw: Option<Flaw>, width: Option<Units>) -> Vec<String> {
    let at = at(report.grid);
    let width = width.map(|width| format!("it is {} wide{at}", units(width)));
    let outside = "the enclosure does not contain π".to_owned();
    match (flaw, report.demand) {
        (Some(Flaw::Reversed), _) => vec![outside, "its lower end is above its upper end".to_owned()],
        (Some(Flaw::NoWidth), _) => vec![outside, "it has no width, and π is irrational".to_owned()],
        (Some(Flaw::WrongSide(end, miss)), _) => {
            let by = miss.map_or(String::new(), |miss| format!(", by {}{at}", units(miss.abs())));
            let fault = if end == End::Lower { "lower end is above" } else { "upper end is below" };
            vec![outside, format!("its {fault} π{by}")]
        }
        (Some(Flaw::TooWide), Demand::Within(Tolerance(tolerance))) => {
            [format!("the enclosure contains π, but is wider than {}", units(tolerance))]
                .into_iter()
                .chain(width)
                .collect()
        }
        _ => ["the enclosure contains π".to_owned()].into_iter().chain(width).collect(),
    }
}

fn describe(slip: Slip, report: &ValueReport) -> String {
    match slip {
        Slip::OtherMode { mode } => {
            format!("it is π rounded {}, which `--round {mode}` accepts", rounded(mode))
        }
        Slip::PrintedFloat { format: Format { name, bits } } => {
            format!("these are the digits of π as {name}, which is right at `--bits {bits}`")
        }
        Slip::NarrowType { bits } => format!("it is written as a float of only {bits} bits"),
        Slip::TooFewDigits => {
            format!(
                "its digits are right, and too few for {}",
                report.grid.map_or(String::new(), |grid| grid.to_string())
            )
        }
        Slip::BetweenUnits => {
            "it has more digits than that precision holds, which `--within 1` accepts".to_owned()
        }
        Slip::EndsPrintedToNearest => {
            "the floats that its ends stand for do contain π: print them rounded outwards, or in hexadecimal"
                .to_owned()
        }
    }
}

pub fn to_json(report: &ValueReport) -> Value {
    let (bits, digits, base) = match report.grid {
        Some(Grid::Bits(bits)) => (Some(bits), None, None),
        Some(Grid::Places(places, base)) => (None, Some(places), Some(base)),
        None => (None, None, None),
    };
    let (kind, error, width, flaw) = match report.finding {
        Finding::Number { error, .. } => ("number", Some(error), None, None),
        Finding::Enclosure { flaw, width } => ("enclosure", None, width, flaw),
    };
    let flaw = flaw.map(|flaw| match flaw {
        Flaw::Reversed => "reversed",
        Flaw::NoWidth => "no_width",
        Flaw::WrongSide(End::Lower, _) => "lower_end",
        Flaw::WrongSide(End::Upper, _) => "upper_end",
        Flaw::TooWide => "too_wide",
    });
    let [error, width] = [error, width].map(|units| units.map(|units| units.to_string()));
    json!({
        "verdict": Status::right_if(report.is_correct).verdict(), "kind": kind,
        "bits": bits, "digits": digits, "base": base, "modes": report.modes().iter().collect::<Vec<_>>(),
        "error_units": error, "width_units": width, "flaw": flaw, "slip": report.slip, "right": report.right,
    })
}

/// What `digits --bits` says of its output. Without a file, the float itself is in the JSON.
pub fn written(
    float: &str,
    (bits, rounding): (u64, Rounding),
    methods: &[Method],
    file: Option<&Path>,
    sha256: &str,
) -> Report {
    let name = file.map(|file| file.display().to_string());
    let json = json!({
        "path": name, "bits": bits, "round": rounding, "methods": methods, "sha256": sha256,
        "value": file.is_none().then_some(float),
    });
    let lines = vec![
        format!(
            "wrote π at {} bits, rounded {}, {}",
            grouped(bits),
            rounded(rounding),
            check::by_methods(methods)
        ),
        format!("SHA-256 {sha256}"),
    ];
    Report::new(name.as_deref().unwrap_or("-"), Status::Right, lines, json)
}

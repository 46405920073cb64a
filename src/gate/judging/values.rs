//! An answer that is a float or an enclosure, and the flags that would allow a wrong one.

use crate::arith::Base;
use crate::error::{ErrorKind, Result};
use crate::gate::outcome::{Fault, Habit, Verdict};
use crate::gate::plan::Plan;
use crate::input::documents::values;
use crate::pi::References;
use crate::value::{
    self, Demand, Finding, Flaw, Grid, Rounding, Tolerance, Value, ValueOptions, ValueReport,
};
use crate::verify::LastDigit;

/// In units of the last place. A ball that is printed with only its right decimals loses up to two of them.
const DEFAULT_WIDTH: f64 = 256.0;
/// A tolerance is suggested up to this many times what passes by default.
const MOST_SUGGESTED: f64 = 100.0;

pub fn read(plan: &Plan, answer: &[u8]) -> Result<Value> {
    values::only_one(answer, Some(plan.base).filter(|&base| base != Base::Decimal))
}

pub fn verdict(value: &Value, grid: Grid, plan: &Plan, references: &mut References) -> Result<Verdict> {
    let demand = match (plan.demand, value, plan.last_digit) {
        (_, _, Some(LastDigit::Truncated)) => Demand::Rounded(Rounding::Down),
        (_, _, Some(LastDigit::Rounded)) => Demand::Rounded(Rounding::Nearest),
        (Demand::NearestOrDown, Value::Interval { .. } | Value::Ball { .. }, _) => {
            Demand::Within(Tolerance(DEFAULT_WIDTH))
        }
        (demand, ..) => demand,
    };
    let report = judge(value, grid, demand, references)?;
    let (modes, habits) = (report.modes(), Vec::from_iter(habit(&report)));
    Ok(Verdict { wrong: (!report.is_correct()).then(|| (Fault::Value(Box::new(report)), habits)), modes })
}

/// Adds to a failure of digits what they are as a value.
pub fn with_habits(
    mut failed: Verdict,
    value: &Value,
    grid: Grid,
    references: &mut References,
) -> Result<Verdict> {
    match (judge(value, grid, Demand::NearestOrDown, references), &mut failed.wrong) {
        (Ok(report), Some((_, habits))) => {
            habits.extend(habit(&report));
            failed.modes = report.modes();
        }
        (Err(error), _) if error.kind() == ErrorKind::Inconsistent => return Err(error),
        _ => {}
    }
    Ok(failed)
}

fn judge(value: &Value, grid: Grid, demand: Demand, references: &mut References) -> Result<ValueReport> {
    let report = value::judge(value, &ValueOptions { grid: Some(grid), demand, base: None }, references)?;
    references.ensure_intact().map(|()| report)
}

fn habit(report: &ValueReport) -> Option<Habit> {
    // The figures are for display, and a width is often a whole number of units, which passes.
    let enough =
        |units: f64, most: f64| (units < most).then(|| (units * (1.0 - 1e-9)).ceil().max(1.0) as u64);
    match report.finding {
        Finding::Number { written_error, .. } => {
            enough(written_error.abs().to_f64(), MOST_SUGGESTED).map(Habit::IsWithin)
        }
        Finding::Enclosure { flaw: Some(Flaw::TooWide), width } => {
            enough(width?.to_f64(), MOST_SUGGESTED * DEFAULT_WIDTH).map(Habit::IsWide)
        }
        Finding::Enclosure { .. } => None,
    }
}

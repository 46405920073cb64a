//! Narrowing a bracket around π until it decides a value.

use super::enclosures::{self, Enclosure};
use super::numbers;
use super::outcome::ValueReport;
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::pi::References;
use crate::seal;
use crate::value::bracket::Bracket;
use crate::value::claim::{Demand, Grid, ValueOptions, ensure_float};
use crate::value::printed::Format;
use crate::value::reading::notation::Value;

const GUARD_BITS: u64 = 128;
const DOUBLINGS: u32 = 6;

/// The caller asks whether the references are intact before it gives out the verdict.
pub fn judge(value: &Value, options: &ValueOptions, references: &mut References) -> Result<ValueReport> {
    let grid = options.grid().or_else(|| value.own_grid());
    let (demand, tolerance) = (options.demand, options.demand.tolerance()?);
    if let Some(Grid::Bits(bits)) = grid {
        ensure_float(bits)?;
    }
    let bits = attempts(grid, value.bits());
    let enclosure = match (value, grid) {
        (Value::Number(number), Some(grid)) => {
            return narrowing(bits, references, |pi| {
                numbers::judge(number, grid, demand, tolerance.as_ref(), pi)
            });
        }
        (Value::Interval { lower, upper }, _) => Some(Enclosure::Interval { lower, upper }),
        (Value::Ball { mid, radius }, _) => Some(Enclosure::Ball { mid, radius }),
        (Value::Number(_), None) => None,
    };
    let Some(enclosure) = enclosure.filter(|_| grid.is_some() || tolerance.is_none()) else {
        return Err(Error::usage(
            "a fraction has no precision of its own: give --digits or --bits, and --within",
        ));
    };
    if let Demand::Rounded(_) = demand {
        return Err(Error::usage("an enclosure has no rounding mode: --within limits its width"));
    }
    narrowing(bits, references, |pi| enclosures::judge(enclosure, grid, demand, tolerance.as_ref(), pi))
}

/// The hexadecimal places that as a rule decide a value at this precision.
#[cfg(feature = "cli")]
pub fn need(grid: Grid) -> (Base, u64) {
    (Base::Hexadecimal, guarded(grid.bits()).div_ceil(4))
}

/// Computes π once for all of these. One that is over a limit is left to fail by itself.
#[cfg(feature = "cli")]
pub fn prepare<'a>(
    values: impl Iterator<Item = &'a Value>,
    options: &ValueOptions,
    references: &mut References,
) -> Result<()> {
    let mut needs: Vec<_> =
        values.filter_map(|value| options.grid().or_else(|| value.own_grid())).map(need).collect();
    needs.sort_unstable();
    references
        .prepare(needs.into_iter().rev().find(|&(base, places)| references.ensure_room(base, places).is_ok()))
}

fn guarded(bits: u64) -> u64 {
    bits.saturating_add(GUARD_BITS).max(Format::BRACKET_BITS)
}

/// The brackets to try. A number can be nearer π than its precision needs, and a fraction nearer than its length
/// shows, but π's irrationality measure is below 7.2.
pub(super) fn attempts(grid: Option<Grid>, written_bits: u64) -> impl Iterator<Item = u64> {
    let demanded = grid.map_or(written_bits, Grid::bits);
    let longer = (0..=DOUBLINGS)
        .map(move |doublings| guarded(demanded.max(written_bits)).saturating_mul(1 << doublings));
    (demanded < written_bits).then(|| guarded(demanded)).into_iter().chain(longer)
}

/// Everything from the reference's digits to the result is derived twice.
pub(super) fn narrowing<T: PartialEq>(
    attempts: impl Iterator<Item = u64>,
    references: &mut References,
    decide: impl Fn(&Bracket) -> Option<T>,
) -> Result<T> {
    let alarm = references.arith().alarm();
    for bits in attempts {
        let places = references.get(Base::Hexadecimal, bits.div_ceil(4))?;
        if let Some(decided) =
            seal::agreed(alarm, "verdicts on a value", || Ok(decide(&Bracket::of_pi(places))))?
        {
            return Ok(decided);
        }
    }
    Err(Error::limit("the value is too near a bound to be decided"))
}

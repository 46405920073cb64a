//! Whether one number is π. `None` means that the bracket is too wide to tell.

use super::outcome::{Finding, Modes, Slip, Units, ValueReport};
use crate::value::bracket::Bracket;
use crate::value::claim::{Demand, Grid, Rounding};
use crate::value::exact::Exact;
use crate::value::reading::number::Number;

/// `tolerance` is the demand's, if it has one.
pub fn judge(
    number: &Number,
    grid: Grid,
    demand: Demand,
    tolerance: Option<&Exact>,
    pi: &Bracket,
) -> Option<ValueReport> {
    let (written, unit) = (number.meant_at(grid), grid.unit());
    let written_miss = pi.miss(&written, &unit)?;
    let float = match grid {
        Grid::Bits(bits) if number.is_decimal() && number.stated_bits().is_none() => {
            Some(written.to_float(bits)).filter(|float| *float != written)
        }
        _ => None,
    };
    let float_miss = match &float {
        Some(float) => Some(pi.miss(float, &unit)?),
        None => None,
    };
    let miss = float_miss.as_ref().unwrap_or(&written_miss);
    let (_, is_on_grid) = (float.as_ref().unwrap_or(&written) / &unit).floor();
    let mut fitting = Vec::new();
    for rounding in Rounding::ALL {
        fitting.extend((is_on_grid && miss.is_of(rounding)?).then_some(rounding));
    }
    let modes = Modes::from_iter(fitting);
    let (is_correct, wanted) = match (demand, tolerance) {
        (_, Some(tolerance)) => (written_miss.is_within(tolerance)?, Rounding::Nearest),
        (Demand::Rounded(rounding), _) => (modes.contains(rounding), rounding),
        _ => (modes.contains(Rounding::Nearest) || modes.contains(Rounding::Down), Rounding::Nearest),
    };
    let is_read_as_float = float.is_some() && tolerance.is_none();
    let written_error = Units::of(written_miss.approximately());
    let error = if is_read_as_float { Units::of(miss.approximately()) } else { written_error };
    let finding = Finding::Number { modes, error, written_error, is_read_as_float };
    let mut report = ValueReport { is_correct, grid: Some(grid), demand, finding, slip: None, right: None };
    if !is_correct {
        let other_mode = Rounding::ALL.into_iter().find(|&mode| modes.contains(mode) && tolerance.is_none());
        let is_between = !is_on_grid && tolerance.is_none() && written_error.log2 < 0.0;
        let fine = tolerance.map_or(grid, |tolerance| grid.within(tolerance));
        report.right = Some(number.rewritten(&pi.rounded(&fine.unit(), wanted)?, fine));
        report.slip = other_mode
            .map(|mode| Slip::OtherMode { mode })
            .or_else(|| slip_in_printing(number, grid, pi))
            .or(is_between.then_some(Slip::BetweenUnits));
    }
    Some(report)
}

fn slip_in_printing(number: &Number, grid: Grid, pi: &Bracket) -> Option<Slip> {
    let printed = number.printed()?;
    let too_coarse = number.stated_bits().filter(|&bits| bits < grid.bits());
    if let Some(&format) = printed.telling_format(pi).filter(|format| Grid::Bits(format.bits) != grid) {
        return Some(Slip::PrintedFloat { format });
    }
    if let Some(bits) = too_coarse {
        return Some(Slip::NarrowType { bits });
    }
    let is_short = printed.unit > grid.unit() && printed.unit <= Exact::whole(1);
    (is_short && pi.miss(&printed.value, &printed.unit)?.is_within(&Exact::whole(1))?)
        .then_some(Slip::TooFewDigits)
}

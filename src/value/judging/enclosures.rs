//! Whether an interval or a ball contains π. `None` means that the bracket is too wide to tell.

use super::outcome::{End, Finding, Flaw, Slip, Units, ValueReport};
use crate::arith::Base;
use crate::value::bracket::Bracket;
use crate::value::claim::{Demand, Grid, Rounding};
use crate::value::exact::Exact;
use crate::value::reading::number::Number;
use crate::value::reading::numeral::Numeral;

#[derive(Clone, Copy)]
pub enum Enclosure<'a> {
    Interval { lower: &'a Number, upper: &'a Number },
    Ball { mid: &'a Number, radius: &'a Number },
}

/// `tolerance` is the demand's, if it has one. There is then a grid.
pub fn judge(
    enclosure: Enclosure,
    grid: Option<Grid>,
    demand: Demand,
    tolerance: Option<&Exact>,
    pi: &Bracket,
) -> Option<ValueReport> {
    let (ends, unit) = (enclosure.ends(), grid.map_or(Exact::whole(1), Grid::unit));
    let width = &(&ends[1] - &ends[0]) / &unit;
    let in_units = |exact: &Exact| grid.map(|_| Units::of(exact));
    let flaw = match wrong_end(&ends, &unit, pi)? {
        _ if width.sign().is_lt() => Some(Flaw::Reversed),
        _ if width.sign().is_eq() => Some(Flaw::NoWidth),
        Some((end, miss)) => Some(Flaw::WrongSide(end, in_units(&miss))),
        None => tolerance.filter(|&tolerance| width > *tolerance).map(|_| Flaw::TooWide),
    };
    let finding = Finding::Enclosure { flaw, width: in_units(&width) };
    let mut report =
        ValueReport { is_correct: flaw.is_none(), grid, demand, finding, slip: None, right: None };
    if let (Some(flaw), Some(grid)) = (flaw, grid) {
        report.right =
            Some(enclosure.narrowest(tolerance.map_or(grid, |tolerance| grid.within(tolerance)), pi)?);
        if let (Flaw::WrongSide(..), Grid::Bits(bits), Enclosure::Interval { .. }) = (flaw, grid, enclosure) {
            let floats = ends.map(|end| end.to_float(bits));
            report.slip = wrong_end(&floats, &unit, pi)?.is_none().then_some(Slip::EndsPrintedToNearest);
        }
    }
    Some(report)
}

/// The end on the wrong side, if there is one, with its distance from π.
fn wrong_end([lower, upper]: &[Exact; 2], unit: &Exact, pi: &Bracket) -> Option<Option<(End, Exact)>> {
    let (lower, upper) = (pi.miss(lower, unit)?, pi.miss(upper, unit)?);
    Some(match (lower.side().is_gt(), upper.side().is_lt()) {
        (true, _) => Some((End::Lower, lower.approximately().clone())),
        (_, true) => Some((End::Upper, upper.approximately().clone())),
        _ => None,
    })
}

impl Enclosure<'_> {
    fn ends(self) -> [Exact; 2] {
        match self {
            Self::Interval { lower, upper } => [lower.exact(), upper.exact()],
            Self::Ball { mid, radius } => {
                let (mid, radius) = (mid.exact(), radius.exact());
                [&mid - &radius, &mid + &radius]
            }
        }
    }

    /// One that is a unit wide and holds π as it is written. Decimals are therefore rounded in decimal.
    fn narrowest(self, grid: Grid, pi: &Bracket) -> Option<String> {
        let (Self::Interval { lower: model, .. } | Self::Ball { mid: model, .. }) = self;
        // Decimals would stand for other numbers in its type.
        let exact_notation = Number::Numeral(Numeral::plain(Base::Hexadecimal));
        let model = if model.stated_bits().is_some() { &exact_notation } else { model };
        let grid = if model.is_decimal() { grid.in_decimal() } else { grid };
        let member = |rounding| Some(model.rewritten(&pi.rounded(&grid.unit(), rounding)?, grid));
        Some(match (self, grid) {
            (Self::Interval { .. }, _) => format!("[{}, {}]", member(Rounding::Down)?, member(Rounding::Up)?),
            (Self::Ball { .. }, _) => {
                format!("[{} +/- {}]", member(Rounding::Nearest)?, grid.half_unit_text())
            }
        })
    }
}

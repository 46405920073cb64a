//! `value`: floats, fractions and enclosures.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::arith::Base;
use crate::cli::console::Console;
use crate::cli::values::{count, tolerance};
use crate::error::Result;
use crate::input::documents::values;
use crate::pi::References;
use crate::report;
use crate::value::{self, Demand, Grid, Rounding, Tolerance, ValueOptions};

#[derive(Args)]
pub struct Arguments {
    /// Numbers, intervals or balls, or files of one a line; - is standard input
    #[arg(required = true, value_name = "VALUE-OR-PATH", allow_negative_numbers = true)]
    inputs: Vec<PathBuf>,
    /// The precision in significant bits; a decimal then stands for the nearest such float [default: the value's own]
    #[arg(long, value_name = "B", value_parser = count)]
    bits: Option<u64>,
    /// The precision in places after the point
    #[arg(long, value_name = "N", value_parser = count, conflicts_with = "bits")]
    digits: Option<u64>,
    #[command(flatten)]
    demand: DemandFlags,
    /// The base of a mantissa with no prefix, and of the places of --digits [default: 10]
    #[arg(long)]
    base: Option<Base>,
}

#[derive(Args)]
pub struct DemandFlags {
    /// Demand one rounding mode [default: nearest or down]
    #[arg(long, value_name = "MODE")]
    round: Option<Rounding>,
    /// Pass any number less than E units of the last place from π, and an enclosure no wider than that
    #[arg(long, value_name = "E", value_parser = tolerance, conflicts_with = "round")]
    within: Option<f64>,
}

impl DemandFlags {
    pub fn demand(&self) -> Demand {
        let within = self.within.map(|units| Demand::Within(Tolerance(units)));
        self.round.map(Demand::Rounded).or(within).unwrap_or_default()
    }
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        self.inputs.iter().map(PathBuf::as_path).collect()
    }

    fn options(&self) -> ValueOptions {
        let places = self.digits.map(|places| Grid::Places(places, Base::Decimal));
        ValueOptions {
            grid: self.bits.map(Grid::Bits).or(places),
            demand: self.demand.demand(),
            base: self.base,
        }
    }
}

pub fn run(arguments: &Arguments, references: &mut References, console: &mut Console) -> Result<()> {
    /// Values judged before the reference is confirmed and their reports are printed.
    const BATCH: usize = 1024;
    let options = &arguments.options();
    let entries: Vec<_> =
        arguments.inputs.iter().flat_map(|input| values::read(input, options.base)).collect();
    value::prepare(entries.iter().flat_map(|entry| &entry.value), options, references)?;
    for batch in entries.chunks(BATCH) {
        let judged = |entry: &values::Entry| {
            let value = entry.value.as_ref().map_err(Clone::clone);
            let outcome = value.and_then(|value| value::judge(value, options, references));
            report::value::render(entry, &outcome, references.methods())
        };
        let reports: Vec<_> = batch.iter().map(judged).collect();
        references.ensure_intact().and(references.arith().ensure_sound())?;
        reports.into_iter().for_each(|report| console.emit(report));
    }
    console.conclude_with_tally();
    Ok(())
}

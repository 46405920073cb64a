//! `paper`: the paper's claims, recomputed.

use clap::Args;

use crate::arith::Arith;
use crate::cli::console::Console;
use crate::error::Result;
use crate::paper::{self, Depth};
use crate::report;

#[derive(Args)]
pub struct Arguments {
    /// Also regenerate and prove β2 at k = 27
    #[arg(long)]
    full: bool,
}

pub fn run(arguments: &Arguments, arith: &Arith, console: &mut Console) -> Result<()> {
    let claims = paper::recompute(arith, if arguments.full { Depth::Full } else { Depth::Quick })?;
    report::paper::render(&claims).into_iter().for_each(|row| console.emit(row));
    console.conclude(report::paper::summary(&claims));
    Ok(())
}

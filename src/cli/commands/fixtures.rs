//! `fixtures`: writing and checking sets of hashed fixtures.

use std::path::{Path, PathBuf};

use clap::Subcommand;

use crate::arith::Arith;
use crate::cli::console::Console;
use crate::cli::values::count;
use crate::error::Result;
use crate::fixtures::{self, check::Regeneration};
use crate::report;

#[derive(Subcommand)]
pub enum Arguments {
    /// Write β2 files, a manifest and SHA256SUMS, or add to a set that is there
    #[command(
        after_help = "Example:\n  machin-verify fixtures write published --to 18 --files-to 16 --pins 1000000"
    )]
    Write {
        /// The folder of the set
        dir: PathBuf,
        /// The first k
        #[arg(long, value_name = "K", default_value_t = 2)]
        from: u32,
        /// The last k
        #[arg(long, value_name = "K", default_value_t = 16)]
        to: u32,
        /// Give larger k an entry in the manifest but no file
        #[arg(long, value_name = "K")]
        files_to: Option<u32>,
        /// Also write a digest table for N decimal digits, a multiple of 1000000
        #[arg(long, value_name = "N", value_parser = count)]
        pins: Option<u64>,
    },
    /// Check a set's hashes, and prove its files again
    #[command(after_help = "Example:\n  machin-verify fixtures check published --regenerate --to 16")]
    Check {
        /// The folder of the set
        dir: PathBuf,
        /// Rebuild each k in the manifest, and the digest table
        #[arg(long)]
        regenerate: bool,
        /// Rebuild only from this k
        #[arg(long, value_name = "K", requires = "regenerate")]
        from: Option<u32>,
        /// Rebuild only up to this k
        #[arg(long, value_name = "K", requires = "regenerate")]
        to: Option<u32>,
        /// Rebuild the digests of only the first N digits
        #[arg(long, value_name = "N", value_parser = count, requires = "regenerate")]
        pins: Option<u64>,
    },
}

impl Arguments {
    pub fn paths(&self) -> Vec<&Path> {
        let (Self::Write { dir, .. } | Self::Check { dir, .. }) = self;
        vec![dir]
    }
}

pub fn run(arguments: Arguments, arith: &Arith, console: &mut Console) -> Result<()> {
    match arguments {
        Arguments::Write { dir, from, to, files_to, pins } => {
            let plan = fixtures::write::Plan {
                ks: from..=to,
                files_to: files_to.unwrap_or(to),
                pinned_digits: pins,
            };
            fixtures::write::write(arith, &dir, &plan, |step| console.emit(report::fixtures::step(&step)))
                .map_err(|error| error.within(dir.display()))
        }
        Arguments::Check { dir, regenerate, from, to, pins } => {
            let regeneration = regenerate.then(|| Regeneration {
                ks: from.unwrap_or(0)..=to.unwrap_or(u32::MAX),
                pinned_digits: pins,
            });
            fixtures::check::check(arith, &dir, regeneration.as_ref(), |finding| {
                console.emit(report::fixtures::finding(&finding))
            })
            .map_err(|error| error.within(dir.display()))?;
            console.conclude_with_tally();
            Ok(())
        }
    }
}

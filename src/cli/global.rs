//! The options that every command takes.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::arith::Arithmetic;
use crate::pi::Method;
use crate::verify::NamedEvidence;

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct Global {
    /// The methods that must agree on π [default: series,newton, or Bellard's series beyond their reach]
    #[arg(long, global = true, value_name = "LIST", value_delimiter = ',')]
    pub method: Vec<MethodChoice>,
    /// Print one JSON object a line; the same as --format json
    #[arg(long, global = true, conflicts_with = "format")]
    pub json: bool,
    /// How to print verdicts [default: text]
    #[arg(long, global = true)]
    pub format: Option<Format>,
    /// Also write the verdicts as JUnit XML
    #[arg(long, global = true, value_name = "FILE")]
    pub junit: Option<PathBuf>,
    /// Print no progress, and no text for what passes
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// The number of threads [default: every core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
    /// The code that multiplies large numbers
    #[arg(long, global = true, default_value = "auto")]
    pub arithmetic: Arithmetic,
}

impl Global {
    /// The methods among those named that compute π.
    pub fn computing_methods(&self) -> Vec<Method> {
        let computing = |choice: &MethodChoice| match choice {
            MethodChoice::Series => Some(Method::Series),
            MethodChoice::Newton => Some(Method::Newton),
            MethodChoice::Machin => Some(Method::Machin),
            MethodChoice::Pinned | MethodChoice::Fingerprint => None,
        };
        self.method.iter().filter_map(computing).collect()
    }

    pub fn named_evidence(&self) -> NamedEvidence {
        NamedEvidence {
            computation: !self.computing_methods().is_empty(),
            digests: self.method.contains(&MethodChoice::Pinned),
            fingerprint: self.method.contains(&MethodChoice::Fingerprint),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum MethodChoice {
    /// The Chudnovskys' series
    Series,
    /// The paper's two-term formula, with Newton–Raphson for the second term
    Newton,
    /// Machin's formula, by the paper's arctangent series
    Machin,
    /// Pinned digests of blocks of digits, with a computation only for what they cannot settle
    Pinned,
    /// Bellard's series modulo random primes: every digit is checked, with an error bound
    Fingerprint,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// One object a line
    Json,
    /// GitHub Actions annotations
    Github,
    /// SARIF 2.1.0, for scan
    Sarif,
}

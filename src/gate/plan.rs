//! What a gate is asked to do.

use std::path::PathBuf;
use std::time::Duration;

use regex::bytes::{Captures, Regex, RegexBuilder};

use super::template::{AnswerKind, Template};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::machin::chain;
use crate::value::{Demand, Grid, Rounding};
use crate::verify::{Count, LastDigit};

/// How the number of digits printed may differ from the number asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Length {
    /// Not at all
    Exact,
    /// There may be more, all of them right
    AtLeast,
    /// Trailing zeros may be dropped
    Trimmed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lifetime {
    Ends,
    /// The program is stopped once it has printed enough.
    Endless,
    /// One process is asked for every size.
    Batch,
}

pub struct Plan {
    pub template: Template,
    pub min: Option<u64>,
    pub max: Option<u64>,
    /// Chosen by the gate if empty.
    pub sizes: Vec<u64>,
    pub seed: u64,
    pub count: Count,
    pub length: Length,
    pub base: Base,
    pub last_digit: Option<LastDigit>,
    /// Anything but the default makes the answer a value.
    pub demand: Demand,
    pub lifetime: Lifetime,
    /// A file that the program writes of its own accord.
    pub output_file: Option<PathBuf>,
    /// Picks the answer out of the output.
    pub pattern: Option<Regex>,
    pub timeout: Duration,
}

impl Plan {
    pub fn answer_kind(&self) -> Result<AnswerKind> {
        if self.output_file.is_some() && self.template.has("{out}") {
            return Err(Error::usage("{out} and --output-file cannot both name the answer"));
        }
        match (self.named_kind()?, self.lifetime) {
            (Some(AnswerKind::Beta2), Lifetime::Endless) => {
                Err(Error::usage("a β2 ends, so it is no --stream"))
            }
            (Some(AnswerKind::Bits), _) if self.count != Count::Places || self.length != Length::Exact => {
                Err(Error::usage("--count and --length are about digits, and not for {bits}"))
            }
            (Some(AnswerKind::Beta2 | AnswerKind::Position), _) if self.demand != Demand::NearestOrDown => {
                Err(Error::usage("--round and --within need {n} or {bits}"))
            }
            (Some(answer_kind), Lifetime::Batch) if !self.template.can_be_batched(answer_kind) => {
                Err(Error::usage("--batch needs the size's placeholder in --stdin, and not in the command"))
            }
            (Some(answer_kind), _) => Ok(answer_kind),
            (None, _) if self.template.has_powershell_block() => Err(Error::usage(
                "PowerShell has turned a placeholder into -encodedCommand; put it in quotes, as '{n}'",
            )),
            (None, Lifetime::Endless) => Ok(AnswerKind::Digits),
            (None, _) => Err(Error::usage(
                "the command or its --stdin needs {n}, for a number of digits, {bits}, for a float, {p}, for a \
                 position, or {k}, for a β2; a program that never ends needs --stream",
            )),
        }
    }

    /// What the placeholders ask for. A float ends, so in a stream `{bits}` is the program's own text.
    pub fn named_kind(&self) -> Result<Option<AnswerKind>> {
        let is_own_text = |&kind: &AnswerKind| (kind, self.lifetime) == (AnswerKind::Bits, Lifetime::Endless);
        Ok(self.template.answer_kind()?.filter(|kind| !is_own_text(kind)))
    }

    /// The flag that was given about the last place. It cannot stand beside another.
    pub fn flag_for_last_place(&self) -> Option<&'static str> {
        match (self.demand, self.last_digit, self.length) {
            (Demand::Rounded(_), ..) => Some("--round"),
            (Demand::Within(_), ..) => Some("--within"),
            (_, Some(_), _) => Some("--last-digit"),
            (.., Length::AtLeast | Length::Trimmed) => Some("--length"),
            _ => None,
        }
    }

    /// How many of the digits that `{n}` counts come before the point.
    pub fn integer_digits(&self) -> u64 {
        self.count.integer_digits(self.base)
    }

    /// The precision that a size asks for.
    pub fn grid(&self, answer_kind: AnswerKind, size: u64) -> Grid {
        match answer_kind {
            AnswerKind::Bits => Grid::Bits(size),
            _ => Grid::Places(size - self.integer_digits(), self.base),
        }
    }

    /// `--last-digit`, or the `--round` that says the same.
    pub fn convention(&self) -> Option<LastDigit> {
        match self.demand {
            Demand::Rounded(Rounding::Down) => Some(LastDigit::Truncated),
            Demand::Rounded(Rounding::Nearest) => Some(LastDigit::Rounded),
            _ => self.last_digit,
        }
    }

    /// Room for a header, and for a label beside every digit.
    pub fn max_answer_bytes(answer_kind: AnswerKind, sizes: &[u64]) -> u64 {
        let digits = |&size: &u64| match answer_kind {
            AnswerKind::Digits | AnswerKind::Bits => size,
            AnswerKind::Position => 0,
            AnswerKind::Beta2 => chain::power_bits(size as u32) as u64,
        };
        (2 << 20) + 32 * sizes.iter().map(digits).sum::<u64>()
    }
}

/// `^` and `$` stand at each line, and classes such as `\d` are ASCII's.
pub fn pattern(text: &str) -> Result<Regex, regex::Error> {
    RegexBuilder::new(text).unicode(false).multi_line(true).crlf(true).build()
}

/// The first group of a match, or all of it if the pattern has none.
pub fn picked<'o>(groups: &Captures<'o>) -> Option<&'o [u8]> {
    groups.get(usize::from(groups.len() > 1)).map(|found| found.as_bytes())
}

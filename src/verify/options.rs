//! What a caller can ask of a check.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::arith::Base;
use crate::input::reading::note::LabelMeaning;
use crate::input::{ReadOptions, Start, Syntax};

/// How the last digit of a finite expansion is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum LastDigit {
    /// The digits of π, cut off.
    Truncated,
    /// Rounded to nearest, with any carry.
    Rounded,
}

impl fmt::Display for LastDigit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Truncated => "truncated",
            Self::Rounded => "rounded",
        })
    }
}

/// What a number of digits counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Count {
    /// Digits after the point.
    #[default]
    Places,
    /// All digits, the 3 included.
    Significant,
}

impl Count {
    /// How many of the digits counted come before the point.
    pub fn integer_digits(self, base: Base) -> u64 {
        if self == Self::Significant { crate::pi::integer_part(base).len() as u64 } else { 0 }
    }
}

/// The kinds of evidence that were asked for by name. With none, the route is free to choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedEvidence {
    pub computation: bool,
    pub digests: bool,
    pub fingerprint: bool,
}

impl NamedEvidence {
    pub const NONE: Self = Self { computation: false, digests: false, fingerprint: false };
}

/// The library computes π unless it is told otherwise, so that its passes are proven.
impl Default for NamedEvidence {
    fn default() -> Self {
        Self { computation: true, ..Self::NONE }
    }
}

/// Whether digests and fingerprints may go on to what they leave open: the digits that no digest
/// covers, and the first wrong digit of a mismatch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FollowUp {
    #[default]
    Allowed,
    Forbidden,
}

/// Demands on a digit file. The default takes any layout, base, length and last-digit convention.
///
/// ```
/// use machin_verify::{CheckOptions, LastDigit, Oracle};
///
/// let options = CheckOptions::new().digits(4).last_digit(LastDigit::Rounded);
/// assert!(Oracle::new().check_bytes("3.1416", &options)?.is_correct());
/// assert!(!Oracle::new().check_bytes("3.1415", &options)?.is_correct());
/// # Ok::<(), machin_verify::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct CheckOptions {
    pub(crate) read: ReadOptions,
    pub(crate) last_digit: Option<LastDigit>,
    pub(crate) digits: Option<u64>,
    pub(crate) count: Count,
    pub(crate) fail_fast: bool,
    pub(crate) named: NamedEvidence,
    pub(crate) follow_up: FollowUp,
    /// For excerpts. With none, the labels themselves suggest it.
    pub(crate) label_meaning: Option<LabelMeaning>,
}

impl CheckOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the digits in this base, whatever they open with.
    pub fn base(self, base: Base) -> Self {
        Self { read: ReadOptions { base: Some(base), ..self.read }, ..self }
    }

    /// Demands one convention for the last digit.
    pub fn last_digit(self, convention: LastDigit) -> Self {
        Self { last_digit: Some(convention), ..self }
    }

    /// Demands exactly this many digits after the point.
    pub fn digits(self, places: u64) -> Self {
        Self { digits: Some(places), ..self }
    }

    /// Takes the input as a slice whose first digit is at `position`, where 1 is the first place.
    pub fn offset(self, position: u64) -> Self {
        Self { read: ReadOptions { start: Start::At(position), ..self.read }, ..self }
    }

    /// Judges by a fingerprint and computes no π, which is far quicker and needs little memory. A pass
    /// then has an [error bound](crate::CheckReport::error_bound).
    ///
    /// ```
    /// use machin_verify::{CheckOptions, Oracle};
    ///
    /// let report = Oracle::new().check_bytes("3.14159265", &CheckOptions::new().fingerprint())?;
    /// assert!(report.is_correct() && report.error_bound().is_some_and(|bound| bound < 1e-15));
    /// # Ok::<(), machin_verify::Error>(())
    /// ```
    pub fn fingerprint(self) -> Self {
        Self { named: NamedEvidence { fingerprint: true, ..NamedEvidence::NONE }, ..self }
    }

    /// Demands the format `3.`, digits and an optional final newline.
    pub fn strict(self) -> Self {
        Self { read: ReadOptions { syntax: Syntax::Strict, ..self.read }, ..self }
    }
}

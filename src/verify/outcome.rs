//! The verdict on a digit file.

use std::path::Path;

use serde::Serialize;

use super::LastDigit;
use super::diagnosis::Diagnosis;
use super::pinned::PinnedEvidence;
use crate::arith::Base;
use crate::error::Place;
use crate::input::Reading;
use crate::pi::Method;

/// A digit that differs from the right one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct WrongDigit {
    /// 1 is the first digit after the point, and 0 is the integer part.
    pub position: u64,
    /// The right digit, or the right integer part.
    pub expected: String,
    /// What the input has there.
    pub found: String,
    /// Where it stands, if the input is text.
    #[serde(skip)]
    pub place: Option<Place>,
}

/// The right and the found digits around a wrong one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub expected: String,
    pub found: String,
    /// The index of the wrong digit in both.
    pub caret: usize,
}

impl Excerpt {
    const NEIGHBOURS: usize = 20;

    pub fn around(index: usize, expected: impl Fn(usize) -> Option<u8>, found: &[u8]) -> Self {
        let shown = index.saturating_sub(Self::NEIGHBOURS)..=index + Self::NEIGHBOURS;
        Self {
            expected: shown.clone().map_while(expected).map(char::from).collect(),
            found: shown.clone().map_while(|index| found.get(index).copied()).map(char::from).collect(),
            caret: index - shown.start(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub first: WrongDigit,
    pub excerpt: Excerpt,
    pub wrong_digits: u64,
    pub diagnosis: Diagnosis,
}

/// The conventions under which the digits are right.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fit {
    pub truncated: bool,
    pub rounded: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Correct,
    Wrong,
    /// Nothing wrong was found, but some digits were left unchecked.
    Undecided,
}

/// What a check found.
#[derive(Clone, Debug)]
#[must_use]
pub struct CheckReport {
    pub(crate) base: Base,
    pub(crate) digits: u64,
    pub(crate) first_position: u64,
    /// The count that was demanded, if the input has another.
    pub(crate) missed_count: Option<u64>,
    pub(crate) fit: Fit,
    pub(crate) failure: Option<Failure>,
    /// The methods that ran. Empty if pinned digests settled everything.
    pub(crate) methods: Vec<Method>,
    pub(crate) pinned: Option<PinnedEvidence>,
    pub(crate) reading: Reading,
}

impl CheckReport {
    /// Whether every digit is proven right and every demand is met.
    pub fn is_correct(&self) -> bool {
        self.verdict() == Verdict::Correct
    }

    /// The base that the digits were read in.
    pub fn base(&self) -> Base {
        self.base
    }

    /// How many digits after the point were read.
    pub fn digits(&self) -> u64 {
        self.digits
    }

    /// The convention that right digits follow: truncated where both fit.
    pub fn last_digit(&self) -> Option<LastDigit> {
        match self.fit {
            _ if self.failure.is_some() => None,
            Fit { truncated: true, .. } => Some(LastDigit::Truncated),
            Fit { rounded, .. } => rounded.then_some(LastDigit::Rounded),
        }
    }

    /// The first digit that is wrong.
    pub fn first_wrong(&self) -> Option<&WrongDigit> {
        self.failure.as_ref().map(|failure| &failure.first)
    }

    /// How many positions differ.
    pub fn wrong_digits(&self) -> u64 {
        self.failure.as_ref().map_or(0, |failure| failure.wrong_digits)
    }

    /// The SHA-256 of the input as it is stored, unless it is a folder.
    pub fn sha256(&self) -> Option<&str> {
        self.reading.sha256.as_deref()
    }

    /// Among joined files, the one that holds the first wrong digit.
    pub(crate) fn wrong_part(&self) -> Option<&Path> {
        let position = self.first_wrong()?.position;
        self.reading.parts.iter().rfind(|(first, _)| *first <= position).map(|(_, path)| path.as_path())
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let pinned = self.pinned.as_ref();
        if self.failure.is_some()
            || self.missed_count.is_some()
            || pinned.is_some_and(|pinned| pinned.wrong_blocks > 0)
        {
            Verdict::Wrong
        } else if self.last_digit().is_none() || pinned.is_some_and(|pinned| !pinned.unchecked.is_empty()) {
            Verdict::Undecided
        } else {
            Verdict::Correct
        }
    }
}

//! The verdict on a digit file.

#[cfg(feature = "cli")]
use std::path::Path;

use serde::Serialize;

use super::diagnosis::Diagnosis;
use super::evidence::digests::stream::DigestEvidence;
use super::options::LastDigit;
use crate::arith::Base;
use crate::error::Place;
use crate::input::Reading;
use crate::pi::Method;
use crate::value::Format;
use crate::verify::span::Span;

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
    /// The digits are a print of π in this format.
    pub printed_float: Option<&'static Format>,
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

/// What a verdict rests on.
#[derive(Clone, Debug, Default)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only reports read some fields"))]
pub struct Evidence {
    /// Those that computed π.
    pub methods: Vec<Method>,
    pub digests: Option<DigestEvidence>,
    /// The digits came from an enclosure by Bellard's series.
    pub is_extracted: bool,
    pub fingerprint: Option<FingerprintEvidence>,
    pub is_confirmed_by_fingerprint: bool,
}

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only reports read some fields"))]
pub struct FingerprintEvidence {
    /// A wrong file passes with a chance below 10 to this power.
    pub error_exponent: i32,
    /// No method was named, and a computation would have been too large or too slow.
    pub is_fallback: bool,
    /// If only the first wrong digit, or not even that, is known: the positions that hold it.
    pub wrong: Option<Span>,
}

impl Evidence {
    /// The positions to which a fingerprint or a digest confines it.
    pub fn holding_the_first_wrong_digit(&self) -> Option<Span> {
        self.wrong_span().or_else(|| Some(self.digests.as_ref()?.first_wrong_block.as_ref()?.span))
    }

    pub fn wrong_span(&self) -> Option<Span> {
        self.fingerprint.as_ref()?.wrong
    }

    #[cfg(feature = "cli")]
    pub fn leaves_errors_uncounted(&self) -> bool {
        self.wrong_span().is_some()
            || self.digests.as_ref().is_some_and(DigestEvidence::leaves_errors_uncounted)
    }
}

/// What a check found.
#[derive(Clone, Debug)]
#[must_use]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only reports read some fields"))]
pub struct CheckReport {
    pub(crate) base: Base,
    pub(crate) digits: u64,
    pub(crate) first_position: u64,
    /// The count that was demanded, if the input has another.
    pub(crate) missed_count: Option<u64>,
    pub(crate) fit: Fit,
    pub(crate) failure: Option<Failure>,
    pub(crate) evidence: Evidence,
    pub(crate) reading: Reading,
}

impl CheckReport {
    /// Whether every digit is right and every demand is met: proven, unless there is an
    /// [error bound](Self::error_bound).
    pub fn is_correct(&self) -> bool {
        self.verdict() == Verdict::Correct
    }

    /// For a pass that rests on a fingerprint, a bound on the chance that a wrong input would have it.
    /// `None` for any other verdict.
    pub fn error_bound(&self) -> Option<f64> {
        self.error_exponent().map(|exponent| 10f64.powi(exponent))
    }

    pub(crate) fn error_exponent(&self) -> Option<i32> {
        self.evidence
            .fingerprint
            .as_ref()
            .filter(|_| self.is_correct())
            .map(|evidence| evidence.error_exponent)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn diagnosis(&self) -> Option<&Diagnosis> {
        self.failure
            .as_ref()
            .map(|failure| &failure.diagnosis)
            .filter(|_| self.evidence.wrong_span().is_none())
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

    /// How many positions differ. A fingerprint may count only the first.
    pub fn wrong_digits(&self) -> u64 {
        self.failure.as_ref().map_or(0, |failure| failure.wrong_digits)
    }

    /// The SHA-256 of the input as it is stored, unless it is a folder.
    pub fn sha256(&self) -> Option<&str> {
        self.reading.sha256.as_deref()
    }

    /// Among joined files, the one that holds the first wrong digit.
    #[cfg(feature = "cli")]
    pub(crate) fn wrong_part(&self) -> Option<&Path> {
        let position = self.first_wrong()?.position;
        self.reading.parts.iter().rfind(|(first, _)| *first <= position).map(|(_, path)| path.as_path())
    }

    pub(crate) fn verdict(&self) -> Verdict {
        let digests = self.evidence.digests.as_ref();
        if self.failure.is_some()
            || self.evidence.wrong_span().is_some()
            || self.missed_count.is_some()
            || digests.is_some_and(|digests| digests.wrong_blocks > 0)
        {
            Verdict::Wrong
        } else if self.last_digit().is_none() || digests.is_some_and(|digests| !digests.unchecked.is_empty())
        {
            Verdict::Undecided
        } else {
            Verdict::Correct
        }
    }
}

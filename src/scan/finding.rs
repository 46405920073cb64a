//! What a scan says of one constant.

use std::ops::Range;

use serde::Serialize;

use super::evidence::Evidence;
use super::hazard::Hazard;
use crate::arith::Base;
use crate::verify::diagnosis::slip;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Near,
    Wrong,
    Correct,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The constant's own digits, cut off or rounded.
    Digits,
    /// The nearest float of so many bits, printed.
    NearestFloat(u64),
    /// A neighbouring float, or the head of a constant that is split.
    BinaryFraction,
    /// Close, with nothing to show that the constant is meant.
    Unexplained,
    Silenced,
    /// The settings list it.
    Allowed,
    Slip(slip::Kind),
    Slips(usize),
    /// It opens as the constant does, and no slip explains the rest.
    Astray,
    /// Its name says which constant it is, and its digits go astray.
    Named,
    /// Its name says one constant, and its digits are this one.
    Misnamed(&'static str),
    /// It has the name and the digits of a constant, times a power of ten.
    MisplacedPoint,
}

impl Reason {
    pub fn verdict(self) -> Verdict {
        match self {
            Self::Digits | Self::NearestFloat(_) => Verdict::Correct,
            Self::BinaryFraction | Self::Unexplained | Self::Silenced | Self::Allowed => Verdict::Near,
            Self::Slip(_)
            | Self::Slips(_)
            | Self::Astray
            | Self::Named
            | Self::Misnamed(_)
            | Self::MisplacedPoint => Verdict::Wrong,
        }
    }
}

/// Bytes of the file, and what should stand there.
pub type Edit = (Range<usize>, Vec<u8>);

/// The types in which a correction gives another value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Changes {
    pub float: bool,
    pub double: bool,
}

#[derive(Clone, Debug)]
pub struct Correction {
    /// Of the first wrong digit, in the file.
    pub offset: usize,
    /// 1 is the first place of the constant, and 0 its integer part.
    pub position: u64,
    pub expected: char,
    pub found: char,
    /// In order, and no more than must change.
    pub edits: Vec<Edit>,
    /// The literal, or in a table the word, that holds the first wrong digit.
    pub shown: Range<usize>,
    /// `None` for a table.
    pub changes: Option<Changes>,
    /// `None` if it is safe.
    pub hazard: Option<Hazard>,
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub span: Range<usize>,
    pub constant: &'static str,
    pub base: Base,
    /// Places, as for `check`.
    pub digits: u64,
    pub reason: Reason,
    /// What was weighed, where the verdict came from weighing.
    pub evidence: Option<Evidence>,
    pub correction: Option<Correction>,
}

pub fn changes_length(edits: &[Edit]) -> bool {
    edits.iter().any(|(range, replacement)| range.len() != replacement.len())
}

/// `text[span]` with the edits that lie within it.
pub fn edited(text: &[u8], span: Range<usize>, edits: &[Edit]) -> Vec<u8> {
    let (mut result, mut done) = (Vec::new(), span.start);
    for (range, replacement) in edits {
        if done <= range.start && range.end <= span.end {
            result.extend([&text[done..range.start], replacement].concat());
            done = range.end;
        }
    }
    [&result[..], &text[done..span.end]].concat()
}

/// Lower-case digits, in the case of those that they replace.
pub fn in_case_of(model: &[u8], digits: &[u8]) -> Vec<u8> {
    if model.iter().any(|byte| matches!(byte, b'A'..=b'F')) {
        digits.to_ascii_uppercase()
    } else {
        digits.to_vec()
    }
}

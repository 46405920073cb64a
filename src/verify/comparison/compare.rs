//! One stretch of digits against the reference.

use crate::arith::Base;
use crate::arith::rounding::{common_prefix, rounded_ending};
use crate::input::{Opening, Segment};
use crate::pi::integer_part;
use crate::verify::diagnosis::{self, Diagnosis};
use crate::verify::options::LastDigit;
use crate::verify::outcome::{Excerpt, Failure, Fit, WrongDigit};

/// A rounded ending in a wrong file is believed only after this many right digits.
const RIGHT_BEFORE_ROUNDING: usize = 8;

/// How many places the reference needs for digits that end before position `end`: one more decides
/// the rounding, and the rest let digits that are shifted by a dropped run be followed to their end.
pub fn places_needed(end: u64) -> u64 {
    end.saturating_add(256 + end / 1024)
}

/// Right digits, after the first `skipped` places.
#[derive(Clone, Copy)]
pub struct Window<'a> {
    pub skipped: u64,
    pub digits: &'a [u8],
}

impl Window<'_> {
    /// The digits that follow a position, if it is within the window.
    pub fn after(self, position: u64) -> Option<Vec<u8>> {
        self.digits.get(position.checked_sub(self.skipped)? as usize..).map(<[u8]>::to_vec)
    }
}

/// The window holds the segment's positions and at least one more. `demand` is the convention required, if any.
pub fn compare(
    segment: &Segment,
    window: Window,
    base: Base,
    demand: Option<LastDigit>,
) -> Result<Fit, Box<Failure>> {
    let (found, start) = (&segment.digits[..], (segment.first_position - 1 - window.skipped) as usize);
    let right = &window.digits[start..];
    let ending = rounded_ending(right, found.len(), base);
    let (agreed, before_ending) = (common_prefix(found, right), found.len() - ending.len());
    let fit = Fit {
        truncated: agreed == found.len(),
        rounded: agreed >= before_ending && found.ends_with(&ending),
    };
    match demand {
        None if fit.truncated || fit.rounded => return Ok(fit),
        Some(LastDigit::Truncated) if fit.truncated => return Ok(fit),
        Some(LastDigit::Rounded) if fit.rounded => return Ok(fit),
        _ => {}
    }

    let lead_in = before_ending.saturating_sub(RIGHT_BEFORE_ROUNDING)..before_ending;
    let looks_rounded = found.ends_with(&ending) && found[lead_in.clone()] == right[lead_in];
    let is_rounded = demand.map_or(looks_rounded, |demand| demand == LastDigit::Rounded);
    let (head, ending) = if is_rounded { (before_ending, &ending[..]) } else { (found.len(), &[][..]) };
    let differences = |a: &[u8], b: &[u8]| a.iter().zip(b).filter(|(a, b)| a != b).count() as u64;
    let index = if agreed < head { agreed } else { head + common_prefix(&found[head..], ending) };
    let expected = |index: usize| match index.checked_sub(head) {
        Some(in_ending) if !ending.is_empty() => ending.get(in_ending).copied(),
        _ => right.get(index).copied(),
    };
    let diagnosis = match fit {
        Fit { truncated: true, .. } => Diagnosis::OtherConvention { found: LastDigit::Truncated },
        Fit { rounded: true, .. } => Diagnosis::OtherConvention { found: LastDigit::Rounded },
        _ if agreed >= head => diagnosis::diagnose(found, (window.skipped, window.digits), start, base),
        _ => diagnosis::diagnose(
            &found[..if looks_rounded { head } else { found.len() }],
            (window.skipped, window.digits),
            start,
            base,
        ),
    };
    Err(Box::new(Failure {
        first: WrongDigit {
            position: segment.first_position + index as u64,
            expected: expected(index).map(char::from).into_iter().collect(),
            found: char::from(found[index]).into(),
            place: segment.place(index),
        },
        excerpt: Excerpt::around(index, expected, found),
        wrong_digits: differences(&found[..head], right) + differences(&found[head..], ending),
        diagnosis,
        printed_float: None,
    }))
}

/// Puts a wrong integer part ahead of whatever is wrong in the `places` that follow it.
pub fn with_integer_part(opening: &Opening, places: u64, later: Option<Failure>) -> Option<Failure> {
    let expected = integer_part(opening.base);
    let Some(integer) = opening.integer_part.as_ref().filter(|found| found.value() != expected) else {
        return later;
    };
    let (found, place) = (integer.value().to_owned(), integer.place);
    Some(Failure {
        excerpt: Excerpt { expected: format!("{expected}."), found: format!("{found}."), caret: 0 },
        first: WrongDigit { position: 0, expected: expected.to_owned(), found, place },
        wrong_digits: 1 + later.as_ref().map_or(0, |later| later.wrong_digits),
        diagnosis: match later {
            None if places > 0 => Diagnosis::IntegerPart,
            Some(later) if later.first.position > 8 => Diagnosis::IntegerPart,
            _ => Diagnosis::NotPi,
        },
        printed_float: None,
    })
}

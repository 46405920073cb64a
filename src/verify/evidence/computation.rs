//! The verdict of a computation of π.

use super::held::HeldDigits;
use super::recognition;
use crate::error::Result;
use crate::input::reading::doubts::Need;
use crate::input::{Opening, Segment};
use crate::pi::References;
use crate::verify::comparison::compare::{self, Window, places_needed};
use crate::verify::comparison::doubts;
use crate::verify::diagnosis::Diagnosis;
use crate::verify::options::{CheckOptions, LastDigit};
use crate::verify::outcome::{CheckReport, Evidence, Failure, Fit};
use crate::verify::route::Remainder;

pub fn judge(
    mut held: HeldDigits,
    options: &CheckOptions,
    references: &mut References,
) -> Result<CheckReport> {
    let (fit, failure) = compare_segments(&mut held, options, references)?;
    let HeldDigits { facts, segments, digests } = held;
    let may_compute = digests.as_ref().is_none_or(|(_, remainder)| *remainder == Remainder::Compute);
    let digests = digests.map(|(evidence, _)| evidence);
    let is_settled = digests
        .as_ref()
        .is_none_or(|digests| !digests.leaves_errors_uncounted() && digests.wrong_blocks == 0);
    let mut failure = facts.with_integer_part(failure);
    let first = segments.first().filter(|first| first.first_position == facts.opening.first_position);
    match (&mut failure, first) {
        (Some(failure), Some(first)) => recognise(failure, &facts.opening, first, references)?,
        (None, _) if is_settled => {
            failure = doubts::settle(&facts.reading.doubts, references, |references, position, need| {
                doubts::from_reference(
                    references,
                    facts.opening.base,
                    position,
                    may_compute && need == Need::Always,
                )
            })?;
        }
        _ => {}
    }
    let methods = if segments.is_empty() { Vec::new() } else { references.methods().to_vec() };
    let evidence = Evidence { methods, digests, ..Evidence::default() };
    facts.report(options, if is_settled { fit } else { Fit::default() }, failure, evidence)
}

/// The fit of the last segment that is right, and the first failure with the wrong digits of all.
fn compare_segments(
    held: &mut HeldDigits,
    options: &CheckOptions,
    references: &mut References,
) -> Result<(Fit, Option<Failure>)> {
    let HeldDigits { facts, segments, digests } = held;
    let base = facts.opening.base;
    let mut fit = Fit { truncated: true, rounded: false };
    let mut failure: Option<Failure> = None;
    for segment in segments {
        let reference = references.get(base, places_needed(segment.end()))?;
        let is_last = segment.end() == facts.end();
        let demand = if is_last { facts.demand(options) } else { Some(LastDigit::Truncated) };
        if let Some((digests, _)) = digests {
            digests.restore_lead_in(segment, reference);
        }
        let outcome = compare::compare(segment, Window { skipped: 0, digits: reference }, base, demand);
        if let Some((digests, _)) = digests {
            digests.reconcile(segment, reference, outcome.is_ok())?;
        }
        match (outcome, &mut failure) {
            (Ok(segment_fit), _) => fit = segment_fit,
            (Err(later), Some(first)) => first.wrong_digits += later.wrong_digits,
            (Err(first), None) => failure = Some(*first),
        }
    }
    Ok((fit, failure))
}

/// Names wrong digits that are something else: a float, or another number from their start.
fn recognise(
    failure: &mut Failure,
    opening: &Opening,
    first: &Segment,
    references: &mut References,
) -> Result<()> {
    if first.first_position == 1 && failure.first.position > 0 {
        failure.printed_float = recognition::printed_float(opening.base, &first.digits, references)?;
    }
    let is_early = failure.first.position < opening.first_position + 12 && failure.wrong_digits > 2;
    if is_early && failure.diagnosis != Diagnosis::IntegerPart {
        failure.diagnosis =
            recognition::recognise(opening, &first.digits, references)?.unwrap_or(failure.diagnosis.clone());
    }
    Ok(())
}

//! Holding what a reader skipped against π. This can only take a pass away.

use super::compare::{Window, compare, places_needed, with_integer_part};
use crate::arith::Base;
use crate::arith::rounding::is_opening_of;
use crate::error::{Error, Result};
use crate::input::reading::doubts::{Doubts, FurtherValue, Need, Quotation, Witness};
use crate::pi::{References, integer_part};
use crate::verify::outcome::Failure;

/// Enough for a witness, and for the digit that it may have lost.
pub const WITNESS_PLACES: u64 = Witness::LONGEST as u64 + 2;

/// `after` gives the digits of π that follow a position, where they are known. Gives the first
/// failure of a further value.
pub fn settle(
    doubts: &Doubts,
    references: &mut References,
    mut after: impl FnMut(&mut References, u64, Need) -> Result<Option<Vec<u8>>>,
) -> Result<Option<Failure>> {
    if let Some(failure) = judge_further_values(&doubts.further_values, references)? {
        return Ok(Some(failure));
    }
    check_quotations(&doubts.quotations, references)?;
    check_witnesses(&doubts.witnesses, |position, need| after(references, position, need)).map(|()| None)
}

fn judge_further_values(values: &[FurtherValue], references: &mut References) -> Result<Option<Failure>> {
    references.prepare(values.iter().map(|value| (value.opening.base, places_needed(value.places.end()))))?;
    for FurtherValue { opening, places } in values {
        let digits = references.get(opening.base, places_needed(places.end()))?;
        let failure = compare(places, Window { skipped: 0, digits }, opening.base, None).err();
        if let Some(failure) =
            with_integer_part(opening, places.digits.len() as u64, failure.map(|failure| *failure))
        {
            return Ok(Some(failure));
        }
    }
    Ok(None)
}

fn check_quotations(quotations: &[Quotation], references: &mut References) -> Result<()> {
    references
        .prepare(quotations.iter().map(|quotation| (quotation.base, quotation.places.len() as u64 + 1)))?;
    for Quotation { base, integer_part: integer, places, place } in quotations {
        let right = references.get(*base, places.len() as u64 + 1)?;
        let three = integer.strip_prefix(b"0").filter(|rest| !rest.is_empty()).unwrap_or(integer);
        if !(three.is_empty() || three == integer_part(*base).as_bytes())
            || !is_opening_of(places, right, *base)
        {
            let error = Error::input(
                "a second value of π, with other digits; `machin-verify scan` judges each constant in a file",
            );
            return Err(place.map_or(error.clone(), |place| error.at(place)));
        }
    }
    Ok(())
}

fn check_witnesses(
    witnesses: &[Witness],
    mut after: impl FnMut(u64, Need) -> Result<Option<Vec<u8>>>,
) -> Result<()> {
    for witness in witnesses {
        let cause = match after(witness.after, witness.need)? {
            Some(next) if witness.continues(&next) => {
                "this is no digit or label, but it continues π: a damaged row, or digits behind stray text"
            }
            None if witness.need == Need::Always => "only a computation can tell this from a damaged row",
            _ => continue,
        };
        return Err(Error::input(cause).at(witness.place));
    }
    Ok(())
}

/// Those digits from the reference, which is extended only for a witness that needs it.
pub fn from_reference(
    references: &mut References,
    base: Base,
    position: u64,
    may_compute: bool,
) -> Result<Option<Vec<u8>>> {
    let places = position + WITNESS_PLACES;
    let is_at_hand = may_compute || references.holds(base, places);
    is_at_hand.then(|| Ok(references.get(base, places)?[position as usize..].to_vec())).transpose()
}

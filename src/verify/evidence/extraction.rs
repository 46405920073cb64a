//! The verdict on a slice in base 16 or 2, by the digits that Bellard's series gives there.

use super::held::HeldDigits;
use crate::error::Result;
use crate::input::Opening;
use crate::pi::{References, bellard};
use crate::verify::comparison::compare::{self, Window};
use crate::verify::comparison::doubts;
use crate::verify::options::CheckOptions;
use crate::verify::outcome::{CheckReport, Evidence};

pub fn judge(held: HeldDigits, options: &CheckOptions, references: &mut References) -> Result<CheckReport> {
    let HeldDigits { facts, segments, .. } = held;
    let Opening { base, first_position, .. } = facts.opening;
    let count = facts.digits + 2 * doubts::WITNESS_PLACES;
    let digits = &bellard::extract(references.arith(), base, first_position, count)?;
    let window = Window { skipped: first_position - 1, digits: &digits.0 };
    let outcome = compare::compare(&segments[0], window, base, facts.demand(options));
    let mut failure = facts.with_integer_part(outcome.clone().err().map(|failure| *failure));
    if failure.is_none() {
        failure =
            doubts::settle(&facts.reading.doubts, references, |_, position, _| Ok(window.after(position)))?;
    }
    let evidence = Evidence { is_extracted: true, ..Evidence::default() };
    facts.report(options, outcome.unwrap_or_default(), failure, evidence)
}

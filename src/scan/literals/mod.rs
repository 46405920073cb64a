//! The verdict on a number with a point.
//!
//! Nearness alone is no fault. A literal that is a constant's digits, or a float at or next to it, is never
//! wrong for its digits. For any other, the [evidence](super::evidence) is weighed.

mod correction;
mod extent;
mod floats;
mod pieces;
mod sieve;
mod suspect;
mod trial;

use std::collections::HashSet;

pub use self::sieve::Sieve;
use self::suspect::{Picker, Suspect};
use self::trial::Trial;
use super::context::{Name, Strength};
use super::evidence::{Evidence, FileFacts};
use super::finding::{Finding, Reason, Verdict};
use super::known::Known;
use super::lexer;
use super::role::Source;
use crate::arith::Base;
use crate::error::Result;
use crate::pi::constants::CONSTANTS;

/// Values that share this many first digits with a constant are scattered around it.
const SCATTERED_DIGITS: usize = 4;

struct Ruling<'a> {
    trial: &'a Trial,
    reason: Reason,
    evidence: Option<Evidence>,
}

/// Every literal in the text that has to do with a constant.
pub fn find(source: &Source, sieve: &Sieve, known: &Known) -> Result<Vec<Finding>> {
    let sifted = sieve.sift(source.text);
    let picker = Picker { source, sieve, known, long_numbers: sifted.long_numbers };
    let mut suspects: Vec<Suspect> = Vec::new();
    for (point, opening) in sifted.points {
        let is_read = suspects.last().is_some_and(|last| point < last.literal.span.end);
        if !is_read && let Some(literal) = lexer::literal(source.text, point) {
            let opening = opening.filter(|_| literal.base == Base::Decimal);
            suspects.extend(picker.pick(literal, opening)?);
        }
    }
    let near_values = near_values(&suspects);
    let judge = |suspect: &Suspect| {
        let rulings = suspect.trials.iter().filter_map(|trial| {
            let near_values = near_values[trial.constant];
            rule(
                suspect,
                trial,
                FileFacts { role: source.role(), long_numbers: sifted.long_numbers, near_values },
                known,
            )
        });
        // The first of the best, so that a name has the last word among equals.
        let best = rulings.rev().max_by_key(|ruling| ruling.reason.verdict())?;
        Some(finding(source, suspect, misnamed(suspect, &best).unwrap_or(best)))
    };
    Ok(suspects.iter().filter_map(judge).collect())
}

/// For each constant, how many different inexact values the file has near it.
fn near_values(suspects: &[Suspect]) -> [u64; CONSTANTS.len()] {
    let is_scattered = |trial: &&Trial| {
        trial.has_same_magnitude()
            && trial.right_before_a_slip() >= SCATTERED_DIGITS
            && !trial.has_own_digits()
    };
    let trials = suspects.iter().flat_map(|suspect| &suspect.trials).filter(is_scattered);
    let values: HashSet<_> = trials.map(|trial| (trial.constant, trial.found.unpadded())).collect();
    let mut counts = [0; CONSTANTS.len()];
    values.into_iter().for_each(|(constant, _)| counts[constant] += 1);
    counts
}

/// What a literal is, as one constant. `None` if it is not that constant at all.
fn rule<'a>(suspect: &Suspect, trial: &'a Trial, file: FileFacts, known: &Known) -> Option<Ruling<'a>> {
    let naming = suspect.context.naming(trial.constant);
    let unweighed = |reason| Ruling { trial, reason, evidence: None };
    if !trial.has_same_magnitude() {
        let is_misplaced =
            naming == Some(Strength::Exact) && trial.is_long_enough_unnamed() && trial.has_own_digits();
        return is_misplaced.then(|| unweighed(Reason::MisplacedPoint));
    }
    let is_named = naming.is_some();
    if trial.has_own_digits() {
        return (is_named || trial.is_long_enough_unnamed()).then(|| unweighed(Reason::Digits));
    }
    if !is_named && trial.right_before_a_slip() == 0 {
        return None;
    }
    let is_near = trial.is_near() && (is_named || trial.is_long_enough_unnamed());
    if let Some(reason) = trial.binary_cause(is_named, known) {
        return (is_named || is_near).then(|| unweighed(reason));
    }
    let evidence = Evidence::gather(trial.account(), trial.constant, &suspect.context, file);
    let reason = match evidence.account.slips[..] {
        _ if !evidence.shows_a_fault() => is_near.then_some(Reason::Unexplained)?,
        _ if !evidence.account.is_whole() && is_named => Reason::Named,
        _ if !evidence.account.is_whole() => Reason::Astray,
        [(kind, _)] => Reason::Slip(kind),
        ref slips => Reason::Slips(slips.len()),
    };
    Some(Ruling { trial, reason, evidence: Some(evidence) })
}

/// A right constant under a name that can only mean another.
fn misnamed<'a>(suspect: &'a Suspect, best: &Ruling) -> Option<Ruling<'a>> {
    let Some(Name::Of { constants, strength: Strength::Exact }) = &suspect.context.name else { return None };
    let is_another = best.reason.verdict() == Verdict::Correct && !constants.contains(&best.trial.constant);
    let reason = Reason::Misnamed(CONSTANTS[best.trial.constant].name);
    is_another.then(|| Ruling { trial: &suspect.trials[0], reason, evidence: None })
}

fn finding(source: &Source, suspect: &Suspect, Ruling { trial, reason, evidence }: Ruling) -> Finding {
    let literal = &suspect.literal;
    let written_places = (literal.offsets.len() - literal.integer_digits) as i64;
    let places = written_places - if literal.base == Base::Decimal { literal.exponent } else { 0 };
    let is_wrong = reason.verdict() == Verdict::Wrong;
    Finding {
        span: literal.span.clone(),
        constant: CONSTANTS[trial.constant].name,
        base: literal.base,
        digits: places.max(0) as u64,
        reason,
        correction: is_wrong.then(|| correction::of(source, suspect, trial, evidence.as_ref())),
        evidence,
    }
}

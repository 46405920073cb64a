//! The right literal in place of a wrong one, and what speaks against writing it.

use super::extent;
use super::floats;
use super::suspect::Suspect;
use super::trial::Trial;
use crate::arith::Base;
use crate::arith::rounding::rounded;
use crate::scan::context::Name;
use crate::scan::evidence::{Ending, Evidence};
use crate::scan::finding::{Correction, Edit, changes_length, in_case_of};
use crate::scan::hazard::{self, Hazard};
use crate::scan::lexer::Literal;
use crate::scan::role::Source;
use crate::scan::text::line_around;

/// How far along its line the right value is looked for.
const CONTRAST_BYTES: usize = 200;

/// It has as many places as the literal, and is rounded unless the literal's own last digits are cut off.
pub fn of(source: &Source, suspect: &Suspect, trial: &Trial, evidence: Option<&Evidence>) -> Correction {
    let (Trial { found, right, base, .. }, literal) = (trial, &suspect.literal);
    let length =
        (right.point - found.point + found.digits.len() as i64).clamp(0, right.digits.len() as i64 - 1);
    let mut significant = rounded(&right.digits, length as usize, *base);
    if let Some(Evidence { account, .. }) = evidence {
        significant = match account.ending {
            Ending::CutOff => right.digits[..account.length].to_vec(),
            _ => rounded(&right.digits, account.length, *base),
        };
        significant.resize(found.digits.len(), b'0');
    }
    let edits = edits(source.text, literal, &significant);
    let index =
        if trial.has_same_magnitude() { trial.right_before_a_slip().min(found.digits.len() - 1) } else { 0 };
    let position = index as i64 + 1 - found.point - if *base == Base::Decimal { literal.exponent } else { 0 };
    Correction {
        offset: literal.offsets[literal.offsets.len() - found.digits.len() + index],
        position: position.max(0) as u64,
        expected: right.digits[index].into(),
        found: found.digits[index].into(),
        shown: literal.span.clone(),
        changes: Some(floats::changes(
            &trial.printed(&found.digits, found.point),
            &trial.printed(&significant, right.point),
        )),
        hazard: hazard(source, suspect, trial, evidence, &edits),
        edits,
    }
}

/// `significant` ends at the literal's last place. Separators and joints stay where they are.
fn edits(text: &[u8], literal: &Literal, significant: &[u8]) -> Vec<Edit> {
    let (own_integer, own_places) = literal.offsets.split_at(literal.integer_digits);
    let zeros = (own_places.len() + own_integer.len().min(1)).saturating_sub(significant.len());
    let right = in_case_of(&text[literal.span.clone()], &[&vec![b'0'; zeros], significant].concat());
    let (integer, places) = right.split_at(right.len() - own_places.len());
    let point = own_integer.last().map_or_else(|| own_places[0] - 1, |last| last + 1);
    let mut edits = vec![(point - own_integer.len()..point, integer.to_vec())];
    edits.extend(own_places.iter().zip(places).map(|(&offset, &digit)| (offset..offset + 1, vec![digit])));
    edits.retain(|(range, digits)| !text[range.clone()].eq_ignore_ascii_case(digits));
    edits
}

fn hazard(
    source: &Source,
    suspect: &Suspect,
    trial: &Trial,
    evidence: Option<&Evidence>,
    edits: &[Edit],
) -> Option<Hazard> {
    let Suspect { literal, context, .. } = suspect;
    if let Some(hazard) = hazard::of_surroundings(source, &literal.span) {
        return Some(hazard);
    }
    let Some(evidence) = evidence.filter(|evidence| evidence.digits_justify_a_correction()) else {
        return Some(Hazard::Unproven);
    };
    let hazards = [
        (context.is_prose, Hazard::Prose),
        (context.name == Some(Name::Qualified), Hazard::Avowed),
        (!context.is_computed_with, Hazard::Mentioned),
        (evidence.may_be_an_offset(trial.constant), Hazard::Offset),
        (has_right_value_beside(source.text, literal, trial), Hazard::Contrast),
        (changes_length(edits), Hazard::Length),
        (evidence.account.shifts_digits() && !extent::is_certain(source, literal), Hazard::Shift),
    ];
    hazards.into_iter().find_map(|(holds, hazard)| holds.then_some(hazard))
}

/// Whether its line has the constant's digits up to and with the first that the literal has wrong.
fn has_right_value_beside(text: &[u8], literal: &Literal, trial: &Trial) -> bool {
    let [before, _] = line_around(text, literal.span.start, CONTRAST_BYTES);
    let [_, after] = line_around(text, literal.span.end, CONTRAST_BYTES);
    let mut line = [before, b" ", after].concat();
    line.retain(|byte| !b"._\\".contains(byte));
    let right = &trial.right.digits[..(trial.right_before_a_slip() + 1).max(5)];
    memchr::memmem::find(&line.to_ascii_lowercase(), right).is_some()
}

//! The right literal in place of a wrong one, and what speaks against writing it.

use super::extent::Extent;
use super::suspect::Suspect;
use super::trial::Trial;
use crate::arith::Base;
use crate::arith::rounding::rounded;
use crate::scan::evidence::{Ending, Evidence};
use crate::scan::finding::{Correction, Edit, Hazard, changes_length, in_case_of};
use crate::scan::lexer::Literal;
use crate::scan::role::{Role, Source};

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
        changes: Some(
            trial.printed(&found.digits, found.point).changes_to(&trial.printed(&significant, right.point)),
        ),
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
    let point = own_places.first().map_or(literal.span.end, |first| first - 1);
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
    if source.role() != Role::Source {
        return Some(Hazard::Role(source.role()));
    }
    let Some(evidence) = evidence.filter(|evidence| evidence.digits_justify_a_correction()) else {
        return Some(Hazard::Unproven);
    };
    let hazards = [
        (suspect.context.is_prose, Hazard::Prose),
        (evidence.may_be_an_offset(), Hazard::Offset),
        (has_right_value_beside(source.text, &suspect.literal, trial), Hazard::Contrast),
        (changes_length(edits), Hazard::Length),
        (suspect.extent == Extent::Pieced && evidence.account.shifts_digits(), Hazard::Shift),
    ];
    hazards.into_iter().find_map(|(holds, hazard)| holds.then_some(hazard))
}

/// Whether its line has the constant's digits up to and with the first that the literal has wrong.
fn has_right_value_beside(text: &[u8], literal: &Literal, trial: &Trial) -> bool {
    let is_in_line = |byte: &&u8| **byte != b'\n';
    let before = text[..literal.span.start].iter().rev().take(CONTRAST_BYTES).take_while(is_in_line).count();
    let after = text[literal.span.end..].iter().take(CONTRAST_BYTES).take_while(is_in_line).count();
    let mut line =
        [&text[literal.span.start - before..literal.span.start], b" ", &text[literal.span.end..][..after]]
            .concat();
    line.retain(|byte| !b"._\\".contains(byte));
    let right = &trial.right.digits[..(trial.right_before_a_slip() + 1).max(5)];
    memchr::memmem::find(&line.to_ascii_lowercase(), right).is_some()
}

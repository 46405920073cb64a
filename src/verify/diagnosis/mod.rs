//! What kind of failure the wrong digits point to.

mod alignment;
pub mod slip;

use serde::Serialize;

use self::alignment::Splice;
use self::slip::Slip;
use super::options::LastDigit;
use crate::arith::Base;
use crate::arith::residue::digit_value;

/// How many wrong digits and shifts are listed.
const LISTED: usize = 5;
/// A bad tail up to this many bits is put down to too few guard digits.
const SHORT_TAIL_BITS: u64 = 134;
/// A double holds 51 bits of π's fraction; printing it shows the error within a digit or two.
const DOUBLE_BITS: std::ops::RangeInclusive<u64> = 48..=60;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Diagnosis {
    /// Only the integer part is wrong.
    IntegerPart,
    LastDigit,
    /// Right under the convention that was not asked for.
    OtherConvention {
        found: LastDigit,
    },
    BadTail {
        length: u64,
    },
    Noise {
        from: u64,
        double_precision: bool,
    },
    /// `shift` is how far the last digits stand before their true positions.
    Shifted {
        count: u64,
        edits: Vec<Edit>,
        shift: i64,
        other_wrong_digits: u64,
        noise_from: Option<u64>,
    },
    Scattered {
        count: u64,
        first: Vec<u64>,
        noise_from: Option<u64>,
    },
    MissedCarry {
        count: u64,
        first: Vec<u64>,
    },
    /// Digits of π from this position.
    Excerpt {
        offset: u64,
    },
    OtherConstant {
        constant: &'static str,
    },
    NotPi,
}

/// At `position` of the input, `removed` digits of π stand as `added` others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Edit {
    pub kind: EditKind,
    pub position: u64,
    pub removed: u64,
    pub added: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum EditKind {
    Dropped,
    Inserted,
    Repeated,
    Damaged,
}

#[derive(Default)]
struct Tally {
    edits: Vec<Edit>,
    edit_count: u64,
    shift: i64,
    wrong: Vec<u64>,
    wrong_count: u64,
    carries: Vec<u64>,
    carry_count: u64,
    splices: u64,
}

/// `found` differs from `reference[start..]`, and `skipped` places precede the reference.
pub fn diagnose(found: &[u8], (skipped, reference): (u64, &[u8]), start: usize, base: Base) -> Diagnosis {
    let position = |index: usize| skipped + (start + index) as u64 + 1;
    if let Some(diagnosis) = one_slip(found, &reference[start..], position(0), base) {
        return diagnosis;
    }
    let mut tally = Tally::default();
    let lost = alignment::align(found, reference, start, base, |splice| {
        tally.add(splice, found, reference, position(splice.index), base)
    });
    let lost = lost.and_then(|index| {
        // Wrong digits too dense to follow are still not noise if most positions are right.
        let (rest, right) = (&found[index..], &reference[start + index..]);
        let wrong = || (0..rest.len()).filter(|&offset| rest[offset] != right[offset]);
        let after_others = tally.splices > 0;
        let is_sparse = (after_others || rest.len() >= 64) && 3 * wrong().count() < rest.len();
        let mostly_right = tally.shift == 0 && (is_sparse || (after_others && rest.len() < 8));
        if mostly_right {
            wrong().for_each(|offset| {
                listed(&mut tally.wrong, &mut tally.wrong_count, position(index + offset))
            });
            tally.splices += 1;
        }
        // Shifted digits may end in a rounded one.
        let is_rounding = tally.edit_count > 0 && rest.len() == 1;
        (!mostly_right && !is_rounding).then_some(index)
    });
    let noise_from = lost.map(position);
    match lost {
        _ if tally.edit_count > 0 => Diagnosis::Shifted {
            count: tally.edit_count,
            edits: tally.edits,
            shift: tally.shift,
            other_wrong_digits: tally.wrong_count,
            noise_from,
        },
        Some(index) if tally.splices == 0 => ending(index, found.len() - index, position(index), base),
        // One digit that is one too low is as well a typo.
        None if tally.carry_count == tally.splices && tally.wrong_count > 1 => {
            Diagnosis::MissedCarry { count: tally.carry_count, first: tally.carries }
        }
        _ => Diagnosis::Scattered { count: tally.wrong_count, first: tally.wrong, noise_from },
    }
}

/// Near the end too few digits follow for an alignment, and the simplest slip that fits is believed.
fn one_slip(found: &[u8], right: &[u8], first_position: u64, base: Base) -> Option<Diagnosis> {
    let is_believed = |slip: &Slip| {
        let needed_bits = match slip.kind {
            slip::Kind::Changed => 3,
            slip::Kind::Swapped => 0,
            slip::Kind::Dropped(1) | slip::Kind::Inserted(1) => 9,
            _ => 16,
        };
        (needed_bits..256).contains(&base.bits(slip.right_after as u64))
    };
    let Slip { kind, index, .. } = slip::explanations(found, right, base).find(is_believed)?;
    let position = first_position + index as u64;
    let scattered = |count| Diagnosis::Scattered {
        count,
        first: (position..position + count).collect(),
        noise_from: None,
    };
    let (kind, removed, added) = match kind {
        slip::Kind::Changed => return Some(scattered(1)),
        slip::Kind::Swapped => return Some(scattered(2)),
        slip::Kind::Dropped(length) => (EditKind::Dropped, length as u64, 0),
        slip::Kind::Inserted(length) if found[..index].ends_with(&found[index..index + length]) => {
            (EditKind::Repeated, 0, length as u64)
        }
        slip::Kind::Inserted(length) => (EditKind::Inserted, 0, length as u64),
    };
    let edits = vec![Edit { kind, position, removed, added }];
    Some(Diagnosis::Shifted {
        count: 1,
        edits,
        shift: removed as i64 - added as i64,
        other_wrong_digits: 0,
        noise_from: None,
    })
}

/// For digits that are right up to `index` and never again.
fn ending(index: usize, length: usize, from: u64, base: Base) -> Diagnosis {
    let double_precision = DOUBLE_BITS.contains(&base.bits(from));
    match length as u64 {
        1 => Diagnosis::LastDigit,
        length if base.bits(index as u64) <= 4 && base.bits(length) >= 8 => Diagnosis::NotPi,
        length if !double_precision && base.bits(length) <= SHORT_TAIL_BITS && length < index as u64 => {
            Diagnosis::BadTail { length }
        }
        _ => Diagnosis::Noise { from, double_precision },
    }
}

fn listed<T>(list: &mut Vec<T>, count: &mut u64, item: T) {
    *count += 1;
    if list.len() < LISTED {
        list.push(item);
    }
}

impl Tally {
    fn add(&mut self, splice: Splice, found: &[u8], reference: &[u8], position: u64, base: Base) {
        let Splice { index, reference_index, removed, added } = splice;
        let (is, was) =
            (&found[index..index + added], &reference[reference_index..reference_index + removed]);
        self.splices += 1;
        if added == removed {
            for offset in (0..added).filter(|&offset| is[offset] != was[offset]) {
                listed(&mut self.wrong, &mut self.wrong_count, position + offset as u64);
            }
            if is_one_less(is, was, base) {
                listed(&mut self.carries, &mut self.carry_count, position + added as u64 - 1);
            }
            return;
        }
        let kind = match (added, removed) {
            (0, _) => EditKind::Dropped,
            (_, 0) if found[..index].ends_with(is) => EditKind::Repeated,
            (_, 0) => EditKind::Inserted,
            _ => EditKind::Damaged,
        };
        self.shift += removed as i64 - added as i64;
        listed(
            &mut self.edits,
            &mut self.edit_count,
            Edit { kind, position, removed: removed as u64, added: added as u64 },
        );
    }
}

/// Whether `is` + 1 = `was`, as with 3 for 4 or 1999 for 2000.
fn is_one_less(is: &[u8], was: &[u8], base: Base) -> bool {
    let highest = base.radix() as u8 - 1;
    digit_value(is[0]) + 1 == digit_value(was[0])
        && is[1..].iter().zip(&was[1..]).all(|(&is, &was)| digit_value(is) == highest && was == b'0')
}

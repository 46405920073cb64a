//! The one slip, if there is one, that turns right digits into those that were found.

use crate::arith::Base;
use crate::arith::rounding::{common_prefix, is_opening_of};

/// The longest run that is looked for as dropped or inserted.
const LONGEST_GAP: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Changed,
    Swapped,
    Dropped(usize),
    Inserted(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slip {
    pub kind: Kind,
    pub index: usize,
    /// The right digits that follow it, to the end.
    pub right_after: usize,
}

/// The slips that the first digits may be, the simplest first. Each comes with how many digits it takes
/// up in `found` and in `right`.
pub fn kinds(found: &[u8], right: &[u8]) -> impl Iterator<Item = (Kind, usize, usize)> + use<> {
    let is_swap = matches!((found, right), ([a, b, ..], [c, d, ..]) if a == d && b == c);
    let gaps = (1..=LONGEST_GAP)
        .flat_map(|length| [(Kind::Dropped(length), 0, length), (Kind::Inserted(length), length, 0)]);
    [(Kind::Changed, 1, 1)].into_iter().chain(is_swap.then_some((Kind::Swapped, 2, 2))).chain(gaps)
}

/// The slips that fit, the simplest first. `right` is longer than `found` and differs from it.
pub fn explanations<'a>(found: &'a [u8], right: &'a [u8], base: Base) -> impl Iterator<Item = Slip> + 'a {
    let index = common_prefix(found, right);
    kinds(&found[index..], &right[index..]).filter_map(move |(kind, added, removed)| {
        let (rest, right) = (found.get(index + added..)?, right.get(index + removed..)?);
        is_opening_of(rest, right, base).then_some(Slip { kind, index, right_after: rest.len() })
    })
}

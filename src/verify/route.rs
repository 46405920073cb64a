//! The choice of how an input is judged. docs/huge-files.md shows it as a table.

use super::options::{CheckOptions, FollowUp, NamedEvidence};
use crate::arith::Base;
use crate::input::reading::Order;
use crate::pi::bellard;

/// From here, computing all that precedes a slice in base 16 or 2 is slow enough to spare.
const FAR_BITS: u64 = 4_000_000;

/// Whether π can be computed as far as the input reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Room {
    Enough,
    TooLittle,
}

/// Which digits an input holds.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub base: Base,
    pub first_position: u64,
    pub digits: u64,
}

/// What becomes of the digits that a table of digests cannot settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remainder {
    Compute,
    Report,
}

/// What the first reading of an input keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Intake {
    AllDigits,
    CountOnly,
    /// Each row with its label. These are judged at once, and take no route.
    Excerpts,
    WhatDigestsLeave(Remainder),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Computation,
    /// Both, and they must agree.
    ComputationAndFingerprint,
    /// Bellard's series gives a slice's own digits.
    Extraction,
    Fingerprint,
    Digests,
    /// Both, and they must agree.
    DigestsAndFingerprint,
    /// A fingerprint for what the digests leave open.
    DigestsThenFingerprint,
    /// Only a computation would do, and there is no room for it.
    Refusal,
}

/// `--no-compute` alone leaves nothing but the digests.
fn uses_digests(options: &CheckOptions) -> bool {
    options.named.digests || (options.follow_up == FollowUp::Forbidden && !options.named.fingerprint)
}

/// How to read an input of which only the size is known. `room` is for as many digits as could be in it.
pub fn intake(options: &CheckOptions, can_be_reread: bool, room: Room) -> Intake {
    let is_fingerprint_only = options.named.fingerprint && !options.named.computation;
    let may_need_fingerprint = options.named == NamedEvidence::NONE && room == Room::TooLittle;
    if options.read.order == Order::Excerpts {
        Intake::Excerpts
    } else if uses_digests(options) {
        let computes = options.follow_up == FollowUp::Allowed && !is_fingerprint_only;
        Intake::WhatDigestsLeave(if computes { Remainder::Compute } else { Remainder::Report })
    } else if is_fingerprint_only || (may_need_fingerprint && can_be_reread && !options.fail_fast) {
        Intake::CountOnly
    } else {
        Intake::AllDigits
    }
}

pub fn choose(options: &CheckOptions, extent: Extent, room: Room) -> Route {
    let NamedEvidence { computation, fingerprint, .. } = options.named;
    match (uses_digests(options), fingerprint, computation) {
        (true, false, _) => Route::Digests,
        (true, true, false) => Route::DigestsThenFingerprint,
        (true, true, true) => Route::DigestsAndFingerprint,
        (false, false, false) => cheapest(extent, room),
        (false, true, false) => Route::Fingerprint,
        (false, _, true) if room == Room::TooLittle => Route::Refusal,
        (false, true, true) => Route::ComputationAndFingerprint,
        (false, false, true) => Route::Computation,
    }
}

fn cheapest(Extent { base, first_position, digits }: Extent, room: Room) -> Route {
    let is_far_slice = base != Base::Decimal && base.bits(first_position) >= FAR_BITS;
    let has_fingerprint = base != Base::Decimal || first_position == 1;
    match room {
        _ if bellard::is_cheaper(base, first_position, digits) => Route::Extraction,
        _ if is_far_slice => Route::Fingerprint,
        Room::Enough => Route::Computation,
        Room::TooLittle if has_fingerprint => Route::Fingerprint,
        Room::TooLittle => Route::Refusal,
    }
}

#[cfg(test)]
mod tests {
    use super::Room::{Enough, TooLittle};
    use super::*;

    fn asked(words: &str) -> CheckOptions {
        let has = |word| words.contains(word);
        CheckOptions {
            named: NamedEvidence {
                computation: has("series"),
                digests: has("pinned"),
                fingerprint: has("fingerprint"),
            },
            follow_up: if has("no-compute") { FollowUp::Forbidden } else { FollowUp::Allowed },
            fail_fast: has("fail-fast"),
            read: crate::input::ReadOptions {
                order: if has("excerpts") { Order::Excerpts } else { Order::Consecutive },
                ..Default::default()
            },
            ..CheckOptions::new()
        }
    }

    #[test]
    fn the_table_of_routes() {
        let whole = Extent { base: Base::Decimal, first_position: 1, digits: 1_000_000 };
        let decimal_slice = Extent { first_position: 10_000_000, ..whole };
        let long_slice = Extent { base: Base::Hexadecimal, ..decimal_slice };
        let short_slice = Extent { digits: 24, ..long_slice };
        for (words, extent, room, route) in [
            ("", whole, Enough, Route::Computation),
            ("", whole, TooLittle, Route::Fingerprint),
            ("", decimal_slice, Enough, Route::Computation),
            ("", decimal_slice, TooLittle, Route::Refusal),
            ("", short_slice, Enough, Route::Extraction),
            ("", short_slice, TooLittle, Route::Extraction),
            ("", long_slice, Enough, Route::Fingerprint),
            ("series", short_slice, Enough, Route::Computation),
            ("series", whole, TooLittle, Route::Refusal),
            ("fingerprint", whole, Enough, Route::Fingerprint),
            ("fingerprint no-compute", whole, TooLittle, Route::Fingerprint),
            ("series fingerprint", whole, Enough, Route::ComputationAndFingerprint),
            ("series fingerprint", whole, TooLittle, Route::Refusal),
            ("pinned", whole, TooLittle, Route::Digests),
            ("pinned series", short_slice, Enough, Route::Digests),
            ("no-compute", whole, Enough, Route::Digests),
            ("pinned fingerprint", whole, TooLittle, Route::DigestsThenFingerprint),
            ("pinned series fingerprint", whole, Enough, Route::DigestsAndFingerprint),
        ] {
            assert_eq!(choose(&asked(words), extent, room), route, "{words:?}, {extent:?}, {room:?}");
        }
    }

    #[test]
    fn digits_that_may_not_fit_are_counted_before_any_is_held() {
        for (words, can_be_reread, room, expected) in [
            ("", true, Enough, Intake::AllDigits),
            ("", true, TooLittle, Intake::CountOnly),
            ("", false, TooLittle, Intake::AllDigits),
            ("excerpts", true, TooLittle, Intake::Excerpts),
            ("fail-fast", true, TooLittle, Intake::AllDigits),
            ("series", true, TooLittle, Intake::AllDigits),
            ("fingerprint", true, Enough, Intake::CountOnly),
            ("pinned", true, TooLittle, Intake::WhatDigestsLeave(Remainder::Compute)),
            ("no-compute", true, Enough, Intake::WhatDigestsLeave(Remainder::Report)),
            ("pinned fingerprint", true, Enough, Intake::WhatDigestsLeave(Remainder::Report)),
        ] {
            assert_eq!(intake(&asked(words), can_be_reread, room), expected, "{words:?}, {room:?}");
        }
    }
}

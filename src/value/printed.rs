//! Whether digits are a binary float, printed.

use malachite::base::num::logic::traits::SignificantBits;
use serde::Serialize;

use super::bracket::Bracket;
use super::claim::Rounding;
use super::exact::Exact;
use super::reading::numeral::whole_of;
use crate::arith::Base;

/// A standard format of binary floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Format {
    pub name: &'static str,
    pub bits: u64,
}

impl Format {
    /// The commoner ones come first.
    pub const ALL: [Self; 8] = [
        Self { name: "a double", bits: 53 },
        Self { name: "a float", bits: 24 },
        Self { name: "x87's long double", bits: 64 },
        Self { name: "a quadruple", bits: 113 },
        Self { name: "a double-double", bits: 106 },
        Self { name: "an octuple", bits: 237 },
        Self { name: "a half", bits: 11 },
        Self { name: "a bfloat16", bits: 8 },
    ];
    /// A bracket of this many bits decides them all.
    pub const BRACKET_BITS: u64 = 256;
    /// Prints of a shorter format fit too many slips by chance.
    const TELLING_BITS: u64 = 24;
}

/// The value of some digits, and the unit of the last.
pub struct Printed {
    pub value: Exact,
    pub unit: Exact,
    /// About how many bits they carry.
    pub bits: u64,
}

impl Printed {
    /// Past this many digits, no one asks.
    pub const MAX_DIGITS: usize = 20_000;

    pub fn new(digits: &[u8], base: Base, unit: Exact) -> Self {
        let whole = whole_of(digits, base);
        Self { bits: whole.significant_bits(), value: &Exact::whole(whole) * &unit, unit }
    }

    /// Whether printing `float`, cut off or rounded, gives these digits.
    pub fn is_print_of(&self, float: &Exact) -> bool {
        let excess = &(float - &self.value) / &self.unit;
        excess >= Exact::whole(-1).shifted(-1) && excess < Exact::whole(1)
    }

    /// The format whose nearest float to the constant this is a print of.
    pub fn nearest_format(&self, constant: &Bracket) -> Option<&'static Format> {
        // Fewer digits than a format needs would show the constant's own, or a neighbour's.
        Format::ALL.iter().filter(|format| self.bits + 1 >= format.bits).find(|format| {
            let nearest = constant.rounded(&constant.unit_at(format.bits), Rounding::Nearest);
            nearest.is_some_and(|float| self.is_print_of(&float))
        })
    }

    /// The same, where it is long enough to explain wrong digits.
    pub fn telling_format(&self, constant: &Bracket) -> Option<&'static Format> {
        self.nearest_format(constant).filter(|format| format.bits >= Format::TELLING_BITS)
    }
}

//! Whether a literal is a binary float, printed.

use malachite::base::num::arithmetic::traits::{Abs, Floor, FloorLogBase2, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

use crate::arith::residue::natural_value;
use crate::pi::constants::Digits;

/// The bits of bfloat16, half, float, double, x87's long double, double-double, quadruple and octuple.
const FORMATS: [u64; 8] = [53, 24, 64, 113, 106, 237, 11, 8];
/// A short binary fraction is no accident if the literal has this many bits to spare.
const SPARE_BITS: i64 = 13;

/// A literal's value, and the unit of its last digit.
pub struct Printed {
    pub value: Rational,
    unit: Rational,
    /// About how many its digits carry.
    bits: i64,
}

/// The first `bits` of a constant, and what each is worth.
fn leading(binary: &Digits, bits: u64) -> (Natural, i64) {
    (natural_value(&binary.digits[..bits as usize], 2), binary.point - bits as i64)
}

/// A constant is irrational, so the next bit decides.
fn nearest(binary: &Digits, bits: u64) -> Rational {
    let (longer, exponent) = leading(binary, bits + 1);
    Rational::from((longer + Natural::from(1u32)) >> 1u32) << (exponent + 1)
}

impl Printed {
    /// `digits`·radix^`last_place`·2^`twos`.
    pub fn new(digits: &[u8], radix: u32, last_place: i64, twos: i64) -> Self {
        let unit = Rational::from(radix).pow(last_place) << twos;
        let whole = natural_value(digits, radix);
        Self { bits: whole.significant_bits() as i64, value: Rational::from(whole) * &unit, unit }
    }

    /// Whether printing `float`, cut off or rounded, gives these digits.
    fn is_print_of(&self, float: &Rational) -> bool {
        let excess = (float - &self.value) / &self.unit;
        excess >= Rational::from_signeds(-1, 2) && excess < 1
    }

    pub fn nearest_format(&self, binary: &Digits) -> Option<u64> {
        // Fewer digits than a format needs would show the constant's own, or a neighbour's.
        FORMATS
            .into_iter()
            .find(|&bits| self.bits >= bits as i64 - 1 && self.is_print_of(&nearest(binary, bits)))
    }

    /// Whether it is a float or a double within a few steps of the constant, with all its digits.
    pub fn is_neighbour(&self, binary: &Digits) -> bool {
        [(24, 24), (53, 54), (64, 65), (113, 114)].into_iter().filter(|&(_, needed)| self.bits >= needed).any(
            |(bits, _)| {
                let (leading, exponent) = leading(binary, bits);
                let (leading, below) = (Integer::from(leading), (&self.value >> exponent).floor());
                let range = &leading - Integer::from(4)..=leading + Integer::from(5);
                // The nearest of those floats is on one side of the value or the other.
                [&below + Integer::from(1), below].into_iter().any(|steps| {
                    let float =
                        Rational::from(steps.clamp(range.start().clone(), range.end().clone())) << exponent;
                    ((float - &self.value) << 1u32).abs() <= self.unit
                })
            },
        )
    }

    /// Whether it is a binary fraction of far fewer bits than its digits could carry.
    pub fn is_short_in_binary(&self) -> bool {
        let rounded = |bits: i64| {
            let shift = bits - 1 - self.value.floor_log_base_2();
            Rational::from(((&self.value << shift) + Rational::from_signeds(1, 2)).floor()) >> shift
        };
        (self.bits > SPARE_BITS + 4 && self.is_print_of(&rounded(self.bits - SPARE_BITS)))
            || (self.bits > 12 && rounded(self.bits - 4) == self.value)
    }

    pub fn relative_error(&self, binary: &Digits) -> Rational {
        (&self.value / nearest(binary, 200) - Rational::from(1)).abs()
    }

    /// Whether two values differ as floats, and as doubles.
    pub fn differs_from(&self, other: &Self) -> [bool; 2] {
        use malachite::base::num::conversion::traits::RoundingFrom;
        use malachite::base::rounding_modes::RoundingMode::Nearest;
        let (a, b) = (&self.value, &other.value);
        [
            f32::rounding_from(a, Nearest).0 != f32::rounding_from(b, Nearest).0,
            f64::rounding_from(a, Nearest).0 != f64::rounding_from(b, Nearest).0,
        ]
    }
}

//! Whether a literal is a binary float, printed.

use malachite::base::num::arithmetic::traits::{Abs, Floor, FloorLogBase2, Pow};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Natural, Rational};

use crate::arith::Base;
use crate::arith::residue::natural_value;
use crate::arith::rounding::is_opening_of;
use crate::pi::constants::Digits;
use crate::scan::finding::Changes;

/// The bits of bfloat16, half, float, double, x87's long double, double-double, quadruple and octuple.
const FORMATS: [u64; 8] = [53, 24, 64, 113, 106, 237, 11, 8];
/// The formats whose neighbours programs write, and the bits that a print of one needs.
const NEIGHBOURLY_FORMATS: [(u64, i64); 4] = [(24, 24), (53, 54), (64, 65), (113, 114)];
/// A short binary fraction is no accident if the literal has this many bits to spare. A long one
/// can afford more, so that no slip passes for one.
const SPARE_BITS: i64 = 13;

/// A literal's value, and the unit of its last digit.
pub struct Printed {
    value: Rational,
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

    /// Whether it is a float next to the constant's, with all its digits. The shortest prints of the floats
    /// further off are too many to tell from slips, so those count only if it has digits to spare.
    pub fn is_neighbour(&self, binary: &Digits) -> bool {
        NEIGHBOURLY_FORMATS.into_iter().filter(|&(_, needed)| self.bits >= needed).any(|(bits, needed)| {
            let reach: i64 = if self.bits >= needed + SPARE_BITS / 2 { 4 } else { 1 };
            let (nearest, step) = (nearest(binary, bits), binary.point - bits as i64);
            (-reach..=reach).any(|steps| {
                let float = &nearest + (Rational::from(steps) << step);
                ((float - &self.value) << 1u32).abs() <= self.unit
            })
        })
    }

    /// Whether it is a float or a double that was made from fewer right digits, as 3.1415899999999999 is.
    pub fn is_float_of_fewer_digits(&self, decimal: &Digits) -> bool {
        let (float, double) =
            (f32::rounding_from(&self.value, Nearest).0, f64::rounding_from(&self.value, Nearest).0);
        let shortest_prints = [(f64::from(float), format!("{float:e}")), (double, format!("{double:e}"))];
        shortest_prints.into_iter().any(|(value, print)| {
            let digits: Vec<_> =
                print.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).collect();
            is_opening_of(&digits, &decimal.digits, Base::Decimal)
                && Rational::try_from(value).is_ok_and(|value| self.is_print_of(&value))
        })
    }

    /// Whether it is a binary fraction of far fewer bits than its digits could carry.
    pub fn is_short_in_binary(&self) -> bool {
        let rounded = |bits: i64| {
            let shift = bits - 1 - self.value.floor_log_base_2();
            Rational::from(((&self.value << shift) + Rational::from_signeds(1, 2)).floor()) >> shift
        };
        let spare = (self.bits / 5).clamp(SPARE_BITS, 3 * SPARE_BITS);
        (self.bits > spare + 4 && self.is_print_of(&rounded(self.bits - spare)))
            || (self.bits > 12 && rounded(self.bits - 4) == self.value)
    }

    pub fn changes_to(&self, other: &Self) -> Changes {
        let (a, b) = (&self.value, &other.value);
        Changes {
            float: f32::rounding_from(a, Nearest).0 != f32::rounding_from(b, Nearest).0,
            double: f64::rounding_from(a, Nearest).0 != f64::rounding_from(b, Nearest).0,
        }
    }
}

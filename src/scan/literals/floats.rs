//! Whether binary floats account for a literal that is not the constant's nearest float.

use crate::arith::Base;
use crate::arith::rounding::is_opening_of;
use crate::pi::constants::Digits;
use crate::scan::finding::Changes;
use crate::value::{Bracket, Exact, Printed, Rounding};

/// The formats whose neighbours programs write, and the bits that a print of one needs.
const NEIGHBOURLY_FORMATS: [(u64, u64); 4] = [(24, 24), (53, 54), (64, 65), (113, 114)];
/// A short binary fraction is no accident if the literal has this many bits to spare. A long one
/// can afford more, so that no slip passes for one.
const SPARE_BITS: u64 = 13;
const FLOAT_BITS: u64 = f32::MANTISSA_DIGITS as u64;
const DOUBLE_BITS: u64 = f64::MANTISSA_DIGITS as u64;

/// Whether it is a float next to the constant's, with all its digits. The shortest prints of the floats
/// further off are too many to tell from slips, so those count only if it has digits to spare.
pub fn is_neighbour(printed: &Printed, constant: &Bracket) -> bool {
    NEIGHBOURLY_FORMATS.into_iter().filter(|&(_, needed)| printed.bits >= needed).any(|(bits, needed)| {
        let reach: i64 = if printed.bits >= needed + SPARE_BITS / 2 { 4 } else { 1 };
        let step = constant.unit_at(bits);
        constant.rounded(&step, Rounding::Nearest).is_some_and(|nearest| {
            (-reach..=reach).any(|steps| {
                let float = &nearest + &(&Exact::whole(steps) * &step);
                (&float - &printed.value).abs().shifted(1) <= printed.unit
            })
        })
    })
}

/// Whether it is a float or a double that was made from fewer right digits, as 3.1415899999999999 is.
pub fn is_float_of_fewer_digits(printed: &Printed, decimal: &Digits) -> bool {
    let [float, double] = [FLOAT_BITS, DOUBLE_BITS].map(|bits| printed.value.to_float(bits));
    let shortest_prints =
        [(format!("{:e}", float.to_f64() as f32), float), (format!("{:e}", double.to_f64()), double)];
    shortest_prints.into_iter().any(|(print, value)| {
        let digits: Vec<_> =
            print.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).collect();
        is_opening_of(&digits, &decimal.digits, Base::Decimal) && printed.is_print_of(&value)
    })
}

/// Whether it is a binary fraction of far fewer bits than its digits could carry.
pub fn is_short_in_binary(printed: &Printed) -> bool {
    let Printed { value, bits, .. } = printed;
    let spare = (bits / 5).clamp(SPARE_BITS, 3 * SPARE_BITS);
    (*bits > spare + 4 && printed.is_print_of(&value.to_float(bits - spare)))
        || (*bits > 12 && value.to_float(bits - 4) == *value)
}

pub fn changes(found: &Printed, right: &Printed) -> Changes {
    let differ_at = |bits| found.value.to_float(bits) != right.value.to_float(bits);
    Changes { float: differ_at(FLOAT_BITS), double: differ_at(DOUBLE_BITS) }
}

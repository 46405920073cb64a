//! Digits against the right ones, cut off or rounded.

use crate::arith::Base;
use crate::arith::modular::residue::digit_value;

/// The index of the first difference, or the shorter length.
pub fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    const STRIDE: usize = 64;
    let whole =
        a.as_chunks::<STRIDE>().0.iter().zip(b.as_chunks::<STRIDE>().0).take_while(|(a, b)| a == b).count()
            * STRIDE;
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(a, b)| a == b).count()
}

/// The last digits of `right[..length]` that rounding changes, as it changes them. π is irrational
/// and the bases are even, so the next digit alone decides.
pub fn rounded_ending(right: &[u8], length: usize, base: Base) -> Vec<u8> {
    let radix = base.radix();
    if 2 * u32::from(digit_value(right[length])) < radix {
        return Vec::new();
    }
    let mut ending = Vec::new();
    for &digit in right[..length].iter().rev() {
        let raised = char::from_digit(u32::from(digit_value(digit)) + 1, radix);
        ending.push(raised.unwrap_or('0') as u8);
        if raised.is_some() {
            break;
        }
    }
    ending.reverse();
    ending
}

/// `right` rounded to `length` digits, less any carry out of the first.
#[cfg(feature = "cli")]
pub fn rounded(right: &[u8], length: usize, base: Base) -> Vec<u8> {
    let ending = rounded_ending(right, length, base);
    [&right[..length - ending.len()], &ending].concat()
}

/// Whether `found` is `right` cut off or rounded.
pub fn is_opening_of(found: &[u8], right: &[u8], base: Base) -> bool {
    // Rounding leaves only zeros after the first digit that it changes, which settles most cases at once.
    if found.iter().skip(common_prefix(found, right) + 1).any(|&digit| digit != b'0') {
        return false;
    }
    right.starts_with(found)
        || (right.len() > found.len() && {
            let ending = rounded_ending(right, found.len(), base);
            found.strip_suffix(&ending[..]).is_some_and(|head| right.starts_with(head))
        })
}

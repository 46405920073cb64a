//! π's opening, which chooses the field that is read and can refuse a reading. No verdict rests on it.

use std::sync::LazyLock;

use crate::arith::Base;

/// Enough to reach a third row in the widest layouts that people print.
pub const KNOWN_PLACES: usize = 400;
const DECIMAL: &[u8; KNOWN_PLACES] = b"\
    1415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679\
    8214808651328230664709384460955058223172535940812848111745028410270193852110555964462294895493038196\
    4428810975665933446128475648233786783165271201909145648566923460348610454326648213393607260249141273\
    7245870066063155881748815209209628292540917153643678925903600113305305488204665213841469519415116094";
const HEXADECIMAL: &[u8; KNOWN_PLACES] = b"\
    243f6a8885a308d313198a2e03707344a4093822299f31d0082efa98ec4e6c89452821e638d01377be5466cf34e90c6cc0ac\
    29b7c97c50dd3f84d5b5b54709179216d5d98979fb1bd1310ba698dfb5ac2ffd72dbd01adfb7b8e1afed6a267e96ba7c9045\
    f12c7f9924a19947b3916cf70801f2e2858efc16636920d871574e69a458fea3f4933d7e0d95748f728eb658718bcd588215\
    4aee7b54a41dc25a59b59c30d5392af26013c5d1b023286085f0ca417918b8db38ef8e79dcb0603a180e6c9e0e8bb01e8a3e";
static BINARY: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let values = HEXADECIMAL.iter().filter_map(|&digit| char::from(digit).to_digit(16));
    values.flat_map(|value| [3, 2, 1, 0].map(|bit| b'0' + (value >> bit & 1) as u8)).collect()
});

/// Unrelated digits agree for so long once in 2^16 tries: five decimal digits.
pub const UNLIKELY_BITS: u64 = 16;

/// A label can continue π by chance, so agreement within three decimal digits decides nothing.
pub const CHANCE_BITS: u64 = 10;

pub fn places(base: Base) -> &'static [u8] {
    match base {
        Base::Decimal => DECIMAL,
        Base::Hexadecimal => HEXADECIMAL,
        Base::Binary => &BINARY,
    }
}

/// What so many digits are worth, rounded down.
pub fn bits(base: Base, digits: usize) -> u64 {
    (digits as f64 * f64::from(base.radix()).log2()) as u64
}

/// How far digits agree with π, place by place, in bits. It counts the first run of right places and
/// every later one that is too long for chance, so a wrong digit costs little and noise gains nothing.
pub fn agreement(base: Base, integer_part: &[u8], found: &[u8]) -> u64 {
    let is_right: Vec<bool> = found.iter().zip(places(base)).map(|(found, right)| found == right).collect();
    let runs = is_right.split(|is_right| !is_right).map(<[bool]>::len).enumerate();
    let counted = runs.filter(|&(index, length)| index == 0 || bits(base, length) >= UNLIKELY_BITS);
    let three = crate::pi::integer_part(base).as_bytes();
    let before_point = if integer_part.ends_with(three) { three.len() } else { 0 };
    bits(base, before_point + counted.map(|(_, length)| length).sum::<usize>())
}

/// The openings with and without the integer part, in each base.
const OPENINGS: [&[u8]; 6] = [b"31415926", b"14159265", b"3243f6a8", b"243f6a88", b"11001001", b"00100100"];

/// Whether digits could be the first of π, with one of them wrong. A single digit must be right.
pub fn may_open_pi(digits: &[u8]) -> bool {
    let allowed = usize::from(digits.len() > 2);
    let is_near = |digits: &[u8]| {
        OPENINGS.iter().any(|opening| digits.iter().zip(*opening).filter(|(a, b)| a != b).count() <= allowed)
    };
    is_near(digits)
        || digits.strip_prefix(b"00").or(digits.strip_prefix(b"0")).is_some_and(is_near)
        || is_like_pi(digits)
}

/// Whether digits open as π does in base 10 or 16, or as it does after one slip in its first six digits.
pub fn is_like_pi(digits: &[u8]) -> bool {
    let significant = &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..];
    let right: [&[u8]; 4] = [b"314", b"14159", b"243f", b"3243f"];
    let dropped_or_swapped: [&[u8]; 3] = [b"3415926", b"3115926", b"3411592"];
    right.iter().chain(&dropped_or_swapped).any(|opening| significant.starts_with(opening))
        || significant
            .get(..6)
            .is_some_and(|six| six.iter().zip(b"314159").filter(|(a, b)| a != b).count() == 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Arith;
    use crate::pi::{Method, Reference};

    #[test]
    fn the_openings_are_those_that_the_methods_compute() {
        for base in [Base::Decimal, Base::Hexadecimal, Base::Binary] {
            let count = places(base).len() as u64;
            let computed = Reference::compute(&Arith::default(), &Method::DEFAULT, base, count).unwrap();
            assert_eq!(computed.places(), places(base));
        }
    }

    #[test]
    fn a_wrong_digit_costs_one_place_and_noise_gains_none() {
        let digits = |found: &str| agreement(Base::Decimal, b"3", found.as_bytes());
        assert_eq!(digits("1415926535"), bits(Base::Decimal, 11));
        assert_eq!(digits("1405926535"), bits(Base::Decimal, 10));
        assert_eq!(digits("1405026505"), bits(Base::Decimal, 3));
    }
}

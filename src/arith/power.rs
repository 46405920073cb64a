//! Powers in any ring.

/// `one` times x^exponent, from the exponent's highest bit down, so that every product by x is by x itself.
pub fn square_and_multiply<T>(exponent: u64, one: T, square: impl Fn(T) -> T, times_x: impl Fn(T) -> T) -> T {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(one, |power, bit| {
        let squared = square(power);
        if exponent >> bit & 1 == 1 { times_x(squared) } else { squared }
    })
}

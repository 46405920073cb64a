//! From text to exact numbers, and back in the same notation. Nothing here sees π.

pub mod notation;
pub mod number;
pub mod numeral;

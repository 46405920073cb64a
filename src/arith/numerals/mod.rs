//! Numbers as digits: decimal limbs, radix conversion and rounding.

pub mod decimal;
pub mod expansion;
pub mod power_of_two;
pub mod radix;
pub mod rounding;

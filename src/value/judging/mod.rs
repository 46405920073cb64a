//! From a value and its claim to a verdict.

mod enclosures;
#[cfg(feature = "cli")]
pub mod float;
pub mod judge;
mod numbers;
pub mod outcome;

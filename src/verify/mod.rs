//! Digits and a reference to a verdict, as plain data.

mod alignment;
pub mod audit;
pub mod beta2;
pub mod check;
pub mod compare;
pub mod diagnosis;
mod edges;
mod options;
mod outcome;
pub mod pinned;
pub mod pins;
#[cfg(test)]
mod reading_tests;
mod recognition;
mod references;
pub mod rounding;
pub mod slip;
#[cfg(test)]
mod tests;

pub use options::{CheckOptions, LastDigit};
pub use outcome::{CheckReport, Excerpt, Verdict, WrongDigit};
pub use references::References;

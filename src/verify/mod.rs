//! Digits and a reference to a verdict, as plain data.

pub mod check;
pub mod comparison;
pub mod diagnosis;
pub mod evidence;
pub mod input_facts;
mod options;
mod outcome;
mod route;
mod source;
pub mod span;
#[cfg(test)]
mod tests;

pub use options::{CheckOptions, LastDigit};
#[cfg(feature = "cli")]
pub use options::{Count, FollowUp, NamedEvidence};
pub use outcome::{CheckReport, WrongDigit};
#[cfg(feature = "cli")]
pub use outcome::{Excerpt, FingerprintEvidence, Verdict};

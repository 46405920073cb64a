//! Digits and a reference to a verdict, as plain data.

pub mod check;
pub mod comparison;
pub mod diagnosis;
pub mod evidence;
mod input_facts;
mod options;
mod outcome;
mod source;
#[cfg(test)]
mod tests;

pub use comparison::references::References;
pub use options::{CheckOptions, Count, Fingerprint, LastDigit, Narrowing};
pub use outcome::{CheckReport, Excerpt, FingerprintEvidence, Verdict, WrongDigit};

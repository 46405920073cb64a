//! Digits and a reference to a verdict, as plain data.

mod alignment;
pub mod audit;
pub mod beta2;
pub mod check;
pub mod compare;
pub mod diagnosis;
mod edges;
pub mod fingerprint;
mod forecast;
mod options;
mod outcome;
mod pending;
pub mod pinned;
pub mod pins;
pub mod published;
#[cfg(test)]
mod reading_tests;
mod recognition;
mod references;
pub mod rounding;
pub mod slip;
mod source;
mod subject;
#[cfg(test)]
mod tests;

pub use options::{CheckOptions, Count, Fingerprint, LastDigit, Narrowing};
pub use outcome::{CheckReport, Excerpt, FingerprintEvidence, Verdict, WrongDigit};
pub use references::References;

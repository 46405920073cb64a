//! A test oracle for π. Every verdict rests on exact arithmetic or a proven bound.
//!
//! An [`Oracle`] validates digits, floats and enclosures, computes reference digits, regenerates the β2 of the
//! two-term formula π/4 = 2^(k−1)·arctan(1/β1) + arctan(1/β2), and proves Machin-like identities.
//!
//! ```
//! use machin_verify::{CheckOptions, Oracle};
//!
//! let my_digits = "3.14159265358979323846";
//! let report = Oracle::new().check_bytes(my_digits, &CheckOptions::new().digits(20))?;
//! assert!(report.is_correct(), "{:?}", report.first_wrong());
//! # Ok::<(), machin_verify::Error>(())
//! ```
//!
//! Turn off the default feature `cli` to build without the command line's dependencies.

mod arith;
mod digits;
mod error;
mod fault;
mod input;
mod machin;
mod memory;
mod oracle;
#[cfg(target_os = "linux")]
mod pages;
mod pi;
mod progress;
mod seal;
mod threads;
mod value;
mod verify;
mod wording;

#[cfg(feature = "cli")]
mod allocator;
#[cfg(feature = "cli")]
mod audit;
#[cfg(feature = "cli")]
mod beta2_check;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod fixtures;
#[cfg(feature = "cli")]
mod gate;
#[cfg(feature = "cli")]
mod output;
#[cfg(feature = "cli")]
mod paper;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod scan;

/// The tests allocate much, and run sooner on the command's heap.
#[cfg(all(test, feature = "cli"))]
#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

/// The binary's heap. It is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use allocator::Allocator as __Allocator;
pub use arith::Base;
/// The binary's entry point. It is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __main;
pub use error::{Error, ErrorKind, Place};
pub use machin::beta2::Beta2;
pub use machin::identity::IdentityReport;
pub use machin::proof::IdentityEvidence;
pub use machin::summary::{Beta2Figures, DigitFigures};
pub use oracle::Oracle;
pub use pi::Method;
pub use value::{Rounding, ValueOptions, ValueReport};
pub use verify::{CheckOptions, CheckReport, LastDigit, WrongDigit};

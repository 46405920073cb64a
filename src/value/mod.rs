//! π as libraries give it: floats, fractions and enclosures.
//!
//! Each is exact rationals and a claim. One [`Bracket`] around π decides it, and is narrowed until it does.

mod bracket;
mod claim;
mod exact;
mod judging;
mod printed;
mod reading;
#[cfg(test)]
mod tests;

pub use self::bracket::Bracket;
#[cfg(feature = "cli")]
pub use self::claim::{Demand, Grid, Tolerance, ensure_float};
pub use self::claim::{Rounding, ValueOptions};
pub use self::exact::Exact;
pub use self::judging::judge::judge;
pub use self::judging::outcome::ValueReport;
#[cfg(feature = "cli")]
pub use self::judging::outcome::{End, Finding, Flaw, Modes, Slip, Units};
#[cfg(feature = "cli")]
pub use self::judging::{float::float, judge::need, judge::prepare};
pub use self::printed::{Format, Printed};
pub use self::reading::notation::Value;

//! The methods that enclose π, and the reference on which they agree.

mod arctangent;
pub mod bellard;
mod common_factors;
pub mod constants;
mod euler;
mod machin;
mod method;
mod newton;
mod ratios;
pub mod reference;
mod references;
mod series;
mod sine;

pub use self::method::Method;
pub use self::reference::{Reference, integer_part};
pub use self::references::References;

//! Big products, enclosures, binary splitting, radix conversion and residues.
//! Nothing here knows of π or of files.

mod ball;
#[cfg(test)]
mod ball_tests;
mod bound;
mod complex;
mod decimal;
mod inverse;
mod limbs;
#[cfg_attr(not(target_arch = "x86_64"), allow(unused))]
mod ntt;
mod precision;
mod product;
pub mod radix;
pub mod residue;
pub mod splitting;

pub use ball::{Ball, log10};
pub use bound::Bound;
pub use complex::Complex;
pub use decimal::Decimal;
pub use precision::{Precision, Reused};
#[cfg(test)]
pub use product::Sabotage;
pub use product::{Arith, Arithmetic};
pub use radix::Base;

/// Runs two jobs, side by side if that is `worthwhile`.
fn fork<A: Send, B: Send>(
    worthwhile: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if worthwhile { rayon::join(a, b) } else { (a(), b()) }
}

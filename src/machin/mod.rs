//! β1, β2, Lehmer's measure, and proofs of Machin-like identities.

pub mod arctan;
pub mod beta1;
pub mod beta2;
pub mod chain;
pub mod formula;
pub mod fraction;
#[cfg(feature = "cli")]
pub mod generating;
pub mod identity;
pub mod modular;
pub mod notation;
pub mod proof;
pub mod summary;

use crate::error::{Error, Result};

/// Σ 1/log10|β| from the log10|β|, to nine places. `None` where some |β| ≤ 1 makes it meaningless.
pub fn lehmer_measure(logarithms: impl IntoIterator<Item = f64>) -> Option<f64> {
    let measure: Option<f64> = logarithms.into_iter().map(|log| (log > 0.0).then(|| log.recip())).sum();
    measure
        .map(|measure| if measure < 1e6 { (measure * 1e9).round() / 1e9 } else { measure })
        .filter(|measure| measure.is_finite())
}

/// Doubles `bits` until the enclosures of `attempt` decide `subject`. The first precision is chosen
/// to be ample, so running out of attempts means a fault.
pub fn refine<T>(subject: &str, bits: u64, attempt: impl FnMut(u64) -> Option<T>) -> Result<T> {
    (0..5)
        .map(|doublings| bits << doublings)
        .find_map(attempt)
        .ok_or_else(|| Error::inconsistent(format!("no precision settled {subject}")))
}

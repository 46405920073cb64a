//! The methods that enclose π, and the reference on which they agree.

mod machin;
mod newton;
pub mod reference;
mod series;
mod sine;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use self::reference::{Reference, integer_part};
use crate::arith::{Arith, Ball};
use crate::error::Result;

/// A way to compute π. Each gives a rigorous enclosure, and none is seeded from another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// The Chudnovskys' series.
    Series,
    /// The two-term formula of Abrarov et al., its second term by Newton–Raphson.
    Newton,
    /// Machin's formula, both terms by the arctangent series of Abrarov et al.
    Machin,
}

impl Method {
    pub(crate) const DEFAULT: [Self; 2] = [Self::Series, Self::Newton];
    #[cfg(test)]
    pub(crate) const ALL: [Self; 3] = [Self::Series, Self::Newton, Self::Machin];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Series => "series",
            Self::Newton => "newton",
            Self::Machin => "machin",
        }
    }

    pub(crate) fn enclose(self, arith: &Arith, bits: u64) -> Result<Ball> {
        let at = arith.at(bits);
        let pi = match self {
            Self::Series => series::enclose(at),
            Self::Newton => newton::enclose(arith, at)?,
            Self::Machin => machin::enclose(at),
        };
        #[cfg(test)]
        if arith.sabotage == Some(crate::arith::Sabotage::Method(self.name())) {
            return Ok(at.add(&pi, &Ball::exact(1).shifted(100 - at.bits())));
        }
        Ok(pi)
    }

    /// About how many limbs of large products the method makes. Fitted, and only for progress.
    fn work(self, bits: u64) -> u64 {
        let limbs = bits as f64 / 64.0;
        let levels = (limbs.log2() - 5.0).max(1.0);
        let per_limb = match self {
            Self::Series => 7.75 * levels,
            Self::Newton => (22.0 + 1.7 * levels) * levels,
            Self::Machin => 45.0 * levels,
        };
        (per_limb * limbs) as u64
    }

    /// Peak memory as a multiple of the result's size, measured with a margin.
    fn peak_copies(self) -> f64 {
        match self {
            Self::Series => 24.0,
            Self::Newton => 28.0,
            Self::Machin => 40.0,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

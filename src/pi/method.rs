//! The choice among the ways to enclose π.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{machin, newton, series};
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
        Ok(match self {
            Self::Series => series::enclose(at),
            Self::Newton => newton::enclose(arith, at)?,
            Self::Machin => machin::enclose(at),
        })
    }

    /// About how many limbs of large products the method makes. Fitted, and only for progress.
    pub(crate) fn work(self, bits: u64) -> u64 {
        let limbs = bits as f64 / 64.0;
        let levels = (limbs.log2() - 5.0).max(4.0);
        let per_limb = match self {
            Self::Series => 6.6 * (levels - 2.5),
            Self::Newton => (15.0 + 0.75 * levels) * levels,
            Self::Machin => 48.4 * (levels - 2.5),
        };
        (per_limb * limbs) as u64
    }

    /// Peak memory as a multiple of the result's size, measured with a margin.
    pub(super) fn peak_copies(self) -> f64 {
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

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU64, Ordering};

    use super::*;
    use crate::arith::Arithmetic;
    use crate::progress::Progress;

    #[derive(Default)]
    struct Tally(AtomicU64);

    impl Progress for Tally {
        fn begin(&self, _: &str, _: u64) {}
        fn advance(&self, work: u64) {
            self.0.fetch_add(work, Ordering::Relaxed);
        }
        fn end(&self) {}
        fn notice(&self, _: &str) {}
    }

    /// The progress bar and its time left rest on these estimates.
    #[test]
    fn the_work_of_each_method_is_near_its_estimate() {
        for (method, bits) in
            Method::ALL.into_iter().flat_map(|method| [1 << 20, 1 << 22].map(|bits| (method, bits)))
        {
            let tally = Arc::new(Tally::default());
            method.enclose(&Arith::new(Arithmetic::Auto, tally.clone()).unwrap(), bits).unwrap();
            let ratio = tally.0.load(Ordering::Relaxed) as f64 / method.work(bits) as f64;
            assert!((0.85..1.15).contains(&ratio), "{method} at {bits} bits: {ratio}");
        }
    }
}

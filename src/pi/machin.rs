//! π by the two-term formula at k = 3, which is Machin's, with both terms by equation 24.

use malachite::Natural;

use crate::arith::{Ball, Precision};
use crate::machin::arctan::equation_24;

pub fn enclose(at: Precision) -> Ball {
    let first = equation_24(&Natural::from(5u32), at).shifted(2);
    at.sub(&first, &equation_24(&Natural::from(239u32), at)).shifted(2)
}

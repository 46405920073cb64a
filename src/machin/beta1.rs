//! β1 = ⌊c_k / √(2 − c_(k−1))⌋ from the nested radicals of equation 8, with no value of π.

use malachite::Natural;

use crate::arith::{Arith, Ball, Precision};
use crate::error::{Error, Result};

/// The largest k for which β1 and the figures of β2 are offered. The work grows as k³.
pub const MAX_K: u32 = 10_000;

pub fn ensure_k(k: u32) -> Result<()> {
    match k {
        0 | 1 => Err(Error::usage(format!("k must be at least 2, as the formula begins there, not {k}"))),
        2..=MAX_K => Ok(()),
        _ => Err(Error::limit(format!("k = {k} is over the limit of {MAX_K}"))),
    }
}

/// c_0 = 0, c_1, c_2, …, where c_k = √(2 + c_(k−1)).
pub fn nested_radicals(at: Precision) -> impl Iterator<Item = Ball> {
    std::iter::successors(Some(Ball::exact(0)), move |c| Some(at.sqrt(&at.add(&Ball::exact(2), c))))
}

/// c_k / √(2 − c_(k−1)), which is cot(π/2^(k+1)).
pub fn radical_quotient(previous: &Ball, c: &Ball, at: Precision) -> Ball {
    at.div(c, &at.sqrt(&at.sub(&Ball::exact(2), previous)))
}

pub fn beta1(arith: &Arith, k: u32) -> Result<Natural> {
    Ok(beta1_range(arith, k, k)?.swap_remove(0))
}

/// β1 for each k from `first` to `last`.
pub fn beta1_range(arith: &Arith, first: u32, last: u32) -> Result<Vec<Natural>> {
    ensure_k(first).and(ensure_k(last))?;
    // The subtraction cancels 2k bits, and the quotient has k more before its point.
    super::refine("β1", 3 * u64::from(last) + 96, |bits| {
        let at = arith.at(bits);
        let radicals: Vec<_> = nested_radicals(at).take(last as usize + 1).skip(first as usize - 1).collect();
        let floor = |c: &[Ball]| Natural::try_from(radical_quotient(&c[0], &c[1], at).floor()?).ok();
        radicals.windows(2).map(floor).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        let arith = Arith::default();
        assert_eq!(beta1_range(&arith, 2, 8).unwrap(), [2u32, 5, 10, 20, 40, 81, 162]);
        assert_eq!(beta1(&arith, 27).unwrap(), 85_445_659u32);
        assert_eq!(beta1(&arith, 100).unwrap().to_string(), "807011436558923259726928379167");
    }

    #[test]
    fn k_out_of_range_is_refused() {
        for k in [0, 1, MAX_K + 1] {
            assert!(beta1(&Arith::default(), k).is_err());
        }
    }
}

//! The formulas of other authors that the paper quotes.

use malachite::base::num::arithmetic::traits::Reciprocal;

use super::claims::{Claims, formula_of};
use crate::error::Result;

const CHIEN_LIH: &str = "183[239] + 32[1023] - 68[5832] + 12[110443] - 12[4841182] - 100[6826318]";

pub fn check(claims: &mut Claims) -> Result<()> {
    for (claim, formula) in [
        ("Machin's formula, equation 1", "4[5] - [239]"),
        ("Euler's two-term formula", "[2] + [3]"),
        ("Hermann's two-term formula", "2[2] - [7]"),
        ("Hutton's two-term formula", "2[3] + [7]"),
        ("Kanada's first formula", "44[57] + 7[239] - 12[682] + 24[12943]"),
        ("Kanada's second formula", "12[49] + 32[57] - 5[239] + 12[110443]"),
        ("Chien-Lih's formula", CHIEN_LIH),
    ] {
        claims.identity(claim, formula)?;
    }
    let betas: Vec<_> = formula_of(CHIEN_LIH)?
        .terms
        .into_iter()
        .map(|term| claims.ball(&term.tangent.reciprocal()))
        .collect();
    claims.decimal("Chien-Lih's Lehmer measure", "1.51244", &claims.lehmer_measure(&betas))
}

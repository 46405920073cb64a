//! The proof that π/4 = 2^(k−1)·arctan(1/β1) + arctan(1/β2), from β2 as it is published.
//!
//! Let X + iY = (β1 + i)^(2^(k−1)) and β2 = ±N/D. The right side θ is an argument of
//! (X + iY)(N ± iD), so θ ≡ π/4 modulo π exactly when that product has equal parts. An enclosure
//! of θ then picks the branch. Nothing of the generator is used: the power starts from β1 + i
//! unreduced, and is raised by three squarings a step where the generator takes two products.

use malachite::{Integer, Natural};
use serde::{Deserialize, Serialize};

use super::chain::{InDecimal, Modulo, Ring};
use super::fraction::Fraction;
use super::modular::RandomPrimes;
use crate::arith::Arith;
use crate::threads;

/// What shows that a β2 satisfies the identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum IdentityEvidence {
    /// Exact Gaussian integers: a proof.
    Proved,
    /// The same equation modulo random primes: evidence with an error bound, not a proof.
    Modular,
}

/// Why a fraction is not the β2 of an identity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// The numerator or the denominator is zero.
    Degenerate,
    UnequalParts,
    /// The enclosure does not confine the angle to π/4's branch.
    Branch,
}

pub fn prove(arith: &Arith, beta1: &Natural, k: u32, beta2: &Fraction) -> Result<(), Flaw> {
    preconditions(beta1, k, beta2)?;
    let parts = [&beta2.numerator, &beta2.denominator];
    has_equal_parts(&InDecimal(arith), beta1, k, beta2.negative, parts)
}

/// The same test modulo each prime.
pub fn test_modulo(primes: &RandomPrimes, beta1: &Natural, k: u32, beta2: &Fraction) -> Result<(), Flaw> {
    preconditions(beta1, k, beta2)?;
    primes.iter().try_for_each(|prime| {
        let (numerator, denominator) =
            threads::join(|| beta2.numerator.residue(prime), || beta2.denominator.residue(prime));
        has_equal_parts(&Modulo(prime), beta1, k, beta2.negative, [&numerator, &denominator])
    })
}

/// The same for a fraction that is known only by the residues of its parts, which are not zero.
#[cfg(feature = "cli")]
pub fn test_residues(
    prime: u64,
    beta1: &Natural,
    k: u32,
    negative: bool,
    parts: [u64; 2],
) -> Result<(), Flaw> {
    ensure_branch(beta1, k)?;
    has_equal_parts(&Modulo(prime), beta1, k, negative, parts.each_ref())
}

fn preconditions(beta1: &Natural, k: u32, beta2: &Fraction) -> Result<(), Flaw> {
    if !(beta2.numerator.is_positive() && beta2.denominator.is_positive()) {
        return Err(Flaw::Degenerate);
    }
    ensure_branch(beta1, k)
}

/// The enclosure. The first term lies in (0, 2^(k−1)/β1] and the second in (−π/2, π/2). So if
/// 2^(k−1) ≤ 2·β1, θ lies in (−π/2, 2 + π/2), which is within π of π/4. Equal parts then mean
/// θ = π/4 itself, and so they are positive too.
fn ensure_branch(beta1: &Natural, k: u32) -> Result<(), Flaw> {
    if Natural::from(1u32) << (k - 1) > beta1 << 1u32 {
        return Err(Flaw::Branch);
    }
    Ok(())
}

/// The parts XN ∓ YD and YN ± XD are equal when N·(X − Y) = ±D·(X + Y).
fn has_equal_parts<R: Ring>(
    ring: &R,
    beta1: &Natural,
    k: u32,
    negative: bool,
    [numerator, denominator]: [&R::Element; 2],
) -> Result<(), Flaw>
where
    R::Element: PartialEq,
{
    let square = |value: R::Element| ring.mul(&value, &value);
    let (mut x, mut y) = (ring.embed(&Integer::from(beta1)), ring.embed(&Integer::from(1)));
    for _ in 1..k {
        let sum_squared = square(ring.add(&x, &y));
        let (x_squared, y_squared) = (square(x), square(y));
        y = ring.sub(&sum_squared, &ring.add(&x_squared, &y_squared));
        x = ring.sub(&x_squared, &y_squared);
    }
    let (sum, difference) = (ring.add(&x, &y), if negative { ring.sub(&y, &x) } else { ring.sub(&x, &y) });
    // Freed before the largest products.
    drop((x, y));
    let left = ring.mul(numerator, &difference);
    drop(difference);
    if left == ring.mul(denominator, &sum) { Ok(()) } else { Err(Flaw::UnequalParts) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Decimal;
    use crate::machin::beta1::beta1;

    fn verdicts(beta1: &Natural, k: u32, beta2: &Fraction) -> Result<(), Flaw> {
        let exact = prove(&Arith::default(), beta1, k, beta2);
        assert_eq!(test_modulo(&RandomPrimes::draw().unwrap(), beta1, k, beta2), exact);
        let parts = [&beta2.numerator, &beta2.denominator].map(|part| part.residue((1 << 61) - 1));
        assert!(
            exact == Err(Flaw::Degenerate)
                || test_residues((1 << 61) - 1, beta1, k, beta2.negative, parts) == exact
        );
        exact
    }

    #[test]
    fn the_branch_is_certain_exactly_while_the_first_term_is_at_most_two() {
        assert_eq!([7u32, 8].map(|beta1| ensure_branch(&beta1.into(), 5)), [Err(Flaw::Branch), Ok(())]);
    }

    #[test]
    fn only_the_true_beta2_is_proved() {
        let (arith, one) = (Arith::default(), Decimal::from_digits(b"1"));
        for k in 2..=13 {
            let beta1 = beta1(&arith, k).unwrap();
            let true_one = Fraction::generate(&arith, &beta1, k);
            assert_eq!(verdicts(&beta1, k, &true_one), Ok(()));
            let Fraction { numerator, denominator, .. } = true_one.clone();
            for wrong in [
                Fraction { numerator: numerator.add(&one), ..true_one.clone() },
                Fraction { numerator: numerator.sub(&one), ..true_one.clone() },
                Fraction { denominator: denominator.add(&one), ..true_one.clone() },
                Fraction { negative: false, ..true_one.clone() },
                Fraction { negative: true, numerator: denominator, denominator: numerator },
            ] {
                assert_eq!(verdicts(&beta1, k, &wrong), Err(Flaw::UnequalParts));
            }
            assert_eq!(verdicts(&beta1, k + 1, &true_one), Err(Flaw::UnequalParts));
        }
    }

    #[test]
    fn zero_over_zero_is_no_proof() {
        let zeros =
            Fraction { negative: true, numerator: Decimal::default(), denominator: Decimal::default() };
        for fraction in [Fraction { numerator: Decimal::from_digits(b"1"), ..zeros.clone() }, zeros] {
            assert_eq!(verdicts(&Natural::from(5u32), 3, &fraction), Err(Flaw::Degenerate));
        }
    }

    /// 16·arctan(1/2) + arctan(1/β2) is π/4 + 2π: equal, positive parts on the wrong branch.
    #[test]
    fn the_wrong_branch_is_no_proof() {
        let (arith, two) = (Arith::default(), Natural::from(2u32));
        let beta2 = Fraction::generate(&arith, &two, 5);
        let parts = [&beta2.numerator, &beta2.denominator];
        assert_eq!(has_equal_parts(&InDecimal(&arith), &two, 5, beta2.negative, parts), Ok(()));
        assert_eq!(verdicts(&two, 5, &beta2), Err(Flaw::Branch));
    }
}

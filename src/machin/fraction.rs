//! A fraction in decimal, and its text.

use malachite::Natural;

use super::chain::{self, InDecimal};
use crate::arith::residue;
use crate::arith::{Arith, Base, Decimal};
use crate::error::{Error, Result};
use crate::fault::exposed;
use crate::seal::{self, Sealable};

/// ±numerator/denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub negative: bool,
    pub numerator: Decimal,
    pub denominator: Decimal,
}

/// The sign of a fraction and the residues of its parts. Taken before a proof, they tie later text to what was proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Marks {
    negative: bool,
    residues: [u64; 2],
}

impl Sealable for Fraction {
    const NAME: &str = "β2";

    fn checksum(&self) -> u64 {
        seal::hash(&self.marks())
    }
}

#[cfg(test)]
impl crate::fault::Flip for Fraction {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        if rng.bool() { self.negative ^= true } else { self.numerator.flip(rng) }
    }
}

impl Fraction {
    pub fn generate(arith: &Arith, beta1: &Natural, k: u32) -> Self {
        let (sum, difference) = chain::beta2_parts(&InDecimal(arith), beta1, k);
        Self {
            negative: sum.is_negative() != difference.is_negative(),
            numerator: sum.abs(),
            denominator: difference.abs(),
        }
    }

    pub fn marks(&self) -> Marks {
        Marks {
            negative: self.negative,
            residues: [self.numerator.check_residue(), self.denominator.check_residue()],
        }
    }

    /// Gives `take` the bytes of the β2 file in pieces, and checks each piece once it has been taken.
    pub fn render<E: From<Error>>(
        &self,
        marks: Marks,
        mut take: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let unproved = || Error::inconsistent("the text of β2 is not the number that was proved").into();
        if self.negative != marks.negative {
            return Err(unproved());
        }
        take(if marks.negative { b"-" } else { b"" })?;
        for ((part, ending), sealed) in
            [(&self.numerator, b"/"), (&self.denominator, b"\n")].into_iter().zip(marks.residues)
        {
            let mut found = Some(0);
            for piece in part.digit_pieces() {
                let piece = exposed(piece);
                take(&piece)?;
                found = found.and_then(|leading| residue::of_digits(leading, &piece, Base::Decimal.radix()));
            }
            if found != Some(sealed) {
                return Err(unproved());
            }
            take(ending)?;
        }
        Ok(())
    }
}

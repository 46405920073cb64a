//! The reference as a hexadecimal float.

use super::judge::{attempts, narrowing};
use crate::arith::Base;
use crate::error::Result;
use crate::pi::References;
use crate::seal::{self, Sealable, Sealed};
use crate::value::claim::{Grid, Rounding, ensure_float};
use crate::value::reading::numeral::Numeral;

pub struct FloatText(pub String);

/// The caller asks whether the references are intact before it gives the float out.
pub fn float(bits: u64, rounding: Rounding, references: &mut References) -> Result<Sealed<FloatText>> {
    ensure_float(bits)?;
    let (text, checksum) = narrowing(attempts(Some(Grid::Bits(bits)), 0), references, |pi| {
        let unit = Grid::Bits(bits).unit();
        let text = Numeral::plain(Base::Hexadecimal).rewritten(&pi.rounded(&unit, rounding)?, &unit)?;
        let checksum = seal::hash(&text);
        Some((text, checksum))
    })?;
    Sealed::expected(references.arith().alarm(), FloatText(text), checksum)
}

impl Sealable for FloatText {
    const NAME: &str = "a float";

    fn checksum(&self) -> u64 {
        seal::hash(&self.0)
    }
}

#[cfg(test)]
impl crate::fault::Flip for FloatText {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        let index = rng.usize(..self.0.len());
        let other = char::from(self.0.as_bytes()[index] ^ 1);
        self.0.replace_range(index..=index, &other.to_string());
    }
}

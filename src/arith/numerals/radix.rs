//! Digits of a large number.

use std::fmt;

use malachite::Natural;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::decimal::Decimal;
use crate::arith::limbs::{Denary, Radix};
use crate::arith::products::ntt::SpectrumCache;
use crate::arith::products::product::Arith;
use crate::fault::exposed;
use crate::threads;

/// Binary limbs in a leaf of the conversion. 29 make 31.04 decimal limbs, so products at every
/// level fall just short of a power of two.
const LEAF_LIMBS: usize = 29;

/// The base in which digits are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Base {
    /// Base 10.
    #[cfg_attr(feature = "cli", value(name = "10", alias = "dec"))]
    Decimal,
    /// Base 16.
    #[cfg_attr(feature = "cli", value(name = "16", alias = "hex"))]
    Hexadecimal,
    /// Base 2.
    #[cfg_attr(feature = "cli", value(name = "2", alias = "bin"))]
    Binary,
}

impl Base {
    /// 10, 16 or 2.
    pub fn radix(self) -> u32 {
        match self {
            Self::Decimal => 10,
            Self::Hexadecimal => 16,
            Self::Binary => 2,
        }
    }

    /// Bits enough to hold `digits` digits.
    pub(crate) fn bits(self, digits: u64) -> u64 {
        (digits as f64 * f64::from(self.radix()).log2()).ceil() as u64
    }
}

impl fmt::Display for Base {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Decimal => "decimal",
            Self::Hexadecimal => "hexadecimal",
            Self::Binary => "binary",
        })
    }
}

impl Serialize for Base {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(self.radix())
    }
}

impl<'de> Deserialize<'de> for Base {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let radix = u32::deserialize(deserializer)?;
        let mut bases = [Self::Decimal, Self::Hexadecimal, Self::Binary].into_iter();
        bases
            .find(|base| base.radix() == radix)
            .ok_or_else(|| de::Error::custom("the base is not 10, 16 or 2"))
    }
}

/// The ASCII digits of a positive number, hexadecimal ones in lower case. The caller checks them.
pub(in crate::arith) fn to_digits(arith: &Arith, number: &Natural, base: Base) -> Vec<u8> {
    match base {
        Base::Decimal if arith.has_kernel() => exposed(to_decimal(arith, number.as_limbs_asc())).to_digits(),
        Base::Decimal => number.to_string().into_bytes(),
        Base::Hexadecimal => format!("{number:x}").into_bytes(),
        Base::Binary => format!("{number:b}").into_bytes(),
    }
}

/// Evaluates high·2^(64n) + low in decimal arithmetic: products only, so nothing is rounded.
fn to_decimal(arith: &Arith, limbs: &[u64]) -> Decimal {
    let mut powers = vec![leaf(&[&[0; LEAF_LIMBS][..], &[1]].concat())];
    while LEAF_LIMBS << powers.len() < limbs.len() {
        let last = &powers[powers.len() - 1];
        powers.push(last.mul(last, arith));
    }
    let powers: Vec<_> = powers.into_iter().map(|power| (power, SpectrumCache::default())).collect();
    convert(arith, limbs, &powers)
}

fn convert(arith: &Arith, limbs: &[u64], powers: &[(Decimal, SpectrumCache)]) -> Decimal {
    if limbs.len() <= LEAF_LIMBS {
        return leaf(limbs);
    }
    let level = ((limbs.len() - 1) / LEAF_LIMBS).ilog2() as usize;
    let (low, high) = limbs.split_at(LEAF_LIMBS << level);
    let (low, high) =
        threads::join_if(level > 4, || convert(arith, low, powers), || convert(arith, high, powers));
    // The top level has one product, so a kept transform would serve no other.
    let (power, spectrum) = &powers[level];
    high.mul_cached(power, (level + 1 < powers.len()).then_some(spectrum), arith).add(&low)
}

fn leaf(limbs: &[u64]) -> Decimal {
    let mut decimal: Vec<u64> = Vec::with_capacity(limbs.len() + 4);
    // Half a limb at a time keeps every column within what `split` takes.
    for half in limbs.iter().rev().flat_map(|limb| [limb >> 32, limb & 0xffff_ffff]) {
        let mut carry = half;
        for limb in &mut decimal {
            let (quotient, remainder) = Denary::split(u128::from(*limb) << 32);
            let overflow;
            (*limb, overflow) = Denary::add(remainder, carry);
            carry = quotient + u64::from(overflow);
        }
        if carry != 0 {
            decimal.push(carry);
        }
    }
    Decimal::new(false, decimal)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_digits_match_malachite() {
        let arith = Arith::default();
        let lengths = (0..8).flat_map(|level| [LEAF_LIMBS << level, (LEAF_LIMBS << level) + 1]);
        for limbs in lengths.chain([1, 2]).map(|limbs| limbs as u64) {
            let one = Natural::from(1u32);
            let ten_power = arith.pow(10, 19 * limbs);
            for number in
                [(&one << (64 * limbs)) - &one, &ten_power - &one, ten_power, arith.pow(7, 22 * limbs)]
            {
                let digits = to_digits(&arith, &number, Base::Decimal);
                assert!(digits == number.to_string().into_bytes(), "{limbs} limbs");
            }
        }
    }
}

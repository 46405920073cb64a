//! One number as it was written: a numeral or a fraction.

use super::numeral::Numeral;
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::value::claim::Grid;
use crate::value::exact::Exact;
use crate::value::printed::Printed;

#[derive(Clone, Debug)]
pub enum Number {
    Numeral(Numeral),
    /// The denominator is not zero.
    Fraction(Numeral, Numeral),
}

impl Number {
    pub fn fraction(numerator: Numeral, denominator: Numeral) -> Result<Self> {
        if denominator.digits().iter().all(|&digit| digit == b'0') {
            return Err(Error::input("the denominator is zero"));
        }
        Ok(Self::Fraction(numerator, denominator))
    }

    pub fn exact(&self) -> Exact {
        match self {
            Self::Numeral(numeral) => numeral.exact(),
            Self::Fraction(numerator, denominator) => &numerator.exact() / &denominator.exact(),
        }
    }

    pub fn stated_bits(&self) -> Option<u64> {
        if let Self::Numeral(numeral) = self { numeral.stated_bits } else { None }
    }

    /// A float is seldom a multiple of a decimal unit, so it means its digits wherever it would print as them.
    pub fn meant_at(&self, grid: Grid) -> Exact {
        let exact = self.exact();
        match (self, grid) {
            (
                Self::Numeral(numeral @ Numeral { stated_bits: Some(_), .. }),
                Grid::Places(_, Base::Decimal),
            ) => {
                let written = numeral.written();
                if (&exact - &written).abs() <= grid.unit().shifted(-1) { written } else { exact }
            }
            _ => exact,
        }
    }

    /// A float of some bits is only approached by such digits.
    pub fn is_decimal(&self) -> bool {
        matches!(self, Self::Numeral(numeral) if !numeral.is_binary)
    }

    pub fn is_bare_integer(&self) -> bool {
        matches!(self, Self::Numeral(numeral) if numeral.is_bare_integer())
    }

    /// About how many it takes to write.
    pub fn bits(&self) -> u64 {
        let of = |numeral: &Numeral| numeral.base.bits(numeral.digits().len() as u64);
        match self {
            Self::Numeral(numeral) => of(numeral),
            Self::Fraction(numerator, denominator) => of(numerator) + of(denominator),
        }
    }

    /// Its type's bits, a decimal's places, or a binary fraction's significant bits: a right rounding that ends in
    /// zeros is also right without them.
    pub fn own_grid(&self) -> Option<Grid> {
        match self {
            Self::Numeral(Numeral { stated_bits: Some(bits), .. }) => Some(Grid::Bits(*bits)),
            Self::Numeral(numeral) if !numeral.is_binary => {
                let places = -numeral.unit().log2() / std::f64::consts::LOG2_10;
                Some(Grid::Places(places.round().max(0.0) as u64, Base::Decimal))
            }
            _ => self.exact().significant_bits().map(|bits| Grid::Bits(bits.max(2))),
        }
    }

    pub fn printed(&self) -> Option<Printed> {
        match self {
            Self::Numeral(numeral) if numeral.digits().len() <= Printed::MAX_DIGITS => {
                Some(Printed::new(numeral.digits(), numeral.base, numeral.unit()))
                    .filter(|_| numeral.exact().sign().is_gt())
            }
            _ => None,
        }
    }

    /// A member of the grid near π, in this notation as far as that can hold it. A binary float in decimal has
    /// the places that tell it from its neighbours.
    pub fn rewritten(&self, member: &Exact, grid: Grid) -> String {
        let (unit, is_decimal_grid) = (grid.unit(), matches!(grid, Grid::Places(_, Base::Decimal)));
        let own = match self {
            Self::Fraction(numerator, _) => (numerator.base == Base::Decimal)
                .then(|| format!("{}/{}", (member / &unit).nearest(), (&Exact::whole(1) / &unit).nearest())),
            // Its suffix is kept, so that must be the right type.
            _ if self.stated_bits().is_some_and(|bits| Grid::Bits(bits) != grid) => None,
            // The exponent is kept, so it must be near the right one.
            Self::Numeral(numeral) if !(0.0..4.0).contains(&numeral.exact().log2()) => None,
            Self::Numeral(numeral) if is_decimal_grid => {
                numeral.rewritten(member, &unit).filter(|_| !numeral.is_binary)
            }
            Self::Numeral(numeral) => numeral.rewritten(member, &unit.clone().min(numeral.unit())),
        };
        let base = if is_decimal_grid || self.is_decimal() { Base::Decimal } else { Base::Hexadecimal };
        own.or_else(|| Numeral::plain(base).rewritten(member, &unit)).unwrap_or_default()
    }
}

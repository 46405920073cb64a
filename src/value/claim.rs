//! What a value is claimed to be.

use std::fmt;

use serde::Serialize;

use super::exact::Exact;
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::wording::counted;

/// The way that a number is rounded. π is irrational, so there is no tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest.
    Nearest,
    /// Towards zero, or minus infinity.
    #[cfg_attr(feature = "cli", value(aliases = ["floor", "zero"]))]
    Down,
    /// Away from zero, or towards infinity.
    #[cfg_attr(feature = "cli", value(aliases = ["ceiling", "away"]))]
    Up,
}

impl Rounding {
    pub(crate) const ALL: [Self; 3] = [Self::Nearest, Self::Down, Self::Up];
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Nearest => "nearest",
            Self::Down => "down",
            Self::Up => "up",
        })
    }
}

/// With one bit, π is not between two floats of one exponent.
pub fn ensure_float(bits: u64) -> Result<()> {
    if bits < 2 { Err(Error::usage("a float needs at least 2 bits")) } else { Ok(()) }
}

/// The numbers that a precision allows near π: the multiples of its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grid {
    /// Significant bits, two of them before the point.
    Bits(u64),
    Places(u64, Base),
}

impl Grid {
    /// For a grid that π can be computed for.
    pub fn unit(self) -> Exact {
        match self {
            Self::Bits(bits) => Exact::power(Base::Binary, 2 - bits as i64),
            Self::Places(places, base) => Exact::power(base, -(places as i64)),
        }
    }

    /// The coarsest decimal places that are as fine.
    pub fn in_decimal(self) -> Self {
        match self {
            Self::Places(_, Base::Decimal) => self,
            _ => Self::Places(
                ((self.bits() - 2) as f64 * std::f64::consts::LOG10_2).ceil() as u64,
                Base::Decimal,
            ),
        }
    }

    /// The coarsest like it whose unit the tolerance, in this one's units, covers.
    pub fn within(self, tolerance: &Exact) -> Self {
        let more = |base| (0..).take_while(|&more| Exact::power(base, -more) > *tolerance).count() as u64;
        match self {
            Self::Bits(bits) => Self::Bits(bits + more(Base::Binary)),
            Self::Places(places, base) => Self::Places(places + more(base), base),
        }
    }

    pub fn half_unit_text(self) -> String {
        match self {
            Self::Places(places, Base::Decimal) => format!("5e-{}", places + 1),
            _ => format!("0x1p-{}", self.bits() - 1),
        }
    }

    /// Enough to tell its members apart.
    pub fn bits(self) -> u64 {
        match self {
            Self::Bits(bits) => bits,
            Self::Places(places, base) => base.bits(places).saturating_add(2),
        }
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&match *self {
            Self::Bits(bits) => counted(bits, "bit"),
            Self::Places(places, base) => counted(places, &format!("{base} place")),
        })
    }
}

/// A number of units of the last place. It means the shortest decimal that gives the double.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Tolerance(pub f64);

impl Tolerance {
    pub fn exact(self) -> Result<Exact> {
        let shortest = format!("{:e}", self.0);
        let parts = shortest.split_once('e').filter(|_| self.0 > 0.0).and_then(|(mantissa, exponent)| {
            let digits = mantissa.replace('.', "");
            Some((digits.parse::<u64>().ok()?, exponent.parse::<i64>().ok()? + 1 - digits.len() as i64))
        });
        let (whole, exponent) = parts.ok_or_else(|| Error::usage("a tolerance must be a positive number"))?;
        Ok(&Exact::whole(whole) * &Exact::power(Base::Decimal, exponent))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Demand {
    /// As for digits. An enclosure need only contain π.
    #[default]
    NearestOrDown,
    Rounded(Rounding),
    Within(Tolerance),
}

impl Demand {
    pub fn tolerance(self) -> Result<Option<Exact>> {
        if let Self::Within(tolerance) = self { tolerance.exact().map(Some) } else { Ok(None) }
    }
}

/// What [`Oracle::value`](crate::Oracle::value) demands. By default a number must be π rounded to nearest or
/// down at its own precision, and an enclosure must contain π.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct ValueOptions {
    pub(crate) grid: Option<Grid>,
    pub(crate) demand: Demand,
    pub(crate) base: Option<Base>,
}

impl ValueOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Judges at this many significant bits, from 2, in place of [`digits`](Self::digits). A decimal then stands
    /// for the nearest float of that size.
    pub fn bits(self, bits: u64) -> Self {
        Self { grid: Some(Grid::Bits(bits)), ..self }
    }

    /// Judges at this many places after the point, in place of [`bits`](Self::bits).
    pub fn digits(self, places: u64) -> Self {
        Self { grid: Some(Grid::Places(places, Base::Decimal)), ..self }
    }

    /// Demands one mode, in place of [`within`](Self::within).
    pub fn round(self, rounding: Rounding) -> Self {
        Self { demand: Demand::Rounded(rounding), ..self }
    }

    /// Passes any number that is less than this many units of the last place from π, in place of
    /// [`round`](Self::round). An enclosure may be no wider.
    pub fn within(self, units: f64) -> Self {
        Self { demand: Demand::Within(Tolerance(units)), ..self }
    }

    /// The base of a mantissa that has no prefix, and of the places that [`digits`](Self::digits) counts.
    pub fn base(self, base: Base) -> Self {
        Self { base: Some(base), ..self }
    }

    pub(crate) fn grid(&self) -> Option<Grid> {
        self.grid.map(|grid| match grid {
            Grid::Places(places, base) => Grid::Places(places, self.base.unwrap_or(base)),
            bits => bits,
        })
    }
}

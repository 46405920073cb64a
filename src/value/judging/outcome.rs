//! The verdict on a value.

use std::fmt;

use serde::Serialize;

use crate::value::claim::{Demand, Grid, Rounding};
use crate::value::exact::Exact;
use crate::value::printed::Format;

/// Whether a number is π, or an enclosure holds it.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct ValueReport {
    pub(crate) is_correct: bool,
    /// An enclosure of fractions may have none.
    pub(crate) grid: Option<Grid>,
    pub(crate) demand: Demand,
    pub(crate) finding: Finding,
    pub(crate) slip: Option<Slip>,
    pub(crate) right: Option<String>,
}

impl ValueReport {
    /// Whether the value is all that was demanded.
    pub fn is_correct(&self) -> bool {
        self.is_correct
    }

    /// Whether it is π under this mode, whatever was demanded. An enclosure never is.
    pub fn fits(&self, rounding: Rounding) -> bool {
        self.modes().contains(rounding)
    }

    /// The number minus π, in units of the last place, to about six digits. `None` for an enclosure.
    pub fn error(&self) -> Option<f64> {
        match self.finding {
            Finding::Number { error, .. } => Some(error.to_f64()),
            Finding::Enclosure { .. } => None,
        }
    }

    /// If it is wrong: a right value, in the same notation.
    pub fn right(&self) -> Option<&str> {
        self.right.as_deref()
    }

    pub(crate) fn modes(&self) -> Modes {
        match self.finding {
            Finding::Number { modes, .. } => modes,
            Finding::Enclosure { .. } => Modes::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Finding {
    Number {
        modes: Modes,
        /// Of the float, where a decimal stands for one.
        error: Units,
        /// Of the digits as they stand.
        written_error: Units,
        /// A decimal was rounded to the nearest float, and that changed it.
        is_read_as_float: bool,
    },
    Enclosure {
        flaw: Option<Flaw>,
        width: Option<Units>,
    },
}

/// The modes under which a number is π.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modes(u8);

impl Modes {
    pub fn contains(self, rounding: Rounding) -> bool {
        self.0 >> rounding as u8 & 1 == 1
    }

    #[cfg(feature = "cli")]
    pub fn shared_with(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[cfg(feature = "cli")]
    pub fn iter(self) -> impl Iterator<Item = Rounding> {
        Rounding::ALL.into_iter().filter(move |&rounding| self.contains(rounding))
    }
}

impl FromIterator<Rounding> for Modes {
    fn from_iter<I: IntoIterator<Item = Rounding>>(modes: I) -> Self {
        Self(modes.into_iter().fold(0, |set, rounding| set | 1 << rounding as u8))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum End {
    Lower,
    Upper,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Reversed,
    NoWidth,
    /// This end is on the wrong side of π, by this much.
    WrongSide(End, Option<Units>),
    TooWide,
}

/// A common cause of a wrong value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Slip {
    OtherMode {
        mode: Rounding,
    },
    /// It is π in this format, which is not the precision that it was judged at.
    PrintedFloat {
        format: Format,
    },
    /// Its text says that it is a float of fewer bits than the precision.
    NarrowType {
        bits: u64,
    },
    /// The digits are π's, and too few for the precision.
    TooFewDigits,
    /// It is less than a unit from π, and no multiple of the unit.
    BetweenUnits,
    /// The floats that the ends stand for contain π.
    EndsPrintedToNearest,
}

/// A number of units of the last place, for display. It may be far outside a double's range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Units {
    pub is_negative: bool,
    pub log2: f64,
}

impl Units {
    pub fn of(exact: &Exact) -> Self {
        Self { is_negative: exact.sign().is_lt(), log2: exact.log2() }
    }

    pub fn to_f64(self) -> f64 {
        if self.is_negative { -self.log2.exp2() } else { self.log2.exp2() }
    }

    #[cfg(feature = "cli")]
    pub fn abs(self) -> Self {
        Self { is_negative: false, ..self }
    }
}

/// Three significant digits.
impl fmt::Display for Units {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let log10 = self.log2 * std::f64::consts::LOG10_2;
        if log10 == f64::NEG_INFINITY {
            return f.write_str("0");
        }
        // From 9.995 on, the mantissa would print as 10.
        let exponent = (log10 - 0.9995f64.log10()).floor();
        if (-3.0..3.0).contains(&exponent) {
            return write!(f, "{:.*}", (2.0 - exponent) as usize, self.to_f64());
        }
        write!(f, "{}{:.2}e{exponent}", if self.is_negative { "-" } else { "" }, 10f64.powf(log10 - exponent))
    }
}

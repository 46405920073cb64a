//! Upper bounds on magnitudes. Every operation rounds up.

use malachite::Natural;
use malachite::base::num::logic::traits::SignificantBits;

use crate::arith::power::square_and_multiply;

/// mantissa·2^exponent, or infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    Zero,
    /// The mantissa has exactly `MANTISSA_BITS` bits.
    Finite {
        mantissa: u64,
        exponent: i64,
    },
    Infinite,
}

const MANTISSA_BITS: u32 = 60;
/// Repeated squaring doubles exponents. Products past this one saturate, so that none overflows.
pub(super) const MAX_EXPONENT: i64 = 1 << 58;

impl Bound {
    /// A bound on value·2^exponent.
    pub fn new(value: u128, exponent: i64) -> Self {
        if value == 0 {
            return Self::Zero;
        }
        let excess = i64::from(value.ilog2() + 1) - i64::from(MANTISSA_BITS);
        if excess <= 0 {
            return Self::Finite { mantissa: (value << -excess) as u64, exponent: exponent + excess };
        }
        Self::new(((value - 1) >> excess) + 1, exponent + excess)
    }

    pub fn power_of_two(exponent: i64) -> Self {
        Self::new(1, exponent)
    }

    /// A bound on value·2^exponent.
    pub fn of_natural(value: &Natural, exponent: i64) -> Self {
        match *value.as_limbs_asc() {
            [] => Self::Zero,
            [only] => Self::new(only.into(), exponent),
            [ref lower @ .., next, top] => {
                let leading = Self::new(u128::from(top) << 64 | u128::from(next), 0);
                let dropped = if lower.is_empty() { Self::Zero } else { Self::power_of_two(0) };
                leading.add(dropped).shifted(exponent + 64 * lower.len() as i64)
            }
        }
    }

    /// A bound on 1/value.
    pub fn of_reciprocal(value: &Natural) -> Self {
        let dropped = value.significant_bits().saturating_sub(64);
        match u64::try_from(&(value >> dropped)) {
            Ok(0) | Err(_) => Self::Infinite,
            Ok(leading) => Self::new((1u128 << 127).div_ceil(leading.into()), -127 - dropped as i64),
        }
    }

    pub fn shifted(self, bits: i64) -> Self {
        match self {
            Self::Finite { mantissa, exponent } => Self::Finite { mantissa, exponent: exponent + bits },
            other => other,
        }
    }

    pub fn add(self, other: Self) -> Self {
        match (self, other) {
            (Self::Zero, sum) | (sum, Self::Zero) => sum,
            (Self::Finite { mantissa: a, exponent: e }, Self::Finite { mantissa: b, exponent: f }) => {
                let top = e.max(f);
                let aligned = |mantissa: u64, exponent: i64| mantissa.div_ceil(1 << (top - exponent).min(63));
                Self::new((aligned(a, e) + aligned(b, f)).into(), top)
            }
            _ => Self::Infinite,
        }
    }

    pub fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Self::Infinite, _) | (_, Self::Infinite) => Self::Infinite,
            (Self::Finite { mantissa: a, exponent: e }, Self::Finite { mantissa: b, exponent: f }) => {
                if e + f > MAX_EXPONENT {
                    return Self::Infinite;
                }
                Self::new(u128::from(a) * u128::from(b), (e + f).max(-MAX_EXPONENT))
            }
            _ => Self::Zero,
        }
    }

    pub fn pow(self, exponent: u64) -> Self {
        square_and_multiply(
            exponent,
            Self::power_of_two(0),
            |power| power.mul(power),
            |power| power.mul(self),
        )
    }

    /// The least e for which the bound is below 2^e. Zero and infinity give extremes that leave
    /// room for sums.
    pub fn top(self) -> i64 {
        match self {
            Self::Zero => i64::MIN / 4,
            Self::Finite { exponent, .. } => exponent + i64::from(MANTISSA_BITS),
            Self::Infinite => i64::MAX / 4,
        }
    }

    /// The bound in units of 2^unit, rounded up.
    pub fn in_units(self, unit: i64) -> Option<Natural> {
        match self {
            Self::Zero => Some(Natural::default()),
            Self::Finite { mantissa, exponent } if exponent >= unit => {
                Some(Natural::from(mantissa) << (exponent - unit))
            }
            Self::Finite { mantissa, exponent } => {
                Some(mantissa.div_ceil(1 << (unit - exponent).min(63)).into())
            }
            Self::Infinite => None,
        }
    }
}

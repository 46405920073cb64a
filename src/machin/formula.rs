//! Sums of rational multiples of arctangents of rationals.

use std::fmt;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Reciprocal};

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

use crate::arith::log10;

/// coefficient·arctan(tangent), with a positive tangent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub coefficient: Rational,
    pub tangent: Rational,
}

impl Term {
    /// `None` for a term that is zero.
    pub fn new(coefficient: Rational, tangent: Rational) -> Option<Self> {
        let coefficient = if tangent < 0 { -coefficient } else { coefficient };
        (coefficient != 0 && tangent != 0).then(|| Self { coefficient, tangent: tangent.abs() })
    }
}

/// In bracket notation, where `c[b]` is c·arctan(1/b).
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}[{}]", self.coefficient, (&self.tangent).reciprocal())
    }
}

/// A rational multiple of π.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PiMultiple(pub Rational);

impl PiMultiple {
    pub fn quarters(count: i64) -> Self {
        Self(Rational::from_signeds(count, 4))
    }
}

/// `0`, `pi`, `-pi/4`, `3*pi/4`.
impl fmt::Display for PiMultiple {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (numerator, denominator) = self.0.numerator_and_denominator_ref();
        if *numerator == 0 {
            return f.write_str("0");
        }
        let sign = if self.0 < 0 { "-" } else { "" };
        let times = if *numerator == 1 { String::new() } else { format!("{numerator}*") };
        let over = if *denominator == 1 { String::new() } else { format!("/{denominator}") };
        write!(f, "{sign}{times}pi{over}")
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pub terms: Vec<Term>,
    /// What the formula says it equals.
    pub stated: Option<PiMultiple>,
}

impl Formula {
    /// Σ 1/log10 β over the distinct β = 1/tangent.
    pub fn lehmer_measure(&self) -> Option<f64> {
        super::lehmer_measure(self.logarithms())
    }

    /// log10 β of each distinct β.
    pub fn logarithms(&self) -> impl Iterator<Item = f64> {
        let mut tangents: Vec<_> = self.terms.iter().map(|term| &term.tangent).collect();
        tangents.sort();
        tangents.dedup();
        tangents.into_iter().map(log10_of_reciprocal)
    }

    /// With its target, if it states one: `pi = 16[5] - 4[239]`.
    #[cfg(feature = "cli")]
    pub fn equation(&self) -> String {
        self.stated.as_ref().map_or_else(|| self.to_string(), |target| format!("{target} = {self}"))
    }
}

/// Near 1 a difference of logarithms would cancel, so the distance from 1 is taken exactly.
fn log10_of_reciprocal(tangent: &Rational) -> f64 {
    let excess = f64::rounding_from(tangent.reciprocal() - Rational::from(1), RoundingMode::Nearest).0;
    if excess.abs() < 0.5 {
        excess.ln_1p() / std::f64::consts::LN_10
    } else {
        log10(tangent.denominator_ref()) - log10(tangent.numerator_ref())
    }
}

/// The terms alone, as `16[5] - 4[239]`.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let terms: Vec<_> = self.terms.iter().map(Term::to_string).collect();
        f.write_str(&terms.join(" + ").replace("+ -", "- "))
    }
}

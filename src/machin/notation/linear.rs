//! The value of an expression: a rational, plus a multiple of π, plus arctangent terms.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Pow, Reciprocal};
use malachite::base::num::logic::traits::SignificantBits;

use super::syntax::{MAX_COEFFICIENT_BITS, MAX_DIGITS, MAX_TERMS, SyntaxError};
use crate::machin::formula::Term;
use crate::wording::grouped;

#[derive(Clone, Default)]
pub struct Linear {
    pub constant: Rational,
    pub pi: Rational,
    pub terms: Vec<Term>,
    pub had_zero_term: bool,
}

fn ensure_size(bits: u64) -> Result<(), SyntaxError> {
    if bits > 4 * MAX_DIGITS as u64 {
        return Err(SyntaxError::limit(format!(
            "a number is over the limit of {} digits",
            grouped(MAX_DIGITS)
        )));
    }
    Ok(())
}

impl Linear {
    pub fn constant(constant: Rational) -> Self {
        Self { constant, ..Self::default() }
    }

    pub fn arctan(tangent: Rational) -> Self {
        Self { terms: Term::new(Rational::from(1), tangent).into_iter().collect(), ..Self::default() }
    }

    /// `atan2(y, x)`.
    pub fn angle(y: Self, x: Self) -> Result<Self, SyntaxError> {
        if x.constant <= 0 {
            return Err(SyntaxError::new("atan2 is read only with a positive second argument"));
        }
        y.over(x)?.into_constant().map(Self::arctan)
    }

    pub fn is_constant(&self) -> bool {
        self.pi == 0 && self.terms.is_empty()
    }

    pub fn into_constant(self) -> Result<Rational, SyntaxError> {
        if self.is_constant() {
            Ok(self.constant)
        } else {
            Err(SyntaxError::new("expected a rational number"))
        }
    }

    pub fn reciprocal(self) -> Result<Rational, SyntaxError> {
        let value = self.into_constant()?;
        if value == 0 { Err(SyntaxError::new("a zero denominator")) } else { Ok(value.reciprocal()) }
    }

    pub fn plus(mut self, other: Self) -> Result<Self, SyntaxError> {
        if self.terms.len() + other.terms.len() > MAX_TERMS {
            return Err(SyntaxError::limit(format!(
                "the formula is over the limit of {} terms",
                grouped(MAX_TERMS)
            )));
        }
        self.terms.extend(other.terms);
        self.had_zero_term |= other.had_zero_term;
        let sum = Self { constant: self.constant + other.constant, pi: self.pi + other.pi, ..self };
        let argument_bits = sum.terms.iter().map(|term| term.tangent.significant_bits()).sum::<u64>();
        ensure_size(sum.constant.significant_bits() + sum.pi.significant_bits() + argument_bits).map(|()| sum)
    }

    pub fn negated(self) -> Self {
        let terms =
            self.terms.into_iter().map(|term| Term { coefficient: -term.coefficient, ..term }).collect();
        Self { constant: -self.constant, pi: -self.pi, terms, ..self }
    }

    pub fn times(self, other: Self) -> Result<Self, SyntaxError> {
        let had_zero_term = self.had_zero_term || other.had_zero_term;
        let (factor, sum) = match (self.is_constant(), other.is_constant()) {
            (true, _) => (self.constant, other),
            (_, true) => (other.constant, self),
            _ => {
                return Err(SyntaxError::new(
                    "expected + or -, as arctangents and pi cannot be multiplied together",
                ));
            }
        };
        ensure_size(factor.significant_bits() + sum.constant.significant_bits())?;
        let widest = sum
            .terms
            .iter()
            .map(|term| &term.coefficient)
            .chain([&sum.pi])
            .map(|value| value.significant_bits())
            .max();
        if !sum.is_constant() && factor.significant_bits() + widest.unwrap_or(0) > MAX_COEFFICIENT_BITS {
            return Err(SyntaxError::limit(format!(
                "a coefficient is over the limit of {} bits",
                grouped(MAX_COEFFICIENT_BITS)
            )));
        }
        let had_zero_term = had_zero_term || (factor == 0 && !sum.terms.is_empty());
        let terms = sum
            .terms
            .into_iter()
            .filter_map(|term| Term::new(term.coefficient * &factor, term.tangent))
            .collect();
        Ok(Self { constant: sum.constant * &factor, pi: sum.pi * factor, terms, had_zero_term })
    }

    pub fn over(self, divisor: Self) -> Result<Self, SyntaxError> {
        self.times(Self::constant(divisor.reciprocal()?))
    }

    pub fn power(self, exponent: Self) -> Result<Self, SyntaxError> {
        let exponent = i64::try_from(&exponent.into_constant()?)
            .map_err(|_| SyntaxError::new("expected a small whole exponent, as a root may be irrational"))?;
        let base = if exponent < 0 { self.reciprocal()? } else { self.into_constant()? };
        ensure_size(base.significant_bits().saturating_mul(exponent.unsigned_abs()))?;
        Ok(Self::constant(base.pow(exponent.unsigned_abs())))
    }
}

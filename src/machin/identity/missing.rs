//! The term that a formula lacks, read off the exponents that fail to cancel. Nothing here is a proof.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::certificate::{Certificate, enclose_rational, enclose_sum, quarter_pi};
use crate::arith::{Arith, Ball, log10};
use crate::machin::arctan::arctan;
use crate::machin::formula::{PiMultiple, Term};

/// A product of the base's members, their conjugates and their roots.
pub struct Product {
    factors: Vec<(GaussianInteger, u64)>,
    /// Of its norm. It may be far too long to multiply out.
    pub log2_norm: f64,
}

/// A missing angle, over its coefficient: the argument of `number`, and `quarters` times π/4.
#[derive(PartialEq)]
pub struct Angle {
    /// Its real part is positive.
    pub number: GaussianInteger,
    pub quarters: Integer,
}

impl Product {
    /// With the exponents `wanted`/`divisor`. A member of the base can be a power of what is needed, and `None`
    /// means that one has no such root.
    pub fn new(certificate: &Certificate, wanted: &[Integer], divisor: &Rational) -> Option<Self> {
        let mut product = Self { factors: Vec::new(), log2_norm: 0.0 };
        for (member, wanted) in certificate.base.iter().zip(wanted).filter(|(_, wanted)| **wanted != 0) {
            let exponent = Rational::from(wanted) / divisor;
            let root = member.root(u64::try_from(exponent.denominator_ref()).ok()?)?;
            product.log2_norm += root.log2_norm() * 10f64.powf(log10(exponent.numerator_ref()));
            let power = u64::try_from(exponent.numerator_ref()).unwrap_or(u64::MAX);
            product.factors.push((if exponent < 0 { root.conjugate().value } else { root.value }, power));
        }
        Some(product)
    }

    /// What a term with this coefficient must cancel.
    pub fn missing(certificate: &Certificate, coefficient: &Rational) -> Option<Self> {
        Self::new(
            certificate,
            &certificate.net_exponents,
            &(-coefficient * Rational::from(&certificate.scale)),
        )
    }

    /// It and its turns by π/4, as numbers with a positive real part.
    pub fn turns(&self) -> impl Iterator<Item = GaussianInteger> + use<> {
        let number = self
            .factors
            .iter()
            .fold(GaussianInteger::from(1), |product, (factor, power)| product * factor.pow(*power));
        let turned = |number: &GaussianInteger| {
            Some(GaussianInteger {
                real: &number.real - &number.imaginary,
                imaginary: &number.real + &number.imaginary,
            })
        };
        let turns = std::iter::successors(Some(number), turned).take(4).filter(|number| number.real != 0);
        turns.map(|number| if number.real < 0 { -number } else { number })
    }

    /// The angle that, times `coefficient`, takes the terms to their target. It needs no quarters if it is within
    /// ±π/2, and otherwise has the smallest rest.
    pub fn angle(
        &self,
        arith: &Arith,
        terms: &[Term],
        target: &PiMultiple,
        coefficient: &Rational,
    ) -> Option<Angle> {
        let longest =
            terms.iter().map(|term| &term.coefficient).chain([&target.0]).map(|c| c.significant_bits()).max();
        let at = arith.at(longest.unwrap_or(0) + coefficient.significant_bits() + 128);
        let quarter = quarter_pi(at);
        let lacking =
            at.sub(&at.mul(&enclose_rational(&target.0, at), &quarter).shifted(2), &enclose_sum(terms, at));
        let wanted = at.div(&lacking, &enclose_rational(coefficient, at));
        let angle = |number: GaussianInteger| {
            let tangent = at.div(&Ball::exact(number.imaginary.clone()), &Ball::exact(number.real.clone()));
            let rest = at.div(&at.sub(&wanted, &arctan(&tangent, at)), &quarter);
            let quarters = at.add(&rest, &Ball::exact(1).shifted(-1)).floor()?;
            let may_be_whole =
                at.sub(&rest, &Ball::exact(quarters.clone())).sign().is_none_or(|sign| sign.is_eq());
            may_be_whole.then_some((tangent.log10(), Angle { number, quarters }))
        };
        let rank = |(size, angle): &(f64, Angle)| if angle.quarters == 0 { f64::NEG_INFINITY } else { *size };
        self.turns().filter_map(angle).min_by(|a, b| rank(a).total_cmp(&rank(b))).map(|(_, angle)| angle)
    }
}

pub fn tangent_of(number: GaussianInteger) -> Rational {
    Rational::from_integers(number.imaginary, number.real)
}

//! The exact decision on whether a sum of arctangents is a rational multiple of π, and which.
//!
//! With whole coefficients c_j, Σ c_j·arctan(q_j/p_j) is an argument of Π (p_j + i·q_j)^c_j. Over a
//! coprime base, a member and its conjugate have opposite arguments, and units and 1 + i have
//! multiples of π/4. So if every net exponent is zero, the sum is a multiple of π/4. If one is not,
//! unique factorisation says that the product over its conjugate is no unit; the units are the only
//! roots of unity in Q(i), and so the sum is no rational multiple of π at all.

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::logic::traits::{BitIterable, SignificantBits};
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural, Rational};
use rayon::prelude::*;

use super::base::{self, Element};
use crate::arith::{Arith, Ball, Precision};
use crate::error::{Error, Result};
use crate::machin::arctan::arctan;
use crate::machin::chain::{Modulo, Ring};
use crate::machin::formula::{PiMultiple, Term};
use crate::machin::modular::RandomPrimes;
use crate::machin::notation::MAX_COEFFICIENT_BITS;
use crate::machin::refine;
use crate::seal::{self, Sealable, Sealed};

/// p + qi = unit·(1 + i)^`has_one_plus_i`·Π base^exponent, for a term's tangent q/p.
#[derive(Clone, Debug)]
pub struct Factored {
    /// The term's coefficient times the certificate's `scale`.
    pub coefficient: Integer,
    pub unit: GaussianInteger,
    pub has_one_plus_i: bool,
    pub exponents: Vec<(usize, i64)>,
}

#[derive(Clone, Debug)]
pub struct Certificate {
    /// Clears the denominators of the coefficients.
    pub scale: Natural,
    pub base: Vec<Element>,
    pub terms: Vec<Factored>,
    /// Σ coefficient·exponent for each member of the base.
    pub net_exponents: Vec<Integer>,
    /// `None` unless they all cancel.
    pub quarters: Option<Sealed<Quarters>>,
}

/// The whole number that a certificate's `scale`·sum/(π/4) is.
#[derive(Clone, Debug)]
pub struct Quarters {
    pub count: Integer,
    /// Its enclosure lies within 2 to the minus this of it.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only reports read it"))]
    pub accuracy: i64,
}

impl Sealable for Quarters {
    const NAME: &str = "the multiple of π";

    fn checksum(&self) -> u64 {
        seal::hash(&self.count)
    }
}

#[cfg(test)]
impl crate::fault::Flip for Quarters {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        self.count.flip(rng);
    }
}

impl Certificate {
    pub fn new(arith: &Arith, terms: &[Term]) -> Result<Self> {
        let mut scale = Natural::from(1u32);
        for term in terms {
            scale = scale.lcm(term.coefficient.denominator_ref());
            if scale.significant_bits() > MAX_COEFFICIENT_BITS {
                return Err(Error::limit(format!(
                    "the coefficients' common denominator is over the limit of {MAX_COEFFICIENT_BITS} bits"
                )));
            }
        }
        let numbers: Vec<_> = terms.iter().map(|term| Element::of_tangent(&term.tangent)).collect();
        let base = base::coprime_base(numbers.iter().map(|(number, _)| number.clone()))?;
        let mut certificate = Self {
            net_exponents: vec![Integer::from(0); base.len()],
            scale,
            base,
            terms: Vec::new(),
            quarters: None,
        };
        let factor = |(number, is_even)| (base::factor(number, &certificate.base), is_even);
        let factored: Vec<_> = numbers.into_par_iter().map(factor).collect();
        for (term, (factors, has_one_plus_i)) in terms.iter().zip(factored) {
            let (numerator, denominator) = term.coefficient.numerator_and_denominator_ref();
            let coefficient = Integer::from_sign_and_abs(
                term.coefficient >= 0,
                &certificate.scale / denominator * numerator,
            );
            let (unit, exponents) = factors?;
            for &(member, exponent) in &exponents {
                certificate.net_exponents[member] += &coefficient * Integer::from(exponent);
            }
            certificate.terms.push(Factored { coefficient, unit, has_one_plus_i, exponents });
        }
        if certificate.net_exponents.iter().all(|exponent| *exponent == 0) {
            certificate.quarters = Some(certificate.pick_multiple(arith, terms)?);
        } else if !certificate.is_refuted_modulo(&RandomPrimes::draw()?, terms) {
            return Err(Error::inconsistent("the exact and the modular test of a formula disagree"));
        }
        Ok(certificate)
    }

    pub fn equals(&self) -> Option<PiMultiple> {
        let quarters = &self.quarters.as_ref()?.count;
        Some(PiMultiple(Rational::from_integers(quarters.clone(), Integer::from(&self.scale << 2u32))))
    }

    /// For each member of the base, the terms that it is in, with its exponents there.
    pub fn table(&self) -> Vec<Vec<(usize, i64)>> {
        let mut rows = vec![Vec::new(); self.base.len()];
        for (index, term) in self.terms.iter().enumerate() {
            term.exponents.iter().for_each(|&(member, exponent)| rows[member].push((index, exponent)));
        }
        rows
    }

    pub fn coefficient_bits(&self) -> u64 {
        self.terms.iter().map(|term| term.coefficient.significant_bits()).max().unwrap_or(0)
    }

    /// The cross-check of a refutation, which uses no base. If the sum times `scale` were a multiple of
    /// π/4, the fourth power of Π (p + qi)^c would be real, and so it would be modulo every prime.
    pub(super) fn is_refuted_modulo(&self, primes: &RandomPrimes, terms: &[Term]) -> bool {
        primes.iter().any(|prime| {
            let ring = Modulo(prime);
            let mul = |[a, b]: [u64; 2], [c, d]: [u64; 2]| {
                [
                    ring.sub(&ring.mul(&a, &c), &ring.mul(&b, &d)),
                    ring.add(&ring.mul(&a, &d), &ring.mul(&b, &c)),
                ]
            };
            // Every invertible number to the power prime² − 1 is 1.
            let order = Natural::from(u128::from(prime).pow(2) - 1);
            let power = |term: &Term| {
                let exponent = (term.coefficient.numerator_ref()
                    * (&self.scale / term.coefficient.denominator_ref()))
                    << 2u32;
                let (q, p) = term.tangent.numerator_and_denominator_ref();
                // The conjugate has the opposite argument.
                let base = [Integer::from(p), Integer::from_sign_and_abs_ref(term.coefficient >= 0, q)]
                    .map(|part| ring.embed(&part));
                (exponent % &order).bits().rev().fold([1, 0], |power, bit| {
                    if bit { mul(mul(power, power), base) } else { mul(power, power) }
                })
            };
            terms.iter().map(power).fold([1, 0], mul)[1] != 0
        })
    }

    /// The units confirm it only modulo 8, so it is picked at two precisions.
    fn pick_multiple(&self, arith: &Arith, terms: &[Term]) -> Result<Sealed<Quarters>> {
        let checksum = self.enclose_multiple(arith, terms, 72)?.checksum();
        Sealed::expected(arith.alarm(), self.enclose_multiple(arith, terms, 64)?, checksum)
    }

    /// The enclosure holds one whole number, which must also agree, modulo 8, with the units.
    fn enclose_multiple(&self, arith: &Arith, terms: &[Term], guard_bits: u64) -> Result<Quarters> {
        let (quarters, distance) =
            refine("the multiple of π", self.coefficient_bits() + guard_bits, |bits| {
                let at = arith.at(bits);
                let ratio = at
                    .div(&at.mul(&enclose_sum(terms, at), &Ball::exact(self.scale.clone())), &quarter_pi(at));
                let nearest = at.add(&ratio, &Ball::exact(1).shifted(-1)).floor()?;
                let distance = at.sub(&ratio, &Ball::exact(nearest.clone()));
                Some((nearest, distance))
            })?;
        let eighths = |term: &Factored| {
            let right_angles = if term.unit.imaginary == 0 {
                Integer::from(1) - &term.unit.real
            } else {
                term.unit.imaginary.clone()
            };
            &term.coefficient * ((right_angles << 1u32) + Integer::from(u8::from(term.has_one_plus_i)))
        };
        let by_units: Integer = self.terms.iter().map(eighths).sum();
        if distance.sign().is_some_and(|sign| sign.is_ne()) || (by_units - &quarters) % Integer::from(8) != 0
        {
            return Err(Error::inconsistent("the exact test and the enclosure of a formula disagree"));
        }
        Ok(Quarters { count: quarters, accuracy: -distance.magnitude().top().max(-1000) })
    }
}

pub fn enclose_rational(value: &Rational, at: Precision) -> Ball {
    let numerator = Ball::exact(Integer::from_sign_and_abs_ref(*value >= 0, value.numerator_ref()));
    if *value.denominator_ref() == 1 {
        numerator
    } else {
        at.div(&numerator, &Ball::exact(value.denominator_ref().clone()))
    }
}

pub fn enclose_sum(terms: &[Term], at: Precision) -> Ball {
    terms.iter().fold(Ball::exact(0), |sum, term| {
        let angle = arctan(&enclose_rational(&term.tangent, at), at);
        at.add(&sum, &at.mul(&angle, &enclose_rational(&term.coefficient, at)))
    })
}

pub fn quarter_pi(at: Precision) -> Ball {
    crate::machin::arctan::equation_24(&Natural::from(1u32), at)
}

//! Mending a false formula by changing one term. Candidates come from the exponents that fail to
//! cancel, and none is offered until it has been proved.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::certificate::Certificate;
use crate::arith::Arith;
use crate::error::{ErrorKind, Result};
use crate::machin::formula::{Formula, PiMultiple, Term};

/// New arguments are sought only in formulas up to this long, as each costs a product over the base.
const MAX_TERMS_FOR_ARGUMENTS: usize = 100;
/// Candidates are tried from the smallest edit up, and each try is a whole proof.
const MAX_TRIES: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// Counted from 0.
    pub index: usize,
    pub old: Term,
    /// `None` drops the term.
    pub new: Option<Term>,
    pub formula: Formula,
    pub equals: PiMultiple,
}

pub fn find(
    arith: &Arith,
    formula: &Formula,
    certificate: &Certificate,
    targets: &[PiMultiple],
) -> Result<Option<Repair>> {
    let mut candidates = Vec::new();
    for (index, old) in formula.terms.iter().enumerate() {
        let coefficients = coefficients(old, index, certificate, targets);
        let tangents = if formula.terms.len() <= MAX_TERMS_FOR_ARGUMENTS {
            tangents(index, certificate)
        } else {
            Vec::new()
        };
        let with_coefficient =
            coefficients.into_iter().map(|coefficient| Term::new(coefficient, old.tangent.clone()));
        let with_tangent = tangents.into_iter().map(|tangent| Term::new(old.coefficient.clone(), tangent));
        candidates.extend(with_coefficient.chain(with_tangent).map(|new| (index, new)));
    }
    candidates.sort_by_cached_key(|(index, new)| edit_size(&formula.terms[*index], new.as_ref()));
    for (index, new) in candidates.into_iter().take(MAX_TRIES) {
        let mut mended = formula.clone();
        mended.terms.splice(index..=index, new.clone());
        let equals = match Certificate::new(arith, &mended.terms) {
            Err(error) if error.kind() == ErrorKind::Limit => None,
            certificate => certificate?.equals(),
        };
        if let Some(equals) = equals.filter(|equals| targets.contains(equals) && !mended.terms.is_empty()) {
            return Ok(Some(Repair {
                index,
                old: formula.terms[index].clone(),
                new,
                formula: mended,
                equals,
            }));
        }
    }
    Ok(None)
}

/// Coefficients for the term that would cancel the net exponents, or reach a target.
fn coefficients(
    old: &Term,
    index: usize,
    certificate: &Certificate,
    targets: &[PiMultiple],
) -> Vec<Rational> {
    let exponents = &certificate.terms[index].exponents;
    let Some(&(member, exponent)) = exponents.first() else {
        // arctan 1 has no exponents, and each unit of its coefficient adds π/4.
        let Some(equals) = certificate.equals() else { return Vec::new() };
        return targets.iter().map(|target| &old.coefficient + ((&target.0 - &equals.0) << 2u32)).collect();
    };
    let net = &certificate.net_exponents;
    let is_parallel = net[member] != 0
        && net.iter().filter(|net| **net != 0).count() == exponents.len()
        && exponents.iter().all(|&(other, other_exponent)| {
            &net[other] * Integer::from(exponent) == &net[member] * Integer::from(other_exponent)
        });
    let excess = Rational::from_integers(
        net[member].clone(),
        Integer::from(exponent) * Integer::from(&certificate.scale),
    );
    is_parallel.then(|| &old.coefficient - excess).into_iter().collect()
}

/// Tangents whose exponents would cancel those of the other terms. They differ by steps of π/4.
fn tangents(index: usize, certificate: &Certificate) -> Vec<Rational> {
    let term = &certificate.terms[index];
    let mut wanted: Vec<Integer> = certificate.net_exponents.iter().map(|net| -net).collect();
    for &(member, exponent) in &term.exponents {
        wanted[member] += &term.coefficient * Integer::from(exponent);
    }
    // A repair may be about as long as the whole formula, and no longer.
    let mut budget = 512 + 2 * certificate.base.iter().map(|member| member.norm_bits()).sum::<u64>();
    let mut number = GaussianInteger::from(1);
    for (member, wanted) in certificate.base.iter().zip(wanted) {
        let exponent = Rational::from_integers(wanted, term.coefficient.clone());
        let [power, degree] = [exponent.numerator_ref(), exponent.denominator_ref()]
            .map(|part| u64::try_from(part).unwrap_or(u64::MAX));
        // A member of the base can be a power of what the missing term needs.
        let (Some(left), Some(root)) =
            (budget.checked_sub(power.saturating_mul(member.norm_bits()) / degree), member.root(degree))
        else {
            return Vec::new();
        };
        budget = left;
        number *= if exponent < 0 { root.conjugate().value } else { root.value }.pow(power);
    }
    let one_plus_i = GaussianInteger { real: Integer::from(1), imaginary: Integer::from(1) };
    let turns = std::iter::successors(Some(number), |number| Some(number * &one_plus_i)).take(4);
    turns
        .filter(|number| number.real != 0)
        .map(|number| Rational::from_integers(number.imaginary, number.real))
        .collect()
}

/// How many characters change, between those that the two terms start and end with.
fn edit_size(old: &Term, new: Option<&Term>) -> usize {
    let (old, new) = (old.to_string(), new.map_or(String::new(), Term::to_string));
    let prefix = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let suffix =
        old[prefix..].bytes().rev().zip(new[prefix..].bytes().rev()).take_while(|(a, b)| a == b).count();
    old.len().max(new.len()) - prefix - suffix
}

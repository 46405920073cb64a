//! All the integer coefficients that make some arctangents sum to a rational multiple of π: the null space of
//! their table of exponents.

use malachite::{Integer, Rational};

use super::certificate::Certificate;
use crate::arith::Arith;
use crate::arith::lattice::{self, Reduced, Vector};
use crate::error::{Error, Result};
use crate::machin::formula::Term;

/// Each costs a proof, and their reduction grows as the fourth power of their number.
const MAX_INDEPENDENT: usize = 100;

#[derive(PartialEq)]
pub struct Solutions {
    /// Those for the least positive multiple of π/4, and that multiple. `None` if every sum is zero.
    pub least: Option<(Vector, Integer)>,
    /// Those whose sum is zero.
    pub relations: Reduced,
}

impl Solutions {
    /// `certificate` is that of `terms`, whose own coefficients play no part.
    pub fn of(arith: &Arith, terms: &[Term], certificate: &Certificate) -> Result<Self> {
        let mut basis = lattice::identity(terms.len());
        // The large members are in few terms, so the vectors stay sparse if they come first.
        for row in certificate.table().iter().rev() {
            let value = |vector: &Vector| {
                row.iter().map(|&(term, exponent)| &vector[term] * Integer::from(exponent)).sum()
            };
            let values = basis.iter().map(value).collect();
            lattice::split_off(&mut basis, values);
        }
        if basis.len() > MAX_INDEPENDENT {
            return Err(Error::limit(format!(
                "the arguments have {} independent solutions, over the limit of {MAX_INDEPENDENT}",
                basis.len()
            )));
        }
        let mut basis = Reduced::new(basis).basis().to_vec();
        let quarters = |vector: &Vector| {
            let proof = Certificate::new(arith, &with_coefficients(terms, vector))?;
            let quarters =
                proof.quarters.ok_or_else(|| Error::inconsistent("a solution's exponents do not cancel"))?;
            quarters.with(|quarters| quarters.count.clone())
        };
        let values = basis.iter().map(quarters).collect::<Result<_>>()?;
        let least = lattice::split_off(&mut basis, values);
        let relations = Reduced::new(basis);
        Ok(Self { least: least.map(|(vector, quarters)| (relations.shortened(vector), quarters)), relations })
    }
}

/// Without those that get a zero.
pub fn with_coefficients(terms: &[Term], coefficients: &[Integer]) -> Vec<Term> {
    let term =
        |(term, coefficient): (&Term, &Integer)| Term::new(Rational::from(coefficient), term.tangent.clone());
    terms.iter().zip(coefficients).filter_map(term).collect()
}

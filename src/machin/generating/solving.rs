//! Integer coefficients for given arguments.

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Rational};

use super::proved::{Proved, named_target};
use crate::arith::Arith;
use crate::arith::lattice::Vector;
use crate::error::Result;
use crate::machin::formula::{Formula, PiMultiple, Term};
use crate::machin::identity::certificate::Certificate;
use crate::machin::identity::solutions::{Solutions, with_coefficients};
use crate::seal;

pub struct Solved {
    /// With the coefficient 1, each once.
    pub arguments: Vec<Term>,
    pub outcome: Outcome,
    /// A reduced basis of the sums that are zero. Any other solution differs by a combination of these.
    pub relations: Vec<Proved>,
}

pub enum Outcome {
    /// For the target, or else for the least positive multiple of π.
    Found(Proved, Vector),
    /// No sum is the target. The least positive multiple of π that one is.
    OtherMultiple(PiMultiple, Proved),
    /// The target is zero, and only coefficients of zero give it.
    NoRelation,
    /// No sum is a multiple of π other than zero. The indices are of the arguments with a factor that no other has.
    Impossible(Vec<usize>),
}

impl Solved {
    pub fn into_text(self) -> Option<String> {
        if let Outcome::Found(proved, _) = self.outcome { Some(proved.text) } else { None }
    }
}

pub fn solve(arith: &Arith, formula: &Formula, demanded: Option<&PiMultiple>) -> Result<Solved> {
    let mut arguments = Vec::<Term>::new();
    for term in &formula.terms {
        if arguments.iter().all(|argument| argument.tangent != term.tangent) {
            arguments.push(Term { coefficient: Rational::ONE, tangent: term.tangent.clone() });
        }
    }
    // That there are no others has no proof but this derivation.
    let derive = || {
        let certificate = Certificate::new(arith, &arguments)?;
        Ok((Solutions::of(arith, &arguments, &certificate)?, unmatched(&certificate)))
    };
    let (Solutions { least, relations }, unmatched) =
        seal::agreed(arith.alarm(), "sets of solutions", derive)?;
    let prove = |vector: &Vector, quarters: &Integer| {
        Proved::new(
            arith,
            with_coefficients(&arguments, vector),
            &PiMultiple(Rational::from(quarters) >> 2u32),
        )
    };
    let (zero, basis) = (Integer::default(), relations.basis().iter().map(leading_positive));
    let outcome = match (named_target(formula, demanded)?, least, basis.clone().next()) {
        (Some(target), _, Some(relation)) if target.0 == 0 => {
            Outcome::Found(prove(&relation, &zero)?, relation)
        }
        (Some(target), _, None) if target.0 == 0 => Outcome::NoRelation,
        (_, None, _) => Outcome::Impossible(unmatched),
        (None, Some((vector, quarters)), _) => Outcome::Found(prove(&vector, &quarters)?, vector),
        (Some(target), Some((vector, quarters)), _) => {
            match Integer::try_from((&target.0 << 2u32) / Rational::from(&quarters)) {
                Ok(times) => {
                    let vector = relations.shortened(vector.iter().map(|entry| entry * &times).collect());
                    Outcome::Found(prove(&vector, &(quarters * times))?, vector)
                }
                _ => Outcome::OtherMultiple(target.clone(), prove(&vector, &quarters)?),
            }
        }
    };
    let relations = basis.map(|relation| prove(&relation, &zero)).collect::<Result<_>>()?;
    Ok(Solved { arguments, outcome, relations })
}

fn leading_positive(vector: &Vector) -> Vector {
    let is_negative = vector.iter().find(|entry| **entry != 0).is_some_and(|entry| *entry < 0);
    vector.iter().map(|entry| if is_negative { -entry } else { entry.clone() }).collect()
}

fn unmatched(certificate: &Certificate) -> Vec<usize> {
    let alone = |row: Vec<(usize, i64)>| if let [(term, _)] = row[..] { Some(term) } else { None };
    let indices: std::collections::BTreeSet<_> = certificate.table().into_iter().filter_map(alone).collect();
    indices.into_iter().collect()
}

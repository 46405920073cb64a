//! Mending a false formula by undoing a slip that a person could have made. Candidates come from the exponents
//! that fail to cancel, and none is offered until it has been proved.

mod slips;

pub use self::slips::Slip;
use self::slips::{Candidate, Faulty};
use super::certificate::Certificate;
use crate::arith::Arith;
use crate::error::{ErrorKind, Result};
use crate::machin::formula::{Formula, PiMultiple};

/// Candidates are tried from the smallest edit up, and each try is a whole proof.
const MAX_TRIES: usize = 48;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub slip: Slip,
    pub formula: Formula,
    pub equals: PiMultiple,
}

pub fn find(
    arith: &Arith,
    formula: &Formula,
    certificate: &Certificate,
    targets: &[PiMultiple],
) -> Result<Option<Repair>> {
    let faulty = Faulty { arith, terms: &formula.terms, certificate, targets };
    let mut candidates = faulty.candidates()?;
    candidates.sort_by_key(|candidate| candidate.size);
    for Candidate { slip, changes, .. } in candidates.into_iter().take(MAX_TRIES) {
        let mut terms: Vec<_> = formula.terms.iter().cloned().map(Some).chain([None]).collect();
        changes.into_iter().for_each(|(index, new)| terms[index] = new);
        let terms: Vec<_> = terms.into_iter().flatten().collect();
        let equals = match Certificate::new(arith, &terms) {
            Err(error) if error.kind() == ErrorKind::Limit => None,
            certificate => certificate?.equals(),
        };
        if let Some(equals) = equals.filter(|equals| targets.contains(equals) && !terms.is_empty()) {
            return Ok(Some(Repair {
                slip,
                formula: Formula { terms, stated: formula.stated.clone() },
                equals,
            }));
        }
    }
    Ok(None)
}

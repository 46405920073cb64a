//! Proving or refuting a Machin-like formula. A numerical match never counts as a proof.

mod base;
pub mod certificate;
pub mod missing;
pub mod repair;
pub mod solutions;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;

use self::certificate::{Certificate, enclose_rational, enclose_sum, quarter_pi};
use self::repair::Repair;
use super::formula::{Formula, PiMultiple};
use super::summary::scientific;
use crate::arith::{Arith, Ball};
use crate::error::Result;
use crate::seal::{self, Sealed};

/// The precision spent on measuring a miss, shared among the terms. The verdict does not wait on it.
const MISS_BITS: u64 = 1 << 21;

/// How far the sum lies from its target.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Miss {
    /// The sum minus the target, to two digits.
    About(String),
    /// Not zero, and within 10 to this power.
    Below(i64),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refutation {
    /// The nearest of the targets that would have passed.
    pub target: PiMultiple,
    pub miss: Miss,
    pub repair: Option<Repair>,
}

/// The exact decision on a formula.
#[derive(Clone, Debug)]
#[must_use]
pub struct IdentityReport {
    pub(crate) formula: Formula,
    pub(crate) certificate: Certificate,
    pub(crate) refutation: Option<Refutation>,
}

impl IdentityReport {
    /// Whether the sum is proved equal to its stated target or, if it states none, to π or π/4.
    pub fn is_proved(&self) -> bool {
        self.refutation.is_none()
    }

    /// The multiple of π that the sum is, such as `pi` or `3*pi/4`. `None` if it is no rational multiple.
    pub fn equals(&self) -> Option<String> {
        self.certificate.equals().map(|multiple| multiple.to_string())
    }

    /// Lehmer's measure, or `None` where an argument of 1 or more makes it infinite.
    pub fn lehmer(&self) -> Option<f64> {
        self.formula.lehmer_measure()
    }
}

/// The sum must equal what the formula states, and also `demanded`.
pub fn decide(arith: &Arith, formula: Formula, demanded: Option<&PiMultiple>) -> Result<IdentityReport> {
    let certificate = Certificate::new(arith, &formula.terms)?;
    let equals = certificate.equals();
    certificate.quarters.iter().try_for_each(Sealed::ensure_intact)?;
    // Each list holds the values that meet one requirement.
    let mut requirements: Vec<Vec<PiMultiple>> =
        formula.stated.iter().chain(demanded).map(|target| vec![target.clone()]).collect();
    requirements.dedup();
    if requirements.is_empty() {
        requirements.push(usual_targets());
    }
    let refute = |targets: &Vec<PiMultiple>| {
        let measure = || Ok(measure_miss(arith, &formula, &certificate, targets));
        let (target, miss) = seal::agreed(arith.alarm(), "measures of a formula's miss", measure)?;
        let repair = if requirements.len() == 1 {
            repair::find(arith, &formula, &certificate, targets)?
        } else {
            None
        };
        Ok(Refutation { target, miss, repair })
    };
    let unmet =
        requirements.iter().find(|targets| equals.as_ref().is_none_or(|equals| !targets.contains(equals)));
    let refutation = unmet.map(refute).transpose()?;
    arith.ensure_sound()?;
    Ok(IdentityReport { formula, certificate, refutation })
}

fn usual_targets() -> Vec<PiMultiple> {
    vec![PiMultiple::quarters(4), PiMultiple::quarters(1)]
}

/// For a formula that states none.
#[cfg(feature = "cli")]
pub fn nearest_target(arith: &Arith, formula: &Formula, certificate: &Certificate) -> Result<PiMultiple> {
    match certificate.equals().filter(|equals| usual_targets().contains(equals)) {
        Some(equals) => Ok(equals),
        None => seal::agreed(arith.alarm(), "measures of a formula's miss", || {
            Ok(measure_miss(arith, formula, certificate, &usual_targets()).0)
        }),
    }
}

fn measure_miss(
    arith: &Arith,
    formula: &Formula,
    certificate: &Certificate,
    targets: &[PiMultiple],
) -> (PiMultiple, Miss) {
    let mut bits = certificate.coefficient_bits() + 128;
    loop {
        let at = arith.at(bits);
        let (sum, pi) = (enclose_sum(&formula.terms, at), quarter_pi(at).shifted(2));
        let misses = targets
            .iter()
            .map(|target| (target, at.sub(&sum, &at.mul(&pi, &enclose_rational(&target.0, at)))));
        let nearer = |a: &(_, Ball), b: &(_, Ball)| a.1.log10().total_cmp(&b.1.log10());
        let (target, miss) = misses.min_by(nearer).expect("there is always a target");
        let sign = if miss.sign() == Some(Ordering::Less) { "-" } else { "" };
        let bound = (miss.magnitude().top() as f64 * std::f64::consts::LOG10_2).ceil() as i64;
        if let Some(size) = scientific(&miss.abs(), 2, arith, at) {
            return (target.clone(), Miss::About(format!("{sign}{size}")));
        }
        bits *= 2;
        if bits * (formula.terms.len() as u64 + 1) > MISS_BITS {
            return (target.clone(), Miss::Below(bound));
        }
    }
}

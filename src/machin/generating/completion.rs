//! Adding the term that makes a formula true, and peeling terms with integer arguments off it.

use std::f64::consts::LOG10_2;

use malachite::base::num::arithmetic::traits::{Abs, DivExact, DivMod, Gcd, Lcm, Reciprocal, Square};
use malachite::base::num::basic::traits::One;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural, Rational};

use super::proved::{Proved, named_target};
use crate::arith::{Arith, log10};
use crate::error::{Error, Result};
use crate::machin::formula::{Formula, PiMultiple, Term};
use crate::machin::identity;
use crate::machin::identity::certificate::Certificate;
use crate::machin::identity::missing::{Angle, Product, tangent_of};
use crate::machin::notation::MAX_DIGITS;
use crate::machin::{beta1, lehmer_measure};
use crate::seal;
use crate::wording::{counted, grouped};

pub struct Completion {
    pub proved: Proved,
    /// How many of its terms are new. They come last.
    pub added: usize,
    /// The last of them is `coefficient`·arctan(1/`remainder`).
    pub coefficient: Rational,
    pub remainder: Option<Rational>,
    /// The same term with a shorter argument, where the formula's coefficients share a factor.
    pub shorter: Option<Term>,
    /// Lehmer's measure with no integer term, with one, and so on. The rest is one term each time.
    pub measures: Vec<Option<f64>>,
}

/// The paper's π/4 = 2^(k−1)·arctan(1/β1), which β2 completes.
pub fn first_term(arith: &Arith, k: u32) -> Result<Formula> {
    let tangent = Rational::from(beta1::beta1(arith, k)?).reciprocal();
    let terms = vec![Term { coefficient: Rational::ONE << (k - 1), tangent }];
    Ok(Formula { terms, stated: Some(PiMultiple::quarters(1)) })
}

/// Up to `integers` terms with integer arguments come before the remainder.
pub fn complete(
    arith: &Arith,
    formula: &Formula,
    demanded: Option<&PiMultiple>,
    integers: u64,
) -> Result<Completion> {
    let certificate = Certificate::new(arith, &formula.terms)?;
    // A fault here would give another true formula, which no proof would notice.
    let (target, (coefficient, Angle { number, quarters })) =
        seal::agreed(arith.alarm(), "missing terms", || {
            let target = match named_target(formula, demanded)? {
                Some(target) => target.clone(),
                None => identity::nearest_target(arith, formula, &certificate)?,
            };
            missing(arith, formula, &certificate, &target).map(|missing| (target, missing))
        })?;
    let target = &target;
    let mut terms = formula.terms.clone();
    terms.extend(Term::new(&coefficient * Rational::from(quarters), Rational::ONE));
    let mut expansion = Expansion { terms, coefficient, rest: number };
    let mut measures = vec![expansion.measure()];
    while (measures.len() as u64) <= integers && expansion.has_a_fraction_left() {
        expansion.peel(measures.len() as u64 - 1, integers)?;
        measures.push(expansion.measure());
    }
    let Expansion { mut terms, coefficient, rest } = expansion;
    terms.extend(Term::new(coefficient.clone(), tangent_of(rest)));
    let proved = Proved::new(arith, terms, target)?;
    let added = &proved.report.formula.terms[formula.terms.len()..];
    let signed = |term: &Term| if term.coefficient < 0 { -&term.tangent } else { term.tangent.clone() };
    let shorter = match added {
        [only] => seal::agreed(arith.alarm(), "shorter terms", || {
            shorter_form(arith, formula, &certificate, target, only)
        })?,
        _ => None,
    };
    Ok(Completion {
        added: added.len(),
        coefficient: added.last().map_or(coefficient, |term| (&term.coefficient).abs()),
        remainder: added.last().map(|term| signed(term).reciprocal()),
        shorter,
        measures,
        proved,
    })
}

/// With the coefficient 1 if there is such a term. Otherwise 1/s will do, where s clears the denominators of the
/// coefficients and of the target in quarters.
fn missing(
    arith: &Arith,
    formula: &Formula,
    certificate: &Certificate,
    target: &PiMultiple,
) -> Result<(Rational, Angle)> {
    let common = (&certificate.scale).lcm((&target.0 << 2u32).denominator_ref());
    for coefficient in [Rational::ONE, Rational::from(common).reciprocal()] {
        let Some(product) = Product::missing(certificate, &coefficient) else { continue };
        ensure_readable(digits_of(&formula.terms) + product.log2_norm * LOG10_2, "the missing term")?;
        if let Some(angle) = product.angle(arith, &formula.terms, target, &coefficient) {
            return Ok((coefficient, angle));
        }
    }
    Err(arith.alarm().raise(Error::inconsistent("the exact and the enclosed missing term disagree")))
}

fn shorter_form(
    arith: &Arith,
    formula: &Formula,
    certificate: &Certificate,
    target: &PiMultiple,
    added: &Term,
) -> Result<Option<Term>> {
    let scaled = certificate.terms.iter().map(|term| term.coefficient.unsigned_abs_ref().clone());
    let shared = scaled.fold((&target.0 << 2u32).into_numerator(), Natural::gcd);
    let coefficient = Rational::from_naturals(shared, certificate.scale.clone());
    let product = Product::missing(certificate, &coefficient).filter(|_| coefficient > 1);
    let angle = product.and_then(|product| product.angle(arith, &formula.terms, target, &coefficient));
    let term = angle
        .filter(|angle| angle.quarters == 0)
        .and_then(|angle| Term::new(coefficient, tangent_of(angle.number)));
    let Some(term) = term.filter(|term| term != added) else { return Ok(None) };
    Proved::new(arith, [&formula.terms[..], std::slice::from_ref(&term)].concat(), target).map(|_| Some(term))
}

/// The terms so far, and `coefficient` times the argument of `rest`, which is arctan(1/B) for B = Re/Im.
struct Expansion {
    terms: Vec<Term>,
    coefficient: Rational,
    rest: GaussianInteger,
}

impl Expansion {
    fn has_a_fraction_left(&self) -> bool {
        self.rest.imaginary != 0 && &self.rest.real % &self.rest.imaginary != 0
    }

    /// With f = ⌊B⌋, arctan(1/B) = arctan(1/f) + arctan(1/B′), where B′ = (1 + f·B)/(f − B). The angles have
    /// one sign, so their difference is a principal value.
    fn peel(&mut self, done: u64, wanted: u64) -> Result<()> {
        let GaussianInteger { real, imaginary } = &self.rest;
        let floor = Some(real.div_mod(imaginary).0).filter(|floor| *floor != 0).unwrap_or(Integer::ONE);
        let length = log10(floor.unsigned_abs_ref()) + 1.0;
        let held =
            digits_of(&self.terms) + log10(real.unsigned_abs_ref()) + log10(imaginary.unsigned_abs_ref());
        // Each f is about the square of the one before, and lengthens the remainder as much.
        let needed = |steps: u64| held + 2.0 * length * ((steps as f64).exp2() - 1.0);
        if needed(1) > MAX_DIGITS as f64 {
            let job = format!("at most {} fit, and all {}", counted(done, "integer term"), grouped(wanted));
            return ensure_readable(needed(wanted - done), &job);
        }
        let (real, imaginary) = (&floor * real + imaginary, &floor * imaginary - real);
        // The old parts share at most a 2, so what the new ones share divides 2·(f² + 1). That is shorter than
        // they are at most steps, and makes the gcd cheap.
        let multiple = ((&floor).square() + Integer::ONE) << 1u32;
        let common = Integer::from(
            multiple.unsigned_abs_ref().gcd(imaginary.unsigned_abs_ref()).gcd(real.unsigned_abs_ref()),
        );
        let common = if real < 0 { -common } else { common };
        self.rest = GaussianInteger { real: real.div_exact(&common), imaginary: imaginary.div_exact(common) };
        self.terms.extend(Term::new(self.coefficient.clone(), Rational::from(floor).reciprocal()));
        Ok(())
    }

    fn measure(&self) -> Option<f64> {
        let GaussianInteger { real, imaginary } = &self.rest;
        let of_rest =
            (*imaginary != 0).then(|| log10(real.unsigned_abs_ref()) - log10(imaginary.unsigned_abs_ref()));
        let formula = Formula { terms: self.terms.clone(), stated: None };
        lehmer_measure(formula.logarithms().chain(of_rest))
    }
}

fn digits_of(terms: &[Term]) -> f64 {
    let numbers = terms.iter().flat_map(|term| [&term.coefficient, &term.tangent]);
    numbers.map(|number| log10(number.numerator_ref()) + log10(number.denominator_ref()) + 1.0).sum()
}

fn ensure_readable(digits: f64, job: &str) -> Result<()> {
    let need = match digits {
        _ if digits <= MAX_DIGITS as f64 => return Ok(()),
        ..1e15 => format!("about {}", grouped(digits as u64)),
        ..f64::INFINITY => format!("about {digits:.1e}"),
        _ => "over 1e308".to_owned(),
    };
    Err(Error::limit(format!(
        "{job} would take the formula to {need} digits, over the limit of {}",
        grouped(MAX_DIGITS)
    )))
}

//! The edits that might mend a formula, each no longer than its slip could be.

use malachite::base::num::arithmetic::traits::{Abs, Gcd, Reciprocal};
use malachite::{Integer, Natural, Rational};
use serde::Serialize;

use crate::arith::Arith;
use crate::error::{ErrorKind, Result};
use crate::machin::formula::{PiMultiple, Term};
use crate::machin::identity::certificate::Certificate;
use crate::machin::identity::missing::{Product, tangent_of};
use crate::machin::identity::solutions::Solutions;

/// Anything but one coefficient is sought only in formulas up to this long.
const MAX_TERMS_SEARCHED: usize = 100;
/// A lattice's reduction grows as the fourth power of its size.
const MAX_TERMS_SOLVED: usize = 30;
/// A number may have lost this many characters, or a third of them.
const LOST_CHARACTERS: usize = 3;
/// A missing term's number is sought as a power or a root of what fails to cancel, up to this degree.
const MAX_DEGREE: u32 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Slip {
    /// A coefficient or an argument.
    OneTerm,
    ExtraTerm,
    MissingTerm,
    /// Those of two terms.
    SwappedCoefficients,
    Coefficients,
    /// Every one.
    InvertedArguments,
}

pub struct Candidate {
    pub slip: Slip,
    /// New terms by their indices. `None` drops one, and the index after the last adds one.
    pub changes: Vec<(usize, Option<Term>)>,
    /// About how many characters the slip took.
    pub size: usize,
}

pub struct Faulty<'a> {
    pub arith: &'a Arith,
    pub terms: &'a [Term],
    pub certificate: &'a Certificate,
    pub targets: &'a [PiMultiple],
}

impl Faulty<'_> {
    pub fn candidates(&self) -> Result<Vec<Candidate>> {
        let indices = 0..self.terms.len();
        let mut candidates: Vec<_> = indices.clone().flat_map(|index| self.one_coefficient(index)).collect();
        if self.terms.len() <= MAX_TERMS_SEARCHED {
            candidates.extend(indices.flat_map(|index| self.one_argument(index)));
            candidates.extend(self.inverted().into_iter().chain(self.swaps()).chain(self.missing_terms()));
        }
        if self.terms.len() <= MAX_TERMS_SOLVED {
            candidates.extend(self.solved_again()?);
        }
        Ok(candidates)
    }

    /// `None` if a number would grow by more than a slip takes away.
    fn edited(&self, slip: Slip, changes: Vec<(usize, Option<Term>)>) -> Option<Candidate> {
        let mut size = 0;
        for (index, new) in &changes {
            let old = &self.terms[*index];
            let is_plausible = |new: &Term| {
                is_within_a_slip(&old.coefficient, &new.coefficient)
                    && is_within_a_slip(&old.tangent, &new.tangent)
            };
            size += new.as_ref().is_none_or(is_plausible).then(|| edit_size(old, new.as_ref()))?;
        }
        let is_dropped = matches!(changes[..], [(_, None)]);
        Some(Candidate { slip: if is_dropped { Slip::ExtraTerm } else { slip }, changes, size })
    }

    fn with_coefficient(&self, index: usize, coefficient: Rational) -> (usize, Option<Term>) {
        (index, Term::new(coefficient, self.terms[index].tangent.clone()))
    }

    /// One that would cancel the net exponents, or reach a target.
    fn one_coefficient(&self, index: usize) -> Vec<Candidate> {
        let (old, certificate) = (&self.terms[index].coefficient, self.certificate);
        let (exponents, net) = (&certificate.terms[index].exponents, &certificate.net_exponents);
        let coefficients = match (exponents.first(), certificate.equals()) {
            // arctan 1 has no exponents, and each unit of its coefficient adds π/4.
            (None, Some(equals)) => {
                self.targets.iter().map(|target| old + ((&target.0 - &equals.0) << 2u32)).collect()
            }
            (Some(&(member, exponent)), None) => {
                let is_parallel = net.iter().filter(|net| **net != 0).count() == exponents.len()
                    && exponents.iter().all(|&(other, other_exponent)| {
                        &net[other] * Integer::from(exponent) == &net[member] * Integer::from(other_exponent)
                    });
                let divisor = Integer::from(exponent) * Integer::from(&certificate.scale);
                let excess = Rational::from_integers(net[member].clone(), divisor);
                Vec::from_iter((is_parallel && excess != 0).then(|| old - excess))
            }
            _ => Vec::new(),
        };
        let edited =
            |coefficient| self.edited(Slip::OneTerm, vec![self.with_coefficient(index, coefficient)]);
        coefficients.into_iter().filter_map(edited).collect()
    }

    /// Those whose exponents would cancel the other terms'.
    fn one_argument(&self, index: usize) -> Vec<Candidate> {
        let (old, factored) = (&self.terms[index], &self.certificate.terms[index]);
        let mut wanted: Vec<Integer> = self.certificate.net_exponents.iter().map(|net| -net).collect();
        for &(member, exponent) in &factored.exponents {
            wanted[member] += &factored.coefficient * Integer::from(exponent);
        }
        let product = Product::new(self.certificate, &wanted, &Rational::from(&factored.coefficient));
        let product =
            product.filter(|product| may_be_written_in(product, longest_after_a_slip(&old.tangent)));
        let edited = |number| {
            let new = Term::new(old.coefficient.clone(), tangent_of(number));
            // An argument that the formula has already would only cancel or double a term.
            let is_taken = |new: &Term| {
                self.terms.iter().any(|term| term.tangent == new.tangent && term.tangent != old.tangent)
            };
            self.edited(Slip::OneTerm, vec![(index, new.clone())])
                .filter(|_| !new.as_ref().is_some_and(is_taken))
        };
        product.iter().flat_map(Product::turns).filter_map(edited).collect()
    }

    /// As where `a(68)` means arctan(1/68). That conjugates every number, so the exponents cancel already.
    fn inverted(&self) -> Option<Candidate> {
        let inverted = |term: &Term| Term::new(term.coefficient.clone(), (&term.tangent).reciprocal());
        let changes = self.terms.iter().map(inverted).enumerate().collect();
        self.certificate.equals().map(|_| Candidate { slip: Slip::InvertedArguments, changes, size: 1 })
    }

    /// With their signs, or without.
    fn swaps(&self) -> Vec<Candidate> {
        let signed_as =
            |model: &Rational, value: &Rational| if *model < 0 { -value.abs() } else { value.abs() };
        let mut swaps = Vec::new();
        for (i, j) in (0..self.terms.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let (a, b) = (&self.terms[i].coefficient, &self.terms[j].coefficient);
            let mut pairs = vec![[b.clone(), a.clone()], [signed_as(a, b), signed_as(b, a)]];
            pairs.dedup();
            for [first, second] in pairs {
                if first != *a && self.cancels_after([(i, &first - a), (j, &second - b)]) {
                    let changes = vec![self.with_coefficient(i, first), self.with_coefficient(j, second)];
                    swaps.push(Candidate { slip: Slip::SwappedCoefficients, changes, size: 2 });
                }
            }
        }
        swaps
    }

    /// Whether every exponent cancels once these amounts are added to these terms' coefficients.
    fn cancels_after(&self, additions: [(usize, Rational); 2]) -> bool {
        let mut added = std::collections::BTreeMap::<usize, Rational>::new();
        for (index, amount) in additions {
            for &(member, exponent) in &self.certificate.terms[index].exponents {
                *added.entry(member).or_default() += &amount * Rational::from(exponent);
            }
        }
        let scale = Rational::from(&self.certificate.scale);
        self.certificate
            .net_exponents
            .iter()
            .enumerate()
            .all(|(member, net)| added.get(&member).map_or(*net == 0, |added| -(added * &scale) == *net))
    }

    /// Its argument is an integer of up to twice the length of the others, or a fraction no longer than they are.
    fn missing_terms(&self) -> Vec<Candidate> {
        let (certificate, longest) =
            (self.certificate, self.terms.iter().map(|term| length(&term.tangent)).max());
        let longest = longest.unwrap_or(0);
        let shared = certificate
            .net_exponents
            .iter()
            .fold(Natural::default(), |gcd, net| gcd.gcd(net.unsigned_abs_ref()));
        let shared = Rational::from_naturals(shared, certificate.scale.clone());
        let degrees = (1..=MAX_DEGREE).map(Rational::from).filter(|_| shared != 0);
        let mut coefficients: Vec<_> =
            degrees.flat_map(|degree| [&shared * &degree, &shared / degree]).collect();
        coefficients.dedup();
        coefficients.retain(|coefficient| {
            Integer::try_from(coefficient * Rational::from(&certificate.scale)).is_ok()
        });
        let most = 2 * longest + LOST_CHARACTERS;
        let terms = coefficients.into_iter().flat_map(|coefficient| {
            let product = Product::missing(certificate, &coefficient)
                .filter(|product| may_be_written_in(product, most));
            let term = |target| {
                let angle = product.as_ref()?.angle(self.arith, self.terms, target, &coefficient)?;
                Term::new(coefficient.clone(), tangent_of(angle.number)).filter(|_| angle.quarters == 0)
            };
            self.targets.iter().filter_map(term).collect::<Vec<_>>()
        });
        let is_plausible = |term: &Term| {
            length(&term.tangent) <= if *term.tangent.numerator_ref() == 1 { most } else { longest }
        };
        let added = |term: Term| Candidate {
            slip: Slip::MissingTerm,
            size: term.to_string().len(),
            changes: vec![(self.terms.len(), Some(term))],
        };
        terms.filter(is_plausible).map(added).collect()
    }

    /// The coefficients nearest to the formula's own that reach a target with the same arguments.
    fn solved_again(&self) -> Result<Vec<Candidate>> {
        let Solutions { least, relations } = match Solutions::of(self.arith, self.terms, self.certificate) {
            Err(error) if error.kind() == ErrorKind::Limit => return Ok(Vec::new()),
            solutions => solutions?,
        };
        let scale = Rational::from(&self.certificate.scale);
        let solved = |target: &PiMultiple| {
            let (vector, quarters) = least.as_ref()?;
            let times = Integer::try_from((&target.0 << 2u32) * &scale / Rational::from(quarters)).ok()?;
            let own = self.certificate.terms.iter().map(|term| &term.coefficient);
            let steps = relations
                .shortened(vector.iter().zip(own).map(|(entry, own)| entry * &times - own).collect());
            let moved = |(index, step): (usize, Integer)| {
                self.with_coefficient(index, &self.terms[index].coefficient + Rational::from(step) / &scale)
            };
            let changes: Vec<_> =
                steps.into_iter().enumerate().filter(|(_, step)| *step != 0).map(moved).collect();
            let keeps_its_arguments = changes.len() > 1 && changes.iter().all(|(_, new)| new.is_some());
            self.edited(Slip::Coefficients, changes).filter(|_| keeps_its_arguments)
        };
        Ok(self.targets.iter().filter_map(solved).collect())
    }
}

/// Its digits, but for a lone 1 above or below the line.
fn length(number: &Rational) -> usize {
    let digits = |part: &Natural| if *part == 1 { 0 } else { crate::arith::log10(part) as usize + 1 };
    (digits(number.numerator_ref()) + digits(number.denominator_ref())).max(1)
}

fn longest_after_a_slip(old: &Rational) -> usize {
    length(old) + LOST_CHARACTERS.max(length(old) / 2)
}

fn is_within_a_slip(old: &Rational, new: &Rational) -> bool {
    length(new) <= longest_after_a_slip(old)
}

/// The larger part of a number has half the digits of its norm, less one for a turn.
fn may_be_written_in(product: &Product, digits: usize) -> bool {
    product.log2_norm * std::f64::consts::LOG10_2 / 2.0 <= digits as f64 + 1.0
}

/// How many characters change, between those that the two terms start and end with.
fn edit_size(old: &Term, new: Option<&Term>) -> usize {
    let (old, new) = (old.to_string(), new.map_or(String::new(), Term::to_string));
    let prefix = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let suffix =
        old[prefix..].bytes().rev().zip(new[prefix..].bytes().rev()).take_while(|(a, b)| a == b).count();
    old.len().max(new.len()) - prefix - suffix
}

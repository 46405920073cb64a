//! A pairwise coprime base for Gaussian integers, found by gcds and without factoring.
//!
//! Every number here is primitive and has an odd norm, so it is coprime to its own conjugate.

use malachite::base::num::arithmetic::traits::{CanonicalizeUnit, CheckedRoot, DivRem, Gcd, Parity};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural, Rational};

use crate::error::{Error, Result};
use crate::wording::grouped;

/// Euclid's algorithm is quadratic, and takes about a second on norms this long.
const MAX_SHARED_BITS: u64 = 100_000;
/// Up to this many numbers, a gcd for each pair is quickest.
const FEW: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Element {
    pub value: GaussianInteger,
    norm: Natural,
}

impl Element {
    fn new(value: GaussianInteger) -> Self {
        let (re, im) = (value.real.unsigned_abs_ref(), value.imaginary.unsigned_abs_ref());
        Self { norm: re * re + im * im, value }
    }

    /// p + qi for the tangent q/p, divided by 1 + i if that goes; and whether it did.
    pub fn of_tangent(tangent: &Rational) -> (Self, bool) {
        let (q, p) = (Integer::from(tangent.numerator_ref()), Integer::from(tangent.denominator_ref()));
        let is_even = p.odd() && q.odd();
        let (real, imaginary) = if is_even { ((&p + &q) >> 1u32, (q - p) >> 1u32) } else { (p, q) };
        (Self::new(GaussianInteger { real, imaginary }), is_even)
    }

    pub fn conjugate(&self) -> Self {
        let value = GaussianInteger { real: self.value.real.clone(), imaginary: -&self.value.imaginary };
        Self { value, norm: self.norm.clone() }
    }

    pub fn is_unit(&self) -> bool {
        self.norm == 1
    }

    pub fn log2_norm(&self) -> f64 {
        crate::arith::log10(&self.norm) * std::f64::consts::LOG2_10
    }

    /// A number whose `degree`-th power is this one times a unit.
    pub fn root(&self, degree: u64) -> Option<Self> {
        let i = GaussianInteger { real: Integer::from(0), imaginary: Integer::from(1) };
        let associates = std::iter::successors(Some(self.value.clone()), |value| Some(value * &i)).take(4);
        associates
            .filter(|_| degree < self.norm.significant_bits())
            .find_map(|value| value.checked_root(degree))
            .map(Self::new)
    }

    fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (norm, remainder) = (&self.norm).div_rem(&divisor.norm);
        if remainder != 0 {
            return None;
        }
        let (value, remainder) = (&self.value).div_rem(&divisor.value);
        (remainder.real == 0 && remainder.imaginary == 0).then_some(Self { value, norm })
    }

    /// Divides out the highest power of `divisor`, no unit, and gives its exponent. Removing the
    /// square first makes that a logarithmic number of divisions.
    fn remove(&mut self, divisor: &Self) -> i64 {
        let Some(quotient) = self.divided_by(divisor) else { return 0 };
        *self = quotient;
        if self.norm < divisor.norm {
            return 1;
        }
        let square = Self { value: &divisor.value * &divisor.value, norm: &divisor.norm * &divisor.norm };
        let exponent = 1 + 2 * self.remove(&square);
        self.divided_by(divisor).map_or(exponent, |quotient| {
            *self = quotient;
            exponent + 1
        })
    }

    /// A non-unit that divides this and either `other` or its conjugate. There is one exactly when
    /// the norms share a factor.
    fn common_factor(&self, other: &Self) -> Result<Option<Self>> {
        let shared = (&self.norm).gcd(&other.norm);
        if shared == 1 {
            return Ok(None);
        }
        let (smaller, larger) = if self.norm < other.norm { (self, other) } else { (other, self) };
        let candidates = [smaller.clone(), smaller.conjugate()];
        if let Some(divisor) = candidates.iter().find(|candidate| larger.divided_by(candidate).is_some()) {
            return Ok(Some(divisor.clone()));
        }
        if shared.significant_bits() > MAX_SHARED_BITS {
            return Err(Error::limit(format!(
                "two arguments share a factor over the limit of {} bits",
                grouped(MAX_SHARED_BITS)
            )));
        }
        let part = (&larger.value).gcd(GaussianInteger::from(Integer::from(shared)));
        let factors = candidates.into_iter().map(|candidate| Self::new((&part).gcd(candidate.value)));
        Ok({ factors }.find(|factor| !factor.is_unit()))
    }
}

/// Elements with pairwise coprime norms, over which and whose conjugates every number factors.
pub fn coprime_base(numbers: impl IntoIterator<Item = Element>) -> Result<Vec<Element>> {
    let mut base = by_halves(numbers.into_iter().collect())?;
    for member in &mut base {
        member.value = member.value.clone().canonicalize_unit();
    }
    base.sort_by(|a, b| a.norm.cmp(&b.norm));
    Ok(base)
}

fn by_halves(mut numbers: Vec<Element>) -> Result<Vec<Element>> {
    if numbers.len() <= FEW {
        return pair_by_pair(numbers);
    }
    let second = numbers.split_off(numbers.len() / 2);
    let (first, second) = rayon::join(|| by_halves(numbers), || by_halves(second));
    merged(first?, second?)
}

/// One base for two. A member that is coprime to the other base is coprime to all that comes of
/// either, so it stays as it is.
fn merged(first: Vec<Element>, second: Vec<Element>) -> Result<Vec<Element>> {
    let (mut first, mut base) = split_by_sharing(first, &product(&second));
    let (second, untouched) = split_by_sharing(second, &product(&first));
    base.extend(untouched);
    base.extend(if first.len() <= FEW / 2 {
        pair_by_pair([first, second].concat())?
    } else {
        let half = first.split_off(first.len() / 2);
        merged(half, merged(first, second)?)?
    });
    Ok(base)
}

fn product(numbers: &[Element]) -> Natural {
    match numbers {
        [] => Natural::from(1u32),
        [only] => only.norm.clone(),
        _ => product(&numbers[..numbers.len() / 2]) * product(&numbers[numbers.len() / 2..]),
    }
}

/// Those whose norms share a factor with `other`, and the rest, by a tree of remainders.
fn split_by_sharing(mut numbers: Vec<Element>, other: &Natural) -> (Vec<Element>, Vec<Element>) {
    let other = other % product(&numbers);
    if numbers.len() <= 1 {
        return numbers.into_iter().partition(|number| (&number.norm).gcd(&other) != 1);
    }
    let second = numbers.split_off(numbers.len() / 2);
    let (mut first, second) =
        rayon::join(|| split_by_sharing(numbers, &other), || split_by_sharing(second, &other));
    first.0.extend(second.0);
    first.1.extend(second.1);
    first
}

fn pair_by_pair(mut waiting: Vec<Element>) -> Result<Vec<Element>> {
    // Small numbers first, so that huge ones are mostly divided and seldom meet in a gcd.
    waiting.sort_by(|a, b| b.norm.cmp(&a.norm));
    let mut base: Vec<Element> = Vec::new();
    // Each round shrinks the product of all the norms, so the loop ends.
    'next: while let Some(mut number) = waiting.pop() {
        if number.is_unit() {
            continue;
        }
        for index in 0..base.len() {
            if let Some(factor) = number.common_factor(&base[index])? {
                let mut member = base.swap_remove(index);
                for divisor in [&factor, &factor.conjugate()] {
                    member.remove(divisor);
                    number.remove(divisor);
                }
                waiting.extend([number, member, factor]);
                continue 'next;
            }
        }
        base.push(number);
    }
    Ok(base)
}

/// The unit and the exponents with number = unit·Π base^exponent, where a negative exponent stands
/// for that power of the conjugate. Zero exponents are left out.
pub fn factor(mut number: Element, base: &[Element]) -> Result<(GaussianInteger, Vec<(usize, i64)>)> {
    let mut exponents = Vec::new();
    for (index, member) in base.iter().enumerate() {
        if number.norm >= member.norm && &number.norm % &member.norm == 0 {
            let exponent = number.remove(member) - number.remove(&member.conjugate());
            exponents.push((index, exponent));
        }
    }
    if !number.is_unit() {
        return Err(Error::inconsistent("a term does not factor over the coprime base"));
    }
    Ok((number.value, exponents))
}

//! Someone else's β2: exactly, or streamed through the modular test.

use std::io::Read;

use malachite::base::num::arithmetic::traits::ModMul;

use crate::arith::residue;
use crate::arith::rounding::common_prefix;
use crate::arith::{Arith, Decimal};
use crate::error::{Error, Result};
use crate::input::Segment;
use crate::input::documents::beta2_file;
use crate::machin::beta2::{self, Beta2};
use crate::machin::fraction::Fraction;
use crate::machin::modular::{self, PRIME_COUNT, RandomPrimes};
use crate::machin::proof::{self, IdentityEvidence};
use crate::machin::summary::{Beta2Figures, DigitFigures, Summary};
use crate::verify::{Excerpt, WrongDigit};

pub const PARTS: [&str; 2] = ["numerator", "denominator"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mismatch {
    WrongSign,
    Reciprocal,
    Unreduced,
    /// `digit.position` counts from the first digit of the part. Where one of the two numbers has
    /// ended, its side of `digit` is empty.
    Digit {
        part: usize,
        digit: WrongDigit,
        excerpt: Excerpt,
        digits: u64,
    },
    /// The modular test knows only which part is wrong.
    Residue {
        part: usize,
        digits: u64,
    },
}

pub struct Beta2Check {
    pub figures: Beta2Figures,
    /// Of the file as it is stored.
    pub file_sha256: String,
    /// Of the β2 file as this tool writes it, where β2 was built.
    pub sha256: Option<String>,
    pub evidence: IdentityEvidence,
    /// Under `--quick`, a wrong file passes with a chance below 10 to this power.
    pub error_exponent: Option<i32>,
    pub mismatch: Option<Mismatch>,
}

pub fn check_exactly(arith: &Arith, k: u32, input: impl Read) -> Result<Beta2Check> {
    beta2::ensure_room(arith, k)?;
    let mut parts = [Segment::starting_at(1), Segment::starting_at(1)];
    let file = beta2_file::read(input, |part, run, place| parts[part].push(run, Some(place)))?;
    let [numerator, denominator] =
        parts.each_mut().map(|part| Decimal::from_digits(&std::mem::take(&mut part.digits)));
    let theirs = Fraction { negative: file.negative, numerator, denominator };
    let beta2 = Beta2::regenerate(arith, k)?;
    let mismatch = explain(arith, &theirs, &beta2, &parts);
    let figures = beta2.figures().clone();
    arith.ensure_sound().and(beta2.ensure_intact())?;
    Ok(Beta2Check {
        figures,
        file_sha256: file.sha256,
        sha256: Some(beta2.sha256().to_owned()),
        evidence: beta2.evidence(),
        error_exponent: None,
        mismatch,
    })
}

fn explain(arith: &Arith, theirs: &Fraction, beta2: &Beta2, places: &[Segment; 2]) -> Option<Mismatch> {
    let right = beta2.fraction();
    let (found, wanted) = ([&theirs.numerator, &theirs.denominator], [&right.numerator, &right.denominator]);
    if found == wanted {
        return (theirs.negative != right.negative).then_some(Mismatch::WrongSign);
    }
    if found == [wanted[1], wanted[0]] {
        return Some(Mismatch::Reciprocal);
    }
    // Equal residues almost always mean equal products, and spare a wrong file the large ones.
    let cross_residue = |i: usize| {
        found[i]
            .residue(residue::CHECK_PRIME)
            .mod_mul(wanted[1 - i].residue(residue::CHECK_PRIME), residue::CHECK_PRIME)
    };
    if cross_residue(0) == cross_residue(1)
        && found[0].mul(wanted[1], arith) == found[1].mul(wanted[0], arith)
    {
        return Some(Mismatch::Unreduced);
    }
    let part = usize::from(found[0] == wanted[0]);
    let (found, wanted) = (found[part].to_digits(), wanted[part].to_digits());
    let index = common_prefix(&found, &wanted);
    let digit_of = |digits: &[u8]| digits.get(index).copied().map(char::from).into_iter().collect();
    Some(Mismatch::Digit {
        part,
        digit: WrongDigit {
            position: index as u64 + 1,
            expected: digit_of(&wanted),
            found: digit_of(&found),
            place: places[part].place(index),
        },
        excerpt: Excerpt::around(index, |index| wanted.get(index).copied(), &found),
        digits: found.len() as u64,
    })
}

/// The file's numerator and denominator are held against the identity and the squaring chain modulo
/// random primes, and their lengths and sign against the certified summary.
pub fn check_quickly(arith: &Arith, k: u32, input: impl Read) -> Result<Beta2Check> {
    let (summary, primes) = (Summary::new(arith, k)?, RandomPrimes::draw()?);
    let (mut residues, mut lengths) = ([[0; 2]; PRIME_COUNT], [0u64; 2]);
    let file = beta2_file::read(input, |part, run, _| {
        lengths[part] += run.len() as u64;
        for (residues, prime) in residues.iter_mut().zip(primes.iter()) {
            residues[part] = residue::append_digits(residues[part], run, 10, prime);
        }
        Ok(())
    })?;
    let wanted: Vec<_> = primes.iter().map(|prime| (prime, summary.residues(prime))).collect();
    let mut tests = primes
        .iter()
        .zip(residues)
        .map(|(prime, parts)| proof::test_residues(prime, summary.beta1(), k, file.negative, parts));
    let satisfies_identity = tests.all(|test| test.is_ok());
    let figures = summary.figures.with(Clone::clone)?;
    let right: [&DigitFigures; 2] = [&figures.numerator, &figures.denominator];
    let equals = |found: usize, part: usize| {
        lengths[found].to_string() == right[part].digits
            && residues.iter().zip(&wanted).all(|(residues, (_, wanted))| residues[found] == wanted[part])
    };
    let same_ratio = residues.iter().zip(&wanted).all(|(found, &(prime, wanted))| {
        found[0].mod_mul(wanted[1], prime) == found[1].mod_mul(wanted[0], prime)
    });
    let mismatch = match (0..2).find(|&part| !equals(part, part)) {
        None => (file.negative != figures.negative).then_some(Mismatch::WrongSign),
        Some(_) if equals(0, 1) && equals(1, 0) => Some(Mismatch::Reciprocal),
        Some(_) if same_ratio => Some(Mismatch::Unreduced),
        Some(part) => Some(Mismatch::Residue { part, digits: lengths[part] }),
    };
    if mismatch.is_none() && !satisfies_identity {
        return Err(Error::inconsistent("the generator's β2 fails the identity modulo a prime"));
    }
    Ok(Beta2Check {
        figures,
        file_sha256: file.sha256,
        sha256: None,
        evidence: IdentityEvidence::Modular,
        error_exponent: Some(modular::error_exponent(lengths[0].max(lengths[1]) as f64)),
        mismatch,
    })
}

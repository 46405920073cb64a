//! β2 exactly: generated, held against its summary, proved and hashed.

use std::fmt;
use std::io::{self, Write};

use sha2::{Digest, Sha256};

use super::chain;
use super::fraction::{Fraction, Marks};
use super::modular::RandomPrimes;
use super::proof::{self, IdentityEvidence};
use super::summary::{Beta2Figures, DigitFigures, END_DIGITS, Summary};
use crate::arith::{Arith, Decimal};
use crate::error::{Error, Result};
use crate::memory;
use crate::seal::{self, Sealed};
use crate::threads;

/// Beyond this k a square outgrows the longest transform.
pub const MAX_EXACT_K: u32 = 31;
/// Beyond this k the identity's products need over 30 GiB, and the modular test stands in. The
/// line is fixed so that a manifest does not depend on the machine that wrote it.
pub const MAX_PROVED_K: u32 = 29;

/// The exact β2 for one k, in lowest terms, with its identity established.
pub struct Beta2 {
    figures: Sealed<Beta2Figures>,
    fraction: Sealed<Fraction>,
    marks: Marks,
    evidence: IdentityEvidence,
    sha256: String,
}

/// The digits are left out, as there may be billions.
impl fmt::Debug for Beta2 {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Beta2")
            .field("figures", &self.figures)
            .field("sha256", &self.sha256)
            .finish_non_exhaustive()
    }
}

impl Beta2 {
    /// Digit counts, first and last digits, value, sign and Lehmer's measure.
    pub fn figures(&self) -> &Beta2Figures {
        &self.figures
    }

    /// What the identity rests on.
    pub fn evidence(&self) -> IdentityEvidence {
        self.evidence
    }

    /// The SHA-256 of the β2 file, in lower-case hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.sha256
    }

    /// Writes the β2 file: `-`, the numerator, `/`, the denominator and a line feed.
    ///
    /// The text is checked as it goes. After an error, discard what was written.
    pub fn write_to(&self, mut output: impl Write) -> io::Result<()> {
        let mut hasher = Sha256::new();
        self.fraction.render(self.marks, |piece| output.write_all(piece).map(|()| hasher.update(piece)))?;
        if hex::encode(hasher.finalize()) != self.sha256 {
            return Err(Error::inconsistent("the β2 file does not have the hash that was taken").into());
        }
        Ok(self.ensure_intact()?)
    }

    /// To be asked once it has been compared or rendered.
    pub(crate) fn ensure_intact(&self) -> Result<()> {
        self.fraction.ensure_intact().and(self.figures.ensure_intact())
    }

    #[cfg(feature = "cli")]
    pub(crate) fn fraction(&self) -> &Fraction {
        &self.fraction
    }

    pub(crate) fn regenerate(arith: &Arith, k: u32) -> Result<Self> {
        ensure_room(arith, k)?;
        let summary = Summary::new(arith, k)?;
        let _task = arith
            .task(&format!("β2 at k = {k}"), (limbs(k) * if k <= MAX_PROVED_K { 14.0 } else { 4.0 }) as u64);
        let fraction = Fraction::generate(arith, summary.beta1(), k);
        Self::establish(arith, summary, fraction)?.ok_or_else(|| {
            Error::inconsistent(format!("the β2 generated for k = {k} fails its proof or its summary"))
        })
    }

    /// `None` unless the fraction satisfies the identity and has the summary's figures. Any other
    /// fraction of the same value is a multiple of the reduced one, and cannot share both its
    /// length and its first digits; so this shows lowest terms too.
    pub(crate) fn establish(arith: &Arith, summary: Summary, fraction: Fraction) -> Result<Option<Self>> {
        let (figures, k) = (&summary.figures, summary.figures.k);
        let has_figures = fraction.negative == figures.negative
            && digit_figures(&fraction.numerator) == figures.numerator
            && digit_figures(&fraction.denominator) == figures.denominator;
        figures.ensure_intact()?;
        if !has_figures {
            return Ok(None);
        }
        let marks = fraction.marks();
        let primes = (k > MAX_PROVED_K).then(RandomPrimes::draw).transpose()?;
        let identity = || match &primes {
            None => proof::prove(arith, summary.beta1(), k, &fraction).map(|()| IdentityEvidence::Proved),
            Some(primes) => {
                proof::test_modulo(primes, summary.beta1(), k, &fraction).map(|()| IdentityEvidence::Modular)
            }
        };
        let mut hasher = Sha256::new();
        let hash = |piece: &[u8]| -> Result<()> {
            hasher.update(piece);
            Ok(())
        };
        let (evidence, hashed) = threads::join(identity, || fraction.render(marks, hash));
        arith.ensure_sound().and(hashed)?;
        let Ok(evidence) = evidence else {
            // A fault in the proof must not refute a right fraction.
            return match proof::test_modulo(&RandomPrimes::draw()?, summary.beta1(), k, &fraction) {
                Ok(()) => Err(Error::inconsistent("the exact and the modular test of β2 disagree")),
                Err(_) => Ok(None),
            };
        };
        let fraction = Sealed::expected(arith.alarm(), fraction, seal::hash(&marks))?;
        Ok(Some(Self {
            figures: summary.figures,
            fraction,
            marks,
            evidence,
            sha256: hex::encode(hasher.finalize()),
        }))
    }
}

fn limbs(k: u32) -> f64 {
    chain::power_bits(k) * std::f64::consts::LOG10_2 / 18.0
}

/// Refuses a k that is out of range or too large for the memory available.
pub fn ensure_room(arith: &Arith, k: u32) -> Result<()> {
    super::beta1::ensure_k(k)?;
    // Peak memory in numerators, measured with a margin.
    let numerators = match (arith.has_kernel(), k <= MAX_PROVED_K) {
        (true, true) => 17.0,
        (true, false) => 8.0,
        (false, _) => 85.0,
    };
    let advice = "--summary gives its figures without building it";
    let within_limit = match k {
        ..=MAX_EXACT_K => {
            memory::ensure_for_arithmetic(8.0 * numerators * limbs(k), format_args!("β2 at k = {k}"))
        }
        _ => Err(Error::limit(format!(
            "k = {k} is over the limit of {MAX_EXACT_K} for an exact β2, which would need over 64 GiB of memory"
        ))),
    };
    within_limit.map_err(|error| Error::limit(format!("{error}; {advice}")))
}

/// Counted on the digits themselves.
fn digit_figures(number: &Decimal) -> DigitFigures {
    let first = number.digit_pieces().flatten().take(END_DIGITS).map(char::from).collect::<String>();
    DigitFigures {
        digits: number.digit_count().to_string(),
        last: format!("{:01$}", number.last_digits(END_DIGITS as u32), first.len()),
        first,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_files_are_as_specified() {
        for (k, text) in [(2, "-7/1\n"), (3, "-239/1\n"), (4, "-147153121/1758719\n")] {
            let (beta2, mut file) = (Beta2::regenerate(&Arith::default(), k).unwrap(), Vec::new());
            beta2.write_to(&mut file).unwrap();
            assert_eq!(file, text.as_bytes());
            assert_eq!(beta2.sha256(), hex::encode(Sha256::digest(text)));
        }
    }

    #[test]
    fn an_unreduced_or_altered_fraction_is_not_established() {
        let arith = Arith::default();
        let right = Beta2::regenerate(&arith, 7).unwrap().fraction().clone();
        let doubled = Fraction {
            negative: true,
            numerator: right.numerator.add(&right.numerator),
            denominator: right.denominator.add(&right.denominator),
        };
        let in_the_middle = Decimal::from_digits(b"1000000000000000000000000000000");
        let altered = Fraction { numerator: right.numerator.add(&in_the_middle), ..right.clone() };
        for (fraction, established) in [(right, true), (doubled, false), (altered, false)] {
            let outcome = Beta2::establish(&arith, Summary::new(&arith, 7).unwrap(), fraction).unwrap();
            assert_eq!(outcome.is_some(), established);
        }
    }
}

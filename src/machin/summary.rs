//! The figures of β2, certified without building it.
//!
//! The squaring chain runs on enclosures for the sign, the digit counts and the first digits, and
//! modulo 10^10 for the last digits.

use std::cmp::Ordering;

use malachite::{Integer, Natural};
use serde::{Deserialize, Serialize};

use super::chain::{self, Modulo};
use super::{beta1, refine};
use crate::arith::{Arith, Ball, Complex, Precision, Reused, log10};
use crate::error::{Error, Result};
use crate::seal::{self, Sealable, Sealed};
use crate::threads;

/// Digits given at either end of a numerator or denominator.
pub const END_DIGITS: usize = 10;
const VALUE_DIGITS: i64 = 25;

/// The size and the ends of an unsigned integer. All are decimal strings, as they can be large.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DigitFigures {
    /// How many digits it has.
    pub digits: String,
    /// Its first ten digits, or all if it has fewer.
    pub first: String,
    /// Its last ten digits, or all if it has fewer.
    pub last: String,
}

/// The figures of β2 for one k.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Beta2Figures {
    /// The k of π/4 = 2^(k−1)·arctan(1/β1) + arctan(1/β2).
    pub k: u32,
    /// β1 in decimal.
    pub beta1: String,
    /// Whether β2 is negative.
    pub negative: bool,
    /// The numerator in lowest terms.
    pub numerator: DigitFigures,
    /// The denominator in lowest terms.
    pub denominator: DigitFigures,
    /// β2 in scientific notation, correctly rounded to 25 significant digits.
    pub value: String,
    /// Lehmer's measure of the formula, rounded to nine places.
    pub lehmer: f64,
}

/// The figures, and the signs that the chain's x + y and x − y carry.
pub struct Summary {
    pub figures: Sealed<Beta2Figures>,
    beta1: Natural,
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only `--check --quick` reads them"))]
    signs: [Ordering; 2],
}

/// One derivation of a [`Summary`].
struct Certified {
    figures: Beta2Figures,
    beta1: Natural,
    signs: [Ordering; 2],
}

impl Sealable for Beta2Figures {
    const NAME: &str = "the summary of β2";

    fn checksum(&self) -> u64 {
        seal::hash(&format!("{self:?}"))
    }
}

#[cfg(test)]
impl crate::fault::Flip for Beta2Figures {
    fn flip(&mut self, _: &mut fastrand::Rng) {
        self.negative ^= true;
    }
}

impl Summary {
    pub fn new(arith: &Arith, k: u32) -> Result<Self> {
        // No proof covers β1's floor or β2's value, so they are derived twice.
        let derive = |bits| {
            let beta1 = beta1::beta1(arith, k)?;
            refine("the figures of β2", bits, |bits| Self::certify(&beta1, k, arith, bits))
        };
        let (first, second) = threads::join(|| derive(working_bits(k)), || derive(working_bits(k) + 64));
        let (first, second) = (first?, second?);
        arith.ensure_sound()?;
        if (&first.beta1, first.signs) != (&second.beta1, second.signs) {
            return Err(Error::inconsistent("two derivations of the figures of β2 differ"));
        }
        let figures = Sealed::expected(arith.alarm(), first.figures, second.figures.checksum())?;
        Ok(Self { figures, beta1: first.beta1, signs: first.signs })
    }

    fn certify(beta1: &Natural, k: u32, arith: &Arith, bits: u64) -> Option<Certified> {
        let at = arith.at(bits);
        let (x, y) = chain::reduced_base(beta1);
        let (power, tens) = scaled_power(Complex::exact(x, y), k, arith, at);
        let (sum, difference) = (at.add(&power.re, &power.im), at.sub(&power.re, &power.im));
        let signs = [sum.sign()?, difference.sign()?];
        let last = unsigned_residues(beta1, k, signs, 10u64.pow(END_DIGITS as u32));
        let (negative, value) = (signs[0] != signs[1], at.div(&sum, &difference).abs());
        let figures = Beta2Figures {
            k,
            beta1: beta1.to_string(),
            negative,
            numerator: digit_figures(sum.abs(), &tens, last[0], arith, at)?,
            denominator: digit_figures(difference.abs(), &tens, last[1], arith, at)?,
            value: format!(
                "{}{}",
                if negative { "-" } else { "" },
                scientific(&value, VALUE_DIGITS, arith, at)?
            ),
            lehmer: super::lehmer_measure([log10(beta1), value.log10()])?,
        };
        Some(Certified { figures, beta1: beta1.clone(), signs })
    }

    pub fn beta1(&self) -> &Natural {
        &self.beta1
    }

    /// The unsigned numerator and denominator modulo `modulus`.
    #[cfg(feature = "cli")]
    pub fn residues(&self, modulus: u64) -> [u64; 2] {
        unsigned_residues(&self.beta1, self.figures.k, self.signs, modulus)
    }
}

/// A squaring loses under two bits, and x − y cancels about k more.
pub fn working_bits(k: u32) -> u64 {
    3 * u64::from(k) + 256
}

/// An enclosure of the β2 that belongs to any positive integer `beta1`.
#[cfg(feature = "cli")]
pub fn enclose_beta2(beta1: &Natural, k: u32, at: Precision) -> Ball {
    let mut z = Complex::exact(beta1.clone(), 1);
    for _ in 1..k {
        z = z.square(at);
        // Only the ratio matters, and the exponents must not overflow.
        let top = z.re.top().max(z.im.top()).max(-at.bits());
        z = Complex { re: z.re.shifted(-top), im: z.im.shifted(-top) };
    }
    at.div(&at.add(&z.re, &z.im), &at.sub(&z.re, &z.im))
}

fn unsigned_residues(beta1: &Natural, k: u32, signs: [Ordering; 2], modulus: u64) -> [u64; 2] {
    let parts: [u64; 2] = chain::beta2_parts(&Modulo(modulus), beta1, k).into();
    [0, 1].map(|i| if signs[i].is_lt() { (modulus - parts[i]) % modulus } else { parts[i] })
}

/// z^(2^(k−1)) as an enclosure times 10^tens. It stays exact for as long as it fits.
fn scaled_power(mut z: Complex, k: u32, arith: &Arith, at: Precision) -> (Complex, Natural) {
    // Dividing by a fixed large power only when needed keeps most steps to one squaring.
    let step = at.bits() as u64;
    let step_down = Reused::new(at.div(&Ball::exact(1), &Ball::exact(arith.pow(10, step))));
    let mut tens = Natural::default();
    for _ in 1..k {
        z = z.square(at);
        tens <<= 1u32;
        while z.re.log10().max(z.im.log10()) > 2.0 * step as f64 {
            z = z.scale(&step_down, at);
            tens += Natural::from(step);
        }
    }
    (z, tens)
}

fn times_power_of_ten(value: &Ball, exponent: i64, arith: &Arith, at: Precision) -> Ball {
    let power = Ball::exact(arith.pow(10, exponent.unsigned_abs()));
    if exponent < 0 { at.div(value, &power) } else { at.mul(value, &power) }
}

/// Of the integer value·10^tens. It is odd, so dropping digits never leaves an exact quotient.
fn digit_figures(
    value: Ball,
    tens: &Natural,
    last: u64,
    arith: &Arith,
    at: Precision,
) -> Option<DigitFigures> {
    let dropped = (value.log10() as i64 - 2 * END_DIGITS as i64).max(0);
    let leading = times_power_of_ten(&value, -dropped, arith, at).floor()?.to_string();
    let shown = leading.len().min(END_DIGITS);
    Some(DigitFigures {
        digits: (tens + Natural::from(dropped as u64 + leading.len() as u64)).to_string(),
        first: leading[..shown].to_owned(),
        last: format!("{last:0shown$}"),
    })
}

/// A positive value, correctly rounded to `digits` significant digits, if the enclosure settles them.
pub fn scientific(value: &Ball, digits: i64, arith: &Arith, at: Precision) -> Option<String> {
    if !value.is_positive() {
        return None;
    }
    // The floating-point estimate of the exponent can be off by one; the length tells.
    let estimate = value.log10().floor() as i64;
    for exponent in estimate - 1..=estimate + 1 {
        let scaled = times_power_of_ten(value, digits - 1 - exponent, arith, at);
        // An undecided rounding may be the one that counts, so a coarser one cannot stand in.
        let rounded: Integer = at.add(&scaled, &Ball::exact(1).shifted(-1)).floor()?;
        let text = rounded.to_string();
        if text.len() as i64 == digits {
            return Some(format!("{}.{}e{exponent}", &text[..1], &text[1..]));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ends(part: &DigitFigures) -> [&str; 3] {
        [&part.digits, &part.first, &part.last]
    }

    #[test]
    fn the_papers_figures_at_k_27() {
        let figures = Summary::new(&Arith::default(), 27).unwrap().figures;
        assert_eq!(ends(&figures.numerator), ["522185816", "2368557598", "9903554561"]);
        assert_eq!(ends(&figures.denominator), ["522185807", "9732933578", "4975692799"]);
        assert!(figures.value.starts_with("-2.43354953523904089818") && figures.value.ends_with("e8"));
        assert_eq!(figures.lehmer, 0.245319484);
    }

    #[test]
    fn digit_counts_beyond_a_machine_word() {
        let figures = Summary::new(&Arith::default(), 100).unwrap().figures;
        assert_eq!(
            ends(&figures.numerator),
            ["18860336780917836268855109966096", "4815976540", "4374306817"]
        );
        assert_eq!(
            ends(&figures.denominator),
            ["18860336780917836268855109966066", "1525180238", "5875602431"]
        );
    }

    #[test]
    fn too_little_precision_gives_no_figures_rather_than_wrong_ones() {
        let arith = Arith::default();
        let summary = Summary::new(&arith, 60).unwrap();
        let attempts: Vec<_> =
            (64..400).map(|bits| Summary::certify(&summary.beta1, 60, &arith, bits)).collect();
        assert!(attempts[0].is_none() && attempts[attempts.len() - 1].is_some());
        assert!(attempts.into_iter().flatten().all(|attempt| attempt.figures == *summary.figures));
    }
}

//! The worked examples at k = 3, 6 and 27, and the paper's own routes to β2.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Natural, Rational};

use super::claims::{Claims, Evidence, undecided};
use crate::arith::{Arith, Ball};
use crate::error::Result;
use crate::machin::arctan::arctan;
use crate::machin::beta1::{beta1, nested_radicals, radical_quotient};
use crate::machin::beta2::Beta2;
use crate::machin::chain::{InBinary, beta2_parts};
use crate::machin::proof::IdentityEvidence;
use crate::machin::summary::{Beta2Figures, Summary, enclose_beta2};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// The figures at k = 27 come from enclosures.
    Quick,
    /// β2 at k = 27 is regenerated too.
    Full,
}

const BETA2_AT_6: &str = "-2634699316100146880926635665506082395762836079845121/38035138859000075702655846657186322249216830232319";

pub fn check(claims: &mut Claims, depth: Depth) -> Result<()> {
    let (arith, at) = (claims.arith, claims.at);
    let five = beta1(arith, 3)?;
    claims.equal("k = 3: β1, with c_0 = 0 as in the program", "5", &five, Evidence::Enclosure);
    let c: Vec<_> = nested_radicals(at).take(3).collect();
    let by_the_text = radical_quotient(&c[1], &c[2], at).floor().ok_or_else(undecided)?;
    claims.equal("k = 3: β1, with c_1 = 0 as in the text", "5", by_the_text, Evidence::Enclosure);
    claims.known_slip("2");
    claims.equal("k = 3: β2", "-239", generated(arith, &five, 3), Evidence::Exact);

    let forty = beta1(arith, 6)?;
    let (beta2, (u, v)) = (generated(arith, &forty, 6), first_rotation(&forty));
    claims.equal("k = 6: β1", "40", &forty, Evidence::Enclosure);
    claims.equal("k = 6: u_1 and v_1", "1599/1601, 80/1601", format!("{u}, {v}"), Evidence::Exact);
    claims.equal("k = 6: β2", BETA2_AT_6, &beta2, Evidence::Exact);
    claims.decimal("k = 6: the value of β2", "-69.27013796024857670135", &claims.ball(&beta2))?;
    claims.identity("k = 6: the printed formula", &format!("32[40] + [{BETA2_AT_6}]"))?;
    claims.decimal(
        "k = 6: Lehmer's measure",
        "1.16751",
        &claims.lehmer_measure([&Ball::exact(forty), &claims.ball(&beta2)]),
    )?;

    let summary = Summary::new(arith, 27)?;
    let (large, value) = (summary.beta1(), enclose_beta2(summary.beta1(), 27, at));
    claims.equal("k = 27: β1", "85445659", large, Evidence::Enclosure);
    let second_term = arctan(&at.div(&Ball::exact(1), &value), at);
    let first_angle = arctan(&at.div(&Ball::exact(1), &Ball::exact(large.clone())), at);
    let coefficient = at.div(&at.sub(&claims.pi()?.shifted(-2), &second_term), &first_angle);
    claims.equal(
        "k = 27: the coefficient that gives π/4",
        "67108864.000000",
        claims.fixed(&coefficient, 6)?,
        Evidence::Enclosure,
    );
    digit_rows(claims, "k = 27", &summary.figures, Evidence::Enclosure);
    claims.decimal(
        "k = 27: the value of β2, over 10^8",
        "-2.43354953523904089818",
        &at.div(&value, &claims.power_of_ten(8)),
    )?;
    claims.decimal(
        "k = 27: Lehmer's measure",
        "0.245319",
        &claims.lehmer_measure([&Ball::exact(large.clone()), &value]),
    )?;
    if depth == Depth::Full {
        let beta2 = Beta2::regenerate(arith, 27)?;
        digit_rows(claims, "k = 27, regenerated", beta2.figures(), Evidence::Exact);
        let is_proved = beta2.evidence() == IdentityEvidence::Proved;
        claims.row(
            "k = 27, regenerated: the formula",
            "pi/4",
            if is_proved { "pi/4" } else { "not proved" },
            Evidence::Exact,
            is_proved,
        );
    }

    let agreeing = |k| {
        let beta1 = beta1(arith, k)?;
        let by_25 = equation_25(&beta1, k);
        Ok((k, equation_9(&beta1, k).as_ref() == Some(&by_25) && by_25 == generated(arith, &beta1, k)))
    };
    let cases = (2..=11).map(agreeing).collect::<Result<Vec<_>>>()?;
    claims.for_all("Equations 9 and 25 give the same β2", "for every k", Evidence::Exact, "k", cases);
    Ok(())
}

fn digit_rows(claims: &mut Claims, subject: &str, figures: &Beta2Figures, evidence: Evidence) {
    for (part, found, digits, ends) in [
        ("numerator", &figures.numerator, "522185816", "2368557598…9903554561"),
        ("denominator", &figures.denominator, "522185807", "9732933578…4975692799"),
    ] {
        claims.equal(format!("{subject}: digits of the {part}"), digits, &found.digits, evidence);
        claims.equal(
            format!("{subject}: ends of the {part}"),
            ends,
            format!("{}…{}", found.first, found.last),
            evidence,
        );
    }
}

/// β2 by the squaring chain that this tool uses.
pub fn generated(arith: &Arith, beta1: &Natural, k: u32) -> Rational {
    let (numerator, denominator) = beta2_parts(&InBinary(arith), beta1, k);
    Rational::from_integers(numerator, denominator)
}

/// u_1 and v_1.
fn first_rotation(beta1: &Natural) -> (Rational, Rational) {
    let (b, one) = (Rational::from(beta1), Rational::from(1));
    let norm = &b * &b + &one;
    ((&b * &b - one) / &norm, (b << 1u32) / norm)
}

pub fn equation_25(beta1: &Natural, k: u32) -> Rational {
    let (u, v) = (2..=k).fold(first_rotation(beta1), |(u, v), _| (&u * &u - &v * &v, (u * v) << 1u32));
    let v_less_one = v - Rational::from(1);
    (&u << 1u32) / (&u * &u + &v_less_one * &v_less_one)
}

/// 2/(a/b − i) − i with a, b = (β1 ± i)^(2^(k−1)), if that is real.
fn equation_9(beta1: &Natural, k: u32) -> Option<Rational> {
    let gaussian =
        |real: Integer, imaginary: i32| GaussianInteger { real, imaginary: Integer::from(imaginary) };
    let [a, b] = [1, -1].map(|sign| gaussian(Integer::from(beta1), sign).pow(1 << (k - 1)));
    let i = gaussian(Integer::from(0), 1);
    let denominator = a - &i * &b;
    let numerator = &b + &b - i * &denominator;
    let conjugate = GaussianInteger { real: denominator.real.clone(), imaginary: -&denominator.imaginary };
    let (numerator, norm) = (numerator * &conjugate, (denominator * conjugate).real);
    (numerator.imaginary == 0).then(|| Rational::from_integers(numerator.real, norm))
}

//! The arctangent series and the tangent iteration of section 3, each as it is printed.

use malachite::gaussian_integer::GaussianInteger;
use malachite::{Integer, Rational};

use super::claims::{Claims, Evidence, list};
use crate::arith::{Ball, Precision};
use crate::error::Result;
use crate::machin::arctan::arctan;

const TERMS: u64 = 80;

pub fn check(claims: &mut Claims) -> Result<()> {
    let at = claims.at;
    let reciprocal = |b: u64| at.div(&Ball::exact(1), &Ball::exact(b));
    let places = |sum: &Ball, b: u64| claims.agreement(sum, &arctan(&reciprocal(b), at));
    let agreements = |b: u64| {
        let sums = [
            claims.ball(&equation_22(b)),
            claims.ball(&equation_23(b)),
            equation_24(TERMS, &reciprocal(b), at),
        ];
        (b, sums.map(|sum| places(&sum, b)))
    };
    let found: Vec<_> = (2..=10).map(agreements).collect();
    let gained = places(&equation_24(100, &reciprocal(40), at), 40) as f64 / 100.0;
    for (series, equation) in [22, 23, 24].into_iter().enumerate() {
        let claim = format!("Equation {equation}: {TERMS} terms give arctan(1/b) to 50 places");
        claims.for_all(
            claim,
            "converges",
            Evidence::Enclosure,
            "b",
            found.iter().map(|(b, places)| (b, places[series] >= 50)),
        );
    }
    let is_faster = found.iter().map(|(b, places)| (b, places[2] > places[0] + 10));
    claims.for_all(
        "Equation 24 is over 10 places ahead of equation 22",
        "far faster",
        Evidence::Enclosure,
        "b",
        is_faster,
    );
    claims.row(
        "Equation 24: digits a term at 1/40",
        "four or five",
        format!("{gained:.1}"),
        Evidence::Enclosure,
        gained >= 4.0,
    );
    claims.known_slip("3.8");

    let holds = |order: u64| {
        let proofs = [(1, 1), (1, 40), (7, 3)]
            .map(|(q, p)| claims.is_proved(&order_identity(order, &Rational::from_signeds(q, p))));
        Ok((order, proofs.into_iter().collect::<Result<Vec<_>>>()? == [true; 3]))
    };
    let cases = (1..=20).map(holds).collect::<Result<Vec<_>>>()?;
    claims.for_all("The M-term identity at x = 1, 1/40 and 7/3", "for every M", Evidence::Exact, "M", cases);

    let (tangent, mut z) = (reciprocal(5), Ball::exact(0));
    let angle = arctan(&tangent, at);
    let mut step = || {
        z = equation_29(&z, &arctan(&z, at), &angle, at);
        claims.agreement(&z, &tangent)
    };
    let counts: Vec<_> = (0..7).map(|_| step()).collect();
    let doubles = counts[0] > 0 && counts.windows(2).all(|pair| pair[1] >= 2 * pair[0]);
    claims.row(
        "Equation 29: right places of tan γ = 1/5, by step",
        "converges",
        list(counts),
        Evidence::Enclosure,
        doubles,
    );
    Ok(())
}

/// Euler's series at x = 1/b.
fn equation_22(b: u64) -> Rational {
    let first = Rational::from_unsigneds(b, b * b + 1);
    let terms = (1..TERMS).scan(first.clone(), |term, m| {
        *term *= Rational::from_unsigneds(2 * m, (2 * m + 1) * (b * b + 1));
        Some(term.clone())
    });
    first + terms.sum::<Rational>()
}

/// At x = 1/b. With z = 1 + 2ib, i·(1/z^n − 1/z̄^n) = 2·Im z^n/|z^n|².
fn equation_23(b: u64) -> Rational {
    let z = GaussianInteger { real: Integer::from(1), imaginary: Integer::from(2 * b) };
    let odd_powers = std::iter::successors(Some(z.clone()), |power| Some(power * &z * &z));
    let term = |(m, power): (u64, GaussianInteger)| {
        let norm = &power.real * &power.real + &power.imaginary * &power.imaginary;
        Rational::from_integers(power.imaginary << 1u32, norm * Integer::from(2 * m - 1))
    };
    (1..=TERMS).zip(odd_powers).map(term).sum()
}

/// The first `terms` terms, by the recurrence for g_m and h_m.
pub fn equation_24(terms: u64, x: &Ball, at: Precision) -> Ball {
    let (mut g, mut h) = (at.div(&Ball::exact(2), x), Ball::exact(1));
    let (four_over_x, factor) = (g.clone().shifted(1), at.sub(&h, &at.square(&g)));
    let mut sum = Ball::exact(0);
    for m in 1..=terms {
        let denominator = at.mul(&at.add(&at.square(&g), &at.square(&h)), &Ball::exact(2 * m - 1));
        sum = at.add(&sum, &at.div(&g, &denominator));
        (g, h) = (
            at.add(&at.mul(&g, &factor), &at.mul(&h, &four_over_x)),
            at.sub(&at.mul(&h, &factor), &at.mul(&g, &four_over_x)),
        );
    }
    sum.shifted(1)
}

/// One step from z towards tan `angle`.
pub fn equation_29(z: &Ball, arctan_z: &Ball, angle: &Ball, at: Precision) -> Ball {
    at.sub(z, &at.mul(&at.add(&Ball::exact(1), &at.square(z)), &at.sub(arctan_z, angle)))
}

/// arctan x = Σ arctan(M·x/(M² + (m − 1)·m·x²)).
fn order_identity(order: u64, x: &Rational) -> String {
    let tangent = |m: u64| {
        Rational::from(order) * x / (Rational::from(order * order) + Rational::from((m - 1) * m) * x * x)
    };
    let terms: Vec<_> = (1..=order).map(|m| format!("atan({})", tangent(m))).collect();
    format!("atan({x}) = {}", terms.join(" + "))
}

//! The theorems and lemmas of section 2, as far as finitely many k can show them.

use std::cmp::Ordering;

use malachite::Natural;
use rayon::prelude::*;

use super::claims::{Claims, Evidence};
use super::examples::{equation_25, generated};
use crate::arith::{Arith, Ball};
use crate::error::Result;
use crate::machin::arctan::arctan;
use crate::machin::beta1::{beta1_range, nested_radicals, radical_quotient};
use crate::machin::refine;
use crate::machin::summary::{enclose_beta2, working_bits};

const LAST_K: u32 = 1000;
const LAST_EXACT_K: u32 = 12;

struct Enclosed {
    k: u32,
    beta1: Ball,
    beta2: Ball,
    /// The sign of the β2 that β1 + 1 gives.
    control: Ordering,
}

impl Enclosed {
    fn new(arith: &Arith, k: u32, beta1: &Natural) -> Result<Self> {
        let beta2 = refine("β2", working_bits(k), |bits| {
            // Its fractional part must be known too.
            Some(enclose_beta2(beta1, k, arith.at(bits))).filter(|beta2| beta2.radius().top() < -32)
        })?;
        let next = beta1 + Natural::from(1u32);
        let control = refine("the control", 2 * u64::from(k) + 128, |bits| {
            enclose_beta2(&next, k, arith.at(bits)).sign()
        })?;
        Ok(Self { k, beta1: Ball::exact(beta1.clone()), beta2, control })
    }

    /// The floors of x and −x sum to −1 exactly when x is no integer.
    fn is_fractional(&self) -> bool {
        self.beta2.floor().zip(self.beta2.clone().negated().floor()).is_some_and(|(a, b)| a + b == -1)
    }
}

pub fn check(claims: &mut Claims) -> Result<()> {
    radicals(claims)?;
    let (arith, at) = (claims.arith, claims.at);
    let beta1s: Vec<_> = (2..).zip(beta1_range(arith, 2, LAST_K)?).collect();
    let small = || beta1s.iter().take_while(|(k, _)| *k <= LAST_EXACT_K);
    let exact: Vec<_> = small().map(|(k, beta1)| (*k, generated(arith, beta1, *k))).collect();
    let all = beta1s
        .par_iter()
        .with_max_len(1)
        .map(|(k, beta1)| Enclosed::new(arith, *k, beta1))
        .collect::<Result<Vec<_>>>()?;
    let each =
        |holds: &dyn Fn(&Enclosed) -> bool| all.iter().map(|case| (case.k, holds(case))).collect::<Vec<_>>();

    let claim = "Lemma 2.2: β2 is not an integer";
    claims.for_all(
        claim,
        "for k > 3",
        Evidence::Exact,
        "k",
        exact[2..].iter().map(|(k, beta2)| (k, *beta2.denominator_ref() != 1)),
    );
    claims.for_all(
        claim,
        "for k > 3",
        Evidence::Enclosure,
        "k",
        each(&Enclosed::is_fractional).into_iter().skip(2),
    );

    let exceeds_beta1 = each(&|case| at.is_less(&case.beta1, &case.beta2.clone().abs()));
    claims.for_all(
        "Lemma 2.6: |β2| grows, as it exceeds β1",
        "without bound",
        Evidence::Enclosure,
        "k",
        exceeds_beta1,
    );
    let falls =
        all.windows(2).find(|pair| at.is_less(&pair[1].beta2.clone().abs(), &pair[0].beta2.clone().abs()));
    let first_fall = falls.map_or("never".to_owned(), |pair| format!("k = {}", pair[1].k));
    claims.row(
        "Control: |β2| does not grow at every step",
        "not claimed",
        format!("falls at {first_fall}"),
        Evidence::Enclosure,
        first_fall == "k = 4",
    );

    let measures: Vec<_> = all.iter().map(|case| claims.lehmer_measure([&case.beta1, &case.beta2])).collect();
    let falls = (3..).zip(measures.windows(2).map(|pair| at.is_less(&pair[1], &pair[0])));
    claims.for_all("Lemma 2.7: Lehmer's measure falls", "as k grows", Evidence::Enclosure, "k", falls);
    let last = &measures[measures.len() - 1];
    let is_small = at.is_less(last, &claims.number("0.01")?);
    claims.row(
        "Lemma 2.7: the measure at k = 1000 is under 0.01",
        "tends to 0",
        claims.fixed(last, 6)?,
        Evidence::Enclosure,
        is_small,
    );

    let claim = "Theorem 2.6: β2 is negative";
    claims.for_all(
        claim,
        "for every k",
        Evidence::Exact,
        "k",
        exact.iter().map(|(k, beta2)| (k, *beta2 < 0)),
    );
    claims.for_all(
        claim,
        "for every k",
        Evidence::Enclosure,
        "k",
        each(&|case| case.beta2.sign() == Some(Ordering::Less)),
    );
    let claim = "Control: β1 + 1 gives a positive β2";
    claims.for_all(
        claim,
        "not claimed",
        Evidence::Exact,
        "k",
        small().map(|(k, beta1)| (k, equation_25(&(beta1 + Natural::from(1u32)), *k) > 0)),
    );
    claims.for_all(claim, "not claimed", Evidence::Enclosure, "k", each(&|case| case.control.is_gt()));
    Ok(())
}

fn radicals(claims: &mut Claims) -> Result<()> {
    let (at, quarter_pi) = (claims.at, claims.pi()?.shifted(-2));
    let c: Vec<_> = nested_radicals(at).take(101).collect();
    let equation_6 = |k: usize| {
        let angle = arctan(&at.div(&Ball::exact(1), &radical_quotient(&c[k - 1], &c[k], at)), at);
        let error = at.sub(&angle.shifted(k as i64 - 1), &quarter_pi);
        (k, error.sign().is_none() && error.magnitude().top() < -1000)
    };
    claims.for_all(
        "Equation 6 gives π/4, to 1000 bits",
        "for k ≥ 2",
        Evidence::Enclosure,
        "k",
        (2..=100).map(equation_6),
    );
    let nears_two = |k: usize| {
        let gap = at.sub(&Ball::exact(2), &c[k]);
        (k, gap.is_positive() && at.is_less(&gap, &Ball::exact(1).shifted(2 - 2 * k as i64)))
    };
    claims.for_all(
        "Theorem 2.3, Lemma 2.4: 0 < 2 − c_k < 4^(1−k)",
        "tends to 0",
        Evidence::Enclosure,
        "k",
        (1..=100).map(nears_two),
    );
    let near_one = |k: usize| {
        let quotient = radical_quotient(&c[k - 1], &c[k], at);
        let ratio =
            quotient.floor().map_or_else(Ball::unbounded, |beta1| at.div(&quotient, &Ball::exact(beta1)));
        (k, at.is_less(&at.sub(&ratio, &Ball::exact(1)).abs(), &Ball::exact(1).shifted(1 - k as i64)))
    };
    claims.for_all(
        "Lemma 2.5: the ratio to β1 is within 2^(1−k) of 1",
        "tends to 1",
        Evidence::Enclosure,
        "k",
        (2..=100).map(near_one),
    );
    Ok(())
}

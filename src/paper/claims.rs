//! The rows of the report, and the comparisons that fill them.

use std::fmt::Display;

use malachite::{Integer, Rational};
use serde::Serialize;

use crate::arith::{Arith, Ball, Bound, Precision};
use crate::error::{Error, Result};
use crate::machin::formula::Formula;
use crate::machin::identity::{self, certificate};
use crate::machin::notation::{FIRST_COLUMN, parse_formula};

/// Ample for the 110 digits that the paper prints at most.
const BITS: u64 = 1536;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Evidence {
    Exact,
    Enclosure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Finding {
    Confirmed,
    Refuted,
    /// A known slip, which is neither a pass nor a failure.
    Note,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Claim {
    pub claim: String,
    pub printed: String,
    pub computed: String,
    pub evidence: Evidence,
    pub verdict: Finding,
}

pub struct Claims<'a> {
    pub arith: &'a Arith,
    pub at: Precision<'a>,
    rows: Vec<Claim>,
}

impl<'a> Claims<'a> {
    pub fn new(arith: &'a Arith) -> Self {
        Self { arith, at: arith.at(BITS), rows: Vec::new() }
    }

    pub fn into_rows(self) -> Vec<Claim> {
        self.rows
    }

    pub fn row(
        &mut self,
        claim: impl Display,
        printed: impl Display,
        computed: impl Display,
        evidence: Evidence,
        holds: bool,
    ) {
        let verdict = if holds { Finding::Confirmed } else { Finding::Refuted };
        self.rows.push(Claim {
            claim: claim.to_string(),
            printed: printed.to_string(),
            computed: computed.to_string(),
            evidence,
            verdict,
        });
    }

    /// Marks the last row as a slip in the paper. It is refuted unless it differs just as is known.
    pub fn known_slip(&mut self, computed: &str) {
        if let Some(row) = self.rows.last_mut() {
            let is_as_known = row.verdict == Finding::Refuted && row.computed == computed;
            row.verdict = if is_as_known { Finding::Note } else { Finding::Refuted };
        }
    }

    pub fn equal(&mut self, claim: impl Display, printed: &str, computed: impl Display, evidence: Evidence) {
        let computed = computed.to_string();
        self.row(claim, printed, &computed, evidence, printed == computed);
    }

    /// `holds` must be true for every case, each of which is a `what`.
    pub fn for_all<T: Display>(
        &mut self,
        claim: impl Display,
        printed: &str,
        evidence: Evidence,
        what: &str,
        cases: impl IntoIterator<Item = (T, bool)>,
    ) {
        let cases: Vec<_> = cases.into_iter().collect();
        match (cases.iter().find(|(_, holds)| !holds), cases.first().zip(cases.last())) {
            (None, Some(((first, _), (last, _)))) => {
                self.row(claim, printed, format!("so for {what} = {first} to {last}"), evidence, true)
            }
            (Some((case, _)), _) => {
                self.row(claim, printed, format!("not so at {what} = {case}"), evidence, false)
            }
            (None, None) => self.row(claim, printed, "no case was tried", evidence, false),
        }
    }

    /// A printed decimal holds if it is within one unit of its last place: cut off or rounded.
    pub fn decimal(&mut self, claim: impl Display, printed: &str, value: &Ball) -> Result<()> {
        let places = printed.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let error = self.at.sub(value, &self.number(printed)?).abs();
        let holds = self.at.is_less(&self.at.mul(&error, &self.power_of_ten(places)), &Ball::exact(1));
        let computed = self.fixed(value, places + 1)?;
        self.row(claim, printed, computed, Evidence::Enclosure, holds);
        Ok(())
    }

    pub fn is_proved(&self, formula: &str) -> Result<bool> {
        Ok(identity::decide(self.arith, formula_of(formula)?, None)?.is_proved())
    }

    /// The formula must be exactly π/4.
    pub fn identity(&mut self, claim: &str, formula: &str) -> Result<()> {
        let equals = identity::decide(self.arith, formula_of(formula)?, None)?.equals();
        self.equal(claim, "pi/4", equals.as_deref().unwrap_or("no multiple of pi"), Evidence::Exact);
        Ok(())
    }

    pub fn ball(&self, value: &Rational) -> Ball {
        certificate::enclose_rational(value, self.at)
    }

    pub fn pi(&self) -> Result<Ball> {
        crate::pi::Method::Series.enclose(self.arith, BITS)
    }

    pub fn power_of_ten(&self, exponent: usize) -> Ball {
        Ball::exact(self.arith.pow(10, exponent as u64))
    }

    pub fn number(&self, decimal: &str) -> Result<Ball> {
        let digits: Integer = decimal.replace('.', "").parse().map_err(|()| undecided())?;
        Ok(self.at.div(
            &Ball::exact(digits),
            &self.power_of_ten(decimal.split_once('.').map_or(0, |(_, fraction)| fraction.len())),
        ))
    }

    /// Rounded to `places` places.
    pub fn fixed(&self, value: &Ball, places: usize) -> Result<String> {
        let scaled =
            self.at.add(&self.at.mul(value, &self.power_of_ten(places)), &Ball::exact(1).shifted(-1));
        let scaled = scaled.floor().ok_or_else(undecided)?;
        let digits = format!("{:0>1$}", scaled.unsigned_abs_ref().to_string(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        Ok(format!("{}{whole}.{fraction}", if scaled < 0 { "-" } else { "" }))
    }

    /// The most places n, up to 400, for which |a − b| < 10^−n is certain. The paper counts its
    /// correct digits so, by `MantissaExponent`.
    pub fn agreement(&self, a: &Ball, b: &Ball) -> usize {
        let error = self.at.sub(a, b).abs();
        (1..=400)
            .take_while(|&places| {
                self.at.is_less(&self.at.mul(&error, &self.power_of_ten(places)), &Ball::exact(1))
            })
            .count()
    }

    /// Σ 1/log10|β|.
    pub fn lehmer_measure<'b>(&self, betas: impl IntoIterator<Item = &'b Ball>) -> Ball {
        let at = self.at.with_bits(128);
        let log2_ten = log2(&Ball::exact(10), at);
        betas.into_iter().fold(Ball::exact(0), |sum, beta| at.add(&sum, &at.div(&log2_ten, &log2(beta, at))))
    }
}

pub fn formula_of(text: &str) -> Result<Formula> {
    parse_formula(text, FIRST_COLUMN)
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

pub fn undecided() -> Error {
    Error::inconsistent("an enclosure for the paper's claims is too wide")
}

/// log2|x| to 2^−43: the binary exponent of x^(2^44) is 2^44·log2|x| to within 2.
fn log2(x: &Ball, at: Precision) -> Ball {
    const SQUARINGS: i64 = 44;
    let power = (0..SQUARINGS).fold(x.clone(), |power, _| at.square(&power));
    if power.accuracy() < 2 {
        return Ball::unbounded();
    }
    Ball::exact(power.top()).widened(Bound::power_of_two(1)).shifted(-SQUARINGS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_row_can_fail() {
        let arith = Arith::default();
        let mut claims = Claims::new(&arith);
        let pi = claims.pi().unwrap();
        for printed in ["3.1415", "3.1416", "3.1417", "3.1414"] {
            claims.decimal("", printed, &pi).unwrap();
        }
        claims.equal("", "5", 6, Evidence::Exact);
        claims.for_all("", "", Evidence::Exact, "k", [(2, true), (3, false)]);
        claims.for_all::<u32>("", "", Evidence::Exact, "k", []);
        claims.identity("", "4[5] - [238]").unwrap();
        for (computed, known) in [(2, "2"), (3, "2"), (5, "5")] {
            claims.equal("", "5", computed, Evidence::Exact);
            claims.known_slip(known);
        }
        let slips: Vec<_> = claims.rows.drain(8..).map(|row| row.verdict).collect();
        assert_eq!(slips, [Finding::Note, Finding::Refuted, Finding::Refuted]);
        let confirmed: Vec<_> =
            claims.into_rows().iter().map(|row| row.verdict == Finding::Confirmed).collect();
        assert_eq!(confirmed, [true, true, false, false, false, false, false, false]);
    }
}

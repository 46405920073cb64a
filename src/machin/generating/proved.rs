//! A generated formula is given out only as a text that has been read back and proved.

use crate::arith::Arith;
use crate::error::{Error, ErrorKind, Result};
use crate::machin::formula::{Formula, PiMultiple, Term};
use crate::machin::identity::{self, IdentityReport};
use crate::machin::notation::{FIRST_COLUMN, parse_formula};

pub struct Proved {
    /// As `pi/4 = 4[5] - 1[239]`.
    pub text: String,
    pub report: IdentityReport,
}

impl Proved {
    pub fn new(arith: &Arith, terms: Vec<Term>, target: &PiMultiple) -> Result<Self> {
        let text = Formula { terms, stated: Some(target.clone()) }.equation();
        let refuted = || arith.alarm().raise(Error::inconsistent("a generated formula fails its proof"));
        let formula = parse_formula(&text, FIRST_COLUMN).map_err(|error| match error.kind() {
            ErrorKind::Limit => Error::limit(format!("the result could not be read back: {}", error.cause())),
            _ => refuted(),
        })?;
        let report = identity::decide(arith, formula, None)?;
        if report.is_proved() { Ok(Self { text, report }) } else { Err(refuted()) }
    }
}

/// The one target that a formula and its user agree on, if either names one.
pub fn named_target<'a>(
    formula: &'a Formula,
    demanded: Option<&'a PiMultiple>,
) -> Result<Option<&'a PiMultiple>> {
    match (formula.stated.as_ref(), demanded) {
        (Some(stated), Some(demanded)) if stated != demanded => {
            Err(Error::usage(format!("the formula states {stated}, but --target is {demanded}")))
        }
        (stated, demanded) => Ok(stated.or(demanded)),
    }
}

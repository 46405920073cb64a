//! A literal that may have to do with a constant, and the constants that it may be.

use super::extent;
use super::sieve::{Opening, Sieve, has_hint};
use super::trial::Trial;
use crate::arith::residue::digit_value;
use crate::arith::rounding::common_prefix;
use crate::error::Result;
use crate::pi::constants::CONSTANTS;
use crate::scan::context::{Context, Name};
use crate::scan::evidence::may_suffice_alone;
use crate::scan::known::Known;
use crate::scan::lexer::Literal;
use crate::scan::role::Source;

/// Beyond this, an exponent is no float's.
const LARGEST_EXPONENT: i64 = 400;

pub struct Suspect {
    pub literal: Literal,
    pub context: Context,
    /// Those of its name come first, the usual meaning before the others.
    pub trials: Vec<Trial>,
}

pub struct Picker<'a> {
    pub source: &'a Source<'a>,
    pub sieve: &'a Sieve,
    pub known: &'a Known<'a>,
    /// In the whole file.
    pub long_numbers: u64,
}

impl Picker<'_> {
    /// Reading the context is the costly step, so it is left to the literals where it can matter.
    pub fn pick(&self, mut literal: Literal, opening: Option<Opening>) -> Result<Option<Suspect>> {
        let (text, known) = (self.source.text, self.known);
        let digits = literal.significant(text);
        if digits.is_empty() {
            return Ok(None);
        }
        let slipped: Vec<_> = opening.into_iter().flat_map(|opening| self.sieve.slipped(opening)).collect();
        let likeliest =
            slipped.iter().max_by_key(|&&constant| common_prefix(&digits, &known.decimal[constant].digits));
        if let Some(&constant) = likeliest {
            extent::extend(self.source, &mut literal, constant, known)?;
        }
        if literal.exponent.abs() > LARGEST_EXPONENT {
            return Ok(None);
        }
        let is_hinted = has_hint(text, literal.span.start);
        let trial = |constant| Trial::new(text, &literal, constant, known);
        let resembled = self.resembled(&literal, opening, slipped.clone(), is_hinted);
        let mut trials = resembled.into_iter().map(trial).collect::<Result<Vec<_>>>()?;
        // A name may also show that the right digits have their point elsewhere.
        let is_worth_context = match is_hinted {
            true => !trials.is_empty() || (!slipped.is_empty() && digits.len() > 4),
            false => trials.iter().any(|trial| self.is_striking(trial)),
        };
        if !is_worth_context {
            return Ok(None);
        }
        let context = Context::of(self.source, &literal.span);
        if let Some(Name::Of { constants, .. }) = &context.name {
            trials.retain(|trial| !constants.contains(&trial.constant));
            trials.splice(0..0, constants.iter().copied().map(trial).collect::<Result<Vec<_>>>()?);
        }
        Ok(Some(Suspect { literal, context, trials }))
    }

    /// The constants of the literal's magnitude that its first digits may be.
    fn resembled(
        &self,
        literal: &Literal,
        opening: Option<Opening>,
        mut slipped: Vec<usize>,
        is_hinted: bool,
    ) -> Vec<usize> {
        let (text, known) = (self.source.text, self.known);
        let Some(opening) = opening else {
            let first_bits = i64::from(digit_value(literal.significant(text)[0]).ilog2()) + 1;
            let magnitude = 4 * (literal.point(text) - 1) + first_bits + literal.exponent;
            return (0..CONSTANTS.len())
                .filter(|&constant| known.binary[constant].point == magnitude)
                .collect();
        };
        if is_hinted {
            slipped.extend(self.sieve.close(opening));
            slipped.sort_unstable();
            slipped.dedup();
        }
        let magnitude = literal.point(text) + literal.exponent;
        slipped.retain(|&constant| known.decimal[constant].point == magnitude);
        slipped
    }

    fn is_striking(&self, trial: &Trial) -> bool {
        trial.is_near()
            || trial.has_own_digits()
            || (trial.right_before_a_slip() > 0 && may_suffice_alone(&trial.account(), self.long_numbers))
    }
}

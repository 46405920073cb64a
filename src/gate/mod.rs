//! Testing another π or β2 program at the sizes most likely to break it.

mod process;
mod sizes;
mod template;

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Duration;

pub use self::process::Breakdown;
use self::process::Runner;
pub use self::template::{Subject, Template};
use crate::arith::Base;
use crate::error::{Error, ErrorKind, Result};
use crate::input;
use crate::machin::{beta2, chain};
use crate::pi::{Method, integer_part};
use crate::verify::beta2::{Beta2Check, check_exactly};
use crate::verify::check::{self, Source};
use crate::verify::compare::places_needed;
use crate::verify::{CheckOptions, CheckReport, Count, LastDigit, References};

const DEFAULT_MAX_N: u64 = 2000;
const DEFAULT_MAX_K: u64 = 16;
/// Larger sizes are skipped after this many hangs, as each would cost the whole timeout.
const MAX_TIMEOUTS: usize = 3;

pub struct Plan {
    pub template: Template,
    pub max: Option<u64>,
    /// Chosen by the gate if empty.
    pub sizes: Vec<u64>,
    pub seed: u64,
    pub count: Count,
    pub base: Base,
    pub last_digit: Option<LastDigit>,
    pub timeout: Duration,
}

pub enum Fault {
    Breakdown(Breakdown),
    Unreadable(Error),
    Digits(Box<CheckReport>),
    /// The digits are right, but a smaller size followed the other convention.
    MixedConventions {
        here: LastDigit,
        there: LastDigit,
        size: u64,
    },
    Beta2(Box<Beta2Check>),
}

pub enum Outcome {
    Passed,
    Failed { fault: Fault, stderr_tail: Vec<String> },
    Skipped,
}

pub struct Case {
    pub size: u64,
    pub command: String,
    pub outcome: Outcome,
}

pub struct GateReport {
    pub name: String,
    pub subject: Subject,
    /// In order of size.
    pub cases: Vec<Case>,
    /// The convention of the last digit, if some size showed it.
    pub last_digit: Option<LastDigit>,
    pub methods: Vec<Method>,
}

pub enum Ending {
    Finished(GateReport),
    /// By this signal. Everything is cleaned up, and the caller should now die of it.
    Interrupted(i32),
}

pub fn run(plan: &Plan, references: &mut References) -> Result<Ending> {
    let template = &plan.template;
    let sizes = prepare(plan, references)?;
    let runner = Runner::new(plan.timeout)?;
    let answer = runner.answer_path(template.answer);
    let mut judge = Judge { plan, references, convention: None };
    let (mut cases, mut timeouts) = (Vec::new(), 0);
    for size in sizes {
        let mut outcome = Outcome::Skipped;
        if timeouts < MAX_TIMEOUTS {
            let finished =
                runner.run(&template.filled(size, &answer), template.answer, plan.max_answer_bytes(size))?;
            timeouts += usize::from(matches!(finished.breakdown, Some(Breakdown::Timeout(_))));
            let fault = match finished.breakdown {
                Some(breakdown) => Some(Fault::Breakdown(breakdown)),
                None => judge.fault(size, &answer)?,
            };
            outcome = fault.map_or(Outcome::Passed, |fault| Outcome::Failed {
                fault,
                stderr_tail: finished.stderr_tail,
            });
        }
        if let Some(signal) = runner.interruption() {
            return Ok(Ending::Interrupted(signal));
        }
        cases.push(Case { size, command: template.reproduction(size), outcome });
    }
    let last_digit = plan.last_digit.or(judge.convention.map(|(convention, _)| convention));
    let methods =
        if template.subject == Subject::Digits { references.methods().to_vec() } else { Vec::new() };
    Ok(Ending::Finished(GateReport {
        name: template.name(),
        subject: template.subject,
        cases,
        last_digit,
        methods,
    }))
}

/// Chooses the sizes, and computes the reference for all of them.
fn prepare(plan: &Plan, references: &mut References) -> Result<BTreeSet<u64>> {
    let (listed, subject) = (BTreeSet::from_iter(plan.sizes.iter().copied()), plan.template.subject);
    let default_max = if subject == Subject::Digits { DEFAULT_MAX_N } else { DEFAULT_MAX_K };
    let max = listed.last().copied().or(plan.max).unwrap_or(default_max);
    let least = listed.first().copied().unwrap_or(max);
    if subject == Subject::Beta2 {
        [least, max]
            .into_iter()
            .try_for_each(|k| beta2::ensure_room(references.arith(), k.try_into().unwrap_or(u32::MAX)))?;
        return Ok(if listed.is_empty() { (2..=max).collect() } else { listed });
    }
    if least < plan.integer_digits() || (listed.is_empty() && max == 0) {
        return Err(Error::usage(format!("{least} digits are too few to test")));
    }
    let places = references.get(plan.base, places_needed(max.saturating_add(1)))?;
    if !listed.is_empty() {
        return Ok(listed);
    }
    // Each size is tried as it stands, and as the count that gives that many places.
    let sizes = sizes::choose(max, places, plan.base, plan.seed)
        .into_iter()
        .flat_map(|size| [size, size + plan.integer_digits()]);
    Ok(sizes.filter(|size| (plan.integer_digits()..=max).contains(size)).collect())
}

impl Plan {
    /// How many of the digits that `{n}` counts come before the point.
    fn integer_digits(&self) -> u64 {
        if self.count == Count::Significant { integer_part(self.base).len() as u64 } else { 0 }
    }

    /// Room for a header, and for a label beside every digit.
    fn max_answer_bytes(&self, size: u64) -> u64 {
        let digits = match self.template.subject {
            Subject::Digits => size,
            Subject::Beta2 => chain::power_bits(size as u32) as u64,
        };
        (2 << 20) + 32 * digits
    }
}

struct Judge<'a, 'b> {
    plan: &'a Plan,
    references: &'a mut References<'b>,
    /// The first size whose digits fitted only one convention.
    convention: Option<(LastDigit, u64)>,
}

impl Judge<'_, '_> {
    fn fault(&mut self, size: u64, answer: &Path) -> Result<Option<Fault>> {
        if !answer.is_file() {
            return Ok(Some(Fault::Unreadable(Error::input("the command did not write the file {out}"))));
        }
        let fault = match self.plan.template.subject {
            Subject::Digits => self.digits_fault(size, answer),
            Subject::Beta2 => input::open(answer)
                .and_then(|file| check_exactly(self.references.arith(), size as u32, file))
                .map(|check| check.mismatch.is_some().then(|| Fault::Beta2(Box::new(check)))),
        };
        match fault {
            Err(error) if error.kind() != ErrorKind::Inconsistent => Ok(Some(Fault::Unreadable(error))),
            fault => fault,
        }
    }

    fn digits_fault(&mut self, size: u64, answer: &Path) -> Result<Option<Fault>> {
        let options = CheckOptions::new().base(self.plan.base).digits(size - self.plan.integer_digits());
        let options = CheckOptions { last_digit: self.plan.last_digit, ..options };
        let report = check::check(Source::Path(answer), &options, self.references)?;
        let Some(here) = report.last_digit().filter(|_| report.is_correct()) else {
            return Ok(Some(Fault::Digits(Box::new(report))));
        };
        if report.fit.truncated && report.fit.rounded {
            return Ok(None);
        }
        let (there, size) = *self.convention.get_or_insert((here, size));
        Ok((here != there).then_some(Fault::MixedConventions { here, there, size }))
    }
}

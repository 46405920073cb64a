//! Testing another π or β2 program at the sizes most likely to break it.

mod excerpts;
mod judge;
mod outcome;
mod plan;
mod process;
mod sizes;
mod template;
mod tree;

use std::collections::BTreeSet;
use std::path::Path;

use self::judge::{Judge, Verdict};
pub use self::outcome::{Case, Failure, Fault, GateReport, Habit, Outcome};
pub use self::plan::{Length, Lifetime, Plan, pattern};
pub use self::process::Breakdown;
use self::process::{IsEnough, Runner};
pub use self::template::{AnswerKind, Template};
use crate::error::{Error, Result};
use crate::machin::beta2;
use crate::verify::comparison::compare::places_needed;
use crate::verify::{LastDigit, References};
use crate::wording::counted;

const DEFAULT_MAX_N: u64 = 2000;
const DEFAULT_MAX_K: u64 = 16;
/// Larger sizes are skipped after this many hangs, as each would cost the whole timeout.
const MAX_TIMEOUTS: usize = 3;
/// Computed ahead for programs that print past the largest size. More is computed if it is needed.
const SPARE_PLACES: u64 = 100;
/// Enough for the few products of a run to count for nothing in the progress shown.
const WORK_PER_SIZE: u64 = 1 << 32;

pub enum Ending {
    Finished(GateReport),
    /// By this signal. Everything is cleaned up, and the caller should now die of it.
    Interrupted(i32),
}

pub fn run(plan: &Plan, references: &mut References) -> Result<Ending> {
    let (answer_kind, arith) = (plan.answer_kind()?, references.arith());
    let sizes = prepare(plan, answer_kind, references)?;
    let runner = Runner::new(plan)?;
    let methods = if answer_kind == AnswerKind::Beta2 { Vec::new() } else { references.methods().to_vec() };
    let mut judge = Judge { plan, answer_kind, references };
    let (mut cases, mut conventions, mut timeouts) = (Vec::new(), Vec::new(), 0);
    let count = sizes.len() as u64;
    let task = arith.task(&format!("trying {}", counted(count, "size")), count * WORK_PER_SIZE);
    for size in sizes {
        let (outcome, convention) = if timeouts < MAX_TIMEOUTS {
            try_size(size, &runner, &mut judge)?
        } else {
            (Outcome::Skipped, None)
        };
        if let Some(signal) = runner.interruption() {
            return Ok(Ending::Interrupted(signal));
        }
        let case = Case {
            size,
            command: plan.template.filled(answer_kind, size, Path::new("out.txt")).quoted(),
            outcome,
        };
        let fault = case.failure().map(|failure| &failure.fault);
        timeouts += usize::from(matches!(fault, Some(Fault::Breakdown(Breakdown::Timeout(_)))));
        conventions.push(convention);
        cases.push(case);
        task.advance(WORK_PER_SIZE);
    }
    let last_digit = plan.last_digit.or(hold_to_majority(&mut cases, &conventions));
    Ok(Ending::Finished(GateReport { name: plan.template.quoted(), answer_kind, cases, last_digit, methods }))
}

/// The outcome, and the convention of a last digit that fits only one.
fn try_size(size: u64, runner: &Runner, judge: &mut Judge) -> Result<(Outcome, Option<LastDigit>)> {
    let (plan, answer_kind) = (judge.plan, judge.answer_kind);
    let is_enough: IsEnough = &|spare, output| judge.is_enough(size, spare, output);
    let finished = runner.run(
        &plan.template.filled(answer_kind, size, &runner.out()),
        Plan::max_answer_bytes(answer_kind, size),
        (plan.lifetime == Lifetime::Endless).then_some(is_enough),
    )?;
    let output = finished.output.as_deref().unwrap_or_default();
    let (fault, habits) = match (finished.breakdown, &finished.output) {
        (Some(breakdown), _) => {
            let never_ends = matches!(breakdown, Breakdown::Timeout(_) | Breakdown::EndlessOutput(_))
                && (answer_kind, plan.lifetime) == (AnswerKind::Digits, Lifetime::Ends)
                && judge.is_enough(size, size + 1, output);
            (Fault::Breakdown(breakdown), Vec::from_iter(never_ends.then_some(Habit::NeverEnds)))
        }
        (None, Err(error)) => (Fault::Unreadable(error.clone()), Vec::new()),
        (None, Ok(_)) => match judge.verdict(size, output)? {
            Verdict::Right(convention) => return Ok((Outcome::Passed, convention)),
            Verdict::Wrong(fault, habits) => (fault, habits),
        },
    };
    let output = match fault {
        Fault::Unreadable(_) => excerpts::of_output(output),
        Fault::Breakdown(Breakdown::Exit(_)) if finished.stderr.is_empty() => excerpts::of_output(output),
        _ => Vec::new(),
    };
    Ok((Outcome::Failed(Failure { fault, habits, output, stderr: finished.stderr }), None))
}

/// Fails the sizes that go against the convention of most. The smallest size breaks a tie.
fn hold_to_majority(cases: &mut [Case], conventions: &[Option<LastDigit>]) -> Option<LastDigit> {
    let votes = |convention| conventions.iter().filter(|&&other| other == Some(convention)).count();
    let first = |convention| conventions.iter().position(|&other| other == Some(convention));
    let there = [LastDigit::Truncated, LastDigit::Rounded]
        .into_iter()
        .max_by_key(|&convention| (votes(convention), std::cmp::Reverse(first(convention))))?;
    let size = cases[first(there)?].size;
    for (case, convention) in cases.iter_mut().zip(conventions) {
        if let Some(here) = convention.filter(|&here| here != there) {
            let fault = Fault::MixedConventions { here, there, size };
            case.outcome = Outcome::Failed(Failure {
                fault,
                habits: Vec::new(),
                output: Vec::new(),
                stderr: Vec::new(),
            });
        }
    }
    Some(there)
}

/// Chooses the sizes, and computes the reference for all of them.
fn prepare(plan: &Plan, answer_kind: AnswerKind, references: &mut References) -> Result<BTreeSet<u64>> {
    let listed = BTreeSet::from_iter(plan.sizes.iter().copied());
    let (lowest, default_max) = match answer_kind {
        AnswerKind::Digits => (plan.integer_digits(), DEFAULT_MAX_N),
        AnswerKind::Position => (1, DEFAULT_MAX_N),
        AnswerKind::Beta2 => (2, DEFAULT_MAX_K),
    };
    let max = listed.last().copied().or(plan.max).unwrap_or(default_max.max(plan.min.unwrap_or(0)));
    let (least, min) = (listed.first().copied().unwrap_or(max), plan.min.unwrap_or(0).max(lowest));
    if plan.min > Some(max) {
        return Err(Error::usage("--min is above --max"));
    }
    if answer_kind == AnswerKind::Beta2 {
        [least, max]
            .into_iter()
            .try_for_each(|k| beta2::ensure_room(references.arith(), k.try_into().unwrap_or(u32::MAX)))?;
        return Ok(if listed.is_empty() { (min..=max).collect() } else { listed });
    }
    if least < lowest {
        return Err(Error::usage(match answer_kind {
            AnswerKind::Position => "positions after the point start at 1".to_owned(),
            _ => format!("{least} digits are too few to test"),
        }));
    }
    let places = references.get(plan.base, places_needed(max.saturating_add(SPARE_PLACES)))?;
    let sizes = match answer_kind {
        _ if !listed.is_empty() => return Ok(listed),
        // A stream that is not told the size prints the same every time.
        _ if plan.template.answer_kind()?.is_none() => BTreeSet::from([max]),
        AnswerKind::Position => sizes::positions(min..=max, places, plan.base, plan.seed),
        // Each size is tried as it stands, and as the count that gives that many places.
        _ => sizes::choose(min..=max, places, plan.base, plan.seed)
            .into_iter()
            .flat_map(|size| [size, size + plan.integer_digits()])
            .collect(),
    };
    Ok(sizes.into_iter().filter(|size| (min..=max).contains(size)).collect())
}

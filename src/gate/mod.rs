//! Testing another π or β2 program at the sizes most likely to break it.

mod asking;
mod judging;
mod outcome;
mod plan;
mod running;
mod sizes;
mod template;

use std::collections::BTreeSet;

use self::asking::batch::Batch;
use self::asking::separately;
use self::judging::judge::Judge;
pub use self::outcome::{Case, Failure, Fault, GateReport, Habit, Outcome};
pub use self::plan::{Length, Lifetime, Plan, pattern};
pub use self::running::process::Breakdown;
use self::running::process::Runner;
pub use self::template::{AnswerKind, Template};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::machin::beta2;
use crate::pi::References;
use crate::value::{self, Demand};
use crate::verify::LastDigit;
use crate::verify::comparison::compare::places_needed;

const DEFAULT_MAX_N: u64 = 2000;
const DEFAULT_MAX_K: u64 = 16;
/// Computed ahead for programs that print past the largest size. More is computed if it is needed.
const SPARE_PLACES: u64 = 100;

pub enum Ending {
    Finished(GateReport),
    /// By this signal. Everything is cleaned up, and the caller should now die of it.
    Interrupted(i32),
}

pub fn run(plan: &Plan, references: &mut References) -> Result<Ending> {
    let answer_kind = plan.answer_kind()?;
    let sizes = prepare(plan, answer_kind, references)?;
    let runner = Runner::new(plan)?;
    let methods = if answer_kind == AnswerKind::Beta2 { Vec::new() } else { references.methods().to_vec() };
    let tried = try_all(&sizes, &runner, &mut Judge { plan, answer_kind, references });
    if let Some(signal) = runner.interruption() {
        return Ok(Ending::Interrupted(signal));
    }
    let (cases, usual) = tried?;
    Ok(Ending::Finished(GateReport {
        name: plan.template.quoted(),
        answer_kind,
        cases,
        last_digit: plan.convention().or(usual),
        demand: plan.demand,
        flag_for_last_place: plan.flag_for_last_place(),
        is_batch: plan.lifetime == Lifetime::Batch,
        methods,
    }))
}

/// A case for each size, and the convention of most.
fn try_all<'a>(
    sizes: &BTreeSet<u64>,
    runner: &'a Runner,
    judge: &mut Judge<'a, '_>,
) -> Result<(Vec<Case>, Option<LastDigit>)> {
    let is_open = judge.plan.demand == Demand::NearestOrDown;
    let hold = |cases: &mut [Case]| is_open.then(|| hold_to_majority(cases)).flatten();
    if judge.plan.lifetime == Lifetime::Batch {
        let mut batch = Batch::ask(sizes, runner, judge)?;
        let usual = hold(&mut batch.cases);
        return Ok((batch.into_cases()?, usual));
    }
    let mut cases = separately::ask(sizes, runner, judge)?;
    let usual = hold(&mut cases);
    Ok((cases, usual))
}

/// Fails the sizes that go against the convention of most. The first size breaks a tie.
fn hold_to_majority(cases: &mut [Case]) -> Option<LastDigit> {
    let votes = |convention| cases.iter().filter(|case| case.convention() == Some(convention)).count();
    let first = |convention| cases.iter().position(|case| case.convention() == Some(convention));
    let there = [LastDigit::Truncated, LastDigit::Rounded]
        .into_iter()
        .max_by_key(|&convention| (votes(convention), std::cmp::Reverse(first(convention))))?;
    let size = cases[first(there)?].size;
    for case in cases {
        if let Some(here) = case.convention().filter(|&here| here != there) {
            let fault = Fault::MixedConventions { here, there, size };
            let habits = vec![Habit::IsWithin(1)];
            case.outcome = Outcome::Failed(Failure { fault, habits, output: Vec::new(), stderr: Vec::new() });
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
        AnswerKind::Bits => (2, DEFAULT_MAX_N),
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
    if answer_kind == AnswerKind::Bits {
        value::ensure_float(least)?;
    }
    if least < lowest {
        return Err(Error::usage(match answer_kind {
            AnswerKind::Position => "positions after the point start at 1".to_owned(),
            _ => format!("{least} digits are too few to test"),
        }));
    }
    let base = if answer_kind == AnswerKind::Bits { Base::Binary } else { plan.base };
    let (most, may_be_value) = (max.saturating_add(SPARE_PLACES), answer_kind != AnswerKind::Position);
    let for_values = may_be_value.then(|| value::need(plan.grid(answer_kind, most)));
    references.prepare([(base, places_needed(most))].into_iter().chain(for_values))?;
    let places = references.get(base, places_needed(most))?;
    let sizes = match answer_kind {
        _ if !listed.is_empty() => return Ok(listed),
        // A stream that is not told the size prints the same every time.
        _ if plan.named_kind()?.is_none() => BTreeSet::from([max]),
        AnswerKind::Position => sizes::positions(min..=max, places, plan.base, plan.seed),
        AnswerKind::Bits => sizes::precisions(min..=max, places, plan.seed),
        // Each size is tried as it stands, and as the count that gives that many places.
        _ => sizes::choose(min..=max, places, plan.base, plan.seed)
            .into_iter()
            .flat_map(|size| [size, size + plan.integer_digits()])
            .collect(),
    };
    Ok(sizes.into_iter().filter(|size| (min..=max).contains(size)).collect())
}

//! A fresh process for each size.

use std::collections::BTreeSet;

use crate::error::Result;
use crate::gate::judging::judge::Judge;
use crate::gate::outcome::{Case, Fault, Habit, Verdict};
use crate::gate::plan::{Lifetime, Plan};
use crate::gate::running::process::{Breakdown, IsEnough, Runner};
use crate::gate::template::AnswerKind;
use crate::wording::counted;

/// Larger sizes are skipped after this many hangs, as each would cost the whole timeout.
const MAX_TIMEOUTS: usize = 3;
/// Enough for the few products of a run to count for nothing in the progress shown.
const WORK_PER_SIZE: u64 = 1 << 32;

/// Stops early if the gate is interrupted.
pub fn ask(sizes: &BTreeSet<u64>, runner: &Runner, judge: &mut Judge) -> Result<Vec<Case>> {
    let (mut cases, mut timeouts, count) = (Vec::new(), 0, sizes.len() as u64);
    let task =
        judge.references.arith().task(&format!("trying {}", counted(count, "size")), count * WORK_PER_SIZE);
    for &size in sizes.iter().take_while(|_| runner.interruption().is_none()) {
        let mut case =
            if timeouts < MAX_TIMEOUTS { try_size(size, runner, judge)? } else { Case::skipped(size) };
        case.command = judge.plan.template.reproduction(judge.answer_kind, &[size]);
        let fault = case.failure().map(|failure| &failure.fault);
        timeouts += usize::from(matches!(fault, Some(Fault::Breakdown(Breakdown::Timeout(_)))));
        cases.push(case);
        task.advance(WORK_PER_SIZE);
    }
    Ok(cases)
}

fn try_size(size: u64, runner: &Runner, judge: &mut Judge) -> Result<Case> {
    let (plan, answer_kind) = (judge.plan, judge.answer_kind);
    let is_enough: IsEnough = &|spare, output| judge.is_enough(size, spare, output);
    let finished = runner.run(
        &plan.template.filled(answer_kind, &[size], &runner.out()),
        Plan::max_answer_bytes(answer_kind, &[size]),
        (plan.lifetime == Lifetime::Endless).then_some(is_enough),
    )?;
    let output = finished.output.as_deref().unwrap_or_default();
    let verdict = match (finished.breakdown, &finished.output) {
        (Some(breakdown), _) => {
            let never_ends = matches!(breakdown, Breakdown::Timeout(_) | Breakdown::EndlessOutput(_))
                && (answer_kind, plan.lifetime) == (AnswerKind::Digits, Lifetime::Ends)
                && judge.is_enough(size, size + 1, output);
            Verdict::wrong(
                Fault::Breakdown(breakdown),
                Vec::from_iter(never_ends.then_some(Habit::NeverEnds)),
            )
        }
        (None, Err(error)) => Verdict::wrong(Fault::Unreadable(error.clone()), Vec::new()),
        (None, Ok(_)) => judge.verdict(size, output)?,
    };
    Ok(Case::judged(size, verdict, output, &finished.stderr))
}

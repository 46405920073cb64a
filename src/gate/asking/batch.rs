//! One process for every size, rising and falling, so that what it keeps between answers is tested too.

use std::collections::{BTreeMap, BTreeSet};

use crate::error::{Error, Result};
use crate::gate::judging::judge::Judge;
use crate::gate::outcome::{Case, Fault, Outcome, Verdict};
use crate::gate::plan::{Plan, picked};
use crate::gate::running::process::{Breakdown, Runner};
use crate::gate::template::AnswerKind;
use crate::wording::counted;

/// For cutting down the order that reproduces one failure.
const MAX_RERUNS: usize = 100;

pub struct Batch<'a> {
    program: Program<'a>,
    order: Vec<u64>,
    answers: Vec<Vec<u8>>,
    /// One for each size of the order, as far as the program got.
    pub cases: Vec<Case>,
}

struct Program<'a> {
    plan: &'a Plan,
    answer_kind: AnswerKind,
    runner: &'a Runner,
}

/// What one process made of some sizes.
#[derive(Default)]
struct Replies {
    answers: Vec<Vec<u8>>,
    /// Why they are not one for each size, from a process that ended well.
    fault: Option<Fault>,
    output: Vec<u8>,
    stderr: Vec<String>,
}

impl<'a> Batch<'a> {
    pub fn ask(sizes: &BTreeSet<u64>, runner: &'a Runner, judge: &mut Judge<'a, '_>) -> Result<Self> {
        let program = Program { plan: judge.plan, answer_kind: judge.answer_kind, runner };
        let order = order_of(sizes);
        let (sound, broken) = program.longest_sound_start(&order)?;
        let mut cases = Vec::new();
        for (&size, answer) in order.iter().zip(&sound.answers) {
            cases.push(Case::judged(size, judge.verdict_on_answer(size, answer)?, answer, &sound.stderr));
        }
        if let Some(fault) = broken.fault {
            let verdict = match fault {
                Fault::Unreadable(error) => judge.unreadable(error, &broken.output),
                fault => Verdict::wrong(fault, Vec::new()),
            };
            cases.push(Case::judged(order[cases.len()], verdict, &broken.output, &broken.stderr));
        }
        Ok(Self { program, order, answers: sound.answers, cases })
    }

    /// One for each size: its first failure, if it has one. Those that a report leads with get a short order.
    pub fn into_cases(mut self) -> Result<Vec<Case>> {
        let mut by_size: BTreeMap<_, _> =
            self.order.iter().map(|&size| (size, (0, Case::skipped(size)))).collect();
        for (index, case) in std::mem::take(&mut self.cases).into_iter().enumerate() {
            let kept = by_size.get_mut(&case.size).expect("every size is in the order");
            let is_first = matches!(kept.1.outcome, Outcome::Skipped);
            let modes = if is_first { case.modes } else { case.modes.shared_with(kept.1.modes) };
            if kept.1.failure().is_none() {
                *kept = (index, case);
            }
            kept.1.modes = modes;
        }
        let failures = || by_size.values().filter_map(|(index, case)| Some((*index, &case.failure()?.fault)));
        let leading = [failures().next(), failures().find(|(_, fault)| fault.is_wrong_value())];
        let leading =
            leading.map(|failure| failure.filter(|(_, fault)| !is_timeout(fault)).map(|(index, _)| index));
        let completed = |(index, mut case): (usize, Case)| {
            if let Some(hangs) = case.failure().map(|failure| is_timeout(&failure.fault)) {
                case.order = if leading.contains(&Some(index)) { self.shortest_order(index)? } else { None };
                // Later answers may have been lost in the buffer of a process that hung.
                let asked = if hangs { &self.order[..] } else { &self.order[..=index] };
                let order = case.order.as_deref().unwrap_or(asked);
                case.command = self.program.plan.template.reproduction(self.program.answer_kind, order);
            }
            Ok(case)
        };
        by_size.into_values().map(completed).collect()
    }

    /// Leaves out ever shorter stretches of the earlier sizes, while the last still gets the same answer, or none.
    /// `None` if even the whole order does not give it again.
    fn shortest_order(&self, index: usize) -> Result<Option<Vec<u64>>> {
        let reproduces = |earlier: &[u64]| -> Result<bool> {
            let replies = self.program.ask(&[earlier, &self.order[index..=index]].concat())?;
            Ok(match self.answers.get(index) {
                Some(answer) => replies.fault.is_none() && replies.answers.last() == Some(answer),
                None => replies.fault.is_some(),
            })
        };
        let mut earlier = if reproduces(&[])? { Vec::new() } else { self.order[..index].to_vec() };
        if earlier.len() == index && !reproduces(&earlier)? {
            return Ok(None);
        }
        let (mut stretch, mut start) = (earlier.len().div_ceil(2), 0);
        for _ in 0..MAX_RERUNS {
            if start >= earlier.len() {
                (stretch, start) = (if stretch > 1 { stretch.div_ceil(2) } else { 0 }, 0);
            }
            if stretch == 0 || earlier.len() == 1 {
                break;
            }
            let fewer = [&earlier[..start], earlier.get(start + stretch..).unwrap_or_default()].concat();
            if !fewer.is_empty() && reproduces(&fewer)? {
                earlier = fewer;
            } else {
                start += stretch;
            }
        }
        earlier.push(self.order[index]);
        Ok(Some(earlier))
    }
}

impl Program<'_> {
    /// The replies to the longest start of `order` that has no fault, and those to one size more. A process that
    /// dies can lose answers in its buffer, so the size is found by bisection. A hang is too dear for that.
    fn longest_sound_start(&self, order: &[u64]) -> Result<(Replies, Replies)> {
        let mut broken = self.ask(order)?;
        let Some(fault) = &broken.fault else { return Ok((broken, Replies::default())) };
        if is_timeout(fault) {
            // The last answer may be half written.
            let whole = broken.answers.len().saturating_sub((!broken.output.ends_with(b"\n")).into());
            let answers = broken.answers.drain(..whole.min(order.len() - 1)).collect();
            return Ok((Replies { answers, ..Replies::default() }, broken));
        }
        let (mut sound, mut broken_at) = (Replies::default(), order.len());
        while sound.answers.len() + 1 < broken_at {
            let count = sound.answers.len().midpoint(broken_at);
            match self.ask(&order[..count])? {
                replies @ Replies { fault: None, .. } => sound = replies,
                replies => (broken, broken_at) = (replies, count),
            }
        }
        Ok((sound, broken))
    }

    fn ask(&self, order: &[u64]) -> Result<Replies> {
        let filled = self.plan.template.filled(self.answer_kind, order, &self.runner.out());
        let finished = self.runner.run(&filled, Plan::max_answer_bytes(self.answer_kind, order), None)?;
        if self.runner.interruption().is_some() {
            return Err(Error::usage("the gate was interrupted"));
        }
        let (output, unwritten) =
            finished.output.map_or_else(|error| (Vec::new(), Some(error)), |output| (output, None));
        let answers = self.answers_in(&output);
        let miscounted = (answers.len() != order.len()).then(|| {
            let (answers, sizes) =
                (counted(answers.len() as u64, "answer"), counted(order.len() as u64, "size"));
            Error::input(format!("it has {answers} for {sizes}"))
        });
        let fault =
            finished.breakdown.map(Fault::Breakdown).or(unwritten.or(miscounted).map(Fault::Unreadable));
        Ok(Replies { answers, fault, output, stderr: finished.stderr })
    }

    /// Each match of the pattern, or else each line that is not blank. A backslash joins the next line on.
    fn answers_in(&self, output: &[u8]) -> Vec<Vec<u8>> {
        if let Some(pattern) = &self.plan.pattern {
            return pattern
                .captures_iter(output)
                .filter_map(|groups| Some(picked(&groups)?.to_vec()))
                .collect();
        }
        let mut answers: Vec<Vec<u8>> = Vec::new();
        for line in output.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.trim_ascii().is_empty())
        {
            match answers.last_mut().filter(|answer| answer.trim_ascii_end().ends_with(b"\\")) {
                Some(answer) => answer.extend(line),
                None => answers.push(line.to_vec()),
            }
        }
        answers
    }
}

/// Rising and then falling. On the way up a size is followed by the one just below it again, as a constant that is
/// kept with a single place to spare is rounded twice there.
fn order_of(sizes: &BTreeSet<u64>) -> Vec<u64> {
    let below = |size: u64| size.checked_sub(1).filter(|below| sizes.contains(below));
    let rising = sizes.iter().flat_map(|&size| std::iter::once(size).chain(below(size)));
    rising.chain(sizes.iter().rev().copied()).collect()
}

fn is_timeout(fault: &Fault) -> bool {
    matches!(fault, Fault::Breakdown(Breakdown::Timeout(_)))
}

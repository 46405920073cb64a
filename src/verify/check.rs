//! Checking digit files: read each, take its route, and compute the reference once for all.

use std::cmp::Reverse;

use super::comparison::compare::places_needed;
use super::evidence::digests::stream::{DigestCheck, TableOrigin};
use super::evidence::digests::table::DigestTable;
use super::evidence::fingerprint::{Fingerprinting, Origin, Rereading};
use super::evidence::held::HeldDigits;
use super::evidence::{combined, computation, excerpts, extraction, forecast};
use super::input_facts::InputFacts;
use super::options::{CheckOptions, FollowUp};
use super::outcome::CheckReport;
use super::route::{self, Intake, Remainder, Room, Route};
pub use super::source::Source;
use crate::arith::Base;
use crate::error::{Error, ErrorKind, Result};
use crate::input::reading::ledger::Ledger;
use crate::input::{ReadOptions, Sha256};
use crate::pi::References;

/// An input after its first reading.
enum Taken {
    Counted(InputFacts),
    Held(HeldDigits),
}

enum Stage {
    Judged(Box<CheckReport>),
    AwaitsReference { held: Box<HeldDigits>, fingerprinted: Option<Box<CheckReport>> },
}

impl Stage {
    fn judged(report: CheckReport) -> Self {
        Self::Judged(Box::new(report))
    }
}

pub fn check(source: Source, options: &CheckOptions, references: &mut References) -> Result<CheckReport> {
    check_all(&[source], options, None, &mut [], references).swap_remove(0)
}

/// `table` takes the place of the built-in digests. `ledgers` is empty, or has one for each source.
pub fn check_all(
    sources: &[Source],
    options: &CheckOptions,
    table: Option<&DigestTable>,
    ledgers: &mut [Ledger],
    references: &mut References,
) -> Vec<Result<CheckReport>> {
    let mut stages: Vec<_> = (0..sources.len())
        .map(|index| begin(sources[index], options, table, ledgers.get_mut(index), references))
        .collect();
    let is_refused =
        |stage: &Result<Stage>| stage.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
    if sources.len() > 1 && stages.iter().any(is_refused) {
        // What did not fit beside the digits of the others may fit alone. Its reference then serves them all.
        for index in let_go(&mut stages, sources) {
            let ledger = ledgers.get_mut(index..=index).unwrap_or_default();
            ledger.fill(Ledger::default());
            stages[index] = check_all(&sources[index..=index], options, table, ledger, references)
                .swap_remove(0)
                .map(Stage::judged);
        }
    }
    let waiting = stages.iter().flatten().filter_map(|stage| match stage {
        Stage::AwaitsReference { held, .. } => Some(&**held),
        Stage::Judged(_) => None,
    });
    if let Some(longest) =
        waiting.clone().filter(|held| held.digests.is_none()).max_by_key(|held| held.facts.end())
    {
        forecast::announce(longest, references);
    }
    let prepared = references.prepare(waiting.filter_map(HeldDigits::need));
    let outcomes: Vec<_> =
        stages.into_iter().map(|stage| finish(stage?, &prepared, options, references)).collect();
    let soundness = references.ensure_intact().and(references.arith().ensure_sound());
    outcomes.into_iter().map(|outcome| soundness.clone().and(outcome)).collect()
}

/// Drops the digits of the unjudged inputs that can be read again, and gives their indices, the largest first.
fn let_go(stages: &mut [Result<Stage>], sources: &[Source]) -> Vec<usize> {
    let is_open =
        |&index: &usize| !matches!(stages[index], Ok(Stage::Judged(_))) && sources[index].can_be_reread();
    let mut indices: Vec<_> = (0..sources.len()).filter(is_open).collect();
    indices.iter().for_each(|&index| stages[index] = Err(Error::inconsistent("an input was not read again")));
    indices.sort_by_cached_key(|&index| Reverse(sources[index].estimated_digits()));
    indices
}

/// Reads an input, and takes its route as far as it goes without the shared reference.
fn begin(
    source: Source,
    options: &CheckOptions,
    table: Option<&DigestTable>,
    ledger: Option<&mut Ledger>,
    references: &mut References,
) -> Result<Stage> {
    let copy = if options.named.fingerprint { source.spooled()? } else { None };
    let source = copy.as_ref().map_or(source, |copy| Source::Path(copy));
    let rereading = Rereading::new(source, options.read);
    let taken = match intake(source, options, references) {
        Intake::Excerpts => return excerpts::judge(source, options, ledger, references).map(Stage::judged),
        Intake::CountOnly => {
            // A later reading takes the SHA-256, with other work beside it.
            let read = ReadOptions { sha256: Sha256::Skipped, ..options.read };
            Taken::Counted(InputFacts::count(references.arith(), source, read, ledger)?)
        }
        Intake::AllDigits => Taken::Held(HeldDigits::read_all(source, options, ledger, references)?),
        Intake::WhatDigestsLeave(remainder) => {
            let check = digest_check(table, remainder)?;
            Taken::Held(HeldDigits::read_against(check, source, options, ledger, references.arith())?)
        }
    };
    let facts = match &taken {
        Taken::Counted(facts) | Taken::Held(HeldDigits { facts, .. }) => facts.clone(),
    };
    let fit = references.ensure_room(facts.opening.base, places_needed(facts.end()));
    let hold = |taken, references: &mut References| match taken {
        Taken::Held(held) => Ok(held),
        Taken::Counted(_) => HeldDigits::read_all(source, options, None, references),
    };
    let arith = references.arith();
    Ok(match route::choose(options, facts.extent(), room(&fit)) {
        Route::Computation | Route::Digests => {
            let held = hold(taken, references)?;
            held.ensure_room(references)?;
            Stage::AwaitsReference { held: Box::new(held), fingerprinted: None }
        }
        Route::ComputationAndFingerprint | Route::DigestsAndFingerprint => {
            let held = hold(taken, references)?;
            held.ensure_room(references)?;
            let options = &CheckOptions { follow_up: FollowUp::Forbidden, ..*options };
            let report =
                Fingerprinting::new(arith, facts, Origin::Source(rereading), options).judge(references)?;
            Stage::AwaitsReference { held: Box::new(held), fingerprinted: Some(Box::new(report)) }
        }
        Route::Extraction => Stage::judged(extraction::judge(hold(taken, references)?, options, references)?),
        Route::Fingerprint => {
            let origin = match &taken {
                Taken::Counted(_) => Origin::Source(rereading),
                Taken::Held(held) => Origin::Held(&held.segments[0]),
            };
            Stage::judged(Fingerprinting::new(arith, facts, origin, options).judge(references)?)
        }
        Route::DigestsThenFingerprint => {
            let held = hold(taken, references)?;
            Stage::judged(combined::digests_then_fingerprint(held, rereading, options, references)?)
        }
        Route::Refusal => {
            return Err(fit.err().unwrap_or_else(|| Error::inconsistent("a job that fits was refused")));
        }
    })
}

fn room(fit: &Result<()>) -> Room {
    if fit.is_ok() { Room::Enough } else { Room::TooLittle }
}

fn intake(source: Source, options: &CheckOptions, references: &References) -> Intake {
    let most_digits = source.estimated_digits().min(options.read.first.unwrap_or(u64::MAX));
    let fit = references.ensure_room(Base::Hexadecimal, places_needed(most_digits));
    route::intake(options, source.can_be_reread(), room(&fit))
}

fn digest_check(table: Option<&DigestTable>, remainder: Remainder) -> Result<DigestCheck<'_>> {
    Ok(match table {
        Some(table) => DigestCheck { table, origin: TableOrigin::File, remainder },
        None => DigestCheck { table: DigestTable::built_in()?, origin: TableOrigin::BuiltIn, remainder },
    })
}

/// `prepared` is how the computation of the shared reference went.
fn finish(
    stage: Stage,
    prepared: &Result<()>,
    options: &CheckOptions,
    references: &mut References,
) -> Result<CheckReport> {
    match stage {
        Stage::Judged(report) => Ok(*report),
        Stage::AwaitsReference { held, fingerprinted } => {
            if held.need().is_some() {
                prepared.clone()?;
            }
            let computed = computation::judge(*held, options, references)?;
            match fingerprinted {
                Some(fingerprinted) => combined::in_agreement(computed, &fingerprinted),
                None => Ok(computed),
            }
        }
    }
}

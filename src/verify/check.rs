//! Checking digit files: choose a way for each, compute the reference once, and judge them.

use super::comparison::compare;
use super::comparison::references::References;
use super::evidence::computation::Pending;
use super::evidence::digests::stream::Pinning;
use super::evidence::fingerprint::{Fingerprinting, Narrowing, Origin};
use super::evidence::forecast;
use super::options::{CheckOptions, Fingerprint};
use super::outcome::{CheckReport, Evidence, Verdict};
pub use super::source::Source;
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::reading::ledger::Ledger;
use crate::pi::bellard;

/// From here, computing all that precedes a slice in base 16 or 2 is slow enough to spare.
const FAR_BITS: u64 = 4_000_000;

enum Stage {
    Judged(CheckReport),
    /// With the verdict of a fingerprint that was asked for beside the computation.
    Pending(Pending, Option<Box<CheckReport>>),
}

pub fn check(source: Source, options: &CheckOptions, references: &mut References) -> Result<CheckReport> {
    check_all(&[source], options, None, &mut [], references).swap_remove(0)
}

/// `ledgers` is empty, or has one for each source.
pub fn check_all(
    sources: &[Source],
    options: &CheckOptions,
    pinning: Option<Pinning>,
    ledgers: &mut [Ledger],
    references: &mut References,
) -> Vec<Result<CheckReport>> {
    let mut ledgers = ledgers.iter_mut();
    let stages: Vec<_> =
        sources.iter().map(|&source| begin(source, options, pinning, ledgers.next(), references)).collect();
    let pending = stages
        .iter()
        .flatten()
        .filter_map(|stage| if let Stage::Pending(pending, _) = stage { Some(pending) } else { None });
    if let Some(longest) =
        pending.clone().max_by_key(|pending| pending.subject.end()).filter(|_| pinning.is_none())
    {
        forecast::announce(longest, references);
    }
    let prepared = references.prepare(pending.filter_map(Pending::need));
    let mut finish = |stage| match stage {
        Stage::Judged(report) => Ok(report),
        Stage::Pending(pending, beside) => {
            pending.need().map_or(Ok(()), |_| prepared.clone())?;
            beside.into_iter().try_fold(pending.judge(options, references)?, in_agreement)
        }
    };
    let outcomes: Vec<_> = stages.into_iter().map(|stage| stage.and_then(&mut finish)).collect();
    let soundness = references.ensure_intact().and(references.arith().ensure_sound());
    outcomes.into_iter().map(|outcome| soundness.clone().and(outcome)).collect()
}

fn begin(
    source: Source,
    options: &CheckOptions,
    pinning: Option<Pinning>,
    ledger: Option<&mut Ledger>,
    references: &mut References,
) -> Result<Stage> {
    let is_asked = matches!(options.fingerprint, Fingerprint::Alone | Fingerprint::Beside);
    let spooled = if is_asked { source.spooled()? } else { None };
    let source = spooled.as_ref().map_or(source, |copy| Source::Path(copy));
    let (arith, is_free) =
        (references.arith(), options.fingerprint == Fingerprint::IfNeeded && pinning.is_none());
    let fits = |references: &References, base, end| references.ensure_room(base, compare::places_needed(end));
    let fingerprint = |subject, origin, references: &mut References| {
        Fingerprinting::new(arith, subject, origin, options).judge(references)
    };
    // A file that may be too large is counted before any of it is held.
    let is_alone = options.fingerprint == Fingerprint::Alone && pinning.is_none();
    let estimate = source.estimated_digits().min(options.read.first.unwrap_or(u64::MAX));
    let mut ledger = ledger;
    if is_alone
        || (is_free
            && source.can_be_reread()
            && !options.fail_fast
            && fits(references, Base::Hexadecimal, estimate).is_err())
    {
        let subject = Fingerprinting::survey(arith, source, options, ledger.take())?;
        if is_alone || fits(references, subject.opening.base, subject.end()).is_err() {
            return fingerprint(subject, Origin::Source(source), references).map(Stage::Judged);
        }
    }
    let pending = Pending::read(source, options, pinning, ledger, references)?;
    let (subject, base, first) =
        (pending.subject.clone(), pending.subject.opening.base, pending.subject.opening.first_position);
    let room = pending.need().map_or(Ok(()), |(base, places)| references.ensure_room(base, places));
    if is_free && bellard::is_cheaper(base, first, subject.digits) {
        return pending.judge_by_extraction(options, references).map(Stage::Judged);
    }
    let is_far_slice = base != Base::Decimal && base.bits(first) >= FAR_BITS;
    if is_free && (is_far_slice || (room.is_err() && (first == 1 || base != Base::Decimal))) {
        return fingerprint(subject, Origin::Held(&pending.segments[0]), references).map(Stage::Judged);
    }
    room?;
    match options.fingerprint {
        Fingerprint::Alone => after_pinned(pending, source, options, references).map(Stage::Judged),
        Fingerprint::Beside => {
            let options = &CheckOptions { narrowing: Narrowing::Skip, ..*options };
            let beside =
                Fingerprinting::new(arith, subject, Origin::Source(source), options).judge(references)?;
            Ok(Stage::Pending(pending, Some(Box::new(beside))))
        }
        _ => Ok(Stage::Pending(pending, None)),
    }
}

/// A fingerprint for what the pinned digests leave open, or to find the digit in a block that differs.
fn after_pinned(
    pending: Pending,
    source: Source,
    options: &CheckOptions,
    references: &mut References,
) -> Result<CheckReport> {
    let (subject, arith) = (pending.subject.clone(), references.arith());
    let pinned = match pending.judge(options, references) {
        // The fingerprint gives the digits that a witness needs.
        Err(_) if !subject.reading.edges.witnesses.is_empty() => None,
        outcome => Some(outcome?),
    };
    let block = pinned.as_ref().and_then(|report| report.evidence.pinned.as_ref()?.first_wrong_block.clone());
    let is_decimal_slice = subject.opening.base == Base::Decimal && subject.opening.first_position > 1;
    let is_open = |report: &CheckReport| match &block {
        Some(_) => options.narrowing == Narrowing::Find,
        None => report.failure.is_none() && report.last_digit().is_none(),
    };
    if let Some(report) = pinned.as_ref().filter(|report| is_decimal_slice || !is_open(report)) {
        return Ok(report.clone());
    }
    let mut job = Fingerprinting::new(arith, subject, Origin::Source(source), options);
    job.suspected = block.map(|block| block.span);
    let mut report = job.judge(references)?;
    report.evidence.pinned = pinned.and_then(|pinned| pinned.evidence.pinned);
    if let Some(pinned) = &mut report.evidence.pinned {
        pinned.unchecked.clear();
    }
    Ok(report)
}

fn in_agreement(computed: CheckReport, fingerprinted: Box<CheckReport>) -> Result<CheckReport> {
    if computed.verdict() != Verdict::Undecided
        && (computed.verdict(), computed.last_digit())
            != (fingerprinted.verdict(), fingerprinted.last_digit())
    {
        return Err(Error::inconsistent("the fingerprint and the computation disagree"));
    }
    Ok(CheckReport {
        evidence: Evidence { is_confirmed_by_fingerprint: true, ..computed.evidence },
        ..computed
    })
}

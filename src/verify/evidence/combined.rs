//! Verdicts that rest on two kinds of evidence.

use super::computation;
use super::fingerprint::{Fingerprinting, Origin, Rereading};
use super::held::HeldDigits;
use crate::arith::Base;
use crate::error::{Error, ErrorKind, Result};
use crate::pi::References;
use crate::verify::options::{CheckOptions, FollowUp};
use crate::verify::outcome::{CheckReport, Evidence, Verdict};

/// A fingerprint for what the digests leave open, or to find the digit in a block that differs.
pub fn digests_then_fingerprint(
    held: HeldDigits,
    rereading: Rereading,
    options: &CheckOptions,
    references: &mut References,
) -> Result<CheckReport> {
    let facts = held.facts.clone();
    let has_doubts =
        !facts.reading.doubts.witnesses.is_empty() || !facts.reading.doubts.second_readings.is_empty();
    let by_digests = match computation::judge(held, options, references) {
        // The fingerprint gives the digits that a witness needs, and places a wrong digit among doubtful ones.
        Err(error) if has_doubts && error.kind() != ErrorKind::Inconsistent => None,
        outcome => Some(outcome?),
    };
    let block =
        by_digests.as_ref().and_then(|report| report.evidence.digests.as_ref()?.first_wrong_block.clone());
    let is_decimal_slice = facts.opening.base == Base::Decimal && facts.opening.first_position > 1;
    let is_open = |report: &CheckReport| match &block {
        Some(_) => options.follow_up == FollowUp::Allowed,
        None => report.failure.is_none() && report.last_digit().is_none(),
    };
    if let Some(report) = by_digests.as_ref().filter(|report| is_decimal_slice || !is_open(report)) {
        return Ok(report.clone());
    }
    let mut job = Fingerprinting::new(references.arith(), facts, Origin::Source(rereading), options);
    job.suspected = block.map(|block| block.span);
    let mut report = job.judge(references)?;
    report.evidence.digests = by_digests.and_then(|report| report.evidence.digests);
    if let Some(digests) = &mut report.evidence.digests {
        digests.unchecked.clear();
    }
    Ok(report)
}

pub fn in_agreement(computed: CheckReport, fingerprinted: &CheckReport) -> Result<CheckReport> {
    let finding = |report: &CheckReport| (report.verdict(), report.last_digit());
    if computed.verdict() != Verdict::Undecided && finding(&computed) != finding(fingerprinted) {
        return Err(Error::inconsistent("the fingerprint and the computation disagree"));
    }
    let evidence = Evidence { is_confirmed_by_fingerprint: true, ..computed.evidence };
    Ok(CheckReport { evidence, ..computed })
}

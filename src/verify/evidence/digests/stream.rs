//! Streaming digits against pinned digests, keeping only those that the table cannot settle.

use std::ops::ControlFlow;

use serde::Serialize;

use super::table::{self, DigestTable};
use crate::arith::{Arith, Base};
use crate::error::{Error, Place, Result};
use crate::input::{Opening, Segment, Sink};
use crate::verify::options::LastDigit;
use crate::verify::route::Remainder;
use crate::verify::span::Span;

/// Enough to take a carry, and to show a wrong digit among its neighbours.
const LEAD_IN_DIGITS: usize = 64;
/// More zeros than this are damage, and no carry: that would take as long a run of nines in π.
const LONGEST_CARRY: u64 = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum TableOrigin {
    BuiltIn,
    File,
}

#[derive(Clone, Copy)]
pub struct DigestCheck<'a> {
    pub table: &'a DigestTable,
    pub origin: TableOrigin,
    pub remainder: Remainder,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct WrongBlock {
    /// Counted from 0.
    pub block: u64,
    #[serde(flatten)]
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct DigestEvidence {
    pub table: TableOrigin,
    /// Matched the table.
    pub verified: Vec<Span>,
    /// Compared with a fresh computation.
    pub computed: Vec<Span>,
    /// Neither.
    pub unchecked: Vec<Span>,
    pub wrong_blocks: u64,
    pub first_wrong_block: Option<WrongBlock>,
}

impl DigestEvidence {
    /// Only the first block that differs is compared digit by digit.
    pub fn leaves_errors_uncounted(&self) -> bool {
        self.wrong_blocks > 1 || !self.unchecked.is_empty()
    }

    /// Puts back the verified digits just before `segment`, as far as a rounding carry could reach.
    /// Without them, zeros after verified nines would pass as rounded.
    pub fn restore_lead_in(&self, segment: &mut Segment, reference: &[u8]) {
        if let Some(span) = self.verified.iter().find(|span| span.last + 1 == segment.first_position) {
            let verified = &reference[span.first as usize - 1..span.last as usize];
            let nines = verified.iter().rev().take_while(|&&digit| digit == b'9').count();
            segment.prepend(&verified[verified.len().saturating_sub(nines + LEAD_IN_DIGITS)..]);
        }
    }

    /// Holds the computed verdict on `segment` against what the table said of it.
    pub fn reconcile(&mut self, segment: &Segment, reference: &[u8], is_right: bool) -> Result<()> {
        let Some(WrongBlock { block, span }) = self.first_wrong_block.clone() else { return Ok(()) };
        if span.first < segment.first_position || span.last >= segment.end() {
            return Ok(());
        }
        let found = &segment.digits[(span.first - segment.first_position) as usize..];
        if found.starts_with(&reference[span.first as usize - 1..span.last as usize]) {
            let cause = format!("the digest of block {block} does not match the computed digits");
            return Err(match self.table {
                TableOrigin::BuiltIn => Error::inconsistent(cause),
                TableOrigin::File => Error::input(format!("the table is wrong: {cause}")),
            });
        }
        // Right digits that differ from π's own are rounded, and so they end the input.
        if is_right {
            (self.wrong_blocks, self.first_wrong_block) = (self.wrong_blocks - 1, None);
        }
        Ok(())
    }
}

enum Finding {
    Matches,
    Differs,
    /// A partial block, one past the table's end, or one in another base.
    Unpinned,
}

/// Every position before `block` is in just one place: a verified span, a kept segment (and so a
/// computed span), an unchecked span, or a block counted as wrong.
pub struct DigestStream<'a> {
    check: DigestCheck<'a>,
    fail_fast: bool,
    arith: &'a Arith,
    base: Base,
    /// A block is settled only once the next begins, because the last one may be rounded.
    block: Segment,
    kept: Vec<Segment>,
    evidence: DigestEvidence,
    /// Only zeros have followed the first block that differs, so a rounding carry may be its cause.
    may_carry: bool,
}

impl<'a> DigestStream<'a> {
    pub fn new(check: DigestCheck<'a>, fail_fast: bool, arith: &'a Arith) -> Self {
        let evidence = DigestEvidence {
            table: check.origin,
            verified: Vec::new(),
            computed: Vec::new(),
            unchecked: Vec::new(),
            wrong_blocks: 0,
            first_wrong_block: None,
        };
        Self {
            check,
            fail_fast,
            arith,
            base: Base::Decimal,
            block: Segment::default(),
            kept: Vec::new(),
            evidence,
            may_carry: false,
        }
    }

    fn index(&self) -> u64 {
        (self.block.first_position - 1) / self.check.table.block_digits
    }

    fn find(&self, digits: &[u8]) -> Finding {
        let table = self.check.table;
        let is_whole = self.base == Base::Decimal && digits.len() as u64 == table.block_digits;
        match table.sha256.get(self.index() as usize).filter(|_| is_whole) {
            None => Finding::Unpinned,
            Some(pinned) if *pinned == table::digest(digits) => Finding::Matches,
            Some(_) => Finding::Differs,
        }
    }

    fn is_within_carry(&self) -> bool {
        let end = self.evidence.first_wrong_block.as_ref().map_or(0, |wrong| wrong.span.last + LONGEST_CARRY);
        self.block.end() <= end && self.block.digits.iter().all(|&digit| digit == b'0')
    }

    fn settle(&mut self, finding: Finding) -> Result<()> {
        let (span, wrong) = (Span::of(&self.block), self.evidence.first_wrong_block.clone());
        self.may_carry &= self.is_within_carry();
        match (finding, wrong) {
            (Finding::Matches, _) => span.join(&mut self.evidence.verified),
            (Finding::Differs, None) => {
                self.arith.notice(&format!(
                    "block {} (positions {span}) differs from its pinned digest",
                    self.index()
                ));
                self.evidence.first_wrong_block = Some(WrongBlock { block: self.index(), span });
                (self.evidence.wrong_blocks, self.may_carry) = (1, true);
                if self.check.remainder == Remainder::Compute {
                    self.keep()?;
                }
            }
            (_, Some(_)) if self.may_carry => self.keep()?,
            (Finding::Differs, Some(_)) => self.evidence.wrong_blocks += 1,
            // A rounding carry can reach back from a short last block into the one before.
            (Finding::Unpinned, Some(wrong)) if wrong.span.last + 1 != span.first => {
                span.join(&mut self.evidence.unchecked)
            }
            (Finding::Unpinned, _) => self.keep()?,
        }
        self.block.restart(span.last + 1);
        Ok(())
    }

    fn keep(&mut self) -> Result<()> {
        if self.check.remainder == Remainder::Report {
            Span::of(&self.block).join(&mut self.evidence.unchecked);
            return Ok(());
        }
        Span::of(&self.block).join(&mut self.evidence.computed);
        match self.kept.last_mut() {
            Some(last) if last.end() == self.block.first_position => last.append(&self.block)?,
            _ => self.kept.push(self.block.clone()),
        }
        Ok(())
    }

    /// Gives the digits to compute, and the evidence so far.
    pub fn finish(mut self, demand: Option<LastDigit>) -> Result<(Vec<Segment>, DigestEvidence)> {
        let finding = match self.find(&self.block.digits) {
            // Whether π's own digits are also the rounded ones depends on the next digit.
            Finding::Matches if demand == Some(LastDigit::Rounded) => self.leave_ending(1),
            Finding::Differs if demand != Some(LastDigit::Truncated) => match self.rounded_ending() {
                Some(length) => self.leave_ending(length),
                None => Finding::Differs,
            },
            finding => finding,
        };
        let follows_wrong = self.evidence.wrong_blocks > 0;
        self.settle(finding)?;
        if self.check.remainder == Remainder::Report
            && self.may_carry
            && follows_wrong
            && demand != Some(LastDigit::Truncated)
        {
            self.excuse_carry_across_blocks();
        }
        Ok((self.kept, self.evidence))
    }

    /// How many last digits a rounding carry changed, if undoing it gives the pinned digest.
    fn rounded_ending(&self) -> Option<usize> {
        let mut lowered = self.block.digits.clone();
        let raised = lowered.iter().rposition(|&digit| digit != b'0')?;
        lowered[raised] -= 1;
        lowered[raised + 1..].fill(b'9');
        matches!(self.find(&lowered), Finding::Matches).then_some(lowered.len() - raised)
    }

    /// Takes the block as verified but for its last `length` digits, which stay to be settled.
    fn leave_ending(&mut self, length: usize) -> Finding {
        let ending = self.block.split_off(self.block.digits.len() - length);
        Span::of(&self.block).join(&mut self.evidence.verified);
        self.block = ending;
        Finding::Unpinned
    }

    /// Without a computation, a block that a rounding carry may have changed is unchecked and not wrong.
    fn excuse_carry_across_blocks(&mut self) {
        let evidence = &mut self.evidence;
        if let (1, Some(wrong), Some(tail)) =
            (evidence.wrong_blocks, &evidence.first_wrong_block, evidence.unchecked.last_mut())
        {
            tail.first = wrong.span.first;
            (evidence.wrong_blocks, evidence.first_wrong_block) = (0, None);
        }
    }
}

impl Sink for DigestStream<'_> {
    fn open(&mut self, opening: &Opening) -> Result<()> {
        (self.base, self.block) = (opening.base, Segment::starting_at(opening.first_position));
        Ok(())
    }

    fn digits(&mut self, mut run: &[u8], mut place: Option<Place>) -> Result<ControlFlow<()>> {
        while !run.is_empty() {
            let room = (self.index() + 1) * self.check.table.block_digits + 1 - self.block.end();
            if room == 0 {
                self.settle(self.find(&self.block.digits))?;
                continue;
            }
            let part;
            (part, run) = run.split_at(run.len().min(room as usize));
            self.block.push(part, place)?;
            place = place.map(|place| Place { column: place.column + part.len() as u64, ..place });
        }
        let is_surely_wrong =
            || self.evidence.wrong_blocks > 0 && self.block.digits.iter().any(|&digit| digit != b'0');
        Ok(if self.fail_fast && is_surely_wrong() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        })
    }
}

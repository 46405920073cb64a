//! The verdict on rows that each stand where their label says.

use std::ops::ControlFlow;

use crate::arith::Base;
use crate::error::{Error, Place, Result};
use crate::input::reading::ledger::Ledger;
use crate::input::reading::note::{LabelMeaning, Note};
use crate::input::{Opening, Segment, Sink};
use crate::pi::{References, bellard};
use crate::verify::comparison::compare::{Window, compare, places_needed};
use crate::verify::comparison::doubts;
use crate::verify::input_facts::InputFacts;
use crate::verify::options::{CheckOptions, LastDigit};
use crate::verify::outcome::{CheckReport, Evidence, Failure, Fit};
use crate::verify::source::Source;
use crate::wording::grouped;

/// The sink that keeps each row with its label.
#[derive(Default)]
struct Rows(Vec<(u64, Segment)>);

impl Sink for Rows {
    fn open(&mut self, _: &Opening) -> Result<()> {
        Ok(())
    }

    fn excerpt(&mut self, label: u64) {
        self.0.push((label, Segment::default()));
    }

    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>> {
        let (_, row) = self
            .0
            .last_mut()
            .ok_or_else(|| Error::input("--excerpts needs text in which each row has a label"))?;
        row.push(run, place).map(ControlFlow::Continue)
    }
}

impl Rows {
    /// From the labels alone: rows end on round positions, and begin after them.
    fn likely_meaning(&self) -> LabelMeaning {
        let is_round = |label: u64, row: &Segment| {
            label.is_multiple_of(10) || label.is_multiple_of(row.digits.len() as u64)
        };
        let round_rows = self.0.iter().filter(|(label, row)| is_round(*label, row)).count();
        match self.0.iter().any(|(label, _)| *label == 0) {
            true => LabelMeaning::Before,
            false if 2 * round_rows >= self.0.len() => LabelMeaning::Last,
            false => LabelMeaning::First,
        }
    }

    fn put_in_place(&mut self, meaning: LabelMeaning) -> Result<()> {
        for (label, row) in &mut self.0 {
            let first = match meaning {
                LabelMeaning::First => *label,
                LabelMeaning::Before => *label + 1,
                LabelMeaning::Last => (*label + 1).saturating_sub(row.digits.len() as u64),
            };
            if first == 0 {
                let error =
                    Error::input(format!("the label {} puts this row before position 1", grouped(label)));
                return Err(row.place(0).into_iter().fold(error, Error::at));
            }
            row.first_position = first;
        }
        Ok(())
    }
}

pub fn judge(
    source: Source,
    options: &CheckOptions,
    ledger: Option<&mut Ledger>,
    references: &mut References,
) -> Result<CheckReport> {
    if options.named.digests || options.named.fingerprint {
        return Err(Error::usage("--excerpts computes its digits, and takes no digests or fingerprint"));
    }
    let mut rows = Rows::default();
    let mut facts = InputFacts::read(source, options.read, None, ledger, &mut rows)?;
    rows.0.retain(|(_, row)| !row.digits.is_empty());
    let (base, label) = (facts.opening.base, options.label_meaning.unwrap_or_else(|| rows.likely_meaning()));
    rows.put_in_place(label)?;
    let (failure, evidence) = compare_rows(&rows, base, options, references)?;
    let first_position = rows.0.first().map_or(1, |(_, row)| row.first_position);
    if let Some((digits_into_input, _)) = &failure {
        facts.reading.doubts.refusal_at(*digits_into_input).map_or(Ok(()), |refusal| Err(refusal.clone()))?;
        if options.label_meaning.is_none() {
            ensure_no_other_meaning(
                rows.0.iter().take(1).cloned().collect(),
                label,
                base,
                options,
                references,
            )?;
        }
    }
    // They count digits into the input, and would be misread as positions from here on.
    facts.reading.doubts.second_readings.clear();
    let failure = match facts.with_integer_part(failure.map(|(_, failure)| failure)) {
        None => doubts::settle(&facts.reading.doubts, references, |_, _, _| Ok(None))?,
        failure => failure,
    };
    facts.opening.first_position = first_position;
    facts.reading.notes.push(Note::Excerpts { rows: rows.0.len() as u64, label });
    facts.report(options, Fit { truncated: true, rounded: false }, failure, evidence)
}

/// The first failure, with the wrong digits of all rows, and how many digits into the input it is.
fn compare_rows(
    rows: &Rows,
    base: Base,
    options: &CheckOptions,
    references: &mut References,
) -> Result<(Option<(u64, Failure)>, Evidence)> {
    let is_extracted = |row: &Segment| {
        !options.named.computation && bellard::is_cheaper(base, row.first_position, row.digits.len() as u64)
    };
    let computed = rows.0.iter().filter(|(_, row)| !is_extracted(row));
    references.prepare(computed.map(|(_, row)| (base, places_needed(row.end()))))?;
    let (mut first, mut evidence, mut digits_before) = (None::<(u64, Failure)>, Evidence::default(), 0);
    for (_, row) in &rows.0 {
        let count = row.digits.len() as u64;
        let compared = |window: Window| compare(row, window, base, Some(LastDigit::Truncated));
        let outcome = if is_extracted(row) {
            evidence.is_extracted = true;
            let digits = &bellard::extract(
                references.arith(),
                base,
                row.first_position,
                count + doubts::WITNESS_PLACES,
            )?;
            compared(Window { skipped: row.first_position - 1, digits: &digits.0 })
        } else {
            evidence.methods = references.methods().to_vec();
            compared(Window { skipped: 0, digits: references.get(base, places_needed(row.end()))? })
        };
        match (outcome, &mut first) {
            (Ok(_), _) => {}
            (Err(later), Some((_, first))) => first.wrong_digits += later.wrong_digits,
            (Err(own), None) => {
                first = Some((digits_before + own.first.position + 1 - row.first_position, *own))
            }
        }
        digits_before += count;
    }
    Ok((first, evidence))
}

/// A guess at the labels' meaning calls no row wrong that is right under another.
fn ensure_no_other_meaning(
    first_row: Vec<(u64, Segment)>,
    guessed: LabelMeaning,
    base: Base,
    options: &CheckOptions,
    references: &mut References,
) -> Result<()> {
    let mut rows = Rows(first_row);
    for other in [LabelMeaning::First, LabelMeaning::Last, LabelMeaning::Before] {
        if other != guessed
            && rows.put_in_place(other).is_ok()
            && compare_rows(&rows, base, options, references)?.0.is_none()
        {
            return Err(Error::input(format!(
                "the rows are wrong if a label is {guessed}, and the first is right if it is {other}; say which with --excerpts={}",
                other.name()
            )));
        }
    }
    Ok(())
}

//! Reading line by line, once the field is chosen: rows go to the sink, and all else to the margins.

use std::ops::{ControlFlow, Range};

use super::alphabet::{figures, has_alphanumeric};
use super::emitter::Emitter;
use super::explanation;
use super::fields::choosing::choice::Choice;
use super::fields::choosing::trial::Trial;
use super::fields::sorting::row::{Doubt, Label, Marker, Row, Sort};
use super::fields::sorting::sorter::Sorter;
use super::numeral::Numeral;
use super::opening::may_open_pi;
use super::skipped::margins::{Ending, Margins, VOUCHING_DIGITS, unexpected_at};
use super::skipped::summary::Summary;
use super::values::{Collector, Columns};
use crate::error::{Error, Place, Result};
use crate::input::digits::census::Judged;
use crate::input::digits::lines::Line;
use crate::input::reading::doubts::Need;
use crate::input::reading::{Order, ReadOptions, Reading, Scope, Sink, Start};
use crate::wording::grouped;

pub struct Reader<'a> {
    choice: &'a Choice,
    options: ReadOptions,
    sink: &'a mut dyn Sink,
    sorter: Sorter<'a>,
    row: Row,
    /// How many lines have been read.
    index: usize,
    emitter: Emitter,
    /// The value that takes the rows, once π has started again.
    further: Option<Collector>,
    columns: Columns,
    /// The values of π on this line that are no part of its field.
    quoted: Vec<Range<usize>>,
    margins: Margins,
    summary: Summary,
    /// The last row that ended in a comment.
    commented_row: Option<u64>,
}

impl<'a> Reader<'a> {
    pub fn new(choice: &'a Choice, options: ReadOptions, sink: &'a mut dyn Sink) -> Result<Self> {
        if let Start::At(offset @ 2..) = options.start
            && choice.trial.numeral.integer_digits > 0
        {
            return Err(Error::usage(format!(
                "--offset {offset} is for a slice, but this input opens with an integer part"
            )));
        }
        Ok(Self {
            choice,
            options,
            sink,
            sorter: Sorter::new(&choice.trial.layout),
            row: Row::default(),
            index: 0,
            emitter: Emitter::new(choice.trial.numeral),
            further: None,
            columns: Columns::default(),
            quoted: Vec::new(),
            margins: Margins::new(choice.trial.layout.script.alphabet, options.order),
            summary: Summary::default(),
            commented_row: None,
        })
    }

    /// What of the last line is held against π.
    pub fn judged(&self) -> Judged<'_> {
        Judged { digits: &self.row.field.groups, quoted: &self.quoted }
    }

    pub fn line(&mut self, line: &Line) -> Result<ControlFlow<()>> {
        let mut row = std::mem::take(&mut self.row);
        self.quoted.clear();
        let flow = self.sort_and_take(line, &mut row);
        (self.row, self.index) = (row, self.index + 1);
        flow
    }

    fn sort_and_take(&mut self, line: &Line, row: &mut Row) -> Result<ControlFlow<()>> {
        let is_first_row = self.index == self.choice.index;
        if self.index < self.choice.index {
            return self.header(line, row).map(ControlFlow::Continue);
        }
        let sort = if is_first_row {
            self.sorter.first(line, self.choice.trial.entry, row);
            Sort::Row
        } else {
            self.sorter.next(line, row)
        };
        self.explain(line, sort, row);
        if line.character(0) == '\x0c' {
            self.margins.page_break();
        }
        match sort {
            Sort::Row if is_first_row => self.before_first_digit(line, row)?,
            Sort::Row => {}
            Sort::Restart => self.restart(line, row)?,
            Sort::EmptyRow => return Err(empty_row(line, row)),
            Sort::Marker(marker) => self.marker(line, row, marker),
            Sort::Text => self.text(line, row.rest.clone(), false)?,
        }
        if matches!(sort, Sort::Row | Sort::Restart) {
            // What follows the last digit that is wanted does not matter.
            if self.digits(line, row)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            self.after_digits(line, row)?;
        }
        self.comment(line, row).map(ControlFlow::Continue)
    }

    fn explain(&mut self, line: &Line, sort: Sort, row: &Row) {
        if let Some(ledger) = self.sink.ledger() {
            ledger.enter(line, &explanation::pieces(line, sort, row), row.field.width() as u64);
        }
    }

    fn header(&mut self, line: &Line, row: &mut Row) -> Result<()> {
        let may_be_row = self.may_be_earlier_row(line, row);
        self.sorter.skip(line, row);
        self.explain(line, Sort::Text, row);
        self.summary.header(line);
        let passage = self.margins.passage(line, row.rest.clone(), &mut self.quoted)?;
        if may_be_row {
            return Err(Error::input("this may be a row of digits, though π opens only in a later one")
                .at(line.place(0)));
        }
        self.margins.header(line, 0, &passage)?;
        self.margins.passage(line, row.comment.clone(), &mut self.quoted).map(drop)
    }

    /// Whether a line of the header is written as the rows are.
    fn may_be_earlier_row(&self, line: &Line, row: &mut Row) -> bool {
        let Trial { layout, first_row, .. } = &self.choice.trial;
        if layout.scope != Scope::FreeText {
            return has_alphanumeric(&line.text);
        }
        let Some(width) = self.sorter.width_as_row(line, row) else { return false };
        let is_neighbour = self.index + 1 == self.choice.index && !first_row.has_point;
        match row.field.point {
            // A line with a point of its own is an earlier value, unless the rows go on from it.
            Some(_) => {
                is_neighbour
                    && [0, layout.width].contains(&width)
                    && may_open_pi(&row.field.first_digits(line, 8))
            }
            None => {
                let is_unlike_a_count = width >= 10 && !first_row.has_point;
                width == layout.width
                    && (is_neighbour || is_unlike_a_count || self.choice.is_frame_repeated())
            }
        }
    }

    /// Nothing before the first digit may be a damaged 3.
    fn before_first_digit(&mut self, line: &Line, row: &Row) -> Result<()> {
        let has_frame = self.choice.is_frame_repeated() || row.label.is_some();
        let prefix = if has_frame { row.prefix.clone() } else { 0..row.prefix.end };
        let passage = self.margins.passage(line, prefix.clone(), &mut self.quoted)?;
        self.margins.prefix(line, prefix.start, &passage)?;
        if !self.choice.is_frame_shown() && self.choice.trial.layout.frame.may_be_digits() {
            let cause = "a number here may be a label, or digits";
            self.margins.doubts.read_twice(0..u64::MAX, || Error::input(cause).at(line.place(0)));
        }
        if self.choice.trial.numeral.integer_digits > 0
            || self.choice.trial.numeral.first_position > 1
            || self.options.order == Order::Excerpts
        {
            return Ok(());
        }
        let left = line.text[row.left.clone()].trim_ascii_end();
        if has_frame && matches!(left, [b'0'..=b'9'] | [b'0'..=b'9', b'.' | b',']) {
            self.margins
                .suspect_from(u64::MAX, Error::input("this may be a label or a wrong 3").at(line.place(0)));
        }
        self.margins.ensure_no_lost_integer_part()
    }

    fn restart(&mut self, line: &Line, row: &Row) -> Result<()> {
        self.end_value()?;
        let groups: Vec<_> = row.field.groups.iter().map(|group| &line.text[group.clone()]).collect();
        let alphabet = self.choice.trial.layout.script.alphabet;
        let options = ReadOptions { base: Some(self.choice.trial.numeral.base), ..ReadOptions::default() };
        let own = Numeral::of(&groups, row.field.before_point(), alphabet, options);
        // A row of one digit cannot show whether it is the 3.
        self.further = Some(Collector::new(if row.field.point.is_some() {
            own
        } else {
            Numeral {
                integer_digits: own.integer_digits.min(self.choice.trial.numeral.integer_digits),
                ..own
            }
        }));
        Ok(())
    }

    fn emitter(&self) -> &Emitter {
        self.further.as_ref().map_or(&self.emitter, |further| &further.emitter)
    }

    fn digits(&mut self, line: &Line, row: &Row) -> Result<ControlFlow<()>> {
        let before = self.emitter().position();
        if let Some(label) = row.label.filter(|_| self.options.order == Order::Excerpts) {
            self.sink.excerpt(label.value);
        } else if self.options.order == Order::Excerpts
            && line.starts_line
            && row.field.width() > row.field.before_point().unwrap_or(0)
        {
            return Err(Error::input("this row has no label, which --excerpts needs").at(line.place(0)));
        }
        let flow = match &mut self.further {
            Some(further) => further.add(line, &row.field.groups).map(ControlFlow::Continue)?,
            None => self.emitter.groups(line, &row.field.groups, self.sink)?,
        };
        if row.field.groups.is_empty() {
            return Ok(flow);
        }
        let last = self.emitter().position();
        self.margins.digits(line, before, last);
        self.summary.row(line, row);
        if before == 0 && opens_as_with_label(line, row) {
            let error = Error::input("this 1 may be a label or the first digit")
                .at(line.place(row.field.groups[0].start));
            self.margins.suspect_from(if line.text.starts_with(b"[") { u64::MAX } else { last }, error);
        }
        if let Some(doubt) = row.doubt {
            self.doubt(line, row, doubt, before..last);
        }
        if let Some(label) = row.label {
            self.label(line, row, label, before);
        }
        let alphabet = self.choice.trial.layout.script.alphabet;
        self.columns.add(
            line,
            row,
            self.sorter.progress.rows == 1 && line.starts_line,
            alphabet,
            &mut self.quoted,
        )?;
        Ok(flow)
    }

    /// Keeps a wrong digit from being a verdict where the row may be something else, or just after it.
    fn doubt(&mut self, line: &Line, row: &Row, doubt: Doubt, positions: Range<u64>) {
        let group = if let Doubt::MayBeLabel { group } = doubt { group } else { 0 };
        let groups = &row.field.groups[group.min(row.field.groups.len() - 1)..];
        let first = (positions.end + 1)
            .saturating_sub(groups.iter().map(Range::len).sum::<usize>() as u64)
            .max(positions.start);
        self.margins.doubts.read_twice(first..positions.end + 1 + VOUCHING_DIGITS, || {
            let cause = match doubt {
                Doubt::UnlikeTheOthers | Doubt::MayBeLabel { .. } => {
                    "a number here may be digits, and then wrong, or a label, a count or a time".to_owned()
                }
                Doubt::MayStartAgain => "this may be the first row repeated, or π starting again".to_owned(),
                Doubt::LabelsJump { from, to } => format!(
                    "the labels jump from {} to {}: rows may be lost, or these may be excerpts, which --excerpts judges at their labels",
                    grouped(from),
                    grouped(to)
                ),
            };
            Error::input(cause).at(line.place(groups[0].start))
        });
    }

    /// A label that follows the others vouches for what precedes it. A bare one that does not may be digits.
    fn label(&mut self, line: &Line, row: &Row, label: Label, before: u64) {
        let frame = &self.choice.trial.layout.frame;
        let (side, span) =
            if label.is_on_left { (&frame.left, &row.left) } else { (&frame.right, &row.right) };
        if label.is_due && self.sorter.progress.rows > 1 {
            self.margins.confirm();
        } else if !label.is_due && side.pattern.is_bare() && self.sorter.progress.rows > 1 {
            let cause = "this number is where a label belongs, but does not follow the other labels";
            let after = if label.is_on_left { before } else { self.emitter().position() };
            self.margins.suspect_from(after, Error::input(cause).at(line.place(span.start)));
        }
    }

    fn ending(&self) -> Ending {
        Ending {
            is_closed: self.sorter.progress.last_row.is_closing,
            is_near: self.sorter.progress.is_near_digits(),
        }
    }

    /// What follows the digits on their line.
    fn after_digits(&mut self, line: &Line, row: &Row) -> Result<()> {
        let is_confirmed = self.sorter.progress.rows > 1
            && (row.label.is_some_and(|label| label.is_due) || self.choice.is_frame_shown());
        if !row.right.is_empty() && (row.has_lone_label || !is_confirmed) {
            self.label_after_digits(line, row, row.right.clone());
        }
        if row.rest.is_empty() {
            return Ok(());
        }
        let start = row.rest.start + self.margins.closing(line, row.rest.clone())?;
        let lacks_right_side =
            !self.choice.trial.layout.frame.right.pattern.is_empty() && self.sorter.progress.rows > 1;
        if lacks_right_side && has_alphanumeric(&line.text[start..row.rest.end]) {
            self.margins.suspect(unexpected_at(line, start));
        }
        self.text(line, start..row.rest.end, true)
    }

    /// One slip puts one character, and no tab, between the last digit and what then reads as a label.
    fn label_after_digits(&mut self, line: &Line, row: &Row, span: Range<usize>) {
        let (Some(last), Some(start)) =
            (row.field.groups.last(), span.clone().find(|&index| line.text[index].is_ascii_alphanumeric()))
        else {
            return;
        };
        let gap = line.original(last.end..start);
        if gap.len() <= 1 + usize::from(row.field.groups.len() > 1) && !gap.contains('\t') {
            self.margins.witness(
                &[b"?", &line.text[start..span.end]].concat(),
                line.place(start),
                Need::IfKnown,
            );
        }
    }

    fn text(&mut self, line: &Line, span: Range<usize>, ends_row: bool) -> Result<()> {
        if !has_alphanumeric(&line.text[span.clone()]) {
            if !ends_row {
                self.summary.text(line, span.clone());
            }
            self.margins.marks(line, span, ends_row);
            return Ok(());
        }
        self.summary.text(line, span.clone());
        let passage = self.margins.passage(line, span.clone(), &mut self.quoted)?;
        self.margins.text(line, span.start, &passage, ends_row, self.ending())
    }

    fn marker(&mut self, line: &Line, row: &Row, marker: Marker) {
        let text = line.text[row.rest.clone()].trim_ascii();
        let place = line.place(row.rest.start + line.text.len() - line.text.trim_ascii_start().len());
        self.summary.labels += 1;
        match marker {
            Marker::Due => {}
            Marker::Unexplained if b"([<".contains(&text[0]) => {
                self.margins.witness(text, place, Need::IfKnown)
            }
            Marker::Unexplained => self.margins.lone_number(place, figures(text) == text.len()),
        }
    }

    fn comment(&mut self, line: &Line, row: &Row) -> Result<()> {
        if row.comment.is_empty() {
            return Ok(());
        }
        let (start, rows) = (row.comment.start, self.sorter.progress.rows);
        self.summary.comments += u64::from(line.starts_line || start > 0);
        let passage = self.margins.passage(line, row.comment.clone(), &mut self.quoted)?;
        // A mark that took a digit's place leaves the row's real comment behind it.
        let own = super::fields::field::first_comment(passage.text);
        let ends_row = !row.field.groups.is_empty();
        let earlier = std::mem::replace(&mut self.commented_row, ends_row.then_some(rows));
        if ends_row && earlier == Some(rows - 1) && own.len() == passage.text.len() {
            self.margins.forget_witnesses();
        } else if !self.margins.is_interrupted() {
            self.margins.witness(before_label(own), line.place(start), Need::IfKnown);
            if passage.text.trim_ascii() == b"#" && self.choice.trial.layout.width <= 2 {
                self.margins.suspect(Error::input("this lone # may stand for a digit").at(line.place(start)));
            }
        }
        self.margins.comment(line, start, &passage)
    }

    fn end_value(&mut self) -> Result<()> {
        self.margins.end_value(self.emitter().numeral.exponent)?;
        let values = self.further.take().map(Collector::finish).into_iter();
        values
            .chain(std::mem::take(&mut self.columns).finish())
            .try_for_each(|value| self.margins.doubts.add_value(value?))
    }

    /// `flow` says whether the text was read to its end.
    pub fn finish(mut self, flow: ControlFlow<()>, reading: &mut Reading) -> Result<()> {
        if flow.is_continue() {
            self.end_value()?;
        } else {
            self.margins.forget_witnesses();
        }
        reading.notes.extend(self.summary.notes());
        reading.doubts.extend(self.margins.doubts);
        self.emitter.open(self.sink)
    }
}

/// A comment up to where a row's label could begin.
fn before_label(comment: &[u8]) -> &[u8] {
    let label = comment.windows(2).position(|pair| matches!(pair, [b' ', b' ' | b':' | b'(' | b'[' | b'<']));
    &comment[..label.unwrap_or(comment.len())]
}

fn empty_row(line: &Line, row: &Row) -> Error {
    let field = row.field.stop.max(row.left.end)..line.text.len();
    match field.clone().find(|&index| line.text[index] != b' ') {
        Some(index) if row.right.is_empty() => unexpected_at(line, index),
        _ => {
            let place: Place = line.place(field.start.min(line.text.len().saturating_sub(1)));
            Error::input("this may be the frame or the label of a row that has lost its digits").at(place)
        }
    }
}

/// One row cannot show whether a 1 that is indented or marked, and set off from what follows, is its label.
fn opens_as_with_label(line: &Line, row: &Row) -> bool {
    let (first, next) = (&row.field.groups[0], row.field.groups.get(1));
    let is_first_on_line = !has_alphanumeric(&line.text[..first.start]);
    let is_indented = line.text[..line.text.len().min(first.end + 1)].ends_with(b"   1 ");
    (is_indented || line.text.starts_with(b"[1] ") || line.text.starts_with(b"1:"))
        && is_first_on_line
        && next.is_none_or(|next| next.len() > 1)
}

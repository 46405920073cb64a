//! Reading line by line, once the field is chosen: rows go to the sink, and all else to the margins.

mod comments;
mod emitter;
mod explanation;
mod row_doubts;
mod start;
mod summary;
mod values;

use std::ops::{ControlFlow, Range};

use self::comments::Comments;
use self::emitter::Emitter;
use self::summary::Summary;
use self::values::{Collector, Columns};
use super::alphabet::{figures, has_alphanumeric, is_separator, letter_before_point};
use super::fields::choosing::choice::Choice;
use super::fields::sorting::row::{Marker, Row, Sort};
use super::fields::sorting::sorter::Sorter;
use super::numeral::Numeral;
use super::skipped::margins::{Ending, Margins, unexpected_at};
use super::skipped::prose;
use crate::error::{Error, Result};
use crate::input::digits::census::Judged;
use crate::input::digits::lines::Line;
use crate::input::reading::doubts::Need;
use crate::input::reading::{Order, ReadOptions, Reading, Scope, Sink, Start};

pub struct Reader<'a> {
    choice: &'a Choice,
    options: ReadOptions,
    sink: &'a mut dyn Sink,
    sorter: Sorter<'a>,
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
    comments: Comments,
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
            index: 0,
            emitter: Emitter::new(choice.trial.numeral),
            further: None,
            columns: Columns::default(),
            quoted: Vec::new(),
            margins: Margins::new(
                choice.trial.layout.script.alphabet,
                choice.trial.numeral.base,
                options.order,
            ),
            summary: Summary::default(),
            comments: Comments::default(),
        })
    }

    /// What of the last line, which was sorted into `row`, is held against π.
    pub fn judged<'b>(&'b self, row: &'b Row) -> Judged<'b> {
        Judged { digits: &row.field.groups, quoted: &self.quoted }
    }

    pub fn line(&mut self, line: &Line, row: &mut Row) -> Result<ControlFlow<()>> {
        self.quoted.clear();
        let flow = self.sort_and_take(line, row)?;
        self.index += 1;
        Ok(flow)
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
            Sort::EmptyRow => return Err(row_doubts::empty_row(line, row)),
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
        let may_be_row = start::may_be_earlier_row(self.choice, &self.sorter, self.index, line);
        self.sorter.skip(line, row);
        self.explain(line, Sort::Text, row);
        self.summary.header(line);
        let passage = self.margins.passage(line, row.rest.clone(), &mut self.quoted)?;
        if may_be_row {
            return Err(Error::input("this may be a row of digits, though π opens only in a later one")
                .at(line.place(0)));
        }
        self.margins.header(line, &passage)?;
        self.margins.passage(line, row.comment.clone(), &mut self.quoted).map(drop)
    }

    fn before_first_digit(&mut self, line: &Line, row: &Row) -> Result<()> {
        let has_label = row.label.is_some_and(|label| label.is_on_left);
        let is_only_label = has_label && self.choice.is_left_side_only_labels();
        let has_frame = self.choice.opens_with_repeated_frame() || is_only_label;
        let prefix = if has_frame { row.prefix.clone() } else { 0..row.prefix.end };
        let passage = self.margins.passage(line, prefix.clone(), &mut self.quoted)?;
        self.margins.prefix(line, prefix.start, &passage, has_label || !passage.has_word())?;
        start::before_first_digit(&mut self.margins, self.choice, line, row, has_frame)
    }

    fn restart(&mut self, line: &Line, row: &Row) -> Result<()> {
        self.end_value()?;
        if let Some(index) = row.field.point.and_then(|point| letter_before_point(&line.text, point)) {
            return Err(unexpected_at(line, index));
        }
        let groups: Vec<_> = row.field.groups.iter().map(|group| &line.text[group.clone()]).collect();
        let alphabet = self.choice.trial.layout.script.alphabet;
        let options = ReadOptions { base: Some(self.choice.trial.numeral.base), ..ReadOptions::default() };
        let mut numeral = Numeral::of(&groups, row.field.before_point(), alphabet, options);
        if row.field.point.is_none() {
            // It repeats the first row, which may be too short to show whether it opens with the 3.
            numeral.integer_digits = self.choice.trial.numeral.integer_digits;
        }
        self.further = Some(Collector::new(numeral));
        Ok(())
    }

    fn emitter(&self) -> &Emitter {
        self.further.as_ref().map_or(&self.emitter, |further| &further.emitter)
    }

    fn digits(&mut self, line: &Line, row: &Row) -> Result<ControlFlow<()>> {
        let before = self.emitter().position();
        if self.options.order == Order::Excerpts && line.starts_line {
            self.announce_excerpt(line, row)?;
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
        let (layout, rows) = (&self.choice.trial.layout, self.sorter.progress.rows);
        if before == 0 {
            start::first_places(&mut self.margins, line, row, last);
        }
        if let Some(doubt) = row.doubt {
            row_doubts::doubt(&mut self.margins, line, row, doubt, before..last);
        }
        if let Some(label) = row.label.filter(|_| rows > 1) {
            row_doubts::label(&mut self.margins, &layout.frame, line, row, label, before..last);
        }
        match rows {
            _ if !line.starts_line || layout.order == Order::Excerpts => {}
            1 => self.columns.begin(line, row, layout.script.alphabet, &mut self.quoted)?,
            _ => self.columns.add(line, row, layout.script.alphabet, &mut self.quoted)?,
        }
        Ok(flow)
    }

    fn announce_excerpt(&mut self, line: &Line, row: &Row) -> Result<()> {
        row_doubts::ensure_one_excerpt(line, row)?;
        match row.label {
            Some(label) => self.sink.excerpt(label.value),
            None if Some(row.field.width()) == row.field.before_point() => {}
            None => {
                return Err(Error::input("this row has no label, which --excerpts needs").at(line.place(0)));
            }
        }
        Ok(())
    }

    fn ending(&self) -> Ending {
        let progress = &self.sorter.progress;
        let is_closed = progress.last_row.is_closing;
        let due_width = (progress.rows > 1 && !is_closed).then_some(progress.layout.width);
        Ending { is_closed, is_near: progress.is_near_digits(), due_width }
    }

    /// What follows the digits on their line.
    fn after_digits(&mut self, line: &Line, row: &Row) -> Result<()> {
        let is_confirmed = self.sorter.progress.rows > 1
            && (row.label.is_some_and(|label| label.is_due) || self.choice.is_frame_shown());
        if !row.right.is_empty() && (row.has_lone_label || !is_confirmed) {
            row_doubts::label_after_digits(&mut self.margins, line, row);
        }
        if row.rest.is_empty() {
            return Ok(());
        }
        let start = row.rest.start + self.margins.closing(line, row.rest.clone())?;
        let rest = &line.text[start..row.rest.end];
        let lacks_right_side = !self.choice.trial.layout.frame.right.pattern.is_empty();
        let is_within_field = !row.left.is_empty()
            && rest.first().is_some_and(u8::is_ascii_alphanumeric)
            && !line.text[..start].ends_with(b" ");
        let breaks_frame = (lacks_right_side || is_within_field) && self.sorter.progress.rows > 1;
        // No later row is put out of step by digits that an excerpt has lost.
        if (breaks_frame || self.options.order == Order::Excerpts) && has_alphanumeric(rest) {
            return Err(unexpected_at(line, start));
        }
        self.text(line, start..row.rest.end, true)
    }

    fn text(&mut self, line: &Line, span: Range<usize>, ends_row: bool) -> Result<()> {
        self.ensure_may_hold_text(line, span.clone())?;
        if !has_alphanumeric(&line.text[span.clone()]) {
            if !ends_row {
                self.summary.text(line, span.clone());
                self.margins.stars(line, &line.text[span.clone()], self.ending());
            }
            self.margins.marks(line, span, ends_row);
            return Ok(());
        }
        self.summary.text(line, span.clone());
        let passage = self.margins.passage(line, span.clone(), &mut self.quoted)?;
        self.margins.text(line, span.start, &passage, ends_row, self.ending())
    }

    /// What a pattern or a JSON path picked is digits, so only a list's other numbers may be text there.
    fn ensure_may_hold_text(&self, line: &Line, span: Range<usize>) -> Result<()> {
        let is_visible = |&index: &usize| !is_separator(line.text[index]) && line.text[index] != b'\\';
        match (self.choice.trial.layout.scope, span.clone().find(is_visible)) {
            (Scope::FreeText, _) | (_, None) => Ok(()),
            (Scope::Values, Some(index)) if prose::opens_with_number(&line.text[index..]) => Ok(()),
            (_, Some(index)) => Err(unexpected_at(line, index)),
        }
    }

    fn marker(&mut self, line: &Line, row: &Row, marker: Marker) {
        let text = line.text[row.rest.clone()].trim_ascii();
        let place = line.place(row.rest.start + line.text.len() - line.text.trim_ascii_start().len());
        self.summary.labels += 1;
        match marker {
            // A range is also a last row with a wrong character.
            Marker::Due if text[0].is_ascii_digit() && figures(text) < text.len() => {
                self.margins.witness(text, place, Need::IfKnown)
            }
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
        self.ensure_may_hold_text(line, row.comment.clone())?;
        self.summary.comments += u64::from(line.starts_line || row.comment.start > 0);
        let passage = self.margins.passage(line, row.comment.clone(), &mut self.quoted)?;
        self.comments.take(&mut self.margins, &self.sorter.progress, line, row, &passage)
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
        reading.last_position = self.emitter.position();
        reading.doubts.extend(self.margins.doubts);
        self.emitter.open(self.sink)
    }
}

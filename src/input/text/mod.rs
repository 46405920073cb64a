//! Digits in text: a header, rows with their labels and comments, and a footer.
//!
//! The layout is settled once, from the shape of the first rows. Then every line is read by it,
//! and one that does not fit is an error unless only prose follows.

mod bare_labels;
mod emitter;
mod first_row;
mod footer;
mod labels;
mod lines;
mod marked_labels;
mod opening;
mod rivals;
mod row;
mod shape;
mod words;

use std::io::BufRead;
use std::ops::ControlFlow;

use self::emitter::Emitter;
use self::first_row::{FirstRow, Lookahead};
use self::footer::{Footer, Lead};
use self::labels::Labels;
use self::lines::{Line, Lines};
use self::marked_labels::LabelSyntax;
use self::opening::Layout;
use self::row::{Grammar, Row};
use self::shape::Shape;
use super::{Note, ReadOptions, Sink};
use crate::error::{Error, Place, Result};

/// Rows that settle the layout. Labels need few; single binary digits need this many.
const SAMPLE_ROWS: usize = 16;
const LABEL_SAMPLE_ROWS: usize = 8;
const OPENING_DIGITS: usize = 64;

#[derive(Clone, Copy)]
pub enum Origin {
    File,
    /// A JSON value that starts here. Its brackets are never labels.
    Value(Place),
}

pub fn read(
    input: impl BufRead,
    origin: Origin,
    options: ReadOptions,
    sink: &mut dyn Sink,
    notes: &mut Vec<Note>,
) -> Result<ControlFlow<()>> {
    let (start, label_syntax) = match origin {
        Origin::File => (Place { line: 1, column: 1 }, LabelSyntax::Marked),
        Origin::Value(place) => (place, LabelSyntax::None),
    };
    let mut ahead = Lookahead::new(Lines::new(input, start));
    let first = first_row::find(&mut ahead, options.base, label_syntax)?;
    let header: Vec<Line> = ahead.lines.drain(..first.index).collect();
    let lines = header
        .iter()
        .filter(|line| line.starts_line && !line.text.iter().all(|&byte| row::is_separator(byte)))
        .count() as u64;
    notes.extend((lines > 0).then_some(Note::Header { lines }));

    let Survey { labels, layout, opening } = survey(&mut ahead, &first, options)?;
    header.iter().chain(ahead.lines.front()).try_for_each(|line| rivals::ensure_none(line, &opening))?;
    let mut body = Body {
        grammar: first.grammar,
        labels,
        emitter: Emitter::new(sink, layout),
        footer: None,
        comments: 0,
        shape: Shape::default(),
    };
    let (mut line, mut row) = (Line::default(), first.row);
    ahead.next_into(&mut line)?;
    let mut flow = body.take(&line, &mut row)?;
    while flow.is_continue() && ahead.next_into(&mut line)? {
        if row.has_comment && !line.starts_line {
            continue;
        }
        match &mut body.footer {
            Some(footer) => footer.take(&line, &mut row, body.grammar)?,
            None => {
                parse(&mut row, &line, body.grammar);
                flow = body.take(&line, &mut row)?;
            }
        }
        if body.footer.is_some() {
            rivals::ensure_none(&line, &opening)?;
        }
    }
    if flow.is_continue() {
        body.finish(layout, notes)?;
    }
    Ok(flow)
}

fn parse(row: &mut Row, line: &Line, grammar: Grammar) {
    if line.is_bare {
        row.clear();
        row.groups.extend(Some(0..line.text.len()).filter(|group| !group.is_empty()));
    } else {
        row.parse(&line.text, 0, grammar, [line.starts_line, line.ends_line]);
    }
}

/// What the first rows settle.
struct Survey {
    labels: Labels,
    layout: Layout,
    /// The first digits, integer part included.
    opening: Vec<u8>,
}

fn survey<R: BufRead>(ahead: &mut Lookahead<R>, first: &FirstRow, options: ReadOptions) -> Result<Survey> {
    let mut rows = vec![(0, first.row.clone())];
    let mut index = 1;
    while rows.len() < SAMPLE_ROWS && ahead.lines[index - 1].ends_line && ahead.reach(index)? {
        let mut row = Row::default();
        parse(&mut row, &ahead.lines[index], first.grammar);
        if row.rest.is_none() && !row.groups.is_empty() {
            rows.push((index, row));
        } else if row.rest.is_some() && rows.len() > 1 {
            break;
        }
        index += 1;
    }
    let sample: Vec<(&Line, Row)> = rows.into_iter().map(|(index, row)| (&ahead.lines[index], row)).collect();
    let labels = match first.grammar.labels {
        LabelSyntax::None => Labels::default(),
        _ => Labels::from_sample(&sample[..sample.len().min(LABEL_SAMPLE_ROWS)]),
    };
    let unlabelled = |(line, row): &(&'_ Line, Row)| {
        labels
            .without_bare(line, row)
            .iter()
            .take(OPENING_DIGITS)
            .map(|group| line.text[group.start..group.end.min(group.start + OPENING_DIGITS)].to_vec())
            .collect::<Vec<_>>()
    };
    let groups: Vec<Vec<u8>> = sample.iter().flat_map(unlabelled).collect();
    let before_point = first.groups_before_point.map(|groups| {
        let label = usize::from(labels.has_bare_left(&first.row));
        first.row.groups[label..groups].iter().map(|group| group.len()).sum()
    });
    let groups: Vec<&[u8]> = groups.iter().map(Vec::as_slice).collect();
    let opening: Vec<u8> = groups.iter().copied().flatten().copied().take(OPENING_DIGITS).collect();
    let layout = opening::settle(&groups, &opening, before_point, first.grammar.alphabet, options)?;
    Ok(Survey { labels, layout, opening })
}

struct Body<'a> {
    grammar: Grammar,
    labels: Labels,
    emitter: Emitter<'a>,
    footer: Option<Footer>,
    comments: u64,
    shape: Shape,
}

impl Body<'_> {
    fn take(&mut self, line: &Line, row: &mut Row) -> Result<ControlFlow<()>> {
        self.comments += u64::from(row.has_comment);
        if let Some(label) = self.labels.take(line, row, |groups| self.emitter.counts(line, groups)) {
            // A time of day has the shape of a labelled row.
            let indent = line.text.len() - line.text.trim_ascii_start().len();
            if self.shape.longest_row == 0 || words::figure_length(&line.text[indent..]).is_none() {
                let mark = line.text[label..].iter().position(|byte| !byte.is_ascii_digit() && *byte != b' ');
                return Err(Footer::stray_at(line, label + mark.unwrap_or(0)));
            }
            row.groups.clear();
            row.rest = Some(indent..line.text.len());
        }
        self.shape.take(line, row);
        let flow = self.emitter.row(line, &row.groups)?;
        if let Some(rest) = row.rest.clone().filter(|_| flow.is_continue()) {
            let lead = match row.groups.last() {
                None => Lead::Nothing,
                Some(group) if group.end == rest.start => Lead::AdjacentDigits,
                Some(_) => Lead::Digits,
            };
            self.footer = Some(Footer::begin(line, rest, lead, self.grammar.alphabet, self.shape)?);
        }
        Ok(flow)
    }

    fn finish(mut self, layout: Layout, notes: &mut Vec<Note>) -> Result<()> {
        let exponent = self.footer.as_ref().map_or(0, |footer| footer.exponent);
        if exponent != layout.exponent as i64 {
            return Err(Error::input(format!(
                "the number has the exponent {exponent}, where π written this way needs e{}",
                layout.exponent
            )));
        }
        self.emitter.open()?;
        self.labels.finish(notes)?;
        notes.extend((self.comments > 0).then_some(Note::Comments { count: self.comments }));
        notes.extend(self.footer.and_then(|footer| footer.note()));
        Ok(())
    }
}

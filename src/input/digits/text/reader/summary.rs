//! How much was skipped, and where: the notes of a reading.

use std::ops::Range;

use crate::error::Place;
use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{has_alphanumeric, is_separator};
use crate::input::digits::text::fields::sorting::row::{Disagreement, Row};
use crate::input::reading::note::{Note, Skipped};

/// Skipped text, and where it begins.
type Stretch = (Place, Skipped);

#[derive(Default)]
pub struct Summary {
    header: Skipped,
    between: Option<Stretch>,
    /// Since the last row. It is the footer if no row follows.
    trailing: Option<Stretch>,
    /// Of the first row with a frame: where its field begins, and the row with `‹…›` for that field.
    field: Option<(Place, String)>,
    framed_rows: u64,
    pub labels: u64,
    pub comments: u64,
    disagreement: Option<Note>,
}

impl Summary {
    pub fn header(&mut self, line: &Line) {
        if !line.text.iter().all(|&byte| is_separator(byte)) {
            self.header.add(&line.text, line.starts_line, || line.original(0..line.text.len()));
        }
    }

    pub fn text(&mut self, line: &Line, span: Range<usize>) {
        let visible = span.clone().find(|&index| !is_separator(line.text[index]) && line.text[index] != b')');
        let Some(start) = visible else { return };
        let (_, skipped) = self.trailing.get_or_insert_with(|| (line.place(start), Skipped::default()));
        skipped.add(&line.text[start..span.end], line.starts_line, || line.original(start..span.end));
    }

    pub fn row(&mut self, line: &Line, row: &Row) {
        if let Some((place, skipped)) = self.trailing.take() {
            self.between.get_or_insert((place, Skipped::default())).1.extend(skipped);
        }
        if line.starts_line && (has_alphanumeric(&line.text[row.left.clone()]) || !row.right.is_empty()) {
            self.framed_rows += 1;
            self.field.get_or_insert_with(|| {
                let start = row.field.groups[0].start;
                let frame = format!("{}‹…›{}", line.original(0..start), line.original(row.right.clone()));
                (line.place(start), frame.trim().to_owned())
            });
        }
        self.labels += u64::from(row.label.is_some() || row.has_lone_label);
        if let Some(Disagreement { label, counted }) = row.disagreement {
            self.disagreement.get_or_insert(Note::LabelDisagrees { line: line.number, label, counted });
        }
    }

    pub fn notes(self) -> impl Iterator<Item = Note> {
        let rows = self.framed_rows;
        let notes = [
            (self.header.lines > 0).then_some(Note::Header { skipped: self.header }),
            // What stands beside one row alone is a prefix or a label.
            self.field.filter(|_| rows > 1).map(|(Place { line, column }, frame)| Note::Field {
                line,
                column,
                frame,
                rows,
            }),
            (self.labels > 0).then_some(Note::Labels { count: self.labels }),
            self.disagreement,
            (self.comments > 0).then_some(Note::Comments { count: self.comments }),
            self.between.map(|(place, skipped)| Note::Between { line: place.line, skipped }),
            self.trailing.map(|(Place { line, column }, skipped)| Note::Footer { line, column, skipped }),
        ];
        notes.into_iter().flatten()
    }
}

//! Formulas in a CSV table, with their names and targets.

use std::path::Path;

use super::entry::{Entry, Statement};
use super::line;
use crate::error::{Error, Place, Result};
use crate::machin::formula::PiMultiple;
use crate::machin::notation::{FIRST_COLUMN, parse_formula, parse_target};

const TARGET_HEADINGS: [&str; 5] = ["target", "equals", "sum", "expected", "lhs"];

struct Row {
    line: u64,
    cells: Vec<String>,
}

pub fn entries(path: &Path, text: &str) -> Result<Vec<Entry>> {
    // One delimiter for the whole file: the one that sets most formulas apart, and then splits most rows.
    let score = |rows: &Vec<Row>| {
        let count = |wanted: fn(&Row) -> bool| rows.iter().take(1000).filter(|row| wanted(row)).count();
        (count(|row| row.cells.iter().any(|cell| is_formula(cell))), count(|row| row.cells.len() > 1))
    };
    let readings = [b'\t', b';', b','].into_iter().map(|delimiter| rows(text, delimiter));
    let rows = readings.collect::<Result<Vec<_>>>()?.into_iter().max_by_key(score).unwrap_or_default();
    let (mut entries, mut target_column) = (Vec::new(), None);
    for row in rows {
        if entries.is_empty() && line::is_heading(&row.cells.join(" ")) {
            target_column =
                row.cells.iter().position(|cell| TARGET_HEADINGS.contains(&&*cell.trim().to_lowercase()));
        } else {
            entries.extend(row.entries(path, target_column));
        }
    }
    Ok(entries)
}

/// Without blank rows and comments.
fn rows(text: &str, delimiter: u8) -> Result<Vec<Row>> {
    // A quote in a comment must not open a cell.
    let is_comment = |line: &str| {
        let is_prose = line.starts_with("# ") && !line[2..].starts_with(|first: char| first.is_ascii_digit());
        line.starts_with('#')
            && (is_prose
                || !line.split_once(delimiter as char).is_some_and(|(_, rest)| line::has_terms(rest)))
    };
    let text: String = text
        .lines()
        .flat_map(|line| [if is_comment(line) || line.is_empty() { " " } else { line }, "\n"])
        .collect();
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let row = |record: csv::Result<csv::StringRecord>| {
        let record = record.map_err(|error| Error::input(format!("the CSV table is malformed: {error}")))?;
        Ok(Row {
            line: record.position().map_or(1, csv::Position::line),
            cells: record.iter().map(str::to_owned).collect(),
        })
    };
    reader
        .records()
        .map(row)
        .filter(|row| !row.as_ref().is_ok_and(|row| line::is_blank(&row.cells.concat())))
        .collect()
}

fn is_formula(cell: &str) -> bool {
    line::has_terms(cell) && parse_formula(cell, FIRST_COLUMN).is_ok()
}

impl Row {
    /// The first cell with terms in it is a formula, and so is each later one that reads as one, but for
    /// a citation such as `[3]`. A cell before the first is the name.
    fn entries(&self, path: &Path, target_column: Option<usize>) -> Vec<Entry> {
        let cells = &self.cells;
        let first = cells.iter().position(|cell| line::has_terms(cell)).unwrap_or(cells.len().min(2) - 1);
        let is_citation = |cell: &str| cell.trim().trim_matches(['[', ']']).parse::<u32>().is_ok();
        let later = (first + 1..cells.len())
            .filter(|&column| is_formula(&cells[column]) && !is_citation(&cells[column]));
        let name = Some(cells[0].trim().to_owned()).filter(|name| first > 0 && !name.is_empty());
        let target = self.target(target_column);
        let entry = |column: usize| {
            let text = &cells[..=column].join(",");
            let (span, stated) =
                (text.len() - cells[column].len()..text.len(), target.clone().unwrap_or(None));
            let entry = Entry::new(path, name.clone(), &Statement { text, span, line: self.line, stated });
            Entry { formula: target.clone().err().map(Err).or(entry.formula), ..entry }
        };
        std::iter::once(first).chain(later).map(entry).collect()
    }

    /// What the column of targets holds, or any other cell that is a multiple of π.
    fn target(&self, target_column: Option<usize>) -> Result<Option<PiMultiple>> {
        let place = Place { line: self.line, column: 1 };
        let mut targets = Vec::new();
        for (column, cell) in self.cells.iter().enumerate().filter(|(_, cell)| !cell.trim().is_empty()) {
            match parse_target(cell.trim_start().trim_start_matches('=')) {
                Ok(target) if Some(column) == target_column || line::names_pi(cell) => targets.push(target),
                Err(error) if Some(column) == target_column && !line::has_terms(cell) => {
                    return Err(error.within("the target").at(place));
                }
                _ => {}
            }
        }
        targets.dedup();
        match &targets[..] {
            [one, other, ..] => Err(Error::input(format!("the row states both {one} and {other}")).at(place)),
            _ => Ok(targets.pop()),
        }
    }
}

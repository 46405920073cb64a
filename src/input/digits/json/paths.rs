//! A JSON document's values, grouped by their path. Indices and numeric keys do not count in a path, so
//! the values of one path are a column of rows.

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;

use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Error, Place, Result};
use crate::wording::{abridged, grouped};

const MAX_NESTING: usize = 64;
/// Beyond half of this, a new path is kept only for a value of `LONG_VALUE` bytes.
const MAX_PATHS: usize = 100_000;
const LONG_VALUE: usize = 12;
/// A record that is written as an array has no more fields.
const RECORD_FIELDS: usize = 8;

#[derive(Default)]
pub struct Values {
    pub spans: Vec<Range<usize>>,
    /// They are one cell of each row of a table, which another path holds whole.
    pub is_table_column: bool,
}

pub fn values_by_path(document: &str) -> Result<BTreeMap<String, Values>> {
    let mut search = Search { document, paths: BTreeMap::new() };
    // JSON Lines are records too.
    for root in serde_json::Deserializer::from_str(document).into_iter::<&RawValue>() {
        search.visit(root.map_err(syntax_error)?.get(), "$", 0)?;
    }
    Ok(search.paths)
}

fn syntax_error(error: serde_json::Error) -> Error {
    let problem = if error.is_eof() { "cut off" } else { "malformed" };
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    Error::input(format!("the JSON document is {problem}: {cause}"))
        .at(Place { line: error.line() as u64, column: error.column().max(1) as u64 })
}

struct Search<'a> {
    document: &'a str,
    paths: BTreeMap<String, Values>,
}

impl<'a> Search<'a> {
    fn visit(&mut self, text: &'a str, path: &str, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            return Err(Error::limit(format!(
                "the JSON document nests deeper than the limit of {MAX_NESTING}"
            )));
        }
        if text.starts_with('[') && text[1..].trim_start().starts_with('[') {
            self.add_columns(text, path)?;
        }
        if !text.starts_with(['{', '[']) || is_one_number(text) {
            return self.add(text, path, false);
        }
        children(text, |step, child| {
            let path = match step {
                Step::Key(key) if key.parse::<u64>().is_ok() => format!("{path}.*"),
                Step::Key(key) => format!("{path}.{}", abridged(key, 60)),
                Step::Index(_) => format!("{path}[*]"),
            };
            self.visit(child, &path, depth + 1)
        })
    }

    /// The rows of a table may be records, of which one field holds the digits.
    fn add_columns(&mut self, table: &'a str, path: &str) -> Result<()> {
        children(table, |_, row| match row.starts_with('[') {
            true => children(row, |step, cell| match step {
                Step::Index(index @ ..RECORD_FIELDS) if !cell.starts_with(['{', '[']) => {
                    self.add(cell, &format!("{path}[*][{index}]"), true)
                }
                _ => Ok(()),
            }),
            false => Ok(()),
        })
    }

    fn add(&mut self, text: &str, path: &str, is_table_column: bool) -> Result<()> {
        if self.paths.len() >= MAX_PATHS / 2 && !self.paths.contains_key(path) {
            if text.len() < LONG_VALUE {
                return Ok(());
            } else if self.paths.len() == MAX_PATHS {
                return Err(Error::limit(format!(
                    "the JSON document has more paths than the limit of {}",
                    grouped(MAX_PATHS)
                )));
            }
        }
        let start = text.as_ptr().addr() - self.document.as_ptr().addr();
        let values = self.paths.entry(path.to_owned()).or_default();
        crate::memory::reserve(&mut values.spans, 1, "holding the JSON values")?;
        values.spans.push(start..start + text.len());
        values.is_table_column = is_table_column;
        Ok(())
    }
}

/// Whether an array, or a table of arrays, spells one number and does not list several.
fn is_one_number(text: &str) -> bool {
    let depth = |depth: &mut usize, byte: u8| {
        *depth = (*depth + usize::from(byte == b'[')).saturating_sub(usize::from(byte == b']'));
        Some(*depth)
    };
    text.starts_with('[')
        && !text.contains('{')
        && text.matches('.').nth(1).is_none()
        && text.bytes().scan(0, depth).all(|depth| depth <= 2)
}

enum Step<'a> {
    Key(&'a str),
    Index(usize),
}

/// Calls `each` with the members of an object or array, up to its first error.
fn children<'a>(text: &'a str, mut each: impl FnMut(Step, &'a str) -> Result<()>) -> Result<()> {
    let mut outcome = Ok(());
    let visitor = Children(|step: Step, child: &'a RawValue| {
        if outcome.is_ok() {
            outcome = each(step, child.get());
        }
    });
    serde_json::Deserializer::from_str(text).deserialize_any(visitor).map_err(syntax_error)?;
    outcome
}

struct Children<F>(F);

impl<'de, F: FnMut(Step, &'de RawValue)> Visitor<'de> for Children<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some((key, value)) = map.next_entry::<String, _>()? {
            self.0(Step::Key(&key), value);
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut array: A) -> Result<(), A::Error> {
        for index in 0.. {
            let Some(value) = array.next_element()? else { break };
            self.0(Step::Index(index), value);
        }
        Ok(())
    }
}

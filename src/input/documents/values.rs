//! Values as arguments, and in files of one a line.

use std::path::{Path, PathBuf};

use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::bytes::{encoding, files};
use crate::value::Value;
use crate::wording::abridged;

pub struct Entry {
    pub name: String,
    /// And the line in it.
    pub file: Option<(PathBuf, Option<u64>)>,
    pub value: Result<Value>,
}

/// An argument is a path if it names something that exists, or has nothing of a value in it.
pub fn read(argument: &Path, base: Option<Base>) -> Vec<Entry> {
    let text = argument.to_string_lossy();
    if text != "-" && !argument.exists() {
        let value = Value::parse(&text, base);
        if value.is_ok() || is_meant_as_value(&text) {
            return vec![Entry { name: abridged(text.trim(), 100), file: None, value }];
        }
    }
    let entry = |line: Option<u64>, value| Entry {
        name: line.map_or(text.to_string(), |line| format!("{text}:{line}")),
        file: Some((argument.to_owned(), line)),
        value,
    };
    let lines = files::open(argument).and_then(encoding::whole_text).and_then(|text| all_in(&text, base));
    match lines {
        Ok(lines) => lines.into_iter().map(|(line, value)| entry(Some(line), value)).collect(),
        Err(error) => vec![entry(None, Err(error))],
    }
}

/// What a program printed as its answer.
pub fn only_one(output: &[u8], base: Option<Base>) -> Result<Value> {
    match <[_; 1]>::try_from(statements(&encoding::whole_text(output)?)) {
        Ok([(_, text)]) => Value::parse(&text, base),
        Err(lines) if lines.is_empty() => Err(Error::input("it holds no value")),
        Err(lines) => Err(Error::input(format!("it has {} lines, where one value should be", lines.len()))),
    }
}

fn is_meant_as_value(text: &str) -> bool {
    let has_extension = text
        .rsplit_once('.')
        .is_some_and(|(_, last)| !last.is_empty() && last.chars().all(|c| c.is_ascii_alphabetic()));
    let opens_as_number = text.trim_start_matches([' ', '-', '+']).starts_with(|c: char| c.is_ascii_digit());
    let is_word = |word: &str| text.eq_ignore_ascii_case(word);
    !has_extension
        && (opens_as_number
            || text.contains(['[', '(', '{', '<', '"', '=', '±'])
            || is_word("nan")
            || is_word("inf"))
}

fn all_in(text: &str, base: Option<Base>) -> Result<Vec<(u64, Result<Value>)>> {
    let values: Vec<_> =
        statements(text).iter().map(|(line, text)| (*line, Value::parse(text, base))).collect();
    match values.iter().find(|(_, value)| value.as_ref().is_ok_and(Value::may_be_a_row)) {
        _ if values.is_empty() => Err(Error::input("the file holds no values")),
        Some((line, _)) => Err(Error::input(format!(
            "line {line} is digits without a point; `machin-verify check` reads a file of digits"
        ))),
        None => Ok(values),
    }
}

/// Each with its first line. A backslash joins the next line on, as in `bc`'s output, and `#` opens a comment.
fn statements(text: &str) -> Vec<(u64, String)> {
    let (mut statements, mut is_open) = (Vec::<(u64, String)>::new(), false);
    for (line, text) in (1..).zip(text.lines().map(str::trim)) {
        let comment = text.match_indices('#').find(|&(at, _)| at == 0 || text[..at].ends_with([' ', '\t']));
        let text = comment.map_or(text, |(at, _)| text[..at].trim_end());
        let part = text.strip_suffix('\\').unwrap_or(text);
        match statements.last_mut() {
            Some((_, statement)) if is_open => statement.push_str(part),
            _ if text.is_empty() => {}
            _ => statements.push((line, part.to_owned())),
        }
        is_open = part.len() < text.len();
    }
    statements
}

//! Collections of formulas: lists, tables, LaTeX, `.pi` files and folders of those.

use std::path::{Path, PathBuf};

use malachite::Rational;

use super::has_extension;
use crate::error::{Error, Place, Result};
use crate::machin::formula::{Formula, PiMultiple};
use crate::machin::notation::{FIRST_COLUMN, parse_formula};
use crate::wording::abridged;

const FUNCTIONS: [&str; 10] =
    ["atan", "arctan", "arctg", "atn", "acot", "arccot", "arccotan", "arcctg", "tan", "cot"];

/// One formula of a collection, or the reason that it cannot be read.
pub struct Entry {
    pub name: String,
    /// The file, and the place in it where the formula starts.
    pub origin: Option<(PathBuf, Place)>,
    /// The line that an error's place refers to, for showing it.
    pub faulty_line: Option<String>,
    pub formula: Result<Formula>,
}

impl Entry {
    fn unreadable(path: &Path, error: Error) -> Self {
        Self {
            name: path.display().to_string(),
            origin: Some((path.to_owned(), FIRST_COLUMN)),
            faulty_line: None,
            formula: Err(error),
        }
    }
}

/// An argument is a path if it names something that exists, and otherwise a formula.
pub fn read(argument: &Path) -> Vec<Entry> {
    let text = argument.to_string_lossy();
    if text != "-" && !argument.exists() && has_terms(&text) {
        let (name, start, stated) = split_name(&text);
        let formula = parse_at(&text, start..text.len(), 1, stated);
        let faulty_line = faulty_line(&formula, &text, 1);
        return vec![Entry {
            name: name.unwrap_or_else(|| abridged(text.trim(), 100)),
            origin: None,
            faulty_line,
            formula,
        }];
    }
    let paths = if argument.is_dir() { pi_files(argument) } else { Ok(vec![argument.to_owned()]) };
    let entries =
        |path: &PathBuf| read_file(path).unwrap_or_else(|error| vec![Entry::unreadable(path, error)]);
    paths.map_or_else(
        |error| vec![Entry::unreadable(argument, error)],
        |paths| paths.iter().flat_map(entries).collect(),
    )
}

fn pi_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = super::list_folder(folder)?;
    paths.retain(|path| has_extension(path, "pi"));
    if paths.is_empty() {
        Err(Error::input("this is a folder, and it holds no .pi files"))
    } else {
        Ok(paths)
    }
}

fn read_file(path: &Path) -> Result<Vec<Entry>> {
    let text = super::whole_text(super::open(path)?)?;
    let file = File { path, text: &text };
    let entries = match path {
        _ if has_extension(path, "pi") => vec![file.pi_formula()?],
        _ if has_extension(path, "csv") => file.table()?,
        _ => file.list(),
    };
    if entries.is_empty() { Err(Error::input("the file holds no formulas")) } else { Ok(entries) }
}

struct File<'a> {
    path: &'a Path,
    text: &'a str,
}

impl File<'_> {
    /// `text` starts at the beginning of line `line`, and `text[span]` is the formula.
    fn entry(
        &self,
        name: Option<String>,
        text: &str,
        span: std::ops::Range<usize>,
        line: u64,
        stated: Option<PiMultiple>,
    ) -> Entry {
        let column = text[..span.start].chars().count() as u64 + 1;
        let formula = parse_at(text, span, line, stated);
        Entry {
            name: name.unwrap_or_else(|| format!("{}:{line}", self.path.display())),
            origin: Some((self.path.to_owned(), Place { line, column })),
            faulty_line: faulty_line(&formula, text, line),
            formula,
        }
    }

    /// Optional notes between two lines of `--`, then a term a line. The sum is π.
    fn pi_formula(&self) -> Result<Entry> {
        let lines: Vec<&str> = self.text.lines().collect();
        let is_fence = |line: &&str| matches!(line.trim_end(), "--" | "---");
        let first = lines.iter().position(|line| !line.trim().is_empty()).unwrap_or(0);
        let start = match lines.get(first).filter(|line| is_fence(line)) {
            Some(_) => {
                first
                    + 2
                    + lines[first + 1..]
                        .iter()
                        .position(is_fence)
                        .ok_or_else(|| Error::input("the notes have no closing -- line"))?
            }
            None => 0,
        };
        let (name, terms) = (
            self.path.file_stem().map(|stem| stem.to_string_lossy().into_owned()),
            lines[start..].join("\n"),
        );
        Ok(self.entry(name, &terms, 0..terms.len(), start as u64 + 1, Some(PiMultiple::quarters(4))))
    }

    /// A formula a line, or a LaTeX display over several.
    fn list(&self) -> Vec<Entry> {
        let (mut entries, mut lines) = (Vec::new(), self.text.lines().zip(1..));
        while let Some((line, number)) = lines.next() {
            let mut text = without_comment(line).to_owned();
            if is_blank(&text) || (entries.is_empty() && is_heading(&text)) {
                continue;
            }
            if let Some(close) = unclosed_display(&text) {
                for (line, _) in lines.by_ref() {
                    text.extend(["\n", without_comment(line)]);
                    if line.contains(&close) {
                        break;
                    }
                }
            }
            let (name, start, stated) = split_name(&text);
            let end = start + formula_length(&text[start..]);
            entries.push(self.entry(name, &text, start..end, number, stated));
        }
        entries
    }

    /// The first cell with terms in it is the formula, and the first cell of all is its name.
    fn table(&self) -> Result<Vec<Entry>> {
        let first_line = self.text.lines().find(|line| has_terms(line)).unwrap_or("");
        let delimiter = first_line.bytes().find(|byte| b",;\t".contains(byte)).unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .comment(Some(b'#'))
            .from_reader(self.text.as_bytes());
        let mut entries = Vec::new();
        for record in reader.records() {
            let record =
                record.map_err(|error| Error::input(format!("the CSV table is malformed: {error}")))?;
            let cells: Vec<&str> = record.iter().collect();
            if is_blank(&cells.concat()) || (entries.is_empty() && is_heading(&cells.join(" "))) {
                continue;
            }
            let column = cells.iter().position(|cell| has_terms(cell)).unwrap_or(cells.len().min(2) - 1);
            let text = cells[..=column].join(",");
            let name = Some(cells[0].trim().to_owned()).filter(|name| column > 0 && !name.is_empty());
            let line = record.position().map_or(1, csv::Position::line);
            entries.push(self.entry(name, &text, text.len() - cells[column].len()..text.len(), line, None));
        }
        Ok(entries)
    }
}

/// A target that the file's format states holds together with any that the text states.
fn parse_at(
    text: &str,
    span: std::ops::Range<usize>,
    line: u64,
    stated: Option<PiMultiple>,
) -> Result<Formula> {
    let start = Place { line, column: text[..span.start].chars().count() as u64 + 1 };
    let formula = parse_formula(&text[span], start)?;
    match (&formula.stated, stated) {
        (Some(own), Some(other)) if *own != other => {
            Err(Error::input(format!("the formula states {own}, but its file states {other}")).at(start))
        }
        (_, None) => Ok(formula),
        (_, stated) => Ok(Formula { stated, ..formula }),
    }
}

fn faulty_line(formula: &Result<Formula>, text: &str, first_line: u64) -> Option<String> {
    let place = formula.as_ref().err()?.place()?;
    text.lines().nth((place.line - first_line) as usize).map(str::to_owned)
}

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|character: char| !character.is_ascii_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_ascii_lowercase)
}

fn has_terms(text: &str) -> bool {
    text.contains(['[', ']'])
        || (text.contains(|character: char| character.is_ascii_digit())
            && words(text).any(|word| FUNCTIONS.contains(&&*word)))
}

fn is_part_of_formula(text: &str) -> bool {
    has_terms(text)
        || text.contains(['=', '\\', '$'])
        || (text.contains(['/', '*']) && (text.contains('π') || words(text).any(|word| word == "pi")))
}

fn without_comment(line: &str) -> &str {
    let starts_comment = |&(index, mark): &(usize, char)| {
        matches!(mark, '#' | '%') && line[..index].chars().next_back().is_none_or(char::is_whitespace)
    };
    &line[..line.char_indices().find(starts_comment).map_or(line.len(), |(index, _)| index)]
}

/// Also Markdown's fences, Excel's `sep=` line, and the primes that follow each of Arndt's formulas.
fn is_blank(text: &str) -> bool {
    let primes = text.trim().strip_prefix('{').and_then(|inner| inner.strip_suffix('}'));
    text.trim_matches([' ', '\t', ',', ';', '\u{a0}']).is_empty()
        || ["```", "sep="].iter().any(|mark| text.starts_with(mark) && !has_terms(text))
        || primes.is_some_and(|primes| primes.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b' ')))
}

/// A title or a row of column names, before the first formula.
fn is_heading(text: &str) -> bool {
    !is_part_of_formula(text)
        && !text.contains(|character: char| character.is_ascii_digit())
        && !words(text).any(|word| FUNCTIONS.contains(&&*word))
}

/// What closes the LaTeX display that opens `line` and does not end on it.
fn unclosed_display(line: &str) -> Option<String> {
    let line = line.trim_start();
    let close = match line.strip_prefix("\\begin{").and_then(|rest| rest.split_once('}')) {
        Some((name, _)) => format!("\\end{{{name}}}"),
        None if line.starts_with("\\[") => "\\]".to_owned(),
        None if line.starts_with("$$") => "$$".to_owned(),
        None => return None,
    };
    (!line[2..].contains(&close)).then_some(close)
}

/// The name in a leading column, where the formula starts, and the target that peria's second
/// column states.
fn split_name(text: &str) -> (Option<String>, usize, Option<PiMultiple>) {
    let start_of = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    if let [score, quarters, first_term] = text.split_whitespace().take(3).collect::<Vec<_>>()[..]
        && score.parse::<f64>().is_ok()
        && let Ok(quarters) = quarters.parse::<i64>()
        && has_terms(first_term)
        && !first_term.starts_with(['*', '[', 'a'])
        && (quarters >= 0 || text.contains('\t'))
    {
        return (
            Some(score.to_owned()),
            start_of(first_term),
            Some(PiMultiple(Rational::from_signeds(quarters, 4))),
        );
    }
    let first_line = text.lines().next().unwrap_or("");
    let named = |name: &str, rest: &str| {
        (Some(name.trim().to_owned()).filter(|name| !name.is_empty()), start_of(rest), None)
    };
    let mut columns = first_line.split('\t');
    if let (Some(name), Some(second)) = (columns.next(), columns.clone().next())
        && !is_part_of_formula(name)
    {
        return named(name, columns.find(|column| is_part_of_formula(column)).unwrap_or(second));
    }
    if let Some((name, rest)) =
        first_line.split_once([':', ',', ';']).filter(|(name, _)| !is_part_of_formula(name))
    {
        return named(name, rest);
    }
    match first_line.trim_start().split_once(' ') {
        Some((name, rest)) if is_a_name(name) => named(name, rest),
        _ => (None, 0, None),
    }
}

fn is_a_name(word: &str) -> bool {
    word.starts_with(|character: char| character.is_alphabetic() && character != 'π')
        && !is_part_of_formula(word)
        && words(word).next().is_none_or(|word| word != "pi" && !FUNCTIONS.contains(&&*word))
}

/// Up to the last tab-separated column that is part of the formula. Later ones are notes.
fn formula_length(text: &str) -> usize {
    let first = text.split('\t').next().unwrap_or("");
    let last = text
        .rsplit('\t')
        .find(|column| {
            is_part_of_formula(column) || column.trim().eq_ignore_ascii_case("pi") || column.trim() == "π"
        })
        .unwrap_or(first);
    last.as_ptr().addr() - text.as_ptr().addr() + last.len()
}

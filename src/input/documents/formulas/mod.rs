//! Collections of formulas: lists, tables, LaTeX, `.pi` files and folders of those.

mod comments;
mod entry;
mod latex;
mod line;
mod list;
mod table;

use std::path::{Path, PathBuf};

pub use self::entry::Entry;
use self::entry::Statement;
use crate::error::{Error, Result};
use crate::input::bytes::files::has_extension;
use crate::machin::formula::PiMultiple;
use crate::wording::abridged;

/// An argument is a path if it names something that exists, or has nothing of a formula in it.
pub fn read(argument: &Path) -> Vec<Entry> {
    let text = argument.to_string_lossy();
    if text != "-" && !argument.exists() && line::is_meant_as_formula(&text) {
        let (name, start, stated) = line::split_name(&text);
        let statement = Statement { text: &text, span: start..text.len(), line: 1, stated };
        return vec![Entry::loose(name.unwrap_or_else(|| abridged(text.trim(), 100)), &statement)];
    }
    let paths = if argument.is_dir() { pi_files(argument) } else { Ok(vec![argument.to_owned()]) };
    let entries =
        |path: &PathBuf| read_file(path).unwrap_or_else(|error| vec![Entry::unreadable(path, error)]);
    paths.map_or_else(
        |error| vec![Entry::unreadable(argument, error)],
        |paths| paths.iter().flat_map(entries).collect(),
    )
}

/// Whether a list of formulas that is written here would be read back as one.
pub fn ensure_name_of_list(path: &Path) -> Result<()> {
    match ["pi", "csv"].into_iter().find(|extension| has_extension(path, extension)) {
        Some(extension) => {
            Err(Error::usage(format!("a .{extension} file is no list of formulas: choose another name")))
        }
        None => Ok(()),
    }
}

fn pi_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = crate::input::bytes::files::list_folder(folder)?;
    paths.retain(|path| has_extension(path, "pi"));
    if paths.is_empty() {
        Err(Error::input("this is a folder, and it holds no .pi files"))
    } else {
        Ok(paths)
    }
}

fn read_file(path: &Path) -> Result<Vec<Entry>> {
    let text = crate::input::bytes::encoding::whole_text(crate::input::bytes::files::open(path)?)?;
    let entries = match path {
        _ if has_extension(path, "pi") => vec![pi_formula(path, &text)?],
        _ if has_extension(path, "csv") => table::entries(path, &text)?,
        _ if latex::is_document(&text) => latex::document(path, &text)?,
        _ => list::entries(path, &text),
    };
    match entries.len() {
        _ if entries.iter().any(|entry| entry.formula.is_some()) => Ok(entries),
        0 => Err(Error::input("the file holds no formulas")),
        _ => Err(Error::input("every equation with an arctangent in it is symbolic")),
    }
}

/// Optional notes between two lines of `--`, then a term a line. The sum is π.
fn pi_formula(path: &Path, text: &str) -> Result<Entry> {
    let lines: Vec<&str> = text.lines().collect();
    let is_fence = |line: &&str| matches!(line.trim_end(), "--" | "---");
    let first = lines.iter().position(|line| !line.trim().is_empty()).unwrap_or(0);
    let start = match lines.get(first).filter(|line| is_fence(line)) {
        Some(_) => {
            let notes = lines[first + 1..].iter().position(is_fence);
            first + 2 + notes.ok_or_else(|| Error::input("the notes have no closing -- line"))?
        }
        None => 0,
    };
    let (name, text) =
        (path.file_stem().map(|stem| stem.to_string_lossy().into_owned()), &lines[start..].join("\n"));
    let stated = Some(PiMultiple::quarters(4));
    Ok(Entry::new(path, name, &Statement { text, span: 0..text.len(), line: start as u64 + 1, stated }))
}

//! Finding π and its relatives in a tree of source files, and judging each on its own.

mod file;
mod finding;
mod floats;
mod known;
mod lexer;
mod literals;
mod names;
mod tables;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use ignore::overrides::OverrideBuilder;
use ignore::{WalkBuilder, WalkState};

pub use self::file::{Action, Located, SILENCER, Scanned};
pub use self::finding::{Reason, Verdict};
use self::known::Known;
use self::literals::Role;
use crate::arith::Arith;
use crate::error::{Error, Result};
use crate::pi::Method;

#[derive(Default)]
pub struct Scan {
    pub files: u64,
    pub binary_files: u64,
    /// The files with constants, and those that could not be read, each in order of path.
    pub scanned: Vec<Scanned>,
    pub unreadable: Vec<(PathBuf, Error)>,
}

/// Walks as ripgrep does: hidden files and what `.gitignore` lists are left out, unless they are named.
pub fn run(
    arith: &Arith,
    methods: &[Method],
    roots: &[PathBuf],
    excluded: &[String],
    action: Action,
) -> Result<Scan> {
    let invalid = |error| Error::usage(format!("--exclude: {error}"));
    let mut overrides = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
    excluded.iter().try_for_each(|glob| overrides.add(&format!("!{glob}")).map(drop)).map_err(invalid)?;
    let overrides = overrides.build().map_err(invalid)?;
    // Hooks name each file, and the walker would take a named file whatever the globs say.
    let is_excluded = |root: &Path| {
        root.ancestors().enumerate().any(|(up, path)| overrides.matched(path, up > 0).is_ignore())
    };
    let roots: Vec<_> = roots.iter().filter(|root| root.is_dir() || !is_excluded(root)).collect();
    let Some((first, others)) = roots.split_first() else { return Ok(Scan::default()) };
    let mut walk = WalkBuilder::new(first);
    others.iter().for_each(|root| _ = walk.add(root));
    let (known, scan) = (&Known::new(arith, methods)?, Mutex::new(Scan::default()));
    let shared = &scan;
    walk.overrides(overrides).threads(rayon::current_num_threads()).build_parallel().run(|| {
        let mut buffer = Vec::new();
        Box::new(move |entry| {
            let (path, outcome) = match entry {
                Ok(entry)
                    if entry
                        .file_type()
                        .is_some_and(|kind| kind.is_dir() || (!kind.is_file() && entry.depth() > 0)) =>
                {
                    return WalkState::Continue;
                }
                Ok(entry) => {
                    let path = if entry.is_stdin() {
                        Path::new("-")
                    } else {
                        entry.path().strip_prefix(".").unwrap_or(entry.path())
                    };
                    // The folders above the one that was named say nothing about a file.
                    let above = path.ancestors().nth(entry.depth() + 1).filter(|_| path.is_absolute());
                    let role =
                        Role::of(above.and_then(|above| path.strip_prefix(above).ok()).unwrap_or(path));
                    (path.to_owned(), file::scan(path, role, action, known, &mut buffer))
                }
                Err(error) => unreadable(error),
            };
            let mut scan = shared.lock().unwrap_or_else(PoisonError::into_inner);
            match outcome {
                Ok(None) => scan.binary_files += 1,
                Ok(Some(scanned)) => {
                    scan.files += 1;
                    scan.scanned.extend(Some(scanned).filter(|scanned| !scanned.findings.is_empty()));
                }
                Err(error) => scan.unreadable.push((path, error)),
            }
            WalkState::Continue
        })
    });
    let mut scan = scan.into_inner().unwrap_or_else(PoisonError::into_inner);
    scan.scanned.sort_by(|a, b| a.path.cmp(&b.path));
    scan.scanned.dedup_by(|a, b| a.path == b.path);
    scan.unreadable.sort_by(|a, b| a.0.cmp(&b.0));
    arith.ensure_sound().map(|()| scan)
}

/// Why a file that was given to `check` is one for `scan`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// `check` judges only π.
    SeveralConstants,
    /// It is mostly words, with a constant among them.
    SourceWithConstant,
}

/// What `scan` would find in a small file.
pub fn content(arith: &Arith, path: &Path) -> Option<Content> {
    const MAX_BYTES: u64 = 1 << 20;
    let is_small = path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_BYTES);
    let text = is_small.then(|| std::fs::read(path).ok())??;
    let points =
        memchr::memchr_iter(b'.', &text).filter(|&point| text.get(point + 1).is_some_and(u8::is_ascii_digit));
    let letters = text.iter().filter(|byte| byte.is_ascii_alphabetic() && !byte.is_ascii_hexdigit()).count();
    let is_source = 10 * letters > text.len() && text.iter().any(|byte| b"=#(".contains(byte));
    if points.count() < 2 && !is_source {
        return None;
    }
    let found = file::findings(&text, Role::Source, &Known::new(arith, &[Method::Series]).ok()?).ok()?;
    let first = found.first()?.finding.constant;
    match found.iter().any(|other| other.finding.constant != first) {
        true => Some(Content::SeveralConstants),
        false => is_source.then_some(Content::SourceWithConstant),
    }
}

fn unreadable<T>(error: ignore::Error) -> (PathBuf, Result<T>) {
    match error {
        ignore::Error::WithDepth { err, .. } => unreadable(*err),
        ignore::Error::WithPath { path, err } => (path, unreadable(*err).1),
        error => (PathBuf::new(), Err(Error::io("read it", &std::io::Error::other(error.to_string())))),
    }
}

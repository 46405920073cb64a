//! Finding π and its relatives in a tree of source files, and judging each on its own.

mod content;
mod context;
mod evidence;
mod file;
mod finding;
mod fixing;
mod hazard;
mod known;
mod lexer;
mod literals;
mod role;
mod tables;
#[cfg(test)]
mod tests;
mod text;
mod tree;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

pub use self::content::{Content, content};
pub use self::evidence::{Clue, Evidence};
use self::file::Finder;
pub use self::file::{Located, SILENCER};
pub use self::finding::{Changes, Correction, Reason, Verdict};
pub use self::fixing::Fixes;
use self::fixing::Revision;
pub use self::hazard::Hazard;
pub use self::role::Role;
use self::role::Source;
pub use self::tree::{FailOn, Settings, SettingsFile};
use self::tree::{Failure, File};
use crate::arith::Arith;
use crate::error::{Error, Result};
use crate::pi::Method;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Report,
    Diff(Fixes),
    Fix(Fixes),
}

impl Action {
    pub fn covers(self, correction: &Correction) -> bool {
        matches!(self, Self::Diff(fixes) | Self::Fix(fixes) if fixes.allows(correction))
    }
}

pub struct Request<'a> {
    pub paths: &'a [PathBuf],
    /// What the command line says.
    pub flags: Settings,
    pub settings_file: SettingsFile,
    pub action: Action,
}

/// What became of the corrections in one file that the action covers.
pub enum Outcome {
    Untouched,
    Patch(Vec<u8>),
    Fixed,
    LeftAlone(Error),
}

pub struct Scanned {
    pub path: PathBuf,
    pub findings: Vec<Located>,
    pub fail_on: FailOn,
    pub outcome: Outcome,
    revision: Option<Revision>,
    /// As a patch names it.
    direct_path: PathBuf,
}

#[derive(Default)]
pub struct Scan {
    pub files: u64,
    pub binary_files: u64,
    /// The files with constants, and those that could not be read, each in order of path.
    pub scanned: Vec<Scanned>,
    pub unreadable: Vec<Failure>,
}

pub fn run(arith: &Arith, methods: &[Method], request: &Request) -> Result<Scan> {
    let trees = tree::by_settings(request.paths, &request.flags, &request.settings_file)?;
    let (finder, scan) = (Finder::new(arith, methods)?, Mutex::new(Scan::default()));
    for tree in trees.into_iter().map(Arc::new) {
        let (settings, finder, scan) = (&tree.settings, &finder, &scan);
        tree.walk(|| {
            let mut bytes = Vec::new();
            move |file: std::result::Result<File, Failure>| {
                let result = file.and_then(|file| {
                    scan_file(&file, finder, settings, request.action, &mut bytes)
                        .map_err(|error| (file.path, error))
                });
                scan.lock().unwrap_or_else(PoisonError::into_inner).add(result);
            }
        });
    }
    // Nothing is reported or changed before the constants that were used have passed their checks.
    drop(finder);
    arith.ensure_sound()?;
    let mut scan = scan.into_inner().unwrap_or_else(PoisonError::into_inner);
    scan.scanned.sort_by(|a, b| a.path.cmp(&b.path));
    scan.scanned.dedup_by(|a, b| a.path == b.path);
    scan.unreadable.sort_by(|a, b| a.0.cmp(&b.0));
    scan.scanned.iter_mut().for_each(|file| file.carry_out(request.action));
    Ok(scan)
}

/// `None` for a binary file. `bytes` is only room to read into.
fn scan_file(
    file: &File,
    finder: &Finder,
    settings: &Settings,
    action: Action,
    bytes: &mut Vec<u8>,
) -> Result<Option<Scanned>> {
    let Some(encoding) = text::read(&file.path, bytes)? else { return Ok(None) };
    let text = encoding.decode(bytes);
    let judge = || {
        let findings = finder.find(&Source::new(&text, &file.in_project), &settings.allow)?;
        let corrections = findings.iter().filter_map(|located| located.finding.correction.as_ref());
        let revision =
            Revision::new(bytes, encoding, corrections.filter(|correction| action.covers(correction)));
        Ok::<_, Error>((findings, revision))
    };
    let (findings, revision) = judge()?;
    if revision.is_some() && revision != judge()?.1 {
        return Err(Error::inconsistent("two corrections of the file differ"));
    }
    let fail_on = settings.fail_on.unwrap_or_default();
    Ok(Some(Scanned {
        path: file.path.clone(),
        findings,
        fail_on,
        outcome: Outcome::Untouched,
        revision,
        direct_path: file.direct_path.clone(),
    }))
}

impl Scan {
    fn add(&mut self, result: std::result::Result<Option<Scanned>, Failure>) {
        match result {
            Ok(None) => self.binary_files += 1,
            Ok(Some(scanned)) => {
                self.files += 1;
                self.scanned.extend(Some(scanned).filter(|scanned| !scanned.findings.is_empty()));
            }
            Err(failure) => self.unreadable.push(failure),
        }
    }

    pub fn findings(&self) -> impl Iterator<Item = (&Scanned, &Located)> {
        self.scanned.iter().flat_map(|file| file.findings.iter().map(move |located| (file, located)))
    }
}

impl Scanned {
    fn carry_out(&mut self, action: Action) {
        let Some(revision) = self.revision.take() else { return };
        let outcome = match action {
            Action::Report => Ok(Outcome::Untouched),
            Action::Diff(_) => revision.patch(&self.direct_path).map(Outcome::Patch),
            Action::Fix(_) => revision.write(&self.path).map(|()| Outcome::Fixed),
        };
        self.outcome = outcome.unwrap_or_else(Outcome::LeftAlone);
    }
}

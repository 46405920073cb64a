//! Which files a scan reads, and with what settings.

mod exclusion;
mod paths;
mod settings;

use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::{DirEntry, WalkBuilder, WalkState};

use self::exclusion::{Exclusion, Patterns};
use self::paths::{Root, absolute};
use self::settings::Lookup;
pub use self::settings::{FailOn, Settings, SettingsFile};
use crate::error::{Error, Result};

/// The named paths that share their settings.
pub struct Tree {
    pub settings: Settings,
    current: PathBuf,
    /// By the path that was named.
    roots: HashMap<PathBuf, Root>,
    exclusion: Exclusion,
}

pub struct File {
    /// As reports show it, and as it is opened.
    pub path: PathBuf,
    /// With no `.` or `..`, and from the current folder if it is within that.
    pub direct_path: PathBuf,
    pub in_project: PathBuf,
}

/// A path that could not be read.
pub type Failure = (PathBuf, Error);

/// `flags` add to the settings file, and overrule it.
pub fn by_settings(named: &[PathBuf], flags: &Settings, file: &SettingsFile) -> Result<Vec<Tree>> {
    let current = std::env::current_dir().map_err(|error| Error::io("find the current folder", &error))?;
    let (mut lookup, mut groups) = (Lookup::default(), BTreeMap::<_, Vec<_>>::new());
    let mut seen = HashSet::new();
    for root in
        named.iter().map(|path| Root::new(&current, path)).filter(|root| seen.insert(root.absolute.clone()))
    {
        let file = match file {
            SettingsFile::Nearest => lookup.nearest(root.folder())?,
            SettingsFile::Named(path) => Some(absolute(&current, path)),
            SettingsFile::None => None,
        };
        groups.entry(file).or_default().push(root);
    }
    groups.into_iter().map(|(file, roots)| Tree::new(&current, roots, flags, file.as_deref())).collect()
}

impl Tree {
    fn new(current: &Path, roots: Vec<Root>, flags: &Settings, file: Option<&Path>) -> Result<Self> {
        let mut patterns = vec![Patterns::new(&flags.exclude, current, "--exclude")?];
        let mut settings = flags.clone();
        if let Some(file) = file {
            let no_table =
                || Error::usage(format_args!("{} has no table [tool.machin-verify.scan]", file.display()));
            let stored = settings::read(file)?.ok_or_else(no_table)?;
            patterns.push(Patterns::new(&stored.exclude, file.parent().unwrap_or(current), file.display())?);
            settings.allow.extend(stored.allow);
            settings.fail_on = settings.fail_on.or(stored.fail_on);
            settings.hidden |= stored.hidden;
            settings.no_ignore |= stored.no_ignore;
        }
        let exclusion = Exclusion(patterns);
        let is_wanted = |root: &Root| root.named == Path::new("-") || !exclusion.leaves_out(root);
        let roots = roots.into_iter().filter(is_wanted).map(|root| (root.named.clone(), root)).collect();
        Ok(Self { settings, current: current.to_owned(), roots, exclusion })
    }

    /// Walks as ripgrep does: hidden files and what `.gitignore` lists are left out, unless they are named.
    /// Each thread calls `visitor` once, and gives its files to what that returns.
    pub fn walk<Visit>(self: &Arc<Self>, visitor: impl Fn() -> Visit)
    where
        Visit: FnMut(std::result::Result<File, Failure>) + Send,
    {
        let mut named = self.roots.keys();
        let Some(mut walk) = named.next().map(WalkBuilder::new) else { return };
        named.for_each(|root| _ = walk.add(root));
        let tree = Arc::clone(self);
        walk.standard_filters(!self.settings.no_ignore)
            .hidden(!self.settings.hidden)
            .filter_entry(move |entry| tree.includes(entry))
            .threads(rayon::current_num_threads());
        walk.build_parallel().run(|| {
            let mut visit = visitor();
            Box::new(move |entry| {
                match entry {
                    Ok(entry) => self.file(&entry).into_iter().for_each(|file| visit(Ok(file))),
                    Err(error) => failures(error).into_iter().for_each(|failure| visit(Err(failure))),
                }
                WalkState::Continue
            })
        });
    }

    fn root_of(&self, entry: &DirEntry) -> Option<&Root> {
        self.roots.get(entry.path().ancestors().nth(entry.depth())?)
    }

    fn includes(&self, entry: &DirEntry) -> bool {
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        let is_excluded =
            |root| self.exclusion.matches(root, &absolute(&self.current, entry.path()), is_folder);
        // What a version control system stores is nobody's source.
        let is_history = [".git", ".hg", ".svn"].iter().any(|name| entry.file_name() == *name);
        !is_history && (self.exclusion.is_empty() || !self.root_of(entry).is_some_and(is_excluded))
    }

    /// A pipe or a link is read only if it is named.
    fn file(&self, entry: &DirEntry) -> Option<File> {
        let Some(kind) = entry.file_type() else {
            return Some(File { path: "-".into(), direct_path: "-".into(), in_project: PathBuf::new() });
        };
        if kind.is_dir() || (!kind.is_file() && entry.depth() > 0) {
            return None;
        }
        let whole = absolute(&self.current, entry.path());
        let in_project = self.root_of(entry).map(|root| root.in_project(&whole));
        let direct_path = whole.strip_prefix(&self.current).unwrap_or(&whole).to_owned();
        let path = entry
            .path()
            .strip_prefix(".")
            .ok()
            .filter(|path| *path != Path::new("-"))
            .unwrap_or(entry.path());
        Some(File { in_project: in_project.unwrap_or(path.to_owned()), direct_path, path: path.to_owned() })
    }
}

fn failures(error: ignore::Error) -> Vec<Failure> {
    match error {
        ignore::Error::Partial(errors) => errors.into_iter().flat_map(failures).collect(),
        ignore::Error::WithDepth { err, .. } => failures(*err),
        ignore::Error::WithPath { path, err } => {
            failures(*err).into_iter().map(|(_, error)| (path.clone(), error)).collect()
        }
        // Git accepts every line of an ignore file. One that cannot be understood leaves nothing out.
        ignore::Error::WithLineNumber { .. } | ignore::Error::Glob { .. } => Vec::new(),
        error => vec![(PathBuf::new(), Error::io("read it", &std::io::Error::other(error.to_string())))],
    }
}

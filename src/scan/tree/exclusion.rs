//! Patterns that leave paths out, with the meaning that `.gitignore` gives them.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::paths::Root;
use crate::error::{Error, Result};

/// The patterns of one place: the command line, or a settings file.
#[derive(Clone)]
pub struct Patterns {
    matcher: Gitignore,
    /// The folder in which they were written.
    home: PathBuf,
}

impl Patterns {
    pub fn new(lines: &[String], home: &Path, origin: impl Display) -> Result<Self> {
        let invalid = |error| Error::usage(format_args!("{origin}: {error}"));
        let mut builder = GitignoreBuilder::new(".");
        for line in lines {
            // Shells complete a name to `./name`, which no path in a repository starts with.
            let line = match line.split_once("./") {
                Some((negation @ ("" | "!"), rest)) => format!("{negation}/{rest}"),
                _ => line.clone(),
            };
            builder.add_line(None, &line).map_err(invalid)?;
        }
        Ok(Self { matcher: builder.build().map_err(invalid)?, home: home.to_owned() })
    }
}

/// The first list that says anything of a path decides.
pub struct Exclusion(pub Vec<Patterns>);

impl Exclusion {
    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|patterns| patterns.matcher.is_empty())
    }

    /// `path` is absolute, and is the root, or above or below it.
    pub fn matches(&self, root: &Root, path: &Path, is_folder: bool) -> bool {
        let verdicts = self.0.iter().filter_map(|Patterns { matcher, home }| {
            let anchor = root.anchor(home);
            let is_foreign_anchor = path == anchor && anchor != home && anchor == root.folder();
            let relative = match is_foreign_anchor {
                // A folder that lies outside is still known by its own name.
                true => Path::new(path.file_name()?),
                false => path.strip_prefix(anchor).ok().filter(|relative| *relative != Path::new(""))?,
            };
            Some(matcher.matched(relative, is_folder))
        });
        verdicts.into_iter().find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }

    /// As in git, nothing comes back from a folder that is left out, nor through a link to it.
    pub fn leaves_out(&self, root: &Root) -> bool {
        let mut paths =
            [&root.absolute, &root.real].into_iter().flat_map(|path| path.ancestors().enumerate());
        paths.any(|(up, path)| self.matches(root, path, up > 0 || root.is_folder))
    }
}

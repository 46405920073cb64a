//! What a project asks of a scan, from its settings file and the command line.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde::Deserialize;

use super::paths::is_repository;
use crate::error::{Error, Result};
use crate::scan::finding::Changes;

/// In order of precedence within one folder.
const FILE_NAMES: [&str; 3] = ["machin-verify.toml", ".machin-verify.toml", PYPROJECT];
const PYPROJECT: &str = "pyproject.toml";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum FailOn {
    /// Every wrong constant
    #[default]
    Any,
    /// One that is another double than the right one
    Double,
    /// One that is another float than the right one
    Float,
}

impl FailOn {
    /// A table has no `changes`, and each of its digits counts.
    pub fn fails(self, changes: Option<Changes>) -> bool {
        changes.is_none_or(|changes| match self {
            Self::Any => true,
            Self::Double => changes.double,
            Self::Float => changes.float,
        })
    }
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    pub exclude: Vec<String>,
    pub allow: Vec<String>,
    pub fail_on: Option<FailOn>,
    pub hidden: bool,
    pub no_ignore: bool,
}

#[derive(Clone, Debug)]
pub enum SettingsFile {
    /// For each path, the nearest in its repository.
    Nearest,
    Named(PathBuf),
    None,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Document {
    scan: Settings,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Pyproject {
    tool: Tools,
}

#[derive(Default, Deserialize)]
struct Tools {
    #[serde(rename = "machin-verify", alias = "machin_verify")]
    own: Option<Document>,
}

/// `None` for a pyproject.toml that has no table of ours.
pub fn read(path: &Path) -> Result<Option<Settings>> {
    let bytes =
        std::fs::read(path).map_err(|error| Error::io(format_args!("read {}", path.display()), &error))?;
    let text = String::from_utf8_lossy(&bytes);
    let document = match path.ends_with(PYPROJECT) {
        // A fault in what is only for other tools is not ours to report.
        true if !text.replace('_', "-").contains("machin-verify") => Ok(None),
        true => toml::from_str::<Pyproject>(&text).map(|project| project.tool.own),
        false => toml::from_str::<Document>(&text).map(Some),
    };
    let invalid = |error: toml::de::Error| {
        let line = 1 + error
            .span()
            .map_or(0, |span| text.bytes().take(span.start).filter(|&byte| byte == b'\n').count());
        Error::usage(format_args!("{}, line {line}: {}", path.display(), error.message()))
    };
    Ok(document.map_err(invalid)?.map(|document| document.scan))
}

/// Finds the settings file of each folder once, since a hook names thousands of files.
#[derive(Default)]
pub struct Lookup(HashMap<PathBuf, Option<PathBuf>>);

impl Lookup {
    /// `folder` is absolute.
    pub fn nearest(&mut self, folder: &Path) -> Result<Option<PathBuf>> {
        if let Some(known) = self.0.get(folder) {
            return Ok(known.clone());
        }
        let mut nearest = None;
        for path in FILE_NAMES.map(|name| folder.join(name)) {
            if nearest.is_none() && path.is_file() && read(&path)?.is_some() {
                nearest = Some(path);
            }
        }
        if let Some(parent) = folder.parent().filter(|_| nearest.is_none() && !is_repository(folder)) {
            nearest = self.nearest(parent)?;
        }
        self.0.insert(folder.to_owned(), nearest.clone());
        Ok(nearest)
    }
}

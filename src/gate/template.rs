//! The command under test, with its placeholders.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

use super::process::Answer;
use crate::error::{Error, Result};

/// What the command generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Digits,
    Beta2,
}

impl Subject {
    pub fn variable(self) -> &'static str {
        if self == Self::Digits { "n" } else { "k" }
    }
}

pub struct Template {
    words: Vec<OsString>,
    pub subject: Subject,
    pub answer: Answer,
}

impl Template {
    pub fn new(words: Vec<OsString>) -> Result<Self> {
        let has = |placeholder: &str| {
            words.iter().any(|word| memchr::memmem::find(word.as_bytes(), placeholder.as_bytes()).is_some())
        };
        let subject = match (has("{n}"), has("{k}")) {
            (true, false) => Subject::Digits,
            (false, true) => Subject::Beta2,
            _ => {
                return Err(Error::usage(
                    "the command needs either {n}, for a number of digits, or {k}, for a β2",
                ));
            }
        };
        let answer = if has("{out}") { Answer::InFile } else { Answer::OnStandardOutput };
        Ok(Self { words, subject, answer })
    }

    pub fn filled(&self, size: u64, out: &Path) -> Vec<OsString> {
        let (placeholder, size) = (format!("{{{}}}", self.subject.variable()), size.to_string());
        self.words
            .iter()
            .map(|word| replaced(&replaced(word, &placeholder, size.as_ref()), "{out}", out.as_os_str()))
            .collect()
    }

    /// As a shell would take it.
    pub fn reproduction(&self, size: u64) -> String {
        quoted(&self.filled(size, Path::new("out.txt")))
    }

    pub fn name(&self) -> String {
        quoted(&self.words)
    }
}

fn quoted(words: &[OsString]) -> String {
    let word = |word: &OsString| {
        let word = word.to_string_lossy();
        if matches!(&*word, "{n}" | "{k}" | "{out}") {
            word.into_owned()
        } else {
            shlex::try_quote(&word).unwrap_or(word.clone()).into_owned()
        }
    };
    words.iter().map(word).collect::<Vec<_>>().join(" ")
}

fn replaced(word: &OsStr, placeholder: &str, value: &OsStr) -> OsString {
    let (bytes, mut result, mut done) = (word.as_bytes(), Vec::new(), 0);
    for start in memchr::memmem::find_iter(bytes, placeholder) {
        result.extend([&bytes[done..start], value.as_bytes()].concat());
        done = start + placeholder.len();
    }
    result.extend(&bytes[done..]);
    OsString::from_vec(result)
}

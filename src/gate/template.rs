//! The command under test and its standard input, with their placeholders.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap_lex::OsStrExt;

use crate::error::{Error, Result};

/// What the command generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnswerKind {
    Digits,
    /// Some digits from a position.
    Position,
    Beta2,
}

impl AnswerKind {
    pub fn variable(self) -> &'static str {
        match self {
            Self::Digits => "n",
            Self::Position => "p",
            Self::Beta2 => "k",
        }
    }

    /// Each with what it takes off the size.
    fn placeholders(self) -> &'static [(&'static str, u64)] {
        match self {
            Self::Digits => &[("{n}", 0)],
            Self::Position => &[("{p}", 0), ("{p-1}", 1)],
            Self::Beta2 => &[("{k}", 0)],
        }
    }
}

pub struct Template {
    words: Vec<OsString>,
    stdin: Option<OsString>,
}

impl Template {
    pub fn new(words: Vec<OsString>, stdin: Option<OsString>) -> Self {
        Self { words, stdin }
    }

    pub fn has(&self, placeholder: &str) -> bool {
        self.words.iter().chain(&self.stdin).any(|word| word.contains(placeholder))
    }

    /// PowerShell takes a bare `{n}` for a block of its own code, and passes it on encoded.
    pub fn has_powershell_block(&self) -> bool {
        self.words.iter().skip(1).any(|word| word == "-encodedCommand")
    }

    /// `None` if there is no placeholder for a size.
    pub fn answer_kind(&self) -> Result<Option<AnswerKind>> {
        let is_named =
            |answer_kind: &AnswerKind| answer_kind.placeholders().iter().any(|(name, _)| self.has(name));
        match [AnswerKind::Digits, AnswerKind::Beta2].into_iter().filter(is_named).collect::<Vec<_>>()[..] {
            // Beside another placeholder, {p} is the program's own text, as in a Python f-string.
            [only] => Ok(Some(only)),
            [] => Ok(Some(AnswerKind::Position).filter(is_named)),
            _ => Err(Error::usage("the command needs either {n}, for a number of digits, or {k}, for a β2")),
        }
    }

    pub fn filled(&self, answer_kind: AnswerKind, size: u64, out: &Path) -> Self {
        let fill = |word: &OsString| {
            let sized = answer_kind.placeholders().iter().fold(word.clone(), |word, (name, less)| {
                replaced(&word, name, (size - less).to_string().as_ref())
            });
            replaced(&sized, "{out}", out.as_os_str())
        };
        Self { words: self.words.iter().map(fill).collect(), stdin: self.stdin.as_ref().map(fill) }
    }

    pub fn words(&self) -> &[OsString] {
        &self.words
    }

    pub fn stdin(&self) -> Option<Vec<u8>> {
        self.stdin.as_ref().map(|text| [text.as_encoded_bytes(), b"\n"].concat())
    }

    /// As a shell would take it.
    pub fn quoted(&self) -> String {
        let command = self.words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ");
        self.stdin.as_ref().map_or(command.clone(), |text| format!("echo {} | {command}", quoted(text)))
    }
}

fn quoted(word: &OsStr) -> String {
    let word = word.to_string_lossy();
    if matches!(&*word, "{n}" | "{k}" | "{p}" | "{p-1}" | "{out}") {
        word.into_owned()
    } else {
        shlex::try_quote(&word).unwrap_or(word.clone()).into_owned()
    }
}

fn replaced(word: &OsStr, placeholder: &str, value: &OsStr) -> OsString {
    word.split(placeholder).collect::<Vec<_>>().join(value)
}

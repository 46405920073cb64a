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
    /// A float or an enclosure, at a precision in bits.
    Bits,
}

impl AnswerKind {
    pub fn variable(self) -> &'static str {
        match self {
            Self::Digits => "n",
            Self::Position => "p",
            Self::Beta2 => "k",
            Self::Bits => "bits",
        }
    }

    /// Each with what it takes off the size.
    fn placeholders(self) -> &'static [(&'static str, u64)] {
        match self {
            Self::Digits => &[("{n}", 0)],
            Self::Position => &[("{p}", 0), ("{p-1}", 1)],
            Self::Beta2 => &[("{k}", 0)],
            Self::Bits => &[("{bits}", 0)],
        }
    }
}

pub struct Template {
    words: Vec<OsString>,
    /// Its lines.
    stdin: Vec<OsString>,
}

impl Template {
    pub fn new(words: Vec<OsString>, stdin: Option<OsString>) -> Self {
        Self { words, stdin: Vec::from_iter(stdin) }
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
            // Beside another placeholder, {p} and {bits} are the program's own text, as in a Python f-string.
            [only] => Ok(Some(only)),
            [] => Ok([AnswerKind::Position, AnswerKind::Bits].into_iter().find(is_named)),
            _ => Err(Error::usage("the command needs either {n}, for a number of digits, or {k}, for a β2")),
        }
    }

    /// Whether only standard input tells the program the size.
    pub fn can_be_batched(&self, answer_kind: AnswerKind) -> bool {
        let is_sized =
            |word: &OsString| answer_kind.placeholders().iter().any(|(name, _)| word.contains(name));
        self.stdin.iter().any(is_sized) && !self.words.iter().any(is_sized)
    }

    /// Standard input gets a line for each size, and the command the first size.
    pub fn filled(&self, answer_kind: AnswerKind, sizes: &[u64], out: &Path) -> Self {
        let fill = |word: &OsString, size: u64| {
            let sized = answer_kind.placeholders().iter().fold(word.clone(), |word, (name, less)| {
                replaced(&word, name, (size - less).to_string().as_ref())
            });
            replaced(&sized, "{out}", out.as_os_str())
        };
        Self {
            words: self.words.iter().map(|word| fill(word, sizes[0])).collect(),
            stdin: sizes
                .iter()
                .flat_map(|&size| self.stdin.iter().map(move |line| fill(line, size)))
                .collect(),
        }
    }

    /// The shell command that asks for these sizes.
    pub fn reproduction(&self, answer_kind: AnswerKind, sizes: &[u64]) -> String {
        self.filled(answer_kind, sizes, Path::new("out.txt")).quoted()
    }

    pub fn words(&self) -> &[OsString] {
        &self.words
    }

    pub fn stdin(&self) -> Option<Vec<u8>> {
        let text: Vec<u8> =
            self.stdin.iter().flat_map(|line| [line.as_encoded_bytes(), b"\n"].concat()).collect();
        Some(text).filter(|text| !text.is_empty())
    }

    /// As a shell would take it.
    pub fn quoted(&self) -> String {
        let joined = |words: &[OsString]| words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ");
        let (command, lines) = (joined(&self.words), joined(&self.stdin));
        match self.stdin.len() {
            0 => command,
            1 => format!("echo {lines} | {command}"),
            _ => format!("printf '%s\\n' {lines} | {command}"),
        }
    }
}

fn quoted(word: &OsStr) -> String {
    let word = word.to_string_lossy();
    if matches!(&*word, "{n}" | "{k}" | "{p}" | "{p-1}" | "{bits}" | "{out}") {
        word.into_owned()
    } else {
        shlex::try_quote(&word).unwrap_or(word.clone()).into_owned()
    }
}

fn replaced(word: &OsStr, placeholder: &str, value: &OsStr) -> OsString {
    word.split(placeholder).collect::<Vec<_>>().join(value)
}

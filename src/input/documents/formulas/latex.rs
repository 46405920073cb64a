//! The equations of LaTeX displays and documents.

use std::path::Path;
use std::sync::LazyLock;

use regex::bytes::{Regex, RegexBuilder};

use super::entry::{Entry, Statement};
use super::line::words;
use crate::error::{Error, Place, Result};
use crate::machin::notation::is_function_name;

fn pattern(text: &str) -> Regex {
    RegexBuilder::new(text).unicode(false).multi_line(true).build().expect("the pattern is valid")
}

/// What opens mathematics, after the escapes that only look like it.
static OPENING: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"\\[\\$]|\\begin\{(?:equation|(?:fl)?align(?:at)?|gather|multline|eqnarray|(?:display|d)?math|verbatim|lstlisting|comment)\*?\}|\\[\[(]|\$\$?",
    )
});
static BREAK: LazyLock<Regex> = LazyLock::new(|| pattern(r"\\\\\*?(?:\[[\d.]+ ?[a-z]{2}\])?|\\q?quad\b"));
static RELATION: LazyLock<Regex> = LazyLock::new(|| pattern(r"[=<>]|\\(?:approx|simeq|[lgn]eq?|to)\b"));
/// Commands whose braces hold no mathematics.
static WORDS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"\\(?:begin|end|label|tag|text|mbox|mathrm|operatorname)\*?\{[^}]*\}(?:\{[rcl\d]+\})?")
});
/// A variable, a sum or limit, digits left out, or no equality.
static SYMBOL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(
        r"(?:^|[^\\A-Za-z])[A-Za-z]{1,3}(?:[^A-Za-z]|$)|[<>]|\.\.\.|\\(?:sum|prod|int|lim|infty|[lc]?dots|approx|simeq|[lgn]eq?|to|pm|alpha|beta|gamma|delta|(?:var)?epsilon|eta|theta|kappa|lambda|mu|nu|xi|rho|sigma|tau|psi|omega|ell)(?:[^A-Za-z]|$)",
    )
});

pub fn is_document(text: &str) -> bool {
    let opens = |line: &str| {
        ["\\documentclass", "\\begin{document}", "\\section", "\\chapter"]
            .iter()
            .any(|mark| line.starts_with(mark))
    };
    text.lines().any(|line| opens(line.trim_start()))
}

/// What closes the mathematics that opens `line`.
pub fn closing_of(line: &str) -> Option<String> {
    let line = line.trim_start();
    match line.strip_prefix("\\begin{").and_then(|rest| rest.split_once('}')) {
        Some((name, _)) => Some(format!("\\end{{{name}}}")),
        None if line.starts_with("\\[") => Some("\\]".to_owned()),
        None => line.starts_with("$$").then(|| "$$".to_owned()),
    }
}

pub struct Equation {
    text: String,
    line: u64,
    /// It has the left side of the one before.
    inherits: bool,
}

impl Equation {
    pub fn entry(&self, path: &Path) -> Entry {
        Entry::new(
            path,
            None,
            &Statement { text: &self.text, span: 0..self.text.len(), line: self.line, stated: None },
        )
    }
}

/// The rows of a display that starts on `line`. A row with no relation continues the one before, and a
/// row that opens with `=` has that one's left side.
pub fn equations(display: &str, mut line: u64) -> Vec<Equation> {
    let has_relation = |text: &str| RELATION.is_match(&WORDS.replace_all(text.as_bytes(), b""));
    let (mut equations, mut start, mut is_complete) = (Vec::<Equation>::new(), 0, false);
    let breaks = BREAK.find_iter(display.as_bytes()).map(|found| found.range());
    for gap in breaks.chain(std::iter::once(display.len()..display.len())) {
        let row = &display[start..gap.start];
        let is_related = has_relation(row);
        match equations.last_mut() {
            Some(last) if !(is_complete && is_related) => last.text.extend([" ", row]),
            last => {
                let body = row.trim_start();
                let inherits = body.trim_start_matches(['&', ' ', '{', '}']).starts_with('=');
                let left = last.and_then(|last| last.text.split_once('=')).filter(|_| inherits);
                let text = left.map_or(String::new(), |(left, _)| left.replace('\n', " ")) + body;
                let line = line + row[..row.len() - body.len()].matches('\n').count() as u64;
                equations.push(Equation { text, line, inherits });
            }
        }
        (start, is_complete, line) =
            (gap.end, is_complete || is_related, line + row.matches('\n').count() as u64);
    }
    equations
}

/// Every equation with an arctangent in it, displayed or in the text.
pub fn document(path: &Path, text: &str) -> Result<Vec<Entry>> {
    let text = text.lines().map(without_comment).collect::<Vec<_>>().join("\n");
    let (mut entries, mut at) = (Vec::new(), text.find("\\begin{document}").unwrap_or(0));
    let (mut line, mut counted) = (1, 0);
    while let Some(found) = OPENING.find_at(text.as_bytes(), at) {
        let opening = &text[found.range()];
        (at, line, counted) =
            (found.end(), line + text[counted..found.end()].matches('\n').count() as u64, found.end());
        let closing = match opening {
            "\\\\" | "\\$" => continue,
            "\\(" => "\\)".to_owned(),
            _ => closing_of(opening).unwrap_or_else(|| "$".to_owned()),
        };
        let unclosed = || Error::input(format!("{opening} has no {closing}")).at(Place { line, column: 1 });
        let body = &text[at..at + text[at..].find(&closing).ok_or_else(unclosed)?];
        at += body.len() + closing.len();
        if ["verbatim", "lstlisting", "comment"].iter().any(|name| opening.contains(name)) {
            continue;
        }
        let is_inline = matches!(opening, "$" | "\\(");
        let mut has_arctangent = false;
        for equation in equations(body, line) {
            // A row that goes on from an arctangent makes a claim about it.
            has_arctangent = (has_arctangent && equation.inherits)
                || words(&equation.text).any(|word| {
                    is_function_name(&word) && (word.len() > 3 || equation.text.contains(['^', '⁻']))
                });
            if has_arctangent && (!is_inline || equation.text.contains('=')) {
                let mut entry = equation.entry(path);
                let is_symbolic = || SYMBOL.is_match(&WORDS.replace_all(equation.text.as_bytes(), b" "));
                entry.formula.take_if(|formula| formula.is_err() && is_symbolic());
                entries.push(entry);
            }
        }
    }
    Ok(entries)
}

fn without_comment(line: &str) -> &str {
    let is_escaped =
        |index: usize| line[..index].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
    &line[..line
        .match_indices('%')
        .map(|(index, _)| index)
        .find(|&index| !is_escaped(index))
        .unwrap_or(line.len())]
}

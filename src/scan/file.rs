//! One file's constants, with their lines.

use super::finding::{Finding, Reason, edited};
use super::known::Known;
use super::literals::{self, Sieve};
use super::role::Source;
use super::tables;
use super::text::{BYTE_ORDER_MARK, line_around};
use crate::arith::Arith;
use crate::error::{Place, Result};
use crate::pi::Method;

/// In a comment on a finding's line, this silences it.
pub const SILENCER: &str = "machin-verify: ignore";
/// How much of a long line is shown on either side of a wrong digit.
const CONTEXT_BYTES: usize = 70;
/// How far along a long line a silencer is looked for.
const SILENCER_BYTES: usize = 2000;

/// A finding with all that a report needs of its file.
pub struct Located {
    pub finding: Finding,
    pub place: Place,
    /// Of the first wrong digit, or else of the start.
    pub caret: Place,
    /// The line before the caret, and from it on.
    pub line: [String; 2],
    pub right: Option<String>,
    /// How many bytes of `right` precede the caret.
    pub right_before_caret: usize,
}

pub struct Finder<'a> {
    pub known: Known<'a>,
    sieve: Sieve,
}

impl<'a> Finder<'a> {
    pub fn new(arith: &'a Arith, methods: &'a [Method]) -> Result<Self> {
        let known = Known::new(arith, methods)?;
        Ok(Self { sieve: Sieve::new(&known), known })
    }

    /// In the order of the text. `allowed` are literals that are not to be called wrong.
    pub fn find(&self, source: &Source, allowed: &[String]) -> Result<Vec<Located>> {
        let text = source.text;
        let mut findings = literals::find(source, &self.sieve, &self.known)?;
        findings.extend(tables::find(source, &self.known)?);
        findings.sort_by_key(|finding| finding.span.start);
        // The groups of a long literal are no table of their own.
        findings.dedup_by(|later, earlier| later.span.start < earlier.span.end);
        let mut places = Places::new(text);
        let locate = |mut finding: Finding| {
            let caret =
                finding.correction.as_ref().map_or(finding.span.start, |correction| correction.offset);
            if let Some(reason) = pardon(text, &finding, caret, allowed) {
                (finding.reason, finding.correction) = (reason, None);
            }
            let right = finding.correction.as_ref().map(|correction| {
                String::from_utf8_lossy(&edited(text, correction.shown.clone(), &correction.edits))
                    .into_owned()
            });
            let line = line_around(text, caret, CONTEXT_BYTES)
                .map(|part| String::from_utf8_lossy(part).replace('\t', " ").replace(BYTE_ORDER_MARK, ""));
            let right_before_caret = finding.correction.as_ref().map_or(0, |fix| caret - fix.shown.start);
            Located {
                right_before_caret,
                place: places.of(finding.span.start),
                caret: places.of(caret),
                line,
                right,
                finding,
            }
        };
        Ok(findings.into_iter().map(locate).collect())
    }
}

/// What a maintainer has said in favour of a wrong constant.
fn pardon(text: &[u8], finding: &Finding, caret: usize, allowed: &[String]) -> Option<Reason> {
    let shown = &text[finding.correction.as_ref()?.shown.clone()];
    let is_silenced = |offset| {
        let parts = line_around(text, offset, SILENCER_BYTES);
        parts.iter().any(|part| memchr::memmem::find(part, SILENCER.as_bytes()).is_some())
    };
    // It may be listed with the prefix of a table's word, or with its type's suffix.
    let is_listed = |literal: &String| {
        let spellings =
            [literal, literal.trim_start_matches("0x"), literal.trim_end_matches(char::is_alphabetic)];
        spellings.iter().any(|spelling| spelling.as_bytes().eq_ignore_ascii_case(shown))
    };
    if [finding.span.start, caret, finding.span.end].into_iter().any(is_silenced) {
        Some(Reason::Silenced)
    } else {
        allowed.iter().any(is_listed).then_some(Reason::Allowed)
    }
}

/// Lines and columns of offsets that are asked for in order.
struct Places<'a> {
    text: &'a [u8],
    offset: usize,
    place: Place,
}

impl<'a> Places<'a> {
    fn new(text: &'a [u8]) -> Self {
        let offset = if text.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK.len() } else { 0 };
        Self { text, offset, place: Place { line: 1, column: 1 } }
    }

    fn of(&mut self, offset: usize) -> Place {
        let mut passed = &self.text[self.offset..offset];
        if let Some(line_end) = memchr::memrchr(b'\n', passed) {
            let line = self.place.line + memchr::memchr_iter(b'\n', passed).count() as u64;
            (self.place, passed) = (Place { line, column: 1 }, &passed[line_end + 1..]);
        }
        self.place.column += passed.iter().filter(|byte| !matches!(byte, 0x80..=0xbf)).count() as u64;
        self.offset = offset;
        self.place
    }
}

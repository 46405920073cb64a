//! One file: its constants with their lines, and its corrected bytes.

use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::finding::{Finding, Reason, Verdict, edited};
use super::known::Known;
use super::literals::{self, Role};
use super::tables;
use crate::error::{Error, Place, Result};
use crate::output::OutputFile;
use crate::{input, memory};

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
}

pub struct Scanned {
    pub path: PathBuf,
    pub findings: Vec<Located>,
    pub is_fixed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Report,
    Fix,
}

/// `None` for a binary file. `buffer` is only room to read into.
pub fn scan(
    path: &Path,
    role: Role,
    action: Action,
    known: &Known,
    buffer: &mut Vec<u8>,
) -> Result<Option<Scanned>> {
    let mut file = input::open(path)?;
    buffer.clear();
    let mut wanted = 1 << 16;
    let encoding = loop {
        let start = buffer.len();
        memory::reserve(buffer, wanted, "holding the file")?;
        let is_whole =
            file.by_ref().take(wanted as u64).read_to_end(buffer).map_err(input::read_error)? < wanted;
        let encoding = encoding_rs::Encoding::for_bom(buffer)
            .map(|(encoding, _)| encoding)
            .filter(|&encoding| encoding != encoding_rs::UTF_8);
        if encoding.is_none() && memchr::memchr(0, &buffer[start..]).is_some() {
            return Ok(None);
        } else if is_whole {
            break encoding;
        }
        wanted = buffer.len();
    };
    // Windows cannot replace a file that is open.
    drop(file);
    let text = encoding.map_or(Cow::Borrowed(&buffer[..]), |encoding| {
        encoding.decode_without_bom_handling(buffer).0.into_owned().into_bytes().into()
    });
    let findings = findings(&text, role, known)?;
    let edits: Vec<_> = findings
        .iter()
        .filter_map(|located| located.finding.correction.as_ref())
        .flat_map(|correction| correction.edits.clone())
        .collect();
    let is_fixed = action == Action::Fix && !edits.is_empty();
    if is_fixed {
        let encoded = |text: Vec<u8>| match encoding {
            None => text,
            Some(order) => String::from_utf8_lossy(&text)
                .encode_utf16()
                .flat_map(if order == encoding_rs::UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes })
                .collect(),
        };
        if path == Path::new("-") || encoded(text.to_vec()) != *buffer {
            return Err(Error::input("this cannot be rewritten without changing other bytes"));
        }
        OutputFile::create(path)?.write_rendered(|| encoded(edited(&text, 0..text.len(), &edits)))?;
    }
    Ok(Some(Scanned { path: path.to_owned(), findings, is_fixed }))
}

pub fn findings(text: &[u8], role: Role, known: &Known) -> Result<Vec<Located>> {
    let mut findings = literals::find(text, role, known)?;
    findings.extend(tables::find(text, known)?);
    findings.sort_by_key(|finding| finding.span.start);
    // The groups of a long literal are no table of their own.
    findings.dedup_by(|later, earlier| later.span.start < earlier.span.end);
    let (mut done, mut place) = (0, Place { line: 1, column: 1 });
    let mut advance = |offset: usize| {
        let passed = &text[std::mem::replace(&mut done, offset)..offset];
        let (line, column) =
            (memchr::memrchr(b'\n', passed).map_or(passed, |end| &passed[end + 1..]), place.column);
        let column = line.iter().filter(|byte| !matches!(byte, 0x80..=0xbf)).count() as u64
            + if line.len() == passed.len() { column } else { 1 };
        place = Place { line: place.line + memchr::memchr_iter(b'\n', passed).count() as u64, column };
        place
    };
    let around = |offset: usize, reach: usize| {
        let (before, after) =
            (&text[offset.saturating_sub(reach)..offset], &text[offset..text.len().min(offset + reach)]);
        [
            &before[memchr::memrchr(b'\n', before).map_or(0, |end| end + 1)..],
            &after[..memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len())],
        ]
    };
    let locate = |mut finding: Finding| {
        let caret = finding.correction.as_ref().map_or(finding.span.start, |correction| correction.offset);
        let is_silenced = |offset| {
            around(offset, SILENCER_BYTES)
                .iter()
                .any(|part| memchr::memmem::find(part, SILENCER.as_bytes()).is_some())
        };
        if finding.reason.verdict() == Verdict::Wrong
            && [finding.span.start, caret, finding.span.end].into_iter().any(is_silenced)
        {
            (finding.reason, finding.correction) = (Reason::Silenced, None);
        }
        let right = finding.correction.as_ref().map(|correction| {
            String::from_utf8_lossy(&edited(text, correction.shown.clone(), &correction.edits)).into_owned()
        });
        let line = around(caret, CONTEXT_BYTES).map(|part| String::from_utf8_lossy(part).replace('\t', " "));
        Located { place: advance(finding.span.start), caret: advance(caret), line, right, finding }
    };
    Ok(findings.into_iter().map(locate).collect())
}

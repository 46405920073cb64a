//! Files that people take for digit files, each named with what to do next.

use std::sync::LazyLock;

use regex::bytes::RegexSet;

use crate::error::{Error, Result};

/// By the bytes that open them.
const DOCUMENTS: [(&[u8], &str); 3] = [
    (b"%PDF-", "a PDF document; `pdftotext -layout FILE - | machin-verify -` checks its text"),
    (b"{\\rtf", "an RTF document; `pandoc FILE -t plain | machin-verify -` checks its text"),
    (
        b"\xd0\xcf\x11\xe0",
        "an old Word or Excel file; `soffice --headless --convert-to txt FILE`, or csv, gives its text",
    ),
];

/// By the form of their first lines.
const TEXTS: [(&str, &str); 4] = [
    (r"\Aversion https://git-lfs\.", "a Git LFS pointer, not the file itself; `git lfs pull` fetches that"),
    (
        r"(?ms)\A\s*Benchmark Validation File|^Validation Version:.*^Program:\s+y-cruncher",
        "a y-cruncher validation file, which holds no digit file; `machin-verify audit` checks it against one",
    ),
    (
        r"\A\s*(?:[\[(]\s*3\.\d+\s*[,;]\s*3\.\d+\s*[\])]|\[?\s*3\.\d+\s*(?:\+/-|\xc2\xb1))",
        "an interval, which claims to enclose π and not to give its digits; `machin-verify value` judges it",
    ),
    (
        r"(?i)\A\s*(?:\w+\s*=\s*)?0x[0-9a-f]\.[0-9a-f]+p[-+]?\d",
        "a hexadecimal float; `machin-verify value` judges it",
    ),
];

fn refusal(what: &str) -> Error {
    Error::input(format!("the input is {what}"))
}

pub fn ensure_no_document(window: &[u8]) -> Result<()> {
    let found = DOCUMENTS.iter().find(|(opening, _)| window.starts_with(opening));
    found.map_or(Ok(()), |(_, what)| Err(refusal(what)))
}

pub fn ensure_text_of_digits(window: &[u8]) -> Result<()> {
    static FORMS: LazyLock<RegexSet> = LazyLock::new(|| {
        RegexSet::new(TEXTS.map(|(form, _)| format!("(?-u){form}"))).expect("the forms are valid")
    });
    // Most inputs are bare digits, and need not wait for the forms to compile.
    if window.iter().all(|byte| byte.is_ascii_digit() || b". \r\n".contains(byte)) {
        return Ok(());
    }
    FORMS.matches(window).iter().next().map_or(Ok(()), |index| Err(refusal(TEXTS[index].1)))
}

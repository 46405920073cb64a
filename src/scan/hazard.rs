//! Why a correction might break what is right, and what a constant's surroundings say of that.
//!
//! A hazard costs only a flag, so each test here errs towards finding one.

use std::ops::Range;

use memchr::memmem::{find, find_iter, rfind};

use super::role::{Role, Source};
use super::text::line_around;

/// How far back a comment, a string or a test may have begun.
const REACH: usize = 1 << 18;
const LINE_REACH: usize = 4000;
const BLOCK_COMMENTS: [(&str, &str); 12] = [
    ("/*", "*/"),
    ("(* ", "*)"),
    ("(*\n", "*)"),
    ("{-", "-}"),
    ("--[[", "]]"),
    ("#=\n", "=#"),
    ("%{\n", "%}"),
    ("<#", "#>"),
    ("<!--", "-->"),
    ("\n=begin", "\n=end"),
    ("\n=pod", "\n=cut"),
    ("\n=head", "\n=cut"),
];
const LONG_STRING_QUOTES: [&str; 3] = ["\"\"\"", "'''", "`"];
const LINE_COMMENTS: [&str; 7] = ["//", "-- ", "#", "!", "%", ";;", "REM "];
/// Tests that share a file with the code come after it.
const TEST_OPENINGS: [&str; 9] = [
    "#[test]",
    "#[cfg(test)]",
    "def test_",
    "@Test",
    "[Test",
    "\nTEST",
    "\nunittest",
    "\ntest \"",
    "@testset",
];
const AVOWALS: [&str; 5] = [" sic", "[sic]", "deliberate", "intentional", "on purpose"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hazard {
    /// It is in a test, or the file is not the project's own source code.
    Role(Role),
    /// The digits alone do not show what was meant.
    Unproven,
    /// Comments and messages quote wrong values on purpose.
    Prose,
    /// The code compares it or holds it as text, and may be looking for just this value.
    Mentioned,
    /// Its name or a comment says that it is not the constant.
    Avowed,
    /// It is the constant plus a round number, as a bound or an odd seed is.
    Offset,
    /// Its line holds the right value too, as a comparison or a replacement does.
    Contrast,
    /// Fixed-form Fortran drops what passes column 72.
    Length,
    /// Digits would move between words or pieces that may not belong together.
    Shift,
}

/// The hazard of a place, whatever constant stands there.
pub fn of_surroundings(source: &Source, span: &Range<usize>) -> Option<Hazard> {
    let text = source.text;
    // The quotes that open the constant's own string hide nothing.
    let own_quotes = text[..span.start].iter().rev().take_while(|byte| b"\"'`".contains(byte)).count();
    let start = span.start - own_quotes;
    let (before, [line, _]) =
        (&text[start.saturating_sub(REACH)..start], line_around(text, start, LINE_REACH));
    if source.role() != Role::Source {
        Some(Hazard::Role(source.role()))
    } else if TEST_OPENINGS.iter().any(|opening| find(before, opening.as_bytes()).is_some()) {
        Some(Hazard::Role(Role::Test))
    } else if may_be_in_a_block(before) || may_end_in_prose(line, source) {
        Some(Hazard::Prose)
    } else {
        let [above, _] = line_around(text, (start - line.len()).saturating_sub(1), LINE_REACH);
        let remarks = [above, line_around(text, span.end, LINE_REACH)[1]].concat().to_ascii_lowercase();
        AVOWALS.iter().any(|avowal| find(&remarks, avowal.as_bytes()).is_some()).then_some(Hazard::Avowed)
    }
}

fn may_be_in_a_block(before: &[u8]) -> bool {
    let is_open = |(opener, closer): &(&str, &str)| {
        rfind(before, opener.as_bytes())
            .is_some_and(|start| find(&before[start..], closer.as_bytes()).is_none())
    };
    let is_unpaired = |quotes: &&str| find_iter(before, quotes.as_bytes()).count() % 2 == 1;
    BLOCK_COMMENTS.iter().any(is_open) || LONG_STRING_QUOTES.iter().any(is_unpaired)
}

/// `line` is the start of a line.
fn may_end_in_prose(line: &[u8], source: &Source) -> bool {
    let directive = line.trim_ascii_start().strip_prefix(b"#").map(<[u8]>::trim_ascii_start);
    let code = directive.filter(|directive| directive.starts_with(b"define")).unwrap_or(line);
    let is_unpaired = |quote: &u8| code.iter().filter(|&byte| byte == quote).count() % 2 == 1;
    LINE_COMMENTS.iter().any(|mark| find(code, mark.as_bytes()).is_some())
        || b"\"'".iter().any(is_unpaired)
        || code.trim_ascii_start().starts_with(b";")
        || (source.is_fixed_form() && matches!(line, [b'C' | b'c' | b'*', ..]))
}

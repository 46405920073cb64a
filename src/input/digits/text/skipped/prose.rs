//! Text that is skipped: its words, and what kind of number each of its numbers is.

use std::ops::Range;

use crate::input::digits::text::alphabet::{Alphabet, form, run};

/// Far from digits that have shown their end, a number shorter than this is a year or an address.
pub const STRAY_FIGURES: usize = 20;
/// A whole number, with or without thousands separators.
const WHOLE: &str = r"(?: \d{1,3}(?:,\d{3}){1,4}\b | \d{1,16}\b )";
const TO: &str = r"\ *(?:\.\.|-|~|to)\ *";
pub const UNIT: &str = r"(?: (?: digit | decimal | place | bit | byte | term | iteration | tick | thread | row
    | hour | min | minute | m?sec | (?:milli|micro|nano)?second )s? | [mun]s | zzz+ )\b";

form!(WHOLE_NUMBER = WHOLE);
form!(
    /// A number with its unit, a date or a time.
    MEASURE = r"^(?: (?:\d{1,4}m)? \d{1,6}\.\d{1,24} (?:e[-+]\d\d?)? (?:\ *", UNIT, r"| \ *s\b | [a-z]{4,})",
    r"| (?: \d{1,6} | \d{1,3}(?:,\d{3}){1,4} | \d{1,10}000 )\ *", UNIT,
    r"| \d{1,4} (?:[-/.:t]\d{1,4}){2,8} (?:\.\d{1,9})? z?\b )"
);
form!(FIGURE = r"^(?: \d{1,4}\.\d{1,24} (?:e[-+]?\d\d?)? | \d\d?:[0-5]\d )\b");
form!(SECONDS = r"^\d{1,6}\ *s(?:$|[\ .),])");
form!(
    /// `(50)`, `[1-50]`, `<50 digits>`, `:50` or `1-50`.
    LABEL = r"^(?: [(\[<]\ *", WHOLE, "(?:", TO, WHOLE, r")? \ *(?:digits?|places?|decimals?|bits?)? [)\]>] :?",
    r"| :\ *", WHOLE, "(?:", TO, WHOLE, ")? |", WHOLE, TO, WHOLE, ":? )$"
);
form!(
    /// Maxima writes its exponent with `b`, Lisp with `d` or `L`, PARI after a space, and Mathematica after a precision.
    CLOSING = r"^(?:`[\d`.]{0,24})? (?:(?:\ ?e|[bdl]|\*\^) ([-+]?\d{1,4})\b)? \ *\.*"
);
form!(SHORT_WORD = r"^(?:pi|ok|id|no|in|to|of|at|by|if|fi|end)$");
form!(BEFORE_NAME = r"(?: [$>]\  | </ | % )$");
form!(AFTER_NAME = r"^(?: \ *= | [(\[] | :\  | \+\+ )");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Three letters, a listed short word, or a name as code writes it. No slip of a
    /// character or two makes one.
    RealWord,
    Letters,
    /// A number with a unit, a date, a time or a checksum.
    Measure,
    /// A bare decimal fraction, which may be a run time.
    Figure,
    /// Digits that nothing explains.
    Loose,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// The words and numbers of a text.
pub fn items(text: &[u8], alphabet: Alphabet) -> Vec<Item> {
    /// A number after `name:` is that name's own, unless it is as long as a row.
    const LONGEST_NAMED_NUMBER: usize = 19;
    let (mut items, mut start, mut has_word) = (Vec::<Item>::new(), 0, false);
    while let rest @ [first, ..] = &text[start..] {
        let word = &rest[..run(&rest[..rest.len().min(130)], |byte| byte.is_ascii_alphanumeric())];
        if word.is_empty() {
            start += 1;
            continue;
        }
        let last_word = items.last().filter(|item| item.kind == Kind::RealWord);
        has_word |= last_word.is_some();
        let (letters, digits) =
            (run(rest, |byte| byte.is_ascii_lowercase()), run(rest, |byte| alphabet.has(byte)));
        // The 64 of "Float64" is part of a name.
        let ends_name = last_word.is_some_and(|name| name.span.end == start && digits < name.span.len());
        let is_named =
            last_word.is_some() && matches!(text[..start].trim_ascii_end().last(), Some(b':' | b'='));
        // After a word, "3 s" is a run time. On its own it could be a digit and a wrong letter.
        let is_explained = || {
            ends_name || (is_named && digits <= LONGEST_NAMED_NUMBER) || (has_word && SECONDS.is_match(rest))
        };
        let (kind, length) = match first {
            _ if is_checksum(word) && (last_word.is_some() || alphabet == Alphabet::Decimal) => {
                (Kind::Measure, word.len())
            }
            b'0'..=b'9' => number(rest)
                .unwrap_or_else(|| (if is_explained() { Kind::Measure } else { Kind::Loose }, digits)),
            _ if digits >= letters => (Kind::Loose, digits),
            _ if is_real_word(text, start..start + letters, alphabet) => (Kind::RealWord, letters),
            _ => (Kind::Letters, letters),
        };
        items.push(Item { kind, span: start..start + length });
        start += length;
    }
    items
}

/// The measure or figure that opens `text`, and its length.
fn number(text: &[u8]) -> Option<(Kind, usize)> {
    let measure = measure_length(text).map(|length| (Kind::Measure, length));
    measure.or_else(|| FIGURE.find(text).map(|figure| (Kind::Figure, figure.len())))
}

fn is_real_word(text: &[u8], span: Range<usize>, alphabet: Alphabet) -> bool {
    let (before, word, after) = (&text[..span.start], &text[span.clone()], &text[span.end..]);
    let is_name =
        || BEFORE_NAME.is_match(&before[before.len().saturating_sub(2)..]) || AFTER_NAME.is_match(after);
    let foreign = word.iter().filter(|&&letter| !alphabet.has(letter)).count();
    // Hexadecimal digits beside two wrong letters can spell a word, which the witness then exposes.
    (word.len() >= 3 && foreign >= 2) || SHORT_WORD.is_match(word) || (foreign > 0 && is_name())
}

/// Whether a text has a real word, or a number with a unit, and so is no damaged row.
pub fn is_prose(text: &[u8], alphabet: Alphabet) -> bool {
    items(text, alphabet).iter().any(|item| item.kind != Kind::Loose && item.kind != Kind::Letters)
}

pub fn measure_length(text: &[u8]) -> Option<usize> {
    /// A measure has no more before its unit, or the second mark of its date.
    const MOST_FIGURES: usize = 32;
    let mut marks = text.iter().take(MOST_FIGURES).filter(|byte| !byte.is_ascii_digit());
    // Most inputs are bare digits, and need not wait for the form to compile.
    let is_bare = matches!((marks.next(), marks.next()), (None | Some(b'.'), None));
    if is_bare { None } else { MEASURE.find(text).map(|measure| measure.len()) }
}

pub fn is_measure(text: &[u8]) -> bool {
    measure_length(text.trim_ascii_start()).is_some()
}

/// Whether a text opens with a measure or a figure.
pub fn opens_with_number(text: &[u8]) -> bool {
    end_of_opening_number(text).is_some()
}

pub fn end_of_opening_number(text: &[u8]) -> Option<usize> {
    let rest = text.trim_ascii_start();
    number(rest).map(|(_, length)| text.len() - rest.len() + length)
}

/// Whether a text is only a time of day.
pub fn is_time(text: &[u8]) -> bool {
    matches!(
        text.trim_ascii(),
        [b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']
            | [b'0'..=b'2', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']
    )
}

pub fn is_label(text: &[u8]) -> bool {
    LABEL.is_match(text)
}

pub fn whole_numbers(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    WHOLE_NUMBER.find_iter(text).map(|number| number.as_bytes())
}

/// Whether a run of letters and figures has the length and the look of a hash.
pub fn is_checksum(word: &[u8]) -> bool {
    [32, 40, 56, 64, 96, 128].contains(&word.len())
        && word.iter().all(u8::is_ascii_hexdigit)
        && word.iter().filter(|byte| byte.is_ascii_lowercase()).count() >= 4
}

/// The marks that end a number: a precision, an exponent, dots.
#[derive(Clone, Copy, Debug, Default)]
pub struct Closing {
    pub length: usize,
    pub exponent: i64,
}

pub fn closing(text: &[u8]) -> Closing {
    let marks = CLOSING.find(text).map_or(&[][..], |found| found.as_bytes());
    // Groups cost several times the search, and each trial of a layout asks this of each row.
    let found = marks.iter().any(u8::is_ascii_digit).then(|| CLOSING.captures(text)).flatten();
    let exponent = found.and_then(|found| str::from_utf8(found.get(1)?.as_bytes()).ok()?.parse().ok());
    Closing { length: marks.trim_ascii_end().len(), exponent: exponent.unwrap_or(0) }
}

//! The shape of the text on one side of a field: its marks, with each number and each run of words
//! made a placeholder. Spaces do not count.

use std::ops::Range;

use crate::input::digits::text::alphabet::{Alphabet, figures, is_separator, run};

/// No frame that a program prints has more parts, and the limit keeps a try short.
pub const MOST_PARTS: usize = 80;

#[derive(Clone, Debug, PartialEq, Eq)]
enum Part {
    /// With its sign, thousands, fraction, exponent, or minutes and seconds.
    Number,
    /// With the words that the pattern was taken from.
    Words(Vec<u8>),
    Mark(u8),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Pattern(Vec<Part>);

#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub end: usize,
    /// The words are the pattern's own, too.
    pub has_same_words: bool,
}

impl Pattern {
    pub fn of(text: &[u8]) -> Option<Self> {
        let (mut parts, mut index) = (Vec::new(), 0);
        loop {
            index += spaces(&text[index..]);
            let rest @ [first, ..] = &text[index..] else { return Some(Self(parts)) };
            let word = run(rest, |byte| byte.is_ascii_alphanumeric());
            let (part, length) = if word > 0 && word == run(rest, |byte| byte.is_ascii_digit())
                || is_number_with_exponent(rest)
            {
                // Where the same mark follows, or a comma precedes, it parts cells or labels and joins no number.
                let whole = number(rest, None, Alphabet::Decimal);
                let next = if text[..index].ends_with(b",") { Some(b',') } else { rest.get(whole).copied() };
                (Part::Number, number(rest, next, Alphabet::Decimal))
            } else if word > 0 {
                let length = words(rest, Alphabet::Decimal);
                (Part::Words(rest[..length].to_vec()), length)
            } else {
                (Part::Mark(*first), 1)
            };
            parts.push(part);
            index += length;
            if parts.len() > MOST_PARTS {
                return None;
            }
        }
    }

    pub fn lone_number() -> Self {
        Self(vec![Part::Number])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn numbers(&self) -> usize {
        self.0.iter().filter(|part| **part == Part::Number).count()
    }

    pub fn has_words(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Words(_)))
    }

    /// Whether a number comes first, after what may stand between groups.
    pub fn opens_with_number(&self) -> bool {
        self.0.iter().find(|part| !matches!(part, Part::Mark(mark) if is_separator(*mark) && *mark != b'['))
            == Some(&Part::Number)
    }

    /// Whether it is only numbers and what may stand between groups, and so could be digits.
    pub fn is_bare(&self) -> bool {
        let is_bare =
            |part: &Part| matches!(part, Part::Number | Part::Mark(b',' | b';' | b'|' | b'"' | b'\'' | b'_'));
        self.numbers() > 0 && self.0.iter().all(is_bare)
    }

    /// Matches from `start`, and adds each number's span to `numbers`.
    pub fn matches(
        &self,
        text: &[u8],
        start: usize,
        alphabet: Alphabet,
        numbers: &mut Vec<Range<usize>>,
    ) -> Option<Match> {
        let known = numbers.len();
        let found = self.walk(text, start, alphabet, numbers);
        if found.is_none() {
            numbers.truncate(known);
        }
        found
    }

    fn walk(
        &self,
        text: &[u8],
        start: usize,
        alphabet: Alphabet,
        numbers: &mut Vec<Range<usize>>,
    ) -> Option<Match> {
        let (mut end, mut has_same_words) = (start, true);
        for (index, part) in self.0.iter().enumerate() {
            end += spaces(&text[end..]);
            let (rest, next) = (&text[end..], self.0.get(index + 1));
            let length = match part {
                Part::Mark(mark) => usize::from(rest.first() == Some(mark)),
                Part::Number => {
                    let ending = if let Some(Part::Mark(mark)) = next { Some(*mark) } else { None };
                    let length = number(rest, ending, alphabet);
                    numbers.push(end..end + length);
                    length
                }
                Part::Words(own) => {
                    // A word in place of the field is not one of the frame's.
                    let ends_here = |after: &[u8]| !after.first().is_some_and(u8::is_ascii_alphanumeric);
                    let is_own_last =
                        next.is_none() && start == 0 && rest.strip_prefix(&own[..]).is_some_and(ends_here);
                    let length = if is_own_last { own.len() } else { words(rest, alphabet) };
                    has_same_words &= rest[..length] == own[..];
                    if may_be_digits(&rest[..length], own) { 0 } else { length }
                }
            };
            if length == 0 {
                return None;
            }
            end += length;
        }
        Some(Match { end, has_same_words })
    }
}

/// Whether a word in the place of the pattern's `own` is a group of digits, whole or damaged.
fn may_be_digits(word: &[u8], own: &[u8]) -> bool {
    let count = figures(word);
    let is_mostly_figures = count >= 3 && count + 2 >= word.len();
    count == word.len() || (is_mostly_figures && figures(own) == 0)
}

fn spaces(text: &[u8]) -> usize {
    run(text, |byte| byte == b' ')
}

fn is_number_with_exponent(text: &[u8]) -> bool {
    let figures = run(text, |byte| byte.is_ascii_digit());
    figures > 0 && matches!(text[figures..], [b'e', b'-' | b'+', b'0'..=b'9', ..])
}

/// The length of the number that opens `text`. `ending` is the mark that is due after it.
fn number(text: &[u8], ending: Option<u8>, alphabet: Alphabet) -> usize {
    let figures = |from: usize| run(&text[from.min(text.len())..], |byte| byte.is_ascii_digit());
    let mut end = if is_number_with_exponent(text) { figures(0) } else { alphabet.numeral_length(text) };
    let may_have_thousands = end <= 3 && !text.starts_with(b"0");
    while end > 0 {
        end += match text[end..] {
            [mark, ..] if Some(mark) == ending => break,
            [b',', ..] if may_have_thousands && figures(end + 1) == 3 => 4,
            [b'.' | b':', b'0'..=b'9', ..] => 1 + figures(end + 1),
            [b'e', b'-' | b'+', b'0'..=b'9', ..] => 2 + figures(end + 2),
            _ => break,
        };
    }
    end
}

/// The length of the name, or of the words with single spaces between them, that open `text`. A lone
/// letter or a name with figures in it may be damaged digits, so it neither joins nor is joined.
fn words(text: &[u8], alphabet: Alphabet) -> usize {
    let name = |from: usize| &text[from..from + run(&text[from..], |byte| byte.is_ascii_alphanumeric())];
    let is_word = |name: &[u8]| {
        name.len() > 1 && name.iter().all(u8::is_ascii_lowercase) && alphabet.numeral_length(name) == 0
    };
    let mut end = name(0).len();
    while is_word(name(0)) && text.get(end) == Some(&b' ') && is_word(name(end + 1)) {
        end += 1 + name(end + 1).len();
    }
    end
}

/// The value of a whole number, which may have thousands separators.
pub fn value(text: &[u8]) -> Option<u64> {
    let append =
        |value: u64, &digit: &u8| value.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?.into());
    text.iter().filter(|&&byte| byte != b',').try_fold(0, append).filter(|&value| value < 1 << 62)
}

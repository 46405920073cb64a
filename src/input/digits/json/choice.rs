//! Choosing the path whose values are read. As among the fields of a row, π's opening chooses among
//! the fields of a record. Elsewhere length does, so that a damaged value is never passed over for a
//! shorter right one.

use std::collections::BTreeMap;
use std::ops::Range;

use super::paths::Values;
use crate::error::{Error, Result};
use crate::input::digits::opening::{CHANCE_BITS, UNLIKELY_BITS};
use crate::input::digits::text;

/// Among other numbers, a whole number shorter than this is an index or a count.
const FEWEST_DIGITS: usize = 8;
/// A number that is shorter than this, and does not open like π, gives way to one that does.
const SUBSTANTIAL_DIGITS: usize = 20;

/// Values that may spell one number.
pub struct Candidate {
    pub path: String,
    pub spans: Vec<Range<usize>>,
    digits: usize,
    /// With π's opening, in bits.
    agreement: u64,
    /// An index, a checksum or a run time.
    is_aside: bool,
    is_table_column: bool,
}

pub struct Choice {
    pub read: Candidate,
    /// Other columns that open like π.
    pub further: Vec<Candidate>,
    /// Where the long numbers begin that do not open like π, and so may continue it.
    pub sequels: Vec<Range<usize>>,
    pub others: u64,
    /// A path that opens like π, where the one that is read does not.
    pub rival: Option<String>,
}

fn unquoted<'a>(document: &'a str, span: &Range<usize>) -> &'a str {
    document[span.clone()].trim_matches('"')
}

fn count(text: &str, wanted: impl Fn(&u8) -> bool) -> usize {
    text.bytes().filter(wanted).count()
}

impl Candidate {
    /// Also gives how many numbers the path holds besides.
    fn of(
        document: &str,
        path: String,
        Values { mut spans, is_table_column }: Values,
    ) -> Option<(Self, u64)> {
        let text = |span: &Range<usize>| unquoted(document, span);
        let total = |spans: &[Range<usize>], wanted: fn(&u8) -> bool| {
            spans.iter().map(|span| count(text(span), wanted)).sum::<usize>()
        };
        let first_numbers: Option<Vec<u64>> =
            spans.iter().take(16).map(|span| text(span).parse().ok()).collect();
        let is_index = first_numbers.is_some_and(|numbers| text::is_counter(&numbers));
        let has_other_key = names_other_quantity(&path);
        let letters = total(&spans, |byte| byte.is_ascii_alphabetic() && !byte.is_ascii_hexdigit());
        let opens_like_pi = agreement(document, &spans[..spans.len().min(8)]) >= UNLIKELY_BITS
            && (text(&spans[0]).starts_with('[') || !text(&spans[0]).contains(' '));
        let is_mostly_words = 2 * letters >= total(&spans, u8::is_ascii_hexdigit) && !opens_like_pi;
        let mut others = 0;
        if is_list(spans.iter().map(text)) || is_mostly_words {
            spans.retain(|span| 2 * count(text(span), u8::is_ascii_digit) > text(span).len());
            others = spans.len().saturating_sub(1) as u64;
            spans =
                vec![spans.iter().rev().max_by_key(|span| count(text(span), u8::is_ascii_hexdigit))?.clone()];
        }
        let agreement = agreement(document, &spans);
        let is_aside = (is_index || has_other_key || text::is_checksum(text(&spans[0]).as_bytes()))
            && agreement < UNLIKELY_BITS;
        let digits = total(&spans, u8::is_ascii_hexdigit);
        (total(&spans, u8::is_ascii_digit) > 0)
            .then_some((Self { path, spans, digits, agreement, is_aside, is_table_column }, others))
    }

    fn opens_like_pi(&self) -> bool {
        self.agreement >= UNLIKELY_BITS
    }

    fn extent(&self) -> Range<usize> {
        self.spans[0].start..self.spans[self.spans.len() - 1].end
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.extent().start < other.extent().end && other.extent().start < self.extent().end
    }

    /// Whether it is a column that runs beside the other's values, or through them.
    fn is_column_beside(&self, other: &Self) -> bool {
        self.spans.len() > 1 && self.overlaps(other)
    }

    /// Whether it is several values or an array, and no single string or number.
    pub fn is_rows(&self, document: &str) -> bool {
        self.spans.len() > 1 || document[self.extent()].starts_with('[')
    }

    fn spelled<'a>(&'a self, document: &'a str) -> impl Iterator<Item = u8> {
        self.spans.iter().flat_map(|span| document[span.clone()].bytes()).filter(u8::is_ascii_hexdigit)
    }
}

/// Whether values are numbers each by itself: several fractions, or two values of π.
fn is_list<'a>(values: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_fraction = |value: &&str| {
        value
            .split_once('.')
            .is_some_and(|(whole, places)| whole.len() <= 2 && !places.trim_end_matches('0').is_empty())
    };
    let fractions = values.filter(is_fraction);
    fractions.clone().nth(2).is_some() || fractions.filter(|value| value.starts_with("3.1")).nth(1).is_some()
}

fn agreement(document: &str, spans: &[Range<usize>]) -> u64 {
    const SAMPLED_BYTES: usize = 2000;
    let bytes = spans.iter().flat_map(|span| document[span.clone()].bytes().chain([b' ']));
    text::agreement_of_text(&bytes.take(SAMPLED_BYTES).collect::<Vec<_>>().to_ascii_lowercase())
}

pub fn choose(document: &str, paths: BTreeMap<String, Values>) -> Result<Choice> {
    let (mut candidates, mut others) = (Vec::new(), 0);
    for (candidate, listed) in
        paths.into_iter().filter_map(|(path, values)| Candidate::of(document, path, values))
    {
        others += if candidate.is_table_column { 0 } else { listed + 1 };
        candidates.push(candidate);
    }
    let length = |candidate: &Candidate| (!candidate.is_table_column, !candidate.is_aside, candidate.digits);
    candidates.sort_by_key(|candidate| (length(candidate), std::cmp::Reverse(candidate.spans[0].start)));
    let longest = candidates.pop().ok_or_else(|| Error::input("the JSON document holds no digits"))?;
    let outweighs_longest = |other: &Candidate| match other.is_column_beside(&longest) {
        true => other.opens_like_pi() && other.agreement > longest.agreement + CHANCE_BITS,
        false => {
            other.opens_like_pi()
                && !other.is_table_column
                && longest.agreement < CHANCE_BITS
                && longest.digits < SUBSTANTIAL_DIGITS
                && !longest.is_rows(document)
        }
    };
    let better = (0..candidates.len())
        .filter(|&index| outweighs_longest(&candidates[index]))
        .max_by_key(|&index| candidates[index].agreement);
    let read = match better {
        Some(index) => std::mem::replace(&mut candidates[index], longest),
        None => {
            ensure_no_tie(
                document,
                &longest,
                candidates.iter().filter(|other| length(other) == length(&longest)),
            )?;
            longest
        }
    };
    let first = unquoted(document, &read.spans[0]);
    let is_short_number =
        read.digits < FEWEST_DIGITS && !first.contains('.') && !read.spelled(document).take(4).eq(*b"3141");
    if others > 1 && is_short_number {
        return Err(Error::input(
            "the JSON document holds several short numbers, and none that spells out digits",
        ));
    }
    let may_continue = |other: &&Candidate| {
        other.digits >= FEWEST_DIGITS && !other.opens_like_pi() && !other.is_column_beside(&read)
    };
    let mut sequels: Vec<_> =
        candidates.iter().filter(may_continue).map(|other| other.spans[0].clone()).collect();
    sequels.sort_by_key(|span| span.start);
    // A table and its columns hold the same values, which are judged once.
    let is_judged_already = |other: &Candidate| {
        other.is_table_column != read.is_table_column && (other.is_table_column || other.overlaps(&read))
    };
    candidates.retain(|other| other.opens_like_pi() && !is_judged_already(other));
    let rival = candidates.last().filter(|_| !read.opens_like_pi()).map(|rival| rival.path.clone());
    // A single value is checked as a quotation.
    candidates.retain(|other| other.is_rows(document));
    Ok(Choice { read, further: candidates, sequels, others: others.saturating_sub(1), rival })
}

/// Two values of one length that both open like π are both judged. Otherwise nothing tells them apart.
fn ensure_no_tie<'a>(
    document: &str,
    longest: &Candidate,
    mut as_long: impl Iterator<Item = &'a Candidate>,
) -> Result<()> {
    let is_told_apart = |other: &Candidate| other.is_column_beside(longest) && longest.opens_like_pi();
    match as_long
        .find(|other| !is_told_apart(other) && !other.spelled(document).eq(longest.spelled(document)))
    {
        Some(rival) => Err(Error::input(format!(
            "the JSON values {} and {} differ and are equally long",
            longest.path, rival.path
        ))),
        None => Ok(()),
    }
}

/// Whether a path has a word whose values are no digits of π, unless they open like it.
fn names_other_quantity(path: &str) -> bool {
    let path = path.to_lowercase();
    let has_whole_word = path
        .split(|character: char| !character.is_ascii_alphabetic())
        .any(|word| ["sha", "md", "date"].contains(&word));
    has_whole_word
        || ["time", "second", "elapsed", "duration", "hash", "checksum", "error"]
            .iter()
            .any(|word| path.contains(word))
}

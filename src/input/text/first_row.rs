//! Finding where the header ends and the digits begin, from the shape of the lines.

use std::collections::VecDeque;
use std::io::BufRead;
use std::ops::Range;

use super::lines::{Line, Lines};
use super::marked_labels::LabelSyntax;
use super::rivals::{self, RIVAL_DIGITS, is_like_pi};
use super::row::{self, Grammar, Row};
use super::words::{self, Alphabet, Census};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::wording::bytes;

/// An e-book's front matter is about 20 KiB.
const MAX_HEADER_BYTES: usize = 1 << 20;
/// A block of this many digits is the file's content, and the search ends.
const SUBSTANTIAL_DIGITS: usize = 40;
/// Unless it sits within one line of prose, where up to this many may be a quotation.
const QUOTED_DIGITS: usize = 200;

/// Lines read ahead, which the body then reads again.
pub struct Lookahead<R> {
    source: Lines<R>,
    pub lines: VecDeque<Line>,
    bytes: usize,
}

impl<R: BufRead> Lookahead<R> {
    pub fn new(source: Lines<R>) -> Self {
        Self { source, lines: VecDeque::new(), bytes: 0 }
    }

    /// Whether the text has a line at `index`, within twice the limit on headers.
    pub fn reach(&mut self, index: usize) -> Result<bool> {
        while self.lines.len() <= index {
            let mut line = Line::default();
            if self.bytes > 2 * MAX_HEADER_BYTES || !self.source.read(&mut line)? {
                return Ok(false);
            }
            // An empty line costs memory too.
            self.bytes += line.text.len().max(8);
            self.lines.push_back(line);
        }
        Ok(true)
    }

    pub fn next_into(&mut self, line: &mut Line) -> Result<bool> {
        match self.lines.pop_front() {
            Some(next) => {
                *line = next;
                Ok(true)
            }
            None => self.source.read(line),
        }
    }
}

/// A line on which the digits may begin.
#[derive(Clone)]
pub struct FirstRow {
    /// Its index among the lines read ahead.
    pub index: usize,
    pub grammar: Grammar,
    /// With the integer part, if it has a point, as a group of its own.
    pub row: Row,
    /// The groups that come before the point, if there is one. Only a label can precede the last.
    pub groups_before_point: Option<usize>,
    /// Text such as `pi =` precedes the digits.
    pub is_in_prose: bool,
    /// The first digits of the block that starts here.
    opening: Vec<u8>,
    spans_lines: bool,
}

/// Picks the first substantial block of digits, or failing that the longest.
pub fn find<R: BufRead>(
    ahead: &mut Lookahead<R>,
    base: Option<Base>,
    labels: LabelSyntax,
) -> Result<FirstRow> {
    let mut candidates: Vec<FirstRow> = Vec::new();
    let (mut index, mut header_bytes, mut in_comment) = (0, 0, false);
    while header_bytes <= MAX_HEADER_BYTES && ahead.reach(index)? {
        let line = &ahead.lines[index];
        header_bytes += line.text.len().max(8);
        let continues_comment = in_comment && !line.starts_line;
        in_comment = continues_comment || row::comment_start(&line.text, 0).is_some();
        if !continues_comment && let Some(candidate) = candidate_at(ahead, index, base, labels)? {
            let needed = if candidate.is_in_prose && !candidate.spans_lines {
                QUOTED_DIGITS
            } else {
                SUBSTANTIAL_DIGITS
            };
            if candidate.opening.len() >= needed {
                return ensure_unrivalled(ahead, candidate, &candidates);
            }
            candidates.push(candidate);
        }
        index += 1;
    }
    let longest = candidates.iter().rev().max_by_key(|candidate| candidate.opening.len());
    match longest.cloned() {
        _ if header_bytes > MAX_HEADER_BYTES => Err(Error::limit(format!(
            "no row of digits within the header limit of {}",
            bytes(MAX_HEADER_BYTES as f64)
        ))),
        Some(longest) => ensure_unrivalled(ahead, longest, &candidates),
        None => Err(Error::input("the input holds no row of digits")),
    }
}

/// Holds the chosen block against the other blocks that were met on the way to it.
fn ensure_unrivalled<R>(ahead: &Lookahead<R>, chosen: FirstRow, others: &[FirstRow]) -> Result<FirstRow> {
    // Rows that do not open as π does, after some that do, are the same digits broken by damage.
    // Starting from the earlier ones lets the body's reader say where.
    let carries_on =
        chosen.groups_before_point.is_none() && !chosen.is_in_prose && !is_like_pi(&chosen.opening);
    let is_start = |other: &&FirstRow| {
        other.index < chosen.index
            && is_like_pi(&other.opening)
            && (!other.is_in_prose || other.spans_lines || other.opening.len() >= RIVAL_DIGITS)
    };
    if let Some(start) = others.iter().rev().find(is_start).filter(|_| carries_on) {
        return Ok(start.clone());
    }
    let is_rival = |other: &&FirstRow| {
        let quoted = &other.opening[..other.opening.len().saturating_sub(1)];
        let quotes = memchr::memmem::find(&chosen.opening, quoted).is_some()
            || memchr::memmem::find(&chosen.opening, quoted.get(1..).unwrap_or(&[])).is_some();
        let is_long = match is_like_pi(&other.opening) {
            true => other.opening.len() >= RIVAL_DIGITS,
            false => other.opening.len() >= 20 && other.index < chosen.index,
        };
        is_long && !quotes
    };
    rivals::ensure_one_value(&ahead.lines[chosen.index])?;
    match others.iter().find(is_rival) {
        Some(rival) => {
            let (first, second) =
                if rival.index < chosen.index { (rival, &chosen) } else { (&chosen, rival) };
            let place =
                ahead.lines[first.index].place(first.row.groups.first().map_or(0, |group| group.start));
            let line = ahead.lines[second.index].number;
            Err(Error::input(format!("digits begin here, break off, and other digits begin at line {line}"))
                .at(place))
        }
        None => Ok(chosen),
    }
}

fn candidate_at<R: BufRead>(
    ahead: &mut Lookahead<R>,
    index: usize,
    base: Option<Base>,
    labels: LabelSyntax,
) -> Result<Option<FirstRow>> {
    if !ahead.lines[index].text.iter().any(u8::is_ascii_digit) {
        return Ok(None);
    }
    let labels = if labels != LabelSyntax::None && is_numbered_list(ahead, index)? {
        LabelSyntax::NumberedList
    } else {
        labels
    };
    let mut attempt = |alphabet| block_at(ahead, index, Grammar { alphabet, labels });
    match base {
        Some(Base::Hexadecimal) => attempt(Alphabet::Hexadecimal),
        Some(_) => attempt(Alphabet::Decimal),
        None => match attempt(Alphabet::Hexadecimal)?.filter(|block| is_hexadecimal(&block.opening)) {
            None => attempt(Alphabet::Decimal),
            hexadecimal => Ok(hexadecimal),
        },
    }
}

/// One letter may be a typo, and `3.243` may be a wrong decimal, so both need more to go on.
fn is_hexadecimal(opening: &[u8]) -> bool {
    let opening = &opening[..opening.len().min(SUBSTANTIAL_DIGITS)];
    let letters = opening.iter().filter(|byte| byte.is_ascii_lowercase()).count();
    let opens_with =
        |digits: &str| memchr::memmem::find(opening, digits.as_bytes()).is_some_and(|start| start <= 12);
    opens_with("243f") || (letters >= 4 && opening.len() - letters >= 8 && !opens_with("14159"))
}

fn is_numbered_list<R: BufRead>(ahead: &mut Lookahead<R>, index: usize) -> Result<bool> {
    let opens = |line: &Line, number: &[u8]| line.text.trim_ascii_start().starts_with(number);
    Ok(opens(&ahead.lines[index], b"1. ")
        && ahead.reach(index + 1)?
        && opens(&ahead.lines[index + 1], b"2. "))
}

/// The first row at `index`, with the opening digits of its block.
fn block_at<R: BufRead>(
    ahead: &mut Lookahead<R>,
    index: usize,
    grammar: Grammar,
) -> Result<Option<FirstRow>> {
    let Some(mut first) = parse(&ahead.lines[index], index, grammar) else { return Ok(None) };
    let own_digits = first.opening.len();
    let (mut row, mut next) = (first.row.clone(), index + 1);
    while row.rest.is_none() && first.opening.len() < QUOTED_DIGITS && ahead.reach(next)? {
        let line = &ahead.lines[next];
        row.parse(&line.text, 0, grammar, [line.starts_line, line.ends_line]);
        let digits = digits_of(line, &row.groups);
        // A short number above a long row that opens afresh is an echoed count or a run time.
        if first.opening.len() == own_digits
            && (2..8).contains(&own_digits)
            && digits.len() >= 20
            && (digits.starts_with(b"31415")
                || (digits.starts_with(b"14159") && own_digits > 2 && first.groups_before_point.is_none()))
            && (first.is_in_prose || !is_like_pi(&first.opening))
        {
            return Ok(None);
        }
        if row.rest.clone().is_some_and(|rest| line.text[rest].starts_with(b".")) && !is_closing(line, &row) {
            break;
        }
        first.spans_lines |= !digits.is_empty();
        first.opening.extend(digits);
        next += 1;
    }
    let is_lone_three = first.opening == b"3" && first.groups_before_point.is_some();
    let is_plausible = !first.is_in_prose || is_like_pi(&first.opening) || own_digits >= 20 || is_lone_three;
    Ok(is_plausible.then_some(first))
}

/// Whether the dots after a row's digits end them, and are not the point of another number.
fn is_closing(line: &Line, row: &Row) -> bool {
    row.digit_count() > 2 || row.rest.clone().is_some_and(|rest| line.text[rest].starts_with(b".."))
}

fn digits_of(line: &Line, groups: &[Range<usize>]) -> Vec<u8> {
    groups.iter().flat_map(|group| &line.text[group.clone()]).copied().take(2 * QUOTED_DIGITS).collect()
}

fn parse(line: &Line, index: usize, grammar: Grammar) -> Option<FirstRow> {
    let text = row::without_comment(&line.text);
    let first_row = |row: Row, groups_before_point: Option<usize>, is_in_prose| {
        // A bare label before the integer part is not one of the digits.
        let mut opening =
            digits_of(line, &row.groups[groups_before_point.map_or(0, |groups| groups.saturating_sub(1))..]);
        // Digits after damage count too, so that the row is met by the body's reader and reported.
        let rest = &line.text[row.rest.clone().unwrap_or_default()];
        if Census::of(rest, grammar.alphabet).is_like_a_row() {
            opening.extend(rest.iter().filter(|&&byte| grammar.alphabet.has(byte)).take(QUOTED_DIGITS));
        }
        FirstRow { index, grammar, row, groups_before_point, is_in_prose, opening, spans_lines: false }
    };
    let parse_from = |from: usize, to: usize, edges| {
        let mut row = Row::default();
        row.parse(&line.text[..to], from, grammar, edges);
        row
    };
    let whole = parse_from(0, line.text.len(), [true, line.ends_line]);
    if let Some(integer) = whole.rest.as_ref().and_then(|_| pointed_integer(text, grammar)) {
        let mut row = parse_from(integer.end + 1, line.text.len(), [false, line.ends_line]);
        let mut lead = parse_from(0, integer.start, [true, false]);
        let is_in_prose =
            lead.rest.is_some() || lead.groups.len() > 1 || (integer.is_empty() && !lead.groups.is_empty());
        if is_in_prose {
            lead = Row::default();
        }
        lead.groups.extend(Some(integer).filter(|integer| !integer.is_empty()));
        let groups_before_point = lead.groups.len();
        (row.left, row.opens_at_point) = (lead.left, groups_before_point < 2);
        row.groups.splice(0..0, lead.groups);
        return Some(first_row(row, Some(groups_before_point), is_in_prose));
    }
    let census = Census::of(text, grammar.alphabet);
    if !whole.groups.is_empty()
        && (whole.rest.is_none() || census.is_like_a_row() || is_like_pi(&digits_of(line, &whole.groups)))
    {
        return Some(first_row(whole, None, false));
    }
    let after_prose =
        number_starts(text).map(|start| parse_from(start, line.text.len(), [false, line.ends_line]));
    let is_long = |row: &Row| row.digit_count() >= 5 && is_like_pi(&digits_of(line, &row.groups));
    if let Some(row) = after_prose.take(16).find(is_long) {
        return Some(first_row(row, None, true));
    }
    census.is_like_a_row().then(|| first_row(whole, None, false))
}

/// Whether a number can start after `before`. A minus sign or a letter would change its meaning.
fn allows_a_number(before: &[u8]) -> bool {
    let signed = before
        .trim_ascii_end()
        .strip_suffix(b"-")
        .is_some_and(|before| before.trim_ascii_end().last().is_none_or(|byte| b"=:".contains(byte)));
    !signed && before.last().is_none_or(|&byte| row::is_separator(byte) || b"=:(>~$*`+".contains(&byte))
}

fn number_starts(text: &[u8]) -> impl Iterator<Item = usize> {
    (1..text.len()).filter(|&start| text[start].is_ascii_digit() && allows_a_number(&text[..start]))
}

/// The digits, perhaps none, before the point that has the most digits after it.
fn pointed_integer(text: &[u8], grammar: Grammar) -> Option<Range<usize>> {
    let integer_before = |point: usize| {
        let length = text[..point].iter().rev().take(9).take_while(|byte| byte.is_ascii_digit()).count();
        let before = &text[..point - length];
        let before = before.strip_suffix(b"0x").or(before.strip_suffix(b"0b")).unwrap_or(before);
        let after = &text[point + 1..];
        let stands_alone =
            length > 0 && (after.iter().all(|byte| b" \\\",;".contains(byte)) || after.trim_ascii() == b"e0");
        let following = after
            .iter()
            .take(2 * QUOTED_DIGITS)
            .take_while(|&&byte| grammar.alphabet.has(byte) || row::is_separator(byte));
        let following = following.filter(|&&byte| grammar.alphabet.has(byte)).count();
        let is_damaged_row = length > 0
            && !words::leading_word(after).is_empty()
            && Census::of(&after[..after.len().min(400)], grammar.alphabet).opens_with_digits;
        let is_list_number =
            grammar.labels == LabelSyntax::NumberedList && text[..point].trim_ascii_start() == b"1";
        (length <= 8
            && allows_a_number(before)
            && !is_list_number
            && (following > 0 || stands_alone || is_damaged_row))
            .then_some((following, point - length..point))
    };
    memchr::memchr_iter(b'.', text)
        .take(64)
        .filter_map(integer_before)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, integer)| integer)
}

//! Guessing, from the first lines, where the digits begin and how their rows are laid out.

use std::cmp::Reverse;
use std::io::BufRead;

use super::columns::{self, Row};
use super::grammar::{FRACTION, RESULT, SPACED_POINT, TIGHT_LABEL};
use super::layout::{self, Column, Entry, Layout, Proposal};
use super::pieces::{self, Piece, Role, Side, digit_count, groups};
use super::prose::{self, is_like_pi, may_open_pi};
use super::tokens::{Alphabet, is_separator, run, tokenise};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::digits::lines::{Line, Lines};
use crate::input::digits::table::Table;

/// An e-book's front matter is about 20 KiB.
const MAX_HEADER_BYTES: usize = 1 << 20;
/// A block of this many digits is substantial.
const SUBSTANTIAL_DIGITS: usize = 40;
/// Unless it sits within one line of prose, where up to this many may be a quotation.
const QUOTED_DIGITS: usize = 200;
const SAMPLE_ROWS: usize = 48;

/// Consecutive rows that may be the file's digits.
pub struct Block {
    /// Of the first row, among the lines read ahead.
    pub index: usize,
    pub entry: Entry,
    pub layout: Layout,
    /// The first groups of digits, the integer part included.
    pub groups: Vec<Vec<u8>>,
    pub digits: Vec<u8>,
    lines: usize,
    is_in_prose: bool,
    /// It is the file's content, and the search ends.
    is_substantial: bool,
    /// A checksum, an echoed count, a figure that may be a run time, or the value of a fraction.
    is_aside: bool,
}

/// Picks the first substantial block, or failing that the longest.
pub fn find<R: BufRead>(input: &mut Lines<R>, base: Option<Base>, column: Column) -> Result<Block> {
    let (mut blocks, mut index, mut header_bytes) = (Vec::<Block>::new(), 0, 0);
    while input.reach(index)? {
        if header_bytes > MAX_HEADER_BYTES {
            return Err(Error::limit("no row of digits within the header limit of 1 MiB"));
        }
        let is_candidate =
            input.ahead[index].starts_line && input.ahead[index].text.iter().any(u8::is_ascii_digit);
        let lines = input.sample(index, if is_candidate { SAMPLE_ROWS } else { 1 })?;
        let attempt = |alphabet| is_candidate.then(|| guess(lines, index, alphabet, column)).flatten();
        let may_be_hexadecimal = matches!(base, None | Some(Base::Hexadecimal));
        let block = may_be_hexadecimal.then(|| attempt(Alphabet::Hexadecimal)).flatten();
        let block = block.filter(|block| base.is_some() || is_hexadecimal(block));
        let block = block.or_else(|| attempt(Alphabet::Decimal));
        let next = index + block.as_ref().map_or(1, |block| block.lines);
        header_bytes += input.ahead.range(index..next).map(|line| line.text.len().max(8)).sum::<usize>();
        index = next;
        blocks.extend(block);
        if blocks.last().is_some_and(|block| block.is_substantial) {
            break;
        }
    }
    let merit =
        |block: &Block| (block.is_substantial, !block.is_aside, block.digits.len(), !block.is_in_prose);
    let best = (0..blocks.len()).rev().max_by_key(|&index| merit(&blocks[index]));
    let best = best.ok_or_else(|| Error::input("the input holds no row of digits"))?;
    // Rows that do not open as π does, after some that do, are the same digits broken by damage.
    // Starting from the earlier ones lets the accounting say where.
    let Block { entry, is_in_prose, digits, .. } = &blocks[best];
    let carries_on = entry.point.is_none() && !is_in_prose && !is_like_pi(digits);
    let is_start = |Block { digits, is_aside, is_in_prose, lines, .. }: &Block| {
        (is_like_pi(digits) || digits == b"3")
            && !is_aside
            && (!is_in_prose || *lines > 1 || digits.len() >= 8)
    };
    let start = blocks[..best].iter().rposition(is_start).filter(|_| carries_on);
    Ok(blocks.swap_remove(start.unwrap_or(best)))
}

/// One letter may be a typo, and `3.243` may be a wrong decimal, so both need more to go on.
fn is_hexadecimal(block: &Block) -> bool {
    let opening = &block.digits[..block.digits.len().min(SUBSTANTIAL_DIGITS)];
    let letters = opening.iter().filter(|byte| byte.is_ascii_lowercase()).count();
    let opens_with = |digits: &[u8]| memchr::memmem::find(opening, digits).is_some_and(|start| start <= 12);
    opens_with(b"243f") || (letters >= 4 && opening.len() - letters >= 8 && !opens_with(b"14159"))
}

fn guess(lines: &[Line], index: usize, alphabet: Alphabet, column: Column) -> Option<Block> {
    let table = Table::guess(lines, |byte| alphabet.has(byte));
    let first_rows = lines.iter().skip_while(|line| line.text.trim_ascii_end().ends_with(b".")).take(2);
    let is_tight = |line: &&Line| line.text.contains(&b':') && TIGHT_LABEL.is_match(&line.text);
    let has_tight_labels = first_rows.filter(is_tight).count() == 2;
    let mut layout = Layout { alphabet, columns: [column; 2], has_tight_labels, table, ..Layout::default() };
    let (entry, is_in_prose) = entry(&lines[0], &layout)?;
    let prefix = lines[0].text[..entry.start].trim_ascii_end();
    let is_fraction = is_in_prose && lines[0].text.len() - entry.start <= 10 && FRACTION.is_match(prefix);
    let mut sample = rows(if is_fraction { &lines[..1] } else { lines }, entry, &layout);
    layout.full_row = sample.iter().take(8).map(|(_, row)| groups(row).count()).max()?;
    if column == Column::Unlabelled {
        layout.columns = [Side::Left, Side::Right].map(|side| columns::guess(&mut sample, side));
    }
    layout.gap = columns::usual_gap(&sample);
    let (own, next) = (columns::opening(&sample[..1]), columns::opening(&sample[1..]));
    // A short number above rows that open afresh is an echoed count or a run time.
    let is_opening =
        next.starts_with(b"1415") || (own.first() != Some(&b'3') && next.len() > 2 && may_open_pi(&next));
    let opens_afresh = (is_like_pi(&next) || is_opening) && (own.len() > 2 || next.starts_with(b"3"));
    let is_echo = (2..8).contains(&own.len()) && opens_afresh && (is_in_prose || !is_like_pi(&own));
    let groups = sample.iter().flat_map(|(line, row)| groups(row).map(|group| &line.text[group]));
    let opening = |group: &[u8]| group[..group.len().min(QUOTED_DIGITS)].to_vec();
    let groups: Vec<_> = groups.take(2 * QUOTED_DIGITS).map(opening).collect();
    let digits = groups.concat();
    // In prose, "3." and "3.1" need a name before them and nothing after.
    let is_named = prefix.last().is_some_and(|byte| b":=?>".contains(byte));
    let is_answer = b"314".starts_with(&digits) && is_named && !pieces::has(&sample[0].1, Role::Text);
    let is_likely =
        is_like_pi(&digits) && (digits[0] == b'3' || own.starts_with(b"11") || !(2..5).contains(&own.len()));
    let lines = 1 + lines.iter().position(|line| std::ptr::eq(line, sample[sample.len() - 1].0))?;
    let lines = if is_echo { 1 } else { lines };
    let is_figure = entry.point.is_some() && digits.len() < 28 && !digits.starts_with(b"3");
    let is_other = !is_like_pi(&digits) && (is_figure || prose::is_checksum(&digits));
    let is_aside = lines == 1 && (is_other || is_fraction || is_echo);
    let needed = if is_in_prose && lines == 1 { QUOTED_DIGITS } else { SUBSTANTIAL_DIGITS };
    let is_substantial = digits.len() >= needed && !is_aside;
    let block = Block { index, entry, layout, groups, digits, lines, is_in_prose, is_substantial, is_aside };
    (!is_in_prose || is_likely || own.len() >= 20 || is_answer).then_some(block)
}

fn proposed(line: &Line, entry: Entry, layout: &Layout) -> Vec<Piece> {
    let (mut tokens, mut row) = (Vec::new(), Vec::new());
    tokenise(line, layout.alphabet, &mut tokens);
    Proposal { layout, line, tokens: &tokens, entry, fits: &|label, _| label.is_marked }.write(&mut row);
    row
}

/// The lines with digits, up to the first text.
fn rows<'a>(lines: &'a [Line], entry: Entry, layout: &Layout) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let row = proposed(line, if index == 0 { entry } else { Entry::default() }, layout);
        let is_last = pieces::has(&row, Role::Text) || pieces::has(&row, Role::Closing);
        // Under the first row, "3. 14" is no third row.
        let is_afresh = index == 1 && SPACED_POINT.is_match(&line.text) && !lines[0].text.starts_with(b"1. ");
        let is_start = |(entry, is_in_prose): (Entry, _)| {
            entry.point.map_or(is_in_prose, |point| point - entry.start <= 2)
        };
        let starts_again =
            index > 0 && (is_last || is_afresh) && self::entry(line, layout).is_some_and(is_start);
        if index == 0 || (digit_count(&row) > 0 && !starts_again) {
            rows.push((line, row));
        }
        if is_last || starts_again {
            break;
        }
    }
    rows
}

/// Where the digits of a first row would begin, and whether prose precedes them.
fn entry(line: &Line, layout: &Layout) -> Option<(Entry, bool)> {
    let (text, is_digit) =
        (&line.text[..layout::comment_start(&line.text)], |byte| layout.alphabet.has(byte));
    let opening = |start: usize| -> Vec<u8> {
        let row = text[start..].iter().copied().take_while(|&byte| is_digit(byte) || is_separator(byte));
        row.filter(|&byte| is_digit(byte)).take(QUOTED_DIGITS).collect()
    };
    let whole = proposed(line, Entry::default(), layout);
    let is_row = pieces::has(&whole, Role::Digits) && !pieces::has(&whole, Role::Text);
    let row_opening = pieces::opening(text, &whole);
    let is_opening_row = row_opening.len() > 3 && is_like_pi(&row_opening);
    let pointed = |point: usize| {
        let start = text[..point].iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |end| end + 1);
        let (before, integer, places) = (&text[..start], &text[start..point], opening(point + 1));
        let ends_sentence = before.trim_ascii_end().last().is_some_and(u8::is_ascii_lowercase);
        let ends_line = run(&text[point + 1..], |byte| b" \\\",;".contains(&byte)) == text.len() - point - 1;
        let stands_alone = integer == b"3" || (!integer.is_empty() && ends_line && !ends_sentence);
        let is_within_row = is_opening_row && groups(&whole).any(|group| group.end == point);
        let is_list_number = text[..point].trim_ascii_start() == b"1" && text[point..].starts_with(b". ");
        let is_other =
            before.ends_with(b".") || text[point + 1..].starts_with(b".") || is_within_row || is_list_number;
        let is_likely = is_like_pi(&[integer, &places].concat()) || is_like_pi(&places) || places.len() >= 20;
        let is_point = integer.len() <= 8 && !is_other && (stands_alone || !places.is_empty());
        is_point.then_some(((is_likely, places.len()), Entry { start, point: Some(point) }))
    };
    let best =
        memchr::memchr_iter(b'.', text).take(64).filter_map(pointed).min_by_key(|(rank, _)| Reverse(*rank));
    let starts =
        (1..text.len()).filter(|&start| text[start].is_ascii_digit() && !text[start - 1].is_ascii_digit());
    let is_start = |&start: &usize| match &opening(start)[..] {
        digits if digits.len() >= 5 && is_like_pi(digits) => true,
        [b'3', b'1' | b'2', ..] | [b'1', b'1', b'0', ..] => RESULT.is_match(&text[..start]),
        _ => false,
    };
    let in_prose = || starts.clone().take(16).find(is_start);
    let is_table = layout.table.has_float_cells || pieces::has(&whole, Role::Note);
    match best {
        _ if is_row && (is_table || best.is_none()) => Some((Entry::default(), false)),
        Some(((is_likely, _), entry)) if is_likely || in_prose().is_none() => {
            let prefix = proposed(line, entry, layout).into_iter().find(|piece| piece.role == Role::Prefix);
            let prefix = prefix.map_or(&[][..], |prefix| &text[prefix.span]);
            Some((entry, prefix.iter().any(u8::is_ascii_alphanumeric)))
        }
        _ if row_opening.len() >= 20 || is_like_pi(&row_opening) => Some((Entry::default(), false)),
        _ => in_prose().map(|start| (Entry { start, point: None }, true)),
    }
}

//! Guessing, from the first lines, where the digits begin and how their rows are laid out.

use std::io::BufRead;

use super::columns::{self, Row};
use super::layout::{self, Column, Entry, Layout, Proposal};
use super::pieces::{self, Piece, Role, Side, digit_count, groups};
use super::prose::{self, is_like_pi};
use super::tokens::{Alphabet, run, tokenise};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::input::lines::{Line, Lookahead};
use crate::input::table::Table;

/// An e-book's front matter is about 20 KiB.
const MAX_HEADER_BYTES: usize = 1 << 20;
/// A block of this many digits is the file's content, and the search ends.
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
}

/// Picks the first substantial block, or failing that the longest.
pub fn find<R: BufRead>(ahead: &mut Lookahead<R>, base: Option<Base>, column: Column) -> Result<Block> {
    let (mut blocks, mut index, mut header_bytes) = (Vec::<Block>::new(), 0, 0);
    while ahead.reach(index)? {
        if header_bytes > MAX_HEADER_BYTES {
            return Err(Error::limit("no row of digits within the header limit of 1 MiB"));
        }
        let is_candidate =
            ahead.lines[index].starts_line && ahead.lines[index].text.iter().any(u8::is_ascii_digit);
        let lines = ahead.sample(index, if is_candidate { SAMPLE_ROWS } else { 1 })?;
        let attempt = |alphabet| is_candidate.then(|| guess(lines, index, alphabet, column)).flatten();
        let block = match base {
            Some(Base::Hexadecimal) => attempt(Alphabet::Hexadecimal),
            Some(_) => attempt(Alphabet::Decimal),
            None => {
                attempt(Alphabet::Hexadecimal).filter(is_hexadecimal).or_else(|| attempt(Alphabet::Decimal))
            }
        };
        let next = index + block.as_ref().map_or(1, |block| block.lines);
        header_bytes += ahead.lines.range(index..next).map(|line| line.text.len().max(8)).sum::<usize>();
        index = next;
        blocks.extend(block);
        if blocks.last().is_some_and(Block::is_substantial) {
            break;
        }
    }
    let best = (0..blocks.len()).rev().max_by_key(|&index| blocks[index].merit());
    let best = best.ok_or_else(|| Error::input("the input holds no row of digits"))?;
    // Rows that do not open as π does, after some that do, are the same digits broken by damage.
    // Starting from the earlier ones lets the audit say where.
    let carries_on =
        blocks[best].entry.point.is_none() && !blocks[best].is_in_prose && !is_like_pi(&blocks[best].digits);
    let is_start = |block: &Block| {
        (is_like_pi(&block.digits) || block.digits == b"3")
            && (!block.is_in_prose || block.lines > 1 || block.digits.len() >= 8)
    };
    let start = blocks[..best].iter().rposition(is_start).filter(|_| carries_on);
    Ok(blocks.swap_remove(start.unwrap_or(best)))
}

impl Block {
    fn is_substantial(&self) -> bool {
        let needed = if self.is_in_prose && self.lines == 1 { QUOTED_DIGITS } else { SUBSTANTIAL_DIGITS };
        self.digits.len() >= needed && !self.is_aside()
    }

    /// A checksum, or a fraction that may be a run time.
    fn is_aside(&self) -> bool {
        let is_figure =
            self.entry.point.is_some() && self.digits.len() < 28 && !self.digits.starts_with(b"3");
        self.lines == 1 && !is_like_pi(&self.digits) && (is_figure || prose::is_checksum(&self.digits))
    }

    fn merit(&self) -> impl Ord + use<> {
        (self.is_substantial(), !self.is_aside(), self.digits.len(), !self.is_in_prose)
    }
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
    let mut layout = Layout { alphabet, columns: [column; 2], full_row: 0, table };
    let (entry, is_in_prose) = entry(&lines[0], &layout)?;
    let mut sample = rows(lines, entry, &layout);
    let [own, next] = [0, 1]
        .map(|index| sample.get(index).map_or(Vec::new(), |(line, row)| pieces::opening(&line.text, row)));
    // A short number above a long row that opens afresh is an echoed count or a run time.
    let opens_afresh =
        next.starts_with(b"31415") || (next.starts_with(b"14159") && own.len() > 2 && entry.point.is_none());
    if (2..8).contains(&own.len()) && next.len() == 20 && opens_afresh && (is_in_prose || !is_like_pi(&own)) {
        return None;
    }
    layout.full_row = sample.iter().map(|(_, row)| groups(row).count()).max()?;
    if column == Column::Unlabelled {
        layout.columns = [Side::Left, Side::Right].map(|side| columns::guess(&mut sample, side));
    }
    let groups = sample.iter().flat_map(|(line, row)| groups(row).map(|group| &line.text[group]));
    let groups: Vec<_> = groups
        .take(2 * QUOTED_DIGITS)
        .map(|group| group[..group.len().min(QUOTED_DIGITS)].to_vec())
        .collect();
    let digits = groups.concat();
    // In prose, "3." and "3.1" need a name before them and nothing after.
    let is_named =
        lines[0].text[..entry.start].trim_ascii_end().last().is_some_and(|byte| b":=?>".contains(byte));
    let is_answer = b"314".starts_with(&digits) && is_named && !pieces::has(&sample[0].1, Role::Text);
    let is_likely = is_like_pi(&digits) && (digits[0] == b'3' || !(2..5).contains(&own.len()));
    let lines = 1 + lines.iter().position(|line| std::ptr::eq(line, sample[sample.len() - 1].0))?;
    let block = Block { index, entry, layout, groups, digits, lines, is_in_prose };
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
        let has_own_point = || {
            is_last
                && self::entry(line, layout)
                    .is_some_and(|(entry, _)| entry.point.is_some_and(|point| point - entry.start <= 2))
        };
        if index == 0 || (digit_count(&row) > 0 && !has_own_point()) {
            rows.push((line, row));
        }
        if is_last {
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
        let row = text[start..].iter().copied().take_while(|&byte| is_digit(byte) || b" ,_'".contains(&byte));
        row.filter(|&byte| is_digit(byte)).take(QUOTED_DIGITS).collect()
    };
    let whole = proposed(line, Entry::default(), layout);
    let is_row = pieces::has(&whole, Role::Digits) && !pieces::has(&whole, Role::Text);
    let row_opening = pieces::opening(text, &whole);
    let pointed = |point: usize| {
        let start =
            point - text[..point].iter().rev().take(9).take_while(|byte| byte.is_ascii_digit()).count();
        let (before, integer, places) = (&text[..start], &text[start..point], opening(point + 1));
        let ends_sentence = before.trim_ascii_end().last().is_some_and(u8::is_ascii_lowercase);
        let ends_line = run(&text[point + 1..], |byte| b" \\\",;".contains(&byte)) == text.len() - point - 1;
        let stands_alone = integer == b"3" || (!integer.is_empty() && ends_line && !ends_sentence);
        let is_within_row = groups(&whole).any(|group| group.end == point)
            && row_opening.len() > 3
            && is_like_pi(&row_opening);
        let is_list_number = text[..point].trim_ascii_start() == b"1" && text[point..].starts_with(b". ");
        let is_other =
            before.ends_with(b".") || text[point + 1..].starts_with(b".") || is_within_row || is_list_number;
        let is_likely = is_like_pi(&[integer, &places].concat()) || is_like_pi(&places) || places.len() >= 20;
        let is_point = integer.len() <= 8 && !is_other && (stands_alone || !places.is_empty());
        is_point.then_some((is_likely, places.len(), usize::MAX - point, Entry { start, point: Some(point) }))
    };
    let best = memchr::memchr_iter(b'.', text)
        .take(64)
        .filter_map(pointed)
        .max_by_key(|best| (best.0, best.1, best.2));
    let starts =
        (1..text.len()).filter(|&start| text[start].is_ascii_digit() && !text[start - 1].is_ascii_digit());
    let in_prose =
        || starts.clone().take(16).find(|&start| opening(start).len() >= 5 && is_like_pi(&opening(start)));
    match best {
        _ if is_row
            && (layout.table.has_float_cells || pieces::has(&whole, Role::Note) || best.is_none()) =>
        {
            Some((Entry::default(), false))
        }
        Some((is_likely, _, _, entry)) if is_likely || in_prose().is_none() => {
            let prefix = proposed(line, entry, layout).into_iter().find(|piece| piece.role == Role::Prefix);
            Some((
                entry,
                prefix.is_some_and(|prefix| text[prefix.span].iter().any(u8::is_ascii_alphanumeric)),
            ))
        }
        _ if row_opening.len() >= 20 || is_like_pi(&row_opening) => Some((Entry::default(), false)),
        _ => in_prose().map(|start| (Entry { start, point: None }, true)),
    }
}

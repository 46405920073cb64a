//! Guessing, from the first lines, where the digits begin and how their rows are laid out.

use std::io::BufRead;

use super::labels;
use super::layout::{self, Column, Entry, Layout};
use super::lines::{Line, Lookahead};
use super::pieces::{Piece, Role, Side, digit_count, groups};
use super::prose::{self, is_like_pi};
use super::tokens::{Alphabet, run};
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::wording::bytes;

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

type Row<'a> = (&'a Line, Vec<Piece>);

/// Picks the first substantial block, or failing that the longest.
pub fn find<R: BufRead>(ahead: &mut Lookahead<R>, base: Option<Base>, column: Column) -> Result<Block> {
    let (mut blocks, mut index, mut header_bytes) = (Vec::<Block>::new(), 0, 0);
    while ahead.reach(index)? {
        if header_bytes > MAX_HEADER_BYTES {
            return Err(Error::limit(format!(
                "no row of digits within the header limit of {}",
                bytes(MAX_HEADER_BYTES as f64)
            )));
        }
        let block =
            match ahead.lines[index].starts_line && ahead.lines[index].text.iter().any(u8::is_ascii_digit) {
                true => block_at(ahead.sample(index, SAMPLE_ROWS)?, index, base, column),
                false => None,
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

fn block_at(lines: &[Line], index: usize, base: Option<Base>, column: Column) -> Option<Block> {
    let attempt = |alphabet| {
        guess(
            lines,
            index,
            Layout { alphabet, columns: [column; 2], full_row: 0, has_float_cells: false, notes: None },
        )
    };
    let has_letters =
        || lines.iter().any(|line| line.text.iter().take(1000).any(|byte| matches!(byte, b'a'..=b'f')));
    match base {
        Some(Base::Hexadecimal) => attempt(Alphabet::Hexadecimal),
        None if has_letters() => attempt(Alphabet::Hexadecimal)
            .filter(|block| is_hexadecimal(&block.digits))
            .or_else(|| attempt(Alphabet::Decimal)),
        _ => attempt(Alphabet::Decimal),
    }
}

/// One letter may be a typo, and `3.243` may be a wrong decimal, so both need more to go on.
fn is_hexadecimal(digits: &[u8]) -> bool {
    let opening = &digits[..digits.len().min(SUBSTANTIAL_DIGITS)];
    let letters = opening.iter().filter(|byte| byte.is_ascii_lowercase()).count();
    let opens_with =
        |digits: &str| memchr::memmem::find(opening, digits.as_bytes()).is_some_and(|start| start <= 12);
    opens_with("243f") || (letters >= 4 && opening.len() - letters >= 8 && !opens_with("14159"))
}

fn guess(lines: &[Line], index: usize, mut layout: Layout) -> Option<Block> {
    let mut filled = lines
        .iter()
        .map(|line| line.text.trim_ascii())
        .filter(|text| !text.is_empty() && !text.ends_with(b"3."));
    if layout.columns[0] != Column::Never
        && [b"1. ", b"2. "].iter().all(|number| filled.next().is_some_and(|text| text.starts_with(*number)))
    {
        layout.columns[0] = Column::Numbered;
    }
    (layout.has_float_cells, layout.notes) = (has_float_cells(lines), note_columns(lines, layout.alphabet));
    let (entry, is_in_prose) = entry(&lines[0], &layout)?;
    let mut sample = rows(lines, entry, &layout);
    if is_echo(&sample, entry, is_in_prose) {
        return None;
    }
    layout.full_row = sample.iter().map(|(_, row)| groups(row).count()).max()?;
    for side in [Side::Left, Side::Right] {
        if layout.columns[side as usize] == Column::Unlabelled {
            layout.columns[side as usize] = column(&mut sample, side);
        }
    }
    let text_of = |(line, row): &Row| {
        groups(row)
            .take(QUOTED_DIGITS)
            .map(|group| line.text[group].iter().take(2 * QUOTED_DIGITS).copied().collect())
            .collect::<Vec<_>>()
    };
    let groups: Vec<Vec<u8>> = sample.iter().flat_map(text_of).take(2 * QUOTED_DIGITS).collect();
    let digits = groups.concat();
    let last = sample.last()?.0;
    // In prose, "3." and "3.1" need a name before them and nothing after.
    let is_answer = b"314".starts_with(&digits)
        && entry.point.is_some()
        && sample[0].1.last()?.role != Role::Text
        && (digits.len() == 1
            || lines[0].text[..entry.start]
                .trim_ascii_end()
                .last()
                .is_some_and(|byte| b":=?>".contains(byte)));
    let own_digits = digit_count(&sample[0].1);
    let is_like_pi = is_like_pi(&digits) && (digits[0] == b'3' || !(2..5).contains(&own_digits));
    let is_plausible = !is_in_prose || is_like_pi || own_digits >= 20 || is_answer;
    let lines = 1 + lines.iter().position(|line| std::ptr::eq(line, last))?;
    is_plausible.then_some(Block { index, entry, layout, groups, digits, lines, is_in_prose })
}

fn proposed(line: &Line, entry: Option<Entry>, layout: &Layout) -> Vec<Piece> {
    let (mut tokens, mut pieces) = (Vec::new(), Vec::new());
    line.tokenise(layout.alphabet, &mut tokens);
    layout.propose((line, &tokens), entry, |label, _| label.is_marked, &mut pieces);
    pieces
}

/// The lines with digits, up to the first text.
fn rows<'a>(lines: &'a [Line], entry: Entry, layout: &Layout) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let row = proposed(line, (index == 0).then_some(entry), layout);
        let is_last = row.iter().any(|piece| matches!(piece.role, Role::Text | Role::Closing));
        let opens_afresh = index > 0
            && is_last
            && (memchr::memmem::find(&line.text, b" 3.").is_some()
                || groups(&row).next_back().is_some_and(|last| {
                    last.len() <= 2
                        && line.text[last.end..].starts_with(b".")
                        && !line.text[last.end..].starts_with(b"..")
                }));
        if index == 0 || (digit_count(&row) > 0 && !opens_afresh) {
            rows.push((line, row));
        }
        if is_last {
            break;
        }
    }
    rows
}

/// A short number above a long row that opens afresh is an echoed count or a run time.
fn is_echo(sample: &[Row], entry: Entry, is_in_prose: bool) -> bool {
    let digits = |(line, row): &Row| {
        groups(row).flat_map(|group| &line.text[group]).take(20).copied().collect::<Vec<_>>()
    };
    let [own, next] = [0, 1].map(|index| sample.get(index).map(digits).unwrap_or_default());
    let opens_afresh =
        next.starts_with(b"31415") || (next.starts_with(b"14159") && own.len() > 2 && entry.point.is_none());
    (2..8).contains(&own.len()) && next.len() == 20 && opens_afresh && (is_in_prose || !is_like_pi(&own))
}

/// Where the digits of a first row would begin, and whether prose precedes them.
fn entry(line: &Line, layout: &Layout) -> Option<(Entry, bool)> {
    let text = &line.text[..layout::comment_start(&line.text).unwrap_or(line.text.len())];
    let opening = |start: usize| {
        let row =
            text[start..].iter().take_while(|&&byte| layout.alphabet.has(byte) || b" ,_'".contains(&byte));
        row.filter(|&&byte| layout.alphabet.has(byte)).take(QUOTED_DIGITS).copied().collect::<Vec<_>>()
    };
    let pointed = |point: usize| {
        let start =
            point - text[..point].iter().rev().take(9).take_while(|byte| byte.is_ascii_digit()).count();
        let (integer, places) = (&text[start..point], opening(point + 1));
        let is_list_number =
            layout.columns[0] == Column::Numbered && text[..point].trim_ascii_start() == b"1";
        let ends_sentence = text[..start].trim_ascii_end().last().is_some_and(u8::is_ascii_lowercase);
        let stands_alone = !integer.is_empty()
            && (integer == b"3"
                || (!ends_sentence && text[point + 1..].iter().all(|byte| b" \\\",;".contains(byte))));
        let is_within_row = text[..start].ends_with(b".") || {
            let first = run(text, |byte| !byte.is_ascii_digit());
            let is_unbroken =
                text[first.min(start)..start].iter().all(|&byte| layout.alphabet.has(byte) || byte == b' ');
            (integer.len() > 2 || start > first + 4) && is_unbroken && is_like_pi(&opening(first))
        };
        let merit = (
            is_like_pi(&[integer, &places].concat()) || is_like_pi(&places) || places.len() >= 20,
            places.len(),
            usize::MAX - point,
        );
        (integer.len() <= 8 && !is_list_number && !is_within_row && (stands_alone || !places.is_empty()))
            .then_some((merit, Entry { start, point: Some(point) }))
    };
    let best = memchr::memchr_iter(b'.', text).take(64).filter_map(pointed).max_by_key(|(merit, _)| *merit);
    let unpointed = Entry { start: 0, point: None };
    let whole = proposed(line, Some(unpointed), layout);
    let is_row = digit_count(&whole) > 0 && whole.iter().all(|piece| piece.role != Role::Text);
    let digits = || groups(&whole).flat_map(|group| &text[group]).take(20).copied().collect::<Vec<_>>();
    let is_start = |&start: &usize| text[start].is_ascii_digit() && !text[start - 1].is_ascii_digit();
    let in_prose = || {
        (1..text.len())
            .filter(is_start)
            .take(16)
            .find(|&start| opening(start).len() >= 5 && is_like_pi(&opening(start)))
    };
    match best {
        _ if is_row && (layout.has_float_cells || layout.notes.is_some() || best.is_none()) => {
            Some((unpointed, false))
        }
        Some(((is_likely, ..), entry)) if is_likely || in_prose().is_none() => {
            let is_prose = |piece: &Piece| {
                piece.role == Role::Prefix && text[piece.span.clone()].iter().any(u8::is_ascii_alphanumeric)
            };
            Some((entry, proposed(line, Some(entry), layout).iter().any(is_prose)))
        }
        _ if digits().len() >= 20 || is_like_pi(&digits()) => Some((unpointed, false)),
        _ => in_prose().map(|start| (Entry { start, point: None }, true)),
    }
}

fn has_float_cells(lines: &[Line]) -> bool {
    let suffixes = lines.iter().take(8).flat_map(|line| {
        let ends = (1..line.text.len().min(400)).filter(|&index| {
            line.text[index - 1].is_ascii_digit()
                && matches!(line.text[index..], [b'.', ..] | [b'e', b'+', b'0', b'0', ..])
        });
        ends.map(|index| layout::float_suffix(&line.text[index..]) > 0)
    });
    let (floats, all) =
        suffixes.fold((0, 0), |(floats, all), is_float| (floats + usize::from(is_float), all + 1));
    floats >= 3 && 3 * floats >= 2 * all
}

/// The delimiter of a table that has columns of digits and columns without, and which are which.
fn note_columns(lines: &[Line], alphabet: Alphabet) -> Option<(char, Vec<bool>)> {
    [',', ';', '\t', '|'].into_iter().find_map(|delimiter| {
        let kinds = |line: &Line| {
            let is_note = |cell: &[u8]| {
                !cell.iter().any(|&byte| alphabet.has(byte))
                    || cell.iter().filter(|&&byte| byte.is_ascii_lowercase() && !alphabet.has(byte)).count()
                        >= 2
            };
            layout::cells(line, delimiter)
                .into_iter()
                .map(|cell| is_note(&line.text[cell]))
                .collect::<Vec<_>>()
        };
        let first = kinds(lines.first().filter(|line| line.text.len() < 4096)?);
        let alike = lines.iter().take(8).take_while(|line| line.ends_line && kinds(line) == first).count();
        let text = &lines[0].text;
        let is_row = text.windows(3).any(|three| three == b"3.1" || three == b"3.2")
            || labels::marked(text, 0..text.len(), Side::Left).is_some();
        (alike >= 2 && first.contains(&true) && first.contains(&false) && !is_row)
            .then_some((delimiter, first))
    })
}

/// What one side of the rows holds. Bare labels become labels in `sample` too.
fn column(sample: &mut [Row], side: Side) -> Column {
    let label_in = |row: &[Piece]| {
        row.iter().find_map(|piece| match piece.role {
            Role::Label(label) if label.side == side => Some(label),
            _ => None,
        })
    };
    let marked =
        sample.iter().take(8).filter(|(_, row)| label_in(row).is_some_and(|label| label.is_marked)).count();
    if marked >= 2 && 2 * marked >= sample.len().min(8) {
        return Column::Marked;
    }
    let labelled = |(line, row): &Row| {
        let mut row = row.clone();
        if label_in(&row).is_none() {
            let point = row.iter().position(|piece| piece.role == Role::Point);
            let (piece, taken) = labels::bare(&line.text, &row, side)
                .filter(|(_, taken)| point.is_none_or(|point| taken.start > point + 1))?;
            row.splice(taken, [piece]);
        }
        Some((label_in(&row).filter(|label| !label.is_marked && digit_count(&row) > 0)?.value, row))
    };
    let found: Vec<_> = sample.iter().map(labelled).collect();
    // The opening may stand alone, and a short last row may go without a label.
    let rows: Vec<_> = found.iter().take(12).flatten().collect();
    let is_steady = |pair: &&[&(u64, Vec<Piece>)]| {
        let step = pair[1].0.saturating_sub(pair[0].0);
        // A row's length, without and with a label on the other side.
        let lengths = pair.iter().flat_map(|(_, row)| {
            let other = if side == Side::Left { groups(row).next_back() } else { None };
            [digit_count(row), digit_count(row) - other.map_or(0, |label| label.len() as u64)]
        });
        let is_fixed =
            rows.windows(2).filter(|pair| pair[1].0.saturating_sub(pair[0].0) == step).count() >= 3;
        step > 0
            && (step == 1 || is_fixed || { lengths }
                .any(|length| step == length || (length >= 8 && step.abs_diff(length) <= 2)))
    };
    let steady = rows.windows(2).filter(is_steady).count();
    let opens_as_pi = |line: &Line, row: &[Piece]| {
        let digits: Vec<u8> = groups(row).flat_map(|group| &line.text[group]).take(6).copied().collect();
        is_like_pi(&digits) || (digits.len() > 1 && b"14159".starts_with(&digits))
    };
    let (line, last_row) = &sample[sample.len() - 1];
    let is_column = match &rows[..] {
        _ if rows.is_empty() || rows.len() + 2 < sample.len().min(12) => false,
        // "1 14159" has a label, and "1 4159" has none.
        [(value, row)] => {
            side == Side::Left
                && *value <= 1
                && sample.len() <= 2
                && found[sample.len() - 1].is_some()
                && opens_as_pi(line, row)
                && !is_uniform(&[(line, last_row.clone())])
        }
        // Short cells can rise by chance, as 5 and 6 do in "3,1,4,1,5" over "9,2,6".
        [first, ..] if rows.len() < 5 => {
            let may_be_chance = is_uniform(sample)
                && rows.len() < 4
                && (side == Side::Right || opens_as_pi(sample[0].0, &sample[0].1));
            steady + 1 == rows.len() && first.0 <= 2 * digit_count(&first.1) + 3 && !may_be_chance
        }
        _ => 4 * steady >= 3 * (rows.len() - 1) && (steady >= 4 || !is_uniform(sample)),
    };
    if !is_column {
        return Column::Unlabelled;
    }
    for ((_, row), labelled) in sample.iter_mut().zip(found) {
        *row = labelled.map_or(std::mem::take(row), |(_, row)| row);
    }
    Column::Bare
}

/// Whether all groups are alike in width and in what separates them, the first and last aside.
fn is_uniform(sample: &[Row]) -> bool {
    let mut gaps = sample.iter().flat_map(|(line, row)| {
        row.windows(2)
            .filter(|pair| pair.iter().all(|piece| piece.role == Role::Digits))
            .map(|pair| line.original(pair[0].span.end..pair[1].span.start))
    });
    let mut widths: Vec<_> = sample
        .iter()
        .flat_map(|(_, row)| {
            groups(row)
                .skip(usize::from(row.iter().any(|piece| piece.role == Role::Point)))
                .map(|group| group.len())
        })
        .collect();
    let last = widths.pop().unwrap_or(0);
    let first_gap = gaps.next();
    widths.iter().all(|&width| width == widths[0] && width >= last) && gaps.all(|gap| Some(gap) == first_gap)
}

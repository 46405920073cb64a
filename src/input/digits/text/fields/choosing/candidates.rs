//! The places at which the digits could begin, and the frames that their rows could have.

use std::ops::Range;

use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{Alphabet, has_alphanumeric, is_separator};
use crate::input::digits::text::fields::field::{Field, Script, comment_start};
use crate::input::digits::text::fields::frame::{self, Frame, Side};

/// A frame has no more numbers on its left: a date, a time and a few columns.
const MOST_NUMBERS_ON_LEFT: usize = 24;
/// Each try scans the line, so a line of many values of π must not get a try for each.
const MOST_STARTS: usize = MOST_NUMBERS_ON_LEFT + 4;
/// Where the first row has none: a row's number, and its first and last position.
const MOST_BARE_LABELS: usize = 3;
/// Frames are taken from so many rows, as the first may differ and another may be damaged.
const SEED_ROWS: usize = 4;

/// Where the numerals of a line begin: the first few, and any other that opens as π does.
pub fn starts(line: &Line, alphabet: Alphabet) -> impl Iterator<Item = usize> {
    let text = &line.text[..if line.is_bare { line.text.len().min(1) } else { comment_start(&line.text) }];
    let is_start = move |&index: &usize| match (&text[..index], &text[index..]) {
        ([.., b'0', b'x'], [first, ..]) => alphabet.has(*first),
        ([.., b'.', b'.'], [first, ..]) => alphabet.has(*first),
        // Within a word, a fraction, a version, a ratio, a range or a date.
        ([.., last], _) if last.is_ascii_alphanumeric() || *last == b'.' => false,
        ([.., b'0'..=b'9', b'/' | b'-'], _) => false,
        // R numbers its rows so.
        ([b'['], [b'0' | b'1', b']', b' ', ..]) => false,
        (_, [b'.', next, ..]) => next.is_ascii_digit(),
        (_, rest) => alphabet.has(rest[0]) && alphabet.numeral_length(&rest[..rest.len().min(16)]) > 0,
    };
    let is_wanted = move |&(count, index): &(usize, usize)| {
        count < MOST_NUMBERS_ON_LEFT
            || [&b"3.14"[..], b"3.243f", b"3141592653"].iter().any(|pi| text[index..].starts_with(pi))
    };
    (0..text.len()).filter(is_start).enumerate().filter(is_wanted).take(MOST_STARTS).map(|(_, index)| index)
}

/// The first row's own left side, and none.
pub fn own_left_sides(line: &Line, entry: usize) -> Vec<Side> {
    let own = left_side(line, entry).filter(|own| !own.pattern.is_empty());
    own.into_iter().chain([Side::default()]).collect()
}

/// The left sides that the lines after a first row suggest.
pub fn later_left_sides(lines: &[Line], alphabet: Alphabet) -> Vec<Side> {
    let sides = seeds(lines).flat_map(|line| {
        starts(line, alphabet).take(MOST_NUMBERS_ON_LEFT / 2).filter_map(|start| left_side(line, start))
    });
    // Rows of small groups would give a side for each group.
    distinct(sides.filter(|side| !side.pattern.is_bare() || side.pattern.numbers() <= MOST_BARE_LABELS))
}

/// Quotes and brackets before the digits are separators, and no frame of their own.
fn left_side(line: &Line, start: usize) -> Option<Side> {
    let text = &line.text[..start];
    let text = text.strip_suffix(b"0x").unwrap_or(text);
    let is_only_separators = text.iter().all(|&byte| is_separator(byte));
    if is_only_separators { Some(Side::default()) } else { Side::left_of(line, text.len()) }
}

/// The frames with this left side. `lines` begin with the first row, whose digits are at `entry`.
pub fn frames(left: &Side, lines: &[Line], entry: usize, script: Script) -> Vec<Frame> {
    let later = seeds(&lines[1..]).filter_map(|line| {
        left.field_start(line, script.alphabet, &mut Vec::new()).map(|(start, _)| (line, start))
    });
    let rows = later.chain([(&lines[0], entry)]).filter(|(line, _)| line.ends_line && !line.is_bare);
    let mut frames = vec![Frame { left: left.clone(), ..Frame::default() }];
    for (line, start) in rows {
        let end = start + comment_start(&line.text[start..]);
        let field = Field::scan(line, start..end, script);
        for cut in frame::cuts(line, &field).filter(|&cut| has_alphanumeric(&line.text[cut..end])) {
            let Some(right) = Side::right_of(line, cut..end) else { continue };
            let is_kept = |group: &&Range<usize>| group.end <= cut;
            let integer_part = if std::ptr::eq(line, &lines[0]) { field.first_plain_group(line) } else { 0 };
            let groups = field.groups.iter().filter(is_kept).count().saturating_sub(integer_part);
            match frames.iter_mut().find(|frame| frame.right == right) {
                Some(known) => known.groups = known.groups.max(groups),
                None => frames.push(Frame { left: left.clone(), right, groups }),
            }
        }
    }
    frames
}

fn seeds(lines: &[Line]) -> impl Iterator<Item = &Line> {
    let may_be_row = |line: &&Line| line.starts_line && line.text.iter().any(u8::is_ascii_digit);
    lines.iter().take(4 * SEED_ROWS).filter(may_be_row).take(SEED_ROWS - 1)
}

fn distinct(sides: impl Iterator<Item = Side>) -> Vec<Side> {
    let mut distinct = Vec::new();
    for side in sides {
        if !distinct.contains(&side) {
            distinct.push(side);
        }
    }
    distinct
}

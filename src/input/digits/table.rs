//! What a spreadsheet adds to digits: columns of notes, and cells written as `3.0`.

use std::ops::Range;

use super::lines::Line;

#[derive(Clone, Debug, Default)]
pub struct Table {
    pub has_float_cells: bool,
    /// The delimiter, and which columns hold text.
    notes: Option<(char, Vec<bool>)>,
}

impl Table {
    /// From the first rows. `is_digit` says which characters are digits.
    pub fn guess(lines: &[Line], is_digit: impl Fn(u8) -> bool) -> Self {
        let lines = &lines[..lines.len().min(8)];
        let notes = [',', ';', '\t', '|'].into_iter().find_map(|delimiter| {
            let is_note = |cell: &[u8]| {
                let letters = cell.iter().filter(|&&byte| byte.is_ascii_lowercase() && !is_digit(byte));
                !cell.iter().any(|&byte| is_digit(byte)) || letters.count() >= 2
            };
            let kinds = |line: &Line| -> Vec<_> {
                cells(line, delimiter).map(|cell| is_note(&line.text[cell])).collect()
            };
            let first = kinds(lines.first().filter(|line| {
                line.text.len() < 4096 && !line.text.iter().any(|byte| b".:".contains(byte))
            })?);
            let alike = lines.iter().take_while(|line| line.ends_line && kinds(line) == first).count();
            (alike >= 2 && first.contains(&true) && first.contains(&false)).then_some((delimiter, first))
        });
        Self { has_float_cells: has_float_cells(lines), notes }
    }

    /// The cells of a row that hold notes.
    pub fn notes(&self, line: &Line, is_digit: impl Fn(u8) -> bool) -> impl Iterator<Item = Range<usize>> {
        let has_letter =
            move |cell: &[u8]| cell.iter().any(|&byte| byte.is_ascii_lowercase() && !is_digit(byte));
        let cells =
            self.notes.iter().flat_map(|(delimiter, are_notes)| cells(line, *delimiter).zip(are_notes));
        cells.filter_map(move |(cell, &is_note)| {
            (is_note && has_letter(&line.text[cell.clone()])).then_some(cell)
        })
    }
}

/// The length of the `.0` or `e+00` that opens `text` and makes a whole number a float.
pub fn float_suffix(text: &[u8]) -> usize {
    let zeros = |from: usize| from + text[from..].iter().take_while(|&&byte| byte == b'0').count();
    let end = if text.starts_with(b".0") { zeros(1) } else { 0 };
    let end = if text[end..].starts_with(b"e+0") { zeros(end + 2) } else { end };
    if text.get(end).is_some_and(u8::is_ascii_alphanumeric) { 0 } else { end }
}

fn has_float_cells(lines: &[Line]) -> bool {
    let (mut floats, mut all) = (0, 0);
    for text in lines.iter().map(|line| &line.text) {
        for index in (1..text.len().min(400)).filter(|&index| text[index - 1].is_ascii_digit()) {
            all += usize::from(text[index] == b'.' || text[index..].starts_with(b"e+00"));
            floats += usize::from(float_suffix(&text[index..]) > 0);
        }
    }
    floats >= 3 && 3 * floats >= 2 * all
}

/// Cells may be quoted, and a comment may follow the last.
fn cells(line: &Line, delimiter: char) -> impl Iterator<Item = Range<usize>> {
    let end = line.text.windows(2).position(|pair| pair == b" #" || pair == b"//").unwrap_or(line.text.len());
    let (mut start, mut is_quoted) = (0, false);
    (0..=end).filter_map(move |index| {
        is_quoted ^= line.text.get(index) == Some(&b'"');
        let is_end = index == end || (!is_quoted && line.character(index) == delimiter);
        is_end.then(|| std::mem::replace(&mut start, index + 1)..index)
    })
}

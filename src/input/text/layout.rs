//! A layout, and the roles that it proposes for a line. Nothing here is trusted: the audit decides.

use std::ops::Range;

use super::labels;
use super::lines::Line;
use super::pieces::{Label, Piece, Role, Side, groups};
use super::prose;
use super::tokens::{Alphabet, Kind, Token, run};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Column {
    /// A label here is proposed only if it gives the count.
    #[default]
    Unlabelled,
    Marked,
    /// The outermost number is a label, known only by its steady rise.
    Bare,
    /// `1. `, which elsewhere is a point.
    Numbered,
    /// As in a JSON value, whose brackets are its own.
    Never,
}

#[derive(Clone, Debug)]
pub struct Layout {
    pub alphabet: Alphabet,
    /// Left and right.
    pub columns: [Column; 2],
    /// How many numbers a full row has, bare labels included.
    pub full_row: usize,
    /// Cells are written as `3.0`.
    pub has_float_cells: bool,
    /// A table's delimiter, and which of its columns hold text.
    pub notes: Option<(char, Vec<bool>)>,
}

/// Where on its line the first digit stands, and the point if there is one.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub start: usize,
    pub point: Option<usize>,
}

/// Where a comment starts: at a `#` or `//` that does not cling to a digit.
pub fn comment_start(text: &[u8]) -> Option<usize> {
    memchr::memchr2_iter(b'#', b'/', text).find(|&index| {
        let is_set_off = text[..index].last().is_none_or(|byte| b" ;,\"".contains(byte));
        match &text[index..] {
            rest if rest.starts_with(b"#define") => false,
            [b'#', rest @ ..] | [b'/', b'/', rest @ ..] => {
                !rest.first().is_some_and(u8::is_ascii_digit) && (is_set_off || rest.starts_with(b" "))
            }
            _ => false,
        }
    })
}

/// The length of the `.0` or `e+00` that opens `text` and makes a whole number a float.
pub fn float_suffix(text: &[u8]) -> usize {
    let zeros = |from: usize| from + run(&text[from..], |byte| byte == b'0');
    let end = if text.starts_with(b".0") { zeros(1) } else { 0 };
    let end = if text[end..].starts_with(b"e+0") { zeros(end + 2) } else { end };
    if text.get(end).is_some_and(u8::is_ascii_alphanumeric) { 0 } else { end }
}

/// A table's cells, which may be quoted.
pub fn cells(line: &Line, delimiter: char) -> Vec<Range<usize>> {
    let (mut cells, mut start, mut is_quoted) = (Vec::new(), 0, false);
    let end = comment_start(&line.text).unwrap_or(line.text.len());
    for index in 0..end {
        is_quoted ^= line.text[index] == b'"';
        if !is_quoted && line.character(index) == delimiter {
            cells.push(std::mem::replace(&mut start, index + 1)..index);
        }
    }
    cells.push(start..end);
    cells
}

impl Layout {
    /// Replaces `pieces` by the roles of a line's tokens. `fits` says whether a label would follow the
    /// others, on a row of these pieces.
    pub fn propose(
        &self,
        (line, tokens): (&Line, &[Token]),
        entry: Option<Entry>,
        fits: impl Fn(Label, &[Piece]) -> bool,
        pieces: &mut Vec<Piece>,
    ) {
        let mut sides = [Side::Left, Side::Right].into_iter().zip(self.columns);
        let mut columns = self.columns;
        // A marked label that turns out not to belong is read again as digits and marks.
        loop {
            self.split((line, tokens), entry, columns, pieces);
            let before_point = |side| side == Side::Left && entry.is_some_and(|entry| entry.point.is_some());
            for (side, is_edge) in [(Side::Right, line.ends_line), (Side::Left, line.starts_line)] {
                if is_edge && !before_point(side) {
                    self.take_bare_label(line, side, &fits, pieces);
                }
            }
            let is_stray = |side: Side| {
                pieces.iter().any(|piece| {
                    matches!(piece.role, Role::Label(label) if label.side == side && label.is_marked && !fits(label, pieces))
                })
            };
            match sides.find(|&(side, column)| {
                column != Column::Marked
                    && column != Column::Numbered
                    && !before_point(side)
                    && is_stray(side)
            }) {
                Some((side, _)) => columns[side as usize] = Column::Never,
                None => break,
            }
        }
    }

    fn split(
        &self,
        (line, tokens): (&Line, &[Token]),
        entry: Option<Entry>,
        columns: [Column; 2],
        pieces: &mut Vec<Piece>,
    ) {
        pieces.clear();
        let mut add =
            |role, span: Range<usize>| pieces.extend((!span.is_empty()).then_some(Piece { role, span }));
        let (text, from) = (&line.text[..], entry.map_or(0, |entry| entry.start));
        let is_plain = |token: &Token| token.kind == Kind::Digits || token.kind == Kind::Separators;
        if entry.is_none() && tokens.iter().all(is_plain) && !text.contains(&b']') {
            return tokens
                .iter()
                .filter(|token| token.kind == Kind::Digits)
                .for_each(|token| add(Role::Digits, token.span.clone()));
        }
        let comment = comment_start(&text[from..]).map_or(text.len(), |start| from + start);
        add(Role::Comment, comment..text.len());
        let mut body = from..text[..comment].trim_ascii_end().len().max(from);
        let is_rule = entry.is_none()
            && body.len() >= 3
            && text[body.clone()].iter().all(|byte| b"-=*~+|_ ".contains(byte));
        let continuation = match &text[body.clone()] {
            _ if is_rule => body.len(),
            [.., b'\\'] | [.., b'"' | b'\'', b'+'] | [.., b'"' | b'\'', b' ', b'+'] => 1,
            _ => 0,
        };
        add(Role::Filler, body.end - continuation..body.end);
        body.end = text[..body.end - continuation].trim_ascii_end().len().max(from);
        // Mathematica opens a continued line with ">".
        let indent =
            if entry.is_none() { run(&text[body.clone()], |byte| byte == b' ' || byte == b'>') } else { 0 };
        add(Role::Filler, 0..text[..indent].trim_ascii_end().len());
        body.start += indent;

        let is_time = text[body.clone()].contains(&b':')
            && prose::number(&text[body.clone()]).is_some_and(|(_, length)| length == body.len());
        let columns = if is_time && columns[0] != Column::Marked { [Column::Never; 2] } else { columns };
        let label = self.left_label(
            line,
            if entry.is_some_and(|entry| entry.start > 0) { 0..from } else { body.clone() },
            columns[0],
            entry,
        );
        let mut row = Vec::from_iter(label);
        let label_end = row.first().map_or(0, |label| label.span.end);
        body.start = body.start.max(label_end);
        if label_end == 0 || text[label_end..from.max(label_end)].iter().any(|byte| !b" ,;|\"".contains(byte))
        {
            add(Role::Prefix, label_end..from);
        }
        let right = (line.ends_line && columns[1] != Column::Never)
            .then(|| labels::marked(text, body.clone(), Side::Right));
        let right = right.flatten().filter(|label| label.span.start > body.start);
        let end = right.as_ref().map_or(body.end, |label| label.span.start);
        match self.digits((line, tokens), body.start..end, entry, &mut row) {
            None => row.extend(right),
            Some(stop) => {
                let follows_digits = groups(&row).next().is_some();
                let closing = if follows_digits || text[stop..].starts_with(b"..") {
                    prose::closing(&text[stop..body.end]).0
                } else {
                    0
                };
                add(Role::Closing, stop..stop + closing);
                add(Role::Text, stop + closing..body.end);
            }
        }
        if let [Piece { role: Role::Label(label), span }] = &mut row[..]
            && span.end >= body.end
        {
            label.side = Side::Alone;
        }
        pieces.extend(row);
        pieces.sort_by_key(|piece| piece.span.start);
    }

    /// The label that opens `span`.
    fn left_label(
        &self,
        line: &Line,
        span: Range<usize>,
        column: Column,
        entry: Option<Entry>,
    ) -> Option<Piece> {
        let text = &line.text[span.clone()];
        if !line.starts_line || column == Column::Never {
            return None;
        }
        let start = span.start + run(text, |byte| byte == b' ');
        let end = start + run(&line.text[start..span.end], |byte| byte.is_ascii_digit());
        let is_numbered = column == Column::Numbered && line.text[end..span.end].starts_with(b". ");
        let is_prefix = entry.is_some_and(|entry| entry.start > 0);
        let simple =
            labels::value(&line.text[start..end]).filter(|_| is_numbered || is_prefix).map(|value| Piece {
                role: Role::Label(Label { value, side: Side::Left, is_marked: is_numbered }),
                span: start..end + usize::from(is_numbered),
            });
        // In "3141592653 :10" the colon belongs to the right, and "21:20:50" is a time.
        let is_misread = |label: &Piece| {
            let (number, after) = (&line.text[label.span.clone()], &line.text[label.span.end..span.end]);
            let is_last = labels::value(after.trim_ascii()).is_some();
            (is_last
                && number.ends_with(b":")
                && ((number.ends_with(b" :") && (!after.starts_with(b" ") || after.len() <= 4))
                    || (number.len() > 10 && line.text[start] != b'0' && number.trim_ascii().len() > 10)))
                || (matches!(after, [b'0'..=b'9', ..])
                    && prose::number(&line.text[start..span.end]).is_some())
        };
        let label = labels::marked(&line.text, span.clone(), Side::Left)
            .filter(|label| is_prefix || !is_misread(label))
            .or(simple)?;
        let is_set_off =
            line.text[label.span.end..span.end].first().is_none_or(|byte| b" ,;|\"".contains(byte));
        (!is_prefix || is_set_off).then_some(label)
    }

    /// Adds the digits of `span` to `row`. Gives the index at which something else begins, if it does.
    fn digits(
        &self,
        (line, tokens): (&Line, &[Token]),
        span: Range<usize>,
        entry: Option<Entry>,
        row: &mut Vec<Piece>,
    ) -> Option<usize> {
        let text = &line.text;
        let notes = self
            .notes
            .iter()
            .flat_map(|(delimiter, are_text)| cells(line, *delimiter).into_iter().zip(are_text));
        let is_text = |cell: &Range<usize>| text[cell.clone()].iter().any(u8::is_ascii_lowercase);
        let mut notes = notes
            .filter(|(cell, is_note)| **is_note && is_text(cell) && cell.start >= span.start)
            .map(|(cell, _)| cell)
            .peekable();
        let mut covered = span.start;
        for Token { kind, span: token } in tokens.iter().take_while(|token| token.span.start < span.end) {
            let follows_digits =
                row.last().is_some_and(|last| last.role == Role::Digits && last.span.end == token.start);
            let suffix =
                if self.has_float_cells && follows_digits { float_suffix(&text[token.start..]) } else { 0 };
            let (role, piece) = match notes.next_if(|cell| cell.start < token.end) {
                Some(cell) => (Role::Note, cell.start..cell.end.min(span.end)),
                _ if token.end <= covered || *kind == Kind::Separators => continue,
                _ if *kind == Kind::Digits => (Role::Digits, token.clone()),
                _ if entry.is_some_and(|entry| entry.point == Some(token.start)) => {
                    (Role::Point, token.clone())
                }
                _ if suffix > 0 => (Role::Filler, token.start..token.start + suffix),
                _ => return Some(self.take_back_number(text, row).unwrap_or(token.start)),
            };
            covered = piece.end;
            row.push(Piece { role, span: piece });
        }
        None
    }

    /// If the last groups open a run time or a count, takes them out of the row and gives their start.
    fn take_back_number(&self, text: &[u8], row: &mut Vec<Piece>) -> Option<usize> {
        let first = row.iter().rposition(|piece| piece.role != Role::Digits).map_or(0, |index| index + 1);
        let is_number = |&index: &usize| {
            let (start, before) = (row[index].span.start, groups(&row[..index]).next_back());
            let is_after_point = index > 0 && row[index - 1].role == Role::Point;
            prose::number(&text[start..]).is_some_and(|(kind, length)| {
                let (is_measure, has_point) =
                    (kind == prose::Kind::Measure, text[start..start + length].contains(&b'.'));
                let may_stand_here = before.map_or(is_measure || !self.has_float_cells, |group| {
                    is_measure && (has_point || group.len() >= 20)
                });
                may_stand_here && !is_after_point && start + length > row[row.len() - 1].span.end
            })
        };
        let index = (first.max(row.len().saturating_sub(5))..row.len()).find(is_number)?;
        row.drain(index..).next().map(|piece| piece.span.start)
    }

    fn take_bare_label(
        &self,
        line: &Line,
        side: Side,
        fits: impl Fn(Label, &[Piece]) -> bool,
        pieces: &mut Vec<Piece>,
    ) {
        let column = self.columns[side as usize];
        let mut last = groups(pieces).rev();
        let stands_apart = side == Side::Right
            && match [last.next(), last.next(), last.next()] {
                [Some(c), Some(b), a] => {
                    c.start - b.end >= 2
                        && (c.len() > 1 || line.text[..c.start].ends_with(b"   "))
                        && (a.is_none_or(|a| b.start - a.end < c.start - b.end)
                            || (c.len() > 1 && c.len() != b.len() && line.text[c.end - 1] == b'0'))
                }
                _ => false,
            };
        drop(last);
        // A label on only some rows stands apart, and gives the count.
        if !(column == Column::Bare || (column == Column::Unlabelled && stands_apart)) {
            return;
        }
        let Some((piece @ Piece { role: Role::Label(label), .. }, taken)) =
            labels::bare(&line.text, pieces, side)
        else {
            return;
        };
        let numbers =
            pieces.iter().filter(|piece| matches!(piece.role, Role::Digits | Role::Label(_))).count();
        let (mut row, has_digits) = (pieces.clone(), groups(pieces).count() > taken.len());
        row.splice(taken, [piece]);
        let has_left = side == Side::Right && self.columns[0] == Column::Bare;
        let without_left = has_left
            .then(|| labels::bare(&line.text, &row, Side::Left))
            .flatten()
            .map_or(0, |(_, taken)| taken.end);
        let is_expected = column == Column::Bare && has_digits && (numbers >= self.full_row || stands_apart);
        if is_expected || ((has_digits || side == Side::Left) && fits(label, &row[without_left..])) {
            *pieces = row;
        }
    }
}

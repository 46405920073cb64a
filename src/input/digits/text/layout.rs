//! A layout, and the roles that it proposes for a line. Nothing here is trusted: the accounting decides.

use std::ops::Range;

use super::pieces::{self, Label, Piece, Role, Side, groups};
use super::tokens::{Alphabet, Kind, Token, run};
use super::{labels, prose};
use crate::input::digits::lines::Line;
use crate::input::digits::table::{Table, float_suffix};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Column {
    /// A label here is proposed only if it gives the count.
    #[default]
    Unlabelled,
    Marked,
    /// The outermost number is a label, known only by its steady rise.
    Bare,
    /// As in a JSON value, whose brackets are its own.
    Never,
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub alphabet: Alphabet,
    /// Left and right.
    pub columns: [Column; 2],
    /// As in `12:30`, which is otherwise a time.
    pub has_tight_labels: bool,
    /// How many numbers a full row has, bare labels included.
    pub full_row: usize,
    pub gap: Option<String>,
    pub table: Table,
}

/// Where on its line the first digit stands, and the point if there is one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    pub start: usize,
    pub point: Option<usize>,
}

/// A line to be read by a layout.
#[derive(Clone, Copy)]
pub struct Proposal<'a> {
    pub layout: &'a Layout,
    pub line: &'a Line,
    pub tokens: &'a [Token],
    pub entry: Entry,
    /// Whether a label would follow the others, on a row of these pieces.
    pub fits: &'a dyn Fn(Label, &[Piece]) -> bool,
}

/// Where a comment starts, or else the end: at a `#` or `//` that does not cling to digits.
pub fn comment_start(text: &[u8]) -> usize {
    let is_comment = |&index: &usize| match &text[index..] {
        [b'#', rest @ ..] | [b'/', b'/', rest @ ..] if !rest.starts_with(b"define") => {
            let is_set_off = text[..index].last().is_none_or(|byte| b" ;,\"".contains(byte));
            !rest.first().is_some_and(u8::is_ascii_digit) && (is_set_off || rest.starts_with(b" "))
        }
        _ => false,
    };
    memchr::memchr2_iter(b'#', b'/', text).find(is_comment).unwrap_or(text.len())
}

pub fn add(row: &mut Vec<Piece>, role: Role, span: Range<usize>) {
    row.extend((!span.is_empty()).then_some(Piece { role, span }));
}

impl Proposal<'_> {
    /// Replaces `row` by the roles of the line's tokens.
    pub fn write(self, row: &mut Vec<Piece>) {
        let mut columns = self.layout.columns;
        loop {
            self.split(columns, row);
            for (side, is_edge) in [(Side::Right, self.line.ends_line), (Side::Left, self.line.starts_line)] {
                if let Some(labelled) = is_edge.then(|| self.with_bare_label(row, side)).flatten() {
                    *row = labelled;
                }
            }
            // A marked label that turns out not to belong is read again as digits and marks.
            let is_stray = |&side: &Side| {
                let is_due = columns[side as usize] == Column::Marked && !prose::is_time(&self.line.text);
                let label =
                    pieces::label(row, side).filter(|_| side == Side::Right || self.entry.point.is_none());
                !is_due && label.is_some_and(|label| label.is_marked && !(self.fits)(label, row))
            };
            let Some(side) = [Side::Left, Side::Right].into_iter().find(is_stray) else { return };
            columns[side as usize] = Column::Never;
        }
    }

    fn split(self, columns: [Column; 2], row: &mut Vec<Piece>) {
        let (text, from) = (&self.line.text[..], self.entry.start);
        row.clear();
        let is_plain = |token: &Token| token.kind == Kind::Digits || token.kind == Kind::Separators;
        if from == 0 && self.tokens.iter().all(is_plain) && memchr::memchr(b']', text).is_none() {
            self.digits(0..text.len(), row);
            return;
        }
        let comment = from + comment_start(&text[from..]);
        let trimmed = |end: usize| text[..end].trim_ascii_end().len().max(from);
        let filler = match &text[from..trimmed(comment)] {
            rule if rule.len() >= 3 && rule.iter().all(|byte| b"-=*~+|_ ".contains(byte)) => rule.len(),
            [.., b'\\'] | [.., b'"' | b'\'', b'+'] | [.., b'"' | b'\'', b' ', b'+'] => 1,
            _ => 0,
        };
        let end = trimmed(trimmed(comment) - filler);
        // Mathematica opens a continued line with ">".
        let indent = run(&text[..if from > 0 { 0 } else { end }], |byte| byte == b' ' || byte == b'>');
        add(row, Role::Filler, 0..text[..indent].trim_ascii_end().len());
        let may_be_row = from > 0 || (self.layout.has_tight_labels && end - indent <= 5);
        let columns =
            if !may_be_row && prose::is_time(&text[indent..end]) { [Column::Never; 2] } else { columns };
        let has_left =
            self.line.starts_line && columns[0] != Column::Never && (from > 0 || self.entry.point.is_none());
        row.extend(has_left.then(|| self.left_label(indent..if from > 0 { from } else { end })).flatten());
        let start = row.last().map_or(indent, |piece| piece.span.end);
        if start == 0 || text[start..from.max(start)].iter().any(|byte| !b" ,;|\"".contains(byte)) {
            add(row, Role::Prefix, start..from);
        }
        if let Some(Piece { role: Role::Label(label), .. }) = row.last_mut().filter(|_| start >= end) {
            label.side = Side::Alone;
        }
        let body = start.max(from).min(end)..end;
        let has_right = self.line.ends_line && columns[1] != Column::Never;
        let right = has_right.then(|| labels::marked(text, body.clone(), Side::Right)).flatten();
        let right = right.filter(|label| label.span.start > body.start);
        match self.digits(body.start..right.as_ref().map_or(end, |label| label.span.start), row) {
            None => row.extend(right),
            Some(stop) => {
                let may_close = pieces::has(row, Role::Digits) || text[stop..].starts_with(b"..");
                let closing = stop + if may_close { prose::closing(&text[stop..end]).0 } else { 0 };
                add(row, Role::Closing, stop..closing);
                add(row, Role::Text, closing..end);
            }
        }
        add(row, Role::Filler, trimmed(comment) - filler..trimmed(comment));
        add(row, Role::Comment, comment..text.len());
    }

    /// Before the first digit, a number needs no mark to be a label.
    fn left_label(self, span: Range<usize>) -> Option<Piece> {
        let (text, is_prefix) = (&self.line.text[..span.end], self.entry.start > 0);
        let bare = || {
            let start = span.start + run(&text[span.clone()], |byte| byte == b' ');
            let span = start..start + run(&text[start..], |byte| byte.is_ascii_digit());
            let value = labels::value(&text[span.clone()]).filter(|_| is_prefix)?;
            Some(Piece { role: Role::Label(Label { value, side: Side::Left, is_marked: false }), span })
        };
        let is_set_off = |label: &Piece| {
            text.get(label.span.end).is_none_or(|byte| b" ,;|\"".contains(byte))
                || b" :".contains(&text[label.span.end - 1])
        };
        labels::marked(text, span.clone(), Side::Left)
            .or_else(bare)
            .filter(|label| !is_prefix || is_set_off(label))
    }

    /// Adds the digits of `span` to `row`. Gives the index at which something else begins, if it does.
    fn digits(self, span: Range<usize>, row: &mut Vec<Piece>) -> Option<usize> {
        let (Layout { table, alphabet, .. }, mut covered) = (self.layout, span.start);
        let mut notes = table
            .notes(self.line, |byte| alphabet.has(byte))
            .filter(|cell| cell.start >= span.start)
            .peekable();
        for Token { kind, span: token } in self.tokens.iter().take_while(|token| token.span.start < span.end)
        {
            let suffix =
                || if table.has_float_cells { float_suffix(&self.line.text[token.start..]) } else { 0 };
            let (role, piece) = match notes.next_if(|cell| cell.start < token.end) {
                Some(cell) => (Role::Note, cell.start..cell.end.min(span.end)),
                _ if token.end <= covered || *kind == Kind::Separators => continue,
                _ if *kind == Kind::Digits => (Role::Digits, token.clone()),
                _ if self.entry.point == Some(token.start) => (Role::Point, token.clone()),
                _ if covered == token.start && covered > span.start && suffix() > 0 => {
                    (Role::Filler, covered..covered + suffix())
                }
                _ => return Some(self.take_back_number(row).unwrap_or(token.start)),
            };
            covered = piece.end;
            add(row, role, piece);
        }
        None
    }

    /// If the last groups open a run time or a count, takes them out of the row and gives their start.
    fn take_back_number(self, row: &mut Vec<Piece>) -> Option<usize> {
        let opens_number = |&index: &usize| {
            let (text, before) = (&self.line.text[row[index].span.start..], &row[..index]);
            let Some((kind, length)) = prose::number(text) else { return false };
            let is_measure = kind == prose::Kind::Measure;
            let may_stand_here = match groups(before).next_back() {
                None => is_measure || !self.layout.table.has_float_cells,
                Some(_) if before[index - 1].role == Role::Point => false,
                Some(group) => is_measure && (group.len() >= 20 || text[..length].contains(&b'.')),
            };
            may_stand_here && row[index].span.start + length > row[row.len() - 1].span.end
        };
        let groups = row.iter().rev().take(5).take_while(|piece| piece.role == Role::Digits).count();
        let index = (row.len() - groups..row.len()).find(opens_number)?;
        row.drain(index..).next().map(|piece| piece.span.start)
    }

    /// A label on only some rows stands apart from the group before it.
    fn stands_apart(self, label: Range<usize>, group: Range<usize>) -> bool {
        let (text, gap) = (&self.line.text, group.end..label.start);
        let is_wide = gap.len() >= 2 && text[gap.start] != b'.';
        let is_round = is_wide && label.len() != group.len() && text[label.end - 1] == b'0';
        let differs = || self.layout.gap != Some(self.line.original(gap.clone()));
        let is_odd = is_round || ((is_wide || self.line.character(gap.start) == '\t') && differs());
        (is_wide && text[..label.start].ends_with(b"   "))
            || (is_odd && label.len() > 1 && text[label.start] != b'0')
    }

    fn with_bare_label(self, row: &[Piece], side: Side) -> Option<Vec<Piece>> {
        let (text, column) = (&self.line.text, self.layout.columns[side as usize]);
        let last = groups(row).next_back().zip(groups(row).nth_back(1)).filter(|_| side == Side::Right);
        let stands_apart = last.is_some_and(|(label, group)| self.stands_apart(label, group));
        (column == Column::Bare || (column == Column::Unlabelled && stands_apart)).then_some(())?;
        let has_left = side == Side::Right && self.layout.columns[0] == Column::Bare;
        let has_digits = |row: &[Piece]| pieces::has(row, Role::Digits);
        let fits = |(label, row): &(Label, Vec<Piece>)| {
            let fits = |row: &[Piece]| (side == Side::Left || has_digits(row)) && (self.fits)(*label, row);
            let counted = has_left.then(|| labels::with_bare(text, row, Side::Left)).into_iter().flatten();
            counted.map(|(_, row)| fits(&row)).reduce(|a, b| a | b).unwrap_or_else(|| fits(row))
        };
        let numbers = groups(row).count() + usize::from(pieces::label(row, Side::Right).is_some());
        let is_due = column == Column::Bare && (numbers >= self.layout.full_row || stands_apart);
        let due = || labels::with_bare(text, row, side).find(|(_, row)| is_due && has_digits(row));
        labels::with_bare(text, row, side).find(fits).or_else(due).map(|(_, row)| row)
    }
}

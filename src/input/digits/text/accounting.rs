//! The accounting, which alone vouches for a reading: it accounts for every token of the layout's
//! proposal, or names the first that it cannot. docs/digit-files.md states the invariant.
//!
//! Whatever is skipped among the rows is vouched for by the digits after it, which would be out of
//! step had it been digits. So the care goes to the two edges.

use std::ops::Range;

use super::grammar::ALTERING;
use super::layout::comment_start;
use super::margins::{NEXT_LINE_DIGITS, OWN_LINE_DIGITS, ROW_DIGITS, Skipped};
use super::pieces::{Label, Piece, Role, Side, digit_count, groups};
use super::progression::{Counts, Progression};
use super::prose::{self, Kind};
use super::tokens::{self, Alphabet, Token, is_separator};
use crate::error::{Error, Place, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::table::float_suffix;
use crate::input::reading::Reading;
use crate::input::reading::doubts::{Doubts, Need, Quotation};
use crate::input::reading::note::Note;

/// This many digits in step after something skipped rule out chance.
const VOUCHING_DIGITS: u64 = 12;
/// Within this many lines of prose, a footer is still near the digits.
const NEAR_LINES: u64 = 3;
/// A sole row longer than this was never wrapped, so no second row is due.
const WIDEST_WRAPPED_ROW: u64 = 200;
/// In this many rows, groups of digits can rise as labels do.
const FEW_ROWS: u64 = 4;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Stage {
    #[default]
    Header,
    Rows,
    /// The digits stopped at this character.
    Footer(Place, char),
}

#[derive(Default)]
pub struct Accounting {
    alphabet: Alphabet,
    has_integer_part: bool,
    pub stage: Stage,
    labels: [Progression; 3],
    /// A label has stood as the hour does in `12:30`.
    has_tight_labels: bool,
    /// The position reached, and the digits in the last row and in the shortest row before it.
    position: u64,
    last_row: u64,
    shortest_row: Option<u64>,
    /// The digits showed their own end.
    is_closed: bool,
    exponent: i64,
    /// Where the header ends in what may be a damaged integer part.
    lost_integer_part: Option<Place>,
    /// Something skipped at a position, which only later digits or labels can excuse.
    doubt: Option<(u64, Error)>,
    loose_digits: usize,
    last_commented_row: Option<u64>,
    doubts: Doubts,
    header_lines: u64,
    footer_lines: u64,
    footer: Option<Place>,
    comments: u64,
    label_count: u64,
    disagreement: Option<Note>,
}

fn unexpected(place: Place, character: char) -> Error {
    Error::input(format!("unexpected {character:?} among the digits")).at(place)
}

impl Accounting {
    pub fn new(alphabet: Alphabet, has_integer_part: bool) -> Self {
        Self { alphabet, has_integer_part, ..Self::default() }
    }

    pub fn fits(&self, label: Label, counts: Counts) -> bool {
        self.labels[label.side as usize].fits(label, counts)
    }

    /// Accounts for one line. `counts` are those that its digits give.
    pub fn line(&mut self, line: &Line, tokens: &[Token], pieces: &[Piece], counts: Counts) -> Result<()> {
        let stray = |index| Err(unexpected(line.place(index), line.character(index)));
        let mut covering = pieces.iter().peekable();
        for Token { kind, span } in tokens.iter().filter(|token| token.kind != tokens::Kind::Separators) {
            while covering.next_if(|piece| piece.span.end <= span.start).is_some() {}
            let is_covered = covering.peek().is_some_and(|piece| match piece.role {
                Role::Digits => *kind == tokens::Kind::Digits && *span == piece.span,
                _ => piece.span.start <= span.start && span.end <= piece.span.end,
            });
            if !is_covered {
                return stray(span.start);
            }
        }
        let mut follows_digits = false;
        for Piece { role, span } in pieces.iter().cloned() {
            let (text, start) = (&line.text[span.clone()], span.start);
            let is_sound = match (role, self.stage) {
                (Role::Digits, Stage::Footer(..)) => false,
                (Role::Digits, _) => follows_digits || self.row(line, pieces, counts)?,
                (Role::Prefix | Role::Text, Stage::Header) => self.before_digits(line, span, role)?,
                (Role::Text, _) => self.after_digits(line, span, follows_digits, counts)?,
                (Role::Point, _) => text == b"." && counts.row == 0,
                (Role::Label(label), _) => self.label(line, span, label, counts),
                (Role::Filler, _) => {
                    !text.iter().any(u8::is_ascii_alphanumeric) || float_suffix(text) == text.len()
                }
                (Role::Closing, _) => self.closing(line, span),
                (Role::Comment | Role::Note, _) => {
                    self.comment(line, span, role, follows_digits.then_some(counts.row))?
                }
                (Role::Prefix, _) => false,
            };
            if !is_sound {
                return stray(start);
            }
            follows_digits |= role == Role::Digits;
        }
        Ok(())
    }

    fn suspect(&mut self, position: u64, cause: &str, place: Place) {
        self.doubt = Some((position, Error::input(cause).at(place)));
    }

    fn row(&mut self, line: &Line, pieces: &[Piece], counts: Counts) -> Result<bool> {
        if let Some(place) = self.lost_integer_part.take().filter(|_| !self.has_integer_part) {
            return Err(Error::input("this stands where the 3 belongs, and may be a wrong one").at(place));
        }
        let first = pieces[0].span.clone();
        if line.starts_line {
            // An integer part on its own line is no row.
            if self.last_row > 2 || self.shortest_row.is_some() {
                self.shortest_row = Some(self.last_row.min(self.shortest_row.unwrap_or(u64::MAX)));
            }
            let last = groups(pieces).next_back().unwrap_or_default();
            let value = super::labels::value(&line.text[last.clone()]);
            let lone = value.filter(|_| pieces.len() == 1 && last.len() < 12);
            let fits = |value| self.fits(Label { value, side: Side::Left, is_marked: false }, counts);
            if self.labels[0].last.is_some() && lone.is_some_and(fits) {
                let cause = "this may be digits, or the label of a row that has lost them";
                self.suspect(counts.places[1], cause, line.place(first.start));
            }
            let is_bare = |piece: &Piece| matches!(piece.role, Role::Label(label) if !label.is_marked);
            let is_alike =
                |pair: &[Piece]| pair[0].span.len() == pair[1].span.len() && pair.iter().any(is_bare);
            let is_apart = lone.is_some() && counts.row == 1 && self.last_row > WIDEST_WRAPPED_ROW;
            let before = counts.places[1].saturating_sub(last.len() as u64);
            let earlier =
                self.doubts.second_reading.take().filter(|(from, _)| *from == 1 && counts.row < FEW_ROWS);
            let doubtful = match value {
                _ if counts.row < FEW_ROWS && pieces.windows(2).any(is_alike) => Some((0, first.start)),
                _ if is_apart || prose::is_time(&line.text) => Some((counts.places[0], first.start)),
                Some(count @ 10..) if count.wrapping_sub(before) <= 1 => Some((before, last.start)),
                _ => None,
            };
            let cause = "a number here may be digits, and then wrong, or a label, a count or a time";
            let own = doubtful.map(|(after, at)| (after + 1, Error::input(cause).at(line.place(at))));
            self.doubts.second_reading = earlier.or(own);
            self.last_row = 0;
        }
        (self.stage, self.position, self.loose_digits) = (Stage::Rows, counts.places[1], 0);
        self.last_row += digit_count(pieces);
        let is_recent = |position: u64| position.saturating_add(VOUCHING_DIGITS) > counts.places[1];
        self.doubt.take_if(|(position, _)| !is_recent(*position));
        self.doubts.witnesses.retain(|witness| is_recent(witness.after));
        // One row cannot show whether an indented 1, set off from what follows, is its label.
        let is_indented_one = counts.places[0] == 0
            && pieces[0].role == Role::Digits
            && line.text[..line.text.len().min(first.end + 1)].ends_with(b"   1 ");
        if is_indented_one && pieces.get(1).is_none_or(|next| next.span.len() > 1) {
            self.suspect(self.position, "this 1 may be a label or the first digit", line.place(first.start));
        }
        Ok(true)
    }

    /// A label must follow the others. One that does not needs a mark and a column, or digits after it.
    fn label(&mut self, line: &Line, span: Range<usize>, label: Label, counts: Counts) -> bool {
        let (text, place) = (line.text[span.clone()].trim_ascii(), line.place(span.start));
        let (fits, has_begun) = (self.fits(label, counts), self.labels[label.side as usize].last.is_some());
        let counted = self.labels[label.side as usize].advance(label, counts);
        let note = |counted| Note::LabelDisagrees { line: line.number, label: label.value, counted };
        self.disagreement = self.disagreement.take().or(counted.map(note));
        self.label_count += 1;
        self.has_tight_labels |= text.ends_with(b":") && line.text.get(span.end) != Some(&b' ');
        let (is_first, is_confirmed) = (self.stage == Stage::Header, fits && has_begun);
        let is_row_number = label.side == Side::Left && label.value == counts.row + 1;
        let is_sure = label.side != Side::Alone && (fits || is_row_number || (label.is_marked && has_begun));
        if is_confirmed {
            (self.doubt, self.doubts.witnesses) = Default::default();
        } else if is_first && !self.has_integer_part && span.start == 0 && matches!(text, [_] | [_, b'.']) {
            self.suspect(u64::MAX, "this may be a label or a wrong 3", place);
        } else if !(is_sure || (is_first && self.has_integer_part) || b"([<".contains(&text[0])) {
            let cause = "this number is where a label belongs, but does not follow the other labels";
            self.suspect(self.position, cause, place);
        }
        // One slip puts one character, and no tab, between the last digit and a label.
        let before = line.text[..span.start].trim_ascii_end();
        let gap = span.start - before.len() + usize::from(label.is_marked);
        let may_be_slip = gap <= 1 + usize::from(before.trim_ascii_start().contains(&b' '))
            && !line.original(before.len()..span.start).contains('\t');
        if label.side != Side::Left && !is_confirmed && may_be_slip {
            let slip: &[u8] = if label.is_marked { b"" } else { b"?" };
            self.witness(&[slip, text].concat(), place, Need::IfKnown);
        }
        true
    }

    /// `e0` and `b0` are listed, though each could be a wrong letter. `B0` is not, and `e00` needs a witness.
    fn closing(&mut self, line: &Line, span: Range<usize>) -> bool {
        let (text, place, character) =
            (&line.text[span.clone()], line.place(span.start), line.character(span.start));
        let (length, exponent) = prose::closing(text);
        if text.iter().filter(|byte| byte.is_ascii_digit()).count() > 1 && character != '`' {
            self.witness(text, place, Need::Always);
        }
        (self.stage, self.exponent, self.is_closed) = (Stage::Footer(place, character), exponent, length > 1);
        length == text.len() && character != 'B'
    }

    /// `row` is the row that the comment ends, if any.
    fn comment(&mut self, line: &Line, span: Range<usize>, role: Role, row: Option<u64>) -> Result<bool> {
        let (skipped, place) = (self.skip(line, span.clone())?, line.place(span.start));
        if role == Role::Note {
            return Ok(skipped.has_word()
                || skipped.items.iter().all(|item| item.kind == Kind::Letters && item.span.len() > 1));
        }
        let is_continued = span.start == 0 && !line.starts_line;
        self.comments += u64::from(self.stage != Stage::Header && !is_continued);
        // A mark that took a digit's place leaves the row's real comment behind it.
        let own = &skipped.text[..1 + comment_start(&skipped.text[1..])];
        let earlier = std::mem::replace(&mut self.last_commented_row, row);
        if own == skipped.text && earlier.zip(row).is_some_and(|(last, row)| last + 1 == row) {
            self.doubts.witnesses.retain(|_| self.stage != Stage::Rows);
        } else if self.stage == Stage::Rows {
            // So it does a label.
            let label =
                own.windows(2).position(|pair| matches!(pair, [b' ', b' ' | b':' | b'(' | b'[' | b'<']));
            self.witness(&own[..label.unwrap_or(own.len())], place, Need::IfKnown);
            if skipped.text.trim_ascii() == b"#" && self.last_row <= 2 && self.shortest_row.is_none() {
                self.suspect(self.position, "this lone # may stand for a digit", place);
            }
        }
        let after_mark = skipped.text.iter().find(|byte| !b"#/!".contains(byte));
        let is_set_off = line.text[..span.start].last().is_none_or(|byte| b" ;".contains(byte))
            && after_mark.is_none_or(|&byte| byte == b' ');
        let is_own_line = span.start == 0 && (skipped.has_word() || skipped.items.is_empty());
        Ok(is_continued
            || is_set_off
            || is_own_line
            || skipped.items.first().is_some_and(|item| item.kind == Kind::RealWord))
    }

    /// Sets aside the values of π in skipped text, for the verdict to check. They then count as words.
    fn skip<'a>(&mut self, line: &'a Line, span: Range<usize>) -> Result<Skipped<'a>> {
        let mut rest = line.text[span.clone()].to_vec();
        for (claim, quotation) in prose::claims(&rest) {
            self.doubts
                .quote(Quotation { place: Some(line.place(span.start + claim.start)), ..quotation })?;
            rest[claim].fill(b'z');
        }
        let items = prose::items(&rest, self.alphabet);
        Ok(Skipped { text: &line.text[span], items, alphabet: self.alphabet })
    }

    /// A header line or a prefix holds no second block of digits, no sign, and no damaged integer part.
    fn before_digits(&mut self, line: &Line, span: Range<usize>, role: Role) -> Result<bool> {
        let (skipped, place) = (self.skip(line, span.clone())?, |index| line.place(span.start + index));
        let is_blank = skipped.text.iter().all(|&byte| is_separator(byte));
        self.header_lines += u64::from(role == Role::Text && line.starts_line && !is_blank);
        if let Some(index) = skipped.too_many_digits(&mut self.loose_digits, ROW_DIGITS) {
            let cause = "digits begin here, break off, and other digits begin later";
            return Err(Error::input(cause).at(place(index)));
        }
        if role == Role::Prefix && ALTERING.is_match(skipped.text) {
            let last = skipped.text.trim_ascii_end().len() - 1;
            return Err(unexpected(place(last), line.character(span.start + last)));
        }
        if let Some(last) = skipped.items.last().filter(|_| !skipped.text.ends_with(b"0x")) {
            self.lost_integer_part = skipped.may_end_in_integer_part(last).then(|| place(last.span.start));
        }
        Ok(true)
    }

    /// Text after the digits is no damaged row, and no further row follows it.
    fn after_digits(
        &mut self,
        line: &Line,
        span: Range<usize>,
        is_own_line: bool,
        counts: Counts,
    ) -> Result<bool> {
        let (skipped, place) = (self.skip(line, span.clone())?, |index| line.place(span.start + index));
        if self.stage == Stage::Rows {
            let has_run_out =
                self.shortest_row.map_or(self.last_row > WIDEST_WRAPPED_ROW, |row| self.last_row + 2 < row);
            (self.stage, self.is_closed) =
                (Stage::Footer(place(0), line.character(span.start)), has_run_out && !is_own_line);
        }
        let visible = skipped.text.iter().position(|&byte| !is_separator(byte) && byte != b')');
        self.footer = self.footer.or(visible.map(place));
        let (Stage::Footer(stop, character), Some(first)) = (self.stage, skipped.items.first()) else {
            return Ok(true);
        };
        let is_next = self.footer_lines == 0;
        self.footer_lines += u64::from(is_next || skipped.has_word());
        let limit = if is_next { NEXT_LINE_DIGITS } else { ROW_DIGITS };
        let limit = if is_own_line { OWN_LINE_DIGITS } else { limit };
        let is_due = |label: Label| {
            let may_follow = !prose::is_time(skipped.text)
                || (self.has_tight_labels && self.labels[0].fits(label, counts));
            (self.labels[0].last.is_some() && may_follow) || label.value.wrapping_sub(self.position) <= 2
        };
        let is_row = skipped.too_many_digits(&mut self.loose_digits, limit).is_some()
            || skipped.row_label().is_some_and(is_due);
        if is_next
            && (is_row || !skipped.opens_as_prose(first, is_own_line.then(|| line.text[span.start - 1])))
        {
            return Err(unexpected(stop, character));
        } else if is_row
            || (!is_next && skipped.may_be_row(first, self.is_closed, self.footer_lines < NEAR_LINES))
        {
            let cause = format!(
                "unexpected text, starting with {character:?}, among the digits, which go on at line {}",
                line.number
            );
            return Err(Error::input(cause).at(stop));
        }
        // "15ms" is too short for a witness to tell from chance.
        if is_next
            && (first.kind != Kind::Measure
                || (first.span.len() > 4 && !skipped.text[first.span.clone()].contains(&b' ')))
        {
            let is_vouched = self.is_closed || skipped.has_word() || first.kind == Kind::Measure;
            self.witness(skipped.text, place(0), if is_vouched { Need::IfKnown } else { Need::Always });
        }
        let runs = skipped.text.split(|&byte| !skipped.alphabet.has(byte) && !is_separator(byte));
        for run in runs.filter(|run| run.iter().filter(|byte| byte.is_ascii_digit()).count() >= 5) {
            self.witness(run, place(run.as_ptr().addr() - skipped.text.as_ptr().addr()), Need::IfKnown);
        }
        Ok(true)
    }

    fn witness(&mut self, text: &[u8], place: Place, need: Need) {
        let characters =
            text.iter().filter(|&&byte| !is_separator(byte)).map(|&byte| (byte, self.alphabet.has(byte)));
        self.doubts.summon(characters, self.position, place, need);
    }

    /// `exponent` is the one that the digits need, or `None` if reading stopped before their end.
    pub fn finish(self, exponent: Option<i64>, reading: &mut Reading) -> Result<()> {
        reading.notes.extend((self.header_lines > 0).then_some(Note::Header { lines: self.header_lines }));
        let Some(exponent) = exponent else {
            reading.doubts.quotations.extend(self.doubts.quotations);
            return Ok(());
        };
        if self.exponent != exponent {
            let (found, due) = (self.exponent, format!("π written this way needs e{exponent}"));
            return Err(Error::input(format!("the number has the exponent {found}, where {due}")));
        }
        self.doubt.map_or(Ok(()), |(_, error)| Err(error))?;
        let labels = (self.label_count > 0).then_some(Note::Labels { count: self.label_count });
        let comments = (self.comments > 0).then_some(Note::Comments { count: self.comments });
        let footer = self.footer.map(|Place { line, column }| Note::Footer { line, column });
        reading.notes.extend([labels, self.disagreement, comments, footer].into_iter().flatten());
        reading.doubts.extend(self.doubts);
        Ok(())
    }
}

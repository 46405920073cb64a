//! The audit, which alone vouches for a reading: it accounts for every token of the layout's
//! proposal, or names the first that it cannot. docs/digit-files.md states the invariant.
//!
//! Whatever is skipped among the rows is vouched for by the digits after it, which would be out of
//! step had it been digits. So the care goes to the two edges.

use std::ops::Range;

use super::labels;
use super::layout::float_suffix;
use super::lines::Line;
use super::pieces::{Label, Piece, Role, Side, digit_count, groups};
use super::progression::{Counts, Progression};
use super::prose::{self, Item, Kind};
use super::tokens::{self, Alphabet, Token, is_separator};
use crate::error::{Error, Place, Result};
use crate::input::edges::{Edges, Need, Quotation, Witness};
use crate::input::{Note, Reading};

/// This many digits in step after something skipped rule out chance.
const VOUCHING_DIGITS: u64 = 12;
/// Loose digits with no word among them are too many from here: on the last row's own line, on the
/// line after it, and anywhere else.
const OWN_LINE_DIGITS: usize = 1;
const NEXT_LINE_DIGITS: usize = 10;
const ROW_DIGITS: usize = 30;
/// After digits that show their own end, and this many lines of prose, a bare number is no row.
const PROSE_LINES: u64 = 3;
/// A sole row longer than this was never wrapped, so no second row is due.
const WIDEST_WRAPPED_ROW: u64 = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Header,
    Rows,
    /// The digits stopped at this character.
    Footer(Place, char),
}

pub struct Audit {
    alphabet: Alphabet,
    has_integer_part: bool,
    stage: Stage,
    labels: [Progression; 3],
    /// The position reached, and the digits in the last row and in the shortest row before it.
    position: u64,
    last_row: u64,
    shortest_row: Option<u64>,
    is_closed: bool,
    exponent: i64,
    /// What is wrong with the header's last text, should the digits have no integer part.
    lost_integer_part: Option<Error>,
    /// Something skipped at a position, which only later digits can excuse.
    doubt: Option<(u64, Error)>,
    loose_digits: usize,
    last_commented: Option<u64>,
    edges: Edges,
    tally: Tally,
}

#[derive(Default)]
struct Tally {
    header_lines: u64,
    footer_lines: u64,
    footer: Option<Place>,
    comments: u64,
    labels: u64,
    disagreement: Option<Note>,
}

fn unexpected(line: &Line, index: usize) -> Error {
    Error::input(format!("unexpected {:?} among the digits", line.character(index))).at(line.place(index))
}

impl Audit {
    pub fn new(alphabet: Alphabet, has_integer_part: bool) -> Self {
        Self {
            alphabet,
            has_integer_part,
            stage: Stage::Header,
            labels: Default::default(),
            position: 0,
            last_row: 0,
            shortest_row: None,
            is_closed: false,
            exponent: 0,
            lost_integer_part: None,
            doubt: None,
            loose_digits: 0,
            last_commented: None,
            edges: Edges::default(),
            tally: Tally::default(),
        }
    }

    pub fn fits(&self, label: Label, counts: Counts) -> bool {
        let progression = &self.labels[label.side as usize];
        // A first label on the right has only the count at the end of its row to go by.
        let is_early = label.side == Side::Right
            && !progression.has_begun()
            && !label.is_marked
            && label.value < counts.places[1];
        let is_row_number = label.side == Side::Left
            && !label.is_marked
            && !progression.has_begun()
            && label.value == counts.row + 1;
        (progression.fits(label.value, counts) && !is_early) || is_row_number
    }

    pub fn has_reached_digits(&self) -> bool {
        self.stage != Stage::Header
    }

    pub fn is_in_footer(&self) -> bool {
        matches!(self.stage, Stage::Footer(..))
    }

    /// Accounts for one line. `counts` are those that its digits give.
    pub fn line(&mut self, line: &Line, tokens: &[Token], pieces: &[Piece], counts: Counts) -> Result<()> {
        let mut covering = pieces.iter().peekable();
        for token in tokens.iter().filter(|token| token.kind != tokens::Kind::Separators) {
            while covering.next_if(|piece| piece.span.end <= token.span.start).is_some() {}
            let is_accounted = covering.peek().is_some_and(|piece| match piece.role {
                Role::Digits => token.kind == tokens::Kind::Digits && token.span == piece.span,
                _ => piece.span.start <= token.span.start && token.span.end <= piece.span.end,
            });
            if !is_accounted {
                return Err(unexpected(line, token.span.start));
            }
        }
        let mut follows_digits = false;
        for Piece { role, span } in pieces {
            let text = &line.text[span.clone()];
            let is_sound = match (*role, self.stage) {
                (Role::Digits, Stage::Footer(..)) => false,
                (Role::Digits, _) if follows_digits => true,
                (Role::Digits, _) => self.row(line, pieces, counts).map(|()| true)?,
                (Role::Prefix, stage) => {
                    self.before_digits(line, span.clone(), *role).map(|()| stage == Stage::Header)?
                }
                (Role::Point, _) => text == b"." && counts.row == 0,
                (Role::Label(label), _) => self.label(line, span.clone(), label, counts),
                (Role::Filler, _) => {
                    !text.iter().any(u8::is_ascii_alphanumeric) || float_suffix(text) == text.len()
                }
                (Role::Closing, _) => self.closing(line, span.clone()),
                (Role::Comment | Role::Note, _) => self.comment(line, span.clone(), *role, counts.row)?,
                (Role::Text, Stage::Header) => {
                    self.before_digits(line, span.clone(), *role).map(|()| true)?
                }
                (Role::Text, _) => self.after_digits(line, span.clone(), follows_digits).map(|()| true)?,
            };
            if !is_sound {
                return Err(unexpected(line, span.start));
            }
            follows_digits |= *role == Role::Digits;
        }
        Ok(())
    }

    fn row(&mut self, line: &Line, pieces: &[Piece], counts: Counts) -> Result<()> {
        if self.stage == Stage::Header {
            self.lost_integer_part.take().filter(|_| !self.has_integer_part).map_or(Ok(()), Err)?;
        }
        if line.starts_line {
            // An integer part on its own line is no row.
            if self.last_row > 2 || self.shortest_row.is_some() {
                self.shortest_row =
                    Some(self.shortest_row.map_or(self.last_row, |row| row.min(self.last_row)));
            }
            let is_unwrapped = self.last_row > WIDEST_WRAPPED_ROW && counts.row == 1;
            let lone = groups(pieces).next().filter(|group| pieces.len() == 1 && group.len() < 12);
            let is_count = |group: &Range<usize>| {
                labels::value(&line.text[group.clone()]).is_some_and(|value| {
                    value >= 10 && (0..=1).contains(&value.wrapping_sub(counts.places[0]))
                })
            };
            self.edges.second_reading = lone.filter(|group| is_unwrapped || is_count(group)).map(|group| {
                let cause =
                    "this number may be the last digits, which would then be wrong, or a count or a run time";
                (counts.places[0] + 1, Error::input(cause).at(line.place(group.start)))
            });
            self.last_row = 0;
        }
        (self.stage, self.position, self.loose_digits) = (Stage::Rows, counts.places[1], 0);
        self.last_row += digit_count(pieces);
        let is_recent = |position: u64| position.saturating_add(VOUCHING_DIGITS) > counts.places[1];
        self.doubt.take_if(|(position, _)| !is_recent(*position));
        self.edges.witnesses.retain(|witness| is_recent(witness.after));
        // One row cannot show whether an indented 1, set off from what follows, is its label.
        if let [first, rest @ ..] = pieces
            && counts.places[0] == 0
            && line.text[..first.span.end].ends_with(b"   1")
            && line.text.get(first.span.end) == Some(&b' ')
            && rest.first().is_none_or(|next| next.span.len() > 1)
            && first.role == Role::Digits
        {
            let cause = "this 1 may be a label or the first digit";
            self.doubt = Some((self.position, Error::input(cause).at(line.place(first.span.start))));
        }
        Ok(())
    }

    /// A label must follow the others. One that does not needs a mark and a column, or digits after it.
    fn label(&mut self, line: &Line, span: Range<usize>, label: Label, counts: Counts) -> bool {
        let (fits, text) = (self.fits(label, counts), line.text[span.clone()].trim_ascii());
        let progression = &mut self.labels[label.side as usize];
        let (has_begun, is_bracketed) = (progression.has_begun(), b"([<".contains(&text[0]));
        let first_is_off = label.side == Side::Alone
            && !has_begun
            && label.value > counts.places[1] + 2
            && counts.places[1] > 0;
        let counted = progression.advance(label.value, counts).or(first_is_off.then_some(counts.places[1]));
        self.tally.labels += 1;
        self.tally.disagreement =
            self.tally.disagreement.take().or(counted.map(|counted| Note::LabelDisagrees {
                line: line.number,
                label: label.value,
                counted,
            }));
        if fits && has_begun {
            (self.doubt, self.edges.witnesses) = Default::default();
        }
        let precedes_three = self.stage == Stage::Header && self.has_integer_part;
        let is_sure = match label.side {
            Side::Alone => fits && has_begun,
            side => {
                fits || precedes_three
                    || (label.is_marked && has_begun)
                    || (side == Side::Left && label.value == counts.row + 1)
            }
        };
        if self.stage == Stage::Header && !precedes_three && span == (0..1) {
            // Only a second label can show that this is no wrong integer part.
            self.doubt = Some((u64::MAX, Error::input("this may be a label or a wrong 3").at(line.place(0))));
        } else if !is_sure && !is_bracketed {
            let cause = "this number is where a label belongs, but does not follow the other labels";
            self.doubt = Some((
                counts.places[usize::from(label.side != Side::Left)],
                Error::input(cause).at(line.place(span.start)),
            ));
        }
        // One slip leaves at most two characters, and no tab, between the last digit and a label.
        let gap = line.text[..span.start].iter().rev().take_while(|&&byte| byte == b' ').count();
        let is_spaced = line.text[..span.start - gap].trim_ascii_start().contains(&b' ');
        let may_be_slip = gap + usize::from(label.is_marked) <= 1 + usize::from(is_spaced)
            && (gap == 0 || line.character(span.start - 1) != '\t');
        if label.side != Side::Left && !(fits && has_begun) && may_be_slip {
            let text = if label.is_marked { text.to_vec() } else { [b"?", text].concat() };
            self.witness(&text, line.place(span.start), Need::IfKnown);
        }
        true
    }

    fn closing(&mut self, line: &Line, span: Range<usize>) -> bool {
        let text = &line.text[span.clone()];
        let (length, exponent) = prose::closing(text);
        // `e0` is listed, though it could be a wrong letter. `B0` is not, and `e00` needs a witness.
        if text.iter().filter(|byte| byte.is_ascii_digit()).count() > 1 && text[0] != b'`' {
            self.witness(text, line.place(span.start), Need::Always);
        }
        (self.exponent, self.is_closed) = (exponent, length > 1);
        self.stage = Stage::Footer(line.place(span.start), line.character(span.start));
        length == text.len() && line.character(span.start) != 'B'
    }

    fn comment(&mut self, line: &Line, span: Range<usize>, role: Role, row: u64) -> Result<bool> {
        let text = &line.text[span.clone()];
        let items = self.skip(line, span.clone())?;
        let (has_word, is_mid_line) =
            (items.iter().any(|item| item.kind == Kind::RealWord), span.start == 0 && !line.starts_line);
        let follows_others = self.last_commented.replace(row).is_some_and(|last| last + 1 == row);
        self.tally.comments += u64::from(self.stage != Stage::Header && !is_mid_line);
        if role == Role::Note {
            return Ok(has_word || items.iter().all(|item| item.kind == Kind::Letters && item.span.len() > 1));
        }
        let after_mark = &text[tokens::run(text, |byte| b"#/!".contains(&byte))..];
        let is_set_off = line.text[..span.start].last().is_none_or(|&byte| is_separator(byte))
            && after_mark.first().is_none_or(|byte| !byte.is_ascii_alphanumeric());
        if self.stage == Stage::Rows && follows_others {
            self.edges.witnesses.clear();
        } else if self.stage == Stage::Rows && !has_word {
            self.witness(text, line.place(span.start), Need::IfKnown);
            // A lone mark may stand for a digit.
            if text.trim_ascii() == b"#" && self.last_row <= 2 && self.shortest_row.is_none() {
                self.doubt = Some((self.position, unexpected(line, span.start)));
            }
        }
        Ok(is_mid_line
            || is_set_off
            || items.first().is_some_and(|item| item.kind == Kind::RealWord)
            || (has_word && span.start == 0))
    }

    /// Sets aside the values of π in skipped text, for the verdict to check, and gives the rest.
    fn skip(&mut self, line: &Line, span: Range<usize>) -> Result<Vec<Item>> {
        let mut text = line.text[span.clone()].to_vec();
        for prose::Claim { span: claim, base, integer_part, places } in prose::claims(&text) {
            self.edges.quote(Quotation {
                base,
                integer_part,
                places,
                place: Some(line.place(span.start + claim.start)),
            })?;
            // What is checked counts as a word.
            text[claim].fill(b'z');
        }
        Ok(prose::items(&text, self.alphabet))
    }

    /// Counts loose digits since the last word, and gives the first number that takes them to `limit`.
    fn too_many_digits<'a>(&mut self, items: &'a [Item], limit: usize) -> Option<&'a Item> {
        items.iter().find(|item| {
            match item.kind {
                Kind::RealWord | Kind::Letters if item.span.len() > 1 => self.loose_digits = 0,
                Kind::Loose => self.loose_digits += item.span.len(),
                _ => {}
            }
            self.loose_digits >= limit
        })
    }

    /// A header line or a prefix holds no second block of digits, no sign, and no damaged integer part.
    fn before_digits(&mut self, line: &Line, span: Range<usize>, role: Role) -> Result<()> {
        let (text, items) = (&line.text[span.clone()], self.skip(line, span.clone())?);
        self.tally.header_lines +=
            u64::from(role == Role::Text && line.starts_line && !text.iter().all(|&byte| is_separator(byte)));
        if let Some(item) = self.too_many_digits(&items, ROW_DIGITS) {
            return Err(Error::input("digits begin here, break off, and other digits begin later")
                .at(line.place(span.start + item.span.start)));
        }
        let unsigned = text.trim_ascii_end().strip_suffix(b"-").map(<[u8]>::trim_ascii_end);
        let is_signed = text.ends_with(b"-")
            || unsigned.is_some_and(|before| before.last().is_none_or(|byte| b"=:".contains(byte)));
        let is_glued = text.last().is_some_and(u8::is_ascii_alphanumeric)
            && !text.ends_with(b"0x")
            && !text.ends_with(b"0b")
            && !text.ends_with(b"zz");
        if role == Role::Prefix && (is_signed || is_glued) {
            return Err(unexpected(line, span.start + text.trim_ascii_end().len() - 1));
        }
        if let Some(last) = items.last().filter(|_| !(role == Role::Prefix && text.ends_with(b"0x"))) {
            let (before, after) =
                (text[..last.span.start].trim_ascii_end(), text[last.span.end..].trim_ascii());
            let has_word = items.iter().any(|item| matches!(item.kind, Kind::RealWord | Kind::Measure));
            let is_count = last.kind != Kind::Letters && has_word && !prose::names_a_result(before);
            let is_value = before.last().is_some_and(|byte| !byte.is_ascii_alphanumeric()) && !is_count;
            let is_short = last.span.len() <= 2 && last.kind != Kind::RealWord;
            let is_integer_part = is_short
                && ((is_value && last.span.len() == 1)
                    || after == b","
                    || (after == b"." && (is_value || !is_count)));
            let is_echo = items.len() == 1
                && matches!(last.kind, Kind::Loose | Kind::Figure)
                && last.span.len() > 2
                && role == Role::Text;
            self.lost_integer_part = (is_integer_part || !(has_word || is_echo)).then(|| {
                Error::input("this stands where the 3 belongs, and may be a wrong one")
                    .at(line.place(span.start + last.span.start))
            });
        }
        Ok(())
    }

    /// Text after the digits is no damaged row, and no further row follows it.
    fn after_digits(&mut self, line: &Line, span: Range<usize>, is_own_line: bool) -> Result<()> {
        let (text, items) = (&line.text[span.clone()], self.skip(line, span.clone())?);
        if self.stage == Stage::Rows {
            self.stage = Stage::Footer(line.place(span.start), line.character(span.start));
            let has_run_out = self
                .shortest_row
                .map_or(self.last_row > WIDEST_WRAPPED_ROW, |shortest| self.last_row + 2 < shortest);
            self.is_closed = has_run_out && !is_own_line;
        }
        let visible = text.iter().position(|&byte| !is_separator(byte) && byte != b')');
        self.tally.footer = self.tally.footer.or(visible.map(|index| line.place(span.start + index)));
        let (Stage::Footer(stop, character), Some(first)) = (self.stage, items.first()) else {
            return Ok(());
        };
        let after_label = labels::marked(text, 0..text.len(), Side::Left)
            .map(|label| prose::items(&text[label.span.end..], self.alphabet));
        let is_labelled_row = self.labels[0].has_begun()
            && after_label.is_some_and(|items| items.first().is_some_and(|item| item.kind == Kind::Loose));
        let is_next = self.tally.footer_lines == 0;
        let has_word = items.iter().any(|item| item.kind == Kind::RealWord) || text.contains(&b'=');
        self.tally.footer_lines += u64::from(is_next || has_word);
        let is_row = if is_next {
            let need = if self.is_closed || has_word || first.kind == Kind::Measure {
                Need::IfKnown
            } else {
                Need::Always
            };
            if first.kind != Kind::Measure
                || (first.span.len() > 4 && !text[first.span.clone()].contains(&b' '))
            {
                self.witness(text, line.place(span.start), need);
            }
            let is_glued =
                is_own_line && first.span.start == 0 && line.text[span.start - 1].is_ascii_alphanumeric();
            let opens_soundly = match first.kind {
                Kind::RealWord => !(is_glued && self.alphabet == Alphabet::Hexadecimal),
                Kind::Letters => !is_glued && (first.span.len() > 1 || !is_own_line),
                _ => {
                    !is_own_line || (first.kind == Kind::Measure && !text[..first.span.start].ends_with(b"."))
                }
            };
            let opening = &items[..items
                .iter()
                .position(|item| matches!(item.kind, Kind::RealWord | Kind::Measure))
                .unwrap_or(items.len())];
            let length_of = |kind| {
                opening.iter().filter(|item| item.kind == kind).map(|item| item.span.len()).sum::<usize>()
            };
            let is_two_letters = opening.len() == items.len()
                && !has_word
                && length_of(Kind::Letters) <= 2
                && opening.iter().all(|item| item.kind == Kind::Letters);
            let is_explained = (length_of(Kind::Loose) == 0 || text.contains(&b'=')) && !is_two_letters;
            let limit = if is_own_line { OWN_LINE_DIGITS } else { NEXT_LINE_DIGITS };
            if !opens_soundly || !is_explained || self.too_many_digits(&items, limit).is_some() {
                return Err(Error::input(format!("unexpected {character:?} among the digits")).at(stop));
            }
            false
        } else {
            let row = &text[..tokens::run(text, |byte| self.alphabet.has(byte) || is_separator(byte))];
            let opening_digits = if first.kind == Kind::Loose {
                row.iter().filter(|&&byte| !is_separator(byte)).count()
            } else {
                0
            };
            let is_bare = opening_digits > 0
                && !text.iter().any(u8::is_ascii_lowercase)
                && items.iter().filter(|item| item.span.end > row.len()).count() <= 1;
            let is_near = self.tally.footer_lines < PROSE_LINES;
            self.too_many_digits(&items, ROW_DIGITS).is_some()
                || (opening_digits > 0 && is_near && !has_word)
                || (if self.is_closed {
                    is_bare && opening_digits >= 20
                } else {
                    is_bare || opening_digits >= NEXT_LINE_DIGITS
                })
        };
        if is_row || is_labelled_row {
            return Err(Error::input(format!(
                "unexpected text, starting with {character:?}, among the digits, which go on at line {}",
                line.number
            ))
            .at(stop));
        }
        let alphabet = self.alphabet;
        let runs = text.split(|&byte| !alphabet.has(byte) && !is_separator(byte));
        for run in runs.filter(|run| run.iter().filter(|byte| byte.is_ascii_digit()).count() >= 5) {
            self.witness(
                run,
                line.place(span.start + (run.as_ptr().addr() - text.as_ptr().addr())),
                Need::IfKnown,
            );
        }
        Ok(())
    }

    /// If one slip could have made `text` of digits, has the verdict see that they do not continue π.
    fn witness(&mut self, text: &[u8], place: Place, need: Need) {
        let end = text.iter().rposition(u8::is_ascii_alphanumeric).map_or(0, |last| last + 1);
        let characters = text[..end].iter().filter(|&&byte| !is_separator(byte)).take(Witness::LONGEST);
        let foreign: Vec<_> = characters.clone().filter(|&&byte| !self.alphabet.has(byte)).collect();
        let pattern: Vec<_> = characters.map(|&byte| self.alphabet.has(byte).then_some(byte)).collect();
        let is_one_slip = foreign.len() <= 1
            || (foreign.len() == 2 && foreign.iter().all(|byte| byte.is_ascii_lowercase()));
        if is_one_slip && pattern.len() > foreign.len() && self.edges.witnesses.len() < Witness::MOST {
            self.edges.witnesses.push(Witness { after: self.position, pattern, place, need });
        }
    }

    /// `exponent` is the one that the digits need, or `None` if reading stopped before their end.
    pub fn finish(mut self, exponent: Option<i64>, reading: &mut Reading) -> Result<()> {
        let Tally { header_lines: lines, footer, comments, labels, disagreement, .. } = self.tally;
        reading.notes.extend((lines > 0).then_some(Note::Header { lines }));
        let Some(exponent) = exponent else {
            (self.edges.witnesses, self.edges.second_reading) = Default::default();
            reading.edges.extend(self.edges);
            return Ok(());
        };
        if self.exponent != exponent {
            return Err(Error::input(format!(
                "the number has the exponent {}, where π written this way needs e{exponent}",
                self.exponent
            )));
        }
        self.doubt.map_or(Ok(()), |(_, error)| Err(error))?;
        let notes = [
            (labels > 0).then_some(Note::Labels { count: labels }),
            disagreement,
            (comments > 0).then_some(Note::Comments { count: comments }),
            footer.map(|place| Note::Footer { line: place.line, column: place.column }),
        ];
        reading.notes.extend(notes.into_iter().flatten());
        reading.edges.extend(self.edges);
        Ok(())
    }
}

//! Whether what stands around the digits may be skipped.
//!
//! Whatever is skipped among the rows is vouched for by the digits after it, which would be out of
//! step had it been digits. So the care goes to what precedes the first digit and follows the last.

use std::ops::Range;

use super::claims::claims;
use super::integer_part::{Distance, UnreadIntegerPart};
use super::passage::Passage;
use super::prose::{self, Kind, STRAY_FIGURES};
use crate::arith::Base;
use crate::error::{Error, Place, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{Alphabet, figures, form, has_alphanumeric, is_separator, run};
use crate::input::reading::Order;
use crate::input::reading::doubts::{Doubts, Need, Quotation};
use crate::memory;

/// This many digits in step after something skipped rule out chance.
pub const VOUCHING_DIGITS: u64 = 12;
/// Loose digits with no word among them are too many from here: on a row's own line, on the line
/// after it, and anywhere else.
const OWN_LINE_DIGITS: usize = 1;
const NEXT_LINE_DIGITS: usize = 10;
const ROW_DIGITS: usize = 30;
/// A shorter run of digits in a footer would continue π by chance too often.
const WITNESS_FIGURES: usize = 5;

form!(
    /// A prefix that ends in a sign or a letter changes the number, and a lone colon makes it a label.
    ALTERING = r"(?: [ac-wy\d-] | (?:^|[^0])[bx] | (?:^|[^z])z | (?:^|[=:])\ *-\ * | ^[.,\ ]*:\ * )$"
);
form!(
    /// A rule across the page, or the mark with which a program continues a line.
    HARMLESS_MARKS = r"^(?: [-=*~+|_\ ]{3,} | \\ )$"
);

/// Something skipped, which is an error unless enough digits follow it.
struct Suspicion {
    /// The position before it.
    after: u64,
    error: Error,
}

/// Where the last row stopped, and what has followed it.
#[derive(Clone, Copy)]
struct Interruption {
    place: Place,
    character: char,
    has_words_or_numbers: bool,
    /// It could stand for a digit, so a few digits after it may be in step by chance.
    needs_vouching: bool,
}

/// What the rows so far show of their own end.
#[derive(Clone, Copy)]
pub struct Ending {
    pub is_closed: bool,
    pub is_near: bool,
    /// The width of a row, if a further one is due.
    pub due_width: Option<usize>,
}

#[derive(Default)]
pub struct Margins {
    alphabet: Alphabet,
    /// π's integer part, in the base of the digits.
    three: &'static str,
    /// Excerpts are never out of step, so they vouch for nothing before them.
    order: Order,
    pub doubts: Doubts,
    /// Of the last digit so far.
    position: u64,
    pub unread_integer_part: Option<(Place, UnreadIntegerPart)>,
    interruption: Option<Interruption>,
    suspicion: Option<Suspicion>,
    /// The suspicion is of a bare number, and nothing but blank lines has followed it.
    awaits_page_break: bool,
    loose_digits: usize,
    /// The marks that ended the last row, which are part of the frame if the next row has them too.
    row_marks: Vec<u8>,
    exponent: i64,
    /// The last quotation runs to the end of a fragment, and goes on in the next.
    is_quotation_cut: bool,
    /// The numbers of the last two lines, where they are numbered as in a listing.
    line_numbers: [Option<u64>; 2],
    /// The witnesses before this one belong to earlier values.
    first_witness: usize,
}

fn unexpected(place: Place, character: char) -> Error {
    Error::input(format!("unexpected {character:?} among the digits")).at(place)
}

pub fn unexpected_at(line: &Line, index: usize) -> Error {
    unexpected(line.place(index), line.character(index))
}

impl Margins {
    pub fn new(alphabet: Alphabet, base: Base, order: Order) -> Self {
        Self { alphabet, three: crate::pi::integer_part(base), order, ..Self::default() }
    }

    /// Sets aside the values of π in a span, for the verdict to check, and adds their spans to `quoted`.
    pub fn passage<'a>(
        &mut self,
        line: &'a Line,
        span: Range<usize>,
        quoted: &mut Vec<Range<usize>>,
    ) -> Result<Passage<'a>> {
        let mut rest = line.text[span.clone()].to_vec();
        if span.start == 0 && !span.is_empty() && std::mem::take(&mut self.is_quotation_cut) {
            let length = self.continue_quotation(&rest)?;
            quoted.push(0..length);
            rest[..length].fill(b'z');
            self.is_quotation_cut = !line.ends_line && length == line.text.len();
        }
        for (claim, quotation) in claims(&rest) {
            self.is_quotation_cut = !line.ends_line && span.start + claim.end == line.text.len();
            self.doubts
                .quote(Quotation { place: Some(line.place(span.start + claim.start)), ..quotation })?;
            quoted.push(span.start + claim.start..span.start + claim.end);
            rest[claim].fill(b'z');
        }
        let mut passage = Passage {
            items: prose::items(&rest, self.alphabet),
            text: &line.text[span.clone()],
            alphabet: self.alphabet,
        };
        if span.start == 0 && !span.is_empty() {
            let ([before, last], own) = (self.line_numbers, passage.line_number());
            if before.is_some() && before < last && last < own {
                passage.items[0].kind = Kind::Measure;
            }
            self.line_numbers = [last, own];
        }
        Ok(passage)
    }

    /// Adds the digits that open a fragment to the last quotation, and gives their number.
    fn continue_quotation(&mut self, text: &[u8]) -> Result<usize> {
        let Some(Quotation { base, places, .. }) = self.doubts.quotations.last_mut() else { return Ok(0) };
        let length = run(text, |byte| char::from(byte).is_digit(base.radix()));
        memory::reserve(places, length, "holding a second value of π")?;
        places.extend(&text[..length]);
        Ok(length)
    }

    /// A line above the digits.
    pub fn header(&mut self, line: &Line, passage: &Passage) -> Result<()> {
        self.before_digits(line, 0, passage, Distance::EarlierLine)
    }

    /// What stands before the first digit on its line holds no sign. A label there, unlike a name, hides no damaged 3 above it.
    pub fn prefix(&mut self, line: &Line, start: usize, passage: &Passage, is_label: bool) -> Result<()> {
        if ALTERING.is_match(passage.text) {
            return Err(unexpected_at(line, start + passage.text.trim_ascii_end().len() - 1));
        }
        let above = self.unread_integer_part.clone().filter(|_| is_label);
        self.before_digits(line, start, passage, Distance::SameLine)?;
        let both = [above, self.unread_integer_part.take()].into_iter().flatten();
        self.unread_integer_part = both.min_by_key(|(_, unread)| unread.is_right);
        Ok(())
    }

    /// Text before the digits holds no second block of them. It begins at `start` of its line.
    fn before_digits(
        &mut self,
        line: &Line,
        start: usize,
        passage: &Passage,
        distance: Distance,
    ) -> Result<()> {
        if let Some(index) = passage.too_many_digits(&mut self.loose_digits, ROW_DIGITS) {
            let cause = "digits begin here, break off, and other digits begin later";
            return Err(Error::input(cause).at(line.place(start + index)));
        }
        if !passage.items.is_empty() && !passage.text.ends_with(b"0x") {
            let unread = UnreadIntegerPart::ending(passage, self.three.as_bytes(), distance);
            self.unread_integer_part = unread.map(|unread| (line.place(start + unread.span.start), unread));
        }
        Ok(())
    }

    /// A row has given the digits after position `before`, up to `last`.
    pub fn digits(&mut self, line: &Line, before: u64, last: u64) {
        self.position = before;
        if self.order == Order::Excerpts {
            (self.position, self.loose_digits, self.interruption) = (last, 0, None);
            return;
        }
        if let Some(Interruption { place, character, needs_vouching: true, .. }) = self.interruption.take() {
            let cause = format!(
                "unexpected text, starting with {character:?}, among the digits, which go on at line {}",
                line.number
            );
            let error = Error::input(cause).at(place);
            self.doubts.add_second_reading(before + 1..before + 1 + VOUCHING_DIGITS, || error.clone());
            self.suspect(error);
        }
        (self.position, self.loose_digits, self.awaits_page_break) = (last, 0, false);
        let is_recent = |position: u64| position.saturating_add(VOUCHING_DIGITS) > last;
        self.suspicion.take_if(|suspicion| !is_recent(suspicion.after));
        let witnesses = &mut self.doubts.witnesses;
        if witnesses.len() > self.first_witness {
            witnesses.extract_if(self.first_witness.., |witness| !is_recent(witness.after)).for_each(drop);
        }
    }

    /// A label that is due shows that the earlier ones were labels. If it gives the count, it vouches for
    /// all that precedes it.
    pub fn confirm(&mut self, gives_count: bool) {
        if self.order == Order::Consecutive {
            self.suspicion.take_if(|suspicion| gives_count || suspicion.after == u64::MAX);
            self.forget_witnesses();
        }
    }

    pub fn forget_witnesses(&mut self) {
        self.doubts.witnesses.truncate(self.first_witness);
    }

    pub fn is_interrupted(&self) -> bool {
        self.interruption.is_some()
    }

    /// A number on a line of its own that gives no count. A bare one may number a page.
    pub fn lone_number(&mut self, place: Place, is_bare: bool) {
        self.awaits_page_break = is_bare && self.suspicion.is_none();
        let error =
            Error::input("this number may be digits, or a label that does not follow the other labels")
                .at(place);
        self.doubts
            .add_second_reading(self.position + 1..self.position + 1 + VOUCHING_DIGITS, || error.clone());
        self.suspect(error);
    }

    /// A form feed shows that the number before it was a page's.
    pub fn page_break(&mut self) {
        if std::mem::take(&mut self.awaits_page_break) {
            self.suspicion = None;
        }
    }

    /// Makes `error` the outcome, unless enough digits follow.
    pub fn suspect(&mut self, error: Error) {
        self.suspect_from(self.position, error);
    }

    pub fn suspect_from(&mut self, after: u64, error: Error) {
        let earlier = self.suspicion.take();
        let after = earlier.as_ref().map_or(after, |earlier| earlier.after.max(after));
        self.suspicion = Some(Suspicion { after, error: earlier.map_or(error, |earlier| earlier.error) });
    }

    /// Keeps skipped text for the verdict, which refuses it if it continues π.
    pub fn witness(&mut self, text: &[u8], place: Place, need: Need) {
        let characters = text.iter().filter(|&&byte| !is_separator(byte));
        self.doubts.summon(
            characters.map(|&byte| (byte, self.alphabet.has(byte))),
            self.position,
            place,
            need,
        );
    }

    /// Takes the closing marks at `start`, and gives their length. `e0` and `b0` are listed, though each
    /// could be a wrong letter. `B0` and `l0` are too like 80 and 10, and `E0` and `e00` need a witness.
    pub fn closing(&mut self, line: &Line, span: Range<usize>) -> Result<usize> {
        let closing = prose::closing(&line.text[span.clone()]);
        let (marks, character) = (&line.text[span.start..][..closing.length], line.character(span.start));
        if marks.is_empty() {
            return Ok(0);
        }
        if character == 'B' || character == 'l' {
            return Err(unexpected_at(line, span.start));
        }
        if figures(marks) > 1 && character != '`' {
            self.witness(marks, line.place(span.start), Need::Always);
        }
        if marks == b"e0" && character == 'E' {
            self.witness(b"30", line.place(span.start), Need::Always);
        }
        self.exponent = closing.exponent;
        self.interrupt(line, span.start).needs_vouching = true;
        Ok(closing.length)
    }

    fn interrupt(&mut self, line: &Line, index: usize) -> &mut Interruption {
        let (place, character) = (line.place(index), line.character(index));
        self.interruption.get_or_insert(Interruption {
            place,
            character,
            has_words_or_numbers: false,
            needs_vouching: false,
        })
    }

    /// Fortran fills a field with stars where its number does not fit, and a banner is wider than a row.
    pub fn stars(&mut self, line: &Line, text: &[u8], ending: Ending) {
        let stars = text.iter().filter(|&&byte| byte == b'*').count();
        let is_only_stars = stars > 1 && text.iter().all(|&byte| byte == b'*' || is_separator(byte));
        if is_only_stars
            && self.interruption.is_none()
            && ending.due_width.is_some_and(|width| stars <= width)
        {
            self.suspect(
                Error::input("this may be a rule, or stand for digits that are missing").at(line.place(0)),
            );
        }
    }

    /// Marks alone after a row's digits, or on a line of their own.
    pub fn marks(&mut self, line: &Line, span: Range<usize>, ends_row: bool) {
        let marks = line.text[span.clone()].trim_ascii();
        if marks.iter().all(|&byte| is_separator(byte)) {
            return;
        }
        let joins_strings =
            marks == b"+" && matches!(line.text[..span.start].trim_ascii_end(), [.., b'"' | b'\'']);
        let is_repeated = ends_row && marks == self.row_marks;
        if is_repeated {
            // The last row's marks were the frame's too.
            self.suspicion.take_if(|suspicion| {
                suspicion.error.place().is_some_and(|place| place.line + 1 == line.number)
            });
        } else if !HARMLESS_MARKS.is_match(marks) && !joins_strings {
            let indent = run(&line.text[span.clone()], is_separator);
            self.interrupt(line, span.start + indent).needs_vouching = true;
        }
        if ends_row && !is_repeated {
            self.row_marks = marks.to_vec();
        }
    }

    /// Text after a row, from `start` of its line, is no damaged row and no further one.
    pub fn text(
        &mut self,
        line: &Line,
        start: usize,
        passage: &Passage,
        ends_row: bool,
        ending: Ending,
    ) -> Result<()> {
        let Some(first) = passage.items.first() else {
            self.marks(line, start..start + passage.text.len(), ends_row);
            return Ok(());
        };
        let indent = run(passage.text, is_separator);
        self.awaits_page_break = false;
        let interruption = self.interrupt(line, start + indent);
        let is_next = !std::mem::replace(&mut interruption.has_words_or_numbers, true);
        interruption.needs_vouching = true;
        let Interruption { place: stop, character, .. } = *interruption;
        let limit = match (ends_row, is_next) {
            (true, _) => OWN_LINE_DIGITS,
            (false, true) => NEXT_LINE_DIGITS,
            (false, false) => ROW_DIGITS,
        };
        let has_many_digits = passage.too_many_digits(&mut self.loose_digits, limit).is_some();
        if is_next {
            let before = line.text[..start].last().copied().filter(|_| ends_row);
            if !passage.opens_as_prose(first, before) {
                return Err(unexpected(stop, character));
            }
            if has_many_digits {
                self.suspect(unexpected(stop, character));
            } else if passage.is_placeholder() && !ending.is_closed {
                self.suspect(
                    Error::input("this may be a footer, or stand for digits that are missing").at(stop),
                );
            }
            // "15ms" is too short for a witness to tell from chance.
            let measure = &passage.text[first.span.clone()];
            if first.kind != Kind::Measure || (measure.len() > 4 && !measure.contains(&b' ')) {
                let is_vouched = ending.is_closed || passage.has_word() || first.kind == Kind::Measure;
                self.witness(
                    passage.text,
                    line.place(start),
                    if is_vouched { Need::IfKnown } else { Need::Always },
                );
            }
        } else if has_many_digits
            || passage.garbled_figures() >= ROW_DIGITS
            || self.may_be_row(passage, ending)
        {
            let cause = format!(
                "unexpected text, starting with {character:?}, among the digits, which go on at line {}",
                line.number
            );
            self.suspect(Error::input(cause).at(stop));
        }
        if let Some(digits) = passage.as_misread_digits().filter(|digits| digits.len() > 2) {
            self.witness(&digits, line.place(start), Need::Always);
        }
        self.summon_numbers(line, start, passage.text);
        Ok(())
    }

    /// Whether a later line could be a further row. Digits that show their own end are followed by none,
    /// so far from them a short bare number is harmless.
    fn may_be_row(&self, passage: &Passage, ending: Ending) -> bool {
        let row = &passage.text[..run(passage.text, |byte| self.alphabet.has(byte) || is_separator(byte))];
        if passage.items[0].kind != Kind::Loose || !has_alphanumeric(row) {
            return false;
        }
        let digits = row.iter().filter(|&&byte| !is_separator(byte)).count();
        let further_items = passage.items.iter().filter(|item| item.span.end > row.len()).count();
        let is_bare = !passage.text.iter().any(u8::is_ascii_lowercase) && further_items <= 1;
        let is_long = if ending.is_closed {
            is_bare && digits >= STRAY_FIGURES
        } else {
            is_bare || digits >= NEXT_LINE_DIGITS
        };
        is_long || (ending.is_near && !passage.has_word())
    }

    fn summon_numbers(&mut self, line: &Line, mut index: usize, text: &[u8]) {
        let alphabet = self.alphabet;
        for number in text.split(|&byte| !alphabet.has(byte) && !is_separator(byte)) {
            if figures(number) >= WITNESS_FIGURES {
                self.witness(number, line.place(index), Need::IfKnown);
            }
            index += number.len() + 1;
        }
    }

    /// The digits of one value have ended. `exponent` is the one that they need.
    pub fn end_value(&mut self, exponent: i64) -> Result<()> {
        let found = std::mem::take(&mut self.exponent);
        if found != exponent {
            return Err(Error::input(format!(
                "the number has the exponent {found}, where π written this way needs e{exponent}"
            )));
        }
        (self.interruption, self.first_witness) = (None, self.doubts.witnesses.len());
        self.suspicion.take().map_or(Ok(()), |suspicion| Err(suspicion.error))
    }
}

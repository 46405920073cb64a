//! What stands left and right of the field in every row.

use std::ops::Range;

use super::field::Field;
use super::pattern::Pattern;
use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{Alphabet, is_separator, run};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];
/// A label with thousands separators, or a few columns, take up no more of a row's last groups.
pub const MOST_GROUPS_IN_FRAME: usize = 6;

/// How the field is found where the text beside it has changed its shape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum Landmark {
    #[default]
    None,
    /// So many delimiters stand on this side of it.
    Cells { delimiter: char, count: usize },
    /// Such as `digits=`.
    Name(Vec<u8>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Side {
    pub pattern: Pattern,
    landmark: Landmark,
}

/// How closely a line has the left side of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Likeness {
    Same,
    /// Other words or another shape, but the same name before the field.
    SameName,
    /// Other words, where none is the field's name.
    SameShape,
    /// Only the count of cells is the same.
    SameCell,
    /// The shape, with another name before the field.
    OtherName,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frame {
    pub left: Side,
    pub right: Side,
    /// How many groups the row has that the frame was taken from. It matters only beside a right side.
    pub groups: usize,
}

impl Frame {
    /// Whether a side is bare numbers, which read as well as groups of digits.
    pub fn may_be_digits(&self) -> bool {
        self.left.pattern.is_bare() || self.right.pattern.is_bare()
    }
}

impl Side {
    /// From what precedes `end` on a row.
    pub fn left_of(line: &Line, end: usize) -> Option<Self> {
        let text = &line.text[..end];
        let landmark = match name_at_end(text) {
            Some(name) => Landmark::Name(name.to_vec()),
            None => cells(line, 0..end, (0..end).rev()),
        };
        Some(Self { pattern: Pattern::of(text)?, landmark })
    }

    /// From what follows the field on a row.
    pub fn right_of(line: &Line, span: Range<usize>) -> Option<Self> {
        Some(Self {
            pattern: Pattern::of(&line.text[span.clone()])?,
            landmark: cells(line, span.clone(), span),
        })
    }

    /// As a left side: where the field begins.
    pub fn field_start(
        &self,
        line: &Line,
        alphabet: Alphabet,
        numbers: &mut Vec<Range<usize>>,
    ) -> Option<(usize, Likeness)> {
        let text = &line.text;
        let shaped = self.pattern.matches(text, 0, alphabet, numbers);
        match (shaped, &self.landmark) {
            (Some(found), _) if found.has_same_words => Some((found.end, Likeness::Same)),
            (Some(found), Landmark::Name(name)) if name_at_end(&text[..found.end]) == Some(name) => {
                Some((found.end, Likeness::SameName))
            }
            (Some(found), Landmark::Name(_)) => Some((found.end, Likeness::OtherName)),
            (Some(found), _) => Some((found.end, Likeness::SameShape)),
            (None, Landmark::Name(name)) => {
                let is_whole = |&start: &usize| !text[..start].last().is_some_and(u8::is_ascii_alphanumeric);
                memchr::memmem::find_iter(text, name)
                    .find(is_whole)
                    .map(|start| (start + name.len(), Likeness::SameName))
            }
            (None, &Landmark::Cells { delimiter, count }) => delimiters(line, 0..text.len(), delimiter)
                .nth(count - 1)
                .map(|index| (index + 1, Likeness::SameCell)),
            (None, Landmark::None) => None,
        }
    }

    /// As a right side: where the field ends, if the line has this side before `end`.
    pub fn field_end(
        &self,
        line: &Line,
        field: &Field,
        end: usize,
        alphabet: Alphabet,
        numbers: &mut Vec<Range<usize>>,
    ) -> Option<usize> {
        let by_shape = cuts(line, field).find(|&cut| fills(&self.pattern, line, cut..end, alphabet, numbers));
        by_shape.or_else(|| {
            let Landmark::Cells { delimiter, count } = self.landmark else { return None };
            let all: Vec<_> = delimiters(line, 0..end, delimiter).collect();
            let index = all[all.len().checked_sub(count)?];
            (field.groups.first()?.end..=field.stop).contains(&index).then_some(index)
        })
    }
}

/// Whether a pattern accounts for all the words and numbers of a span.
pub fn fills(
    pattern: &Pattern,
    line: &Line,
    span: Range<usize>,
    alphabet: Alphabet,
    numbers: &mut Vec<Range<usize>>,
) -> bool {
    let (text, known) = (&line.text[..span.end], numbers.len());
    let found = pattern.matches(text, span.start, alphabet, numbers);
    let is_whole = found.is_some_and(|found| text[found.end..].iter().all(|&byte| is_separator(byte)));
    if !is_whole {
        numbers.truncate(known);
    }
    is_whole
}

/// The places at which a right side could begin, from the last.
pub fn cuts<'a>(line: &'a Line, field: &'a Field) -> impl Iterator<Item = usize> + 'a {
    let ends = field.groups.iter().rev().take(MOST_GROUPS_IN_FRAME + 1).map(|group| group.end);
    ends.filter(|&end| Some(end) != field.point && !line.text.get(end).is_some_and(u8::is_ascii_alphanumeric))
}

/// The `digits=` or `"digits":` that ends a text.
fn name_at_end(text: &[u8]) -> Option<&[u8]> {
    let end =
        text.iter().rposition(|byte| !b" \"'".contains(byte)).filter(|&sign| b":=".contains(&text[sign]))?
            + 1;
    let word_end = text[..end - 1].iter().rposition(|byte| !b" \"'".contains(byte))? + 1;
    let word = text[..word_end].iter().rev().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let start = word_end - word;
    (run(&text[start..word_end], |byte| byte.is_ascii_lowercase()) > 0).then(|| &text[start..end])
}

/// The cells in `span`, if `outwards` meets a delimiter next to the field.
fn cells(line: &Line, span: Range<usize>, outwards: impl Iterator<Item = usize>) -> Landmark {
    let nearest = outwards.map(|index| line.character(index)).find(|character| !" \"'`".contains(*character));
    let Some(delimiter) = nearest.filter(|character| DELIMITERS.contains(character)) else {
        return Landmark::None;
    };
    match delimiters(line, 0..span.end, delimiter).filter(|index| span.contains(index)).count() {
        0 => Landmark::None,
        count => Landmark::Cells { delimiter, count },
    }
}

/// Those outside quotes.
fn delimiters(line: &Line, span: Range<usize>, delimiter: char) -> impl Iterator<Item = usize> {
    let mut is_quoted = false;
    span.filter(move |&index| {
        is_quoted ^= line.text[index] == b'"';
        !is_quoted && line.character(index) == delimiter
    })
}

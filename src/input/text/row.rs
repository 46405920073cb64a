//! One line taken apart: labels that announce themselves, groups of digits, and whatever is left.

use std::ops::Range;

use super::marked_labels::{Label, LabelSyntax, left_label, right_label};
use super::words::{self, Alphabet};

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub left: Option<Label>,
    pub right: Option<Label>,
    pub groups: Vec<Range<usize>>,
    /// From where the line is neither digits, separators, a label nor a comment.
    pub rest: Option<Range<usize>>,
    pub has_comment: bool,
    /// The first group touches the point, and so is no label.
    pub opens_at_point: bool,
}

/// How the rows of one file are to be taken apart.
#[derive(Clone, Copy, Debug)]
pub struct Grammar {
    pub alphabet: Alphabet,
    pub labels: LabelSyntax,
}

pub fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b',' | b';' | b'"' | b'\'' | b'_' | b'|' | b'[' | b']' | b'{' | b'}')
}

/// A ruled line, which separates blocks of rows as a blank one does.
fn is_rule(text: &[u8]) -> bool {
    text.len() >= 3 && text.iter().all(|byte| b"-=*~+|_ ".contains(byte))
}

impl Row {
    /// Empties the row and keeps its room.
    pub fn clear(&mut self) {
        self.groups.clear();
        *self = Self { groups: std::mem::take(&mut self.groups), ..Self::default() };
    }

    /// Parses `text[from..]`. Labels are sought only at the ends of the line that `edges` allows.
    pub fn parse(&mut self, text: &[u8], from: usize, grammar: Grammar, [left_edge, right_edge]: [bool; 2]) {
        let comment = comment_start(text, from);
        let text = text[..comment.unwrap_or(text.len())].trim_ascii_end();
        // Continuations, and strings joined in a program.
        let text = text.strip_suffix(b"\\").or(text.strip_suffix(b"+")).unwrap_or(text).trim_ascii_end();
        self.clear();
        self.has_comment = comment.is_some();
        if from == 0 && is_rule(text) {
            return;
        }
        let (mut index, mut end) = (from, text.len());
        if left_edge {
            // Mathematica opens a continued line with ">".
            index += text.iter().skip(from).take_while(|byte| matches!(byte, b' ' | b'>')).count();
            if let Some((label, after)) = left_label(text, index, grammar.labels) {
                (self.left, index) = (Some(label), after);
            }
        }
        if right_edge && grammar.labels != LabelSyntax::None && index < end {
            self.right = right_label(text, index);
            end = self.right.map_or(end, |label| label.index);
        }
        while index < end {
            let rest = &text[index..end];
            if is_separator(rest[0]) {
                index += 1;
                continue;
            }
            let prefix =
                if grammar.alphabet == Alphabet::Hexadecimal && rest.starts_with(b"0x") { 2 } else { 0 };
            let length = grammar.alphabet.run(&rest[prefix..]);
            let ends_cleanly = rest
                .get(prefix + length)
                .is_none_or(|&next| next != b',' && next != b' ' && is_separator(next));
            if length == 0 || (!ends_cleanly && self.is_text(rest, length, grammar.alphabet)) {
                (self.rest, self.right) = (Some(index..text.len()), None);
                break;
            }
            self.groups.push(index + prefix..index + prefix + length);
            index += prefix + length;
        }
    }

    /// Whether the `length` digits that open `rest` belong to text that follows the digits.
    fn is_text(&self, rest: &[u8], length: usize, alphabet: Alphabet) -> bool {
        let after_a_long_run = self.groups.last().is_some_and(|group| group.len() >= 20);
        if self.groups.is_empty() || after_a_long_run {
            if words::quantity_length(rest).is_some() {
                return true;
            }
        } else if matches!(rest[length], b' ' | b',') {
            return false;
        }
        // A second value of π is no run time.
        words::figure_length(rest)
            .filter(|_| !rest.starts_with(b"3.141"))
            .is_some_and(|figure| self.groups.is_empty() || words::opens_with_unit(&rest[figure..]))
            || (alphabet == Alphabet::Hexadecimal && alphabet.is_prose(words::leading_word(rest)))
    }

    pub fn digit_count(&self) -> u64 {
        digit_count(&self.groups)
    }
}

pub fn digit_count(groups: &[Range<usize>]) -> u64 {
    groups.iter().map(|group| group.len() as u64).sum()
}

pub fn without_comment(text: &[u8]) -> &[u8] {
    &text[..comment_start(text, 0).unwrap_or(text.len())]
}

/// A `#` or `//` that does not stand between two digits, where it would be damage.
pub fn comment_start(text: &[u8], from: usize) -> Option<usize> {
    let is_digit = |index: usize| text.get(index).is_some_and(u8::is_ascii_hexdigit);
    memchr::memchr2_iter(b'#', b'/', text.get(from..)?).map(|index| from + index).find(|&index| {
        match text[index] {
            b'#' => !(index > 0 && is_digit(index - 1) && is_digit(index + 1)),
            _ => text[index..].starts_with(b"//") && !text[..index].ends_with(b":"),
        }
    })
}

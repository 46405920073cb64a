//! Whether a comment among the rows is one, and no mark in the place of a digit.

use crate::error::{Error, Result};
use crate::input::digits::lines::Line;
use crate::input::digits::text::fields::field::comment_start;
use crate::input::digits::text::fields::sorting::progress::Progress;
use crate::input::digits::text::fields::sorting::row::Row;
use crate::input::digits::text::skipped::margins::{Margins, unexpected_at};
use crate::input::digits::text::skipped::passage::Passage;
use crate::input::digits::text::skipped::prose::Kind;
use crate::input::reading::doubts::Need;

#[derive(Default)]
pub struct Comments {
    /// The last row that ended in a comment.
    last_row: Option<u64>,
}

impl Comments {
    pub fn take(
        &mut self,
        margins: &mut Margins,
        progress: &Progress,
        line: &Line,
        row: &Row,
        comment: &Passage,
    ) -> Result<()> {
        let (start, ends_row) = (row.comment.start, !row.field.groups.is_empty());
        // A mark that took a digit's place leaves the row's real comment behind it.
        let own = &comment.text[..1 + comment_start(&comment.text[1..])];
        let earlier = std::mem::replace(&mut self.last_row, ends_row.then_some(progress.rows));
        let is_in_column = ends_row && earlier == Some(progress.rows - 1) && own.len() == comment.text.len();
        if is_in_column {
            margins.forget_witnesses();
        } else if !margins.is_interrupted() {
            margins.witness(before_label(own), line.place(start), Need::IfKnown);
            if comment.text.trim_ascii() == b"#" && progress.layout.width <= 2 {
                margins.suspect(Error::input("this lone # may stand for a digit").at(line.place(start)));
            }
        }
        if is_plainly_comment(line, start, comment) { Ok(()) } else { Err(unexpected_at(line, start)) }
    }
}

/// It is set off from the digits, or opens with a word. A mark that took a digit's place does neither.
fn is_plainly_comment(line: &Line, start: usize, comment: &Passage) -> bool {
    let after_mark = comment.text.iter().find(|byte| !b"#/!".contains(byte));
    let is_set_off = line.text[..start].last().is_none_or(|byte| b" ;".contains(byte))
        && after_mark.is_none_or(|&byte| byte == b' ');
    let is_own_line = start == 0 && (!line.starts_line || comment.has_word() || comment.items.is_empty());
    is_set_off || is_own_line || comment.items.first().is_some_and(|item| item.kind == Kind::RealWord)
}

/// A comment up to where a row's label could begin.
fn before_label(comment: &[u8]) -> &[u8] {
    let label = comment.windows(2).position(|pair| matches!(pair, [b' ', b' ' | b':' | b'(' | b'[' | b'<']));
    &comment[..label.unwrap_or(comment.len())]
}

//! What a line turned out to be.

use std::ops::Range;

use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::has_alphanumeric;
use crate::input::digits::text::fields::field::Field;
use crate::input::digits::text::skipped::prose;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Row,
    /// A row with which the digits of π start again.
    Restart,
    /// It has the frame, and its field holds no digits.
    EmptyRow,
    /// A label or a page number on a line of its own.
    Marker(Marker),
    /// Anything else, blank lines included.
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// It gives the count, or the page after the last.
    Due,
    Unexplained,
}

/// Why some of a row's groups may be no digits of π at this position, so that they cannot be called wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Its frame, its width or its neighbours are not those of the other rows.
    UnlikeTheOthers,
    /// From this group on, it reads as well as a label or a count.
    MayBeLabel {
        group: usize,
    },
    /// The first row again.
    MayStartAgain,
    LabelsJump {
        from: u64,
        to: u64,
    },
}

/// The parts of a line, in their order. Only a row has any but `rest` and `comment`.
#[derive(Clone, Debug, Default)]
pub struct Row {
    pub left: Range<usize>,
    /// Before the first digit of all, and after any frame: `pi =`.
    pub prefix: Range<usize>,
    pub field: Field,
    pub right: Range<usize>,
    /// `right` is a label that gives the count, and no side of the frame.
    pub has_lone_label: bool,
    /// What the frame does not account for.
    pub rest: Range<usize>,
    pub comment: Range<usize>,
    /// The numbers of the frame, from the left.
    pub numbers: Vec<Range<usize>>,
    /// Which of the frame's numbers the first of those is.
    pub first_number: usize,
    pub label: Option<Label>,
    pub doubt: Option<Doubt>,
    pub disagreement: Option<Disagreement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub value: u64,
    pub is_due: bool,
    /// It is a position, and the digits counted agree with it.
    pub gives_count: bool,
    pub is_on_left: bool,
}

/// A label that has counted the digits so far, and what it would now be if it still did.
#[derive(Clone, Copy, Debug)]
pub struct Disagreement {
    pub label: u64,
    pub counted: u64,
}

impl Row {
    /// Whether it has digits, and no words or numbers that its frame and a closing mark leave over.
    pub fn is_clean(&self, line: &Line) -> bool {
        let rest = &line.text[self.rest.clone()];
        let is_explained = || !has_alphanumeric(&rest[prose::closing(rest).length..]);
        !self.field.groups.is_empty() && (!has_alphanumeric(rest) || is_explained())
    }

    /// Only a first row has a point.
    pub fn end_field_at_point(&mut self) {
        if let Some(point) = self.field.point {
            self.field.cut(point);
            (self.right, self.rest, self.has_lone_label) = (point..point, point..self.comment.start, false);
        }
    }

    /// Keeps the room of its lists, as a file has many rows.
    pub fn clear(&mut self) {
        let Self {
            left,
            prefix,
            field,
            right,
            has_lone_label,
            rest,
            comment,
            numbers,
            first_number,
            label,
            doubt,
            disagreement,
        } = self;
        for span in [left, prefix, right, rest, comment] {
            *span = 0..0;
        }
        field.groups.clear();
        numbers.clear();
        (field.point, field.stop, *first_number, *has_lone_label) = (None, 0, 0, false);
        (*label, *doubt, *disagreement) = (None, None, None);
    }
}

//! How a file's rows are laid out.

use super::field::Script;
use super::frame::Frame;
use crate::input::reading::{Order, Scope};

/// The 3, or the 11 of base 2, makes a first row or group differ from the others by so much.
pub const INTEGER_SLACK: usize = 2;

#[derive(Clone, Debug, Default)]
pub struct Layout {
    pub script: Script,
    pub frame: Frame,
    /// Which of the frame's numbers is the label.
    pub label: Option<usize>,
    /// The digits in a full row.
    pub width: usize,
    pub scope: Scope,
    pub order: Order,
    /// The digits of π that precede the file's.
    pub skipped: u64,
}

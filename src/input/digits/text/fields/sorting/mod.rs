//! What each line is, once a layout is given.

pub mod counter;
mod marker;
mod parts;
pub mod progress;
mod restart;
pub mod row;
pub mod sorter;

//! Rows as a *frame* that each repeats around a *field* of digits: labels, columns, time stamps and
//! `append("…");` are all frames.

pub mod choosing;
pub mod field;
pub mod frame;
mod layout;
pub mod pattern;
pub mod sorting;

//! The verdict on one answer.

pub mod judge;
mod values;

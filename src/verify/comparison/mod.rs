//! Digits against the right ones, wherever those came from.

pub mod compare;
pub mod doubts;

//! One run of the command, and what it leaves.

pub mod excerpts;
pub mod process;
mod tree;

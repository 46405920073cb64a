//! The text that is no row: what it holds, whether it may be skipped, and how much of it there was.

pub mod claims;
pub mod margins;
mod passage;
pub mod prose;
pub mod summary;

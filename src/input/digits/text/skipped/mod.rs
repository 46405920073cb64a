//! The text that is no row: what it holds, and whether it may be skipped.

pub mod claims;
pub mod integer_part;
pub mod margins;
pub mod passage;
pub mod prose;

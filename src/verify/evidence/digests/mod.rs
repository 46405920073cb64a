//! Pinned digests of blocks of digits.

pub mod stream;
pub mod table;

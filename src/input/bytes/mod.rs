//! From a path to decoded bytes: opening, hashing, unpacking and encodings.

pub mod archive;
pub mod change_guard;
pub mod encoding;
pub mod files;
pub mod hashing;
mod members;

//! Bytes to digits, with their places in the file. Nothing here sees the reference.
//!
//! The readers stream their digits into a [`Sink`], so a job keeps only as much as it needs.

mod archive;
pub mod beta2_file;
mod digits;
mod dispatch;
pub mod edges;
mod encoding;
mod files;
#[cfg(feature = "cli")]
pub mod formulas;
mod hashing;
pub mod joined;
mod json;
pub mod ledger;
mod lines;
mod markup;
mod note;
mod packed;
mod pipe;
mod reading;
pub mod record;
mod steady;
pub mod stored;
mod strict;
mod table;
#[cfg(test)]
mod tests;
mod text;
pub mod ycd;

pub use self::digits::{Digits, Segment};
pub use self::dispatch::{read, read_path};
pub use self::encoding::whole_text;
pub use self::files::{estimated_digits, has_extension, list_folder, open, read_error};
pub use self::hashing::sha256;
pub use self::reading::{Opening, ReadOptions, Reading, Sink, Start, Syntax};

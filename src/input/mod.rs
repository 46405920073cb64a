//! Bytes to digits, with their places in the file. Nothing here sees the reference.
//!
//! The readers stream their digits into a [`Sink`], so a job keeps only as much as it needs.

mod bytes;
pub mod digits;
pub mod documents;
pub mod reading;

pub use self::bytes::change_guard::FileState;
#[cfg(feature = "cli")]
pub use self::bytes::encoding::whole_text;
pub use self::bytes::files::{estimated_digits, open};
#[cfg(feature = "cli")]
pub use self::bytes::files::{has_extension, list_folder, read_error, stamp};
#[cfg(feature = "cli")]
pub use self::bytes::hashing::sha256;
pub use self::digits::dispatch::{read, read_path};
pub use self::reading::segment::{Digits, Segment};
pub use self::reading::{Opening, ReadOptions, Reading, Sha256, Sink, Start, Syntax};

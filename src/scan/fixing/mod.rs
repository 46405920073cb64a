//! A file with its corrections made: as a patch, or in its own place.

mod patch;
mod replacement;

use std::path::Path;

use super::finding::{Correction, edited};
use super::text::Encoding;
use crate::error::{Error, Result};
use crate::fault::exposed;

/// Which corrections are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixes {
    Safe,
    /// The unsafe ones too.
    All,
}

impl Fixes {
    pub fn allows(self, correction: &Correction) -> bool {
        self == Self::All || correction.hazard.is_none()
    }
}

#[derive(PartialEq, Eq)]
pub struct Revision {
    original: Vec<u8>,
    encoding: Encoding,
    /// Decoded.
    corrected: Vec<u8>,
}

impl Revision {
    /// `None` if there is nothing to correct.
    pub fn new<'a>(
        original: &[u8],
        encoding: Encoding,
        corrections: impl Iterator<Item = &'a Correction>,
    ) -> Option<Self> {
        let edits: Vec<_> = corrections.flat_map(|correction| correction.edits.clone()).collect();
        (!edits.is_empty()).then(|| {
            let text = encoding.decode(original);
            Self {
                original: original.to_vec(),
                encoding,
                corrected: exposed(edited(&text, 0..text.len(), &edits)),
            }
        })
    }

    pub fn patch(&self, path: &Path) -> Result<Vec<u8>> {
        if self.encoding != Encoding::Bytes {
            return Err(Error::input("a patch cannot hold UTF-16 or UTF-32"));
        }
        Ok(patch::unified(path, &self.original, &self.corrected))
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        if path == Path::new("-") {
            return Err(Error::input("it is standard input"));
        } else if self.encoding.encode(&self.encoding.decode(&self.original)) != self.original {
            return Err(Error::input("its encoding is damaged, so other bytes would change"));
        }
        replacement::replace(path, &self.original, &self.encoding.encode(&self.corrected))
    }
}

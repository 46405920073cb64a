//! Tables of SHA-256 digests, one for each block of decimal places.

use std::io::Read;
use std::sync::LazyLock;

#[cfg(feature = "cli")]
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

#[cfg(feature = "cli")]
use crate::arith::{Arith, Base};
use crate::error::{Error, Result};
use crate::input::documents::stored::{self, Format};
use crate::pi::Method;
#[cfg(feature = "cli")]
use crate::pi::Reference;

pub const BLOCK_DIGITS: u64 = 1_000_000;
/// A block is held in memory, a few at a time.
const MAX_BLOCK_DIGITS: u64 = 10_000_000;
const FORMAT: Format = Format { name: "machin-verify-digests", version: 1 };
const BUILT_IN: &str = include_str!("../../../../fixtures/pi-digests.json");

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DigestTable {
    pub block_digits: u64,
    /// The methods that agreed on the digits.
    pub methods: Vec<Method>,
    /// Digest i is of the ASCII places from i·`block_digits` + 1 on, with no `3.` and no newline.
    pub sha256: Vec<String>,
}

impl DigestTable {
    pub fn built_in() -> Result<&'static Self> {
        static TABLE: LazyLock<Result<DigestTable>> =
            LazyLock::new(|| DigestTable::read(BUILT_IN.as_bytes()));
        TABLE.as_ref().map_err(Clone::clone)
    }

    pub fn read(input: impl Read) -> Result<Self> {
        let table: Self = stored::read(input, FORMAT)?;
        if !(1..=MAX_BLOCK_DIGITS).contains(&table.block_digits) {
            return Err(Error::input(format!("the table's blocks must hold 1 to {MAX_BLOCK_DIGITS} digits")));
        }
        match table.sha256.iter().position(|digest| !stored::is_sha256(digest)) {
            Some(block) => Err(Error::input(format!(
                "the table's digest {block} is not a SHA-256 in lower-case hexadecimal"
            ))),
            None => Ok(table),
        }
    }

    #[cfg(feature = "cli")]
    pub fn to_bytes(&self) -> Vec<u8> {
        stored::to_bytes(self, FORMAT)
    }

    /// From a run in which `series` and `newton` agree.
    #[cfg(feature = "cli")]
    pub fn compute(arith: &Arith, blocks: u64, block_digits: u64) -> Result<Self> {
        let reference =
            Reference::compute(arith, &Method::DEFAULT, Base::Decimal, blocks.saturating_mul(block_digits))?;
        let digests = || reference.places().par_chunks(block_digits as usize).map(digest).collect::<Vec<_>>();
        let sha256 = digests();
        if sha256 != digests() {
            return Err(Error::inconsistent("two hashes of the same digits differ"));
        }
        reference.ensure_intact()?;
        Ok(Self { block_digits, methods: Method::DEFAULT.to_vec(), sha256 })
    }

    #[cfg(feature = "cli")]
    pub fn digits(&self) -> u64 {
        self.sha256.len() as u64 * self.block_digits
    }
}

pub fn digest(digits: &[u8]) -> String {
    hex::encode(Sha256::digest(digits))
}

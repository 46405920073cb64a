//! y-cruncher's validation files: what a run says about the digits it wrote.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::arith::Base;
use crate::error::{Error, Result};
use crate::wording::abridged;

/// What a record claims for one base.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claims {
    pub digits: u64,
    pub tallies: Option<Vec<u64>>,
    pub last_digits: Option<String>,
    /// ⌊π·base^digits⌋ modulo 2^61 − 1.
    pub hash: u64,
}

pub struct Record {
    text: String,
}

impl Record {
    pub fn read(input: impl Read) -> Result<Self> {
        let record = Self { text: crate::input::bytes::encoding::whole_text(input)? };
        match record.field("Constant:") {
            None => {
                Err(Error::input("this is not a y-cruncher validation file: it has no \"Constant:\" line"))
            }
            Some("Pi" | "Custom - Pi") => Ok(record),
            Some(other) => Err(Error::input(format!("the record is of {}, not of Pi", abridged(other, 60)))),
        }
    }

    /// Whether a file opens as a record does.
    pub fn is_at(path: &Path) -> bool {
        let mut opening = Vec::new();
        let read = File::open(path).and_then(|file| file.take(256).read_to_end(&mut opening));
        read.is_ok() && memchr::memmem::find(&opening, b"Validation").is_some()
    }

    /// Labels count only in the first column: the indented configuration repeats some.
    fn field(&self, label: &str) -> Option<&str> {
        self.text.lines().find_map(|line| line.strip_prefix(label)).map(str::trim)
    }

    pub fn claims(&self, base: Base) -> Result<Claims> {
        let (long, short) = match base {
            Base::Decimal => ("Decimal", "Dec"),
            Base::Hexadecimal => ("Hexadecimal", "Hex"),
            Base::Binary => return Err(Error::input("a y-cruncher record says nothing of binary digits")),
        };
        let lacking = |label: &str| Error::input(format!("the record has no usable \"{label}\" line"));
        let number = |label: String| {
            let value = self.field(&label).and_then(|value| value.rsplit('=').next());
            value.and_then(|value| value.trim().replace(',', "").parse().ok()).ok_or_else(|| lacking(&label))
        };
        let counts_label = format!("{short} Counts:");
        let tallies = self.field(&counts_label).map(|list| {
            let counts: Option<Vec<u64>> =
                list.trim_matches(['{', '}']).split(',').map(|count| count.trim().parse().ok()).collect();
            counts
                .filter(|counts| counts.len() == base.radix() as usize)
                .ok_or_else(|| lacking(&counts_label))
        });
        Ok(Claims {
            digits: number(format!("{long} Digits:"))?,
            tallies: tallies.transpose()?,
            last_digits: self.last_digits(&format!("Last {long} Digits:")),
            hash: number(format!("{short} Hash:"))?,
        })
    }

    /// The rows under `label`, without their positions.
    fn last_digits(&self, label: &str) -> Option<String> {
        let rows = self.text.lines().skip_while(|line| !line.starts_with(label)).skip(1);
        let rows = rows.take_while(|row| !row.trim().is_empty()).filter_map(|row| row.split(':').next());
        Some(rows.flat_map(str::split_whitespace).collect::<String>().to_ascii_lowercase())
            .filter(|digits| !digits.is_empty())
    }
}

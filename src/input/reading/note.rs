//! What a reader tells the user of its work.

use std::fmt;

use serde::Serialize;

use crate::wording::{counted, grouped};

/// Something that was unpacked, skipped or noticed on the way to the digits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Note {
    Container { format: &'static str },
    JsonValue { path: String, others_skipped: u64 },
    YcdBlocks { blocks: u64 },
    Parts { parts: u64 },
    Header { lines: u64 },
    Footer { line: u64, column: u64 },
    Comments { count: u64 },
    Labels { count: u64 },
    LabelDisagrees { line: u64, label: u64, counted: u64 },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Container { format } => write!(f, "read as {format}"),
            Self::JsonValue { path, others_skipped: 0 } => write!(f, "read the JSON value {path}"),
            Self::JsonValue { path, others_skipped } => {
                write!(
                    f,
                    "read the JSON value {path} and skipped {}",
                    counted(*others_skipped, "shorter number")
                )
            }
            Self::YcdBlocks { blocks } => write!(f, "read {}", counted(*blocks, "y-cruncher block")),
            Self::Parts { parts } => write!(f, "joined {}", counted(*parts, "part")),
            Self::Header { lines } => write!(f, "skipped {} of header", counted(*lines, "line")),
            Self::Footer { line, column: 1 } => write!(f, "skipped a footer from line {line}"),
            Self::Footer { line, column } => write!(f, "skipped a footer from line {line}, column {column}"),
            Self::Comments { count } => write!(f, "skipped {}", counted(*count, "comment")),
            Self::Labels { count } => write!(f, "skipped {}", counted(*count, "label")),
            Self::LabelDisagrees { line, label, counted } => write!(
                f,
                "the labels disagree with the digits counted: line {line} is labelled {}, where the count gives {}",
                grouped(label),
                grouped(counted)
            ),
        }
    }
}

//! What a reader tells the user of its work.

use std::fmt;

use serde::Serialize;

use crate::wording::{abridged, counted, grouped};

/// Which position the label of an excerpt gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum LabelMeaning {
    /// That of the row's first digit
    First,
    /// That of the row's last digit
    Last,
    /// That of the digit before the row
    Before,
}

impl LabelMeaning {
    pub fn name(self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Last => "last",
            Self::Before => "before",
        }
    }
}

impl fmt::Display for LabelMeaning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Before => f.write_str("the position before its row"),
            _ => write!(f, "the position of its row's {} digit", self.name()),
        }
    }
}

/// How much text was skipped, and how it begins. Blank lines do not count.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Skipped {
    pub lines: u64,
    pub characters: u64,
    /// How many of the characters are 0 to 9.
    pub figures: u64,
    pub begins: String,
}

impl Skipped {
    const QUOTED_CHARACTERS: usize = 40;

    /// Counts plain text. `written` gives it as it was written, and is called for the first only.
    pub fn add(&mut self, text: &[u8], starts_line: bool, written: impl FnOnce() -> String) {
        if self.lines == 0 {
            self.begins = abridged(written().trim(), Self::QUOTED_CHARACTERS);
        }
        self.lines += u64::from(starts_line || self.lines == 0);
        self.characters += text.trim_ascii().len() as u64;
        self.figures += text.iter().filter(|byte| byte.is_ascii_digit()).count() as u64;
    }

    pub fn extend(&mut self, later: Self) {
        if self.lines == 0 {
            self.begins = later.begins;
        }
        self.lines += later.lines;
        self.characters += later.characters;
        self.figures += later.figures;
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (lines, figures) = (counted(self.lines, "line"), counted(self.figures, "figure"));
        write!(f, "{lines} with {figures}, beginning {:?}", self.begins)
    }
}

/// Something that was unpacked, skipped or noticed on the way to the digits.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Note {
    Container {
        format: &'static str,
    },
    JsonValue {
        path: String,
        others_skipped: u64,
    },
    YcdBlocks {
        blocks: u64,
    },
    Parts {
        parts: u64,
    },
    Field {
        line: u64,
        column: u64,
        frame: String,
        rows: u64,
    },
    Matched {
        rows: u64,
        #[serde(flatten)]
        skipped: Skipped,
    },
    Excerpts {
        rows: u64,
        label: LabelMeaning,
    },
    InPart {
        part: String,
        note: Box<Note>,
    },
    UnlistedInParts {
        count: u64,
    },
    FurtherValues {
        count: u64,
    },
    Header {
        #[serde(flatten)]
        skipped: Skipped,
    },
    Between {
        line: u64,
        #[serde(flatten)]
        skipped: Skipped,
    },
    Footer {
        line: u64,
        column: u64,
        #[serde(flatten)]
        skipped: Skipped,
    },
    NameClaims {
        digits: u64,
        found: u64,
    },
    Comments {
        count: u64,
    },
    Labels {
        count: u64,
    },
    LabelDisagrees {
        line: u64,
        label: u64,
        counted: u64,
    },
}

impl Note {
    pub fn tells_of_skipping(&self) -> bool {
        matches!(
            self,
            Self::Header { .. } | Self::Between { .. } | Self::Footer { .. } | Self::Matched { .. }
        )
    }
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
            Self::Field { line, column, frame, rows } => {
                write!(
                    f,
                    "read the field ‹…› of {frame:?} in {}, from line {line}, column {column}",
                    counted(*rows, "row")
                )
            }
            Self::Matched { rows, skipped: Skipped { lines: 0, .. } } => {
                write!(f, "read {} by --match", counted(*rows, "row"))
            }
            Self::Matched { rows, skipped } => {
                write!(f, "read {} by --match, and skipped {skipped}", counted(*rows, "row"))
            }
            Self::Excerpts { rows, label } => {
                write!(f, "judged {}, each label as {label}", counted(*rows, "excerpt"))
            }
            Self::InPart { part, note } => write!(f, "{part}: {note}"),
            Self::UnlistedInParts { count } => {
                write!(f, "skipped text at {} of the parts", counted(*count, "more place"))
            }
            Self::FurtherValues { count } => {
                write!(f, "found {} of π, and each must be right too", counted(*count, "further value"))
            }
            Self::Header { skipped } => write!(f, "skipped a header of {skipped}"),
            Self::Between { line, skipped } => {
                write!(f, "skipped text among the rows, from line {line}: {skipped}")
            }
            Self::Footer { line, column: 1, skipped } => {
                write!(f, "skipped a footer from line {line}: {skipped}")
            }
            Self::Footer { line, column, skipped } => {
                write!(f, "skipped a footer from line {line}, column {column}: {skipped}")
            }
            Self::NameClaims { digits, found } => {
                write!(
                    f,
                    "the name speaks of {}, and the file holds {}",
                    counted(*digits, "digit"),
                    grouped(found)
                )
            }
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

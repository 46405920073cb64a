//! The lines of a program's streams that a failure shows.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::LazyLock;

use regex::bytes::Regex;

use crate::wording::abridged;

const OUTPUT_LINES: usize = 5;
const LINE_CHARACTERS: usize = 200;
const TAIL_BYTES: u64 = 2000;
const TAIL_LINES: usize = 8;
const SEARCHED_BYTES: u64 = 1 << 20;

/// A line that states an error. Stack frames are indented, and Rust's message follows its colon.
static MESSAGE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?mi-u)^(?:\S.*)?(?:error|exception|panic|fatal|assert|abort)(?:.*:\r?\n)?.*")
        .expect("the pattern is valid")
});

fn lines(bytes: &[u8]) -> Vec<String> {
    String::from_utf8_lossy(bytes).trim_end().lines().map(|line| abridged(line, LINE_CHARACTERS)).collect()
}

pub fn of_output(output: &[u8]) -> Vec<String> {
    let mut lines = lines(&output[..output.len().min(SEARCHED_BYTES as usize)]);
    if lines.len() > OUTPUT_LINES {
        lines.splice(OUTPUT_LINES - 2..lines.len() - 1, ["…".to_owned()]);
    }
    lines
}

/// The last lines, after the first message if they leave it out.
pub fn of_stderr(path: &Path) -> io::Result<Vec<String>> {
    let (mut file, mut head, mut end) = (File::open(path)?, Vec::new(), Vec::new());
    (&file).take(SEARCHED_BYTES).read_to_end(&mut head)?;
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL_BYTES)))?;
    file.take(TAIL_BYTES).read_to_end(&mut end)?;
    let mut tail = lines(&end);
    tail.drain(..tail.len().saturating_sub(TAIL_LINES));
    let mut message = MESSAGE.find(&head).map_or(Vec::new(), |message| lines(message.as_bytes()));
    message.retain(|line| !tail.contains(line));
    message.extend((!message.is_empty()).then(|| "…".to_owned()));
    Ok([message, tail].concat())
}

//! Whether a file that was given to `check` is one for `scan`.

use std::path::Path;

use super::file::Finder;
use super::role::Source;
use crate::arith::Arith;
use crate::pi::Method;

/// Why a file that was given to `check` is one for `scan`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    /// `check` judges only π.
    SeveralConstants,
    /// It is mostly words, with a constant among them.
    SourceWithConstant,
}

/// What `scan` would find in a small file.
pub fn content(arith: &Arith, path: &Path) -> Option<Content> {
    const MAX_BYTES: u64 = 1 << 20;
    let is_small = path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_BYTES);
    let text = is_small.then(|| std::fs::read(path).ok())??;
    let points =
        memchr::memchr_iter(b'.', &text).filter(|&point| text.get(point + 1).is_some_and(u8::is_ascii_digit));
    let letters = text.iter().filter(|byte| byte.is_ascii_alphabetic() && !byte.is_ascii_hexdigit()).count();
    let is_source = 10 * letters > text.len() && text.iter().any(|byte| b"=#(".contains(byte));
    if points.count() < 2 && !is_source {
        return None;
    }
    let found = Finder::new(arith, &[Method::Series]).ok()?.find(&Source::plain(&text), &[]).ok()?;
    let first = found.first()?.finding.constant;
    match found.iter().any(|other| other.finding.constant != first) {
        true => Some(Content::SeveralConstants),
        false => is_source.then_some(Content::SourceWithConstant),
    }
}

//! Texts, each with its verdicts and its corrections.

mod long_literals;
mod properties;
mod verdicts;

use std::path::Path;
use std::sync::LazyLock;

use super::file::{Finder, Located};
use super::finding::edited;
use super::fixing::Fixes;
use super::known::index_of;
use super::role::Source;
use crate::arith::{Arith, Base};
use crate::pi::Method;

static ARITH: LazyLock<Arith> = LazyLock::new(Arith::default);
static FINDER: LazyLock<Finder> = LazyLock::new(|| Finder::new(&ARITH, &Method::DEFAULT).unwrap());

fn found_in(path: &str, text: &str) -> Vec<Located> {
    FINDER.find(&Source::new(text.as_bytes(), Path::new(path)), &[]).unwrap()
}

fn found(text: &str) -> Vec<Located> {
    found_in("a.c", text)
}

/// "constant verdict" for each finding.
fn verdicts(text: &str) -> String {
    let verdict =
        |located: &Located| format!("{} {:?}", located.finding.constant, located.finding.reason.verdict());
    found(text).iter().map(verdict).collect::<Vec<_>>().join(", ")
}

fn fixed(text: &str, fixes: Fixes) -> String {
    let corrections = found(text).into_iter().filter_map(|located| located.finding.correction);
    let edits: Vec<_> =
        corrections.filter(|correction| fixes.allows(correction)).flat_map(|fix| fix.edits).collect();
    String::from_utf8(edited(text.as_bytes(), 0..text.len(), &edits)).unwrap()
}

/// The first significant digits of a constant.
fn digits(constant: &str, count: usize) -> String {
    let known = FINDER.known.digits(index_of(constant), Base::Decimal, count).unwrap();
    String::from_utf8(known.digits[..count].to_vec()).unwrap()
}

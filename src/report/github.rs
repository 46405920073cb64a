//! GitHub Actions annotations. Each is one line, so no one's text can start a command of its own.

use super::{Case, Status, plain};
use crate::wording::printable;

pub fn annotation(case: &Case) -> Option<String> {
    if case.status == Status::Right {
        return None;
    }
    let mut properties = Vec::new();
    if let Some(file) = &case.file {
        properties.push(format!("file={}", property(file)));
        properties.extend(case.place.map(|place| format!("line={},col={}", place.line, place.column)));
    }
    properties.push(format!("title={}", property(&case.name)));
    let message: Vec<_> = case.lines.iter().map(|line| data(&plain(line))).collect();
    Some(format!("::error {}::{}", properties.join(","), message.join("%0A")))
}

fn data(text: &str) -> String {
    let escaped = text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    printable(&escaped)
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}

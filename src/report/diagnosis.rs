//! A diagnosis in words.

use crate::verify::diagnosis::{Diagnosis, Edit, EditKind};
use crate::wording::{counted, grouped, listed};

pub fn describe(diagnosis: &Diagnosis) -> Vec<String> {
    let noise = |from: &Option<u64>| {
        from.map(|from| format!("from position {} on, the digits are noise", grouped(from)))
    };
    let only = |line: String| vec![line];
    match diagnosis {
        Diagnosis::IntegerPart => only("the integer part is wrong".to_owned()),
        Diagnosis::LastDigit => only("a bad last digit: it is neither truncated nor rounded".to_owned()),
        Diagnosis::OtherConvention { found } => {
            only(format!("the last digit is {found}, which is not the convention that applies here"))
        }
        Diagnosis::BadTail { length } => {
            let cause = if *length > 2 { ": probably too few guard digits" } else { "" };
            only(format!("a bad tail of {}{cause}", counted(*length, "digit")))
        }
        Diagnosis::Noise { from, double_precision } => {
            let cause = if *double_precision {
                "that is about the 16 digits of a double"
            } else {
                "precision or terms ran out"
            };
            only(format!("right up to position {}, and noise from there: {cause}", grouped(from - 1)))
        }
        Diagnosis::Excerpt { offset } => only(format!(
            "these are digits of π from position {}: check them with --offset {offset}",
            grouped(offset)
        )),
        Diagnosis::OtherConstant { constant } => {
            only(format!("these are the digits of {constant}, not of π"))
        }
        Diagnosis::NotPi => only(
            "these digits are not π from its start; if they are from further on, --offset P says where"
                .to_owned(),
        ),
        Diagnosis::MissedCarry { count, first } => {
            only(format!("one too low at {}, as a missed carry leaves it", positions(*count, first)))
        }
        Diagnosis::Scattered { count, first, noise_from } => {
            let kind = if *count == 1 {
                "1 isolated wrong digit".to_owned()
            } else {
                counted(*count, "scattered wrong digit")
            };
            [Some(format!("{kind}, at {}", positions(*count, first))), noise(noise_from)]
                .into_iter()
                .flatten()
                .collect()
        }
        Diagnosis::Shifted { count, edits, shift, other_wrong_digits, noise_from } => {
            let mut lines: Vec<_> = edits.iter().map(describe_edit).collect();
            lines.extend(
                (*count > edits.len() as u64)
                    .then(|| format!("and {} like that", counted(count - edits.len() as u64, "more place"))),
            );
            let but = if *other_wrong_digits > 0 {
                format!("apart from {}, ", counted(*other_wrong_digits, "wrong digit"))
            } else {
                String::new()
            };
            let shifted = if *shift == 0 {
                "and ends in step".to_owned()
            } else {
                format!("but shifted by {}", grouped(shift.unsigned_abs()))
            };
            lines.push(format!(
                "{but}{} is right, {shifted}",
                if noise_from.is_some() { "what follows" } else { "the rest" }
            ));
            lines.extend(noise(noise_from));
            lines
        }
    }
}

fn describe_edit(edit: &Edit) -> String {
    let (position, added, removed) =
        (grouped(edit.position), counted(edit.added, "digit"), counted(edit.removed, "digit"));
    match edit.kind {
        EditKind::Dropped => format!("{removed} dropped at position {position}"),
        EditKind::Inserted => format!("{added} inserted at position {position}"),
        EditKind::Repeated => format!("{added} repeated at position {position}"),
        EditKind::Damaged => {
            format!("a damaged run at position {position}: {added} in place of {removed} of π")
        }
    }
}

fn positions(count: u64, first: &[u64]) -> String {
    let more = (count > first.len() as u64).then(|| format!("{} more", grouped(count - first.len() as u64)));
    format!("position{} {}", if count == 1 { "" } else { "s" }, listed(first.iter().map(grouped).chain(more)))
}

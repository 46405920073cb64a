//! A sorted line as the pieces that `--explain` shows.

use std::ops::Range;

use crate::input::digits::lines::Line;
use crate::input::digits::text::alphabet::{has_alphanumeric, is_separator};
use crate::input::digits::text::fields::sorting::row::{Row, Sort};
use crate::input::digits::text::skipped::prose;
use crate::input::reading::ledger::Role;

pub fn pieces(line: &Line, sort: Sort, row: &Row) -> Vec<(Role, Range<usize>)> {
    let side = |span: &Range<usize>, is_left: bool| match row.label {
        Some(label) if label.is_on_left == is_left => Role::Label,
        _ if !has_alphanumeric(&line.text[span.clone()]) => Role::Filler,
        _ if !is_left && row.has_lone_label => Role::Label,
        _ => Role::Note,
    };
    let mut pieces = vec![(side(&row.left, true), row.left.clone()), (Role::Prefix, row.prefix.clone())];
    let groups = &row.field.groups;
    let (integer, places) =
        groups.split_at(groups.partition_point(|group| Some(group.end) <= row.field.point));
    let whole = |groups: &[Range<usize>]| Some((Role::Digits, groups.first()?.start..groups.last()?.end));
    pieces.extend(whole(integer));
    pieces.extend(row.field.point.map(|point| (Role::Point, point..point + 1)));
    pieces.extend(whole(places));
    pieces.push((side(&row.right, false), row.right.clone()));
    let closing = row.rest.start
        + if groups.is_empty() { 0 } else { prose::closing(&line.text[row.rest.clone()]).length };
    let rest = &line.text[closing..row.rest.end];
    let role = match sort {
        Sort::Marker(_) => Role::Label,
        Sort::Row | Sort::Restart if !has_alphanumeric(rest) => Role::Filler,
        _ => Role::Text,
    };
    pieces.extend([
        (Role::Closing, row.rest.start..closing),
        (role, closing..row.rest.end),
        (Role::Comment, row.comment.clone()),
    ]);
    pieces.retain(|(_, span)| !line.text[span.clone()].iter().all(|&byte| is_separator(byte)));
    pieces
}

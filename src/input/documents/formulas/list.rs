//! A formula a line, wrapped over several, or in a LaTeX display.

use std::path::Path;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;

use super::comments::{self, Layers};
use super::entry::{Entry, Statement};
use super::{latex, line};
use crate::machin::formula::Term;
use crate::machin::notation::{FIRST_COLUMN, Found, MAX_TERMS, find_formula};

const SIGNS: [char; 4] = ['+', '-', '−', '–'];
const RENDERED: &str = "{\\displaystyle";

/// Comments are read only where nothing else is a formula, as in source code. In a list they are what was left out.
pub fn entries(path: &Path, text: &str) -> Vec<Entry> {
    let Layers { code, comments } = comments::layers(text);
    let is_read = |entry: &Entry| matches!(entry.formula, Some(Ok(_)));
    let entries = statements(path, &code, |_| true);
    if entries.iter().any(is_read) {
        return entries;
    }
    let commented = statements(path, &comments, line::may_be_formula);
    if commented.is_empty() {
        return entries;
    }
    let commented = commented.into_iter().map(|entry| Entry { is_cut_out: true, ..entry });
    statements(path, &code, line::may_be_formula).into_iter().chain(commented).collect()
}

/// An entry for each that is `wanted`, once its lines are joined.
fn statements(path: &Path, text: &str, wanted: fn(&str) -> bool) -> Vec<Entry> {
    let (mut entries, mut lines) = (Vec::new(), without_renderings(text).into_iter().zip(1..).peekable());
    let mut left_side = String::new();
    while let Some((line, number)) = lines.next() {
        let mut text = line::without_comment(line).to_owned();
        let is_left_side = lines.peek().is_some_and(|(next, _)| next.trim_start().starts_with('='));
        let is_heading =
            entries.is_empty() && line::is_heading(&text) && !(is_left_side && line::names_pi(&text));
        if line::is_blank(&text) || line::is_label(&text) || is_heading {
            continue;
        }
        if let Some(close) = latex::closing_of(&text) {
            while !text.trim_start()[2..].contains(&close)
                && let Some((line, _)) = lines.next()
            {
                text.extend(["\n", line::without_comment(line)]);
            }
            if let rows @ [_, _, ..] = &latex::equations(&text, number)[..] {
                entries.extend(rows.iter().map(|row| row.entry(path)));
                continue;
            }
        }
        if text.trim_start().starts_with('=') {
            text.insert_str(0, &left_side);
        }
        for _ in 0..MAX_TERMS {
            let Some((next, _)) = lines.next_if(|(next, _)| continues(&text, line::without_comment(next)))
            else {
                break;
            };
            text.extend(["\n", line::without_comment(next)]);
        }
        if !wanted(&text) {
            continue;
        }
        let (name, start, stated) = line::split_name(&text);
        let span = start..start + line::formula_length(&text[start..]);
        left_side =
            text[span.clone()].split_once('=').map_or(String::new(), |(left, _)| left.replace('\n', " "));
        entries.push(Entry::new(path, name, &Statement { text: &text, span, line: number, stated }));
    }
    entries
}

/// What is copied from Wikipedia has each formula twice: drawn, often a symbol a line, and then as TeX.
fn without_renderings(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    for index in 0..lines.len() {
        if lines[index].trim_start().starts_with(RENDERED) {
            let is_symbol = |line: &&mut &str| {
                let symbol = line.trim();
                symbol.chars().count() <= 1
                    || symbol.chars().all(char::is_numeric)
                    || symbol.chars().all(char::is_alphabetic)
            };
            lines[..index].iter_mut().rev().take_while(is_symbol).for_each(|line| *line = "");
        }
    }
    lines
}

/// Whether `next` is more of the formula that `text` has begun.
fn continues(text: &str, next: &str) -> bool {
    let (end, start) = (text.trim_end(), next.trim_start().trim_start_matches('&').trim_start());
    let indent = |line: &str| line.len() - line.trim_start().len();
    let has_sides = |text: &str| text.contains('=');
    let ends_in_note =
        end.rsplit_once('\t').is_some_and(|(before, last)| line::has_terms(before) && !line::has_terms(last));
    if start.is_empty() || ends_in_note || (has_sides(text) && has_sides(next)) {
        return false;
    }
    let is_unfinished = end.ends_with(SIGNS)
        || end.ends_with(['=', '*', '(', '&'])
        || (end.ends_with('\\') && !end.ends_with("\\\\"));
    let closes = start.starts_with(')') && end.matches('(').count() > end.matches(')').count();
    let scales = start.starts_with(['*', '/'])
        && line::has_digits(start)
        && line::words(start).next().is_none()
        && !line::has_terms(start);
    // A line that opens with a sign can also be a formula of its own, and then it is near π or π/4.
    is_unfinished
        || closes
        || scales
        || start.starts_with('=')
        || (start.starts_with(SIGNS)
            && match has_sides(next) {
                true => !is_near_target(text),
                false => !is_near_target(next) || (has_sides(text) && indent(next) > indent(text)),
            })
}

/// Decides only where a formula ends, and never a verdict.
fn is_near_target(text: &str) -> bool {
    let float = |value| f64::rounding_from(value, RoundingMode::Nearest).0;
    let Ok(Found { formula, .. }) = find_formula(&text[line::split_name(text).1..], FIRST_COLUMN) else {
        return false;
    };
    let angles =
        formula.terms.iter().map(|Term { coefficient, tangent }| float(coefficient) * float(tangent).atan());
    let quarters = angles.sum::<f64>().abs() / std::f64::consts::FRAC_PI_4;
    [1.0, 4.0].iter().any(|target| (quarters / target - 1.0).abs() < 0.02)
}

//! What the parts of one line are: a name, a formula, notes or a comment.

use std::sync::LazyLock;

use malachite::Rational;
use regex::bytes::Regex;

use crate::machin::formula::PiMultiple;
use crate::machin::notation::{
    divisor_of_pi, is_function_name, is_mathematical, is_name_of_pi, parse_target,
};

/// A macro, a Fortran declaration or a typed constant, up to its value; or bc's `scale=100;`.
static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?-u)^\s*(?:#\s*define\s+(\w+)|[\w\s*(),=]*::\s*(\w+)\s*=|(?:\w+\s+)*(\w+):\s*\w+\s*=|scale\s*=\s*\d+\s*;?)")
        .expect("the pattern is valid")
});

/// Where the value of a declaration starts, and the multiple of π that its name states.
fn declaration(text: &str) -> Option<(usize, Option<PiMultiple>)> {
    let groups = DECLARATION.captures(text.as_bytes())?;
    let stated = match groups.iter().skip(1).flatten().next() {
        Some(name) => Some(PiMultiple(Rational::from_unsigneds(1, divisor_of_pi(&text[name.range()])?))),
        None => None,
    };
    Some((groups[0].len(), stated)).filter(|&(start, _)| !text[start..].starts_with('='))
}

pub fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|character: char| !character.is_ascii_alphabetic())
        .filter(|word| !word.is_empty())
        .map(str::to_ascii_lowercase)
}

pub fn has_terms(text: &str) -> bool {
    // bc's arctangent.
    let calls_a = || text.match_indices("a(").any(|(at, _)| !text[..at].ends_with(char::is_alphabetic));
    // In `two_mul_arctan_inv_2` the word is part of a name.
    let unnamed = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    let has_function =
        unnamed.filter(|name| !is_snake_case(name)).flat_map(words).any(|word| is_function_name(&word));
    text.contains(['[', ']']) || (has_digits(text) && (has_function || calls_a()))
}

fn is_snake_case(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.matches('_').count() > 1
}

pub fn names_pi(text: &str) -> bool {
    text.contains('π') || words(text).any(|word| word == "pi")
}

/// An argument that names nothing on the disk. File names seldom have these signs, and end in a word.
pub fn is_meant_as_formula(text: &str) -> bool {
    let has_extension = text.rsplit_once('.').is_some_and(|(_, end)| {
        (2..=4).contains(&end.len()) && end.bytes().all(|byte| byte.is_ascii_lowercase())
    });
    has_terms(text) || (text.contains(['=', '(', '{', '*', '+', 'π']) && !has_extension)
}

fn is_part_of_formula(text: &str) -> bool {
    has_terms(text) || text.contains(['=', '\\', '$']) || (text.contains(['/', '*']) && names_pi(text))
}

/// As in `#2`.
pub fn is_numbered(line: &str) -> bool {
    line.trim_start()
        .strip_prefix('#')
        .is_some_and(|rest| rest.starts_with(|first: char| first.is_ascii_digit()))
}

pub fn without_comment(line: &str) -> &str {
    let starts_comment = |&(index, mark): &(usize, char)| {
        let (before, rest) = line.split_at(index);
        let is_name = || {
            before.trim().is_empty() && (is_numbered(rest) || rest.starts_with("#define")) && has_terms(rest)
        };
        let is_comment = match mark {
            '#' => !is_name(),
            // Maxima's and Scilab's π.
            '%' => !rest.starts_with("%pi"),
            '!' => true,
            // Julia's fraction has a number after it.
            '/' => rest.strip_prefix("//").is_some_and(|rest| {
                before.trim_end().chars().next_back().is_none_or(|last| last == ';')
                    || !rest.trim_start().starts_with(|first: char| first.is_ascii_digit())
            }),
            _ => false,
        };
        is_comment && before.chars().next_back().is_none_or(|last| last.is_whitespace() || last == ';')
    };
    &line[..line.char_indices().find(starts_comment).map_or(line.len(), |(index, _)| index)]
}

/// Among prose or code, where a bracket alone is a citation or an index.
pub fn may_be_formula(text: &str) -> bool {
    /// A bracket after a coefficient, or two that a sign joins.
    static BRACKET_TERM: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(?-u)\d[ *]*\[ *\d|\d *\] *(?:[-+]|\xe2\x88\x92) *\[ *\d").expect("the pattern is valid")
    });
    /// It may be an arctangent by another name.
    static CALL: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"(?-u)[A-Za-z_]\( *\d").expect("the pattern is valid"));
    let computes_pi = text.contains('=') && names_pi(text) && CALL.is_match(text.as_bytes());
    computes_pi || BRACKET_TERM.is_match(text.as_bytes()) || has_terms(&text.replace(['[', ']'], " "))
}

pub fn has_digits(text: &str) -> bool {
    text.contains(|character: char| character.is_ascii_digit())
}

/// A line that only announces what follows, as a theorem's header does.
pub fn is_label(text: &str) -> bool {
    let label = text.trim_end().strip_suffix(':');
    label.is_some_and(|label| !is_part_of_formula(label) && parse_target(label).is_err())
}

/// Also the marks around a block of comment or mathematics, Markdown's fences, Excel's `sep=` line, and the primes
/// that follow each of Arndt's formulas.
pub fn is_blank(text: &str) -> bool {
    let primes = text.trim().strip_prefix('{').and_then(|inner| inner.strip_suffix('}'));
    text.trim_matches([' ', '\t', ',', ';', '\u{a0}']).is_empty()
        || ["*/", "(*", "*)", "[math]", "[/math]"].contains(&text.trim())
        || ["```", "sep=", "scale=", "import ", "from "]
            .iter()
            .any(|mark| text.starts_with(mark) && !has_terms(text))
        || primes.is_some_and(|primes| primes.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b',' | b' ')))
}

/// A title or a row of column names, before the first formula.
pub fn is_heading(text: &str) -> bool {
    !is_part_of_formula(text) && !has_digits(text) && !words(text).any(|word| is_function_name(&word))
}

/// The name in a leading column, where the formula starts, and the target that peria's second
/// column states.
pub fn split_name(text: &str) -> (Option<String>, usize, Option<PiMultiple>) {
    if let Some((start, stated)) = declaration(text) {
        return (None, start, stated);
    }
    let start_of = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    if let [score, quarters, first_term] = text.split_whitespace().take(3).collect::<Vec<_>>()[..]
        && score.parse::<f64>().is_ok()
        && let Ok(quarters) = quarters.parse::<i64>()
        && has_terms(first_term)
        && !first_term.starts_with(['*', '[', 'a'])
        && (quarters >= 0 || text.contains('\t'))
    {
        return (
            Some(score.to_owned()),
            start_of(first_term),
            Some(PiMultiple(Rational::from_signeds(quarters, 4))),
        );
    }
    let first_line = text.lines().next().unwrap_or("");
    let named = |name: &str, rest: &str| {
        (Some(name.trim().to_owned()).filter(|name| !name.is_empty()), start_of(rest), None)
    };
    let mut columns = first_line.split('\t');
    if let (Some(name), Some(second)) = (columns.next(), columns.clone().next())
        && !is_part_of_formula(name)
    {
        return named(name, columns.find(|column| is_part_of_formula(column)).unwrap_or(second));
    }
    if let Some((name, rest)) = first_line.split_once([':', ',', ';']).filter(|(name, rest)| {
        // Not code's `::` or `:=`, nor the end of an entity such as `&pi;`.
        let is_entity = name.rsplit(' ').next().is_some_and(|last| last.contains('&'))
            && first_line[name.len()..].starts_with(';');
        !is_part_of_formula(name) && !rest.starts_with([':', '=']) && !is_entity
    }) {
        return named(name, rest);
    }
    match first_line.trim_start().split_once(' ') {
        Some((name, rest)) if is_a_name(name, rest) && !rest.trim_start().starts_with(['=', ':']) => {
            named(name, rest)
        }
        _ => (None, 0, None),
    }
}

fn is_a_name(word: &str, rest: &str) -> bool {
    let is_letter = word.chars().count() == 1 && word.starts_with(char::is_lowercase);
    let is_variable =
        is_letter && rest.trim_start().starts_with(|next: char| next.is_alphabetic() || next == '\\');
    (is_numbered(word) || word.starts_with(|character: char| character.is_alphabetic() && character != 'π'))
        && !is_part_of_formula(word)
        && !is_name_of_pi(word.rsplit(['.', ':']).next().unwrap_or(word))
        && words(word).next().is_none_or(|word| word != "pi" && !is_function_name(&word))
        && !is_mathematical(&word.to_lowercase())
        && !is_variable
}

/// Up to the last tab-separated column that is part of the formula. Later ones are notes.
pub fn formula_length(text: &str) -> usize {
    let first = text.split('\t').next().unwrap_or("");
    let last = text
        .rsplit('\t')
        .find(|column| {
            is_part_of_formula(column) || column.trim().eq_ignore_ascii_case("pi") || column.trim() == "π"
        })
        .unwrap_or(first);
    last.as_ptr().addr() - text.as_ptr().addr() + last.len()
}

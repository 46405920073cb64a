//! What the code around a literal says of it. Nothing here looks at the literal's digits.

mod binding;
mod expression;
mod names;
#[cfg(test)]
mod tests;
mod tokens;

use std::ops::Range;

use memchr::memmem::rfind;

use self::binding::{Binding, Form};
pub use self::expression::{Expression, Operation};
pub use self::names::{Name, Strength, may_precede};
use self::tokens::Token;
use super::role::{Role, Source};

/// How much is read on either side.
const REACH: usize = 200;
/// How far back the start of a block comment is looked for.
const COMMENT_REACH: usize = 2000;

pub struct Context {
    pub name: Option<Name>,
    pub expression: Expression,
    /// In a document or a comment, or among the words of a string.
    pub is_prose: bool,
    /// It stands where code takes a value. If not, it may be a word of some text, or what the code looks for.
    pub is_computed_with: bool,
}

impl Context {
    pub fn of(source: &Source, span: &Range<usize>) -> Self {
        let text = source.text;
        let suffix = text[span.end..]
            .iter()
            .take(16)
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"_#!".contains(byte));
        let end = span.end + suffix.count();
        let before = &text[span.start.saturating_sub(REACH)..span.start];
        // Two lines before its own hold the head of any declaration.
        let start = memchr::memrchr_iter(b'\n', before).nth(2).unwrap_or(0);
        let before = format!(
            "{}{}",
            if span.start <= REACH { "\n" } else { "" },
            String::from_utf8_lossy(&before[start..])
        );
        let after = String::from_utf8_lossy(&text[end..text.len().min(end + REACH)]);

        let (mut left, mut is_commented) = (tokens::split(&before), false);
        while let Some(comment) = left.open_comment {
            (left, is_commented) = (tokens::split(comment), true);
        }
        let after = if is_commented { after.split(['\n']).next().unwrap_or_default() } else { &after };
        let right =
            tokens::split(if is_commented { after.split("*/").next().unwrap_or_default() } else { after });
        let is_prose = source.role() == Role::Document
            || is_commented
            || is_in_block_comment(&text[..span.start])
            || is_in_sentence(&before);
        let binding = binding::of(&left.list, &right.list);
        let name = binding.as_ref().and_then(|binding| name(binding, is_prose));
        let expression = Expression::of(&left.list, &right.list);
        let is_value = match left.list.last() {
            Some(Token::Quote) => matches!(name, Some(Name::Of { .. })),
            _ => binding.is_some() || is_operand(&left.list, &right.list),
        };
        Self { name, is_prose, is_computed_with: is_value && !expression.is_compared, expression }
    }

    /// How strongly its name says that it is this constant.
    pub fn naming(&self, constant: usize) -> Option<Strength> {
        match &self.name {
            Some(Name::Of { constants, strength }) if constants.contains(&constant) => Some(*strength),
            _ => None,
        }
    }
}

/// Whether an operator or a bracket takes the literal, with no word of a sentence after it.
fn is_operand(before: &[Token], after: &[Token]) -> bool {
    let is_arithmetic = |token: &Token| matches!(token, Token::Mark('*' | '/' | '+' | '-'));
    let takes_a_value = |token: &Token| {
        is_arithmetic(token)
            || matches!(token, Token::Assign | Token::Word("return") | Token::Mark('(' | ',' | '?'))
    };
    (before.last().is_some_and(takes_a_value) || after.first().is_some_and(is_arithmetic))
        && !matches!(after.first(), Some(Token::Word(_)))
}

fn name(binding: &Binding, is_prose: bool) -> Option<Name> {
    let utmost = match binding.form {
        _ if is_prose => Strength::Weak,
        Form::Label => Strength::Loose,
        Form::Declaration => Strength::Exact,
    };
    Some(match names::meaning(binding.identifier)? {
        Name::Of { constants, strength } => Name::Of { constants, strength: strength.min(utmost) },
        Name::Qualified => Name::Qualified,
    })
}

fn is_in_block_comment(before: &[u8]) -> bool {
    let before = &before[before.len().saturating_sub(COMMENT_REACH)..];
    rfind(before, b"/*").is_some_and(|start| {
        // The glob `src/*` opens nothing.
        let is_glob =
            start > 0 && !before[start - 1].is_ascii_whitespace() && !b";,)".contains(&before[start - 1]);
        !is_glob && rfind(&before[start..], b"*/").is_none()
    })
}

/// Whether a string is open on the last line, and holds a word.
fn is_in_sentence(before: &str) -> bool {
    let line = before.rsplit('\n').next().unwrap_or_default();
    line.matches('"').count() % 2 == 1
        && line.rsplit('"').next().is_some_and(|open| open.contains(char::is_alphabetic))
}

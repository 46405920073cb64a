//! The part that a literal plays in its statement.

use super::names::{is_listed, is_type, words};
use super::tokens::Token::{self, Assign, Compare, LineEnd, Mark, Number, Word};

/// Words of code that works with angles and circles.
const ANGULAR: &str = "sin cos tan sinf cosf tanf asin acos atan angle ang angles theta phi rad radian radians \
    deg degree degrees radius area circumference diameter circle phase freq frequency omega rotate rotation rot \
    yaw pitch roll heading bearing lat lon lng latitude longitude arc pi";
const ASSERTIONS: &str = "assert expect expected should require approx";
/// A number of this many digits was computed or measured, and not chosen.
const LONG_NUMBER_DIGITS: usize = 5;

/// What a literal is an operand of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    /// A product that also has 180 or 360.
    Conversion,
    Product,
    None,
}

pub struct Expression {
    pub operation: Operation,
    /// It is compared, alone or in a product.
    pub is_compared: bool,
    pub has_angular_word: bool,
    pub is_assertion: bool,
    /// Another long number stands in the statement, as in a list or a polynomial.
    pub has_other_numbers: bool,
}

impl Expression {
    pub fn of(before: &[Token], after: &[Token]) -> Self {
        let (leftward, rightward) = (|| before.iter().rev().copied(), || after.iter().copied());
        let line = || leftward().take_while(is_in_statement).chain(rightward().take_while(is_in_statement));
        let line_words: Vec<_> = line()
            .flat_map(|token| if let Word(identifier) = token { words(identifier) } else { Vec::new() })
            .collect();
        let has_word_of = |list| line_words.iter().any(|word| is_listed(list, word));

        // What follows a call's bracket works on the result.
        let is_argument = matches!(before, [.., Word(function), Mark('(')] if !is_type(function) && *function != "return")
            || matches!(before, [.., Mark(',')]);
        let is_last_argument = is_argument && after.first() == Some(&Mark(')'));
        let neighbours = [neighbour(leftward()), neighbour(rightward()).filter(|_| !is_last_argument)];
        let is_factor = neighbours.iter().any(|token| matches!(token, Some(Mark('*' | '/'))));
        let operation =
            if is_factor && (has_degrees(leftward(), ')', '(') || has_degrees(rightward(), '(', ')')) {
                Operation::Conversion
            } else if is_factor {
                Operation::Product
            } else {
                Operation::None
            };
        // A list or a polynomial may go on over several lines, but not past an assignment.
        let in_value = |token: &Token| !matches!(token, Mark(';') | Assign);
        let mut nearby = leftward().take_while(in_value).chain(rightward().take_while(in_value));
        Self {
            operation,
            is_compared: meets_a_comparison(leftward()) || meets_a_comparison(rightward()),
            has_angular_word: has_word_of(ANGULAR),
            is_assertion: has_word_of(ASSERTIONS),
            has_other_numbers: nearby
                .any(|token| matches!(token, Number(number) if is_long_fraction(number))),
        }
    }
}

fn is_in_statement(token: &Token) -> bool {
    !matches!(token, LineEnd | Mark(';'))
}

fn meets_a_comparison<'a>(mut outward: impl Iterator<Item = Token<'a>>) -> bool {
    let is_in_product =
        |token: &Token| matches!(token, Word(_) | Number(_) | Mark('*' | '/' | '-' | '(' | ')'));
    let is_cast = |token: &Token| matches!(token, Word(word) if is_type(word));
    match outward.find(|token| *token == Word("case") || !is_in_product(token)) {
        Some(Mark('>')) => !outward.next().is_some_and(|token| is_cast(&token)),
        token => matches!(token, Some(Compare | Mark('<') | Word(_))),
    }
}

/// The first token outward that is no sign and no parenthesis.
fn neighbour<'a>(mut outward: impl Iterator<Item = Token<'a>>) -> Option<Token<'a>> {
    let mut signs = 0;
    outward.find(|token| {
        signs += usize::from(*token == Mark('-'));
        signs > 1 || !matches!(token, Mark('(' | ')' | '-'))
    })
}

/// Whether 180 or 360 is a factor on one side. `inward` and `outward` are the brackets that enter and leave a group.
fn has_degrees<'a>(tokens: impl Iterator<Item = Token<'a>>, inward: char, outward: char) -> bool {
    let mut depth = 0usize;
    for token in tokens {
        match token {
            Number(number) if is_half_or_whole_turn(number) => return true,
            Mark(mark) if mark == inward => depth += 1,
            Mark(mark) if mark == outward => depth = depth.saturating_sub(1),
            Mark('+' | '-' | ',') if depth == 0 => break,
            Mark(';') | LineEnd | Assign | Compare => break,
            _ => {}
        }
    }
    false
}

fn is_half_or_whole_turn(number: &str) -> bool {
    let value = number.split(|character: char| !character.is_ascii_digit() && character != '.').next();
    value.and_then(|value| value.parse::<f64>().ok()).is_some_and(|value| value == 180.0 || value == 360.0)
}

fn is_long_fraction(number: &str) -> bool {
    let mantissa = number.split(char::is_alphabetic).next().unwrap_or_default();
    let significant = mantissa.trim_matches(['0', '.']).bytes().filter(u8::is_ascii_digit).count();
    number.contains('.') && (significant >= LONG_NUMBER_DIGITS || number.starts_with("0x"))
}

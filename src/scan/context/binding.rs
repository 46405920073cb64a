//! The forms in which a literal is the whole value of a name. Whatever is not listed binds nothing.
//!
//! ```text
//! binding = head value end
//! head    = NAME [TYPE] "=" | NAME ":" | DEFINER NAME [","] | TYPE NAME | NAME "equ" | NAME "() { return"
//! value   = LITERAL | '"' value '"' | [TYPE] "(" value ")" | "{" value "}" | "(" TYPE ")" value | value "as" TYPE
//! ```

use super::names::{self, is_listed, is_type};
use super::tokens::Token::{self, Assign, LineEnd, Mark, Number, Quote, Word};

/// Words that come before a name and its value, with no operator between those.
const DEFINERS: &str =
    "define def defconst defconstant defparameter defvar defonce set setq setf equ constant";
/// Words of assemblers that come between a name and its value.
const DIRECTIVES: &str = "equ dd dq dt real4 real8 double float";

type Tokens<'t, 'a> = &'t [Token<'a>];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Declaration,
    /// The key of a map, or a variable that is changed later. It may stand for something else than the value.
    Label,
}

pub struct Binding<'a> {
    pub identifier: &'a str,
    pub form: Form,
}

pub fn of<'t, 'a>(mut before: Tokens<'t, 'a>, mut after: Tokens<'t, 'a>) -> Option<Binding<'a>> {
    loop {
        before = before.strip_suffix(&[LineEnd]).unwrap_or(before);
        if let Some(binding) = head(before, after) {
            let is_changed_later = after.windows(2).any(|pair| {
                pair[0] == Word(binding.identifier)
                    && matches!(pair[1], Assign | Mark('*' | '/'))
                    && after.iter().filter(|token| **token == pair[0]).count()
                        > usize::from(pair[1] == Assign)
            });
            return Some(if is_changed_later { Binding { form: Form::Label, ..binding } } else { binding });
        }
        (before, after) = unwrapped(before, after)?;
    }
}

/// The tokens outside one layer of quotes, brackets or conversion.
fn unwrapped<'t, 'a>(
    before: Tokens<'t, 'a>,
    after: Tokens<'t, 'a>,
) -> Option<(Tokens<'t, 'a>, Tokens<'t, 'a>)> {
    Some(match (before, after) {
        (_, [Word("as"), Word(_), after @ ..]) => (before, after),
        ([before @ .., Mark('('), Word(kind), Mark(')')], _)
        | ([before @ .., Mark('('), Word("long"), Word(kind), Mark(')')], _)
            if is_type(kind) =>
        {
            (before, after)
        }
        (
            [before @ .., Word(kind), Mark('(')]
            | [before @ .., Word(kind), Mark('<'), Word(_), Mark('>'), Mark('(')],
            [Mark(')'), after @ ..] | [Mark(','), Word(_) | Number(_), Mark(')'), after @ ..],
        ) if is_type(kind) => (before.strip_suffix(&[Word("new")]).unwrap_or(before), after),
        ([before @ .., Quote], [Quote, after @ ..])
        | ([before @ .., Mark('(')], [Mark(')'), after @ ..])
        | ([before @ .., Mark('{')], [Mark('}'), after @ ..]) => (before, after),
        _ => return None,
    })
}

fn head<'a>(before: Tokens<'_, 'a>, after: Tokens<'_, 'a>) -> Option<Binding<'a>> {
    let declared = |identifier| Some(Binding { identifier, form: Form::Declaration });
    let is_definer = |word: &str| is_listed(DEFINERS, &word.to_ascii_lowercase());
    match (before, after) {
        // Fortran's DATA statement.
        ([.., Word(kind), Word(name), Mark('/')], [Mark('/'), rest @ ..])
            if (kind.eq_ignore_ascii_case("data") || is_type(kind)) && ends_value(rest) =>
        {
            declared(name)
        }
        _ if !ends_value(after) => None,
        ([left @ .., Assign], _) => {
            let is_one_of_several =
                matches!(left, [.., Word(_), Mark(','), Word(_)]) && matches!(after, [Mark(','), ..]);
            declared(last_name(without_type(left)).filter(|_| !is_one_of_several)?)
        }
        ([left @ .., Mark(':')], _) => Some(Binding { identifier: last_name(left)?, form: Form::Label }),
        ([left @ .., Mark('{'), Word("return")] | [left @ .., Mark('{'), LineEnd, Word("return")], _) => {
            let signature = left.strip_suffix(&[LineEnd]).unwrap_or(left);
            declared(last_name(without_type(signature))?)
        }
        ([.., Word(word), Word(name)], _) if is_definer(word) || is_type(word) => declared(name),
        (
            [.., Word(word), Mark('('), Word(name)]
            | [.., Word(word), Mark('('), Quote, Word(name), Quote, Mark(',')]
            | [.., Word(word), Word(name), Mark(',')]
            | [.., Word(word), Mark('+' | '*'), Word(name), Mark('+' | '*')],
            _,
        ) if is_definer(word) => declared(name),
        ([.., Word(name), Word(word)] | [.., Word(name), Mark(':'), Mark('.'), Word(word)], _)
            if is_listed(DIRECTIVES, &word.to_ascii_lowercase()) =>
        {
            declared(name)
        }
        _ => None,
    }
}

/// Whether nothing more of an expression follows, on this line or the next.
fn ends_value(after: Tokens) -> bool {
    match after {
        [Mark(','), Number(_) | Mark('-'), ..] => false,
        [LineEnd, rest @ ..] => {
            // Fixed-form Fortran marks a continued line with a character of the writer's choice.
            let is_operator =
                |token: &Token| matches!(token, Mark('*' | '/' | '+' | '-' | '^' | '.' | '|' | '?'));
            match rest.iter().position(|token| *token != LineEnd).map(|start| &rest[start..]) {
                Some([Mark('&' | '$' | '>') | Number(_), next, ..] | [next, ..]) => !is_operator(next),
                _ => true,
            }
        }
        [Quote, Word(_), ..] => false,
        [] | [Quote | Mark(';' | ',' | ')' | '}' | ']' | '$' | '!' | '%' | '…'), ..] => true,
        [Mark('.')] | [Mark('.'), LineEnd, ..] => true,
        _ => false,
    }
}

/// What is left of `PI: f64`, `Pi float64`, `PI As Double`, `pi(void) const` or `PI[]` is the name.
fn without_type<'t, 'a>(mut left: Tokens<'t, 'a>) -> Tokens<'t, 'a> {
    loop {
        left = match left {
            [.., Word(word)] if names::meaning(word).is_some() => return left,
            [rest @ .., Word(word)] if is_type(word) || word.eq_ignore_ascii_case("as") => rest,
            [rest @ .., Mark(':' | '&')]
            | [rest @ .., Mark('('), Mark(')')]
            | [rest @ .., Mark('('), Word("void"), Mark(')')]
            | [rest @ .., Mark('['), Mark(']')] => rest,
            _ => return left,
        }
    }
}

/// The identifier that ends `left`, unless it is part of a formula or a phrase, as in `2*pi` or `two pi`.
fn last_name<'a>(left: Tokens<'_, 'a>) -> Option<&'a str> {
    let (rest, name) = match left {
        [rest @ .., Word(name)] | [rest @ .., Quote, Word(name), Quote] => (rest, *name),
        _ => return None,
    };
    let stands_alone = match rest {
        [.., Word(word)] => !names::changes_value(word),
        [.., Word(kind), Mark('*')]
        | [.., Word(kind), Mark('*'), Number(_)]
        | [.., Word(kind), Mark('('), Word(_) | Number(_), Mark(')')] => is_type(kind),
        [] | [.., LineEnd | Quote | Mark('(' | '{' | '[' | ',' | ';' | ':' | '.' | '>' | '&' | '$')] => true,
        [.., Mark('-'), Mark('-')] | [.., LineEnd, Mark('+' | '-' | '*')] => true,
        _ => false,
    };
    stands_alone.then_some(name)
}

//! The text beside a literal as tokens, by what the common languages share.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// A whole identifier, with its hyphens and dots.
    Word(&'a str),
    Number(&'a str),
    Assign,
    Compare,
    Quote,
    LineEnd,
    Mark(char),
}

/// Operators of several characters. One that also assigns counts as its operator, and a stream's as a comma.
const OPERATORS: [(&str, Token); 21] = [
    ("<<", Token::Mark(',')),
    (">>", Token::Mark(',')),
    ("==", Token::Compare),
    ("!=", Token::Compare),
    ("<=", Token::Compare),
    (">=", Token::Compare),
    (".gt.", Token::Compare),
    (".ge.", Token::Compare),
    (".lt.", Token::Compare),
    (".le.", Token::Compare),
    (":=", Token::Assign),
    ("<-", Token::Assign),
    ("=>", Token::Mark(':')),
    ("\\approx", Token::Assign),
    ("≈", Token::Assign),
    ("=", Token::Assign),
    ("**", Token::Mark('^')),
    ("*=", Token::Mark('*')),
    ("/=", Token::Mark('/')),
    ("+=", Token::Mark('+')),
    ("-=", Token::Mark('-')),
];
/// Marks that carry a statement on to the next line, or only decorate it.
const IGNORED: [&str; 7] = ["...\r\n", "...\n", "\\\r\n", "\\\n", "&\r\n", "&\n", "::"];

pub struct Split<'a> {
    pub list: Vec<Token<'a>>,
    /// The text so far of a comment that does not end.
    pub open_comment: Option<&'a str>,
}

/// Comments are left out.
pub fn split(mut text: &str) -> Split<'_> {
    let (mut list, mut is_in_string) = (Vec::with_capacity(32), false);
    loop {
        text = text.trim_start_matches(|character: char| character.is_whitespace() && character != '\n');
        let Some(first) = text.chars().next() else { return Split { list, open_comment: None } };
        let opens_line = matches!(list.last(), Some(Token::LineEnd));
        if let Some((body, closer)) = comment(text, opens_line).filter(|_| !is_in_string) {
            let Some(end) = body.find(closer) else { return Split { list, open_comment: Some(body) } };
            text = &body[if closer == "\n" { end } else { end + closer.len() }..];
        } else if let Some(rest) = IGNORED.iter().find_map(|mark| text.strip_prefix(mark)) {
            text = rest;
        } else {
            let (token, length) = token(text, first);
            is_in_string = first != '\n' && is_in_string != (first == '"');
            list.push(token);
            text = &text[length..];
        }
    }
}

/// The text after a comment's opening mark, and what closes it.
fn comment(text: &str, opens_line: bool) -> Option<(&str, &'static str)> {
    let is_directive = |rest: &str| {
        ["define", "if ", "elif "].iter().any(|word| rest.trim_start_matches(' ').starts_with(word))
    };
    match text.as_bytes() {
        [b'/', b'*', ..] => Some((&text[2..], "*/")),
        [b'/', b'/', ..] | [b'-', b'-', b' ', ..] | [b'!', b' ' | b'!', ..] => Some((&text[2..], "\n")),
        [b'#', ..] if !is_directive(&text[1..]) => Some((&text[1..], "\n")),
        [b'!' | b'%' | b';', ..] if opens_line => Some((&text[1..], "\n")),
        _ => None,
    }
}

fn token(text: &str, first: char) -> (Token<'_>, usize) {
    if let Some((operator, token)) = operator(text).filter(|_| !first.is_ascii_alphanumeric()) {
        return (token, operator.len());
    }
    match first {
        '\n' => (Token::LineEnd, 1),
        '"' | '\'' | '`' => (Token::Quote, 1),
        '0'..='9' => {
            let length =
                text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"._".contains(byte)).count();
            (Token::Number(&text[..length]), length)
        }
        '$' | '@' | '\\' if text[1..].starts_with(is_letter) => {
            let length = 1 + identifier_length(&text[1..]);
            (Token::Word(&text[1..length]), length)
        }
        _ if is_letter(first) => {
            let length = identifier_length(text);
            (Token::Word(&text[..length]), length)
        }
        _ => (Token::Mark(first), first.len_utf8()),
    }
}

fn operator(text: &str) -> Option<(&'static str, Token<'static>)> {
    let opens =
        |operator: &str| text.get(..operator.len()).is_some_and(|start| start.eq_ignore_ascii_case(operator));
    OPERATORS.into_iter().find(|(operator, _)| opens(operator))
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn identifier_length(text: &str) -> usize {
    let is_inside = |character: char| character.is_alphanumeric() || character == '_';
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(is_inside);
        let joined = ["->", "::", ".", "-"].iter().find_map(|joint| rest.strip_prefix(joint));
        match joined.filter(|next| next.starts_with(is_inside) && operator(rest).is_none()) {
            Some(next) => rest = next,
            None => return text.len() - rest.len(),
        }
    }
}

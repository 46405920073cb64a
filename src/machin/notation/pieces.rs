//! Any text as words, numbers and marks. An unknown sign counts as mathematics.

use std::ops::Range;

use super::cursor::Cursor;
use super::names;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Arctangent,
    /// `[5]` with no coefficient, which may also be a citation.
    BareBracket,
    Pi,
    Word,
    /// A lone letter.
    Variable,
    /// In digits or in words.
    Number,
    Year,
    Relation,
    /// An operator, a function, or any unknown sign.
    Mathematics,
    Open,
    Close,
    /// Tags, quotes and bullets, which neither join nor part.
    Markup,
    /// A comma or a full stop.
    Pause,
    Dash,
    /// `:` or `;`, which ends a label or a statement.
    Stop,
    LineComment,
    CommentOpens,
    CommentCloses,
    /// `:=`, which opens a theorem's proof.
    Proof,
}

pub struct Piece {
    pub kind: Kind,
    pub span: Range<usize>,
}

/// The longer of two that start alike comes first.
const MARKS: [(&[&str], Kind); 13] = [
    (&[":="], Kind::Proof),
    (&["...", "::"], Kind::Mathematics),
    (&["<!--", "/**", "/*", "(*", "/-"], Kind::CommentOpens),
    (&["-->", "*/", "*)", "-/"], Kind::CommentCloses),
    (&["///", "//!", "//", "--", "#", "%"], Kind::LineComment),
    (&["&pi;"], Kind::Pi),
    (
        &[
            "\\[", "\\]", "\\(", "\\)", "\\\\", "\\,", "\\;", "\\ ", "$", "`", "\"", "'", "“", "”", "|",
            "&nbsp;", "&", "~",
        ],
        Kind::Markup,
    ),
    (&[":", ";"], Kind::Stop),
    (&[",", "."], Kind::Pause),
    (&["—"], Kind::Dash),
    (&["=", "<", ">", "≠", "≈", "≡", "≤", "≥"], Kind::Relation),
    (&["(", "[", "{"], Kind::Open),
    (&[")", "]", "}"], Kind::Close),
];
const MARKUP_COMMANDS: [&str; 9] =
    ["quad", "qquad", "text", "textrm", "textit", "mbox", "qed", "blacksquare", "item"];
/// In HTML's angle brackets, or a forum's square ones.
const TAGS: [&str; 19] = [
    "p", "br", "b", "i", "em", "code", "pre", "li", "td", "tr", "span", "div", "math", "tex", "itex",
    "latex", "quote", "strong", "center",
];
/// A bullet, a quotation or Fortran's comment, where it has nothing before it to join.
const OPENING_MARKS: [char; 4] = ['*', '>', '!', '•'];

pub fn of(text: &str) -> Vec<Piece> {
    let (mut at, mut pieces) = (Cursor { text, offset: opening_length(text) }, Vec::new());
    pieces.extend((at.offset > 0).then_some(Piece { kind: Kind::Markup, span: 0..at.offset }));
    while !at.rest().is_empty() {
        let start = at.offset;
        pieces.push(Piece { kind: next_kind(&mut at), span: start..at.offset });
        at.take_while(char::is_whitespace);
    }
    pieces
}

/// A dash is a bullet where it stands outside one pair of quotes that holds all the mathematics.
pub fn without_bullet(text: &str) -> &str {
    const QUOTES: [(&str, &str); 5] =
        [("$$", "$$"), ("$", "$"), ("`", "`"), ("\\(", "\\)"), ("<math", "</math>")];
    let goes_on = |after: &str| {
        let mut words = after.split(|character: char| !character.is_ascii_alphabetic());
        after.contains(['=', '[', '$', '`', '\\', '<'])
            || after.contains("a(")
            || words.any(|word| names::is_function_name(&word.to_lowercase()))
    };
    let is_one_quotation = |item: &&str| {
        let after =
            QUOTES.iter().find_map(|(open, close)| Some(item.strip_prefix(open)?.split_once(close)?.1));
        after.is_some_and(|after| !goes_on(after))
    };
    let item = text.strip_prefix("- ").or(text.strip_prefix("+ ")).map(str::trim_start);
    item.filter(is_one_quotation).unwrap_or(text)
}

fn opening_length(text: &str) -> usize {
    let is_opening = |character: char| character.is_whitespace() || OPENING_MARKS.contains(&character);
    text.len() - without_bullet(text.trim_start_matches(is_opening)).len()
}

fn next_kind(at: &mut Cursor) -> Kind {
    let (before, rest) = (&at.text[..at.offset], at.rest());
    let first = rest.chars().next().unwrap_or(' ');
    if first.is_ascii_digit() {
        return number(at);
    }
    if first.is_alphabetic() {
        return word(at);
    }
    if let Some(kind) = command(at).or_else(|| tag(at)).or_else(|| entity(at)) {
        return kind;
    }
    let opens_number =
        |text: &str| text.starts_with(|next: char| next.is_ascii_digit() || "+-−(".contains(next));
    if first == '[' && opens_number(rest[1..].trim_start()) {
        at.offset += 1;
        let has_coefficient = before.ends_with(|last: char| last.is_ascii_digit());
        return if has_coefficient { Kind::Arctangent } else { Kind::BareBracket };
    }
    // Markdown's bold has nothing after it to join.
    if rest.strip_prefix("**").is_some_and(|after| after.trim_start().is_empty()) {
        at.offset += 2;
        return Kind::Markup;
    }
    let Some(&(_, kind)) = MARKS.iter().find(|(marks, _)| marks.iter().any(|mark| at.eat(mark))) else {
        at.offset += first.len_utf8();
        return Kind::Mathematics;
    };
    // As in `.5`, `2.pi` and `1,000`.
    let is_inside_a_word = kind == Kind::Pause && at.rest().starts_with(char::is_alphanumeric);
    if is_inside_a_word { Kind::Mathematics } else { kind }
}

fn number(at: &mut Cursor) -> Kind {
    let digits = at.take_while(|character| character.is_ascii_digit());
    if digits.parse().is_ok_and(|year: u32| (1400..2100).contains(&year)) { Kind::Year } else { Kind::Number }
}

/// With the hyphens and apostrophes between its letters, unless they lead to an arctangent.
fn word(at: &mut Cursor) -> Kind {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let (mut kind, mut ahead) = (kind_of_word(at.take_while(is_in_word), at.rest()), *at);
    while matches!(kind, Kind::Word | Kind::Number)
        && ["-", "'", "’"].iter().any(|mark| ahead.eat(mark))
        && ahead.rest().starts_with(char::is_alphabetic)
        && matches!(kind_of_word(ahead.take_while(is_in_word), ahead.rest()), Kind::Word | Kind::Variable)
    {
        (kind, *at) = (Kind::Word, ahead);
    }
    kind
}

fn kind_of_word(word: &str, after: &str) -> Kind {
    let name = word.to_lowercase();
    // Digits after a function's name are its argument, and what follows those is a further term.
    let letters = name.split(|character: char| character.is_numeric()).next().unwrap_or("");
    let is_called = after.starts_with(['(', '[']) && tag(&mut Cursor { text: after, offset: 0 }).is_none();
    let has_power = word.contains(|character: char| character.is_numeric() && !character.is_ascii());
    let is_initial = word.starts_with(char::is_uppercase) && after.starts_with(". ");
    match letters {
        _ if names::is_function_name(letters) || (name == "a" && is_called) => Kind::Arctangent,
        _ if names::is_name_of_pi(&name) || name.contains(['π', '𝜋']) => Kind::Pi,
        _ if names::NUMBERS.contains(&letters) => Kind::Number,
        _ if names::is_mathematical(letters) || is_called || has_power => Kind::Mathematics,
        _ if name.chars().count() == 1 && !is_initial => Kind::Variable,
        _ => Kind::Word,
    }
}

fn command(at: &mut Cursor) -> Option<Kind> {
    at.rest()
        .strip_prefix('\\')
        .filter(|rest| rest.starts_with(|first: char| first.is_ascii_alphabetic()))?;
    at.offset += 1;
    Some(match at.take_while(|character| character.is_ascii_alphabetic()) {
        name if names::is_function_name(name) => Kind::Arctangent,
        name if MARKUP_COMMANDS.contains(&name) => Kind::Markup,
        "pi" => Kind::Pi,
        _ => Kind::Mathematics,
    })
}

fn tag(at: &mut Cursor) -> Option<Kind> {
    /// Its attributes are short.
    const MAX_LENGTH: usize = 200;
    let (inner, close) = [('<', b'>'), ('[', b']')]
        .into_iter()
        .find_map(|(open, close)| Some((at.rest().strip_prefix(open)?, close)))?;
    let name = inner.strip_prefix('/').unwrap_or(inner);
    let (name, after) = name.split_at(name.bytes().take_while(u8::is_ascii_alphabetic).count());
    let is_whole = close == b'>' || after.starts_with(']');
    let length = inner.bytes().take(MAX_LENGTH).position(|byte| byte == close);
    at.offset += length.filter(|_| is_whole && TAGS.contains(&name))? + 2;
    Some(Kind::Markup)
}

/// One that is not among the marks may be any sign.
fn entity(at: &mut Cursor) -> Option<Kind> {
    let mut ahead = *at;
    let name = ahead
        .eat("&")
        .then(|| ahead.take_while(|character| character.is_ascii_alphanumeric() || character == '#'))?;
    (ahead.eat(";") && !["", "pi", "nbsp"].contains(&name)).then(|| {
        *at = ahead;
        Kind::Mathematics
    })
}

//! The text around a pasted formula, and whether it may be dropped.
//!
//! It may if it holds no arctangent and nothing joins it on. Whatever is not known to be prose, a mark or a
//! comment counts as mathematics, which is never dropped from beside a formula.

use std::ops::Range;

use super::cursor::Cursor;
use super::names;

/// The cuts tried on each side: those nearest to the arctangents.
const MAX_CUTS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Arctangent,
    Pi,
    Word,
    /// A lone letter.
    Variable,
    Number,
    Relation,
    /// An operator, a function, or any unknown sign.
    Mathematics,
    Open,
    Close,
    /// Tags and quotes, which neither join nor part.
    Markup,
    /// Punctuation.
    Pause,
    /// `:` or `;`, which ends a label or a statement.
    Stop,
    Comment,
    /// `:=`, which opens a theorem's proof.
    Proof,
}

/// The longer of two that start alike comes first.
const MARKS: [(&[&str], Kind); 10] = [
    (&[":="], Kind::Proof),
    (&["...", "::"], Kind::Mathematics),
    (
        &["<!--", "-->", "///", "//!", "//", "/**", "/*", "*/", "(*", "*)", "/-", "-/", "--", "#", "%"],
        Kind::Comment,
    ),
    (
        &[
            "[math]", "[/math]", "[tex]", "[/tex]", "[itex]", "[/itex]", "[latex]", "[/latex]", "[code]",
            "[/code]",
        ],
        Kind::Markup,
    ),
    (
        &[
            "\\[", "\\]", "\\(", "\\)", "\\\\", "\\,", "\\;", "\\ ", "$", "`", "\"", "'", "“", "”", "|", "&",
            "~",
        ],
        Kind::Markup,
    ),
    (&[":", ";"], Kind::Stop),
    (&[",", ".", "—"], Kind::Pause),
    (&["=", "<", ">", "≠", "≈", "≡", "≤", "≥"], Kind::Relation),
    (&["(", "[", "{"], Kind::Open),
    (&[")", "]", "}"], Kind::Close),
];
const MARKUP_COMMANDS: [&str; 9] =
    ["quad", "qquad", "text", "textrm", "textit", "mbox", "qed", "blacksquare", "item"];
const HTML_TAGS: [&str; 13] =
    ["p", "br", "b", "i", "em", "code", "pre", "li", "td", "tr", "span", "div", "math"];

struct Piece {
    kind: Kind,
    span: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Before,
    After,
}

pub struct Surroundings {
    pieces: Vec<Piece>,
    /// The pieces from the first arctangent to the last.
    core: Range<usize>,
}

impl Surroundings {
    pub fn of(text: &str) -> Option<Self> {
        let (mut at, mut pieces) = (Cursor { text, offset: 0 }, Vec::new());
        at.take_while(char::is_whitespace);
        while !at.rest().is_empty() {
            let start = at.offset;
            pieces.push(Piece { kind: next_kind(&mut at), span: start..at.offset });
            at.take_while(char::is_whitespace);
        }
        let is_arctangent = |piece: &Piece| piece.kind == Kind::Arctangent;
        let core = pieces.iter().position(is_arctangent)?..pieces.iter().rposition(is_arctangent)? + 1;
        Some(Self { pieces, core })
    }

    /// Where the formula may start, the earliest first.
    pub fn starts(&self) -> Vec<usize> {
        let cuts = (0..=self.core.start).rev().filter(|&cut| self.may_cut(cut, Side::Before)).take(MAX_CUTS);
        let mut starts: Vec<_> = cuts.map(|cut| self.pieces[cut].span.start).collect();
        starts.reverse();
        starts
    }

    /// Where it may end, the latest first.
    pub fn ends(&self) -> Vec<usize> {
        let cuts =
            (self.core.end..=self.pieces.len()).filter(|&cut| self.may_cut(cut, Side::After)).take(MAX_CUTS);
        let mut ends: Vec<_> = cuts.map(|cut| self.pieces[cut - 1].span.end).collect();
        ends.reverse();
        ends
    }

    /// A sum alone may have its target in the text around it, so that must then hold neither π nor a relation.
    pub fn may_state_a_target(&self, kept: &Range<usize>) -> bool {
        let mut dropped = self.pieces.iter().filter(|piece| !kept.contains(&piece.span.start));
        dropped.any(|piece| matches!(piece.kind, Kind::Pi | Kind::Relation | Kind::Proof))
    }

    fn may_cut(&self, cut: usize, side: Side) -> bool {
        let (before, after) = self.pieces.split_at(cut);
        let is_spaced = before.last().zip(after.first()).is_some_and(|(a, b)| a.span.end < b.span.start);
        let (before, after) =
            (before.iter().rev().map(|piece| piece.kind), after.iter().map(|piece| piece.kind));
        match side {
            Side::Before => may_drop(before, after, is_spaced, side),
            Side::After => may_drop(after, before, is_spaced, side),
        }
    }
}

/// Both run away from the cut.
fn may_drop(
    dropped: impl Iterator<Item = Kind> + Clone,
    kept: impl Iterator<Item = Kind> + Clone,
    is_spaced: bool,
    side: Side,
) -> bool {
    use Kind::*;
    let is_mark = |kind: Option<Kind>| matches!(kind, Some(Markup | Pause | Stop));
    let is_apart = is_spaced || is_mark(dropped.clone().next()) || is_mark(kept.clone().next());
    let mut dropped = dropped.filter(|&kind| kind != Markup);
    let mut beyond = dropped.clone().skip(1);
    match (dropped.clone().next(), side) {
        (None, _) | (Some(Stop), Side::Before) => return true,
        // `//`, `%` and `--` are also operators.
        (Some(Comment), _) | (Some(Proof), Side::After) => {
            return matches!(beyond.next(), None | Some(Word | Stop | Pause | Comment));
        }
        _ => {}
    }
    let faces_the_formula = if side == Side::Before { Open } else { Close };
    let opens_with_a_sign =
        matches!(kept.clone().find(|&kind| kind != Markup), Some(Mathematics | Relation | Proof));
    let has_paused = matches!(dropped.clone().next(), Some(Pause | Stop));
    let phrase: Vec<_> = dropped
        .by_ref()
        .skip_while(|kind| matches!(kind, Pause | Stop))
        .take_while(|kind| !matches!(kind, Pause | Stop | Comment))
        .collect();
    let is_prose = match phrase.iter().find(|kind| !matches!(kind, Open | Close)) {
        Some(Word) => true,
        Some(Number) => has_paused && side == Side::Before,
        // An article.
        Some(Variable) => has_paused && side == Side::After && phrase.get(1) == Some(&Word),
        None => phrase.is_empty(),
        _ => false,
    };
    let has_mathematics = phrase.iter().any(|kind| matches!(kind, Mathematics | Relation | Proof));
    is_apart
        && is_prose
        && !has_mathematics
        && !opens_with_a_sign
        && phrase.first() != Some(&faces_the_formula)
}

fn next_kind(at: &mut Cursor) -> Kind {
    let (before, rest) = (&at.text[..at.offset], at.rest());
    let first = rest.chars().next().unwrap_or(' ');
    if first.is_ascii_digit() {
        at.take_while(|character| character.is_ascii_digit());
        return Kind::Number;
    }
    if first.is_alphabetic() {
        return word(at);
    }
    if let Some(kind) = command(at).or_else(|| tag(at)) {
        return kind;
    }
    if first == '['
        && rest[1..].trim_start().starts_with(|next: char| next.is_ascii_digit() || "+-−(".contains(next))
    {
        at.offset += 1;
        return Kind::Arctangent;
    }
    // A bullet, a quotation or Fortran's comment has nothing before it to join, and Markdown's bold nothing after.
    let opens_the_text =
        before.chars().all(|character| character.is_whitespace() || "*>!•".contains(character));
    if (opens_the_text && "*>!•".contains(first) && !rest.starts_with("*/")) || rest.trim_end() == "**" {
        at.take_while(|character| character == first);
        return Kind::Markup;
    }
    let known = MARKS.iter().find(|(marks, _)| marks.iter().any(|mark| at.eat(mark)));
    known.map(|&(_, kind)| kind).unwrap_or_else(|| {
        at.offset += first.len_utf8();
        Kind::Mathematics
    })
}

/// With the hyphens and apostrophes between its letters, unless they lead to an arctangent.
fn word(at: &mut Cursor) -> Kind {
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    let kind = kind_of_word(at.take_while(is_in_word), at.rest());
    let mut ahead = *at;
    while kind == Kind::Word
        && ["-", "'", "’"].iter().any(|mark| ahead.eat(mark))
        && ahead.rest().starts_with(char::is_alphabetic)
        && matches!(kind_of_word(ahead.take_while(is_in_word), ahead.rest()), Kind::Word | Kind::Variable)
    {
        *at = ahead;
    }
    kind
}

fn kind_of_word(word: &str, after: &str) -> Kind {
    let name = word.to_lowercase();
    // Digits after a function's name are its argument, and what follows those is a further term.
    let letters = name.split(|character: char| character.is_numeric()).next().unwrap_or("");
    let is_called = after.starts_with(['(', '[']);
    let has_power = word.contains(|character: char| character.is_numeric() && !character.is_ascii());
    let is_initial = word.starts_with(char::is_uppercase) && after.starts_with(". ");
    match letters {
        _ if names::is_function_name(letters) || (name == "a" && is_called) => Kind::Arctangent,
        _ if names::is_name_of_pi(&name) || name.contains(['π', '𝜋']) => Kind::Pi,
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
    let inner = at.rest().strip_prefix('<')?;
    let name =
        inner.trim_start_matches('/').split(|character: char| !character.is_ascii_alphabetic()).next()?;
    let length = HTML_TAGS.contains(&name).then(|| inner.find('>')).flatten()?;
    at.offset += length + 2;
    Some(Kind::Markup)
}

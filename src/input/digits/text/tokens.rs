//! A line as digit runs, separators, words and marks, in one pass.

use std::ops::Range;

use crate::input::digits::lines::Line;

/// Which characters are digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Alphabet {
    #[default]
    Decimal,
    Hexadecimal,
}

impl Alphabet {
    pub fn has(self, byte: u8) -> bool {
        byte.is_ascii_digit() || (self == Self::Hexadecimal && matches!(byte, b'a'..=b'f'))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Digits,
    Separators,
    /// A word or a mark.
    Other,
}

#[derive(Clone, Debug)]
pub struct Token<K = Kind> {
    pub kind: K,
    pub span: Range<usize>,
}

pub fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b',' | b';' | b'"' | b'\'' | b'_' | b'|' | b'[' | b']' | b'{' | b'}')
}

/// How many bytes at the start of `text` are `wanted`.
pub fn run(text: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| wanted(byte)).count()
}

/// Replaces `tokens` by those of a line, which they cover without a gap.
pub fn tokenise(line: &Line, alphabet: Alphabet, tokens: &mut Vec<Token>) {
    tokens.clear();
    let mut start = 0;
    while let rest @ [first, ..] = &line.text[start..] {
        let letters = run(rest, |byte| byte.is_ascii_lowercase());
        let (kind, length) = match rest {
            _ if line.is_bare => (Kind::Digits, rest.len()),
            [b'0', b'x', next, ..] if alphabet == Alphabet::Hexadecimal && alphabet.has(*next) => {
                (Kind::Separators, 2)
            }
            _ if rest[..letters].iter().any(|&letter| !alphabet.has(letter)) => (Kind::Other, letters),
            _ if alphabet.has(*first) => (Kind::Digits, run(rest, |byte| alphabet.has(byte))),
            _ if is_separator(*first) => (Kind::Separators, run(rest, is_separator)),
            _ => (Kind::Other, 1),
        };
        tokens.push(Token { kind, span: start..start + length });
        start += length;
    }
}

//! The words and signs of every accepted notation, reduced to one small vocabulary.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Natural, Rational};

use super::{MAX_DIGITS, MAX_TERMS, MAX_TOKENS, SyntaxError};
use crate::wording::{abridged, grouped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Arctan,
    Arccot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Number(Rational),
    Pi,
    Function(Function),
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Equals,
    Open(char),
    Close(char),
    /// LaTeX's `\frac`.
    Fraction,
    /// LaTeX's `\over`.
    Over,
    End,
}

/// LaTeX that only arranges things on the page.
const LAYOUT: [&str; 24] = [
    "left",
    "right",
    "big",
    "Big",
    "bigg",
    "Bigg",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "biggl",
    "biggr",
    "Biggl",
    "Biggr",
    "quad",
    "qquad",
    "displaystyle",
    "textstyle",
    "nonumber",
    "notag",
    "small",
    "normalsize",
    "rm",
    "limits",
];
const WRAPPERS: [&str; 5] = ["operatorname", "mathrm", "text", "mbox", "mathop"];
const WITH_A_NAME: [&str; 4] = ["begin", "end", "label", "tag"];

/// Each token with its byte offset. The last is `End`.
pub fn tokenize(text: &str) -> Result<Vec<(Token, usize)>, SyntaxError> {
    let mut lexer = Lexer { text, offset: 0, digits: 0, tokens: Vec::new() };
    while let Some(character) = lexer.rest().chars().next() {
        let start = lexer.offset;
        if let Some(token) = lexer.token(character).map_err(|error| error.at(start))? {
            lexer.tokens.push((token, start));
        }
        if lexer.tokens.len() > MAX_TOKENS {
            let cause =
                format!("the formula is longer than the limit of {} terms allows", grouped(MAX_TERMS));
            return Err(SyntaxError::limit(cause).at(start));
        }
    }
    lexer.tokens.push((Token::End, text.trim_end().len()));
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    digits: usize,
    tokens: Vec<(Token, usize)>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.offset += if found { wanted.len() } else { 0 };
        found
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !wanted(character)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    fn token(&mut self, character: char) -> Result<Option<Token>, SyntaxError> {
        if character.is_ascii_digit() {
            return self.number().map(|number| Some(Token::Number(number)));
        }
        if character.is_ascii_alphabetic() {
            let word = self.take_while(|character| character.is_ascii_alphabetic());
            return self.word(word).map(Some);
        }
        if self.eat("{}") {
            return Ok(None);
        }
        self.offset += character.len_utf8();
        Ok(Some(match character {
            '\\' => return self.command(),
            'π' | '𝜋' => Token::Pi,
            '+' => Token::Plus,
            '-' | '−' | '–' => Token::Minus,
            '*' if self.eat("*") => Token::Caret,
            '*' | '×' | '·' | '⋅' => Token::Times,
            '/' | '⁄' | '∕' => Token::Slash,
            '^' => Token::Caret,
            '=' => {
                self.eat("=");
                Token::Equals
            }
            '(' | '[' | '{' => Token::Open(character),
            ')' | ']' | '}' => Token::Close(character),
            '$' | '&' | '~' | '\u{200b}' | '\u{2061}' | '\u{2062}' | '\u{feff}' => return Ok(None),
            // The punctuation of the sentence that a displayed formula ends.
            '.' | ',' | ';' if !self.rest().contains(|character: char| character.is_ascii_digit()) => {
                return Ok(None);
            }
            _ if character.is_whitespace() => return Ok(None),
            _ => return Err(SyntaxError::new(format!("unexpected {character:?}"))),
        }))
    }

    fn number(&mut self) -> Result<Rational, SyntaxError> {
        // TeX reads \frac15 as two arguments.
        if let [.., (Token::Fraction, _)] = self.tokens[..] {
            self.offset += 1;
            return Ok(Rational::from(self.text.as_bytes()[self.offset - 1] - b'0'));
        }
        let mut digits = self.take_while(|character| character.is_ascii_digit()).to_owned();
        while let Some(group) =
            ["\\,", "{,}", "\u{2009}", "\u{202f}"].iter().find_map(|gap| self.rest().strip_prefix(gap))
            && group.bytes().take_while(u8::is_ascii_digit).count() == 3
        {
            self.offset = self.text.len() - group.len() + 3;
            digits.push_str(&group[..3]);
        }
        let whole = digits.len();
        if matches!(self.rest().as_bytes(), [b'.', b'0'..=b'9', ..]) {
            self.offset += 1;
            digits.push_str(self.take_while(|character| character.is_ascii_digit()));
        }
        self.digits += digits.len();
        if self.digits > MAX_DIGITS {
            return Err(SyntaxError::limit(format!(
                "the formula is over the limit of {} digits",
                grouped(MAX_DIGITS)
            )));
        }
        let numerator = digits.parse().map_err(|()| SyntaxError::new("expected a number"))?;
        Ok(Rational::from_naturals(numerator, Natural::from(10u32).pow((digits.len() - whole) as u64)))
    }

    fn word(&mut self, word: &str) -> Result<Token, SyntaxError> {
        let mut is_inverse = || {
            self.take_while(|character| character == ' ');
            ["^{-1}", "^{ - 1}", "^{−1}", "^-1", "^(-1)", "⁻¹"].iter().any(|mark| self.eat(mark))
        };
        match &*word.to_ascii_lowercase() {
            "pi" => Ok(Token::Pi),
            "atan" | "arctan" | "arctg" | "atn" => Ok(Token::Function(Function::Arctan)),
            "acot" | "arccot" | "arccotan" | "arcctg" => Ok(Token::Function(Function::Arccot)),
            "tan" if is_inverse() => Ok(Token::Function(Function::Arctan)),
            "cot" if is_inverse() => Ok(Token::Function(Function::Arccot)),
            _ => Err(SyntaxError::new(format!(
                "unknown name {:?}; expected atan, arctan, acot, arccot or pi",
                abridged(word, 24)
            ))),
        }
    }

    fn command(&mut self) -> Result<Option<Token>, SyntaxError> {
        let name = self.take_while(|character| character.is_ascii_alphabetic());
        Ok(match name {
            "" if ["\\", ",", ";", ":", "!", " ", "[", "]", "(", ")", "\n"]
                .iter()
                .any(|mark| self.eat(mark)) =>
            {
                None
            }
            "" if self.eat("{") => Some(Token::Open('{')),
            "" if self.eat("}") => Some(Token::Close('}')),
            "frac" | "dfrac" | "tfrac" | "cfrac" => Some(Token::Fraction),
            "over" => Some(Token::Over),
            "cdot" | "times" => Some(Token::Times),
            _ if LAYOUT.contains(&name) => {
                self.eat(".");
                None
            }
            _ if (WRAPPERS.contains(&name) || WITH_A_NAME.contains(&name)) && self.eat("{") => {
                let argument = self.take_while(|character| character != '}').trim();
                self.eat("}");
                if WRAPPERS.contains(&name) && !argument.is_empty() {
                    Some(self.word(argument)?)
                } else {
                    None
                }
            }
            _ => Some(self.word(name)?),
        })
    }
}

//! The words and signs of every accepted notation, reduced to one small vocabulary.

use malachite::Rational;

use super::cursor::Cursor;
use super::names::{self, Function};
use super::number::{self, GAPS, UNMISTAKABLE_GAPS};
use super::pieces::without_bullet;
use super::syntax::{MAX_TERMS, MAX_TOKENS, SyntaxError};
use crate::wording::{abridged, grouped};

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
    /// Between the two arguments of a function.
    Comma,
    Open(char),
    Close(char),
    /// LaTeX's `\frac`.
    Fraction,
    /// LaTeX's `\over`.
    Over,
    End,
}

/// LaTeX that only arranges things on the page.
const LAYOUT: [&str; 28] = [
    "large",
    "Large",
    "boxed",
    "mathbf",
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
const UNIT_FRACTIONS: [(char, u8); 7] =
    [('½', 2), ('⅓', 3), ('¼', 4), ('⅕', 5), ('⅙', 6), ('⅐', 7), ('⅛', 8)];
const WRAPPERS: [&str; 5] = ["operatorname", "mathrm", "text", "mbox", "mathop"];
const WITH_A_NAME: [&str; 6] = ["begin", "end", "label", "tag", "color", "textcolor"];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Each token with its byte offset. The last is `End`.
pub fn tokenize(text: &str) -> Result<Vec<(Token, usize)>, SyntaxError> {
    // What is copied from Wikipedia has the formula drawn, and then as TeX.
    let offset =
        text.rfind("{\\displaystyle").filter(|&at| text[at..].contains('=') && !text[..at].contains('\\'));
    let mut lexer = Lexer {
        at: Cursor { text, offset: offset.unwrap_or(0) },
        digits: 0,
        tokens: Vec::new(),
        brackets: Vec::new(),
    };
    lexer.skip_numbering();
    while let Some(character) = lexer.at.rest().chars().next() {
        let start = lexer.at.offset;
        if let Some(token) = lexer.token(character).map_err(|error| error.at(start))? {
            lexer.tokens.push((token, start));
        }
        if lexer.tokens.len() > MAX_TOKENS {
            let cause =
                format!("the formula is longer than the limit of {} terms allows", grouped(MAX_TERMS));
            return Err(SyntaxError::limit(cause).at(start));
        }
    }
    let mut tokens = lexer.tokens;
    drop_equation_number(text, &mut tokens);
    drop_outer_brackets(&mut tokens);
    tokens.push((Token::End, text.trim_end().len()));
    Ok(tokens)
}

/// `(3)` at the end, set apart from a whole term. No one writes a factor so.
fn drop_equation_number(text: &str, tokens: &mut Vec<(Token, usize)>) {
    if let [
        ..,
        (Token::Close(_) | Token::Number(_), _),
        (Token::Open('('), at),
        (Token::Number(_), _),
        (Token::Close(')'), _),
    ] = tokens[..]
        && (text[..at].ends_with(char::is_whitespace) || text[..at].ends_with("quad"))
    {
        tokens.truncate(tokens.len() - 3);
    }
}

/// Those around a whole equation, as in `{\displaystyle … = …}`.
fn drop_outer_brackets(tokens: &mut Vec<(Token, usize)>) {
    let mut depth = 0;
    let first_closed = tokens.iter().position(|(token, _)| {
        depth += i32::from(matches!(token, Token::Open(_))) - i32::from(matches!(token, Token::Close(_)));
        depth <= 0
    });
    if matches!(tokens[..], [(Token::Open('{'), _), .., (Token::Close('}'), _)])
        && first_closed == Some(tokens.len() - 1)
    {
        tokens.pop();
        tokens.remove(0);
    }
}

struct Lexer<'a> {
    at: Cursor<'a>,
    digits: usize,
    tokens: Vec<(Token, usize)>,
    /// For each open bracket, the function that it belongs to.
    brackets: Vec<Option<Function>>,
}

impl Lexer<'_> {
    /// A wiki's indent, a bullet, a spreadsheet's `=`, or `(3)`, `3.` or `3)` before a formula.
    fn skip_numbering(&mut self) {
        self.at.take_while(|character| character == ':' || character.is_whitespace());
        self.at.offset = self.at.text.len() - without_bullet(self.at.rest()).len();
        self.at.eat("=");
        let start = self.at.offset;
        let is_bracketed = self.at.eat("(");
        let is_numbering = !self.at.take_while(|character| character.is_ascii_digit()).is_empty()
            && (self.at.eat(")") || (!is_bracketed && self.at.eat(".")))
            && !self.at.take_while(char::is_whitespace).is_empty()
            && (self.at.rest().starts_with(|first: char| first.is_ascii_digit() || "pPπ$".contains(first))
                || ["\\pi", "\\frac", "\\[", "\\("]
                    .iter()
                    .any(|opening| self.at.rest().starts_with(opening)));
        if !is_numbering {
            self.at.offset = start;
        }
    }

    fn last(&self) -> Option<&Token> {
        self.tokens.last().map(|(token, _)| token)
    }

    fn token(&mut self, character: char) -> Result<Option<Token>, SyntaxError> {
        let opens_fraction = matches!(self.at.rest().as_bytes(), [b'.', b'0'..=b'9', ..])
            && matches!(self.last(), Some(Token::Open(_)));
        if character.is_ascii_digit() || opens_fraction {
            let start = self.at.offset;
            let number = self.number()?;
            return Ok(self.with_superscript(number, start));
        }
        if character.is_ascii_alphabetic() {
            return self.name();
        }
        if self.at.rest().starts_with("<math") {
            self.at.take_while(|character| character != '>');
            self.at.eat(">");
            return Ok(None);
        }
        if ["{}", "</math>", "&nbsp;", "(double)", "(long double)", ": ℝ", ":ℝ"]
            .iter()
            .any(|mark| self.at.eat(mark))
        {
            return Ok(None);
        }
        if self.eat_block_comment() {
            return Ok(None);
        }
        let is_set_apart =
            self.brackets.is_empty() && self.at.text[..self.at.offset].ends_with(char::is_whitespace);
        let follows_a_term =
            || self.tokens.iter().any(|(token, _)| matches!(token, Token::Close(_) | Token::Function(_)));
        if is_set_apart && self.at.rest().starts_with("//") && follows_a_term() {
            return Err(SyntaxError::new("this // may open a comment, or divide"));
        }
        let spellings = [
            ("&pi;", Token::Pi),
            ("%pi", Token::Pi),
            ("&minus;", Token::Minus),
            (":=", Token::Equals),
            ("<-", Token::Equals),
            ("//", Token::Slash),
        ];
        if let Some((_, token)) = spellings.into_iter().find(|(spelling, _)| self.at.eat(spelling)) {
            return Ok(Some(token));
        }
        self.at.offset += character.len_utf8();
        Ok(Some(match character {
            '\\' => return self.command(),
            'π' | '𝜋' => Token::Pi,
            _ if let Some(&(_, denominator)) = UNIT_FRACTIONS.iter().find(|(sign, _)| *sign == character) => {
                Token::Number(Rational::from_unsigneds(1, denominator))
            }
            '+' => Token::Plus,
            '-' | '−' | '–' => Token::Minus,
            '*' if self.at.eat("*") => Token::Caret,
            '*' | '×' | '·' | '⋅' => Token::Times,
            '/' | '⁄' | '∕' => Token::Slash,
            '^' => Token::Caret,
            '=' => {
                self.at.eat("=");
                Token::Equals
            }
            '(' | '[' | '{' => {
                self.brackets.push(if let Some(&Token::Function(function)) = self.last() {
                    Some(function)
                } else {
                    None
                });
                Token::Open(character)
            }
            ')' | ']' | '}' => {
                self.brackets.pop();
                Token::Close(character)
            }
            ',' if self.takes_pair() => Token::Comma,
            ',' if self.eat_precision() => return Ok(None),
            '\'' | '"' if self.takes_pair() => return Ok(None),
            '√' => return Err(irrational("√")),
            '$' | '&' | '~' | '\u{200b}' | '\u{2061}' | '\u{2062}' | '\u{feff}' => return Ok(None),
            // The punctuation of the sentence that a displayed formula ends.
            '.' | ',' | ';' if self.ends_sentence() => {
                return Ok(None);
            }
            _ if character.is_whitespace() => return Ok(None),
            _ => return Err(SyntaxError::new(format!("unexpected {character:?}"))),
        }))
    }

    fn eat_block_comment(&mut self) -> bool {
        let after = |(open, close)| Some(self.at.rest().strip_prefix(open)?.split_once(close)?.1);
        let rest = [("/*", "*/"), ("(*", "*)")].into_iter().find_map(after);
        rest.map(|rest| self.at.offset = self.at.text.len() - rest.len()).is_some()
    }

    /// Only TeX's labels and an equation's number follow.
    fn ends_sentence(&self) -> bool {
        let mut after = Lexer { at: self.at, digits: 0, tokens: Vec::new(), brackets: Vec::new() };
        while let Some(character) = after.at.rest().chars().next().filter(|_| after.tokens.len() <= 3) {
            match character {
                '.' | ',' | ';' => after.at.offset += 1,
                _ => match after.token(character) {
                    Ok(token) => after.tokens.extend(token.map(|token| (token, 0))),
                    Err(_) => return false,
                },
            }
        }
        matches!(after.tokens[..], [(Token::Open('('), _), (Token::Number(_), _), (Token::Close(')'), _)])
            || !self.at.rest().contains(|character: char| character.is_ascii_digit())
            || after.tokens.iter().all(|(token, _)| matches!(token, Token::Close(_)))
    }

    fn takes_pair(&self) -> bool {
        matches!(self.brackets.last(), Some(Some(Function::Arctan2 | Function::Ratio)))
    }

    /// The second argument of `arccot(5, unity)`, by which a program scales its fixed-point numbers.
    fn eat_precision(&mut self) -> bool {
        let rest = self.at.rest().trim_start();
        let after = match rest.strip_prefix("10**") {
            Some(exponent) => {
                exponent.trim_start_matches(|character: char| character.is_ascii_alphanumeric())
            }
            None => {
                rest.trim_start_matches(|character: char| character.is_ascii_alphabetic() || character == '_')
            }
        };
        let is_precision = self.brackets.last() == Some(&Some(Function::Arccot))
            && after.len() < rest.len()
            && after.starts_with(')');
        if is_precision {
            self.at.offset = self.at.text.len() - after.len();
        }
        is_precision
    }

    /// What may stand between groups of three digits here. In `atan(1,239)` a comma may part two
    /// arguments, and outside a denominator a space may part two terms.
    fn group_gaps(&self) -> &'static [&'static str] {
        let opens_arctan = matches!(self.last(), Some(Token::Open(_)))
            && self.brackets.last() == Some(&Some(Function::Arctan));
        match self.last() {
            _ if self.takes_pair()
                || opens_arctan
                || self.brackets.is_empty() && self.last() != Some(&Token::Slash) =>
            {
                &GAPS[..UNMISTAKABLE_GAPS]
            }
            Some(Token::Slash) if !self.brackets.is_empty() => &GAPS,
            _ => &GAPS[..=UNMISTAKABLE_GAPS],
        }
    }

    fn number(&mut self) -> Result<Rational, SyntaxError> {
        // TeX reads \frac15 as two arguments.
        if let [.., (Token::Fraction, _)] = self.tokens[..] {
            self.at.offset += 1;
            return Ok(Rational::from(self.at.text.as_bytes()[self.at.offset - 1] - b'0'));
        }
        let gaps = self.group_gaps();
        number::read(&mut self.at, gaps, &mut self.digits)
    }

    /// `5⁻¹` is `(5^(-1))`, so that it is one argument even without brackets.
    fn with_superscript(&mut self, number: Rational, start: usize) -> Option<Token> {
        let mut ahead = self.at;
        let sign = if ahead.eat("⁻") { -1 } else { 1 };
        let digits = ahead.take_while(|character| SUPERSCRIPTS.contains(character));
        if digits.is_empty() {
            return Some(Token::Number(number));
        }
        self.at = ahead;
        let values = digits.chars().filter_map(|digit| SUPERSCRIPTS.chars().position(|other| other == digit));
        let size = values.fold(0i64, |size, digit| size.saturating_mul(10).saturating_add(digit as i64));
        let power =
            [Token::Open('('), Token::Number(number), Token::Caret, Token::Number((sign * size).into())];
        self.tokens.extend(power.map(|token| (token, start)));
        Some(Token::Close(')'))
    }

    /// A word, or a name in code with the modules that qualify it.
    fn name(&mut self) -> Result<Option<Token>, SyntaxError> {
        let is_in_name = |character: char| character.is_ascii_alphanumeric() || character == '_';
        let (start, name) = loop {
            let (start, name) = (self.at.offset, self.at.take_while(is_in_name));
            let member = [".", "::"].iter().find_map(|mark| self.at.rest().strip_prefix(mark));
            match member.filter(|member| member.starts_with(|first: char| first.is_ascii_alphabetic())) {
                Some(member) if !names::is_name_of_pi(name) => {
                    self.at.offset = self.at.text.len() - member.len()
                }
                _ => break (start, name.to_ascii_lowercase()),
            }
        };
        let is_called = self.at.rest().starts_with(['(', '[']);
        if let Some(divisor) = names::divisor_of_pi(&name) {
            if divisor == 1 {
                // As PARI, Fortran and spreadsheets may write it.
                self.at.eat("()");
                return Ok(Some(Token::Pi));
            }
            let quotient =
                [Token::Open('('), Token::Pi, Token::Slash, Token::Number(divisor.into()), Token::Close(')')];
            self.tokens.extend(quotient.map(|token| (token, start)));
            return Ok(None);
        }
        let has_two = name.strip_suffix('2').and_then(names::function) == Some(Function::Arctan);
        match names::called_function(&name).or(has_two.then_some(Function::Arctan2)) {
            Some(function) if is_called => Ok(Some(Token::Function(function))),
            _ if names::KEYWORDS.contains(&&*name) => Ok(None),
            _ => {
                // Digits after a word are its argument, as in `arctan2`.
                self.at.offset = start;
                let word = self.at.take_while(|character| character.is_ascii_alphabetic());
                self.word(word).map(Some)
            }
        }
    }

    fn word(&mut self, word: &str) -> Result<Token, SyntaxError> {
        let mut is_inverse = || {
            // A copy from a web page loses the superscript.
            let is_flattened = self.at.eat("−1");
            self.at.take_while(|character| character == ' ');
            is_flattened
                || ["^{-1}", "^{ - 1}", "^{−1}", "^-1", "^(-1)", "⁻¹", "<sup>−1</sup>", "<sup>-1</sup>"]
                    .iter()
                    .any(|mark| self.at.eat(mark))
        };
        let name = &*word.to_ascii_lowercase();
        if let Some(function) = names::function(name) {
            return Ok(Token::Function(function));
        }
        match name {
            "pi" => Ok(Token::Pi),
            _ if names::IRRATIONAL.contains(&name) => Err(irrational(word)),
            "tan" if is_inverse() => Ok(Token::Function(Function::Arctan)),
            "cot" if is_inverse() => Ok(Token::Function(Function::Arccot)),
            _ => Err(SyntaxError::new(format!(
                "unknown name {:?}; expected atan, arctan, acot, arccot or pi",
                abridged(word, 24)
            ))),
        }
    }

    /// TeX needs no braces in `\tag1`. Where there are some, this stops before them.
    fn eat_bare_tag(&mut self) -> bool {
        self.at.take_while(|character| character == '*' || character == ' ');
        !self.at.take_while(|character| character.is_ascii_digit()).is_empty()
    }

    fn command(&mut self) -> Result<Option<Token>, SyntaxError> {
        let name = self.at.take_while(|character| character.is_ascii_alphabetic());
        Ok(match name {
            "" if ["\\", ",", ";", ":", "!", " ", "[", "]", "(", ")", "\n"]
                .iter()
                .any(|mark| self.at.eat(mark)) =>
            {
                None
            }
            "" if self.at.eat("{") => Some(Token::Open('{')),
            "" if self.at.eat("}") => Some(Token::Close('}')),
            "frac" | "dfrac" | "tfrac" | "cfrac" => Some(Token::Fraction),
            "over" => Some(Token::Over),
            "cdot" | "times" => Some(Token::Times),
            _ if LAYOUT.contains(&name) => {
                self.at.eat(".");
                None
            }
            "tag" if self.eat_bare_tag() => None,
            _ if (WRAPPERS.contains(&name) || WITH_A_NAME.contains(&name)) && self.at.eat("{") => {
                let argument = self.at.take_while(|character| character != '}').trim();
                self.at.eat("}");
                if name == "begin"
                    && matches!(argument, "array" | "alignat" | "alignat*" | "alignedat")
                    && self.at.eat("{")
                {
                    self.at.take_while(|character| character != '}');
                    self.at.eat("}");
                }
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

fn irrational(name: &str) -> SyntaxError {
    SyntaxError::new(format!("{name} may make an argument irrational, and only rational ones can be decided"))
}

//! Reading a formula in bracket, function, code or LaTeX notation. One grammar covers them all.

mod cursor;
mod linear;
mod names;
mod number;
mod pieces;
mod surroundings;
mod syntax;
#[cfg(test)]
mod tests;
mod tokens;

use malachite::Rational;

use self::linear::Linear;
use self::names::Function;
pub use self::names::is_mathematical;
#[cfg(feature = "cli")]
pub use self::names::{divisor_of_pi, is_function_name, is_name_of_pi};
use self::surroundings::Surroundings;
pub use self::syntax::MAX_COEFFICIENT_BITS;
use self::syntax::{MAX_DEPTH, SyntaxError};
#[cfg(feature = "cli")]
pub use self::syntax::{MAX_DIGITS, MAX_TERMS};
use self::tokens::Token;
use super::formula::{Formula, PiMultiple};
use crate::error::{ErrorKind, Place, Result};

pub const FIRST_COLUMN: Place = Place { line: 1, column: 1 };

/// All of the text. `start` is where it stands, for errors.
#[cfg(feature = "cli")]
pub fn parse_formula(text: &str, start: Place) -> Result<Formula> {
    whole(text).map(|found| found.formula).map_err(|error| error.placed(text, start))
}

#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only commands ask how it was read"))]
pub struct Found {
    pub formula: Formula,
    /// Text around it was dropped.
    pub is_cut_out: bool,
    /// It was written with a term whose coefficient is zero, which it does not keep.
    pub had_zero_term: bool,
}

/// The longest formula that the text holds, if the rest [may be dropped](surroundings).
pub fn find_formula(text: &str, start: Place) -> Result<Found> {
    let mut error = match whole(text) {
        Ok(found) => return Ok(found),
        Err(error) => error,
    };
    if let Some(surroundings) = Surroundings::of(text).filter(|_| error.error.kind() != ErrorKind::Limit) {
        let ends = surroundings.ends();
        for from in surroundings.starts() {
            // Nothing that reaches past a fault can be read.
            let fault = whole(&text[from..]).err().map(|error| error.shifted(from));
            let reach = fault.as_ref().map_or(text.len(), SyntaxError::offset);
            for kept in ends.iter().filter(|&&end| end <= reach).map(|&end| from..end) {
                match whole(&text[kept.clone()]) {
                    Ok(found)
                        if found.formula.stated.is_some() || surroundings.may_keep_a_bare_sum(&kept) =>
                    {
                        return Ok(Found { is_cut_out: true, ..found });
                    }
                    _ => {}
                }
            }
            // The reading that got furthest says best what is wrong.
            error = fault.filter(|fault| fault.offset() > error.offset()).unwrap_or(error);
        }
    }
    Err(error.placed(text, start))
}

fn whole(text: &str) -> Result<Found, SyntaxError> {
    Parser::new(text)?.formula()
}

/// `pi`, `pi/4`, `3*pi/4` or `0`.
#[cfg(feature = "cli")]
pub fn parse_target(text: &str) -> Result<PiMultiple> {
    let parse = |mut parser: Parser| {
        let value = parser.sum()?;
        parser.expect(&Token::End, "the end")?;
        if value.constant != 0 || !value.terms.is_empty() {
            return Err(SyntaxError::new("expected a rational multiple of pi, such as pi/4"));
        }
        Ok(PiMultiple(value.pi))
    };
    Parser::new(text).and_then(parse).map_err(|error| error.error)
}

struct Parser {
    /// In reverse, so that the next is the last.
    tokens: Vec<(Token, usize)>,
    depth: usize,
}

type Parsed = Result<Linear, SyntaxError>;

impl Parser {
    fn new(text: &str) -> Result<Self, SyntaxError> {
        let mut tokens = tokens::tokenize(text)?;
        tokens.reverse();
        Ok(Self { tokens, depth: 0 })
    }

    fn peek(&self) -> &Token {
        &self.tokens[self.tokens.len() - 1].0
    }

    fn offset(&self) -> usize {
        self.tokens[self.tokens.len() - 1].1
    }

    /// `End` is never used up.
    fn advance(&mut self) -> Token {
        self.tokens.pop_if(|(token, _)| *token != Token::End).map_or(Token::End, |(token, _)| token)
    }

    fn eat(&mut self, wanted: &Token) -> bool {
        self.peek() == wanted && self.advance() == *wanted
    }

    fn expect(&mut self, wanted: &Token, name: &str) -> Result<(), SyntaxError> {
        if self.eat(wanted) {
            Ok(())
        } else {
            Err(SyntaxError::new(format!("expected {name}")).at(self.offset()))
        }
    }

    /// Runs `parse` and `then`, and places any error of `then` at the start of what was parsed.
    fn parsed<T>(
        &mut self,
        parse: fn(&mut Self) -> Parsed,
        then: impl FnOnce(Linear) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        let start = self.offset();
        then(parse(self)?).map_err(|error| error.at(start))
    }

    fn formula(&mut self) -> Result<Found, SyntaxError> {
        let start = self.offset();
        let left = self.sum()?;
        let is_equation = self.eat(&Token::Equals);
        let whole = match is_equation {
            true if left.terms.is_empty() => self.parsed(Self::sum, |right| right.plus(left.negated()))?,
            true => self.parsed(Self::sum, |right| left.plus(right.negated()))?,
            false => left,
        };
        if *self.peek() == Token::Equals {
            return Err(SyntaxError::new("a second =; start a new line with it").at(self.offset()));
        }
        self.expect(&Token::End, "+, - or the end of the formula")?;
        let problem = match &whole {
            Linear { terms, .. } if terms.is_empty() => "the formula has no arctangent term",
            Linear { constant, .. } if *constant != 0 => "the formula has a term that is a plain number",
            Linear { pi, .. } if *pi != 0 && !is_equation => "a formula with pi in it needs an = sign",
            _ => {
                let formula =
                    Formula { terms: whole.terms, stated: is_equation.then(|| PiMultiple(-whole.pi)) };
                return Ok(Found { formula, is_cut_out: false, had_zero_term: whole.had_zero_term });
            }
        };
        Err(SyntaxError::new(problem).at(start))
    }

    /// Terms that stand side by side are added, as in the lists that write no plus signs.
    fn sum(&mut self) -> Parsed {
        let mut sum = self.product()?;
        while matches!(self.peek(), Token::Plus | Token::Minus)
            || (matches!(self.peek(), Token::Number(_)) && !sum.terms.is_empty())
        {
            sum = self.parsed(Self::product, |term| sum.plus(term))?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed {
        let mut product = self.signed()?;
        loop {
            product = match self.peek() {
                Token::Times | Token::Slash => match self.advance() {
                    Token::Times => self.parsed(Self::signed, |factor| product.times(factor))?,
                    _ => self.parsed(Self::signed, |divisor| product.over(divisor))?,
                },
                Token::Open('{') if product.is_constant() && self.is_at_braced_number() => {
                    return Err(SyntaxError::new("digits in braces may go on with the number before them")
                        .at(self.offset()));
                }
                Token::Pi | Token::Function(_) | Token::Open(_) | Token::Fraction => {
                    self.parsed(Self::power, |factor| product.times(factor))?
                }
                _ => return Ok(product),
            };
        }
    }

    /// As in `2{\color{red}3}9`, which is printed as one number.
    fn is_at_braced_number(&self) -> bool {
        matches!(&self.tokens[..], [.., (after, _), (Token::Number(_), _), (Token::Open('{'), _)] if *after != Token::Over)
    }

    fn signed(&mut self) -> Parsed {
        let mut negative = false;
        while matches!(self.peek(), Token::Plus | Token::Minus) {
            negative ^= self.advance() == Token::Minus;
        }
        self.power().map(|value| if negative { value.negated() } else { value })
    }

    fn power(&mut self) -> Parsed {
        let base = self.atom()?;
        if self.eat(&Token::Caret) {
            self.parsed(Self::atom, |exponent| base.power(exponent))
        } else {
            Ok(base)
        }
    }

    fn atom(&mut self) -> Parsed {
        let start = self.offset();
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(
                SyntaxError::limit(format!("brackets nest deeper than the limit of {MAX_DEPTH}")).at(start)
            );
        }
        let atom = match self.advance() {
            Token::Number(number) => Ok(Linear::constant(number)),
            Token::Pi => Ok(Linear { pi: Rational::from(1), ..Linear::default() }),
            Token::Function(Function::Arctan) => {
                self.parsed(Self::argument, Linear::into_constant).map(Linear::arctan)
            }
            Token::Function(Function::Arccot) => {
                self.parsed(Self::argument, Linear::reciprocal).map(Linear::arctan)
            }
            Token::Function(Function::Arctan2) => self.pair().and_then(|(y, x)| Linear::angle(y, x)),
            Token::Function(Function::Ratio) => self.pair().and_then(|(top, bottom)| top.over(bottom)),
            Token::Fraction => {
                let numerator = self.atom()?;
                self.parsed(Self::atom, |denominator| numerator.over(denominator))
            }
            Token::Open(bracket) => self.bracketed(bracket).and_then(|inner| match bracket {
                '[' if inner.is_constant() => inner.reciprocal().map(Linear::arctan),
                _ => Ok(inner),
            }),
            _ => Err(SyntaxError::new("expected a number, an arctangent or pi")),
        };
        self.depth -= 1;
        atom.map_err(|error| error.at(start))
    }

    /// What follows an opening bracket, up to its partner.
    fn bracketed(&mut self, open: char) -> Parsed {
        let mut inner = self.sum()?;
        if self.eat(&Token::Over) {
            inner = self.parsed(Self::sum, |denominator| inner.over(denominator))?;
        }
        let close = if open == '(' {
            ')'
        } else if open == '[' {
            ']'
        } else {
            '}'
        };
        self.expect(&Token::Close(close), &format!("'{close}'")).map(|()| inner)
    }

    /// `(a, b)`, or `(a)` for `(a, 1)`.
    fn pair(&mut self) -> Result<(Linear, Linear), SyntaxError> {
        let close = if self.eat(&Token::Open('[')) {
            ']'
        } else {
            self.expect(&Token::Open('('), "'('").map(|()| ')')?
        };
        let first = self.sum()?;
        let second = if self.eat(&Token::Comma) { self.sum()? } else { Linear::constant(Rational::from(1)) };
        self.expect(&Token::Close(close), &format!("'{close}'")).map(|()| (first, second))
    }

    /// In any brackets, or bare as in `arctan 1/5`.
    fn argument(&mut self) -> Parsed {
        match *self.peek() {
            Token::Open(bracket) => {
                self.advance();
                self.bracketed(bracket)
            }
            _ => {
                let numerator = self.atom()?;
                if !self.eat(&Token::Slash) {
                    return Ok(numerator);
                }
                self.parsed(Self::atom, |denominator| numerator.over(denominator))
            }
        }
    }
}

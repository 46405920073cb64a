//! Numbers, intervals and balls, as libraries print them. All of the text must be accounted for.

use super::number::Number;
use super::numeral::Numeral;
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::machin::notation::is_mathematical;
use crate::value::claim::Grid;
use crate::wording::abridged;

/// What a type's name makes of the numbers in its parentheses. Any other name may be a function.
#[derive(Clone, Copy)]
enum Constructor {
    /// With the bits that its name gives. A second argument gives others.
    Float(Option<u64>),
    Fraction,
    /// With the bits of its ends.
    Interval(Option<u64>),
}

/// In lower case. gmpy2 prints the bits of an `mpfr` unless they are 53.
const CONSTRUCTORS: [(&[&str], Constructor); 6] = [
    (
        &["mpf", "arb", "big", "bigfloat", "decimal", "bigdecimal", "float", "float128", "longdouble"],
        Constructor::Float(None),
    ),
    (&["float16"], Constructor::Float(Some(11))),
    (&["float32"], Constructor::Float(Some(24))),
    (&["float64", "mpfr"], Constructor::Float(Some(53))),
    (&["fraction", "rational", "mpq"], Constructor::Fraction),
    (&["mpi", "interval", "bareinterval"], Constructor::Interval(None)),
];
/// What a program may call the size that it prints before its answer.
const SIZES: [&str; 7] = ["n", "p", "bits", "prec", "precision", "digits", "dps"];
const LABEL_ENDS: [&str; 6] = ["=>", ":=", "=", ":", "≈", "∈"];
/// What IEEE 1788 and Julia put after an interval.
const DECORATIONS: [&str; 5] = ["_com", "_dac", "_def", "_trv", "_NG"];
const PLUS_MINUS: [&str; 3] = ["+/-", "±", "+-"];
const BETWEEN_ENDS: [&str; 3] = [",", ";", ".."];
/// No library nests deeper.
const MAX_BRACKETS: usize = 4;

#[derive(Clone, Debug)]
pub enum Value {
    Number(Number),
    Interval { lower: Number, upper: Number },
    Ball { mid: Number, radius: Number },
}

impl Value {
    /// `base` is that of a mantissa with no prefix.
    pub fn parse(text: &str, base: Option<Base>) -> Result<Self> {
        let value = Reader { base, length: text.len() }.value(undecorated(unlabelled(text.trim())))?;
        match &value {
            Self::Number(Number::Numeral(numeral)) if base.is_none() && numeral.may_be_bits() => {
                Err(Error::usage("these digits may be binary: say --base 2, or --base 10"))
            }
            Self::Ball { radius, .. } if radius.exact().sign().is_lt() => {
                Err(Error::input("the radius is negative"))
            }
            _ => Ok(value),
        }
    }

    /// The precision that it is judged at if none is given.
    pub fn own_grid(&self) -> Option<Grid> {
        match self {
            Self::Number(number) => number.own_grid(),
            Self::Interval { lower, upper } => {
                Some(std::cmp::max_by_key(lower.own_grid()?, upper.own_grid()?, |grid| grid.bits()))
            }
            Self::Ball { mid, .. } => mid.own_grid(),
        }
    }

    /// About how many its longest number takes to write.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Number(number) => number.bits(),
            Self::Interval { lower: a, upper: b } | Self::Ball { mid: a, radius: b } => {
                a.bits().max(b.bits())
            }
        }
    }

    /// Digits alone, more of them than π's integer part has.
    #[cfg(feature = "cli")]
    pub fn may_be_a_row(&self) -> bool {
        matches!(self, Self::Number(number) if number.is_bare_integer() && number.bits() > Base::Decimal.bits(1))
    }

    /// An enclosure, and not a pair that may be two digits, or digits and a time.
    #[cfg(feature = "cli")]
    pub fn is_plainly_an_enclosure(&self) -> bool {
        match self {
            Self::Number(_) => false,
            Self::Interval { lower, upper } => {
                !lower.is_bare_integer() && !upper.is_bare_integer() && upper.exact().log2() > 1.0
            }
            Self::Ball { .. } => true,
        }
    }
}

struct Reader {
    base: Option<Base>,
    length: usize,
}

impl Reader {
    fn value(&self, text: &str) -> Result<Value> {
        if let Some((constructor, arguments)) = call(text)? {
            return self.constructed(constructor, arguments);
        }
        let (inner, brackets) = unwrapped(text);
        if let Some((mid, radius)) = split(inner, &PLUS_MINUS) {
            // Arb leaves out a midpoint of zero.
            let mid = if mid.trim().is_empty() { "0" } else { mid };
            return Ok(Value::Ball { mid: self.number(mid)?, radius: self.number(radius)? });
        }
        // Outside brackets a comma may be the point.
        let between = if brackets.is_some() { &BETWEEN_ENDS[..] } else { &BETWEEN_ENDS[2..] };
        if let Some((lower, upper)) = split(inner, between).filter(|(_, upper)| !upper.starts_with('.')) {
            let (lower, upper) = (self.number(lower)?, self.number(upper)?);
            if brackets == Some(Brackets::Round) && (lower.is_bare_integer() || upper.is_bare_integer()) {
                return Err(Error::input(
                    "a pair in parentheses may be a fraction, or have an exponent; an interval needs square brackets",
                ));
            }
            return Ok(Value::Interval { lower, upper });
        }
        // mpmath can write once the digits that the ends share: 3.14[15, 16]e0.
        if let Some((shared, (own, exponent))) =
            inner.split_once('[').and_then(|(shared, rest)| Some((shared, rest.split_once(']')?)))
            && let Some((lower, upper)) = own.split_once(',')
        {
            let [lower, upper] = [lower, upper].map(|own| format!("{shared}{}{exponent}", own.trim()));
            return self.interval([&lower, &upper], None);
        }
        self.number(inner).map(Value::Number)
    }

    fn constructed(&self, constructor: Constructor, arguments: &str) -> Result<Value> {
        let is_decoration = |word: &&str| word.chars().all(char::is_alphabetic);
        match (constructor, arguments.split(',').map(str::trim).collect::<Vec<_>>().as_slice()) {
            (Constructor::Interval(bits), [lower, upper, rest @ ..]) if rest.iter().all(is_decoration) => {
                self.interval([lower, upper], bits)
            }
            (Constructor::Interval(bits), [only]) => self.interval([only, only], bits),
            (Constructor::Fraction, [numerator, denominator]) => {
                Number::fraction(self.numeral(numerator)?, self.numeral(denominator)?).map(Value::Number)
            }
            (Constructor::Float(_), [number, bits]) if let Ok(bits) = bits.parse() => {
                self.typed(number, Some(bits)).map(Value::Number)
            }
            (Constructor::Float(bits @ Some(_)), [only]) => self.typed(only, bits).map(Value::Number),
            // Its argument is no call, so this goes no deeper.
            (_, [only]) if call(unbracketed(only))?.is_none() => self.value(unbracketed(only)),
            _ => Err(Error::input(format!("unexpected arguments {:?}", abridged(arguments, 40)))),
        }
    }

    fn interval(&self, [lower, upper]: [&str; 2], bits: Option<u64>) -> Result<Value> {
        Ok(Value::Interval { lower: self.typed(lower, bits)?, upper: self.typed(upper, bits)? })
    }

    fn typed(&self, text: &str, bits: Option<u64>) -> Result<Number> {
        let Some(bits) = bits else { return self.number(text) };
        self.numeral(text)?.typed(bits, self.length).map(Number::Numeral)
    }

    fn number(&self, text: &str) -> Result<Number> {
        let text = unbracketed(text);
        if let Some((Constructor::Float(bits), argument)) =
            call(text)?.filter(|(_, only)| !only.contains('('))
        {
            return self.typed(argument, bits);
        }
        // malachite's floats can end in their bits.
        if let Some((numeral, Ok(bits))) =
            text.rsplit_once('#').map(|(numeral, bits)| (numeral, bits.parse()))
        {
            return self.typed(numeral, Some(bits));
        }
        let is_power = |denominator: &str| denominator.contains(['^', '*']);
        match split(text, &["//", "/"]).filter(|(_, denominator)| !is_power(denominator)) {
            Some((numerator, denominator)) => {
                Number::fraction(self.numeral(numerator)?, self.numeral(denominator)?)
            }
            None => self.numeral(text).map(Number::Numeral),
        }
    }

    fn numeral(&self, text: &str) -> Result<Numeral> {
        Numeral::parse(unbracketed(text), self.base, self.length)
    }
}

/// At the first of `marks` that the text has.
fn split<'a>(text: &'a str, marks: &[&str]) -> Option<(&'a str, &'a str)> {
    marks.iter().find_map(|mark| text.split_once(mark))
}

/// Without the size and the name before it, as in `n = 50: pi = `, and a mark that ends a statement. Any other
/// label may be part of a claim, as in `pi != ` or `low = 4, high = `.
fn unlabelled(text: &str) -> &str {
    let after_size = || {
        let (name, rest) = split_label(text)?;
        let after = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_size = SIZES.contains(&&*name.trim().to_lowercase()) && after.len() < rest.len();
        after.strip_prefix([':', ',', ' ']).filter(|_| is_size).map(str::trim_start)
    };
    let text = after_size().unwrap_or(text);
    let value = split_label(text).map_or(text, |(_, value)| value);
    value.strip_suffix([';', ',']).unwrap_or(value)
}

fn split_label(text: &str) -> Option<(&str, &str)> {
    let is_in_name = |c: char| c.is_alphanumeric() || " _%$()[]".contains(c);
    let (name, rest) = text.split_at(text.find(|c| !is_in_name(c))?);
    let value = LABEL_ENDS.iter().find_map(|mark| rest.strip_prefix(mark))?;
    let lower = name.to_lowercase();
    // A bracket after a blank opens a remark, and any other holds an argument.
    let words: Vec<_> = lower
        .split([' ', '_', '[', ']', ')'])
        .filter(|word| !word.is_empty() && !word.starts_with('('))
        .flat_map(|word| word.split('('))
        .collect();
    let changes_pi = |pair: &[&str]| {
        pair.iter().any(|&word| word == "pi" || word == "π") && pair.iter().copied().any(is_mathematical)
    };
    let computes = name.starts_with(|c: char| c.is_ascii_digit()) || words.windows(2).any(changes_pi);
    (!computes).then_some((name, value.trim_start()))
}

fn undecorated(mut text: &str) -> &str {
    while let Some(rest) = DECORATIONS.iter().find_map(|decoration| text.strip_suffix(decoration)) {
        text = rest;
    }
    // Julia gives the bits in subscript digits.
    let bare = text.trim_end_matches(|c| ('₀'..='₉').contains(&c));
    if bare.ends_with([']', ')']) { bare } else { text }
}

/// The constructor and the arguments of `name(…)`, `module.name(…)` or `name{type}(…)`.
fn call(text: &str) -> Result<Option<(Constructor, &str)>> {
    let parts = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let Some((path, arguments)) = parts.filter(|(path, _)| path.starts_with(char::is_alphabetic)) else {
        return Ok(None);
    };
    let named = |path: &str| {
        let name = path.rsplit('.').next()?.to_lowercase();
        CONSTRUCTORS.iter().find(|(names, _)| names.contains(&&*name)).map(|&(_, constructor)| constructor)
    };
    let (name, parameter) = path.split_once('{').unwrap_or((path, ""));
    match (named(name), named(parameter.trim_end_matches('}'))) {
        (Some(Constructor::Interval(_)), Some(Constructor::Float(bits))) => {
            Ok(Some((Constructor::Interval(bits), arguments)))
        }
        (Some(constructor), _) => Ok(Some((constructor, arguments))),
        (None, _) => Err(Error::input(format!("{:?} is no known type of number", abridged(path, 30)))),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Brackets {
    Round,
    /// At one end at least. The other end of an interval may be open.
    Square,
}

/// Without the blanks, quotes and brackets that stand around all of it, and the innermost of those brackets.
fn unwrapped(mut text: &str) -> (&str, Option<Brackets>) {
    let mut brackets = None;
    for _ in 0..MAX_BRACKETS {
        text = text.trim();
        let quoted = ['\'', '"'].into_iter().find_map(|quote| {
            text.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote))
        });
        let bracketed = text.strip_prefix(['(', '[']).and_then(|rest| rest.strip_suffix([')', ']']));
        if let Some(inner) = quoted {
            text = inner;
        } else if let Some(inner) = bracketed.filter(|inner| is_balanced(inner)) {
            let is_round = text.starts_with('(') && text.ends_with(')');
            (text, brackets) = (inner, Some(if is_round { Brackets::Round } else { Brackets::Square }));
        }
    }
    (text.trim(), brackets)
}

fn unbracketed(text: &str) -> &str {
    unwrapped(text).0
}

fn is_balanced(text: &str) -> bool {
    let depth = text.bytes().try_fold(0usize, |depth, byte| match byte {
        b'(' | b'[' => Some(depth + 1),
        b')' | b']' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

//! Numbers, intervals and balls, as libraries print them. All of the text must be accounted for.

use super::number::Number;
use super::numeral::Numeral;
use crate::arith::Base;
use crate::error::{Error, Result};
use crate::value::claim::Grid;
use crate::wording::abridged;

/// What a type's name makes of the numbers in its parentheses. Any other name may be a function.
#[derive(Clone, Copy)]
enum Constructor {
    /// A second argument is its bits.
    Float,
    Fraction,
    Interval,
}

/// In lower case.
const CONSTRUCTORS: [(&[&str], Constructor); 3] = [
    (
        &[
            "mpf",
            "mpfr",
            "arb",
            "big",
            "bigfloat",
            "decimal",
            "bigdecimal",
            "float",
            "float16",
            "float32",
            "float64",
            "float128",
            "longdouble",
        ],
        Constructor::Float,
    ),
    (&["fraction", "rational", "mpq"], Constructor::Fraction),
    (&["mpi", "interval", "bareinterval"], Constructor::Interval),
];
/// What IEEE 1788 and Julia put after an interval.
const DECORATIONS: [&str; 5] = ["_com", "_dac", "_def", "_trv", "_NG"];
const PLUS_MINUS: [&str; 3] = ["+/-", "±", "+-"];
const BETWEEN_ENDS: [&str; 3] = [",", ";", ".."];
/// No library nests deeper.
const MAX_BRACKETS: usize = 4;

#[derive(Clone, Debug)]
pub enum Value {
    /// With the precision that the text states, as `mpfr('3.14', 8)` does.
    Number(Number, Option<u64>),
    Interval {
        lower: Number,
        upper: Number,
    },
    Ball {
        mid: Number,
        radius: Number,
    },
}

impl Value {
    /// `base` is that of a mantissa with no prefix.
    pub fn parse(text: &str, base: Option<Base>) -> Result<Self> {
        let value = Reader { base, length: text.len() }.value(undecorated(unlabelled(text.trim())))?;
        match &value {
            Self::Number(Number::Numeral(numeral), _) if base.is_none() && numeral.may_be_bits() => {
                Err(Error::input("these digits may be binary: say --base 2, or --base 10"))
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
            Self::Number(number, bits) => bits.map(Grid::Bits).or_else(|| number.own_grid()),
            Self::Interval { lower, upper } => {
                Some(std::cmp::max_by_key(lower.own_grid()?, upper.own_grid()?, |grid| grid.bits()))
            }
            Self::Ball { mid, .. } => mid.own_grid(),
        }
    }

    /// About how many its longest number takes to write.
    pub fn bits(&self) -> u64 {
        match self {
            Self::Number(number, _) => number.bits(),
            Self::Interval { lower: a, upper: b } | Self::Ball { mid: a, radius: b } => {
                a.bits().max(b.bits())
            }
        }
    }

    /// An enclosure, and not a pair that may be two digits, or digits and a time.
    #[cfg(feature = "cli")]
    pub fn is_plainly_an_enclosure(&self) -> bool {
        match self {
            Self::Number(..) => false,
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
        let inner = unbracketed(text);
        if let Some((mid, radius)) = split(inner, &PLUS_MINUS) {
            // Arb leaves out a midpoint of zero.
            let mid = if mid.trim().is_empty() { "0" } else { mid };
            return Ok(Value::Ball { mid: self.number(mid)?, radius: self.number(radius)? });
        }
        // Outside brackets a comma may be the point.
        let between = if inner.len() < text.len() { &BETWEEN_ENDS[..] } else { &BETWEEN_ENDS[2..] };
        if let Some((lower, upper)) = split(inner, between).filter(|(_, upper)| !upper.starts_with('.')) {
            return self.interval(lower, upper);
        }
        // mpmath can write once the digits that the ends share: 3.14[15, 16]e0.
        if let Some((shared, (own, exponent))) =
            inner.split_once('[').and_then(|(shared, rest)| Some((shared, rest.split_once(']')?)))
            && let Some((lower, upper)) = own.split_once(',')
        {
            let [lower, upper] = [lower, upper].map(|own| format!("{shared}{}{exponent}", own.trim()));
            return self.interval(&lower, &upper);
        }
        // malachite's floats can end in their bits.
        let stated = inner.rsplit_once('#').and_then(|(number, bits)| Some((number, bits.parse().ok()?)));
        let (number, bits) = stated.map_or((inner, None), |(number, bits)| (number, Some(bits)));
        Ok(Value::Number(self.number(number)?, bits))
    }

    fn constructed(&self, constructor: Constructor, arguments: &str) -> Result<Value> {
        match (constructor, arguments.split(',').map(str::trim).collect::<Vec<_>>().as_slice()) {
            (Constructor::Interval, [lower, upper]) => self.interval(lower, upper),
            (Constructor::Interval, [lower, upper, rest @ ..])
                if rest.iter().all(|word| word.chars().all(char::is_alphabetic)) =>
            {
                self.interval(lower, upper)
            }
            (Constructor::Interval, [only]) => self.interval(only, only),
            (Constructor::Fraction, [numerator, denominator]) => Ok(Value::Number(
                Number::fraction(self.numeral(numerator)?, self.numeral(denominator)?)?,
                None,
            )),
            (Constructor::Float, [number, bits]) if let Ok(bits) = bits.parse() => {
                Ok(Value::Number(self.number(number)?, Some(bits)))
            }
            // Its argument is no call, so this goes no deeper.
            (_, [only]) if call(unbracketed(only))?.is_none() => self.value(unbracketed(only)),
            _ => Err(Error::input(format!("unexpected arguments {:?}", abridged(arguments, 40)))),
        }
    }

    fn interval(&self, lower: &str, upper: &str) -> Result<Value> {
        Ok(Value::Interval { lower: self.number(lower)?, upper: self.number(upper)? })
    }

    fn number(&self, text: &str) -> Result<Number> {
        let text = unbracketed(text);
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

/// Without a name before it, as in `pi = `, and a mark that ends a statement. A name holds no other value.
fn unlabelled(text: &str) -> &str {
    let is_name = |name: &str| name.starts_with(char::is_alphabetic) && !name.contains(['.', '/']);
    let value = text.rsplit_once(['=', ':', '≈', '∈']).filter(|(name, _)| is_name(name) && !has_value(name));
    let value = value.map_or(text, |(_, value)| value.trim_start());
    value.strip_suffix([';', ',']).unwrap_or(value)
}

/// `pi = 3 = 3.14` claims two things, and `n = 50: 3.14` one.
fn has_value(name: &str) -> bool {
    name.split_once(['=', ':', '≈', '∈'])
        .is_some_and(|(first, _)| ["pi", "π"].contains(&&*first.trim().to_lowercase()))
}

fn undecorated(mut text: &str) -> &str {
    while let Some(rest) = DECORATIONS.iter().find_map(|decoration| text.strip_suffix(decoration)) {
        text = rest;
    }
    // Julia gives the bits in subscript digits.
    let bare = text.trim_end_matches(|c| ('₀'..='₉').contains(&c));
    if bare.ends_with([']', ')']) { bare } else { text }
}

/// The constructor and the arguments of `name(…)`. A module before the name, and a type after it, are dropped.
fn call(text: &str) -> Result<Option<(Constructor, &str)>> {
    let parts = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let Some((path, arguments)) = parts.filter(|(path, _)| path.starts_with(char::is_alphabetic)) else {
        return Ok(None);
    };
    let name = path.split('{').next().and_then(|path| path.rsplit('.').next()).unwrap_or(path).to_lowercase();
    match CONSTRUCTORS.iter().find(|(names, _)| names.contains(&&*name)) {
        Some(&(_, constructor)) => Ok(Some((constructor, arguments))),
        None => Err(Error::input(format!("{:?} is no known type of number", abridged(path, 30)))),
    }
}

/// Without the blanks, quotes and brackets that stand around all of it. An end of an interval may be open.
fn unbracketed(mut text: &str) -> &str {
    for _ in 0..MAX_BRACKETS {
        text = text.trim();
        let quoted = ['\'', '"'].into_iter().find_map(|quote| {
            text.strip_prefix(quote)?.strip_suffix(quote).filter(|inner| !inner.contains(quote))
        });
        let bracketed =
            || text.strip_prefix(['(', '['])?.strip_suffix([')', ']']).filter(|inner| is_balanced(inner));
        match quoted.or_else(bracketed) {
            Some(inner) => text = inner,
            None => break,
        }
    }
    text.trim()
}

fn is_balanced(text: &str) -> bool {
    let depth = text.bytes().try_fold(0usize, |depth, byte| match byte {
        b'(' | b'[' => Some(depth + 1),
        b')' | b']' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

//! A number in positional notation, with any common exponent.

use malachite::Natural;
use malachite::base::num::conversion::traits::{FromStringBase, ToStringBase};

use crate::arith::Base;
use crate::error::{Error, Result};
use crate::fault::exposed;
use crate::value::claim::ensure_float;
use crate::value::exact::Exact;
use crate::wording::{abridged, grouped};

/// An exponent, or a stated precision, may exceed what the length of the text accounts for by this much.
const SPARE_EXPONENT: u64 = 1_000_000;

/// What an exponent is a power of.
#[derive(Clone, Copy)]
enum Power {
    OfTheBase,
    Of(Base),
    Over(Base),
}

/// The longer of two that start alike comes first. The letters are C's, Fortran's, Lisp's, Julia's and Maxima's.
const MARKS: [(&[&str], Power); 4] = [
    (&["*10^", "*10**", "×10^", "x10^", "·10^", "*^"], Power::Of(Base::Decimal)),
    (&["p", "*2^", "*2**", "×2^"], Power::Of(Base::Binary)),
    (&["/2^", "/2**"], Power::Over(Base::Binary)),
    (&["@", "e", "d", "q", "l", "f", "b"], Power::OfTheBase),
];
/// Types, as C, Rust, Java and Fortran add them to a literal, with the bits of those that are the same everywhere.
const SUFFIXES: [(&[&str], Option<u64>); 5] = [
    (&["f16"], Some(11)),
    (&["f", "f32", "_f32"], Some(24)),
    (&["f64", "_f64"], Some(53)),
    (&["f128", "_f128"], Some(113)),
    (&["", "_dp", "_wp", "d", "l", "q", "m"], None),
];
/// Julia and Lisp write a float's exponent after this letter.
const FLOAT_MARK: (char, u64) = ('f', 24);

/// What follows a mantissa.
struct Ending {
    power: Power,
    exponent: i64,
    stated_bits: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Numeral {
    is_negative: bool,
    prefix: String,
    /// In lower case, without the point.
    digits: Vec<u8>,
    places: usize,
    is_upper_case: bool,
    pub base: Base,
    /// What the exponent multiplies by.
    scale: Exact,
    /// The exponent and the suffix, as they were written.
    ending: String,
    /// It is written as an integer times a power of two.
    pub is_binary: bool,
    /// Those of its type. It is then the nearest such float, whatever its digits are.
    pub stated_bits: Option<u64>,
}

/// The number that checked digits spell.
pub fn whole_of(digits: &[u8], base: Base) -> Natural {
    let whole =
        str::from_utf8(digits).ok().and_then(|text| Natural::from_string_base(base.radix() as u8, text));
    exposed(whole.unwrap_or_default())
}

impl Numeral {
    /// `stated` is the base of a mantissa with no prefix. `length` is that of the whole value.
    pub fn parse(text: &str, stated: Option<Base>, length: usize) -> Result<Self> {
        let unsigned = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
        let (prefix, base) = match unsigned.get(..2) {
            Some(prefix @ ("0x" | "0X")) => (prefix, Base::Hexadecimal),
            Some(prefix @ ("0b" | "0B")) if stated != Some(Base::Hexadecimal) => (prefix, Base::Binary),
            _ => ("", stated.unwrap_or(Base::Decimal)),
        };
        let (mantissa, ending) = split_mantissa(&unsigned[prefix.len()..], base);
        let (integer, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits_of = |part: &str| -> Vec<u8> {
            part.bytes().filter(u8::is_ascii_alphanumeric).map(|digit| digit.to_ascii_lowercase()).collect()
        };
        let (mut digits, fraction) = (digits_of(integer), digits_of(fraction));
        digits.extend(&fraction);
        let Some(Ending { power, exponent, stated_bits }) = ending_of(ending).filter(|_| !digits.is_empty())
        else {
            return Err(unreadable(unsigned, ending, base));
        };
        ensure_accounted_for(exponent.unsigned_abs(), "exponent", length)?;
        let (of, exponent) = match power {
            Power::OfTheBase => (base, exponent),
            Power::Of(of) => (of, exponent),
            Power::Over(of) => (of, -exponent),
        };
        let is_binary = of != Base::Decimal && (base != Base::Decimal || fraction.is_empty());
        if stated.is_none() && of != Base::Decimal && !is_binary && ending.contains(['p', 'P']) {
            return Err(Error::usage(
                "a mantissa with a point and a p exponent needs 0x, --base 16 or --base 2",
            ));
        }
        Ok(Self {
            is_negative: text.starts_with(['-', '−']),
            prefix: prefix.to_owned(),
            digits,
            places: fraction.len(),
            is_upper_case: mantissa.bytes().any(|digit| digit.is_ascii_uppercase()),
            base,
            scale: Exact::power(of, exponent),
            ending: ending.to_owned(),
            is_binary,
            stated_bits,
        })
    }

    /// As a float of `bits`. `length` is that of the whole value.
    pub fn typed(self, bits: u64, length: usize) -> Result<Self> {
        ensure_float(bits).and(ensure_accounted_for(bits, "precision", length))?;
        match self.stated_bits {
            Some(own) if own != bits => Err(Error::input(format!("it states both {own} and {bits} bits"))),
            _ => Ok(Self { stated_bits: Some(bits), ..self }),
        }
    }

    /// The notation `0x1.8p+1`, or a plain decimal's.
    pub fn plain(base: Base) -> Self {
        let text = if base == Base::Decimal { "3" } else { "0x1p+1" };
        Self::parse(text, None, 0).expect("both are numerals")
    }

    pub fn digits(&self) -> &[u8] {
        &self.digits
    }

    /// Of the last digit.
    pub fn unit(&self) -> Exact {
        &Exact::power(self.base, -(self.places as i64)) * &self.scale
    }

    pub fn exact(&self) -> Exact {
        let written = self.written();
        self.stated_bits.map(|bits| written.to_float(bits)).unwrap_or(written)
    }

    pub fn written(&self) -> Exact {
        let magnitude = &Exact::whole(whole_of(&self.digits, self.base)) * &self.unit();
        if self.is_negative { -magnitude } else { magnitude }
    }

    /// It has neither places nor an exponent.
    pub fn is_bare_integer(&self) -> bool {
        self.places == 0 && self.ending.is_empty()
    }

    /// Decimal digits that open as π does in base 2.
    pub fn may_be_bits(&self) -> bool {
        let significant = self.digits.iter().skip_while(|&&digit| digit == b'0');
        self.base == Base::Decimal
            && self.digits.iter().all(|digit| b"01".contains(digit))
            && significant.take(2).eq(b"11")
    }

    /// A positive number in this notation, rounded to the first place that is no coarser than `unit`.
    /// `None` if that would need a point in a notation that has none.
    pub fn rewritten(&self, number: &Exact, unit: &Exact) -> Option<String> {
        let bits = (&self.scale / unit).log2();
        // Less a margin, so that a unit which is a power of the base gets no place more.
        let places = (bits / f64::from(self.base.radix()).log2() - 1e-5).ceil().max(0.0) as usize;
        if self.is_binary && self.base == Base::Decimal && places > 0 {
            return None;
        }
        let whole = (&(number / &self.scale) * &Exact::power(self.base, places as i64)).nearest();
        let mut digits = whole.to_string_base(self.base.radix() as u8);
        let has_integer_part = self.digits.len() > self.places || places == 0;
        digits.insert_str(
            0,
            &"0".repeat((places + usize::from(has_integer_part)).saturating_sub(digits.len())),
        );
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        if self.is_upper_case {
            digits.make_ascii_uppercase();
        }
        Some(format!("{}{digits}{}", self.prefix, self.ending))
    }
}

fn ensure_accounted_for(amount: u64, what: &str, length: usize) -> Result<()> {
    let limit = SPARE_EXPONENT + 4 * length as u64;
    if amount <= limit {
        return Ok(());
    }
    Err(Error::limit(format!(
        "the {what} is over the limit of {} for a value of this length",
        grouped(limit)
    )))
}

/// Digits with at most one point. A separator counts only between two digits.
fn split_mantissa(text: &str, base: Base) -> (&str, &str) {
    let bytes = text.as_bytes();
    let is_digit =
        |index: usize| bytes.get(index).is_some_and(|&byte| char::from(byte).is_digit(base.radix()));
    let point = text.find('.');
    let belongs = |index: usize| {
        let is_separator =
            || b"_'".contains(&bytes[index]) && index > 0 && is_digit(index - 1) && is_digit(index + 1);
        is_digit(index) || Some(index) == point || is_separator()
    };
    text.split_at((0..bytes.len()).find(|&index| !belongs(index)).unwrap_or(bytes.len()))
}

/// `None` unless the text is an exponent, a suffix, both or neither. A huge exponent is cut down.
fn ending_of(ending: &str) -> Option<Ending> {
    let compact: String =
        ending.split_whitespace().flat_map(str::chars).map(|c| c.to_ascii_lowercase()).collect();
    let bits_of =
        |suffix: &str| SUFFIXES.iter().find(|(names, _)| names.contains(&suffix)).map(|&(_, bits)| bits);
    if let Some(stated_bits) = bits_of(&compact) {
        let plain = Ending { power: Power::OfTheBase, exponent: 0, stated_bits };
        return (!ending.starts_with(char::is_whitespace)).then_some(plain);
    }
    let (rest, power) = MARKS.iter().find_map(|(marks, power)| {
        Some((marks.iter().find_map(|mark| compact.strip_prefix(mark))?, *power))
    })?;
    let rest = rest.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(rest);
    let unsigned = rest.strip_prefix(['-', '−', '+']).unwrap_or(rest);
    let (digits, suffix) = unsigned.split_at(unsigned.bytes().take_while(u8::is_ascii_digit).count());
    // In "3.14e0 5" the 5 is something else.
    let is_one_word = ending.contains(digits);
    let magnitude = digits.parse().unwrap_or(i64::MAX);
    let exponent = if rest.starts_with(['-', '−']) { -magnitude } else { magnitude };
    let stated_bits = bits_of(suffix)?.or(compact.starts_with(FLOAT_MARK.0).then_some(FLOAT_MARK.1));
    (!digits.is_empty() && is_one_word).then_some(Ending { power, exponent, stated_bits })
}

fn unreadable(text: &str, rest: &str, base: Base) -> Error {
    let is_hexadecimal = |text: &str| {
        let (mantissa, ending) = split_mantissa(text, Base::Hexadecimal);
        mantissa.starts_with(|c: char| c.is_ascii_digit()) && ending_of(ending).is_some()
    };
    let word = text.trim_matches('@').to_ascii_lowercase();
    Error::input(match text {
        "" => "a number is missing".to_owned(),
        _ if ["nan", "inf", "infinity", "∞"].contains(&&*word) => format!("{text} is no finite number"),
        _ if base == Base::Decimal && is_hexadecimal(text) => {
            return Error::usage("hexadecimal digits need 0x, or --base 16");
        }
        _ if rest.len() == text.len() || rest.is_empty() => format!("{:?} is no number", abridged(text, 30)),
        _ => format!("unexpected {:?} after a {base} number", abridged(rest, 30)),
    })
}

//! What an identifier says of its value.

use crate::scan::known::index_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// It often names something else, or has a word that is unknown: `tau`, `pi2`, `RASPBERRY_PI`.
    Weak,
    /// It names a constant, but people differ on which: `rootpi`.
    Loose,
    /// It can mean nothing else: `M_PI_4`, `kTwoPi`.
    Exact,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Name {
    /// The first constant is what it usually means.
    Of { constants: Vec<usize>, strength: Strength },
    /// It says that the value is a bound, a part or an estimate.
    Qualified,
}

/// Names without their case and separators. Conversions may be meant as a factor or as a divisor.
const ALIASES: [(&str, &str, Strength); 31] = [
    ("pi π", "pi", Strength::Exact),
    ("pie onepi", "pi", Strength::Weak),
    ("twopi 2pi pitimes2 pitimestwo pimul2 pix2 pi2x", "2*pi", Strength::Exact),
    ("tau τ tpi pitwo", "2*pi", Strength::Weak),
    ("pi2", "pi/2 2*pi pi^2", Strength::Weak),
    ("halfpi pihalf piover2 piovertwo pidiv2 pidivtwo piby2 pibytwo pio2 fracpi2", "pi/2", Strength::Exact),
    ("hpi pid2", "pi/2", Strength::Weak),
    ("pi3", "pi/3 3*pi", Strength::Weak),
    ("thirdpi piover3 pioverthree pidiv3 piby3 pio3 fracpi3", "pi/3", Strength::Exact),
    ("pi4", "pi/4 4*pi", Strength::Weak),
    ("quarterpi piquarter piover4 pioverfour pidiv4 piby4 pio4 fracpi4", "pi/4", Strength::Exact),
    ("sixthpi piover6 pidiv6 piby6 pio6 fracpi6", "pi/6", Strength::Exact),
    ("pi6", "pi/6", Strength::Weak),
    ("piover8 pidiv8 piby8 pio8 fracpi8", "pi/8", Strength::Exact),
    ("pi8", "pi/8", Strength::Weak),
    ("threepi 3pi", "3*pi", Strength::Exact),
    ("fourpi 4pi", "4*pi 4/pi", Strength::Exact),
    ("3pi2 threehalvespi threehalfpi 3piover2 threepiovertwo", "3*pi/2", Strength::Exact),
    ("3pi4 threequarterpi threequarterspi 3piover4", "3*pi/4", Strength::Exact),
    (
        "1pi invpi piinv inversepi oneoverpi 1overpi onedivpi recippi reciprocalpi frac1pi",
        "1/pi",
        Strength::Exact,
    ),
    ("twooverpi 2overpi twodivpi twoopi frac2pi invpio2", "2/pi", Strength::Exact),
    ("inv2pi invtwopi invtau oneovertwopi oneover2pi frac12pi 12pi", "1/(2*pi)", Strength::Exact),
    ("pisquared pisqr pisq pisquare sqrpi", "pi^2 sqrt(pi)", Strength::Loose),
    ("sqrtpi rootpi", "sqrt(pi)", Strength::Loose),
    ("sqrt2pi sqrttwopi roottwopi root2pi sqrttau s2pi", "sqrt(2*pi) sqrt(2/pi)", Strength::Loose),
    ("invsqrtpi 1sqrtpi oneoversqrtpi onedivrootpi rsqrtpi frac1sqrtpi", "1/sqrt(pi)", Strength::Exact),
    ("2sqrtpi twooversqrtpi twodivrootpi frac2sqrtpi", "2/sqrt(pi)", Strength::Exact),
    ("invsqrt2pi 1sqrt2pi oneoversqrt2pi onedivroottwopi frac1sqrt2pi", "1/sqrt(2*pi)", Strength::Exact),
    (
        "deg2rad degtorad d2r dtor degreestoradians degreetoradian radperdeg radiansperdegree torad toradians \
         pi180 piover180 pidiv180",
        "pi/180 180/pi",
        Strength::Exact,
    ),
    (
        "rad2deg radtodeg r2d rtod radianstodegrees radiantodegree degperrad degreesperradian todeg todegrees \
         180pi 180overpi",
        "180/pi pi/180",
        Strength::Exact,
    ),
    ("rad radian radians deg degree degrees degrad raddeg dtr rtd", "180/pi pi/180", Strength::Weak),
];
/// C's names, which settle what `PI_2` leaves open. Its `M_2_PI` is 2/π, where other headers mean 2π.
const STANDARD: [(&str, &str); 3] = [("m pi 2", "pi/2"), ("m pi 4", "pi/4"), ("m 2 pi", "2/pi 2*pi")];
/// Words around a name that say only where it lives or what type it has.
const NEUTRAL: &str = "m k c f d l ld q g const constant constants math my the self this val value float \
    double dbl flt real sp dp 32 64 128 str string";
/// Words that make it a bound, a part or an estimate.
const QUALIFIERS: &str = "hi lo high low head tail upper lower min max limit threshold above below near nearly \
    almost approx approximate approximation estimate estimated rough bad wrong legacy old fake not next prev after before \
    plus minus under less more expected test eps epsilon bound ceil floor up down log ln exp sin cos tan";
/// Words that make another value of the one that they go with.
const FUNCTIONS: &str = "two three four twice half quarter third over by times of minus plus inverse inv \
    recip reciprocal sqrt root square sqr pow log ln exp sin cos tan atan cdot rad deg radians degrees";
/// The last words of types, and of the functions that convert to them.
const TYPES: &str = "float double real decimal dec number num scalar single extended dble dfloat fp mpf mpfr \
    bigfloat bigdecimal fixed cast const constant literal char str string from parse";

pub fn is_listed(list: &str, word: &str) -> bool {
    list.contains(word) && list.split_ascii_whitespace().any(|listed| listed == word)
}

/// `kTwoPi`, `M_PI_2l`, `two-pi` and `RAD2DEG` in lower-case words.
pub fn words(identifier: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), '_');
    for character in identifier.chars() {
        let is_suffix = matches!(character, 'l' | 'f') && last == 'I';
        let starts_word = !last.is_alphanumeric()
            || character.is_numeric() != last.is_numeric()
            || (character.is_uppercase() && last.is_lowercase())
            || is_suffix;
        match words.last_mut() {
            _ if !character.is_alphanumeric() => {}
            Some(word) if !starts_word => word.extend(character.to_lowercase()),
            _ => words.push(character.to_lowercase().collect()),
        }
        last = character;
    }
    words
}

pub fn changes_value(identifier: &str) -> bool {
    words(identifier).iter().any(|word| is_listed(FUNCTIONS, word))
}

pub fn is_type(identifier: &str) -> bool {
    let mut words = words(identifier);
    let has_width = words.pop_if(|word| word.starts_with(char::is_numeric)).is_some();
    let is_alias = words.len() > 1 && words.pop_if(|word| word == "t").is_some();
    let names_a_type = |last: &String| is_listed(TYPES, last) || (has_width && last == "f");
    let is_plain = !changes_value(identifier) && meaning(identifier).is_none();
    is_plain && (identifier == "T" || is_alias || words.last().is_some_and(names_a_type))
}

pub fn meaning(identifier: &str) -> Option<Name> {
    let mut words = words(identifier);
    loop {
        let meaning = meaning_of_words(&words);
        if meaning.is_some() || words.pop_if(|word| is_listed(NEUTRAL, word)).is_none() {
            return meaning;
        }
    }
}

fn meaning_of_words(words: &[String]) -> Option<Name> {
    let is_qualified = |words: &[String]| words.iter().any(|word| is_listed(QUALIFIERS, word));
    let name =
        |meant: &str, strength| Name::Of { constants: meant.split(' ').map(index_of).collect(), strength };
    if let Some((_, meant)) = STANDARD.iter().find(|(standard, _)| *standard == words.join(" ")) {
        return Some(name(meant, Strength::Exact));
    }
    let named = (0..words.len()).find_map(|start| {
        let (prefix, alias) = words.split_at(start);
        let joined = alias.concat();
        let &(_, meant, strength) = ALIASES.iter().find(|(aliases, ..)| is_listed(aliases, &joined))?;
        // `pI` is an isoelectric point, and `p_i` the i-th p.
        let is_spelled_out = joined != "pi" || alias.len() == 1;
        let is_understood = is_spelled_out && prefix.iter().all(|word| is_listed(NEUTRAL, word));
        Some(match is_qualified(prefix) {
            true => Name::Qualified,
            false => name(meant, if is_understood { strength } else { Strength::Weak }),
        })
    });
    named.or(is_qualified(words).then_some(Name::Qualified))
}

/// A quick look at the end of the text before a literal, for part of any alias.
pub fn may_precede(before: &[u8]) -> bool {
    for pair in before.windows(2).rev().take(64) {
        match [pair[0], pair[1]] {
            // The end of another statement, or another number.
            [_, b';'] | [b'.', b'0'..=b'9'] | [b'0'..=b'9', b','] => return false,
            [0xcf, _] => return true,
            [first, second] => {
                if matches!(
                    &[first | 0x20, second | 0x20],
                    b"pi" | b"au" | b"ra" | b"de" | b"2r" | b"2d" | b"to"
                ) {
                    return true;
                }
            }
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_alias_means_a_constant() {
        for alias in ALIASES.iter().flat_map(|(aliases, ..)| aliases.split_ascii_whitespace()) {
            assert!(matches!(meaning(alias), Some(Name::Of { .. })), "{alias}");
        }
    }
}

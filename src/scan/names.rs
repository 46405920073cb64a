//! Which constant a literal's name says that it is.

use std::ops::Range;

use super::known::index_of;
use super::lexer::run;

/// Names without their case and separators, and the constants that each may mean. The first is what it
/// usually means. Conversions may be meant as a factor or as a divisor.
const ALIASES: [(&str, &str); 27] = [
    ("pi π", "pi"),
    ("twopi 2pi tau τ pitimes2 pimul2 pix2 pi2x", "2*pi"),
    ("pi2", "pi/2 2*pi pi^2"),
    ("halfpi pihalf piover2 piovertwo pidiv2 piby2 pibytwo pio2 fracpi2", "pi/2"),
    ("pi3", "pi/3 3*pi"),
    ("thirdpi piover3 pioverthree pidiv3 piby3 pio3 fracpi3", "pi/3"),
    ("pi4", "pi/4 4*pi"),
    ("quarterpi piquarter piover4 pioverfour pidiv4 piby4 pio4 fracpi4", "pi/4"),
    ("pi6 sixthpi piover6 pidiv6 piby6 pio6 fracpi6", "pi/6"),
    ("pi8 piover8 pidiv8 piby8 pio8 fracpi8", "pi/8"),
    ("threepi 3pi", "3*pi"),
    ("fourpi 4pi", "4*pi 4/pi"),
    ("3pi2 threehalvespi 3piover2", "3*pi/2"),
    ("3pi4 threequarterpi threequarterspi 3piover4", "3*pi/4"),
    ("1pi invpi piinv inversepi oneoverpi 1overpi onedivpi recippi frac1pi", "1/pi"),
    ("twooverpi 2overpi twodivpi twoopi frac2pi invpio2", "2/pi"),
    ("inv2pi invtwopi invtau oneovertwopi oneover2pi frac12pi 12pi", "1/(2*pi)"),
    ("pisquared pisqr pisq pisquare sqrpi", "pi^2 sqrt(pi)"),
    ("sqrtpi rootpi", "sqrt(pi)"),
    ("sqrt2pi sqrttwopi roottwopi sqrttau s2pi", "sqrt(2*pi) sqrt(2/pi)"),
    ("invsqrtpi 1sqrtpi oneoversqrtpi onedivrootpi rsqrtpi frac1sqrtpi", "1/sqrt(pi)"),
    ("2sqrtpi twooversqrtpi twodivrootpi frac2sqrtpi", "2/sqrt(pi)"),
    ("invsqrt2pi 1sqrt2pi oneoversqrt2pi onedivroottwopi frac1sqrt2pi", "1/sqrt(2*pi)"),
    (
        "deg2rad degtorad d2r dtor degreestoradians degreetoradian radperdeg radiansperdegree torad toradians",
        "pi/180 180/pi",
    ),
    (
        "rad2deg radtodeg r2d rtod radianstodegrees radiantodegree degperrad degreesperradian todeg todegrees",
        "180/pi pi/180",
    ),
    ("pi180 piover180 pidiv180", "pi/180 180/pi"),
    ("180pi 180overpi", "180/pi"),
];
/// Words around a name that say only where it lives or what type it has.
const NEUTRAL: &str =
    "m k c f d l ld q const math my the val value float double dbl flt real sp dp 32 64 128 str string";
/// Words that make it a bound, a part or an estimate.
const QUALIFIERS: &str = "hi lo high low head tail upper lower min max above below near nearly almost approx \
    approximate approximation estimate estimated rough bad wrong fake not next prev after before plus minus \
    over under less more expected test eps bound ceil floor up down log ln exp sin cos tan";

pub struct Name {
    pub constants: Vec<usize>,
    /// No word of it is unknown, so it cannot mean another constant.
    pub is_understood: bool,
    /// It says that the value is a bound, a part or an estimate.
    pub is_qualified: bool,
}

fn is_listed(list: &str, word: &str) -> bool {
    list.contains(word) && list.split_ascii_whitespace().any(|listed| listed == word)
}

/// `kTwoPi`, `M_PI_2l` and `RAD2DEG` in lower-case words.
fn words(identifier: &str) -> Vec<String> {
    let (mut words, mut last) = (vec![String::new()], '_');
    for character in identifier.chars() {
        let is_new = character == '_'
            || character.is_numeric() != last.is_numeric()
            || (character.is_uppercase() && last.is_lowercase());
        if is_new || (character == 'l' || character == 'f') && last == 'I' {
            words.push(String::new());
        }
        words
            .last_mut()
            .into_iter()
            .for_each(|word| word.extend(character.to_lowercase().filter(|&c| c != '_')));
        last = character;
    }
    words.retain(|word| !word.is_empty());
    words
}

fn meaning(identifier: &str) -> Option<Name> {
    let mut words = words(identifier);
    while words.len() > 1 && words.pop_if(|word| is_listed(NEUTRAL, word)).is_some() {}
    let is_qualified = |words: &[String]| words.iter().any(|word| is_listed(QUALIFIERS, word));
    let named = (0..words.len()).find_map(|start| {
        let (joined, prefix) = (words[start..].concat(), &words[..start]);
        let (_, meant) = ALIASES.iter().find(|(aliases, _)| is_listed(aliases, &joined))?;
        // C's M_2_PI is 2/π, where other headers mean 2π.
        let meant = if joined == "2pi" { "2*pi 2/pi" } else { meant };
        let is_understood = prefix.iter().all(|word| is_listed(NEUTRAL, word));
        Some(Name {
            constants: meant.split(' ').map(index_of).collect(),
            is_understood,
            is_qualified: is_qualified(prefix),
        })
    });
    named.or(is_qualified(&words).then_some(Name {
        constants: Vec::new(),
        is_understood: false,
        is_qualified: true,
    }))
}

/// A quick look at the end of the text before a literal, for part of any alias.
pub fn may_precede(before: &[u8]) -> bool {
    for pair in before.windows(2).rev().take(64) {
        match [pair[0], pair[1]] {
            // The end of another statement, or another number.
            [_, b',' | b';'] | [b'.', b'0'..=b'9'] => return false,
            [first, second] => {
                if matches!(
                    &[first | 0x20, second | 0x20],
                    b"pi" | b"au" | b"ra" | b"de" | b"2r" | b"2d" | b"to" | [0xef, _]
                ) {
                    return true;
                }
            }
        }
    }
    false
}

/// The name to which the literal at `span`, and no expression around it, is given.
pub fn of(text: &[u8], span: &Range<usize>) -> Option<Name> {
    let after = &text[span.end..text.len().min(span.end + 80)];
    let after = &after[run(after, |byte| byte.is_ascii_alphanumeric() || *byte == b'_')..];
    let is_operand = match &after[run(after, |byte| b" \t)\"'".contains(byte))..] {
        [b'/', b'/' | b'*', ..] | [b'*', b'/', ..] | [b'-', b'-', ..] => false,
        rest => rest.first().is_some_and(|byte| b"*/+-^".contains(byte)),
    };
    let before =
        String::from_utf8_lossy(&text[span.start.saturating_sub(160)..span.start]).replace("\\\n", " ");
    let before = before
        .trim_end()
        .rsplit(['\n', ',', ';'])
        .next()?
        .replace("::", " ")
        .replace("<-", "=")
        .replace("\\approx", "=")
        .replace('≈', "=");
    let (left, right) = match before.split_once("define") {
        Some((_, rest)) if !before.contains('=') => {
            rest.trim_start().split_once(char::is_whitespace).unwrap_or((rest, ""))
        }
        _ => before.rsplit_once('=').or(before.rsplit_once(':'))?,
    };
    let is_comparison = left.ends_with(['=', '!', '<', '>', '+', '-', '*', '/']);
    // Casts and constructors may stand between. A function of the literal is another value.
    let is_function = right
        .split(|c: char| !c.is_alphabetic())
        .any(|word| is_listed("sqrt sqrtf pow log exp sin cos tan atan", word));
    if is_operand || is_comparison || is_function || right.contains(['*', '/', '+', '-', '[', '?']) {
        return None;
    }
    // In `const PI: f64` and `pi(void)` the name is not the last word, and in `2*pi = ` there is none.
    let left = left
        .rsplit_once(':')
        .filter(|(_, kind)| !kind.contains('"'))
        .map_or(left, |(name, _)| name)
        .trim_end_matches([' ', '\t', '"', '\'']);
    let identifier = left.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next()?;
    let is_term = left[..left.len() - identifier.len()]
        .trim_end_matches([' ', '\\'])
        .ends_with(|c: char| c.is_ascii_digit() || "*/^{(+".contains(c));
    let name = meaning(identifier)?;
    Some(Name { is_understood: name.is_understood && !is_term, ..name })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pi::constants::CONSTANTS;

    #[test]
    fn names_are_read_as_the_common_languages_give_them() {
        let meant = |line: &str| {
            let start = line.find('@').unwrap();
            of(line.as_bytes(), &(start..start + 1))
                .filter(|name| !name.is_qualified)
                .map(|name| CONSTANTS[name.constants[0]].name)
        };
        for (line, constant) in [
            ("# define M_PI_2l\t@L /* pi/2 */", "pi/2"),
            ("constexpr float kTwoPi = @f;", "2*pi"),
            ("pub const FRAC_1_PI: f64 = @_f64;", "1/pi"),
            ("real(8), parameter :: rad2deg = @", "180/pi"),
            ("BigDecimal CV_PI = new BigDecimal(\"@\");", "pi"),
            ("{\"tau\": @}", "2*pi"),
            ("$\\pi \\approx @$", "pi"),
        ] {
            assert_eq!(meant(line), Some(constant), "{line}");
        }
        for line in [
            "TWO_PI = 2 * @;",
            "TWO_PI = @ * 2;",
            "pi_hi = @;",
            "MAX_PI = @;",
            "if (pi == @)",
            "api = @",
            "SQRT_PI = sqrt(@)",
        ] {
            assert_eq!(meant(line), None, "{line}");
        }
        assert!(
            ALIASES.iter().all(|(_, meant)| meant.split(' ').all(|name| index_of(name) < CONSTANTS.len()))
        );
    }
}

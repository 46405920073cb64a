//! Telling prose from digits. Every rule here leans towards "digits": text taken for digits gives
//! an error or a failure, while digits taken for text could give a false pass.

/// Which characters are digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Decimal,
    Hexadecimal,
}

impl Alphabet {
    pub fn has(self, byte: u8) -> bool {
        byte.is_ascii_digit() || (self == Self::Hexadecimal && matches!(byte, b'a'..=b'f'))
    }

    pub fn run(self, text: &[u8]) -> usize {
        text.iter().position(|&byte| !self.has(byte)).unwrap_or(text.len())
    }

    fn letters(self, text: &[u8]) -> usize {
        text.iter().filter(|&&byte| byte.is_ascii_lowercase() && !self.has(byte)).count()
    }

    /// A word needs two letters, because one may be a mistyped digit, and must not be mostly digits.
    pub fn is_prose(self, word: &[u8]) -> bool {
        let letters = self.letters(word);
        letters >= 2 && word.iter().filter(|byte| byte.is_ascii_digit()).count() <= 2 * letters
    }
}

pub fn leading_word(text: &[u8]) -> &[u8] {
    &text[..text.iter().position(|byte| !byte.is_ascii_alphanumeric()).unwrap_or(text.len())]
}

pub fn is_unit(word: &[u8]) -> bool {
    const UNITS: [&str; 20] = [
        "digit",
        "decimal",
        "place",
        "bit",
        "byte",
        "term",
        "iteration",
        "ms",
        "us",
        "ns",
        "msec",
        "sec",
        "second",
        "millisecond",
        "microsecond",
        "min",
        "minute",
        "hour",
        "tick",
        "thread",
    ];
    [word, word.strip_suffix(b"s").unwrap_or(word)]
        .iter()
        .any(|word| UNITS.iter().any(|unit| unit.as_bytes() == *word))
}

/// Whether a unit follows a number that has a point, after which even `s` can only be one.
pub fn opens_with_unit(text: &[u8]) -> bool {
    let word = leading_word(text.trim_ascii_start());
    word == b"s" || is_unit(word)
}

/// The length of the count and unit that open `text`, such as `1,000 digits` or `15ms`.
pub fn quantity_length(text: &[u8]) -> Option<usize> {
    let number = text.iter().take_while(|byte| byte.is_ascii_digit() || **byte == b',').count();
    let rest = text[number..].trim_ascii_start();
    let unit = leading_word(rest);
    let digits = text[..number].iter().filter(|byte| byte.is_ascii_digit()).count();
    // Counts of digits are round, and other quantities are short.
    let plausible = digits <= 6 || (digits <= 13 && text[..number].ends_with(b"000"));
    (digits > 0 && plausible && is_unit(unit)).then(|| text.len() - rest.len() + unit.len())
}

/// The length of the run time, date or version that opens `text`: `0.52s`, `0m1.2s`, `2025-12-14`.
pub fn figure_length(text: &[u8]) -> Option<usize> {
    let length =
        text.iter().take(40).take_while(|byte| byte.is_ascii_digit() || b".:/-mt".contains(byte)).count();
    let length = text[..length].iter().rposition(u8::is_ascii_digit)? + 1;
    let figure = &text[..length];
    let (whole, fraction) = figure.split_at(figure.iter().rposition(|&byte| byte == b'.').unwrap_or(length));
    let has_unit = !fraction.is_empty() && opens_with_unit(&text[length..]);
    let is_short = |piece: &[u8]| (1..=if has_unit { 6 } else { 4 }).contains(&piece.len());
    let is_figure = figure.iter().any(|byte| b".:/-".contains(byte))
        && whole.split(|byte| !byte.is_ascii_digit()).all(is_short)
        && fraction.len() <= 20
        && !text.get(length).is_some_and(u8::is_ascii_digit);
    let exponent = match text[length..] {
        [b'e', b'-' | b'+', b'0'..=b'9', b'0'..=b'9', ..] => 4,
        _ => 0,
    };
    is_figure.then_some(length + exponent)
}

/// What a stretch of text is made of. Dates, run times, quantities and `name = value` do not count
/// as loose digits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Census {
    pub loose_digits: usize,
    pub letters: usize,
    /// The most loose digits with no prose among them.
    pub longest_stretch: usize,
    /// Loose digits come before any prose.
    pub opens_with_digits: bool,
}

impl Census {
    pub fn of(text: &[u8], alphabet: Alphabet) -> Self {
        let (mut census, mut index, mut stretch, mut seen_prose) = (Self::default(), 0, 0, false);
        while index < text.len() {
            let word = leading_word(&text[index..]);
            if word.is_empty() {
                index += 1;
                continue;
            }
            let is_value = matches!(text[..index].trim_ascii_end(), [.., before, b':' | b'='] if !before.is_ascii_digit());
            let figure = figure_length(&text[index..]).or_else(|| quantity_length(&text[index..]));
            // After a word, "3 s" is a run time; on its own it could be digits and a typo.
            let is_seconds = seen_prose
                && word.len() <= 6
                && leading_word(text[index + word.len()..].trim_ascii_start()) == b"s";
            let figure = figure.or(is_seconds.then_some(word.len()));
            if figure.is_none() && !(is_value && word.len() < 20 && word.iter().all(u8::is_ascii_digit)) {
                census.letters += alphabet.letters(word);
                if alphabet.is_prose(word) {
                    (stretch, seen_prose) = (0, true);
                } else if word.iter().any(u8::is_ascii_digit) {
                    let digits = word.len() - alphabet.letters(word);
                    (census.loose_digits, stretch) = (census.loose_digits + digits, stretch + digits);
                    census.longest_stretch = census.longest_stretch.max(stretch);
                    census.opens_with_digits |= !seen_prose;
                }
            }
            index += figure.unwrap_or(word.len());
        }
        census
    }

    /// Too many digits to be skipped as prose.
    pub fn is_like_a_row(self) -> bool {
        self.longest_stretch >= 30 || (self.loose_digits >= 8 && self.loose_digits >= 2 * self.letters)
    }
}

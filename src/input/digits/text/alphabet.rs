//! Which characters are digits, and which may stand between them.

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

    /// The length of the digits that open `text`. The `d` of "done" is none.
    pub fn numeral_length(self, text: &[u8]) -> usize {
        let letters = &text[..run(text, |byte| byte.is_ascii_lowercase())];
        if letters.iter().all(|&letter| self.has(letter)) { run(text, |byte| self.has(byte)) } else { 0 }
    }
}

pub fn is_separator(byte: u8) -> bool {
    matches!(byte, b' ' | b',' | b';' | b'"' | b'\'' | b'_' | b'|' | b'[' | b']' | b'{' | b'}')
}

/// How many bytes at the start of `text` are `wanted`.
pub fn run(text: &[u8], wanted: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| wanted(byte)).count()
}

pub fn has_alphanumeric(text: &[u8]) -> bool {
    text.iter().any(u8::is_ascii_alphanumeric)
}

pub fn figures(text: &[u8]) -> usize {
    text.iter().filter(|byte| byte.is_ascii_digit()).count()
}

/// Where a lone letter stands before the point at `point`, in place of an integer part.
pub fn letter_before_point(text: &[u8], point: usize) -> Option<usize> {
    let [before @ .., b'a'..=b'z', b'.'] = &text[..=point] else { return None };
    (!before.last().is_some_and(u8::is_ascii_alphanumeric)).then_some(before.len())
}

/// A regular expression over a line's plain text, compiled when it is first needed.
macro_rules! form {
    ($(#[$doc:meta])* $name:ident = $($piece:expr),+) => {
        $(#[$doc])*
        static $name: std::sync::LazyLock<regex::bytes::Regex> = std::sync::LazyLock::new(|| {
            regex::bytes::Regex::new(&["(?x-u)", $($piece),+].concat()).expect("the form is valid")
        });
    };
}
pub(super) use form;

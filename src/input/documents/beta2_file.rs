//! Someone else's β2, streamed, as `N/D` or as a computer algebra system prints a fraction.

use std::io::{BufRead, Read};
use std::sync::LazyLock;

use regex::bytes::{Regex, RegexBuilder};

use crate::error::{Error, Place, Result};
use crate::input::bytes::files::read_error;

const HEAD_BYTES: u64 = 256;

/// A prompt, a name with its sign of assignment, and a constructor, each if it is there.
static HEAD: LazyLock<Regex> = LazyLock::new(|| {
    let prompt = r"Out ?\[\d+\](?://\w+)? ?[=:]|\(%o\d+\)|[%$]\d+ ?=|>>>|(?:julia|gp ?)>|sage:";
    let name = r"(?:[A-Za-z]|β|\\)(?:[\w{}]|₂)*(?:[(\[][\w= ]+[)\]])?\s*(?::?=|:|<-)";
    let constructor = r"(?:\w+\.)?(?:Fraction|Rational|[Ff]?mpq|MPQ|PythonMPQ|QQ)[(\[]";
    RegexBuilder::new(&format!(r"^\s*(?:{prompt})?\s*(?:{name})?\s*(?:(-?)({constructor}))?"))
        .unicode(false)
        .build()
        .expect("the pattern is valid")
});

pub struct FractionFile {
    pub negative: bool,
    pub sha256: String,
}

/// Gives each run of digits to `digits`, with 0 for the numerator or 1 for the denominator.
/// Leading zeros are dropped, and a lone integer is over 1.
pub fn read(
    input: impl Read,
    mut digits: impl FnMut(usize, &[u8], Place) -> Result<()>,
) -> Result<FractionFile> {
    let (negative, sha256) = crate::input::bytes::encoding::with_text(input, |text| {
        let (mut parser, mut head) = (Parser::START, Vec::new());
        text.take(HEAD_BYTES).read_to_end(&mut head).map_err(read_error)?;
        let mut text = parser.skip_head(&head).chain(text);
        loop {
            let chunk = text.fill_buf().map_err(read_error)?;
            let run = chunk.iter().take_while(|byte| byte.is_ascii_digit()).count();
            match chunk.first() {
                None => return parser.finish(&mut digits),
                Some(&byte) if run == 0 => parser.other(byte)?,
                Some(_) => parser.digits(&chunk[..run], &mut digits)?,
            }
            text.consume(run.max(1));
        }
    })?;
    Ok(FractionFile { negative, sha256 })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Seen {
    Nothing,
    Sign,
    Zeros,
    Digits,
}

struct Parser {
    place: Place,
    part: usize,
    seen: Seen,
    negative: bool,
    previous: u8,
    /// Of a constructor such as `Fraction(N, D)`.
    takes_comma: bool,
    /// White space with no backslash has come since the last digit.
    is_apart: bool,
    /// Two runs of digits stood apart.
    was_split: bool,
    /// After a `;`.
    has_ended: bool,
}

impl Parser {
    const START: Self = Self {
        place: Place { line: 1, column: 1 },
        part: 0,
        seen: Seen::Nothing,
        negative: false,
        previous: 0,
        takes_comma: false,
        is_apart: false,
        was_split: false,
        has_ended: false,
    };

    fn skip_head<'a>(&mut self, head: &'a [u8]) -> &'a [u8] {
        let Some(groups) = HEAD.captures(head) else { return head };
        (self.negative, self.takes_comma) =
            (groups.get(1).is_some_and(|sign| !sign.is_empty()), groups.get(2).is_some());
        let (skipped, rest) = head.split_at(groups[0].len());
        let last_line = skipped.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        self.place = Place {
            line: 1 + skipped.iter().filter(|&&byte| byte == b'\n').count() as u64,
            column: 1 + String::from_utf8_lossy(last_line).chars().count() as u64,
        };
        rest
    }

    fn digits(&mut self, run: &[u8], take: &mut impl FnMut(usize, &[u8], Place) -> Result<()>) -> Result<()> {
        if self.has_ended || self.previous > 0x7f && self.previous != 0x92 {
            return Err(Error::input("unexpected digits in a fraction N/D").at(self.place));
        }
        self.was_split |= std::mem::take(&mut self.is_apart) && self.seen >= Seen::Zeros;
        let zeros = if self.seen == Seen::Digits {
            0
        } else {
            run.iter().take_while(|&&digit| digit == b'0').count()
        };
        self.seen = if zeros < run.len() { Seen::Digits } else { Seen::Zeros };
        take(self.part, &run[zeros..], Place { column: self.place.column + zeros as u64, ..self.place })?;
        self.place.column += run.len() as u64;
        self.previous = b'0';
        Ok(())
    }

    fn other(&mut self, byte: u8) -> Result<()> {
        let place = self.place;
        self.place.column += 1;
        self.is_apart |= byte.is_ascii_whitespace() && self.previous == b'0';
        self.is_apart &= byte != b'\\';
        match byte {
            b'\n' if self.previous == b'\r' => self.place = place,
            b'\n' | b'\r' => self.place = Place { line: place.line + 1, column: 1 },
            // Mathematica prints a negative fraction as -(N/D).
            b' ' | b'\t' | b'\\' | b'(' | b')' | 0x1a => {}
            b']' if self.takes_comma => {}
            // Mathematica's mark on a continued line, and Python 2's on a long number.
            b'>' if place.column == 1 => {}
            b'L' if self.previous == b'0' => {}
            b';' => self.has_ended = true,
            // The three bytes of a Unicode minus.
            0xe2 if self.seen == Seen::Nothing => self.place = place,
            0x88 if self.previous == 0xe2 => self.place = place,
            b'-' | b'+' | 0x92 if self.seen == Seen::Nothing && (byte == 0x92) == (self.previous == 0x88) => {
                (self.seen, self.negative) = (Seen::Sign, self.negative ^ (byte != b'+'))
            }
            // Julia's `//`.
            b'/' if self.previous == b'/' => {}
            b'/' | b',' if self.part == 0 && (byte == b'/' || self.takes_comma) => {
                self.end_part().map_err(|error| error.at(place))?;
                (self.part, self.seen) = (1, Seen::Nothing);
            }
            _ => {
                return Err(
                    Error::input(format!("unexpected '{}' in a fraction N/D", byte.escape_ascii())).at(place)
                );
            }
        }
        self.previous = byte;
        Ok(())
    }

    fn end_part(&self) -> Result<()> {
        let part = ["numerator", "denominator"][self.part];
        match self.seen {
            Seen::Digits => Ok(()),
            Seen::Zeros => Err(Error::input(format!("the {part} is zero"))),
            _ => Err(Error::input(format!("the {part} has no digits"))),
        }
    }

    fn finish(&self, take: &mut impl FnMut(usize, &[u8], Place) -> Result<()>) -> Result<bool> {
        self.end_part()?;
        if self.part == 0 && self.was_split {
            return Err(Error::input("the numbers have no / between them; write the fraction as N/D"));
        }
        if self.part == 0 {
            take(1, b"1", self.place)?;
        }
        Ok(self.negative)
    }
}

//! HTML and LaTeX to plain text in which every character keeps its line and column.

use std::sync::LazyLock;

use regex::bytes::{Captures, Regex};

use super::lines::{BREAK, INVISIBLE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Html,
    Latex,
}

fn grammar(pattern: &str) -> Regex {
    Regex::new(&format!("(?xi-u){pattern}")).expect("the grammar is valid")
}

impl Markup {
    /// The markup of a text that opens with `window`.
    pub fn of(window: &[u8]) -> Option<Self> {
        static HTML: LazyLock<Regex> = LazyLock::new(|| {
            grammar(
                r"<(?:!doctype|html|body|br|wbr|p|pre|div|span|table|t[rd]|code|font|[biu]|li|h\d)(?:\s[^<>]*)?/?> | &(?:nbsp|thinsp|\#\w+);",
            )
        });
        static LATEX: LazyLock<Regex> =
            LazyLock::new(|| grammar(r"\\(?:begin\{|documentclass|pi\b|[lc]?dots\b) | \d\ ?\\[,;:]\ ?\d"));
        if memchr::memchr2(b'<', b'&', window).is_some() && HTML.is_match(window) {
            return Some(Self::Html);
        }
        (window.contains(&b'\\') && LATEX.is_match(window)).then_some(Self::Latex)
    }

    pub fn name(self) -> &'static str {
        if self == Self::Html { "HTML" } else { "LaTeX" }
    }

    pub fn strip(self, document: &[u8]) -> Vec<u8> {
        static HTML: LazyLock<Regex> =
            LazyLock::new(|| grammar(r"</?([a-z][a-z0-9]*)(?:\s[^<>]{0,2000})?/?> | &(\#?\w{1,8});"));
        static LATEX: LazyLock<Regex> = LazyLock::new(|| {
            grammar(
                r"\\(?:begin|end)\{\w+\*?\}(?:\{[lrc|]+\})? | \\\\(?:\[\w{1,8}\])? | \\[a-z]+ | \\[,;:!\ \[\]()%] | [&$~%] | \{[.,]\}",
            )
        });
        let stripped = match self {
            Self::Html => HTML.replace_all(document, |found: &Captures| html(found)),
            Self::Latex => LATEX.replace_all(document, |found: &Captures| latex(&found[0])),
        };
        stripped.into_owned()
    }
}

/// `shown` in the room that `markup` took.
pub fn in_place_of(markup: &[u8], shown: &[u8]) -> Vec<u8> {
    let is_character = |byte: &&u8| !matches!(byte, 0x80..=0xbf);
    let hidden = markup.iter().filter(is_character).skip(shown.iter().filter(is_character).count());
    shown
        .iter()
        .copied()
        .chain(hidden.map(|&byte| if matches!(byte, b'\n' | b'\r') { byte } else { INVISIBLE }))
        .collect()
}

fn html(found: &Captures) -> Vec<u8> {
    let lower = |group| found.get(group).map(|name| String::from_utf8_lossy(name.as_bytes()).to_lowercase());
    let (whole, mut buffer) = (&found[0], [0; 4]);
    let shown: &[u8] = match (lower(1).as_deref(), lower(2).as_deref()) {
        // A value of π in an attribute stays, to be read or checked.
        (Some(_), _) if holds_value_of_pi(whole) => whole,
        (
            Some(
                "a" | "b" | "i" | "u" | "em" | "strong" | "span" | "font" | "wbr" | "code" | "tt" | "mark"
                | "small" | "big" | "nobr",
            ),
            _,
        ) => b"",
        (Some("td" | "th"), _) => b"  ",
        (Some(_), _) => &[BREAK],
        (_, Some(name)) => match entity(name).filter(|character| !character.is_control()) {
            Some(character) => character.encode_utf8(&mut buffer).as_bytes(),
            None => whole,
        },
        _ => whole,
    };
    in_place_of(whole, shown)
}

fn holds_value_of_pi(tag: &[u8]) -> bool {
    static VALUE: LazyLock<Regex> = LazyLock::new(|| grammar(r"14159 | \b3\.14\d{10}"));
    tag.len() > 8 && VALUE.is_match(tag)
}

/// The entities that stand among digits. Others stay as they are, and are prose.
fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        return char::from_u32(
            number.strip_prefix('x').map_or(number.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?,
        );
    }
    Some(match name {
        "nbsp" | "thinsp" | "ensp" | "emsp" | "hairsp" | "numsp" => ' ',
        "shy" | "zwj" | "zwnj" | "lrm" => '\u{ad}',
        "pi" => 'π',
        "asymp" | "approx" | "equals" => '=',
        "hellip" => '…',
        "period" => '.',
        "comma" => ',',
        "quot" => '"',
        "minus" => '-',
        _ => return None,
    })
}

fn latex(command: &[u8]) -> Vec<u8> {
    let is = |names: &[&str]| names.iter().any(|name| command[1..] == *name.as_bytes());
    let shown: &[u8] = match command {
        b"%" => b"#",
        b"&" | b"$" => b"",
        [b'{', mark, b'}'] => std::slice::from_ref(mark),
        [b'\\', b'\\', ..] => &[BREAK],
        _ if command.ends_with(b"}") || is(&["newline", "par", "hline"]) => &[BREAK],
        _ if is(&["pi"]) => b" pi",
        _ if is(&["approx", "simeq", "doteq"]) => b"=",
        _ if is(&["dots", "ldots", "cdots"]) => b"...",
        _ if is(&[
            "quad",
            "qquad",
            "allowbreak",
            "seqsplit",
            "num",
            "texttt",
            "text",
            "mathtt",
            "mathrm",
            "nonumber",
            "notag",
            "noindent",
        ]) =>
        {
            b" "
        }
        [b'\\', letter, ..] if letter.is_ascii_alphabetic() => command,
        b"\\%" => command,
        _ => b" ",
    };
    in_place_of(command, shown)
}

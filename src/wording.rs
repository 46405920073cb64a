//! Numbers and other people's text, as they appear in messages.

use std::fmt::Display;

/// A whole number with its thousands separated.
pub fn grouped(number: impl Display) -> String {
    let digits = number.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// "1 digit", "2,000 digits".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// "a", "a and b", "a, b and c".
pub fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match &items[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

pub fn bytes(amount: f64) -> String {
    let units = ["KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    match units.iter().zip(1..).find(|(_, power)| amount < 1024f64.powi(power + 1)) {
        Some((unit, power)) => format!("{:.1} {unit}", amount / 1024f64.powi(power)),
        None => format!("{amount:.1e} bytes"),
    }
}

/// "40 seconds", "3 minutes", "2 hours".
pub fn duration(seconds: f64) -> String {
    let (unit, name) = [(3600.0, "hour"), (60.0, "minute")]
        .into_iter()
        .find(|(unit, _)| seconds >= 2.0 * unit)
        .unwrap_or((1.0, "second"));
    counted((seconds / unit).round().max(1.0) as u64, name)
}

/// Spells out every character that a terminal, a log or XML would act on rather than show.
#[cfg(feature = "cli")]
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_acted_on(character) {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// The same JSON, with escapes for those of such characters that JSON itself lets stand.
#[cfg(feature = "cli")]
pub fn printable_json(json: &str) -> String {
    let mut shown = String::with_capacity(json.len());
    for character in json.chars() {
        if character > '~' && is_acted_on(character) {
            shown += &format!("\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown
}

#[cfg(feature = "cli")]
fn is_acted_on(character: char) -> bool {
    let reorders =
        matches!(character, '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    character.is_control() || reorders || matches!(character, '\u{fffe}' | '\u{ffff}')
}

/// The start of a text that may be long.
pub fn abridged(text: &str, characters: usize) -> String {
    match text.char_indices().nth(characters) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// With only the ends of each long run of digits, and its length.
#[cfg(feature = "cli")]
pub fn shortened(text: &str) -> String {
    const END: usize = 24;
    let runs = text.as_bytes().chunk_by(|a, b| a.is_ascii_hexdigit() == b.is_ascii_hexdigit());
    let shorten = |run: &[u8]| match str::from_utf8(run).unwrap_or_default() {
        digits if digits.len() > 4 * END && run[0].is_ascii_hexdigit() => {
            format!("{}…({} digits)…{}", &digits[..END], grouped(digits.len()), &digits[digits.len() - END..])
        }
        other => other.to_owned(),
    };
    runs.map(shorten).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_lists_read_as_prose() {
        assert_eq!([counted(1, "digit"), counted(1_234_567, "digit")], ["1 digit", "1,234,567 digits"]);
        assert_eq!([listed([1]), listed([1, 2, 3])], ["1", "1, 2 and 3"]);
        assert_eq!([bytes(1536.0), bytes(3.0 * 2f64.powi(30))], ["1.5 KiB", "3.0 GiB"]);
    }

    #[test]
    fn json_escapes_them_and_keeps_its_meaning() {
        let value = serde_json::json!(["π\u{9b}\u{202e}\x1b\x7f"]);
        let shown = printable_json(&value.to_string());
        assert_eq!(shown, r#"["π\u009b\u202e\u001b\u007f"]"#);
        assert_eq!(serde_json::from_str::<serde_json::Value>(&shown).unwrap(), value);
    }

    #[test]
    fn only_long_runs_of_digits_are_shortened() {
        let [short, long] = [96, 1000].map(|length| "7".repeat(length));
        let end = &short[..24];
        assert_eq!(
            shortened(&format!("π[{short}/{long}]")),
            format!("π[{short}/{end}…(1,000 digits)…{end}]")
        );
    }

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(printable("π\x1b[2J\n\u{202e}"), "π\\u{1b}[2J\\n\\u{202e}");
    }
}

//! The number of digits that a file's name speaks of.

use std::path::Path;

use super::note::Note;

const WORDS: [(&str, u64); 7] = [
    ("thousand", 1_000),
    ("k", 1_000),
    ("million", 1_000_000),
    ("m", 1_000_000),
    ("billion", 1_000_000_000),
    ("b", 1_000_000_000),
    ("trillion", 1_000_000_000_000),
];

/// A note if the name speaks of more digits than were found. A name may count the 3 and its point.
pub fn unmet_claim(path: &Path, found: u64) -> Option<Note> {
    let digits = claim(&path.file_name()?.to_string_lossy().to_lowercase())?;
    (digits > found.saturating_add(2)).then_some(Note::NameClaims { digits, found })
}

/// As in `pi-billion`, `pi_10m`, `pi 50 million`, `pi-1e6` and `pi1000000`.
fn claim(name: &str) -> Option<u64> {
    let words: Vec<_> = name.split(|character: char| !character.is_ascii_alphanumeric()).collect();
    let words = words.into_iter().map(|word| word.strip_prefix("pi").unwrap_or(word));
    let mut number_before = None;
    words.into_iter().find_map(|word| {
        let (figures, unit) =
            word.split_at(word.find(|character: char| !character.is_ascii_digit()).unwrap_or(word.len()));
        let own = figures.parse::<u64>().ok();
        let number = own.or(std::mem::replace(&mut number_before, own.filter(|_| unit.is_empty())));
        match (WORDS.iter().find(|(name, _)| *name == unit), unit.strip_prefix('e')) {
            (Some((name, _)), _) if name.len() == 1 && own.is_none() => None,
            (Some((_, scale)), _) => number.unwrap_or(1).checked_mul(*scale),
            (None, Some(exponent)) => own?.checked_mul(10u64.checked_pow(exponent.parse().ok()?)?),
            // Other numbers are dates and the numbers of parts.
            (None, None) => {
                own.filter(|_| unit.is_empty() && figures.ends_with("000") && !figures.starts_with('0'))
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_speak_in_words_letters_and_powers() {
        for (name, digits) in [
            ("pi-billion.txt", Some(1_000_000_000)),
            ("pi 50 million.txt", Some(50_000_000)),
            ("pi_10m.txt.gz", Some(10_000_000)),
            ("pi-1e6", Some(1_000_000)),
            ("pi1000000.txt", Some(1_000_000)),
            ("pi.m", None),
            ("pi-20200616.txt", None),
            ("part-0001000", None),
        ] {
            assert_eq!(claim(name), digits, "{name}");
        }
    }

    #[test]
    fn only_a_shortfall_is_noted() {
        let note = |found| unmet_claim(Path::new("pi-million.txt"), found);
        assert_eq!((note(999_998), note(3_000_000)), (None, None));
        assert_eq!(note(3000), Some(Note::NameClaims { digits: 1_000_000, found: 3000 }));
    }
}

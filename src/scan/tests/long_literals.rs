//! Literals in groups, lines and strings.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::{FINDER, digits, fixed, found, verdicts};
use crate::arith::residue::natural_value;
use crate::scan::{Daring, Reason, Verdict};

const PLACES: usize = 600;

/// The width of a piece, and the text before the first, between two and after the last. `#` is a label.
const LAYOUTS: [(usize, &str, &str, &str); 13] = [
    (PLACES, "text = \"", "", "\";"),
    (50, "s = `", "\n", "`;"),
    (60, "s = \"\"\"", "\r\n    ", "\"\"\""),
    (50, "s = \"", "\" +\n  \"", "\";"),
    (40, "s = \"", "\\n\"\n  \"", "\";"),
    (50, "s = '", "' ..\n '", "'"),
    (50, "s = [\"", "\",\n \"", "\"].join(\"\")"),
    (50, "b.append(\"", "\");\nb.append(\"", "\");"),
    (75, "/* ", "\n * ", " */"),
    (100, "<p>", "<br>\n", "</p>"),
    (5, "pi is ", " ", ", and so on"),
    (3, "$", "\\,", "$"),
    (50, "", "  : #\n", "\n"),
];

fn laid_out((width, opening, joint, closing): (usize, &str, &str, &str), places: &str) -> String {
    let mut text = format!("{opening}3.");
    for (index, piece) in places.as_bytes().chunks(width).enumerate() {
        if index > 0 {
            text += &joint.replace('#', &(index * width).to_string());
        }
        text += str::from_utf8(piece).unwrap();
    }
    text + closing
}

fn first_wrong(text: &str) -> Option<u64> {
    found(text).into_iter().find_map(|located| Some(located.finding.correction?.position))
}

#[test]
fn a_right_literal_is_read_whole() {
    for layout in LAYOUTS {
        let text = laid_out(layout, &digits("pi", PLACES + 1)[1..]);
        let read: Vec<_> =
            found(&text).iter().map(|located| (located.finding.reason, located.finding.digits)).collect();
        assert_eq!(read, [(Reason::Digits, PLACES as u64)], "{text}");
    }
}

#[test]
fn damage_in_any_piece_is_found_at_its_place() {
    let (right, mut rng) = (digits("pi", PLACES + 1)[1..].to_owned(), fastrand::Rng::with_seed(25));
    for layout in LAYOUTS {
        for round in 0..60 {
            // Some damage falls on the first digit of a piece.
            let index = if round % 2 == 0 { rng.usize(45..PLACES - 20) } else { 300 };
            let other = char::from(b'0' + (right.as_bytes()[index] - b'0' + rng.u8(1..10)) % 10);
            let tail = match rng.u8(..4) {
                0 => format!("{other}{}", &right[index + 1..]),
                1 => format!("{other}{}", &right[index..]),
                2 => right[index + 1..].to_owned(),
                _ => std::iter::once(other).chain((index + 1..PLACES).map(|_| rng.digit(10))).collect(),
            };
            let places = format!("{}{tail}", &right[..index]);
            let position = places.bytes().zip(right.bytes()).take_while(|(a, b)| a == b).count() as u64 + 1;
            let text = laid_out(layout, &places);
            assert_eq!(first_wrong(&text), Some(position), "{text}");
        }
    }
}

#[test]
fn a_line_that_is_dropped_or_repeated_is_found() {
    let right = &digits("pi", PLACES + 1)[1..];
    for layout in LAYOUTS.into_iter().filter(|layout| layout.0 == 50) {
        for places in [[&right[..200], &right[250..]], [&right[..200], &right[150..]]] {
            // Both lines open with a 4, as the right one does.
            let text = laid_out(layout, &places.concat());
            assert_eq!(first_wrong(&text), Some(202), "{text}");
            assert_eq!(fixed(&text, Daring::Safe), text);
        }
    }
}

#[test]
fn what_follows_a_literal_is_no_part_of_it() {
    let (pi, e) =
        (format!("3.{}", &digits("pi", 51)[1..]), "27182818284590452353602874713526624977572470936999");
    for text in [
        format!("a = \"{pi}\"\nb = \"{e}\"\n"),
        format!("f({pi}, 100000, 12)"),
        format!("{pi}\n{pi}\n"),
        format!("{pi} 50\n"),
        format!("{pi}\n2.{}\n", &e[1..]),
    ] {
        assert!(found(&text).iter().all(|located| located.finding.reason == Reason::Digits), "{text}");
        assert_eq!(found(&text)[0].finding.digits, 50);
    }
}

#[test]
fn a_string_without_a_point_that_goes_astray_is_wrong() {
    let verdict = |text: String| found(&text)[0].finding.reason.verdict();
    let (right, other) = (digits("pi", 100), digits("pi^2", 100));
    assert_eq!(verdict(format!("s = \"{right}{other}\"")), Verdict::Wrong);
    assert_eq!(verdict(format!("numbers = [{right}, {other}]")), Verdict::Near);
    assert_eq!(verdict(format!("prime = {right}001")), Verdict::Near);
}

#[test]
fn a_float_of_any_precision_is_no_fault() {
    // π to 200 bits, of which 198 follow the point, has about 60 right digits.
    let bits = &FINDER.known.binary[0].digits[..200];
    let exact = (natural_value(bits, 2) * Natural::from(5u32).pow(198)).to_string();
    for places in [62, 80, 198] {
        let text = format!("f(3.{})", &exact[1..=places]);
        assert_eq!(verdicts(&text), "pi Near", "{text}");
    }
}

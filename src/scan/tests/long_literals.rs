//! Literals in groups, lines and strings.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;

use super::{FINDER, digits, fixed, found, found_in, verdicts};
use crate::arith::residue::natural_value;
use crate::scan::{Fixes, Reason, Verdict};

const PLACES: usize = 600;

/// The width of a piece, and the text before the first, between two and after the last. `#` is a label.
const LAYOUTS: [(usize, &str, &str, &str); 15] = [
    (5, "", "&nbsp;", ""),
    (50, "s = (\"", "\" ; $1$ #\n \"", "\")"),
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
            let index = [rng.usize(45..PLACES - 20), 300, layout.0.clamp(45, 300)][round % 3];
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
            assert_eq!(fixed(&text, Fixes::Safe), text);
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

#[test]
fn a_slip_in_the_first_pieces_is_found_and_the_rest_is_read() {
    let right = &digits("pi", PLACES + 1)[1..];
    for (layout, index) in LAYOUTS.into_iter().flat_map(|layout| (4..45).map(move |index| (layout, index))) {
        let other = char::from(b'0' + (right.as_bytes()[index] - b'0' + 5) % 10);
        for rest in [&right[index + 1..], &right[index..PLACES - 1]] {
            let text = laid_out(layout, &format!("{}{other}{rest}", &right[..index]));
            assert_eq!(
                (first_wrong(&text), found(&text).first().map(|first| first.finding.digits)),
                (Some(index as u64 + 1), Some(600)),
                "{text}"
            );
        }
    }
    for text in
        ["PI = 3.14159 62535 89793", "$\\pi = 3.14159\\,62535$", "PI = 3.141 892 653", "PI = 3.141592_99"]
    {
        assert_eq!(verdicts(text), "pi Wrong", "{text}");
    }
}

#[test]
fn the_point_may_end_the_first_piece() {
    let places = &digits("pi", 31)[1..];
    for head in ["", "14"] {
        let text = |rest: &str| format!("PI = (\"3.{head}\"\n \"{}\")", &rest[head.len()..]);
        assert_eq!(found(&text(places))[0].finding.digits, 30);
        assert_eq!(fixed(&text(&places.replace("14159", "14189")), Fixes::All), text(places));
    }
}

#[test]
fn the_mark_of_a_continued_line_is_no_digit() {
    let places = &digits("pi", 101)[1..];
    let text = format!("      PI = 3.{}\n     1{}Q0\n", &places[..50], &places[50..]);
    let finding = found_in("a.f", &text).remove(0).finding;
    assert_eq!((finding.reason, finding.digits), (Reason::Digits, 100));
}

#[test]
fn a_long_literal_that_goes_astray_is_wrong_under_any_name() {
    let text = format!("PI_HI = \"3.{}{}\"", &digits("pi", 30)[1..], digits("pi^2", 400));
    assert_eq!(found_in("tests/a.c", &text)[0].finding.reason, Reason::Astray);
}

#[test]
fn arrays_go_astray_where_other_data_is_unlikely() {
    let array = |digits: &str, width, prefix: &str| {
        let words =
            digits.as_bytes().chunks(width).map(|word| format!("{prefix}{}", str::from_utf8(word).unwrap()));
        verdicts(&words.collect::<Vec<_>>().join(", "))
    };
    assert_eq!(array(&format!("{}{}", digits("pi", 50), digits("pi^2", 20)), 1, ""), "pi Wrong");
    let hexadecimal = FINDER.known.digits(0, crate::arith::Base::Hexadecimal, 300).unwrap();
    let words = str::from_utf8(&hexadecimal.digits[1..257]).unwrap();
    assert_eq!(array(&format!("{}{}", &words[..64], &words[128..]), 16, "0x"), "pi Wrong");
    assert_eq!(array(&format!("{}{}", &words[..64], digits("pi^2", 32)), 16, "0x"), "pi Near");
}

#[test]
fn long_results_near_a_constant_are_no_faults() {
    let result = |right| format!("check('1.{}{}');\n", &digits("pi/2", right)[1..], digits("pi^2", 200));
    assert_eq!(verdicts(&result(60)), "pi/2 Wrong");
    assert!(!verdicts(&[30, 45, 60, 90].map(result).concat()).contains("Wrong"));
}

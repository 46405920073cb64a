//! Literals and tables, each with its verdict.

use super::file::findings;
use super::finding::edited;
use super::known::{Known, index_of};
use super::*;
use crate::arith::Base;
use crate::arith::rounding::rounded;

/// "constant verdict" for each finding, and the text as `--fix` leaves it.
fn scanned(text: &str, known: &Known) -> (String, String) {
    let found = findings(text.as_bytes(), super::Role::Source, known).unwrap();
    let verdicts: Vec<_> = found
        .iter()
        .map(|found| format!("{} {:?}", found.finding.constant, found.finding.reason.verdict()))
        .collect();
    let edits: Vec<_> = found
        .iter()
        .flat_map(|found| &found.finding.correction)
        .flat_map(|correction| correction.edits.clone())
        .collect();
    (verdicts.join(", "), String::from_utf8(edited(text.as_bytes(), 0..text.len(), &edits)).unwrap())
}

#[test]
fn what_is_meant_is_not_wrong() {
    let arith = Arith::default();
    let known = Known::new(&arith, &Method::DEFAULT).unwrap();
    for (text, expected) in [
        ("x = 3.141_592_653_589_793_f64 + 6.283'185'307L;", "pi Correct, 2*pi Correct"),
        ("PI = 3.14159265358979_8; D2R = .1745329251994330D-01", "pi Correct, pi/180 Correct"),
        ("PI = 3.14; PI = 3.1416; PI = 3.141592650000", "pi Correct, pi Correct, pi Correct"),
        ("PI = 3.14159274f; PI = 3.141592653589793115997963;", "pi Correct, pi Correct"),
        (
            "0x1.921fb6p+0f, 0x3.243f6a8885a308d3p0, 0xc.90fdaa22168c235p-2L",
            "pi/2 Correct, pi Correct, pi Correct",
        ),
        ("$\\pi \\approx 3.14159\\,26535\\,89793$, or 3.14159 26535 89793 23846", "pi Correct, pi Correct"),
        ("\"\\n1.7724538509\"", "sqrt(pi) Correct"),
        ("PI = 3.1415925f; PI = 3.1415926535897936; PI_2 = 1.5703125;", "pi Near, pi Near, pi/2 Correct"),
        ("pio2_1 = 1.57079632673412561417e+00", "pi/2 Near"),
        ("PI_UPPER = 3.141592654589793;", "pi Near"),
        ("PI = 3.141592657; // machin-verify: ignore", "pi Near"),
        (
            "v3.14159.2, a.3141, pi = 0.5, price = 3.14, e = 2.718281828459045, 4.14159265358979, 31.415926",
            "",
        ),
        ("PI2 = 0.636619772367581; SQRPI = 5.6418958354775628695E-1", "2/pi Correct, 1/sqrt(pi) Correct"),
        ("sort([3, 1, 4, 1, 5, 9, 2, 6, 5, 4])", ""),
        ("{0x243f6a88, 0x85a308d3, /* c */ 0x13198a2e, 0x3707344, 0xdeadbeef, 0x12345678}", "pi Near"),
        ("{0, 0xa2f9836e4e441529u, 0xfc2757d1f534ddc0u}", "2/pi Correct"),
        ("[1, 57079, 63267, 94896, 61923, 13216]", "pi/2 Correct"),
    ] {
        assert_eq!(scanned(text, &known), (expected.to_owned(), text.to_owned()));
    }
}

#[test]
fn what_is_wrong_is_corrected_at_the_same_length() {
    let arith = Arith::default();
    let known = Known::new(&arith, &Method::DEFAULT).unwrap();
    for (wrong, right) in [
        ("#define PI 3.141592658f", "#define PI 3.141592654f"),
        ("PI = 3.15", "PI = 3.14"),
        ("f(3.1415926358979323846)", "f(3.1415926535897932385)"),
        ("HALF_PI = 0.785398163", "HALF_PI = 1.570796327"),
        ("kRadToDeg = 3.14159265", "kRadToDeg = 57.29577951"),
        (
            "x = 0x1.921FB54442D18469898CC51701B8p+1 + 0x1.921FB64442D18p+1",
            "x = 0x1.921FB54442D18469898CC51701B8p+1 + 0x1.921FB54442D18p+1",
        ),
        (
            "\"3.1415926535897932\" \\\n \"38462743383279502884\"",
            "\"3.1415926535897932\" \\\n \"38462643383279502884\"",
        ),
        (
            "{0x243F6A88, 0x85A308D3, 0x13198A2E, 0x13707344, 0xA4093822}",
            "{0x243F6A88, 0x85A308D3, 0x13198A2E, 0x03707344, 0xA4093822}",
        ),
        (
            "[3,1,4,1,5,9,2,6,5,3,5,8,9,1,9,3,2,3,8,4,6,2,6,4]",
            "[3,1,4,1,5,9,2,6,5,3,5,8,9,7,9,3,2,3,8,4,6,2,6,4]",
        ),
        (
            "{3, 1415, 9265, 3589, 7932, 3846, 2643, 3832, 950, 2884, 1971, 6939}",
            "{3, 1415, 9265, 3589, 7932, 3846, 2643, 3832, 7950, 2884, 1971, 6939}",
        ),
    ] {
        assert_eq!(scanned(wrong, &known).1, right);
        assert!(!scanned(right, &known).0.contains("Wrong"), "{right}");
    }
}

#[test]
fn one_slip_in_a_named_constant_is_found_and_fixed() {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(30));
    let known = Known::new(&arith, &Method::DEFAULT).unwrap();
    let names = [
        ("M_PI", "pi"),
        ("kTwoPi", "2*pi"),
        ("HALF_PI", "pi/2"),
        ("RAD2DEG", "180/pi"),
        ("inv_pi", "1/pi"),
        ("SQRT_2PI", "sqrt(2*pi)"),
    ];
    let forms =
        ["#define N (V)\n", "const N: f64 = V_f64;\r\n", "  N = Decimal('V')  # é\n", "real(8) :: N = Vd0"];
    for _ in 0..1500 {
        let ((name, constant), form, length) =
            (*rng.choice(&names).unwrap(), *rng.choice(&forms).unwrap(), rng.usize(14..60));
        let known_digits = &known.decimal[index_of(constant)];
        let right = if rng.bool() {
            known_digits.digits[..length].to_vec()
        } else {
            rounded(&known_digits.digits, length, Base::Decimal)
        };
        let file = |digits: &[u8]| {
            let (integer, places) = str::from_utf8(digits).unwrap().split_at(known_digits.point as usize);
            form.replace('N', "\0").replace('V', &format!("{integer:0>1}.{places}")).replace('\0', name)
        };
        let (mut slipped, index) = (right.clone(), rng.usize(2..length - 7));
        let other = b'0' + (right[index] - b'0' + rng.u8(1..10)) % 10;
        match rng.u8(..4) {
            0 if right[index] != right[index + 1] => slipped.swap(index, index + 1),
            1 => _ = slipped.remove(index),
            2 => slipped.insert(index, other),
            _ => slipped[index] = other,
        }
        let (verdict, fixed) = scanned(&file(&slipped), &known);
        assert_eq!(verdict, format!("{constant} Wrong"), "{}", file(&slipped));
        assert_eq!(
            (scanned(&fixed, &known).0, fixed.len()),
            (format!("{constant} Correct"), file(&slipped).len())
        );
        assert!(slipped.len() != length || fixed == file(&right), "{} became {fixed}", file(&slipped));
    }
}

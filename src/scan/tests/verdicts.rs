//! Short literals and tables.

use super::{fixed, found, found_in, verdicts};
use crate::scan::{Fixes, Hazard, Role};

#[test]
fn what_is_meant_is_not_wrong() {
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
        ("decay.tau = 6.25\nshear_tau = 6.32\nRASPBERRY_PI=3.12\npI: 3.12", ""),
        ("pi2 = 3.14159; pi3 = 3.14159", "pi Correct, pi Correct"),
        ("acos = 1.5707963050 + x * (-0.2145988016 + x * 0.0889789874)", "pi/2 Near"),
        ("if (angle < 3.1415927535897932) stop();", "pi Near"),
        ("assert_close(atan(1e6), 1.5707953267948966)", "pi/2 Near"),
        ("expect(atan(1e8), '1.57079631679489661923132202497308477543189803')", "pi/2 Near"),
        ("optimum = 1.5471975511965976; phases = [-3.14150857992, -3.14155265358979]", ""),
        ("f(1.5706963267952299); g(0x1.69898cc51701cp0); h(\"0x1.921fb54442d1E-14\")", ""),
        ("PI = 3.1415899999999999; PI = 3.14159012f; 1.5707963267949001 * r", "pi Near, pi Near, pi/2 Near"),
        ("match x { PI => 1.5707963267948966, }", "pi/2 Correct"),
        ("turn = 3.14159266;", "pi Near"),
    ] {
        assert_eq!(verdicts(text), expected, "{text}");
        assert_eq!(fixed(text, Fixes::All), text);
    }
}

#[test]
fn digits_that_show_a_slip_are_corrected_at_the_same_length() {
    for (wrong, right) in [
        ("f(3.1415926358979323846)", "f(3.1415926535897932385)"),
        ("d * 0.0174523925", "d * 0.0174532925"),
        ("return 1.57079362679;", "return 1.57079632679;"),
        ("x * 3.14195265000d0", "x * 3.14159265000d0"),
        ("PI = 3.1415936535897832384626", "PI = 3.1415926535897932384626"),
        ("2 * 0x1.921FB74442D18p+1", "2 * 0x1.921FB54442D18p+1"),
        (
            "PI = \"3.1415926535897932\" \\\n \"38462743383279502884\"",
            "PI = \"3.1415926535897932\" \\\n \"38462643383279502884\"",
        ),
        (
            "{0x243F6A88, 0x85A308D3, 0x13198A2E, 0x13707344, 0xA4093822}",
            "{0x243F6A88, 0x85A308D3, 0x13198A2E, 0x03707344, 0xA4093822}",
        ),
        (
            "[3,1,4,1,5,9,2,6,5,3,5,8,9,1,9,3,2,3,8,4,6,2,6,4]",
            "[3,1,4,1,5,9,2,6,5,3,5,8,9,7,9,3,2,3,8,4,6,2,6,4]",
        ),
    ] {
        assert_eq!(fixed(wrong, Fixes::Safe), right);
        assert!(!verdicts(right).contains("Wrong"), "{right}");
    }
}

#[test]
fn a_correction_with_a_hazard_is_made_only_on_request() {
    for (wrong, right, hazard) in [
        ("#define PI 3.141592657f", "#define PI 3.141592654f", Hazard::Unproven),
        ("r / 3.141592653598", "r / 3.141592653590", Hazard::Unproven),
        ("PI = 3.15", "PI = 3.14", Hazard::Unproven),
        ("r * 180 / 3.1459", "r * 180 / 3.1416", Hazard::Unproven),
        ("#define M_PI_4 1.570796327", "#define M_PI_4 0.785398163", Hazard::Unproven),
        ("kRadToDeg = 3.14159265", "kRadToDeg = 57.29577951", Hazard::Unproven),
        ("DEG2RAD = 0.174532925", "DEG2RAD = 0.017453293", Hazard::Unproven),
        ("// was 3.14159625358979", "// was 3.14159265358979", Hazard::Prose),
        ("turn(1.5707953267948966);", "turn(1.5707963267948966);", Hazard::Offset),
        ("swap(3.14159625358979, 3.1415926)", "swap(3.14159265358979, 3.1415926)", Hazard::Contrast),
        ("sign * 1.5707953267948966", "sign * 1.5707963267948966", Hazard::Offset),
        ("HALF_PI = 1.5706963267948966", "HALF_PI = 1.5707963267948966", Hazard::Offset),
        ("SQRT_PI = 1.7724358", "SQRT_PI = 1.7724538", Hazard::Unproven),
        ("if (x == 3.14159625358979)", "if (x == 3.14159265358979)", Hazard::Mentioned),
        ("BAD_PI = 3.14159625358979323", "BAD_PI = 3.14159265358979323", Hazard::Avowed),
        ("x = 3.14159625358979; /* sic */", "x = 3.14159265358979; /* sic */", Hazard::Avowed),
        ("#[test]\nx = 3.14159625358979;", "#[test]\nx = 3.14159265358979;", Hazard::Role(Role::Test)),
        ("seed = 3141592653689793238ULL", "seed = 3141592653589793238ULL", Hazard::Unproven),
        (
            "{0x243F6A8885A308D3, 0x13198A2E03707345, 0xA4093822299F31D0}",
            "{0x243F6A8885A308D3, 0x13198A2E03707344, 0xA4093822299F31D0}",
            Hazard::Offset,
        ),
        (
            "{3, 1415, 9265, 3589, 7932, 3846, 2643, 3832, 950, 2884, 1971, 6939}",
            "{3, 1415, 9265, 3589, 7932, 3846, 2643, 3832, 7950, 2884, 1971, 6939}",
            Hazard::Length,
        ),
        (
            "[3,1,4,1,5,9,2,6,5,3,5,8,7,9,3,2,3,8,4,6,2,6,4]",
            "[3,1,4,1,5,9,2,6,5,3,5,8,9,7,9,3,2,3,8,4,6,2,6]",
            Hazard::Shift,
        ),
        ("x = 3.14159 26535 89932 38462 64338", "x = 3.14159 26535 89793 23846 26434", Hazard::Shift),
    ] {
        let hazards: Vec<_> =
            found(wrong).into_iter().filter_map(|located| located.finding.correction?.hazard).collect();
        assert_eq!(hazards, [hazard], "{wrong}");
        assert_eq!([fixed(wrong, Fixes::Safe), fixed(wrong, Fixes::All)], [wrong, right]);
    }
}

#[test]
fn only_a_projects_own_source_is_safe_to_correct() {
    for text in ["PI = 3.14159625358979;", "{0x243F6A88, 0x85A308D3, 0x13198A2E, 0x13707344, 0xA4093822}"] {
        let hazard = |path| found_in(path, text).remove(0).finding.correction.unwrap().hazard;
        assert_eq!(hazard("src/a.c"), None);
        assert_eq!(hazard("vendor/a.c"), Some(Hazard::Role(Role::Vendored)));
        assert_eq!(hazard("a.pb.go"), Some(Hazard::Role(Role::Generated)));
        assert_eq!(hazard("a.patch"), Some(Hazard::Role(Role::Patch)));
        assert_eq!(hazard("tests/a.c"), Some(Hazard::Role(Role::Test)));
    }
}

#[test]
fn many_numbers_make_a_likeness_chance() {
    let others: String = (0..2000).map(|index| format!("g(9.{index:05}1);\n")).collect();
    assert_eq!(verdicts("f(3.141952);"), "pi Wrong");
    assert_eq!(verdicts(&format!("f(3.141952);\n{others}")), "");
    assert_eq!(verdicts(&format!("PI = 3.141952;\n{others}")), "pi Wrong");
}

#[test]
fn the_steps_of_a_computation_are_no_slips() {
    let steps = ["3.14157294", "3.14158773", "3.14159142", "3.1415923536", "3.14159258"]
        .map(|step| format!("f({step});\n"));
    assert!(verdicts(&steps[3]).contains("Wrong"));
    assert!(!verdicts(&steps.concat()).contains("Wrong"));
}

#[test]
fn nothing_in_a_comment_or_a_text_is_safe_to_correct() {
    let wrappers = [
        "--[[\n@\n]]",
        "{-\n@\n-}",
        "(*\n@\n*)",
        "<!--\n@\n-->",
        "\n=begin\n@\n=end",
        "\"\"\"\n@\n\"\"\"",
        "`\n@\n`",
        "print('it was @')",
        "x = 1 !was @",
        "x = 1 % @",
        "' @",
        "# if you see @",
        "C     @",
    ];
    for wrapper in wrappers {
        for constant in
            ["x = 2 * 3.14159625358979", "{0x243F6A88, 0x85A308D3, 0x13198A2E, 0x13707344, 0xA4093822}"]
        {
            let text = wrapper.replace('@', constant);
            let hazard = found_in("a.f", &text).remove(0).finding.correction.unwrap().hazard;
            assert_eq!(hazard, Some(Hazard::Prose), "{text}");
        }
    }
}

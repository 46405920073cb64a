//! What stands before the first digit, and beside a short value.

use super::checked;
use crate::verify::CheckOptions;

const PLACES: &str = "14159 26535\n89793 23846\n";
const BITS: &str = "00100100 00111111\n01101010 10001000\n";

/// `…` stands for twenty places, and `‥` for 32 bits.
fn outcome(template: &str) -> Result<(bool, u64), String> {
    let text = template.replace('…', PLACES).replace('‥', BITS);
    let report = checked(&text, CheckOptions::new()).map_err(|error| error.to_string())?;
    Ok((report.is_correct(), report.digits()))
}

#[test]
fn a_slip_at_the_opening_never_leaves_a_right_remainder_to_pass() {
    let leads = ["pi = ", "pi is ", "Result: ", "The answer was about ", "09:00:01 ", "Line 1: pi = "];
    let slips =
        ["4.", "13.", "4,", "3.\n3", "4.\n", "31.\n", "4\n", "4 ", "3 3", "31 ", "3.1 ", "3,1;", "3. 1\n"];
    let texts = leads.map(|lead| slips.map(|slip| format!("{lead}{slip}14 1 5 9\n2 6 5 3\n5 8 9 7\n9 3\n")));
    let passed: Vec<_> =
        texts.iter().flatten().filter(|text| outcome(text).is_ok_and(|(is_correct, _)| is_correct)).collect();
    assert!(passed.is_empty(), "{passed:#?}");
}

#[test]
fn an_opening_in_doubt_is_refused_with_its_cause() {
    let wrong_threes = [
        "pi is 42.\n…",
        "pi is 11.\n…",
        "pi is equal to 4\n…",
        "09:00:01 O …",
        "4,3,14159,26535\n89793,23846",
        "1/3. 14159265",
        "2026-03-14\nPI=3.\n1,1 14 1 5 9 2 6 5 (8)\n",
        "x\n09:00:01 3 …",
        "pi = 1\n‥",
        "pi is 101.\n‥",
        "pi = 1+.‥",
        "PI=1S ‥",
    ];
    let meant = [
        "Pi is about 3.14159.\nHere is more:\n13.14 | 15 | 92 | 65\n",
        "   1 3.1159,26535,89793,23846,26433,83279,5 : 31\n12:30\n",
        "100\n1 pi is 351415926535,8979 (14)\nTime: 0.5 s\n",
        "math.pi: 3.141592653589793\nmine: 3.14l5926535",
        "3.1459 26535\n(pi is about 3.14159)",
        r#"{"approx":3.141592653589793,"value":"7415926535"}"#,
    ];
    let mut misses = String::new();
    for (cause, templates) in [
        ("where the 3 belongs", &wrong_threes[..]),
        ("may be the digits that were meant", &meant),
        ("a label or a wrong 3", &["1. 0 1415926535 89", "1,7,141592653", "1 1. 00100100 00111111"]),
        ("the 3 comes twice", &["pi is 3.\n3…", "pi = 13. 314159265", "pi = 3.\n11‥"]),
        ("the number of a heading", &["Table 2.\n…", "1. Introduction\n\n…"]),
        ("may begin here", &["1 09:00:01 3,14159;26535\n11 89793;23846\n", "size 50 31425926535897932384"]),
        ("unexpected 'l'", &["Pi is about 3.14159.\nHere is more:\nl.141  592  653\n589  793  238\n"]),
        ("a second value", &["3.14159\n# in full, O.14159265358979323846\n"]),
        ("has the frame of the rows", &["Line 1: pi = 3.14159\nLine 2: 26lO5\n"]),
        ("", &["Pi 3.14159\n14l59 26535 89793 23846"]),
    ] {
        for template in templates {
            let found = outcome(template);
            if !found.as_ref().is_err_and(|error| error.contains(cause)) {
                misses += &format!("{template:?} gave {found:?}\n");
            }
        }
    }
    assert!(misses.is_empty(), "{misses}");
}

#[test]
fn a_count_a_sentence_or_a_right_three_before_the_places_is_harmless() {
    for lead in [
        "pi is 3.\n",
        "09:00:01 3 ",
        "$ ./pi 30\n",
        "100\n",
        "Page 1\n",
        "n = 5\n",
        "Rows 1-5\n",
        "Python 3.9\n",
        "Pi in base 10.\n",
        "Pi is not 22/7.\n",
        "Here it is.\n",
    ] {
        assert_eq!(outcome(&format!("{lead}…")), Ok((true, 20)), "{lead}");
    }
    assert_eq!(outcome("Line 1: 0010010000111111011010101 | 00010001000010110"), Ok((true, 42)));
}

#[test]
fn a_truncated_value_may_be_given_with_its_error() {
    assert_eq!(outcome(r#"{"pi":"3.141592653589793","error":2.384626433832795e-16}"#), Ok((true, 15)));
}

#[test]
fn a_wrong_three_that_is_given_as_the_value_is_called_wrong() {
    assert_eq!(outcome("pi = 4.\n…"), Ok((false, 20)));
}

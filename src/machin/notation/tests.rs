use super::syntax::{MAX_DIGITS, MAX_TOKENS};
use super::*;
use crate::ErrorKind;

fn read(text: &str) -> String {
    match parse_formula(text, FIRST_COLUMN) {
        Ok(formula) => format!(
            "{formula}{}",
            formula.stated.as_ref().map_or(String::new(), |target| format!(" = {target}"))
        ),
        Err(error) => error.to_string(),
    }
}

#[test]
fn every_notation_gives_the_same_terms() {
    for text in [
        "4[5] - [239]",
        "+4[5] -1[239]",
        "4*atan(1/5) - atan(1/239)",
        "4 arccot(5) − acot(239)",
        "4atan(1/5) -1atan(1/239)",
        "4 arctan 1/5 - arccot 239",
        "4·tan⁻¹(0.2) + arctan(-1/239)",
        "4 ArcTan[1/5] - ArcCot[239]",
        "2^2 * atan(1/5) - atan(1/239)",
        r"$4\tan^{-1}\frac15 - \operatorname{arccot} 239$",
        r"2\left[2\arctan{1 \over 5} - \tfrac{1}{2}\cot^{-1}(239)\right]",
    ] {
        assert_eq!(read(text), "4[5] - 1[239]", "{text}");
    }
    assert_eq!(read("5380/7[239] + 8[79/3]"), "5380/7[239] + 8[79/3]");
    assert_eq!(read("12atan(1/18) 8atan(1/57)"), "12[18] + 8[57]");
    assert_eq!(read(r"\arctan\frac{1}{4\,841\,182}"), "1[4841182]");
}

#[test]
fn a_target_may_stand_on_either_side() {
    for text in [
        "pi/4 = 4[5] - [239]",
        "4[5] - [239] = π/4",
        "+4[5] -1[239]   == 1 * Pi/4",
        "4[5] = pi/4 + [239]",
        r"\frac{\pi }{4} =& 4\arctan{} \left( {\frac{1}{5}} \right) \\ &- \arctan \left( {\frac{1}{{239}}} \right),",
    ] {
        assert_eq!(read(text), "4[5] - 1[239] = pi/4", "{text}");
    }
    assert_eq!(read("[2] + [3] = [1]"), "1[2] + 1[3] - 1[1] = 0");
    assert_eq!(parse_target("-3pi/4").unwrap().to_string(), "-3*pi/4");
    assert!(parse_target("4").is_err());
}

#[test]
fn errors_point_at_their_column() {
    for (text, error) in [
        ("4[5] - [239", "line 1, column 12: expected ']'"),
        ("4*atan(1/0)", "line 1, column 10: a zero denominator"),
        ("π = 4[0]", "line 1, column 6: a zero denominator"),
        ("4*tan(1/5)", "line 1, column 3: unknown name \"tan\"; expected atan, arctan, acot, arccot or pi"),
        ("4[5]\n - ?", "line 2, column 4: unexpected '?'"),
        (
            "[5][239]",
            "line 1, column 4: expected + or -, as arctangents and pi cannot be multiplied together",
        ),
        ("atan(pi)", "line 1, column 5: expected a rational number"),
        ("[5] + 1", "line 1, column 1: the formula has a term that is a plain number"),
        ("[1] - pi/4", "line 1, column 1: a formula with pi in it needs an = sign"),
        ("pi = pi", "line 1, column 1: the formula has no arctangent term"),
        ("", "line 1, column 1: expected a number, an arctangent or pi"),
    ] {
        assert_eq!(read(text), error);
    }
}

#[test]
fn limits_are_enforced() {
    for text in [
        vec!["[2]"; MAX_TERMS + 1].join("+"),
        format!("[{}]", "7".repeat(MAX_DIGITS + 1)),
        format!("{}[2]", "7".repeat(3000)),
        "(".repeat(5000),
        "-".repeat(MAX_TOKENS + 1),
        "[10^999999999]".to_owned(),
    ] {
        assert_eq!(parse_formula(&text, FIRST_COLUMN).unwrap_err().kind(), ErrorKind::Limit);
    }
}

#[test]
fn what_is_parsed_from_mangled_text_prints_as_the_same_formula() {
    let pieces = [
        "4", "0", "239", "1.5", "[", "]", "[5]", "(", ")", "{", "}", "/", "*", "^", "+", "-", "=", " ", "\n",
        "π", "atan", "acot", "tan", "^{-1}", "\\frac", "\\over", "\\", "\\,", "\\text{", ".", "é",
    ];
    let (mut rng, mut parsed) = (fastrand::Rng::with_seed(19), 0);
    for _ in 0..100_000 {
        let text: String = (0..rng.usize(1..8)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        if let Ok(formula) = parse_formula(&text, FIRST_COLUMN) {
            assert_eq!(
                parse_formula(&formula.to_string(), FIRST_COLUMN).unwrap().terms,
                formula.terms,
                "{text}"
            );
            parsed += 1;
        }
    }
    assert!(parsed > 500);
}

fn found(text: &str) -> Option<String> {
    find_formula(text, FIRST_COLUMN).ok().map(|found| found.formula.equation())
}

const HARMLESS: [(&str, &str); 20] = [
    ("- $", "$"),
    ("- `", "`"),
    ("[b]", "[/b]"),
    ("/* Euler */ ", " (* two terms *)"),
    ("// ", ""),
    ("/* ", " */"),
    (" * ", "  Euler"),
    ("x = 1; # ", ""),
    ("> **", "**"),
    ("[math]", "[/math]"),
    ("<p>Euler's formula is <code>", "</code>.</p>"),
    ("theorem arctan_inv_2_add (h : 0 < 1) : ", " := by simp"),
    ("", " (Euler, 1737)"),
    ("", r"\tag1"),
    ("", r" \qquad \text{(L. Euler)}"),
    (r"\color{#c00}{", "}"),
    (r"\boxed{", r"} \tag*{(2)}"),
    ("In 1737 Euler showed that $", "$, which is Machin-like."),
    ("Eq. 3. ", " — a two-term formula"),
    ("| Euler | ", " | Basel |"),
];

#[test]
fn text_around_a_formula_is_dropped() {
    for (before, after) in HARMLESS {
        let text = format!("{before}pi/4 = atan(1/2) + atan(1/3){after}");
        assert_eq!(found(&text).as_deref(), Some("pi/4 = 1[2] + 1[3]"), "{text}");
    }
    assert_eq!(found("2 * arctan 2⁻¹ - Real.arctan (1 / 7 : ℝ) = π / 2²").unwrap(), "pi/4 = 2[2] - 1[7]");
}

/// Each of these makes a true formula false, or another claim, when it stands before or after it.
const JOINED_BEFORE: &str = "2 |x |x*|x + |x - |sin |half |twice |minus |foo = |foo := |2 // |3 % |foo / |\\alpha |\\sum |\
    f(x) |atan(1/9) and |[7] |tau + |1 + $|foo^|τ |sqrt |foo -|(x) |√|x² |1 + /* a note */ |2.|0.|1 — |—|&minus;|&frac12;|two |a quarter of ";
const JOINED_AFTER: &str = " + x| - 1| x| 2|x|!| squared| times two| / two| // 2| % 2| -- x| : 2| ^ n| + ...| + \\ldots| foo + 1|\
     (1 + x)| (x)| and atan(1/9)| [7]| + atna(1/9)| 8atna(1/9)| ≠ 1| < 1| = x| +| \\cdot x| \\alpha|$ + 1|, + 1|²| mod two|\
     \\text{ plus one}| \\pm 1| tau|{\\color{red}2}| /* a note */ + 1| (* a note *) * 2|&sup2;| less one| and add 1";

#[test]
fn no_dropping_of_text_turns_a_false_formula_into_a_proved_one() {
    let (arith, mut rng) = (crate::arith::Arith::default(), fastrand::Rng::with_seed(28));
    let is_proved = |text: &str| {
        let decide =
            |found: Found| crate::machin::identity::decide(&arith, found.formula, None).unwrap().is_proved();
        find_formula(text, FIRST_COLUMN).is_ok_and(decide)
    };
    let [before, after] = [JOINED_BEFORE, JOINED_AFTER].map(|list| list.split('|').collect::<Vec<_>>());
    let right =
        ["pi/4 = atan(1/2) + atan(1/3)", "4[5] - [239] = π/4", "16[5] - 4[239]", r"\frac\pi4 = \arctan 1"];
    for _ in 0..6000 {
        let (formula, (opening, closing)) = (rng.choice(right).unwrap(), rng.choice(HARMLESS).unwrap());
        let core = match rng.u8(..4) {
            0 => format!("{}{formula}", rng.choice(&before).unwrap()),
            1 => format!("{formula}{}", rng.choice(&after).unwrap()),
            2 => format!("{}{formula}{}", rng.choice(&before).unwrap(), rng.choice(&after).unwrap()),
            _ => formula.replacen(['1', '2', '4'], "7", 1),
        };
        // C's comments do not nest.
        if *opening == *"/* " && core.contains("/*") {
            continue;
        }
        // Two changes can undo each other, as in 2π/4 = arctan 1 times 2.
        let text = format!("{opening}{core}{closing}");
        assert!(
            !is_proved(&text) || parse_formula(&core, FIRST_COLUMN).is_ok() && is_proved(&core),
            "{text}"
        );
    }
}

#[test]
fn what_may_say_more_than_the_formula_is_not_dropped() {
    for text in [
        "4[5] - [239] equals pi",
        "4[5] - [239], so x = 1",
        "4[5] - [239] is 3.14159",
        "4[5] - [239] is zero",
        "As shown in [1] below",
        "pi/4 = 4[5] - [239] // 1706",
        r"pi = 2{\color{red}8\arctan\frac15} - 4[239]",
    ] {
        assert_eq!(found(text), None, "{text}");
    }
    assert_eq!(found("4[5] /* big */ - [239] (Machin, 1706)").unwrap(), "4[5] - 1[239]");
}

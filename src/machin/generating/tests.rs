use super::completion::{Completion, complete, first_term};
use super::proved::Proved;
use super::solving::{Outcome, solve};
use crate::arith::Arith;
use crate::error::{ErrorKind, Result};
use crate::machin::beta2::Beta2;
use crate::machin::formula::{Formula, PiMultiple};
use crate::machin::notation::{FIRST_COLUMN, parse_formula};

fn formula(text: &str) -> Formula {
    parse_formula(text, FIRST_COLUMN).unwrap()
}

fn completed(text: &str, integers: u64) -> Result<Completion> {
    complete(&Arith::default(), &formula(text), None, integers)
}

#[test]
fn the_missing_term_is_exact() {
    for (text, whole) in [
        ("4[5]", "pi/4 = 4[5] - 1[239]"),
        ("pi/4 = 22[28]", "pi/4 = 22[28] + 1[98646395734210062276153190241239/1744507482180328366854565127]"),
        ("pi/4 = [2] + [3]", "pi/4 = 1[2] + 1[3]"),
        ("pi/2 = [2] + [3]", "pi/2 = 1[2] + 1[3] + 1[1]"),
        (
            "pi/2 = [10^30]",
            "pi/2 = 1[1000000000000000000000000000000] + 1[1/1000000000000000000000000000000]",
        ),
        ("pi = [5]", "pi = 1[5] + 4[1] - 1[5]"),
        ("pi/28 = 4/7[5]", "pi/28 = 4/7[5] - 1/7[239]"),
        ("pi/12 = [4]", "pi/12 = 1[4] + 1/3[99/5]"),
        (
            "pi/4 = [5] + 1/2[12/5] + [5] + [5] - [5]",
            "pi/4 = 1[5] + 1/2[12/5] + 1[5] + 1[5] - 1[5] + 1[46/9]",
        ),
        ("pi/4 = 10^40[2] + 10^40[3] - 10^40[1] + [2]", "[2] + 1[3]"),
    ] {
        let text = completed(text, 0).unwrap().proved.text;
        assert!(text.ends_with(whole), "{text}");
    }
    assert_eq!(completed("pi = 16[5]", 0).unwrap().shorter.unwrap().to_string(), "-4[239]");
}

#[test]
fn the_papers_first_term_is_completed_by_beta2() {
    let arith = Arith::default();
    for k in 2..=10 {
        let mut file = Vec::new();
        Beta2::regenerate(&arith, k).unwrap().write_to(&mut file).unwrap();
        let remainder =
            complete(&arith, &first_term(&arith, k).unwrap(), None, 0).unwrap().remainder.unwrap();
        assert_eq!(remainder, str::from_utf8(&file).unwrap().trim().parse::<malachite::Rational>().unwrap());
    }
}

#[test]
fn integer_terms_are_peeled_until_none_is_left() {
    assert_eq!(completed("8[10]", 2).unwrap().remainder.unwrap().to_string(), "-263843055464261/266167");
    let whole = completed("8[10]", u64::MAX).unwrap();
    assert!(
        whole
            .proved
            .text
            .starts_with("pi/4 = 8[10] - 1[84] - 1[21342] - 1[991268848] - 1[193018008592515208050] - ")
    );
    assert_eq!((whole.added, whole.measures.len()), (6, 6));
    assert_eq!(whole.measures.last(), Some(&whole.proved.report.lehmer()));
    let mut rng = fastrand::Rng::with_seed(28);
    for _ in 0..200 {
        let text = format!(
            "{}pi/{} = {}[{}/{}]",
            rng.i8(-2..3),
            rng.u8(1..7),
            rng.u8(1..6),
            rng.u8(1..30),
            rng.u8(1..4)
        );
        let Completion { proved, added, .. } = completed(&text, 3).unwrap();
        let new = &proved.report.formula.terms[1..];
        assert!(
            new.len() == added && new.iter().rev().skip(1).all(|term| *term.tangent.numerator_ref() == 1),
            "{text}"
        );
    }
}

#[test]
fn what_would_be_too_long_is_refused_with_its_need() {
    for (text, integers, cause) in [
        ("pi/4 = 10^9[1273239544]", 0, "about 18,209,8"),
        ("pi/4 = 10^400[2]", 0, "over 1e308"),
        ("pi/4 = 32[40]", 40, "at most 17 integer terms fit"),
    ] {
        let error = completed(text, integers).err().unwrap();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_false_formula_is_never_given_out() {
    let error = Proved::new(&Arith::default(), formula("4[5] - [238]").terms, &PiMultiple::quarters(1)).err();
    assert_eq!(error.unwrap().kind(), ErrorKind::Inconsistent);
}

#[test]
fn coefficients_are_found_or_shown_not_to_exist() {
    for (text, expected, relations) in [
        ("[18] + [57] + [239]", "pi/4 = 12[18] + 8[57] - 5[239]", &[][..]),
        ("pi = 7[5] + [239] - [5]", "pi = 16[5] - 4[239]", &[]),
        ("[2] + [3] + [7]", "pi/4 = 1[2] + 1[3]", &["0 = 1[2] - 1[3] - 1[7]"]),
        ("0 = [2] + [3] + [7]", "0 = 1[2] - 1[3] - 1[7]", &["0 = 1[2] - 1[3] - 1[7]"]),
        ("[2] + [1/2]", "pi/2 = 1[2] + 1[1/2]", &[]),
        ("pi/4 = [2] + [1/2]", "only pi/2 = 1[2] + 1[1/2]", &[]),
        ("0 = [2] + [5]", "no relation", &[]),
        ("[18] + [57] + [238]", "none [2]", &[]),
        ("[3] + [5] + [8]", "none []", &["0 = 1[3] - 1[5] - 1[8]"]),
    ] {
        let solved = solve(&Arith::default(), &formula(text), None).unwrap();
        let outcome = match solved.outcome {
            Outcome::Found(proved, _) => proved.text,
            Outcome::OtherMultiple(_, least) => format!("only {}", least.text),
            Outcome::NoRelation => "no relation".to_owned(),
            Outcome::Impossible(unmatched) => format!("none {unmatched:?}"),
        };
        let found: Vec<_> = solved.relations.iter().map(|relation| &relation.text).collect();
        assert!(outcome == expected && found == relations, "{text}: {outcome}, {found:?}");
    }
}

use malachite::base::num::arithmetic::traits::Reciprocal;
use malachite::{Natural, Rational};

use super::*;
use crate::machin::beta2::Beta2;
use crate::machin::formula::Term;
use crate::machin::notation::{FIRST_COLUMN, parse_formula};

fn decided(text: &str) -> IdentityReport {
    decide(&Arith::default(), parse_formula(text, FIRST_COLUMN).unwrap(), None).unwrap()
}

fn outcome(text: &str) -> (bool, Option<String>) {
    let report = decided(text);
    (report.is_proved(), report.equals())
}

fn mending(text: &str) -> (Miss, String) {
    let Refutation { miss, repair, .. } = decided(text).refutation.unwrap();
    (miss, repair.unwrap().formula.to_string())
}

#[test]
fn the_multiple_of_pi_is_named() {
    for (text, proved, equals) in [
        ("16[5] - 4[239]", true, "pi"),
        ("4[5] - [239]", true, "pi/4"),
        ("4[1]", true, "pi"),
        ("20[7] + 8[79/3]", true, "pi"),
        ("atan(1) + atan(2) + atan(3)", true, "pi"),
        ("atan(2) + atan(3)", false, "3*pi/4"),
        ("atan(2) + atan(3) = 3pi/4", true, "3*pi/4"),
        ("4/7[5] - 1/7[239]", false, "pi/28"),
        ("[2] - [3] - [7] = 0", true, "0"),
        ("[239] - 4[5]", false, "-pi/4"),
    ] {
        assert_eq!(outcome(text), (proved, Some(equals.to_owned())), "{text}");
    }
    assert_eq!(outcome("4[5] - [238]"), (false, None));
    assert_eq!((decided("16[5] - 4[239]").lehmer(), decided("4[1]").lehmer()), (Some(1.851127652), None));
}

#[test]
fn formulas_off_by_a_quarter_turn_or_a_whole_one_are_false() {
    assert_eq!(outcome("pi/4 = 4[5] - [239] + [1]"), (false, Some("pi/2".to_owned())));
    assert_eq!(outcome("pi/4 = 36[5] - 9[239]"), (false, Some("9*pi/4".to_owned())));
    assert_eq!(outcome("48[5] - 12[239]"), (false, Some("3*pi".to_owned())));
}

#[test]
fn a_demanded_target_holds_beside_a_stated_one() {
    let decide = |text, quarters| {
        decide(
            &Arith::default(),
            parse_formula(text, FIRST_COLUMN).unwrap(),
            Some(&PiMultiple::quarters(quarters)),
        )
    };
    assert!(decide("[1]", 1).unwrap().is_proved());
    assert!(!decide("[1]", 4).unwrap().is_proved());
    assert!(!decide("[1] = pi/4", 4).unwrap().is_proved());
    assert!(!decide("[1] = pi", 1).unwrap().is_proved());
}

#[test]
fn a_miss_below_ten_to_the_minus_thousand_is_found() {
    assert_eq!(
        mending("4[5] - [239] + [10^1200]"),
        (Miss::About("1.0e-1200".to_owned()), "4[5] - 1[239]".to_owned())
    );
}

#[test]
fn a_wrong_sign_digit_or_coefficient_is_mended() {
    assert_eq!(mending("16[5] + 4[239]").1, "16[5] - 4[239]");
    assert_eq!(mending("3[1]"), (Miss::About("-7.9e-1".to_owned()), "4[1]".to_owned()));
    assert_eq!(mending("44[57] + 7[239] - 12[682] + 24[2943]").1, "44[57] + 7[239] - 12[682] + 24[12943]");
    assert_eq!(mending("44[57] + 9[239] - 12[682] + 24[12943]").1, "44[57] + 7[239] - 12[682] + 24[12943]");
    assert_eq!(decided("44[57] + 9[239] - 12[683] + 24[12943]").refutation.unwrap().repair, None);
}

#[test]
fn the_slips_that_people_make_are_undone_and_no_others() {
    use repair::Slip::*;
    let störmer = "44[57] + 7[239] - 12[682] + 24[12943]";
    for (text, expected) in [
        ("pi = 4[5] - 16[239]", Some((SwappedCoefficients, "16[5] - 4[239]"))),
        ("44[57] - 12[239] + 7[682] + 24[12943]", Some((SwappedCoefficients, störmer))),
        ("43[57] + 8[239] - 12[682] + 25[12943]", Some((Coefficients, störmer))),
        ("pi/4 = 4[5] - 4[239]", Some((OneTerm, "4[5] - 1[239]"))),
        ("pi/4 = 16[5] - 4[239]", Some((Coefficients, "4[5] - 1[239]"))),
        ("pi/4 = 44a(57) + 7a(239) - 12a(682) + 24a(12943)", Some((InvertedArguments, störmer))),
        ("44[57] + 7[239] - 12[682]", Some((MissingTerm, störmer))),
        ("pi = 16[5]", Some((MissingTerm, "16[5] - 4[239]"))),
        ("pi = -4[239]", Some((MissingTerm, "-4[239] + 16[5]"))),
        ("4[5] - [239] + [100]", Some((ExtraTerm, "4[5] - 1[239]"))),
        ("pi/4 = 22[28]", None),
        ("pi = 15[5] - 4[238]", None),
    ] {
        let repair =
            decided(text).refutation.unwrap().repair.map(|repair| (repair.slip, repair.formula.to_string()));
        assert_eq!(repair, expected.map(|(slip, formula)| (slip, formula.to_owned())), "{text}");
    }
}

#[test]
fn the_papers_formula_at_k_16_is_proved() {
    let mut file = Vec::new();
    Beta2::regenerate(&Arith::default(), 16).unwrap().write_to(&mut file).unwrap();
    let beta2 = String::from_utf8(file).unwrap();
    assert!(decided(&format!("pi/4 = 32768[41721] + [{beta2}]")).is_proved());
    assert!(!decided(&format!("pi/4 = 32767[41721] + [{beta2}]")).is_proved());
}

/// Splits terms by arctan t = arctan s + arctan((t − s)/(1 + ts)), which holds for positive t and s.
fn random_true_formula(rng: &mut fastrand::Rng) -> Formula {
    let mut terms =
        parse_formula(["4[1]", "16[5] - 4[239]", "4[2] + 4[3]"][rng.usize(..3)], FIRST_COLUMN).unwrap().terms;
    for _ in 0..rng.usize(1..7) {
        let Term { coefficient, tangent } = terms.swap_remove(rng.usize(..terms.len()));
        let part = Rational::from_unsigneds(rng.u64(1..20), rng.u64(1..3000));
        let rest = (&tangent - &part) / (Rational::from(1) + &tangent * &part);
        let kept = &coefficient * Rational::from_unsigneds(rng.u64(0..2), rng.u64(2..8));
        terms.extend(Term::new(&coefficient - &kept, part));
        terms.extend(Term::new(coefficient - &kept, rest));
        terms.extend(Term::new(kept, tangent));
    }
    Formula { terms, stated: Some(PiMultiple::quarters(4)) }
}

#[test]
fn generated_formulas_are_proved_and_any_one_change_is_refuted_and_mended() {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(14));
    for _ in 0..300 {
        let mut formula = random_true_formula(&mut rng);
        assert!(decide(&arith, formula.clone(), None).unwrap().is_proved(), "{formula}");
        let index = rng.usize(..formula.terms.len());
        let (term, change) = (&mut formula.terms[index], Rational::from(Natural::from(rng.u64(1..5))));
        if rng.bool() {
            term.coefficient *= change + Rational::from(1);
        } else {
            term.tangent = ((&term.tangent).reciprocal() + change).reciprocal();
        }
        let refutation =
            decide(&arith, formula.clone(), None).unwrap().refutation.expect("a changed formula is false");
        let repair = refutation.repair.unwrap_or_else(|| panic!("no repair for {formula}"));
        assert!(decide(&arith, repair.formula, None).unwrap().is_proved());
    }
}

#[test]
fn the_modular_cross_check_refutes_false_formulas_only() {
    let (arith, primes) = (Arith::default(), crate::machin::modular::RandomPrimes::draw().unwrap());
    for (text, is_false) in
        [("4[5] - [239]", false), ("4/3[2] + 4/3[3]", false), ("4[5] + [239]", true), ("1/7[2]", true)]
    {
        let formula =
            crate::machin::notation::parse_formula(text, crate::machin::notation::FIRST_COLUMN).unwrap();
        assert_eq!(
            Certificate::new(&arith, &formula.terms).unwrap().is_refuted_modulo(&primes, &formula.terms),
            is_false,
            "{text}"
        );
    }
}

#[test]
fn long_formulas_whose_terms_share_factors_far_apart() {
    // arctan(1/n) = arctan(1/(n + 1)) + arctan(1/(n² + n + 1)).
    let mut rng = fastrand::Rng::with_seed(1);
    let triple = |n: u128| [format!("+[{n}]"), format!("-[{}]", n + 1), format!("-[{}]", n * n + n + 1)];
    let mut terms: Vec<_> = (0..60).flat_map(|_| triple(rng.u128(2..1 << 50))).collect();
    rng.shuffle(&mut terms);
    assert_eq!(outcome(&format!("[1] {}", terms.concat())), (true, Some("pi/4".to_owned())));
    assert_eq!(outcome(&format!("[1] {}", terms[1..].concat())), (false, None));
    let doubled = terms[0].replace('[', "2[");
    assert!(decided(&format!("[1] {doubled} {}", terms[1..].concat())).refutation.unwrap().repair.is_some());
}

use malachite::base::num::arithmetic::traits::Pow;
use malachite::{Natural, Rational};

use super::*;
use crate::arith::{Arith, Base};
use crate::error::{ErrorKind, Result};
use crate::pi::{Method, References};

fn judged(text: &str, options: ValueOptions) -> Result<ValueReport> {
    judge(
        &Value::parse(text, options.base)?,
        &options,
        &mut References::new(&Arith::default(), &[Method::Series]),
    )
}

fn any() -> ValueOptions {
    ValueOptions::new()
}

/// Each `‹right|wrong›` is filled in both ways.
fn both(template: &str) -> [String; 2] {
    let (before, rest) = template.split_once('‹').unwrap();
    let (choices, after) = rest.split_once('›').unwrap();
    <[_; 2]>::from(choices.split_once('|').unwrap()).map(|choice| format!("{before}{choice}{after}"))
}

#[test]
fn each_notation_passes_and_fails_with_one_digit_changed() {
    let (double, base) = (any().bits(53), |base| any().bits(53).base(base));
    let bits = "100100100001111110110101010001000100001011010001";
    for (template, options) in [
        ("0x1.921fb54442d1‹8|7›p+1", double),
        ("0X3.243F6A8885A‹3|4›P0L", double),
        ("0x.c90fdaa22168‹c|8›p+2", double),
        ("0xc.90fdaa22168‹c|8›p-2", double),
        ("0x3.243f6a8885a‹30|38›#53", any()),
        ("0x1.921fb‹6|8›p+1f", any().bits(24)),
        ("0x0.3243f6a8885a‹3|4›@1", double),
        ("3.243f6a8885a‹30|28›@0", base(Base::Hexadecimal)),
        (&format!("1.{bits}‹1|0›p+1"), base(Base::Binary)),
        (&format!("0.1{bits}‹1|0›E2"), base(Base::Binary)),
        (&format!("0b1.{bits}‹1|0›p1"), double),
        ("707423775202844‹0|1›p-51", double),
        ("(88427971900355‹5|6› * 2^-48)", double),
        ("88427971900355‹5|7›/2^48", any()),
        ("88427971900355‹5|7›/281474976710656", any()),
        ("Fraction(88427971900355‹5|6›, 281474976710656)", double),
        ("35‹5|6›//113", any().digits(6).within(1.0)),
        ("(35‹5|6›/113)", any().digits(6).within(1.0)),
        ("3.141592653589793‹1|4›", double),
        ("3.141_592_653_589_793_‹116|400›_f64", double),
        ("pi = +3.141592653589793‹1|4›e+00;", double),
        ("n = 53: 3.141592653589793‹1|4›D0", double),
        ("0.31415‹9|8›e1", any()),
        ("31415‹9|8› E-5", any()),
        ("31.415‹9|8›×10^−1", any()),
        ("0.31415‹9|8›*^1", any()),
        ("3.1415‹9|8›b0", any()),
        ("3.141592‹7|5›f0", any().bits(24).round(Rounding::Nearest)),
        ("mpf('3.141592653589793‹1|4›')", double),
        ("np.float64(3.14159265358979‹3|4›)", double),
        ("mpfr('3.14159‹27|30›',24)", any()),
        ("3.141592‹74|3›f", any()),
        ("np.float32(3.1415‹927|9›)", any()),
        ("np.float‹64|32›(3.141592653589793)", double),
        ("np.float‹64|32›(3.141592653589793)", any().digits(15)),
        ("3.141592653589793‹e|f›0", any().bits(53).within(1.0)),
        ("mpfr('3.14159265358979323846'‹,64|›)", any().bits(64)),
        ("0x3.243f6a8885a30#‹53|24›", double),
        ("Interval{Float‹64|32›}(3.1415926535897933, 3.1415926535897936, com)", any()),
        ("[mpf('3.141‹5|6›'), mpf('3.1417')]", any()),
        ("pi (six digits) = 3.1415‹9|8›", any()),
        ("round to zero: 3.1415‹9|8›", any()),
        ("%1 = 3.1415‹9|8›", any()),
        ("=> 3.1415‹9|8›", any()),
        ("bits=53, pi(53) := 3.141592653589793‹1|4›", double),
        ("Decimal(\"3.1415‹9|8›\")", any()),
        ("3.243f‹6|8›", any().base(Base::Hexadecimal).digits(5)),
        ("[3.1415926535897931e0,3.141592653589793‹6|2›e0]", any()),
        ("[ 0x1.921fb54442d1‹8|9›p+1, 0x1.921fb54442d1ap+1 ]", any()),
        ("mpi('3.141‹5|6›', '3.1417')", any()),
        ("[3.141‹5|6›, 3.1417]₂₅₆_com_NG", any()),
        ("Interval{Float64}(3.141‹5|6›, 3.1417, com)", any()),
        ("3.141‹5|6›..3.1417", any()),
        ("(3.141‹5|6›; 3.1417)", any()),
        ("3.14[1‹5|6›, 17]e+0", any()),
        ("[223/71, 22/‹7|8›]", any()),
        ("[3.14159265358979 +/- 3.2‹4|3›e-15]", any()),
        ("3.14159 +- ‹3|2›e-6", any()),
        ("(3.14159 ± ‹3|2›e-6)_com", any()),
        ("(884279719003555 * 2^-48) +/- (1 * 2^-5‹2|3›)", any()),
        ("[+/- ‹4|3›]", any()),
        ("arb('[3.14 +/- 0.00‹2|1›]')", any()),
    ] {
        let verdicts = both(template).map(|text| judged(&text, options).map(|report| report.is_correct()));
        assert_eq!(verdicts, [Ok(true), Ok(false)], "{template}");
    }
}

#[test]
fn the_right_value_is_in_the_same_notation_and_passes() {
    for (wrong, options, right) in [
        ("0X1.921FB54442D1AP+1L", any().bits(53), "0X1.921FB54442D18P+1L"),
        ("0x.c90fdp+2", any().bits(24).round(Rounding::Down), "0x.c90fdap+2"),
        ("0x1.921fb54442d18p+9", any().bits(24), "0x1.921fb6p+1"),
        ("1.101e1", any().bits(6).base(Base::Binary), "1.10010e1"),
        ("3.14159265358979", any().bits(53), "3.1415926535897931"),
        ("0.314158e1", any(), "0.314159e1"),
        ("3.1415926", any().digits(4).round(Rounding::Down), "3.1415"),
        ("-3.14", any(), "3.14"),
        ("314e9", any().digits(3), "3.142"),
        ("51p-4", any(), "50p-4"),
        ("51p-4", any().bits(9), "0x1.92p+1"),
        ("22/7", any().digits(3), "3142/1000"),
        ("0x1.8p1", any().digits(2), "3.14"),
        ("[3.14e0, 3.141e0]", any(), "[3.141e0, 3.142e0]"),
        ("[0x1.8p+1, 0x1.8p+1]", any().bits(8), "[0x1.92p+1, 0x1.94p+1]"),
        ("[3.14159 +/- 1e-9]", any(), "[3.14159 +/- 5e-6]"),
        ("3.14", any().digits(2).within(0.01), "3.1416"),
        ("[3.14, 3.15]", any().digits(2).within(0.5), "[3.141, 3.142]"),
        ("3.1415927f", any().bits(53), "3.1415926535897931"),
        ("Interval{Float32}(3.1415926, 3.14159261)", any(), "[0x1.921fb4p+1, 0x1.921fb6p+1]"),
        ("3.14f", any(), "3.1415927f"),
        ("16/7", any().bits(8).base(Base::Hexadecimal), "0x1.92p+1"),
    ] {
        assert_eq!(judged(wrong, options).unwrap().right(), Some(right), "{wrong}");
        assert!(judged(right, options).unwrap().is_correct(), "{right}");
    }
}

#[test]
fn the_usual_slips_are_named() {
    let [double, float, ..] = Format::ALL;
    for (text, options, slip) in [
        ("0x1.921fb54442d19p+1", any(), Some(Slip::OtherMode { mode: Rounding::Up })),
        (
            "3.1415927",
            any().bits(24).round(Rounding::Down),
            Some(Slip::OtherMode { mode: Rounding::Nearest }),
        ),
        ("3.1415926535897931", any(), Some(Slip::PrintedFloat { format: double })),
        ("3.14159265358979311599796", any().bits(113), Some(Slip::PrintedFloat { format: double })),
        ("0x1.921fb6p+1", any().bits(53), Some(Slip::PrintedFloat { format: float })),
        ("3.14159265358979", any().bits(53), Some(Slip::TooFewDigits)),
        ("355/113", any().digits(6), Some(Slip::BetweenUnits)),
        ("[3.1415926535897933, 3.1415926535897936]", any().bits(53), Some(Slip::EndsPrintedToNearest)),
        ("[3.1415926535897935, 3.1415926535897936]", any().bits(53), None),
        ("mpfr('3.1415926535897931',30)", any().bits(53), Some(Slip::NarrowType { bits: 30 })),
        ("1e1", any().bits(53), None),
        ("3.14169", any(), None),
    ] {
        let report = judged(text, options).unwrap();
        assert_eq!((report.is_correct(), report.slip), (false, slip), "{text}");
    }
}

#[test]
fn an_enclosure_has_one_flaw_or_none() {
    for (text, options, expected) in [
        ("[3.15, 3.14]", any(), "Some(Reversed)"),
        ("[3.14, 3.140]", any(), "Some(NoWidth)"),
        ("[3.14 +/- 0]", any(), "Some(NoWidth)"),
        ("[3.142, 3.15]", any(), "Some(WrongSide(Lower"),
        ("[3.14, 3.141]", any(), "Some(WrongSide(Upper"),
        ("[3.13, 3.15]", any().within(2.0), "None"),
        ("[3.13, 3.15]", any().within(1.99), "Some(TooWide)"),
        ("[3.1415, 3.1416]", any().digits(3).within(0.1), "None"),
    ] {
        let report = judged(text, options).unwrap();
        let Finding::Enclosure { flaw, .. } = report.finding else { panic!("{text}") };
        assert!(format!("{flaw:?}").starts_with(expected) && report.is_correct() == flaw.is_none(), "{text}");
    }
}

#[test]
fn what_is_no_value_gets_its_cause() {
    for (text, options, cause) in [
        ("1e999999999", any(), "over the limit"),
        ("[3 +/- 1e-99999999999999999999999]", any(), "over the limit"),
        ("3.14", any().bits(u64::MAX), "computing"),
        ("3.14", any().digits(u64::MAX), "computing"),
        ("3", any().bits(1), "at least 2 bits"),
        ("3.14", any().within(f64::NAN), "positive"),
        ("3.14", any().within(f64::INFINITY), "positive"),
        ("355/113", any(), "no precision"),
        ("[223/71, 22/7]", any().within(1.0), "no precision"),
        ("[3, 4]", any().round(Rounding::Up), "no rounding mode"),
        ("3/0", any(), "denominator is zero"),
        ("3.14 +/- -1", any(), "negative"),
        ("[-inf, inf]", any(), "no finite number"),
        ("3.243f6a", any(), "--base 16"),
        ("11.001001", any(), "--base 2"),
        ("1.921p+1", any(), "--base"),
        ("sin(3.14159)", any(), "no known type"),
        ("3,14159", any(), "unexpected"),
        ("3.14159 26535", any(), "unexpected"),
        ("3.14159 m", any(), "unexpected"),
        ("31.4e-0 1", any(), "unexpected"),
        ("3.14159...", any(), "unexpected"),
        ("[3.1, 3.2, 3.3]", any(), "unexpected"),
        ("mine = 3.2, right = 3.14159", any(), "unexpected"),
        ("low = 4, high = 3.14159", any(), "unexpected"),
        ("pi = 4 = 3.14159", any(), "unexpected"),
        ("pi != 3.14159", any(), "no number"),
        ("not pi = 3.14159", any(), "no number"),
        ("half_pi = 3.14159", any(), "no number"),
        ("pi <= 3.14159", any(), "no number"),
        ("'3,99999'", any(), "unexpected"),
        ("(0.7853981633974483, 2)", any(), "square brackets"),
        ("(3,14159)", any(), "square brackets"),
        ("3.14#100000000", any(), "over the limit"),
        ("3.14#0", any(), "at least 2 bits"),
        ("float64(3.14f)", any(), "both 24 and 53"),
        ("", any(), "missing"),
    ] {
        let error = judged(text, options).unwrap_err();
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

/// Against Machin's formula in plain integers, with numbers that come far nearer than their precision.
#[test]
fn tolerances_and_ends_are_decided_however_close_they_are() {
    let one = Natural::from(10u32).pow(400);
    let arccot = |b: u32| {
        let terms =
            (0..300u32).map(|m| &one / Natural::from(b).pow((2 * m + 1).into()) / Natural::from(2 * m + 1));
        terms
            .zip([1, -1].into_iter().cycle())
            .map(|(term, sign)| Rational::from(term) * Rational::from(sign))
            .sum::<Rational>()
    };
    let pi = (Rational::from(16) * arccot(5) - Rational::from(4) * arccot(239)) / Rational::from(&one);
    let mut rng = fastrand::Rng::with_seed(27);
    for _ in 0..40 {
        let (places, hair) = (rng.u64(..40), Rational::from(10).pow(-rng.i64(60..390)));
        let unit = Rational::from(10).pow(-(places as i64));
        for (step, is_inside) in [(&unit - &hair, true), (&unit + &hair, false)] {
            let number = if rng.bool() { &pi + step } else { &pi - step };
            assert_eq!(
                judged(&number.to_string(), any().digits(places).within(1.0)).unwrap().is_correct(),
                is_inside
            );
        }
        for (lower, contains) in [(&pi - &hair, true), (&pi + &hair, false)] {
            assert_eq!(judged(&format!("[{lower}, 4]"), any()).unwrap().is_correct(), contains);
        }
    }
}

#[test]
fn mangled_text_never_panics_and_every_right_value_passes() {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(27));
    let mut references = References::new(&arith, &[Method::Series]);
    let pieces: Vec<_> =
        "3|3.14|0|0x1.9|1|.|e|p|-|−|2|99|/|[|]|(|)|,|±|mpf(|mpi(|'|#|_| |*2^|=|f|@|π".split('|').collect();
    let mut verdicts = 0;
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(1..7)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let options =
            *rng.choice(&[any(), any().bits(2), any().bits(30), any().digits(0), any().digits(3)]).unwrap();
        let options = *rng.choice(&[options, options.within(0.3), options.round(Rounding::Up)]).unwrap();
        let options =
            *rng.choice(&[options, options.base(Base::Binary), options.base(Base::Hexadecimal)]).unwrap();
        let mut judged = |text: &str, options: &ValueOptions| {
            Value::parse(text, options.base).and_then(|value| judge(&value, options, &mut references))
        };
        match judged(&text, &options) {
            Ok(report) => {
                verdicts += 1;
                let again =
                    report.right().filter(|_| options.grid.is_some()).map(|right| judged(right, &options));
                assert!(
                    again.is_none_or(|again| again.is_ok_and(|again| again.is_correct())),
                    "{text}: {report:?}"
                );
            }
            Err(error) => assert_ne!(error.kind(), ErrorKind::Inconsistent, "{text}"),
        }
    }
    assert!(verdicts > 500, "{verdicts}");
}

#[test]
fn units_print_in_three_digits() {
    let printed = [0.27576, -12.34, 999.7, 0.99996, 0.000_123_4]
        .map(|units: f64| Units { is_negative: units < 0.0, log2: units.abs().log2() }.to_string());
    assert_eq!(printed, ["0.276", "-12.3", "1.00e3", "1.00", "1.23e-4"]);
    assert_eq!(Units::of(&Exact::power(Base::Decimal, 5000)).to_string(), "1.00e5000");
}

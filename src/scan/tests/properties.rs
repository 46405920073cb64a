//! Seeded properties over declarations and expressions of several languages.

use fastrand::Rng;

use super::{FINDER, fixed, verdicts};
use crate::arith::Base;
use crate::arith::rounding::rounded;
use crate::pi::constants::CONSTANTS;
use crate::scan::Fixes;
use crate::scan::known::index_of;

/// `{N}` is a name and `{V}` its whole value.
const DECLARATIONS: [&str; 10] = [
    "#define {N} ({V})\n",
    "const {N}: f64 = {V}_f64;\r\n",
    "  {N} = Decimal('{V}')  # é\n",
    "real(8) :: {N} = {V}d0\n",
    "constexpr double {N}{{V}};\n",
    "const {N} float64 = {V}\n",
    "set {N} {V}\n",
    "(define {N} {V})\n",
    "my ${N} = {V};\n",
    "      DATA {N} /{V}/\n",
];
const EXPRESSIONS: [&str; 12] = [
    "{N} = {V}\n    * 2.0;\n",
    "{N} := math.Sqrt({V})\n",
    "let {N} = {V}_f64.recip();\n",
    "double {N} = {V} /* c */ / 2;\n",
    "{N} = r * 180 / {V};\n",
    "{N} <- 2 * {V}\n",
    "      {N} = {V}\n     &  / 4\n",
    "(define {N} (* 2 {V}))\n",
    "if ({N} > {V}f) turn({V}, 360);\n",
    "{N} = [{V}, 12, 345678, -{V}]\n",
    "print(\"half of {N} = {V}\")\n",
    "{N} = {V} \\\n  ** 2\n",
];
const NAMES: [(&str, &str); 8] = [
    ("M_PI", "pi"),
    ("kTwoPi", "2*pi"),
    ("HALF_PI", "pi/2"),
    ("M_PI_4", "pi/4"),
    ("RAD2DEG", "180/pi"),
    ("deg_to_rad", "pi/180"),
    ("inv_pi", "1/pi"),
    ("SQRT_2PI", "sqrt(2*pi)"),
];

fn statement(form: &str, name: &str, value: &str) -> String {
    form.replace("{N}", name).replace("{V}", value)
}

fn with_point(constant: usize, digits: &[u8]) -> String {
    let (point, digits) = (FINDER.known.decimal[constant].point, str::from_utf8(digits).unwrap());
    let (integer, places) = digits.split_at(point.max(0) as usize);
    format!("{integer:0>1}.{}{places}", "0".repeat(-point.min(0) as usize))
}

fn right_digits(rng: &mut Rng, constant: usize, length: usize) -> Vec<u8> {
    let digits = &FINDER.known.decimal[constant].digits;
    if rng.bool() { digits[..length].to_vec() } else { rounded(digits, length, Base::Decimal) }
}

/// Its digits, or its float or double as a program prints it.
fn right_literal(rng: &mut Rng, constant: usize) -> String {
    let exact = with_point(constant, &FINDER.known.decimal[constant].digits);
    let (length, places) = (rng.usize(4..45), rng.usize(3..40));
    match rng.u8(..8) {
        0 => exact.parse::<f32>().unwrap().to_string(),
        1 => exact.parse::<f64>().unwrap().to_string(),
        2 => format!("{:.places$}", exact.parse::<f32>().unwrap()),
        3 => format!("{:.places$}", exact.parse::<f64>().unwrap()),
        4 => with_point(constant, &right_digits(rng, constant, length)) + "000",
        _ => with_point(constant, &right_digits(rng, constant, length)),
    }
}

#[test]
fn a_right_constant_is_never_changed_under_any_name() {
    let mut rng = Rng::with_seed(31);
    for _ in 0..1500 {
        let mut any_statement = || {
            let (form, constant) =
                (rng.choice([&DECLARATIONS[..], &EXPRESSIONS]).unwrap(), rng.usize(..CONSTANTS.len()));
            statement(
                rng.choice(form).unwrap(),
                rng.choice(NAMES).unwrap().0,
                &right_literal(&mut rng, constant),
            )
        };
        let text = [any_statement(), any_statement(), any_statement()].concat();
        assert_eq!(fixed(&text, Fixes::Safe), text);
    }
}

#[test]
fn a_constant_less_a_margin_is_never_changed() {
    let mut rng = Rng::with_seed(33);
    for _ in 0..1500 {
        let (name, own) = rng.choice(&NAMES[1..]).unwrap();
        let exact: f64 =
            with_point(index_of(own), &FINDER.known.decimal[index_of(own)].digits).parse().unwrap();
        let margin = rng.choice([-1.0, 1.0]).unwrap() * 10f64.powi(-rng.i32(2..7));
        let form = rng.choice([&DECLARATIONS[..], &EXPRESSIONS]).unwrap();
        let text =
            statement(rng.choice(form).unwrap(), name, &format!("{:.1$}", exact + margin, rng.usize(7..17)));
        assert_eq!(fixed(&text, Fixes::Safe), text);
    }
}

#[test]
fn a_right_constant_is_not_wrong_under_its_own_name_or_in_an_expression() {
    let mut rng = Rng::with_seed(32);
    for _ in 0..3000 {
        let (name, own) = rng.choice(NAMES).unwrap();
        let (form, constant) = match rng.bool() {
            true => (rng.choice(DECLARATIONS).unwrap(), index_of(own)),
            false => (rng.choice(EXPRESSIONS).unwrap(), rng.usize(..CONSTANTS.len())),
        };
        let text = statement(form, name, &right_literal(&mut rng, constant));
        assert!(!verdicts(&text).contains("Wrong"), "{text}");
    }
}

#[test]
fn one_slip_in_a_named_constant_is_found_and_fixed() {
    let mut rng = Rng::with_seed(30);
    for _ in 0..1500 {
        let ((name, constant), form) = (rng.choice(NAMES).unwrap(), rng.choice(DECLARATIONS).unwrap());
        let length = rng.usize(14..60);
        let right = right_digits(&mut rng, index_of(constant), length);
        let file = |digits: &[u8]| statement(form, name, &with_point(index_of(constant), digits));
        let (mut slipped, index) = (right.clone(), rng.usize(2..length - 7));
        let other = b'0' + (right[index] - b'0' + rng.u8(1..10)) % 10;
        match rng.u8(..4) {
            0 if right[index] != right[index + 1] => slipped.swap(index, index + 1),
            1 => _ = slipped.remove(index),
            2 => slipped.insert(index, other),
            _ => slipped[index] = other,
        }
        let wrong = file(&slipped);
        assert_eq!(verdicts(&wrong), format!("{constant} Wrong"), "{wrong}");
        let fixed = fixed(&wrong, Fixes::All);
        assert_eq!((verdicts(&fixed), fixed.len()), (format!("{constant} Correct"), wrong.len()), "{wrong}");
        assert!(slipped.len() != length || fixed == file(&right), "{wrong} became {fixed}");
    }
}

//! Statements with a literal at `@`, each with what it says of that literal.

use super::*;
use crate::pi::constants::CONSTANTS;

fn context(statement: &str) -> Context {
    let start = statement.rfind('@').unwrap();
    let text = format!("{}1.5{}", &statement[..start], &statement[start + 1..]);
    Context::of(&Source::plain(text.as_bytes()), &(start..start + 3))
}

fn name(statement: &str) -> Option<(&'static str, Strength)> {
    match context(statement).name? {
        Name::Of { constants, strength } => Some((CONSTANTS[constants[0]].name, strength)),
        Name::Qualified => None,
    }
}

#[test]
fn a_name_binds_a_literal_that_is_its_whole_value() {
    for statement in [
        "#define PI @",
        "#  define M_PI\t(@f) /* a half turn */\n#define E 2.7",
        "#define PI \\\n  ((long double) @L)\n",
        "constexpr double kPi{@};",
        "static const auto pi = static_cast<float>(@);",
        "const Pi float64 = @\n",
        "pub const PI: f32 = @_f64 as f32;",
        "Const PI As Double = @",
        "real(dp), parameter :: e = 2.7, pi = @_dp ! half a turn",
        "      DATA PI /@D0/",
        "PI = new BigDecimal(\"@\");",
        "set PI @",
        "(defconstant +pi+ @d0)",
        "define('PI', @);",
        "pi <- @",
        "$pi = @;",
        "PI equ @",
        "double pi() { return @; }",
        "self.pi =\n    @\n",
    ] {
        assert_eq!(name(statement), Some(("pi", Strength::Exact)), "{statement}");
    }
}

#[test]
fn a_name_binds_nothing_else() {
    for statement in [
        "TWO_PI = @\n    * 2.0;",
        "HALF_PI = @ /* c */ / 2;",
        "HALF_PI = (@) / 2",
        "TWO_PI = 2 * @",
        "      TWOPI = @\n     &  * 2",
        "sqrtPi := math.Sqrt(@)",
        "inv_pi = @_f64.recip();",
        "pi, e = @, 2.7",
        "2*pi = @",
        "two pi = @",
        "if pi == @:",
        "pi += @",
        "twopi = @ ...\n * 2;",
        "Const TWO_PI = @# * 2",
        "halfPi = @ `divide` 2",
    ] {
        assert_eq!(name(statement), None, "{statement}");
    }
}

#[test]
fn names_differ_in_strength() {
    for (statement, constant, strength) in [
        ("(define two-pi @)", "2*pi", Strength::Exact),
        ("#define M_PI_4 @", "pi/4", Strength::Exact),
        ("rootpi = @", "sqrt(pi)", Strength::Loose),
        ("{ \"pi\": @ }", "pi", Strength::Loose),
        ("twopi = @\ntwopi *= 2\n", "2*pi", Strength::Loose),
        ("decay.tau = @", "2*pi", Strength::Weak),
        ("RASPBERRY_PI=@", "pi", Strength::Weak),
        ("// pi = @", "pi", Strength::Weak),
    ] {
        assert_eq!(name(statement), Some((constant, strength)), "{statement}");
    }
    assert_eq!(context("PI_UPPER = @").name, Some(Name::Qualified));
}

#[test]
fn an_operation_is_known_by_its_neighbours() {
    for (statement, operation) in [
        ("r * 180.0f / @;", Operation::Conversion),
        ("d * (@ / 360)", Operation::Conversion),
        ("180 + x * -@", Operation::Product),
        ("sin(@) * r", Operation::None),
        ("out << @", Operation::None),
        ("f(@) // times 2 * r", Operation::None),
    ] {
        assert_eq!(context(statement).expression.operation, operation, "{statement}");
    }
}

#[test]
fn comments_and_sentences_are_prose() {
    let is_prose = |statement| context(statement).is_prose;
    assert!(["x = 1 # not @", "/*\n * was @\n */", "print(\"not @\")"].into_iter().all(is_prose));
    assert!(!["/* c */ x = @", "x = \"@\"", "glob(\"src/*\"); x = @"].into_iter().any(is_prose));
}

#[test]
fn a_literal_that_is_compared_or_only_mentioned_is_not_computed_with() {
    let is_computed_with = |statement| context(statement).is_computed_with;
    for statement in
        ["x = @;", "PI = Decimal('@')", "return @;", "f(1, -@)", "@ * r", "x = static_cast<float>(@) * r"]
    {
        assert!(is_computed_with(statement), "{statement}");
    }
    for statement in ["if (x < 2 * @)", "@ == x", "case @:", "input = '@'", "it used @ here", ">>> f()\n@\n"]
    {
        assert!(!is_computed_with(statement), "{statement}");
    }
}

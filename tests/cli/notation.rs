//! Formulas and β2 as references, documents and programs write them.

use crate::support::{Sandbox, snapshot};

/// The exit code, and each formula's verdict.
fn verdicts(name: &str, content: impl AsRef<[u8]>) -> (i32, String) {
    let sandbox = Sandbox::new();
    sandbox.write(name, content);
    let run = sandbox.run(&format!("identity --json {name}"));
    let verdicts: Vec<_> =
        run.json_lines().iter().map(|json| json["verdict"].as_str().unwrap().to_owned()).collect();
    (run.code, verdicts.join(" "))
}

/// Each is Machin's formula, so each is false with 238 for 239.
const ONE_LINE_FORMS: &str = r#"4*(4*math.atan(1/5) - math.atan(1/239))
pi = 4 * (4*arccot(5, unity) - arccot(239, unity))
np.pi/4 == 4*np.arctan(1/5) - np.arctan(1/239)  # Machin
4*sp.atan(sp.Rational(1, 5)) - sp.atan(Rational(1,239))
4*atan(Fraction(1,5)) - atan(S(1)/239)
4*mp.atan(mpf('0.2')) - mp.atan(mpf(1)/239)
4*atan2(1,5) - atan2(1,239)
16*a(1/5) - 4*a(1/239)
M_PI_4 = 4*atan(1.0/5) - atan(1./239); // Machin
static const long double pi = 16.0L*std::atan(1.0L/5) - 4*atanl(1.0L/239);
std::f64::consts::FRAC_PI_4 = 4.0*f64::atan(1.0/5.0) - f64::atan(1.0/239.0)
      PI = 16.D0*DATAN(1.D0/5.D0) - 4.D0*DATAN(1.D0/239.D0) ! Machin
pi = 16.0_dp*atan(2e-1_dp) - 4*atan(1.0_dp/239)
Math.PI / 4 == 4 * Math.atan(1 / 5) - Math.atan(1 / 239);
let pi_over_4 = 4 * Math.atan(1 / 5) - Math.atan(1 / 239);
pi <- 16*atan(1/5) - 4*atan(1/239)
pi := 16*arctan(1/5) - 4*arctan(1/239);
4atan(1//5) - atan(1//239)
%pi/4 = 4*atan(1/5) - atan(1/239)$
Pi/4 == 4 ArcTan[1/5] - ArcTan[1/239]
1/4pi=4cot^(-1)5-cot^(-1)239, (1)
1/4pi=4tan^(-1)(1/5)-tan^(-1)(1/(239)) 	(12)
(3) pi/4 = 4 arctan(1/5) - arctan(1/239)
2. π/4 = 4 arctan(1/5) − arctan(1/239).
{\displaystyle {\frac {\pi }{4}}=4\arctan {\frac {1}{5}}-\arctan {\frac {1}{239}}.}
π 4 = 4 arctan ⁡ 1 5 − arctan ⁡ 1 239 {\displaystyle {\frac {\pi }{4}}=4\arctan {\frac {1}{5}}-\arctan {\frac {1}{239}}}
:<math display="block">\frac{\pi}{4} = 4\arctan\frac{1}{5} - \arctan\frac{1}{239}</math>
&pi;/4 = 4 tan<sup>−1</sup>(1/5) &minus; tan<sup>−1</sup>(1/239)
\frac{\pi}{4} = 4\arctan\frac15 - \arctan\frac{1}{239}, \tag{1} \label{eq:2}
pi/4 = 4 arctan(200/1,000) - arctan(1,000/239,000)
pi/4 = 4 arctan(1_000/5_000) - arctan(1000/239 000)
(16) \arctan\frac15 - (4) \arctan\frac{1}{239}
#define M_PI_4 (4*atan(.2) - atan(1.0/239))
real(kind=8), parameter :: pi = 16*atan(0.2d0) - 4*atan(1d0/239)
pub const PI: f64 = 16.0 * atan(0.2) - 4.0 * atan(1.0 / 239.0);
scale=100; 16*a(1/5)-4*a(1/239)
=4*(4*ATAN(1/5)-ATAN(1/239))
¼π = 4 tan−1 ⅕ − tan−1(1/239)
pi = 4 * (4 * arccot(5, 10**100) - arccot(239, 10**100))
Machin(1706) 16[5] - 4[239]
#2 16[5] - 4[239]
// pi/4 = 4 atan(1/5) - atan(1/239)
pi/4 = 4 atan(1/5) - atan(1/239)  Machin
[math]\frac\pi4=\color{red}{4}\arctan\frac15-\arctan\frac1{239}\tag1[/math]
theorem four_mul_arctan_inv_5_sub : 4 * arctan 5⁻¹ - arctan 239⁻¹ = π / 4 := by"#;

#[test]
fn one_line_forms_are_proved_and_refuted_when_changed() {
    // The comma in the numerator could part two arguments.
    let (ambiguous, forms): (Vec<_>, Vec<_>) =
        ONE_LINE_FORMS.lines().partition(|form| form.contains("(1,000"));
    for form in forms {
        assert_eq!(verdicts("f.txt", form), (0, "proved".into()), "{form}");
        assert_eq!(verdicts("f.txt", form.replace("239", "238")), (1, "false".into()), "{form}");
    }
    assert_eq!(verdicts("f.txt", ambiguous[0]).0, 2);
}

#[test]
fn a_formula_ends_where_its_writer_meant() {
    let störmer = ["44*atan(1/57) + 7*atan(1/239)", "12*atan(1/682) + 24*atan(1/12,943)"];
    for (before, between, after) in [
        ("pi/4 = ", "\n     - ", ""),
        ("pi/4 = ", "\n-", ""),
        ("pi/4 =\n", " -\n", ""),
        ("", " \\\n - ", ""),
        ("", "\n - ", " == Pi/4"),
        ("pi = 4*(\n", "\n - ", "\n)"),
        ("pi/4\n= ", " - ", ""),
    ] {
        let text = format!("16[5] - 4[239]\n{before}{}{after}\n-4[239] + 16[5]\n", störmer.join(between));
        assert_eq!(verdicts("f.txt", &text), (0, "proved proved proved".into()), "{text}");
        assert_eq!(
            verdicts("f.txt", text.replace("682", "683")),
            (1, "proved false proved".into()),
            "{text}"
        );
    }
    assert_eq!(verdicts("f.txt", "pi = 16[5] - 4[239]\n = 4[5] - [239]"), (1, "proved false".into()));
    assert_eq!(verdicts("f.txt", "A\t4[1]\t-\nB\t4[1]\t*\n"), (0, "proved proved".into()));
    assert_eq!(verdicts("f.txt", "import math\n4[1]\n#define PI atan(1)"), (1, "proved false".into()));
    let drawn = "π\n4\n=\narctan\n1\n{\\displaystyle {\\frac {\\pi }{4}}=\\arctan 1}";
    assert_eq!(verdicts("f.txt", drawn), (0, "proved".into()));
}

#[test]
fn comments_are_read_only_where_nothing_else_is_a_formula() {
    for (text, code, expected) in [
        ("// Euler:\n// pi/4 = atan(1/2)\n//      + atan(1/3)\nint main() {\n  return 0;\n}\n", 0, "proved"),
        ("/*\n * pi/4 = atan(1/2) + atan(1/4)\n */\n", 1, "false"),
        ("# 4[2]\n4[1]\n", 0, "proved"),
        ("// pi = 4[1]\npi = 4[1] + x\n", 2, "undecided proved"),
        ("theorem add_arctan_inv_2 :\n  arctan 2⁻¹ + arctan 3⁻¹ = π / 4 := by\n", 0, "proved"),
        ("half pi/4 = [1]\n", 2, "undecided"),
        ("a 4[1]\nb [2] + [3]\n", 0, "proved proved"),
        ("- $\\arctan(1/2)$ + $\\arctan(1/3)$ = $\\pi/4$\n", 1, "false"),
        ("# pi = 4[1]\n# [2] + [4]\n# 4*[5] - [239]\nconst double PI = 3.14;\n", 1, "proved false proved"),
        ("* pi = 4[1]\n* 100 digits were computed\n", 2, "proved undecided"),
        ("4[1]\n/* note\n4[2]\n", 1, "proved undecided false"),
        ("[2] + [3] (Euler)\n1 // 4 * pi = atan(1//1)\n", 0, "proved proved"),
        ("- $\\arctan(1/2)$ + arctan(1/3) = pi/4\n", 1, "false"),
        ("- $\\arctan(1/239)$ + 4 arctan(1/5)\n", 0, "proved"),
        ("k pi/4 = [1]\n", 2, "undecided"),
        ("&frac12;&pi; = 4[1]\n", 2, "undecided"),
        ("2pi:\n4[1]\n", 2, "undecided proved"),
        ("/* Euler\n * pi/4 = atan(1/2)\n *      + atan(1/3)\n */\nint n = 1;\n", 0, "proved"),
        ("> pi/4 = atan(1/2)\n>   + atan(1/3)\n", 0, "proved"),
        ("# pi = 4[1]\n# [2] Machin, Synopsis\nx = a[1]\n", 0, "proved"),
        ("# [1] Machin, Synopsis\n", 2, "undecided"),
        ("# pi = 4[1]\npi = 4*artan(2)\n", 2, "undecided proved"),
        ("// 2 pi\n//  = 4[1]\n", 1, "false"),
        ("// pi\n//  = 1[1]\n", 1, "false"),
        ("# 1 +\n# 4[1] = pi\n", 2, "undecided"),
        ("# pi = 4[1]\n#  / 2\n", 1, "false"),
        ("- $\\pi = 4\\arctan 1$\n- $-\\pi = 4\\arctan 1$\n", 1, "proved false"),
        ("\\section{A}\n\\[ \\pi &= 4\\arctan 1 \\\\ &= 2\\pi \\]\n", 2, "proved undecided"),
    ] {
        assert_eq!(verdicts("f.c", text), (code, expected.into()), "{text}");
    }
}

#[test]
fn tables_keep_every_row_and_target() {
    for (table, code, expected) in [
        (&b"name,formula,target\nA,16[5] - 4[239],pi/4\nB,16[5] - 4[239],pi\n"[..], 1, "false proved"),
        (b"A;4[5] - [239];pi\n", 1, "false"),
        (b"name,formula,target\nA,16[5] - 4[239],tau\n", 2, "undecided"),
        (b"# it's \"a list\n#1,16[5] - 4[239]\n#2,16[5] - 5[239]\n", 1, "proved false"),
        (b"A\tB,16[5] - 4[239],[1]\nC,4[1],4[2]\n", 1, "proved proved false"),
        (b"Smith, J.;atan2(1,2) + atan2(1,3)\nSt\xf8rmer;4\xb7atan(1)\n", 0, "proved proved"),
    ] {
        assert_eq!(verdicts("f.csv", table), (code, expected.into()), "{}", table.escape_ascii());
    }
}

#[test]
fn documents_and_refusals() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "notes.tex",
        r"\documentclass{article}
\begin{document}
It costs \$5 to learn $\arctan x$, or that $\pi = 4\arctan 1$. % $\pi = \arctan 1$
\[ \frac{\pi}{4} = \sum_j a_j \arctan\frac{1}{b_j} \qquad j = 1, 2 \]
\begin{align}
\frac{\pi}{4} &= \arctan\frac12 + \arctan\frac13, \label{eq:a} \\
  &= 2\arctan\frac12 \nonumber \\[2pt]
  &\quad - \arctan\frac18 \\
  &\approx 0.785
\end{align}
$$\frac{\pi}{6} = \arctan\frac{1}{\sqrt{3}}$$
\end{document}",
    );
    sandbox.write("symbols.tex", "\\section{A}\n$$\\pi = 4\\arctan x$$");
    sandbox.write("open.tex", "\\section{A}\n\\[ \\pi = 4\\arctan 1");
    let commands = [
        "identity notes.tex",
        "identity symbols.tex open.tex",
        "identity 'pi/4 = 4*arktan(1/5)' 'pi = 6*atan(1/√3)' 'tau = 8*atan(1)' 'atan2(1,-1)' 'pi = 4[1] = 4[1]'",
        "identiy '4[1]'",
    ];
    snapshot!("notation", sandbox.transcript(commands));
}

#[test]
fn beta2_as_systems_print_it() {
    let sandbox = Sandbox::new();
    let code = |form: &str, denominator: &str, flags: &str| {
        sandbox.write("b.txt", form.replace("NUM", "147153121").replace("DEN", denominator));
        sandbox.run(&format!("beta2 4 --check b.txt {flags}")).code
    };
    for form in [
        "Fraction(-NUM, DEN)",
        "Out[7]: fractions.Fraction(-NUML, DENL)",
        "mpq(-NUM,DEN)\n",
        "-Rational(NUM, DEN)",
        "Out[2]//FullForm= Rational[-NUM, DEN]",
        "Out[1]= -(NUM/\\\n \n>    DEN)",
        "%12 = -NUM/DEN",
        "(%o3) -NUM/DEN",
        "-NUM//DEN",
        "β₂ = −NUM/DEN",
        "\\beta_{2} = -NUM / DEN",
        "beta2(k=4) := -NUM/DEN;\n",
    ] {
        let codes = [code(form, "1758719", ""), code(form, "1758719", "--quick"), code(form, "1758718", "")];
        assert_eq!(codes, [0, 0, 1], "{form}");
    }
    for form in ["-NUM\nDEN\n", "-NUM DEN", "-NUM, DEN", "-NUM/DEN; 5", "1/b = -NUM/DEN", "→NUM/DEN"] {
        assert_eq!(code(form, "1758719", ""), 2, "{form}");
    }
}

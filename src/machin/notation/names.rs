//! What references and programming languages call the functions and π. All are in lower case here.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Arctan,
    Arccot,
    /// Of y and x.
    Arctan2,
    /// A constructor of an exact number, from one argument or as the quotient of two.
    Ratio,
}

const ARCTAN: [&str; 10] =
    ["atan", "arctan", "arctg", "atn", "datan", "qatan", "atanf", "atanl", "atanq", "invtan"];
const ARCCOT: [&str; 5] = ["acot", "arccot", "arccotan", "arcctg", "acotan"];
const RATIOS: [&str; 14] = [
    "rational", "fraction", "mpq", "qq", "mpf", "mpfr", "decimal", "s", "integer", "big", "bigfloat", "dble",
    "f", "r",
];
/// Words that only declare or print.
pub const KEYWORDS: [&str; 15] = [
    "const",
    "constexpr",
    "static",
    "final",
    "let",
    "var",
    "val",
    "auto",
    "long",
    "double",
    "float",
    "real",
    "return",
    "print",
    "new",
];
pub const IRRATIONAL: [&str; 10] =
    ["sqrt", "cbrt", "root", "dsqrt", "phi", "varphi", "goldenratio", "exp", "log", "ln"];

/// Words that change a value, or stand for one.
const MATHEMATICAL: [&str; 55] = [
    "equal",
    "equals",
    "less",
    "add",
    "subtract",
    "third",
    "quarter",
    "fourth",
    "thrice",
    "plus",
    "minus",
    "times",
    "over",
    "div",
    "divided",
    "multiplied",
    "mod",
    "modulo",
    "squared",
    "cubed",
    "half",
    "halved",
    "twice",
    "doubled",
    "negative",
    "negated",
    "not",
    "abs",
    "floor",
    "ceil",
    "sum",
    "lim",
    "sin",
    "cos",
    "sec",
    "csc",
    "sinh",
    "cosh",
    "tanh",
    "asin",
    "acos",
    "arcsin",
    "arccos",
    "atanh",
    "arctanh",
    "artanh",
    "tau",
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "theta",
    "degrees",
    "deg",
];

pub const NUMBERS: [&str; 12] =
    ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "sixteen"];

pub fn is_mathematical(word: &str) -> bool {
    MATHEMATICAL.contains(&word) || NUMBERS.contains(&word) || IRRATIONAL.contains(&word)
}

pub fn function(word: &str) -> Option<Function> {
    let lists: [(&[&str], _); 2] = [(&ARCTAN, Function::Arctan), (&ARCCOT, Function::Arccot)];
    lists.into_iter().find(|(names, _)| names.contains(&word)).map(|(_, function)| function)
}

/// Names that are functions only where a bracket follows.
pub fn called_function(word: &str) -> Option<Function> {
    match word {
        // As bc has it.
        "a" => Some(Function::Arctan),
        _ => RATIOS.contains(&word).then_some(Function::Ratio),
    }
}

/// Those of an arctangent, and `tan` and `cot`, which may be inverted.
pub fn is_function_name(word: &str) -> bool {
    function(word).is_some() || matches!(word, "tan" | "cot")
}

/// The d of π/d, for names such as `pi`, `M_PI_4`, `FRAC_PI_2` and `pi_over_4`, in any case.
pub fn divisor_of_pi(name: &str) -> Option<u32> {
    let name = name.to_ascii_lowercase();
    let bare = ["m_", "frac_"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
    match bare {
        "pi" => Some(1),
        "half_pi" => Some(2),
        "quarter_pi" => Some(4),
        _ => bare
            .strip_prefix("pi_over_")
            .or(bare.strip_prefix("pi_"))?
            .parse()
            .ok()
            .filter(|divisor| (2..=8).contains(divisor)),
    }
}

pub fn is_name_of_pi(name: &str) -> bool {
    divisor_of_pi(name).is_some()
}

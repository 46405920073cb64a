//! The forms of openings, labels, closing marks and skipped text. Each is compiled when first needed.

use std::sync::LazyLock;

use regex::bytes::Regex;

/// A word in capitals stands for its form, in which only later words occur.
const WORDS: [(&str, &str); 5] = [
    ("BRACKETED", r"[(\[<]\ * (NUMBER) (?:TO)? \ *(?:digits?|places?|decimals?|bits?)? [)\]>]"),
    ("TO", r"\ *(?:\.\.|-|~|to)\ * (?:NUMBER)"),
    ("NUMBER", r"\d{1,3}(?:,\d{3}){1,4}\b | \d{1,16}\b"),
    ("UNIT", r"(?:(?:digit|decimal|place|bit|byte|term|iteration|tick|thread|SPAN)s? | [mun]s | zzz+)\b"),
    ("SPAN", r"hour|min|minute|m?sec|(?:milli|micro|nano)?second"),
];

macro_rules! forms {
    ($($name:ident = $form:literal;)*) => {$(
        pub static $name: LazyLock<Regex> = LazyLock::new(|| {
            let form = WORDS.iter().fold(String::from($form), |form, (word, own)| form.replace(word, own));
            Regex::new(&format!("(?x-u){form}")).expect("the grammar is valid")
        });
    )*};
}

forms! {
    // Digits that open as π does, give or take one; and those that are too few to show more.
    LIKE_PI = r"^(?: 0*(?:314|14159|3?243f|11001|3[41]15926|3411592|[^0]14159|3.4159|31.159) | 0010010 )";
    SHORT_OPENING = r"^(?: 31|324|1415|243 | (?:32|141?|24|00|001|0010|00100|001001)$ )";
    // An integer part that makes the first group differ from the others.
    ODD_GROUP = r"^(?: 3,[12] | 11,0 | 31 | 110 )";
    LEFT_LABEL = r"^\ *(?: BRACKETED :? | (?:(?:line|row|digits?|position)\ *)?
                   (?: (NUMBER)(?:TO)?\ *[:)] | (NUMBER)\.\  | (NUMBER)(?:TO)(?:$|[\ ,;|]) ))";
    RIGHT_LABEL = r"(?: BRACKETED | :\ *(NUMBER)(?:TO)? | \ (NUMBER)(?:TO) )$";
    // In "3141592653 :10" the colon belongs to the right, and in "1: 3" to the left.
    COUNTED_ROW = r"^\ *(?: [\d,]+\ +:(?:\d+|\ \d{1,3}) | [1-9]\d{9,}\ *:\ *\d+ )$";
    TIGHT_LABEL = r"^\ *\d+:[^\ :]+(?:\ |$)";
    SPACED_POINT = r"^\ *(?:3\.\ [12] | 11\.\ 0)";
    // Maxima writes its exponent with `b`, PARI after a space, and Mathematica after a precision.
    CLOSING = r"^(?:`[\d`.]{0,24})? (?:(?:\ ?e|[bd]|\*\^) ([-+]?\d{1,4})\b)? \ *\.*";
    // Three kinds of measure, and then a figure.
    NUMBER = r"^(?:(?:\d{1,4}m)?\d{1,6}\.\d{1,24}(?:e[-+]\d\d?)?(?:\ *UNIT|\ *s\b|[a-z]{4,})
               | (?:\d{1,6} | \d{1,3}(?:,\d{3}){1,4} | \d{1,10}000)\ *UNIT
               | \d{1,4}(?:[-/.:t]\d{1,4}){2,8}(?:\.\d{1,9})?z?\b
               | (\d{1,4}\.\d{1,24}(?:e[-+]?\d\d?)?\b | \d\d?:\d\d\b))";
    TIME = r"^\ *(?: \d{1,4}(?:[-/.:t]\d{1,4}){2,8}(?:\.\d{1,9})?z? | \d\d?:\d\d )\ *$";
    SECONDS = r"^\d{1,6}\ *s(?:$|[\ .),])";
    SHORT_WORD = r"^(?:pi|ok|id|no|in|to|of|at|by|if|fi|end)$";
    // What stands beside a name in code, at a prompt or in a tag.
    BEFORE_NAME = r"(?: [$>]\  | </ | % )$";
    AFTER_NAME = r"^(?: \ *= | [(\[] | :\  | \+\+ )";
    // The name, the integer part, the places, and what makes them a figure.
    VALUE = r#"((?:^|[^\w*/^])\ ?pi\ *(?:[=:~]+|is|equals)\ *["']?-?)?
               (?:\b(\d{1,2})[.,]|\b) (243f[0-9a-f]*|\d+)
               (\ *(?:UNIT|s\b|[*/%^]\ *[\w(]|e[-+]?0*[1-9]|\.\d))?"#;
    // A prefix that ends in a sign or a letter changes the number.
    ALTERING = r"(?: [ac-wy\d-] | (?:^|[^0])[bx] | (?:^|[^z])z | (?:^|[=:])\ *-\ * )$";
    // What precedes a number that is not meant to be π, and one that is.
    OTHER_QUANTITY = r"(?:\d|[*/]|two|half|twice)\ *$ | time | elapsed | took | error | diff";
    FRACTION = r"\d/\d+\ *=$";
    RESULT = r"\b(?:pi|result|value|answer|output)\W*$";
}

//! How labels are written: with a colon, brackets or a dash, or bare at one end of a row.

use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::pieces::{Label, Piece, Role, Side};

fn grammar(forms: &str) -> Regex {
    const NUMBER: &str = r"\d{1,3}(?:,\d{3}){1,4}\b|\d{1,16}\b";
    let forms = forms.replace("BRACKETED", r"[(\[<] *N(?:TO)? *(?:digits?|places?|decimals?|bits?)?[)\]>]");
    let forms = forms.replace("TO", &format!(r" *(?:\.\.|-|~|to) *(?:{NUMBER})"));
    Regex::new(&format!("(?-u){}", forms.replace('N', &format!("({NUMBER})")))).expect("the grammar is valid")
}

/// The value of a number that may have thousands separators.
pub fn value(text: &[u8]) -> Option<u64> {
    let mut thousands = text.split(|&byte| byte == b',');
    let is_grouped = thousands.next()?.len() <= 3 && thousands.all(|group| group.len() == 3);
    let mut digits = text.iter().filter(|&&byte| byte != b',' || !is_grouped);
    let append = |value: u64, &digit: &u8| Some(value * 10 + u64::from(char::from(digit).to_digit(10)?));
    (1..=18).contains(&text.len()).then(|| digits.try_fold(0, append))?
}

/// The marked label at one end of `text[span]`.
pub fn marked(text: &[u8], span: Range<usize>, side: Side) -> Option<Piece> {
    static LEFT: LazyLock<Regex> = LazyLock::new(|| {
        grammar(
            r"^ *(?:BRACKETED:?|(?:(?:line|row|digits?|position) *)?(?:N(?:TO)? *[:)]|N\. |N(?:TO)(?:$|[ ,;|])))",
        )
    });
    static RIGHT: LazyLock<Regex> = LazyLock::new(|| grammar(r"(?:BRACKETED|: *N(?:TO)?| N(?:TO))$"));
    // In "3141592653 :10" the colon belongs to the right, and in "1: 3" to the left.
    static COUNTED: LazyLock<Regex> =
        LazyLock::new(|| grammar(r"^ *(?:\d+ +:(?:\d+| \d{1,3})|[1-9]\d{9,} *: *\d+)$"));
    let start = if side == Side::Right { span.start.max(span.end.saturating_sub(64)) } else { span.start };
    let text = &text[start..span.end];
    // Most files have no labels, and need not wait for the grammar to be compiled.
    text.windows(2)
        .take(128)
        .find(|pair| b":)]>-~t".contains(&pair[1]) || matches!(pair, [b':', _] | [b'.', b'.' | b' ']))?;
    let found = if side == Side::Right {
        RIGHT.captures(text)
    } else {
        LEFT.captures(text).filter(|_| !COUNTED.is_match(text))
    }?;
    let (value, whole) = (value(found.iter().skip(1).flatten().next()?.as_bytes())?, found.get_match());
    Some(Piece {
        role: Role::Label(Label { value, side, is_marked: true }),
        span: start + whole.start()..start + whole.end(),
    })
}

/// The row with its outermost number as a label. That takes several groups for `1,001`.
pub fn with_bare(text: &[u8], row: &[Piece], side: Side) -> Option<(Label, Vec<Piece>)> {
    let is_outer = |piece: &Piece| !matches!(piece.role, Role::Filler | Role::Comment | Role::Note);
    let (first, last) = (row.iter().position(is_outer)?, row.iter().rposition(is_outer)?);
    (1..=5).rev().find_map(|count| {
        let start = if side == Side::Left { first } else { (last + 1).checked_sub(count)? };
        let taken = row
            .get(start..start + count)
            .filter(|taken| taken.iter().all(|piece| piece.role == Role::Digits))?;
        let span = taken[0].span.start..taken[count - 1].span.end;
        // Cells of three digits have commas too, so thousands must stand apart from the other groups.
        let beside = if side == Side::Left { text.get(span.end) } else { text[..span.start].last() };
        let touches_point = row.get(start + count).is_some_and(|next| next.role == Role::Point)
            || text[..span.start].ends_with(b".");
        let is_whole = !touches_point && (count == 1 || beside.is_some_and(|byte| b" |;".contains(byte)));
        let label = Label { value: value(&text[span.clone()]).filter(|_| is_whole)?, side, is_marked: false };
        Some((
            label,
            [&row[..start], &[Piece { role: Role::Label(label), span }], &row[start + count..]].concat(),
        ))
    })
}

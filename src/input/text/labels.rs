//! How labels are written: with a colon, brackets or a dash, or bare at the end of a row.

use std::ops::Range;
use std::sync::LazyLock;

use regex::bytes::Regex;

use super::pieces::{Label, Piece, Role, Side};

const NUMBER: &str = r"(\d{1,3}(?:,\d{3}){1,4}\b|\d{1,16}\b)";

fn grammar(forms: &str) -> Regex {
    let forms = forms
        .replace("BRACKETED", r"[(\[<] *N(?:TO)? *(?:digits?|places?|decimals?|bits?|bytes?)?[)\]>]")
        .replace("TO", r" *(?:\.\.|-|~|to) *(?:\d{1,3}(?:,\d{3}){1,4}\b|\d{1,16}\b)");
    Regex::new(&format!("(?-u){}", forms.replace('N', NUMBER))).expect("the grammar is valid")
}

/// The value of a number that may have thousands separators.
pub fn value(text: &[u8]) -> Option<u64> {
    let mut thousands = text.split(|&byte| byte == b',');
    let is_grouped = thousands.next()?.len() <= 3 && thousands.all(|group| group.len() == 3);
    let digits = text.iter().filter(|&&byte| byte != b',' || !is_grouped);
    let append =
        |value: u64, digit: &u8| digit.is_ascii_digit().then(|| value * 10 + u64::from(digit - b'0'));
    (1..=19).contains(&text.len()).then(|| { digits }.try_fold(0, append))?
}

/// The marked label at one end of `text[span]`.
pub fn marked(text: &[u8], span: Range<usize>, side: Side) -> Option<Piece> {
    // In "3141592653 :10" the colon belongs to the right, and in "1: 3" to the left.
    static LEFT: LazyLock<Regex> = LazyLock::new(|| {
        grammar(
            r"^ *(?:BRACKETED:?|(?:(?:line|row|digits?|position) *)?(?:N(?:TO)? *[:)]|N(?:TO)(?:$|[ ,;|])))",
        )
    });
    static RIGHT: LazyLock<Regex> = LazyLock::new(|| grammar(r"(?:BRACKETED|: *N(?:TO)?| N(?:TO))$"));
    const LONGEST: usize = 64;
    let (grammar, window) = match side {
        Side::Right => (&RIGHT, span.start.max(span.end.saturating_sub(LONGEST))..span.end),
        _ => (&LEFT, span),
    };
    let text = &text[window.clone()];
    text.iter()
        .take(2 * LONGEST)
        .find(|byte| b":)]>-~t".contains(byte))
        .or(text.windows(2).find_map(|pair| (pair == b"..").then_some(&pair[0])))?;
    let found = grammar.captures(text)?;
    let value = value(found.iter().skip(1).flatten().next()?.as_bytes())?;
    let span = found.get_match().range();
    let role = Role::Label(Label { value, side, is_marked: true });
    Some(Piece { role, span: window.start + span.start..window.start + span.end })
}

/// The outermost number of a row as a label, and which pieces it takes: several for `1,001`.
pub fn bare(text: &[u8], pieces: &[Piece], side: Side) -> Option<(Piece, Range<usize>)> {
    let is_outer = |piece: &Piece| !matches!(piece.role, Role::Filler | Role::Comment | Role::Note);
    let (first, last) = (pieces.iter().position(is_outer)?, pieces.iter().rposition(is_outer)?);
    let of_pieces = |count: usize| {
        let start = if side == Side::Left { first } else { (last + 1).checked_sub(count)? };
        let taken = pieces.get(start..start + count)?;
        let span = taken[0].span.start..taken[count - 1].span.end;
        // Cells of three digits have commas too, so thousands must stand apart from the other groups.
        let beside = if side == Side::Left { text.get(span.end) } else { text[..span.start].last() };
        let is_whole = count == 1 || beside.is_some_and(|byte| b" |;".contains(byte));
        let is_number = is_whole && taken.iter().all(|piece| piece.role == Role::Digits);
        let value = is_number.then(|| value(&text[span.clone()]))??;
        let role = Role::Label(Label { value, side, is_marked: false });
        Some((Piece { role, span }, start..start + count))
    };
    (1..=5).rev().find_map(of_pieces)
}

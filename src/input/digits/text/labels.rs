//! How labels are written: with a colon, brackets or a dash, or bare at one end of a row.

use std::ops::Range;

use super::grammar::{COUNTED_ROW, LEFT_LABEL, RIGHT_LABEL};
use super::pieces::{Label, Piece, Role, Side};

/// The value of a number that may have thousands separators.
pub fn value(text: &[u8]) -> Option<u64> {
    let mut thousands = text.split(|&byte| byte == b',');
    let is_grouped =
        thousands.next()?.len() <= 3 && !text.starts_with(b"0") && thousands.all(|group| group.len() == 3);
    let mut digits = text.iter().filter(|&&byte| byte != b',' || !is_grouped);
    let append = |value: u64, &digit: &u8| Some(value * 10 + u64::from(char::from(digit).to_digit(10)?));
    (1..=18).contains(&text.len()).then(|| digits.try_fold(0, append))?
}

/// The marked label at one end of `text[span]`.
pub fn marked(text: &[u8], span: Range<usize>, side: Side) -> Option<Piece> {
    let start = if side == Side::Right { span.start.max(span.end.saturating_sub(64)) } else { span.start };
    let text = &text[start..span.end];
    // Most files have no labels, and need not wait for the grammar to be compiled.
    text.windows(2)
        .take(128)
        .find(|pair| b":)]>-~t".contains(&pair[1]) || matches!(pair, [b':', _] | [b'.', b'.' | b' ']))?;
    let form = if side == Side::Right { &RIGHT_LABEL } else { &LEFT_LABEL };
    let found = form.captures(text).filter(|_| side == Side::Right || !COUNTED_ROW.is_match(text))?;
    let (value, whole) = (value(found.iter().skip(1).flatten().next()?.as_bytes())?, found.get_match());
    let role = Role::Label(Label { value, side, is_marked: true });
    Some(Piece { role, span: start + whole.start()..start + whole.end() })
}

/// The ways to take the row's outermost number as a label, longest first: `9,100` has two.
pub fn with_bare(text: &[u8], row: &[Piece], side: Side) -> impl Iterator<Item = (Label, Vec<Piece>)> {
    let is_outer = |piece: &Piece| !matches!(piece.role, Role::Filler | Role::Comment | Role::Note);
    let (first, last) = (row.iter().position(is_outer), row.iter().rposition(is_outer));
    (1..=5).rev().filter_map(move |count| {
        let start = if side == Side::Left { first? } else { (last? + 1).checked_sub(count)? };
        let are_digits = |taken: &&[Piece]| taken.iter().all(|piece| piece.role == Role::Digits);
        let taken = row.get(start..start + count).filter(are_digits)?;
        let span = taken[0].span.start..taken[count - 1].span.end;
        // Cells of three digits have commas too, so thousands must stand apart from the other groups.
        let beside = if side == Side::Left { text.get(span.end) } else { text[..span.start].last() };
        let touches_point = row.get(start + count).is_some_and(|next| next.role == Role::Point)
            || text[..span.start].ends_with(b".");
        let is_whole = !touches_point && (count == 1 || beside.is_some_and(|byte| b" |;".contains(byte)));
        let label = Label { value: value(&text[span.clone()]).filter(|_| is_whole)?, side, is_marked: false };
        let piece = Piece { role: Role::Label(label), span };
        Some((label, [&row[..start], &[piece], &row[start + count..]].concat()))
    })
}

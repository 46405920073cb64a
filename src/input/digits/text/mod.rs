//! Digits in text. Each line is tokenised once, a guessed layout proposes what its tokens are, and
//! the accounting accepts that or names the first token that it cannot account for.

mod accounting;
mod columns;
mod emitter;
mod grammar;
mod labels;
mod layout;
mod margins;
mod opening;
pub mod pieces;
mod progression;
mod prose;
mod survey;
mod tokens;

use std::io::BufRead;
use std::ops::ControlFlow;

use self::accounting::{Accounting, Stage};
use self::emitter::Emitter;
pub use self::layout::Column;
use self::layout::{Entry, Proposal};
use self::pieces::{Piece, Role};
pub use self::prose::{claims, is_checksum};
use super::lines::{Line, Lines};
use crate::error::Result;
use crate::input::reading::{ReadOptions, Reading, Sink};

/// `column` is what is known beforehand of labels on either side.
pub fn read(
    input: impl BufRead,
    column: Column,
    options: ReadOptions,
    sink: &mut dyn Sink,
    reading: &mut Reading,
) -> Result<ControlFlow<()>> {
    let mut lines = Lines::new(input);
    let block = survey::find(&mut lines, options.base, column)?;
    let (layout, entry) = (&block.layout, block.entry);
    let numeral = opening::settle(&block, options)?;
    let mut accounting = Accounting::new(layout.alphabet, numeral.integer_digits > 0);
    let mut emitter = Emitter::new(sink, numeral);
    let (mut line, mut tokens, mut pieces) = (Line::default(), Vec::new(), Vec::<Piece>::new());
    let (mut index, mut flow) = (0, ControlFlow::Continue(()));
    while flow.is_continue() && lines.next_into(&mut line)? {
        let in_comment = !line.starts_line && pieces.last().is_some_and(|piece| piece.role == Role::Comment);
        tokens::tokenise(&line, layout.alphabet, &mut tokens);
        if index < block.index || matches!(accounting.stage, Stage::Footer(..)) || in_comment {
            let comment = if in_comment { 0 } else { layout::comment_start(&line.text) };
            pieces.clear();
            layout::add(&mut pieces, Role::Text, 0..comment);
            layout::add(&mut pieces, Role::Comment, comment..line.text.len());
        } else {
            let fits = &|label, row: &[Piece]| accounting.fits(label, emitter.counts(&line, row));
            let entry = if index == block.index { entry } else { Entry::default() };
            Proposal { layout, line: &line, tokens: &tokens, entry, fits }.write(&mut pieces);
        }
        emitter.sink.ledger().into_iter().for_each(|ledger| ledger.enter(&line, &pieces));
        let accounted = accounting.line(&line, &tokens, &pieces, emitter.counts(&line, &pieces));
        // What follows the last digit that is wanted does not matter, but what precedes the first does.
        if accounting.stage != Stage::Header {
            flow = emitter.row(&line, &pieces)?;
        }
        if flow.is_continue() {
            accounted?;
        }
        index += 1;
    }
    accounting.finish(flow.is_continue().then_some(numeral.exponent), reading)?;
    emitter.open()?;
    Ok(flow)
}

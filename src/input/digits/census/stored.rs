//! Showing the census a document as it is stored, while a reader reads the text that was picked from it.

use std::ops::Range;

use super::{Census, Judged, Observer};
use crate::error::{Place, Result};
use crate::input::digits::lines::{Line, Lines};

/// From one place to another on the same line, the last included.
pub type Extent = [Place; 2];

/// The picked text keeps each character's line and column, so those lead back to the document.
pub struct StoredCensus<'a> {
    census: Census,
    lines: Lines<&'a [u8]>,
    /// The document's line that is being marked, if one has been read.
    line: Option<Line>,
    digits: Vec<Range<usize>>,
    quoted: Vec<Range<usize>>,
    /// Spans of the document that are judged apart from the picked text, last first.
    judged_apart: Vec<Extent>,
}

#[derive(Clone, Copy)]
enum Use {
    Digits,
    Quoted,
}

impl<'a> StoredCensus<'a> {
    pub fn new(document: &'a [u8], mut judged_apart: Vec<Extent>) -> Self {
        judged_apart.sort_by_key(|[first, _]| std::cmp::Reverse((first.line, first.column)));
        Self {
            census: Census::default(),
            lines: Lines::new(document),
            line: None,
            digits: Vec::new(),
            quoted: Vec::new(),
            judged_apart,
        }
    }

    /// Shows the census the line that was marked, and reads the next. False at the end.
    fn advance(&mut self) -> Result<bool> {
        let mut line = match self.line.take() {
            Some(line) => {
                while let Some([first, last]) = self.judged_apart.pop_if(|[first, _]| !line.precedes(*first))
                {
                    self.quoted.push(line.span(first, last));
                    if line.precedes(last) {
                        self.judged_apart.push([first, last]);
                        break;
                    }
                }
                self.census.line(&line, Judged { digits: &self.digits, quoted: &self.quoted })?;
                line
            }
            None => Line::default(),
        };
        self.digits.clear();
        self.quoted.clear();
        self.line = self.lines.next_into(&mut line)?.then_some(line);
        Ok(self.line.is_some())
    }

    fn mark(&mut self, [first, last]: Extent, usage: Use) -> Result<()> {
        loop {
            if let Some(line) = &self.line {
                let spans = match usage {
                    Use::Digits => &mut self.digits,
                    Use::Quoted => &mut self.quoted,
                };
                spans.extend(Some(line.span(first, last)).filter(|span| !span.is_empty()));
                if !line.precedes(last) {
                    return Ok(());
                }
            }
            if !self.advance()? {
                return Ok(());
            }
        }
    }
}

impl Observer for StoredCensus<'_> {
    fn line(&mut self, line: &Line, judged: Judged) -> Result<()> {
        let extent = |span: &Range<usize>| [line.place(span.start), line.place(span.end - 1)];
        judged.digits.iter().try_for_each(|span| self.mark(extent(span), Use::Digits))?;
        judged.quoted.iter().try_for_each(|span| self.mark(extent(span), Use::Quoted))
    }

    fn finish(&mut self) -> Result<()> {
        while self.advance()? {}
        self.census.finish()
    }
}

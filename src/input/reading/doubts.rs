//! What a reader skipped that only π itself can show to be harmless. The verdict settles it: the
//! reference may refuse a reading, and never chooses one.

use std::ops::Range;

use super::Opening;
use super::segment::Segment;
use crate::arith::Base;
use crate::error::{Error, Place, Result};

/// A value of π beside the digits, which must be right as far as it goes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quotation {
    pub base: Base,
    /// Empty if the value has none.
    pub integer_part: Vec<u8>,
    pub places: Vec<u8>,
    pub place: Option<Place>,
}

/// A further value of π in the rows of an input, which is judged by itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FurtherValue {
    pub opening: Opening,
    pub places: Segment,
}

/// Digits that may as well be something else, so that a first wrong digit among them is no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SecondReading {
    pub positions: Range<u64>,
    pub refusal: Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// Nothing else tells this text from a damaged row.
    Always,
    /// Its form speaks for it, so it is looked at only where π's next digits are known anyway.
    IfKnown,
}

/// Skipped text that must not be the digits that follow position `after`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub after: u64,
    /// `None` for a character that is no digit.
    pub pattern: Vec<Option<u8>>,
    pub place: Place,
    pub need: Need,
}

impl Witness {
    pub const LONGEST: usize = 20;

    /// Whether the pattern is `next`, give or take a character. Short patterns must match exactly.
    pub fn continues(&self, next: &[u8]) -> bool {
        let digits: Vec<u8> = self.pattern.iter().flatten().copied().collect();
        let agreed = digits.iter().zip(next).take_while(|(a, b)| a == b).count();
        let rejoins = |(skipped, lost): (usize, usize)| {
            next.get(agreed + lost..).is_some_and(|next| next.starts_with(&digits[agreed + skipped..]))
        };
        self.pattern.iter().zip(next).all(|(found, right)| found.is_none_or(|found| found == *right))
            || (digits.len() >= 3 && agreed == digits.len())
            || (digits.len() >= 8 && [(1, 1), (0, 1), (1, 0)].into_iter().any(rejoins))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Doubts {
    pub quotations: Vec<Quotation>,
    pub witnesses: Vec<Witness>,
    pub further_values: Vec<FurtherValue>,
    pub second_readings: Vec<SecondReading>,
    /// How many digits the input says that it has.
    pub declared_digits: Option<u64>,
}

impl Doubts {
    const MOST_VALUES: usize = 100_000;

    pub fn quote(&mut self, quotation: Quotation) -> Result<()> {
        if self.quotations.len() == Self::MOST_VALUES {
            return Err(Error::limit(format!("the input has over {} values of π", Self::MOST_VALUES)));
        }
        self.quotations.push(quotation);
        Ok(())
    }

    pub fn add_value(&mut self, value: FurtherValue) -> Result<()> {
        if self.further_values.len() == Self::MOST_VALUES {
            return Err(Error::limit(format!("the input has over {} values of π", Self::MOST_VALUES)));
        }
        self.further_values.push(value);
        Ok(())
    }

    /// To keep memory bounded, the last of very many doubts grows to cover the later ones.
    pub fn add_second_reading(&mut self, positions: Range<u64>, refusal: impl FnOnce() -> Error) {
        const MOST_SECOND_READINGS: usize = 10_000;
        match self.second_readings.get_mut(MOST_SECOND_READINGS) {
            Some(last) => last.positions.end = last.positions.end.max(positions.end),
            None => self.second_readings.push(SecondReading { positions, refusal: refusal() }),
        }
    }

    /// Why a first wrong digit at `position` is no verdict, if it is none.
    pub fn refusal_at(&self, position: u64) -> Option<&Error> {
        let doubt = self.second_readings.iter().rfind(|doubt| doubt.positions.contains(&position));
        doubt.map(|doubt| &doubt.refusal)
    }

    /// The earliest doubt that any of these positions falls under.
    pub fn first_within(&self, positions: Range<u64>) -> Option<&SecondReading> {
        let overlaps = |doubt: &&SecondReading| {
            doubt.positions.start < positions.end && positions.start < doubt.positions.end
        };
        self.second_readings.iter().filter(overlaps).min_by_key(|doubt| doubt.positions.start)
    }

    /// Keeps skipped characters, each with whether it is a digit, if one slip could have made them of digits.
    pub fn summon(
        &mut self,
        characters: impl Iterator<Item = (u8, bool)>,
        after: u64,
        place: Place,
        need: Need,
    ) {
        const MOST_WITNESSES: usize = 1000;
        let mut characters: Vec<_> = characters.take(Witness::LONGEST).collect();
        while characters.pop_if(|(byte, _)| !byte.is_ascii_alphanumeric()).is_some() {}
        let foreign: Vec<_> =
            characters.iter().filter(|(_, is_digit)| !is_digit).map(|(byte, _)| byte).collect();
        let is_one_slip = matches!(foreign[..], [] | [_] | [b'a'..=b'z', b'a'..=b'z']);
        if is_one_slip && characters.len() > foreign.len() && self.witnesses.len() < MOST_WITNESSES {
            let pattern = characters.iter().map(|&(byte, is_digit)| is_digit.then_some(byte)).collect();
            self.witnesses.push(Witness { after, pattern, place, need });
        }
    }

    /// Adds the doubts of the input that follows.
    pub fn extend(&mut self, later: Self) {
        self.quotations.extend(later.quotations);
        self.witnesses.extend(later.witnesses);
        self.further_values.extend(later.further_values);
        self.second_readings.extend(later.second_readings);
    }
}

//! Every clue, and what it weighs.

use std::ops::Add;

/// Evidence on two questions. The unit is one right decimal digit, which is odds of ten to one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Weight {
    /// Is the constant meant? If not, the likeness is chance.
    pub meant: f64,
    /// Is the difference a mistake? If not, it is a bound, a fitted coefficient or a computed result.
    pub mistaken: f64,
}

impl Weight {
    pub const fn new(meant: f64, mistaken: f64) -> Self {
        Self { meant, mistaken }
    }

    pub fn reaches(self, needed: Self) -> bool {
        self.meant >= needed.meant && self.mistaken >= needed.mistaken
    }

    /// Only what speaks against a fault.
    pub fn adverse(self) -> Self {
        Self::new(self.meant.min(0.0), self.mistaken.min(0.0))
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.meant + other.meant, self.mistaken + other.mistaken)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Clue {
    StrongName,
    WeakName,
    Conversion,
    Factor,
    AngularWord,
    /// So many right digits that no float's rounding explains where they end.
    Length(f64),
    QualifiedName,
    Comparison,
    OtherNumbers,
    Prose,
    Test,
    RoundedUp,
    /// It is likely the constant plus another number, so these right digits after the change show nothing.
    Sum(f64),
    LessCommonConstant,
    RareConstant,
    /// The file has so many long numbers, and each is a chance of a likeness.
    Crowd(u64),
    /// The file has so many different values near the constant, as the output of a computation does.
    Scatter(u64),
}

impl Clue {
    /// Whether it speaks for a fault.
    pub fn is_favourable(self) -> bool {
        self.weight().adverse() == Weight::default()
    }

    pub fn weight(self) -> Weight {
        let (meant, mistaken) = match self {
            Self::StrongName => (4.0, 5.0),
            Self::WeakName => (2.0, 2.0),
            Self::Conversion => (3.0, 3.0),
            Self::Factor => (1.0, 2.0),
            Self::AngularWord => (1.0, 0.0),
            Self::Length(digits) => (0.0, digits / 20.0),
            Self::QualifiedName => (0.0, -4.0),
            Self::Comparison => (0.0, -1.0),
            Self::OtherNumbers => (-1.0, -2.0),
            Self::Prose => (0.0, -1.0),
            Self::Test => (-1.0, -3.0),
            Self::RoundedUp => (0.0, -2.0),
            Self::Sum(digits) => (0.0, -digits),
            Self::LessCommonConstant => (-0.5, 0.0),
            Self::RareConstant => (-2.0, 0.0),
            Self::Crowd(numbers) => (1.0 - (numbers as f64).log10(), 0.0),
            Self::Scatter(values) => (0.0, -2.0 * (values as f64).log10()),
        };
        Weight::new(meant, mistaken)
    }
}

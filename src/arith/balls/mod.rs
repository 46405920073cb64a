//! Enclosures of real and complex numbers, and arithmetic on them.

pub mod addend;
pub mod ball;
pub mod bound;
pub mod combination;
pub mod complex;
mod inverse;
pub mod powers;
pub mod precision;
pub mod quotients;
#[cfg(test)]
mod tests;

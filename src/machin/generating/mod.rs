//! Formulas that are made here: completed, or solved for their coefficients.

pub mod completion;
pub mod proved;
pub mod solving;
#[cfg(test)]
mod tests;

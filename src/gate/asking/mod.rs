//! How the sizes are put to the program.

pub mod batch;
pub mod separately;

//! Which field is read. Each candidate is tried by sorting the first lines with it.

mod candidates;
pub mod choice;
mod contest;
mod credibility;
pub mod trial;

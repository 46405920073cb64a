//! A reader for each kind of digit file.

mod census;
pub mod dispatch;
pub mod joined;
mod json;
mod kinds;
pub mod lines;
mod markup;
mod matched;
mod opening;
mod packed;
mod pipe;
mod strict;
#[cfg(test)]
mod tests;
pub mod text;
pub mod ycd;

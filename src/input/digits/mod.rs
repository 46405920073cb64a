//! A reader for each kind of digit file.

pub mod dispatch;
pub mod joined;
mod json;
pub mod lines;
mod markup;
mod packed;
mod pipe;
mod strict;
mod table;
#[cfg(test)]
mod tests;
pub mod text;
pub mod ycd;

//! The real binary, run on files that the tests write. One test program keeps the build short.

mod audit;
mod beta2;
mod check;
mod ci;
mod digits;
mod fields;
mod fingerprint;
mod fixtures;
mod gate;
#[cfg(unix)]
mod harm;
#[cfg(unix)]
mod help;
mod identity;
mod notation;
mod scan;
mod stored;
mod support;
mod value;
mod windows;
mod ycd;

//! A command with all its descendants, as each system lets them be ended together.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub use system::{Tree, prepare, signal_of};

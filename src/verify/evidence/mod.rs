//! A file or folder for each kind of evidence on which a verdict can rest.

pub mod computation;
pub mod digests;
pub mod fingerprint;
pub mod forecast;
mod recognition;

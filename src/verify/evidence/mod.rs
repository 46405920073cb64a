//! A file or folder for each kind of evidence on which a verdict can rest.

pub mod combined;
pub mod computation;
pub mod digests;
pub mod excerpts;
pub mod extraction;
pub mod fingerprint;
pub mod forecast;
pub mod held;
mod recognition;

//! Arithmetic modulo word-sized primes.

pub mod montgomery;
pub mod residue;

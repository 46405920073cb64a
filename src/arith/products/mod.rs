//! Products of large numbers: the one checked path, and the kernels behind it.

pub mod kernel;
pub mod ntt;
pub mod plain_denary;
pub mod product;

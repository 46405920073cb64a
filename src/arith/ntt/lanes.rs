//! What a kernel provides: arithmetic on eight residues at a time, modulo one prime.

pub use crate::arith::simd::{Block, LANES};

/// A constant multiplier w together with an approximation of w/p.
#[derive(Clone, Copy)]
pub struct Factor<T> {
    pub value: T,
    pub quotient: T,
}

/// A value of an implementing type is proof that the CPU has the instructions it uses.
///
/// Reduction is lazy. Each kernel defines a *narrow* range and a *wide* range that contains it,
/// and every operation says which it takes and gives.
pub trait Lanes: Copy + Send + Sync {
    type Vector: Copy;

    /// Tells this kernel's tables from the others'.
    const INDEX: usize;

    /// [`Lanes::mul`] also divides by 2 to this power.
    const MUL_SHIFT: u64;

    /// Whether there are registers for two radix-4 steps at once, which hides their latency.
    const INTERLEAVES: bool;

    fn with_prime(self, index: usize) -> Self;
    fn prime_index(self) -> usize;

    /// Runs `work`, which must be inlined, in a function compiled for this kernel's instructions.
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T;

    /// The narrow representation of a residue below p.
    fn encode(self, residue: u64) -> u64;
    fn factor(self, residue: u64) -> Factor<u64>;

    fn splat(self, word: u64) -> Self::Vector;
    fn load(self, block: &Block) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> Block;
    fn prefetch<T>(self, data: &T);
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES];

    /// Any limbs, to wide.
    fn reduce_limbs(self, limbs: &[u64; LANES]) -> Self::Vector;
    /// Wide to narrow.
    fn narrow(self, a: Self::Vector) -> Self::Vector;
    /// Narrow to the range 0..p, which is narrow for every later prime too.
    fn canonical(self, a: Self::Vector) -> Self::Vector;
    /// Canonical values as plain integers.
    fn decode(self, a: Self::Vector) -> Block;

    /// Narrow and narrow, to wide.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Narrow and narrow, to wide.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Narrow and narrow, to narrow.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Wide to narrow.
    fn scale(self, a: Self::Vector, by: Factor<Self::Vector>) -> Self::Vector;

    #[inline(always)]
    fn splat_factor(self, factor: Factor<u64>) -> Factor<Self::Vector> {
        Factor { value: self.splat(factor.value), quotient: self.splat(factor.quotient) }
    }

    #[inline(always)]
    fn load_factor(self, factor: &Factor<Block>) -> Factor<Self::Vector> {
        Factor { value: self.load(&factor.value), quotient: self.load(&factor.quotient) }
    }
}

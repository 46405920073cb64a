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

    /// The inner loops take this many lanes at a time, so that their values fit in the registers.
    const WIDTH: usize;

    /// Whether `add`, `sub` and `scale` go on working up to four times the narrow range, so that
    /// several levels of butterflies can pass without narrowing.
    const HAS_HEADROOM: bool;

    fn with_prime(self, index: usize) -> Self;
    fn prime_index(self) -> usize;

    /// Runs `work`, which must be inlined, in a function compiled for this kernel's instructions.
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T;

    /// The least representation of a residue below p.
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
    /// Wide to the least range, which lies within the narrow one.
    fn least(self, a: Self::Vector) -> Self::Vector;
    /// What `scale` gives, to the range 0..p, which is narrow for every later prime too.
    fn canonical(self, a: Self::Vector) -> Self::Vector;
    /// Canonical values as plain integers.
    fn decode(self, a: Self::Vector) -> Block;
    /// The reverse.
    fn recode(self, integers: &Block) -> Self::Vector;

    /// Narrow and narrow, to wide.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Narrow and narrow, to wide.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Wide and least, to narrow.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Wide to narrow.
    fn scale(self, a: Self::Vector, by: Factor<Self::Vector>) -> Self::Vector;
    /// Least to least.
    fn scale_least(self, a: Self::Vector, by: Factor<Self::Vector>) -> Self::Vector;

    /// a + b·`by` and a − b·`by`: narrow and wide, to wide.
    #[inline(always)]
    fn plus_and_minus(
        self,
        a: Self::Vector,
        b: Self::Vector,
        by: Factor<Self::Vector>,
    ) -> (Self::Vector, Self::Vector) {
        let b = self.scale(b, by);
        (self.add(a, b), self.sub(a, b))
    }

    /// A vector whose first `WIDTH` lanes are the `part`-th so many of the block. Work on its other
    /// lanes is never stored, and so is not compiled.
    #[inline(always)]
    fn load_part(self, block: &Block, part: usize) -> Self::Vector {
        let mut first = Block::ZERO;
        first.0[..Self::WIDTH].copy_from_slice(&block.0[part * Self::WIDTH..][..Self::WIDTH]);
        self.load(&first)
    }

    #[inline(always)]
    fn store_part(self, block: &mut Block, part: usize, vector: Self::Vector) {
        block.0[part * Self::WIDTH..][..Self::WIDTH].copy_from_slice(&self.store(vector).0[..Self::WIDTH]);
    }

    /// The `n`-th `WIDTH` lanes of all the blocks.
    #[inline(always)]
    fn load_nth(self, blocks: &[Block], n: usize) -> Self::Vector {
        self.load_part(&blocks[n * Self::WIDTH / LANES], n % (LANES / Self::WIDTH))
    }

    #[inline(always)]
    fn store_nth(self, blocks: &mut [Block], n: usize, vector: Self::Vector) {
        self.store_part(&mut blocks[n * Self::WIDTH / LANES], n % (LANES / Self::WIDTH), vector);
    }

    #[inline(always)]
    fn splat_factor(self, factor: Factor<u64>) -> Factor<Self::Vector> {
        Factor { value: self.splat(factor.value), quotient: self.splat(factor.quotient) }
    }

    #[inline(always)]
    fn load_factor(self, factor: &Factor<Block>, part: usize) -> Factor<Self::Vector> {
        Factor {
            value: self.load_part(&factor.value, part),
            quotient: self.load_part(&factor.quotient, part),
        }
    }
}

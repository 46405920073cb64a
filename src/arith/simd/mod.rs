//! Eight doubles at a time, on each instruction set. The transforms and Bellard's series are written
//! once, over [`Doubles`].

#[cfg(target_arch = "x86_64")]
pub mod avx2;
#[cfg(target_arch = "x86_64")]
pub mod avx512;
#[cfg(target_arch = "aarch64")]
pub mod neon;

use bytemuck::{Pod, Zeroable};

pub const LANES: usize = 8;
/// Adding and subtracting this rounds a value within ±2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// Eight words in memory, in a kernel's own representation.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [u64; LANES]);

impl Block {
    /// Zero in every kernel's representation.
    pub const ZERO: Self = Self([0; LANES]);
}

/// A value of an implementing type is proof that the CPU has the instructions it uses.
pub trait Doubles: Copy + Send + Sync {
    type Vector: Copy;

    /// Tells this kernel's tables from the others'.
    const INDEX: usize;
    /// Whether a vector is one register of 32, so that twice as many can be in flight.
    const IS_ROOMY: bool;

    /// Runs `work`, which must be inlined, in a function compiled for these instructions.
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T;
    fn splat(self, value: f64) -> Self::Vector;
    fn load(self, block: &Block) -> Self::Vector;
    fn store(self, vector: Self::Vector) -> Block;
    fn prefetch<T>(self, data: &T);
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES];

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn div(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a·b + c, rounded once.
    fn mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// c − a·b, rounded once.
    fn mul_sub_from(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each word shifted down by 32 bits.
    fn high_halves(self, a: Self::Vector) -> Self::Vector;
    /// a + b where a < 0, and elsewhere a.
    fn add_if_negative(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The integer nearest to x·y, which must be within ±2^51.
    #[inline(always)]
    fn nearest(self, x: Self::Vector, y: Self::Vector) -> Self::Vector {
        self.sub(self.mul_add(x, y, self.splat(ROUNDER)), self.splat(ROUNDER))
    }

    /// a·b − q·modulus, exactly, for integers with |a·b| < 2^101 and a result within ±2^51.
    ///
    /// `high` is a·b rounded. A fused multiply gives the rounding's error, at most 2^48, and so
    /// high − q·modulus is an integer below 2^53 that is not rounded either.
    #[inline(always)]
    fn remainder(
        self,
        [a, b, high]: [Self::Vector; 3],
        q: Self::Vector,
        modulus: Self::Vector,
    ) -> Self::Vector {
        self.sub(self.mul_sub_from(q, modulus, high), self.mul_sub_from(a, b, high))
    }

    /// a·b modulo `modulus`. Two roundings of 2^−53 enter the quotient, so if |a·b/modulus| ≤ t·2^50,
    /// the result is within (1/2 + t/4)·modulus of zero.
    #[inline(always)]
    fn mul_mod(
        self,
        a: Self::Vector,
        b: Self::Vector,
        modulus: Self::Vector,
        reciprocal: Self::Vector,
    ) -> Self::Vector {
        let high = self.mul(a, b);
        self.remainder([a, b, high], self.nearest(high, reciprocal), modulus)
    }
}

/// Work that any [`Doubles`] can do.
pub trait OnDoubles {
    type Output;
    fn run<D: Doubles>(self, doubles: D) -> Self::Output;
}

/// Defines operations that are one intrinsic on each register of a vector.
macro_rules! registerwise {
    ($($name:ident($($argument:ident),+) => $body:expr;)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: Self::Vector),+) -> Self::Vector {
            let mut result = self.splat(0.0);
            for index in 0..result.len() {
                $(let $argument = $argument[index];)+
                result[index] = detected!($body);
            }
            result
        }
    )+

        #[inline(always)]
        fn load(self, block: &Block) -> Self::Vector {
            bytemuck::must_cast(*block)
        }

        #[inline(always)]
        fn store(self, vector: Self::Vector) -> Block {
            bytemuck::must_cast(vector)
        }
    };
}
use registerwise;

/// Runs intrinsics of the features that a kernel's `detect` found.
macro_rules! detected {
    ($intrinsics:expr) => {
        // SAFETY: a kernel exists only after detection, and no intrinsic here dereferences a pointer.
        unsafe { $intrinsics }
    };
}
pub(super) use detected;

#[cfg(test)]
impl crate::fault::Flip for Block {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        self.0[rng.usize(..LANES)].flip(rng);
    }
}

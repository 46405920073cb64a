//! The AVX2 kernel: residues are integers held in doubles, narrow within ±p and wide within ±2p.
//!
//! Every operation is exact. A product a·b is split as high + low by a fused multiply, a quotient
//! q within 1 of a·b/p is estimated, and high − q·p is an integer below p + 2^48 < 2^53, so it too
//! is computed without rounding.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::lanes::{Block, Factor, LANES, Lanes};
use super::primes::PRIMES;
use super::twiddles::TwiddleCache;

/// Adding and subtracting this rounds a value within ±2^51 to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;
/// The doubles from 2^52 up hold consecutive integers in their low bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;

type Pair = [__m256d; 2];

#[derive(Clone, Copy)]
pub struct Avx2 {
    index: usize,
    p: f64,
    p_reciprocal: f64,
}

/// Runs intrinsics of the features that `Avx2::detect` found.
macro_rules! detected {
    ($intrinsics:expr) => {
        // SAFETY: an `Avx2` exists only after detection, and no intrinsic here dereferences a pointer.
        unsafe { $intrinsics }
    };
}

/// Applies an intrinsic to both halves of its arguments.
macro_rules! halves {
    ($intrinsic:expr, $($pair:ident),+) => {
        detected!([$intrinsic($($pair[0]),+), $intrinsic($($pair[1]),+)])
    };
}

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let found = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        found.then(|| Self::for_prime(0))
    }

    fn for_prime(index: usize) -> Self {
        let p = PRIMES[index] as f64;
        Self { index, p, p_reciprocal: 1.0 / p }
    }

    #[inline(always)]
    fn constant(self, value: f64) -> Pair {
        self.splat(value.to_bits())
    }

    /// a − q·p, where q is the integer nearest to x·y.
    #[inline(always)]
    fn minus_multiple(self, a: Pair, x: Pair, y: Pair) -> Pair {
        let (rounder, p) = (self.constant(ROUNDER), self.constant(self.p));
        let q = self.sub(halves!(_mm256_fmadd_pd, x, y, rounder), rounder);
        halves!(_mm256_fnmadd_pd, q, p, a)
    }

    /// Words below 2^52, as doubles.
    #[inline(always)]
    fn to_doubles(self, words: Pair) -> Pair {
        let bias = self.constant(INTEGER_BIAS);
        self.sub(halves!(_mm256_or_pd, words, bias), bias)
    }

    #[inline(always)]
    fn transpose_four(self, [a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
        detected!({
            let (ab_even, ab_odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
            [
                _mm256_permute2f128_pd::<0x20>(ab_even, cd_even),
                _mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd),
                _mm256_permute2f128_pd::<0x31>(ab_even, cd_even),
                _mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd),
            ]
        })
    }
}

impl Lanes for Avx2 {
    type Vector = Pair;
    const MUL_SHIFT: u64 = 0;
    const INTERLEAVES: bool = false;

    fn with_prime(self, index: usize) -> Self {
        Self::for_prime(index)
    }

    fn prime_index(self) -> usize {
        self.index
    }

    fn twiddle_cache() -> &'static TwiddleCache {
        static CACHE: TwiddleCache = TwiddleCache::new();
        &CACHE
    }

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma")]
        fn compiled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        detected!(compiled(work))
    }

    fn encode(self, residue: u64) -> u64 {
        (residue as f64).to_bits()
    }

    fn factor(self, residue: u64) -> Factor<u64> {
        let residue = residue as f64;
        let balanced = if 2.0 * residue > self.p { residue - self.p } else { residue };
        Factor { value: balanced.to_bits(), quotient: (balanced / self.p).to_bits() }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Pair {
        [detected!(_mm256_set1_pd(f64::from_bits(word))); 2]
    }

    #[inline(always)]
    fn load(self, block: &Block) -> Pair {
        bytemuck::must_cast(*block)
    }

    #[inline(always)]
    fn store(self, vector: Pair) -> Block {
        bytemuck::must_cast(vector)
    }

    #[inline(always)]
    fn prefetch<T>(self, data: &T) {
        detected!(_mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(data).cast()));
    }

    #[inline(always)]
    fn transpose(self, rows: [Pair; LANES]) -> [Pair; LANES] {
        let mut columns = rows;
        for (down, across) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let from = &rows[4 * down..];
            let quarter = [from[0][across], from[1][across], from[2][across], from[3][across]];
            for (i, column) in self.transpose_four(quarter).into_iter().enumerate() {
                columns[4 * across + i][down] = column;
            }
        }
        columns
    }

    /// The high 32 bits times 2^32 are exact in a double and reduce to about ±p/2.
    #[inline(always)]
    fn reduce_limbs(self, limbs: &[u64; LANES]) -> Pair {
        let [first, second]: [__m256i; 2] = bytemuck::must_cast(*limbs);
        let high = detected!([_mm256_srli_epi64::<32>(first), _mm256_srli_epi64::<32>(second)]);
        let high = self.to_doubles(bytemuck::must_cast(high));
        let (words, mask): (Pair, _) = (bytemuck::must_cast(*limbs), self.splat(0xffff_ffff));
        let low = self.to_doubles(halves!(_mm256_and_pd, words, mask));
        let shift = self.constant((1u64 << 32) as f64);
        self.add(self.narrow(halves!(_mm256_mul_pd, high, shift)), low)
    }

    #[inline(always)]
    fn narrow(self, a: Pair) -> Pair {
        self.minus_multiple(a, a, self.constant(self.p_reciprocal))
    }

    #[inline(always)]
    fn canonical(self, a: Pair) -> Pair {
        let (a, zero, p) = (self.narrow(a), self.constant(0.0), self.constant(self.p));
        let negative = halves!(_mm256_cmp_pd::<_CMP_LT_OQ>, a, zero);
        self.add(a, halves!(_mm256_and_pd, negative, p))
    }

    #[inline(always)]
    fn decode(self, a: Pair) -> Block {
        let bias = self.constant(INTEGER_BIAS);
        let biased = self.add(a, bias);
        self.store(halves!(_mm256_xor_pd, biased, bias))
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        halves!(_mm256_add_pd, a, b)
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        halves!(_mm256_sub_pd, a, b)
    }

    /// |a·b/p| ≤ p < 2^50 is estimated with two roundings of 2^−53, so q is within 1/2 + 1/4.
    #[inline(always)]
    fn mul(self, a: Pair, b: Pair) -> Pair {
        let high = halves!(_mm256_mul_pd, a, b);
        let low = halves!(_mm256_fmsub_pd, a, b, high);
        self.add(self.minus_multiple(high, high, self.constant(self.p_reciprocal)), low)
    }

    /// |w| ≤ p/2, so |a·w/p| ≤ p is estimated with one rounding and q is within 1/2 + 1/8.
    #[inline(always)]
    fn scale(self, a: Pair, by: Factor<Pair>) -> Pair {
        let w = by.value;
        let high = halves!(_mm256_mul_pd, a, w);
        let low = halves!(_mm256_fmsub_pd, a, w, high);
        self.add(self.minus_multiple(high, a, by.quotient), low)
    }
}

//! The AVX-512 IFMA kernel: residues are integers, least below p, narrow below 2p and wide below
//! 4p < 2^52.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use malachite::base::num::arithmetic::traits::ModPowerOf2Inverse;

use super::lanes::{Block, Factor, LANES, Lanes};
use super::primes::PRIMES;
use crate::arith::simd::avx512::Avx512;
use crate::arith::simd::{Doubles, detected};

const LOW_52: u64 = (1 << 52) - 1;

#[derive(Clone, Copy)]
pub struct Ifma {
    pub doubles: Avx512,
    index: usize,
    p: u64,
    /// 1/p modulo 2^52.
    p_inverse: u64,
}

impl Ifma {
    pub fn detect() -> Option<Self> {
        Avx512::detect()
            .filter(|_| is_x86_feature_detected!("avx512ifma"))
            .map(|doubles| Self::for_prime(doubles, 0))
    }

    fn for_prime(doubles: Avx512, index: usize) -> Self {
        let p = PRIMES[index];
        let p_inverse = p.mod_power_of_2_inverse(52).expect("the primes are odd");
        Self { doubles, index, p, p_inverse }
    }

    /// `sum` plus the low 52 bits of a·b.
    #[inline(always)]
    fn add_low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        detected!(_mm512_madd52lo_epu64(sum, a, b))
    }

    /// `sum` plus ⌊a·b / 2^52⌋.
    #[inline(always)]
    fn add_high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        detected!(_mm512_madd52hi_epu64(sum, a, b))
    }

    /// Subtracts `bound` where that leaves no negative value.
    #[inline(always)]
    fn below(self, a: __m512i, bound: u64) -> __m512i {
        detected!(_mm512_min_epu64(a, _mm512_sub_epi64(a, self.splat(bound))))
    }
}

impl Lanes for Ifma {
    type Vector = __m512i;
    const INDEX: usize = 0;
    const MUL_SHIFT: u64 = 52;
    const WIDTH: usize = LANES;
    const HAS_HEADROOM: bool = false;

    fn with_prime(self, index: usize) -> Self {
        Self::for_prime(self.doubles, index)
    }

    fn prime_index(self) -> usize {
        self.index
    }

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512ifma,bmi2")]
        fn compiled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        detected!(compiled(work))
    }

    fn encode(self, residue: u64) -> u64 {
        residue
    }

    fn factor(self, residue: u64) -> Factor<u64> {
        let quotient = (u128::from(residue) << 52) / u128::from(self.p);
        Factor { value: residue, quotient: quotient as u64 }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> __m512i {
        detected!(_mm512_set1_epi64(word as i64))
    }

    #[inline(always)]
    fn load(self, block: &Block) -> __m512i {
        bytemuck::must_cast(*block)
    }

    #[inline(always)]
    fn store(self, vector: __m512i) -> Block {
        bytemuck::must_cast(vector)
    }

    #[inline(always)]
    fn prefetch<T>(self, data: &T) {
        self.doubles.prefetch(data);
    }

    #[inline(always)]
    fn transpose(self, rows: [__m512i; LANES]) -> [__m512i; LANES] {
        self.doubles.transpose_words(rows)
    }

    /// h·2^50 + l ≡ h·(2^50 − p) + l, which is below 2^14·2^37 + 2^50 < 4p.
    #[inline(always)]
    fn reduce_limbs(self, limbs: &[u64; LANES]) -> __m512i {
        let limbs: __m512i = bytemuck::must_cast(*limbs);
        let low = detected!(_mm512_and_si512(limbs, self.splat((1 << 50) - 1)));
        let high = detected!(_mm512_srli_epi64::<50>(limbs));
        self.add_low(low, high, self.splat((1 << 50) - self.p))
    }

    #[inline(always)]
    fn narrow(self, a: __m512i) -> __m512i {
        self.below(a, 2 * self.p)
    }

    #[inline(always)]
    fn least(self, a: __m512i) -> __m512i {
        self.canonical(self.narrow(a))
    }

    #[inline(always)]
    fn canonical(self, a: __m512i) -> __m512i {
        self.below(a, self.p)
    }

    #[inline(always)]
    fn decode(self, a: __m512i) -> Block {
        self.store(a)
    }

    #[inline(always)]
    fn recode(self, integers: &Block) -> __m512i {
        self.load(integers)
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        detected!(_mm512_add_epi64(a, b))
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        detected!(_mm512_sub_epi64(self.add(a, self.splat(2 * self.p)), b))
    }

    /// Montgomery's product. m·p and a·b share their low 52 bits, and both high parts are below
    /// p because a·b < 4p² < 2^52·p, so p plus their difference lies strictly between 0 and 2p.
    #[inline(always)]
    fn mul(self, a: __m512i, b: __m512i) -> __m512i {
        let (zero, p) = (self.splat(0), self.splat(self.p));
        let m = self.add_low(zero, self.add_low(zero, a, b), self.splat(self.p_inverse));
        detected!(_mm512_sub_epi64(self.add_high(p, a, b), self.add_high(zero, m, p)))
    }

    #[inline(always)]
    fn scale_least(self, a: __m512i, by: Factor<__m512i>) -> __m512i {
        self.canonical(self.scale(a, by))
    }

    /// As `scale`, with the sum accumulated on a. It is below 4p, so its low 52 bits determine it, and the
    /// difference is 2a + 2p less that.
    #[inline(always)]
    fn plus_and_minus(self, a: __m512i, b: __m512i, by: Factor<__m512i>) -> (__m512i, __m512i) {
        let q = self.add_high(self.splat(0), b, by.quotient);
        let both = self.add_low(self.splat(2 * self.p), a, self.splat(2));
        let sum = self.add_low(self.add_low(a, b, by.value), q, self.splat((1 << 52) - self.p));
        let sum = detected!(_mm512_and_si512(sum, self.splat(LOW_52)));
        (sum, detected!(_mm512_sub_epi64(both, sum)))
    }

    /// Shoup's product. For a < 2^52 the estimate q is within 2 below a·w/p, so a·w − q·p lies in
    /// 0..2p and its low 52 bits determine it.
    #[inline(always)]
    fn scale(self, a: __m512i, by: Factor<__m512i>) -> __m512i {
        let zero = self.splat(0);
        let q = self.add_high(zero, a, by.quotient);
        let minus_p = self.splat((1 << 52) - self.p);
        let remainder = self.add_low(self.add_low(zero, a, by.value), q, minus_p);
        detected!(_mm512_and_si512(remainder, self.splat(LOW_52)))
    }
}

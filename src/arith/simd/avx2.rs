//! Eight doubles as two AVX2 registers.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Block, Doubles, LANES, detected, registerwise};

#[derive(Clone, Copy)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi2"))
        .then_some(Self(()))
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

impl Doubles for Avx2 {
    type Vector = [__m256d; 2];
    const INDEX: usize = 1;
    const IS_ROOMY: bool = false;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi2")]
        fn compiled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        detected!(compiled(work))
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        [detected!(_mm256_set1_pd(value)); 2]
    }

    #[inline(always)]
    fn prefetch<T>(self, data: &T) {
        detected!(_mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(data).cast()));
    }

    #[inline(always)]
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES] {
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

    registerwise! {
        add(a, b) => _mm256_add_pd(a, b);
        sub(a, b) => _mm256_sub_pd(a, b);
        mul(a, b) => _mm256_mul_pd(a, b);
        div(a, b) => _mm256_div_pd(a, b);
        mul_add(a, b, c) => _mm256_fmadd_pd(a, b, c);
        mul_sub_from(a, b, c) => _mm256_fnmadd_pd(a, b, c);
        and(a, b) => _mm256_and_pd(a, b);
        xor(a, b) => _mm256_xor_pd(a, b);
        high_halves(a) => _mm256_castsi256_pd(_mm256_srli_epi64::<32>(_mm256_castpd_si256(a)));
        add_if_negative(a, b) => _mm256_add_pd(a, _mm256_and_pd(_mm256_cmp_pd::<_CMP_LT_OQ>(a, _mm256_setzero_pd()), b));
    }
}

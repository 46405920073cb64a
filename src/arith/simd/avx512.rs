//! Eight doubles as one AVX-512 register.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::{Block, Doubles, LANES, detected, registerwise};

#[derive(Clone, Copy)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("bmi2")).then_some(Self(()))
    }

    #[inline(always)]
    pub fn transpose_words(self, rows: [__m512i; LANES]) -> [__m512i; LANES] {
        const EVEN_PAIRS: i32 = 0b10_00_10_00;
        const ODD_PAIRS: i32 = 0b11_01_11_01;
        let (mut twos, mut fours, mut eights) = (rows, rows, rows);
        for i in [0, 2, 4, 6] {
            twos[i] = detected!(_mm512_unpacklo_epi64(rows[i], rows[i + 1]));
            twos[i + 1] = detected!(_mm512_unpackhi_epi64(rows[i], rows[i + 1]));
        }
        for i in [0, 1, 4, 5] {
            fours[i] = detected!(_mm512_shuffle_i64x2::<EVEN_PAIRS>(twos[i], twos[i + 2]));
            fours[i + 2] = detected!(_mm512_shuffle_i64x2::<ODD_PAIRS>(twos[i], twos[i + 2]));
        }
        for i in [0, 1, 2, 3] {
            eights[i] = detected!(_mm512_shuffle_i64x2::<EVEN_PAIRS>(fours[i], fours[i + 4]));
            eights[i + 4] = detected!(_mm512_shuffle_i64x2::<ODD_PAIRS>(fours[i], fours[i + 4]));
        }
        eights
    }
}

impl Doubles for Avx512 {
    type Vector = [__m512d; 1];
    const INDEX: usize = 2;
    const IS_ROOMY: bool = true;

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,bmi2")]
        fn compiled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        detected!(compiled(work))
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        [detected!(_mm512_set1_pd(value))]
    }

    #[inline(always)]
    fn prefetch<T>(self, data: &T) {
        detected!(_mm_prefetch::<_MM_HINT_T1>(std::ptr::from_ref(data).cast()));
    }

    #[inline(always)]
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES] {
        bytemuck::must_cast(self.transpose_words(bytemuck::must_cast(rows)))
    }

    registerwise! {
        add(a, b) => _mm512_add_pd(a, b);
        sub(a, b) => _mm512_sub_pd(a, b);
        mul(a, b) => _mm512_mul_pd(a, b);
        div(a, b) => _mm512_div_pd(a, b);
        mul_add(a, b, c) => _mm512_fmadd_pd(a, b, c);
        mul_sub_from(a, b, c) => _mm512_fnmadd_pd(a, b, c);
        and(a, b) => _mm512_castsi512_pd(_mm512_and_si512(_mm512_castpd_si512(a), _mm512_castpd_si512(b)));
        xor(a, b) => _mm512_castsi512_pd(_mm512_xor_si512(_mm512_castpd_si512(a), _mm512_castpd_si512(b)));
        high_halves(a) => _mm512_castsi512_pd(_mm512_srli_epi64::<32>(_mm512_castpd_si512(a)));
        add_if_negative(a, b) => _mm512_mask_add_pd(a, _mm512_cmplt_pd_mask(a, _mm512_setzero_pd()), a, b);
    }
}

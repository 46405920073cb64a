//! Eight doubles as four NEON registers.
#![allow(unsafe_code)]

use std::arch::aarch64::*;

use super::{Block, Doubles, LANES, detected, registerwise};

#[derive(Clone, Copy)]
pub struct Neon(());

impl Neon {
    pub fn detect() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }
}

impl Doubles for Neon {
    type Vector = [float64x2_t; 4];
    const INDEX: usize = 3;
    const IS_ROOMY: bool = false;

    /// NEON is part of the target, so every function is compiled for it.
    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Self::Vector {
        [detected!(vdupq_n_f64(value)); 4]
    }

    /// Stable Rust has no prefetch on ARM.
    #[inline(always)]
    fn prefetch<T>(self, _: &T) {}

    #[inline(always)]
    fn transpose(self, rows: [Self::Vector; LANES]) -> [Self::Vector; LANES] {
        let mut columns = rows;
        for down in 0..4 {
            for across in 0..4 {
                let (upper, lower) = (rows[2 * down][across], rows[2 * down + 1][across]);
                columns[2 * across][down] = detected!(vzip1q_f64(upper, lower));
                columns[2 * across + 1][down] = detected!(vzip2q_f64(upper, lower));
            }
        }
        columns
    }

    registerwise! {
        add(a, b) => vaddq_f64(a, b);
        sub(a, b) => vsubq_f64(a, b);
        mul(a, b) => vmulq_f64(a, b);
        div(a, b) => vdivq_f64(a, b);
        mul_add(a, b, c) => vfmaq_f64(c, a, b);
        mul_sub_from(a, b, c) => vfmsq_f64(c, a, b);
        and(a, b) => vreinterpretq_f64_u64(vandq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)));
        xor(a, b) => vreinterpretq_f64_u64(veorq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)));
        high_halves(a) => vreinterpretq_f64_u64(vshrq_n_u64::<32>(vreinterpretq_u64_f64(a)));
        add_if_negative(a, b) => vbslq_f64(vcltzq_f64(a), vaddq_f64(a, b), a);
    }
}

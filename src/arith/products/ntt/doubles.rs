//! The kernel on doubles, for AVX2, AVX-512 and NEON: residues are integers, least within ±0.52p, narrow
//! within ±p and wide within ±2.5p. Every operation is exact up to ±4p < 2^52.

use super::lanes::{Factor, Lanes};
use super::primes::PRIMES;
use crate::arith::simd::{Block, Doubles, LANES};

/// The doubles from 2^52 up hold consecutive integers in their low bits.
const INTEGER_BIAS: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy)]
pub struct InDoubles<D> {
    doubles: D,
    index: usize,
    p: f64,
    p_reciprocal: f64,
}

impl<D: Doubles> InDoubles<D> {
    pub fn new(doubles: D, index: usize) -> Self {
        let p = PRIMES[index] as f64;
        Self { doubles, index, p, p_reciprocal: 1.0 / p }
    }

    /// Words below 2^52, as doubles.
    #[inline(always)]
    fn to_doubles(self, words: D::Vector) -> D::Vector {
        let bias = self.doubles.splat(INTEGER_BIAS);
        self.sub(self.doubles.xor(words, bias), bias)
    }
}

impl<D: Doubles> Lanes for InDoubles<D> {
    type Vector = D::Vector;
    const INDEX: usize = D::INDEX;
    const MUL_SHIFT: u64 = 0;
    const WIDTH: usize = if D::IS_ROOMY { LANES } else { LANES / 2 };
    const HAS_HEADROOM: bool = true;

    fn with_prime(self, index: usize) -> Self {
        Self::new(self.doubles, index)
    }

    fn prime_index(self) -> usize {
        self.index
    }

    #[inline(always)]
    fn vectorize<T>(self, work: impl FnOnce() -> T) -> T {
        self.doubles.vectorize(work)
    }

    fn encode(self, residue: u64) -> u64 {
        let residue = residue as f64;
        (if 2.0 * residue > self.p { residue - self.p } else { residue }).to_bits()
    }

    fn factor(self, residue: u64) -> Factor<u64> {
        let value = self.encode(residue);
        Factor { value, quotient: (f64::from_bits(value) / self.p).to_bits() }
    }

    #[inline(always)]
    fn splat(self, word: u64) -> D::Vector {
        self.doubles.splat(f64::from_bits(word))
    }

    #[inline(always)]
    fn load(self, block: &Block) -> D::Vector {
        self.doubles.load(block)
    }

    #[inline(always)]
    fn store(self, vector: D::Vector) -> Block {
        self.doubles.store(vector)
    }

    #[inline(always)]
    fn prefetch<T>(self, data: &T) {
        self.doubles.prefetch(data);
    }

    #[inline(always)]
    fn transpose(self, rows: [D::Vector; LANES]) -> [D::Vector; LANES] {
        self.doubles.transpose(rows)
    }

    /// The high 32 bits times 2^32 are exact in a double and reduce to about ±p/2.
    #[inline(always)]
    fn reduce_limbs(self, limbs: &[u64; LANES]) -> D::Vector {
        let (v, words) = (self.doubles, self.load(&Block(*limbs)));
        let high = v.mul(self.to_doubles(v.high_halves(words)), v.splat((1u64 << 32) as f64));
        v.add(self.narrow(high), self.to_doubles(v.and(words, self.splat(0xffff_ffff))))
    }

    #[inline(always)]
    fn narrow(self, a: D::Vector) -> D::Vector {
        let v = self.doubles;
        v.mul_sub_from(v.nearest(a, v.splat(self.p_reciprocal)), v.splat(self.p), a)
    }

    #[inline(always)]
    fn least(self, a: D::Vector) -> D::Vector {
        self.narrow(a)
    }

    #[inline(always)]
    fn canonical(self, a: D::Vector) -> D::Vector {
        self.doubles.add_if_negative(a, self.doubles.splat(self.p))
    }

    #[inline(always)]
    fn decode(self, a: D::Vector) -> Block {
        let bias = self.doubles.splat(INTEGER_BIAS);
        self.store(self.doubles.xor(self.add(a, bias), bias))
    }

    #[inline(always)]
    fn recode(self, integers: &Block) -> D::Vector {
        self.to_doubles(self.load(integers))
    }

    #[inline(always)]
    fn add(self, a: D::Vector, b: D::Vector) -> D::Vector {
        self.doubles.add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: D::Vector, b: D::Vector) -> D::Vector {
        self.doubles.sub(a, b)
    }

    /// |a·b/p| ≤ 2.5·0.52·p < 1.3·2^50, so the result is within (1/2 + 1.3/4)·p.
    #[inline(always)]
    fn mul(self, a: D::Vector, b: D::Vector) -> D::Vector {
        self.doubles.mul_mod(a, b, self.doubles.splat(self.p), self.doubles.splat(self.p_reciprocal))
    }

    /// As for `scale`, q is within 1/2 + 0.52/32.
    #[inline(always)]
    fn scale_least(self, a: D::Vector, by: Factor<D::Vector>) -> D::Vector {
        self.scale(a, by)
    }

    /// For |a| ≤ 4p: |w| ≤ p/2, so |a·w/p| < 2^51, and w/p is rounded by at most 2^−55. So q is within
    /// 1/2 + 1/8, and the result within 5p/8.
    #[inline(always)]
    fn scale(self, a: D::Vector, by: Factor<D::Vector>) -> D::Vector {
        let v = self.doubles;
        v.remainder([a, by.value, v.mul(a, by.value)], v.nearest(a, by.quotient), v.splat(self.p))
    }
}

//! Bellard's series on vectors of doubles. A lane is one of eight consecutive n, and the seven terms
//! of each are seven vectors, whose chains of products hide one another's latency.
//!
//! Every double holds an integer. With d < 2^49, a remainder modulo d is within 3d/4 of zero, and with
//! p < 2^50, one modulo p is within 7p/8: the bounds stand beside the products that need them.
// Closures would not be compiled for the kernel's instructions, so the loops are spelled out.
#![allow(clippy::needless_range_loop)]

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{ModMul, ModPow};

use super::sum::{LIMB_BITS, Quotient, Request, Sum, TERMS};
use crate::arith::Montgomery;
use crate::arith::residue::wide;
use crate::arith::simd::{Block, Doubles, LANES, OnDoubles};
use crate::error::Result;
use crate::fault::exposed;
use crate::seal::{Alarm, Sealed};

const STEP: u64 = LANES as u64;
/// A lane adds up at most 2^12 limbs of 2^40, which a double holds.
pub const CHUNK: u64 = STEP << 12;
/// From here d > 2^14, so that 2^63/d is within what `nearest` takes.
const FIRST_INDEX: u64 = 1 << 12;
/// Before this, d = 10n + 9 is below 2^49.
pub const END_INDEX: u64 = (1 << 49) / 10 - 1;
/// Leaves the ladder a squaring, before which the lanes part.
const LEAST_EXPONENT: u64 = 64;
/// Checks that the limbs of the fraction are those of the remainders.
const CHECK_PRIME: u64 = (1 << 50) - 27;

/// The part of `indices` that the kernel can sum.
pub fn reach(request: &Request, indices: &Range<u64>) -> Range<u64> {
    let end = request.m.saturating_sub(6 + LEAST_EXPONENT) / 10;
    let end = end.min(END_INDEX);
    indices.start.max(FIRST_INDEX).next_multiple_of(STEP)..indices.end.min(end) / STEP * STEP
}

/// At most [`CHUNK`] indices, within [`reach`].
pub struct Chunk<'a> {
    pub alarm: &'a Alarm,
    pub request: &'a Request,
    pub indices: Range<u64>,
}

type Seven<T> = [T; TERMS.len()];

/// For each term and lane, Σ a/d modulo a prime as numerator/denominator.
struct Running {
    prime: u64,
    /// 2^e, and what takes it eight indices on. For the check, 2^precision and 1.
    power: Block,
    step: u64,
    numerators: Seven<Block>,
    denominators: Seven<Block>,
}

fn is_narrow(prime: u64) -> bool {
    prime < 1 << 50
}

fn doubles(value: impl Fn(u64) -> u64) -> Block {
    Block(std::array::from_fn(|lane| (value(lane as u64) as f64).to_bits()))
}

fn integer(word: u64) -> i64 {
    f64::from_bits(word) as i64
}

/// The w_j·(−1)^n of each term and lane, with their indices.
fn weights() -> impl Iterator<Item = (i64, usize, usize)> {
    (0..TERMS.len()).flat_map(|j| {
        (0..LANES).map(move |lane| (if lane % 2 == 0 { TERMS[j].0 } else { -TERMS[j].0 }, j, lane))
    })
}

impl Running {
    /// A wide prime's words are plain integers.
    fn new(prime: u64, exponent: impl Fn(u64) -> u64, step: u64) -> Self {
        let encode = |value: u64| if is_narrow(prime) { (value as f64).to_bits() } else { value };
        let power = Block(std::array::from_fn(|lane| encode(2.mod_pow(exponent(lane as u64), prime))));
        Self {
            prime,
            power,
            step,
            numerators: [Block::ZERO; 7],
            denominators: [Block([encode(1); LANES]); 7],
        }
    }

    /// Adds a/d. As |a| ≤ 7p/8 + 3d/4 < 13p/8, the quotient of a·denominator is below 1.43·2^50, and the
    /// others are smaller. So each product is within 7p/8, and a numerator within 7p/4.
    #[inline(always)]
    fn add<D: Doubles>(&mut self, v: D, a: &Seven<D::Vector>, d: &Seven<D::Vector>) {
        let (p, reciprocal) = (v.splat(self.prime as f64), v.splat(1.0 / self.prime as f64));
        for j in 0..TERMS.len() {
            let (numerator, denominator) = (v.load(&self.numerators[j]), v.load(&self.denominators[j]));
            let sum =
                v.add(v.mul_mod(numerator, d[j], p, reciprocal), v.mul_mod(a[j], denominator, p, reciprocal));
            self.numerators[j] = v.store(sum);
            self.denominators[j] = v.store(v.mul_mod(denominator, d[j], p, reciprocal));
        }
    }

    #[inline(always)]
    fn times<D: Doubles>(&self, v: D, a: D::Vector, b: D::Vector) -> D::Vector {
        v.mul_mod(a, b, v.splat(self.prime as f64), v.splat(1.0 / self.prime as f64))
    }

    /// Adds (2^e − r)/d in integers. Both parts gain the same factor 2^−64, and stay below 2^62.
    #[inline(never)]
    fn add_wide(&mut self, remainders: &Seven<Block>, n: u64) {
        let modulo = Montgomery::new(self.prime);
        for lane in 0..LANES {
            for j in 0..TERMS.len() {
                let d = TERMS[j].1 * (n + lane as u64) + TERMS[j].2;
                let a = (self.power.0[lane] + self.prime).wrapping_sub(integer(remainders[j].0[lane]) as u64);
                let (numerator, denominator) =
                    (&mut self.numerators[j].0[lane], &mut self.denominators[j].0[lane]);
                *numerator = modulo.reduce(wide(*numerator, d) + wide(a, *denominator));
                *denominator = modulo.reduce(wide(*denominator, d));
            }
            self.power.0[lane] = self.power.0[lane].mod_mul(self.step, self.prime);
        }
    }

    fn total(&self) -> u64 {
        let decode = |word: u64| if is_narrow(self.prime) { integer(word) } else { word as i64 };
        let (mut numerators, mut total) = (self.numerators, Quotient::zero(self.prime));
        numerators[0] = exposed(numerators[0]);
        weights().for_each(|(weight, j, lane)| {
            total.add(weight, decode(numerators[j].0[lane]), decode(self.denominators[j].0[lane]))
        });
        total.value()
    }
}

/// 2^(e + 10·(7 − lane)) modulo d, by squaring from the top six bits of e.
#[inline(always)]
fn remainders<D: Doubles>(
    v: D,
    e: u64,
    spread: D::Vector,
    d: &Seven<D::Vector>,
    reciprocals: &Seven<D::Vector>,
) -> Seven<D::Vector> {
    let steps = e.ilog2() - 5;
    let mut r = [v.splat((1u64 << (e >> steps)) as f64); 7];
    for j in 0..TERMS.len() {
        r[j] = v.mul_sub_from(v.nearest(r[j], reciprocals[j]), d[j], r[j]);
    }
    for bit in (0..steps).rev() {
        if bit == 0 {
            for j in 0..TERMS.len() {
                let scaled = v.mul(r[j], spread);
                r[j] = v.mul_sub_from(v.nearest(scaled, reciprocals[j]), d[j], scaled);
            }
        }
        // The quotient is at most 2·(3/4)²·d < 2^50.
        let factor = v.splat((1 + (e >> bit & 1)) as f64);
        for j in 0..TERMS.len() {
            r[j] = v.mul_mod(r[j], v.mul(r[j], factor), d[j], reciprocals[j]);
        }
    }
    r
}

impl OnDoubles for Chunk<'_> {
    type Output = Result<Sealed<Sum>>;

    fn run<D: Doubles>(self, v: D) -> Self::Output {
        let Self { alarm, request, indices } = self;
        let running = |&prime: &u64| {
            let step = prime.div_ceil(2).mod_pow(10 * STEP, prime);
            Running::new(prime, |lane| request.exponent(indices.start + lane) as u64, step)
        };
        let mut wholes: Vec<_> = request.primes.iter().map(running).collect();
        let mut check = Running::new(CHECK_PRIME, |_| request.precision(), 1);
        let mut limbs = vec![[Block::ZERO; 7]; request.limbs as usize];
        let (first, spread) = (
            TERMS.map(|(_, a, b)| doubles(|lane| a * (indices.start + lane) + b)),
            doubles(|lane| 1 << (5 * (7 - lane))),
        );
        v.vectorize(
            #[inline(always)]
            || {
                let (mut d, mut reciprocals, mut a) =
                    ([v.splat(0.0); 7], [v.splat(0.0); 7], [v.splat(0.0); 7]);
                for n in indices.clone().step_by(LANES) {
                    for j in 0..TERMS.len() {
                        d[j] = v.add(v.load(&first[j]), v.splat((TERMS[j].1 * (n - indices.start)) as f64));
                        reciprocals[j] = v.div(v.splat(1.0), d[j]);
                    }
                    let mut r = remainders(
                        v,
                        request.exponent(n + STEP - 1) as u64,
                        v.load(&spread),
                        &d,
                        &reciprocals,
                    );
                    r[0] = v.load(&exposed(v.store(r[0])));
                    // Long division of r by d, which leaves r/d within 3/4 of the last limb's unit.
                    let mut rest = r;
                    for sums in &mut limbs {
                        for j in 0..TERMS.len() {
                            let scaled = v.mul(rest[j], v.splat((1u64 << LIMB_BITS) as f64));
                            let limb = v.nearest(scaled, reciprocals[j]);
                            (rest[j], sums[j]) =
                                (v.mul_sub_from(limb, d[j], scaled), v.store(v.add(v.load(&sums[j]), limb)));
                        }
                    }
                    for j in 0..TERMS.len() {
                        a[j] = v.sub(check.times(v, r[j], v.load(&check.power)), rest[j]);
                    }
                    check.add(v, &a, &d);
                    for whole in &mut wholes {
                        if !is_narrow(whole.prime) {
                            let mut stored = [Block::ZERO; 7];
                            for j in 0..TERMS.len() {
                                stored[j] = v.store(r[j]);
                            }
                            whole.add_wide(&stored, n);
                            continue;
                        }
                        let power = v.load(&whole.power);
                        for j in 0..TERMS.len() {
                            a[j] = v.sub(power, r[j]);
                        }
                        whole.add(v, &a, &d);
                        whole.power = v.store(whole.times(v, power, v.splat(whole.step as f64)));
                    }
                }
            },
        );
        let limb = |sums: &Seven<Block>| {
            weights()
                .map(|(weight, j, lane)| i128::from(weight) * i128::from(integer(sums[j].0[lane])))
                .sum::<i128>()
        };
        let fraction = exposed(
            limbs
                .iter()
                .fold(Integer::default(), |higher, sums| (higher << LIMB_BITS) + Integer::from(limb(sums))),
        );
        let sum = Sum { residues: wholes.iter().map(Running::total).collect(), fraction };
        sum.sealed_by(alarm, check.total(), CHECK_PRIME)
    }
}

//! From convolutions modulo each prime to the limbs of the product.

use std::ops::Range;
use std::sync::LazyLock;

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{DivMod, ModMul};

use super::lanes::{Block, Factor, LANES, Lanes};
use super::primes::{self, PRIMES};
use super::scratch::Scratch;
use crate::arith::limbs::{self, Product, Radix};
use crate::arith::modular::residue;
use crate::threads::{self, each_chunk};

const BATCH_BLOCKS: usize = 32;
const CHUNK_LIMBS: usize = 1 << 15;

/// `INVERSES[i][j]` is 1/p_j modulo p_i.
static INVERSES: LazyLock<[[u64; 4]; 4]> =
    LazyLock::new(|| PRIMES.map(|p| PRIMES.map(|other| primes::inverse(other, p))));

/// 1, p0, p0·p1 and p0·p1·p2, as three limbs each.
pub type Weights = [[u64; 3]; 4];

pub fn weights<R: Radix>() -> Weights {
    std::array::from_fn(|count| {
        let mut rest: Natural = PRIMES[..count].iter().map(|&p| Natural::from(p)).product();
        std::array::from_fn(|_| {
            let (quotient, limb) = (&rest).div_mod(Natural::from(R::BASE));
            rest = quotient;
            u64::try_from(&limb).expect("a limb is below 2^64")
        })
    })
}

/// Garner's form: a coefficient is v0 + v1·p0 + v2·p0·p1 + …, with each v_i below p_i.
struct Garner<L, const N: usize> {
    lanes: [L; N],
    /// Undoes the factor that the transforms leave.
    unscale: [Factor<u64>; N],
    inverses: [[Factor<u64>; N]; N],
}

impl<L: Lanes, const N: usize> Garner<L, N> {
    fn new(lanes: L, padded_length: usize) -> Self {
        let lanes: [L; N] = std::array::from_fn(|i| lanes.with_prime(i));
        let unscale = std::array::from_fn(|i| {
            let p = PRIMES[i];
            // The length divides p − 1, so its inverse is −(p − 1)/length.
            let inverse_length = p - ((p - 1) >> padded_length.ilog2());
            lanes[i].factor(inverse_length.mod_mul((1 << L::MUL_SHIFT) % p, p))
        });
        let inverses = std::array::from_fn(|i| std::array::from_fn(|j| lanes[i].factor(INVERSES[i][j])));
        Self { lanes, unscale, inverses }
    }

    /// The v_i of the first blocks of `residues`. A loop for each step keeps its chain of results short.
    #[inline(always)]
    fn digits(&self, residues: [&[Block]; N], v: &mut [[Block; BATCH_BLOCKS]; N]) {
        for (i, &residues) in residues.iter().enumerate() {
            let (lanes, (earlier, own)) = (self.lanes[i], v.split_at_mut(i));
            let (own, unscale) = (&mut own[0], lanes.splat_factor(self.unscale[i]));
            for (block, residue) in own.iter_mut().zip(residues) {
                let rest = lanes.scale(lanes.load(residue), unscale);
                *block = if i == 0 { lanes.decode(lanes.canonical(rest)) } else { lanes.store(rest) };
            }
            for (j, earlier) in earlier.iter().enumerate() {
                let inverse = lanes.splat_factor(self.inverses[i][j]);
                for (block, earlier) in own.iter_mut().zip(earlier).take(residues.len()) {
                    let rest = lanes.scale(lanes.sub(lanes.load(block), lanes.recode(earlier)), inverse);
                    *block = if j + 1 == i { lanes.decode(lanes.canonical(rest)) } else { lanes.store(rest) };
                }
            }
        }
    }
}

/// What the limbs written so far owe to the next two.
#[derive(Default, Clone, Copy)]
struct Owed {
    carry: u64,
    next: u128,
    after_next: u128,
}

impl Owed {
    /// Adds a coefficient and takes off a limb. A column is at most five terms below 2^50·B,
    /// so it is within what `Radix::split` takes.
    #[inline(always)]
    fn push<R: Radix, const N: usize>(&mut self, v: [u64; N], weights: &Weights) -> u64 {
        let mut columns = [self.next + u128::from(v[0]), self.after_next, 0];
        for i in 1..N {
            for limb in 0..i {
                columns[limb] += u128::from(v[i]) * u128::from(weights[i][limb]);
            }
        }
        let (quotient, remainder) = R::split(columns[0]);
        let (limb, overflow) = R::add(remainder, self.carry);
        *self = Self { carry: quotient + u64::from(overflow), next: columns[1], after_next: columns[2] };
        limb
    }

    fn pay<R: Radix>(self, limbs: &mut [u64]) {
        limbs::add_wide::<R>(limbs, self.next + u128::from(self.carry));
        limbs::add_wide::<R>(&mut limbs[1..], self.after_next);
    }
}

pub fn recombine<L: Lanes, R: Radix, const N: usize>(
    lanes: L,
    residues: &[Scratch; N],
    padded_length: usize,
    kept: Range<usize>,
    weights: &Weights,
) -> Product {
    let garner = Garner::<L, N>::new(lanes, padded_length);
    let chunk = |start: usize, limbs: &mut [u64]| {
        let residues = std::array::from_fn(|i| &residues[i][start / LANES..]);
        recombine_chunk::<L, R, N>(&garner, &residues, weights, limbs)
    };
    let mut limbs = threads::filled(0, kept.len());
    if kept.start == 0 && kept.end <= CHUNK_LIMBS {
        chunk(0, &mut limbs);
        return Product { limbs, dropped_residue: 0 };
    }
    // A dropped chunk, with what it owes, lives only until its residue is known.
    let dropped = |start: usize| {
        let length = CHUNK_LIMBS.min(kept.start - start);
        let mut scratch = Scratch::new(length / LANES + 1);
        let limbs: &mut [u64] = bytemuck::cast_slice_mut(&mut scratch);
        let owed = chunk(start, &mut limbs[..length]);
        limbs[length..].fill(0);
        owed.pay::<R>(&mut limbs[length..]);
        residue::reduced(residue::wide(residue::of_limbs::<R>(limbs), residue::of_power::<R>(start)))
    };
    let mut starts: Vec<usize> = (0..kept.start).step_by(CHUNK_LIMBS).collect();
    let parts = each_chunk(&mut starts, 1, &|_, start| dropped(start[0]));
    let dropped_residue = residue::reduced(parts.into_iter().map(u128::from).sum());
    let debts =
        each_chunk(&mut limbs, CHUNK_LIMBS, &|index, limbs| chunk(kept.start + index * CHUNK_LIMBS, limbs));
    for (start, owed) in (CHUNK_LIMBS..limbs.len()).step_by(CHUNK_LIMBS).zip(debts) {
        owed.pay::<R>(&mut limbs[start..]);
    }
    Product { limbs, dropped_residue }
}

fn recombine_chunk<L: Lanes, R: Radix, const N: usize>(
    garner: &Garner<L, N>,
    residues: &[&[Block]; N],
    weights: &Weights,
    limbs: &mut [u64],
) -> Owed {
    garner.lanes[0].vectorize(
        #[inline(always)]
        move || {
            let (mut owed, mut batch) = (Owed::default(), [[Block::ZERO; BATCH_BLOCKS]; N]);
            for (index, limbs) in limbs.chunks_mut(BATCH_BLOCKS * LANES).enumerate() {
                let residues =
                    residues.map(|residues| &residues[index * BATCH_BLOCKS..][..limbs.len().div_ceil(LANES)]);
                garner.digits(residues, &mut batch);
                let (whole, rest) = limbs.as_chunks_mut::<LANES>();
                for (block, limbs) in (0..BATCH_BLOCKS).zip(&mut *whole) {
                    for (lane, limb) in limbs.iter_mut().enumerate() {
                        *limb = owed.push::<R, N>(batch.each_ref().map(|v| v[block].0[lane]), weights);
                    }
                }
                for (lane, limb) in rest.iter_mut().enumerate() {
                    *limb = owed.push::<R, N>(batch.each_ref().map(|v| v[whole.len()].0[lane]), weights);
                }
            }
            owed
        },
    )
}

//! Tables of roots of unity, built on first use.
//!
//! A transform is a binary tree. Node j holds a polynomial modulo x^m − w_j², and splits it into
//! the residues modulo x^(m/2) − w_j (node 2j) and x^(m/2) + w_j (node 2j + 1).

use std::sync::OnceLock;

use malachite::base::num::arithmetic::traits::ModMul;

use super::lanes::{Block, Factor, LANES, Lanes};
use super::primes::{self, MAX_LOG_LENGTH, PRIMES};

/// A transform is truncated to a multiple of this many residues.
pub const TILE: usize = LANES * LANES;

/// *Slots* count a node, its two children and its four grandchildren from 0.
pub struct Twiddles {
    /// w_j for each node j.
    pub nodes: Vec<Factor<u64>>,
    /// For the levels within a vector: eight nodes side by side, then their other slots, and so on.
    pub by_lane: Vec<Factor<Block>>,
}

pub struct Tables {
    pub forward: Twiddles,
    pub inverse: Twiddles,
    pub half: Factor<u64>,
}

/// The root of order `length` for the kernel's prime, and its inverse.
pub fn roots(lanes: impl Lanes, length: usize) -> [u64; 2] {
    static ROOTS: [OnceLock<[u64; 2]>; PRIMES.len()] = [const { OnceLock::new() }; PRIMES.len()];
    let p = PRIMES[lanes.prime_index()];
    let largest = ROOTS[lanes.prime_index()].get_or_init(|| {
        let root = primes::primitive_root_of_unity(p);
        [root, primes::inverse(root, p)]
    });
    largest.map(|root| primes::root_of_order(root, length.ilog2(), p))
}

/// The tables for a tree with `leaves` leaves, a power of two.
///
/// A table starts with every shorter one. So few lengths are made, and transforms share them in the cache.
pub fn tables<L: Lanes>(lanes: L, leaves: usize) -> &'static Tables {
    const SIZES: usize = MAX_LOG_LENGTH as usize / 5 + 1;
    static CACHE: [[[OnceLock<Tables>; SIZES]; PRIMES.len()]; 4] =
        [const { [const { [const { OnceLock::new() }; SIZES] }; PRIMES.len()] }; 4];
    let size = leaves.ilog2().div_ceil(5) as usize;
    CACHE[L::INDEX][lanes.prime_index()][size].get_or_init(|| {
        let leaves = 1 << (5 * size);
        let [forward, inverse] = roots(lanes, leaves).map(|root| twiddles(lanes, root, leaves));
        let half = lanes.factor(PRIMES[lanes.prime_index()].div_ceil(2));
        Tables { forward, inverse, half }
    })
}

/// root^(j with its bits reversed) for each j below `count`, a power of two.
pub fn bit_reversed_powers(root: u64, count: usize, p: u64) -> Vec<u64> {
    let squares = std::iter::successors(Some(root), |root| Some(root.mod_mul(*root, p)));
    let squares: Vec<u64> = squares.take(count.ilog2() as usize).collect();
    let mut powers = vec![1u64];
    for step in squares.into_iter().rev() {
        for j in 0..powers.len() {
            powers.push(powers[j].mod_mul(step, p));
        }
    }
    powers
}

fn twiddles<L: Lanes>(lanes: L, root: u64, leaves: usize) -> Twiddles {
    let powers = bit_reversed_powers(root, (leaves / 2).max(1), PRIMES[lanes.prime_index()]);
    let nodes: Vec<_> = powers.into_iter().map(|w| lanes.factor(w)).collect();
    let slots = L::WIDTH - 1;
    let by_lane = (0..leaves / (LANES * L::WIDTH) * slots).map(|index| {
        let (first, slot) = (index / slots * LANES, index % slots);
        let depth = (slot + 1).ilog2();
        let node = |lane: usize| nodes[((first + lane) << depth) + slot + 1 - (1 << depth)];
        Factor {
            value: Block(std::array::from_fn(|lane| node(lane).value)),
            quotient: Block(std::array::from_fn(|lane| node(lane).quotient)),
        }
    });
    Twiddles { by_lane: by_lane.collect(), nodes }
}

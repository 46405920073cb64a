//! The inner loops of a transform. All are inlined into a kernel's `vectorize`.

use super::lanes::{Block, Factor, LANES, Lanes};
use super::twiddles::Twiddles;

pub trait Direction {
    const IS_FORWARD: bool;

    /// Whether a kernel with headroom must narrow at one of `count` levels done together. `low` is the
    /// index of the butterfly's first value.
    fn must_narrow(level: usize, count: usize, low: usize) -> bool;

    fn butterfly<L: Lanes>(lanes: L, pair: Pair<L>, w: Twiddle<L>, narrows: bool) -> Pair<L>;
}

type Pair<L> = (<L as Lanes>::Vector, <L as Lanes>::Vector);

/// `None` is 1.
type Twiddle<L> = Option<Factor<<L as Lanes>::Vector>>;

pub struct Forward;
pub struct Inverse;

impl Direction for Forward {
    const IS_FORWARD: bool = true;

    /// Up to three levels narrow only their first value, to 0.52p. Each level adds 5p/8, so a result is
    /// within 2.4p, and the other values reach at most 3.75p before they are scaled.
    #[inline(always)]
    fn must_narrow(level: usize, _: usize, low: usize) -> bool {
        level == 0 && low == 0
    }

    #[inline(always)]
    fn butterfly<L: Lanes>(lanes: L, (a, b): Pair<L>, w: Twiddle<L>, narrows: bool) -> Pair<L> {
        let a = if narrows { lanes.narrow(a) } else { a };
        match w {
            Some(w) => lanes.plus_and_minus(a, b, w),
            None => (lanes.add(a, lanes.narrow(b)), lanes.sub(a, lanes.narrow(b))),
        }
    }
}

impl Direction for Inverse {
    const IS_FORWARD: bool = false;

    /// Two levels take narrow values to 4p at most, so the last one narrows, and every second before it.
    #[inline(always)]
    fn must_narrow(level: usize, count: usize, _: usize) -> bool {
        (count - level) % 2 == 1
    }

    #[inline(always)]
    fn butterfly<L: Lanes>(lanes: L, (a, b): Pair<L>, w: Twiddle<L>, narrows: bool) -> Pair<L> {
        let (sum, difference) = (lanes.add(a, b), lanes.sub(a, b));
        let turned = if let Some(w) = w { lanes.scale(difference, w) } else { lanes.narrow(difference) };
        (if narrows { lanes.narrow(sum) } else { sum }, turned)
    }
}

/// Writes a loop out in full, so that the vectors it indexes stay in registers.
macro_rules! unrolled {
    ($index:ident in [$($value:literal),+] $body:block) => {
        $({ let $index: usize = $value; $body })+
    };
}

/// Runs its body for each of `count` ≤ 8 vectors in each of `sets` sets.
macro_rules! each_vector {
    ($set:ident of $sets:tt, $index:ident of $count:expr, $body:block) => {
        unrolled!($index in [0, 1, 2, 3, 4, 5, 6, 7] {
            if $index < $count {
                #[allow(clippy::needless_range_loop, reason = "a set indexes both registers and memory")]
                for $set in 0..$sets $body
            }
        })
    };
}

/// Runs its body for each `WIDTH` lanes of a block.
macro_rules! each_part {
    ($part:ident of $lanes:ident $body:block) => {
        unrolled!($part in [0, 1] { if $part * $lanes::WIDTH < LANES $body })
    };
}

/// One level, on as many blocks as `low` has.
#[inline(always)]
pub fn pairs<L: Lanes, D: Direction>(lanes: L, low: &mut [Block], high: &mut [Block], w: Factor<u64>) {
    let w = lanes.splat_factor(w);
    for (low, high) in low.iter_mut().zip(high) {
        let (a, b) = D::butterfly(lanes, (lanes.load(low), lanes.load(high)), Some(w), true);
        (*low, *high) = (lanes.store(a), lanes.store(b));
    }
}

/// Up to three levels, on the first 2^`count` vectors of each set. `w` gives the twiddle for a set and a slot.
#[inline(always)]
fn levels<L: Lanes, D: Direction, const N: usize>(
    lanes: L,
    sets: &mut [[L::Vector; LANES]; N],
    count: usize,
    w: impl Fn(usize, usize) -> Twiddle<L>,
) {
    unrolled!(level in [0, 1, 2] {
        unrolled!(set in [0, 1] {
            unrolled!(pair in [0, 1, 2, 3] {
                if level < count && set < N && 2 * pair < 1 << count {
                    let depth = if D::IS_FORWARD { level } else { count - 1 - level };
                    let (v, half) = (&mut sets[set % N], 1 << (count - 1 - depth));
                    let (slot, i) = ((1 << depth) - 1 + pair / half, pair + pair / half * half);
                    let narrows = !L::HAS_HEADROOM || D::must_narrow(level, count, i);
                    (v[i], v[i + half]) = D::butterfly(lanes, (v[i], v[i + half]), w(set, slot), narrows);
                }
            });
        });
    });
}

/// Two levels: a node and its children.
#[inline(always)]
pub fn quarters<L: Lanes, D: Direction>(lanes: L, data: &mut [Block], twiddles: &Twiddles, node: usize) {
    let own = lanes.splat_factor(twiddles.nodes[node]);
    let (left, right) =
        (lanes.splat_factor(twiddles.nodes[2 * node]), lanes.splat_factor(twiddles.nodes[2 * node + 1]));
    // Where a vector is one register, two sets at once hide their latency.
    match (node, L::WIDTH) {
        (0, _) => quarters_by::<L, D, 1>(lanes, data, [None, None, Some(right)]),
        (_, LANES) => quarters_by::<L, D, 2>(lanes, data, [Some(own), Some(left), Some(right)]),
        _ => quarters_by::<L, D, 1>(lanes, data, [Some(own), Some(left), Some(right)]),
    }
}

/// `N` blocks of each quarter at a time. A quarter is always an even number of blocks.
#[inline(always)]
fn quarters_by<L: Lanes, D: Direction, const N: usize>(lanes: L, data: &mut [Block], w: [Twiddle<L>; 3]) {
    let data = data.as_chunks_mut::<N>().0;
    let quarter = data.len() / 4;
    let (low, high) = data.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let (blocks, mut v) = ([a, b, c, d], [[lanes.splat(0); LANES]; N]);
        each_part!(part of L {
            each_vector!(set of N, i of 4, { v[set][i] = lanes.load_part(&blocks[i % 4][set], part) });
            levels::<L, D, N>(lanes, &mut v, 2, #[inline(always)] |_, slot| w[slot]);
            each_vector!(set of N, i of 4, { lanes.store_part(&mut blocks[i % 4][set], part, v[set][i]) });
        });
    }
}

/// Two levels on adjacent nodes of four vectors each, from `node` on.
#[inline(always)]
pub fn fours<L: Lanes, D: Direction>(lanes: L, data: &mut [Block], twiddles: &Twiddles, node: usize) {
    let (own, children) =
        (twiddles.nodes[node..].as_chunks::<2>().0, twiddles.nodes[2 * node..].as_chunks::<4>().0);
    for ((blocks, own), children) in data.chunks_exact_mut(L::WIDTH).zip(own).zip(children) {
        let mut v = [[lanes.splat(0); LANES]; 2];
        each_vector!(set of 2, i of 4, { v[set][i] = lanes.load_nth(blocks, 4 * set + i) });
        levels::<L, D, 2>(
            lanes,
            &mut v,
            2,
            #[inline(always)]
            |set, slot| {
                Some(lanes.splat_factor(if slot == 0 { own[set] } else { children[2 * set + slot - 1] }))
            },
        );
        each_vector!(set of 2, i of 4, { lanes.store_nth(blocks, 4 * set + i, v[set][i]) });
    }
}

/// The levels within each vector, of which the first is `node`. Squares of vectors are transposed for them,
/// and stay so in the transform, which pointwise products do not mind.
#[inline(always)]
pub fn lanewise<L: Lanes, D: Direction>(lanes: L, data: &mut [Block], twiddles: &Twiddles, node: usize) {
    let w = &twiddles.by_lane[node / LANES * (L::WIDTH - 1)..];
    if L::WIDTH == LANES && data.len() > LANES {
        lanewise_by::<L, D, 2>(lanes, data, w);
    } else {
        lanewise_by::<L, D, 1>(lanes, data, w);
    }
}

#[inline(always)]
fn lanewise_by<L: Lanes, D: Direction, const N: usize>(lanes: L, data: &mut [Block], w: &[Factor<Block>]) {
    let slots = L::WIDTH - 1;
    for (blocks, w) in data.chunks_exact_mut(N * L::WIDTH).zip(w.chunks_exact(N * slots)) {
        each_part!(part of L {
            let mut v = [[lanes.splat(0); LANES]; N];
            each_vector!(set of N, i of L::WIDTH, { v[set][i] = lanes.load_nth(blocks, (set + part) * L::WIDTH + i) });
            for square in v.iter_mut().filter(|_| D::IS_FORWARD) {
                *square = lanes.transpose(*square);
            }
            levels::<L, D, N>(lanes, &mut v, L::WIDTH.ilog2() as usize, #[inline(always)] |set, slot| {
                Some(lanes.load_factor(&w[set * slots + slot], part))
            });
            for square in v.iter_mut().filter(|_| !D::IS_FORWARD) {
                *square = lanes.transpose(*square);
            }
            each_vector!(set of N, i of L::WIDTH, { lanes.store_nth(blocks, (set + part) * L::WIDTH + i, v[set][i]) });
        });
    }
}

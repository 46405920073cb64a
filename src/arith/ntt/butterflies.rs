//! The inner loops of a transform. All are inlined into a kernel's `vectorize`.

use super::lanes::{Block, Factor, LANES, Lanes};
use super::twiddles::Twiddles;

pub trait Direction {
    /// The pairs of a radix-4 step in the order they are done, each with its twiddle: 0 for the
    /// node's own, 1 and 2 for its children's.
    const QUARTERS: [(usize, usize, usize); 4];

    fn butterfly<L: Lanes>(
        lanes: L,
        a: L::Vector,
        b: L::Vector,
        w: Factor<L::Vector>,
    ) -> (L::Vector, L::Vector);
}

pub struct Forward;
pub struct Inverse;

impl Direction for Forward {
    const QUARTERS: [(usize, usize, usize); 4] = [(0, 2, 0), (1, 3, 0), (0, 1, 1), (2, 3, 2)];

    #[inline(always)]
    fn butterfly<L: Lanes>(
        lanes: L,
        a: L::Vector,
        b: L::Vector,
        w: Factor<L::Vector>,
    ) -> (L::Vector, L::Vector) {
        let (a, b) = (lanes.narrow(a), lanes.scale(b, w));
        (lanes.add(a, b), lanes.sub(a, b))
    }
}

impl Direction for Inverse {
    const QUARTERS: [(usize, usize, usize); 4] = [(0, 1, 1), (2, 3, 2), (0, 2, 0), (1, 3, 0)];

    #[inline(always)]
    fn butterfly<L: Lanes>(
        lanes: L,
        a: L::Vector,
        b: L::Vector,
        w: Factor<L::Vector>,
    ) -> (L::Vector, L::Vector) {
        (lanes.narrow(lanes.add(a, b)), lanes.scale(lanes.sub(a, b), w))
    }
}

/// Writes a loop out in full, so that the vectors it indexes stay in registers.
macro_rules! unrolled {
    ($index:ident in [$($value:literal),+] $body:block) => {
        $({ let $index: usize = $value; $body })+
    };
}

/// One level, on as many blocks as `low` has.
#[inline(always)]
pub fn pairs<L: Lanes, D: Direction>(lanes: L, low: &mut [Block], high: &mut [Block], w: Factor<u64>) {
    let w = lanes.splat_factor(w);
    for (low, high) in low.iter_mut().zip(high) {
        let (a, b) = D::butterfly(lanes, lanes.load(low), lanes.load(high), w);
        (*low, *high) = (lanes.store(a), lanes.store(b));
    }
}

/// Two levels: a node and its children.
#[inline(always)]
pub fn quarters<L: Lanes, D: Direction>(lanes: L, data: &mut [Block], twiddles: &Twiddles, node: usize) {
    let w = [
        lanes.splat_factor(twiddles.nodes[node]),
        lanes.splat_factor(twiddles.nodes[2 * node]),
        lanes.splat_factor(twiddles.nodes[2 * node + 1]),
    ];
    if L::INTERLEAVES {
        quarters_by::<L, D, 2>(lanes, data, w)
    } else {
        quarters_by::<L, D, 1>(lanes, data, w)
    }
}

/// `N` blocks of each quarter at a time. A quarter is always an even number of blocks.
#[inline(always)]
fn quarters_by<L: Lanes, D: Direction, const N: usize>(
    lanes: L,
    data: &mut [Block],
    w: [Factor<L::Vector>; 3],
) {
    let data = data.as_chunks_mut::<N>().0;
    let quarter = data.len() / 4;
    let (low, high) = data.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let (blocks, mut v) = ([a, b, c, d], [[lanes.splat(0); N]; 4]);
        unrolled!(i in [0, 1, 2, 3] {
            for n in 0..N {
                v[i][n] = lanes.load(&blocks[i][n]);
            }
        });
        unrolled!(step in [0, 1, 2, 3] {
            let (i, j, twiddle) = D::QUARTERS[step];
            let (mut low, mut high) = (v[i], v[j]);
            for n in 0..N {
                (low[n], high[n]) = D::butterfly(lanes, low[n], high[n], w[twiddle]);
            }
            (v[i], v[j]) = (low, high);
        });
        unrolled!(i in [0, 1, 2, 3] {
            for n in 0..N {
                blocks[i][n] = lanes.store(v[i][n]);
            }
        });
    }
}

/// The depth and offset of the node with heap index `slot` + 1 in a tree over eight vectors.
#[inline(always)]
const fn depth_and_offset(slot: usize) -> (u32, usize) {
    let depth = (slot + 1).ilog2();
    (depth, slot + 1 - (1 << depth))
}

/// The butterflies of one node of a tree over eight vectors.
#[inline(always)]
fn tile_node<L: Lanes, D: Direction>(
    lanes: L,
    v: &mut [L::Vector; LANES],
    slot: usize,
    w: Factor<L::Vector>,
) {
    let (depth, offset) = depth_and_offset(slot);
    let half = 4 >> depth;
    unrolled!(step in [0, 1, 2, 3] {
        if step < half {
            let i = 2 * half * offset + step;
            (v[i], v[i + half]) = D::butterfly(lanes, v[i], v[i + half], w);
        }
    });
}

#[inline(always)]
fn descendant<L: Lanes>(lanes: L, twiddles: &Twiddles, node: usize, slot: usize) -> Factor<L::Vector> {
    let (depth, offset) = depth_and_offset(slot);
    lanes.splat_factor(twiddles.nodes[(node << depth) + offset])
}

/// The last six levels. The result stays transposed, which pointwise products do not mind.
#[inline(always)]
pub fn forward_tile<L: Lanes>(lanes: L, tile: &mut [Block; LANES], twiddles: &Twiddles, node: usize) {
    let (mut v, last) = ([lanes.splat(0); LANES], &twiddles.tiles[node]);
    unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { v[i] = lanes.load(&tile[i]); });
    unrolled!(slot in [0, 1, 2, 3, 4, 5, 6] {
        tile_node::<L, Forward>(lanes, &mut v, slot, descendant(lanes, twiddles, node, slot));
    });
    v = lanes.transpose(v);
    unrolled!(slot in [0, 1, 2, 3, 4, 5, 6] {
        tile_node::<L, Forward>(lanes, &mut v, slot, lanes.load_factor(&last[slot]));
    });
    unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { tile[i] = lanes.store(v[i]); });
}

#[inline(always)]
pub fn inverse_tile<L: Lanes>(lanes: L, tile: &mut [Block; LANES], twiddles: &Twiddles, node: usize) {
    let (mut v, last) = ([lanes.splat(0); LANES], &twiddles.tiles[node]);
    unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { v[i] = lanes.load(&tile[i]); });
    unrolled!(slot in [3, 4, 5, 6, 1, 2, 0] {
        tile_node::<L, Inverse>(lanes, &mut v, slot, lanes.load_factor(&last[slot]));
    });
    v = lanes.transpose(v);
    unrolled!(slot in [3, 4, 5, 6, 1, 2, 0] {
        tile_node::<L, Inverse>(lanes, &mut v, slot, descendant(lanes, twiddles, node, slot));
    });
    unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { tile[i] = lanes.store(v[i]); });
}

//! The inner loops of a transform. All are inlined into a kernel's `vectorize`.

use super::lanes::{Block, Factor, LANES, Lanes};
use super::twiddles::Twiddles;

pub trait Direction {
    /// The pairs of a radix-4 step in the order they are done, each with its twiddle: 0 for the
    /// node's own, 1 and 2 for its children's.
    const QUARTERS: [(usize, usize, usize); 4];

    /// A butterfly of the `level`-th level, from 0, of those done together. `low` is the index of `a`.
    fn butterfly<L: Lanes>(lanes: L, pair: Pair<L>, w: Twiddle<L>, level: u32, low: usize) -> Pair<L>;
}

type Pair<L> = (<L as Lanes>::Vector, <L as Lanes>::Vector);

/// `None` is 1.
type Twiddle<L> = Option<Factor<<L as Lanes>::Vector>>;

#[inline(always)]
fn turned<L: Lanes>(lanes: L, a: L::Vector, w: Twiddle<L>) -> L::Vector {
    match w {
        Some(w) => lanes.scale(a, w),
        None => lanes.narrow(a),
    }
}

pub struct Forward;
pub struct Inverse;

impl Direction for Forward {
    const QUARTERS: [(usize, usize, usize); 4] = [(0, 2, 0), (1, 3, 0), (0, 1, 1), (2, 3, 2)];

    /// With headroom, up to three levels narrow only their first value, to 0.52p. Each level adds 5p/8,
    /// so a result is within 2.4p, and the other values reach at most 3.75p before they are scaled.
    #[inline(always)]
    fn butterfly<L: Lanes>(lanes: L, (a, b): Pair<L>, w: Twiddle<L>, level: u32, low: usize) -> Pair<L> {
        let is_due = !L::HAS_HEADROOM || (level.is_multiple_of(3) && low == 0);
        let (a, b) = (if is_due { lanes.narrow(a) } else { a }, turned(lanes, b, w));
        (lanes.add(a, b), lanes.sub(a, b))
    }
}

impl Direction for Inverse {
    const QUARTERS: [(usize, usize, usize); 4] = [(0, 1, 1), (2, 3, 2), (0, 2, 0), (1, 3, 0)];

    /// With headroom, two levels take narrow values to 4p at most, so only every second one narrows.
    #[inline(always)]
    fn butterfly<L: Lanes>(lanes: L, (a, b): Pair<L>, w: Twiddle<L>, level: u32, _: usize) -> Pair<L> {
        let (is_due, sum) = (!L::HAS_HEADROOM || level % 2 == 1, lanes.add(a, b));
        (if is_due { lanes.narrow(sum) } else { sum }, turned(lanes, lanes.sub(a, b), w))
    }
}

/// Writes a loop out in full, so that the vectors it indexes stay in registers.
macro_rules! unrolled {
    ($index:ident in [$($value:literal),+] $body:block) => {
        $({ let $index: usize = $value; $body })+
    };
}

/// Runs its body for each `WIDTH` lanes of a block.
macro_rules! each_part {
    ($part:ident of $lanes:ident $body:block) => {
        unrolled!($part in [0, 1] { if $part * $lanes::WIDTH < LANES $body })
    };
}

/// A level at which both directions narrow.
const NARROWING_LEVEL: u32 = 3;

/// One level, on as many blocks as `low` has.
#[inline(always)]
pub fn pairs<L: Lanes, D: Direction>(lanes: L, low: &mut [Block], high: &mut [Block], w: Factor<u64>) {
    let w = lanes.splat_factor(w);
    for (low, high) in low.iter_mut().zip(high) {
        let (a, b) = D::butterfly(lanes, (lanes.load(low), lanes.load(high)), Some(w), NARROWING_LEVEL, 0);
        (*low, *high) = (lanes.store(a), lanes.store(b));
    }
}

/// Two levels: a node and its children.
#[inline(always)]
pub fn quarters<L: Lanes, D: Direction>(lanes: L, data: &mut [Block], twiddles: &Twiddles, node: usize) {
    let own = lanes.splat_factor(twiddles.nodes[node]);
    let (left, right) =
        (lanes.splat_factor(twiddles.nodes[2 * node]), lanes.splat_factor(twiddles.nodes[2 * node + 1]));
    // Where a vector is one register, two steps at once hide their latency.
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
        let (blocks, mut v) = ([a, b, c, d], [[lanes.splat(0); N]; 4]);
        each_part!(part of L {
            unrolled!(i in [0, 1, 2, 3] {
                for n in 0..N {
                    v[i][n] = lanes.load_part(&blocks[i][n], part);
                }
            });
            unrolled!(step in [0, 1, 2, 3] {
                let (i, j, twiddle) = D::QUARTERS[step];
                let (mut low, mut high) = (v[i], v[j]);
                for n in 0..N {
                    (low[n], high[n]) = D::butterfly(lanes, (low[n], high[n]), w[twiddle], step as u32 / 2, i);
                }
                (v[i], v[j]) = (low, high);
            });
            unrolled!(i in [0, 1, 2, 3] {
                for n in 0..N {
                    lanes.store_part(&mut blocks[i][n], part, v[i][n]);
                }
            });
        });
    }
}

/// The depth and offset of the node with heap index `slot` + 1 in a tree over eight vectors.
#[inline(always)]
const fn depth_and_offset(slot: usize) -> (u32, usize) {
    let depth = (slot + 1).ilog2();
    (depth, slot + 1 - (1 << depth))
}

/// The butterflies of one node of a tree over eight vectors. `levels` has the level of each depth.
#[inline(always)]
fn tile_node<L: Lanes, D: Direction>(
    lanes: L,
    v: &mut [L::Vector; LANES],
    slot: usize,
    w: Factor<L::Vector>,
    levels: [u32; 3],
) {
    let (depth, offset) = depth_and_offset(slot);
    let half = 4 >> depth;
    unrolled!(step in [0, 1, 2, 3] {
        if step < half {
            let i = 2 * half * offset + step;
            (v[i], v[i + half]) = D::butterfly(lanes, (v[i], v[i + half]), Some(w), levels[depth as usize], i);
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
    each_part!(part of L {
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { v[i] = lanes.load_part(&tile[i], part); });
        unrolled!(slot in [0, 1, 2, 3, 4, 5, 6] {
            tile_node::<L, Forward>(lanes, &mut v, slot, descendant(lanes, twiddles, node, slot), [0, 1, 2]);
        });
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { lanes.store_part(&mut tile[i], part, v[i]); });
    });
    let columns = transposed(lanes, tile);
    each_part!(part of L {
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { v[i] = lanes.load_part(&columns[i], part); });
        unrolled!(slot in [0, 1, 2, 3, 4, 5, 6] {
            tile_node::<L, Forward>(lanes, &mut v, slot, lanes.load_factor(&last[slot], part), [3, 4, 5]);
        });
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { lanes.store_part(&mut tile[i], part, v[i]); });
    });
}

#[inline(always)]
pub fn inverse_tile<L: Lanes>(lanes: L, tile: &mut [Block; LANES], twiddles: &Twiddles, node: usize) {
    let (mut v, last) = ([lanes.splat(0); LANES], &twiddles.tiles[node]);
    each_part!(part of L {
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { v[i] = lanes.load_part(&tile[i], part); });
        unrolled!(slot in [3, 4, 5, 6, 1, 2, 0] {
            tile_node::<L, Inverse>(lanes, &mut v, slot, lanes.load_factor(&last[slot], part), [2, 1, 0]);
        });
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { lanes.store_part(&mut tile[i], part, v[i]); });
    });
    let rows = transposed(lanes, tile);
    each_part!(part of L {
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { v[i] = lanes.load_part(&rows[i], part); });
        unrolled!(slot in [3, 4, 5, 6, 1, 2, 0] {
            tile_node::<L, Inverse>(lanes, &mut v, slot, descendant(lanes, twiddles, node, slot), [5, 4, 3]);
        });
        unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { lanes.store_part(&mut tile[i], part, v[i]); });
    });
}

#[inline(always)]
fn transposed<L: Lanes>(lanes: L, tile: &[Block; LANES]) -> [Block; LANES] {
    let (mut v, mut blocks) = ([lanes.splat(0); LANES], *tile);
    unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { v[i] = lanes.load(&tile[i]); });
    v = lanes.transpose(v);
    unrolled!(i in [0, 1, 2, 3, 4, 5, 6, 7] { blocks[i] = lanes.store(v[i]); });
    blocks
}

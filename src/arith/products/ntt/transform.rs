//! Truncated transforms on data that fits in cache, over the tree that `twiddles` describes.
//!
//! Forward transforms take and give wide values. Inverse ones take and give narrow values, and
//! leave them multiplied by the number of leaves.

use super::butterflies::{Direction, Forward, Inverse, fours, lanewise, pairs, quarters};
use super::lanes::{Block, LANES, Lanes};
use super::twiddles::{self, Tables};

/// So many blocks stay in the first-level cache, beside their twiddles.
const NEAR_BLOCKS: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaf {
    /// Split down to single residues.
    Tile,
    /// Stop at rows of this many blocks, which transforms each column of a matrix.
    Row(usize),
}

#[derive(Clone, Copy)]
pub struct Transform<L> {
    lanes: L,
    tables: &'static Tables,
    leaf: Leaf,
}

impl<L: Lanes> Transform<L> {
    /// The transform of `blocks` blocks as one sequence. It truncates to whole tiles.
    pub fn of_sequence(lanes: L, blocks: usize) -> Self {
        Self { lanes, tables: twiddles::tables(lanes, blocks * LANES), leaf: Leaf::Tile }
    }

    /// The transform of every column of a matrix. It truncates to whole rows of `width` blocks.
    pub fn of_columns(lanes: L, rows: usize, width: usize) -> Self {
        Self { lanes, tables: twiddles::tables(lanes, rows), leaf: Leaf::Row(width) }
    }

    /// Gives the first `wanted` blocks of the transform of `data[..filled]` padded with zeros.
    pub fn forward(&self, data: &mut [Block], filled: usize, wanted: usize) {
        self.forward_node(data, 0, filled, wanted);
    }

    /// Recovers a polynomial of at most `known` blocks from that many blocks of its transform.
    pub fn inverse(&self, data: &mut [Block], known: usize) {
        data[known..].fill(Block::ZERO);
        self.inverse_node(data, 0, known);
    }

    fn leaf_blocks(&self) -> usize {
        match self.leaf {
            Leaf::Tile => LANES,
            Leaf::Row(width) => width,
        }
    }

    fn forward_node(&self, data: &mut [Block], node: usize, filled: usize, wanted: usize) {
        let (length, half, lanes) = (data.len(), data.len() / 2, self.lanes);
        if length == self.leaf_blocks() || (wanted == length && filled > half) {
            data[filled..].fill(Block::ZERO);
            return self.whole::<Forward>(data, node);
        }
        let (low, high) = data.split_at_mut(half);
        let paired = filled.saturating_sub(half);
        let filled = filled.min(half);
        let w = self.tables.forward.nodes[node];
        lanes.vectorize(
            #[inline(always)]
            || pairs::<L, Forward>(lanes, &mut low[..paired], high, w),
        );
        if wanted > half {
            high[paired..filled].copy_from_slice(&low[paired..filled]);
            self.forward_node(high, 2 * node + 1, filled, wanted - half);
        }
        self.forward_node(low, 2 * node, filled, wanted.min(half));
    }

    /// `data[..known]` holds transformed values, and the rest holds this node's coefficients,
    /// multiplied by its number of leaves. Recovers the first `known` coefficients likewise.
    fn inverse_node(&self, data: &mut [Block], node: usize, known: usize) {
        if known == data.len() {
            return self.whole::<Inverse>(data, node);
        }
        let (half, lanes, tables) = (data.len() / 2, self.lanes, self.tables);
        let (low, high) = data.split_at_mut(half);
        lanes.vectorize(
            #[inline(always)]
            move || {
                let w = lanes.splat_factor(tables.forward.nodes[node]);
                if known > half {
                    let known = known - half;
                    self.whole::<Inverse>(low, 2 * node);
                    for (low, high) in low[known..].iter_mut().zip(&mut high[known..]) {
                        let left = lanes.load(low);
                        let right = lanes.narrow(lanes.sub(left, lanes.scale(lanes.load(high), w)));
                        *low = lanes.store(lanes.narrow(lanes.add(left, right)));
                        *high = lanes.store(right);
                    }
                    self.inverse_node(high, 2 * node + 1, known);
                    pairs::<L, Inverse>(lanes, &mut low[..known], high, tables.inverse.nodes[node]);
                } else {
                    let halve = lanes.splat_factor(tables.half);
                    for (low, high) in low[known..].iter_mut().zip(&high[known..]) {
                        let left = lanes.add(lanes.load(low), lanes.scale(lanes.load(high), w));
                        *low = lanes.store(lanes.scale(left, halve));
                    }
                    self.inverse_node(low, 2 * node, known);
                    for (low, high) in low[..known].iter_mut().zip(&*high) {
                        let twice = lanes.narrow(lanes.add(lanes.load(low), lanes.load(low)));
                        let coefficient = lanes.sub(twice, lanes.scale(lanes.load(high), w));
                        *low = lanes.store(lanes.narrow(coefficient));
                    }
                }
            },
        );
    }

    /// Depth first, until a node fits in the first-level cache. There each pass covers all its
    /// descendants, so that loops stay long.
    fn whole<D: Direction>(&self, data: &mut [Block], node: usize) {
        let last_blocks = if let Leaf::Row(width) = self.leaf { width } else { 4 * L::WIDTH / LANES };
        let levels = data.len().ilog2() - last_blocks.ilog2();
        let is_near = data.len() <= NEAR_BLOCKS || levels <= 2;
        // An odd level is done where it costs least: in cache, and on long halves.
        let (odd, twos) = if is_near { (levels % 2, levels / 2) } else { (0, 1) };
        let twiddles = if D::IS_FORWARD { &self.tables.forward } else { &self.tables.inverse };
        let lanes = self.lanes;
        lanes.vectorize(
            #[inline(always)]
            move || {
                for step in 0..twos + 2 {
                    let step = if D::IS_FORWARD { step } else { twos + 1 - step };
                    if step == 0 {
                        if odd == 1 {
                            let (low, high) = data.split_at_mut(data.len() / 2);
                            pairs::<L, D>(lanes, low, high, twiddles.nodes[node]);
                        }
                    } else if step <= twos {
                        let depth = odd + 2 * (step - 1);
                        let length = data.len() >> depth;
                        for index in 0..1 << depth {
                            quarters::<L, D>(
                                lanes,
                                &mut data[index * length..][..length],
                                twiddles,
                                (node << depth) + index,
                            );
                        }
                    } else if !is_near {
                        for (child, part) in (4 * node..).zip(data.chunks_mut(data.len() / 4)) {
                            self.whole::<D>(part, child);
                        }
                    } else if self.leaf == Leaf::Tile {
                        if !D::IS_FORWARD {
                            lanewise::<L, D>(lanes, data, twiddles, node << (levels + 2));
                        }
                        fours::<L, D>(lanes, data, twiddles, node << levels);
                        if D::IS_FORWARD {
                            lanewise::<L, D>(lanes, data, twiddles, node << (levels + 2));
                        }
                    }
                }
            },
        );
    }
}

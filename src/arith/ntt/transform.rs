//! Truncated transforms on data that fits in cache, over the tree that `twiddles` describes.
//!
//! Forward transforms take and give wide values. Inverse ones take and give narrow values, and
//! leave them multiplied by the number of leaves.

use super::butterflies::{Forward, Inverse, forward_tile, inverse_tile, pairs, quarters};
use super::lanes::{Block, LANES, Lanes};
use super::twiddles::{self, Tables};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaf {
    /// Split down to single residues, the last six levels a tile at a time.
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

    /// How many parts one step makes of a node, and their length. Shifts, as all are powers of two.
    #[inline(always)]
    fn parts(&self, data: &[Block]) -> (usize, usize) {
        let levels = (data.len().trailing_zeros() - self.leaf_blocks().trailing_zeros()).min(2);
        (1 << levels, data.len() >> levels)
    }

    fn forward_node(&self, data: &mut [Block], node: usize, filled: usize, wanted: usize) {
        let (length, half, lanes) = (data.len(), data.len() / 2, self.lanes);
        if length == self.leaf_blocks() || (wanted == length && filled > half) {
            data[filled..].fill(Block::ZERO);
            return self.forward_whole(data, node);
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

    fn forward_whole(&self, data: &mut [Block], node: usize) {
        let (lanes, twiddles) = (self.lanes, &self.tables.forward);
        lanes.vectorize(
            #[inline(always)]
            move || {
                let (parts, part) = self.parts(data);
                if parts == 4 {
                    quarters::<L, Forward>(lanes, data, twiddles, node);
                } else if parts == 2 {
                    let (low, high) = data.split_at_mut(part);
                    pairs::<L, Forward>(lanes, low, high, twiddles.nodes[node]);
                }
                if part > self.leaf_blocks() {
                    for child in 0..parts {
                        self.forward_whole(&mut data[child * part..][..part], parts * node + child);
                    }
                } else if self.leaf == Leaf::Tile {
                    for (child, tile) in data.as_chunks_mut().0.iter_mut().enumerate() {
                        forward_tile(lanes, tile, twiddles, parts * node + child);
                    }
                }
            },
        );
    }

    /// `data[..known]` holds transformed values, and the rest holds this node's coefficients,
    /// multiplied by its number of leaves. Recovers the first `known` coefficients likewise.
    fn inverse_node(&self, data: &mut [Block], node: usize, known: usize) {
        if known == data.len() {
            return self.inverse_whole(data, node);
        }
        let (half, lanes, tables) = (data.len() / 2, self.lanes, self.tables);
        let (low, high) = data.split_at_mut(half);
        lanes.vectorize(
            #[inline(always)]
            move || {
                let w = lanes.splat_factor(tables.forward.nodes[node]);
                if known > half {
                    let known = known - half;
                    self.inverse_whole(low, 2 * node);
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

    fn inverse_whole(&self, data: &mut [Block], node: usize) {
        let (lanes, twiddles) = (self.lanes, &self.tables.inverse);
        lanes.vectorize(
            #[inline(always)]
            move || {
                let (parts, part) = self.parts(data);
                if part > self.leaf_blocks() {
                    for child in 0..parts {
                        self.inverse_whole(&mut data[child * part..][..part], parts * node + child);
                    }
                } else if self.leaf == Leaf::Tile {
                    for (child, tile) in data.as_chunks_mut().0.iter_mut().enumerate() {
                        inverse_tile(lanes, tile, twiddles, parts * node + child);
                    }
                }
                if parts == 4 {
                    quarters::<L, Inverse>(lanes, data, twiddles, node);
                } else if parts == 2 {
                    let (low, high) = data.split_at_mut(part);
                    pairs::<L, Inverse>(lanes, low, high, twiddles.nodes[node]);
                }
            },
        );
    }
}

//! Convolutions modulo one prime that outgrow the cache, in three threaded passes over a matrix.
//!
//! The top levels of the transform tree act on columns, a strip at a time. Each row is then a
//! polynomial modulo x^n − θ^n; putting x = θ·y makes it cyclic, so all rows share one small table.
//! Only the rows that the product needs are ever stored.

use malachite::base::num::arithmetic::traits::{ModMul, ModPow};
use rayon::prelude::*;

use super::direct::{load_limbs, multiply_pointwise};
use super::lanes::{Block, LANES, Lanes};
use super::primes::PRIMES;
use super::scratch::Scratch;
use super::transform::Transform;
use super::twiddles;

/// How many rows ahead a column pass fetches: its stride defeats the hardware's prefetcher.
const PREFETCH_ROWS: usize = 4;
/// A strip of about this many blocks stays in a core's second-level cache.
const STRIP_BLOCKS: usize = 1 << 12;

/// The second operand of a convolution.
pub enum Second<'a> {
    /// The first again.
    Same,
    /// With a buffer to transform them in.
    Limbs(&'a [u64], &'a mut [Block]),
    Spectrum(&'a [Block]),
}

#[derive(Clone, Copy)]
pub struct Grid {
    rows: usize,
    padded_rows: usize,
    row_blocks: usize,
    strip_width: usize,
}

impl Grid {
    pub fn new(product_length: usize) -> Self {
        let row_length = (product_length.next_power_of_two() >> 8).clamp(1 << 12, 1 << 14);
        let rows = product_length.div_ceil(row_length);
        let padded_rows = rows.next_power_of_two();
        let strip_width = (STRIP_BLOCKS / padded_rows).clamp(8, 64);
        Self { rows, padded_rows, row_blocks: row_length / LANES, strip_width }
    }

    pub fn row_length(self) -> usize {
        self.row_blocks * LANES
    }

    pub fn padded_length(self) -> usize {
        self.padded_rows * self.row_length()
    }

    /// Room for one operand's transform.
    pub fn buffer(self) -> Scratch {
        Scratch::new(self.rows * self.row_blocks)
    }

    /// The convolution, multiplied by the padded length and divided by 2^`L::MUL_SHIFT`.
    pub fn convolve<L: Lanes>(self, lanes: L, first: &[u64], mut second: Second) -> Scratch {
        let mut product = self.buffer();
        self.forward_columns(lanes, &mut product, first);
        if let Second::Limbs(limbs, spare) = &mut second {
            self.forward_columns(lanes, spare, limbs);
        }
        self.multiply_rows(lanes, &mut product, &second);
        self.inverse_columns(lanes, &mut product);
        product
    }

    /// The whole transform of `limbs`.
    pub fn spectrum<L: Lanes>(self, lanes: L, limbs: &[u64]) -> Vec<Block> {
        let blocks = self.row_blocks;
        let mut data = vec![Block::ZERO; self.rows * blocks];
        self.forward_columns(lanes, &mut data, limbs);
        let (transform, [thetas, _]) = (Transform::of_sequence(lanes, blocks), self.thetas(lanes));
        data.par_chunks_exact_mut(blocks).zip(thetas).for_each(|(row, theta)| {
            let mut powers = Scratch::new(blocks);
            fill_powers(lanes, &mut powers, theta);
            twist(lanes, row, &powers);
            transform.forward(row, blocks, blocks);
        });
        data
    }

    /// θ for each row, and its inverse.
    fn thetas(self, lanes: impl Lanes) -> [Vec<u64>; 2] {
        let powers =
            |root| twiddles::bit_reversed_powers(root, self.padded_rows, PRIMES[lanes.prime_index()]);
        twiddles::roots(lanes, self.padded_length()).map(powers)
    }

    /// Calls `work(rows, first, strip)` on threads for bands of columns: the band's part of each
    /// row, the index of its first block, and room for one strip.
    fn for_each_band(
        self,
        data: &mut [Block],
        work: impl Fn(&mut [&mut [Block]], usize, &mut [Block]) + Sync,
    ) {
        let count = (4 * rayon::current_num_threads()).next_power_of_two();
        let band_width = (self.row_blocks / count).max(self.strip_width);
        let mut bands: Vec<Vec<&mut [Block]>> = Vec::new();
        bands.resize_with(self.row_blocks / band_width, || Vec::with_capacity(self.rows));
        for row in data.chunks_exact_mut(self.row_blocks) {
            for (band, part) in bands.iter_mut().zip(row.chunks_exact_mut(band_width)) {
                band.push(part);
            }
        }
        bands.into_par_iter().enumerate().for_each(|(index, mut rows)| {
            let mut strip = Scratch::new(self.padded_rows * self.strip_width);
            work(&mut rows, index * band_width, &mut strip);
        });
    }

    fn forward_columns<L: Lanes>(self, lanes: L, data: &mut [Block], limbs: &[u64]) {
        let (width, row_length) = (self.strip_width, self.row_length());
        let transform = Transform::of_columns(lanes, self.padded_rows, width);
        let filled = limbs.len().div_ceil(row_length) * width;
        self.for_each_band(data, |rows, first, strip| {
            lanes.vectorize(
                #[inline(always)]
                move || {
                    for column in (0..rows[0].len()).step_by(width) {
                        for (row, part) in strip[..filled].chunks_exact_mut(width).enumerate() {
                            let start = row * row_length + (first + column) * LANES;
                            let ahead = limbs.get(start + PREFETCH_ROWS * row_length..).unwrap_or(&[]);
                            for limb in ahead.iter().step_by(LANES).take(width + 1) {
                                lanes.prefetch(limb);
                            }
                            load_limbs(lanes, part, limbs.get(start..).unwrap_or(&[]));
                        }
                        transform.forward(strip, filled, self.rows * width);
                        self.store_strip(lanes, rows, column, strip);
                    }
                },
            );
        });
    }

    fn inverse_columns<L: Lanes>(self, lanes: L, data: &mut [Block]) {
        let width = self.strip_width;
        let transform = Transform::of_columns(lanes, self.padded_rows, width);
        self.for_each_band(data, |rows, _, strip| {
            lanes.vectorize(
                #[inline(always)]
                move || {
                    for column in (0..rows[0].len()).step_by(width) {
                        for (row, part) in strip.chunks_exact_mut(width).take(rows.len()).enumerate() {
                            self.prefetch_ahead(lanes, rows, row, column);
                            copy_blocks(lanes, part, &rows[row][column..]);
                        }
                        transform.inverse(strip, self.rows * width);
                        self.store_strip(lanes, rows, column, strip);
                    }
                },
            );
        });
    }

    #[inline(always)]
    fn store_strip<L: Lanes>(self, lanes: L, rows: &mut [&mut [Block]], column: usize, strip: &[Block]) {
        for (row, part) in strip.chunks_exact(self.strip_width).take(rows.len()).enumerate() {
            self.prefetch_ahead(lanes, rows, row, column);
            copy_blocks(lanes, &mut rows[row][column..], part);
        }
    }

    #[inline(always)]
    fn prefetch_ahead<L: Lanes>(self, lanes: L, rows: &[&mut [Block]], row: usize, column: usize) {
        if let Some(ahead) = rows.get(row + PREFETCH_ROWS) {
            for block in &ahead[column..column + self.strip_width] {
                lanes.prefetch(block);
            }
        }
    }

    fn multiply_rows<L: Lanes>(self, lanes: L, product: &mut [Block], second: &Second) {
        let blocks = self.row_blocks;
        let (transform, [thetas, inverse_thetas]) =
            (Transform::of_sequence(lanes, blocks), self.thetas(lanes));
        product.par_chunks_exact_mut(blocks).enumerate().for_each(|(index, row)| {
            let mut scratch = Scratch::new(2 * blocks);
            let (powers, other) = scratch.split_at_mut(blocks);
            fill_powers(lanes, powers, thetas[index]);
            twist(lanes, row, powers);
            transform.forward(row, blocks, blocks);
            let other = match second {
                Second::Same => None,
                Second::Spectrum(spectrum) => Some(&spectrum[index * blocks..]),
                Second::Limbs(_, columns) => {
                    twist_copy(lanes, other, &columns[index * blocks..], powers);
                    transform.forward(other, blocks, blocks);
                    Some(&*other)
                }
            };
            multiply_pointwise(lanes, row, other);
            transform.inverse(row, blocks);
            fill_powers(lanes, powers, inverse_thetas[index]);
            twist(lanes, row, powers);
        });
    }
}

#[inline(always)]
fn copy_blocks<L: Lanes>(lanes: L, to: &mut [Block], from: &[Block]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = lanes.store(lanes.load(from));
    }
}

/// Writes θ^i·2^`L::MUL_SHIFT`, so that a product with it is a product with θ^i.
fn fill_powers<L: Lanes>(lanes: L, powers: &mut [Block], theta: u64) {
    let p = PRIMES[lanes.prime_index()];
    let mut power = (1 << L::MUL_SHIFT) % p;
    for word in &mut powers[0].0 {
        *word = lanes.encode(power);
        power = power.mod_mul(theta, p);
    }
    lanes.vectorize(
        #[inline(always)]
        move || {
            let mut step = theta.mod_pow(LANES as u64, p);
            for doubling in 0..powers.len().ilog2() {
                let (done, next) = powers.split_at_mut(1 << doubling);
                let factor = lanes.splat_factor(lanes.factor(step));
                for (next, done) in next.iter_mut().zip(&*done) {
                    *next = lanes.store(lanes.scale(lanes.load(done), factor));
                }
                step = step.mod_mul(step, p);
            }
        },
    );
}

fn twist<L: Lanes>(lanes: L, row: &mut [Block], powers: &[Block]) {
    lanes.vectorize(
        #[inline(always)]
        move || {
            for (block, power) in row.iter_mut().zip(powers) {
                *block = lanes.store(lanes.mul(lanes.narrow(lanes.load(block)), lanes.load(power)));
            }
        },
    );
}

fn twist_copy<L: Lanes>(lanes: L, to: &mut [Block], row: &[Block], powers: &[Block]) {
    lanes.vectorize(
        #[inline(always)]
        move || {
            for ((to, block), power) in to.iter_mut().zip(row).zip(powers) {
                *to = lanes.store(lanes.mul(lanes.narrow(lanes.load(block)), lanes.load(power)));
            }
        },
    );
}

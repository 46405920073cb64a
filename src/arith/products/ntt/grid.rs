//! Convolutions modulo one prime that outgrow the cache, in three threaded passes over a matrix.
//!
//! The top levels of the transform tree act on columns, a strip at a time. Each row is then a
//! polynomial modulo x^n − θ^n; putting x = θ·y makes it cyclic, so all rows share one small table.
//! Only the rows that the product needs are ever stored.

use super::direct::{load_limbs, multiply_pointwise};
use super::lanes::{Block, LANES, Lanes};
use super::primes::PRIMES;
use super::scratch::Scratch;
use super::transform::Transform;
use super::twiddles;
use super::twist::twist;
use crate::threads::{self, each_chunk};

/// How many rows ahead a column pass fetches: its stride defeats the hardware's prefetcher.
const PREFETCH_ROWS: usize = 4;
/// A strip of about this many blocks stays in a core's second-level cache.
const STRIP_BLOCKS: usize = 1 << 12;

type BandWork<'a> = dyn Fn(&mut [&mut [Block]], usize, &mut [Block]) + Sync + 'a;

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
    pub fn spectrum<L: Lanes>(self, lanes: L, limbs: &[u64]) -> Scratch {
        let blocks = self.row_blocks;
        let mut data = self.buffer();
        self.forward_columns(lanes, &mut data, limbs);
        let (transform, [thetas, _]) = (Transform::of_sequence(lanes, blocks), self.thetas(lanes));
        each_chunk(&mut data, blocks, &|index, row| {
            twist(lanes, thetas[index], row, None);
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
    fn for_each_band(self, data: &mut [Block], work: &BandWork) {
        let count = (4 * rayon::current_num_threads()).next_power_of_two();
        let band_width = (self.row_blocks / count).max(self.strip_width);
        self.halve_band(data.chunks_exact_mut(self.row_blocks).collect(), 0, band_width, work);
    }

    /// A list of every band's rows would take one thread long to make.
    fn halve_band(self, mut rows: Vec<&mut [Block]>, first: usize, band_width: usize, work: &BandWork) {
        let half = rows[0].len() / 2;
        if half < band_width {
            return work(&mut rows, first, &mut Scratch::new(self.padded_rows * self.strip_width));
        }
        let (left, right) = rows.into_iter().map(|row| row.split_at_mut(half)).unzip();
        threads::join(
            || self.halve_band(left, first, band_width, work),
            || self.halve_band(right, first + half, band_width, work),
        );
    }

    fn forward_columns<L: Lanes>(self, lanes: L, data: &mut [Block], limbs: &[u64]) {
        let (width, row_length) = (self.strip_width, self.row_length());
        let transform = Transform::of_columns(lanes, self.padded_rows, width);
        let filled = limbs.len().div_ceil(row_length) * width;
        self.for_each_band(data, &|rows, first, strip| {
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
        self.for_each_band(data, &|rows, _, strip| {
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
        each_chunk(product, blocks, &|index, row| {
            let mut other = None;
            let copy = match second {
                Second::Limbs(_, columns) => {
                    Some((&mut other.insert(Scratch::new(blocks))[..], &columns[index * blocks..]))
                }
                _ => None,
            };
            twist(lanes, thetas[index], row, copy);
            transform.forward(row, blocks, blocks);
            other.iter_mut().for_each(|other| transform.forward(other, blocks, blocks));
            let other = match second {
                Second::Spectrum(spectrum) => Some(&spectrum[index * blocks..]),
                Second::Same | Second::Limbs(..) => other.as_deref(),
            };
            multiply_pointwise(lanes, row, other);
            transform.inverse(row, blocks);
            twist(lanes, inverse_thetas[index], row, None);
        });
    }
}

#[inline(always)]
fn copy_blocks<L: Lanes>(lanes: L, to: &mut [Block], from: &[Block]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = lanes.store(lanes.load(from));
    }
}

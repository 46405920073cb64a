//! Convolutions of a long operand with a short one, modulo one prime, a window at a time.
//!
//! The short operand is transformed once. In a cyclic convolution with a window of the long one,
//! only the first `overlap` coefficients wrap around, and the rest are the product's own.

use super::direct::{load_limbs, multiply_pointwise};
use super::lanes::{Block, LANES, Lanes};
use super::scratch::Scratch;
use super::transform::Transform;
use crate::arith::limbs::Operands;
use crate::threads::each_chunk;

const LONGEST_WINDOW: usize = 1 << 15;

/// The length of the windows, if the operands are unequal enough to gain from them.
pub fn length(operands: Operands) -> Option<usize> {
    let short = operands.shorter_length();
    let window = (5 * short).next_power_of_two().clamp(1 << 9, LONGEST_WINDOW);
    (3 * short <= window && operands.product_length() >= 2 * window).then_some(window)
}

/// The convolution, multiplied by `window` and divided by 2^`L::MUL_SHIFT`.
pub fn convolve<L: Lanes>(lanes: L, Operands { a, b }: Operands, window: usize) -> Scratch {
    let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
    let (blocks, overlap) = (window / LANES, short.len().div_ceil(LANES));
    let transform = Transform::of_sequence(lanes, blocks);
    let mut factor = Scratch::new(blocks);
    lanes.vectorize(
        #[inline(always)]
        || load_limbs(lanes, &mut factor[..overlap], short),
    );
    transform.forward(&mut factor, overlap, blocks);

    let mut product = Scratch::new((long.len() + short.len()).div_ceil(LANES));
    let convolve_window = |index: usize, part: &mut [Block]| {
        let mut data = Scratch::new(blocks);
        let before_start = if index == 0 { overlap } else { 0 };
        let limbs = long.get((index * (blocks - overlap) + before_start - overlap) * LANES..).unwrap_or(&[]);
        data[..before_start].fill(Block::ZERO);
        lanes.vectorize(
            #[inline(always)]
            || load_limbs(lanes, &mut data[before_start..], limbs),
        );
        transform.forward(&mut data, blocks, blocks);
        multiply_pointwise(lanes, &mut data, Some(&factor));
        transform.inverse(&mut data, blocks);
        part.copy_from_slice(&data[overlap..overlap + part.len()]);
    };
    let together = LONGEST_WINDOW / window;
    each_chunk(&mut product, together * (blocks - overlap), &|task, parts| {
        for (index, part) in (task * together..).zip(parts.chunks_mut(blocks - overlap)) {
            convolve_window(index, part);
        }
    });
    product
}

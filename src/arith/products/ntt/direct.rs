//! Convolutions modulo one prime that fit in cache: one transform for each operand.

use super::lanes::{Block, LANES, Lanes};
use super::scratch::Scratch;
use super::transform::Transform;
use super::twiddles::TILE;
use crate::arith::limbs::Operands;

/// Longer products leave the second-level cache, and gain from threads.
pub const MAX_DIRECT_LENGTH: usize = 1 << 15;

/// The convolution, multiplied by [`padded_length`] and divided by 2^`L::MUL_SHIFT`. `spectrum` is
/// the second operand's, if it is at hand.
pub fn convolve<L: Lanes>(lanes: L, operands: Operands, spectrum: Option<&[Block]>) -> Scratch {
    let length = operands.product_length();
    let transformed = |limbs| self::spectrum(lanes, limbs, length);
    let mut product = transformed(operands.first());
    let second = operands.second().filter(|_| spectrum.is_none()).map(transformed);
    multiply_pointwise(lanes, &mut product[..wanted_blocks(length)], spectrum.or(second.as_deref()));
    Transform::of_sequence(lanes, product.len()).inverse(&mut product, wanted_blocks(length));
    product
}

/// The transform of `limbs`, for products up to `length` limbs.
pub fn spectrum<L: Lanes>(lanes: L, limbs: &[u64], length: usize) -> Scratch {
    let mut data = Scratch::new(padded_length(length) / LANES);
    let filled = limbs.len().div_ceil(LANES);
    lanes.vectorize(
        #[inline(always)]
        || load_limbs(lanes, &mut data[..filled], limbs),
    );
    Transform::of_sequence(lanes, data.len()).forward(&mut data, filled, wanted_blocks(length));
    data
}

fn wanted_blocks(length: usize) -> usize {
    length.next_multiple_of(TILE) / LANES
}

pub fn padded_length(length: usize) -> usize {
    length.next_power_of_two().max(TILE)
}

/// Fills `data` with the residues of the first limbs, and with zeros where they run out.
#[inline(always)]
pub fn load_limbs<L: Lanes>(lanes: L, data: &mut [Block], limbs: &[u64]) {
    let (whole, rest) = limbs.as_chunks();
    for (block, limbs) in data.iter_mut().zip(whole) {
        *block = lanes.store(lanes.reduce_limbs(limbs));
    }
    if let Some([partial, zeros @ ..]) = data.get_mut(whole.len()..) {
        let mut padded = [0; LANES];
        padded[..rest.len()].copy_from_slice(rest);
        *partial = lanes.store(lanes.reduce_limbs(&padded));
        zeros.fill(Block::ZERO);
    }
}

/// Multiplies wide values by `other`, or by themselves, giving narrow ones.
pub fn multiply_pointwise<L: Lanes>(lanes: L, data: &mut [Block], other: Option<&[Block]>) {
    lanes.vectorize(
        #[inline(always)]
        move || match other {
            Some(other) => {
                for (a, b) in data.iter_mut().zip(other) {
                    *a = lanes.store(lanes.mul(lanes.load(a), lanes.least(lanes.load(b))));
                }
            }
            None => {
                for a in data {
                    *a = lanes.store(lanes.mul(lanes.load(a), lanes.least(lanes.load(a))));
                }
            }
        },
    );
}

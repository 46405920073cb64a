//! 2^m in limbs of 18 decimal digits, from its low end, in little more memory than half of them take.

use crate::arith::limbs::{Denary, Operands};
use crate::arith::products::product::Arith;
use crate::arith::sums::{self, Sign};
use crate::threads;

pub const LIMB_DIGITS: usize = Denary::DIGITS;
pub const LIMB: u64 = Denary::LIMB;
/// A square is taken in at most this many blocks a side, whose products are 1/8 as long as it is.
const MOST_BLOCKS: usize = 8;
const LEAST_BLOCK_LIMBS: usize = 3 << 20;

/// The limbs of 2^(2·half), in pieces. Zeros may follow the last.
pub fn pieces(arith: &Arith, half: u64) -> Square<'_> {
    Square::new(arith, whole(arith, half), LEAST_BLOCK_LIMBS)
}

/// The peak for 2^m: its root, and a product of two blocks with its transforms and its column.
pub fn peak_bytes(m: u64) -> f64 {
    let root = m as f64 * std::f64::consts::LOG10_2 / LIMB_DIGITS as f64 / 2.0;
    8.0 * (1.5 * root + 16.0 * (root / MOST_BLOCKS as f64).max(root.min(LEAST_BLOCK_LIMBS as f64)))
}

fn whole(arith: &Arith, exponent: u64) -> Vec<u64> {
    if exponent < 59 {
        return vec![1 << exponent];
    }
    let square = pieces(arith, exponent / 2);
    let mut limbs = Vec::with_capacity(2 * square.root.len() + 1);
    square.for_each(|piece| limbs.extend(piece));
    if exponent % 2 == 1 {
        let once = sums::copied(&limbs);
        limbs = sums::of_magnitudes::<Denary>(limbs, Sign::Plus, &once).0;
    }
    while limbs.pop_if(|limb| *limb == 0).is_some() {}
    limbs
}

/// With the root in blocks S_i, piece c is Σ S_i·S_(c−i), plus what the earlier pieces carry.
pub struct Square<'a> {
    arith: &'a Arith,
    root: Vec<u64>,
    block: usize,
    column: usize,
    carried: Vec<u64>,
}

impl<'a> Square<'a> {
    fn new(arith: &'a Arith, root: Vec<u64>, least_block: usize) -> Self {
        let blocks = root.len().div_ceil(least_block).min(MOST_BLOCKS);
        Self { arith, block: root.len().div_ceil(blocks), root, column: 0, carried: Vec::new() }
    }
}

impl Iterator for Square<'_> {
    type Item = Vec<u64>;

    fn next(&mut self) -> Option<Vec<u64>> {
        let (column, done) = (self.column, self.column * self.block);
        let wanted = self.block.min((2 * self.root.len()).saturating_sub(done));
        if wanted == 0 {
            return None;
        }
        let mut sum = threads::filled(0, 2 * self.block + 1);
        sums::add_to::<Denary>(&mut sum, Sign::Plus, &std::mem::take(&mut self.carried));
        let block = |index: usize| self.root.chunks(self.block).nth(index);
        for (a, b) in (0..=column / 2).filter_map(|index| block(index).zip(block(column - index))) {
            let product = self.arith.mul_denary(Operands { a, b }, None);
            for _ in 0..if std::ptr::eq(a, b) { 1 } else { 2 } {
                sums::add_to::<Denary>(&mut sum, Sign::Plus, &product);
            }
        }
        self.column += 1;
        self.carried = sums::copied(&sum[self.block..]);
        sum.truncate(wanted);
        sum.shrink_to_fit();
        Some(sum)
    }
}

#[cfg(test)]
mod tests {
    use malachite::Integer;

    use super::*;
    use crate::arith::Decimal;

    #[test]
    fn the_pieces_make_the_power_whatever_their_length() {
        let arith = Arith::default();
        for (half, least_block) in
            [(1, 1), (58, 1), (59, 1), (1001, 3), (40_003, 100), (40_003, 5000), (300_001, 7)]
        {
            let limbs = Square::new(&arith, whole(&arith, half), least_block).flatten().collect();
            assert_eq!(Decimal::new(false, limbs), Decimal::from_small(&(Integer::from(1) << (2 * half))));
        }
    }
}

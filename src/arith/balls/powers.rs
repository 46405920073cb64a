//! The powers of a short number x, which all the terms of a series Σ c_m·s·x^m share.
//!
//! A leaf sums its terms over one table, with weights of one word. Leaves are merged in pairs up to blocks, and blocks
//! by Horner's rule, from the last. An exact sum grows several times longer than the result, so pairs of blocks would
//! cost more, and need powers of their own.

use std::ops::Range;

use super::addend::Addend;
use super::ball::Ball;
use super::precision::{Precision, Reused};

/// The table is about this many times as long as the result, at most.
const TABLE_LENGTHS: f64 = 1.5;
/// A block's exact sum is about this share of the result's length.
const BLOCK_SHARE: f64 = 0.25;

pub struct Powers {
    leaf_terms: u64,
    /// x^(2^j), as far as a table needs.
    squares: Vec<Ball>,
    /// x^(2^j·n) for each level j of merging, where a leaf has n terms. The last is for a block.
    shifts: Vec<Reused>,
}

impl Powers {
    /// `at_term` gives the precision that each term needs. A leaf costs the square of its terms, and from
    /// `max_leaf_terms` on, merging is cheaper.
    pub fn new<'a>(x: Ball, terms: u64, max_leaf_terms: u64, at_term: impl Fn(u64) -> Precision<'a>) -> Self {
        let (leaf_terms, levels) =
            shape(at_term(0).bits() as f64 / x.length().max(1) as f64, terms, max_leaf_terms);
        let mut squares = vec![x];
        for j in 1..=leaf_terms.ilog2() {
            squares.push(at_term(1 << j).square(&squares[j as usize - 1]));
        }
        let mut shift = Ball::exact(1);
        for (j, square) in squares.iter().enumerate().filter(|(j, _)| leaf_terms >> j & 1 == 1) {
            shift = at_term(leaf_terms % (2 << j)).mul(&shift, square);
        }
        squares.truncate(leaf_terms.next_power_of_two().ilog2() as usize);
        let mut shifts = Vec::new();
        for level in 1..=levels {
            let square = at_term(leaf_terms << level).square(&shift);
            shifts.push(Reused::new(std::mem::replace(&mut shift, square)));
        }
        shifts.push(Reused::beside(shift, at_term(leaf_terms << levels).bits()));
        Self { leaf_terms, squares, shifts }
    }

    /// s·x^j for each term j of a leaf.
    pub fn table<'a>(&self, s: Ball, at_term: impl Fn(u64) -> Precision<'a>) -> Vec<Addend> {
        let mut table = vec![Addend::new(s)];
        for square in &self.squares {
            // Its transform is not kept for the next table, as it would lie beside all the merging.
            let (square, known) = (Reused::new(square.clone()), table.len() as u64);
            for j in known..self.leaf_terms.min(2 * known) {
                table.push(Addend::new(at_term(j).mul_reused(table[(j - known) as usize].ball(), &square)));
            }
        }
        table
    }

    pub fn leaf_terms(&self) -> u64 {
        self.leaf_terms
    }

    /// Where a range of several leaves divides.
    pub fn middle(&self, terms: &Range<u64>) -> u64 {
        terms.start + (self.leaf_terms() << self.level(terms))
    }

    /// x to the number of terms before that middle.
    pub fn shift(&self, terms: &Range<u64>) -> &Reused {
        &self.shifts[self.level(terms)]
    }

    fn level(&self, terms: &Range<u64>) -> usize {
        let later_leaves = (terms.end - terms.start - 1) / self.leaf_terms();
        (later_leaves.ilog2() as usize).min(self.shifts.len() - 1)
    }
}

/// The terms of a leaf, and the levels of merging in a block. x^`full_power` is as long as the result.
fn shape(full_power: f64, terms: u64, max_leaf_terms: u64) -> (u64, u32) {
    let longest_leaf = (2.0 * TABLE_LENGTHS * full_power).sqrt().min(max_leaf_terms as f64);
    let block = (BLOCK_SHARE * full_power).min(terms as f64).max(2.0);
    let levels = (block / longest_leaf.max(2.0)).log2().ceil().max(0.0);
    ((block / levels.exp2()).round() as u64, levels as u32)
}

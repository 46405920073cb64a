//! The transform of an operand, kept for its next product. That saves one transform in three.
//!
//! A truncated transform is a prefix of any longer one of the same layout, so one spectrum serves
//! every product up to its capacity.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::direct::{self, MAX_DIRECT_LENGTH};
use super::grid::Grid;
use super::lanes::Lanes;
use super::scratch::Scratch;

/// Longer spectra would raise the peak of memory.
const MAX_KEPT_LENGTH: usize = 1 << 20;

pub struct Spectrum {
    /// The longest product that it serves, in limbs.
    capacity: usize,
    /// For each of three primes.
    pub blocks: [Scratch; 3],
}

/// Products with the same row length transform an operand alike. Direct ones have no rows.
fn layout(length: usize) -> Option<usize> {
    (length > MAX_DIRECT_LENGTH).then(|| Grid::new(length).row_length())
}

/// Belongs to one operand and one kernel.
#[derive(Default)]
pub struct SpectrumCache {
    spectrum: Mutex<Option<Arc<Spectrum>>>,
    /// The longest product that is known to come, in limbs.
    planned: usize,
    /// The operand modulo the prime of all checks.
    residue: OnceLock<u64>,
}

impl SpectrumCache {
    pub fn planned(longest: usize) -> Self {
        Self { planned: longest, ..Self::default() }
    }

    pub(super) fn keeps(&self, length: usize) -> bool {
        length <= MAX_KEPT_LENGTH || self.planned > 0
    }

    /// `find` runs outside the cell, as this thread may take up work that wants it meanwhile.
    pub fn residue(&self, find: impl FnOnce() -> u64) -> u64 {
        let residue = self.residue.get().copied().unwrap_or_else(find);
        *self.residue.get_or_init(|| residue)
    }

    /// A spectrum of `limbs` for a product of `length` limbs.
    pub(super) fn get<L: Lanes>(&self, lanes: L, limbs: &[u64], length: usize) -> Arc<Spectrum> {
        let kept = || self.spectrum.lock().unwrap_or_else(PoisonError::into_inner);
        let serves = |spectrum: &Arc<Spectrum>| {
            spectrum.capacity >= length && layout(spectrum.capacity) == layout(length)
        };
        if let Some(spectrum) = kept().clone().filter(serves) {
            return spectrum;
        }
        // The lock is not held meanwhile: this thread may take up work that wants it.
        let length = if layout(self.planned) == layout(length) { length.max(self.planned) } else { length };
        let capacity = (length + length / 32).min(length.next_power_of_two());
        let blocks = std::array::from_fn(|prime| match layout(capacity) {
            None => direct::spectrum(lanes.with_prime(prime), limbs, capacity),
            Some(_) => Grid::new(capacity).spectrum(lanes.with_prime(prime), limbs),
        });
        kept().insert(Arc::new(Spectrum { capacity, blocks })).clone()
    }
}

//! The reference digits that several checks share.

use std::collections::BTreeMap;

use super::method::Method;
use super::reference::{self, Reference};
use crate::arith::{Arith, Base};
use crate::error::Result;

pub struct References<'a> {
    arith: &'a Arith,
    methods: &'a [Method],
    held: BTreeMap<Base, Reference>,
    /// By one method only, and never the ground of a verdict.
    explaining: BTreeMap<Base, Reference>,
}

impl<'a> References<'a> {
    pub fn new(arith: &'a Arith, methods: &'a [Method]) -> Self {
        Self { arith, methods, held: BTreeMap::new(), explaining: BTreeMap::new() }
    }

    pub fn arith(&self) -> &'a Arith {
        self.arith
    }

    pub fn methods(&self) -> &[Method] {
        self.methods
    }

    pub fn holds(&self, base: Base, places: u64) -> bool {
        self.held.get(&base).is_some_and(|reference| reference.places().len() as u64 >= places)
    }

    pub fn ensure_room(&self, base: Base, places: u64) -> Result<()> {
        if self.holds(base, places) {
            Ok(())
        } else {
            reference::ensure_room(self.arith, self.methods, base, places)
        }
    }

    /// Meets all the needs with at most one computation.
    pub fn prepare(&mut self, needs: impl IntoIterator<Item = (Base, u64)>) -> Result<()> {
        let mut wanted = BTreeMap::new();
        for (base, places) in needs.into_iter().filter(|&(base, places)| !self.holds(base, places)) {
            wanted.entry(base).and_modify(|most: &mut u64| *most = places.max(*most)).or_insert(places);
        }
        // Digits that are replaced may have been used.
        wanted.keys().filter_map(|base| self.held.get(base)).try_for_each(Reference::ensure_intact)?;
        self.held.extend(Reference::compute_all(self.arith, self.methods, &wanted)?);
        Ok(())
    }

    /// To be asked before a verdict that rests on these digits is given out.
    pub fn ensure_intact(&self) -> Result<()> {
        self.held.values().try_for_each(Reference::ensure_intact)
    }

    /// Digits for a diagnosis, by the quickest way.
    pub fn for_explaining(&mut self, base: Base, places: u64) -> Result<&[u8]> {
        if self.holds(base, places) {
            return self.get(base, places);
        }
        let kept = self.explaining.remove(&base).filter(|kept| kept.places().len() as u64 >= places);
        let reference =
            kept.map_or_else(|| Reference::compute(self.arith, &[Method::Series], base, places), Ok)?;
        Ok(&self.explaining.entry(base).or_insert(reference).places()[..places as usize])
    }

    /// Exactly `places` digits after the point.
    pub fn get(&mut self, base: Base, places: u64) -> Result<&[u8]> {
        self.prepare([(base, places)])?;
        Ok(&self.held[&base].places()[..places as usize])
    }
}

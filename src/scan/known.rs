//! The proven digits that literals are held against.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::arith::{Arith, Base};
use crate::error::Result;
use crate::pi::Method;
use crate::pi::constants::{self, CONSTANTS, Digits};
use crate::seal::Sealed;

/// What nearly every literal needs: the widest float, printed in full.
const USUAL_PLACES: u64 = 320;

type Shared = Arc<Sealed<Digits>>;

pub struct Known<'a> {
    arith: &'a Arith,
    methods: &'a [Method],
    /// Each constant to the usual length, in the order of [`CONSTANTS`].
    pub decimal: Vec<Shared>,
    pub binary: Vec<Shared>,
    longer: Mutex<HashMap<(usize, Base), Shared>>,
}

impl<'a> Known<'a> {
    pub fn new(arith: &'a Arith, methods: &'a [Method]) -> Result<Self> {
        let all = |base| {
            constants::expand(arith, methods, &CONSTANTS, base, USUAL_PLACES)
                .map(|all| all.into_iter().map(Arc::new).collect::<Vec<_>>())
        };
        let (decimal, binary) = (all(Base::Decimal)?, all(Base::Binary)?);
        Ok(Self { arith, methods, decimal, binary, longer: Mutex::default() })
    }

    /// At least `count` digits of a constant.
    pub fn digits(&self, index: usize, base: Base, count: usize) -> Result<Shared> {
        let longer = || self.longer.lock().unwrap_or_else(PoisonError::into_inner);
        let usual = [(Base::Decimal, &self.decimal), (Base::Binary, &self.binary)]
            .into_iter()
            .find(|(usual, _)| *usual == base);
        let is_enough = |known: &Shared| known.digits.len() >= count;
        if let Some(known) = usual
            .map(|(_, all)| all[index].clone())
            .filter(is_enough)
            .or_else(|| longer().get(&(index, base)).cloned().filter(is_enough))
        {
            return Ok(known);
        }
        let places = count as u64 + count as u64 / 4 + USUAL_PLACES;
        let known = Arc::new(
            constants::expand(self.arith, self.methods, &CONSTANTS[index..=index], base, places)?
                .swap_remove(0),
        );
        longer().insert((index, base), known.clone());
        Ok(known)
    }
}

pub fn index_of(name: &str) -> usize {
    CONSTANTS
        .iter()
        .position(|constant| constant.name == name)
        .expect("every name that is used is a constant's")
}

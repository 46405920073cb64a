//! The proven digits that literals are held against.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use crate::arith::{Arith, Base};
use crate::error::Result;
use crate::pi::Method;
use crate::pi::constants::{self, CONSTANTS, Digits};

/// What nearly every literal needs: the widest float, printed in full.
const USUAL_PLACES: u64 = 320;
/// Digits in a row by which a literal is picked out for a closer look.
const GRAM: usize = 4;

pub struct Known<'a> {
    arith: &'a Arith,
    methods: &'a [Method],
    /// Each constant to the usual length, in the order of [`CONSTANTS`].
    pub decimal: Vec<Arc<Digits>>,
    pub binary: Vec<Arc<Digits>>,
    longer: Mutex<HashMap<(usize, Base), Arc<Digits>>>,
    /// For each run of four digits, the constants that open with it, and those that have it soon after.
    grams: Vec<[u64; 2]>,
    /// For each first digit, bit d + 1 is set if a constant has d as its second.
    openings: [u16; 10],
}

fn gram(digits: &[u8]) -> Option<usize> {
    Some(digits.get(..GRAM)?.iter().fold(0, |value, digit| 10 * value + usize::from(digit - b'0')))
}

impl<'a> Known<'a> {
    pub fn new(arith: &'a Arith, methods: &'a [Method]) -> Result<Self> {
        let all = |base| {
            constants::expand(arith, methods, &CONSTANTS, base, USUAL_PLACES)
                .map(|all| all.into_iter().map(Arc::new).collect::<Vec<_>>())
        };
        let (decimal, binary, mut grams) =
            (all(Base::Decimal)?, all(Base::Binary)?, vec![[0; 2]; 10usize.pow(GRAM as u32)]);
        let mut openings = [0; 10];
        for (index, constant) in decimal.iter().enumerate() {
            openings[usize::from(constant.digits[0] - b'0')] |= 2 << (constant.digits[1] - b'0');
            for start in [0, GRAM, GRAM + 1, GRAM + 2] {
                grams[gram(&constant.digits[start..]).unwrap_or(0)][start.min(1)] |= 1 << index;
            }
        }
        Ok(Self { arith, methods, decimal, binary, longer: Mutex::default(), grams, openings })
    }

    /// A bit for each constant that a literal with these first digits may be, give or take a slip.
    #[inline]
    pub fn candidates(&self, digits: &[u8]) -> u64 {
        let of = |start: usize, which: usize| {
            digits.get(start..).and_then(gram).map_or(0, |gram| self.grams[gram][which])
        };
        of(0, 0) | of(GRAM + 1, 1)
    }

    /// Those of them that have `point` digits before their point.
    pub fn resembling(&self, digits: &[u8], point: i64) -> impl Iterator<Item = usize> {
        let set = self.candidates(digits);
        (0..CONSTANTS.len()).filter(move |&index| set >> index & 1 == 1 && self.decimal[index].point == point)
    }

    /// Whether some constant opens with these two digits, or nearly.
    pub fn has_opening(&self, first: u8, second: u8) -> bool {
        self.openings[usize::from(first - b'0')] >> (second - b'0') & 0b111 != 0
    }

    /// At least `count` digits of a constant.
    pub fn digits(&self, index: usize, base: Base, count: usize) -> Result<Arc<Digits>> {
        let longer = || self.longer.lock().unwrap_or_else(PoisonError::into_inner);
        let usual = [(Base::Decimal, &self.decimal), (Base::Binary, &self.binary)]
            .into_iter()
            .find(|(usual, _)| *usual == base);
        let is_enough = |known: &Arc<Digits>| known.digits.len() >= count;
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

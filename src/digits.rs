//! Digits of π to be given out: from the start or from an offset, truncated or rounded.

use crate::arith::rounding::rounded_ending;
use crate::arith::{Arith, Base};
use crate::error::{Error, Result};
use crate::pi::bellard::Extracted;
use crate::pi::{Method, Reference, bellard, integer_part};
use crate::seal::Sealed;
use crate::verify::LastDigit;

#[derive(Clone, Copy)]
pub struct Order {
    pub base: Base,
    pub count: u64,
    /// Without one, the integer part and the point come first.
    pub offset: Option<u64>,
    pub last_digit: LastDigit,
    /// No method was named, so Bellard's series may be used where it is cheaper.
    pub may_extract: bool,
}

#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only reports read some fields"))]
enum Derivation {
    Computed(Reference, Vec<Method>),
    Extracted(Sealed<Extracted>),
}

pub struct RequestedDigits {
    order: Order,
    digits: Derivation,
    /// The last digits, as rounding changes them.
    ending: Vec<u8>,
}

impl RequestedDigits {
    pub fn new(arith: &Arith, methods: &[Method], order: Order) -> Result<Self> {
        let Order { base, count, offset, last_digit, may_extract } = order;
        let before = offset
            .unwrap_or(1)
            .checked_sub(1)
            .ok_or_else(|| Error::usage("positions after the point start at 1"))?;
        let needed = count.saturating_add((last_digit == LastDigit::Rounded).into());
        let computed = || Reference::compute(arith, methods, base, before.saturating_add(needed));
        let is_beyond_memory = || {
            crate::pi::reference::ensure_room(arith, methods, base, before.saturating_add(needed)).is_err()
        };
        let digits = match may_extract
            && (bellard::is_cheaper(base, before + 1, count)
                || (base != Base::Decimal && count <= 1 << 20 && is_beyond_memory()))
        {
            true => Derivation::Extracted(bellard::extract(arith, base, before + 1, needed)?),
            false => Derivation::Computed(computed()?, methods.to_vec()),
        };
        let mut requested = Self { order, digits, ending: Vec::new() };
        requested.ending = requested.rounded_ending();
        Ok(requested)
    }

    fn all(&self) -> &[u8] {
        match &self.digits {
            Derivation::Computed(reference, _) => {
                &reference.places()[self.order.offset.map_or(0, |offset| offset as usize - 1)..]
            }
            Derivation::Extracted(digits) => &digits.0,
        }
    }

    /// No carry reaches the integer part, as π's first place is below half in every base.
    fn rounded_ending(&self) -> Vec<u8> {
        match self.order.last_digit {
            LastDigit::Rounded => rounded_ending(self.all(), self.order.count as usize, self.order.base),
            LastDigit::Truncated => Vec::new(),
        }
    }

    #[cfg(feature = "cli")]
    pub fn base(&self) -> Base {
        self.order.base
    }

    #[cfg(feature = "cli")]
    pub fn count(&self) -> u64 {
        self.order.count
    }

    /// Empty for Bellard's series.
    #[cfg(feature = "cli")]
    pub fn methods(&self) -> &[Method] {
        if let Derivation::Computed(_, methods) = &self.digits { methods } else { &[] }
    }

    pub fn pieces(&self) -> [&[u8]; 4] {
        let [integer, point] =
            if self.order.offset.is_some() { [""; 2] } else { [integer_part(self.order.base), "."] };
        [
            integer.as_bytes(),
            point.as_bytes(),
            &self.all()[..self.order.count as usize - self.ending.len()],
            &self.ending,
        ]
    }

    /// To be asked once the pieces have been hashed or written.
    pub fn ensure_intact(&self) -> Result<()> {
        match &self.digits {
            _ if self.ending != self.rounded_ending() => {
                Err(Error::inconsistent("two roundings of the last digit differ"))
            }
            Derivation::Computed(reference, _) => reference.ensure_intact(),
            Derivation::Extracted(digits) => digits.ensure_intact(),
        }
    }
}

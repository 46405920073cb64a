//! Large products by number-theoretic transforms modulo three or four 50-bit primes.
//!
//! A limb is a coefficient. `primes` derives why nothing overflows.

mod butterflies;
mod crt;
mod direct;
mod doubles;
mod grid;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod lanes;
mod primes;
mod scratch;
mod spectrum;
mod transform;
mod twiddles;
mod twist;
mod windows;

use std::sync::LazyLock;

pub use self::direct::MAX_DIRECT_LENGTH;
pub use self::doubles::InDoubles;
use self::grid::{Grid, Second};
#[cfg(target_arch = "x86_64")]
pub use self::ifma::Ifma;
use self::lanes::Lanes;
use self::scratch::Scratch;
pub use self::scratch::release as release_buffers;
pub use self::spectrum::SpectrumCache;
use crate::arith::limbs::{Binary, Denary, Operands, Product, Radix};

/// The longest product, in limbs, that can be transformed.
pub const MAX_LENGTH: usize = 1 << primes::MAX_LOG_LENGTH;

/// What recombination needs to know of a radix.
pub struct Recombination {
    weights: crt::Weights,
    pub three_prime_capacity: u64,
}

impl Recombination {
    pub fn of<R: Radix>() -> &'static Self {
        static BINARY: LazyLock<Recombination> = LazyLock::new(Recombination::new::<Binary>);
        static DENARY: LazyLock<Recombination> = LazyLock::new(Recombination::new::<Denary>);
        if R::BASE == Binary::BASE { &BINARY } else { &DENARY }
    }

    fn new<R: Radix>() -> Self {
        Self { weights: crt::weights::<R>(), three_prime_capacity: primes::three_prime_capacity::<R>() }
    }
}

/// A product to be made.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    pub operands: Operands<'a>,
    /// Belongs to the second operand.
    pub cache: Option<&'a SpectrumCache>,
    /// How many low limbs to leave out: a multiple of 8, below the product's length.
    pub dropped: usize,
}

impl<'a> Order<'a> {
    pub fn whole(operands: Operands<'a>, cache: Option<&'a SpectrumCache>) -> Self {
        Self { operands, cache, dropped: 0 }
    }
}

pub fn multiply<L: Lanes, R: Radix>(lanes: L, order: Order) -> Product {
    let operands = order.operands;
    let within_capacity = operands.shorter_length() as u64 <= Recombination::of::<R>().three_prime_capacity;
    // Decimal limbs fit at every length, so their code for four primes is never compiled.
    if const { R::BASE == Denary::BASE } || within_capacity || primes::norms_fit_three_primes(operands) {
        multiply_with_primes::<L, R, 3>(lanes, order)
    } else {
        multiply_with_primes::<L, R, 4>(lanes, Order { cache: None, ..order })
    }
}

fn multiply_with_primes<L: Lanes, R: Radix, const N: usize>(
    lanes: L,
    Order { operands, cache, dropped }: Order,
) -> Product {
    let (length, window) = (operands.product_length(), windows::length(operands));
    let kept = cache
        .filter(|cache| window.is_none() && cache.keeps(length))
        .map(|cache| cache.get(lanes, operands.b, length));
    let spectrum = |prime: usize| kept.as_ref().map(|kept| &kept.blocks[prime][..]);
    let (residues, padded_length): ([Scratch; N], _) = if let Some(window) = window {
        (std::array::from_fn(|prime| windows::convolve(lanes.with_prime(prime), operands, window)), window)
    } else if length <= MAX_DIRECT_LENGTH {
        let convolve = |prime| direct::convolve(lanes.with_prime(prime), operands, spectrum(prime));
        (std::array::from_fn(convolve), direct::padded_length(length))
    } else {
        let grid = Grid::new(length);
        let mut fresh = operands.second().filter(|_| kept.is_none()).map(|limbs| (limbs, grid.buffer()));
        let convolve = |prime| {
            let second = match &mut fresh {
                Some((limbs, spare)) => Second::Limbs(limbs, spare),
                None => spectrum(prime).map_or(Second::Same, Second::Spectrum),
            };
            grid.convolve(lanes.with_prime(prime), operands.first(), second)
        };
        let residues = std::array::from_fn(convolve);
        (residues, grid.padded_length())
    };
    crt::recombine::<L, R, N>(
        lanes,
        &residues,
        padded_length,
        dropped..length,
        &Recombination::of::<R>().weights,
    )
}

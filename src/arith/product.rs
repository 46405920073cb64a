//! The one path that every large product takes, and the check that each must pass.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use malachite::base::num::arithmetic::traits::{ModMul, Square};
use malachite::{Integer, Natural};

use super::decimal;
use super::limbs::{Binary, Denary, Operands, Radix};
use super::ntt::{self, Kernel, SpectrumCache};
use super::residue::{self, CHECK_PRIME};
use crate::error::{Error, Result};
use crate::progress::{Progress, Silent, Task};

/// The length of the shorter operand, in limbs, from which transforms beat malachite.
const TRANSFORM_THRESHOLD: usize = 80;
/// The same where the product is at least `LOPSIDED_LENGTH` limbs long.
const LOPSIDED_THRESHOLD: usize = 20;
const LOPSIDED_LENGTH: usize = 1024;

/// Which code multiplies large numbers. It never changes a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Arithmetic {
    /// The fastest that this CPU can run.
    #[default]
    Auto,
    /// Transforms on AVX-512 IFMA.
    Ifma,
    /// Transforms on AVX2 and FMA.
    Avx2,
    /// malachite alone, with none of this crate's kernels.
    Malachite,
}

/// A fault that a test plants, to see a cross-check catch it.
#[cfg(test)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sabotage {
    Product,
    Conversion,
    Method(&'static str),
}

/// The arithmetic of one job: its kernel, its progress, and whether a product has failed its check.
pub struct Arith {
    kernel: Option<Kernel>,
    progress: Arc<dyn Progress>,
    faulted: AtomicBool,
    #[cfg(test)]
    pub sabotage: Option<Sabotage>,
}

impl Default for Arith {
    fn default() -> Self {
        Self::with_kernel(Kernel::best(), Arc::new(Silent))
    }
}

impl Drop for Arith {
    fn drop(&mut self) {
        ntt::release_buffers();
    }
}

impl Arith {
    pub fn new(arithmetic: Arithmetic, progress: Arc<dyn Progress>) -> Result<Self> {
        let require = |kernel: Option<Kernel>, name: &str| {
            kernel.ok_or_else(|| Error::usage(format!("this CPU does not have {name}")))
        };
        let kernel = match arithmetic {
            Arithmetic::Auto => Kernel::best(),
            Arithmetic::Ifma => Some(require(Kernel::ifma(), "AVX-512 IFMA")?),
            Arithmetic::Avx2 => Some(require(Kernel::avx2(), "AVX2 and FMA")?),
            Arithmetic::Malachite => None,
        };
        Ok(Self::with_kernel(kernel, progress))
    }

    fn with_kernel(kernel: Option<Kernel>, progress: Arc<dyn Progress>) -> Self {
        Self {
            kernel,
            progress,
            faulted: AtomicBool::new(false),
            #[cfg(test)]
            sabotage: None,
        }
    }

    #[cfg(test)]
    pub fn sabotaged(mut self, sabotage: Option<Sabotage>) -> Self {
        self.sabotage = sabotage;
        self
    }

    pub fn has_kernel(&self) -> bool {
        self.kernel.is_some()
    }

    /// Announces a task. Products advance it by their length in limbs.
    pub fn task(&self, name: &str, work: u64) -> Task<'_> {
        Task::begin(&*self.progress, name, work)
    }

    pub fn notice(&self, message: &str) {
        self.progress.notice(message);
    }

    /// Fails once any product has failed its check. Every job asks before it gives a result.
    pub fn ensure_sound(&self) -> Result<()> {
        if self.faulted.load(Ordering::Relaxed) {
            return Err(Error::inconsistent("a large product failed its check modulo a prime"));
        }
        Ok(())
    }

    pub fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.mul_cached(a, b, None)
    }

    /// `cache` belongs to `b`.
    pub(super) fn mul_cached(&self, a: &Integer, b: &Integer, cache: Option<&SpectrumCache>) -> Integer {
        let magnitude = self.mul_natural(a.unsigned_abs_ref(), b.unsigned_abs_ref(), cache);
        Integer::from_sign_and_abs((*a < 0) == (*b < 0), magnitude)
    }

    fn mul_natural(&self, a: &Natural, b: &Natural, cache: Option<&SpectrumCache>) -> Natural {
        let operands = Operands { a: a.as_limbs_asc(), b: b.as_limbs_asc() };
        match self.transformed::<Binary>(operands, cache) {
            Some(limbs) => Natural::from_owned_limbs_asc(limbs),
            None if std::ptr::eq(a, b) => a.square(),
            None => a * b,
        }
    }

    pub fn pow(&self, base: u64, exponent: u64) -> Natural {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Natural::from(1u32), |power, bit| {
            let square = self.mul_natural(&power, &power, None);
            if exponent >> bit & 1 == 1 { square * Natural::from(base) } else { square }
        })
    }

    pub(super) fn mul_denary(&self, operands: Operands) -> Vec<u64> {
        self.transformed::<Denary>(operands, None).unwrap_or_else(|| decimal::plain_product(operands))
    }

    /// The product by transforms, or `None` where malachite is to do it. That includes a product
    /// that fails its check, so that no wrong value travels on before the job is stopped.
    fn transformed<R: Radix>(&self, operands: Operands, cache: Option<&SpectrumCache>) -> Option<Vec<u64>> {
        let length = operands.product_length();
        if operands.shorter_length()
            < if length < LOPSIDED_LENGTH { TRANSFORM_THRESHOLD } else { LOPSIDED_THRESHOLD }
        {
            return None;
        }
        self.progress.advance(length as u64);
        let product = self.kernel.filter(|_| length <= ntt::MAX_LENGTH)?.multiply::<R>(operands, cache);
        #[cfg(test)]
        let product = tests::sabotaged(product, self.sabotage);
        let a = residue::of_limbs::<R>(operands.first());
        let b = operands.second().map_or(a, residue::of_limbs::<R>);
        if a.mod_mul(b, CHECK_PRIME) != residue::of_limbs::<R>(&product) {
            self.faulted.store(true, Ordering::Relaxed);
            return None;
        }
        Some(product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    pub fn sabotaged(mut product: Vec<u64>, sabotage: Option<Sabotage>) -> Vec<u64> {
        if sabotage == Some(Sabotage::Product) {
            product[7] ^= 1;
        }
        product
    }

    /// Every kernel that the CPU has. On x86-64 there must be one, so that no test passes unrun.
    fn kernels() -> Vec<Kernel> {
        let kernels: Vec<_> = [Kernel::ifma(), Kernel::avx2()].into_iter().flatten().collect();
        assert_eq!(kernels.is_empty(), !cfg!(target_arch = "x86_64"));
        kernels
    }

    /// Operand lengths whose products lie on either side of each change of algorithm or shape.
    fn shapes() -> Vec<(usize, usize)> {
        let mut shapes = vec![(1, 1), (1, 700), (3, 40_000), (100, 70_001), (20_000, 50_000)];
        shapes.extend([(1003, 20), (1004, 20), (102, 3000), (103, 3000), (10_922, 60_000), (10_923, 60_000)]);
        let edges = (6..=16).flat_map(|log| [1 << log, 3 << (log - 1)]);
        for edge in edges.chain([2 * TRANSFORM_THRESHOLD, ntt::MAX_DIRECT_LENGTH]) {
            shapes.extend((edge - 1..=edge + 1).map(|length| (length / 2, length - length / 2)));
        }
        shapes
    }

    fn operand<R: Radix>(rng: &mut fastrand::Rng, length: usize, all_ones: bool) -> Vec<u64> {
        let largest = (R::BASE - 1) as u64;
        (0..length).map(|_| if all_ones { largest } else { rng.u64(..=largest) }).collect()
    }

    fn kernels_match<R: Radix>(shapes: Vec<(usize, usize)>, plain: impl Fn(Operands) -> Vec<u64>) {
        let mut rng = fastrand::Rng::with_seed(3);
        for (a_length, b_length) in shapes {
            for all_ones in [false, true] {
                let a = operand::<R>(&mut rng, a_length, all_ones);
                let b = operand::<R>(&mut rng, b_length, all_ones);
                for operands in [Operands { a: &a, b: &b }, Operands { a: &b, b: &b }] {
                    let mut expected = plain(operands);
                    expected.resize(operands.product_length(), 0);
                    for kernel in kernels() {
                        assert!(kernel.multiply::<R>(operands, None) == expected, "{a_length} × {b_length}");
                    }
                }
            }
        }
    }

    fn by_malachite(operands: Operands) -> Vec<u64> {
        (Natural::from_limbs_asc(operands.a) * Natural::from_limbs_asc(operands.b)).into_limbs_asc()
    }

    #[test]
    fn binary_kernels_match_malachite() {
        kernels_match::<Binary>(shapes(), by_malachite);
    }

    #[test]
    fn denary_kernels_match_malachite() {
        kernels_match::<Denary>(shapes(), decimal::plain_product);
    }

    #[test]
    fn kernels_match_malachite_where_rows_lengthen() {
        let shapes = [1 << 19, 1 << 20].into_iter().flat_map(|half| [(half, half), (half + 1, half)]);
        kernels_match::<Binary>(shapes.collect(), by_malachite);
    }

    /// (B^n − 1)² = B^2n − 2·B^n + 1 has the largest coefficients that n limbs allow.
    #[test]
    fn all_ones_do_not_overflow_on_either_side_of_the_fourth_prime() {
        let capacity = ntt::Recombination::of::<Binary>().three_prime_capacity as usize;
        for n in [capacity, capacity + 1] {
            let ones = vec![u64::MAX; n];
            let mut expected = [vec![0; n], ones.clone()].concat();
            (expected[0], expected[n]) = (1, u64::MAX - 1);
            for kernel in kernels() {
                assert!(kernel.multiply::<Binary>(Operands { a: &ones, b: &ones }, None) == expected);
            }
        }
    }

    #[test]
    fn a_kept_spectrum_serves_shorter_and_longer_products() {
        let mut rng = fastrand::Rng::with_seed(20);
        for kernel in kernels() {
            for (kept, others) in
                [(300, [900, 212, 213, 910, 4000]), (14_000, [60_000, 20_000, 61_000, 18_768, 18_769])]
            {
                let (b, cache) = (operand::<Binary>(&mut rng, kept, false), SpectrumCache::default());
                for a in others.map(|length| operand::<Binary>(&mut rng, length, false)) {
                    let operands = Operands { a: &a, b: &b };
                    assert!(
                        kernel.multiply::<Binary>(operands, Some(&cache))
                            == kernel.multiply::<Binary>(operands, None)
                    );
                }
            }
        }
    }

    #[test]
    fn signed_products_match_on_either_side_of_the_threshold() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(4));
        for length in
            [0, LOPSIDED_THRESHOLD - 1, LOPSIDED_THRESHOLD, TRANSFORM_THRESHOLD - 1, TRANSFORM_THRESHOLD]
        {
            let a = -Natural::from_owned_limbs_asc(operand::<Binary>(&mut rng, length, false));
            let b = Integer::from(arith.pow(3, 90_000));
            assert_eq!(arith.mul(&a, &b), &a * &b);
            assert_eq!(arith.mul(&a, &a), &a * &a);
        }
        assert!(arith.ensure_sound().is_ok());
    }

    #[test]
    #[cfg(target_arch = "x86_64")]
    fn a_wrong_product_is_caught() {
        let arith = Arith::default().sabotaged(Some(Sabotage::Product));
        let a = Natural::from_owned_limbs_asc(vec![12345; 200]);
        assert_eq!(arith.mul_natural(&a, &a, None), &a * &a);
        assert_eq!(arith.ensure_sound().unwrap_err().kind(), ErrorKind::Inconsistent);
    }
}

//! The one path that every product takes, and the check that each must pass.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use malachite::base::num::arithmetic::traits::{ModPow, Square};
use malachite::{Integer, Natural};

use super::kernel::Kernel;
use super::ntt::{self, Order, SpectrumCache};
use super::plain_denary::plain_product;
use crate::arith::limbs::{Binary, Denary, Operands, Product, Radix};
use crate::arith::modular::residue::{self, CHECK_PRIME};
use crate::arith::power::square_and_multiply;
use crate::error::{Error, Result};
use crate::fault::exposed;
use crate::progress::{Progress, Silent, Task};
use crate::seal::Alarm;

/// The length of the shorter operand, in limbs, from which transforms beat malachite.
const TRANSFORM_THRESHOLD: usize = 64;
/// The same where the product is at least `LOPSIDED_LENGTH` limbs long.
const LOPSIDED_THRESHOLD: usize = 12;
const LOPSIDED_LENGTH: usize = 1024;
/// The first transform also builds its tables, which a job with no product of this length never earns back.
const FIRST_TRANSFORM_LENGTH: usize = 256;

/// Which code multiplies large numbers. It never changes a result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only a flag names a kernel"))]
pub enum Arithmetic {
    /// The fastest that this CPU can run.
    #[default]
    Auto,
    /// Transforms on AVX-512 IFMA.
    Ifma,
    /// Transforms on AVX-512 without IFMA.
    Avx512,
    /// Transforms on AVX2 and FMA.
    Avx2,
    /// Transforms on ARM's NEON.
    Neon,
    /// malachite alone, with none of this crate's kernels.
    Malachite,
}

/// The arithmetic of one job: its kernel, its progress, and whether a check has failed.
pub struct Arith {
    kernel: Option<Kernel>,
    progress: Arc<dyn Progress>,
    has_task: AtomicBool,
    has_long_products: AtomicBool,
    alarm: Alarm,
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
            Arithmetic::Avx2 => Some(require(Kernel::avx2(), "AVX2, FMA and BMI2")?),
            Arithmetic::Avx512 => Some(require(Kernel::avx512(), "AVX-512")?),
            Arithmetic::Neon => Some(require(Kernel::neon(), "NEON")?),
            Arithmetic::Malachite => None,
        };
        Ok(Self::with_kernel(kernel, progress))
    }

    fn with_kernel(kernel: Option<Kernel>, progress: Arc<dyn Progress>) -> Self {
        Self {
            kernel,
            progress,
            has_task: false.into(),
            has_long_products: false.into(),
            alarm: Alarm::default(),
        }
    }

    pub fn kernel(&self) -> Option<Kernel> {
        self.kernel
    }

    pub fn has_kernel(&self) -> bool {
        self.kernel.is_some()
    }

    /// Announces a task. Products advance it by their length in limbs.
    pub fn task(&self, name: &str, work: u64) -> Task<'_> {
        Task::begin(&*self.progress, &self.has_task, name, work)
    }

    pub fn notice(&self, message: &str) {
        self.progress.notice(message);
    }

    pub fn is_watched(&self) -> bool {
        self.progress.is_watched()
    }

    pub(in crate::arith) fn record_fault(&self) {
        self.alarm.raise(Error::inconsistent("a product failed its check modulo a prime"));
    }

    pub fn alarm(&self) -> &Alarm {
        &self.alarm
    }

    /// Fails once any product or sealed result has failed its check. Every job asks before it gives a result.
    pub fn ensure_sound(&self) -> Result<()> {
        self.alarm.ensure_silent()
    }

    pub fn mul(&self, a: &Integer, b: &Integer) -> Integer {
        self.mul_top(a, b, None, 0)
    }

    /// a·b/2^(64·`dropped`), within [`Product`]'s bound. `cache` belongs to `b`.
    pub(in crate::arith) fn mul_top(
        &self,
        a: &Integer,
        b: &Integer,
        cache: Option<&SpectrumCache>,
        dropped: usize,
    ) -> Integer {
        let magnitude = self.mul_magnitudes(a.unsigned_abs_ref(), b.unsigned_abs_ref(), cache, dropped);
        Integer::from_sign_and_abs((*a < 0) == (*b < 0), magnitude)
    }

    pub(in crate::arith) fn mul_natural(&self, a: &Natural, b: &Natural) -> Natural {
        self.mul_magnitudes(a, b, None, 0)
    }

    fn mul_magnitudes(
        &self,
        a: &Natural,
        b: &Natural,
        cache: Option<&SpectrumCache>,
        dropped: usize,
    ) -> Natural {
        let operands = Operands { a: a.as_limbs_asc(), b: b.as_limbs_asc() };
        let plain = || (if std::ptr::eq(a, b) { a.square() } else { a * b }).into_limbs_asc();
        exposed(Natural::from_owned_limbs_asc(
            self.checked::<Binary>(Order { operands, cache, dropped }, plain),
        ))
    }

    /// Checked as a whole, which covers the steps between the squarings too.
    pub fn pow(&self, base: u64, exponent: u64) -> Natural {
        let power = square_and_multiply(
            exponent,
            Natural::from(1u32),
            |power| self.mul_natural(&power, &power),
            |power| exposed(power * Natural::from(base)),
        );
        if residue::of_limbs::<Binary>(power.as_limbs_asc())
            != (base % CHECK_PRIME).mod_pow(exponent, CHECK_PRIME)
        {
            self.record_fault();
        }
        exposed(power)
    }

    pub(in crate::arith) fn mul_denary(&self, operands: Operands, cache: Option<&SpectrumCache>) -> Vec<u64> {
        self.checked::<Denary>(Order::whole(operands, cache), || plain_product(operands))
    }

    fn repays_tables(&self, length: usize) -> bool {
        if length >= FIRST_TRANSFORM_LENGTH && !self.has_long_products.load(Relaxed) {
            self.has_long_products.store(true, Relaxed);
        }
        self.has_long_products.load(Relaxed)
    }

    /// The product by transforms, or by `plain` where it is short or there is no kernel. One that fails
    /// its check is done again plainly, so that no wrong value travels on before the job is stopped.
    fn checked<R: Radix>(&self, order: Order, plain: impl Fn() -> Vec<u64>) -> Vec<u64> {
        let Order { operands, dropped, .. } = order;
        let length = operands.product_length();
        let threshold = if length < LOPSIDED_LENGTH { TRANSFORM_THRESHOLD } else { LOPSIDED_THRESHOLD };
        let is_large = operands.shorter_length() >= threshold;
        if is_large {
            self.progress.advance(length as u64);
        }
        let kernel =
            self.kernel.filter(|_| is_large && length <= ntt::MAX_LENGTH && self.repays_tables(length));
        let plain = || {
            let mut limbs = plain();
            let dropped_residue = residue::of_limbs::<R>(limbs.drain(..dropped.min(limbs.len())).as_slice());
            Product { limbs, dropped_residue }
        };
        let Product { limbs, dropped_residue } =
            kernel.map_or_else(plain, |kernel| kernel.multiply::<R>(order));
        let limbs = exposed(limbs);
        let a = residue::of_limbs::<R>(operands.first());
        let of_b = || operands.second().map_or(a, residue::of_limbs::<R>);
        let b = order.cache.map_or_else(of_b, |cache| cache.residue(of_b));
        let kept = residue::wide(residue::of_limbs::<R>(&limbs), residue::of_power::<R>(dropped));
        if residue::reduced(residue::wide(a, b)) == residue::reduced(kept + u128::from(dropped_residue)) {
            return limbs;
        }
        self.record_fault();
        plain().limbs
    }
}

#[cfg(test)]
mod tests {
    use std::sync::OnceLock;

    use super::*;
    use crate::arith::Decimal;
    use crate::error::ErrorKind;
    use crate::fault::{self, Fault};
    use crate::seal;

    crate::arith::test_each_kernel!(
        binary_products_match_malachite,
        denary_products_match_malachite,
        products_match_malachite_where_rows_lengthen,
        all_ones_do_not_overflow_on_either_side_of_the_fourth_prime,
        a_kept_spectrum_serves_shorter_and_longer_products,
        what_a_product_leaves_out_is_small_and_has_its_residue
    );

    /// Operand lengths whose products lie on either side of each change of algorithm or shape.
    fn shapes() -> Vec<(usize, usize)> {
        let mut shapes = vec![(1, 1), (1, 700), (3, 40_000), (100, 70_001), (20_000, 50_000)];
        shapes.extend([0, 1].map(|less| (LOPSIDED_LENGTH - LOPSIDED_THRESHOLD - less, LOPSIDED_THRESHOLD)));
        shapes.extend([(102, 3000), (103, 3000), (10_922, 60_000), (10_923, 60_000)]);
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

    /// A hash of each product of random and of all-ones operands, beside their lengths.
    type Products = Vec<((usize, usize), u64)>;

    fn products<R: Radix>(shapes: &[(usize, usize)], multiply: impl Fn(Operands) -> Vec<u64>) -> Products {
        let (mut rng, mut products) = (fastrand::Rng::with_seed(3), Vec::new());
        for &(a_length, b_length) in shapes {
            for all_ones in [false, true] {
                let a = operand::<R>(&mut rng, a_length, all_ones);
                let b = operand::<R>(&mut rng, b_length, all_ones);
                for operands in [Operands { a: &a, b: &b }, Operands { a: &b, b: &b }] {
                    let mut limbs = multiply(operands);
                    while limbs.pop_if(|limb| *limb == 0).is_some() {}
                    products.push(((operands.a.len(), b_length), seal::hash(&limbs)));
                }
            }
        }
        products
    }

    /// The plain products are the slow part, so all kernels share them.
    fn matches<R: Radix>(
        kernel: Kernel,
        shapes: &[(usize, usize)],
        plain: fn(Operands) -> Vec<u64>,
        expected: &OnceLock<Products>,
    ) {
        let found = products::<R>(shapes, |operands| {
            let limbs = kernel.multiply::<R>(Order::whole(operands, None)).limbs;
            assert_eq!(limbs.len(), operands.product_length());
            limbs
        });
        for (found, expected) in found.iter().zip(expected.get_or_init(|| products::<R>(shapes, plain))) {
            assert_eq!(found, expected);
        }
    }

    fn by_malachite(operands: Operands) -> Vec<u64> {
        (Natural::from_limbs_asc(operands.a) * Natural::from_limbs_asc(operands.b)).into_limbs_asc()
    }

    fn binary_products_match_malachite(kernel: Kernel) {
        static EXPECTED: OnceLock<Products> = OnceLock::new();
        matches::<Binary>(kernel, &shapes(), by_malachite, &EXPECTED);
    }

    fn denary_products_match_malachite(kernel: Kernel) {
        static EXPECTED: OnceLock<Products> = OnceLock::new();
        matches::<Denary>(kernel, &shapes(), plain_product, &EXPECTED);
    }

    fn products_match_malachite_where_rows_lengthen(kernel: Kernel) {
        static EXPECTED: OnceLock<Products> = OnceLock::new();
        let shapes = [1 << 19, 1 << 20].map(|half| [(half, half), (half + 1, half)]);
        matches::<Binary>(kernel, shapes.as_flattened(), by_malachite, &EXPECTED);
    }

    /// (B^n − 1)² = B^2n − 2·B^n + 1 has the largest coefficients that n limbs allow.
    fn all_ones_do_not_overflow_on_either_side_of_the_fourth_prime(kernel: Kernel) {
        let capacity = ntt::Recombination::of::<Binary>().three_prime_capacity as usize;
        for n in [capacity, capacity + 1] {
            let ones = vec![u64::MAX; n];
            let mut expected = [vec![0; n], ones.clone()].concat();
            (expected[0], expected[n]) = (1, u64::MAX - 1);
            assert!(
                kernel.multiply::<Binary>(Order::whole(Operands { a: &ones, b: &ones }, None)).limbs
                    == expected
            );
        }
    }

    fn a_kept_spectrum_serves_shorter_and_longer_products(kernel: Kernel) {
        let mut rng = fastrand::Rng::with_seed(20);
        for (kept, planned, others) in [
            (300, 0, [900, 212, 213, 910, 4000]),
            (14_000, 0, [60_000, 20_000, 61_000, 18_768, 18_769]),
            (14_000, 140_000, [15_000, 20_000, 61_000, 126_000, 140_000]),
        ] {
            let (b, cache) = (operand::<Binary>(&mut rng, kept, false), SpectrumCache::planned(planned));
            for a in others.map(|length| operand::<Binary>(&mut rng, length, false)) {
                let operands = Operands { a: &a, b: &b };
                let product = |cache| kernel.multiply::<Binary>(Order::whole(operands, cache)).limbs;
                assert!(product(Some(&cache)) == product(None));
            }
        }
    }

    fn what_a_product_leaves_out_is_small_and_has_its_residue(kernel: Kernel) {
        let mut rng = fastrand::Rng::with_seed(23);
        let cases = [(300, 8), (300, 592), (40_000, 32_768), (40_000, 32_776), (40_000, 70_000)];
        for ((length, dropped), all_ones) in cases.into_iter().flat_map(|case| [(case, false), (case, true)])
        {
            let [a, b] = [(); 2].map(|()| operand::<Binary>(&mut rng, length, all_ones));
            let operands = Operands { a: &a, b: &b };
            let top = kernel.multiply::<Binary>(Order { operands, cache: None, dropped });
            let kept = Natural::from_owned_limbs_asc(top.limbs) << (64 * dropped);
            let left_out = Natural::from_owned_limbs_asc(by_malachite(operands)) - kept;
            assert_eq!(residue::of_limbs::<Binary>(left_out.as_limbs_asc()), top.dropped_residue);
            assert!(left_out >> (64 * dropped + 97) == 0);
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
    fn a_wrong_product_is_caught_and_goes_no_further() {
        for length in [3, 200] {
            let (arith, a) = (Arith::default(), vec![12345; length]);
            let square = || Decimal::new(false, arith.mul_denary(Operands { a: &a, b: &a }, None));
            let (right, sites) = fault::with(None, square);
            let fault = Fault { site: *sites.keys().next().unwrap(), visit: 0, seed: 1 };
            assert!(arith.ensure_sound().is_ok() && fault::with(Some(fault), square).0 == right);
            assert_eq!(arith.ensure_sound().unwrap_err().kind(), ErrorKind::Inconsistent);
        }
    }
}

//! Big products, enclosures, binary splitting, radix conversion, residues and lattices.
//! Nothing here knows of π or of files.

mod balls;
pub mod lattice;
mod limbs;
mod modular;
mod numerals;
mod power;
mod products;
pub mod simd;
pub mod splitting;
mod sums;

pub use balls::addend::Addend;
pub use balls::ball::{Ball, log10};
pub use balls::bound::Bound;
pub use balls::combination::Step;
pub use balls::complex::Complex;
pub use balls::powers::Powers;
pub use balls::precision::{Precision, Reused};
pub use balls::quotients::Quotient;
pub use modular::montgomery::Montgomery;
pub use modular::residue;
pub use numerals::decimal::Decimal;
pub use numerals::expansion::{Expansion, Hull};
pub use numerals::radix::Base;
pub use numerals::{power_of_two, rounding};
pub use power::square_and_multiply;
pub use products::kernel::Kernel;
pub use products::product::{Arith, Arithmetic};

/// Makes each function of a [`Kernel`] a test on every kernel, ignored where the CPU lacks it.
#[cfg(test)]
macro_rules! test_each_kernel {
    ($($test:ident),+) => {
        $crate::arith::test_each_kernel!(@ ifma "ifma" $($test)+);
        $crate::arith::test_each_kernel!(@ avx512 "avx512" $($test)+);
        $crate::arith::test_each_kernel!(@ avx2 "avx2" $($test)+);
        $crate::arith::test_each_kernel!(@ neon "neon" $($test)+);
    };
    (@ $kernel:ident $name:literal $($test:ident)+) => {
        mod $kernel {
            $(#[test]
            #[cfg_attr(not(can_test = $name), ignore = "this CPU lacks the kernel")]
            fn $test() {
                super::$test($crate::arith::Kernel::$kernel().expect("the CPU that built the tests had this kernel"));
            })+
        }
    };
}
#[cfg(test)]
pub(crate) use test_each_kernel;

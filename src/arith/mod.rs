//! Big products, enclosures, binary splitting, radix conversion and residues.
//! Nothing here knows of π or of files.

mod ball;
#[cfg(test)]
mod ball_tests;
mod bound;
mod combination;
mod complex;
mod decimal;
mod expansion;
mod inverse;
mod kernel;
mod limbs;
mod montgomery;
mod ntt;
mod plain_denary;
pub mod power_of_two;
mod precision;
mod product;
mod radix;
pub mod residue;
pub mod simd;
pub mod splitting;

pub use ball::{Ball, log10};
pub use bound::Bound;
pub use combination::{Addend, Step};
pub use complex::Complex;
pub use decimal::Decimal;
pub use expansion::{Expansion, Hull};
pub use kernel::Kernel;
pub use montgomery::Montgomery;
pub use precision::{Precision, Reused};
pub use product::{Arith, Arithmetic};
pub use radix::Base;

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

//! The instruction sets that this CPU can run, and the choice among them.

use std::marker::PhantomData;

use super::ntt::{self, Order};
use crate::arith::limbs::{Product, Radix};
use crate::arith::simd::{self, Doubles, OnDoubles};

/// A kernel that this CPU can run.
#[derive(Clone, Copy)]
pub enum Kernel {
    #[cfg(target_arch = "x86_64")]
    Ifma(ntt::Ifma),
    #[cfg(target_arch = "x86_64")]
    Avx512(simd::avx512::Avx512),
    #[cfg(target_arch = "x86_64")]
    Avx2(simd::avx2::Avx2),
    #[cfg(target_arch = "aarch64")]
    Neon(simd::neon::Neon),
}

/// Defines each kernel's constructor, which gives `None` on any other CPU.
macro_rules! detectors {
    ($($name:ident on $architecture:literal => $detect:expr;)+) => {$(
        pub fn $name() -> Option<Self> {
            #[cfg(target_arch = $architecture)]
            return $detect;
            #[cfg(not(target_arch = $architecture))]
            None
        }
    )+};
}

impl Kernel {
    detectors! {
        ifma on "x86_64" => ntt::Ifma::detect().map(Self::Ifma);
        avx512 on "x86_64" => simd::avx512::Avx512::detect().map(Self::Avx512);
        avx2 on "x86_64" => simd::avx2::Avx2::detect().map(Self::Avx2);
        neon on "aarch64" => simd::neon::Neon::detect().map(Self::Neon);
    }

    pub fn best() -> Option<Self> {
        Self::ifma().or_else(Self::avx512).or_else(Self::avx2).or_else(Self::neon)
    }

    pub fn on_doubles<W: OnDoubles>(self, work: W) -> W::Output {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(lanes) => work.run(lanes.doubles),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(doubles) => work.run(doubles),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(doubles) => work.run(doubles),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(doubles) => work.run(doubles),
        }
    }

    /// For non-empty operands whose product has at most [`ntt::MAX_LENGTH`] limbs.
    pub(super) fn multiply<R: Radix>(self, order: Order) -> Product {
        struct Work<'a, R>(Order<'a>, PhantomData<R>);
        impl<R: Radix> OnDoubles for Work<'_, R> {
            type Output = Product;
            fn run<D: Doubles>(self, doubles: D) -> Product {
                ntt::multiply::<_, R>(ntt::InDoubles::new(doubles, 0), self.0)
            }
        }
        #[cfg(target_arch = "x86_64")]
        if let Self::Ifma(lanes) = self {
            return ntt::multiply::<_, R>(lanes, order);
        }
        self.on_doubles(Work::<R>(order, PhantomData))
    }
}

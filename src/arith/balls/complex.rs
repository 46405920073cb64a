//! Complex numbers as pairs of balls.

use malachite::Integer;

use super::ball::Ball;
use super::precision::{Precision, Reused};
use crate::arith::power::square_and_multiply;

#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Ball,
    pub im: Ball,
}

impl Complex {
    pub fn exact(re: impl Into<Integer>, im: impl Into<Integer>) -> Self {
        Self { re: Ball::exact(re), im: Ball::exact(im) }
    }

    pub fn rounded(&self, at: Precision) -> Self {
        Self { re: self.re.trimmed(at.bits).into_owned(), im: self.im.trimmed(at.bits).into_owned() }
    }

    pub fn add(&self, other: &Self, at: Precision) -> Self {
        Self { re: at.add(&self.re, &other.re), im: at.add(&self.im, &other.im) }
    }

    pub fn scale(&self, factor: &Reused, at: Precision) -> Self {
        Self { re: at.mul_reused(&self.re, factor), im: at.mul_reused(&self.im, factor) }
    }

    /// In three real products. Each part is freed once it has served, because memory peaks here.
    pub fn mul(self, other: Self, at: Precision) -> Self {
        let shared = at.mul(&other.re, &at.add(&self.re, &self.im));
        let (sum, difference) = (at.add(&other.re, &other.im), at.sub(&other.im, &other.re));
        drop(other);
        let re = at.sub(&shared, &at.mul(&self.im, &sum));
        drop((self.im, sum));
        Self { re, im: at.add(&shared, &at.mul(&self.re, &difference)) }
    }

    pub fn square(&self, at: Precision) -> Self {
        Self {
            re: at.mul(&at.add(&self.re, &self.im), &at.sub(&self.re, &self.im)),
            im: at.mul(&self.re, &self.im).shifted(1),
        }
    }

    pub fn pow(&self, exponent: u64, at: Precision) -> Self {
        square_and_multiply(
            exponent,
            Self::exact(1, 0),
            |power| power.square(at),
            |power| power.mul(self.clone(), at),
        )
    }
}

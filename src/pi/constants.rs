//! The relatives of π that programs use: its multiples, their reciprocals and their roots.

use super::method::Method;
use super::reference;
use crate::arith::{Arith, Ball, Base, Expansion, Precision};
use crate::error::{Error, Result};
use crate::seal::{self, Sealable, Sealed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    Times,
    Over,
    Squared,
    RootOfTimes,
    RootOfOver,
}

/// A rational multiple of π, 1/π or π², or the square root of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constant {
    pub name: &'static str,
    numerator: u32,
    denominator: u32,
    form: Form,
}

const fn constant(name: &'static str, numerator: u32, denominator: u32, form: Form) -> Constant {
    Constant { name, numerator, denominator, form }
}

/// The commoner ones come first.
pub const CONSTANTS: [Constant; 37] = [
    constant("pi", 1, 1, Form::Times),
    constant("2*pi", 2, 1, Form::Times),
    constant("pi/2", 1, 2, Form::Times),
    constant("pi/4", 1, 4, Form::Times),
    constant("1/pi", 1, 1, Form::Over),
    constant("2/pi", 2, 1, Form::Over),
    constant("pi/180", 1, 180, Form::Times),
    constant("180/pi", 180, 1, Form::Over),
    constant("pi/3", 1, 3, Form::Times),
    constant("pi/6", 1, 6, Form::Times),
    constant("pi/8", 1, 8, Form::Times),
    constant("pi/12", 1, 12, Form::Times),
    constant("pi/16", 1, 16, Form::Times),
    constant("pi/360", 1, 360, Form::Times),
    constant("3*pi", 3, 1, Form::Times),
    constant("4*pi", 4, 1, Form::Times),
    constant("2*pi/3", 2, 3, Form::Times),
    constant("4*pi/3", 4, 3, Form::Times),
    constant("3*pi/2", 3, 2, Form::Times),
    constant("3*pi/4", 3, 4, Form::Times),
    constant("5*pi/4", 5, 4, Form::Times),
    constant("7*pi/4", 7, 4, Form::Times),
    constant("5*pi/6", 5, 6, Form::Times),
    constant("4/pi", 4, 1, Form::Over),
    constant("1/(2*pi)", 1, 2, Form::Over),
    constant("1/(4*pi)", 1, 4, Form::Over),
    constant("360/pi", 360, 1, Form::Over),
    constant("pi^2", 1, 1, Form::Squared),
    constant("pi^2/6", 1, 6, Form::Squared),
    constant("sqrt(pi)", 1, 1, Form::RootOfTimes),
    constant("sqrt(2*pi)", 2, 1, Form::RootOfTimes),
    constant("sqrt(pi/2)", 1, 2, Form::RootOfTimes),
    constant("sqrt(pi)/2", 1, 4, Form::RootOfTimes),
    constant("1/sqrt(pi)", 1, 1, Form::RootOfOver),
    constant("2/sqrt(pi)", 4, 1, Form::RootOfOver),
    constant("1/sqrt(2*pi)", 1, 2, Form::RootOfOver),
    constant("sqrt(2/pi)", 2, 1, Form::RootOfOver),
];

/// Proven digits of a constant, without leading zeros.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Digits {
    pub digits: Vec<u8>,
    /// How many of them come before the point. Negative if zeros follow the point first.
    pub point: i64,
}

impl Sealable for Digits {
    const NAME: &str = "a constant";

    fn checksum(&self) -> u64 {
        seal::hash(self)
    }
}

#[cfg(test)]
impl crate::fault::Flip for Digits {
    fn flip(&mut self, rng: &mut fastrand::Rng) {
        // Another digit, among those that short literals have.
        let index = rng.usize(..self.digits.len().min(16));
        self.digits[index] ^= 1;
    }
}

impl Constant {
    fn enclose(self, pi: &Ball, at: Precision) -> Ball {
        let ratio = at.div(&Ball::exact(self.numerator), &Ball::exact(self.denominator));
        match self.form {
            Form::Times => at.mul(&ratio, pi),
            Form::Over => at.div(&ratio, pi),
            Form::Squared => at.mul(&ratio, &at.square(pi)),
            Form::RootOfTimes => at.sqrt(&at.mul(&ratio, pi)),
            Form::RootOfOver => at.sqrt(&at.div(&ratio, pi)),
        }
    }
}

/// Each constant to `places` places, as every method's enclosure of π gives it.
pub fn expand(
    arith: &Arith,
    methods: &[Method],
    constants: &[Constant],
    base: Base,
    places: u64,
) -> Result<Vec<Sealed<Digits>>> {
    reference::ensure_room(arith, methods, base, places)?;
    for guard in [192, 1024, 8192] {
        let at = arith.at(base.bits(places) + guard);
        let enclosures = reference::enclosures(arith, methods, at.bits() as u64)?;
        let digits = |constant: &Constant| {
            let hull = reference::hull(
                arith,
                methods,
                enclosures.iter().map(|pi| constant.enclose(pi, at)).collect(),
            )?;
            let expansion = hull.floor(arith, base, places).map(|floor| floor.expand(arith)).transpose()?;
            let digits = |all: &Expansion| Digits {
                point: all.digits().len() as i64 - places as i64,
                digits: all.digits().to_vec(),
            };
            expansion.map(|all| Sealed::twice(arith.alarm(), || all.with(digits))).transpose()
        };
        if let Some(all) = constants.iter().map(digits).collect::<Result<_>>()? {
            return Ok(all);
        }
    }
    Err(Error::inconsistent("no precision settled the last digit"))
}

#[cfg(test)]
mod tests {
    use std::f64::consts;

    use super::*;

    #[test]
    fn the_constants_are_what_their_names_say() {
        let expansions = expand(&Arith::default(), &Method::DEFAULT, &CONSTANTS, Base::Decimal, 30).unwrap();
        let value = |name: &str| {
            let Digits { digits, point } =
                &*expansions[CONSTANTS.iter().position(|constant| constant.name == name).unwrap()];
            format!("0.{}e{point}", str::from_utf8(digits).unwrap()).parse::<f64>().unwrap()
        };
        let known = [
            ("2*pi", consts::TAU),
            ("pi/8", consts::FRAC_PI_8),
            ("2/pi", consts::FRAC_2_PI),
            ("2/sqrt(pi)", consts::FRAC_2_SQRT_PI),
            ("pi/180", 1f64.to_radians()),
        ];
        for (name, expected) in known {
            assert_eq!(value(name), expected, "{name}");
        }
        assert!((value("pi^2") * value("1/sqrt(pi)").powi(4) - 1.0).abs() < 1e-14);
        assert!((value("sqrt(2*pi)") * value("1/sqrt(2*pi)") - 1.0).abs() < 1e-14);
    }
}

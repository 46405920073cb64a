//! The digits on which the methods agree.

use std::collections::BTreeMap;

use super::method::Method;
use crate::arith::{Arith, Ball, Base, Expansion, Hull};
use crate::error::{Error, Result};
use crate::memory;
use crate::seal::Sealed;
use crate::threads;
use crate::wording::{counted, listed};

/// Covers what the methods lose to rounding, and leaves over 64 bits to decide the last digit.
const GUARD_BITS: u64 = 192;
/// At these precisions the methods run side by side, so that each fills the other's idle time.
/// Above them memory matters more.
const SIDE_BY_SIDE_FROM: u64 = 1 << 14;
const SIDE_BY_SIDE_TO: u64 = 1 << 26;
/// Beyond this, a product outgrows the longest transform.
pub const MAX_BITS: u64 = 1 << 35;

/// π truncated to some number of places, proven by each of the methods.
pub struct Reference {
    base: Base,
    /// The integer part, then the places.
    expansion: Sealed<Expansion>,
}

impl Reference {
    pub fn compute(arith: &Arith, methods: &[Method], base: Base, places: u64) -> Result<Self> {
        let mut references = Self::compute_all(arith, methods, &BTreeMap::from([(base, places)]))?;
        Ok(references.remove(&base).expect("every base asked for is given"))
    }

    /// A reference in each base, with the places asked for, from one run of each method.
    pub fn compute_all(
        arith: &Arith,
        methods: &[Method],
        places: &BTreeMap<Base, u64>,
    ) -> Result<BTreeMap<Base, Self>> {
        Self::with_guard(arith, methods, places, GUARD_BITS as i64)
    }

    fn with_guard(
        arith: &Arith,
        methods: &[Method],
        places: &BTreeMap<Base, u64>,
        mut guard: i64,
    ) -> Result<BTreeMap<Base, Self>> {
        places.iter().try_for_each(|(&base, &places)| ensure_room(arith, methods, base, places))?;
        let Some(bits) = places.iter().map(|(base, &places)| base.bits(places)).max() else {
            return Ok(BTreeMap::new());
        };
        let work =
            methods.iter().map(|method| method.work(bits)).sum::<u64>() + Method::Series.work(bits) / 8;
        let _task = arith.task(&format!("π by {}", listed(methods)), work);
        for _ in 0..6 {
            let hull = hull(arith, methods, enclosures(arith, methods, bits.saturating_add_signed(guard))?)?;
            let scaled = |(&base, &places)| Some((base, places, hull.floor(arith, base, places)?));
            if let Some(floors) = places.iter().map(scaled).collect::<Option<Vec<_>>>() {
                drop(hull);
                let references = floors
                    .into_iter()
                    .map(|(base, places, floor)| Ok((base, Self::new(base, places, floor.expand(arith)?)?)));
                return references.collect();
            }
            guard = 2 * guard.max(32);
        }
        Err(Error::inconsistent("no precision settled the last digit"))
    }

    fn new(base: Base, places: u64, expansion: Sealed<Expansion>) -> Result<Self> {
        match expansion.digits().strip_prefix(integer_part(base).as_bytes()) {
            Some(digits) if digits.len() as u64 == places => Ok(Self { base, expansion }),
            _ => Err(Error::inconsistent("the computed value is not between 3 and 4")),
        }
    }

    /// To be asked once the digits have been compared, hashed or written.
    pub fn ensure_intact(&self) -> Result<()> {
        self.expansion.ensure_intact()
    }

    /// The digits after the point, in ASCII.
    pub fn places(&self) -> &[u8] {
        &self.expansion.digits()[integer_part(self.base).len()..]
    }
}

/// How 3 is written.
pub fn integer_part(base: Base) -> &'static str {
    if base == Base::Binary { "11" } else { "3" }
}

/// Refuses a computation that is over the limit or too large for the memory available.
pub fn ensure_room(arith: &Arith, methods: &[Method], base: Base, places: u64) -> Result<()> {
    let job = format!("computing {}", counted(places, &format!("{base} digit")));
    let copies = methods.iter().map(|method| method.peak_copies());
    let copies = if base.bits(places) < SIDE_BY_SIDE_TO { copies.sum() } else { copies.fold(0.0, f64::max) };
    let copies = if arith.has_kernel() { copies } else { 2.0 * copies };
    let number_bytes = places as f64 * f64::from(base.radix()).log2() / 8.0;
    memory::ensure_for_arithmetic((copies * number_bytes).max(places as f64 + 4.0 * number_bytes), &job)?;
    if base.bits(places) > MAX_BITS {
        return Err(Error::limit(format!("{job} is over the limit of 2^{} bits", MAX_BITS.ilog2())));
    }
    Ok(())
}

pub(super) fn enclosures(arith: &Arith, methods: &[Method], bits: u64) -> Result<Vec<Ball>> {
    let enclose = |method: &Method| method.enclose(arith, bits);
    match bits {
        SIDE_BY_SIDE_FROM..SIDE_BY_SIDE_TO => {
            threads::map(methods.len(), &|index| enclose(&methods[index])).into_iter().collect()
        }
        // The later methods need the most memory, so they run while no other result is held.
        _ => Ok(methods.iter().rev().map(enclose).collect::<Result<Vec<_>>>()?.into_iter().rev().collect()),
    }
}

/// Joins the methods' enclosures, which must agree.
pub(super) fn hull(arith: &Arith, methods: &[Method], enclosures: Vec<Ball>) -> Result<Hull> {
    Hull::of(arith, enclosures).map_err(|[a, b]| {
        Error::inconsistent(format!("the {} and {} methods disagree", methods[a], methods[b]))
    })
}

#[cfg(test)]
mod tests {
    use sha2::{Digest, Sha256};

    use super::*;
    use crate::ErrorKind;
    use crate::arith::Arithmetic;
    use crate::progress::Silent;

    fn places(arith: &Arith, methods: &[Method], base: Base, places: u64) -> Vec<u8> {
        Reference::compute(arith, methods, base, places).unwrap().places().to_vec()
    }

    fn file_hash(places: &[u8]) -> String {
        hex::encode(Sha256::digest([b"3.", places, b"\n"].concat()))
    }

    #[test]
    fn each_method_matches_the_others_at_every_short_length_and_around_powers_of_two() {
        let arith = Arith::default();
        let all = places(&arith, &Method::ALL, Base::Decimal, 100_000);
        assert_eq!(file_hash(&all), "85a1390d22006a80ad783ef1d2abe233ad12d23470ac5d4500e4bc4f154cbcb9");
        for length in (0..=1100).chain((11..=16).flat_map(|log| (1 << log) - 1..=(1 << log) + 1)) {
            for method in Method::ALL {
                assert!(
                    places(&arith, &[method], Base::Decimal, length as u64) == all[..length],
                    "{method} at {length}"
                );
            }
        }
    }

    #[test]
    fn neither_threads_nor_arithmetic_change_a_million_digits() {
        for (threads, arithmetic) in
            [(1, Arithmetic::Auto), (5, Arithmetic::Auto), (2, Arithmetic::Malachite)]
        {
            let arith = Arith::new(arithmetic, std::sync::Arc::new(Silent)).unwrap();
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let digits = pool.install(|| places(&arith, &Method::DEFAULT, Base::Decimal, 1_000_000));
            assert_eq!(
                file_hash(&digits),
                "b50ea720602439dcb8a56265b75fadfa4d0a0fbd46d9705693dde14b8a053fb0"
            );
        }
    }

    #[test]
    fn enclosures_contain_pi_and_are_narrow() {
        let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(12));
        let truth = Method::Series.enclose(&arith, 70_000).unwrap();
        for _ in 0..150 {
            let size = rng.u32(7..16);
            let bits = rng.u64(64..2 << size);
            for method in Method::ALL {
                let enclosure = method.enclose(&arith, bits).unwrap();
                assert!(arith.at(80_000).may_be_equal(&enclosure, &truth), "{method} at {bits}");
                assert!(enclosure.accuracy() >= bits as i64 - 48, "{method} at {bits}");
            }
        }
    }

    /// Six nines follow place 761, so a shortfall of precision must lead to another round.
    #[test]
    fn an_undecided_digit_gets_more_precision() {
        let arith = Arith::default();
        let wanted = BTreeMap::from([(Base::Decimal, 761)]);
        for guard in (-200..40).step_by(3) {
            let references = Reference::with_guard(&arith, &Method::ALL, &wanted, guard).unwrap();
            assert!(references[&Base::Decimal].places().ends_with(b"0721134"));
        }
    }

    #[test]
    fn other_bases() {
        let arith = Arith::default();
        assert_eq!(places(&arith, &Method::ALL, Base::Hexadecimal, 24), b"243f6a8885a308d313198a2e");
        assert_eq!(places(&arith, &Method::ALL, Base::Binary, 16), b"0010010000111111");
    }

    #[test]
    fn a_corrupted_method_is_caught() {
        let arith = Arith::default();
        for index in 0..Method::ALL.len() {
            let mut balls = enclosures(&arith, &Method::ALL, 2000).unwrap();
            balls[index] = arith.at(2000).add(&balls[index], &Ball::exact(1).shifted(-1900));
            assert_eq!(hull(&arith, &Method::ALL, balls).err().unwrap().kind(), ErrorKind::Inconsistent);
        }
    }

    #[test]
    fn values_that_are_not_near_three_are_caught() {
        let arith = Arith::default();
        for (quarters, is_near) in [(13, true), (17, false), (125, false), (1, false)] {
            let hull = Hull::of(&arith, vec![Ball::exact(quarters << 8).shifted(-10)]).unwrap();
            let expansion = hull.floor(&arith, Base::Decimal, 1).unwrap().expand(&arith).unwrap();
            assert_eq!(Reference::new(Base::Decimal, 1, expansion).is_ok(), is_near);
        }
    }
}

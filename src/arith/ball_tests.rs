//! The contract of ball arithmetic, held against exact rationals.

use malachite::base::num::arithmetic::traits::{Abs, Floor, Sign};
use malachite::{Integer, Natural, Rational};

use super::{Arith, Ball, Bound};

fn exact(bound: Bound) -> Rational {
    match bound {
        Bound::Zero => Rational::default(),
        Bound::Finite { mantissa, exponent } => Rational::from(mantissa) << exponent,
        Bound::Infinite => panic!("an unbounded result"),
    }
}

fn ends(ball: &Ball) -> [Rational; 2] {
    let (mid, radius) = (Rational::from(&ball.mid) << ball.exponent, exact(ball.radius));
    [&mid - &radius, mid + radius]
}

fn contains(ball: &Ball, value: &Rational) -> bool {
    let [lower, upper] = ends(ball);
    lower <= *value && *value <= upper
}

/// A ball with at least `accuracy` right bits, its midpoint sometimes all ones or a power of two.
fn random_ball(rng: &mut fastrand::Rng, accuracy: i64) -> Ball {
    let (length, pattern) = (rng.usize(1..=accuracy as usize / 32 + 2), rng.u8(..4));
    let mut limbs: Vec<u64> =
        (0..length).map(|_| [0, u64::MAX, rng.u64(..), rng.u64(..)][usize::from(pattern)]).collect();
    limbs[length - 1] |= 1;
    let mid = Integer::from_sign_and_abs(rng.bool(), Natural::from_owned_limbs_asc(limbs));
    let ball = Ball::exact(mid).shifted(rng.i64(-300..300));
    let radius = Bound::new(rng.u128(..1 << 20), ball.top() - accuracy - 20);
    if rng.bool() { ball } else { ball.widened(radius) }
}

fn cases(seed: u64) -> impl Iterator<Item = (u64, Ball, Ball)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..420).map(move |case| {
        let bits = [64, 65, 128, 300, 8192, 8193, 20_000][case % 7];
        (bits as u64, random_ball(&mut rng, bits), random_ball(&mut rng, bits))
    })
}

#[test]
fn sums_products_and_quotients_contain_the_truth_and_are_narrow() {
    let arith = Arith::default();
    for (bits, a, b) in cases(6) {
        let at = arith.at(bits);
        let (sum, difference) = (at.add(&a, &b), at.sub(&a, &b));
        let (product, quotient) = (at.mul(&a, &b), at.div(&a, &b));
        for x in ends(&a) {
            for y in ends(&b) {
                assert!(contains(&sum, &(&x + &y)) && contains(&difference, &(&x - &y)));
                assert!(contains(&product, &(&x * &y)) && contains(&quotient, &(&x / &y)));
            }
        }
        assert!(product.accuracy().min(quotient.accuracy()) >= bits as i64 - 12);
        assert!(sum.radius.top() <= a.top().max(b.top()) - bits as i64 + 4);
    }
}

#[test]
fn square_roots_contain_the_truth_and_are_narrow() {
    let arith = Arith::default();
    for (bits, a, _) in cases(7) {
        let a = a.abs();
        let root = arith.at(bits).sqrt(&a);
        let ([lower, upper], [least, most]) = (ends(&root), ends(&a));
        assert!(&lower * &lower <= least && most <= &upper * &upper);
        assert!(root.accuracy() >= bits as i64 - 12);
    }
}

#[test]
fn an_exact_denominator_keeps_the_quotient_enclosed() {
    for (_, a, b) in cases(13) {
        let mut numerator = a.clone();
        let [denominator, _] = ends(&b.clone().into_exact_denominator([&mut numerator]));
        for x in ends(&a) {
            assert!(ends(&b).iter().all(|y| contains(&numerator, &(&x / y * &denominator))));
        }
    }
}

#[test]
fn undefined_results_are_unbounded() {
    let arith = Arith::default();
    let around_zero = Ball::exact(arith.pow(3, 2000)).widened(Bound::power_of_two(4000));
    for at in [arith.at(64), arith.at(20_000)] {
        let one = Ball::exact(1);
        for result in [
            at.div(&one, &around_zero),
            at.div(&one, &Ball::exact(0)),
            at.sqrt(&around_zero),
            at.sqrt(&Ball::exact(-1)),
        ] {
            assert_eq!((result.sign(), result.floor()), (None, None));
        }
    }
}

#[test]
fn exponents_saturate_and_never_wrap() {
    let arith = Arith::default();
    let squared = |start: Ball| (0..200).fold(start, |power, _| arith.at(64).square(&power));
    let (huge, tiny) = (squared(Ball::exact(3)), squared(Ball::exact(3).shifted(-2)));
    assert_eq!((huge.sign(), huge.radius), (None, Bound::Infinite));
    assert!(tiny.sign().is_none() && tiny.magnitude().top() < -1000);
}

#[test]
fn signs_and_floors_are_given_only_when_all_members_share_them() {
    let mut rng = fastrand::Rng::with_seed(8);
    let mut decided = 0;
    for _ in 0..5000 {
        let ball =
            Ball::exact(rng.i32(-40..40)).widened(Bound::new(rng.u128(..8), 0)).shifted(rng.i64(-5..2));
        let [lower, upper] = ends(&ball);
        assert_eq!(ball.sign(), (lower.sign() == upper.sign()).then(|| lower.sign()));
        let (lower, upper) = (lower.floor(), upper.floor());
        assert_eq!(ball.floor(), (lower == upper).then_some(lower));
        decided += usize::from(ball.floor().is_some());
    }
    assert!((500..4500).contains(&decided));
}

#[test]
fn bounds_round_up_and_stay_close() {
    for (_, a, b) in cases(9) {
        let [x, y] = [&a, &b].map(|ball| (Rational::from(&ball.mid) << ball.exponent).abs());
        let (a_bound, b_bound) = (a.mid_bound(), b.mid_bound());
        let reciprocal = Rational::from(1) / Rational::from(a.mid.unsigned_abs_ref());
        for (bound, value) in [
            (a_bound.add(b_bound), &x + &y),
            (a_bound.mul(b_bound), &x * &y),
            (a_bound.pow(3), &x * &x * &x),
            (Bound::of_reciprocal(a.mid.unsigned_abs_ref()), reciprocal),
        ] {
            assert!(value <= exact(bound) && exact(bound) <= &value + (&value >> 50u32));
        }
    }
}

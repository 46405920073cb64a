//! The contract of ball arithmetic, held against exact rationals.

use malachite::base::num::arithmetic::traits::{Abs, Floor, Sign};
use malachite::{Integer, Natural, Rational};

use crate::arith::{Addend, Arith, Ball, Bound, Precision, Quotient, Step};
use crate::fault::{self, Fault};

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
fn a_quotient_of_whole_numbers_contains_the_truth_and_is_exact_where_it_is_whole() {
    let arith = Arith::default();
    for (bits, a, b) in cases(30) {
        let (at, product) = (arith.at(bits), &a.mid * &b.mid);
        let whole = at.div_whole(&Ball::exact(product.clone()), &Ball::exact(b.mid.clone()));
        assert!(ends(&whole) == [(); 2].map(|()| Rational::from(&a.mid)));
        for dividend in [product + Integer::from(1), a.mid] {
            let quotient = at.div_whole(&Ball::exact(dividend.clone()), &Ball::exact(b.mid.clone()));
            assert!(contains(&quotient, &Rational::from_integers(dividend, b.mid.clone())));
        }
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
fn a_root_as_a_fraction_contains_the_truth() {
    let arith = Arith::default();
    for (narrow, (bits, a, _)) in
        cases(26).map(|case| (true, case)).chain(wide_cases(27, 400).map(|case| (false, case)))
    {
        let a = a.abs();
        let (numerator, denominator) = arith.at(bits).sqrt_as_fraction(a.clone());
        assert!(!narrow || numerator.accuracy() >= bits as i64 - 12);
        if is_bounded(&numerator) {
            let ([lower, upper], [least, most]) =
                (ends(&numerator).map(|end| end / &ends(&denominator)[0]), ends(&a));
            assert!((lower <= 0 || &lower * &lower <= least) && most <= &upper * &upper);
        }
    }
}

#[test]
fn long_products_that_leave_out_their_low_limbs_contain_the_truth() {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(28));
    for _ in 0..60 {
        let [a, b] = [(); 2].map(|()| random_ball(&mut rng, 100_000).midpoint());
        let product = arith.at(100_000).mul(&a, &b);
        assert!(contains(&product, &(&ends(&a)[0] * &ends(&b)[0])) && product.accuracy() >= 100_000 - 12);
    }
}

#[test]
fn horner_contains_the_truth_and_is_exact_where_it_fits() {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(29));
    for case in 0..2000 {
        let mut ball = || if rng.u8(..8) == 0 { Ball::exact(0) } else { random_ball(&mut rng, 200) };
        let addends: Vec<_> = (0..case % 7).map(|_| Addend::new(ball())).collect();
        let mut word = || *rng.choice(&[0, 1, 1, 12_345, u64::MAX / 2]).unwrap();
        let steps: Vec<_> =
            addends.iter().map(|addend| Step { factor: word(), weight: word(), addend }).collect();
        let truth = |end: usize| {
            let step = |sum: Rational, step: &Step| {
                sum * Rational::from(step.factor)
                    + &ends(step.addend.ball())[end] * Rational::from(step.weight)
            };
            steps.iter().fold(Rational::default(), step)
        };
        let (rounded, whole) = (arith.at(100).horner(&steps), arith.at(5000).horner(&steps));
        assert!([0, 1].iter().all(|&end| contains(&rounded, &truth(end)) && contains(&whole, &truth(end))));
        assert!(truth(0) != truth(1) || whole.radius == Bound::Zero);
    }
    assert!(arith.ensure_sound().is_ok());
}

#[test]
fn a_sum_of_quotients_contains_the_truth_and_is_exact_where_it_fits() {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(31));
    for case in 0..2000 {
        let divisors: Vec<u64> =
            (0..case % 7).map(|_| *rng.choice(&[1, 3, 1155, u64::MAX]).unwrap()).collect();
        let mut multiple = |&divisor: &u64| {
            let ball = if rng.u8(..8) == 0 { Ball::exact(0) } else { random_ball(&mut rng, 700) };
            let excess = if ball.radius == Bound::Zero { 0 } else { rng.u64(..) };
            Addend::new(Ball { mid: ball.mid * Integer::from(divisor) + Integer::from(excess), ..ball })
        };
        let dividends: Vec<_> = divisors.iter().map(&mut multiple).collect();
        let quotients: Vec<_> = dividends
            .iter()
            .zip(divisors)
            .map(|(dividend, divisor)| Quotient { dividend, divisor })
            .collect();
        let truth = |end: usize| -> Rational {
            quotients.iter().map(|q| &ends(q.dividend.ball())[end] / Rational::from(q.divisor)).sum()
        };
        let [rounded, whole] = [100, 5000].map(|bits| arith.at(bits).sum_of_quotients(&quotients));
        assert!([0, 1].iter().all(|&end| contains(&rounded, &truth(end)) && contains(&whole, &truth(end))));
        assert!(truth(0) != truth(1) || whole.radius == Bound::Zero);
    }
    let no_multiple = Quotient { dividend: &Addend::new(Ball::exact(10)), divisor: 3 };
    assert!(!is_bounded(&arith.at(100).sum_of_quotients(&[no_multiple])) && arith.ensure_sound().is_ok());
}

#[test]
fn a_wrong_sum_of_addends_is_caught_and_goes_no_further() {
    let by_horner: fn(Precision, &Addend) -> Ball =
        |at, addend| at.horner(&[Step { factor: 7, weight: 3, addend }; 3]);
    let of_quotients: fn(Precision, &Addend) -> Ball =
        |at, dividend| at.sum_of_quotients(&[3, 5].map(|divisor| Quotient { dividend, divisor }));
    for (sum, expected) in [(by_horner, 12_345 * 3 * 57), (of_quotients, 4115 + 2469)] {
        let (arith, addend) = (Arith::default(), Addend::new(Ball::exact(12_345)));
        let sum = || sum(arith.at(100), &addend);
        let (right, sites) = fault::with(None, sum);
        assert!(right.floor() == Some(Integer::from(expected)) && arith.ensure_sound().is_ok());
        let fault = Fault { site: *sites.keys().next().unwrap(), visit: 0, seed: 1 };
        assert!(!is_bounded(&fault::with(Some(fault), sum).0) && arith.ensure_sound().is_err());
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

/// Balls with a few right bits, where a radius that is a little too small shows. Their midpoints are
/// short or long, and their radii run up to the midpoint itself.
fn wide_cases(seed: u64, count: usize) -> impl Iterator<Item = (u64, Ball, Ball)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..count).map(move |case| {
        let mut ball = || {
            let (length, accuracy) = (
                *rng.choice(&[1, 1, 40, 1500]).unwrap(),
                *rng.choice(&[0, 1, 2, 3, 4, 6, 12, 70, 5000]).unwrap(),
            );
            let ball = random_ball(&mut rng, length).midpoint();
            let radius = Bound::new(
                *rng.choice(&[0, 1 << 19, (1 << 20) - 1, 777_777]).unwrap(),
                ball.top() - accuracy - 20,
            );
            ball.widened(radius)
        };
        ([64, 200, 8193, 17_000][case % 4], ball(), ball())
    })
}

fn is_bounded(ball: &Ball) -> bool {
    ball.radius != Bound::Infinite
}

#[test]
fn wide_balls_keep_the_truth_under_every_operation() {
    let (arith, mut bounded) = (Arith::default(), 0);
    for (bits, a, b) in wide_cases(24, 1600) {
        let (at, mut numerator) = (arith.at(bits), a.clone());
        let denominator = ends(&b.clone().into_exact_denominator([&mut numerator]))[0].clone();
        let (sum, product, quotient, root) = (at.add(&a, &b), at.mul(&a, &b), at.div(&a, &b), at.sqrt(&a));
        let (cut, square) = (a.cut_at(a.top() - 3), at.square(&a));
        assert!(b.sign().is_some() || !(is_bounded(&quotient) || is_bounded(&numerator)));
        for x in ends(&a) {
            assert!(
                contains(&cut, &x) && contains(&square, &(&x * &x)) && (&x).abs() <= exact(a.magnitude())
            );
            assert!(contains(&a.clone().abs(), &(&x).abs()) || a.sign().is_none());
            if is_bounded(&root) {
                let [lower, upper] = ends(&root);
                assert!(x > 0 && (lower <= 0 || &lower * &lower <= x) && x <= &upper * &upper);
            }
            for y in ends(&b) {
                assert!(contains(&sum, &(&x + &y)) && contains(&product, &(&x * &y)));
                assert!(!is_bounded(&quotient) || contains(&quotient, &(&x / &y)));
                assert!(!is_bounded(&numerator) || contains(&numerator, &(&x / &y * &denominator)));
                assert!(!at.is_less(&a, &b) || x < y);
            }
        }
        bounded += usize::from(is_bounded(&quotient) && is_bounded(&root));
    }
    assert!(bounded > 300);
}

#[test]
fn a_bound_never_rounds_down() {
    let mut rng = fastrand::Rng::with_seed(25);
    for _ in 0..3000 {
        let (shift, unit) = (rng.u32(..200), rng.i64(-70..260));
        let value = (Natural::from(rng.u64(1..) >> rng.u32(..60) | 1) << shift) + Natural::from(rng.u8(..2));
        let (bound, truth) = (Bound::of_natural(&value, 0), Rational::from(&value));
        assert!(exact(bound) >= truth && exact(bound) < Rational::from(1) << bound.top());
        assert!(exact(Bound::of_reciprocal(&value)) * &truth >= 1);
        assert!(exact(bound.add(Bound::power_of_two(unit))) >= &truth + (Rational::from(1) << unit));
        assert!(Rational::from(bound.in_units(unit).unwrap()) << unit >= truth);
        assert!(u128::try_from(&value).ok().is_none_or(|value| exact(Bound::new(value, 0)) >= truth));
    }
}

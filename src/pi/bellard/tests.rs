//! The series against computed digits, and the kernels against the plain sum.

use malachite::Integer;

use super::*;
use crate::arith::{Arithmetic, residue};
use crate::pi::{Method, Reference};
use crate::progress::Silent;

/// The least and the greatest narrow prime, and a wide one.
const PRIMES: [u64; 3] = [(1 << 49) + 69, (1 << 50) - 27, (1 << 61) - 1];

crate::arith::test_each_kernel!(chunks_match_the_plain_sum);

fn chunks_match_the_plain_sum(kernel: Kernel) {
    match_the_plain_sum(Some(kernel));
}

#[test]
fn words_match_the_plain_sum() {
    match_the_plain_sum(None);
}

fn match_the_plain_sum(kernel: Option<Kernel>) {
    let mut rng = fastrand::Rng::with_seed(26);
    // Denominators from the first, across 2^32, the kernel's end and 2^53, and up to the limit.
    let far = [kernel::END_INDEX - 400, kernel::END_INDEX - 96, (1 << 53) / 10 - 96, MAX_BITS / 10 - 400];
    for start in [0, 4096, 70_000, (1 << 32) / 10 - 96, (1 << 32) / 4 - 96, 1 << 40].into_iter().chain(far) {
        // A prime must exceed every denominator.
        let primes: Vec<_> = PRIMES.into_iter().filter(|&prime| prime > 10 * (start + 204)).collect();
        for m in [10 * start + 2070, rng.u64(10 * start + 3000..=MAX_BITS), MAX_BITS] {
            let (request, indices) =
                (Request { m, primes: primes.clone(), limbs: rng.u64(1..6) }, start + 3..start + 203);
            assert!(
                !(4096..kernel::END_INDEX - 300).contains(&start)
                    || kernel::reach(&request, &indices).count() >= 184
            );
            let (fast, slow) = (
                sum_chunk(&Alarm::default(), kernel, &request, indices.clone()).unwrap(),
                plain::sum(&request, indices),
            );
            // They may part integer and fraction differently.
            let difference = &fast.fraction - &slow.fraction;
            let moved =
                (&difference + (Integer::from(1) << (request.precision() - 1))) >> request.precision();
            assert!(
                *(difference - (&moved << request.precision())).unsigned_abs_ref() <= 2 * 362 * 200u32,
                "{m} from {start}"
            );
            for (index, prime) in primes.iter().copied().enumerate() {
                assert_eq!(
                    residue::of_integer(&(&moved + Integer::from(fast.residues[index])), prime),
                    slow.residues[index],
                    "{m} from {start}"
                );
            }
        }
    }
}

#[test]
fn residues_and_digits_are_those_of_pi() {
    use malachite::base::num::conversion::traits::FromStringBase;
    let hex = Reference::compute(&Arith::default(), &[Method::Series], Base::Hexadecimal, 100_100).unwrap();
    for (arithmetic, places) in [(Arithmetic::Malachite, 12_000)]
        .into_iter()
        .chain([0, 1, 2, 17, 10_300, 100_000].map(|places| (Arithmetic::Auto, places)))
    {
        let arith = Arith::new(arithmetic, std::sync::Arc::new(Silent)).unwrap();
        let floor =
            Natural::from_string_base(16, &format!("3{}", str::from_utf8(&hex.places()[..places]).unwrap()))
                .unwrap();
        let request = Request::new(4 * places as u64, PRIMES.to_vec(), 64);
        let whole = sum(&arith, &request).unwrap();
        assert_eq!(
            whole.floor_residues(&request, 0).unwrap(),
            PRIMES.map(|prime| residue::of_integer(&floor.clone().into(), prime))
        );
        assert_eq!(
            extract(&arith, Base::Hexadecimal, places as u64 + 1, 70).unwrap().0,
            hex.places()[places..places + 70]
        );
    }
    assert_eq!(extract(&Arith::default(), Base::Binary, 4, 9).unwrap().0, b"001000011");
}

#[test]
fn one_limb_still_encloses_the_fraction() {
    let arith = Arith::default();
    let (at, pi) = (arith.at(3000), Method::Series.enclose(&arith, 3000).unwrap());
    for m in (0..2500).step_by(7) {
        let request = Request { m, primes: Vec::new(), limbs: 1 };
        let difference =
            at.sub(&pi.clone().shifted(m as i64), &sum(&arith, &request).unwrap().enclosure(&request));
        assert_eq!(difference.floor(), None, "an integer must be within the enclosure at {m}");
        assert!(difference.radius().top() < -20);
    }
}

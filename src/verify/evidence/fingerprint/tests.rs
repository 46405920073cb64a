//! Fingerprints against computed verdicts.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::conversion::traits::FromStringBase;
use malachite::base::num::logic::traits::BitAccess;

use super::stream::BATCH;
use crate::arith::rounding;
use crate::arith::{Arith, Base};
use crate::fault::{self, Fault};
use crate::pi::References;
use crate::verify::check::{Source, check};
use crate::verify::tests::{PI, checked, pi};
use crate::verify::{CheckOptions, CheckReport, LastDigit};
use crate::{ErrorKind, Method};

#[track_caller]
fn assert_agree(text: &str, options: CheckOptions) -> CheckReport {
    let verdict = |report: &CheckReport| {
        (report.verdict(), report.last_digit(), report.first_wrong().cloned(), report.reading.sha256.clone())
    };
    let (computed, fingerprinted) =
        (checked(text, options).unwrap(), checked(text, options.fingerprint()).unwrap());
    assert_eq!(verdict(&fingerprinted), verdict(&computed), "{} digits, {options:?}", computed.digits());
    assert_eq!(fingerprinted.error_bound().is_some_and(|bound| bound < 1e-15), computed.is_correct());
    fingerprinted
}

#[test]
fn digits_are_carried_from_one_batch_to_the_next() {
    let right = pi(Base::Decimal, BATCH as u64 + 40);
    for length in [BATCH, BATCH + 40] {
        assert!(assert_agree(&format!("3.{}", &right[..length]), CheckOptions::new()).is_correct());
    }
}

#[test]
fn a_file_that_fails_in_a_prefix_is_still_hashed_whole() {
    let text = format!("3.{}{}", &PI[..5000], "7".repeat(700_000));
    let report = checked(&text, CheckOptions::new().fingerprint()).unwrap();
    assert!(
        !report.is_correct() && report.reading.sha256 == Some(crate::input::sha256(text.as_bytes()).unwrap())
    );
}

#[test]
fn it_agrees_with_the_series_on_right_files_and_on_any_one_changed_digit() {
    let mut rng = fastrand::Rng::with_seed(27);
    for (base, integer) in [(Base::Decimal, "3"), (Base::Hexadecimal, "3"), (Base::Binary, "11")] {
        let right = pi(base, 100_001);
        for length in (1..40).chain(760..768).chain([1000, 20_000, 100_000]) {
            let last_digit = [None, Some(LastDigit::Truncated), Some(LastDigit::Rounded)][rng.usize(..3)];
            let options = CheckOptions { last_digit, ..CheckOptions::new().base(base) };
            let rounded = String::from_utf8(rounding::rounded(right.as_bytes(), length, base)).unwrap();
            let mut changed = right.as_bytes()[..length].to_vec();
            let index =
                if rng.bool() { rng.usize(..length) } else { length - 1 - rng.usize(..length.min(9)) };
            let value =
                (char::from(changed[index]).to_digit(16).unwrap() + rng.u32(1..base.radix())) % base.radix();
            changed[index] = char::from_digit(value, 16).unwrap() as u8;
            for places in [&right[..length], &rounded, str::from_utf8(&changed).unwrap()] {
                _ = assert_agree(&format!("{integer}.{places}"), options);
                if base != Base::Decimal && length > 30 {
                    _ = assert_agree(&places[length / 3..], options.offset(length as u64 / 3 + 1));
                }
            }
        }
    }
}

#[test]
fn it_finds_a_bit_that_was_flipped_before_the_conversion_to_decimal() {
    let (hexadecimal, mut rng) = (pi(Base::Hexadecimal, 5000), fastrand::Rng::with_seed(28));
    for _ in 0..12 {
        let mut value = Natural::from_string_base(16, &format!("3{hexadecimal}")).unwrap();
        value.flip_bit(rng.u64(100..19_990));
        let digits = ((value * Natural::from(10u32).pow(6000)) >> 20_000u32).to_string();
        assert!(!assert_agree(&format!("3.{}", &digits[1..]), CheckOptions::new()).is_correct());
    }
}

#[test]
fn the_edges_of_a_file_are_settled_as_by_a_computation() {
    let options = CheckOptions::new().fingerprint();
    assert!(checked("3.1415926535\n0.123\n", options).unwrap().is_correct());
    assert!(checked("3.1415926535\n8.793\n", options).unwrap_err().to_string().contains("continues π"));
    assert_eq!(assert_agree("4.1415926535", CheckOptions::new()).first_wrong().unwrap().position, 0);
    assert_eq!(checked("1415", options.offset(2)).unwrap_err().kind(), ErrorKind::Usage);
}

#[test]
fn a_lone_wrong_digit_is_guessed_from_one_gap() {
    use super::*;
    let (arith, options) = (Arith::default(), CheckOptions::new());
    for (base, position) in [(Base::Decimal, 1), (Base::Decimal, 618), (Base::Hexadecimal, 900)] {
        let mut text = format!("3.{}", pi(base, 1000)).into_bytes();
        text[position + 1] = if text[position + 1] == b'0' { b'9' } else { b'0' };
        let facts = InputFacts::count(&arith, Source::Bytes(&text), options.base(base).read, None).unwrap();
        let mut job = Fingerprinting::new(
            &arith,
            facts,
            Origin::Source(Rereading::new(Source::Bytes(&text), options.base(base).read)),
            &options,
        );
        (job.primes, job.leading) = (primes::draw(4000).unwrap(), vec![3; 2]);
        let Probe::Far(m, gap) = job.probe(1000).unwrap() else { panic!("the gap is near") };
        assert_eq!(lone_digit::guess(&arith, base, m, 1000, (gap, job.primes[0])), Some(position as u64));
    }
}

#[test]
fn a_fault_in_a_kernel_never_gives_a_pass_or_a_wrong_digit() {
    let (mut rng, mut caught) = (fastrand::Rng::with_seed(29), 0);
    let pool =
        || rayon::ThreadPoolBuilder::new().num_threads(1).start_handler(fault::inherit()).build().unwrap();
    let run = |text: &str| {
        pool().install(|| {
            check(
                Source::Bytes(text.as_bytes()),
                &CheckOptions::new().fingerprint(),
                &mut References::new(&Arith::default(), &[Method::Series]),
            )
        })
    };
    // A last digit that is one too low is the easiest for a fault to hide.
    let last = PI.as_bytes()[14_999];
    for (last, is_right) in [(last, true), (if last == b'0' { b'2' } else { last - 1 }, false)] {
        let text = format!("3.{}{}", &PI[..14_999], char::from(last));
        let (_, sites) = fault::with(None, || run(&text));
        for (site, visits) in sites
            .into_iter()
            .filter(|((file, _), _)| file.contains("bellard") || file.contains("value"))
            .flat_map(|site| [site; 12])
        {
            let fault = Fault { site, visit: rng.u64(..visits), seed: rng.u64(..) };
            match fault::with(Some(fault), || run(&text)).0 {
                Ok(report) => assert_eq!(report.is_correct(), is_right, "{fault:?}"),
                Err(error) => caught += u32::from(error.kind() == ErrorKind::Inconsistent),
            }
        }
    }
    assert!(caught >= 20, "{caught}");
}

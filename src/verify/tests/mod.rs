//! Verdicts and diagnoses on right and damaged digits.

mod frames;
mod openings;
mod reading;
mod routes;

use std::sync::LazyLock;

use super::check::{Source, check, check_all};
use super::diagnosis::{Diagnosis, Edit, EditKind};
use super::evidence::digests::table::DigestTable;
use super::route::Remainder;
use super::*;
use crate::arith::{Arith, Base};
use crate::error::{ErrorKind, Place, Result};
use crate::input::ReadOptions;
use crate::pi::{Method, Reference, References};
use crate::verify::span::Span;

pub fn pi(base: Base, places: u64) -> String {
    String::from_utf8(
        Reference::compute(&Arith::default(), &[Method::Series], base, places).unwrap().places().to_vec(),
    )
    .unwrap()
}

pub static PI: LazyLock<String> = LazyLock::new(|| pi(Base::Decimal, 200_000));

pub fn checked(text: &str, options: CheckOptions) -> Result<CheckReport> {
    check(
        Source::Bytes(text.as_bytes()),
        &options,
        &mut References::new(&Arith::default(), &[Method::Series]),
    )
}

fn with_places(places: &str, options: CheckOptions) -> CheckReport {
    checked(&format!("3.{places}"), options).unwrap()
}

/// The first `length` places, with `range` of their indices replaced.
fn spliced(length: usize, range: std::ops::Range<usize>, replacement: &str) -> String {
    let mut places = PI[..length].to_owned();
    places.replace_range(range, replacement);
    places
}

/// With the digit at each position raised by 5, modulo 10.
fn changed(length: usize, positions: &[usize]) -> String {
    let raised = |(digit, position): (u8, usize)| {
        char::from(if positions.contains(&position) { b'0' + (digit - b'0' + 5) % 10 } else { digit })
    };
    PI[..length].bytes().zip(1..).map(raised).collect()
}

fn diagnosis(places: &str) -> Diagnosis {
    with_places(places, CheckOptions::new()).failure.unwrap().diagnosis
}

#[test]
fn both_conventions_pass_unless_one_is_demanded() {
    let (truncated, rounded) = (PI[..764].to_owned(), spliced(764, 760..764, "5000"));
    assert!(truncated.ends_with("134999") && rounded.ends_with("135000"));
    for (places, convention, other) in [
        (&truncated, LastDigit::Truncated, LastDigit::Rounded),
        (&rounded, LastDigit::Rounded, LastDigit::Truncated),
    ] {
        assert_eq!(with_places(places, CheckOptions::new()).last_digit(), Some(convention));
        assert!(with_places(places, CheckOptions::new().last_digit(convention)).is_correct());
        let failure = with_places(places, CheckOptions::new().last_digit(other)).failure.unwrap();
        assert_eq!((failure.first.position, failure.wrong_digits), (761, 4));
        assert_eq!(failure.diagnosis, Diagnosis::OtherConvention { found: convention });
    }
    assert_eq!(
        with_places("14", CheckOptions::new().last_digit(LastDigit::Rounded)).last_digit(),
        Some(LastDigit::Truncated)
    );
    for (text, right) in [("3.243f7", true), ("3.243f5", false), ("11.01", true), ("11.0011", false)] {
        assert_eq!(checked(text, CheckOptions::new()).unwrap().is_correct(), right, "{text}");
    }
}

#[test]
fn only_the_truncated_and_the_rounded_last_digit_pass() {
    for length in 1..60 {
        let (last, next) = (PI.as_bytes()[length - 1], PI.as_bytes()[length]);
        for digit in b'0'..=b'9' {
            let report =
                with_places(&format!("{}{}", &PI[..length - 1], char::from(digit)), CheckOptions::new());
            assert_eq!(report.is_correct(), digit == last || (digit == last + 1 && next >= b'5'));
        }
    }
}

#[test]
fn counts_slices_and_integer_parts() {
    assert!(with_places(&PI[..100], CheckOptions::new().digits(100)).is_correct());
    assert!(
        [99, 101]
            .iter()
            .all(|&count| !with_places(&PI[..100], CheckOptions::new().digits(count)).is_correct())
    );
    assert!(with_places("", CheckOptions::new().digits(0)).is_correct());
    assert_eq!(checked("3.\n", CheckOptions::new()).unwrap_err().kind(), ErrorKind::Input);
    assert!(checked(&PI[761..900], CheckOptions::new().offset(762)).unwrap().is_correct());
    assert!(checked("31415", CheckOptions::new().offset(0)).unwrap().is_correct());
    assert_eq!(
        checked(&PI[761..900], CheckOptions::new().offset(761)).unwrap().first_wrong().unwrap().position,
        761
    );
    for text in ["4.14159", "41415926", "0.14159", "13.14159", "2.718281828"] {
        assert_eq!(checked(text, CheckOptions::new()).unwrap().first_wrong().unwrap().position, 0, "{text}");
    }
    let first = |count| CheckOptions {
        read: ReadOptions { first: Some(count), ..ReadOptions::default() },
        ..CheckOptions::new()
    };
    assert!(with_places(&changed(100, &[51]), first(50)).is_correct());
    assert!(!with_places(&changed(100, &[51]), first(51)).is_correct());
    // Digits that go on cannot be rounded ones.
    assert!(!with_places("14169", first(4)).is_correct());
}

#[test]
fn fail_fast_stops_early_and_passes_only_whole_files() {
    let options = CheckOptions { fail_fast: true, ..CheckOptions::new() };
    let report = with_places(&changed(200_000, &[77]), options);
    assert!(
        report.first_wrong().unwrap().position == 77
            && report.digits() < 100_000
            && report.sha256().is_none()
    );
    assert_eq!(with_places(&changed(200_000, &[199_990]), options).first_wrong().unwrap().position, 199_990);
    let report = with_places(&PI, options);
    assert!(report.is_correct() && report.digits() == 200_000);
}

#[test]
fn each_kind_of_failure_is_named() {
    let noise: String = PI[5000..6000].chars().rev().collect();
    assert_eq!(diagnosis(&changed(500, &[500])), Diagnosis::LastDigit);
    assert_eq!(diagnosis(&changed(500, &[497, 498, 499, 500])), Diagnosis::BadTail { length: 4 });
    assert_eq!(
        diagnosis(&spliced(900, 300..900, &noise)),
        Diagnosis::Noise { from: 301, double_precision: false }
    );
    assert_eq!(
        diagnosis("141592653589793115997963468544"),
        Diagnosis::Noise { from: 16, double_precision: true }
    );
    assert_eq!(diagnosis(&noise), Diagnosis::NotPi);
    assert_eq!(
        diagnosis(&changed(900, &[10, 12, 500])),
        Diagnosis::Scattered { count: 3, first: vec![10, 12, 500], noise_from: None }
    );
    assert_eq!(diagnosis(&spliced(900, 30..32, "49")), Diagnosis::MissedCarry { count: 1, first: vec![32] });
    assert_eq!(
        diagnosis(&spliced(900, 30..31, "4")),
        Diagnosis::Scattered { count: 1, first: vec![31], noise_from: None }
    );
    let dense: Vec<_> = (100..=5000).step_by(5).collect();
    assert!(matches!(
        diagnosis(&changed(5000, &dense)),
        Diagnosis::Scattered { count: 981, noise_from: None, .. }
    ));

    for (places, kind, removed, added) in [
        (spliced(9000, 1000..1001, ""), EditKind::Dropped, 1, 0),
        (spliced(9000, 1000..1200, ""), EditKind::Dropped, 200, 0),
        (spliced(9000, 1000..1000, "777"), EditKind::Inserted, 0, 3),
        (spliced(9000, 1000..1000, &PI[500..1000]), EditKind::Repeated, 0, 500),
        (spliced(9000, 1000..1015, "77"), EditKind::Damaged, 15, 2),
    ] {
        let (edits, shift) =
            (vec![Edit { kind, position: 1001, removed, added }], removed as i64 - added as i64);
        assert_eq!(
            diagnosis(&places),
            Diagnosis::Shifted { count: 1, edits, shift, other_wrong_digits: 0, noise_from: None }
        );
    }
}

struct LaidOut {
    text: String,
    /// The byte offset of each place.
    offsets: Vec<usize>,
    /// Labels with no mark of their own need a few rows to show their progression.
    is_ambiguous: bool,
}

fn laid_out(rng: &mut fastrand::Rng, places: &str) -> LaidOut {
    let mut pick = |choices: &[&'static str]| *rng.choice(choices).unwrap();
    let header = pick(&[
        "",
        "",
        "Pi, by version 2.1 of 2024-01-05\n\n",
        "$ ./pi 500\n",
        "# digits\n",
        "About 3.14159, as 22/7 shows\n",
    ]);
    let (opening, gap) = (
        pick(&["3.", "3,", "3", "", ".", "PI=3.\n", "π = 3.\n", "3.\n\n"]),
        pick(&[" ", " ", "", ",", "\t", "\u{a0}", "\u{200e}"]),
    );
    let (left, right) = (
        pick(&["", "", "", "  ", "#: ", "[#] ", "#\t"]),
        pick(&["", "", "", "\\", "\t:#", " (#)", "  #", " # note"]),
    );
    let newline = pick(&["\n", "\n", "\r\n", "\r", "\n\n"]);
    let footer = pick(&[
        "",
        "\n",
        "...\n",
        "\nTime: 0.52 s\n",
        "\n 941.8 seconds\n\nready.\n",
        "\n\nThe end, 1993.\n",
    ]);
    let (left, right) = if opening.ends_with('\n') { (left, right) } else { ("", right) };
    let footer = if right.is_empty() || footer.starts_with('\n') { footer } else { "" };
    let (group, groups) = ([1, 2, 4, 5, 10, 50][rng.usize(..6)], rng.usize(1..9));
    let is_ambiguous = (left == "#\t" || right == "  #") && 4 * group * groups > places.len();
    let (mut text, mut offsets) = (format!("{header}{opening}"), Vec::new());
    for (row, digits) in places.as_bytes().chunks(group * groups).enumerate() {
        text += &format!(
            "{}{}",
            if row == 0 { "" } else { newline },
            left.replace('#', &(offsets.len() + 1).to_string())
        );
        for (index, &digit) in digits.iter().enumerate() {
            text += if index > 0 && index % group == 0 { gap } else { "" };
            offsets.push(text.len());
            text.push(char::from(digit));
        }
        text += &if right.contains("note") {
            right.to_owned()
        } else {
            right.replace('#', &offsets.len().to_string())
        };
    }
    LaidOut { text: text + footer, offsets, is_ambiguous }
}

#[test]
fn in_any_layout_right_digits_pass_and_one_fault_never_does() {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(15));
    let mut references = References::new(&arith, &[Method::Series]);
    let mut run = |text: &str| check(Source::Bytes(text.as_bytes()), &CheckOptions::new(), &mut references);
    for _ in 0..1500 {
        let length = rng.usize(60..700);
        let LaidOut { text, offsets, is_ambiguous } = laid_out(&mut rng, &PI[..length]);
        let outcome = run(&text);
        match outcome.as_ref().ok().filter(|report| report.is_correct()) {
            Some(report) => assert_eq!(report.digits(), length as u64, "{text}"),
            None => assert!(is_ambiguous, "{outcome:?}\n{text}"),
        }
        for fault in 0..12 {
            // The first and last rows are where a tolerant reader is most easily fooled.
            let index =
                [rng.usize(..12), rng.usize(..length - 4), rng.usize(length - 30..length - 4)][fault % 3];
            let (offset, digit) = (offsets[index], PI.as_bytes()[index]);
            let other = char::from(b'0' + (digit - b'0' + rng.u8(1..10)) % 10);
            let replacement = [
                other.to_string(),
                String::new(),
                format!("{other}{}", char::from(digit)),
                rng.alphabetic().to_string(),
            ];
            let mut damaged = text.clone();
            damaged.replace_range(offset..=offset, &replacement[fault / 3]);
            let outcome = run(&damaged);
            // A 3 put before digits that have no point can leave a right file.
            let is_still_right = index == 0 && fault / 3 == 2 && other == '3';
            assert!(
                is_still_right || !outcome.as_ref().is_ok_and(CheckReport::is_correct),
                "{outcome:?}\n{damaged}"
            );
            if fault / 3 == 0 && index >= 12 && !is_ambiguous {
                let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
                let column = before.rsplit('\n').next().unwrap().chars().count() as u64 + 1;
                let first = outcome.expect(&damaged).first_wrong().unwrap().clone();
                assert_eq!(
                    (first.position, first.place),
                    (index as u64 + 1, Some(Place { line: before.matches('\n').count() as u64 + 1, column }))
                );
            }
        }
    }
}

#[test]
fn any_one_changed_digit_is_found_at_its_place_in_every_base() {
    let mut rng = fastrand::Rng::with_seed(16);
    for (base, integer) in [(Base::Decimal, "3"), (Base::Hexadecimal, "3"), (Base::Binary, "11")] {
        let right = pi(base, 400);
        for index in 0..399 {
            let value = char::from(right.as_bytes()[index]).to_digit(16).unwrap();
            let other = char::from_digit((value + rng.u32(1..base.radix())) % base.radix(), 16).unwrap();
            let report = checked(
                &format!("{integer}.{}{other}{}", &right[..index], &right[index + 1..]),
                CheckOptions::new(),
            )
            .unwrap();
            assert_eq!(
                (report.base(), report.first_wrong().unwrap().position, report.wrong_digits()),
                (base, index as u64 + 1, 1)
            );
        }
    }
}

fn pinned(
    text: &str,
    table: &DigestTable,
    remainder: Remainder,
    options: CheckOptions,
) -> Result<CheckReport> {
    let follow_up = if remainder == Remainder::Compute { FollowUp::Allowed } else { FollowUp::Forbidden };
    let options =
        CheckOptions { named: NamedEvidence { digests: true, ..NamedEvidence::NONE }, follow_up, ..options };
    check_all(
        &[Source::Bytes(text.as_bytes())],
        &options,
        Some(table),
        &mut [],
        &mut References::new(&Arith::default(), &[Method::Series]),
    )
    .remove(0)
}

#[test]
fn pinned_digests_and_a_computation_always_give_the_same_verdict() {
    let mut rng = fastrand::Rng::with_seed(17);
    // Blocks of 127 end at 762, inside the run of nines that a rounding carry crosses.
    let table = DigestTable::compute(&Arith::default(), 7, 127).unwrap();
    for case in 0..1200 {
        let length = [127 * rng.usize(1..9), rng.usize(759..768), rng.usize(20..1000)][case % 3];
        let rounded = ((PI[..=length].parse::<malachite::Natural>().unwrap()
            + malachite::Natural::from(5u32))
            / malachite::Natural::from(10u32))
        .to_string();
        let places = [PI[..length].to_owned(), rounded, changed(length, &[rng.usize(1..=length)])]
            [rng.usize(..3)]
        .clone();
        let demand = [None, Some(LastDigit::Truncated), Some(LastDigit::Rounded)][rng.usize(..3)];
        let skipped = if rng.bool() { 0 } else { rng.usize(..length - 15) };
        let (text, options) = (
            &places[skipped..],
            CheckOptions { last_digit: demand, ..CheckOptions::new().offset(skipped as u64 + 1) },
        );
        let computed = checked(text, options).unwrap();
        let streamed = pinned(text, &table, Remainder::Compute, options).unwrap();
        assert_eq!(
            (streamed.verdict(), streamed.last_digit(), streamed.first_wrong().map(|digit| digit.position)),
            (computed.verdict(), computed.last_digit(), computed.first_wrong().map(|digit| digit.position)),
            "{length} from {skipped} under {demand:?}"
        );
        if let Some((digit, expected)) = streamed.first_wrong().zip(computed.first_wrong()) {
            // A digit in a block that matched is wrong only as a rounding, and its place was not kept.
            let verified = &streamed.evidence.digests.as_ref().unwrap().verified;
            let matched = verified.iter().any(|span| (span.first..=span.last).contains(&digit.position));
            assert_eq!(digit.place, expected.place.filter(|_| !matched), "{length} from {skipped}");
        }
        let unaided = pinned(text, &table, Remainder::Report, options).unwrap();
        assert!(
            unaided.evidence.methods.is_empty()
                && [computed.verdict(), Verdict::Undecided].contains(&unaided.verdict()),
            "{length} from {skipped} under {demand:?}"
        );
    }
}

#[test]
fn without_a_computation_only_whole_matching_blocks_count() {
    let table = DigestTable::compute(&Arith::default(), 5, 100).unwrap();
    let unaided = |places: &str| {
        pinned(&format!("3.{places}"), &table, Remainder::Report, CheckOptions::new()).unwrap()
    };
    assert!(unaided(&PI[..300]).is_correct());
    for length in [350, 600] {
        let report = unaided(&PI[..length]);
        let (evidence, last) =
            (report.evidence.digests.as_ref().unwrap(), length.min(500) as u64 / 100 * 100);
        assert_eq!(
            (report.verdict(), &evidence.verified[..]),
            (Verdict::Undecided, &[Span { first: 1, last }][..])
        );
        assert_eq!(evidence.unchecked, [Span { first: last + 1, last: length as u64 }]);
    }
    let report = unaided(&changed(400, &[150, 350]));
    let evidence = report.evidence.digests.as_ref().unwrap();
    assert_eq!(
        (report.verdict(), evidence.wrong_blocks, evidence.first_wrong_block.as_ref().unwrap().block),
        (Verdict::Wrong, 2, 1)
    );
}

#[test]
fn zeros_after_pinned_nines_are_not_a_rounding() {
    let table = DigestTable::compute(&Arith::default(), 1, 762).unwrap();
    let report =
        pinned(&format!("3.{}00", &PI[..762]), &table, Remainder::Compute, CheckOptions::new()).unwrap();
    let first = report.first_wrong().unwrap();
    assert_eq!((first.position, first.place), (763, Some(Place { line: 1, column: 765 })));
}

#[test]
fn a_rounding_carry_may_cross_many_small_blocks() {
    for (block_digits, length) in (1..=4).flat_map(|digits| (762..=767).map(move |length| (digits, length))) {
        let table = DigestTable::compute(&Arith::default(), 800 / block_digits, block_digits).unwrap();
        let run = |places: &str, remainder| {
            pinned(&format!("3.{places}"), &table, remainder, CheckOptions::new()).unwrap().verdict()
        };
        let (rounded, damaged) = (
            format!("{}{:0<2$}", &PI[..760], 5, length - 760),
            format!("{}{:0<2$}", &PI[..760], 6, length - 760),
        );
        assert_eq!(
            [run(&rounded, Remainder::Compute), run(&rounded, Remainder::Report)],
            [Verdict::Correct, Verdict::Undecided]
        );
        assert!(
            run(&damaged, Remainder::Compute) == Verdict::Wrong
                && run(&damaged, Remainder::Report) != Verdict::Correct
        );
    }
}

#[test]
fn a_wrong_table_gives_no_verdict() {
    let mut table = DigestTable::compute(&Arith::default(), 3, 100).unwrap();
    table.sha256.swap(0, 1);
    let error = pinned(&PI[..300], &table, Remainder::Compute, CheckOptions::new()).unwrap_err();
    assert!(error.to_string().starts_with("the table is wrong"), "{error}");
}

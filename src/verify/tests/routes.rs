//! Every way of judging gives the same bytes the same verdict, or none.

use fastrand::Rng;

use super::pi;
use crate::arith::{Arith, Base, rounding};
use crate::error::{ErrorKind, Result};
use crate::input::Start;
use crate::pi::{Method, References};
use crate::verify::check::{Source, check_all};
use crate::verify::evidence::digests::table::DigestTable;
use crate::verify::evidence::fingerprint::parts::{self, Plan};
use crate::verify::input_facts::InputFacts;
use crate::verify::{CheckOptions, CheckReport, FollowUp, NamedEvidence, Verdict};

const BLOCK_DIGITS: u64 = 50;

/// Right or damaged places in rows, and perhaps a last line that may or may not be more of them.
fn file(rng: &mut Rng, base: Base, right: &str) -> String {
    let width = rng.choice([10, 20, 50, 1000]).unwrap();
    let length = if rng.bool() { 10 * rng.usize(1..30) } else { rng.usize(5..300) };
    let mut places = match rng.bool() {
        true => right.as_bytes()[..length].to_vec(),
        false => rounding::rounded(right.as_bytes(), length, base),
    };
    let index = if rng.bool() { rng.usize(..length) } else { length - 1 };
    match rng.u8(..8) {
        0 | 1 => places[index] = rng.digit(10) as u8,
        2 => _ = places.remove(index),
        3 => places.insert(index, rng.digit(10) as u8),
        _ => {}
    }
    let rows: Vec<_> = places.chunks(width).map(|row| str::from_utf8(row).unwrap()).collect();
    let continuing = format!("x{}\n", &right[length..length + 9]);
    let footers = [
        "",
        "",
        "1734567890\n",
        "42\n",
        "\n1734567890\n",
        "took 0.25 s\n",
        "3.14159\n",
        "3.14158\n",
        &continuing,
    ];
    format!(
        "{}.{}\n{}",
        rng.choice(["3", "3", "3", "4"]).unwrap(),
        rows.join("\n"),
        rng.choice(footers).unwrap()
    )
}

fn in_parts(text: &str, base: Base, digits: u64, references: &mut References) -> Result<CheckReport> {
    let (arith, plan) = (references.arith(), Plan::draw(base, digits, 2)?);
    let of_digits = plan.digits(Source::Bytes(text.as_bytes()), Start::Opening, references)?;
    parts::merge(arith, &[plan.terms(arith, 1)?, of_digits, plan.terms(arith, 0)?], &CheckOptions::new())
}

fn verdict(outcome: &Result<CheckReport>) -> Verdict {
    assert!(!outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Inconsistent), "{outcome:?}");
    outcome.as_ref().map_or(Verdict::Undecided, CheckReport::verdict)
}

#[test]
fn no_route_gives_a_verdict_that_the_computation_does_not() {
    let (arith, mut rng) = (Arith::default(), Rng::with_seed(26));
    let table = DigestTable::compute(&arith, 8, BLOCK_DIGITS).unwrap();
    let references = &mut References::new(&arith, &[Method::Series]);
    let rights = [Base::Decimal, Base::Hexadecimal].map(|base| (base, pi(base, 400)));
    let (mut seen, mut decided, mut tried) = (Vec::new(), 0, 0);
    for round in 0..300 {
        let (base, right) = &rights[usize::from(round % 4 == 0)];
        let text = file(&mut rng, *base, right);
        let mut judged = |named, follow_up| {
            let options = CheckOptions { named, follow_up, ..CheckOptions::new().base(*base) };
            check_all(&[Source::Bytes(text.as_bytes())], &options, Some(&table), &mut [], references)
                .remove(0)
        };
        let computed = judged(NamedEvidence::default(), FollowUp::Allowed);
        let mut others = Vec::new();
        for (set, follow_up) in (2..8).flat_map(|set| [(set, FollowUp::Allowed), (set, FollowUp::Forbidden)])
        {
            let named =
                NamedEvidence { computation: set & 1 != 0, digests: set & 2 != 0, fingerprint: set & 4 != 0 };
            others.push((format!("{named:?} {follow_up:?}"), judged(named, follow_up)));
        }
        let read = InputFacts::count(
            &arith,
            Source::Bytes(text.as_bytes()),
            CheckOptions::new().base(*base).read,
            None,
        );
        others.extend(
            read.ok().map(|facts| ("parts".to_owned(), in_parts(&text, *base, facts.digits, references))),
        );
        seen.push(verdict(&computed));
        for (route, outcome) in others {
            (tried, decided) = (tried + 1, decided + usize::from(verdict(&outcome) != Verdict::Undecided));
            assert!(
                [verdict(&computed), Verdict::Undecided].contains(&verdict(&outcome)),
                "{route}\n{text}\n{computed:?}\n{outcome:?}"
            );
        }
    }
    let count = |wanted| seen.iter().filter(|&&verdict| verdict == wanted).count();
    assert!(
        [Verdict::Correct, Verdict::Wrong, Verdict::Undecided]
            .into_iter()
            .all(|verdict| count(verdict) >= 15)
    );
    assert!(2 * decided > tried, "{decided} of {tried}");
}

//! The results of a gate.

use serde_json::{Value, json};

use super::{Case, Report, Status, beta2, check, plain, table, value};
use crate::gate::{self, AnswerKind, Breakdown, Failure, Fault, GateReport, Habit, Outcome};
use crate::value::{Demand, Finding, Flaw, Tolerance};
use crate::wording::{bytes, counted, grouped, listed, printable};

const TABLE_ROWS: usize = 12;

pub fn render(gate: &GateReport) -> Report {
    let variable = gate.answer_kind.variable();
    let count =
        |wanted: fn(&Outcome) -> bool| gate.cases.iter().filter(|case| wanted(&case.outcome)).count() as u64;
    let (passed, skipped) = (
        count(|outcome| matches!(outcome, Outcome::Passed)),
        count(|outcome| matches!(outcome, Outcome::Skipped)),
    );
    let (total, failed) = (gate.cases.len() as u64, count(|outcome| matches!(outcome, Outcome::Failed(_))));
    let first_failure = gate.cases.iter().find(|case| case.failure().is_some());
    let first_wrong = gate.cases.iter().find(|case| rank(case) == 0);
    let hint = gate.habit().map(|(habit, count)| {
        let (pattern, remedy) = hint(habit);
        let which = match count as u64 {
            count if count == total => "every size".to_owned(),
            count if count == failed => "every failure".to_owned(),
            count => format!("at {}, the output", counted(count, "size")),
        };
        let is_about_last_place = matches!(habit, Habit::Rounds(_) | Habit::IsWithin(_) | Habit::IsWide(_));
        let rival = gate.flag_for_last_place.filter(|flag| is_about_last_place && !remedy.contains(flag));
        format!(
            "{which} {pattern}: try {remedy}{}",
            rival.map_or(String::new(), |flag| format!(" in place of `{flag}`"))
        )
    });
    let details = |case| details(case, variable);
    let status = Status::right_if(passed == total);
    let mut lines = Vec::new();
    if let Some(case) = first_failure {
        lines.push(format!(
            "{} at {} of {}",
            status.paint("failed"),
            grouped(failed),
            counted(total, "size")
        ));
        lines.extend(hint.clone());
        if let Some(wrong) = first_wrong.filter(|wrong| wrong.size != case.size) {
            lines.push(format!(
                "the smallest size with {} is {variable} = {}",
                kind(&wrong.outcome),
                wrong.size
            ));
            lines.extend(details(wrong).into_iter().map(|line| format!("  {line}")));
        }
        lines.push(format!("the smallest failing size is {variable} = {}", case.size));
        lines.extend(details(case).into_iter().map(|line| format!("  {line}")));
    } else {
        let convention = convention(gate).map_or(String::new(), |convention| format!(", {convention}"));
        lines.push(format!("{} at {}{convention}", status.paint("passed"), counted(total, "size")));
    }
    if gate.is_batch {
        lines.push("one process was asked for every size, rising and falling".to_owned());
        let hangs = |case: &gate::Case| {
            matches!(case.failure(), Some(Failure { fault: Fault::Breakdown(Breakdown::Timeout(_)), .. }))
        };
        let doubt = "if it does not flush each answer, it may have hung at a later size";
        lines.extend(gate.cases.iter().any(hangs).then(|| doubt.to_owned()));
    }
    lines.extend(results_table(gate));
    lines.push(match &gate.methods[..] {
        [] => "checked against the regenerated and proved β2".to_owned(),
        methods => format!("checked against π {}", check::by_methods(methods)),
    });
    let case_json = |case| case_json(case, variable);
    let json = json!({
        "command": gate.name, "verdict": status.verdict(), "variable": variable,
        "passed": passed, "failed": failed, "skipped": skipped,
        "smallest_failure": first_failure.map(case_json), "last_digit": gate.last_digit, "methods": gate.methods,
        "hint": hint,
        "cases": gate.cases.iter().map(case_json).collect::<Vec<_>>(),
    });
    let as_case = |case: &gate::Case| Case {
        is_warning: false,
        name: format!("{variable} = {}", case.size),
        status: match case.outcome {
            Outcome::Passed => Status::Right,
            Outcome::Failed(_) => Status::Wrong,
            Outcome::Skipped => Status::Undecided,
        },
        lines: self::details(case, variable),
        rank: rank(case),
        file: None,
        place: None,
    };
    Report { cases: gate.cases.iter().map(as_case).collect(), ..Report::new(&gate.name, status, lines, json) }
}

fn convention(gate: &GateReport) -> Option<String> {
    match (gate.demand, gate.last_digit) {
        (Demand::Rounded(rounding), _) => Some(format!("rounded {}", value::rounded(rounding))),
        (Demand::Within(Tolerance(units)), _) => Some(format!("within {}", value::units(units))),
        (_, convention) => {
            Some(format!("the last {} {}", last_place(gate.answer_kind.variable()), convention?))
        }
    }
}

fn last_place(variable: &str) -> &'static str {
    if variable == AnswerKind::Bits.variable() { "bit" } else { "digit" }
}

/// Wrong values come first, so that wrong counts do not bury them.
fn rank(case: &gate::Case) -> u8 {
    match case.failure().map(|failure| &failure.fault) {
        Some(fault) if fault.is_wrong_value() => 0,
        Some(Fault::MixedConventions { .. }) => 1,
        Some(Fault::Breakdown(_)) => 2,
        Some(Fault::Unreadable(_)) => 3,
        _ => 4,
    }
}

/// What the output does, and the flag that allows it.
fn hint(habit: Habit) -> (String, String) {
    let measured = match habit {
        Habit::Rounds(rounding) => format!("is rounded {}", value::rounded(rounding)),
        Habit::IsWithin(units) => format!("is within {}", value::units(units)),
        Habit::IsWide(units) => format!("contains π, and is at most {} wide", value::units(units)),
        _ => String::new(),
    };
    let (pattern, remedy) = match habit {
        Habit::Rounds(rounding) => (&*measured, format!("`--round {rounding}`")),
        Habit::IsWithin(units) | Habit::IsWide(units) => (&*measured, format!("`--within {units}`")),
        Habit::CountsTheThree => ("is one short", "`--count significant`".to_owned()),
        Habit::CountsPlaces => ("is one long", "`--count places`".to_owned()),
        Habit::DropsZeros => ("lacks only trailing zeros", "`--length trimmed`".to_owned()),
        Habit::PrintsMore => ("has more right digits than asked", "`--length at-least`".to_owned()),
        Habit::CountsFromZero => ("starts one position late", "`{p-1}`".to_owned()),
        Habit::NeverEnds => ("goes on printing digits", "`--stream`".to_owned()),
        Habit::PrintsNothing => ("prints nothing", "`--output-file FILE` or `--stdin TEXT`".to_owned()),
        Habit::PrintsOtherNumbers => ("has no clear answer", "`--match REGEX`".to_owned()),
        Habit::NeedsMinimum(size) => ("is below the first size that passes", format!("`--min {size}`")),
    };
    (pattern.to_owned(), remedy)
}

fn details(case: &gate::Case, variable: &str) -> Vec<String> {
    let Some(Failure { fault, output, stderr, .. }) = case.failure() else {
        return vec![kind(&case.outcome).to_owned()];
    };
    let mut lines = match fault {
        Fault::Breakdown(Breakdown::Exit(code)) => vec![match code {
            // Windows' statuses, such as 0xc0000005, are known in hexadecimal.
            ..0 => format!("the command exited with code {code:#x}"),
            _ => format!("the command exited with code {code}"),
        }],
        Fault::Breakdown(Breakdown::Signal(signal)) => {
            let name = signal_hook::low_level::signal_name(*signal)
                .map_or(String::new(), |name| format!(" ({name})"));
            vec![format!("the command was killed by signal {signal}{name}")]
        }
        Fault::Breakdown(Breakdown::Timeout(limit)) => {
            vec![format!("the command did not finish within the timeout of {} s", limit.as_secs_f64())]
        }
        Fault::Breakdown(Breakdown::EndlessOutput(limit)) => {
            vec![format!("the command's output passed the limit of {}", bytes(*limit as f64))]
        }
        Fault::Unreadable(error) => {
            vec![format!("the output cannot be read: {}", printable(&error.to_string()))]
        }
        Fault::MixedConventions { here, there, size } => {
            let place = last_place(variable);
            let elsewhere = if *size == case.size {
                "in another answer".to_owned()
            } else {
                format!("at {variable} = {size}")
            };
            vec![format!("the last {place} is {here} here, but {there} {elsewhere}")]
        }
        Fault::Digits(report) => check::findings(report, None),
        Fault::Beta2(check) => beta2::findings(check, None),
        Fault::Value(report) => value::findings(report),
    };
    lines.extend(case.order.as_deref().map(|order| match order {
        [earlier @ .., _] if !earlier.is_empty() => {
            format!("it fails only if the process was asked for {variable} = {} before", listed(earlier))
        }
        _ => "it fails in a fresh process too".to_owned(),
    }));
    lines.extend(output.iter().map(|line| format!("output | {}", printable(line))));
    lines.extend(stderr.iter().map(|line| format!("stderr | {}", printable(line))));
    lines.push(format!("reproduce with: {}", printable(&case.command)));
    lines
}

fn kind(outcome: &Outcome) -> &'static str {
    match outcome {
        Outcome::Passed => "passed",
        Outcome::Skipped => "skipped",
        Outcome::Failed(Failure { fault, .. }) => match fault {
            Fault::Breakdown(Breakdown::Exit(_)) => "non-zero exit",
            Fault::Breakdown(Breakdown::Signal(_)) => "crash",
            Fault::Breakdown(Breakdown::Timeout(_)) => "timeout",
            Fault::Breakdown(Breakdown::EndlessOutput(_)) => "endless output",
            Fault::Unreadable(_) => "unreadable output",
            Fault::MixedConventions { .. } => "mixed conventions",
            Fault::Digits(report) if report.failure.is_none() => "wrong count",
            Fault::Digits(_) => "wrong digits",
            Fault::Beta2(_) => "wrong fraction",
            Fault::Value(report) => match report.finding {
                Finding::Number { .. } => "wrong value",
                Finding::Enclosure { flaw: Some(Flaw::TooWide), .. } => "too wide",
                Finding::Enclosure { .. } => "wrong enclosure",
            },
        },
    }
}

/// A row for each stretch of sizes with one result, or for each result if that would be long.
fn results_table(gate: &GateReport) -> Vec<String> {
    let mut groups: Vec<Vec<&gate::Case>> =
        gate.cases.chunk_by(|a, b| kind(&a.outcome) == kind(&b.outcome)).map(Vec::from_iter).collect();
    if groups.len() > TABLE_ROWS {
        let mut by_kind: Vec<_> = gate.cases.iter().collect();
        by_kind.sort_by_key(|case| kind(&case.outcome));
        groups = by_kind.chunk_by(|a, b| kind(&a.outcome) == kind(&b.outcome)).map(<[_]>::to_vec).collect();
    }
    groups.sort_by_key(|group| (rank(group[0]) > 0, group[0].size));
    let row = |group: &Vec<&gate::Case>| {
        let (first, last) = (group[0].size, group[group.len() - 1].size);
        let sizes = if first == last { first.to_string() } else { format!("{first} to {last}") };
        [sizes, group.len().to_string(), kind(&group[0].outcome).to_owned()]
    };
    let heading = [gate.answer_kind.variable(), "sizes", "result"].map(str::to_owned);
    table(&std::iter::once(heading).chain(groups.iter().map(row)).collect::<Vec<_>>())
}

fn case_json(case: &gate::Case, variable: &str) -> Value {
    let mut json = json!({ "size": case.size, "result": kind(&case.outcome).replace([' ', '-'], "_") });
    if let Some(Failure { fault, output, stderr, .. }) = case.failure() {
        json["cause"] = json!(plain(&details(case, variable)[0]));
        json["command"] = json!(case.command);
        json["stderr"] = json!(stderr.join("\n"));
        json["output"] = json!(output.join("\n"));
        json["check"] = match fault {
            Fault::Digits(report) => check::to_json(report),
            Fault::Beta2(check) => beta2::to_json(check),
            Fault::Value(report) => value::to_json(report),
            _ => Value::Null,
        };
        if let Some(order) = &case.order {
            json["order"] = json!(order);
        }
    }
    json
}

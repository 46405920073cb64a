use crate::support::{Sandbox, snapshot, with_digit_changed};

#[test]
fn the_table_of_figures() {
    let sandbox = Sandbox::new();
    let row = |k: u32| {
        let report =
            sandbox.run(&format!("beta2 {k} --json {}", if k > 18 { "--summary" } else { "" })).json();
        let part =
            |name: &str| ["digits", "first", "last"].map(|key| report[name][key].as_str().unwrap()).join(" ");
        let cells = ["beta1", "value", "lehmer", "identity", "sha256"]
            .map(|key| report[key].to_string().replace('"', ""));
        format!("{k} | {} | {} | {}\n", part("numerator"), part("denominator"), cells.join(" | "))
    };
    snapshot!("beta2_table", (2..=30).chain([40, 100]).map(row).collect::<String>());
}

#[test]
fn reports_and_refusals() {
    let commands = [
        "beta2 6 -o b.txt",
        "beta2 3 --json",
        "beta2 27 --summary",
        "beta2 4 -o -",
        "beta2 1",
        "beta2 10001 --summary --json",
        "beta2 50",
    ];
    snapshot!("beta2_reports", Sandbox::new().transcript(commands));
}

#[test]
fn someone_elses_beta2() {
    let sandbox = Sandbox::new();
    let right = sandbox.run("beta2 6 -o -").stdout;
    let (numerator, denominator) = right[1..].trim().split_once('/').unwrap();
    let wrapped = right.as_bytes().chunks(20).map(String::from_utf8_lossy).collect::<Vec<_>>().join("\\\r\n");
    let files = [
        ("right", right.clone()),
        ("wrapped", format!("\u{feff}{wrapped}")),
        ("sign", right[1..].to_owned()),
        ("reciprocal", format!("-{denominator}/{numerator}")),
        ("unreduced", format!("-{numerator}0/{denominator}0")),
        ("digit", with_digit_changed(&wrapped, 85)),
        ("short", right[..right.len() - 2].to_owned()),
        ("letter", right.replace("2634", "26x4")),
        ("zero", "-0/0".to_owned()),
    ];
    let mut commands = Vec::new();
    for (name, content) in files {
        sandbox.write(name, content);
        commands.extend([format!("beta2 6 --check {name}"), format!("beta2 6 --check {name} --quick")]);
    }
    commands.extend(
        ["beta2 7 --check right -q", "beta2 6 --check digit --json", "beta2 6 --check right --quick --json"]
            .map(String::from),
    );
    snapshot!("beta2_check", sandbox.transcript(commands));
    sandbox.shell("echo -239 | machin-verify beta2 3 --check -").says(0, "correct");
}

#[test]
fn the_papers_report() {
    let report = Sandbox::new().transcript(["paper"]);
    assert!(report.contains(" 0 refuted") && report.contains("[exit 0]"), "{report}");
    snapshot!("paper", report);
}

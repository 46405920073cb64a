use std::time::{Duration, Instant};

use machin_verify::Base;

use crate::support::{BINARY, Sandbox, places, snapshot};

/// Small π programs, each with one of the bugs that real ones have.
fn programs() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("pi.txt", format!("3.{}\n", places(1200, Base::Decimal)));
    for (name, body) in [
        ("right", "digits $1"),
        ("significant", "digits $(($1 - 1))"),
        ("to-file", "echo working; digits $1 > \"$2\""),
        ("missed-carry", "digits $1 | sed s/4999999837/5999999837/"),
        // One guard digit too few: the last place is one too high before the six nines.
        ("few-guard-digits", "digits $1 | sed 's/0721134$/0721136/'"),
        ("fails-from-1024", "if [ $1 -lt 1024 ]; then digits $1; else digits $1 | tr 7 1; fi"),
        ("sometimes-rounds", "if [ $1 = 4 ]; then echo 3.1416; else digits $1; fi"),
        (
            "breaks",
            "case $1 in 1) echo 'out of memory' >&2; exit 7;; 2) kill -SEGV $$;; 3) sleep 600;; 4) yes 3;; 5) echo none;; *) digits $1;; esac",
        ),
        (
            "forks",
            "sleep 600 & echo $! >> pids; if command -v setsid >&2; then setsid sh -c 'echo $$ >> pids; exec sleep 600' & fi; sleep 0.3; touch started; sleep $2; digits $1",
        ),
    ] {
        sandbox.write(name, format!("digits() {{ head -c $(($1 + 2)) pi.txt; echo; }}\n{body}\n"));
    }
    sandbox
}

#[test]
fn programs_with_bugs_fail_and_right_ones_pass() {
    let commands = [
        "gate --max 1100 -- sh right {n}",
        "gate --max 30 --count significant -- sh significant {n}",
        "gate --sizes 5,50 -- sh to-file {n} {out}",
        "gate --max 30 -- sh significant {n}",
        "gate --max 1100 -- sh missed-carry {n}",
        "gate --max 1100 -- sh few-guard-digits {n}",
        "gate --max 1100 -- sh fails-from-1024 {n}",
        "gate --max 10 -- sh sometimes-rounds {n}",
        "gate --sizes 3,4 --last-digit truncated --json -- sh sometimes-rounds {n}",
        "gate --sizes 5 -- sh right {n} {out}",
        "gate -- ./missing {n}",
        "gate -- sh right 5",
    ];
    snapshot!("gate_digits", programs().transcript(commands));
}

#[test]
fn breakdowns_fail_their_case_with_their_cause() {
    let sandbox = programs();
    snapshot!(
        "gate_breakdowns",
        sandbox.transcript(["gate --max 6 --timeout 3 --junit report.xml -- sh breaks {n}"])
            + &sandbox.read("report.xml")
    );
}

#[test]
fn after_three_hangs_the_rest_are_skipped() {
    let report = Sandbox::new().run("gate --max 9 --timeout 0.05 --json -- sleep 10{n}").json();
    assert_eq!(
        (&report["verdict"], &report["failed"], &report["skipped"]),
        (&"wrong".into(), &3.into(), &6.into())
    );
}

#[test]
fn beta2_generators() {
    let sandbox = Sandbox::new();
    sandbox.write("right", "\"$MV\" beta2 $1 -o -");
    sandbox.write("unsigned-from-5", "if [ $1 -lt 5 ]; then sh right $1; else sh right $1 | tr -d -; fi");
    snapshot!(
        "gate_beta2",
        sandbox.transcript(["gate --max 8 -- sh right {k}", "gate --max 8 -- sh unsigned-from-5 {k}"])
    );
}

fn assert_nothing_is_left(sandbox: &Sandbox) {
    let pids = sandbox.read("pids");
    assert!(!pids.is_empty());
    for pid in pids.lines() {
        assert_ne!(sandbox.shell(&format!("kill -0 {pid}")).code, 0, "{pid} is still there");
    }
}

#[test]
fn no_process_outlives_a_run() {
    let sandbox = programs();
    sandbox.run("gate --sizes 5 -- sh forks {n} 0").says(0, "passed");
    assert_nothing_is_left(&sandbox);
}

#[test]
fn no_process_or_file_outlives_an_interrupt() {
    use std::os::unix::process::ExitStatusExt;
    let sandbox = programs();
    std::fs::create_dir(sandbox.path("tmp")).unwrap();
    let mut gate = sandbox
        .command(BINARY)
        .env("TMPDIR", sandbox.path("tmp"))
        .args("gate --sizes 5 -- sh forks {n} 600".split(' '))
        .spawn()
        .unwrap();
    let deadline = Instant::now() + Duration::from_secs(60);
    while !sandbox.path("started").exists() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(10));
    }
    sandbox.shell(&format!("kill -INT {}", gate.id()));
    assert_eq!(gate.wait().unwrap().signal(), Some(2));
    assert_nothing_is_left(&sandbox);
    assert!(sandbox.list("tmp").is_empty());
}

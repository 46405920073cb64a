use std::time::{Duration, Instant};

use machin_verify::Base;

use crate::support::{Sandbox, binary, places, snapshot};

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
    // A background job inherits an ignored SIGINT, which the gate would respect. A signal that is
    // handled here has its default action in the child, and keeps it here too.
    signal_hook::flag::register_conditional_default(
        signal_hook::consts::SIGINT,
        std::sync::Arc::new(true.into()),
    )
    .unwrap();
    let sandbox = programs();
    std::fs::create_dir(sandbox.path("tmp")).unwrap();
    let mut gate = sandbox
        .command(&binary())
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

/// Right programs with habits, and beside each a wrong one that the same flag must not excuse.
fn habits() -> Sandbox {
    let sandbox = programs();
    sandbox.write("hex.txt", places(500, Base::Hexadecimal));
    for (name, body) in [
        ("more", "digits $(($1 + 3))"),
        ("more-but-wrong", "digits $(($1 + 3)) | sed 's/.$/7/'"),
        ("trims", "digits $1 | sed 's/0*$//'"),
        ("trims-fives", "digits $1 | sed 's/[05]*$//'"),
        ("from-9", "if [ $1 -lt 9 ]; then echo 'n is too small'; exit 1; fi; digits $1"),
        ("asks", "printf 'How many? '; read n; digits $n"),
        ("endless", "digits 400 | tr -d '\\n'; exec sleep 600"),
        ("floods", "digits 1200; exec yes 0123456789"),
        ("keeps-a-file", "digits $1 > result.txt"),
        ("compares", "echo 'float: 3.14159274'; echo \"mine: $(digits $1)\""),
        ("at", "cut -c$1-$(($1 + 7)) hex.txt"),
        ("at-from-0", "sh at $(($1 + 1))"),
        ("at-drops-zero", "sh at $1 | sed s/^0//"),
        ("short-and-wrong", "digits $(($1 - 1)) | sed s/8979/8970/"),
        ("misrounds", "case $1 in 3) echo 3.141;; 4) echo 3.1416;; 6) echo 3.141593;; esac"),
        (
            "throws",
            "echo 'RangeError: too deep' >&2; for i in 1 2 3 4 5 6 7 8 9; do echo \"  at f$i\" >&2; done; exit 1",
        ),
    ] {
        sandbox.write(name, format!("digits() {{ head -c $(($1 + 2)) pi.txt; echo; }}\n{body}\n"));
    }
    sandbox
}

#[test]
fn each_flag_allows_a_habit_and_no_wrong_digit() {
    let sandbox = habits();
    for (arguments, code, phrase) in [
        ("-- sh more {n}", 1, "every size has more right digits than asked: try `--length at-least`"),
        ("--length at-least -- sh more {n}", 0, "passed"),
        ("--length at-least -- sh more-but-wrong {n}", 1, "wrong digits"),
        ("--length at-least -- sh significant {n}", 1, "every size is one short: try `--count significant`"),
        ("--count significant -- sh right {n}", 1, "try `--count places`"),
        ("-- sh trims {n}", 1, "try `--length trimmed`"),
        ("--length trimmed -- sh trims {n}", 0, "passed"),
        ("--length trimmed -- sh trims-fives {n}", 1, "wrong count"),
        ("--length trimmed -- sh more {n}", 1, "wrong count"),
        ("-- sh from-9 {n}", 1, "try `--min 9`"),
        ("--min 9 -- sh from-9 {n}", 0, "passed"),
        ("--min 99 -- sh from-9 {n}", 2, "--min is above --max"),
        ("--stdin {n} -- sh asks", 0, "passed"),
        ("--stdin 1{n} -- sh asks", 1, "reproduce with: echo 11 | sh asks"),
        ("-- sh floods {n}", 1, "try `--stream`"),
        ("--stream -- sh floods {n}", 0, "passed"),
        ("--stream -- sh endless", 0, "passed at 1 size"),
        ("--stream -- sh right 59", 1, "wrong count"),
        ("--stream -- sh short-and-wrong 100", 1, "wrong digits"),
        ("--min 20 -- sh compares {n}", 1, "output | float: 3.14159274"),
        ("--match 'mine: (.*)' -- sh compares {n}", 0, "passed"),
        ("--match 'yours: (.*)' -- sh compares {n}", 1, "nothing in it fits --match"),
        ("--output-file result.txt -- sh keeps-a-file {n}", 0, "passed"),
        ("--output-file result.txt -- sh right {n}", 1, "did not write the file result.txt"),
        ("--output-file pi.txt -- sh right {n}", 2, "pi.txt exists"),
        ("-- sh keeps-a-file {n}", 1, "try `--output-file FILE`"),
        ("--base 16 -- sh at {p}", 0, "passed"),
        ("--base 16 -- sh at-from-0 {p}", 1, "try `{p-1}`"),
        ("--base 16 -- sh at-from-0 {p-1}", 0, "passed"),
        ("--base 16 -- sh at-drops-zero {p}", 1, "the smallest failing size is p = 13"),
    ] {
        sandbox.run(&format!("gate --max 60 {arguments}")).says(code, phrase);
    }
    assert!(sandbox.path("pi.txt").exists());
}

#[test]
fn failures_show_what_matters_first() {
    let sandbox = habits();
    let commands = [
        "gate --sizes 5,6,7,8,9,10,11,12,13,14,15,16 -- sh short-and-wrong {n}",
        "gate --sizes 3,4,6 -- sh misrounds {n}",
        "gate --sizes 3 -- sh throws {n}",
    ];
    snapshot!("gate_failures", sandbox.transcript(commands));
    let log = sandbox.run("gate --max 17 --format github -- sh short-and-wrong {n}").stdout;
    let annotations: Vec<_> = log.lines().filter(|line| line.starts_with("::error")).collect();
    assert_eq!((annotations.len(), log.lines().count()), (10, 18));
    assert_eq!(annotations.iter().take_while(|line| line.contains("wrong at position")).count(), 3);
}

#[test]
fn cases_that_share_a_name_are_told_apart() {
    let sandbox = Sandbox::new();
    sandbox.run("identity --junit report.xml 'A: 4[1]' 'A (2): 4[1]' 'A: 5[1]'");
    assert!(
        ["A", "A (2)", "A (3)"]
            .iter()
            .all(|name| sandbox.read("report.xml").contains(&format!("name=\"{name}\"")))
    );
}

#[test]
fn a_placeholder_that_powershell_has_eaten_is_named() {
    Sandbox::new().run("gate -- ./pi -encodedCommand bgA= -inputFormat xml").says(2, "put it in quotes");
}

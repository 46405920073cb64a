use machin_verify::Base;

use crate::support::{Sandbox, binary, places, snapshot, with_digit_changed};

fn samples() -> Sandbox {
    let (sandbox, pi) = (Sandbox::new(), places(1000, Base::Decimal));
    let rows = |places: &str| {
        places
            .as_bytes()
            .chunks(50)
            .map(|row| format!("{}\n", String::from_utf8_lossy(row)))
            .collect::<String>()
    };
    sandbox.write("right.txt", format!("3.{pi}\n"));
    sandbox.write("rounded.txt", format!("3.{}5000", &pi[..760]));
    sandbox.write(
        "hex.txt",
        format!("Hex digits\n3.{}\nTime: 0.1 s\n", places(100, Base::Hexadecimal).to_uppercase()),
    );
    sandbox.write("changed.txt", format!("3.\n{}", rows(&with_digit_changed(&pi, 122))));
    sandbox.write("dropped.txt", format!("3.{}{}", &pi[..500], &pi[513..]));
    sandbox.write("double.txt", format!("{:.30}", std::f64::consts::PI));
    sandbox.write("tail.txt", format!("3.{}00000", &pi[..95]));
    sandbox.write("carry.txt", format!("3.{}4{}", &pi[..30], &pi[31..]));
    sandbox.write("e.txt", "2.718281828459045");
    sandbox.write("letter.txt", format!("3.\n{}", rows(&pi.replacen('0', "O", 1))));
    sandbox.write("empty.txt", "");
    sandbox.write("prose.txt", "No digits here.\n");
    sandbox.write("binary.dat", [0, 159, 146, 150, 0, 0, 1, 2, 3]);
    sandbox
}

const COMMANDS: [&str; 14] = [
    "right.txt",
    "rounded.txt",
    "--method machin hex.txt",
    "changed.txt",
    "dropped.txt",
    "double.txt",
    "tail.txt",
    "carry.txt",
    "e.txt",
    "check --digits 999 right.txt",
    "--last-digit truncated rounded.txt",
    "--first 100 - < changed.txt",
    "--strict hex.txt",
    "letter.txt empty.txt prose.txt binary.dat missing.txt",
];

#[test]
fn text() {
    snapshot!("check_text", samples().transcript(COMMANDS));
}

#[test]
fn json() {
    snapshot!("check_json", samples().transcript(COMMANDS.map(|command| format!("--json {command}"))));
}

#[test]
fn the_exit_code_is_the_first_of_1_2_and_0_and_every_file_gets_its_verdict() {
    let sandbox = samples();
    for (files, code) in
        [("right.txt hex.txt", 0), ("right.txt empty.txt", 2), ("empty.txt changed.txt right.txt", 1)]
    {
        let run = sandbox.run(&format!("{files} --json"));
        assert_eq!((run.code, run.json_lines().len(), &*run.stderr), (code, files.split(' ').count(), ""));
    }
}

#[test]
fn bad_usage_exits_2() {
    for arguments in [
        "",
        "--bogus x",
        "--threads 0 x",
        "--method agm x",
        "--base 7 x",
        "digits 5 --method pinned",
        "digits -1",
    ] {
        assert_eq!(Sandbox::new().run(arguments).code, 2, "{arguments}");
    }
}

#[test]
fn quiet_prints_only_what_is_not_right() {
    let sandbox = samples();
    assert_eq!(sandbox.run("--quiet right.txt").stdout, "");
    sandbox.run("-q right.txt changed.txt").says(1, "position 123");
}

#[test]
fn colour_obeys_the_environment() {
    let sandbox = samples();
    for (environment, coloured) in
        [("", false), ("CLICOLOR_FORCE=1", true), ("CLICOLOR_FORCE=1 NO_COLOR=1", false)]
    {
        assert_eq!(
            sandbox.shell(&format!("{environment} machin-verify changed.txt")).stdout.contains('\x1b'),
            coloured
        );
    }
}

#[test]
fn a_job_too_large_for_memory_is_refused_and_the_others_go_on() {
    let sandbox = samples();
    sandbox.write("slice.txt", "1234567890");
    sandbox.run("--offset 1e15 slice.txt").says(2, "of memory, and");
    sandbox.run("digits 1e15").says(2, "needs about");
    sandbox.run("--offset 18446744073709551615 slice.txt").says(2, "over the limit");
}

#[test]
fn pinned_digests() {
    let (sandbox, pi) = (Sandbox::new(), places(1_000_050, Base::Decimal));
    sandbox.write("block.txt", format!("3.{}\n", &pi[..1_000_000]));
    sandbox.write("longer.txt", format!("3.{pi}\n"));
    sandbox.write("changed.txt", format!("3.{}\n", with_digit_changed(&pi[..1_000_000], 777)));
    sandbox.write("future.json", r#"{"format": "machin-verify-digests", "version": 2}"#);
    let commands = [
        "--method pinned block.txt",
        "--method pinned block.txt --json",
        "--method pinned,series longer.txt changed.txt",
        "--no-compute longer.txt",
        "--no-compute changed.txt --json",
        "--pins future.json block.txt",
    ];
    snapshot!("check_pinned", sandbox.transcript(commands));
}

#[test]
fn the_shipped_sample_is_right() {
    Sandbox::new()
        .run(concat!("--digits 1000 '", env!("CARGO_MANIFEST_DIR"), "/docs/samples/pi-1000.txt'"))
        .says(0, "correct");
}

#[test]
fn explain_shows_how_each_line_was_read() {
    let (sandbox, pi) = (Sandbox::new(), places(1000, Base::Decimal));
    let rows: String =
        (1..100).map(|row| format!("{:4}: {}\n", 10 * row + 1, &pi[10 * row..10 * row + 10])).collect();
    sandbox.write("long.txt", format!("Digits\npi = 3.{} # first\n{rows}Time: 2 s\n", &pi[..10]));
    sandbox.write("damaged.txt", "3.14159\n26S35\n");
    snapshot!(
        "check_explain",
        sandbox.transcript(["--explain long.txt damaged.txt", "--explain --json damaged.txt"])
    );
}

#[test]
fn joined_parts_are_one_run_and_the_wrong_one_is_named() {
    let (sandbox, pi) = (Sandbox::new(), places(1200, Base::Decimal));
    for part in 0..12 {
        sandbox.write(
            &format!("parts/pi-{part}.txt"),
            format!("{}{}\n", ["3.", ""][part.min(1)], &pi[100 * part..][..100]),
        );
    }
    assert_eq!(sandbox.run("--json --join parts").json()["digits"], 1200);
    sandbox.run("--join parts/pi-0.txt parts/pi-2.txt").says(1, "--> parts/pi-2.txt:1:1");
    sandbox.run("--join parts/pi-0.txt parts/pi-0.txt").says(2, "where 101 is due");
    sandbox.write("parts/pi-10.txt", with_digit_changed(&pi[1000..1100], 41));
    let report = sandbox.run("--json --join parts").json();
    assert_eq!(
        (&report["wrong_part"], &report["first_wrong"]["column"]),
        (&"parts/pi-10.txt".into(), &42.into())
    );
}

#[test]
fn first_does_not_wait_for_digits_that_it_does_not_need() {
    use std::io::Write;
    use std::process::Stdio;
    let sandbox = Sandbox::new();
    let mut child = sandbox
        .command(&binary())
        .args(["--first", "10", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    // The pipe stays open, so a reader that waited for more would never end.
    let mut pipe = child.stdin.take().unwrap();
    pipe.write_all(b"3.14159265358").unwrap();
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_block_from_far_into_pi_is_found_by_its_digest() {
    let sandbox = Sandbox::new();
    sandbox.write("part.txt", &places(3_000_000, Base::Decimal)[1_999_998..]);
    sandbox.run("--method series part.txt").says(1, "--offset 1999999");
}

mod fixing;
mod selection;

use serde_json::{Value, json};

use crate::support::{Sandbox, snapshot};

/// A line that `--fix` corrects, and what it makes of it.
const WRONG: &str = "turn = 2 * 3.14159625358979;\n";
const RIGHT: &str = "turn = 2 * 3.14159265358979;\n";

fn tree() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(
        "src/angles.h",
        "#define PI\t3.141592658\n#define HALF_PI 1.57079632679\nconst float kTau = 6.2831855f;\n",
    );
    sandbox.write("src/long.py", "# π\nx = 2 * 3.14159265358979323840626433832795\ny = 3.1415926535897936\n");
    sandbox.write(
        "src/words.c",
        "int p[] = {\n  0x243f6a88, 0x85a308d3,\n  0x13198a2e, 0x03707345, 0xa4093822 };\n",
    );
    sandbox.write("src/image.bin", b"\0PI = 3.15");
    sandbox.write("vendor/old.js", "const PI = 3.15;\n");
    sandbox.write("build/out.c", "PI = 3.15\n");
    sandbox.write(".ignore", "build\n");
    sandbox
}

#[test]
fn reports() {
    let sandbox = tree();
    let commands = [
        "scan --exclude vendor",
        "scan --all --json src/angles.h",
        "scan --format github --junit scan.xml vendor src/angles.h",
        "scan --exclude vendor vendor/old.js missing.c",
        "src/angles.h",
    ];
    snapshot!("scan", sandbox.transcript(commands) + &sandbox.read("scan.xml"));
}

#[test]
fn sarif_holds_results_and_what_had_no_verdict() {
    let sandbox = tree();
    sandbox.write("a b#.c", WRONG);
    let run = sandbox.run("scan --format sarif --fail-on float 'a b#.c' src/angles.h missing.c");
    snapshot!("scan_sarif", run.stdout.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
    assert_eq!(run.code, 1);

    sandbox.write("right.c", RIGHT);
    let clean: Value = serde_json::from_str(&sandbox.run("scan --format sarif right.c").stdout).unwrap();
    assert_eq!(clean["runs"][0]["results"], json!([]));
    sandbox.run("digits 5 --format sarif").says(2, "only for scan");
}

#[test]
fn fail_on_passes_what_keeps_the_value_of_a_type() {
    let sandbox = tree();
    sandbox.write("float.c", WRONG);
    let codes = |path: &str| {
        ["any", "double", "float"].map(|kind| sandbox.run(&format!("scan --fail-on {kind} {path}")).code)
    };
    assert_eq!(codes("src/long.py"), [1, 0, 0]);
    assert_eq!(codes("src/angles.h"), [1, 1, 0]);
    assert_eq!(codes("float.c"), [1, 1, 1]);
    assert_eq!(codes("src/words.c"), [1, 1, 1]);
    sandbox
        .run("scan --fail-on float --format github src/angles.h")
        .says(0, "::warning file=src/angles.h,line=1");
}

#[test]
fn a_clean_run_has_a_passing_case() {
    let sandbox = Sandbox::new();
    sandbox.write("a.c", "int a;\n");
    sandbox.run("scan --junit scan.xml a.c").says(0, "0 constants in 1 file");
    assert!(sandbox.read("scan.xml").contains(r#"<testsuites tests="1" failures="0" errors="0">"#));
}

#[test]
fn a_result_near_a_constant_is_no_slip_in_a_test() {
    let sandbox = Sandbox::new();
    sandbox.write("tests/trig.c", "expect(atan(1e6), 1.5707953267948966);");
    sandbox.write("trig.c", "turn(1.5707953267948966);");
    sandbox.write("trig_test.c", "double half_pi = 1.5707953267948966;");
    let paths: Vec<_> =
        sandbox.run("scan --json").json_lines().iter().map(|json| json["path"].clone()).collect();
    assert_eq!(paths, ["trig.c", "trig_test.c"]);
}

#[test]
fn check_suggests_a_scan_for_several_constants() {
    let sandbox = Sandbox::new();
    sandbox.write("angles.h", "#define PI 3.14159265358979\n#define TAU 6.28318530717958\n");
    sandbox.write("timed.txt", "3.14159265358979\ntook 0.25 s\n");
    let suggests = |name| sandbox.run(&format!("{name} 2>&1")).stdout.contains("machin-verify scan");
    assert_eq!((suggests("angles.h"), suggests("timed.txt")), (true, false));
}

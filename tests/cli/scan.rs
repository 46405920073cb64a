use crate::support::{Sandbox, snapshot};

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
fn fix_changes_the_wrong_digits_and_no_other_byte() {
    let sandbox = tree();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    sandbox.write("src/wide.cs", utf16("\u{feff}// é\r\nPI = 3.15;\r\n"));
    sandbox.write("src/latin1.f", b"C \xe9\r\n      PI = 3.14159265458979D0");
    sandbox.run("scan --fix src").says(0, "5 wrong; 5 fixed");
    sandbox.run("scan src").says(0, "0 wrong");
    let bytes = |name| std::fs::read(sandbox.path(name)).unwrap();
    assert_eq!(bytes("src/wide.cs"), utf16("\u{feff}// é\r\nPI = 3.14;\r\n"));
    assert_eq!(bytes("src/latin1.f"), b"C \xe9\r\n      PI = 3.14159265358979D0");
    assert!(
        sandbox.read("src/angles.h").starts_with("#define PI\t3.141592654\n#define HALF_PI 1.57079632679\n")
    );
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

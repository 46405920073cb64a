//! `--fix`, `--diff` and `--unsafe-fixes`.

use super::{RIGHT, WRONG, tree};
use crate::support::{Sandbox, snapshot};

#[test]
fn fix_changes_the_wrong_digits_and_no_other_byte() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| [b"C \xe9\r\n", text.trim_end().as_bytes()].concat(),
        |text| format!("\u{feff}// é\r\n{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| format!("\u{feff}// 𝜋\n{text}").chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
    ];
    let sandbox = Sandbox::new();
    for encode in encodings {
        sandbox.write("a.c", encode(WRONG));
        assert_eq!(sandbox.run("scan --json a.c").json()["column"], 12);
        sandbox.run("scan --fix a.c").says(0, "1 wrong; 1 fixed");
        assert_eq!(std::fs::read(sandbox.path("a.c")).unwrap(), encode(RIGHT));
    }
}

#[test]
fn what_rests_on_a_name_is_changed_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.write("a.c", format!("PI = 3.15;\n{WRONG}"));
    sandbox.run("scan --unsafe-fixes").says(2, "--fix");
    sandbox.run("scan --fix").says(1, "2 wrong; 1 fixed");
    assert_eq!(sandbox.read("a.c"), format!("PI = 3.15;\n{RIGHT}"));
    sandbox.run("scan --fix --unsafe-fixes").says(0, "1 wrong; 1 fixed");
    assert_eq!(sandbox.read("a.c"), format!("PI = 3.14;\n{RIGHT}"));
}

#[test]
fn diff_prints_a_patch_and_changes_nothing() {
    let sandbox = tree();
    sandbox.write("a.c", WRONG.trim_end());
    let commands = [
        "scan --diff --fix a.c src/angles.h",
        "scan --diff --unsafe-fixes --json src/angles.h",
        "scan --diff --format github",
    ];
    snapshot!("scan_diff", sandbox.transcript(commands));
    assert_eq!(sandbox.read("a.c"), WRONG.trim_end());
}

#[test]
fn a_file_that_cannot_be_kept_whole_is_left_alone_and_shows_its_finding() {
    let sandbox = Sandbox::new();
    let unpaired: Vec<_> = [0xfeff, 0xd800].into_iter().chain(format!("\n{WRONG}").encode_utf16()).collect();
    sandbox.write("damaged.c", unpaired.into_iter().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    sandbox.write("locked.c", WRONG);
    let mut permissions = sandbox.path("locked.c").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("locked.c"), permissions).unwrap();
    for (arguments, reason) in [
        ("--fix locked.c", "it is read-only"),
        ("--fix --unsafe-fixes - < locked.c", "it is standard input"),
        ("--fix damaged.c", "its encoding is damaged"),
        ("--diff damaged.c", "a patch cannot hold UTF-16"),
    ] {
        let run = sandbox.run(&format!("scan {arguments}"));
        run.says(1, "should be 3.14159265358979");
        run.says(1, &format!("the file is left alone: {reason}"));
    }
    assert_eq!(sandbox.read("locked.c"), WRONG);
}

#[cfg(target_os = "linux")]
#[test]
fn links_are_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("real.c", WRONG);
    sandbox.shell("ln real.c hard.c; machin-verify scan --fix real.c").says(1, "other hard links");
    assert_eq!([sandbox.read("real.c"), sandbox.read("hard.c")], [WRONG, WRONG]);
    sandbox
        .shell("rm hard.c; ln -s real.c soft.c; machin-verify scan --fix soft.c real.c")
        .says(0, "2 fixed");
    assert!(sandbox.path("soft.c").is_symlink());
    assert_eq!(sandbox.read("real.c"), RIGHT);
}

#[cfg(unix)]
#[test]
fn a_pipe_is_left_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("a.c", WRONG);
    sandbox
        .shell("cat a.c | machin-verify scan --fix --unsafe-fixes /dev/stdin")
        .says(1, "not a regular file");
}

#[cfg(unix)]
#[test]
fn vendored_code_is_spared_however_it_is_named() {
    let sandbox = Sandbox::new();
    [".git/HEAD", "vendor/lib/.git", "vendor/lib/a.c"]
        .into_iter()
        .for_each(|path| sandbox.write(path, WRONG));
    sandbox
        .shell("ln -s vendor/lib own; ln -s own/a.c a.c; machin-verify scan --fix own a.c vendor/*")
        .says(1, "3 wrong");
    sandbox.shell("cd vendor/lib; machin-verify scan --fix").says(1, "another project's");
    sandbox.run("scan --fix --unsafe-fixes --exclude vendor *").says(0, "no file was scanned");
    assert_eq!(sandbox.read("vendor/lib/a.c"), WRONG);
}

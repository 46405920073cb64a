//! Which files are read, by the flags and by the settings.

use super::WRONG;
use crate::support::Sandbox;

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    for path in ["a.c", "b.c", "src/a.c", "src/lib/c.c", "lib/d.c", ".hidden/e.c", "build/f.c", ".git/g.c"] {
        sandbox.write(&format!("project/{path}"), WRONG);
    }
    sandbox.write("project/.gitignore", "build\n");
    sandbox
}

/// The files with findings, in a scan from the project's folder `folder`.
fn reported(sandbox: &Sandbox, folder: &str, arguments: &str) -> String {
    let run = sandbox.shell(&format!("cd project/{folder} && machin-verify scan --json {arguments}"));
    let paths: Vec<_> =
        run.json_lines().iter().map(|json| json["path"].as_str().unwrap().replace('\\', "/")).collect();
    paths.join(" ")
}

#[test]
fn exclude_means_what_gitignore_does() {
    let sandbox = project();
    for (arguments, expected) in [
        ("", "a.c b.c lib/d.c src/a.c src/lib/c.c"),
        ("--exclude '.*' ./src/a.c", "src/a.c"),
        ("--exclude '*.c' --exclude '!a.c'", "a.c src/a.c"),
        ("--exclude lib a.c lib src", "a.c src/a.c"),
        ("--exclude lib/ src/lib/c.c b.c", "b.c"),
        ("--exclude /lib --exclude ./a.c", "b.c src/a.c src/lib/c.c"),
        ("--exclude src --exclude '!src/a.c' src/a.c b.c", "b.c"),
        ("--exclude 'src/*' --exclude '!src/a.c' src", "src/a.c"),
        ("--exclude src/lib ../project/src", "../project/src/a.c"),
        ("--exclude project --exclude '*.c' --exclude '!b.c' .", "b.c"),
    ] {
        assert_eq!(reported(&sandbox, ".", arguments), expected, "{arguments}");
    }
    assert_eq!(reported(&sandbox, "build", "--exclude src/lib --exclude /lib ../src ../lib"), "../src/a.c");
}

#[test]
fn hidden_and_ignored_files_are_read_on_request() {
    let (sandbox, others) = (project(), "--exclude '[a-d].c'");
    assert_eq!(reported(&sandbox, ".", &format!("{others} --hidden")), ".hidden/e.c");
    assert_eq!(reported(&sandbox, ".", &format!("{others} --no-ignore")), "build/f.c");
}

#[test]
fn a_scan_of_no_file_says_so() {
    let run = project().run("scan --json --quiet --exclude '*.c' project/a.c");
    run.says(0, "no file was scanned");
    assert_eq!(run.stdout, "");
}

#[test]
fn a_line_that_only_git_understands_fails_no_scan() {
    let sandbox = project();
    sandbox.write("project/.gitignore", b"{a\n[z-a]\nlib\n\xff\n");
    assert_eq!(reported(&sandbox, "src", ""), "a.c");
}

#[test]
fn settings_come_from_the_nearest_file_and_flags_overrule_them() {
    let settings = "exclude = ['/lib', '?.c', '!a.c', '!e.c']\nhidden = true\n";
    for (name, table) in [("machin-verify.toml", "scan"), ("pyproject.toml", "tool.machin-verify.scan")] {
        let sandbox = project();
        sandbox.write(&format!("project/{name}"), format!("[{table}]\n{settings}"));
        sandbox.write("project/src/pyproject.toml", "[tool.other\n");
        assert_eq!(reported(&sandbox, ".", ""), ".hidden/e.c a.c src/a.c");
        assert_eq!(reported(&sandbox, "src", "--exclude '!c.c'"), "a.c lib/c.c");
        assert_eq!(reported(&sandbox, "lib", ""), "");
        assert_eq!(reported(&sandbox, "lib", "--no-config"), "d.c");
    }
}

#[test]
fn settings_allow_literals_and_choose_what_fails() {
    let sandbox = project();
    sandbox.write("machin-verify.toml", "[scan]\nallow = ['3.14159625358979f']\n");
    sandbox.run("scan project").says(1, "5 wrong");
    sandbox.run("scan --all --fix --config machin-*.toml project").says(0, "allowed by the settings");
    assert_eq!(sandbox.read("project/a.c"), WRONG);

    sandbox.write("project/.machin-verify.toml", "[scan]\nfail-on = 'float'\n");
    sandbox.write("project/late.c", "PI = 3.141592657");
    sandbox.run("scan project/late.c").says(0, "1 that --fail-on passes");
    sandbox.run("scan --fail-on any project/late.c").says(1, "1 wrong");
}

#[test]
fn bad_settings_stop_the_scan_and_name_the_cause() {
    let sandbox = project();
    for (settings, cause) in [
        ("[scan]\nexcludes = []", "line 2: unknown field `excludes`"),
        ("exclude = []", "line 1: unknown field `exclude`, expected `scan`"),
        ("[scan]\nallow = [3.15]", "expected a string"),
        ("[scan]\nexclude = ['[z-a]']", "[z-a]"),
    ] {
        sandbox.write("project/machin-verify.toml", settings);
        sandbox.run("scan --fix project").says(2, cause);
    }
    sandbox.write("pyproject.toml", "[tool.other]");
    sandbox.run("scan --fix --config pyproject.toml").says(2, "has no table");
    assert_eq!(sandbox.read("project/a.c"), WRONG);
}

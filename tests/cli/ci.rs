use crate::support::{Sandbox, snapshot};

#[test]
fn annotations_and_junit_keep_hostile_text_as_text() {
    let sandbox = Sandbox::new();
    sandbox.write("files/a<b>&\"c\",%0A:\n::warning::\x1b[2J.txt", "3.14159\n26585\n");
    sandbox.write("files/right.txt", "3.14159");
    sandbox.write("files/stray.txt", "3.14159 2<6535");
    sandbox.write("formulas.txt", "<x>\t4[5] - [238]\nMachin\t4[5] - [239]\n");
    sandbox.write("noisy", r"printf '\033[2J]]></failure>\n::error::x\n\377' >&2; exit 1");
    sandbox.shell("machin-verify fixtures write set --to 2 && touch set/extra").says(0, "");
    let mut text = String::new();
    for (command, rest) in [
        ("check", "files/*"),
        ("identity", "formulas.txt"),
        ("fixtures check", "set"),
        ("gate", "--sizes 1 -- sh noisy {n}"),
    ] {
        text += &sandbox.transcript([format!("{command} --format github --junit report.xml {rest}")]);
        text += &(sandbox.read("report.xml") + "\n");
        let run = sandbox.run(&format!("{command} {rest}"));
        assert!(!(run.stdout + &run.stderr).contains('\x1b'));
    }
    snapshot!("ci_formats", text);
}

#[test]
fn a_report_that_cannot_be_written_is_no_pass() {
    Sandbox::new()
        .run("identity '4[1]' --junit missing/report.xml")
        .says(2, "cannot write missing/report.xml");
}

#[test]
fn completions_and_man_pages() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish"] {
        sandbox.run(&format!("completions {shell}")).says(0, "fail-fast");
    }
    sandbox.run("man").says(0, ".TH machin-verify 1");
    sandbox.run("man --dir pages").says(0, "");
    assert!(sandbox.read("pages/machin-verify-fixtures-write.1").contains("files\\-to"));
    snapshot!("help", sandbox.transcript(["-h"]));
}

#[test]
fn the_check_hook_takes_digit_files_by_their_usual_names() {
    let hooks = include_str!("../../.pre-commit-hooks.yaml");
    let pattern =
        hooks.lines().find_map(|line| line.trim().strip_prefix("files: ")).unwrap().trim_matches('\'');
    let pattern = regex::bytes::RegexBuilder::new(pattern).unicode(false).build().unwrap();
    for (name, is_taken) in [
        ("pi.txt", true),
        ("data/pi_1000000_digits.txt", true),
        ("pi-billion.txt", true),
        ("Pi - Dec - Chudnovsky.txt", true),
        ("Pi - Hex - Chudnovsky - 12.ycd", true),
        ("Pi - 20200616-185819.txt", false),
        ("out/pi_1000000000_20240314153000123.log", false),
        ("api.txt", false),
        ("pi-setup.txt", false),
    ] {
        assert_eq!(pattern.is_match(name.as_bytes()), is_taken, "{name}");
    }
}

use sha2::{Digest, Sha256};

use crate::support::{Sandbox, snapshot, with_digit_changed};

const SHIPPED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/fixtures");

fn written() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("fixtures write set --to 7 --files-to 6").says(0, "written");
    sandbox
}

/// Changes a file of the set, and every hash that would give that away.
fn forge(sandbox: &Sandbox, name: &str, change: impl Fn(&str) -> String) {
    let hash = |text: &str| hex::encode(Sha256::digest(text));
    let (old, new) = (sandbox.read(&format!("set/{name}")), change(&sandbox.read(&format!("set/{name}"))));
    assert_ne!(old, new);
    sandbox.write(&format!("set/{name}"), &new);
    let manifest = sandbox.read("set/manifest.json");
    let forged = manifest.replace(&hash(&old), &hash(&new));
    sandbox.write("set/manifest.json", &forged);
    sandbox.write(
        "set/SHA256SUMS",
        sandbox
            .read("set/SHA256SUMS")
            .replace(&hash(&old), &hash(&new))
            .replace(&hash(&manifest), &hash(&forged)),
    );
    sandbox.shell("cd set && sha256sum -c SHA256SUMS").says(0, "OK");
}

#[test]
fn the_shipped_fixtures_are_what_the_generator_writes() {
    let sandbox = Sandbox::new();
    sandbox.run("fixtures write set --pins 1000000").says(0, "written");
    for name in sandbox.list("set").iter().filter(|name| name.starts_with("beta2")) {
        assert!(
            sandbox.read(&format!("set/{name}")) == sandbox.read(&format!("{SHIPPED}/{name}")),
            "{name} has drifted"
        );
    }
    for (name, key, count) in [("manifest.json", "beta2", 15), ("pi-digests.json", "sha256", 1)] {
        let [fresh, shipped] = ["set", SHIPPED].map(|folder| {
            serde_json::from_str::<serde_json::Value>(&sandbox.read(&format!("{folder}/{name}"))).unwrap()
        });
        assert_eq!(fresh[key].as_array().unwrap()[..], shipped[key].as_array().unwrap()[..count]);
    }
    sandbox
        .run(&format!("fixtures check '{SHIPPED}' --regenerate --to 20 --pins 0"))
        .says(0, "k = 20: correct: regenerated");

    forge(&sandbox, "pi-digests.json", |table| {
        with_digit_changed(table, table.rfind(|c: char| c.is_ascii_digit()).unwrap())
    });
    sandbox.run("fixtures check set").says(1, "block 0 disagrees with the built-in table");
    sandbox.run("fixtures check set --regenerate").says(1, "block 0 disagrees with a fresh computation");
}

#[test]
fn reports() {
    let commands = [
        "fixtures write set --to 4 --files-to 3",
        "fixtures write set --to 4 --files-to 3",
        "fixtures check set",
        "fixtures check set --regenerate --json",
    ];
    let sandbox = Sandbox::new();
    snapshot!(
        "fixtures",
        sandbox.transcript(commands) + &sandbox.read("set/SHA256SUMS") + &sandbox.read("set/manifest.json")
    );
}

#[test]
fn an_interrupted_or_damaged_set_is_finished_to_the_same_bytes() {
    let sandbox = written();
    sandbox.shell("machin-verify fixtures write again --to 4 && rm again/SHA256SUMS && echo 1/2 > again/beta2-k03.txt").says(0, "");
    sandbox.run("fixtures check again").says(1, "unfinished");
    let run = sandbox.run("fixtures write again --to 7 --files-to 6");
    run.says(0, "beta2-k02.txt: kept");
    run.says(0, "beta2-k03.txt: written");
    sandbox.shell("diff -r set again && cd again && sha256sum -c SHA256SUMS").says(0, "manifest.json: OK");
}

#[test]
fn a_changed_missing_or_unlisted_file_fails() {
    for (damage, finding) in [
        ("echo >> set/beta2-k05.txt", "beta2-k05.txt: wrong: changed"),
        ("rm set/beta2-k05.txt", "beta2-k05.txt: wrong: missing"),
        ("touch set/extra", "extra: wrong: not listed"),
        ("echo >> set/manifest.json", "does not have the hash of manifest.json"),
        ("rm set/manifest.json", "manifest.json: wrong: missing or changed"),
        (
            "sed 1d set/SHA256SUMS > sums && mv sums set/SHA256SUMS",
            "disagrees with the manifest about beta2-k02.txt",
        ),
    ] {
        written().shell(&format!("{damage} && machin-verify fixtures check set")).says(1, finding);
    }
}

#[test]
fn hashes_changed_to_match_do_not_help() {
    type Change = fn(&str) -> String;
    let forgeries: [(&str, Change, &str, &str); 5] = [
        ("beta2-k06.txt", |text| with_digit_changed(text, 25), "", "is not β2 at k = 6"),
        ("beta2-k06.txt", |text| text.replace('/', " / "), "", "entry is not that of the β2 file"),
        ("beta2-k06.txt", |_| "text".to_owned(), "", "is no fraction"),
        (
            "manifest.json",
            |text| text.replace("\"81\"", "\"82\""),
            "",
            "figures are not those of β2 at k = 7",
        ),
        ("manifest.json", |text| text.replace("bb5865d4", "00000000"), "--regenerate", "k = 7: wrong"),
    ];
    for (name, change, flags, finding) in forgeries {
        let sandbox = written();
        forge(&sandbox, name, change);
        sandbox.run(&format!("fixtures check set {flags}")).says(1, finding);
    }
}

#[test]
fn foreign_folders_and_impossible_plans_are_refused_untouched() {
    let sandbox = written();
    forge(&sandbox, "manifest.json", |text| text.replace("\"beta2-k02.txt\"", "\"../secret\""));
    sandbox.run("fixtures check set").says(2, "malformed name");
    sandbox.write("theirs/manifest.json", "{}");
    sandbox.run("fixtures write theirs").says(2, "not a machin-verify-manifest file");
    sandbox.run("fixtures check theirs").says(2, "not a machin-verify-manifest file");
    for (plan, cause) in [
        ("--to 60", "over the limit"),
        ("--from 1", "at least 2"),
        ("--from 9 --to 8", "is past"),
        ("--pins 5", "multiple"),
    ] {
        sandbox.run(&format!("fixtures write new {plan}")).says(2, cause);
    }
    assert_eq!(
        (sandbox.list(""), sandbox.read("theirs/manifest.json")),
        (vec!["set".to_owned(), "theirs".to_owned()], "{}".to_owned())
    );
}

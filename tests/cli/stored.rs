//! Files that a release wrote, which every later one must open. They are never regenerated.

use machin_verify::Base;

use crate::audit::run_files;
use crate::support::{Sandbox, places};

fn copy_version_1(sandbox: &Sandbox) {
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/v1");
    assert!(sandbox.command("cp").args(["-R", stored, "v1"]).status().unwrap().success());
}

#[test]
fn a_version_1_fixtures_folder_opens() {
    let sandbox = Sandbox::new();
    copy_version_1(&sandbox);
    sandbox.run("fixtures check v1/fixtures --regenerate").says(0, "5 passed, 0 failed, 0 without a verdict");
    sandbox.run("beta2 4 --check v1/fixtures/beta2-k04.txt").says(0, "correct");
    sandbox.write("pi.txt", places(1_000_000, Base::Decimal));
    sandbox
        .run("pi.txt --method pinned --no-compute --pins v1/fixtures/pi-digests.json")
        .says(0, "1 to 1,000,000");
}

#[test]
fn a_version_1_audit_part_merges_with_a_new_one() {
    let sandbox = run_files();
    copy_version_1(&sandbox);
    sandbox.write("rest.txt", &sandbox.read("Dec.txt")[402..]);
    sandbox.run("audit --part --offset 401 rest.txt > rest.json").says(0, "");
    sandbox
        .run("audit --merge record.txt v1/first-400.part.json rest.json")
        .says(0, "1,000 decimal digits match");
}

#[test]
fn a_version_1_fingerprint_plan_and_its_parts_merge_with_a_new_part() {
    let sandbox = run_files();
    copy_version_1(&sandbox);
    sandbox.run("fingerprint terms v1/fingerprint/plan.json 1 > new.json").says(0, "");
    sandbox.run("fingerprint merge v1/fingerprint/parts.jsonl new.json").says(0, "1,000 decimal digits");
}

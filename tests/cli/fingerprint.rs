use machin_verify::Base;

use crate::support::{Sandbox, places, snapshot, with_digit_changed};
use crate::ycd::{block_name, write_set};

#[test]
fn reports() {
    let (sandbox, pi) = (Sandbox::new(), places(1_000_050, Base::Decimal));
    sandbox.write("right.txt", format!("3.{pi}\n"));
    sandbox.write("changed.txt", format!("3.{}\n", with_digit_changed(&pi, 618_032)));
    sandbox.write("short.txt", format!("3.{}0\n", &pi[..99]));
    sandbox.write("far.txt", "26c65e52cb45");
    let commands = [
        "--method fingerprint right.txt changed.txt short.txt",
        "--method fingerprint --json - < right.txt",
        "--method fingerprint --no-compute changed.txt",
        "--method pinned,fingerprint right.txt changed.txt",
        "--method series,fingerprint short.txt",
        "--base 16 --offset 1e6 far.txt",
        "digits 12 --base 16 --offset 1e6 --json",
        "digits 5 --offset 759 --last-digit rounded",
    ];
    snapshot!("fingerprint", sandbox.transcript(commands));
}

#[test]
#[cfg(target_os = "linux")]
fn only_the_default_method_is_replaced_where_it_does_not_fit() {
    let sandbox = Sandbox::new();
    sandbox.write("hex.txt", format!("3.{}\n", places(100, Base::Hexadecimal).repeat(200_000)));
    let capped = |arguments| {
        sandbox.shell(&format!("ulimit -v 250000; cat hex.txt | machin-verify --threads 2 {arguments}"))
    };
    for path in ["hex.txt", "-"] {
        let run = capped(path);
        run.says(1, "wrong at position 102");
        run.says(1, "a fingerprint was chosen");
    }
    capped("--method series,newton hex.txt").says(2, "of memory");
}

#[test]
fn a_far_hexadecimal_slice_needs_no_computation() {
    let (sandbox, hex) = (Sandbox::new(), places(1_010_000, Base::Hexadecimal));
    sandbox.write("slice.txt", &hex[1_000_000..]);
    let report = sandbox.run("--json --base 16 --offset 1000001 slice.txt").json();
    assert_eq!((&report["verdict"], &report["methods"][0]), (&"correct".into(), &"fingerprint".into()));
    sandbox.run("--base 16 --offset 1000002 slice.txt").says(1, "wrong at position 1,000,00");
}

#[test]
fn parts_merge_in_any_order_without_gaps_overlaps_or_mixed_primes() {
    let (sandbox, hex) = (Sandbox::new(), places(250, Base::Hexadecimal));
    write_set(&sandbox, "set", &hex, Base::Hexadecimal);
    write_set(&sandbox, "changed", &hex.replace("b5b5", "b5b6"), Base::Hexadecimal);
    let make = |name: &str, arguments: &str| {
        assert_eq!(sandbox.run(&format!("fingerprint {arguments} > {name}")).code, 0, "{arguments}")
    };
    make("plan", "plan 250 --base 16 --ranges 3");
    make("other", "plan 250 --base 16 --ranges 3");
    for index in 0..3 {
        make(&format!("t{index}"), &format!("terms plan {index}"));
        make(&format!("d{index}"), &format!("digits plan '{}'", block_name("set", index)));
    }
    make("foreign", "terms other 0");
    make("wrong", "digits plan changed");
    sandbox.write("damaged", sandbox.read("t1").replace("\"fraction\":\"", "\"fraction\":\"1"));
    for (parts, code, phrase) in [
        ("d2 t1 d0 t2 t0 d1", 0, "250 hexadecimal digits"),
        ("t0 t1 t2 wrong", 1, "positions 1 to 250"),
        ("t0 t2 d0 d1 d2", 2, "no part holds the terms of range 1"),
        ("t0 t1 t2 d0 d1", 2, "no part holds position 201 to 250"),
        ("t0 t1 t1 t2 d0 d1 d2", 2, "an overlap"),
        ("foreign t1 t2 d0 d1 d2", 2, "different plans"),
        ("t0 damaged t2 d0 d1 d2", 2, "damaged"),
    ] {
        sandbox.run(&format!("fingerprint merge {parts}")).says(code, phrase);
    }
}

#[test]
fn a_decimal_run_resumes_from_its_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("pi", format!("3.{}5000", places(760, Base::Decimal)));
    sandbox
        .run("fingerprint plan 764 --ranges 4 > plan && machin-verify fingerprint terms plan 2 --dir parts")
        .says(0, "");
    let modified = || sandbox.path("parts/terms-2.json").metadata().unwrap().modified().unwrap();
    let before = modified();
    sandbox
        .run("fingerprint terms plan --dir parts && machin-verify fingerprint digits plan pi > parts/pi")
        .says(0, "");
    assert_eq!(modified(), before);
    sandbox.run("fingerprint merge parts").says(0, "the last rounded");
    sandbox.run("fingerprint merge parts --last-digit truncated").says(1, "wrong");
}

#[test]
fn a_record_is_confirmed_from_the_series_alone() {
    let (sandbox, hex) = (Sandbox::new(), places(20_000, Base::Hexadecimal));
    let hash = hex
        .chars()
        .fold(3, |hash, digit| (16 * hash + u128::from(digit.to_digit(16).unwrap())) % ((1 << 61) - 1));
    for (hash, last, code) in
        [(hash, &hex[19_950..], 0), (hash + 1, &hex[19_950..], 1), (hash, &hex[19_949..19_999], 1)]
    {
        sandbox.write("record", format!("Constant: Pi\nHexadecimal Digits: 20,000\nLast Hexadecimal Digits:\n{last} : 20,000\n\nHex Hash: x = {hash}\n"));
        sandbox.run("audit --recompute record").says(code, "the record");
    }
}

#[test]
fn a_last_line_that_may_be_no_digits_is_no_certain_mismatch() {
    let (sandbox, digits) = (Sandbox::new(), places(200, Base::Decimal));
    for (digits, code) in [(digits.clone(), 2), (with_digit_changed(&digits, 20), 1)] {
        sandbox.write("pi.txt", format!("3.{digits}\n1734567890\n"));
        let codes = ["", "--method fingerprint --no-compute"]
            .map(|flags| sandbox.run(&format!("pi.txt {flags}")).code);
        assert_eq!(codes, [code; 2]);
    }
}

#[test]
fn the_limit_is_past_the_records_and_is_given_in_digits() {
    let sandbox = Sandbox::new();
    sandbox.run("fingerprint plan 3e15 --ranges 1e12 > plan").says(0, "");
    sandbox.run("fingerprint terms plan 999999999998").says(0, "residues");
    sandbox.run("fingerprint plan 5553023288523357133").says(2, "limit");
    sandbox.run("fingerprint plan 4e15").says(2, "3e15 decimal or 2.5e15 hexadecimal digits");
}

#[test]
fn every_kind_of_input_is_read_alike_twice() {
    let (sandbox, pi) = (Sandbox::new(), places(330, Base::Decimal));
    write_set(&sandbox, "blocks", &pi, Base::Decimal);
    sandbox.write("parts/1.txt", format!("Computed at home\n3.{}\n", &pi[..200]));
    sandbox.write("parts/2.txt", format!("{}\nTime: 0.52 s\n", &pi[200..]));
    sandbox.write("pi.json", format!(r#"{{"pi": "3.{pi}", "seconds": 1.5}}"#));
    for arguments in [
        "blocks",
        "blocks/*0.ycd",
        "--join parts",
        "--first 100 parts/1.txt",
        "--first 200 parts/1.txt",
        "--explain parts/1.txt",
        "--match '^3(.*)' parts/1.txt",
        "pi.json",
    ] {
        let [computed, fingerprinted] = ["series", "fingerprint"].map(|method| {
            let report = sandbox.run(&format!("--json --method {method} {arguments}")).json();
            ["verdict", "digits", "sha256", "notes"].map(|key| report[key].clone())
        });
        assert!(computed[0] == "correct" && computed == fingerprinted, "{arguments}: {fingerprinted:?}");
    }
}

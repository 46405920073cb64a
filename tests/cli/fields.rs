//! Tables, logs and documents: what is read, what is said of the rest, and the flags that name the digits.

use std::io::Write;

use machin_verify::Base;

use crate::support::{Sandbox, places, snapshot, with_digit_changed};

fn rows(places: &str, width: usize, row: impl Fn(usize, &str) -> String) -> String {
    (0..places.len() / width).map(|index| row(index, &places[index * width..][..width]) + "\n").collect()
}

#[test]
fn reports() {
    let (sandbox, pi) = (Sandbox::new(), places(5000, Base::Decimal));
    let log = rows(&pi[..60], 20, |row, digits| format!("09:00:0{row} INFO digits={digits}"));
    sandbox.write(
        "run.log",
        format!("pi-calc 2.1\n{}Done in 3 s\n", log.replacen('\n', "\nWarning: slow disk\n", 1)),
    );
    sandbox.write(
        "na.csv",
        rows(&pi[..8], 1, |row, digit| format!("{},{},seen", row + 1, if row == 6 { "NA" } else { digit })),
    );
    let wrong = with_digit_changed(&pi, 25);
    sandbox.write(
        "two.csv",
        rows(&pi[..40], 10, |row, digits| format!("{digits},{}", &wrong[10 * row..][..10])),
    );
    let spots =
        |pi: &str| [50, 100, 1000, 5000].map(|last| format!("{last} | {}\n", &pi[last - 10..last])).concat();
    sandbox.write("spots.txt", spots(&pi));
    sandbox.write("wrong-spots.txt", spots(&with_digit_changed(&pi, 997)));
    sandbox.write(
        "starts.txt",
        [100, 1000, 2000].map(|first| format!("{first}: {}\n", &pi[first - 1..][..12])).concat(),
    );
    sandbox.write("pi-million.txt", format!("3.{}", &pi[..1000]));
    snapshot!(
        "check_fields",
        sandbox.transcript([
            "run.log",
            "--json run.log",
            "na.csv",
            "two.csv",
            r"two.csv --match '^(\d+),'",
            r"na.csv --match '^\d+,([^,]*),'",
            "na.csv --match 'digits=(.*)'",
            "na.csv --match '.*'",
            "spots.txt",
            "--excerpts spots.txt wrong-spots.txt starts.txt",
            "--excerpts=first starts.txt",
            "--excerpts=last starts.txt",
            "pi-million.txt",
        ])
    );
}

#[test]
fn a_pattern_takes_every_match_of_every_line() {
    let sandbox = Sandbox::new();
    for between in ["\r", " ", "\r\n"] {
        sandbox.write("log", format!("digits=1415926535{between}digits=8979333846{between}"));
        sandbox.run(r"log --match 'digits=(\S*)'").says(1, "position 16");
    }
    for last in ["2.7182", "#REF", "897ERROR"] {
        sandbox.write("log", format!("d=3.14159\nd={last}\n"));
        sandbox.run(r"log --match 'd=(\S*)'").says(2, "line 2");
    }
}

#[test]
fn excerpts_are_one_column_at_rising_positions() {
    let sandbox = Sandbox::new();
    for (text, code, phrase) in [
        ("100: 9\n1000: 9\n10000: 8\n", 0, "3 decimal digits"),
        ("id,pos,digits\n1,50,6939937510\n2,100,3421170679\n3,1000,2164201989\n", 0, "30 decimal digits"),
        ("50: ...6939937510\n100: ...3421170679\n", 0, "20 decimal digits"),
        (
            "{\"at\": 50, \"d\": \"6939937510\"}\n{\"at\": 100, \"d\": \"3421170679\"}\n",
            0,
            "20 decimal digits",
        ),
        ("50: 6939937510 got 6939937510\n100: 3421170679 got 3421180679\n", 2, "a second column"),
        ("1 | 14159\n6 | 26535\n11 | 89#12\n", 2, "unexpected '#'"),
        ("10 | NaN\n20 | NaN\n50 | 6939937510\n100 | 3421170679\n", 2, "line 1"),
        ("50 | 6939937510\n100 | 3421170679\n150 | 5359408128\n4811174502\n", 2, "no label"),
    ] {
        sandbox.write("spots", text);
        sandbox.run("--excerpts spots").says(code, phrase);
    }
}

#[test]
fn far_hexadecimal_excerpts_need_no_computation() {
    let sandbox = Sandbox::new();
    // The digits from position 10^6 are those that Bailey, Borwein and Plouffe published.
    sandbox.write("far.txt", "1: 243F6A8885A308\n1000000: 26C65E52CB4593\n");
    let report = sandbox.run("--excerpts=first --json far.txt").json();
    assert_eq!(
        (&report["verdict"], &report["digits"], &report["methods"][0]),
        (&"correct".into(), &28.into(), &"bellard".into())
    );
    sandbox.write("far.txt", "1: 243F6A8885A308\n1000000: 26C65E52CB4594\n");
    sandbox.run("--excerpts=first far.txt").says(1, "position 1,000,013");
    sandbox.run("--excerpts --method fingerprint far.txt").says(2, "no digests or fingerprint");
}

#[test]
fn every_method_and_the_gate_go_through_the_census() {
    let (sandbox, pi) = (Sandbox::new(), places(20, Base::Decimal));
    sandbox.write(
        "title.txt",
        format!("3.{pi}\nMore follows.\nThe rest is {0} and {0} and {0}\n", "8".repeat(12)),
    );
    for method in ["series", "pinned", "fingerprint", "pinned,fingerprint"] {
        sandbox.run(&format!("--method {method} title.txt")).says(2, "only 21 were compared");
    }
    if cfg!(unix) {
        sandbox.run("gate --sizes 20 --stdin {n} -- cat title.txt").says(1, "only 21 were compared");
    }
}

#[test]
fn other_kinds_of_file_are_named_with_what_to_do() {
    let sandbox = Sandbox::new();
    let zipped = |part: &str| {
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        archive.start_file(part, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(b"3.14159").unwrap();
        archive.finish().unwrap().into_inner()
    };
    for (content, advice) in [
        (b"%PDF-1.7\n3.14159\n".to_vec(), "pdftotext"),
        (b"{\\rtf1 3.14159}".to_vec(), "RTF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".to_vec(), "old Word or Excel"),
        (zipped("word/document.xml"), "pandoc"),
        (zipped("xl/workbook.xml"), "convert-to csv"),
        (zipped("META-INF/manifest.xml"), "OpenDocument"),
        (b"version https://git-lfs.github.com/spec/v1\nsize 31415926\n".to_vec(), "git lfs pull"),
        (b"Benchmark Validation File - DO NOT MODIFY!\n".to_vec(), "machin-verify audit"),
        (b"[3.14159265358979, 3.14159265358979]".to_vec(), "an interval"),
        (b"[3.14159 +/- 2.66e-6]".to_vec(), "an interval"),
        (b"0x1.921fb54442d18p+1".to_vec(), "a hexadecimal float"),
        (b"const double half_turn = -3.14159265358979;\n".to_vec(), "machin-verify scan"),
    ] {
        sandbox.write("file", content);
        sandbox.run("file").says(2, advice);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_json_document_of_many_keys_gets_its_line_under_a_memory_limit() {
    let sandbox = Sandbox::new();
    let keys: String = (0..1_000_000).map(|key| format!("\"k{key}\": true,")).collect();
    sandbox.write("keys.json", format!("{{\"pi\": \"3.14159\", {keys} \"end\": true}}"));
    let run = sandbox.shell("ulimit -v 250000; machin-verify --json --threads 1 keys.json");
    assert!([0, 2].contains(&run.code) && run.json()["verdict"].is_string(), "{}", run.stderr);
}

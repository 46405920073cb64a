//! No run harms the files and processes around it.

use std::os::unix::fs::PermissionsExt;

use machin_verify::Base;

use crate::support::{Sandbox, places};

#[test]
fn a_descriptor_is_written_to_and_not_replaced() {
    let sandbox = Sandbox::new();
    sandbox.write("log", "before\n");
    sandbox.shell(
        "machin-verify -q digits 2 -o /dev/stdout >> log; machin-verify -q digits 3 -o /dev/fd/3 3>> log",
    );
    assert_eq!(sandbox.read("log"), "before\n3.14\n3.141\n");
}

#[test]
fn a_report_never_replaces_an_input() {
    let sandbox = Sandbox::new();
    sandbox.write("parts/f", "3.14");
    for arguments in [
        "parts/f --junit parts/f",
        "parts/f --junit ./parts/../parts/f",
        "- --junit parts/f < parts/f",
        "--join parts --junit parts/f",
        "digits 5 -o new --junit new",
    ] {
        sandbox.run(arguments).says(2, "the report would replace it");
        assert_eq!(sandbox.read("parts/f"), "3.14");
    }
}

#[test]
fn a_dangling_link_stays_a_link_and_a_read_only_file_stays_as_it_is() {
    let sandbox = Sandbox::new();
    sandbox
        .shell("umask 022; mkdir real; ln -s real/pi link; machin-verify digits 2 -o link")
        .says(0, "wrote");
    let mode = sandbox.path("real/pi").metadata().unwrap().permissions().mode();
    assert!(sandbox.path("link").is_symlink() && mode & 0o777 == 0o644);
    sandbox.shell("chmod 444 real/pi; machin-verify digits 5 -o link").says(2, "read-only");
    assert_eq!(sandbox.read("real/pi"), "3.14\n");
}

#[test]
fn a_set_survives_a_killed_writer_and_autocrlf() {
    let sandbox = Sandbox::new();
    sandbox.run("fixtures write set --to 4").says(0, "k04");
    for name in sandbox.list("set").iter().map(|name| format!("set/{name}")) {
        sandbox.write(&name, sandbox.read(&name).replace('\n', "\r\n"));
    }
    sandbox.write("set/.manifest.json.aB3dE9", "{");
    sandbox.run("fixtures check set").says(0, "4 passed");
    sandbox.write("set/beta2-k03.txt", "-23\r9/1\r\n");
    sandbox.run("fixtures check set").says(1, "changed");
    sandbox.run("fixtures write set --to 4").says(0, "k04");
    assert_eq!(sandbox.list("set").len(), 5);
}

#[test]
#[cfg(target_os = "linux")]
fn under_a_memory_cap_a_job_runs_or_is_refused_and_more_room_never_hurts() {
    let sandbox = Sandbox::new();
    let column: String =
        places(1000, Base::Decimal).repeat(10_000).chars().flat_map(|digit| [digit, '\n']).collect();
    sandbox.write("column", column);
    for flag in ["-v", "-d"] {
        sandbox
            .shell(&format!("ulimit {flag} 100000; machin-verify --threads 2 --method series column"))
            .says(2, "of memory");
        for kibibytes in [400_000, 1_100_000, 1_200_000, 1_300_000] {
            sandbox
                .shell(&format!(
                    "ulimit {flag} {kibibytes}; machin-verify --threads 2 digits 2e6 --method series -o pi"
                ))
                .says(0, "wrote");
        }
    }
}

#[test]
fn the_gate_kills_only_what_it_started_and_survives_a_hang_up_under_nohup() {
    let sandbox = Sandbox::new();
    // The shell's background job becomes the gate's child, as `tee` does in `> >(tee log)`.
    sandbox.shell("mkfifo pipe; sh -c 'cat pipe > log; touch done' & exec machin-verify gate --sizes 2 -- echo 3.14 '# {n}' > pipe");
    assert!(sandbox.read("log").contains("passed at 1 size") && sandbox.path("done").exists());
    sandbox
        .shell("nohup machin-verify gate --sizes 2 -- sh -c 'kill -HUP $PPID; sleep 0.1; echo 3.14' {n}")
        .says(0, "passed");
}

#[test]
fn a_zip_in_deflate64_is_read_where_it_lies() {
    use std::io::Write;
    let (sandbox, mut archive) = (Sandbox::new(), zip::ZipWriter::new(std::io::Cursor::new(Vec::new())));
    archive.start_file("pi.txt", zip::write::SimpleFileOptions::default()).unwrap();
    write!(archive, "3.{}", places(1000, Base::Decimal)).unwrap();
    // Without long matches the two methods have the same stream, so only their number differs.
    let mut bytes = archive.finish().unwrap().into_inner();
    let index = memchr::memmem::rfind(&bytes, b"PK\x01\x02").unwrap();
    assert_eq!([bytes[8], bytes[index + 10]], [8, 8]);
    (bytes[8], bytes[index + 10]) = (9, 9);
    sandbox.write("pi.zip", bytes);
    for flags in ["", "--method fingerprint"] {
        sandbox
            .shell(&format!("TMPDIR=missing machin-verify pi.zip {flags}"))
            .says(0, "1,000 decimal digits");
    }
    sandbox.shell("cat pi.zip | machin-verify -").says(0, "1,000 decimal digits");
}

#[test]
fn json_escapes_what_a_terminal_would_act_on() {
    let (sandbox, name) = (Sandbox::new(), "a\u{9b}\u{202e}.txt");
    sandbox.write(name, "3.14159");
    let run = sandbox.run("--json a*.txt");
    assert!(run.stdout.is_ascii() && run.json()["path"] == name, "{}", run.stdout);
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_that_fits_alone_is_not_refused_after_another() {
    let sandbox = Sandbox::new();
    let block = places(1000, Base::Decimal);
    sandbox.write("first", format!("3.{}", block.repeat(7000)));
    sandbox.write("second", format!("3.{}", block.repeat(8000)));
    let capped = |mebibytes: f64, paths: &str| {
        let kibibytes = (1024.0 * mebibytes) as u64;
        sandbox.shell(&format!("ulimit -d {kibibytes}; machin-verify --threads 1 --method series {paths}"))
    };
    let refusal = capped(150.0, "second").stderr;
    let words: Vec<_> = refusal.split(' ').collect();
    let figures = words.windows(2).filter(|pair| pair[1] == "MiB").map(|pair| pair[0].parse().unwrap());
    let [needed, available] = <[f64; 2]>::try_from(figures.collect::<Vec<_>>()).unwrap();
    // Less to spare than the first file's digits take.
    capped(150.0 + needed - available + 5.0, "first second").says(1, "0 passed, 2 failed");
}

#[test]
fn an_archive_that_is_cut_between_members_or_followed_by_another_gets_no_verdict() {
    use std::io::Write;
    let zipped = |content: &[u8]| {
        let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let stored =
            zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file("pi", stored).unwrap();
        archive.write_all(content).unwrap();
        archive.finish().unwrap().into_inner()
    };
    let (mut tar, mut header) = (tar::Builder::new(Vec::new()), tar::Header::new_ustar());
    header.set_size(7);
    tar.append_data(&mut header, "pi", &b"3.14159"[..]).unwrap();
    let (tar, right, wrong) = (tar.into_inner().unwrap(), zipped(b"3.14159"), zipped(b"3.14999"));
    let (sandbox, nested) = (Sandbox::new(), zipped(&right));
    for (bytes, code) in [
        (tar.clone(), 0),
        (nested.clone(), 0),
        (tar[..1024].to_vec(), 2),
        (tar.repeat(2), 2),
        (nested[..nested.len() - 30].to_vec(), 2),
        ([&wrong[..], &right].concat(), 2),
        ([&right, &wrong[..wrong.len() - 30]].concat(), 2),
    ] {
        sandbox.write("archive", bytes);
        sandbox.run("archive").says(code, if code == 0 { "correct" } else { "cut off or damaged" });
    }
}

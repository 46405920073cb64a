//! The fault campaign: one flipped bit a run, at every exposed site and in every sealed result, must end
//! in exit 3 or in the right bytes.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use clap::CommandFactory;

use super::commands::Cli;
use super::{NAME, run};
use crate::fault::{self, Fault, Printer, Site};
use crate::oracle::Oracle;

/// A command line, its exit code, and how many faults are planted at each site that it visits.
type Trial = (&'static str, u8, u64);

const DIGITS: &[Trial] = &[
    ("digits 4000 -o {out}/pi", 0, 20),
    ("digits 3000 --base 16 -o {out}/pi", 0, 20),
    ("digits 24 --base 16 --offset 30000 -o {out}/pi", 0, 8),
    ("digits --bits 3000 --round up -o {out}/pi", 0, 6),
];
const CHECK: &[Trial] = &[
    ("check {in}/pi", 0, 15),
    ("check {in}/wrong", 1, 15),
    ("check {in}/slice --base 16 --offset 30000", 0, 6),
    ("check {in}/wrong-slice --base 16 --offset 30000", 1, 6),
    ("check {in}/long --method fingerprint --no-compute", 0, 6),
    ("check {in}/long-low --method fingerprint --no-compute", 1, 6),
];
const VALUE: &[Trial] = &[
    ("value {in}/pi", 0, 6),
    ("value 3.1415926535897936 --bits 53", 1, 10),
    ("value [3.14159+/-2.66e-6]", 0, 10),
    ("value [3.14159+/-2.65e-6]", 1, 10),
];
const BETA2: &[Trial] = &[
    ("beta2 12 -o {out}/beta2", 0, 15),
    ("beta2 11 --summary", 0, 10),
    ("beta2 11 --check {in}/beta2", 0, 15),
    ("beta2 11 --check {in}/beta2 --quick", 0, 15),
];
const FIXTURES: &[Trial] =
    &[("fixtures write {out} --from 10 --to 11", 0, 15), ("fixtures check {in}/set", 0, 5)];
const PARTS: &[Trial] = &[
    ("fingerprint terms {in}/plan --dir {out}", 0, 6),
    ("fingerprint digits {in}/plan {in}/long", 0, 6),
    ("fingerprint merge {in}/terms {in}/right-part", 0, 10),
    ("fingerprint merge {in}/terms {in}/low-part", 1, 10),
];
const OTHERS: &[Trial] = &[
    ("scan --fix {out}", 0, 6),
    ("identity 4[5]-[239]", 0, 10),
    ("identity 4[5]-[238]", 1, 5),
    ("identity --complete --integers 2 8[10] -o {out}/formula", 0, 5),
    ("identity --solve [18]+[57]+[239]", 0, 5),
    ("identity --solve [3]+[5]+[8]", 1, 5),
    ("audit --recompute {in}/record", 0, 6),
];
const PAPER: &[Trial] = &[("paper", 0, 1)];
const GATE: &[Trial] = &[
    ("gate --min 3000 --max 3000 -- sh -c cat<{in}/pi {n}", 0, 2),
    ("gate --sizes 53 --batch --stdin {bits} -- sed s/.*/3.1415926535897931/", 0, 2),
];

/// These compute nothing. A plan's primes are tested again by whatever reads it.
const EXEMPT: [&str; 3] = ["completions", "man", "fingerprint plan"];

/// The first constant is right and must stay so, and the second is to be corrected.
const SOURCE: &str = "a = 2 * 3.14159265358979323846;\nb = 2 * 3.14159625358979323846;\n";

#[derive(PartialEq)]
struct Outcome {
    code: u8,
    printed: String,
    files: Vec<(OsString, Vec<u8>)>,
}

fn outcome(command: &str, inputs: &Path) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().join("out");
    fs::create_dir(&out).unwrap();
    if command.contains("scan") {
        fs::write(out.join("a.c"), SOURCE).unwrap();
    }
    let word =
        |word: &str| word.replace("{out}", &out.to_string_lossy()).replace("{in}", &inputs.to_string_lossy());
    let words = [NAME, "--quiet", "--json", "--threads", "1"].into_iter().chain(command.split(' ')).map(word);
    let code = run(words.map(OsString::from).collect(), Oracle::new()).exit_code();
    let file = |path: &Path| (path.file_name().unwrap().to_owned(), fs::read(path).unwrap());
    Outcome {
        code,
        printed: String::from_utf8(Printer::take()).unwrap().replace(&*out.to_string_lossy(), "{out}"),
        files: crate::input::list_folder(&out).unwrap().iter().map(|path| file(path)).collect(),
    }
}

fn write_inputs(inputs: &Path) {
    let printed = |command: &str| {
        let (outcome, _) = fault::with(None, || outcome(command, inputs));
        assert_eq!(outcome.code, 0, "{command}");
        outcome.printed
    };
    let (read, write) = (
        |name: &str| fs::read_to_string(inputs.join(name)).unwrap(),
        |name: &str, text: String| fs::write(inputs.join(name), text).unwrap(),
    );
    // 13,000 digits reach the kernel of Bellard's series.
    for command in [
        "digits 3000 -o {in}/pi",
        "digits 13000 -o {in}/long",
        "digits 11000 --base 16 -o {in}/hex",
        "digits 24 --base 16 --offset 30000 -o {in}/slice",
        "beta2 11 -o {in}/beta2",
        "fixtures write {in}/set --from 10 --to 10",
    ] {
        printed(command);
    }
    // A last digit that is a little off is the easiest for a fault to hide.
    for (right, wrong, from_end) in
        [("pi", "wrong", 1000), ("long", "long-low", 2), ("slice", "wrong-slice", 2)]
    {
        let mut bytes = read(right).into_bytes();
        let index = bytes.len() - from_end;
        bytes[index] = if matches!(bytes[index], b'0' | b'a') { b'2' } else { bytes[index] - 1 };
        write(wrong, String::from_utf8(bytes).unwrap());
    }
    write("plan", printed("fingerprint plan 13000 --ranges 1"));
    write("terms", printed("fingerprint terms {in}/plan"));
    write("right-part", printed("fingerprint digits {in}/plan {in}/long"));
    write("low-part", printed("fingerprint digits {in}/plan {in}/long-low"));
    let hex = read("hex");
    let digits = hex.chars().filter_map(|digit| digit.to_digit(16));
    let hash = digits.fold(0, |hash, digit| (16 * hash + u128::from(digit)) % ((1 << 61) - 1));
    let last = &hex[hex.len() - 51..hex.len() - 1];
    write(
        "record",
        format!(
            "Constant: Pi\nHexadecimal Digits: 11000\nLast Hexadecimal Digits:\n{last}\n\nHex Hash: {hash}\n"
        ),
    );
}

/// A range of terms that is summed by itself has nothing to check its remainders and residues against.
/// A fault there makes the merge fail, and the campaign of `check` shows that it never makes it pass.
fn is_uncovered(command: &str, (file, _): Site) -> bool {
    command.contains("fingerprint terms") && (file.ends_with("kernel.rs") || file.ends_with("words.rs"))
}

/// Runs each trial on both kinds of arithmetic.
fn campaign(trials: &[Trial]) {
    let (inputs, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(23));
    write_inputs(inputs.path());
    let (mut runs, mut caught) = (0, 0);
    let kinds = if trials == PAPER { &["auto"][..] } else { &["auto", "malachite"] };
    for (&(command, code, each), arithmetic) in
        trials.iter().flat_map(|trial| kinds.iter().map(move |kind| (trial, kind)))
    {
        let command = format!("--arithmetic {arithmetic} {command}");
        let (right, sites) = fault::with(None, || outcome(&command, inputs.path()));
        assert!(right.code == code && !sites.is_empty(), "{command}: {}", right.printed);
        let mut covered: Vec<_> =
            sites.into_iter().filter(|&(site, _)| !is_uncovered(&command, site)).collect();
        if trials == PAPER {
            // A run takes seconds, so only a site that no other check covers is tried.
            covered.retain(|((file, _), _)| file.ends_with("precision.rs"));
        }
        for (site, visits) in covered.into_iter().flat_map(|site| (0..each).map(move |_| site)) {
            let fault = Fault { site, visit: rng.u64(..visits), seed: rng.u64(..) };
            let (found, _) = fault::with(Some(fault), || outcome(&command, inputs.path()));
            assert!(
                found == right || is_stopped_cleanly(&found, &right),
                "{command}: exit {} after {fault:?}\n{}\n{}",
                found.code,
                found.printed,
                right.printed
            );
            (runs, caught) = (runs + 1, caught + u64::from(found.code == 3));
        }
    }
    println!("{runs} faults: {caught} gave exit 3, and the others the right bytes");
    assert!(trials == PAPER || 2 * caught > runs);
}

/// Exit 3, with no line and no file that the right run lacks, other than its error and what it left alone.
fn is_stopped_cleanly(found: &Outcome, right: &Outcome) -> bool {
    // A set that was stopped keeps the files that were finished, and is not marked as whole.
    let is_right_file = |file @ (name, bytes): &(OsString, Vec<u8>)| {
        name == "manifest.json"
            || bytes == SOURCE.as_bytes()
            || (name != "SHA256SUMS" && right.files.contains(file))
    };
    let is_right_line =
        |line: &str| line.contains("trust nothing") || right.printed.lines().any(|right| right == line);
    found.code == 3 && found.files.iter().all(is_right_file) && found.printed.lines().all(is_right_line)
}

macro_rules! campaigns {
    ($($(#[$condition:meta])? $name:ident: $trials:ident,)*) => {
        const ALL: &[&[Trial]] = &[$($trials),*];
        $(
            #[test]
            $(#[$condition])?
            fn $name() {
                campaign($trials);
            }
        )*
    };
}

campaigns! {
    digits: DIGITS,
    check: CHECK,
    value: VALUE,
    beta2: BETA2,
    fixtures: FIXTURES,
    parts: PARTS,
    others: OTHERS,
    paper: PAPER,
    #[cfg(unix)]
    gate: GATE,
}

#[test]
fn no_command_is_left_out() {
    let mut definition = Cli::command().disable_help_subcommand(true);
    definition.build();
    let names = definition.get_subcommands().flat_map(|command| match command.has_subcommands() {
        true => command.get_subcommands().map(|inner| format!("{command} {inner}")).collect(),
        false => vec![command.to_string()],
    });
    for name in names {
        let is_tried = ALL
            .iter()
            .copied()
            .flatten()
            .any(|(line, ..)| format!("{line} ").starts_with(&format!("{name} ")));
        assert!(is_tried != EXEMPT.contains(&&*name), "{name} needs a trial in the fault campaign");
    }
}

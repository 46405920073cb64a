//! The fault campaign: one flipped bit a run, at every exposed site, must end in exit 3 or in the
//! right bytes.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use super::{NAME, run};
use crate::fault::{self, Fault};
use crate::oracle::Oracle;

/// The exit code, and every file in the folder with its bytes.
type Outcome = (u8, Vec<(OsString, Vec<u8>)>);

fn outcome(command: &str, inputs: &Path) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    let word = |word: &str| {
        word.replace("{out}", &folder.path().to_string_lossy()).replace("{in}", &inputs.to_string_lossy())
    };
    let words = [NAME, "--quiet", "--threads", "1"].into_iter().chain(command.split(' ')).map(word);
    let code = run(words.map(OsString::from).collect(), Oracle::new()).exit_code();
    let files = crate::input::list_folder(folder.path()).unwrap();
    (code, files.iter().map(|path| (path.file_name().unwrap().to_owned(), fs::read(path).unwrap())).collect())
}

/// Plants `each` faults at every site that the command visits, on both kinds of arithmetic.
fn campaign(commands: &[(&str, u8)], each: u64) {
    let (inputs, mut rng) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(23));
    for setup in ["digits 3000 -o {in}/pi", "beta2 11 -o {in}/beta2"] {
        assert_eq!(outcome(setup, inputs.path()).0, 0);
    }
    let mut wrong = fs::read(inputs.path().join("pi")).unwrap();
    wrong[2000] ^= 1;
    fs::write(inputs.path().join("wrong"), wrong).unwrap();
    let (mut runs, mut caught) = (0, 0);
    for (&(command, code), arithmetic) in
        commands.iter().flat_map(|command| [(command, "auto"), (command, "malachite")])
    {
        let command = format!("--arithmetic {arithmetic} {command}");
        let (right, sites) = fault::with(None, || outcome(&command, inputs.path()));
        assert!(right.0 == code && !sites.is_empty(), "{command}");
        for (site, visits) in sites.into_iter().flat_map(|site| (0..each).map(move |_| site)) {
            let fault = Fault { site, visit: rng.u64(..visits), seed: rng.u64(..) };
            let (found, _) = fault::with(Some(fault), || outcome(&command, inputs.path()));
            // A set that was stopped keeps the files that were finished, and is not marked as whole.
            let is_right = |file: &(OsString, Vec<u8>)| {
                file.0 == "manifest.json" || (file.0 != "SHA256SUMS" && right.1.contains(file))
            };
            assert!(
                found == right || (found.0 == 3 && found.1.iter().all(is_right)),
                "{command}: exit {} after {fault:?}",
                found.0
            );
            (runs, caught) = (runs + 1, caught + u64::from(found.0 == 3));
        }
    }
    println!("{runs} faults: {caught} gave exit 3, and the others the right bytes");
    assert!(2 * caught > runs);
}

#[test]
fn digits() {
    campaign(&[("digits 4000 -o {out}/pi", 0), ("digits 3000 --base 16 -o {out}/pi", 0)], 30);
}

#[test]
fn check() {
    campaign(&[("{in}/pi", 0), ("{in}/wrong", 1)], 20);
}

#[test]
fn beta2() {
    campaign(
        &[
            ("beta2 12 -o {out}/beta2", 0),
            ("beta2 11 --check {in}/beta2", 0),
            ("beta2 11 --check {in}/beta2 --quick", 0),
        ],
        15,
    );
}

#[test]
fn fixtures() {
    campaign(&[("fixtures write {out} --from 10 --to 11", 0)], 15);
}

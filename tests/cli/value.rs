use machin_verify::{Method, Oracle, Rounding, ValueOptions};
use malachite::Float;
use malachite::base::rounding_modes::RoundingMode;

use crate::support::{Sandbox, snapshot};

#[test]
fn values_get_their_verdicts_and_explanations() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "values.txt",
        "# from a run\n0x1.921fb6p+1  # float\n\npi = 3.14159\\\n26535\n[3.15, 3.16]\nnone\n",
    );
    sandbox.write("rows.txt", "3.14159\n26535\n");
    sandbox.write("double.txt", "3.1415926535897931\n");
    let commands = [
        "value 0x1.921fb54442d18p+1 0x1.921fb54442d19p+1",
        "value 3.1415926535897931 --bits 53 --round nearest",
        "value 3.1415926535897931 3.14159265358979 --bits 113",
        "value 355/113 --digits 6 --within 0.5",
        "value 355/113 --digits 6 --json",
        "value '[3.14159265358979 +/- 4e-15]' '[3.14159265358979 +/- 3e-15]' '[3.14, 3.14]'",
        "value '[3, 4]' --digits 5 --within 10 --json",
        "value values.txt --format github",
        "value rows.txt missing.txt 1e999999999 -3.14",
        "double.txt",
    ];
    snapshot!("value", sandbox.transcript(commands));
}

#[test]
fn the_reference_is_written_as_a_float() {
    let sandbox = Sandbox::new();
    for (arguments, float) in [
        ("53", "0x1.921fb54442d18p+1"),
        ("53 --round up", "0x1.921fb54442d19p+1"),
        ("24", "0x1.921fb6p+1"),
        ("24 --round down", "0x1.921fb4p+1"),
        ("2 --round up", "0x2.0p+1"),
    ] {
        assert_eq!(sandbox.run(&format!("digits --bits {arguments}")).stdout, format!("{float}\n"));
    }
    sandbox.run("digits --bits 5000 --round up -o float.txt").says(0, "wrote π at 5,000 bits, rounded up");
    sandbox.run("value float.txt --bits 5000 --round up").says(0, "correct");
    sandbox.run("digits --bits 1").says(2, "at least 2 bits");
    sandbox.run("digits 5 --round up").says(2, "cannot be used");
}

#[test]
fn malachites_floats_pass_in_their_mode_and_their_neighbours_fail() {
    let oracle = Oracle::new().methods([Method::Series]);
    let modes = [
        (RoundingMode::Nearest, Rounding::Nearest),
        (RoundingMode::Floor, Rounding::Down),
        (RoundingMode::Down, Rounding::Down),
        (RoundingMode::Ceiling, Rounding::Up),
        (RoundingMode::Up, Rounding::Up),
    ];
    for (bits, (mode, rounding)) in (3..70).chain([113, 1000]).flat_map(|bits| modes.map(|mode| (bits, mode)))
    {
        let options = ValueOptions::new().bits(bits).round(rounding);
        let pi = Float::pi_prec_round(bits, mode).0;
        let (mut below, mut above) = (pi.clone(), pi.clone());
        below.decrement();
        above.increment();
        for (float, is_pi) in [(below, false), (pi, true), (above, false)] {
            for text in [float.to_string(), format!("{float:#x}")] {
                let report = oracle.value(&text, &options).unwrap();
                assert_eq!(
                    (report.is_correct(), report.fits(rounding)),
                    (is_pi, is_pi),
                    "{text} at {bits} bits"
                );
                assert!(!is_pi || report.error().unwrap().abs() < 1.0);
            }
        }
    }
}

/// Libraries with chosen habits. `answer` takes a size.
fn libraries() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("digits 100 -o pi.txt");
    for (name, answer) in [
        ("up", "\"$MV\" digits --bits $1 --round up"),
        ("nearest", "\"$MV\" digits --bits $1"),
        ("double", "\"$MV\" digits --bits $(($1 < 53 ? $1 : 53))"),
        ("interval", "echo \"[$(digits $1), $(digits $1)999]\""),
        ("no-width", "echo \"mpi('$(digits $1)', '$(digits $1)')\""),
        ("wide", "echo \"[$(digits $1) +/- 5e-$(($1 - 2))]\""),
        ("guard-digits", "echo $(digits $(($1 + 2)))12345e0"),
        ("digits", "digits $1"),
        ("cached", "first=${first:-$1}; digits $((first < $1 ? first : $1))"),
        (
            "spoilt-by-7",
            "if [ $1 = 3 ] && [ $seen ]; then echo 3.149; else digits $1; fi; [ $1 != 7 ] || seen=1",
        ),
        (
            "rounds-twice",
            "if [ $1 = 2 ] && [ ${most:-0} = 3 ]; then echo 3.15; else digits $1; fi; most=$((most < $1 ? $1 : most))",
        ),
        ("no-point", "digits $1 | tr -d ."),
        ("dies-at-6", "[ $1 != 6 ] || exit 9; digits $1"),
        ("hangs-at-4", "[ $1 != 4 ] || sleep 600; digits $1"),
        ("chatty", "echo working; echo \"pi: $(digits $1)\""),
    ] {
        let digits = "digits() { head -c $(($1 + 2)) pi.txt; echo; }";
        let each = "if [ $# = 1 ]; then answer $1; else while read size; do answer $size; done; fi";
        sandbox.write(name, format!("{digits}\nanswer() {{ {answer}; }}\n{each}\n"));
    }
    sandbox
}

#[test]
fn the_gate_takes_floats_and_enclosures() {
    let commands = [
        "gate --max 12 --round up -- sh up {bits}",
        "gate --max 12 -- sh nearest {bits}",
        "gate --sizes 11,24,53 -- sh up {bits}",
        "gate --sizes 53,64 --json -- sh double {bits}",
        "gate --max 12 -- sh interval {n}",
        "gate --max 12 -- sh no-width {n}",
        "gate --min 3 --max 12 -- sh wide {n}",
        "gate --min 3 --max 12 --within 1000 -- sh wide {n}",
        "gate --max 12 -- sh guard-digits {n}",
        "gate --max 12 --within 1 -- sh guard-digits {n}",
        "gate --max 5 --round nearest -- sh digits {n}",
        "gate --max 5 --round down -- sh no-point {n}",
        "gate --max 5 --last-digit truncated -- sh interval {n}",
        "gate --sizes 11,24,53 --last-digit rounded -- sh up {bits}",
        "gate --length trimmed -- sh up {bits}",
        "gate --stream --max 50 -- sh -c 'cat pi.txt # {bits}'",
        "gate --round up -- sh digits {p}",
        "gate --sizes 1 -- sh up {bits}",
    ];
    snapshot!("gate_values", libraries().transcript(commands));
}

#[test]
fn a_batch_finds_what_a_process_keeps_and_cuts_the_order_down() {
    let commands = [
        "gate --max 12 --batch --stdin {n} -- sh digits",
        "gate --max 12 -- sh cached {n}",
        "gate --max 12 --batch --stdin {n} -- sh cached",
        "gate --max 12 --batch --stdin {n} -- sh spoilt-by-7",
        "gate --max 12 --batch --stdin {n} -- sh rounds-twice",
        "gate --max 12 --batch --stdin {n} -- sh dies-at-6",
        "gate --max 6 --batch --stdin {n} --timeout 3 -- sh hangs-at-4",
        "gate --max 12 --batch --stdin {n} -- sh chatty",
        "gate --max 12 --batch --stdin {n} --match 'pi: (.*)' -- sh chatty",
        "gate --batch --stdin 5 -- sh digits {n}",
    ];
    snapshot!("gate_batch", libraries().transcript(commands));
}

use machin_verify::Base;

use crate::support::{Sandbox, places, snapshot, with_digit_changed};

const BLOCK_SIZE: usize = 100;

pub fn block_name(folder: &str, id: usize) -> String {
    format!("{folder}/Pi - Chudnovsky - {id}.ycd")
}

/// A block as y-cruncher writes it, with junk in its last word and after it.
fn block(all: &str, base: Base, id: usize) -> Vec<u8> {
    let digits = &all[id * BLOCK_SIZE..all.len().min((id + 1) * BLOCK_SIZE)];
    let total = if digits.len() < BLOCK_SIZE { all.len() } else { 0 };
    let (radix, first) = (base.radix(), places(50, base));
    let header = format!(
        "#Compressed Digit File\r\n\r\nFileVersion:\t1.1.0\r\n\r\nBase:\t{radix}\r\n\r\nFirstDigits:\t3.{first}\r\n\r\n\
         TotalDigits:\t{total}\r\n\r\nBlocksize:\t{BLOCK_SIZE}\r\nBlockID:\t{id}\r\n\r\nEndHeader\r\n\r\n\0"
    );
    let width = if base == Base::Decimal { 19 } else { 16 };
    let word = |digits: &[u8]| {
        u64::from_str_radix(&format!("{:7<width$}", str::from_utf8(digits).unwrap()), radix)
            .unwrap()
            .to_le_bytes()
    };
    header.bytes().chain(digits.as_bytes().chunks(width).flat_map(word)).chain([0xff; 21]).collect()
}

pub fn write_set(sandbox: &Sandbox, folder: &str, all: &str, base: Base) {
    for id in 0..all.len().div_ceil(BLOCK_SIZE) {
        sandbox.write(&block_name(folder, id), block(all, base, id));
    }
}

#[test]
fn sets_and_lone_blocks() {
    let (sandbox, pi) = (Sandbox::new(), places(1130, Base::Decimal));
    write_set(&sandbox, "dec", &pi, Base::Decimal);
    write_set(&sandbox, "hex", &places(200, Base::Hexadecimal), Base::Hexadecimal);
    write_set(&sandbox, "changed", &with_digit_changed(&pi, 1004), Base::Decimal);
    // Place 101 is an 8, so this would be a right rounding in a format that rounded.
    write_set(&sandbox, "rounded", &format!("{}80", &pi[..98]), Base::Decimal);
    snapshot!(
        "ycd",
        sandbox.transcript(["dec hex", "dec/*10.ycd", "changed", "changed/*10.ycd --json", "rounded -q"])
    );
}

#[test]
fn each_kind_of_damage_gets_its_cause() {
    let pi = places(250, Base::Decimal);
    let right = block(&pi, Base::Decimal, 1);
    let payload = right.iter().position(|&byte| byte == 0).unwrap() + 1;
    let edited = |from: &str, to: &str| {
        [str::from_utf8(&right[..payload]).unwrap().replace(from, to).as_bytes(), &right[payload..]].concat()
    };
    for (id, content, cause) in [
        (1, None, "block 1 is missing"),
        (0, None, "block 0 is missing"),
        (1, Some(right[payload..].to_vec()), "header is missing"),
        (1, Some(right[..60].to_vec()), "header is cut off"),
        (1, Some(right[..payload + 47].to_vec()), "block 1 is cut off"),
        (
            1,
            Some([&right[..payload], &10u64.pow(19).to_le_bytes(), &right[payload + 8..]].concat()),
            "word 0 of block 1 is 10000000000000000000",
        ),
        (2, Some(right.clone()), "named as block 2, but its header says block 1"),
        (1, Some(block(&places(250, Base::Hexadecimal), Base::Hexadecimal, 1)), "block 1 is missing"),
        (1, Some(edited("Blocksize:\t100", "Blocksize:\t99")), "do not match block 0"),
        (1, Some(edited("TotalDigits:\t0", "TotalDigits:\t150")), "follows block 1, which ends the set"),
        (1, Some(edited("TotalDigits:\t0", "TotalDigits:\t100")), "starts past"),
        (1, Some(edited("1.1.0", "2.0.0")), "invalid FileVersion"),
        (1, Some(edited("Blocksize:\t100", "Blocksize:\t0")), "invalid Blocksize"),
    ] {
        let sandbox = Sandbox::new();
        write_set(&sandbox, "set", &pi, Base::Decimal);
        std::fs::remove_file(sandbox.path(&block_name("set", id))).unwrap();
        content.inspect(|content| sandbox.write(&block_name("set", id), content));
        sandbox.run("set").says(2, cause);
    }
    Sandbox::new().run(".").says(2, "holds no .ycd blocks");
}

#[test]
fn a_folder_with_two_bases_is_two_sets() {
    let (sandbox, hex) = (Sandbox::new(), places(150, Base::Hexadecimal));
    write_set(&sandbox, "both", &places(250, Base::Decimal), Base::Decimal);
    (0..2).for_each(|id| sandbox.write(&format!("both/Hex - {id}.ycd"), block(&hex, Base::Hexadecimal, id)));
    let counts = |run: &str| {
        sandbox.run(run).json_lines().iter().map(|report| report["digits"].as_u64()).collect::<Vec<_>>()
    };
    assert_eq!(
        (counts("--json both"), counts("--json --base 16 both")),
        (vec![Some(250), Some(150)], vec![Some(150)])
    );
    sandbox.write("both/Hex - 1.ycd", block(&hex.replace("b5b5", "b5b6"), Base::Hexadecimal, 1));
    assert!(
        !machin_verify::Oracle::new()
            .check_file(sandbox.path("both"), &Default::default())
            .unwrap()
            .is_correct()
    );
}

#[test]
fn a_set_that_holds_less_than_its_total_fails() {
    let (sandbox, mut first) = (Sandbox::new(), block(&places(250, Base::Decimal), Base::Decimal, 0));
    let total = memchr::memmem::find(&first, b"TotalDigits:\t").unwrap() + 13;
    first.splice(total..total, *b"25");
    sandbox.write(&block_name("set", 0), first);
    sandbox.run("set").says(1, "100 digits after the point, where 250 should be");
}

#[test]
fn parts_of_a_set_that_holds_less_than_its_total_fail_too_and_name_their_files() {
    let sandbox = Sandbox::new();
    write_set(&sandbox, "set", &places(200, Base::Hexadecimal), Base::Hexadecimal);
    let merged = |paths: &str| {
        let steps = format!(
            "plan 200 --base 16 --ranges 1 > plan;terms plan > parts;digits plan {paths} >> parts;merge parts"
        );
        sandbox.shell(
            &steps
                .split(';')
                .map(|step| format!("machin-verify fingerprint {step}"))
                .collect::<Vec<_>>()
                .join(" && "),
        )
    };
    merged("set/*").says(0, "read from set/Pi - Chudnovsky - 1.ycd: positions 101 to 200, SHA-256 ");
    let mut first = std::fs::read(sandbox.path(&block_name("set", 0))).unwrap();
    let total = memchr::memmem::find(&first, b"TotalDigits:\t").unwrap() + 13;
    first.splice(total..total, *b"25");
    sandbox.write(&block_name("set", 0), first);
    sandbox.run("fingerprint merge parts").says(0, "0.ycd has changed since");
    merged("set").says(1, "200 digits after the point, where 250 should be");
    merged("set/*").says(2, "its set has 250 digits, and the plan only 200");
}

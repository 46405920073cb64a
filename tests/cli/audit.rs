use machin_verify::Base;

use crate::support::{Sandbox, places, snapshot, with_digit_changed};
use crate::ycd::write_set;

/// 1,000 decimal and 830 hexadecimal digits, as text and as blocks, with their record.
pub fn run_files() -> Sandbox {
    let sandbox = Sandbox::new();
    let mut record = "\u{feff}Benchmark Validation File\n\nConstant:     Pi\nDecimal Digits:   1,000\nHexadecimal Digits:   830\n{\n    Constant : \"pi\"\n}\n\n".to_owned();
    for (base, count, long, short) in
        [(Base::Decimal, 1000, "Decimal", "Dec"), (Base::Hexadecimal, 830, "Hexadecimal", "Hex")]
    {
        let (digits, radix) = (places(count, base), base.radix());
        let tallies: Vec<_> = (0..radix)
            .map(|value| digits.matches(char::from_digit(value, radix).unwrap()).count().to_string())
            .collect();
        let hash = digits.chars().fold(3u128, |hash, digit| {
            (hash * u128::from(radix) + u128::from(digit.to_digit(radix).unwrap())) % ((1 << 61) - 1)
        });
        let last = &digits[digits.len() - 30..];
        record +=
            &format!("Last {long} Digits:\n{} {}  :  990\n{}\n\n", &last[..10], &last[10..20], &last[20..]);
        record += &format!(
            "{short} Counts: {{{}}}\n{short} Hash: Floor(|x| * {radix}^n) mod (2^61 - 1) = {hash}\n\n",
            tallies.join(",")
        );
        sandbox.write(&format!("{short}.txt"), format!("3.{digits}"));
        write_set(&sandbox, short, &digits, base);
    }
    assert!(record.contains("= 989907357433747996"));
    sandbox.write("record.txt", record.replace('\n', "\r\n"));
    sandbox
}

#[test]
fn whole_audits() {
    let sandbox = run_files();
    let text = sandbox.read("Dec.txt");
    sandbox.write("changed.txt", with_digit_changed(&text, 500));
    sandbox.write("swapped.txt", text.replacen("3.14", "3.41", 1));
    sandbox.write("first.txt", &text[..402]);
    sandbox.write("second.txt", &text[402..]);
    sandbox.write("root.txt", sandbox.read("record.txt").replace("     Pi", "     Sqrt(2)"));
    let commands = [
        "record.txt Dec.txt Hex",
        "record.txt changed.txt",
        "record.txt swapped.txt --json",
        "root.txt Dec.txt",
        "Dec.txt Dec.txt",
    ];
    snapshot!("audit", sandbox.transcript(commands.map(|command| format!("audit {command}"))));
    for paths in ["Dec", "Dec/*", "Hex.txt", "first.txt second.txt", "- < Dec.txt"] {
        sandbox.run(&format!("audit record.txt {paths}")).says(0, "not that they are π");
    }
    sandbox.run("audit record.txt first.txt").says(1, "digit count: different");
    sandbox
        .shell("sed s/^3/4/ Dec.txt | machin-verify audit record.txt -")
        .says(1, "integer part: different");
}

#[test]
fn parts_merge_in_any_order_without_gaps_or_overlaps() {
    let sandbox = run_files();
    sandbox.shell("for id in 0 1 2 3 4 5 6 7 8 9; do machin-verify audit --part Dec/*$id.ycd > part$id || exit; done").says(0, "");
    sandbox
        .shell("cat part7 part[89] part[0-6] | machin-verify audit --merge record.txt -")
        .says(0, "1,000 decimal digits match");
    sandbox
        .run("audit --merge record.txt part[0-35-9]")
        .says(2, "a gap: no part holds decimal positions 401 to 500");
    sandbox
        .run("audit --merge record.txt part[1-9]")
        .says(2, "a gap: no part holds decimal positions 1 to 100");
    sandbox
        .run("audit --merge record.txt part? part4")
        .says(2, "an overlap: two parts hold decimal positions 401 to 500");
    sandbox.run("audit --merge record.txt part[0-8]").says(1, "digit count: different");
    sandbox.shell("tail -c 100 Dec.txt | machin-verify audit --part --offset 901 record.txt - > text9 && machin-verify audit --merge record.txt part[0-8] text9").says(0, "match");
    sandbox.write("forged", sandbox.read("part9").replace("\"digits\":100", "\"digits\":101"));
    sandbox.run("audit --merge record.txt part[0-8] forged").says(2, "contradict");
    sandbox.run("audit --merge record.txt Dec.txt").says(2, "not a machin-verify-audit-part file");
    snapshot!("audit_part", sandbox.read("part9"));
}

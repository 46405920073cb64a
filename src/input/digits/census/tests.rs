//! Each rule by itself, on what a careless reader might have compared.

use super::*;
use crate::input::digits::lines::Lines;

/// The census of a text in which a reader compared what stands between `{` and `}`.
fn refusal(marked: &[u8]) -> Option<String> {
    let (mut census, mut line) = (Census::default(), Line::default());
    let mut outcome = Ok(());
    for (marked, number) in marked.split(|&byte| byte == b'\n').zip(1..) {
        let find = |mark| marked.iter().position(|&byte| byte == mark);
        let digits: Vec<_> =
            find(b'{').zip(find(b'}')).map(|(open, close)| open..close - 1).into_iter().collect();
        let text: Vec<u8> = marked.iter().copied().filter(|byte| !b"{}".contains(byte)).collect();
        Lines::new(&text[..]).next_into(&mut line).unwrap();
        line.number = number;
        outcome = outcome.and_then(|()| census.line(&line, Judged { digits: &digits, quoted: &[] }));
    }
    outcome.and_then(|()| census.finish()).err().map(|error| error.to_string())
}

#[test]
fn each_rule_refuses_what_a_reader_left_unread() {
    for (text, cause) in [
        (&b"1,{3},seen\n2,{1},seen\n3,NA,seen"[..], "line 3, column 1: this line has the frame"),
        (b"got 99999\ngot {14159}\ngot {26535}", "line 1, column 1: this line has the frame"),
        (b"got {14159}\ngot 99999", "line 2, column 1: this line has the frame"),
        (b"1 {14159}\n6 {26535}\n11 ?????", "line 3, column 1: this line has the frame"),
        (b"row 1: pi = {314159}\nrow 2: 26x5", "line 2, column 1: this line has the frame"),
        (b"{314159}\nand then 9999999999 also 999999999999999", "line 2, column 26: 25 figures"),
        (b"{314159}\nthen 99999 99999 99999 99999 99999", "line 2, column 6: 25 figures"),
        (b"{314159}\nNaN\nNaN", "line 2, column 1: what follows"),
        (b"{314159}\n***** *****", "line 2, column 1: what follows"),
        (b"{314159},8.97932E+11,2.64338E+11", "line 1, column 8: what follows"),
        (b"{314159}\n> \xff\xff\xff", "line 2, column 3: what follows"),
        (b"{314159}\xff\xff", "line 1, column 7: what follows"),
        (b"{314159}\nx.14 | 15 | 92 | 65", "line 2, column 19: this continues π"),
        (b"5\n9\n2\n6\n5\n3\n5\n8\nrow {1}", "line 8, column 1: this continues π"),
        (b"{3243f}\n3.2x3f 6a88 85a3", "line 2, column 14: this continues π"),
        (b"{31415926}\n1415 9265", "line 2, column 9: this continues π"),
        (b"{31}\n8841 9716", "line 2, column 9: this continues π"),
        (b"{31415926535}\n14l5 92653", "line 2, column 10: this is π with a slip"),
        (b"{31415926535}\n145 92653", "line 2, column 9: this is π with a slip"),
        (b"{31415926535}\n14175 92653", "line 2, column 11: this is π with a slip"),
    ] {
        let found = refusal(text);
        assert!(found.as_ref().is_some_and(|found| found.starts_with(cause)), "{cause}: {found:?}");
    }
}

#[test]
fn prose_checksums_clocks_and_run_times_do_not_count() {
    for text in [
        &b"{314159}\nsha256 9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08"[..],
        b"1700000000123 {3}\n1700000000456 {1}\n1700000000789 {4}",
        b"{314159}\ntook 0.0042157173156738281 and 0.0031113624572753906",
        b"{314159}\n**********\nDone\n**********",
        b"5:{1415}\n9:{9265}\n12:30",
        b"0 {14159}\n5 {26535}\n10 digits computed",
        b"1 4 1 5 9 2 6 5\n{31415926535}",
        b"1 pi = {314159}\n2 tau = 62831",
        b"row 1: pi = {314159}\nrow 1: 26x5",
        b"1:pi = {314159}\n12:30",
        b"{314159}\n1415 to 9265",
        b"{314159265}\n1415 9265",
        b"{31}\n8419 7169",
        b"{314159}\nerror 2.65358979e-6",
        b"{31415926535}\n1415 9265 7",
        b"step 1: pi = {314159}\nstep 2: 0.523",
        b"step 1: pi = {314159}\nstep 2: 523 ms",
    ] {
        assert_eq!(refusal(text), None);
    }
}

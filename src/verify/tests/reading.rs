//! The reader's invariant, as verdicts: ordinary files pass, and damaged ones never do.

use super::{PI, checked, pi};
use crate::arith::{Arith, Base};
use crate::pi::{Method, References};
use crate::verify::check::{Source, check};
use crate::verify::diagnosis::Diagnosis;
use crate::verify::*;

/// Each `‹n›` stands for the next n places. Gives the text and how many there are.
fn filled(template: &str) -> (String, u64) {
    let (mut text, mut used) = (String::new(), 0);
    for (index, piece) in template.split(['‹', '›']).enumerate() {
        let count = if index % 2 == 1 { piece.parse().unwrap() } else { 0 };
        text += if index % 2 == 1 { &PI[used..used + count] } else { piece };
        used += count;
    }
    (text, used as u64)
}

#[test]
fn ordinary_files_pass_with_their_count() {
    let hash = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";
    let templates = [
        "     1\t3.‹17›\n",
        "      1 ‹5› ‹5›\n",
        "3.‹5› ‹5›   10\n",
        "3,‹1›,‹1›,‹1›,‹1›\n‹1›,‹1›,‹1›\n",
        "‹1›,‹1›,‹1›,‹1›,‹1›\n‹1›,‹1›,‹1›,‹1›,‹1›\n",
        "n;digit;remark\n0;3;start\n1;‹1›;seen in 2020\n2;‹1›;\n3;‹1›;ok\n",
        "3.0\n‹1›.0\n‹1›.0\n‹1›.0\n",
        "3.000000e+00,‹1›.000000e+00,‹1›.000000e+00,‹1›.000000e+00",
        "[3.0, ‹1›.0, ‹1›.0, ‹1›.0]",
        r#"[{"i": 0, "d": 3}, {"i": 1, "d": ‹1›}, {"i": 2, "d": ‹1›}, {"i": 3, "d": ‹1›}]"#,
        "{\"row\": \"3.‹10›\"}\n{\"row\": \"‹10›\"}\n",
        r#"{"pi": 3.‹5›, "seconds": 0.0042157173156738281}"#,
        "3.‹6›\nElapsed 0.00031113624572753906\n",
        "0.00031113624572753906\n3.‹6›\n",
        "How many digits? 3.‹1›\n",
        &format!("{hash}  pi.txt\n3.‹30›\n\nSHA-256: {hash}\n"),
        "<table><tr><td>1</td><td>3.‹10›</td></tr><tr><td>2</td><td>‹10›</td></tr></table>",
        "<p>&pi; &asymp; <b>3</b>.<span class=\"a\">‹7›</span>&#8201;‹5›<br />‹9›&hellip;</p><p>Page 2</p>",
        "\\[ \\pi \\approx 3{,}‹5›\\,‹5› \\\\ ‹5›\\,‹5›\\ldots \\]",
        "3.‹20›b0",
        "1,3.‹8›,8,496\n2,‹8›,16,642\n3,‹8›,24,228\n4,‹8›,32,841\n",
        "Page 1\n‹20›\nPage 2\n‹20›\n",
        "3.‹20›\n\n- 1 -\n\x0c‹20›\n\n- 2 -\n",
        " pi\n----\n 3.‹20›\n(1 row)\n",
        "３．‹20›",
        "#include <math.h>\n#define PI 3.‹20›\nint main(void) {\n  return 0;\n}\n",
        "const PI = 3.‹15›; // about 3.1416\nconst TAU = 2 * PI;\n",
        "3.‹40›\n3.14159\n",
        "3.‹40›\n0.0123\n",
        "100\n1. 3‹1›\n2. ‹2›\n3. ‹2›\n",
        "0.52\n1. ‹1› | ‹1›\n2. ‹1› | ‹1›\n3. ‹1› | ‹1›\n",
        "22/7 = 3.142857\n1. 3 ‹5› ‹5› (10)\n2. ‹5› ‹5› (20)\n",
        "22/7 = 3.142857\n3.‹5›\n",
        "22/7 = 3.142857\n1,‹3› | ‹3›\n2,‹3› | ‹3›\n3,‹2›\n",
        "3.‹10› ‹10› ‹1›\t21\n",
        "1,3.‹3› ‹3›\n2,‹3› ‹3›\n3,‹3› ‹3›\n4,‹3› ‹3›\n",
        "1,3,‹3›\t3\n2,‹3›\t6\n3,‹3›\t9\n4,‹3›\t12\n5,‹3›\t15\n",
        "3.\n‹1› ‹1› ‹1› ‹1› ‹1› ‹1› ‹1› ‹1› ‹1› ‹1›\n‹1› ‹1› ‹1›\n",
        &(1..=130).map(|row| format!("{row:6}\t‹3›\n")).collect::<String>(),
        "3.‹1›  ‹1›  ‹1›  ‹1›  ‹1›\t5\n‹1›  ‹1›  ‹1›  ‹1›  ‹1›\t10\n‹1›  ‹1›  ‹1›  ‹1›  ‹1›\t15\n",
        "3.‹2›  2\n‹2›  4\n‹2›  6\n",
        "1 pi = 3.‹30›\n31 ‹6›\n",
        "1:3.‹19›\n20:‹19›\n12:30\n",
        "[1] 3.‹10›\n[11] ‹10›\n[21] ‹10›\n12:30\n",
        "   1 3.‹10›\n  11 ‹10›\n  21 ‹10›\n12:30\n",
        "1 3.‹2›  ‹2›  ‹2›  1\n7 ‹2›  7\n",
        "20: 3.‹3› | ‹3› | ‹3› | ‹3› | ‹3› | ‹3› | ‹2›  20\n",
        "1 3‹3› ‹4› ‹4› ‹4›\n17 ‹4› ‹2›\n",
        "pi = 3,‹2›;‹2›\n‹2›;‹2›\n",
        "22/7 = 3.142857\n3. ‹8›\n",
        "1:pi = 3. ‹2›\n3:‹2›\n5:‹2›\n7:‹2›\n",
        "3.\n1:‹2›\n3:‹2›\n5:‹2›\n",
        "1,3.‹3› \n2,‹3› \n3,‹3› \n4,‹3› \n5,‹3› \n",
        "3,‹1› ‹1› ‹1›\n‹1› ‹1› ‹1›\n‹1› ‹1› ‹1›\n‹1› ‹1› ‹1›\n‹1› ‹1› ‹1›\n‹1›\n",
        "1. 3. ‹3›, ‹3›\n2. ‹3›, ‹3›\n3. ‹3›, ‹3›\n4. ‹3›, ‹3›\n5. ‹3›, ‹2›\n",
        "3.‹20›\n12:30\n12:31\n",
        "1 ‹2›\n3 ‹2›\n5 ‹2›\n7 ‹2›\n9 ‹2›\n",
        "22/7 = 3.142857\n1. ‹4›\n2. ‹4›\n",
        &(0..42)
            .map(|row| format!("{} ‹25›  {}\n", crate::wording::grouped(25 * row + 1), row + 1))
            .collect::<String>(),
        "3, ‹1›\n‹1›, ‹1›\n‹1›, ‹1›\n‹1›\n",
        "1. PI=3,‹10›\n2. ‹10›\n",
        "100\n1 pi = 3,‹2›\n3 ‹2›\n5 ‹2›\n7 ‹2›\n",
        &(1..=120).map(|count| format!("({count}) ‹1›,{count}\n")).collect::<String>(),
    ];
    let misjudged = templates.map(filled).into_iter().filter_map(|(text, count)| {
        let outcome =
            checked(&text, CheckOptions::new()).map(|report| (report.is_correct(), report.digits()));
        (outcome != Ok((true, count))).then(|| format!("{text:?} gave {outcome:?}\n"))
    });
    assert_eq!(misjudged.collect::<String>(), "");
}

#[test]
fn other_bases_open_after_a_prefix_or_a_run_time() {
    for (text, count) in [
        ("pi = 11.\n00100\n10000\n", 10),
        ("[1] 11. 001\n[4] 001\n[7] 000\n", 9),
        ("0 | 11.00\n2 | 10\n4 | 01\n6 | 00\n8 | 00\n10 | 11\n12 | 11\n", 14),
        ("22/7 = 3.142857\n1. 243f6\n2. a8885\n3. a308d\n", 15),
        ("22/7 = 3.142857\n001;001;000;011;111\n", 15),
        ("version 1.2.3\n0010 | 0100\n0011 | 111\nDone.", 15),
        ("0.52\n0: 2   1\n1: 4   2\n2: 3   3\n3: f   4\n4: 6   5\n", 5),
        ("11.\n0010 0100\n0011 111\n", 15),
        ("11.00 10 01 00\t8\n00 11 11 11\t16\n01 10 10 10\t24\n10 00 1\t29", 29),
        ("100\n00 10 01 00 00 11 11 11 01 10 [1-20]\n10 10 10 00 10 00 1 [21-33]\n", 33),
        ("2;4;3;f;6;a;8;8;8;5\t10\na;3;0;8;d;3;1;3;1;9\t20\n8;a;2;e;0;3\t26\n", 26),
        ("1 11.0010010000\n11 111\n", 13),
        ("1100100100\t8\n001111\t14\n", 14),
        ("1:11.00\t10\t01\t00\t00\t10\n11:11\t11\t11\t01\t10\t20\n", 20),
        ("1-20 3.24 3f 6a 88 85 a3 08 d3 13 19\n21-38 8a 2e 03 70 73 44 a4 09 38\n", 38),
        ("001;001;000;011;111;101;101;010;100;010 : 30\n001;00 : 35\n", 35),
        ("pi = 3,2\n4\n3\nf\n6\n", 5),
        ("11,00100 10000 11111 10   17\n", 17),
        ("100\n1. 00100100\n2. 00111111\n", 16),
        ("0.52\n1. 243f6a8885\n2. a308d31319\n", 20),
        ("3.\n1 24  3f\n5 6a  88\n9 85  a3\n13 08  d3\n17 13  19\n", 20),
    ] {
        let report = checked(text, CheckOptions::new()).unwrap();
        assert_eq!((report.is_correct(), report.digits()), (true, count), "{text}");
    }
}

#[test]
fn what_the_reader_cannot_vouch_for_gives_no_verdict() {
    let mut misses = String::new();
    for (template, cause) in [
        ("pi = S,‹14›", "where the 3 belongs"),
        ("l.\n‹20›", "where the 3 belongs"),
        ("x\n‹1›\n‹1›\n‹1›", "where the 3 belongs"),
        ("1\t‹20›", "a label or a wrong 3"),
        ("pi = -3.‹20›", "unexpected '-'"),
        ("mine 3.1315926\nbest 3.‹20›", "a second value"),
        ("3.‹10›\n‹10›\nNone\n", "digits that are missing"),
        ("3.‹10›\n‹10›\n*****\n", "digits that are missing"),
        ("3.‹10›\n‹10›\n2b4\n", "exponent"),
        ("3.‹47›\nPage two\n\nSlO\n", "continues π"),
        ("3.‹20› ‹5› #VALUE! 99999\n", "unexpected"),
        ("3.\n3‹20›\n", "may be a row of digits"),
        ("3\n3\n‹1›\n‹1›\n‹1›\n‹1›\n‹1›\n‹1›\n", "may be a row of digits"),
        ("3.\n[1] 4159 26535 89793\n", "a label or the first digit"),
        ("3.‹20›\n\n2\n", "may be digits"),
        ("1,‹5›,ok\n2,‹5›,ok\n3,‹5›,ok\n4,,ok\n", "unexpected"),
        ("Estimate: 3.1384\nActual: 3.‹15›\n", "a second value"),
        ("1: ‹10›\n11: ‹10›\n21: ‹10›\n991: 2164201989\n", "--excerpts"),
        ("3.‹60›\nmine 3.14159999999", "a second value"),
        ("3.‹60› # pi = 3.2", "a second value"),
        ("3.‹60›\nor 3.14159 26535 99999", "a second value"),
        (r#"{"mine": 3.14159999, "best": 3.‹15›}"#, "a second value"),
        ("[\n {\"d\": \"3.141\n {\"d\": \"10\"}\n]", "malformed"),
        ("3.‹5› #9999 99999", "unexpected '#'"),
        ("3.‹9›# 999 // row 1", "unexpected '#'"),
        ("3.‹10›\n999-99999", "does not follow"),
        ("3.‹10›\n89.9323", "continues π"),
        ("3.‹10› # 10\n89.9323 # 17", "continues π"),
        ("3.‹10›\n897ms", "continues π"),
        ("3.‹10›\nstray words 89793 here", "continues π"),
        ("3.‹5› ‹5› #\t9 7 9 3", "continues π"),
        ("3.‹19›B0", "unexpected 'B'"),
        ("3.\nLine 1: ‹9›-\nLine 2: 999", "starting with '-'"),
        ("3.\n      1 \n", "a label or the first digit"),
        ("3.‹50›\n50\n", "a count or a time"),
        ("1:3.‹11›\n12:30\n", "a count or a time"),
        ("3.‹5› ‹5› ‹5› 15\n", "a count or a time"),
        ("     1\t3.‹32›\n     2\t\n", "has lost its digits"),
        ("3.‹12›\n13:99\n", "unexpected ':'"),
        ("14159,x,14159\n26535,x,26535\n89793,x,00000\n23846,x,2.846\n", "a second column"),
        ("14159,x,14159\n26535,x,26535\n89793,x,89793\n23846,x,NaN\n", "a second column"),
        (r#"{"preview": "3.14159", "shards": ["589793238", "462643383"]}"#, "may not be meant as π"),
        (r##"[{"d": "3.‹5›"}, {"d": "‹5›"}, {"d": "#REF"}]"##, "unexpected '#'"),
        ("1.\n000001: ‹6›\n", "where the 3 belongs"),
        ("3.‹9› 7-22 496\n‹9› 7-22 642\n‹9› 7-22 228\nnull 7-22 250\n", "digits that are missing"),
        ("s += 3.1415926536\n=======\ns += 3.‹10›\ns += ‹10›\ns += ‹10›\n", "may be a row"),
        ("pi,ms\n3.‹20›,12\n", "a count or a time"),
        ("<p>3.‹20›<sup>1</sup></p>", "a count or a time"),
        ("expected: 3.‹15›\nactual: 3.000000000000000\n", "a second value"),
        (r#"{"head": "3.‹20›", "tail": "2643393279"}"#, "continues π"),
        (r#"["‹10›", "‹10›", "ERROR", "ERROR"]"#, "unexpected 'E'"),
        ("name,digits\nalpha,‹20›\nbeta,NaN\ngamma,NaN\n", "no prose"),
        ("‹12›\n‹12›\n3.83280E+11\n", "digits that are missing"),
        ("digits\n3.\n<<<<<<< HEAD\n14150\n=======\n‹5›\n>>>>>>> mine\n‹5›\n‹5›\n‹5›\n", "may be a row"),
        ("o.\nLine 1: ‹10› ‹10›\n", "where the 3 belongs"),
        ("3.‹4› ‹4› 3-8\n", "continues π"),
        ("31 digits computed\n", "no row of digits"),
        ("3.‹300›\n15\n", "a count or a time"),
    ] {
        let outcome = checked(&filled(template).0, CheckOptions::new());
        if !outcome.as_ref().is_err_and(|error| error.to_string().contains(cause)) {
            misses += &format!("{template:?} gave {:?}\n", outcome.map(|report| report.verdict()));
        }
    }
    assert!(misses.is_empty(), "{misses}");
}

#[test]
fn a_quotation_is_checked_to_its_end_however_long_its_line() {
    let quoting = |places: &str| checked(&format!("3.{}\n# 3.{places}\n", &PI[..5000]), CheckOptions::new());
    assert!(quoting(&PI[..150_000]).unwrap().is_correct());
    let error = quoting(&format!("{}0000", &PI[..150_000])).unwrap_err();
    assert!(error.to_string().contains("a second value"), "{error}");
}

#[test]
fn each_value_is_judged_by_itself() {
    let rows = |digits: &str| format!("3.{}\n{}\n{}\n", &digits[..20], &digits[20..40], &digits[40..60]);
    let columns = |digits: &str| {
        (0..6).map(|row| format!("{},{}\n", &PI[10 * row..][..10], &digits[10 * row..][..10])).collect()
    };
    let record = |digits: &str| {
        format!(
            r#"{{"a": ["3.{}", "{}"], "b": ["3.{}", "{}"]}}"#,
            &PI[..40],
            &PI[40..80],
            &digits[..30],
            &digits[30..60]
        )
    };
    let files =
        |second: &str| [format!("{}Again:\n{}", rows(&PI), rows(second)), columns(second), record(second)];
    for text in files(&PI) {
        assert!(checked(&text, CheckOptions::new()).unwrap().is_correct(), "{text}");
    }
    for text in files(&format!("{}0{}", &PI[..44], &PI[45..60])) {
        let report = checked(&text, CheckOptions::new()).unwrap();
        assert_eq!(report.first_wrong().map(|digit| digit.position), Some(45), "{text}");
    }
}

#[test]
fn a_damaged_three_or_a_rows_number_is_not_taken_for_what_makes_the_file_right() {
    for text in [
        "13,141592653589",
        "    1\t1,1415926535 8979323846\n",
        "Line 1: 31 14\nLine 2: 1 5\nLine 3: 9 2\nLine 4: 6 5\n",
        "Line 1: 3,1 4 1 5 9 2 6 5 3 5\nLine 2: 08 9\n",
        "    1\t3.141 592 653 589 793\n    2\t38 462 643 383 279\n",
    ] {
        assert!(!checked(text, CheckOptions::new()).is_ok_and(|report| report.is_correct()), "{text}");
    }
    for text in ["Row 1. 14159\nRow 2. 26535\n", "30. 14\n31. 15\n32. 92\n"] {
        assert!(checked(text, CheckOptions::new()).unwrap().is_correct(), "{text}");
    }
}

/// Text and digits in turn, so that damage knows which characters are digits.
fn document(rng: &mut fastrand::Rng, digits: &str) -> Vec<(String, bool)> {
    let mut pick = |choices: &[&'static str]| *rng.choice(choices).unwrap();
    let (header, footer) = (
        pick(&["", "", "Digits of pi\n", "$ ./pi 40\n", "# pi\n", "took 0.52 s\n\n"]),
        pick(&["", "\n", "\nDone.\n", "\nTime: 0.5 s\n", "\n\n# end\n"]),
    );
    let (point, gap) = (pick(&[".", ".", ".\n", ",", ""]), pick(&[" ", " ", "", ",", "\t", ";"]));
    let (open, left, right, close) = *rng
        .choice(&[
            ("", "", "", ""),
            ("", "", "", "..."),
            ("pi = ", "", "", ""),
            ("", "@: ", "", ""),
            ("", "[@] ", "", ""),
            ("", "Line %: ", "", ""),
            ("", "    %\t", "", ""),
            ("", "", "  :@", ""),
            ("", "", "    @", ""),
            ("", "", " (@)", ""),
            ("", "", " # @", ""),
            ("", "", " // row %", ""),
            ("<p>", "", "<br>", "</p>"),
            ("\\begin{align}", "&", " \\\\", "\\end{align}"),
        ])
        .unwrap();
    let (group, groups) = ([1, 3, 5, 10][rng.usize(..4)], [2, 5, 10][rng.usize(..3)]);
    let mut parts = vec![(format!("{header}{open}"), false)];
    let mut text = |text: &str, is_digit| parts.push((text.to_owned(), is_digit));
    let is_apart = point.ends_with('\n');
    if is_apart {
        text("3", true);
        text(point, false);
    }
    for (row, places) in digits.as_bytes().chunks(group * groups).enumerate() {
        let label = |form: &str, count: usize| {
            form.replace('@', &(row * group * groups + count).to_string())
                .replace('%', &(row + 1).to_string())
        };
        text(&format!("{}{}", if row > 0 { "\n" } else { "" }, label(left, 1)), false);
        if row == 0 && !is_apart {
            text("3", true);
            text(point, false);
        }
        for (index, &digit) in places.iter().enumerate() {
            text(if index > 0 && index % group == 0 { gap } else { "" }, false);
            text(&char::from(digit).to_string(), true);
        }
        text(&label(right, places.len()), false);
    }
    text(&format!("{close}{footer}"), false);
    parts
}

#[test]
fn any_layout_with_any_one_damage_at_any_place_never_passes() {
    // It is the longest test and among the last, so it takes two threads.
    let first = std::env::var("DAMAGE_SEED").map_or(22, |seed| seed.parse().unwrap());
    let halves = std::thread::scope(|scope| {
        [first, first + 1]
            .map(|seed| scope.spawn(move || damage_every_place(seed, 200)))
            .map(|half| half.join().unwrap())
    });
    assert!(halves.iter().sum::<usize>() * 100 >= 400 * 98, "{halves:?} of 400 whole files pass");
}

/// Gives how many of the layouts pass when they are whole.
fn damage_every_place(seed: u64, layouts: usize) -> usize {
    let (arith, mut rng) = (Arith::default(), fastrand::Rng::with_seed(seed));
    let mut references = References::new(&arith, &[Method::Series]);
    let mut passes = |parts: &[(String, bool)]| {
        let text: String = parts.iter().map(|(text, _)| &text[..]).collect();
        let report = check(Source::Bytes(text.as_bytes()), &CheckOptions::new(), &mut references);
        (report.ok().filter(CheckReport::is_correct).map(|report| report.digits()), text)
    };
    let (mut whole_passes, mut false_passes) = (0, Vec::new());
    for _ in 0..layouts {
        let length = rng.usize(8..110);
        let parts = document(&mut rng, &PI[..length]);
        let (count, text) = passes(&parts);
        assert!(count.is_none_or(|count| count == length as u64), "{text}");
        whole_passes += usize::from(count.is_some());
        let digits: Vec<usize> = (0..parts.len()).filter(|&index| parts[index].1).collect();
        for (position, &index) in digits.iter().enumerate() {
            let (own, other) =
                (&parts[index].0, ((parts[index].0.as_bytes()[0] - b'0' + rng.u8(1..10)) % 10).to_string());
            let letter = *rng.choice(&["O", "l", "S", "Z", "B", "g", "x", "IS"]).unwrap();
            let mark = *rng.choice(&[".", "#", "-", "/", ":", ")", "(", "*", "?", "+", "\0"]).unwrap();
            // A mark for the very first or last digit reads as a cut.
            let is_inner = position > 0 && position < length;
            for damage in
                [&other[..], "", &format!("{other}{own}"), letter].into_iter().chain(is_inner.then_some(mark))
            {
                let mut damaged = parts.clone();
                damaged[index].0 = damage.to_owned();
                let (Some(count), text) = passes(&damaged) else { continue };
                // Only what is still π, to its last character, may pass.
                let left: String =
                    damaged.iter().filter(|(_, is_digit)| *is_digit).map(|(text, _)| &text[..]).collect();
                let plain = if left.starts_with(['3', '0']) { left } else { format!(".{left}") };
                let is_digits = damage.bytes().all(|byte| byte.is_ascii_digit());
                if !is_digits || passes(&[(plain, true)]).0 != Some(count) {
                    false_passes.push(text);
                }
            }
        }
    }
    assert!(false_passes.is_empty(), "{false_passes:#?}");
    whole_passes
}

#[test]
fn packed_digits_are_read_in_their_base() {
    let run = |bytes: &[u8], options| {
        check(Source::Bytes(bytes), &options, &mut References::new(&Arith::default(), &[Method::Series]))
    };
    let values: Vec<u8> = format!("3{}", &PI[..60]).bytes().map(|digit| digit - b'0').collect();
    let packed = |digits: &str| hex::decode(digits).unwrap();
    let hexadecimal = pi(Base::Hexadecimal, 60);
    let any = CheckOptions::new();
    for (bytes, options, base, count) in [
        (values.clone(), any, 10, 60),
        (values[21..].to_vec(), any.offset(21), 10, 40),
        (packed(&PI[..60]), any, 10, 60),
        (packed(&format!("3{}f", &PI[..60])), any, 10, 60),
        (packed(&hexadecimal), any, 16, 60),
        (packed(&format!("03{hexadecimal}")), any.base(Base::Binary), 2, 240),
    ] {
        let report = run(&bytes, options).unwrap();
        assert_eq!((report.is_correct(), report.base().radix(), report.digits()), (true, base, count));
        let mut damaged = bytes.clone();
        damaged[20] ^= 1;
        assert!(!run(&damaged, options).unwrap().is_correct());
    }
    assert!(run(&packed(&format!("{}ff14", &PI[..60])), any).unwrap_err().to_string().starts_with("byte 31"));
    assert!(run(&packed(&format!("{}0", &PI[..59])), any).unwrap_err().to_string().contains("padding"));
}

#[test]
fn digits_that_are_something_else_are_named() {
    let diagnosis = |text: &str, options| checked(text, options).unwrap().failure.unwrap().diagnosis;
    let any = CheckOptions::new();
    for offset in [2, 32, 1001, 150_000] {
        assert_eq!(
            diagnosis(&PI[offset - 1..offset + 40], any),
            Diagnosis::Excerpt { offset: offset as u64 }
        );
    }
    assert_eq!(diagnosis(&PI[500..560], any.offset(500)), Diagnosis::Excerpt { offset: 501 });
    assert_eq!(diagnosis(&format!("1.{}", &PI[1..30]), any), Diagnosis::Excerpt { offset: 1 });
    for (text, constant) in
        [("6.2831853", "2*pi"), ("0.785398163397", "pi/4"), ("0.31830988618", "1/pi"), ("57.29578", "180/pi")]
    {
        assert_eq!(diagnosis(text, any), Diagnosis::OtherConstant { constant });
    }
    for (text, constant) in
        [("2.718281828459045", "e"), ("14142135623", "sqrt(2)"), ("1.6180339887", "the golden ratio")]
    {
        assert_eq!(diagnosis(text, any), Diagnosis::OtherConstant { constant });
    }
    assert_eq!(diagnosis("1.7320508075688772", any), Diagnosis::NotPi);
}

#[test]
fn a_short_constant_gets_the_simplest_explanation() {
    let kind = |text: &str| {
        serde_json::json!(checked(text, CheckOptions::new()).unwrap().failure.unwrap().diagnosis)
    };
    for (text, expected, count) in [
        ("3.14159265348979", "scattered", 1),
        ("3.14159256358979", "scattered", 2),
        ("3.1415926558979", "shifted", 1),
        ("3.141592653589779324", "shifted", 1),
    ] {
        assert_eq!((&kind(text)["kind"], &kind(text)["count"]), (&expected.into(), &count.into()), "{text}");
    }
}

#[test]
fn an_excerpt_in_base_16_or_2_is_never_rounded() {
    let verdict = |text, base, offset| {
        checked(text, CheckOptions::new().base(base).offset(offset)).unwrap().is_correct()
    };
    assert!(verdict("6a88", Base::Hexadecimal, 5) && !verdict("6a89", Base::Hexadecimal, 5));
    assert!(verdict("100", Base::Binary, 3) && !verdict("101", Base::Binary, 3));
    assert!(verdict("27", Base::Decimal, 6));
}

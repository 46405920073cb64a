//! Layouts, containers and encodings, each read to the digits that it spells.

use std::io::{self, BufReader, Read, Write};

use crate::error::{ErrorKind, Place, Result};
use crate::input::reading::IntegerPart;
use crate::input::reading::note::{Note, Skipped};
use crate::input::*;

const PLACES: &str = "14159265358979323846264338327950288419716939937510582097494459230781640628620899";

fn read_with(content: impl AsRef<[u8]>, options: ReadOptions) -> Result<(Digits, Reading)> {
    let mut digits = Digits::default();
    read(content.as_ref(), options, &mut digits).map(|reading| (digits, reading))
}

/// "base:integer.places", or the error.
fn spelled(content: impl AsRef<[u8]>) -> String {
    read_with(content, ReadOptions::default()).map_or_else(
        |error| error.to_string(),
        |(digits, _)| {
            let opening = digits.opening().unwrap();
            let integer = opening.integer_part.as_ref().map_or("", IntegerPart::value);
            format!("{}:{integer}.{}", opening.base.radix(), str::from_utf8(&digits.places.digits).unwrap())
        },
    )
}

/// All but that of the field.
fn notes(content: &str) -> Vec<Note> {
    let mut notes = read_with(content, ReadOptions::default()).unwrap().1.notes;
    notes.retain(|note| !matches!(note, Note::Field { .. }));
    notes
}

/// Each `‹n›` stands for the next n places.
fn filled(template: &str) -> (String, &'static str) {
    let (mut text, mut used) = (String::new(), 0);
    for (index, piece) in template.split(['‹', '›']).enumerate() {
        if index % 2 == 0 {
            text.push_str(piece);
        } else {
            let count: usize = piece.parse().unwrap();
            text.push_str(&PLACES[used..used + count]);
            used += count;
        }
    }
    (text, &PLACES[..used])
}

#[track_caller]
fn assert_all_read(integer: &str, templates: &[&str]) {
    let misread = templates.iter().map(|template| filled(template)).filter_map(|(text, places)| {
        let found = spelled(&text);
        (found != format!("10:{integer}.{places}")).then(|| format!("{text:?} gave {found}\n"))
    });
    let misread: String = misread.collect();
    assert!(misread.is_empty(), "{misread}");
}

#[test]
fn openings() {
    assert_all_read("", &[".‹2›", "‹2›", "‹50›\n", " .‹5› ‹5›\n ‹5›", "pi = .‹30›"]);
    assert_all_read(
        "3",
        &[
            "3.‹2›",
            "3,‹2›",
            "3‹2›",
            "03‹2›",
            "003.‹20›",
            "PI=3.\n‹10› ‹10›",
            "π = 3.‹20›",
            "π ≈ 3,‹20›",
            "3.\n\n‹50›",
            "3\n‹50›",
            "3.‹5›\n6 ‹5›\n11 ‹5›\n16 ‹5›\n21 ‹5›",
            "3. ‹5› ‹5›",
            "0.3‹30›e1",
            "0.3‹30›E+01\n",
            "3.‹30›e0",
            "3.‹30› E0",
            "3. E0\n",
            "%1 = 3.‹37›",
            "Out[1]= 3.‹20›",
            "[1] 3.‹20›",
            "The value of pi is 3.‹15›.",
            "const PI = \"3.‹40›\";",
            "pi(20): 3‹20›",
            "+3.‹20›",
            "name,value\npi,3.‹20›\n",
        ],
    );
}

#[test]
fn layouts() {
    assert_all_read(
        "3",
        &[
            "3.‹4› ‹4›\r\n  ‹4› ‹4›\r\n\r\n  ‹3›\r\n",
            "3.‹10›\r‹10›\r‹3›",
            "3.‹10›\\\n‹12›\\\n‹5›\n",
            "3.‹10›\\\n>    ‹12›`23.",
            "3.‹30›`30.*^0",
            "3.‹20›...",
            "3.‹20› …\n",
            "3.‹40›\n...\n",
            "\x1b[1;33m%1 = \x1b[0m\x1b[36m3.‹20›\x1b[0m\n",
            "\x1b[1m3\x1b[0m.‹5›\x1b[31m‹5›\x1b[m",
            "3.‹5›\u{200e}‹5›\u{a0}‹5›\u{202f}‹5›\u{2009}‹5›",
            "3.‹3›_‹3›'‹3›",
            "3.‹20›\n----------\n‹20›\n\x0c\n‹20›\x1a",
            "3;‹1›;‹1›\n‹1›;‹1›;‹1›\n",
            "\"3\",\"‹1›\",\"‹1›\"\n\"‹1›\"",
            "3\t‹2›\t‹2›\n‹2›\t‹2›\t\n",
            "{3, ‹1›, ‹1›, ‹1›, ‹1›}",
            "\"3.‹20›\" +\n\"‹20›\";",
            "3.‹10›\n‹10› # twenty\n# 12345678901234567890\n‹10› // more\n",
        ],
    );
}

#[test]
fn labels() {
    assert_all_read(
        "3",
        &[
            "3.\n‹10› ‹10› : 20\n‹10› ‹10› : 40\n‹5›",
            "3.‹10›  (10)\n‹10›  (20)\n‹4›  (24)",
            "3.‹10› [1-10]\n‹10› [11-20]",
            "3.\n00001: ‹10›\n00011: ‹10›\n00021: ‹3›",
            "3.\n1-10 ‹10›\n11-20 ‹10›\n",
            "3.\n[0] ‹10›\n[10] ‹10›",
            "3‹9›\t:10\n‹10›\t:20\n‹7›   \t:27\n",
            "3‹9›\t:10\n",
            "3.‹10›  1 - 10\n‹10›  11 - 20",
            "3.\nLine 1: ‹10›\nLine 2: ‹10›",
            "3.\nDigits 1-20:\n‹20›\nDigits 21-40:\n‹20›",
            "     1\t3.‹10›\n     2\t‹10›\n     3\t‹10›\n     4\t‹2›\n",
            "3.\n1 ‹5› ‹5›\n11 ‹5› ‹5›\n21 ‹5›\n",
            "3.‹5› ‹5›   10\n‹5› ‹5›   20\n‹5› ‹5›   30\n‹5› ‹2›\n",
            "3.\n 1 ‹10› 10\n11 ‹10› 20\n21 ‹10› 30\n",
            "1. 3.‹10›\n2. ‹10›\n3. ‹10›",
            "# A000796\n1 3\n2 ‹1›\n3 ‹1›\n4 ‹1›\n5 ‹1›\n\n",
            "index,digit\n0,3\n1,‹1›\n2,‹1›\n3,‹1›\n",
            "3.‹20›\n\n<20>\n\n‹20›",
            "3.‹10›\n‹10›   20\n‹10›\n‹10›   40\n‹10›",
            "3.\n   1 | ‹10›\n  11 | ‹10›\n  21 | ‹10›",
            "3.‹20› (20 digits)\n‹20› (40 digits)",
        ],
    );
}

#[test]
fn bare_labels_may_have_thousands_separators() {
    let places = PLACES.repeat(20);
    let rows =
        || places.as_bytes().chunks(50).map(|row| str::from_utf8(row).unwrap()).zip((50..).step_by(50));
    let left: String =
        rows().map(|(row, end)| format!("{:>5}  {row}\n", crate::wording::grouped(end - 49))).collect();
    let right: String =
        rows().map(|(row, end)| format!("{row}  {}\n", crate::wording::grouped(end))).collect();
    for text in [left, right] {
        assert_eq!(
            (spelled(&text), notes(&text)),
            (format!("10:.{places}"), vec![Note::Labels { count: 32 }])
        );
    }
}

#[test]
fn long_back_matter_may_hold_addresses_but_no_row() {
    let prose = "More of the licence.\n".repeat(12);
    let (full, run_out, closed) = ("3.\n‹40›\n‹40›\n", "3.‹40›\n‹30›\n", "3.‹40›\n‹40›...\n");
    let (cut_into, short_pages) = ("3.‹40›\n‹30›Warning\n", "3.‹30›\n‹10›\n\n‹30›\n‹10›\n");
    let book = |rows: &str, lines: &str| format!("{rows}{prose}{lines}\n");
    let refused = |rows, lines: &str| {
        let refusal = match read_with(filled(&book(rows, lines)).0, ReadOptions::default()) {
            Ok((digits, reading)) => reading
                .doubts
                .refusal_at(filled(rows).1.len() as u64 + 1)
                .filter(|_| digits.places.digits.len() > filled(rows).1.len())
                .cloned(),
            Err(error) => Some(error),
        };
        assert!(refusal.is_some(), "{rows:?} and {lines:?}");
    };
    for rows in [full, run_out, closed, cut_into, short_pages] {
        assert_all_read("3", &[&book(rows, "84116, (801) 596-1887.\n1.F.\n2001 was the year")]);
        refused(rows, &PLACES[20..40]);
        refused(rows, &"84116, (801) 596-1887.\n".repeat(5));
    }
    for number in
        ["7", "61825", "2001, 2002", "12345 67890 123...", "123 :83\nDone.", "1234567890 and some words"]
    {
        assert_all_read("3", &[&book(run_out, number), &book(closed, number)]);
        for rows in [full, cut_into, short_pages, "3.‹60›\n"] {
            refused(rows, number);
        }
    }
    refused(run_out, &"1234567\n".repeat(6));
    let unwrapped = PLACES.repeat(3);
    assert_eq!(spelled(format!("3.{unwrapped}\none\ntwo\nthree\n243\n")), format!("10:3.{unwrapped}"));
}

#[test]
fn a_slice_is_not_judged_by_the_thousands_of_its_labels() {
    let rows: String = (0..6).map(|row| format!("1,{:03}  01100100\n", 8 * row + 2)).collect();
    let options = ReadOptions { start: Start::At(1002), ..ReadOptions::default() };
    assert_eq!(read_with(rows, options).unwrap().0.opening().unwrap().base, crate::Base::Binary);
}

#[test]
fn labels_that_disagree_are_noted() {
    let (text, _) = filled("3.\n‹10› :10\n‹9› :20\n‹10› :30\n");
    assert_eq!(
        notes(&text),
        [Note::Labels { count: 3 }, Note::LabelDisagrees { line: 3, label: 20, counted: 19 }]
    );
    assert_eq!(notes("1 3\n2 1\n3 4\n4 1\n5 5\n6 9\n7 2\n8 6\n9 5\n11 3\n12 5\n").len(), 2);
    assert_eq!(notes(&filled("3.\n‹10› :10\n‹10› :20\n").0), [Note::Labels { count: 2 }]);
}

#[test]
fn surroundings() {
    assert_all_read(
        "3",
        &[
            "Pi to 1,000,000 places\nRelease date: June 20, 2008 [EBook #50]\n\n2001\n\nVersion 1.2, about 3.14159 or so\n\n3.\n‹40›\n‹20›\n\nEnd of the book, 1993.\nPO Box 2782\nSee section 1.E.8.\nand\n61825\n",
            "$ ./pi 60\n60\n3‹60›\n\nreal\t0m0.004s\nuser\t0m0.001s\n$ ",
            "3.‹30›\n‹30›\n 941.816667 seconds\n",
            "best 3.‹15›\nshort 3.14159265359",
            "3.‹60›\nMath.PI = 3.141592653589793\nrounded: 3.14159265359\n",
            "3.‹60›\n0.0123\n",
            "3.‹60›\n1.2e-05\n",
            "3.‹60›\n15 ms\n",
            "3.‹60› Time: 0.5 s",
            "3.‹60› 12.5 seconds",
            "3.‹60› done in 3 s",
            "3.‹30›\n‹3›Time taken: 12ms",
            "3.‹60›\n1,000 digits computed\n",
            "3.‹60›\n21:20:50\n",
            "计算时间: 2025-12-14 21:20:50\n====\n3.‹50›\n====\n总位数: 1000\nn = 10000000\n",
            "took 0.52\n3‹50›",
            "3.‹40›\none\ntwo\nthree\nfour\n‹20›",
            "3.‹10›\npage two\n‹50›",
            "3.‹10› is the first row\n‹10› is the second row",
            "<pre>\n3.‹50›\n</pre>\n",
            "First digits: 3.1415926535\n\n3.‹60›\n(60 places)\n",
        ],
    );
    let line =
        |text: &str| Skipped { lines: 1, characters: text.len() as u64, figures: 0, begins: text.to_owned() };
    let (text, _) = filled("A title\n\n3.‹50› # fifty\nDone.\n");
    assert_eq!(
        notes(&text),
        [
            Note::Header { skipped: line("A title") },
            Note::Comments { count: 1 },
            Note::Footer { line: 4, column: 1, skipped: line("Done.") }
        ]
    );
}

#[test]
fn json() {
    assert_all_read(
        "3",
        &[
            "\"3.‹20›\\n‹20›\"",
            "[3, ‹1›, ‹1›, ‹1›]",
            "[\n \"3.‹10›\",\n \"‹10›\"\n]",
            "[[3, ‹1›], [‹1›, ‹1›]]",
            "[\"3.14\", \"3.‹20›\"]",
            "{\"short\": 3.14, \"year\": 2020, \"deep\": [{\"pi\": 3.‹30›}]}",
            "{\"pi\": \"3.1\", \"pi\": \"3.‹9›\"}",
        ],
    );
    let (digits, _) = read_with("{\n  \"π\": \"3.14\\n15\"}", ReadOptions::default()).unwrap();
    assert_eq!(digits.places.place(2), Some(Place { line: 2, column: 15 }));
}

#[test]
fn other_bases() {
    for (text, expected) in [
        ("3.243F6A88", "16:3.243f6a88"),
        ("243f 6a88\n85a3 08d3\nDone in 3 s", "16:.243f6a8885a308d3"),
        ("0x3.243f6a", "16:3.243f6a"),
        ("0x243F6A88, 0x85A308D3,\n", "16:.243f6a8885a308d3"),
        ("1 3\n2 2\n3 4\n4 3\n5 15\n6 6\n7 10\n", "16:3.243f6a"),
        ("[3, 2, 4, 3, 15, 6, 10]", "16:3.243f6a"),
        ("3.243", "10:3.243"),
        ("11.00100100", "2:11.00100100"),
        ("110010010000", "2:11.0010010000"),
        ("00100100 00111111", "2:.0010010000111111"),
    ] {
        assert_eq!(spelled(text), expected);
    }
}

#[test]
fn whatever_is_not_a_row_is_reported_where_it_stands() {
    let mut misses = String::new();
    for (template, cause) in [
        ("3.‹20›\n‹4›O‹9›\n‹20›", "line 2, column 5: unexpected 'O'"),
        ("3.‹40›\n‹4›O‹9›", "line 2, column 5: unexpected 'O'"),
        ("3.‹40›\nl‹4›", "line 2, column 1: unexpected 'l'"),
        ("3.‹40›\n‹4›OO‹9›", "line 2, column 5: unexpected 'O'"),
        ("3.‹40›\nx‹4› Time: 3 s", "line 2, column 1: unexpected 'x'"),
        ("3.‹40›\n‹5› oops ‹5›", "line 2, column 7: unexpected 'o'"),
        ("3.‹40›\n‹5› oops ‹1›", "line 2, column 7: unexpected 'o'"),
        ("3.‹40›\npage two\n‹3›", "line 2, column 1: unexpected text"),
        ("3.‹40›\npage two\n‹3›...", "line 2, column 1: unexpected text"),
        ("3.\n‹9›O‹9›\n‹50›", "line 2, column 10: unexpected 'O'"),
        ("3.‹40›\nsome stray words ‹5› ‹5›", "line 2, column 1: unexpected 's'"),
        ("3.‹3›I‹46›\n‹20›", "line 1, column 6: unexpected 'I'"),
        ("3.‹20›...‹10›", "line 1, column 23: unexpected '.'"),
        ("3.‹40›\n‹5›#‹5›", "line 2, column 6: unexpected '#'"),
        ("3.‹40›\n‹5›:‹5›", "line 2, column 6: unexpected ':'"),
        ("3.‹40›\n‹5› ‹5›:‹3›", "line 2, column 12: unexpected ':'"),
        ("3.‹40›\n‹5›.‹5›", "line 2, column 6: unexpected '.'"),
        ("-3.‹50›", "line 1, column 1: unexpected '-'"),
        ("3.‹50›e1", "the number has the exponent 1"),
        ("0.3‹50›", "the number has the exponent 0"),
        (
            "3.\n1 ‹10›\n11 ‹10›\n21 ‹10›\n31 ‹10›\n41 ‹5›\n46 ‹5›\n51 ‹5›\n56 ‹5›\n‹4› ‹1›",
            "line 10, column 1: this number is where a label",
        ),
        ("1 3\n2 2\n3 4\n4 3\n5 15\n6 06\n", "line 6, column 3: expected a hexadecimal digit"),
        ("{\"pi\": \"3.‹20›", "line 1, column 30: the JSON document is cut off"),
        ("{\"a\": \"3.‹5›\", \"b\": \"3.14158\"}", "the JSON values $.a and $.b differ"),
        ("[{\"i\": 9, \"d\": 3}, {\"i\": 14, \"d\": 1}]", "the JSON document holds several short numbers"),
        ("{\"a\": true}", "the JSON document holds no digits"),
        ("", "the input is empty"),
        (" \n", "the input holds no row of digits"),
        ("no digits in these 4 words", "the input holds no row of digits"),
        ("\x7fELF\x02\x01\x01\0\0\0", "the input is binary data"),
    ] {
        let found = spelled(filled(template).0);
        if !found.starts_with(cause) {
            misses += &format!("{template:?} gave {found}\n");
        }
    }
    assert!(misses.is_empty(), "{misses}");
    let zero_filled = format!("3.{}\0\0", "1".repeat(5000));
    assert!(spelled(zero_filled).starts_with("line 1, column 5003: a NUL byte"));
}

fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(io::Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_ustar();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, *content).unwrap();
    }
    archive.into_inner().unwrap()
}

#[test]
fn archives_are_read_whole_or_refused() {
    let text = format!("3.{PLACES}\n");
    let content = text.as_bytes();
    let two_members = [gzip(&content[..30]), gzip(&content[30..])].concat();
    for archive in [
        gzip(content),
        zstd::encode_all(content, 3).unwrap(),
        BufReader::new(bzip2::read::BzEncoder::new(content, bzip2::Compression::fast()))
            .bytes()
            .map(Result::unwrap)
            .collect(),
        gzip(&tar(&[("pi.txt", content), ("._pi.txt", b"x")])),
        zip(&[("pi\\", b""), ("pi\\pi.txt", content), ("__MACOSX/._pi.txt", b""), (".DS_Store", b"x")]),
    ] {
        assert_eq!(spelled(&archive), format!("10:3.{PLACES}"));
        for length in 4..archive.len() {
            assert!(spelled(&archive[..length]).contains("archive is cut off or damaged"), "at {length}");
        }
    }
    assert_eq!(spelled(two_members), format!("10:3.{PLACES}"));
    assert!(spelled(zip(&[("a", content), ("b", content)])).contains("holds 2 files"));
    assert!(spelled(tar(&[("a", content), ("b", content)])).contains("several files"));
    assert_eq!(spelled([gzip(content), vec![0; 700]].concat()), format!("10:3.{PLACES}"));
    assert!(spelled([gzip(content), b"\0\x001415".to_vec()].concat()).contains("damaged"));
}

#[test]
fn xz_and_long_zstd_windows_are_read() {
    // `printf 3.14159 | xz`
    let xz = hex::decode("fd377a585a000004e6d6b4460200210116000000742fe5a3010006332e3134313539000022d63753a1f1469a00011f07162eb8731fb6f37d010000000004595a").unwrap();
    assert_eq!(spelled(&xz), "10:3.14159");
    assert!(spelled(&xz[..xz.len() - 4]).contains("cut off or damaged"));
    let mut long = zstd::Encoder::new(Vec::new(), 1).unwrap();
    long.window_log(30).and_then(|()| long.write_all(b"3.14159")).unwrap();
    assert_eq!(spelled(long.finish().unwrap()), "10:3.14159");
}

#[test]
fn a_zip_with_one_name_twice_or_an_unknown_method_says_so() {
    let patched = |mut bytes: Vec<u8>, from: &[u8], offset: usize, byte: u8| {
        let starts: Vec<_> = memchr::memmem::find_iter(&bytes, from).collect();
        starts.into_iter().for_each(|start| bytes[start + offset] = byte);
        bytes
    };
    let twice = patched(zip(&[("pi-a", b"3.14"), ("pi-b", b"3.15")]), b"pi-b", 3, b'a');
    assert!(spelled(twice).contains("one name twice"));
    let ppmd = patched(patched(zip(&[("pi", b"3.14")]), b"PK\x01\x02", 10, 98), b"PK\x03\x04", 8, 98);
    assert!(spelled(ppmd).contains("not supported"));
    assert!(spelled(b"7z\xbc\xaf\x27\x1c").contains("7-Zip, which is not supported"));
}

#[test]
fn encodings() {
    let text = format!("π ≈\r\n3.{PLACES}\r\n");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{text}");
    let latin1 = [b"d\xe9cimales de pi\n3.\xa0", PLACES.as_bytes()].concat();
    for content in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
        latin1,
    ] {
        assert_eq!(spelled(content), format!("10:3.{PLACES}"));
    }
}

#[test]
fn limits_are_enforced() {
    let bomb = zstd::encode_all(
        b"3.1415926535897932384626433832795028841971".chain(io::repeat(b' ').take(20 << 20)),
        1,
    )
    .unwrap();
    let header = format!("{}3.{PLACES}", "words words\n".repeat(100_000)).into_bytes();
    let nested = format!("{}3.14{}", "{\"a\":".repeat(70), "}".repeat(70)).into_bytes();
    for content in [bomb, header, nested] {
        assert_eq!(read_with(content, ReadOptions::default()).err().unwrap().kind(), ErrorKind::Limit);
    }
}

#[test]
fn a_very_long_line_keeps_its_columns() {
    for group in ["1415926535", "14159 ", "14159\u{a0}", "14,", "141\x1b[0m"] {
        let (count, per_group) = (40_000, group.bytes().take_while(u8::is_ascii_digit).count());
        let (digits, _) = read_with(
            format!("3.{}7 # 1{}", group.repeat(count), "2".repeat(70_000)),
            ReadOptions::default(),
        )
        .unwrap();
        assert_eq!(digits.places.digits.len(), count * per_group + 1);
        assert_eq!(
            digits.places.place(count * per_group),
            Some(Place { line: 1, column: (3 + count * group.chars().count()) as u64 })
        );
    }
}

#[test]
fn strict_takes_one_format_only() {
    let strict = |text: &str| {
        read_with(text, ReadOptions { syntax: Syntax::Strict, ..ReadOptions::default() })
            .map(drop)
            .map_err(|error| error.place())
    };
    for text in ["3.1415", "3.1415\n", "3.243f6a\n"] {
        assert_eq!(strict(text), Ok(()));
    }
    for (text, line, column) in [
        ("31415", 1, 2),
        (" 3.14", 1, 1),
        ("3.14 15", 1, 5),
        ("3.14\r\n", 1, 5),
        ("3.14\n\n", 2, 1),
        ("3.14e0", 1, 5),
        ("\u{feff}3.14", 1, 1),
    ] {
        assert_eq!(strict(text), Err(Some(Place { line, column })), "{text:?}");
    }
}

/// Whatever is read from mangled text, each digit stands where the reader says it does.
#[test]
fn mangled_text_never_panics_or_invents_a_digit() {
    let pieces = [
        "3",
        ".",
        "14159",
        "26535897932384626433",
        "1",
        "2",
        "10",
        "15",
        "243f",
        "0x",
        " ",
        "  ",
        "\n",
        "\n",
        "\r",
        "\t",
        ",",
        ":",
        "-",
        "#",
        "//",
        "\\",
        "(",
        ")",
        "[",
        "]",
        "<",
        ">",
        "{",
        "}",
        "\"",
        "`",
        "e",
        "...",
        "=",
        "pi",
        "ms",
        "π",
        "…",
        "位",
        "\u{200e}",
        "\x1b[0m",
        "\x1b",
        "1. ",
        "2. ",
        "+",
    ];
    let (mut rng, mut read) = (fastrand::Rng::with_seed(18), 0);
    for _ in 0..60_000 {
        let text: String = (0..rng.usize(1..16)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        let start = [Start::Opening, Start::At(0), Start::At(7)][rng.usize(..3)];
        let outcome =
            std::panic::catch_unwind(|| read_with(&text, ReadOptions { start, ..ReadOptions::default() }));
        let Ok((digits, _)) = outcome.unwrap_or_else(|_| panic!("{text:?}")) else { continue };
        let plain = text.replace("\r\n", "\n").replace('\r', "\n");
        for (index, &digit) in
            digits.places.digits.iter().enumerate().filter(|(_, digit)| digit.is_ascii_digit())
        {
            let Place { line, column } = digits.places.place(index).unwrap();
            let found =
                plain.lines().nth(line as usize - 1).and_then(|line| line.chars().nth(column as usize - 1));
            assert!(
                found == Some(char::from(digit)) || text.starts_with(['[', '{', '"']) || plain != text,
                "{text:?}"
            );
        }
        read += 1;
    }
    assert!(read > 1000);
}

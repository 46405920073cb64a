//! Rows in frames that are drawn from a grammar at random, whole and damaged.

use fastrand::Rng;

use super::PI;
use crate::arith::Arith;
use crate::pi::{Method, References};
use crate::verify::check::{Source, check};
use crate::verify::{CheckOptions, Verdict};

/// What a program may print beside its digits.
#[derive(Clone)]
enum Cell {
    Word(String),
    RowNumber { from: usize },
    FirstPosition { padding: usize },
    LastPosition,
    Range,
    Clock,
    Date,
    Seconds,
    Noise,
    Named(String, Box<Cell>),
    Enclosed(&'static str, Box<Cell>, &'static str),
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Pronounceable, so that it is no hexadecimal number.
fn word(rng: &mut Rng) -> String {
    let syllable = |rng: &mut Rng| [pick(rng, b"hkmnprtvw"), pick(rng, b"aeiou")].map(char::from);
    (0..rng.usize(2..5)).flat_map(|_| syllable(rng)).collect()
}

impl Cell {
    fn random(rng: &mut Rng) -> Self {
        let plain = match rng.u8(..10) {
            0 | 1 => Self::Word(word(rng)),
            2 => Self::RowNumber { from: rng.usize(..2) },
            3 => Self::FirstPosition { padding: pick(rng, &[0, 0, 6]) },
            4 => Self::LastPosition,
            5 => Self::Range,
            6 => Self::Clock,
            7 => Self::Date,
            8 => Self::Seconds,
            _ => Self::Noise,
        };
        match rng.u8(..6) {
            0 => Self::Named(word(rng), Box::new(plain)),
            1 => {
                let (open, close) = pick(rng, &[("[", "]"), ("(", ")"), ("", ":"), ("<", ">")]);
                Self::Enclosed(open, Box::new(plain), close)
            }
            _ => plain,
        }
    }

    fn written(&self, row: usize, width: usize) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::RowNumber { from } => (row + from).to_string(),
            Self::FirstPosition { padding } => format!("{:0padding$}", row * width + 1),
            Self::LastPosition => (row * width + width).to_string(),
            Self::Range => format!("{}-{}", row * width + 1, row * width + width),
            Self::Clock => format!("17:{:02}:{:02}", 8 + row / 20, 3 * row % 60),
            Self::Date => "2031-07-22".to_owned(),
            Self::Seconds => format!("{:.3}", 0.017 * (row + 1) as f64),
            Self::Noise => (Rng::with_seed(row as u64).u32(..900)).to_string(),
            Self::Named(name, cell) => format!("{name}={}", cell.written(row, width)),
            Self::Enclosed(open, cell, close) => format!("{open}{}{close}", cell.written(row, width)),
        }
    }
}

struct Frame {
    left: Vec<Cell>,
    right: Vec<Cell>,
    delimiter: &'static str,
    /// Around the field.
    name: String,
    quote: &'static str,
    width: usize,
    opening: &'static str,
    header: String,
    footer: &'static str,
}

impl Frame {
    fn random(rng: &mut Rng) -> Self {
        let cells = |rng: &mut Rng, count| (0..count).map(|_| Cell::random(rng)).collect();
        let (left, right) = (rng.usize(..4), pick(rng, &[0, 0, 1, 2]));
        Self {
            left: cells(rng, left),
            right: cells(rng, right),
            delimiter: pick(rng, &[" ", " ", ",", ", ", ";", "\t", " | ", "  "]),
            name: if rng.u8(..4) == 0 { format!("{}=", word(rng)) } else { String::new() },
            quote: pick(rng, &["", "", "", "\"", "'"]),
            width: pick(rng, &[8, 10, 12, 20, 25, 50, 64]),
            opening: pick(rng, &["3.", "3.", ""]),
            header: if rng.bool() { format!("{} {}\n", word(rng), word(rng)) } else { String::new() },
            footer: pick(rng, &["", "", "\nAll done.\n", "Finished in 0.52 s\n"]),
        }
    }

    fn around(&self, fields: &[String]) -> String {
        let Self { name, quote, .. } = self;
        let line = |(row, field): (usize, &String)| {
            let opening = if row == 0 { self.opening } else { "" };
            let cells = |cells: &[Cell]| cells.iter().map(|cell| cell.written(row, self.width)).collect();
            let own = vec![format!("{name}{quote}{opening}{field}{quote}")];
            [cells(&self.left), own, cells(&self.right)].concat().join(self.delimiter) + "\n"
        };
        let rows: String = fields.iter().enumerate().map(line).collect();
        format!("{}{rows}{}", self.header, self.footer)
    }
}

/// The fields with a changed digit, with a row lost, and with junk from some row on.
fn damaged(rng: &mut Rng, fields: &[String]) -> [Vec<String>; 3] {
    let (mut changed, mut lost, mut junk) = (fields.to_vec(), fields.to_vec(), fields.to_vec());
    // A changed last digit may be π rounded, and a lost last row leaves π.
    let (row, width) = (rng.usize(..fields.len()), fields[0].len());
    let index = rng.usize(..width - 1);
    let other = (changed[row].as_bytes()[index] - b'0' + rng.u8(1..10)) % 10;
    changed[row].replace_range(index..=index, &other.to_string());
    lost.remove(rng.usize(..fields.len() - 1));
    let stand_in = pick(rng, &["", "", "", "NaN", "null", "NA", "********", "8.97932E+11", "#VALUE!"]);
    for field in &mut junk[rng.usize(1..fields.len())..] {
        *field = if stand_in.is_empty() {
            (0..width).map(|_| rng.digit(10)).collect()
        } else {
            stand_in.to_owned()
        };
    }
    [changed, lost, junk]
}

#[test]
fn in_any_frame_damage_never_passes_and_right_digits_are_never_misjudged() {
    let variable = |name| std::env::var(name).ok().map(|value: String| value.parse().unwrap());
    let (seed, frames) = (variable("FRAMES_SEED").unwrap_or(24), variable("FRAMES").unwrap_or(600));
    let (arith, mut rng) = (Arith::default(), Rng::with_seed(seed));
    let mut references = References::new(&arith, &[Method::Series]);
    let mut judged =
        |text: &str| check(Source::Bytes(text.as_bytes()), &CheckOptions::new(), &mut references);
    let (mut faults, mut refusals) = (Vec::new(), Vec::new());
    for _ in 0..frames {
        let frame = Frame::random(&mut rng);
        let rows = pick(&mut rng, &[3, 4, 6, 10, 30]);
        let fields: Vec<_> = (0..rows).map(|row| PI[row * frame.width..][..frame.width].to_owned()).collect();
        let text = frame.around(&fields);
        match judged(&text) {
            Ok(report) if report.is_correct() && report.digits() == (rows * frame.width) as u64 => {}
            Ok(report) => {
                faults.push(format!("{:?} with {} digits: {text:?}", report.verdict(), report.digits()))
            }
            Err(error) => refusals.push(format!("{error}: {text:?}")),
        }
        for text in damaged(&mut rng, &fields).map(|fields| frame.around(&fields)) {
            if judged(&text).is_ok_and(|report| report.verdict() == Verdict::Correct) {
                faults.push(format!("a false pass: {text:?}"));
            }
        }
    }
    let summary = format!("{} faults and {} refusals in {frames} frames", faults.len(), refusals.len());
    println!("{summary}");
    assert!(
        faults.is_empty() && 50 * refusals.len() as u64 <= frames,
        "{summary}\n{}\n{}",
        faults.join("\n"),
        refusals.join("\n")
    );
}

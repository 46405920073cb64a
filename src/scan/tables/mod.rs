//! The verdict on arrays of digits, decimal limbs or hexadecimal words. They are found by their content:
//! they open with a constant's digits, from its start or from where another table in the file ends.

mod words;

use std::sync::LazyLock;

use regex::bytes::Regex;

use self::words::Table;
use super::evidence::{Account, Evidence};
use super::finding::{Correction, Edit, Finding, Reason, Verdict, changes_length, in_case_of};
use super::hazard::{self, Hazard};
use super::known::{Known, index_of};
use super::lexer;
use super::role::{Role, Source};
use crate::arith::Base;
use crate::arith::rounding::{common_prefix, is_opening_of, rounded};
use crate::error::Result;
use crate::pi::constants::CONSTANTS;
use crate::verify::diagnosis::slip::{self, Kind};

/// Programs sort 3, 1, 4, 1, 5, 9, 2, 6 with no thought of π.
const FEWEST_DIGITS: usize = 16;
/// A table is recognised by this many digits, of which two may be wrong.
const OPENING_DIGITS: usize = 24;
const RIGHT_AFTER_SLIP: usize = 8;
/// A longer word fits no machine integer. It is a string, so it has lost no leading zeros.
const LONGEST_LIMB: usize = 19;
/// A prime or a key that is made from a constant differs from it in fewer last digits than this.
const SHORTEST_TAIL: usize = 8;
/// So many digits in a row, anywhere in the constant, show that rows were moved. This many runs are tried.
const RESUMING_DIGITS: usize = 12;
const RESUMING_PROBES: usize = 8;
/// How far beyond a table the constant is known, for rows that were dropped.
const SPARE_DIGITS: usize = 256;
const TABULATED: [&str; 6] = ["pi", "2/pi", "2*pi", "pi/2", "pi/4", "1/pi"];

/// How far before a cue a table may start, and how far after it its opening may end.
const CUE_REACH: [usize; 2] = [600, 2400];

/// Where a table may be. Each constant has two cues, so that a slip in one hides nothing.
fn cues(text: &[u8]) -> impl Iterator<Item = usize> {
    static CUES: LazyLock<Regex> = LazyLock::new(|| {
        let hexadecimal =
            "243f|243F|85a3|85A3|a2f9|A2F9|4e44|4E44|0x24, 0x3|0x24,0x3|0xa2, 0xf|0xA2, 0xF|517c|517C";
        let decimal = r"1415|9265|2831|6366|5707|7853|3183|3, 1, 4|3,1,4|2, 6, 5|2,6,5|14, 15, |141, 592";
        Regex::new(&format!("{hexadecimal}|{decimal}")).expect("the cues are valid")
    });
    // A cue opens a word, or follows its prefix or first digit.
    CUES.find_iter(text).map(|cue| cue.start()).filter(|&start| match text[..start] {
        [.., b'0', b'x' | b'X'] | [] => true,
        [.., before, b'1' | b'3' | b'6'] | [.., before] => !before.is_ascii_alphanumeric() && before != b'.',
    })
}

/// A table's digits, with each word padded to the common width.
struct Spelled {
    table: Table,
    digits: Vec<u8>,
    /// Where each word starts among them.
    starts: Vec<usize>,
}

impl Spelled {
    fn new(text: &[u8], mut table: Table) -> Self {
        let zeros =
            table.words.iter().take_while(|word| word.iter().all(|&offset| text[offset] == b'0')).count();
        table.words.drain(..zeros.min(table.words.len() - 1).min(3));
        // The commonest length, because a slip may lengthen one word.
        let mut lengths: Vec<_> = table.words.iter().skip(1).take(16).map(Vec::len).collect();
        lengths.sort_unstable();
        let width =
            lengths.get(lengths.len() * 2 / 3).copied().filter(|&width| width <= LONGEST_LIMB).unwrap_or(0);
        let (mut digits, mut starts) = (Vec::new(), Vec::new());
        for (index, word) in table.words.iter().enumerate() {
            starts.push(digits.len());
            let is_integer_part = index == 0 && (table.base == Base::Decimal || word.len() == 1);
            digits.resize(
                digits.len() + if is_integer_part { 0 } else { width.saturating_sub(word.len()) },
                b'0',
            );
            digits.extend(word.iter().map(|&offset| text[offset].to_ascii_lowercase()));
        }
        Self { table, digits, starts }
    }

    fn opens_as(&self, right: &[u8]) -> bool {
        let opening = &self.digits[..self.digits.len().min(OPENING_DIGITS)];
        let (wrong, agreed) =
            (opening.iter().zip(right).filter(|(a, b)| a != b).count(), common_prefix(opening, right));
        let is_slip = || {
            slip::explanations(opening, right, self.table.base).take(4).any(|slip| {
                slip.right_after >= RIGHT_AFTER_SLIP && slip.index + slip.right_after >= FEWEST_DIGITS
            })
        };
        wrong <= opening.len() / 12 || agreed >= FEWEST_DIGITS || (agreed >= 4 && is_slip())
    }

    /// The number of the word that holds a digit.
    fn word_of(&self, index: usize) -> usize {
        self.starts.partition_point(|&start| start <= index) - 1
    }

    /// `right` starts where the table does, and `before` places precede it, or −1 for the integer part.
    fn judge(&self, source: &Source, constant: usize, right: &[u8], before: i64) -> Finding {
        let reason = self.reason(right, source.role());
        let is_wrong = reason.verdict() == Verdict::Wrong;
        Finding {
            span: self.table.span.clone(),
            constant: CONSTANTS[constant].name,
            base: self.table.base,
            digits: (self.digits.len() as i64 + before.min(0)).max(0) as u64,
            reason,
            evidence: None,
            correction: is_wrong.then(|| self.correction(source, reason, right, before)),
        }
    }

    fn reason(&self, right: &[u8], role: Role) -> Reason {
        let (found, base) = (&self.digits[..], self.table.base);
        if is_opening_of(found, right, base) {
            return Reason::Digits;
        }
        let mut slips = slip::explanations(found, right, base);
        if let Some(slip) = slips.find(|slip| slip.right_after >= RIGHT_AFTER_SLIP) {
            Reason::Slip(slip.kind)
        } else if self.has_few_changes(right) {
            Reason::Slip(Kind::Changed)
        } else if self.goes_astray(right, role) {
            Reason::Astray
        } else {
            Reason::Unexplained
        }
    }

    /// Among many right words, a few wrong digits are no other data.
    fn has_few_changes(&self, right: &[u8]) -> bool {
        let found = &self.digits;
        let wrong = found.iter().zip(right).filter(|(a, b)| a != b).count();
        let is_single_digits = self.starts.len() == found.len();
        !is_single_digits
            && found.len() >= 64
            && wrong <= found.len() / 32
            && common_prefix(found, right) + 1 < found.len()
            && self.is_sparse(right)
    }

    /// Whether the rest was meant to be the constant, and is no other data that follows it.
    fn goes_astray(&self, right: &[u8], role: Role) -> bool {
        let (found, words) = (&self.digits[..], &self.table.words);
        let index = common_prefix(found, right);
        let word = self.word_of(index);
        let is_string = words[word].len() > LONGEST_LIMB;
        let is_second_number = is_string && word == 1 && index < self.starts[word] + SHORTEST_TAIL;
        // Keys and seeds may follow a constant's hexadecimal words in one array, but nothing follows its limbs.
        let is_limb =
            self.table.base == Base::Decimal && word > 1 && words[word].len() == words[word - 1].len();
        let is_one_number = (is_string || is_limb) && !is_second_number;
        let tail = &found[index..];
        let mut probes = tail.chunks_exact(RESUMING_DIGITS).take(RESUMING_PROBES);
        let resumes = probes.any(|probe| memchr::memmem::find(right, probe).is_some());
        let is_padding = tail.iter().all(|&digit| digit == b'0');
        tail.len() >= SHORTEST_TAIL
            && !is_padding
            && (is_one_number || resumes)
            && Evidence::of_string(Account::of(found, right, self.table.base), role).shows_a_fault()
    }

    fn hazard(&self, source: &Source, reason: Reason, edits: &[Edit], ends_a_word: bool) -> Option<Hazard> {
        let is_seed = self.table.words.len() == 1 && self.digits.len() < OPENING_DIGITS;
        hazard::of_surroundings(source, &self.table.span).or(match reason {
            Reason::Slip(Kind::Dropped(_) | Kind::Inserted(_)) => Some(Hazard::Shift),
            _ if changes_length(edits) => Some(Hazard::Length),
            Reason::Slip(Kind::Changed) if edits.len() > 1 || is_seed => Some(Hazard::Unproven),
            // Multipliers are made odd, and low bits are masked.
            Reason::Slip(Kind::Changed) if ends_a_word && self.table.base == Base::Hexadecimal => {
                Some(Hazard::Offset)
            }
            Reason::Slip(_) => None,
            _ => Some(Hazard::Unproven),
        })
    }

    fn correction(&self, source: &Source, reason: Reason, right: &[u8], before: i64) -> Correction {
        let (found, edits) = (&self.digits, self.edits(source.text, right));
        let index = common_prefix(found, right);
        let word = &self.table.words[self.word_of(index)];
        let end = self.starts.get(self.word_of(index) + 1).copied().unwrap_or(found.len());
        let hazard = self.hazard(source, reason, &edits, index + 1 == end);
        Correction {
            offset: word[word.len().saturating_sub(end - index)],
            position: (before + index as i64 + 1).max(0) as u64,
            expected: right[index].into(),
            found: found[index].into(),
            edits,
            shown: word[0]..word[word.len() - 1] + 1,
            changes: None,
            hazard,
        }
    }

    /// Whether no word is wrong throughout, as other data after the constant would be.
    fn is_sparse(&self, right: &[u8]) -> bool {
        let last = self.starts[self.starts.len() - 1].max(self.digits.len().saturating_sub(8));
        self.digits[last..].iter().zip(&right[last..]).filter(|(a, b)| a != b).count() <= 2
    }

    fn edits(&self, text: &[u8], right: &[u8]) -> Vec<Edit> {
        let (model, ends) =
            (&text[self.table.span.clone()], self.starts[1..].iter().copied().chain([self.digits.len()]));
        let rounded = rounded(right, self.digits.len(), self.table.base);
        let is_rounded = rounded.last() == self.digits.last();
        let right = in_case_of(model, if is_rounded { &rounded } else { &right[..self.digits.len()] });
        let mut edits = Vec::new();
        for ((word, &start), end) in self.table.words.iter().zip(&self.starts).zip(ends) {
            // A word without its leading zeros may need more digits, or fewer: C reads 0345 as octal.
            let (padding, own) = right[start..end].split_at(end - start - word.len());
            let is_bare = self.table.base == Base::Decimal
                && word.len() > 1
                && word.len() <= LONGEST_LIMB
                && text[word[0]] != b'0';
            let mut zeros = lexer::run_length(&right[start..end - 1], |&digit| digit == b'0');
            zeros = if is_bare { zeros } else { zeros.min(padding.len()) };
            edits.extend((zeros < padding.len()).then(|| (word[0]..word[0], padding[zeros..].to_vec())));
            for (index, (&offset, &digit)) in word.iter().zip(own).enumerate() {
                let digit = Vec::from_iter((padding.len() + index >= zeros).then_some(digit));
                edits.extend(
                    (!text[offset..=offset].eq_ignore_ascii_case(&digit))
                        .then_some((offset..offset + 1, digit)),
                );
            }
        }
        edits
    }
}

pub fn find(source: &Source, known: &Known) -> Result<Vec<Finding>> {
    let text = source.text;
    // Most cues are chance, and a look around each is far cheaper than reading every table of a file.
    let mut searched = 0;
    for cue in cues(text) {
        if cue + CUE_REACH[1] > searched {
            searched = cue + 2 * CUE_REACH[1];
            let around = &text[cue.saturating_sub(CUE_REACH[0])..text.len().min(searched)];
            if !find_in(&Source::plain(around), known)?.is_empty() {
                return find_in(source, known);
            }
        }
    }
    Ok(Vec::new())
}

fn find_in(source: &Source, known: &Known) -> Result<Vec<Finding>> {
    let text = source.text;
    let mut tables: Vec<_> =
        words::tables(text, FEWEST_DIGITS).map(|table| Spelled::new(text, table)).collect();
    let mut findings = Vec::new();
    for (constant, base) in TABULATED
        .map(index_of)
        .into_iter()
        .flat_map(|constant| [(constant, Base::Decimal), (constant, Base::Hexadecimal)])
    {
        if !tables.iter().any(|spelled| spelled.table.base == base) {
            continue;
        }
        let point = known.digits(constant, base, 2 * OPENING_DIGITS)?.point as usize;
        // With the integer part and without, and then wherever a table ends.
        let mut starts = vec![0, point];
        starts.dedup();
        while let Some(start) = starts.pop() {
            let opening = known.digits(constant, base, start + 4 * OPENING_DIGITS)?;
            let opening = &opening.digits[start..];
            let is_exact = |spelled: &Spelled| common_prefix(&spelled.digits, opening) >= FEWEST_DIGITS;
            // Where one table goes on exactly, another that is only like it belongs elsewhere.
            let needs_exact = start > point && tables.iter().any(is_exact);
            let fits = |spelled: &mut Spelled| {
                spelled.table.base == base
                    && if needs_exact { is_exact(spelled) } else { spelled.opens_as(opening) }
            };
            let matching: Vec<_> = tables.extract_if(.., fits).collect();
            for spelled in matching {
                let right = known.digits(constant, base, start + spelled.digits.len() + SPARE_DIGITS)?;
                findings.push(spelled.judge(
                    source,
                    constant,
                    &right.digits[start..],
                    start as i64 - point as i64,
                ));
                if starts.last() != Some(&(start + spelled.digits.len())) {
                    starts.push(start + spelled.digits.len());
                }
            }
        }
    }
    Ok(findings)
}

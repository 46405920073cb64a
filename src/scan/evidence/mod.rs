//! Whether a literal that is not a constant's digits is a mistyped constant.
//!
//! Its digits and the clues around it each have a weight on two questions, and the weights are added.
//! It is wrong if both sums reach [`TO_REPORT`]. Its own digits justify a correction if they reach
//! [`TO_CORRECT`] as those of a literal with no name, with every clue against them and none in their favour.

mod account;
mod clues;

use std::ops::Add;

pub use self::account::{Account, Ending};
pub use self::clues::{Clue, Weight};
use super::context::{Context, Name, Operation, Strength};
use super::role::Role;
use crate::pi::constants::CONSTANTS;

pub const TO_REPORT: Weight = Weight::new(5.0, 2.0);
pub const TO_CORRECT: Weight = Weight::new(7.0, 3.0);

/// More digits than a quadruple float has, and than tables of mathematical functions print.
const LONG_DIGITS: f64 = 40.0;
/// A float of any precision, printed, may differ from the constant in this many last digits.
const FLOAT_TAIL: usize = 4;
/// Twice what the widest float has.
const LOST_DIGITS: f64 = 150.0;
/// The margins that programs leave show in a float.
const MARGIN_DIGITS: f64 = 8.0;
/// No program adds to a constant what a double would lose.
const DOUBLE_DIGITS: f64 = 17.0;
/// A change among these first digits is more often a sum, such as π + 0.5, than a slip.
const LEADING_DIGITS: usize = 3;
/// Any program has a few long numbers.
const CROWD_NUMBERS: u64 = 10;
/// So many different values near one constant are a function's, which have any length.
const TABLE_OF_RESULTS: u64 = 4;
const LESS_COMMON: [&str; 5] = ["2*pi", "pi/2", "pi/4", "pi/180", "180/pi"];

/// What is known of a literal's whole file.
#[derive(Clone, Copy)]
pub struct FileFacts {
    pub role: Role,
    pub long_numbers: u64,
    /// Different inexact values near the same constant, this one among them.
    pub near_values: u64,
}

#[derive(Clone, Debug)]
pub struct Evidence {
    pub account: Account,
    pub clues: Vec<Clue>,
    /// The digits, with all that would speak against a fault if the literal had no name and were no factor.
    unaided: Weight,
}

/// What the digits weigh alone. A computed value also starts right, so only those after a slip show a mistake.
pub fn weight_of_digits(account: &Account) -> Weight {
    let after = account.decimal(account.after) - account.cost();
    Weight::new(account.decimal(account.before) + after, after + 1.0)
}

/// Whether a literal with no name and no product around it could still be reported.
pub fn may_suffice_alone(account: &Account, long_numbers: u64) -> bool {
    let crowd = Clue::Crowd(long_numbers.max(CROWD_NUMBERS));
    (weight_of_digits(account) + Clue::AngularWord.weight() + crowd.weight()).reaches(TO_REPORT)
}

/// The clue of a literal that is longer than floats are, and fails before its last digits.
fn length_clue(account: &Account) -> Option<Clue> {
    let before = account.decimal(account.before);
    // What is right beyond any double and then goes on at length with no likeness is no float's print.
    let is_lost = before > DOUBLE_DIGITS
        && 2 * account.after < account.length - account.before
        && account.decimal(account.length) >= LOST_DIGITS;
    let digits = if is_lost { account.decimal(account.length) } else { before };
    (digits >= LONG_DIGITS && account.length > account.before + FLOAT_TAIL).then_some(Clue::Length(digits))
}

/// What speaks for a literal besides its digits.
#[derive(Clone, Copy)]
struct Support {
    naming: Option<Strength>,
    operation: Operation,
}

fn clues(
    account: &Account,
    constant: usize,
    context: &Context,
    file: FileFacts,
    support: Support,
) -> Vec<Clue> {
    let (Support { naming, operation }, expression) = (support, &context.expression);
    let is_strongly_named = naming > Some(Strength::Weak);
    let is_qualified = context.name == Some(Name::Qualified);
    let is_test = file.role == Role::Test || expression.is_assertion;
    // A name or a conversion picks the literal out from all the others, and says which constant it is.
    let is_anonymous = naming.is_none() && operation != Operation::Conversion;
    let is_among_numbers = is_anonymous && expression.has_other_numbers;
    // A result stands alone, and has others beside it or more terms in its last digits.
    let is_result = is_anonymous && operation == Operation::None && (is_among_numbers || !account.is_whole());
    let is_sum_likely =
        is_test || is_qualified || expression.is_compared || is_result || account.before < LEADING_DIGITS;
    let is_sum = account.in_place > 0 && is_sum_likely && !is_strongly_named;
    // The next term of a series starts by three times the place of the first, and a lone term is written briefly.
    let longest_sum = LOST_DIGITS + 2.0 * account.decimal(account.before);
    let is_in_a_table_of_results = is_anonymous && file.near_values >= TABLE_OF_RESULTS;
    let length = length_clue(account).filter(|_| !is_in_a_table_of_results);
    let name = CONSTANTS[constant].name;
    let is_less_common = LESS_COMMON.contains(&name);
    let clues = [
        (is_strongly_named, Clue::StrongName),
        (naming == Some(Strength::Weak), Clue::WeakName),
        (operation == Operation::Conversion, Clue::Conversion),
        (operation == Operation::Product, Clue::Factor),
        (is_anonymous && expression.has_angular_word, Clue::AngularWord),
        (is_qualified, Clue::QualifiedName),
        (expression.is_compared, Clue::Comparison),
        (is_among_numbers, Clue::OtherNumbers),
        (context.is_prose, Clue::Prose),
        (is_test, Clue::Test),
        (account.ending == Ending::RoundedUp, Clue::RoundedUp),
        (is_sum, Clue::Sum(account.decimal(account.in_place).min(longest_sum))),
        (naming.is_none() && is_less_common, Clue::LessCommonConstant),
        (naming.is_none() && !is_less_common && name != "pi", Clue::RareConstant),
        (is_anonymous && file.long_numbers > CROWD_NUMBERS, Clue::Crowd(file.long_numbers)),
        (is_anonymous && file.near_values > 1, Clue::Scatter(file.near_values)),
    ];
    clues.into_iter().filter_map(|(holds, clue)| holds.then_some(clue)).chain(length).collect()
}

impl Evidence {
    pub fn gather(account: Account, constant: usize, context: &Context, file: FileFacts) -> Self {
        let clues_with =
            |naming, operation| clues(&account, constant, context, file, Support { naming, operation });
        let against = clues_with(None, Operation::None).into_iter().map(|clue| clue.weight().adverse());
        let unaided = against.fold(weight_of_digits(&account), Weight::add);
        Self { clues: clues_with(context.naming(constant), context.expression.operation), unaided, account }
    }

    /// For a string of digits with no point, which has no name and is in no expression.
    pub fn of_string(account: Account, role: Role) -> Self {
        let clues = [length_clue(&account), (role == Role::Test).then_some(Clue::Test)];
        Self { unaided: weight_of_digits(&account), account, clues: clues.into_iter().flatten().collect() }
    }

    pub fn total(&self) -> Weight {
        self.clues.iter().fold(weight_of_digits(&self.account), |sum, clue| sum + clue.weight())
    }

    pub fn shows_a_fault(&self) -> bool {
        self.total().reaches(TO_REPORT)
    }

    pub fn digits_justify_a_correction(&self) -> bool {
        self.account.is_whole() && self.unaided.reaches(TO_CORRECT)
    }

    /// Whether it could be the constant plus a round number on purpose. A margin such as 10⁻⁶ is given
    /// anywhere but to π by its name. Other sums are bounds and arguments, and not factors.
    pub fn may_be_an_offset(&self, constant: usize) -> bool {
        let (account, has) = (&self.account, |clue| self.clues.contains(&clue));
        let before = account.decimal(account.before);
        let is_ruled_out = if account.is_off_by_one && before <= MARGIN_DIGITS {
            has(Clue::StrongName) && CONSTANTS[constant].name == "pi"
        } else {
            before >= DOUBLE_DIGITS || [Clue::StrongName, Clue::Conversion, Clue::Factor].into_iter().any(has)
        };
        account.is_round_offset() && !is_ruled_out
    }
}

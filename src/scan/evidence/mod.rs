//! Whether a literal that is not a constant's digits is a mistyped constant.
//!
//! Its digits and the clues around it each have a weight on two questions, and the weights are added.
//! It is wrong if both sums reach [`TO_REPORT`]. Its own digits justify a correction if they reach
//! [`TO_CORRECT`] with every clue against them and none in their favour.

mod account;
mod clues;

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
/// No program adds to a constant what a double would lose.
const DOUBLE_DIGITS: f64 = 17.0;
/// A change among these first digits is more often a sum, such as π + 0.5, than a slip.
const LEADING_DIGITS: usize = 3;
/// Any program has a few long numbers.
const CROWD_NUMBERS: u64 = 10;
const LESS_COMMON: [&str; 5] = ["2*pi", "pi/2", "pi/4", "pi/180", "180/pi"];

/// What is known of a literal's whole file.
#[derive(Clone, Copy)]
pub struct Setting {
    pub role: Role,
    pub long_numbers: u64,
    /// Different inexact values near the same constant, this one among them.
    pub near_values: u64,
}

#[derive(Clone, Debug)]
pub struct Evidence {
    pub account: Account,
    pub clues: Vec<Clue>,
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

fn fails_deep_inside(account: &Account) -> bool {
    account.decimal(account.before) >= LONG_DIGITS && account.length > account.before + FLOAT_TAIL
}

impl Evidence {
    pub fn gather(account: Account, constant: usize, context: &Context, setting: Setting) -> Self {
        let (naming, expression) = (context.naming(constant), &context.expression);
        let is_strongly_named = naming > Some(Strength::Weak);
        let is_qualified = context.name == Some(Name::Qualified);
        let is_test = setting.role == Role::Test || expression.is_assertion;
        let is_compared = expression.operation == Operation::Comparison;
        let is_conversion = expression.operation == Operation::Conversion;
        // A name or a conversion picks the literal out from all the others, and says which constant it is.
        let is_anonymous = naming.is_none() && !is_conversion;
        let is_among_numbers = is_anonymous && expression.has_other_numbers;
        // A result stands alone, and has others beside it or more terms in its last digits.
        let is_result = is_anonymous
            && expression.operation == Operation::None
            && (is_among_numbers || !account.is_whole());
        let is_sum_likely =
            is_test || is_qualified || is_compared || is_result || account.before < LEADING_DIGITS;
        let is_sum = account.in_place > 0 && is_sum_likely && !is_strongly_named;
        let is_rounded_up = account.ending == Ending::RoundedUp;
        let (before, name) = (account.decimal(account.before), CONSTANTS[constant].name);
        let is_less_common = LESS_COMMON.contains(&name);
        let clues = [
            (is_strongly_named, Clue::StrongName),
            (naming == Some(Strength::Weak), Clue::WeakName),
            (is_conversion, Clue::Conversion),
            (expression.operation == Operation::Product, Clue::Factor),
            (is_anonymous && expression.has_angular_word, Clue::AngularWord),
            (fails_deep_inside(&account), Clue::Length(before)),
            (is_qualified, Clue::QualifiedName),
            (is_compared, Clue::Comparison),
            (is_among_numbers, Clue::OtherNumbers),
            (context.is_prose, Clue::Prose),
            (is_test, Clue::Test),
            (is_rounded_up, Clue::RoundedUp),
            (is_sum, Clue::Sum(account.decimal(account.in_place))),
            (naming.is_none() && is_less_common, Clue::LessCommonConstant),
            (naming.is_none() && !is_less_common && name != "pi", Clue::RareConstant),
            (is_anonymous && setting.long_numbers > CROWD_NUMBERS, Clue::Crowd(setting.long_numbers)),
            (is_anonymous && setting.near_values > 1, Clue::Scatter(setting.near_values)),
        ];
        Self { account, clues: clues.into_iter().filter_map(|(holds, clue)| holds.then_some(clue)).collect() }
    }

    /// For a string of digits with no point, which has no name and is in no expression.
    pub fn of_string(account: Account, role: Role) -> Self {
        let before = account.decimal(account.before);
        let clues = [
            fails_deep_inside(&account).then_some(Clue::Length(before)),
            (role == Role::Test).then_some(Clue::Test),
        ];
        Self { account, clues: clues.into_iter().flatten().collect() }
    }

    pub fn total(&self) -> Weight {
        self.clues.iter().fold(weight_of_digits(&self.account), |sum, clue| sum + clue.weight())
    }

    pub fn shows_a_fault(&self) -> bool {
        self.total().reaches(TO_REPORT)
    }

    pub fn digits_justify_a_correction(&self) -> bool {
        let sum = self
            .clues
            .iter()
            .fold(weight_of_digits(&self.account), |sum, clue| sum + clue.weight().adverse());
        self.account.is_whole() && sum.reaches(TO_CORRECT)
    }

    /// Whether it could be the constant plus a round number on purpose. Those are bounds and arguments, not factors.
    pub fn may_be_an_offset(&self) -> bool {
        let rules_out = |clue: &Clue| matches!(clue, Clue::StrongName | Clue::Conversion | Clue::Factor);
        self.account.is_round_offset()
            && self.account.decimal(self.account.before) < DOUBLE_DIGITS
            && !self.clues.iter().any(rules_out)
    }
}

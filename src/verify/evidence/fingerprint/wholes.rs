//! The integer part of a decimal file's side: Σ x_j·H_j modulo each prime, where H_j = (H_(j−1) − t_(j−1))/B.
//!
//! Each H_j waits for the last. But n steps from H give H/B^n more than they give from zero, so stretches of limbs
//! start from zero, side by side, and are then joined in order.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{ModMul, ModPow};

use crate::arith::Montgomery;
use crate::arith::power_of_two::LIMB;
use crate::arith::residue::{self, wide};
use crate::pi::bellard::Request;
use crate::threads;

/// This many products of two limbs fit in 128 bits, and so do products of a limb and a residue.
const RUN: usize = 32;
const STRETCH_LIMBS: usize = 1 << 10;

pub struct Wholes {
    primes: Vec<Prime>,
    /// For each prime.
    states: Vec<State>,
}

struct Prime {
    modulo: Montgomery,
    /// 1/B, as Montgomery's factor.
    over_limb: u64,
    /// A multiple of the prime that exceeds every limb.
    lift: u64,
    /// 1/B^n, from n = 0 to a whole stretch.
    reciprocals: Vec<u64>,
}

/// H_j, and Σ x_j·H_j so far.
#[derive(Clone, Copy, Default)]
struct State {
    high: u64,
    sum: u64,
}

/// What a stretch gives from H = 0, and from H = 1 with every t_j zero.
struct Stretch {
    from_zero: State,
    from_one: State,
}

impl Prime {
    fn new(prime: u64) -> Self {
        let (modulo, over_limb) = (Montgomery::new(prime), (LIMB % prime).mod_pow(prime - 2, prime));
        let reciprocals = std::iter::successors(Some(1), |power: &u64| Some(power.mod_mul(over_limb, prime)));
        Self {
            modulo,
            over_limb: modulo.factor(over_limb),
            lift: LIMB.next_multiple_of(prime),
            reciprocals: reciprocals.take(STRETCH_LIMBS + 1).collect(),
        }
    }

    #[inline(always)]
    fn next_high(&self, high: u64, t: u64) -> u64 {
        self.modulo.reduce(wide((high + self.lift).wrapping_sub(t), self.over_limb))
    }

    fn reduced(&self, value: u128) -> u64 {
        (value % u128::from(self.modulo.modulus)) as u64
    }

    fn after(&self, State { high, sum }: State, Stretch { from_zero, from_one }: &Stretch) -> State {
        State {
            high: self.reduced(wide(high, from_one.high) + u128::from(from_zero.high)),
            sum: self.reduced(wide(high, from_one.sum) + u128::from(from_zero.sum) + u128::from(sum)),
        }
    }
}

impl Wholes {
    /// H_0 is 2^m.
    pub fn new(request: &Request) -> Self {
        let start = |&prime: &u64| State { high: 2.mod_pow(request.m, prime), sum: 0 };
        Self {
            primes: request.primes.iter().copied().map(Prime::new).collect(),
            states: request.primes.iter().map(start).collect(),
        }
    }

    /// Takes the next limbs of T, and those of the file, which are zeros where they run out.
    pub fn add(&mut self, x: &[u64], t: &[u64]) {
        let of_index = |index: usize| {
            let [x, t] = [x, t].map(|limbs| limbs.chunks(STRETCH_LIMBS).nth(index).unwrap_or_default());
            self.stretches(x, t)
        };
        for stretches in threads::map(t.len().div_ceil(STRETCH_LIMBS), &of_index) {
            for ((state, prime), stretch) in self.states.iter_mut().zip(&self.primes).zip(&stretches) {
                *state = prime.after(*state, stretch);
            }
        }
    }

    /// One for each prime. The primes advance together, which hides the latency of each.
    fn stretches(&self, x: &[u64], t: &[u64]) -> Vec<Stretch> {
        let (mut states, mut limbs) = (vec![State::default(); self.primes.len()], x.iter().copied());
        let mut sums = vec![0u128; states.len()];
        for run in t.chunks(RUN) {
            for &t in run {
                let x = limbs.next().unwrap_or(0);
                for ((state, sum), prime) in states.iter_mut().zip(&mut sums).zip(&self.primes) {
                    state.high = prime.next_high(state.high, t);
                    *sum += wide(x, state.high);
                }
            }
            for ((state, sum), prime) in states.iter_mut().zip(&mut sums).zip(&self.primes) {
                state.sum = prime.reduced(std::mem::take(sum) + u128::from(state.sum));
            }
        }
        let stretch = |(from_zero, prime): (State, &Prime)| {
            let sum =
                residue::of_integer(&dot_product(x, &prime.reciprocals[1..]).into(), prime.modulo.modulus);
            Stretch { from_zero, from_one: State { high: prime.reciprocals[t.len()], sum } }
        };
        states.into_iter().zip(&self.primes).map(stretch).collect()
    }

    /// Whether the last H_j is zero modulo every prime.
    pub fn is_power_spent(&self) -> bool {
        self.states.iter().all(|state| state.high == 0)
    }

    pub fn sums(&self) -> Vec<u64> {
        self.states.iter().map(|state| state.sum).collect()
    }
}

pub fn dot_product(x: &[u64], t: &[u64]) -> Natural {
    let runs = x.chunks(RUN).zip(t.chunks(RUN));
    let runs = runs.map(|(x, t)| x.iter().zip(t).map(|(&x, &t)| wide(x, t)).sum::<u128>());
    let (low, high) =
        runs.fold((0u128, 0u128), |(low, high), run| (low + u128::from(run as u64), high + (run >> 64)));
    Natural::from(low) + (Natural::from(high) << 64u32)
}

//! The substitution x = θ·y, which makes a row of a grid cyclic.

use malachite::base::num::arithmetic::traits::ModMul;

use super::lanes::{Block, LANES, Lanes};
use super::primes::PRIMES;

/// So many blocks of powers advance side by side, which hides their latency.
const RUN: usize = 8;

/// Multiplies the i-th wide value of `row` by θ^i, giving a narrow one. With `copy`, does the same
/// from its second row into its first.
pub fn twist<L: Lanes>(lanes: L, theta: u64, row: &mut [Block], mut copy: Option<(&mut [Block], &[Block])>) {
    let p = PRIMES[lanes.prime_index()];
    // The powers carry 2^MUL_SHIFT, which each product takes off.
    let (mut powers, mut power) = ([Block::ZERO; RUN], (1 << L::MUL_SHIFT) % p);
    for word in &mut powers[0].0 {
        (*word, power) = (lanes.encode(power), power.mod_mul(theta, p));
    }
    let squared = |step: u64, _| step.mod_mul(step, p);
    let step = (0..LANES.ilog2()).fold(theta, squared);
    let steps = [step, (0..RUN.ilog2()).fold(step, squared)].map(|step| lanes.factor(step));
    lanes.vectorize(
        #[inline(always)]
        move || {
            let (next_block, next_run) = (lanes.splat_factor(steps[0]), lanes.splat_factor(steps[1]));
            for index in 1..RUN {
                powers[index] = lanes.store(lanes.scale_least(lanes.load(&powers[index - 1]), next_block));
            }
            for (index, block) in row.iter_mut().enumerate() {
                let power = lanes.load(&powers[index % RUN]);
                powers[index % RUN] = lanes.store(lanes.scale_least(power, next_run));
                *block = lanes.store(lanes.mul(lanes.load(block), power));
                if let Some((to, from)) = &mut copy {
                    to[index] = lanes.store(lanes.mul(lanes.load(&from[index]), power));
                }
            }
        },
    );
}

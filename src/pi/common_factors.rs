//! The small primes that the p_j and q_j of a series share, which its sums need not carry.
//!
//! Let p_j and q_j have equally many factors that are linear in j. In each period of a prime power,
//! that power divides equally many of them. So with a fixed reserve, the primes that the p_j before k
//! have more than the q_j make a whole number g_k of bounded size.

use std::iter::successors;
use std::ops::Range;

use malachite::Natural;
use malachite::base::num::factorization::traits::IsPrime;

/// slope·j + constant.
pub struct Linear {
    pub slope: u64,
    pub constant: i64,
}

pub struct CommonFactors(Vec<PrimePower>);

struct PrimePower {
    prime: u64,
    period: u64,
    /// Where in a period it divides each factor of p_j, and of q_j.
    roots: [Vec<u64>; 2],
    reserve: u64,
}

impl PrimePower {
    /// How many factors of the p_j, and of the q_j, it divides for j below `k`.
    fn counts(&self, k: u64) -> [u64; 2] {
        let (periods, rest) = (k / self.period, k % self.period);
        self.roots.each_ref().map(|roots| roots.iter().map(|&root| periods + u64::from(root < rest)).sum())
    }
}

impl CommonFactors {
    /// For the prime powers up to `limit`.
    pub fn new(p: &[Linear], q: &[Linear], limit: u64) -> Self {
        let prime_power = |(prime, period): (u64, u64)| {
            let root = |factor: &Linear| {
                (0..period).find(|j| ((factor.slope * j) as i64 + factor.constant) % period as i64 == 0)
            };
            let roots =
                [p.iter().map(root).collect::<Option<_>>()?, q.iter().map(root).collect::<Option<_>>()?];
            let power = PrimePower { prime, period, roots, reserve: 0 };
            let reserve = (0..period).map(|k| power.counts(k)).map(|[p, q]| q.saturating_sub(p)).max()?;
            Some(PrimePower { reserve, ..power })
        };
        let powers = (2..=limit).filter(IsPrime::is_prime).flat_map(|prime| {
            successors(Some(prime), move |power| Some(power * prime).filter(|&next| next <= limit))
                .map(move |power| (prime, power))
        });
        Self(powers.filter_map(prime_power).collect())
    }

    /// g_k at the first term; and divisors of Π p_j and of Π q_j over the terms, which multiply and
    /// divide it to give g_k after the last.
    pub fn over(&self, terms: &Range<u64>) -> [Natural; 3] {
        let mut products = [(); 3].map(|()| (Natural::from(1u32), 1u64));
        for power in &self.0 {
            let ([p, q], [p_end, q_end]) = (power.counts(terms.start), power.counts(terms.end));
            for ((product, word), exponent) in
                products.iter_mut().zip([power.reserve + p - q, p_end - p, q_end - q])
            {
                for _ in 0..exponent {
                    *word = word.checked_mul(power.prime).unwrap_or_else(|| {
                        *product *= Natural::from(*word);
                        power.prime
                    });
                }
            }
        }
        products.map(|(product, word)| product * Natural::from(word))
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::DivisibleBy;

    use super::*;

    #[test]
    fn the_divisors_divide_and_carry_g_from_range_to_range() {
        let linear = |(slope, constant)| Linear { slope, constant };
        for (p, q) in [(vec![(1, 0)], vec![(2, 1)]), (vec![(6, -5), (2, -1), (6, -1)], vec![(1, 0); 3])] {
            let [p, q] = [p, q].map(|factors| factors.into_iter().map(linear).collect::<Vec<_>>());
            let common = CommonFactors::new(&p, &q, 130);
            for terms in (1..400).map(|start| start..start + 1 + start % 23) {
                let [g, of_p, of_q] = common.over(&terms);
                for (factors, divisor) in [(&p, &of_p), (&q, &of_q)] {
                    let values =
                        |j: u64| factors.iter().map(move |f| (f.slope * j).strict_add_signed(f.constant));
                    let product: Natural = terms.clone().flat_map(values).map(Natural::from).product();
                    assert!(product.divisible_by(divisor) && (terms.end - terms.start < 5 || *divisor > 1));
                }
                assert_eq!(g * of_p, &common.over(&(terms.end..terms.end))[0] * of_q);
            }
        }
    }
}

//! Lattices of integer vectors: the part on which a linear form is zero, and a short basis for it.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivExact, DivRound, Square};
use malachite::base::rounding_modes::RoundingMode::Nearest;

pub type Vector = Vec<Integer>;

pub fn identity(dimension: usize) -> Vec<Vector> {
    (0..dimension).map(|row| (0..dimension).map(|column| u8::from(row == column).into()).collect()).collect()
}

/// Given a linear form's value on each vector, makes `basis` one of the vectors on which the form is zero.
/// Gives the vector that completes it, and its value, which is the least positive one.
pub fn split_off(basis: &mut Vec<Vector>, mut values: Vec<Integer>) -> Option<(Vector, Integer)> {
    // Euclid's algorithm on all the values at once.
    loop {
        let others: Vec<_> = (0..values.len()).filter(|&index| values[index] != 0).collect();
        let pivot = *others.iter().min_by_key(|&&index| values[index].unsigned_abs_ref())?;
        let (vector, value) = (basis[pivot].clone(), values[pivot].clone());
        if others.len() == 1 {
            basis.remove(pivot);
            return Some(if value < 0 {
                (vector.iter().map(|entry| -entry).collect(), -value)
            } else {
                (vector, value)
            });
        }
        for index in others.into_iter().filter(|&index| index != pivot) {
            let quotient = (&values[index]).div_round(&value, Nearest).0;
            values[index] -= &quotient * &value;
            subtract(&mut basis[index], &quotient, &vector);
        }
    }
}

fn subtract(from: &mut [Integer], times: &Integer, vector: &[Integer]) {
    from.iter_mut()
        .zip(vector)
        .filter(|(_, entry)| **entry != 0)
        .for_each(|(from, entry)| *from -= times * entry);
}

/// A basis reduced by Lenstra, Lenstra and Lovász's algorithm, in de Weger's form, which needs no fractions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduced {
    basis: Vec<Vector>,
    /// Of the Gram matrix of the first 0, 1, 2, … vectors.
    determinants: Vec<Integer>,
    /// `projections[k][j]` is the Gram–Schmidt coefficient times `determinants[j + 1]`.
    projections: Vec<Vector>,
}

impl Reduced {
    /// The vectors are independent.
    pub fn new(vectors: Vec<Vector>) -> Self {
        let mut lattice =
            Self { basis: Vec::new(), determinants: vec![Integer::from(1)], projections: Vec::new() };
        for vector in vectors {
            let mut k = lattice.push(vector);
            while k > 0 && k < lattice.basis.len() {
                lattice.shorten(k);
                if lattice.is_out_of_order(k) {
                    lattice.swap(k);
                    k = 1.max(k - 1);
                } else {
                    k += 1;
                }
            }
        }
        lattice
    }

    pub fn basis(&self) -> &[Vector] {
        &self.basis
    }

    /// Less a member of the lattice that is near it, by Babai's nearest planes.
    pub fn shortened(&self, vector: Vector) -> Vector {
        let mut longer = self.clone();
        let last = longer.push(vector);
        longer.shorten(last);
        longer.basis.swap_remove(last)
    }

    /// Gives its index.
    fn push(&mut self, vector: Vector) -> usize {
        let k = self.basis.len();
        self.basis.push(vector);
        self.projections.push(Vec::new());
        for j in 0..=k {
            let product: Integer = self.basis[k].iter().zip(&self.basis[j]).map(|(a, b)| a * b).sum();
            let projection = (0..j).fold(product, |rest, i| {
                let shared = &self.projections[k][i] * &self.projections[j][i];
                (rest * &self.determinants[i + 1] - shared).div_exact(&self.determinants[i])
            });
            if j < k { self.projections[k].push(projection) } else { self.determinants.push(projection) }
        }
        k
    }

    fn shorten(&mut self, k: usize) {
        let ((earlier, vectors), (known, own)) =
            (self.basis.split_at_mut(k), self.projections.split_at_mut(k));
        for j in (0..k).rev() {
            let quotient = (&own[0][j]).div_round(&self.determinants[j + 1], Nearest).0;
            if quotient != 0 {
                subtract(&mut vectors[0], &quotient, &earlier[j]);
                subtract(&mut own[0], &quotient, &known[j]);
                own[0][j] -= quotient * &self.determinants[j + 1];
            }
        }
    }

    /// What `determinants[k]` would be with vectors k − 1 and k swapped.
    fn swapped_determinant(&self, k: usize) -> Integer {
        let d = &self.determinants;
        (&d[k - 1] * &d[k + 1] + (&self.projections[k][k - 1]).square()).div_exact(&d[k])
    }

    /// Lovász's condition, with 0.99.
    fn is_out_of_order(&self, k: usize) -> bool {
        self.swapped_determinant(k) * Integer::from(100) < &self.determinants[k] * Integer::from(99)
    }

    fn swap(&mut self, k: usize) {
        let swapped = self.swapped_determinant(k);
        let between = self.projections[k].remove(k - 1);
        self.basis.swap(k - 1, k);
        self.projections.swap(k - 1, k);
        let (before, after) = (&self.determinants[k], &self.determinants[k + 1]);
        for row in &mut self.projections[k + 1..] {
            let old = row[k].clone();
            row[k] = (after * &row[k - 1] - &between * &old).div_exact(before);
            row[k - 1] = (&swapped * old + &between * &row[k]).div_exact(after);
        }
        self.projections[k].push(between);
        self.determinants[k] = swapped;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dot(a: &[Integer], b: &[Integer]) -> Integer {
        a.iter().zip(b).map(|(a, b)| a * b).sum()
    }

    #[test]
    fn the_kernel_of_a_form_is_whole_and_short() {
        let mut rng = fastrand::Rng::with_seed(28);
        for dimension in (2..12).cycle().take(100) {
            let mut form: Vector = (0..dimension).map(|_| rng.i64(-1_000_000..1_000_000).into()).collect();
            form[0] = &form[1] * Integer::from(rng.i64(-9..9)) + Integer::from(1);
            let mut basis = identity(dimension);
            let (rest, value) = split_off(&mut basis, form.clone()).unwrap();
            assert!(value == 1 && dot(&rest, &form) == 1);
            let reduced = Reduced::new(basis);
            assert!(reduced.basis().iter().all(|vector| dot(vector, &form) == 0));
            // The whole kernel of a primitive form has the form's length as its volume.
            assert_eq!(reduced.determinants[dimension - 1], dot(&form, &form));
            assert_eq!(Reduced::new(reduced.basis().to_vec()), reduced);
            assert!((1..dimension - 1).all(|k| !reduced.is_out_of_order(k)));
            let short = reduced.shortened(rest);
            assert!(dot(&short, &form) == 1 && (dimension < 8 || dot(&short, &short) < 1000));
        }
        assert_eq!(split_off(&mut identity(2), vec![Integer::from(0); 2]), None);
    }
}

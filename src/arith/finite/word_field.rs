//! The fields F_p[t]/(m) whose odd characteristic fits a machine word.
//!
//! They serve where the degree is large, as for torsion points. There an
//! [`Extension`](crate::arith::extension::Extension) of a prime field is too slow, since it calls FLINT once for each
//! product of two coefficients.

use std::sync::Arc;

use super::FiniteField;
use crate::arith::ground_field::{GroundField, Presented};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::sys::finite::fq_nmod::{FqNmod, sparse_irreducible};
use crate::sys::int::Int;

/// A field F_p[t]/(m), for an odd prime p below 2⁶³. A value lists the coefficients of an element from the constant
/// term, without leading zeros.
#[derive(Clone)]
pub(crate) struct WordField(Arc<Modulus>);

/// The prime p and the polynomial m that define a [`WordField`].
struct Modulus {
    /// The prime p. It is below 2⁶³, so the sum of two residues fits a word.
    prime: u64,
    /// The coefficients of m, from the constant term.
    coefficients: Vec<u64>,
    arithmetic: FqNmod,
}

fn trimmed(mut coefficients: Vec<u64>) -> Vec<u64> {
    while coefficients.last() == Some(&0) {
        coefficients.pop();
    }
    coefficients
}

impl WordField {
    /// Returns the field F_p[t]/(m) for an odd prime p and the coefficients of a monic irreducible m, from the constant
    /// term. It returns `None` if p is not below 2⁶³.
    pub(crate) fn new(prime: &Int, modulus: &[Int]) -> Option<Self> {
        let prime = prime.to_i64()? as u64;
        Some(Self::from_words(prime, modulus.iter().map(|c| c.residue(prime)).collect()))
    }

    fn from_words(prime: u64, coefficients: Vec<u64>) -> Self {
        Self(Arc::new(Modulus { prime, arithmetic: FqNmod::new(prime, &coefficients), coefficients }))
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.coefficients.len() - 1
    }

    /// Builds an extension of this field of the given degree, and returns the image of t in it.
    pub(crate) fn generator_in_extension(&self, degree: usize) -> El<Self> {
        let prime = self.0.prime;
        let extension = Self::from_words(prime, sparse_irreducible(prime, degree * self.degree()));
        Poly::from_ints(&extension, &self.defining_polynomial()).roots().swap_remove(0)
    }

    /// Applies an operation to the coefficients of a and b in pairs, and reduces its values, which must be below 2p.
    fn combine(&self, a: &[u64], b: &[u64], operation: impl Fn(u64, u64) -> u64) -> Vec<u64> {
        let mut result = a.to_vec();
        result.resize(a.len().max(b.len()), 0);
        for (x, &y) in result.iter_mut().zip(b) {
            let value = operation(*x, y);
            *x = value.min(value.wrapping_sub(self.0.prime));
        }
        trimmed(result)
    }
}

impl Ring for WordField {
    type Value = Vec<u64>;

    fn integer(&self, n: &Int) -> Vec<u64> {
        trimmed(vec![n.residue(self.0.prime)])
    }

    fn add(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        self.combine(a, b, |x, y| x + y)
    }

    fn sub(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        self.combine(a, b, |x, y| x + self.0.prime - y)
    }

    fn mul(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        self.0.arithmetic.product(a, b)
    }

    fn is_zero(&self, a: &Vec<u64>) -> bool {
        a.is_empty()
    }

    fn invert(&self, a: &Vec<u64>) -> Option<Vec<u64>> {
        (!a.is_empty()).then(|| self.0.arithmetic.inverse(a))
    }
}

impl FiniteField for WordField {
    fn order(&self) -> Int {
        self.characteristic().pow(self.degree())
    }

    fn characteristic(&self) -> Int {
        self.0.prime.into()
    }

    fn element(&self, index: &Int) -> El<Self> {
        let prime = self.characteristic();
        let quotients = std::iter::successors(Some(index.clone()), |rest| Some(rest.div(&prime)));
        self.wrap(trimmed(quotients.take(self.degree()).map(|rest| rest.residue(self.0.prime)).collect()))
    }

    /// Returns whether c is a square, which it is exactly if its norm is a square in F_p.
    fn is_residue(&self, c: &El<Self>) -> bool {
        self.0.arithmetic.norm(&c.value).kronecker(&self.characteristic()) >= 0
    }
}

impl GroundField for WordField {
    fn representative(x: &El<Self>) -> Poly<Q> {
        Poly::new(&Q, x.value.iter().map(|&c| Q.big(&c.into())))
    }

    fn t(&self) -> El<Self> {
        match self.0.coefficients[..] {
            [constant, _] => -self.big(&constant.into()),
            _ => self.wrap(vec![0, 1]),
        }
    }
}

impl Presented for WordField {
    fn from_modulus(p: &Int, modulus: &[Int]) -> Self {
        Self::new(p, modulus).expect("the prime fits a word")
    }

    fn defining_polynomial(&self) -> Vec<Int> {
        self.0.coefficients.iter().map(|&c| c.into()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::extension::Extension;
    use crate::context::fixed_random;

    #[test]
    fn it_agrees_with_the_general_extension_of_a_prime_field() {
        let mut random = fixed_random();
        for (prime, degree) in [(3, 1), (3, 40), (5, 2), (65537, 7), (i64::MAX as u64 - 24, 3)] {
            let field = WordField::from_words(prime, sparse_irreducible(prime, degree));
            let general = Extension::from_modulus(&prime.into(), &field.defining_polynomial());
            let image = |x: &El<WordField>| general.image(&WordField::representative(x)).unwrap();
            assert!(image(&field.t()) == general.t());
            for _ in 0..20 {
                let [a, b] = [(); 2].map(|()| field.random(&mut random));
                let [x, y] = [&a, &b].map(image);
                assert!(image(&(&a * &b - &a + &b)) == &x * &y - &x + &y);
                assert!(a.inverse().as_ref().map(image) == x.inverse());
                assert_eq!(field.is_residue(&a), general.is_residue(&x));
            }
        }
    }
}

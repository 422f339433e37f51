//! The fields that class polynomials are written over: Q ⊂ Q(w) ⊂ Q(z).
//!
//! For K = Q[x]/(x⁴ + Ax² + B), let B = m²·w² with w² squarefree. Then Q(w) is the real subfield of the reflex
//! field Q(z), where z² = −A − 2m·w. If ±α and ±α′ are the roots of the field's polynomial, z is α + α′.
//! Elements have the coordinates (u, v, s, t) of u + v·w + (s + t·w)·z.

use super::cm_field::CmField;
use crate::arith::complex::balls::Balls;
use crate::arith::padic::padic_roots;
use crate::arith::ring::{El, Ring};
use crate::error::{Result, error};
use crate::sys::int::Int;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CoefficientField {
    /// w², or 1 for Q.
    pub(crate) radicand: Int,
    /// For the whole reflex field, the (u, v) of z² = u + v·w.
    pub(crate) z_squared: Option<[Int; 2]>,
}

/// An embedding into Q_p or into C, by the signs that it gives to the chosen roots w and z.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Embedding {
    pub(crate) w_sign: i64,
    pub(crate) z_sign: i64,
}

impl Embedding {
    /// Over C, the one with w > 0 and Im z > 0.
    pub(crate) const FIRST: Self = Self { w_sign: 1, z_sign: 1 };
}

/// The images of w and z modulo some number. A generator that the field lacks has the image 0.
pub(crate) struct Generators {
    pub(crate) w: Int,
    pub(crate) z: Int,
}

impl CmField {
    pub(crate) fn real_reflex_field(&self) -> CoefficientField {
        CoefficientField { radicand: self.reflex_radicand(), z_squared: None }
    }

    pub(crate) fn whole_reflex_field(&self) -> CoefficientField {
        let [_, a, b] = self.dab();
        let radicand = self.reflex_radicand();
        let m = b.div(&radicand).root(2);
        CoefficientField { radicand, z_squared: Some([-a, m * -2]) }
    }
}

impl CoefficientField {
    pub(crate) const RATIONALS: Self = Self { radicand: Int::ONE, z_squared: None };

    /// The next smaller of the three fields.
    pub(crate) fn subfield(&self) -> Self {
        if self.z_squared.is_some() {
            Self { radicand: self.radicand.clone(), z_squared: None }
        } else {
            Self::RATIONALS
        }
    }

    /// The degree over Q.
    pub(crate) fn degree(&self) -> usize {
        match self.z_squared {
            _ if self.radicand == 1 => 1,
            None => 2,
            Some(_) => 4,
        }
    }

    /// All embeddings into C, or into a large enough extension of Q_p.
    pub(crate) fn embeddings(&self) -> impl Iterator<Item = Embedding> + use<> {
        let signs = [(1, 1), (-1, 1), (1, -1), (-1, -1)];
        signs.into_iter().take(self.degree()).map(|(w_sign, z_sign)| Embedding { w_sign, z_sign })
    }

    /// The images of w and z in C.
    pub(crate) fn complex_generators(&self, embedding: Embedding, ring: Balls) -> [El<Balls>; 2] {
        let w = ring.big(&self.radicand).sqrt() * embedding.w_sign;
        let z = self.z_squared.as_ref().map_or(ring.int(0), |[u, v]| (ring.big(u) + ring.big(v) * &w).sqrt());
        [w, z * embedding.z_sign]
    }

    /// The embeddings into Q_p itself.
    pub(crate) fn embeddings_at(&self, p: &Int) -> Vec<Embedding> {
        self.embeddings().filter(|embedding| self.roots(*embedding, p, 1).is_some()).collect()
    }

    /// The images of w and z modulo p^digits, under an embedding into Q_p.
    pub(crate) fn generators(&self, embedding: Embedding, p: &Int, digits: usize) -> Result<Generators> {
        self.roots(embedding, p, digits).ok_or_else(|| error!(Internal, "the coefficients do not lie in Q_{p}"))
    }

    fn roots(&self, embedding: Embedding, p: &Int, digits: usize) -> Option<Generators> {
        if self.radicand == 1 {
            return Some(Generators { w: Int::ZERO, z: Int::ZERO });
        }
        if p.divides(&self.radicand) {
            return None;
        }
        let root_of_radicand = |digits| Some(padic_roots::sqrt(&self.radicand, p, digits)? * embedding.w_sign);
        let Some([u, v]) = &self.z_squared else {
            return Some(Generators { w: root_of_radicand(digits)?, z: Int::ZERO });
        };
        // The power of p in z² is at most that in its norm. A root of a 2-adic unit needs three digits more.
        let (most_powers, _) = (u * u - v * v * &self.radicand).remove(p);
        let w = root_of_radicand(digits + most_powers + 3)?;
        let (powers, unit) = (u + v * &w).remove(p);
        let z = padic_roots::sqrt(&unit, p, digits).filter(|_| powers % 2 == 0)? * p.pow(powers / 2);
        Some(Generators { w, z: z * embedding.z_sign })
    }
}

/// The square root of the radicand in Z_2 that stands for w there.
pub(crate) fn two_adic_root(radicand: &Int, bits: usize) -> Option<Int> {
    padic_roots::sqrt(radicand, &2.into(), bits)
}

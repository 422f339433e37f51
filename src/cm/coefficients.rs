//! The fields that class polynomials are written over, each with a basis and its embeddings.
//!
//! Such a field is a tower of quadratic extensions of Q: the square of each *generator* lies in the field of the
//! generators before it. The *basis* is the products of distinct generators. Element number j of the basis has
//! generator number g as a factor if bit g of j is set. So the first half of the basis spans the next smaller field.
//!
//! For K = Q[x]/(x⁴ + Ax² + B), let B = m²·w² with w² squarefree. The tower is Q ⊂ Q(w) ⊂ Q(z), where
//! z² = −A − 2m·w, and its basis is 1, w, z, w·z. Q(z) is the reflex field of K, and Q(w) is its real subfield.
//! If ±α and ±α′ are the roots of the polynomial of K, then z is α + α′.

use super::cm_field::CmField;
use crate::arith::complex::balls::Balls;
use crate::arith::extension::Extension;
use crate::arith::padic::zp;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::{Result, error};
use crate::sys::int::Int;

/// The number of the generator w of the real reflex field.
pub(crate) const W: usize = 0;
/// The number of the generator z of the reflex field.
pub(crate) const Z: usize = 1;

/// A tower of quadratic extensions of Q, over which class polynomials are written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct CoefficientField {
    /// The square of each generator, by its integer coordinates on the basis of the field below that generator.
    pub(crate) squares: Vec<Vec<Int>>,
}

/// An embedding of a [`CoefficientField`] into C or into an extension of Q_p.
///
/// It sends each generator to the chosen square root of the image of its square, or to the negative of that root.
/// Bit g of the number is set if generator g goes to the negative.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Embedding(usize);

impl Embedding {
    /// The embedding that takes every chosen root. Over C it has w > 0 and Im z > 0.
    pub(crate) const FIRST: Self = Self(0);

    /// Returns the sign ±1 that this embedding gives to the chosen root of the generator with this number.
    pub(crate) fn sign(self, generator: usize) -> i64 {
        if self.0 >> generator & 1 == 0 { 1 } else { -1 }
    }

    /// Returns the embedding that differs from this one in the sign of the generator with this number.
    pub(crate) fn negating(self, generator: usize) -> Self {
        Self(self.0 ^ 1 << generator)
    }
}

impl CmField {
    /// Returns the real subfield Q(w) of the reflex field, with the basis 1, w.
    pub(crate) fn real_reflex_field(&self) -> CoefficientField {
        CoefficientField { squares: vec![vec![self.reflex_radicand()]] }
    }

    /// Returns the reflex field Q(z), with the basis 1, w, z, w·z.
    pub(crate) fn whole_reflex_field(&self) -> CoefficientField {
        CoefficientField { squares: vec![vec![self.reflex_radicand()], self.z_squared().into()] }
    }

    /// Returns the integers u and v of z² = u + v·w, which are −A and −2m.
    pub(crate) fn z_squared(&self) -> [Int; 2] {
        let [_, a, b] = self.dab();
        [-a, b.div(&self.reflex_radicand()).root(2) * -2]
    }
}

impl CoefficientField {
    pub(crate) const RATIONALS: Self = Self { squares: Vec::new() };

    /// Returns the field without the last generator. For Q, that is Q again.
    pub(crate) fn subfield(&self) -> Self {
        Self { squares: self.squares[..self.squares.len().saturating_sub(1)].to_vec() }
    }

    /// Returns the degree over Q, which is the length of the basis.
    pub(crate) fn degree(&self) -> usize {
        1 << self.squares.len()
    }

    /// Returns the integer w², or 1 if the field is Q.
    pub(crate) fn radicand(&self) -> &Int {
        static ONE: Int = Int::ONE;
        self.squares.get(W).map_or(&ONE, |square| &square[0])
    }

    /// Returns the integers u and v of z² = u + v·w, if the field has the generator z.
    pub(crate) fn z_squared(&self) -> Option<&[Int; 2]> {
        self.squares.get(Z)?.first_chunk()
    }

    /// Returns the minimal polynomial over Q of the last generator, from the constant term. For Q it is x − 1.
    pub(crate) fn minimal_polynomial(&self) -> Vec<Int> {
        match (self.degree(), self.z_squared()) {
            // (z² − u)² = v²·w²
            (_, Some([u, v])) => vec![u * u - v * v * self.radicand(), Int::ZERO, u * -2, Int::ZERO, Int::ONE],
            (2, _) => vec![-self.radicand(), Int::ZERO, Int::ONE],
            _ => vec![Int::from(-1), Int::ONE],
        }
    }

    /// Returns the basis as exact numbers, in the field that the [minimal polynomial](Self::minimal_polynomial)
    /// defines.
    pub(crate) fn exact_basis(&self) -> Vec<El<Extension<Q>>> {
        let field = Extension::new(&Poly::from_ints(&Q, &self.minimal_polynomial()));
        let last = field.generator();
        match self.z_squared() {
            Some([u, v]) => with_generator(&[field.int(1), (last.square() - field.big(u)) / field.big(v)], &last),
            None => [field.int(1), last].into_iter().take(self.degree()).collect(),
        }
    }

    /// Returns all embeddings into C, or into a large enough extension of Q_p.
    pub(crate) fn embeddings(&self) -> impl Iterator<Item = Embedding> + use<> {
        (0..self.degree()).map(Embedding)
    }

    /// Returns the embeddings whose image lies in Q_p itself.
    pub(crate) fn embeddings_at(&self, p: &Int) -> Vec<Embedding> {
        self.embeddings().filter(|embedding| self.basis_in_z_p(*embedding, p, 1).is_some()).collect()
    }

    /// Returns the image of the basis under an embedding into C.
    pub(crate) fn complex_basis(&self, embedding: Embedding, ring: Balls) -> Vec<El<Balls>> {
        let mut basis = vec![ring.int(1)];
        for (generator, square) in self.squares.iter().enumerate() {
            basis = with_generator(&basis, &(element(square, &basis).sqrt() * embedding.sign(generator)));
        }
        basis
    }

    /// Returns the image of the basis under an embedding into Q_p, as integers that are right modulo p^digits.
    pub(crate) fn padic_basis(&self, embedding: Embedding, p: &Int, digits: usize) -> Result<Vec<Int>> {
        self.basis_in_z_p(embedding, p, digits).ok_or_else(|| error!(Internal, "the coefficients do not lie in Q_{p}"))
    }

    /// Returns the image of the basis to so many digits, or `None` if the image of the embedding is not in Q_p.
    /// Each generator comes as a power of p times a unit, and that unit has the digits too.
    fn basis_in_z_p(&self, embedding: Embedding, p: &Int, digits: usize) -> Option<Vec<Int>> {
        let Some(square) = self.squares.last() else { return Some(vec![Int::ONE]) };
        // The square loses a digit for each power of p in it, and the root of a 2-adic unit needs three digits more.
        for most_powers in (2..).map(|k| 1 << k) {
            let below = self.subfield().basis_in_z_p(embedding, p, digits + most_powers + 3)?;
            let image = square.iter().zip(&below).fold(Int::ZERO, |sum, (c, element)| sum + c * element);
            if p.pow(most_powers + 1).divides(&image) {
                continue;
            }
            let (powers, unit) = image.remove(p);
            let root = zp::sqrt(&unit, p, digits).filter(|_| powers % 2 == 0)? * p.pow(powers / 2);
            let root = root * embedding.sign(self.squares.len() - 1);
            return Some(below.iter().cloned().chain(below.iter().map(|element| element * &root)).collect());
        }
        None
    }
}

/// Returns the element that has these integer coordinates, given the image of the basis in some ring.
pub(crate) fn element<R: Ring>(coordinates: &[Int], basis: &[El<R>]) -> El<R> {
    let ring = &basis[0].ring;
    coordinates.iter().zip(basis).fold(ring.int(0), |sum, (c, x)| sum + ring.big(c) * x)
}

/// Returns the image of the basis of the next field of the tower, given that of one field and of the next generator.
pub(crate) fn with_generator<R: Ring>(basis: &[El<R>], generator: &El<R>) -> Vec<El<R>> {
    basis.iter().cloned().chain(basis.iter().map(|x| x * generator)).collect()
}

/// Returns the square root of the radicand in Z_2 that stands for w there, to so many bits, if there is one.
pub(crate) fn two_adic_root(radicand: &Int, bits: usize) -> Option<Int> {
    zp::sqrt(radicand, &2.into(), bits)
}

//! The elements of a quartic CM field K = Q[x]/(x⁴ + Ax² + B), and lattices of them.
//!
//! The class α of x is purely imaginary, so complex conjugation is α ↦ −α, and α² generates the real subfield K0.
//! Nothing here depends on an order of K, or calls PARI.

use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// An element of a quartic CM field, as a polynomial in a purely imaginary α.
///
/// The elements of other number fields have the same Rust type. Only [`Number::combination`] is valid for them.
pub(crate) type Number = El<Extension<Q>>;

/// Returns the field Q[x]/(x⁴ + a·x² + b).
pub(crate) fn number_field(a: &Int, b: &Int) -> Extension<Q> {
    Extension::new(&Poly::from_ints(&Q, &[b.clone(), Int::ZERO, a.clone(), Int::ZERO, Int::ONE]))
}

/// Returns the coefficients of some numbers on 1, α, α² and α³, as an integer matrix with one row for each number, and
/// the least common denominator by which that matrix is to be divided.
pub(super) fn integer_rows(numbers: &[Number]) -> (Matrix, Int) {
    let polynomials: Vec<Poly<Q>> = numbers.iter().map(Number::lift).collect();
    Matrix::from_fractions(numbers.len(), 4, |i, j| polynomials[i].coefficient(j).value)
}

/// Returns the entries of the Hermite forms of a lattice in K and of its complex conjugate, in this order. The four
/// `rows` are a basis of the lattice, in coordinates on 1, α, α² and α³.
pub(super) fn hermite_forms(rows: &Matrix) -> [Vec<Int>; 2] {
    let conjugate = Matrix::from_fn(4, 4, |i, j| &rows[i][j] * [1, -1, 1, -1][j]);
    [rows, &conjugate].map(|rows| rows.hermite().entries().to_vec())
}

impl Number {
    /// Returns the complex conjugate of this number.
    pub(crate) fn conjugate(&self) -> Self {
        let signed = self.lift().coefficients().zip([1, -1, 1, -1]).map(|(c, sign)| c * sign).collect::<Vec<_>>();
        self.ring.reduce(&Poly::new(&Q, signed))
    }

    /// Tests whether this number lies in the real subfield K0.
    pub(super) fn is_real(&self) -> bool {
        *self == self.conjugate()
    }

    /// Returns the trace of this number from K to Q.
    pub(crate) fn trace(&self) -> El<Q> {
        // Tr(1) = 4 and Tr(α²) = −2A, and the odd powers of α have trace 0.
        let x = self.lift();
        let a = self.ring.modulus().coefficient(2);
        x.coefficient(0) * 4 - x.coefficient(2) * a * 2
    }

    /// Returns the norm from K0 to Q of this number, which must be real.
    pub(crate) fn real_norm(&self) -> El<Q> {
        let a = self.ring.modulus().coefficient(2);
        let b = self.ring.modulus().coefficient(0);
        // N(u + v·α²) = u² − A·uv + B·v².
        let x = self.lift();
        let u = x.coefficient(0);
        let v = x.coefficient(2);
        &u * (&u - &v * a) + v.square() * b
    }

    /// Returns the sign of the trace of this number. A real number of positive norm has that sign in both embeddings.
    pub(super) fn trace_sign(&self) -> i64 {
        self.trace().value.numerator().sign()
    }

    /// Tests whether this number, which must be real, has opposite signs in the two embeddings of K0.
    pub(super) fn has_mixed_signs(&self) -> bool {
        self.real_norm().value.numerator().sign() < 0
    }

    /// Returns the norm of this number from K to Q.
    pub(crate) fn norm(&self) -> El<Q> {
        (self * self.conjugate()).real_norm()
    }

    /// Returns the sum of weights\[i\]·basis\[i\]. The basis must not be empty.
    pub(crate) fn combination(weights: &[Int], basis: &[Self]) -> Self {
        let ring = &basis[0].ring;
        weights.iter().zip(basis).fold(ring.int(0), |sum, (weight, x)| sum + ring.big(weight) * x)
    }

    /// Returns the coordinates of this number on a basis of K over Q, or `None` unless they are all integers.
    pub(crate) fn coordinates_on(&self, basis: &[Self]) -> Option<Vec<Int>> {
        let (all, _) = integer_rows(&[basis, std::slice::from_ref(self)].concat());
        let (inverse, denominator) = Matrix::from_fn(4, 4, |i, j| all[i][j].clone()).inverse()?;
        inverse.combine(&all[4]).iter().map(|c| denominator.divides(c).then(|| c.div(&denominator))).collect()
    }

    /// Returns the matrix of the bilinear form (x, y) ↦ Tr(weight·x̄·y) on `basis`, as an integer matrix and its least
    /// denominator.
    pub(super) fn trace_form(basis: &[Self], weight: &Self) -> (Matrix, Int) {
        let duals: Vec<Self> = basis.iter().map(|x| x.conjugate() * weight).collect();
        Matrix::from_fractions(basis.len(), basis.len(), |i, j| (&duals[i] * &basis[j]).trace().value)
    }

    /// Returns an LLL-reduced basis of the lattice that `basis` spans, for the form Tr(weight·x·x̄). The weight must be
    /// totally positive.
    pub(crate) fn reduced_basis(basis: &[Self], weight: &Self) -> Result<Vec<Self>> {
        let (gram, _) = Self::trace_form(basis, weight);
        Ok(gram.reduce_gram()?.rows().map(|row| Self::combination(row, basis)).collect())
    }
}

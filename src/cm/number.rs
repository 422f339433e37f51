//! Numbers.

use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// An element of a quartic CM field, as a polynomial in a purely imaginary α.
pub(crate) type Number = El<Extension<Q>>;

pub(crate) fn number_field(a: &Int, b: &Int) -> Extension<Q> {
    Extension::new(&Poly::from_ints(&Q, &[b.clone(), Int::ZERO, a.clone(), Int::ZERO, Int::ONE]))
}

/// The coefficients of some elements of a number field, one row each, times their common denominator.
pub(super) fn integer_rows(numbers: &[Number]) -> (Matrix, Int) {
    let polynomials: Vec<Poly<Q>> = numbers.iter().map(Number::lift).collect();
    Matrix::from_fractions(numbers.len(), 4, |i, j| polynomials[i].coefficient(j).value)
}

pub(super) fn hermite_forms(rows: &Matrix) -> [Vec<Int>; 2] {
    let conjugate = Matrix::from_fn(4, 4, |i, j| &rows[i][j] * [1, -1, 1, -1][j]);
    [rows, &conjugate].map(|rows| rows.hermite().entries().to_vec())
}

impl Number {
    pub(crate) fn conjugate(&self) -> Self {
        let signed = self.lift().coefficients().zip([1, -1, 1, -1]).map(|(c, sign)| c * sign).collect::<Vec<_>>();
        self.ring.reduce(&Poly::new(&Q, signed))
    }

    pub(super) fn is_real(&self) -> bool {
        *self == self.conjugate()
    }

    /// The trace to Q.
    pub(crate) fn trace(&self) -> El<Q> {
        // Tr(1) = 4 and Tr(α²) = −2A, and the odd powers of α have trace 0.
        let x = self.lift();
        let a = self.ring.modulus().coefficient(2);
        x.coefficient(0) * 4 - x.coefficient(2) * a * 2
    }

    /// For a real element, its norm from the real subfield to Q.
    pub(crate) fn real_norm(&self) -> El<Q> {
        let a = self.ring.modulus().coefficient(2);
        let b = self.ring.modulus().coefficient(0);
        // N(u + v·α²) = u² − A·uv + B·v².
        let x = self.lift();
        let u = x.coefficient(0);
        let v = x.coefficient(2);
        &u * (&u - &v * a) + v.square() * b
    }

    /// The sign of the trace. For a real element of positive norm, it is the sign of both conjugates.
    pub(super) fn trace_sign(&self) -> i64 {
        self.trace().value.numerator().sign()
    }

    /// For a real element, whether its two conjugates have opposite signs.
    pub(super) fn has_mixed_signs(&self) -> bool {
        self.real_norm().value.numerator().sign() < 0
    }

    /// The norm to Q.
    pub(crate) fn norm(&self) -> El<Q> {
        (self * self.conjugate()).real_norm()
    }

    pub(crate) fn combination(weights: &[Int], basis: &[Self]) -> Self {
        let ring = &basis[0].ring;
        weights.iter().zip(basis).fold(ring.int(0), |sum, (weight, x)| sum + ring.big(weight) * x)
    }

    /// The coordinates on a basis of the field, if they are integers.
    pub(crate) fn coordinates_on(&self, basis: &[Self]) -> Option<Vec<Int>> {
        let (all, _) = integer_rows(&[basis, std::slice::from_ref(self)].concat());
        let (inverse, denominator) = Matrix::from_fn(4, 4, |i, j| all[i][j].clone()).inverse()?;
        inverse.combine(&all[4]).iter().map(|c| denominator.divides(c).then(|| c.div(&denominator))).collect()
    }

    pub(super) fn trace_form(basis: &[Self], weight: &Self) -> (Matrix, Int) {
        let duals: Vec<Self> = basis.iter().map(|x| x.conjugate() * weight).collect();
        Matrix::from_fractions(basis.len(), basis.len(), |i, j| (&duals[i] * &basis[j]).trace().value)
    }

    pub(crate) fn reduced_basis(basis: &[Self], weight: &Self) -> Result<Vec<Self>> {
        let (gram, _) = Self::trace_form(basis, weight);
        Ok(gram.reduce_gram()?.rows().map(|row| Self::combination(row, basis)).collect())
    }
}

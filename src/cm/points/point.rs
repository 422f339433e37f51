//! One CM point, and the changes of its symplectic basis e1, e2, f1, f2. Vectors are rows.

use std::sync::Arc;

use super::cm_type::CmType;
use crate::cm::number::{Number, integer_rows};
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::matrix::{Matrix, dot};

/// A principally polarised surface with an action of the field, of a given CM type.
#[derive(Clone)]
pub(crate) struct CmPoint {
    pub(super) cm_type: Arc<CmType>,
    /// The matrix of E(scale·α·x, y), for the Riemann form E and the generator α of the field. It is symmetric, since
    /// the Rosati involution is complex conjugation.
    pub(super) form: Matrix,
    /// The power of 2 that makes scale·α an endomorphism. It is 1 except halfway through an isogeny.
    pub(super) scale: i64,
}

/// A generator of Sp4(Z), as a change of the symplectic basis e1, e2, f1, f2. The period matrix is the τ with e = τ·f.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SymplecticGenerator {
    /// Adds the symmetric matrix with these entries s11, s12, s22 to τ.
    Translation([i64; 3]),
    /// Adds `multiple` times the other vector e to the e of this index, 0 or 1. So τ becomes U·τ·Uᵀ for an elementary
    /// U.
    Elementary { index: usize, multiple: i64 },
    /// Takes e and f of this index to −f and e. So that diagonal entry of τ becomes its negative inverse.
    Inversion(usize),
}

impl SymplecticGenerator {
    /// Returns this generator as a sequence of elementary operations (i, k, j), each of which adds k times basis vector
    /// j to basis vector i.
    pub(crate) fn steps(self) -> impl Iterator<Item = (usize, i64, usize)> {
        const NONE: (usize, i64, usize) = (0, 0, 1);
        let steps = match self {
            Self::Translation([s11, s12, s22]) => [(0, s11, 2), (0, s12, 3), (1, s12, 2), (1, s22, 3)],
            Self::Elementary { index: i, multiple: k } => [(i, k, 1 - i), (3 - i, -k, 2 + i), NONE, NONE],
            Self::Inversion(i) => [(i, -1, 2 + i), (2 + i, 1, i), (i, -1, 2 + i), NONE],
        };
        steps.into_iter().filter(|&(_, k, _)| k != 0)
    }
}

/// A number of the CM field, as (c0 + c1·α + c2·α² + c3·α³)/denominator, which can act on the lattice of a CM point.
#[derive(Clone)]
pub(crate) struct Multiplier {
    /// The integers c0, c1, c2 and c3.
    numerators: Vec<Int>,
    pub(super) denominator: Int,
}

impl Multiplier {
    /// Returns the number x with its coefficients over their least common denominator.
    pub(crate) fn new(x: &Number) -> Self {
        let (rows, denominator) = integer_rows(std::slice::from_ref(x));
        Self { numerators: rows[0].to_vec(), denominator }
    }

    /// Returns the matrix of c0 + c1·α + c2·α² + c3·α³, given the matrices of 1, α, α² and α³.
    pub(super) fn numerator_matrix(&self, powers: &[Matrix; 4]) -> Matrix {
        Matrix::from_fn(4, 4, |i, j| dot(self.numerators.iter().zip(powers.iter().map(|power| &power[i][j]))))
    }

    /// Returns the matrix of this number, given the matrices of 1, α, α² and α³, or `None` if it is not integral.
    pub(super) fn matrix(&self, powers: &[Matrix; 4]) -> Option<Matrix> {
        divided(&self.numerator_matrix(powers), &self.denominator)
    }
}

/// Returns the matrix of the bilinear form E(μ·x, y) on a symplectic basis, given the matrix `action` of μ.
pub(super) fn form_of(action: &Matrix) -> Matrix {
    Matrix::from_fn(4, 4, |i, j| if j < 2 { -&action[i][j + 2] } else { action[i][j - 2].clone() })
}

/// Returns the quotient of a matrix by `divisor`, or `None` unless that divides every entry.
pub(super) fn divided(matrix: &Matrix, divisor: &Int) -> Option<Matrix> {
    matrix.entries().iter().all(|entry| divisor.divides(entry)).then(|| matrix.map(|entry| entry.div(divisor)))
}

impl CmPoint {
    /// Returns the point with the matrices `riemann` of E(x, y) and `form` of E(α·x, y) on any basis of its lattice. It
    /// is an error if the polarisation E is not principal.
    pub(super) fn from_forms(cm_type: &Arc<CmType>, mut riemann: Matrix, mut form: Matrix) -> Result<Self> {
        ensure!(riemann.determinant() == 1, Internal, "a polarisation is not principal");
        let mut add = |riemann: &mut Matrix, i: usize, k: Int, j: usize| {
            riemann.add_to_basis_vector(i, &k, j);
            form.add_to_basis_vector(i, &k, j);
        };
        // Euclid's algorithm leaves f1 as the only vector that e1 pairs with.
        for other in [1, 3] {
            while !riemann[0][other].is_zero() {
                let quotient = riemann[0][2].div_nearest(&riemann[0][other]);
                add(&mut riemann, 2, -quotient, other);
                // The two change places, up to a sign.
                for (i, k, j) in [(other, -1, 2), (2, 1, other), (other, -1, 2)] {
                    add(&mut riemann, i, k.into(), j);
                }
            }
        }
        // Now E(e1, f1) = ±1, and a multiple of e1 makes each of the others orthogonal to f1.
        for other in [1, 3] {
            let multiple = &riemann[2][other] * &riemann[0][2];
            add(&mut riemann, other, multiple, 0);
        }
        let signs = [Int::ONE, Int::ONE, riemann[0][2].clone(), riemann[1][3].clone()];
        let form = Matrix::from_fn(4, 4, |i, j| &form[i][j] * &signs[i] * &signs[j]);
        Ok(Self { cm_type: cm_type.clone(), form, scale: 1 })
    }

    /// Returns the CM type of this point.
    pub(crate) fn cm_type(&self) -> &Arc<CmType> {
        &self.cm_type
    }

    /// Changes the symplectic basis of this point by a generator of Sp4(Z).
    pub(crate) fn apply(&mut self, change: SymplecticGenerator) {
        change.steps().for_each(|(i, k, j)| self.form.add_to_basis_vector(i, &k.into(), j));
    }

    /// Returns the complex conjugate of this point, which has the period matrix −τ̄.
    pub(super) fn conjugate(&self) -> Self {
        let entry = |i: usize, j: usize| &self.form[i][j] * if (i < 2) == (j < 2) { 1 } else { -1 };
        Self { cm_type: self.cm_type.clone(), form: Matrix::from_fn(4, 4, entry), scale: self.scale }
    }

    /// Passes to the sublattice of e1, e2, 2·f1, 2·f2 with the form E/2. That (2,2)-isogenous surface has the period
    /// matrix τ/2.
    pub(crate) fn halve(&mut self) {
        self.form = Matrix::from_fn(4, 4, |i, j| &self.form[i][j] << (i / 2 + j / 2));
        self.scale *= 2;
        while self.scale > 1
            && let Some(half) = divided(&self.form, &2.into())
        {
            self.form = half;
            self.scale /= 2;
        }
    }

    /// Returns the matrix by which scale·α acts on the symplectic basis.
    pub(super) fn action(&self) -> Matrix {
        Matrix::from_fn(4, 4, |i, j| if j < 2 { self.form[i][j + 2].clone() } else { -&self.form[i][j - 2] })
    }

    /// Returns the matrices of the powers of scale·α with the exponents 0, 1, 2 and 3.
    pub(super) fn powers(&self) -> [Matrix; 4] {
        let alpha = self.action();
        let square = &alpha * &alpha;
        let cube = &square * &alpha;
        [Matrix::identity(4), alpha, square, cube]
    }

    /// Returns the matrix of the number x on the symplectic basis. Returns `None` if x is no endomorphism, or if the
    /// point is halfway through an isogeny.
    pub(crate) fn endomorphism(&self, x: &Multiplier) -> Option<Matrix> {
        x.matrix(&self.powers()).filter(|_| self.scale == 1)
    }

    /// Checks what makes this a CM point: α acts by a root of its polynomial, Rosati's involution takes it to −α, and
    /// the `integers` are endomorphisms. That the polarisation is positive shows in the period matrix.
    pub(crate) fn has_cm_by(&self, integers: &[Multiplier]) -> bool {
        let powers = self.powers();
        let fourth_power = &powers[2] * &powers[2];
        let CmType { a, b, .. } = &*self.cm_type;
        let vanishes =
            |i: usize, j: usize| (&fourth_power[i][j] + a * &powers[2][i][j] + b * &powers[0][i][j]).is_zero();
        let is_root = (0..16).all(|k| vanishes(k / 4, k % 4));
        let is_integral = |x: &Multiplier| x.matrix(&powers).is_some();
        self.scale == 1 && is_root && self.form == self.form.transpose() && integers.iter().all(is_integral)
    }

    /// Returns the matrix of E(β·x, y), where β is α for type 0 and −α·(2α² + A) for type 1. Both images of β lie in
    /// the upper half-plane, so the form is positive definite.
    pub(super) fn definite_form(&self) -> Matrix {
        if self.cm_type.number == 0 {
            return self.form.clone();
        }
        let alpha = self.action();
        let of_cube = &alpha * &(&alpha * &self.form);
        Matrix::from_fn(4, 4, |i, j| -(&of_cube[i][j] * 2 + &self.form[i][j] * &self.cm_type.a))
    }
}

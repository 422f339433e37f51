//! The period matrix of a CM point, exactly: its entries lie in the reflex field. The formula is derived here.
//!
//! Let α·f = C·e + D·f and α²·f = C′·e + D′·f. On the complex basis f, where e = τ·f, the number α acts by the matrix
//! R = C·τ + D, and R² = C′·τ + D′. The eigenvalues of R are α1 and α2, so R² − z·R + n = 0, and
//!
//! ```text
//! (C′ − z·C)·τ = z·D − D′ − n.
//! ```
//!
//! C is symmetric and C′ antisymmetric, so the determinant on the left is det C′ + z²·det C, which is real.

use super::point::CmPoint;
use crate::arith::complex::balls::Balls;
use crate::arith::ring::{El, Ring};
use crate::error::{Result, ensure};
use crate::sys::{int::Int, matrix::dot};

/// An entry of a period matrix, as (c0 + c1·w + c2·z1 + c3·z2)/denominator in lowest terms. The numbers w, z1 and z2
/// are those of [`super::CmType::basis`].
#[derive(Clone)]
pub(crate) struct Period {
    pub(crate) numerators: [Int; 4],
    pub(crate) denominator: Int,
}

impl Period {
    /// Returns the number with the numerators c0, …, c3 and this denominator, in lowest terms with a positive
    /// denominator.
    pub(crate) fn new(numerators: [Int; 4], denominator: Int) -> Self {
        let common = numerators.iter().fold(denominator.clone(), |common, c| common.gcd(c)) * denominator.sign();
        Self { numerators: numerators.map(|c| c.div(&common)), denominator: denominator.div(&common) }
    }

    /// Returns this number times 2^up/2^down.
    pub(crate) fn shifted(&self, up: usize, down: usize) -> Self {
        Self::new(self.numerators.each_ref().map(|c| c << up), &self.denominator << down)
    }

    /// Returns the complex value of this number to about `bits` bits after the point. `basis` holds the values of w, z1
    /// and z2, which must have a few more.
    pub(crate) fn value(&self, basis: &[El<Balls>; 3], bits: usize) -> El<Balls> {
        let largest = self.numerators.iter().map(Int::bits).max().unwrap_or(0);
        let ring = Balls { precision: bits + largest.saturating_sub(self.denominator.bits()) + 32 };
        let terms = self.numerators[1..].iter().zip(basis).map(|(c, x)| ring.big(c) * x);
        let sum = terms.fold(ring.big(&self.numerators[0]), |sum, term| sum + term);
        ring.wrap(sum.value.div(&ring.integer(&self.denominator), ring.precision))
    }
}

/// The entries τ11, τ12 and τ22 of a period matrix, each as (u + v·n + (s + t·n)·z)/(p + q·n). Here z and n are the sum
/// and the product of the two images of α.
pub(super) struct PeriodFractions {
    /// The integers u, v, s and t of each entry.
    pub(super) numerators: [[Int; 4]; 3],
    /// The integers p and q of the common denominator p + q·n.
    pub(super) denominator: [Int; 2],
}

impl CmPoint {
    /// Returns the period matrix of this point, with a common denominator in the real subfield of the reflex field.
    pub(super) fn period_fractions(&self) -> PeriodFractions {
        let alpha = self.action();
        let of_square = |i: usize, j: usize| dot([0, 1, 2, 3].map(|k| (&alpha[i][k], &alpha[k][j])));
        let c = |i: usize, j: usize| &alpha[2 + i][j];
        let d = |i: usize, j: usize| &alpha[2 + i][2 + j];
        let d_prime = [0, 1].map(|i| [0, 1].map(|j| of_square(2 + i, 2 + j)));
        // C′ has the rows (0, γ) and (−γ, 0).
        let gamma = of_square(2, 1);
        let adjugate_prime = [[Int::ZERO, -&gamma], [gamma.clone(), Int::ZERO]];
        let adjugate = [[c(1, 1).clone(), -c(0, 1)], [-c(1, 0), c(0, 0).clone()]];

        // The matrix is that of scale·α, which has scale·z, scale²·n and scale²·A.
        let scale = self.scale;
        let a = &self.cm_type.a * (scale * scale);
        let entry = |[i, j]: [usize; 2]| {
            let times_d = |row: &[Int; 2]| dot([(&row[0], d(0, j)), (&row[1], d(1, j))]);
            let times_d_prime = |row: &[Int; 2]| dot([(&row[0], &d_prime[0][j]), (&row[1], &d_prime[1][j])]);
            // (adj C′ − z·adj C)·(z·D − D′ − n), with z² = −A + 2n.
            let of_z_squared = -times_d(&adjugate[i]);
            let u = -(times_d_prime(&adjugate_prime[i]) + &a * &of_z_squared);
            let v = of_z_squared * 2 - &adjugate_prime[i][j];
            let s = times_d(&adjugate_prime[i]) + times_d_prime(&adjugate[i]);
            [u, v * (scale * scale), s * scale, &adjugate[i][j] * scale.pow(3)]
        };
        let determinant = c(0, 0) * c(1, 1) - c(0, 1) * c(1, 0);
        let denominator = [&gamma * &gamma - &a * &determinant, determinant * (2 * scale * scale)];
        PeriodFractions { numerators: [[0, 0], [0, 1], [1, 1]].map(entry), denominator }
    }

    /// Returns the entries τ11, τ12 and τ22 of the period matrix of this point, exactly.
    pub(crate) fn periods(&self) -> Result<[Period; 3]> {
        let cm_type = &self.cm_type;
        let PeriodFractions { numerators, denominator: [p, q] } = self.period_fractions();
        let norm = &p * &p - &q * &q * &cm_type.b;
        ensure!(!norm.is_zero(), Internal, "a CM point has no period matrix");
        let times_conjugate = |u: &Int, v: &Int| [u * &p - v * &q * &cm_type.b, v * &p - u * &q];
        let (to_basis, divisor) = &cm_type.to_imaginary_basis;
        Ok(numerators.map(|[u, v, s, t]| {
            let [u, v] = times_conjugate(&u, &v);
            let [s, t] = times_conjugate(&s, &t);
            let [c2, c3] = [0, 1].map(|j| dot([(&s, &to_basis[0][j]), (&t, &to_basis[1][j])]));
            Period::new([u * divisor, v * &cm_type.n_over_w * divisor, c2, c3], &norm * divisor)
        }))
    }
}

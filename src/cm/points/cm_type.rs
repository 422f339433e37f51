//! A CM type, and the numbers in which its period matrices are written.
//!
//! Let α1 and α2 be the images of α under the type, with |α1| > |α2| and α1 in the upper half-plane. Type 0 has α2
//! there too, and type 1 does not. Put z = α1 + α2 and n = α1·α2. Then n = −√B for type 0 and +√B for type 1, and
//! z² = −A + 2n. These generate the reflex field.

use crate::arith::complex::balls::Balls;
use crate::arith::ring::{El, Ring};
use crate::cm::number::{Number, integer_rows};
use crate::cm::quartic_field::QuarticField;
use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// A CM type of a quartic field, with a basis 1, w, z1, z2 of its reflex field in which w is real and z1 and z2 are
/// purely imaginary.
pub(crate) struct CmType {
    /// The number of the type: 0 if both images of α lie in the upper half-plane, and otherwise 1.
    pub(crate) number: usize,
    /// The coefficient A of the polynomial x⁴ + Ax² + B of α.
    pub(super) a: Int,
    /// The constant term B of the polynomial of α.
    pub(super) b: Int,
    /// The squarefree part w² of B.
    radicand: Int,
    /// The integer n/w, where n = ±√B is the product of the two images of α.
    pub(super) n_over_w: Int,
    /// The two rows (s, t) for which z1 and z2 are (s + t·n)·z/`imaginary_denominator`, where z is the sum of the two
    /// images of α. They are a reduced basis for the imaginary parts of the integers of the reflex field, which keeps
    /// denominators small.
    imaginary_basis: Matrix,
    imaginary_denominator: Int,
    /// The map from (s, t) to the coordinates of (s + t·n)·z on z1 and z2, as a matrix and its denominator.
    pub(super) to_imaginary_basis: (Matrix, Int),
}

impl CmType {
    /// Returns the CM type of a field with this number, 0 or 1.
    pub(super) fn new(field: &QuarticField, number: usize) -> Result<Self> {
        let [a, b] = [&field.a, &field.b].map(Int::clone);
        let radicand = b.squarefree_part();
        let n_over_w = b.div(&radicand).root(2) * if number == 0 { -1 } else { 1 };

        let (integers, imaginary_denominator) = integer_rows(&field.reflex()?.basis);
        // c1·z + c3·z³ = (c1 − A·c3 + 2·c3·n)·z
        let imaginary_part = |c: &[Int]| vec![&c[1] - &a * &c[3], &c[3] * 2];
        let unreduced = integers.rows().map(imaginary_part).collect::<Matrix>().hermite();
        // Half the sum of |(s + t·n)·z|² over both types is A·s² − 4B·s·t + A·B·t².
        let lengths = Matrix::from_rows(&[vec![a.clone(), &b * -2], vec![&b * -2, &a * &b]]);
        let imaginary_basis = &lengths.on_basis(&unreduced).reduce_gram()? * &unreduced;

        let (adjugate, determinant) =
            imaginary_basis.inverse().ok_or_else(|| error!(Internal, "the reflex field has no imaginary numbers"))?;
        let to_imaginary_basis = (adjugate.map(|entry| entry * &imaginary_denominator), determinant);
        Ok(Self { number, a, b, radicand, n_over_w, imaginary_basis, imaginary_denominator, to_imaginary_basis })
    }

    /// Returns the number β of the field whose two images lie in the upper half-plane: α for type 0, and −α·(2α² + A)
    /// for type 1.
    pub(super) fn definite_multiplier(&self, alpha: &Number) -> Number {
        if self.number == 0 { alpha.clone() } else { -alpha * (alpha.square() * 2 + alpha.ring.big(&self.a)) }
    }

    /// Returns the complex values of w, z1 and z2, to about `bits` bits after the point.
    pub(crate) fn basis(&self, bits: usize) -> [El<Balls>; 3] {
        let largest_entry = self.imaginary_basis.entries().iter().map(Int::bits).max().unwrap_or(0);
        let ring = Balls { precision: bits + largest_entry + 4 * self.a.bits() };
        let w = ring.big(&self.radicand).sqrt();
        let n = &w * ring.big(&self.n_over_w);
        let z = (&n * 2 - ring.big(&self.a)).sqrt() / ring.big(&self.imaginary_denominator);
        let imaginary = |row: &[Int]| (ring.big(&row[0]) + ring.big(&row[1]) * &n) * &z;
        [w, imaginary(&self.imaginary_basis[0]), imaginary(&self.imaginary_basis[1])]
    }

    /// Returns the sum z of the two images of α, to about `bits` bits. Complex conjugation of the field negates it.
    pub(crate) fn sum_of_images(&self, bits: usize) -> El<Balls> {
        let ring = Balls { precision: bits + 4 * self.a.bits() };
        (ring.big(&self.radicand).sqrt() * ring.big(&self.n_over_w) * 2 - ring.big(&self.a)).sqrt()
    }

    /// Returns u + v·n as a double, where n = ±√B is the product of the two images of α. If the two terms cancel, the
    /// number is taken as its norm over its conjugate.
    pub(super) fn approximate(&self, u: &Int, v: &Int) -> f64 {
        let irrational = v.to_f64() * self.b.to_f64().sqrt() * self.n_over_w.sign() as f64;
        let rational = u.to_f64();
        if (rational + irrational).abs() >= rational.abs() / 1024.0 {
            rational + irrational
        } else {
            (u * u - v * v * &self.b).to_f64() / (rational - irrational)
        }
    }
}

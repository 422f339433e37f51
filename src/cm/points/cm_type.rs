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

pub(crate) struct CmType {
    /// 0 or 1.
    pub(crate) number: usize,
    pub(super) a: Int,
    pub(super) b: Int,
    /// The squarefree w².
    radicand: Int,
    /// n/w.
    pub(super) n_over_w: Int,
    /// Two rows (s, t), for the purely imaginary numbers z1 and z2 = (s + t·n)·z/`imaginary_denominator`. They are a
    /// reduced basis for the imaginary parts of the integers of the reflex field, which keeps denominators small.
    imaginary_basis: Matrix,
    imaginary_denominator: Int,
    /// From (s, t) to the coordinates of (s + t·n)·z on z1 and z2: a matrix and its denominator.
    pub(super) to_imaginary_basis: (Matrix, Int),
}

impl CmType {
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

    pub(super) fn definite_multiplier(&self, alpha: &Number) -> Number {
        if self.number == 0 { alpha.clone() } else { -alpha * (alpha.square() * 2 + alpha.ring.big(&self.a)) }
    }

    /// The numbers w, z1 and z2, to about so many bits after the point.
    pub(crate) fn basis(&self, bits: usize) -> [El<Balls>; 3] {
        let largest_entry = self.imaginary_basis.entries().iter().map(Int::bits).max().unwrap_or(0);
        let ring = Balls { precision: bits + largest_entry + 4 * self.a.bits() };
        let w = ring.big(&self.radicand).sqrt();
        let n = &w * ring.big(&self.n_over_w);
        let z = (&n * 2 - ring.big(&self.a)).sqrt() / ring.big(&self.imaginary_denominator);
        let imaginary = |row: &[Int]| (ring.big(&row[0]) + ring.big(&row[1]) * &n) * &z;
        [w, imaginary(&self.imaginary_basis[0]), imaginary(&self.imaginary_basis[1])]
    }

    /// u + v·n as a double. If the two terms cancel, it is taken as its norm over its conjugate.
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

//! The absolute invariants of other programs, and the way back from each to a point of the moduli space.

use super::invariants::{Igusa, IgusaClebsch};
use crate::arith::finite::FiniteField;
use crate::arith::finite::binary::BinaryField;
use crate::arith::ring::{El, Ring};

impl<R: Ring> Igusa<R> {
    /// The G2 invariants over a field whose characteristic is not 2 [Cardona–Quer 2005]. They determine the point.
    pub(crate) fn g2(&self) -> [El<R>; 3] {
        let Self { j2, j4, j6, j10, .. } = self;
        let zero = j10.ring.int(0);
        if !j2.is_zero() {
            self.absolute()
        } else if !j4.is_zero() {
            [zero, j4.pow(5) / j10.square(), j4 * j6 / j10]
        } else {
            [zero.clone(), zero, j6.pow(5) / j10.pow(3)]
        }
    }

    /// A point with these G2 invariants, over any field. Every triple has one.
    ///
    /// Derived here: substituting each of these points into the definitions gives the triple back.
    pub(crate) fn from_g2([g1, g2, g3]: &[El<R>; 3]) -> Self {
        let [zero, one] = [0, 1].map(|n| g1.ring.int(n));
        let is_binary = g1.ring.int(2).is_zero();
        let first_nonzero = [g1, g2, g3].iter().position(|g| !g.is_zero());
        let with_j8 =
            |j2: El<R>, j4: El<R>, j6: El<R>, j10| Self { j8: (&j2 * &j6 - j4.square()) / 4, j2, j4, j6, j10 };
        match (first_nonzero, is_binary) {
            (None, _) => Self::new([0, 0, 0, 0, 1].map(|n| g1.ring.int(n))),
            (Some(0), false) => with_j8(g1.clone(), g1 * g2, g1.square() * g3, g1.pow(4)),
            (Some(1), false) => with_j8(zero, g2.clone(), g2 * g3, g2.square()),
            (Some(_), false) => with_j8(zero.clone(), zero, g3.square(), g3.pow(3)),
            (Some(0), true) => {
                Self::new([one, g3.square(), g3.pow(4), g2.square() + g3.pow(8) + g3.pow(6), g1.square()])
            }
            (Some(1), true) => Self::new([zero.clone(), zero, g2.square(), g3.pow(8), g2.pow(4)]),
            (Some(_), true) => Self::new([zero.clone(), zero.clone(), zero, g3.pow(4), g3.pow(3)]),
        }
    }
}

impl Igusa<BinaryField> {
    /// The G2 invariants in characteristic 2 [CNP 2005], in the order of Magma. The three cases have 2-rank 2, 1 and 0.
    pub(crate) fn binary_g2(&self) -> [El<BinaryField>; 3] {
        let Self { j2, j4, j6, j8, j10 } = self;
        let field = &j10.ring;
        let root = |x: El<BinaryField>| field.sqrt(&x).expect("a finite field of characteristic 2 is perfect");
        let eighth_root = |x| root(root(root(x)));
        if !j2.is_zero() {
            let ratio = j4 / j2.square();
            [j10 / j2.pow(5), j8 / j2.pow(4) + ratio.pow(4) + ratio.pow(3), ratio].map(root)
        } else if !j6.is_zero() {
            [field.int(0), root(j10.pow(3) / j6.pow(5)), eighth_root(j8 * j10.pow(4) / j6.pow(8))]
        } else {
            [field.int(0), field.int(0), eighth_root(j8.pow(5) / j10.pow(4))]
        }
    }
}

impl<R: Ring> IgusaClebsch<R> {
    /// The invariants I2⁵/I10, I2³·I4/I10 and I2²·I6/I10 of [van Wamelen 1999].
    pub(crate) fn wamelen(&self) -> [El<R>; 3] {
        let Self { i2, i4, i6, i10 } = self;
        [i2.pow(5) / i10, i2.pow(3) * i4 / i10, i2.square() * i6 / i10]
    }

    /// The invariants I4·I6/I10, I2³·I4/I10 and I2²·I6/I10 of Kohel's Echidna.
    pub(crate) fn kohel(&self) -> [El<R>; 3] {
        let [_, second, third] = self.wamelen();
        [&self.i4 * &self.i6 / &self.i10, second, third]
    }

    /// The point with these invariants of van Wamelen, of which the first is not zero. It is scaled by I2⁴/I10.
    pub(crate) fn from_wamelen([x, y, z]: &[El<R>; 3]) -> Self {
        Self { i2: x.clone(), i4: x * y, i6: x.square() * z, i10: x.pow(4) }
    }

    /// The point with these invariants of Kohel, of which none is zero. Its I2⁵/I10 is y·z/x.
    pub(crate) fn from_kohel([x, y, z]: &[El<R>; 3]) -> Self {
        Self::from_wamelen(&[y * z / x, y.clone(), z.clone()])
    }
}

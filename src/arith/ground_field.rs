//! The fields that curves are given over. Each is a quotient of a subring of Q[t].

use super::extension::Extension;
use super::finite::PrimeField;
use super::finite::binary::BinaryField;
use super::finite::bits::Bits;
use super::poly::Poly;
use super::ring::{El, Q, Ring};

pub(crate) trait GroundField: Ring {
    /// A polynomial in t that stands for the element, with the least non-negative coefficients.
    fn representative(x: &El<Self>) -> Poly<Q>;
    /// The image of t; zero in a prime field.
    fn t(&self) -> El<Self> {
        self.int(0)
    }

    /// The image of a polynomial in t, unless the characteristic divides a denominator.
    fn image(&self, f: &Poly<Q>) -> Option<El<Self>> {
        let t = self.t();
        f.value.iter().rev().try_fold(self.int(0), |sum, c| Some(sum * &t + self.fraction(c)?))
    }
}

impl GroundField for Q {
    fn representative(x: &El<Self>) -> Poly<Q> {
        Poly::constant(x)
    }
}

impl GroundField for PrimeField {
    fn representative(x: &El<Self>) -> Poly<Q> {
        Poly::constant(&Q.big(&x.value))
    }
}

impl GroundField for Extension<PrimeField> {
    fn representative(x: &El<Self>) -> Poly<Q> {
        Poly::from_ints(&Q, &x.value)
    }

    fn t(&self) -> El<Self> {
        self.generator()
    }
}

impl GroundField for BinaryField {
    fn representative(x: &El<Self>) -> Poly<Q> {
        x.value.over_q()
    }

    fn t(&self) -> El<Self> {
        self.generator()
    }
}

impl Bits {
    /// The polynomial with the same coefficients 0 and 1.
    pub(crate) fn over_q(&self) -> Poly<Q> {
        Poly::new(&Q, (0..self.len()).map(|i| Q.int(self.get(i).into())))
    }
}

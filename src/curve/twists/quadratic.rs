//! The quadratic extension K = k(√ν) of a finite field k of odd characteristic. Its roots are taken in k, where they
//! are cheaper.

use crate::arith::extension::Extension;
use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};

/// The quadratic extension K = k(√ν) of a finite field k of odd characteristic.
pub(super) struct Quadratic<F: Ring> {
    /// The field K, whose generator is √ν.
    pub(super) field: Extension<F>,
    /// The element ν of k, which is not a square.
    pub(super) non_residue: El<F>,
}

impl<F: FiniteField> Quadratic<F> {
    pub(super) fn over(base: &F) -> Self {
        let non_residue = base.non_residue();
        let modulus = Poly::variable(base).square() - Poly::constant(&non_residue);
        Self { field: Extension::new(&modulus), non_residue }
    }

    pub(super) fn base(&self) -> &F {
        self.field.base()
    }

    /// Returns the image of z under the Frobenius over k, which takes √ν to −√ν.
    pub(super) fn conjugate(&self, z: &El<Extension<F>>) -> El<Extension<F>> {
        self.field.scalar(&(z.lift().coefficient(0) * 2)) - z
    }

    /// Returns a square root in K of the element c of k.
    pub(super) fn sqrt(&self, c: &El<F>) -> El<Extension<F>> {
        let root = |c: &El<F>| self.base().sqrt(c).map(|root| self.field.scalar(&root));
        root(c).unwrap_or_else(|| root(&(c / &self.non_residue)).expect("c/ν is a square") * self.field.generator())
    }

    /// Returns a root in K of x² − sum·x + product. It is zero only if both roots are.
    pub(super) fn root(&self, sum: &El<F>, product: &El<F>) -> El<Extension<F>> {
        if product.is_zero() {
            return self.field.scalar(sum);
        }
        (self.sqrt(&(sum.square() - product * 4)) + self.field.scalar(sum)) / 2
    }
}

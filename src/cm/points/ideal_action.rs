//! How the Shimura group acts on CM points: (𝔟, b) takes the lattice Λ to 𝔟Λ, and E(x, y) to E(x/b, y).

use super::cm_type::CmType;
use super::point::{CmPoint, Multiplier, divided, form_of};
use crate::arith::lattice::reduction::reduce_basis;
use crate::arith::ring::Ring;
use crate::cm::order::Order;
use crate::cm::shimura::PolarisedIdeal;
use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// An element (𝔟, b) of the Shimura group, with an integral ideal 𝔟, prepared to act on CM points.
pub(super) struct IdealAction {
    /// A positive integer that generates 𝔟 together with `generator`.
    integer: Int,
    generator: Multiplier,
    /// The numbers 1/b, α/b and β/b, where β is the [`CmType::definite_multiplier`]. They give the Riemann form of an
    /// image, the form by which it is held, and its definite form.
    for_forms: [Multiplier; 3],
}

impl IdealAction {
    /// Prepares the action of a pair of `order` on the CM points of the given type.
    pub(super) fn new(order: &Order, class: &PolarisedIdeal, cm_type: &CmType) -> Result<Self> {
        let class = order.reduced(class)?;
        let scale = order.field.big(&class.ideal.denominator());
        let (integer, generator) = order.two_generators(&order.scaled(&class.ideal, &scale)?)?;
        let inverse = order.field.int(1) / (&class.norm * scale.square());
        let alpha = order.field.generator();
        let numerators = [order.field.int(1), alpha.clone(), cm_type.definite_multiplier(&alpha)];
        let for_forms = numerators.map(|x| Multiplier::new(&(x * &inverse)));
        Ok(Self { integer, generator: Multiplier::new(&generator), for_forms })
    }

    /// Returns the image of a CM point under this element, with a reduced period matrix.
    pub(super) fn image(&self, point: &CmPoint) -> Result<CmPoint> {
        let not_integral = || error!(Internal, "an ideal does not act on a CM point");
        let powers = point.powers();
        let generator = self.generator.matrix(&powers).ok_or_else(not_integral)?;
        let spanning = |i: usize, j: usize| match i {
            0..4 => generator[i][j].modulo(&self.integer),
            _ => &self.integer * i64::from(i == j + 4),
        };
        let mut basis = Matrix::from_fn(8, 4, spanning).hermite();

        let form_on = |basis: &Matrix, x: &Multiplier| {
            divided(&form_of(&x.numerator_matrix(&powers)).on_basis(basis), &x.denominator).ok_or_else(not_integral)
        };
        let [for_riemann, for_alpha, for_definite] = &self.for_forms;
        reduce_basis(&mut form_on(&basis, for_definite)?, &mut basis)?;
        let mut image =
            CmPoint::from_forms(&point.cm_type, form_on(&basis, for_riemann)?, form_on(&basis, for_alpha)?)?;
        image.reduce()?;
        Ok(image)
    }
}

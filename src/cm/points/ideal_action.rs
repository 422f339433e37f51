//! How the Shimura group acts on CM points: (𝔟, b) takes the lattice Λ to 𝔟Λ, and E(x, y) to E(x/b, y).

use super::point::{CmPoint, Multiplier, divided, form_of};
use crate::arith::lattice::shortest::reduce_basis;
use crate::arith::ring::Ring;
use crate::cm::order::{Number, Order};
use crate::cm::shimura::Class;
use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// The β of [`CmPoint::definite_form`].
pub(super) fn definite_multiplier(order: &Order, cm_type: usize) -> Number {
    let alpha = order.field.generator();
    if cm_type == 0 { alpha } else { -&alpha * (alpha.square() * 2 + order.field.big(&order.a)) }
}

/// A pair (𝔟, b) with an integral 𝔟.
pub(super) struct IdealAction {
    /// With `generator`, it generates 𝔟.
    integer: Int,
    generator: Multiplier,
    /// 1/b, α/b and β/b.
    for_forms: [Multiplier; 3],
}

impl IdealAction {
    pub(super) fn new(order: &Order, class: &Class, cm_type: usize) -> Result<Self> {
        let class = order.reduced(class)?;
        let scale = order.field.big(&class.ideal.denominator());
        let (integer, generator) = order.two_generators(&order.scaled(&class.ideal, &scale)?)?;
        let inverse = order.field.int(1) / (&class.norm * scale.square());
        let numerators = [order.field.int(1), order.field.generator(), definite_multiplier(order, cm_type)];
        let for_forms = numerators.map(|x| Multiplier::new(&(x * &inverse)));
        Ok(Self { integer, generator: Multiplier::new(&generator), for_forms })
    }

    /// The image of a point, reduced.
    pub(super) fn image(&self, point: &CmPoint) -> Result<CmPoint> {
        let not_integral = || error!(Internal, "an ideal does not act on a CM point");
        let powers = point.powers();
        let generator = divided(&self.generator.numerator_matrix(&powers), &self.generator.denominator);
        let generator = generator.ok_or_else(not_integral)?;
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

//! Curves that come from a subfield over which points can be counted.
//!
//! The Frobenius of an extension of degree n is πⁿ. A curve that is the small one up to a quadratic twist has ±πⁿ,
//! and points tell the sign. That is so in two cases:
//!
//! - Its equation, once normalised by a quadratic twist, has coefficients in the subfield.
//! - Its moduli lie in the subfield, and its only automorphisms are ±1, so that it has no other twists.

use super::candidates::{single_out, with_twist};
use super::counting::is_countable;
use crate::arith::finite::FiniteField;
pub(super) use crate::arith::ground_field::Presented; // ALIAS: make it a plain `use`
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::cm::Frobenius;
use crate::context::{Context, fixed_random};
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::curve::twists::all_twists;
use crate::error::Result;

/// The images of x under the powers of x ↦ x^p, from x itself.
fn conjugates<F: Presented>(x: &El<F>) -> impl Iterator<Item = El<F>> {
    let p = x.ring.characteristic();
    std::iter::successors(Some(x.clone()), move |y| Some(y.pow_big(&p)))
}

/// Whether x lies in F_(p^d).
fn lies_in_degree<F: Presented>(x: &El<F>, d: usize) -> bool {
    conjugates(x).nth(d).is_some_and(|image| image == *x)
}

/// A polynomial whose coefficients lie in F_p, as one over Z.
fn over_prime_field<F: Presented>(f: &Poly<F>) -> Poly<Q> {
    f.map(&Q, |c| F::representative(&c).coefficient(0))
}

/// A subfield F_p(θ) of a large field, and its own model, in which θ is t.
struct Subfield<F: Ring> {
    model: F,
    /// For each conjugate of θ, the polynomial that is 1 there and 0 at the others.
    lagrange_basis: Vec<Poly<F>>,
}

impl<F: Presented> Subfield<F> {
    /// The least subfield that holds the elements, if it is proper and its points can be counted.
    fn containing(elements: &[El<F>]) -> Option<Self> {
        let field = &elements[0].ring;
        let n = field.absolute_degree();
        let mut degrees = (1..n).filter(|&d| n.is_multiple_of(d) && is_countable(&field.characteristic(), d));
        let degree = degrees.find(|&d| elements.iter().all(|x| lies_in_degree(x, d)))?;
        Some(Self::of_degree(field, degree))
    }

    fn of_degree(field: &F, degree: usize) -> Self {
        // The norm of a random element, unless it lies in a smaller field.
        let norm_exponent = (field.order() - 1).div(&(field.characteristic().pow(degree) - 1));
        let mut random = fixed_random();
        let mut norms = std::iter::repeat_with(|| field.random(&mut random).pow_big(&norm_exponent));
        let theta = norms.find(|x| !(1..degree).any(|d| lies_in_degree(x, d))).expect("the subfield has a generator");

        let roots: Vec<_> = conjugates(&theta).take(degree).collect();
        let linear = |root: &El<F>| Poly::variable(field) - Poly::constant(root);
        let minimal = roots.iter().fold(Poly::constant(&field.int(1)), |product, root| product * linear(root));
        let indicator = |root: &El<F>| {
            let vanishing = minimal.quotient(&linear(root));
            vanishing.scaled(&(field.int(1) / vanishing.at(root)))
        };
        let modulus = over_prime_field(&minimal).to_ints().expect("representatives are integral");
        let model = F::from_modulus(&field.characteristic(), &modulus);
        Self { model, lagrange_basis: roots.iter().map(indicator).collect() }
    }

    /// If x = g(θ) with g over F_p, then g takes the conjugates of θ to those of x.
    fn preimage(&self, x: &El<F>) -> El<F> {
        let terms = self.lagrange_basis.iter().zip(conjugates(x)).map(|(indicator, value)| indicator.scaled(&value));
        let g = terms.reduce(|sum, term| sum + term).expect("the degree is positive");
        self.model.image(&over_prime_field(&g)).expect("representatives are integral")
    }
}

/// An equation of the curve or of its quadratic twist, which scaling y or twisting does not change.
fn normalised<F: FiniteField>(curve: &Equation<F>) -> Equation<F> {
    let Equation { h, f } = curve;
    let Some(scale) = h.leading().inverse() else { return Equation::plain(f.monic()) };
    // In characteristic 2, y is scaled to make h monic, and a twist adds a multiple of h² to f.
    let h = h.monic();
    let f = f.scaled(&scale.square());
    Equation { f: &f - h.square().scaled(&f.coefficient(2 * h.degree())), h }
}

fn descent_of_equation<F: Presented>(curve: &Equation<F>) -> Option<Equation<F>> {
    let curve = normalised(curve);
    let coefficients: Vec<_> = curve.h.coefficients().chain(curve.f.coefficients()).collect();
    let subfield = Subfield::containing(&coefficients)?;
    Some(curve.map(&subfield.model, |c| subfield.preimage(&c)))
}

fn descent_of_moduli<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Option<Equation<F>>> {
    let coordinates = curve.igusa().normalised().to_array();
    let Some(subfield) = Subfield::containing(&coordinates) else { return Ok(None) };
    let twist = all_twists(&Igusa::new(coordinates.map(|j| subfield.preimage(&j))), context)?.swap_remove(0);
    Ok((twist.geometric_automorphisms == 2).then_some(twist.equation))
}

/// A curve over a small proper subfield, which becomes this one or its quadratic twist over the whole field.
/// In odd characteristic h must be zero.
pub(crate) fn model_over_subfield<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Option<Equation<F>>> {
    match descent_of_equation(curve) {
        None if curve.field().absolute_degree() > 1 => descent_of_moduli(curve, context),
        found => Ok(found),
    }
}

/// The Frobenius polynomial of a curve, from its descent.
pub(super) fn frobenius<F: Presented>(
    curve: &Equation<F>,
    descent: &Equation<F>,
    context: &Context,
) -> Result<Frobenius> {
    let degree = curve.field().absolute_degree() / descent.field().absolute_degree();
    single_out(curve, with_twist(descent.frobenius()?.of_power(degree)), context)
}

#[cfg(test)]
pub(super) fn descent<F: Presented>(curve: &Equation<F>) -> Result<Option<Equation<F>>> {
    model_over_subfield(curve, &Context::new()) // ALIAS
}

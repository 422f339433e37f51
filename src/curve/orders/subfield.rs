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
use crate::arith::ground_field::Presented;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::cm::Frobenius;
use crate::context::{Context, fixed_random};
use crate::curve::Equation;
use crate::curve::invariants::Igusa;
use crate::curve::twists::all_twists;
use crate::error::Result;

/// Returns x, x^p, x^(p²), … without end, where p is the characteristic.
fn conjugates<F: Presented>(x: &El<F>) -> impl Iterator<Item = El<F>> {
    let p = x.ring.characteristic();
    std::iter::successors(Some(x.clone()), move |y| Some(y.pow_big(&p)))
}

/// Returns whether x lies in F_(p^d).
fn lies_in_degree<F: Presented>(x: &El<F>, d: usize) -> bool {
    conjugates(x).nth(d).is_some_and(|image| image == *x)
}

/// Returns a polynomial whose coefficients lie in F_p as one over Z, with coefficients from 0 to p − 1.
fn over_prime_field<F: Presented>(f: &Poly<F>) -> Poly<Q> {
    f.map(&Q, |c| F::representative(&c).coefficient(0))
}

/// A subfield F_p(θ) of a large field, and its own model, in which θ is t.
struct Subfield<F: Ring> {
    /// The field F_p[t] modulo the minimal polynomial of θ.
    model: F,
    /// The polynomials over the large field that are 1 at one conjugate of θ and 0 at the others, in the order θ, θ^p,
    /// ….
    lagrange_basis: Vec<Poly<F>>,
}

impl<F: Presented> Subfield<F> {
    /// Returns the least subfield that holds the elements, or `None` unless it is proper and points can be counted over
    /// it.
    fn containing(elements: &[El<F>]) -> Option<Self> {
        let field = &elements[0].ring;
        let n = field.absolute_degree();
        let mut degrees = (1..n).filter(|&d| n.is_multiple_of(d) && is_countable(&field.characteristic(), d));
        let degree = degrees.find(|&d| elements.iter().all(|x| lies_in_degree(x, d)))?;
        Some(Self::of_degree(field, degree))
    }

    /// Returns the subfield of `field` with this degree over F_p, which must divide that of `field`.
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

    /// Returns the element of the model that stands for the element x of the subfield. If x = g(θ) with g over F_p,
    /// then g takes the conjugates of θ to those of x, so interpolation finds it.
    fn preimage(&self, x: &El<F>) -> El<F> {
        let terms = self.lagrange_basis.iter().zip(conjugates(x)).map(|(indicator, value)| indicator.scaled(&value));
        let g = terms.reduce(|sum, term| sum + term).expect("the degree is positive");
        self.model.image(&over_prime_field(&g)).expect("representatives are integral")
    }
}

/// Returns an equation of the curve or of its quadratic twist, which does not change if y is scaled or the curve is
/// twisted.
fn normalised<F: FiniteField>(curve: &Equation<F>) -> Equation<F> {
    let Equation { h, f } = curve;
    let Some(scale) = h.leading().inverse() else { return Equation::plain(f.monic()) };
    // In characteristic 2, y is scaled to make h monic, and a twist adds a multiple of h² to f.
    let h = h.monic();
    let f = f.scaled(&scale.square());
    Equation { f: &f - h.square().scaled(&f.coefficient(2 * h.degree())), h }
}

/// Returns the normalised equation of the curve over a small proper subfield, or `None` if none holds its coefficients.
fn descent_of_equation<F: Presented>(curve: &Equation<F>) -> Option<Equation<F>> {
    let curve = normalised(curve);
    let coefficients: Vec<_> = curve.h.coefficients().chain(curve.f.coefficients()).collect();
    let subfield = Subfield::containing(&coefficients)?;
    Some(curve.map(&subfield.model, |c| subfield.preimage(&c)))
}

/// Returns a curve with the same invariants over a small proper subfield. It returns `None` if none holds the moduli,
/// or if the curve has automorphisms besides ±1.
fn descent_of_moduli<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Option<Equation<F>>> {
    let coordinates = curve.igusa().normalised().to_array();
    let Some(subfield) = Subfield::containing(&coordinates) else { return Ok(None) };
    let twist = all_twists(&Igusa::new(coordinates.map(|j| subfield.preimage(&j))), context)?.swap_remove(0);
    Ok((twist.geometric_automorphisms == 2).then_some(twist.equation))
}

/// Returns a curve over a small proper subfield that becomes this one or its quadratic twist over the whole field, or
/// `None` if none is found. In odd characteristic h must be zero.
pub(crate) fn model_over_subfield<F: Presented>(curve: &Equation<F>, context: &Context) -> Result<Option<Equation<F>>> {
    match descent_of_equation(curve) {
        None if curve.field().absolute_degree() > 1 => descent_of_moduli(curve, context),
        found => Ok(found),
    }
}

/// Returns the Frobenius polynomial of a curve, by counting the points of `descent`, its [`model_over_subfield`].
pub(super) fn frobenius<F: Presented>(
    curve: &Equation<F>,
    descent: &Equation<F>,
    context: &Context,
) -> Result<Frobenius> {
    let degree = curve.field().absolute_degree() / descent.field().absolute_degree();
    single_out(curve, with_twist(descent.frobenius()?.of_power(degree)), context)
}

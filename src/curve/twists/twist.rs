//! Curves with their numbers of automorphisms.

use crate::arith::finite::FiniteField;
use crate::arith::ring::{El, Ring};
use crate::curve::Equation;

/// A curve over a finite field, with its numbers of automorphisms.
#[derive(Clone)]
pub(crate) struct Twist<F: Ring> {
    pub(crate) equation: Equation<F>,
    /// The number of automorphisms over the field of the equation.
    pub(crate) automorphisms: usize,
    /// The number of automorphisms over the algebraic closure, which all twists share.
    pub(crate) geometric_automorphisms: usize,
}

/// A curve up to its quadratic twist: a twist of the x-line with its branch points.
pub(super) struct Cover<F: Ring> {
    pub(super) equation: Equation<F>,
    /// The number of rational Möbius maps that lift to the curve over the algebraic closure.
    pub(super) symmetries: usize,
    /// Whether the curve is isomorphic to its quadratic twist. That is so if the lifts of one of the rational Möbius
    /// maps are not rational.
    pub(super) is_own_twist: bool,
}

/// Returns the curve of each cover, followed by its quadratic twist by `non_residue` unless the two are isomorphic.
///
/// A rational lift of a symmetry comes with its product by the hyperelliptic involution; and either all symmetries have
/// rational lifts, or half of them. That gives the numbers of automorphisms.
pub(super) fn curves_of<F: FiniteField>(
    covers: Vec<Cover<F>>,
    geometric_automorphisms: usize,
    non_residue: &El<F>,
) -> Vec<Twist<F>> {
    let mut twists = Vec::new();
    for Cover { equation, symmetries, is_own_twist } in covers {
        let other = (!is_own_twist).then(|| equation.twisted_by(non_residue));
        let automorphisms = if is_own_twist { symmetries } else { 2 * symmetries };
        let equations = std::iter::once(equation).chain(other);
        twists.extend(equations.map(|equation| Twist { equation, automorphisms, geometric_automorphisms }));
    }
    twists
}

//! Finds the component of exact class polynomials that holds the canonical lift of a given curve, by evaluating each H1
//! at the invariant of the lift.

use super::lifts::Lifts;
use crate::arith::poly::Poly;
use crate::classpoly::invariants::ClassInvariants;
use crate::classpoly::result::Component;
use crate::cm::CmField;
use crate::curve::binary::Moduli;
use crate::error::Result;
use crate::run::memo::Memo;
use crate::sys::int::Int;

/// Returns the index of the first component whose H1 vanishes at the canonical lift of the curve, under some embedding
/// of its coefficients into Q_2. Returns `None` if there is none. The curve must be given over its field of moduli.
pub(crate) fn component_of_curve(
    curve: &Moduli,
    components: &[Component],
    field: &CmField,
    invariants: ClassInvariants,
) -> Result<Option<usize>> {
    // Near a cluster of roots with one residue, H1 is small; a multiple of the degree outweighs that.
    let limbs = 4 + components.first().map_or(0, Component::degree) / 8;
    let t = Memo::in_memory(Lifts::new(vec![curve.clone()], invariants)).functions(0, limbs)?.remove(0);
    let shift = invariants.shifts()[0];
    let two = Int::from(2);
    let coefficients = invariants.coefficient_field(field);
    for (index, component) in components.iter().enumerate() {
        component.load()?;
        // This multiple of H1(x/2^shift) has the roots of H1 times 2^shift, as t is.
        let h1 = component.h1().map(|i, c| c << (shift * (component.degree() - i)))?;
        for embedding in coefficients.embeddings_at(&two) {
            let (primitive, _) =
                h1.primitive_at(|bits| coefficients.padic_basis(embedding, &two, bits), &two, 64 * limbs)?;
            if Poly::from_ints(&t.ring, &primitive).at(&t).is_zero() {
                return Ok(Some(index));
            }
        }
    }
    Ok(None)
}

//! The twists in odd characteristic: which method serves which point, and which curve comes first.

use super::descent::Descended;
use super::quadratic::Quadratic;
use super::small_characteristic::{model_modulo_5, sextic_modulo_3};
use super::strata::with_involution;
use super::twist::{Cover, Twist, curves_of};
use crate::arith::finite::FiniteField;
use crate::arith::ground_field::GroundField;
use crate::arith::poly::Poly;
use crate::context::Context;
use crate::curve::invariants::Igusa;
use crate::curve::{Equation, mestre};
use crate::error::{Result, error};

/// Returns one curve of each isomorphism class with these invariants, over a finite field of odd characteristic. Where
/// Mestre's algorithm gives a curve, that comes first.
pub(super) fn twists<F: FiniteField + GroundField>(point: &Igusa<F>, context: &Context) -> Result<Vec<Twist<F>>> {
    let field = &point.j10.ring;
    if !field.int(5).is_zero() && [&point.j2, &point.j4, &point.j6].iter().all(|j| j.is_zero()) {
        return Ok(cyclotomic(field));
    }
    let quadratic = Quadratic::over(field);
    let from_mestre = || (!field.int(15).is_zero()).then(|| mestre::reconstruct(&point.igusa_clebsch())).flatten();
    let descended = match with_involution(point, &quadratic) {
        Some(model) => {
            let mut descended = model.descend(&quadratic, context)?;
            if let Some(f) = from_mestre() {
                put_first(&mut descended.covers, f)?;
            }
            descended
        }
        None if field.int(5).is_zero() => model_modulo_5(point, &quadratic).descend(&quadratic, context)?,
        None => {
            let sextic = if field.int(3).is_zero() { Some(sextic_modulo_3(point)) } else { from_mestre() };
            let cover = sextic.map(|f| Cover { equation: Equation::plain(f), symmetries: 1, is_own_twist: false });
            Descended { covers: cover.into_iter().collect(), geometric_symmetries: 1 }
        }
    };
    Ok(curves_of(descended.covers, 2 * descended.geometric_symmetries, &quadratic.non_residue))
}

/// Returns the twists y² = x⁵ + c of y² = x⁵ + 1. Their automorphisms are the tenth roots of unity, of which ten are
/// rational if q ≡ 1 mod 5, and otherwise two.
fn cyclotomic<F: FiniteField>(field: &F) -> Vec<Twist<F>> {
    let automorphisms = if field.order().residue(5) == 1 { 10 } else { 2 };
    let equations = mestre::cyclotomic_twists(field).into_iter().rev();
    equations.map(|equation| Twist { equation, automorphisms, geometric_automorphisms: 10 }).collect()
}

/// Moves the cover of Mestre's sextic f to the front, and gives it that equation. It fails if no cover fits f.
///
/// It is the first on whose roots Frobenius has the same cycles. Derived here: on the six roots, the classes of data
/// have distinct cycles for the groups C2, S3 and S4. For the other two, Mestre's sextic is x⁵ + x³ + t·x. For V4 that
/// is the first cover itself. For the dihedral group of order 12, its two rational roots leave only classes that their
/// cycles determine: the identity of the hexagon, and the reflection in a diagonal.
fn put_first<F: FiniteField>(covers: &mut Vec<Cover<F>>, f: Poly<F>) -> Result<()> {
    let cycles = f.fixed_roots_of_sextic();
    let place = covers.iter().position(|cover| cover.equation.f.fixed_roots_of_sextic() == cycles);
    let cover = covers.remove(place.ok_or_else(|| error!(Check, "Mestre's curve is not among the twists"))?);
    covers.insert(0, Cover { equation: Equation::plain(f), ..cover });
    Ok(())
}

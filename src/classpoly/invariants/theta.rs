//! Class invariants from the theta null point, for fields that are ordinary at 2. They are derived here.
//!
//! Let 𝔞 be coprime to 𝔞̄, with 𝔞𝔞̄ = (2). Galois preserves the subgroups A[𝔞²] and A[𝔞̄²] of each CM surface. They are
//! a level structure, which fixes the theta null point (1 : b : c : d) of level 2 up to the order of b, c, d. So the
//! symmetric functions of those lie in the same class field as Igusa's invariants. The functions are
//!
//! ```text
//! r = 1 + b + c + d,
//! u2 = (b² + c² + d² − bc − bd − cd)/r,
//! u3 = (2b − c − d)(2c − b − d)(2d − b − c)/r.
//! ```
//!
//! The height of a class polynomial grows with the weight of the form in the denominator of its root. That is 1/2
//! here, against 10 for Streng's i1.

use super::definition::{Definition, Fit, Functions, HeightModel, Level, Poles};
use crate::arith::ring::{El, Ring};
use crate::cm::CmField;
use crate::curve::invariants::IgusaClebsch;
use crate::curve::modular::ModularForms;

/// The invariants (i1, i2, i3) = (r, u2, u3).
pub(super) const THETA: Definition = Definition {
    name: "theta",
    summary: "Functions of the theta null point, with much smaller polynomials",
    formulas: "i1 = 1 + b + c + d, i2 = (b^2 + c^2 + d^2 - b*c - b*d - c*d)/i1, \
               i3 = (2*b - c - d)*(2*c - b - d)*(2*d - b - c)/i1, for the theta null point (1 : b : c : d)",
    functions: Functions::Theta,
    shifts: &[0; 3],
    level: Level::IdealAboveTwo,
    coefficient_field: CmField::whole_reflex_field,
    heights: HeightModel {
        height: Fit {
            faltings: 1.325,
            small_degree: 2.32,
            constant: -0.914,
            reflex_slope: 0.254,
            splitting_of_two: 1.03,
            least: 2.5,
        },
        precision: Fit {
            faltings: 1.537,
            small_degree: 3.23,
            constant: -0.144,
            reflex_slope: 0.237,
            splitting_of_two: 1.0,
            least: 4.0,
        },
        factor: 1.0,
        factor_with_separator: 3.1,
        margin: 1.06,
    },
    poles: Poles { orders: &[1, 2, 3], shifts: &[0, 1, 1] },
    stored_version: 2,
};

/// Returns (r, u2, u3) at the point (1 : 2x₁ : 2x₂ : 2x₃), from the elementary symmetric functions of the x_i.
pub(crate) fn functions<R: Ring>([e1, e2, e3]: &[El<R>; 3]) -> [El<R>; 3] {
    let ring = &e1.ring;
    let r = e1 * 2 + 1;
    let square = e1.square();
    let q2 = ring.linear(&[(4, &square), (-12, e2)]);
    let q3 = e1 * ring.linear(&[(16, &square), (-72, e2)]) + e3 * 216;
    let inverse = ring.int(1) / &r;
    [r, q2 * &inverse, q3 * inverse]
}

/// Returns (r, u2, u3) for 𝔞̄ in place of 𝔞, given their values for 𝔞.
///
/// The Hadamard matrix takes b to (1 + b − c − d)/r = (2b + 2 − r)/r. So r becomes 4/r, and the differences of
/// b, c, d are scaled by 2/r.
pub(super) fn for_conjugate_ideal<R: Ring>([r, u2, u3]: &[El<R>; 3]) -> [El<R>; 3] {
    let inverse = r.ring.int(1) / r;
    [&inverse * 4, u2.clone(), u3 * inverse * 2]
}

/// Returns the elementary symmetric functions of b, c, d, given (r, u2, u3).
fn symmetric_functions<R: Ring>([r, u2, u3]: &[El<R>; 3]) -> [El<R>; 3] {
    let e1 = r - 1;
    let e2 = (e1.square() - u2 * r) / 3;
    let e3 = (u3 * r + &e1 * (&e2 * 9 - e1.square() * 2)) / 27;
    [e1, e2, e3]
}

/// Returns the modular forms at the point with these (r, u2, u3). This is the first step on the way back to a curve.
pub(crate) fn modular_forms<R: Ring>(functions: &[El<R>; 3]) -> ModularForms<R> {
    let [e1, e2, e3] = symmetric_functions(functions);
    // These are the symmetric functions of the x_i², where b = 2x₁ and so on.
    let of_squares = [(e1.square() - &e2 * 2) / 4, (e2.square() - e1 * &e3 * 2) / 16, e3.square() / 64];
    ModularForms::of_theta_point(&of_squares)
}

/// Returns the Igusa–Clebsch invariants at a point with these modular forms, or `None` if χ10 is no unit.
///
/// They are I4 = 4·ψ4, I6′ = 4·ψ6, I10 = 2¹²·χ10 and I2·I10 = 2¹⁵·χ12, where 3·I6 = I2·I4 − 2·I6′.
pub(crate) fn igusa_clebsch<R: Ring>(forms: ModularForms<R>) -> Option<IgusaClebsch<R>> {
    let i2 = forms.chi12 * forms.chi10.inverse()? * 8;
    let i4 = forms.psi4 * 4;
    let i6 = (&i2 * &i4 - forms.psi6 * 8) / 3;
    Some(IgusaClebsch { i2, i4, i6, i10: forms.chi10 * 4096 })
}

//! The curve at which the functions of a component have given values, over F_p or over a p-adic field.

use std::collections::HashMap;

use crate::arith::extension::Extension;
use crate::arith::finite::PrimeField;
use crate::arith::padic::local_field::{Local, LocalField};
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::derived::WayBack;
use crate::classpoly::result::{ClassPolynomials, Component};
use crate::curve::invariants::{AbsoluteInvariants, IgusaClebsch};
use crate::sys::int::Int;

/// Returns the values i1, i2, i3, … of derived functions, and the number z² = −A − 2m·w, at a root of H1.
///
/// `values` holds the root and the value of each Hecke form. Over Q(w), `w` is the image of that number. Over Q, the
/// last Hecke form gives z² if any function needs it.
fn derived_values<R: Ring>(
    polynomials: &ClassPolynomials,
    component: &Component,
    mut values: Vec<El<R>>,
    w: Option<&El<R>>,
) -> (Vec<El<R>>, El<R>) {
    let ring = values[0].ring.clone();
    let stated = values.split_off(polynomials.invariants.count(component.derived())).pop();
    let [u, v] = polynomials.field.z_squared().map(|c| ring.big(&c));
    let z_squared = stated.or_else(|| Some(u + v * w?)).unwrap_or_else(|| ring.int(1));
    (polynomials.invariants.uncombined(values), z_squared)
}

/// Returns the curve with these invariants of Streng, or `None` unless I4 is a unit, as it must be for them to
/// determine the curve.
fn curve_of<R: Ring>(streng: [El<R>; 3]) -> Option<IgusaClebsch<R>> {
    streng[2].inverse().map(|_| IgusaClebsch::from_absolute(AbsoluteInvariants::Streng, &streng))
}

/// Returns the curve over a p-adic field at which the root of H1 and the Hecke forms of a component have these
/// `values`. `w` is the image of that number, unless the polynomials are over Q. Returns `None` if the digits are too
/// few.
pub(super) fn local_curve(
    polynomials: &ClassPolynomials,
    component: &Component,
    values: Vec<Local>,
    w: Option<&Local>,
) -> Option<IgusaClebsch<LocalField>> {
    let Some(functions) = component.derived() else { return polynomials.invariants.igusa_clebsch(values) };
    let (values, z_squared) = derived_values(polynomials, component, values, w);
    curve_of(functions.streng_invariants(&values, &z_squared)?)
}

/// The curves over F_p of one component, under one embedding of its coefficients.
pub(crate) struct CurvesModulo<'a> {
    polynomials: &'a ClassPolynomials,
    component: &'a Component,
    /// The image of w, unless the polynomials are over Q.
    w: Option<El<PrimeField>>,
    /// For derived functions, the way back for each value of z² that has occurred. It is `None` if p allows none.
    ways_back: HashMap<Int, Option<WayBack<'a, Extension<PrimeField>>>>,
}

impl<'a> CurvesModulo<'a> {
    pub(crate) fn new(polynomials: &'a ClassPolynomials, component: &'a Component, w: Option<El<PrimeField>>) -> Self {
        Self { polynomials, component, w, ways_back: HashMap::new() }
    }

    /// Prepares the way back for the point with these `values` of the root of H1 and of the Hecke forms. Over Q(w),
    /// that serves all points.
    pub(crate) fn prepare(&mut self, values: &[El<PrimeField>]) {
        if let Some(functions) = self.component.derived() {
            let (_, z_squared) = derived_values(self.polynomials, self.component, values.to_vec(), self.w.as_ref());
            self.ways_back
                .entry(z_squared.value.clone())
                .or_insert_with(|| WayBack::modulo_prime(functions, &z_squared));
        }
    }

    /// Returns the curve at which the root of H1 and the Hecke forms have these `values`, once the way back is
    /// [prepared](Self::prepare) for them. Returns `None` if it divides by a multiple of p, or gives a singular curve.
    pub(crate) fn curve(&self, values: Vec<El<PrimeField>>) -> Option<IgusaClebsch<PrimeField>> {
        if self.component.functions.is_none() {
            return self.polynomials.invariants.igusa_clebsch(values).filter(|curve| !curve.i10.is_zero());
        }
        let (values, z_squared) = derived_values(self.polynomials, self.component, values, self.w.as_ref());
        curve_of(self.ways_back.get(&z_squared.value)?.as_ref()?.at(&values)?)
    }
}

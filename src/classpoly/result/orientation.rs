//! Chooses among the conjugates of a result, so that every engine gives the same one.
//!
//! The coefficients of the union of the components are compared from the top of H1 down to the bottom of the last
//! Hecke form. A coefficient u + v·w + (s + t·w)·z is compared by v, t and s in turn, and the greatest conjugate is
//! taken. So over Q(w), the first v that is not zero is positive. Over a reflex field that is not cyclic, the first
//! t or s that is not zero is positive.

use std::cmp::Ordering;

use super::component::Component;
use super::polynomial::Polynomial;
use crate::cm::{CoefficientField, W, Z};
use crate::error::Result;

/// An automorphism of the field of the coefficients.
#[derive(Clone, Copy)]
struct Automorphism {
    /// Whether it takes w to −w.
    negates_w: bool,
    /// Whether complex conjugation, which takes z to −z, is applied after that.
    negates_z: bool,
}

impl Automorphism {
    /// Returns all automorphisms of the field. The reflex field has one that moves w only if it `is_cyclic`.
    fn all(field: &CoefficientField, is_cyclic: bool) -> Vec<Self> {
        let has_z = field.degree() > 1 << Z;
        let moves_w = field.degree() > 1 << W && (is_cyclic || !has_z);
        let all = [(false, false), (false, true), (true, false), (true, true)];
        let existing =
            all.into_iter().filter(|&(negates_w, negates_z)| (moves_w || !negates_w) && (has_z || !negates_z));
        existing.map(|(negates_w, negates_z)| Self { negates_w, negates_z }).collect()
    }

    fn apply(self, f: Polynomial, field: &CoefficientField) -> Polynomial {
        let f = if self.negates_w { f.rotated(field) } else { f };
        if self.negates_z { f.negating(Z) } else { f }
    }
}

/// Compares two conjugate polynomials, in the order that the header of this file describes.
fn compare(f: &Polynomial, g: &Polynomial) -> Ordering {
    let coordinate = |f: &Polynomial, k: usize, i: usize| f.coordinate(k).get(i).cloned().unwrap_or_default();
    let places = (0..f.len()).rev().flat_map(|i| [1, 3, 2].map(|k| (k, i)));
    let mut orders =
        places.map(|(k, i)| (coordinate(f, k, i) * &g.denominator).cmp(&(coordinate(g, k, i) * &f.denominator)));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

/// Keeps the candidates under which f is greatest.
fn keep_greatest(candidates: &mut Vec<Automorphism>, f: &Polynomial, field: &CoefficientField) {
    let images: Vec<Polynomial> = candidates.iter().map(|candidate| candidate.apply(f.clone(), field)).collect();
    let mut is_greatest = images.iter().map(|image| images.iter().all(|other| compare(image, other).is_ge()));
    candidates.retain(|_| is_greatest.next() == Some(true));
}

/// Returns the components under the one automorphism that makes their union greatest.
pub(super) fn oriented(
    components: Vec<Component>,
    field: &CoefficientField,
    is_cyclic: bool,
) -> Result<Vec<Component>> {
    let mut candidates = Automorphism::all(field, is_cyclic);

    // The second coefficient of the union is a sum, and nearly always decides.
    let seconds: Vec<Polynomial> = components.iter().map(Component::second_coefficient).collect::<Result<_>>()?;
    if let Some(second) = seconds.into_iter().reduce(|sum, term| sum.plus(&term)) {
        keep_greatest(&mut candidates, &second, field);
    }
    if candidates.len() > 1 {
        let union = Component::join_all(components.clone(), field);
        union.whole().iter().for_each(|f| keep_greatest(&mut candidates, f, field));
    }
    Ok(components.into_iter().map(|component| component.under(|f| candidates[0].apply(f, field))).collect())
}

/// Returns the images of some components under each automorphism of the field of their coefficients.
pub(crate) fn conjugates(components: &[Component], field: &CoefficientField, is_cyclic: bool) -> Vec<Vec<Component>> {
    let images = |own: Automorphism| components.iter().map(|c| c.clone().under(|f| own.apply(f, field))).collect();
    Automorphism::all(field, is_cyclic).into_iter().map(images).collect()
}

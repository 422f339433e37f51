//! The Frobenius polynomial x⁴ + a1·x³ + a2·x² + q·a1·x + q² of a curve over a small finite field F_q.
//!
//! The number of points over F_q gives a1. Over a tiny field, the number over F_(q²) gives a2. Otherwise baby and giant
//! steps list the a2 whose group order kills a point of the Jacobian, and further points leave only one.

use std::collections::HashMap;

use rayon::prelude::*;

use crate::arith::extension::Extension;
use crate::arith::finite::FiniteField;
use crate::cm::Frobenius;
use crate::context::{Random, fixed_random};
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::jacobian::{Divisor, Jacobian};
use crate::error::{Result, bail};
use crate::sys::int::Int;

/// The size of the largest field for which a2 is found by counting points over the quadratic extension.
pub(crate) const NAIVE_LIMIT: i64 = 64;

/// The bits of the size of the largest prime or binary field over which points are counted.
pub(super) const COUNTING_BITS: usize = 21;

/// The bits of the size of the largest extension field of odd characteristic over which points are counted.
pub(super) const ODD_EXTENSION_BITS: usize = 16;

/// Returns whether the field of p^degree elements is small enough for points to be counted over it.
pub(super) fn is_countable(p: &Int, degree: usize) -> bool {
    p.pow(degree).bits() <= if degree == 1 || *p == 2 { COUNTING_BITS } else { ODD_EXTENSION_BITS }
}

impl<F: FiniteField> Equation<F> {
    /// Returns the number of rational points of the smooth model minus q + 1, which is the coefficient a1.
    pub(crate) fn excess_points(&self) -> i64 {
        let field = self.field();
        let above = |index: usize| {
            let x = field.element(&index.into());
            field.count_quadratic_roots(&self.h.at(&x), &self.f.at(&x)) as i64 - 1
        };
        let q = field.order().to_usize().unwrap_or(0);
        let affine: i64 = (0..q).into_par_iter().with_min_len(256).map(above).sum();
        let at_infinity = field.count_quadratic_roots(&self.h.coefficient(3), &self.f.coefficient(6)) as i64 - 1;
        affine + at_infinity
    }

    /// Returns this equation over an extension of its field of degree 1, 2 or 3.
    pub(crate) fn over_extension(&self, degree: usize) -> Equation<Extension<F>> {
        let extension = Extension::of_degree(self.field(), degree);
        self.map(&extension, |c| extension.scalar(&c))
    }

    /// Keeps those candidates χ for which χ(π) kills `points` random points of the Jacobian over the extension of this
    /// degree.
    pub(crate) fn retain_annihilators(
        &self,
        candidates: &mut Vec<Frobenius>,
        degree: usize,
        points: usize,
        random: &mut Random,
    ) {
        let jacobian = Jacobian::new(&self.over_extension(degree));
        for _ in 0..points {
            let point = jacobian.random(random);
            candidates.retain(|chi| jacobian.is_killed_by_polynomial(&point, &chi.coefficients(), &chi.q));
        }
    }

    /// Returns the Frobenius polynomial of this smooth curve, in time proportional to the size of the field.
    pub(crate) fn frobenius(&self) -> Result<Frobenius> {
        let q = self.field().order();
        let a1 = self.excess_points();
        let with_a2 = |a2: Int| Frobenius { q: q.clone(), a1: a1.into(), a2 };
        if q <= NAIVE_LIMIT {
            // The excess over F_(q²) is minus the sum of the squares of the roots, which is 2·a2 − a1².
            let a2 = (a1 * a1 + self.over_extension(2).excess_points()) / 2;
            return Ok(with_a2(a2.into()));
        }

        // For a Weil polynomial, −2q ≤ a2 ≤ 6q.
        let lowest = with_a2(&q * -2);
        let width = (&q * 8).to_usize().unwrap_or(0) + 1;

        // The true polynomial survives every test, so a last survivor is it.
        let jacobian = Jacobian::new(self);
        let mut random = fixed_random();
        let offsets =
            (0..8).find_map(|_| killing_offsets(&jacobian, &jacobian.random(&mut random), &lowest.order(), width));
        let offsets = offsets.unwrap_or_else(|| (0..width).collect());
        let mut candidates: Vec<_> =
            offsets.into_iter().map(|k| with_a2(&lowest.a2 + Int::from(k))).filter(Frobenius::is_weil).collect();
        for degree in [1, 1, 1, 2, 3, 2, 3, 3, 3, 3] {
            if candidates.len() > 1 {
                self.retain_annihilators(&mut candidates, degree, 1, &mut random);
            }
        }
        match candidates.pop() {
            Some(frobenius) if candidates.is_empty() => Ok(frobenius),
            _ => bail!(Internal, "the points of the Jacobian do not single out a Frobenius polynomial"),
        }
    }
}

/// Returns the k below about `width` for which start + k kills the point, by baby and giant steps. It returns `None` if
/// the order of the point is below the number of baby steps.
fn killing_offsets<F: FiniteField>(
    jacobian: &Jacobian<F>,
    point: &Divisor<F>,
    start: &Int,
    width: usize,
) -> Option<Vec<usize>> {
    let key = |d: &Divisor<F>| (d.u.value.clone(), d.v.value.clone(), d.weight);
    let steps = width.isqrt() + 1;
    let mut babies = HashMap::new();
    let mut stride = jacobian.zero();
    for j in 0..steps {
        if babies.insert(key(&jacobian.negate(&stride)), j).is_some() {
            return None;
        }
        stride = jacobian.add(&stride, point);
    }
    let mut offsets = Vec::new();
    let mut giant = jacobian.multiple(point, start);
    for i in 0..steps {
        if let Some(j) = babies.get(&key(&giant)) {
            offsets.push(i * steps + j);
        }
        giant = jacobian.add(&giant, &stride);
    }
    Some(offsets)
}

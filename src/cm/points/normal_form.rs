//! An ordering of the CM points that does not depend on PARI. It is derived here.
//!
//! The generators of PARI's class groups change with its version, so points are not numbered by them.
//!
//! Let Q be the [definite form](CmPoint::definite_form) of a point. Isomorphisms preserve it. Each shortest x gives the
//! *model* 𝔞/x, an ideal that holds 1. It is listed as Q(x, x), Q(α²·x, x), and the Hermite form of 𝔞/x on the powers
//! of α, scaled to integers. The normal form is the least of these lists, over the point and its complex conjugate.

use std::cmp::Ordering;
use std::sync::OnceLock;

use super::point::CmPoint;
use crate::arith::lattice::shortest::shortest_vectors;
use crate::cm::number::hermite_forms;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::matrix::{Matrix, dot};

/// A key by which CM points are sorted. Two points of one type have equal keys exactly if they are isomorphic or
/// complex conjugate.
pub(super) struct NormalForm {
    /// The least pair Q(x, x), Q(α²·x, x) over the vectors x ≠ 0 of the lattice, where Q is the definite form.
    lengths: [Int; 2],
    /// The matrices with the rows x, α·x, α²·x and α³·x, one for each x up to sign that attains `lengths`.
    multiples: Vec<Matrix>,
    /// The least Hermite form of a model 𝔞/x of the point, and of its conjugate. They are computed on first use.
    hermite_forms: OnceLock<[Vec<Int>; 2]>,
}

/// Returns the Hermite forms of the lattice 𝔞/x and of its conjugate, on the powers of α and scaled to integers. The
/// rows of `multiples` are x, α·x, α²·x and α³·x on a basis of 𝔞.
fn hermite_forms_of_model(multiples: &Matrix) -> [Vec<Int>; 2] {
    let Some((adjugate, determinant)) = multiples.inverse() else { return Default::default() };
    let common = adjugate.entries().iter().fold(determinant, |common, entry| common.gcd(entry));
    hermite_forms(&adjugate.map(|entry| entry.div(&common)))
}

impl NormalForm {
    /// Returns the normal form of a CM point.
    pub(super) fn new(point: &CmPoint) -> Result<Self> {
        let form = point.definite_form();
        let alpha = point.action();
        let model = |x: Vec<Int>| {
            let rows: Matrix = std::iter::successors(Some(x), |x| Some(alpha.combine(x))).take(4).collect();
            let dual = form.combine(&rows[0]);
            ([0, 2].map(|k| dot(rows[k].iter().zip(&dual))), rows)
        };
        let models: Vec<_> = shortest_vectors(&form)?.into_iter().map(model).collect();
        let lengths = models.iter().map(|(lengths, _)| lengths).min().cloned().unwrap_or_default();
        let multiples = models.into_iter().filter(|(own, _)| *own == lengths).map(|(_, rows)| rows).collect();
        Ok(Self { lengths, multiples, hermite_forms: OnceLock::new() })
    }

    /// Returns the least Hermite form of a model 𝔞/x of the point, and the least for its complex conjugate.
    fn hermite_forms(&self) -> &[Vec<Int>; 2] {
        let lesser = |[a, b]: [Vec<Int>; 2], [c, d]: [Vec<Int>; 2]| [a.min(c), b.min(d)];
        let least = || self.multiples.iter().map(hermite_forms_of_model).reduce(lesser).unwrap_or_default();
        self.hermite_forms.get_or_init(least)
    }

    /// Tests whether the complex conjugate of the point has a lesser Hermite form than the point itself.
    pub(super) fn is_of_conjugate(&self) -> bool {
        let [own, conjugate] = self.hermite_forms();
        conjugate < own
    }

    /// Compares two normal forms by their lengths, and in a tie by their Hermite forms.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let by_hermite_form = || self.hermite_forms().iter().min().cmp(&other.hermite_forms().iter().min());
        self.lengths.cmp(&other.lengths).then_with(by_hermite_form)
    }
}

//! An order of the CM points that only the field decides. It is derived here.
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

/// Two points of one type have equal normal forms exactly if they are the same or conjugate.
pub(super) struct NormalForm {
    lengths: [Int; 2],
    /// For each shortest x with those lengths, the rows x, α·x, α²·x and α³·x.
    multiples: Vec<Matrix>,
    /// The least Hermite form for the point itself, and for its conjugate. Only a tie of the lengths needs them.
    hermite_forms: OnceLock<[Vec<Int>; 2]>,
}

fn hermite_forms_of_model(multiples: &Matrix) -> [Vec<Int>; 2] {
    let Some((adjugate, determinant)) = multiples.inverse() else { return Default::default() };
    let common = adjugate.entries().iter().fold(determinant, |common, entry| common.gcd(entry));
    hermite_forms(&adjugate.map(|entry| entry.div(&common)))
}

impl NormalForm {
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

    fn hermite_forms(&self) -> &[Vec<Int>; 2] {
        let lesser = |[a, b]: [Vec<Int>; 2], [c, d]: [Vec<Int>; 2]| [a.min(c), b.min(d)];
        let least = || self.multiples.iter().map(hermite_forms_of_model).reduce(lesser).unwrap_or_default();
        self.hermite_forms.get_or_init(least)
    }

    /// Whether the least list belongs to the conjugate, and not to the point itself.
    pub(super) fn is_of_conjugate(&self) -> bool {
        let [own, conjugate] = self.hermite_forms();
        conjugate < own
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        let by_hermite_form = || self.hermite_forms().iter().min().cmp(&other.hermite_forms().iter().min());
        self.lengths.cmp(&other.lengths).then_with(by_hermite_form)
    }
}

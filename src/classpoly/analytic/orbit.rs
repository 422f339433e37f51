//! One Galois orbit of CM points, as a set of points for the product tree.
//!
//! An orbit has a fraction of the height of the whole, so it is recognised on its own and at a lower precision. Complex
//! conjugate points share their theta constants, so only one of each pair is listed. A *walk* visits the listed points,
//! by (2,2)-isogenies where it can. It is cut into *segments* of consecutive points, and each segment is one leaf of
//! the tree. The names of checkpoints call the segments "stretches".

use std::sync::Arc;

use super::first_pass::first_pass;
use super::isogeny_walk::{Evaluator, Functions, IsogenyWalk};
use super::polynomials::PointPolynomials;
use super::precision::{Estimate, OrbitSizes, estimate};
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::fft::convolution::Exactness;
use crate::classpoly::engine::PointSet;
use crate::classpoly::height::Heights;
use crate::classpoly::invariants::derived::DerivedFunctions;
use crate::classpoly::invariants::{ClassInvariants, Structure};
use crate::classpoly::job::Job;
use crate::classpoly::result::Component;
use crate::cm::{Orbit, OrbitPoint};
use crate::context::Context;
use crate::error::Result;
use crate::run::memo::{Approximations, Memo};

/// The extra bits to which the invariants of a point are computed, since its polynomials are a little less accurate.
const BITS_FOR_POLYNOMIALS: usize = 8;

/// The CM points of one irreducible component, with the means to evaluate class invariants at them.
#[derive(Clone)]
pub(crate) struct GaloisOrbit {
    /// The index of this orbit among the orbits of its CM type.
    number: usize,
    orbit: Arc<Orbit>,
    /// The index in `orbit.walk` of each listed CM point, in the order of the points' numbers.
    walk_indices: Vec<usize>,
    evaluator: Evaluator,
    /// The precision as estimated from the period matrices. It is `None` where no such estimate was made, as for
    /// Igusa's invariants and for the theta class invariants of a field that is ordinary at 2.
    estimate: Option<Estimate>,
}

impl GaloisOrbit {
    /// Returns the orbit with this number among those of its CM type.
    fn new(number: usize, orbit: Orbit, evaluator: Evaluator, estimate: Option<Estimate>) -> Self {
        let mut walk_indices = vec![0; orbit.walk.len()];
        orbit.walk.iter().enumerate().for_each(|(walk_index, entry)| walk_indices[entry.number] = walk_index);
        Self { number, orbit: Arc::new(orbit), walk_indices, evaluator, estimate }
    }

    /// Returns the Galois orbits of the job's CM type, without estimating their precision from the period matrices. If
    /// the invariants are derived, the job must name their functions, and only the orbits of that genus are listed.
    pub(crate) fn listed(job: &Job, context: &Context) -> Result<Vec<Self>> {
        let evaluator = Evaluator::new(&job.field, job.invariants, job.functions.first())?;
        let orbits = job.field.cm_points(job.cm_type, context)?.into_iter().enumerate();
        let served = orbits.filter(|(_, orbit)| evaluator.serves(&orbit.walk[0].point));
        Ok(served.map(|(number, orbit)| Self::new(number, orbit, evaluator.clone(), None)).collect())
    }

    /// Returns the Galois orbits that a job in derived invariants needs, each with the functions of its genus and with
    /// its precision. The list is empty if some genus has no functions.
    fn with_derived_functions(job: &Job, context: &Context) -> Result<Vec<Self>> {
        let other_type = || job.field.unsorted_cm_points(1 - job.cm_type, context);
        let (orbits, of_other_type) = rayon::join(|| job.field.cm_points(job.cm_type, context), other_type);
        let orbits = orbits?;
        let prepared = first_pass(job, &orbits, &of_other_type?, context)?.unwrap_or_default();
        let numbered = orbits.into_iter().zip(prepared).enumerate();
        Ok(numbered.map(|(number, (orbit, (own, estimate)))| Self::new(number, orbit, own, Some(estimate))).collect())
    }

    /// Returns the text with which the names of all checkpoints of the orbits of a CM type begin.
    pub(crate) fn prefix(cm_type: usize) -> String {
        format!("type{cm_type}-")
    }

    /// Returns whether the checkpoint of this name is a subtree whose leaves are single points, held in FLINT's balls.
    /// Such a subtree cannot be joined with the products in fixed point that this engine computes.
    pub(crate) fn is_subtree_in_balls(name: &str) -> bool {
        name.starts_with("type") && name.contains("-from-") && !name.contains("-stretches-")
    }

    /// Returns an orbit with the same CM points and another evaluator, or `None` if that belongs to another genus.
    pub(super) fn with_evaluator(&self, evaluator: &Evaluator) -> Option<Self> {
        let is_served = evaluator.serves(&self.walk_entry(0).point);
        is_served.then(|| Self { evaluator: evaluator.clone(), estimate: None, ..self.clone() })
    }

    /// Returns the entry of the walk for the CM point whose number is `index`.
    pub(super) fn walk_entry(&self, index: usize) -> &OrbitPoint {
        &self.orbit.walk[self.walk_indices[index]]
    }

    /// Returns the values of the class invariants at the CM point whose number is `index`, accurate to `bits`.
    pub(super) fn functions(&self, index: usize, bits: usize) -> Result<Functions> {
        self.evaluator.functions(&self.walk_entry(index).point, bits)
    }

    /// Returns H1, Ĥ2 and Ĥ3 of a CM point and its complex conjugate, given the values of the invariants at the point.
    fn polynomials(&self, functions: &Functions, entry: &OrbitPoint) -> PointPolynomials {
        PointPolynomials::new(functions, entry.is_real, self.evaluator.invariants)
    }
}

impl Approximations for GaloisOrbit {
    type Value = PointPolynomials;

    const CAN_BE_CONTINUED: bool = false;

    fn count(&self) -> usize {
        self.walk_indices.len()
    }

    fn name(&self, index: usize) -> String {
        format!("{}-point-{index}", self.label())
    }

    fn is_precise(&self, polynomials: &PointPolynomials, bits: usize) -> bool {
        polynomials.is_precise(bits)
    }

    fn approximate(&self, index: usize, bits: usize, _: Option<&PointPolynomials>) -> Result<PointPolynomials> {
        Ok(self.polynomials(&self.functions(index, bits + BITS_FOR_POLYNOMIALS)?, self.walk_entry(index)))
    }
}

impl PointSet for GaloisOrbit {
    type Product = FixedProduct;

    const STAGE: &str = "evaluating theta constants";

    fn all(job: &Job, context: &Context) -> Result<Vec<Self>> {
        if job.invariants.is_derived {
            return Self::with_derived_functions(job, context);
        }
        if job.invariants != ClassInvariants::default() {
            return Self::listed(job, context);
        }
        let other_type = || job.field.unsorted_cm_points(1 - job.cm_type, context);
        let (orbits, of_other_type) = rayon::join(|| Self::listed(job, context), other_type);
        let sizes = |points: &Vec<_>| OrbitSizes::new(points.iter().map(|(point, count)| (point, *count)));
        let of_other_type: Vec<OrbitSizes> = of_other_type?.iter().map(sizes).collect();
        let with_estimate = |orbit: Self| {
            let own = OrbitSizes::new(orbit.orbit.walk.iter().map(|entry| (&entry.point, entry.count())));
            Ok(Self { estimate: Some(estimate(&job.field, own, &of_other_type)?), ..orbit })
        };
        orbits?.into_iter().map(with_estimate).collect()
    }

    fn derived(&self) -> Option<&Arc<DerivedFunctions>> {
        self.evaluator.reference().map(|(functions, _)| functions)
    }

    fn label(&self) -> String {
        let prefix = Self::prefix(self.walk_entry(0).point.cm_type().number);
        format!("{prefix}orbit{}-{}", self.number, self.evaluator.label())
    }

    fn precision(&self, job: &Job) -> Result<usize> {
        let by_fit = Heights::new(&job.field, job.invariants)?.precision(self.orbit.degree());
        Ok(self.estimate.map_or(by_fit, |estimate| estimate.bits))
    }

    fn excess_of_conjugates(&self) -> usize {
        self.estimate.map_or(0, |estimate| estimate.excess_of_conjugates)
    }

    fn tree_name(&self, bits: usize, _: Structure) -> String {
        format!("{}-{bits}-stretches", self.label())
    }

    fn leaf_count(&self) -> usize {
        self.orbit.segment_count()
    }

    fn leaf(points: &Memo<Self>, index: usize, bits: usize, _: Structure) -> Result<FixedProduct> {
        let own = &points.source;
        let segment = own.orbit.segment(index);
        let mut walk =
            IsogenyWalk::new(&own.evaluator, own.orbit.isogeny.as_deref(), segment, bits + BITS_FOR_POLYNOMIALS);
        let mut products = Vec::new();
        for entry in segment {
            let mut is_visited = false;
            let polynomials = points.get_or(entry.number, bits, |_| {
                is_visited = true;
                Ok(own.polynomials(&walk.advance(entry)?.0, entry))
            })?;
            if !is_visited {
                walk.skip();
            }
            products.push(polynomials.product(bits, Exactness::Measured)?);
        }
        FixedProduct::join_all(products)
    }

    fn join_bytes(&self, leaves: usize, bits: usize) -> usize {
        let polynomials = self.evaluator.count() * if self.evaluator.invariants.is_complex() { 2 } else { 1 };
        FixedProduct::join_bytes(polynomials, leaves * self.orbit.degree() / self.leaf_count(), bits)
    }

    /// Returns the polynomials of the whole orbit as the only component, since those of a Galois orbit are irreducible.
    fn components(_: &Memo<Self>, whole: &Component, _: &Job, _: &Context) -> Result<Vec<Component>> {
        Ok(vec![whole.clone()])
    }
}

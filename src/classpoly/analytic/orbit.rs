//! One Galois orbit of CM points, as a set of points for the product tree.
//!
//! An orbit has a fraction of the height of the whole, so it is recognised on its own and at a lower precision.
//! Complex conjugate points share their theta constants. A leaf of the tree is one stretch of the walk through the orbit.

use std::sync::Arc;

use super::first_pass::{Estimate, Sizes, estimate};
use super::polynomials::PointPolynomials;
use super::walker::{Evaluator, Functions, Walker};
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::fft::convolution::Exactness;
use crate::classpoly::engine::PointSet;
use crate::classpoly::height::Heights;
use crate::classpoly::invariants::{ClassInvariants, Structure};
use crate::classpoly::job::Job;
use crate::classpoly::result::Component;
use crate::cm::{CmField, Orbit, Stop};
use crate::context::Context;
use crate::error::Result;
use crate::run::memo::{Approximations, Memo};

/// The polynomials of a point are a few bits less accurate than its functions.
const BITS_FOR_POLYNOMIALS: usize = 8;

#[derive(Clone)]
pub(crate) struct GaloisOrbit {
    number: usize,
    orbit: Arc<Orbit>,
    /// For each point by its number, its place on the route.
    places: Vec<usize>,
    evaluator: Evaluator,
    /// That of the first pass, for the invariants that have one.
    estimate: Option<Estimate>,
}

impl GaloisOrbit {
    /// The orbits of a type, without a first pass.
    pub(crate) fn listed(job: &Job, context: &Context) -> Result<Vec<Self>> {
        let evaluator = Evaluator::new(&job.field, job.invariants)?;
        let numbered = |(number, orbit): (usize, Orbit)| {
            let mut places = vec![0; orbit.route.len()];
            orbit.route.iter().enumerate().for_each(|(place, stop)| places[stop.number] = place);
            Self { number, orbit: Arc::new(orbit), places, evaluator: evaluator.clone(), estimate: None }
        };
        Ok(job.field.cm_points(job.cm_type, context)?.into_iter().enumerate().map(numbered).collect())
    }

    /// How the labels of the orbits of one CM type begin.
    pub(crate) fn prefix(cm_type: usize) -> String {
        format!("type{cm_type}-")
    }

    /// Whether a checkpoint is a subtree over single points, in FLINT's balls. Those cannot be joined with ours.
    pub(crate) fn is_subtree_in_balls(name: &str) -> bool {
        name.starts_with("type") && name.contains("-from-") && !name.contains("-stretches-")
    }

    /// The same points, in other invariants.
    pub(super) fn with_invariants(&self, field: &CmField, invariants: ClassInvariants) -> Result<Self> {
        Ok(Self { evaluator: Evaluator::new(field, invariants)?, estimate: None, ..self.clone() })
    }

    pub(super) fn stop(&self, index: usize) -> &Stop {
        &self.orbit.route[self.places[index]]
    }

    /// The three functions of the invariants at one point, to so many bits.
    pub(super) fn functions(&self, index: usize, bits: usize) -> Result<Functions> {
        self.evaluator.functions(&self.stop(index).point, bits)
    }

    fn polynomials(&self, functions: &Functions, stop: &Stop) -> PointPolynomials {
        PointPolynomials::new(functions, stop.is_real, self.evaluator.invariants)
    }
}

impl Approximations for GaloisOrbit {
    type Value = PointPolynomials;

    const CAN_BE_CONTINUED: bool = false;

    fn count(&self) -> usize {
        self.places.len()
    }

    fn name(&self, index: usize) -> String {
        format!("{}-point-{index}", self.label())
    }

    fn is_precise(&self, polynomials: &PointPolynomials, bits: usize) -> bool {
        polynomials.is_precise(bits)
    }

    fn approximate(&self, index: usize, bits: usize, _: Option<&PointPolynomials>) -> Result<PointPolynomials> {
        Ok(self.polynomials(&self.functions(index, bits + BITS_FOR_POLYNOMIALS)?, self.stop(index)))
    }
}

impl PointSet for GaloisOrbit {
    type Product = FixedProduct;

    const STAGE: &str = "evaluating theta constants";

    fn all(job: &Job, context: &Context) -> Result<Vec<Self>> {
        if job.invariants != ClassInvariants::default() {
            return Self::listed(job, context);
        }
        let other_type = || job.field.unsorted_cm_points(1 - job.cm_type, context);
        let (orbits, of_other_type) = rayon::join(|| Self::listed(job, context), other_type);
        let sizes = |points: &Vec<_>| Sizes::new(points.iter().map(|(point, count)| (point, *count)));
        let of_other_type: Vec<Sizes> = of_other_type?.iter().map(sizes).collect();
        let with_estimate = |orbit: Self| {
            let own = Sizes::new(orbit.orbit.route.iter().map(|stop| (&stop.point, stop.count())));
            Ok(Self { estimate: Some(estimate(&job.field, own, &of_other_type)?), ..orbit })
        };
        orbits?.into_iter().map(with_estimate).collect()
    }

    fn label(&self) -> String {
        let prefix = Self::prefix(self.stop(0).point.cm_type().number);
        format!("{prefix}orbit{}-{}", self.number, self.evaluator.invariants.separator)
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
        self.orbit.stretch_count()
    }

    fn leaf(points: &Memo<Self>, index: usize, bits: usize, _: Structure) -> Result<FixedProduct> {
        let own = &points.source;
        let stops = own.orbit.stretch(index);
        let mut walker = Walker::new(&own.evaluator, own.orbit.isogeny.as_deref(), stops, bits + BITS_FOR_POLYNOMIALS);
        let mut products = Vec::new();
        for stop in stops {
            let mut is_visited = false;
            let polynomials = points.get_or(stop.number, bits, |_| {
                is_visited = true;
                Ok(own.polynomials(&walker.visit(stop)?.0, stop))
            })?;
            if !is_visited {
                walker.skip();
            }
            products.push(polynomials.product(bits, Exactness::Measured)?);
        }
        FixedProduct::join_all(products)
    }

    fn join_bytes(&self, leaves: usize, bits: usize) -> usize {
        let polynomials = if self.evaluator.invariants.has_level_structure() { 6 } else { 3 };
        FixedProduct::join_bytes(polynomials, leaves * self.orbit.degree() / self.leaf_count(), bits)
    }

    /// An orbit is irreducible.
    fn components(_: &Memo<Self>, whole: &Component, _: &Job, _: &Context) -> Result<Vec<Component>> {
        Ok(vec![whole.clone()])
    }
}

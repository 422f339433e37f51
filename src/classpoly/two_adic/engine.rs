//! The canonical lifts as a set of points for the product tree, and the cost of the 2-adic engine.
//!
//! All points of the CM type form one set. A leaf of the tree is one batch of curves that are lifted together.

use super::components::split;
use super::curves::{frobenius_of_type, maximal_curves};
use super::lifts::{Lifts, seconds_for};
use crate::arith::fft::convolution::transform_bytes;
use crate::arith::lattice::relations::Relations;
use crate::arith::padic::product_tree::Product;
use crate::classpoly::engine::{Cost, MOST_SPILLED, PointSet};
use crate::classpoly::height::Heights;
use crate::classpoly::invariants::Structure;
use crate::classpoly::job::Job;
use crate::classpoly::result::Component;
use crate::context::Context;
use crate::curve::endomorphisms::torsion::trial_seconds;
use crate::error::Result;
use crate::run::memo::{Approximations, Memo};

impl PointSet for Lifts {
    type Product = Product;

    const STAGE: &str = "lifting and multiplying";

    fn all(job: &Job, context: &Context) -> Result<Vec<Self>> {
        let frobenius = frobenius_of_type(&job.field, job.cm_type)?;
        let curves = maximal_curves(&job.field, &frobenius, context)?;
        Ok(vec![Self::new(curves, job.invariants)])
    }

    fn label(&self) -> String {
        format!("tree-{}", self.invariants.separator)
    }

    fn precision(&self, job: &Job) -> Result<usize> {
        Ok(Heights::new(&job.field, job.invariants)?.precision(self.orbit_count() * self.orbit_length()))
    }

    fn needs_conjugate(&self) -> bool {
        Lifts::needs_conjugate(self)
    }

    fn tree_name(&self, bits: usize, of: Structure) -> String {
        format!("{}{}-{bits}", self.label(), if of == Structure::Conjugate { "-conjugate" } else { "" })
    }

    fn leaf_count(&self) -> usize {
        self.count()
    }

    fn leaf(lifts: &Memo<Self>, batch: usize, bits: usize, of: Structure) -> Result<Product> {
        Product::join_all(lifts.source.products(batch, &*lifts.get(batch, bits)?, bits / 64, of)?)
    }

    fn join_bytes(&self, batches: usize, bits: usize) -> usize {
        transform_bytes(3, batches * self.batch_size() * self.orbit_length(), bits / 64)
    }

    fn components(lifts: &Memo<Self>, whole: &Component, job: &Job, context: &Context) -> Result<Vec<Component>> {
        split(whole, lifts, job, context)
    }
}

/// Returns the time and the memory that the 2-adic engine is expected to need for a job whose polynomials have the
/// estimated `heights`. Fails with `OutOfReach` if the engine cannot serve the field.
pub(in crate::classpoly) fn cost(job: &Job, heights: &Heights) -> Result<Cost> {
    let frobenius = frobenius_of_type(&job.field, 0)?;
    let d = frobenius.q.bits() - 1;
    let degree = job.field.degree()? as f64;
    let orbits = degree / d as f64;
    let bits = heights.bits(degree);

    let census_seconds = 2.5e-9 * 8f64.powi(d as i32) / d as f64;
    let census_bytes = 8.0 * 4f64.powi(d as i32);

    // For the largest prime ℓ of the index, about ℓ curves are tested for each that is kept, over an extension
    // of degree up to ℓ.
    let ell = frobenius.index(&job.field).factor().last().map_or(0.0, |(prime, _)| prime.log2().exp2());
    let test_seconds = if ell > 2.0 { ell * orbits * trial_seconds(d * ell as usize / 2).min(0.05) } else { 0.0 };

    // Splitting takes a knapsack lattice, and a second tree beside the result.
    let mut lifting_seconds = seconds_for(degree, bits);
    let mut result_bytes = heights.product_bytes(degree) / MOST_SPILLED;
    if job.needs_splitting()? {
        let knapsack_bits = orbits * (12.0 + orbits / 30.0);
        lifting_seconds = 2.0 * lifting_seconds + Relations::seconds(orbits as usize, knapsack_bits as usize);
        result_bytes = 3.0 * heights.bytes(degree);
    }

    let coordinates = if d % 4 == 0 { 2 * d } else { d };
    let scratch_bytes = 60.0 * (rayon::current_num_threads() * coordinates) as f64 * bits;
    Ok(Cost {
        seconds: census_seconds + test_seconds + lifting_seconds,
        least_bytes: result_bytes.max(scratch_bytes) + census_bytes,
        scratch_bytes,
        root_bytes: heights.product_bytes(job.degree()? as f64),
    })
}

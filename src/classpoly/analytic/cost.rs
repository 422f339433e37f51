//! Estimates of the time and the memory that the analytic engine needs for a job.

use crate::classpoly::engine::{Cost, MOST_SPILLED};
use crate::classpoly::height::Heights;
use crate::classpoly::job::{Components, Job};
use crate::cm::{IsogenyChains, MAX_SEGMENT_LENGTH};
use crate::error::Result;

/// The factor by which a product in fixed point exceeds its estimated size, since it also has bits before the point.
const PRODUCT_FACTOR: f64 = 1.2;

/// Returns the bytes that the tables of exponentials and the walks of all threads take, with their Fourier transforms,
/// at a precision of `bits`. The constants are measured.
pub(crate) fn scratch_bytes(bits: f64) -> f64 {
    (150.0 + 8.0 * (rayon::current_num_threads() * MAX_SEGMENT_LENGTH) as f64) * bits
}

/// Returns the seconds that one pair of complex conjugate CM points takes at a precision of `bits`, with its share of
/// the product tree and of recognition. The constants are fitted to timings.
///
/// `chains` decides how many points are reached by an isogeny, and `is_complex` says that the coefficients are not
/// real.
fn seconds_for_a_pair(bits: f64, chains: IsogenyChains, is_complex: bool) -> f64 {
    let evaluated_share = match chains {
        IsogenyChains::Long => 0.1,
        IsogenyChains::Pairs => 0.6,
        IsogenyChains::None => 1.0,
    };
    let size = bits + 3000.0;
    let evaluation = 5.8e-8 * size.powf(1.1);
    let the_rest = if is_complex { 1.1e-8 } else { 5e-9 } * size.powf(1.25);
    4e-4 + evaluated_share * evaluation + the_rest
}

/// Returns the time and the memory that the analytic engine is expected to need for a job whose polynomials have the
/// estimated `heights`.
pub(in crate::classpoly) fn cost(job: &Job, heights: &Heights) -> Result<Cost> {
    let degree = job.field.degree()? as f64;
    let orbit = job.field.component_degree()? as f64;
    let pairs = job.degree()? as f64 / 2.0;
    let bits = heights.bits(orbit);

    let is_complex = job.invariants.is_complex();
    let parts = if is_complex { 2.0 } else { 1.0 };
    let product_bytes = PRODUCT_FACTOR * parts * heights.product_bytes(orbit);
    let has_exact_join = job.components == Components::Joined && orbit < degree;
    let exact_join_bytes = if has_exact_join { 12.0 * heights.bytes(degree) } else { 0.0 };
    let scratch_bytes = parts * scratch_bytes(bits);
    // Derived functions must be found, and are then evaluated at all points of both CM types, to a few digits.
    let for_deriving = if job.invariants.is_derived { 0.03 + 2e-4 * degree } else { 0.0 };
    Ok(Cost {
        seconds: 5e-3 + for_deriving + pairs * seconds_for_a_pair(bits, job.field.chains()?, is_complex),
        least_bytes: (product_bytes / MOST_SPILLED).max(exact_join_bytes).max(scratch_bytes),
        scratch_bytes,
        root_bytes: product_bytes,
    })
}

//! The true class polynomials, to any accuracy and with a proved bound on the error.

use super::points::CertifiedPoints;
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::fft::convolution::Exactness;
use crate::classpoly::analytic::{IsogenyWalk, PointPolynomials};
use crate::cm::{Orbit, OrbitPoint};
use crate::error::Result;
use crate::run::runner::Runner;
use crate::run::tree::Tree;

/// Returns H1, Ĥ2 and Ĥ3 for all CM points in `lists`, in fixed point with `bits` after the point and with a proved
/// bound on the error. If several processes share the job, all but the one of the first rank get `None`.
pub(super) fn true_product(lists: &[CertifiedPoints], bits: usize, runner: &Runner) -> Result<Option<FixedProduct>> {
    let evaluator = &lists[0].evaluator;
    let invariants = evaluator.invariants;
    // A leaf of the tree is a segment of consecutive points. It comes with the index of its first point in its list.
    let mut segments: Vec<(&CertifiedPoints, &Orbit, usize, &[OrbitPoint])> = Vec::new();
    for list in lists {
        let mut start = 0;
        for orbit in &list.orbits {
            for segment in (0..orbit.segment_count()).map(|index| orbit.segment(index)) {
                segments.push((list, orbit, start, segment));
                start += segment.len();
            }
        }
    }
    let leaf = |index: usize| {
        let (list, orbit, start, segment) = segments[index];
        let isogeny = orbit.isogeny.as_deref();
        let mut walk = IsogenyWalk::new(&list.evaluator, isogeny, segment, bits.max(list.least_bits()));
        let product_at = |(walk_index, entry): (usize, &OrbitPoint)| {
            runner.context.heartbeat()?;
            let (functions, point) = walk.advance(entry)?;
            list.identify(walk_index, point, &functions[0])?;
            PointPolynomials::new(&functions, entry.is_real, invariants).product(bits, Exactness::Proved)
        };
        FixedProduct::join_all((start..).zip(segment).map(product_at).collect::<Result<_>>()?)
    };

    let degree: usize = segments.iter().flat_map(|(.., segment)| *segment).map(OrbitPoint::count).sum();
    let parts = evaluator.count() * if invariants.is_complex() { 2 } else { 1 };
    // The digits of a proved product are half as wide.
    let join_bytes = |leaves: usize| 2 * FixedProduct::join_bytes(parts, leaves * degree / segments.len(), bits);
    let name = format!("proof-{}-{}-{bits}", lists.len(), evaluator.label());
    Tree { name: &name, stage: "proving", leaves: segments.len(), leaf: &leaf, join_bytes: &join_bytes }.root(runner)
}

//! The true class polynomials, to any accuracy and with a proved bound on the error.

use super::points::CertifiedPoints;
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::fft::convolution::Exactness;
use crate::classpoly::analytic::{IsogenyWalk, PointPolynomials};
use crate::classpoly::invariants::ClassInvariants;
use crate::cm::{Orbit, Stop};
use crate::error::Result;
use crate::run::runner::Runner;
use crate::run::tree::Tree;

/// Returns H1, Ĥ2 and Ĥ3 for all CM points in `lists`, in fixed point with `bits` after the point and with a proved
/// bound on the error. If several processes share the job, all but the one of the first rank get `None`.
pub(super) fn true_product(
    lists: &[CertifiedPoints],
    invariants: ClassInvariants,
    bits: usize,
    runner: &Runner,
) -> Result<Option<FixedProduct>> {
    // A leaf of the tree is a stretch of consecutive points. It comes with the index of its first point in its list.
    let mut stretches: Vec<(&CertifiedPoints, &Orbit, usize, &[Stop])> = Vec::new();
    for list in lists {
        let mut start = 0;
        for orbit in &list.orbits {
            for stretch in (0..orbit.stretch_count()).map(|index| orbit.stretch(index)) {
                stretches.push((list, orbit, start, stretch));
                start += stretch.len();
            }
        }
    }
    let leaf = |index: usize| {
        let (list, orbit, start, stretch) = stretches[index];
        let isogeny = orbit.isogeny.as_deref();
        let mut walk = IsogenyWalk::new(&list.evaluator, isogeny, stretch, bits.max(list.least_bits()));
        let product_at = |(route_index, entry): (usize, &Stop)| {
            runner.context.heartbeat()?;
            let (functions, point) = walk.advance(entry)?;
            list.identify(route_index, point, &functions[0])?;
            PointPolynomials::new(&functions, entry.is_real, invariants).product(bits, Exactness::Proved)
        };
        FixedProduct::join_all((start..).zip(stretch).map(product_at).collect::<Result<_>>()?)
    };

    let degree: usize = stretches.iter().flat_map(|(.., stretch)| *stretch).map(Stop::count).sum();
    // The digits of a proved product are half as wide.
    let join_bytes =
        |leaves: usize| 2 * FixedProduct::join_bytes(invariants.count(), leaves * degree / stretches.len(), bits);
    let name = format!("proof-{}-{}-{bits}", lists.len(), invariants.separator);
    Tree { name: &name, stage: "proving", leaves: stretches.len(), leaf: &leaf, join_bytes: &join_bytes }.root(runner)
}

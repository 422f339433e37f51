//! The true class polynomials, to any accuracy and with a proved bound on the error.

use super::survey::Survey;
use crate::arith::complex::product_tree::FixedProduct;
use crate::arith::fft::convolution::Exactness;
use crate::classpoly::analytic::{PointPolynomials, Walker};
use crate::classpoly::invariants::ClassInvariants;
use crate::cm::{Orbit, Stop};
use crate::error::Result;
use crate::run::runner::Runner;
use crate::run::tree::Tree;

/// The product over all points of the `surveys`, with so many bits after the point. Only the first rank gets it.
pub(super) fn true_product(
    surveys: &[Survey],
    invariants: ClassInvariants,
    bits: usize,
    runner: &Runner,
) -> Result<Option<FixedProduct>> {
    // Each with the place of its first stop in its survey.
    let mut stretches: Vec<(&Survey, &Orbit, usize, &[Stop])> = Vec::new();
    for survey in surveys {
        let mut start = 0;
        for orbit in &survey.orbits {
            for stops in (0..orbit.stretch_count()).map(|index| orbit.stretch(index)) {
                stretches.push((survey, orbit, start, stops));
                start += stops.len();
            }
        }
    }
    let leaf = |index: usize| {
        let (survey, orbit, start, stops) = stretches[index];
        let isogeny = orbit.isogeny.as_deref();
        let mut walker = Walker::new(&survey.evaluator, isogeny, stops, bits.max(survey.least_bits()));
        let product_at = |(place, stop): (usize, &Stop)| {
            runner.context.heartbeat()?;
            let (functions, point) = walker.visit(stop)?;
            survey.identify(place, point, &functions[0])?;
            PointPolynomials::new(&functions, stop.is_real, invariants).product(bits, Exactness::Proved)
        };
        FixedProduct::join_all((start..).zip(stops).map(product_at).collect::<Result<_>>()?)
    };

    let degree: usize = stretches.iter().flat_map(|(.., stops)| *stops).map(Stop::count).sum();
    // The digits of a proved product are half as wide.
    let join_bytes = |leaves: usize| 2 * FixedProduct::join_bytes(3, leaves * degree / stretches.len(), bits);
    let name = format!("proof-{}-{}-{bits}", surveys.len(), invariants.separator);
    Tree { name: &name, stage: "proving", leaves: stretches.len(), leaf: &leaf, join_bytes: &join_bytes }.root(runner)
}

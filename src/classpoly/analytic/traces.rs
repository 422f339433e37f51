//! The sign of w that Streng's polynomials would have, without computing them.
//!
//! Where w is positive, the polynomials hold the points of type 0, and where it is negative those of type 1. So if
//! T0 and T1 are the sums of i1 over these, the second coefficient u + v·w of H1 has 2·v·|w| = T1 − T0. A few digits
//! of each point give the sign of v, and the normalisation makes that positive.

use rayon::prelude::*;

use super::incidence::orbit_of_component;
use super::orbit::GaloisOrbit;
use crate::arith::complex::balls::Balls;
use crate::arith::ring::{El, Ring};
use crate::classpoly::job::{Components, Job};
use crate::classpoly::result::ClassPolynomials;
use crate::context::Context;
use crate::error::Result;
use crate::run::memo::Approximations;

/// The relative accuracy, in bits, of each value of i1 in a trace.
const BITS: usize = 48;

/// Returns a ball whose real part is the sum of i1 over the CM point of this number and its complex conjugate. A real
/// point counts once.
fn real_trace(orbit: &GaloisOrbit, index: usize) -> Result<El<Balls>> {
    let i1 = &orbit.functions(index, BITS)?[0];
    Ok(i1.to_ball() * orbit.walk_entry(index).count() as i64)
}

/// Returns the sign ±1 by which the w of `theta` differs from the w of Streng's polynomials for the same points, or
/// `None` if the second coefficient of Streng's H1 does not decide it.
///
/// `theta` must be in theta class invariants, for all points joined or for one component, of a field that is not
/// cyclic.
pub(crate) fn streng_sign_of_w(theta: &ClassPolynomials, context: &Context) -> Result<Option<i64>> {
    let mut difference = Balls { precision: 2 * BITS }.int(0);
    for (cm_type, sign) in [(0, -1), (1, 1)] {
        let job = Job { cm_type, ..Job::new(&theta.field, theta.scope) };
        let mut orbits = GaloisOrbit::listed(&job, context)?;
        if theta.scope == Components::One && orbits.len() > 1 {
            orbits = vec![orbits.swap_remove(orbit_of_component(&orbits, theta)?)];
        }
        for orbit in &orbits {
            let stage = context.stage("estimating a trace", orbit.count())?;
            let trace = |index: usize| stage.advance(1).and_then(|()| real_trace(orbit, index));
            let traces: Vec<El<Balls>> = (0..orbit.count()).into_par_iter().map(trace).collect::<Result<_>>()?;
            difference = traces.into_iter().fold(difference, |sum, trace| sum + trace * sign);
        }
    }
    Ok(difference.value.re.sign())
}

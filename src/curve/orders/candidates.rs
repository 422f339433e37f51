//! The choice of the Frobenius polynomial of a curve from a list of candidates, by random points of its Jacobian.
//!
//! The true polynomial passes every test. So if a list is known to hold it, a last survivor is proved to be it.
//! Points cannot rule out a multiple of the minimal polynomial of Frobenius. A list that holds g² must
//! therefore hold no other multiple of g.

use rayon::prelude::*;

use crate::arith::finite::FiniteField;
use crate::cm::Frobenius;
use crate::context::{Context, Random, fixed_random};
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::jacobian::Jacobian;
use crate::error::{Result, bail};

/// The degrees of the extensions over which a point is tried in turn, if the points of the Jacobian and of its
/// quadratic twist leave several candidates.
const EXTENSION_DEGREES: [usize; 6] = [3, 2, 3, 3, 3, 3];

/// Returns the candidates for the Frobenius polynomial of the curve that random points do not rule out.
///
/// The first point is one of the quadratic twist, and it is tried even on a single candidate. Further points are drawn
/// only while several candidates remain. In odd characteristic, the h of y² + h·y = f must be zero.
pub(super) fn survivors<F: FiniteField>(
    curve: &Equation<F>,
    mut candidates: Vec<Frobenius>,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<Frobenius>> {
    candidates.sort();
    candidates.dedup();
    let stage = context.stage("testing orders on points", 0)?;
    for on_twist in [true, false, true, false] {
        let jacobian = if on_twist { Jacobian::new(&curve.twist()) } else { Jacobian::new(curve) };
        let point = jacobian.random(random);
        let survivor = |chi: Frobenius| {
            stage.advance(1)?;
            let order = if on_twist { chi.twist().order() } else { chi.order() };
            Ok(jacobian.is_killed_by(&point, &order).then_some(chi))
        };
        candidates = candidates.into_par_iter().map(survivor).filter_map(Result::transpose).collect::<Result<_>>()?;
        if candidates.len() <= 1 {
            return Ok(candidates);
        }
    }
    for degree in EXTENSION_DEGREES {
        if candidates.len() > 1 {
            stage.advance(1)?;
            curve.retain_annihilators(&mut candidates, degree, 1, random);
        }
    }
    Ok(candidates)
}

/// Returns the Frobenius polynomial of the curve, from a list of candidates that is known to hold it. It is an internal
/// error if random points do not leave exactly one.
pub(super) fn single_out<F: FiniteField>(
    curve: &Equation<F>,
    candidates: Vec<Frobenius>,
    context: &Context,
) -> Result<Frobenius> {
    match &survivors(curve, candidates, &mut fixed_random(), context)?[..] {
        [frobenius] => Ok(frobenius.clone()),
        left => bail!(Internal, "{} of the predicted Frobenius polynomials fit the points of the curve", left.len()),
    }
}

/// Returns the Frobenius polynomial of the quadratic twist, and the given polynomial.
pub(crate) fn with_twist(frobenius: Frobenius) -> Vec<Frobenius> {
    vec![frobenius.twist(), frobenius]
}

//! A CM point with its null point, and the walk from it by a (2,2)-isogeny. This is the AGM of [GHKRW, §6], over C.
//!
//! On a basis that is adapted to the isogeny, the next surface has the period matrix τ/2. The duplication formula gives
//! the squares of its null point, and so its absolute invariants. To go on takes four square roots. Their signs come from
//! a few digits of the series at the reduced matrix, and only if those rule out the other signs.

use std::sync::Arc;

use super::evaluation::Evaluation;
use super::exponentials::Exponentials;
use super::level::{Basis, to_level_structure};
use super::null_point::{Coordinates, NullPoint, Transformation, square_roots, squares_at_half, symmetric_functions};
use crate::arith::complex::discs::Discs;
use crate::arith::complex::real_balls::RealBall;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::ClassInvariants;
use crate::cm::{CmPoint, Isogeny, Multiplier};
use crate::curve::modular::ModularForms;
use crate::error::{Result, error};
use crate::sys::ball::Complex;
use crate::sys::matrix::Matrix;

/// The bits that choose the signs at first. On a walk they pass through a change of basis, which may cancel some.
const EVALUATION_GUIDE_BITS: usize = 20;
const WALK_GUIDE_BITS: usize = 48;

/// A reduced point with its null point. Where a method gives `None`, the digits did not decide a sign.
pub(super) struct Surface {
    exponentials: Arc<Exponentials>,
    pub(super) point: CmPoint,
    /// Up to a factor, and on some basis.
    null_point: NullPoint,
    /// From that basis to the one of `point`.
    change: Transformation,
    /// How many times the usual digits choose the signs.
    care: usize,
}

impl Surface {
    pub(super) fn evaluate(
        point: &CmPoint,
        exponentials: Arc<Exponentials>,
        ring: Discs,
        care: usize,
    ) -> Result<Option<Self>> {
        let null_point = Evaluation::new(point, &exponentials)?.precise(ring, care * EVALUATION_GUIDE_BITS);
        let change = Transformation::identity();
        Ok(null_point.map(|null_point| Self { exponentials, point: point.clone(), null_point, change, care }))
    }

    /// The null point on its own basis. The square roots are taken once.
    fn coordinates(&mut self) -> Result<Option<Coordinates>> {
        let coordinates = match &self.null_point {
            NullPoint::Coordinates(coordinates) => Some(coordinates.clone()),
            NullPoint::Squares(squares) => {
                let rough = Evaluation::new(&self.point, &self.exponentials)?.rough(self.care * WALK_GUIDE_BITS);
                square_roots(squares, &self.change.inverse().apply(&rough))
            }
        };
        if let Some(coordinates) = &coordinates {
            self.null_point = NullPoint::Coordinates(coordinates.clone());
        }
        Ok(coordinates)
    }

    fn endomorphism(&self, x: &Multiplier) -> Result<Matrix> {
        self.point.endomorphism(x).ok_or_else(|| error!(Internal, "the maximal order does not act on a CM point"))
    }

    /// The surface at the other end of the isogeny.
    pub(super) fn step(mut self, isogeny: &Isogeny) -> Result<Option<Self>> {
        let generator = self.endomorphism(&isogeny.generator)?;
        let mut basis = Basis::of_point();
        for done in 0..isogeny.steps {
            let Some(coordinates) = self.coordinates()? else { return Ok(None) };
            let moves = basis.towards_ideal(&generator, done)?;
            moves.iter().for_each(|&change| self.point.apply(change));
            self.point.halve();
            self.null_point = NullPoint::Squares(squares_at_half(&self.change.then(&moves).apply(&coordinates), None));

            let reduction = self.point.reduce()?;
            self.change = Transformation::identity().then(&reduction);
            basis = basis.then(&moves).halved().then(&reduction);
        }
        Ok(Some(self))
    }

    /// |χ10(τ)|·(det Im τ)⁵, which does not depend on the basis. The surface must come straight from an evaluation,
    /// since the walk loses the factor of the null point.
    pub(super) fn cusp_form(&self) -> Result<RealBall> {
        let squares = self.null_point.squares();
        // A form of weight 10 has degree 20 in the null point.
        let chi10 = ModularForms::of_theta_point(&symmetric_functions(&squares, 4)).chi10 * squares[0].pow(10);
        let determinant = Evaluation::new(&self.point, &self.exponentials)?.determinant(64 * chi10.ring.limbs);
        let Complex { re, im } = chi10.to_ball().value;
        let [re, im] = [re, im].map(|part| determinant.ring.wrap(part));
        Ok((re.square() + im.square()).sqrt() * determinant.pow(5))
    }

    /// The three functions of the invariants. The `idempotent` of O_K/4 gives their level structure, if they have one.
    pub(super) fn functions(
        &mut self,
        invariants: ClassInvariants,
        idempotent: Option<&Multiplier>,
    ) -> Result<Option<[El<Discs>; 3]>> {
        // The null point is (1 : 2x₁ : 2x₂ : 2x₃). Without a level structure, only the squares of the x_i are needed.
        let symmetric = match idempotent {
            None => symmetric_functions(&self.null_point.squares(), 4),
            Some(idempotent) => {
                let change = self.change.then(&to_level_structure(&self.endomorphism(idempotent)?)?);
                let Some(coordinates) = self.coordinates()? else { return Ok(None) };
                symmetric_functions(&change.apply(&coordinates), 2)
            }
        };
        let scaled = invariants.scaled_at(&symmetric);
        let shifts = invariants.shifts();
        Ok(Some([0, 1, 2].map(|k| &scaled[k] / (1 << shifts[k]))))
    }
}

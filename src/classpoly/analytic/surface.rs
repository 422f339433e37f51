//! A CM point with its null point, and the walk from it by a (2,2)-isogeny. This is the AGM of [GHKRW, §6], over C.
//!
//! On a basis that is adapted to the isogeny, the next surface has the period matrix τ/2. The duplication formula gives
//! the squares of its null point, and so its absolute invariants. To go on takes four square roots. Their signs come
//! from a few digits of the series at the reduced matrix, and only if those rule out the other signs.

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

/// The accuracy of the theta series that chooses the signs of square roots in an evaluation, at the first attempt.
const EVALUATION_SIGN_BITS: usize = 20;
/// The accuracy of the theta series that chooses the signs of square roots after an isogeny, at the first attempt. The
/// values then pass through a change of basis, in which some bits may cancel.
const WALK_SIGN_BITS: usize = 48;

/// An abelian surface with CM, as a reduced CM point together with its theta null point.
pub(super) struct Surface {
    exponentials: Arc<Exponentials>,
    pub(super) point: CmPoint,
    /// The theta null point up to a factor, on a symplectic basis that need not be the one of `point`.
    null_point: NullPoint,
    /// The transformation that takes `null_point` to the null point on the reduced basis of `point`.
    change: Transformation,
    /// The factor by which the bits that choose the signs of square roots are raised. It is 1 at the first attempt.
    sign_effort: usize,
}

impl Surface {
    /// Computes the null point of a reduced CM point from its period matrix, at the precision of `ring`.
    ///
    /// The signs of square roots are chosen with `sign_effort` times the usual bits. Returns `None` if those do not
    /// decide a sign.
    pub(super) fn evaluate(
        point: &CmPoint,
        exponentials: Arc<Exponentials>,
        ring: Discs,
        sign_effort: usize,
    ) -> Result<Option<Self>> {
        let null_point =
            Evaluation::new(point, &exponentials)?.by_duplication(ring, sign_effort * EVALUATION_SIGN_BITS);
        let change = Transformation::identity();
        Ok(null_point.map(|null_point| Self { exponentials, point: point.clone(), null_point, change, sign_effort }))
    }

    /// Returns the coordinates of the null point, on the basis on which it is stored. If only their squares are known,
    /// the square roots are taken and kept. Returns `None` if the sign of a root cannot be decided.
    fn coordinates(&mut self) -> Result<Option<Coordinates>> {
        let coordinates = match &self.null_point {
            NullPoint::Coordinates(coordinates) => Some(coordinates.clone()),
            NullPoint::Squares(squares) => {
                let rough =
                    Evaluation::new(&self.point, &self.exponentials)?.by_series(self.sign_effort * WALK_SIGN_BITS);
                square_roots(squares, &self.change.inverse().apply(&rough))
            }
        };
        if let Some(coordinates) = &coordinates {
            self.null_point = NullPoint::Coordinates(coordinates.clone());
        }
        Ok(coordinates)
    }

    /// Returns the integer matrix by which the element x of O_K acts on the symplectic basis of the CM point.
    fn endomorphism(&self, x: &Multiplier) -> Result<Matrix> {
        self.point.endomorphism(x).ok_or_else(|| error!(Internal, "the maximal order does not act on a CM point"))
    }

    /// Returns the image of this surface under the isogeny, which consists of one or two (2,2)-isogenies. Returns
    /// `None` if the sign of a square root cannot be decided.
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

    /// Returns |χ10(τ)|·(det Im τ)⁵ for the period matrix τ. That number does not depend on the symplectic basis.
    ///
    /// The surface must come straight from [`Self::evaluate`], since an isogeny keeps the null point only up to a
    /// factor.
    pub(super) fn cusp_form(&self) -> Result<RealBall> {
        let squares = self.null_point.squares();
        // A form of weight 10 has degree 20 in the null point.
        let chi10 = ModularForms::of_theta_point(&symmetric_functions(&squares, 4)).chi10 * squares[0].pow(10);
        let determinant = Evaluation::new(&self.point, &self.exponentials)?.determinant(64 * chi10.ring.limbs);
        let Complex { re, im } = chi10.to_ball().value;
        let [re, im] = [re, im].map(|part| determinant.ring.wrap(part));
        Ok((re.square() + im.square()).sqrt() * determinant.pow(5))
    }

    /// Returns the values of the class invariants at this surface, or `None` if the sign of a square root cannot
    /// be decided. The `idempotent` of O_K/4 gives their level structure, if they have one.
    pub(super) fn functions(
        &mut self,
        invariants: ClassInvariants,
        idempotent: Option<&Multiplier>,
    ) -> Result<Option<Vec<El<Discs>>>> {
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
        Ok(Some(scaled.into_iter().zip(invariants.shifts()).map(|(value, shift)| value / (1 << shift)).collect()))
    }
}

//! A CM point with its null point, and the walk from it by a (2,2)-isogeny. This is the AGM of [GHKRW, §6], over C.
//!
//! On a basis that is adapted to the isogeny, the next surface has the period matrix τ/2. The duplication formula gives
//! the squares of its null point, and so its absolute invariants. To go on takes four square roots. Their signs come
//! from a few digits of the series at the reduced matrix, and only if those rule out the other signs.

use std::sync::Arc;

use super::evaluation::Evaluation;
use super::exponentials::Exponentials;
use super::level::{Basis, to_basis, to_level_structure};
use super::null_point::{Coordinates, NullPoint, Transformation, square_roots, squares_at_half, symmetric_functions};
use crate::arith::complex::discs::Discs;
use crate::arith::complex::real_balls::RealBall;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::ClassInvariants;
use crate::classpoly::invariants::derived::DerivedFunctions;
use crate::cm::{CmPoint, Isogeny, LevelStructure, Multiplier, SymplecticGenerator};
use crate::curve::modular::ModularForms;
use crate::error::{Result, error};
use crate::sys::ball::Complex;
use crate::sys::matrix::Matrix;

/// The accuracy of the theta series that chooses the signs of square roots in an evaluation, at the first attempt.
const EVALUATION_SIGN_BITS: usize = 20;
/// The accuracy of the theta series that chooses the signs of square roots after an isogeny, at the first attempt. The
/// values then pass through a change of basis, in which some bits may cancel.
const WALK_SIGN_BITS: usize = 48;

/// The rule by which each CM point gets the symplectic basis on which the class invariants are evaluated.
#[derive(Clone)]
pub(super) enum BasisRule {
    /// Any basis will do.
    Any,
    /// The halves of the basis span the image and the kernel of this idempotent of O_K/4.
    Idempotent(Multiplier),
    /// The basis is the reference of these derived functions.
    Reference(Arc<DerivedFunctions>, Arc<LevelStructure>),
}

impl BasisRule {
    /// Returns the degree in the theta null point of the modular form in the denominators of the invariants. That is
    /// twice its weight. The form is χ10, or a·(a + b + c + d)/2, or the Q of the derived functions.
    pub(super) fn degree_of_denominator(&self) -> usize {
        match self {
            Self::Any => 20,
            Self::Idempotent(_) => 2,
            Self::Reference(functions, _) => functions.degree_of_denominator(),
        }
    }
}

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
    /// The value of the denominator Q of derived functions, once they have been evaluated here. It comes with the
    /// squared scale of the matrix that took the null point to their level structure.
    derived_denominator: Option<(El<Discs>, i64)>,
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
        let point = point.clone();
        Ok(null_point.map(|null_point| Self {
            exponentials,
            point,
            null_point,
            change,
            sign_effort,
            derived_denominator: None,
        }))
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

    /// Returns the null point up to a factor, on the basis that the `moves` make of the reduced one, and the squared
    /// scale of the matrix that was applied. Returns `None` if the sign of a square root cannot be decided.
    fn moved(&mut self, moves: &[SymplecticGenerator]) -> Result<Option<(Coordinates, i64)>> {
        let change = self.change.then(moves);
        Ok(self.coordinates()?.map(|coordinates| (change.apply(&coordinates), change.squared_scale())))
    }

    /// Returns |Q(τ)|·(det Im τ)^(k/4), where Q is the [form of degree k](BasisRule::degree_of_denominator) in the
    /// denominators of the invariants, and τ is the period matrix on the basis of the `rule`.
    ///
    /// The surface must come straight from [`Self::evaluate`], since an isogeny keeps the null point only up to a
    /// factor. Its [functions](Self::functions) must have been computed.
    pub(super) fn size_of_denominator(&mut self, rule: &BasisRule) -> Result<RealBall> {
        let found = match rule {
            BasisRule::Any => {
                let squares = self.null_point.squares();
                Some((ModularForms::of_theta_point(&symmetric_functions(&squares, 4)).chi10 * squares[0].pow(10), 1))
            }
            BasisRule::Idempotent(idempotent) => {
                let moved = self.moved(&to_level_structure(&self.endomorphism(idempotent)?)?)?;
                moved.map(|([a, b, c, d], scale)| (&a * (&a + b + c + d) / 2, scale))
            }
            BasisRule::Reference(..) => self.derived_denominator.take(),
        };
        let (form, squared_scale) = found.ok_or_else(|| error!(Internal, "the functions have not been computed"))?;
        // A change of basis acts by a unitary matrix on the null point times (det Im τ)^(1/4).
        let determinant = Evaluation::new(&self.point, &self.exponentials)?.determinant(64 * form.ring.limbs);
        let Complex { re, im } = form.to_ball().value;
        let [re, im] = [re, im].map(|part| determinant.ring.wrap(part));
        let weight = (determinant.sqrt() / squared_scale).pow(rule.degree_of_denominator());
        Ok(((re.square() + im.square()) * weight).sqrt())
    }

    /// Returns the values of the class invariants at this surface, on the basis of the `rule`. Returns `None` if the
    /// sign of a square root cannot be decided, or if derived functions may be undefined here.
    pub(super) fn functions(
        &mut self,
        invariants: ClassInvariants,
        rule: &BasisRule,
    ) -> Result<Option<Vec<El<Discs>>>> {
        // The null point is (1 : 2x₁ : 2x₂ : 2x₃). Without a level structure, only the squares of the x_i are needed.
        let symmetric = match rule {
            BasisRule::Any => symmetric_functions(&self.null_point.squares(), 4),
            BasisRule::Idempotent(idempotent) => {
                let moves = to_level_structure(&self.endomorphism(idempotent)?)?;
                let Some((coordinates, _)) = self.moved(&moves)? else { return Ok(None) };
                symmetric_functions(&coordinates, 2)
            }
            BasisRule::Reference(functions, level) => {
                return Ok(self.derived_functions(functions, level)?.map(|values| invariants.combined(values, |_| 1)));
            }
        };
        let scaled = invariants.scaled_at(&symmetric);
        Ok(Some(scaled.into_iter().zip(invariants.shifts()).map(|(value, shift)| value / (1 << shift)).collect()))
    }

    /// Returns the values of derived functions at this surface, which must have the genus of their `level` structure.
    fn derived_functions(
        &mut self,
        functions: &DerivedFunctions,
        level: &LevelStructure,
    ) -> Result<Option<Vec<El<Discs>>>> {
        let basis = level.basis_at(&self.point).ok_or_else(|| error!(Internal, "a CM point has the wrong genus"))?;
        let Some((coordinates, squared_scale)) = self.moved(&to_basis(&basis)?)? else { return Ok(None) };
        let constants =
            self.exponentials.constants(self.point.cm_type(), functions.cyclotomic.order(), coordinates[0].ring);
        let Some((values, denominator)) = functions.at(&coordinates, &constants[1..], &constants[0]) else {
            return Ok(None);
        };
        self.derived_denominator = Some((denominator, squared_scale));
        Ok(Some(values))
    }
}

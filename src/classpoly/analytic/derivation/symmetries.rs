//! The symmetries of a level structure, as maps of the theta null point.

use std::collections::BTreeSet;

use crate::arith::cyclotomic::{Cyclotomic, CyclotomicNumber};
use crate::arith::ring::Ring;
use crate::classpoly::analytic::level::to_basis;
use crate::classpoly::analytic::null_point::Transformation;
use crate::cm::{LevelStructure, SymplecticGenerator};
use crate::error::Result;

/// A symmetry. It takes a form F(Θ, ζ8) in the null point Θ to F(g·Θ, ζ8^ν), where the matrix g is scaled to be
/// unitary.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Symmetry {
    /// The multiplier ν, modulo 8.
    pub(super) multiplier: usize,
    /// Whether the symmetry also takes the constant z to −z.
    pub(super) negates_z: bool,
    /// A multiple of the matrix g.
    pub(super) matrix: Transformation,
}

impl Symmetry {
    /// Returns the different symmetries of a level structure. The identity is the first.
    pub(super) fn all(level: &LevelStructure) -> Result<Vec<Self>> {
        let mut all = BTreeSet::new();
        for own in &level.symmetries {
            let matrix = Transformation::identity().then(&to_basis(&own.basis)?).normalised();
            all.insert(Self { multiplier: own.multiplier.into(), negates_z: own.negates_z, matrix });
        }
        let mut all = Vec::from_iter(all);
        all.sort_by_key(|own| (own.multiplier, own.negates_z, own.matrix != Transformation::identity()));
        Ok(all)
    }

    /// Returns the map of the null point that these moves give, as a symmetry that fixes all constants.
    pub(super) fn of_moves(moves: &[SymplecticGenerator]) -> Self {
        Self { multiplier: 1, negates_z: false, matrix: Transformation::identity().then(moves) }
    }

    /// Returns whether the symmetry fixes ζ8 and z, and so lies in the group G.
    pub(super) fn fixes_constants(&self) -> bool {
        self.multiplier == 1 && !self.negates_z
    }

    /// Returns the coefficients of the image of a linear form in the null point. The constants go through ζ ↦ ζ^nu,
    /// where `nu` must be congruent to the multiplier modulo 8.
    pub(super) fn image(&self, form: &[CyclotomicNumber], nu: usize, field: &Cyclotomic) -> Vec<CyclotomicNumber> {
        let form: Vec<CyclotomicNumber> = form.iter().map(|c| field.galois(c, nu)).collect();
        let turned: Vec<CyclotomicNumber> = form.iter().map(|c| c * field.eighth_root(2)).collect();
        let scale = field.gaussian_over_root([1, 0], self.matrix.squared_scale());
        let coefficient = |column: usize| {
            let terms = self.matrix.rows().into_iter().zip(form.iter().zip(&turned));
            let sum = terms.fold(field.field.int(0), |sum, (row, (c, turned))| match row[column] {
                [1, _] => sum + c,
                [-1, _] => sum - c,
                [_, 1] => sum + turned,
                [_, -1] => sum - turned,
                _ => sum,
            });
            sum * &scale
        };
        (0..4).map(coefficient).collect()
    }
}

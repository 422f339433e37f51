//! The 70 theta constants that are forms of degree 1 or 2 in the null point Θ = (a, b, c, d).
//!
//! The squares of the ten even θ(τ) are the images of a² + b² + c² + d² under Sp4(Z). Each vanishes on products of
//! elliptic curves. The 60 images of a are theta constants of (2,2)-isogenous surfaces, and vanish where those are
//! products. So at a CM point, all 70 have only small primes [Goren–Lauter 2007].

use std::collections::BTreeSet;

use super::symmetries::Symmetry;
use crate::arith::cyclotomic::{Cyclotomic, CyclotomicNumber};
use crate::classpoly::analytic::null_point::Transformation;
use crate::classpoly::invariants::derived::form::Form;
use crate::cm::SymplecticGenerator::{Inversion, Translation};

/// A theta constant up to a factor, by the symmetric matrix P of the quadric Θᵀ·P·Θ that is its square.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ThetaDivisor {
    /// The degree of the form in the null point: 1 for an image of a, and 2 for the square of an even θ(τ).
    pub(super) degree: usize,
    quadric: Transformation,
}

impl ThetaDivisor {
    /// Returns the orbits of all 70 divisors under a group of symmetries, in a fixed order.
    pub(super) fn orbits(symmetries: &[Symmetry]) -> Vec<Vec<Self>> {
        let generators =
            [Translation([1, 0, 0]), Translation([0, 1, 0]), Inversion(0), Inversion(1), Translation([0, 0, 1])]
                .map(|generator| Symmetry::of_moves(&[generator]));
        let mut pending = vec![
            Self { degree: 1, quadric: Transformation::onto_first_coordinate() },
            Self { degree: 2, quadric: Transformation::identity() },
        ];
        let mut all = BTreeSet::new();
        while let Some(divisor) = pending.pop() {
            if all.insert(divisor) {
                pending.extend(generators.iter().map(|generator| divisor.image(generator)));
            }
        }
        let mut orbits = Vec::new();
        while let Some(first) = all.first() {
            let orbit: BTreeSet<Self> = symmetries.iter().map(|symmetry| first.image(symmetry)).collect();
            all.retain(|divisor| !orbit.contains(divisor));
            orbits.push(orbit.into_iter().collect());
        }
        orbits
    }

    /// Returns the image of this divisor under a symmetry.
    fn image(self, Symmetry { multiplier, matrix, .. }: &Symmetry) -> Self {
        let quadric = if multiplier % 4 == 1 { self.quadric } else { self.quadric.conjugate() };
        Self { quadric: matrix.transpose().times(quadric).times(*matrix).normalised(), ..self }
    }

    /// Returns the coefficients of the linear form of a divisor of degree 1, scaled to have the length 1.
    pub(super) fn unit_vector(self, field: &Cyclotomic) -> Vec<CyclotomicNumber> {
        let row = self.quadric.rows().into_iter().find(|row| *row != [[0; 2]; 4]).unwrap_or_default();
        let length = row.iter().filter(|entry| **entry != [0; 2]).count() as i64;
        row.iter().map(|&entry| field.gaussian_over_root(entry, length)).collect()
    }

    /// Returns the form of this divisor in the null point, scaled to have integral Fourier coefficients at every cusp.
    /// So it is an image of 2a, or of a² + b² + c² + d².
    pub(super) fn form(self, field: &Cyclotomic) -> Form {
        if self.degree == 1 {
            return Form::linear(&self.unit_vector(field).iter().map(|c| c * 2).collect::<Vec<_>>());
        }
        let rows = self.quadric.rows();
        let term = |(i, j): (usize, usize)| {
            (
                std::array::from_fn(|k| usize::from(k == i) + usize::from(k == j)),
                field.gaussian_over_root(rows[i][j], 1),
            )
        };
        (0..4).flat_map(|i| (0..4).map(move |j| (i, j))).map(term).collect()
    }
}

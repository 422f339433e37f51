//! Siegel's reduction of a period matrix, steered by doubles.
//!
//! At the end, Y = Im τ has 2·|y12| ≤ y11 ≤ y22, the entries of Re τ are at most 1/2, and |τ11| ≥ 1; all up to 1%. So
//! y11 > 0.84, which is all that the theta series needs [Streng 2014]. The changes of basis are exact, whatever the
//! doubles say.

use super::periods::PeriodFractions;
use super::point::{CmPoint, SymplecticGenerator};
use crate::error::{Result, bail};

/// A period matrix τ in doubles.
pub(crate) struct ApproximatePeriods {
    /// The entries 11, 12 and 22 of the real part of τ.
    pub(crate) x: [f64; 3],
    /// The entries 11, 12 and 22 of the imaginary part of τ.
    pub(crate) y: [f64; 3],
}

/// After this many steps of the reduction, the doubles are computed afresh from the exact point.
const STEPS_PER_ROUND: usize = 8;

/// A reduction that has not ended after this many rounds is an error.
const MAX_ROUNDS: usize = 10_000;

/// Returns the integer nearest to x, or 0 if that is nearly as good.
fn nearest(x: f64) -> i64 {
    if x.abs() < 0.502 { 0 } else { x.round().clamp(-1e15, 1e15) as i64 }
}

impl ApproximatePeriods {
    /// Returns the generators of Sp4(Z) that make the next step of the reduction. The list is empty if τ is reduced.
    fn next_generators(&self) -> Vec<SymplecticGenerator> {
        let Self { x, y } = self;
        let shorter = usize::from(y[2] < y[0]);
        let multiple = -nearest(y[1] / y[2 * shorter]);
        let shear = x.map(|x| -nearest(x));
        if multiple != 0 {
            vec![SymplecticGenerator::Elementary { index: 1 - shorter, multiple }]
        } else if y[2] < 0.99 * y[0] {
            // Together they swap the two indices.
            [(0, 1), (1, -1), (0, 1)]
                .map(|(index, multiple)| SymplecticGenerator::Elementary { index, multiple })
                .into()
        } else if shear != [0; 3] {
            vec![SymplecticGenerator::Translation(shear)]
        } else if x[0].hypot(y[0]) < 0.99 {
            vec![SymplecticGenerator::Inversion(0)]
        } else {
            Vec::new()
        }
    }

    /// Replaces τ by its image under a generator of Sp4(Z).
    fn apply(&mut self, change: SymplecticGenerator) {
        let Self { x, y } = self;
        match change {
            SymplecticGenerator::Translation(entries) => x.iter_mut().zip(entries).for_each(|(x, s)| *x += s as f64),
            SymplecticGenerator::Elementary { index, multiple } => {
                let k = multiple as f64;
                for part in [x, y] {
                    let other = part[2 - 2 * index];
                    part[2 * index] += k * (2.0 * part[1] + k * other);
                    part[1] += k * other;
                }
            }
            // For the index 0, τ becomes (−1/τ11, τ12/τ11, τ22 − τ12²/τ11).
            SymplecticGenerator::Inversion(index) => {
                let [own, other] = [2 * index, 2 - 2 * index];
                let norm = x[own] * x[own] + y[own] * y[own];
                let ratio_x = (x[1] * x[own] + y[1] * y[own]) / norm;
                let ratio_y = (y[1] * x[own] - x[1] * y[own]) / norm;
                x[other] -= x[1] * ratio_x - y[1] * ratio_y;
                y[other] -= x[1] * ratio_y + y[1] * ratio_x;
                [x[1], y[1]] = [ratio_x, ratio_y];
                [x[own], y[own]] = [-x[own] / norm, y[own] / norm];
            }
        }
    }

    /// Tests whether the doubles will keep enough digits through the next step of the reduction.
    fn is_well_conditioned(&self) -> bool {
        let Self { x, y } = self;
        y[0].min(y[2]) > 1e-4 && y[1] * y[1] < 0.9999 * y[0] * y[2] && x.iter().all(|x| x.abs() < 1e4)
    }
}

impl CmPoint {
    /// Returns the period matrix of this point in doubles.
    pub(crate) fn approximation(&self) -> ApproximatePeriods {
        let cm_type = &self.cm_type;
        let PeriodFractions { numerators, denominator: [p, q] } = self.period_fractions();
        let denominator = cm_type.approximate(&p, &q);
        let modulus_of_z = cm_type.approximate(&cm_type.a, &(-2).into()).sqrt();
        ApproximatePeriods {
            x: numerators.each_ref().map(|[u, v, _, _]| cm_type.approximate(u, v) / denominator),
            y: numerators.each_ref().map(|[_, _, s, t]| cm_type.approximate(s, t) * modulus_of_z / denominator),
        }
    }

    /// Reduces the period matrix of this point, and returns the generators of Sp4(Z) that did it, in order.
    pub(crate) fn reduce(&mut self) -> Result<Vec<SymplecticGenerator>> {
        let mut word = Vec::new();
        for _ in 0..MAX_ROUNDS {
            let mut tau = self.approximation();
            let earlier = word.len();
            for _ in 0..STEPS_PER_ROUND {
                let is_well_conditioned = tau.is_well_conditioned();
                let generators = tau.next_generators();
                for &change in &generators {
                    self.apply(change);
                    tau.apply(change);
                }
                word.extend(&generators);
                if generators.is_empty() || !is_well_conditioned {
                    break;
                }
            }
            if word.len() == earlier {
                return Ok(word);
            }
        }
        bail!(Internal, "a period matrix could not be reduced")
    }
}

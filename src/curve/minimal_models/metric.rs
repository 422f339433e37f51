//! Lengths on kⁿ, and the short vectors and short bases of O-modules.

use super::lattice::{Lattice, Vector, plus_multiple, scaled, unit_vectors};
use super::number_field::{Number, NumberField};
use crate::arith::lattice::shortest::Enumeration;
use crate::arith::ring::{Q, Ring};
use crate::error::Result;

/// The Hermitian form H(x, y) = Σ c·ℓ(x)·ℓ(y)‾ over pairs of a totally positive c and a linear form ℓ.
/// The norm of a vector is the trace of H(x, x).
pub(super) struct Metric<'a> {
    pub(super) field: &'a NumberField,
    /// The pairs (c, ℓ) of the sum, where each linear form ℓ is given by its coefficients.
    pub(super) terms: Vec<(Number, Vector)>,
}

impl<'a> Metric<'a> {
    /// Returns the metric Σ |x_i|² on kⁿ, where k is `field`.
    pub(super) fn standard(field: &'a NumberField, n: usize) -> Self {
        Self { field, terms: unit_vectors(field, n).into_iter().map(|linear| (field.ring.int(1), linear)).collect() }
    }

    /// Returns the value H(x, y) of the Hermitian form.
    fn product(&self, x: &[Number], y: &[Number]) -> Number {
        let ring = &self.field.ring;
        let term = |(c, linear): &(Number, Vector)| {
            c * ring.dot(linear.iter().zip(x)) * self.field.complex_conjugate(&ring.dot(linear.iter().zip(y)))
        };
        self.terms.iter().fold(ring.int(0), |sum, pair| sum + term(pair))
    }

    /// Returns the number t for which x − t·axis is orthogonal to the axis.
    fn component(&self, x: &[Number], axis: &[Number]) -> Number {
        self.product(x, axis) / self.product(axis, axis)
    }

    /// Returns the part of x that is orthogonal to the axis.
    pub(super) fn projected(&self, x: &[Number], axis: &[Number]) -> Vector {
        plus_multiple(x, &-self.component(x, axis), axis)
    }

    /// Prepares a search for the short vectors of a module, in coordinates on its basis over Z.
    pub(super) fn enumeration(&self, lattice: &Lattice) -> Result<Enumeration> {
        Enumeration::new(lattice.gram(|x, y| self.field.trace(&self.product(x, y))), &self.field.context)
    }

    /// Returns the vectors of a module whose norm is at most `factor` times the least, up to sign. The shortest come
    /// first.
    pub(super) fn short_vectors(&self, lattice: &Lattice, factor: i64) -> Result<Vec<Vector>> {
        let enumeration = self.enumeration(lattice)?;
        let found = enumeration.within(&(enumeration.minimum()? * factor), |_| true)?;
        Ok(found.iter().map(|weights| lattice.combination(weights)).collect())
    }

    /// Returns a short basis of a module of rank 2 that starts with a shortest vector, or with a small multiple of one.
    /// See [`Self::basis_along`] for modules that are not free.
    pub(super) fn short_basis(&self, lattice: &Lattice) -> Result<[Vector; 2]> {
        self.basis_along(lattice, &self.short_vectors(lattice, 1)?[0])
    }

    /// Returns a short basis of a module of rank 2, whose first vector lies on the line through `axis`. If O has ideals
    /// that are not principal, it may span only a submodule, of small index.
    ///
    /// The module meets the line in 𝔞·axis, and its projection along the line is 𝔟·across, for ideals 𝔞 and 𝔟. Their
    /// generators give the two vectors.
    pub(super) fn basis_along(&self, lattice: &Lattice, axis: &Vector) -> Result<[Vector; 2]> {
        let field = self.field;
        let vectors = lattice.vectors();
        let mut projections = vectors.iter().map(|x| self.projected(x, axis));
        let across = projections.find(|x| !x.iter().all(Number::is_zero)).expect("the rank is 2");

        // In the coordinates (across, axis), the echelon form has a basis of 𝔟 above one of 𝔞.
        let coordinates = |x: &Vector| vec![self.component(x, &across), self.component(x, axis)];
        let echelon = Lattice::span(field, &vectors.iter().map(coordinates).collect::<Vec<_>>()).vectors();
        let (upper, lower) = echelon.split_at(field.degree());
        let a = Lattice::ideal(field, lower.iter().map(|x| x[1].clone()));
        let b = Lattice::ideal(field, upper.iter().map(|x| x[0].clone()));
        let alpha = least_element(&a, &self.product(axis, axis))?;
        let beta = least_element(&b, &self.product(&across, &across))?;

        // A vector of the module with the coordinates (β, γ), by elimination from (β, 0).
        let mut missing = vec![beta.clone(), field.ring.int(0)];
        for (i, row) in upper.iter().enumerate() {
            let entry = |x: &Vector| field.rational(field.coordinates(&x[0]).swap_remove(i));
            missing = plus_multiple(&missing, &-(entry(&missing) / entry(row)), row);
        }
        let gamma = -&missing[1];
        let least_gamma = &gamma - field.round(&(&gamma / &alpha)) * &alpha;
        Ok([scaled(axis, &alpha), plus_multiple(&scaled(&across, &beta), &least_gamma, axis)])
    }
}

/// Returns an element x ≠ 0 of least norm in an ideal, and so a generator if there is one. Among those, Tr(weight·x·x̄)
/// is small. The weight must be totally positive.
///
/// Derived here: over Q and in an imaginary field the shortest vector has the least norm. In a real field, a generator
/// with the ratio r between the two terms of its trace has the length N·(√r + 1/√r), and any other element at least 4N.
/// So it is the shortest if r < 13. The weight is multiplied by the powers of a number whose two conjugates have a
/// ratio of 2 to 3, until that has gone through a whole period ε⁴.
pub(super) fn least_element(ideal: &Lattice, weight: &Number) -> Result<Number> {
    let field = ideal.field;
    let shortest = |weight: Number| -> Result<Number> {
        let metric = Metric { field, terms: vec![(weight, vec![field.ring.int(1)])] };
        Ok(metric.short_vectors(ideal, 1)?.swap_remove(0).swap_remove(0))
    };
    let mut least = shortest(weight.clone())?;
    let Some(unit) = &field.unit else { return Ok(least) };

    let index = |x: &Number| (Q.wrap(field.norm(x)) / Q.wrap(ideal.norm())).value.numerator().abs();
    let step = field.ring.generator() + field.ring.big(&((&field.radicand * 4).root(2) + 1));
    let steps = 2 * field.trace(unit).numerator().bits() + 2;
    for power in step.powers().skip(1).take(steps) {
        for factor in [field.conjugate(&power), power] {
            if index(&least) == 1 {
                return Ok(least);
            }
            let candidate = shortest(weight * factor)?;
            if index(&candidate) < index(&least) {
                least = candidate;
            }
        }
    }
    Ok(least)
}
